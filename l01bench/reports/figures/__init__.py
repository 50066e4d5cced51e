"""One file for each kind of picture. `drawing` chooses between them."""
