"""The one search over a grid, which SVCCV, SVRCV, `compare` and the runner all use."""
