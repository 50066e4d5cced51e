"""The versions of the installed packages that a method imports, and of all that those require."""

import re
import sys
from collections.abc import Iterable
from functools import cache
from importlib import metadata

_PUBLISHED_AS = {"sklearn": "scikit-learn", "libsvm": "libsvm-official"}
"""Known here, since asking takes a pass over every installed package."""
_COMPUTE_NOTHING = {"filelock", "platformdirs", "psutil", "l01bench"}


def versions(imported: Iterable[str]) -> dict[str, str]:
    """By each package's published name. What is not installed is left out."""
    found: dict[str, str] = {}
    tops = sorted(set(imported) - _COMPUTE_NOTHING)
    pending = [name for top in tops for name in _providers(top)]
    while pending:
        name = re.sub(r"[-_.]+", "-", pending.pop()).lower()
        if name not in found and name not in _COMPUTE_NOTHING and (about := _about(name)):
            found[name] = about[0]
            pending += about[1]
    for top in tops:  # a copy earlier on the path can hide the one that was installed
        loaded = getattr(sys.modules.get(top), "__version__", None)
        abouts = filter(None, map(_about, _providers(top)))
        installed = [version.partition("+")[0] for version, _ in abouts]
        if isinstance(loaded, str) and loaded.partition("+")[0] not in installed:
            found[top] = loaded
    return dict(sorted(found.items()))


def _providers(top: str) -> list[str]:
    name = _PUBLISHED_AS.get(top, top)
    return [name] if _about(name) else _all_providers().get(top, [])


@cache
def _all_providers() -> dict[str, list[str]]:
    return dict(metadata.packages_distributions())


@cache
def _about(name: str) -> tuple[str, list[str]] | None:
    """A package's version, and the packages that it requires without an extra."""
    try:
        about = metadata.metadata(name)
    except metadata.PackageNotFoundError:
        return None
    required = (each for each in about.get_all("Requires-Dist", []) if "extra ==" not in each)
    return about["Version"], [re.split(r"[^\w.-]", each)[0] for each in required]


def forget_versions() -> None:
    """A notebook may install a package between two runs."""
    _about.cache_clear()
    _all_providers.cache_clear()
