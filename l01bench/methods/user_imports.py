"""Importing a user's files, so that neither an edit nor another method's modules can get in.

One method's modules are in `sys.modules` at a time, since two methods may each have a helper.py.
They are compiled from the run's own copy of their text: Python's cache misses a quick edit.
"""

import linecache
import sys
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType

from l01bench.data.text import decode
from l01bench.methods.find_files import is_installed
from l01bench.methods.user_files import UserFiles
from l01bench.system.paths import absolute, relative


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, content: bytes) -> None:
        super().__init__(name, path)
        self.content = content

    def get_code(self, _: str) -> CodeType:
        text = decode(self.content, self.path)[0]
        linecache.cache[self.path] = len(text), None, text.splitlines(True), self.path
        return compile(text, self.path, "exec", dont_inherit=True)


class _Modules:
    """A finder for one method's files, and the modules that it has made of them."""

    def __init__(self, code: UserFiles) -> None:
        self.code, self.home = code, code.home()
        self.texts = {absolute(self.home / name): text for name, text in code.files.items()}
        self.roots = [absolute(self.home / root) for root in code.roots]
        self.tops = {
            path.relative_to(root).parts[0].partition(".")[0]
            for root in self.roots
            for path in self.texts
            if path.is_relative_to(root)
        } - sys.stdlib_module_names
        self.own: dict[str, ModuleType] = {}
        self.displaced: dict[str, ModuleType] = {}
        self.unlisted: set[str] = set()
        self._entries: dict[str, ModuleType] = {}

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: object = None
    ) -> ModuleSpec | None:
        if name.partition(".")[0] not in self.tops:
            return None
        spec = PathFinder.find_spec(name, path or list(map(str, self.roots)))
        file = spec and spec.origin and absolute(Path(spec.origin))
        if spec and file and file in self.texts and file.suffix == ".py":
            spec.loader = _Loader(name, str(file), self.texts[file])
        return spec

    def enter(self) -> None:
        self.displaced = self._taken_out()
        sys.modules.update(self.own)
        sys.meta_path.insert(0, self)
        self._path, self._before = sys.path.copy(), set(sys.modules)
        sys.path += map(str, self.roots)  # for the processes that an estimator starts

    def leave(self) -> None:
        self.look_for_unlisted()
        sys.meta_path.remove(self)
        self.own = self._taken_out()
        sys.modules.update(self.displaced)
        added = [each for each in sys.path if each not in self._path]
        for each in added:
            if not is_installed(absolute(Path(each))):
                sys.path.remove(each)
                self.roots += [absolute(Path(each))] * (absolute(Path(each)) not in self.roots)

    def _taken_out(self) -> dict[str, ModuleType]:
        names = [name for name in sys.modules if name.partition(".")[0] in self.tops]
        return {name: sys.modules.pop(name) for name in names if not _is_library(name)}

    def look_for_unlisted(self) -> None:
        for name in sys.modules.keys() - self._before:
            if (file := _file_of(name)) and file not in self.texts and not is_installed(file):
                is_watched = self.home != self.code.folder and not file.is_relative_to(self.home)
                if not (is_watched or any(map(file.is_relative_to, self.code.libraries))):
                    self.unlisted.add(relative(file, self.home))
                    self.tops.add(name.partition(".")[0])
        self._before = set(sys.modules)

    def entry(self, file: str) -> ModuleType:
        if file not in self._entries:
            self._entries[file] = self._imported(file)
        return self._entries[file]

    def _imported(self, file: str) -> ModuleType:
        """A file that bears an installed module's name, as a wrapper may, gets another."""
        parts, path = Path(file).with_suffix("").parts, absolute(self.home / file)
        if parts[-1] == "__init__":
            parts = parts[:-1]
        if all(map(str.isidentifier, parts)) and not self._is_taken(parts[0]):
            return import_module(".".join(parts))
        self.tops.discard(parts[0])
        name = f"l01bench_user_{self.code.digest}"
        spec = spec_from_file_location(
            name, path, loader=_Loader(name, str(path), self.texts[path])
        )
        assert spec and spec.loader
        sys.modules[name] = module = module_from_spec(spec)
        spec.loader.exec_module(module)
        return module

    def _is_taken(self, name: str) -> bool:
        tops, self.tops = self.tops, set()
        try:
            spec = name not in sys.modules and find_spec(name)
        finally:
            self.tops = tops
        is_library = spec and spec.origin and is_installed(absolute(Path(spec.origin)))
        return bool(name in sys.stdlib_module_names or _is_library(name) or is_library)


def _file_of(name: str) -> Path | None:
    file = getattr(sys.modules.get(name), "__dict__", {}).get("__file__")
    return absolute(Path(file)) if isinstance(file, str) and Path(file).is_file() else None


def _is_library(name: str) -> bool:
    return bool((file := _file_of(name)) and is_installed(file))


_modules_of = cache(_Modules)
_active: list[_Modules] = []


def activate(code: UserFiles | None) -> None:
    """Let imports find this method's files, and no other's."""
    wanted = [_modules_of(code)] if code else []
    if wanted != _active:
        if _active:
            _active.pop().leave()
        for each in wanted:
            each.enter()
            _active.append(each)


def forget() -> None:
    """For a process that goes on after its run, such as a notebook's."""
    activate(None)
    _modules_of.cache_clear()


def module_of(code: UserFiles, file: str) -> ModuleType:
    activate(code)
    return _active[0].entry(file)


def unlisted_files(code: UserFiles) -> list[str]:
    """Those that the method has imported, though reading it did not find them."""
    modules = _modules_of(code)
    if modules in _active:
        modules.look_for_unlisted()
    return sorted(modules.unlisted)
