"""Differences between methods, with their intervals, and the rankings that follow."""
