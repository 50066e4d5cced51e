"""A method that is not ours: its files, how they are imported or run, and where it failed."""
