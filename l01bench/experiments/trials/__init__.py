"""From a config to a plan of trials, and one trial's split, tuning, fit and scores."""
