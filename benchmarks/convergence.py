"""SVC at its default tolerance on every LIBSVM set within reach."""

from benchmarks.measuring import scaled, table
from benchmarks.svm import KERNELS, C
from l01bench import SVC
from l01bench.data.catalogue.entries import catalogue
from l01bench.data.catalogue.loading import Sources, available


def run() -> str:
    sources = Sources.from_env()
    names = [
        name
        for name, entry in catalogue().items()
        if entry.layout.format == "libsvm" and available(name, sources)
    ]
    fits: dict[str, dict[str, tuple[bool, float]]] = {title: {} for title in KERNELS}
    for name in names:
        for title, options in KERNELS.items():
            model = SVC(C=C, **options).fit(*scaled(name))
            fits[title][name] = model.converged_, model.residual_
    rows = [
        (
            title,
            f"{sum(done for done, _ in found.values())} of {len(found)}",
            f"{max(residual for _, residual in found.values()):.2e}",
            ", ".join(name for name, (done, _) in found.items() if not done) or "none",
        )
        for title, found in fits.items()
    ]
    return table(("Kernel", "Sets converged", "Largest R_KKT", "Stopped short"), rows)
