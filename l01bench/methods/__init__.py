"""What a config can run: the built-in methods, and a user's estimator or program."""
