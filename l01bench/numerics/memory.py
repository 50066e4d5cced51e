"""How much a kernel cache holds."""


def values_in(megabytes: float) -> float:
    return megabytes * 2**20 / 8
