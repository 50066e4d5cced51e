"""One trial: its split, tuning, timed fit and scores."""
