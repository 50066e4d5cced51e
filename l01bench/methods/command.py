"""A program in any language as an estimator. docs/your-method.md states what it is given."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter, process_time
from typing import Any, Self

import numpy as np
from scipy import sparse

from l01bench.methods.user_files import UserFiles
from l01bench.system.processes import SCRATCH_VARIABLE, ScratchFolder, how_it_ended, kill_users_of

PLACEHOLDER = re.compile(r"\{\{|\}\}|\{([^\W\d]\w*)\}")
GIVEN = {
    "fit": ("train", "model", "seed", "features"),
    "predict": ("train", "model", "seed", "features", "test", "predictions"),
}
_LINES_SHOWN, _CHARACTERS_SHOWN = 8, 500
_SPARE_CHARACTERS, _CHARACTERS_A_CLASS = 10**6, 500
"""The room for a program's answers. Each line may go on to give a score for every class."""


class CommandError(RuntimeError):
    """A program failed, or its answers cannot be read."""


@dataclass(frozen=True)
class Program:
    fit: tuple[str, ...]
    predict: tuple[str, ...]
    format: str

    def parameter_names(self) -> list[str]:
        named = names_in(self.fit + self.predict)
        return [name for name in named if name not in GIVEN["predict"]]


def names_in(arguments: tuple[str, ...]) -> list[str]:
    found = (name for argument in arguments for name in PLACEHOLDER.findall(argument))
    return list(dict.fromkeys(filter(None, found)))


def located(name: str, folder: Path) -> str | None:
    """A program beside the config, or else on the PATH."""
    endings = os.environ.get("PATHEXT", "").split(os.pathsep) if os.name == "nt" else []
    beside = (shutil.which(f"{folder.absolute() / name}{end}") for end in (*endings, ""))
    return next(filter(None, beside), None) or shutil.which(name)


class CommandClassifier:
    def __init__(self, program: Program, code: UserFiles, params: dict[str, Any]) -> None:
        self.program, self.code, self.params = program, code, params
        self.random_state: int | None = None

    def fit(self, X: Any, y: np.ndarray) -> Self:
        with self._untimed():
            self.classes_, codes = np.unique(y, return_inverse=True)
            count = len(self.classes_)
            self._numbers = np.array([-1, 1]) if count == 2 else np.arange(1, count + 1)
            self._scratch, self._features, self._home = (
                ScratchFolder(),
                X.shape[1],
                self.code.home(),
            )
            self._write("train", X, self._numbers[codes])
        self._run(self.program.fit)
        return self

    def predict(self, X: Any) -> np.ndarray:
        self._write("test", X, np.zeros(X.shape[0], int))
        (answers := self._file("predictions")).unlink(missing_ok=True)
        printed = self._run(self.program.predict)
        if "predictions" not in names_in(self.program.predict):
            return self._labels(printed, "its output", X.shape[0])
        if not answers.is_file():
            raise CommandError(f"{self.program.predict[0]} wrote nothing to {{predictions}}")
        return self._labels(answers, "{predictions}", X.shape[0])

    @contextmanager
    def _untimed(self) -> Iterator[None]:
        cpu, wall = process_time(), perf_counter()
        yield
        self.untimed_seconds_ = process_time() - cpu, perf_counter() - wall

    def _file(self, role: str) -> Path:
        ending = ".csv" if self.program.format == "csv" and role in ("train", "test") else ""
        return self._scratch.path / (role + ending)

    def _write(self, role: str, X: Any, labels: np.ndarray) -> None:
        """Each value is written with the digits that give it back exactly."""
        with self._file(role).open("w", newline="\n") as file:
            lines = _csv_lines if self.program.format == "csv" else _libsvm_lines
            file.writelines(lines(X, labels.tolist()))

    def _run(self, template: tuple[str, ...]) -> Path:
        """Returns the file with what the program printed."""
        values = self.params | {"features": self._features}
        values["seed"] = (self.random_state or 0) % 2**31  # many languages take no more
        values |= {role: self._file(role) for role in ("train", "model", "test", "predictions")}

        def filled(match: re.Match[str]) -> str:
            return _spelt(values[match[1]]) if match[1] else match[0][0]

        name, *arguments = (PLACEHOLDER.sub(filled, each) for each in template)
        printed, errors = self._file("stdout"), self._file("stderr")
        if not (program := located(name, self._home)):
            raise CommandError(f"there is no program {name!r} on this machine")
        marked = os.environ | self._own_python_cache() | {SCRATCH_VARIABLE: str(self._scratch.path)}
        with printed.open("wb") as out, errors.open("wb") as err:
            try:
                status = subprocess.call(
                    [program, *arguments], cwd=self._home, stdin=subprocess.DEVNULL, stdout=out,
                    stderr=err, env=marked,
                )  # fmt: skip
            except KeyboardInterrupt:  # outside a worker, nothing else would end its children
                kill_users_of(str(self._scratch.path))
                raise
        if status:
            said = _end_of(errors) or _end_of(printed) or "it printed nothing"
            raise CommandError(f"{name} failed ({how_it_ended(status)}): {said}")
        return printed

    def _own_python_cache(self) -> dict[str, str]:
        """Python would take a module that was edited within a second for unchanged."""
        has_modules = sum(name.endswith(".py") for name in self.code.files) > 1
        return {"PYTHONDONTWRITEBYTECODE": "1"} if has_modules else {}

    def _labels(self, file: Path, source: str, rows: int) -> np.ndarray:
        where, found = f"{self.program.predict[0]}, in {source}", []
        places = {float(number): k for k, number in enumerate(self._numbers)}
        room = _SPARE_CHARACTERS + rows * _CHARACTERS_A_CLASS * len(places)
        for number, line in enumerate(_first_lines(file, room), 1):
            first = re.split(r"[\s,]", line.strip(), maxsplit=1)[0].strip('"')
            if not line.strip() or (number == 1 and first == "labels"):  # from svm-predict -b 1
                continue
            try:
                found.append(places[float(first)])
            except (KeyError, ValueError):
                known = "-1 or 1" if len(places) == 2 else f"1 to {len(places)}"
                message = f"{where}, line {number}: {first[:40]!r} is not a class, which is {known}"
                raise CommandError(message) from None
        if (size := file.stat().st_size) > room:
            raise CommandError(f"{where}: {size:,} bytes are too many for {rows:,} labels")
        if len(found) != rows:
            raise CommandError(f"{where}: {len(found):,} labels for {rows:,} rows")
        return self.classes_[found]


def _first_lines(file: Path, characters: int) -> Iterator[str]:
    with file.open(encoding="utf-8-sig", errors="replace") as stream:
        while line := stream.readline(characters):
            characters -= len(line)
            if characters:  # and so the line was not cut
                yield line


def _csv_lines(X: Any, labels: list[int]) -> Iterator[str]:
    for label, row in zip(labels, X, strict=True):
        values = row.toarray()[0] if sparse.issparse(row) else row
        yield ",".join(map(repr, [label, *values.tolist()])) + "\n"


def _libsvm_lines(X: Any, labels: list[int]) -> Iterator[str]:
    """The first row always has the last feature, so that a reader sees the same width in both."""
    rows = sparse.csr_matrix(X).sorted_indices()
    for k, label in enumerate(labels):
        part = slice(*rows.indptr[k : k + 2])
        cells = dict(zip((rows.indices[part] + 1).tolist(), rows.data[part].tolist(), strict=True))
        if k == 0:
            cells.setdefault(X.shape[1], 0)
        yield " ".join([str(label), *map("{}:{!r}".format, cells, cells.values())]) + "\n"


def _spelt(value: Any) -> str:
    """1e4 is 10000, which a program that wants a whole number can read too."""
    if isinstance(value, bool):
        return str(value).lower()
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
    return str(int(value) if is_whole else value)


def _end_of(file: Path) -> str:
    with file.open("rb") as stream:
        stream.seek(max(0, file.stat().st_size - 4 * _CHARACTERS_SHOWN))
        lines = stream.read().decode(errors="replace").strip().splitlines()
    return "\n".join(lines[-_LINES_SHOWN:])[-_CHARACTERS_SHOWN:]
