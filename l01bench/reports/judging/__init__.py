"""Verdicts on published figures and claims, rank statistics, and the regression check."""
