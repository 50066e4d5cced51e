"""The config that compares the main methods on a user's data."""

from typing import Any

import numpy as np
import yaml

from l01bench.data.dataset import Dataset
from l01bench.experiments.config.schema import CONFIG_VERSION

# Far inside the methods' own limits, so that the table comes in minutes at most.
_MOST_SURFACE_FEATURES = 30
_MOST_SPLITTING_ROWS = 1500
_MOST_SPLITTING_CLASSES = 3
_MOST_DENSE_CELLS = 5_000_000


def comparison_config(
    name: str, source: dict[str, Any], data: Dataset
) -> tuple[dict[str, Any], list[str]]:
    """The config's values, and a line for each thing that it leaves out."""
    rows, features = data.X.shape
    classes, counts = np.unique(data.y, return_counts=True)
    left_out = []
    if (counts == 1).any() and (counts > 1).sum() >= 2:
        source = source | {"classes": classes[counts > 1].tolist()}
        single = ", ".join(map(str, classes[counts == 1].tolist()))
        left_out.append(f"Left out: classes with one row, which cannot be split ({single}).")

    too_wide = features > _MOST_SURFACE_FEATURES and f"more than {_MOST_SURFACE_FEATURES} features"
    too_large = rows * features > _MOST_DENSE_CELLS and f"more than {_MOST_DENSE_CELLS:,} cells"
    too_long = rows > _MOST_SPLITTING_ROWS and f"more than {_MOST_SPLITTING_ROWS:,} rows"
    too_many = (counts > 1).sum() > _MOST_SPLITTING_CLASSES and (
        f"more than {_MOST_SPLITTING_CLASSES} classes"
    )
    # Splitting cycles when rho times a fit's rows is below about 4, and slows in proportion above.
    # The smallest fit is a tuning fold, with about half the rows of the two smallest classes.
    # rho stays at or below its default, or one tiny class would slow every larger pair.
    rho = round(10 / max(200, int(np.sort(counts[counts > 1])[:2].sum())), 4)
    candidates = [
        ({"name": "svm-linear", "tune": {"C": [0.1, 1, 10]}}, False),
        ({"name": "svm-rbf", "tune": {"C": [1, 10, 100]}}, False),
        ({"name": "sqssvm", "tune": {"C": [100, 1000, 10000]}}, too_wide),
        ({"name": "newton", "tune": {"C": [100, 1000, 10000]}}, too_wide),
        ({"name": "ramp", "use": "dca", "tune": {"c": [0.1, 1, 10]}}, too_large),
        (
            {
                "name": "splitting",
                "params": {"n_starts": 3, "tol": 1e-6, "rho": rho},
                "tune": {"lam": [0.001, 0.003, 0.01]},
            },
            too_long or too_many,
        ),
    ]
    left_out += [f"Left out: {method['name']}, slow on {why}." for method, why in candidates if why]
    config = {
        "version": CONFIG_VERSION,
        "name": name,
        "data": source,
        "scale": "symmetric" if isinstance(data.X, np.ndarray) else "max-abs",
        "protocol": {
            "kind": "holdout",
            "train_rates": [0.8],
            "repeats": 10 if rows <= 5000 else 3,
            "seed": 0,
        },
        "tuning": {"folds": 3, "max_rows": 1000},
        "methods": [method for method, why in candidates if not why],
    }
    return config, left_out


class _Dumper(yaml.SafeDumper):
    """Quotes all text that is not a plain word, since 1e3 is text to PyYAML and a number to us."""

    def represent_str(self, data: str) -> yaml.ScalarNode:
        plain = data[:1].isalpha() and data.replace("-", "_").isidentifier()
        plain = plain and data.lower() not in ("true", "false", "null")
        return self.represent_scalar("tag:yaml.org,2002:str", data, style=None if plain else '"')


_Dumper.add_representer(str, _Dumper.represent_str)


def as_yaml(config: dict[str, Any]) -> str:
    text = yaml.dump(
        config,
        Dumper=_Dumper,
        sort_keys=False,
        default_flow_style=None,
        width=100,
        allow_unicode=True,
    )
    return "# Written by `l01bench compare`. Edit it, and pass it to `l01bench run`.\n" + text
