"""What all figures share: the style, the grid of panels, and the files."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from math import ceil
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from PIL import Image

# Okabe and Ito's colours, which stay distinct under colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_STYLE: Any = {
    "text.parse_math": False,  # a $ in a user's name is a dollar sign
    "axes.formatter.use_mathtext": False,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.titlesize": 10,
    "font.size": 9,
    "legend.frameon": False,
    "pdf.fonttype": 42,  # many journals refuse Type 3 fonts
}


@contextmanager
def styled() -> Iterator[None]:
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def panels(count: int, across: int, size: tuple[float, float]) -> tuple[Figure, list[Any]]:
    across = max(1, min(across, count))
    down = ceil(count / across)
    figure = Figure(figsize=(size[0] * across, size[1] * down + 0.5), layout="constrained")
    return figure, [figure.add_subplot(down, across, k + 1) for k in range(count)]


def plain_log_ticks(axis: Any) -> None:
    """matplotlib's own labels for a log axis are mathtext, which is switched off."""
    axis.set_major_formatter(lambda value, _: f"{value:g}")
    axis.set_minor_formatter(lambda value, _: "")


def titled(figure: Figure, title: str) -> Figure:
    figure.suptitle(title, fontweight="bold", wrap=False)
    return figure


def as_files(figure: Figure, stem: str, pdf: bool) -> dict[str, bytes]:
    return {f"{stem}.png": as_png(figure)} | ({f"{stem}.pdf": _as_pdf(figure)} if pdf else {})


def as_png(figure: Figure) -> bytes:
    full, small = io.BytesIO(), io.BytesIO()
    with styled():
        figure.savefig(full, format="png", dpi=110, bbox_inches="tight")
    # A palette makes the file a third of the size.
    Image.open(full).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(
        small, "png", optimize=True
    )
    return small.getvalue()


def _as_pdf(figure: Figure) -> bytes:
    """For a manuscript, whose caption stands for the title."""
    out, title = io.BytesIO(), figure.get_suptitle()
    with styled():
        titled(figure, "").savefig(
            out, format="pdf", bbox_inches="tight", metadata={"CreationDate": None}
        )
        titled(figure, title)
    return out.getvalue()
