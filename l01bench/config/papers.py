"""Where a paper's citation and figures are. Ours lie in results/published, as a user's may."""

from pathlib import Path

from l01bench.resources import bundled

PAPER_ENDING = ".paper.yaml"
PUBLISHED = "published.csv"
"""A run's copy of the figures of a paper that is not bundled."""


def bundled_papers() -> dict[str, Path]:
    return papers_in(bundled("results") / "published")


def papers_in(folder: Path) -> dict[str, Path]:
    files = sorted(folder.glob(f"*{PAPER_ENDING}"))
    return {file.name.removesuffix(PAPER_ENDING): file for file in files}
