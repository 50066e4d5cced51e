"""Running trials in local workers or on Dask, and storing their rows."""
