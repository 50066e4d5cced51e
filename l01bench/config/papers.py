"""A paper's file: where it is, and completing a config's `paper` from it.

Ours lie in results/published with their figures, as a user's may.
"""

from pathlib import Path

from l01bench.config.document import Document
from l01bench.config.yaml_parser import read_document
from l01bench.errors import InputError, nearest
from l01bench.resources import bundled
from l01bench.system.paths import relative

PAPER_ENDING = ".paper.yaml"
PUBLISHED = "published.csv"
"""A run's copy of the figures of a paper that is not bundled."""
STUDIES, PROBES = "studies", "probes"
"""In configs/ and results/: our own experiments, and a paper's that only probe a cause."""


def bundled_papers() -> dict[str, Path]:
    return papers_in(bundled("results") / "published")


def papers_in(folder: Path) -> dict[str, Path]:
    files = sorted(folder.glob(f"*{PAPER_ENDING}"))
    return {file.name.removesuffix(PAPER_ENDING): file for file in files}


def complete_paper(document: Document, folder: Path) -> None:
    """The config's own keys win. `published` is left empty for a paper that is bundled."""
    paper = document.values.get("paper")
    if isinstance(paper, str):
        paper = document.values["paper"] = {"id": paper}
    if not isinstance(paper, dict) or not isinstance(name := paper.get("id"), str):
        return
    known = bundled_papers()
    for each in (*(path.parent for _, path in reversed(document.parents)), folder):
        known |= papers_in(each)
    if name not in known and not paper.get("title"):
        raise document.error(
            ("paper", "id"),
            f"unknown paper {name!r}; {nearest(name, known)} For a paper of your own, give its "
            f"title and authors here or in {name}{PAPER_ENDING}",
        )
    home = known[name].parent if name in known else folder
    if name in known:
        file = read_document(known[name])
        if not isinstance(file.values, dict):
            raise InputError(f"{file.name}: a paper is a mapping, with its title and authors")
        if isinstance(figures := file.values.get("published"), str):
            file.values["published"] = relative(home / figures, folder)
        given = {key for key in paper if paper[key] is not None}
        paper |= {key: value for key, value in file.values.items() if key not in given}
        origins = {at: origin for at, origin in file.origins.items() if at and at[0] not in given}
        document.origins |= {("paper", *at): origin for at, origin in origins.items()}
        document.texts |= file.texts
    is_ours = name in known and known[name] == bundled_papers().get(name)
    if not (is_ours or paper.get("published")) and (home / f"{name}.csv").is_file():
        paper["published"] = relative(home / f"{name}.csv", folder)


def bundled_citation(name: str) -> tuple[str, str]:
    """The authors and title, for a run that was stored without them."""
    file = bundled_papers().get(name)
    values = read_document(file).values if file else {}
    return values.get("authors", name), values.get("title", name)
