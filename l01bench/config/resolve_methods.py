"""Which estimator or program a config's method names, and which files it is made of."""

import os
import sys
from glob import glob
from pathlib import Path
from typing import Any

from l01bench.config.schema import Command, Method
from l01bench.errors import InputError, nearest
from l01bench.methods.builtin import METHODS
from l01bench.methods.command import GIVEN, Program, located, names_in
from l01bench.methods.factory import Factory
from l01bench.methods.find_files import FileFinder, is_code, is_installed
from l01bench.methods.user_files import read_whole
from l01bench.system.paths import absolute, expanded, relative

_OF_A_SHELL = {"|", "||", "&&", "<", ">", ">>", "2>", "2>&1"}


class MethodError(InputError):
    """A mistake in these keys of a method."""

    def __init__(self, message: str, *keys: str) -> None:
        super().__init__(message)
        self.keys = keys


def resolve(method: Method, folder: Path) -> tuple[Factory, dict[str, Any]]:
    """The factory, and the parameters that the method's name implies."""
    folder = absolute(folder / expanded(method.folder or "."))
    if method.folder and not folder.is_dir():
        raise MethodError(f"there is no folder {folder}", "folder")
    if method.command:
        return _of_command(method.command, _with_files(FileFinder(folder), method, folder)), {}
    if method.estimator:
        return _of_estimator(method.estimator, method, folder), {}
    name = method.use or method.name
    if name not in METHODS:
        raise InputError(f"unknown method {name!r}; {nearest(name, METHODS)}")
    return Factory(METHODS[name].estimator), METHODS[name].params


def _with_files(finder: FileFinder, method: Method, folder: Path) -> FileFinder:
    for pattern in method.files:
        found = [folder / name for name in glob(pattern, root_dir=folder, recursive=True)]
        inside = (file for each in found for file in (each, *each.rglob("*")))
        files = [file for file in inside if file.is_file() and "__pycache__" not in file.parts]
        if not files:
            raise MethodError(f"no file in {folder} matches {pattern!r}", "files")
        for file in files:
            finder.add(file)
    return finder


def _of_estimator(target: str, method: Method, folder: Path) -> Factory:
    module, _, attribute = target.rpartition(":")
    if not module or not attribute:
        raise InputError(
            f"estimator must be 'package.module:Class' or 'file.py:Class', not {target!r}"
        )
    if module == "__main__":
        raise InputError(f"workers cannot import __main__; save {attribute} in a file, and name it")
    if module.endswith(".py"):
        file = absolute(folder / expanded(module))
        root = file.parent
        while (root / "__init__.py").is_file() and root.name.isidentifier():
            root = root.parent
    else:
        path, root = folder.joinpath(*module.split(".")), folder
        file = next(filter(os.path.isfile, (path / "__init__.py", Path(f"{path}.py"))), Path())
        if file == Path() or is_installed(file):
            return _of_library(target, module, method, folder)
    read_whole(file)
    finder, name = FileFinder(root), relative(file, root)
    for each in (root, file.parent, folder):
        finder.add_root(each)
    finder.add(file)
    if "/" in name:
        finder.add_module(name.removesuffix(".py").replace("/", "."))
    return Factory(f"{name}:{attribute}", _with_files(finder, method, folder).code())


def _of_library(target: str, module: str, method: Method, folder: Path) -> Factory:
    """An installed package has a version. One in development is read for its digest."""
    finder = _with_files(FileFinder(folder), method, folder)
    finder.add_module(module)
    return Factory(target, finder.code() if finder.files or finder.watched else None)


def _of_command(command: Command, finder: FileFinder) -> Factory:
    program = Program(tuple(command.fit), tuple(command.predict), command.format)
    for step, arguments in (("fit", program.fit), ("predict", program.predict)):
        if sign := next((each for each in arguments if each in _OF_A_SHELL), None):
            message = f"no shell is involved, so {sign} means nothing; put such steps in a script"
            raise MethodError(message, "command", step)
        for name in set(names_in(arguments)) & set(GIVEN["predict"]) - set(GIVEN[step]):
            raise MethodError(f"only predict is given {{{name}}}", "command", step)
        if not names_in(arguments[:1]):
            _add_program(arguments[0], step, finder)
        _add_arguments(arguments, finder)
    return Factory(program.fit[0], finder.code(), program)


def _add_program(name: str, step: str, finder: FileFinder) -> None:
    if not (found := located(name, finder.folder)):
        cause = (
            "is not executable" if os.path.isfile(finder.folder / name) else "is not on the PATH"
        )
        where = f", or in {finder.folder}" * ("PATH" in cause)
        raise MethodError(f"the program {name!r} {cause}{where}", "command", step)
    path = absolute(Path(found))
    is_own = path == absolute(finder.folder / name) and not is_installed(path)
    if is_own and (path.is_relative_to(finder.folder) or path.suffix or not Path(name).anchor):
        finder.add_root(path.parent)
        finder.add(path)
    elif path.resolve() != Path(sys.executable).resolve():
        finder.watched.add(path)


def _add_arguments(arguments: tuple[str, ...], finder: FileFinder) -> None:
    """The first argument is a script whatever its ending. Others may be files that it writes."""
    for k, argument in enumerate(arguments[1:], 1):
        path = finder.folder / argument
        if is_code(path) or (k == 1 and os.path.isfile(path)):
            finder.add_root(path.parent)
            finder.add(path)
        elif arguments[k - 1] == "-m":
            finder.add_root(finder.folder)
            finder.add_module(f"{argument}.__main__")
        else:
            finder.add_named(argument, finder.folder, calls_octave="(" in argument)
