"""The curves that a figure may name, checked as soon as that can be known."""

from collections.abc import Collection

from l01bench.config.document import Document
from l01bench.config.schema import Config
from l01bench.errors import nearest

OUR_CURVES = ("objective", "residual", "equation", "lagrangian", "step", "path_length", "time")
_OURS = "l01bench:", "l01bench."


def check_curve_names(config: Config, document: Document) -> None:
    """Before any work, for figures of our own methods. A user's estimator may record anything."""
    for i, figure in enumerate(config.figures):
        shown = [m for m in config.methods if not figure.methods or m.name in figure.methods]
        are_ours = all(not m.is_users or (m.estimator or "").startswith(_OURS) for m in shown)
        for name in figure.curves if are_ours else ():
            if name not in OUR_CURVES:
                message = f"unknown curve {name!r}; {nearest(name, OUR_CURVES)}"
                raise document.error(("figures", i, "curves"), message)


def check_recorded(config: Config, document: Document, i: int, recorded: Collection[str]) -> None:
    """Once each method of figure `i` has made a fit.

    A run narrowed to a few methods may lack one of our curves, and its figure does without.
    """
    curves, at = config.figures[i].curves, ("figures", i, "curves")
    is_narrowed = document.was_replaced("methods", at)
    excused = OUR_CURVES if is_narrowed or set(curves) & set(recorded) else ()
    for name in curves:
        if name not in recorded and name not in excused:
            hint = nearest(name, recorded) if recorded else "they keep no `history_` at all"
            raise document.error(at, f"no method of this figure records the curve {name!r}; {hint}")
