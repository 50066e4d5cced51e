"""Methods that move a few variables at a time: SMO, working sets and coordinate descent."""
