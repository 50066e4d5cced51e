"""A user's file, step by step: its format, what each column means, and the features."""

from l01bench.data.readers.options import READ_OPTIONS
from l01bench.data.readers.reading import read_dataset

__all__ = ["READ_OPTIONS", "read_dataset"]
