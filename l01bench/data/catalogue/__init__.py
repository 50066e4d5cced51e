"""Catalogued sets: their entries, where a copy may be, its download and its checks."""
