"""The QP on landmarks, in a few passes over the rows: a primal start, and an exact finish."""
