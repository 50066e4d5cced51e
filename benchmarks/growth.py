"""How SVC's time and memory grow with the texts, and how `cache_size` bounds the memory."""

from typing import Any

from benchmarks.everyday_data import data, reviews
from benchmarks.measuring import Measured, measure, own_process, table
from l01bench import SVC


def _fit(name: str | int, arguments: dict[str, Any]) -> Measured:
    X, y = reviews("imdb", name) if isinstance(name, int) else data(name)
    SVC(**arguments).fit(X, y)
    found = measure(lambda: SVC(**arguments).fit(X, y))
    assert found.result.converged_
    return found._replace(result=None)


def run() -> str:
    cases: list[tuple[str | int, dict[str, Any]]] = [
        (2500, {"kernel": "linear"}),
        (25_000, {"kernel": "linear"}),
        *(("magic", {"C": 100, "cache_size": size}) for size in (10, 200)),
        *(("generated, 10 classes", {"cache_size": size}) for size in (20, 200)),
    ]
    rows, found = [], []
    for name, arguments in cases:
        with own_process() as process:
            found.append(process.submit(_fit, name, arguments).result())
        title = f"{name:,} IMDB texts" if isinstance(name, int) else name
        given = ", ".join(f"{key}={value!r}" for key, value in arguments.items())
        rows.append((title, f"`{given}`", f"{found[-1].seconds:.3g}", f"{found[-1].megabytes:.0f}"))
    few, many = found[:2]
    summary = (
        f"Ten times the texts take {many.seconds / few.seconds:.1f} times the time, and "
        f"{many.megabytes / few.megabytes:.1f} times the memory.\n\n"
    )
    return summary + table(("Data", "Arguments", "Seconds", "Rise in memory, MB"), rows)
