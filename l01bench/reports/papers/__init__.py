"""Our results against a paper's claims and published figures."""
