"""Which files a method's code reaches, found by reading it and without running it.

Python is followed through its imports. Any code also reaches the code files that it names, and
Octave or MATLAB the functions that it calls.
"""

import ast
import os
import re
import site
import sys
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from importlib.machinery import EXTENSION_SUFFIXES, PathFinder
from pathlib import Path
from typing import NamedTuple

from l01bench.data.text import decode
from l01bench.errors import InputError
from l01bench.methods.user_files import UserFiles, read_whole
from l01bench.resources import PACKAGE
from l01bench.system.paths import absolute

_SCRIPTS = {".py", ".m", ".r", ".jl", ".sh", ".pl", ".rb", ".js", ".lua", ".awk", ".bat", ".ps1"}
_PROGRAMS = {".so", ".dll", ".dylib", ".pyd", ".exe", ".jar", ".oct", ".mex", ".mexa64", ".mexw64"}
_WORD = re.compile(r"[\w./\\-]+")
_QUOTED = re.compile(r"""["']([^"'\n]{1,200})["']""")
_MOST_FILES = 2000


class FileFinder:
    """Grows as files are added."""

    def __init__(self, folder: Path) -> None:
        self.folder = absolute(folder)
        self.files: set[Path] = set()
        self.roots: list[Path] = []
        self.libraries: list[Path] = []
        self.watched: set[Path] = set()
        """Files that count in the digest, and are no part of the method."""
        self.packages: set[str] = set()
        self._waiting: list[Path] = []
        self._octave_folders = [self.folder]

    def code(self) -> UserFiles:
        self.follow()
        return UserFiles.read(
            self.folder, self.files, self.roots, self.libraries, self.watched, self.packages
        )

    def add(self, file: Path) -> None:
        file = absolute(file)
        in_library = any(map(file.is_relative_to, self.libraries))
        if file not in self.files and file not in self.watched:
            (self.watched if in_library else self.files).add(file)
            self._waiting.append(file)

    def add_root(self, folder: Path) -> None:
        if (folder := absolute(folder)) not in self.roots:
            self.roots.append(folder)

    def add_module(self, name: str) -> None:
        """With its packages, from the first root that has it."""
        top, *parts = name.split(".")
        if not top.isidentifier() or top in sys.stdlib_module_names:
            return
        if top == "l01bench":
            self.packages.add(top)
            return
        for root in self.roots:
            if found := _module_files(root, [top, *parts]):
                break
        else:
            if not (library := _in_development(top)):
                self.packages.add(top)
                return
            self.libraries += [library] * (library not in self.libraries)
            found = _module_files(library.parent, [top, *parts])
        for file in found:
            self.add(file)

    def add_named(self, text: str, beside: Path, calls_octave: bool = False) -> None:
        """The code files that this text names."""
        words = set(_WORD.findall(text)) | set(_QUOTED.findall(text))
        bases = list(dict.fromkeys([beside, self.folder]))
        if calls_octave:
            for line in re.findall(r"addpath.*", text):
                named = (base / word for word in _QUOTED.findall(line) for base in bases)
                for folder in filter(os.path.isdir, named):
                    inside = folder.rglob("*/") if "genpath" in line else ()
                    self._octave_folders += [folder, *inside]
            places = dict.fromkeys([beside, beside / "private", *self._octave_folders])
            names = set(re.findall(r"\w+", text))
            for file in (file for place in places for file in place.glob("*.[mo]*")):
                if file.stem in names and is_code(file):
                    self.add(file)
        for word in words:
            for path in (base / word for base in bases if "." in word or "/" in word):
                if is_code(path):
                    self.add(path)

    def follow(self) -> None:
        while self._waiting:
            file = self._waiting.pop(0)
            if len(self.files) + len(self.watched) > _MOST_FILES:
                raise InputError(f"the method reaches more than {_MOST_FILES:,} files, as {file}")
            content, suffix = read_whole(file), file.suffix.lower()
            if suffix == ".py" or re.match(rb"#![^\n]*python", content):
                self._follow_python(file, _parsed(content))
            elif suffix in _SCRIPTS or content.startswith(b"#!"):
                self.add_named(content.decode(errors="replace"), file.parent, suffix == ".m")

    def _follow_python(self, file: Path, parsed: "_Python") -> None:
        if parsed.edits_path and file in self.files:
            above = file.parent.parent
            named = (base / text for text in parsed.texts for base in (file.parent, above))
            for folder in (file.parent, *filter(os.path.isdir, named), above):
                if not is_installed(absolute(folder)):
                    self.add_root(folder)
        for level, name in parsed.imports:
            if not level:
                self.add_module(name)
            elif level <= len(file.parents):
                for each in _module_files(file.parents[level - 1], name.split(".")):
                    self.add(each)
        if file in self.files:
            self.add_named("\n".join(f"'{text}'" for text in parsed.texts), file.parent)


def is_code(path: Path) -> bool:
    """Not a data file or a log, which the method itself may write, nor an installed program."""
    suffix = path.suffix.lower()
    if not os.path.isfile(path) or is_installed(absolute(path)):
        return False
    return suffix in _SCRIPTS | _PROGRAMS or (
        not suffix and os.name != "nt" and os.access(path, os.X_OK)
    )


def is_installed(path: Path) -> bool:
    return any(map(path.is_relative_to, _installed_folders()))


@cache
def _installed_folders() -> list[Path]:
    system = "/bin", "/usr/bin", "/usr/lib", "/usr/local/bin", "/usr/local/lib"
    python = [*site.getsitepackages(), site.getusersitepackages(), os.path.dirname(os.__file__)]
    built_in = [each for each in sys.path if Path(each).name in ("lib-dynload", "DLLs")]
    return [PACKAGE, Path(sys.executable).parent, *map(Path, (*system, *python, *built_in))]


def _in_development(top: str) -> Path | None:
    """Where a module is, if it comes through PYTHONPATH or an editable install."""
    others = [each for each in sys.meta_path if not type(each).__module__.startswith("l01bench")]
    finders = [*(each for each in others if each is not PathFinder), PathFinder]
    found = (each.find_spec(top, None) for each in finders if hasattr(each, "find_spec"))
    spec = next(filter(None, found), None)
    places = spec and [*(spec.submodule_search_locations or ()), spec.origin]
    if not places or not places[0] or not os.path.exists(places[0]):
        return None
    return None if is_installed(place := absolute(Path(places[0]))) else place


def _module_files(root: Path, parts: list[str]) -> list[Path]:
    """What importing this runs. The last parts may be names inside a module."""
    files = []
    for part in filter(None, parts):
        candidates = [f"{part}/__init__.py", *(part + end for end in (*EXTENSION_SUFFIXES, ".py"))]
        found = next(filter(os.path.isfile, (root / name for name in candidates)), None)
        files += [found] if found else []
        if not os.path.isdir(root := root / part):
            break
    return files


class _Python(NamedTuple):
    imports: list[tuple[int, str]]
    """How many dots come first, and the name."""
    texts: list[str]
    edits_path: bool


@lru_cache(maxsize=_MOST_FILES)
def _parsed(content: bytes) -> _Python:
    """Code that does not parse is left for its import to report."""
    try:
        nodes = list(ast.walk(ast.parse(decode(content, "")[0])))
    except (SyntaxError, ValueError):
        nodes = []
    return _Python(list(_imports(nodes)), _short_texts(nodes), b"sys.path" in content)


def _imports(nodes: list[ast.AST]) -> Iterator[tuple[int, str]]:
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from ((0, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = f"{node.module}." if node.module else ""
            yield from ((node.level, start + alias.name) for alias in node.names)
        elif isinstance(node, ast.Call) and "import" in ast.unparse(node.func):
            yield from ((0, name) for name in _short_texts(node.args[:1]))


def _short_texts(nodes: Iterable[ast.AST]) -> list[str]:
    values = (node.value for node in nodes if isinstance(node, ast.Constant))
    return [v for v in values if isinstance(v, str) and 0 < len(v) < 200 and v.isprintable()]
