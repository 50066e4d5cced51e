"""The points of a grid."""

import json
from itertools import product
from typing import Any


def grid_points(grid: dict[str, list[Any]]) -> list[dict[str, Any]]:
    """Every combination; the last key changes fastest."""
    return [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]


def is_pick(value: Any, stored: Any) -> bool:
    """Whether a trial's row names this value of a grid. A row holds a tuple as a list."""
    return json.dumps(value) == json.dumps(stored)
