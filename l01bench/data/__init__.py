"""Data sets: the catalogue, users' files, generators, and scaling."""
