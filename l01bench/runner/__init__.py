"""A run: plan the trials, reuse those that are stored, send the rest to workers, and save."""
