"""Our SSsNAL: the outer loop, the semismooth step, its linear systems, and screening."""
