"""The files of a user's method, as they were when the run began."""

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from l01bench.data.files import read_bytes
from l01bench.system.atomic_write import write_whole
from l01bench.system.paths import absolute, relative
from l01bench.system.processes import ScratchFolder

_MOST_BYTES = 200_000_000


@dataclass(frozen=True)
class UserFiles:
    folder: Path
    """Where the method runs. The other paths start here."""
    digest: str
    files: dict[str, bytes] = field(compare=False, repr=False)
    roots: tuple[str, ...] = ()
    """The folders that Python's imports search."""
    libraries: tuple[Path, ...] = ()
    """Packages in development that it imports. They count in the digest, and are not copied."""
    packages: frozenset[str] = frozenset()
    """The top-level names of the installed ones."""

    @classmethod
    def read(
        cls, folder: Path, files: Iterable[Path], roots: Iterable[Path] = (),
        libraries: Iterable[Path] = (), watched: Iterable[Path] = (), packages: Iterable[str] = (),
    ) -> "UserFiles":  # fmt: skip
        contents = {relative(file, folder): read_whole(file) for file in sorted(files)}
        digest = digest_of([*map(str.encode, contents), *contents.values()], watched)
        searched = tuple(relative(root, folder) for root in roots)
        return cls(folder, digest, contents, searched, tuple(libraries), frozenset(packages))

    def home(self) -> Path:
        """The folder, or a copy if it is on another machine or was edited during the run."""
        same = ((self.folder / name).read_bytes() == kept for name, kept in self.files.items())
        with suppress(OSError):
            if self.folder.is_dir() and all(same):
                return self.folder
        return _copy_of(self)[1]

    def paths(self) -> dict[Path, bytes]:
        return {absolute(self.folder / name): content for name, content in self.files.items()}


@cache
def _copy_of(code: UserFiles) -> tuple[ScratchFolder, Path]:
    scratch, paths = ScratchFolder(), code.paths()
    top = common_folder([code.folder, *(path.parent for path in paths)])
    for path, content in paths.items():
        write_code(scratch.path / within(path, top), content)
    home = scratch.path / within(code.folder, top)
    home.mkdir(parents=True, exist_ok=True)
    return scratch, home


def write_code(path: Path, content: bytes) -> None:
    """A script with a #! line, or a compiled program, can then be run."""
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, content, durable=False)
    if content.startswith((b"#!", b"\x7fELF", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")):
        path.chmod(path.stat().st_mode | 0o111)


def read_whole(file: Path) -> bytes:
    """An archive stays packed. The data reader explains why a file cannot be read."""
    try:
        if file.is_file() and file.stat().st_size <= _MOST_BYTES:
            return file.read_bytes()
    except OSError:
        pass
    return read_bytes(file, _MOST_BYTES)


def digest_of(parts: Iterable[bytes], files: Iterable[Path] = ()) -> str:
    each = (hashlib.sha256(part).digest() for part in (*parts, *map(read_whole, sorted(files))))
    return hashlib.sha256(b"".join(each)).hexdigest()[:16]


def common_folder(folders: list[Path]) -> Path:
    """Of those on the first one's drive."""
    return Path(os.path.commonpath([each for each in folders if each.drive == folders[0].drive]))


def within(path: Path, top: Path) -> Path:
    """Its place in a copy of `top`. A path on another drive goes under the drive's letter."""
    if path.is_relative_to(top):
        return path.relative_to(top)
    return Path("".join(filter(str.isalnum, path.drive)), *path.parts[1:])
