"""The processor, and the cores and memory that this process may use."""

import platform
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

import psutil

_OWN_GROUPS, _GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")
_FILES = {"memory.max": "memory.current", "memory.limit_in_bytes": "memory.usage_in_bytes"}
"""A limit and what is in use, in the two versions of control groups."""
_NO_LIMIT = 2**60


@cache
def usable_cores() -> int:
    """Within a container's quota, and the cores that a batch system has given."""
    from joblib import cpu_count

    return int(cpu_count())


@cache
def processor() -> str:
    if sys.platform == "win32":
        import winreg

        key = r"HARDWARE\DESCRIPTION\System\CentralProcessor\0"
        with suppress(OSError), winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, key) as opened:
            return str(winreg.QueryValueEx(opened, "ProcessorNameString")[0]).strip()
    with suppress(OSError):
        lines = [line.partition(":") for line in Path("/proc/cpuinfo").read_text().splitlines()]
        about = {name.strip(): value.strip() for name, _, value in lines}
        if "model name" in about or "CPU part" in about:
            return about.get("model name") or f"{platform.machine()} {about['CPU part']}"
    return platform.processor() or platform.machine()


def available_bytes() -> int:
    """The machine's free memory, or what is left under the limit of a container or a batch job."""
    left = [int(psutil.virtual_memory().available)]
    for limit in _memory_limits():
        with suppress(OSError, ValueError):
            left.append(max(0, int(limit.read_text()) - _in_use(limit)))
    return min(left)


@cache
def _memory_limits() -> list[Path]:
    """Of this process's control group and each above it. SLURM sets a job's, above its step's."""
    found = []
    for file in (folder / name for folder in _memory_groups() for name in _FILES):
        with suppress(OSError, ValueError):  # no such file, or a limit of "max"
            found += [file] * (int(file.read_text()) < _NO_LIMIT and file not in found)
    return found


def _memory_groups() -> Iterator[Path]:
    """In a container the top folder is its own group, whatever path is given for that."""
    yield from (_GROUPS, _GROUPS / "memory")
    with suppress(OSError, ValueError):
        for line in _OWN_GROUPS.read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or "memory" in controllers.split(","):
                top, own = _GROUPS / ("memory" * bool(controllers)), Path(name.lstrip("/"))
                yield from (top / each for each in (own, *own.parents))


def _in_use(limit: Path) -> int:
    """Files that were read count as in use, but give way when memory is needed."""
    used, counts = 0, {}
    with suppress(OSError, ValueError):
        used = int(limit.with_name(_FILES[limit.name]).read_text())
        counts = dict(
            line.split() for line in limit.with_name("memory.stat").read_text().splitlines()
        )
    cached = (
        counts.get(f"total_{each}", counts.get(each, 0))
        for each in ("active_file", "inactive_file")
    )
    return max(0, used - sum(map(int, cached)))
