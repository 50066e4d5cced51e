"""Results laid out as a paper's table, with notes, in each output format."""
