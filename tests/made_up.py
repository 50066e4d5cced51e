"""Results made up for the tests of reports."""

import numpy as np

from l01bench.config.schema import Config
from l01bench.reports.results import Key, Results, Value

DATA = {"rows": 10**9, "classes": 3, "largest_class": 1, "smallest_class": 10**9, "notes": []}


def results(values, repeats=50, overlap=0.0, described=None, **config):
    """A value is a tuple of a mean and its spread, or an array with an entry for each split.

    `described` is what the record says of each data set, if it is to list them.
    """
    keys, cells, summaries = list(values), {}, {}
    datasets = list(dict.fromkeys(key[1] for key in keys))
    methods = list(dict.fromkeys(key[3] for key in keys))
    config = {"name": "made-up", "data": datasets, "methods": methods} | config
    for key, value in values.items():
        names = dict(zip(("dataset", "setting", "method"), key[1:4], strict=True))
        more = {"repeats": repeats, "overlap": overlap, "splits": {}, "converged": None}
        cell = cells.setdefault(key[1:4], names | more)
        if isinstance(value, np.ndarray):
            scored = value[~np.isnan(value)]
            cell["splits"][key[4]], cell["fits"] = value.tolist(), len(scored)
            value = scored.mean(), scored.std(ddof=1) if len(scored) > 1 else None
        summaries[Key(*key)] = Value(*value)
    data = {} if described is None else dict.fromkeys(datasets, DATA | described)
    record = {"cells": list(cells.values()), "data": data, "missing": []}
    return Results(Config.model_validate(config), record, summaries)
