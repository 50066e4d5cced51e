"""A user's file, step by step: a grid of cells, the table in it, column roles, and features."""

from l01bench.data.readers.options import READ_OPTIONS
from l01bench.data.readers.reading import read_dataset

__all__ = ["READ_OPTIONS", "read_dataset"]
