"""The settings that a config's protocol and sweep give, and how many splits each has."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from l01bench.config.schema import Config, Data, Protocol, Tuning
from l01bench.data.dataset import Dataset
from l01bench.data.noise import Flips

SIZE, NOISE = "protocol", "noise"
"""The axes of the settings, beside `sweep.NAME` for each swept parameter."""


class Coordinate(NamedTuple):
    """A setting's place on one axis."""

    name: str
    """The axis's, in a figure."""
    value: Any
    text: str
    """For a tick."""
    label: str
    """Its part of the setting's label."""


@dataclass(frozen=True)
class Setting:
    label: str
    """As in the published tables: rate=0.2, n=100, kernel=rbf."""
    size: float | tuple[int, int] | None
    """The training rate, or the training and test rows."""
    params: dict[str, Any]
    flips: Flips | None = None
    coordinates: dict[str, Coordinate] = field(default_factory=dict)
    """By the axis."""

    def apart_from(self, axes: Collection[str], among: Sequence["Setting"]) -> list[str]:
        """The other parts of its label that tell it from these settings."""
        return [self.coordinates[axis].label for axis in varied(among) if axis not in axes]


def settings_of(config: Config) -> list[Setting]:
    settings = []
    choices = _sizes(config.protocol), noises_of(config), grid_points(config.sweep)
    for (label, size), (noise, flips), params in product(*choices):
        places = {SIZE: _size_coordinate(label, size)} if label else {}
        if config.noise:
            rate, is_one_kind = flips.rate if flips else 0, len(config.noise.kinds) == 1
            places[NOISE] = Coordinate(
                "Noise rate", rate, f"{rate:g}" if is_one_kind else noise, noise
            )
        for key, value in params.items():
            name, text = config.sweep_names.get(key, key), _spelt(value)
            places[f"sweep.{key}"] = Coordinate(name, value, text, f"{name}={text}")
        whole = ";".join(each.label for each in places.values())
        settings.append(Setting(whole, size, params, flips, places))
    return settings


def _size_coordinate(label: str, size: Any) -> Coordinate:
    name, value = ("Training rows", size[0]) if isinstance(size, tuple) else ("Training rate", size)
    return Coordinate(name, value, _spelt(value), label)


def varied(settings: Sequence[Setting]) -> list[str]:
    """The axes on which these settings differ."""
    first = settings[0].coordinates
    return [
        axis
        for axis, place in first.items()
        if any(each.coordinates[axis].label != place.label for each in settings)
    ]


def axes_of(config: Config) -> dict[str, str]:
    """What a line's `x` may be, with the axis of each."""
    axes = {"train_size": SIZE} if _sizes(config.protocol)[0][0] else {}
    axes |= {"noise": NOISE} if config.noise else {}
    return axes | {name: f"sweep.{name}" for name in config.sweep}


def noises_of(config: Config) -> list[tuple[str, Flips | None]]:
    if config.noise is None:
        return [("", None)]
    kinds, rates = config.noise.kinds, config.noise.rates
    noisy = [(f"{kind}={rate:g}", Flips(kind, rate)) for kind in kinds for rate in rates if rate]
    return [("clean", None), *noisy] if 0 in rates else [*noisy]


def _spelt(value: Any) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)


def _sizes(protocol: Protocol) -> list[tuple[str, Any]]:
    if protocol.kind == "holdout":
        return [(f"rate={rate:g}", rate) for rate in protocol.train_rates]
    if protocol.kind == "sample":
        several = len(protocol.sizes) > 1
        return [(f"n={size[0]}" if several else "", tuple(size)) for size in protocol.sizes]
    return [("", protocol.train_rates[0] if protocol.kind == "official" else None)]


def repeats_of(protocol: Protocol, data: Data) -> int:
    """A data set's own `repeats` can only lower the protocol's."""
    return min(protocol.repeats, data.repeats or protocol.repeats)


def capped(config: Config, data: Data, setting: str, method: str) -> tuple[int, Tuning]:
    """A cell's repeats and tuning, after the lowest of the caps that cover it."""
    caps = [cap for cap in config.caps if cap.covers(data.title, setting, method)]

    def least(key: str, given: int | None) -> Any:
        limits = given, *(getattr(cap, key) for cap in caps)
        return min((limit for limit in limits if limit is not None), default=None)

    tuning = config.tuning
    limits = {key: least(key, getattr(tuning, key)) for key in ("folds", "max_rows", "budget")}
    return least("repeats", repeats_of(config.protocol, data)), tuning.model_copy(update=limits)


def splits_per_repeat(protocol: Protocol) -> int:
    return len(_sizes(protocol)) * (protocol.folds if protocol.kind == "kfold" else 1)


def groups_of_each_class(data: Dataset) -> np.ndarray:
    """A class needs two to be on both sides of a split. With no groups, each row is one."""
    _, codes, counts = np.unique(data.y, return_inverse=True, return_counts=True)
    if data.groups is None:
        return counts
    return np.bincount(np.unique(data.groups * len(counts) + codes) % len(counts))


def grid_points(grid: dict[str, list[Any]]) -> list[dict[str, Any]]:
    """Every combination; the last key changes fastest."""
    return [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]
