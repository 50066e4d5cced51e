"""Results made up for the tests of judging."""

import numpy as np

from l01bench.config.schema import Config
from l01bench.reports.results import Key, Results, Value


def results(values, repeats=50, overlap=0.0, **config):
    """A value is a tuple of a mean and its spread, or an array with an entry for each split."""
    keys, cells, summaries = list(values), {}, {}
    config = {
        "name": "made-up",
        "data": list(dict.fromkeys(key[1] for key in keys)),
        "methods": list(dict.fromkeys(key[3] for key in keys)),
    } | config
    for key, value in values.items():
        names = dict(zip(("dataset", "setting", "method"), key[1:4], strict=True))
        more = {"repeats": repeats, "overlap": overlap, "splits": {}, "converged": None}
        cell = cells.setdefault(key[1:4], names | more)
        if isinstance(value, np.ndarray):
            cell["splits"][key[4]], value = value.tolist(), (value.mean(), value.std(ddof=1))
        summaries[Key(*key)] = Value(*value)
    record = {"cells": list(cells.values()), "data": {}, "missing": []}
    return Results(Config.model_validate(config), record, summaries)
