"""The everyday workloads: a data set, an estimator, and the arguments that are not its defaults."""

from typing import Any, NamedTuple


class Workload(NamedTuple):
    data: str
    arguments: dict[str, Any]
    estimator: str = "SVC"
    predicts: int = 0
    """If not 0, what is timed is `predict` on this many rows, and not `fit`."""

    @property
    def title(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in self.arguments.items())
        call = f".predict(X[:{self.predicts}])" if self.predicts else ""
        return f"{self.data}: `{self.estimator}({arguments}){call}`"


_LINEAR = {"kernel": "linear"}

EVERYDAY = (
    Workload("IMDB, 5,000", _LINEAR),
    Workload("IMDB, 25,000", _LINEAR),
    Workload("IMDB, 5,000", {}),
    Workload("MNIST", _LINEAR),
    Workload("MNIST", {"C": 10}),
    Workload("letter", {"C": 10}),
    Workload("satimage", {"C": 10}),
    Workload("digits", {}),
    Workload("iris", {}),
    Workload("100 generated classes", {}),
    Workload("magic", {"gamma": 2, "C": 10}),
    Workload("magic", {}),
    Workload("magic", {"C": 100}),
    Workload("magic", {"kernel": "poly"}),
    Workload("hiva", _LINEAR),
    Workload("hiva", {}),
    Workload("sylva", {}),
    Workload("madelon", {}),
    Workload("spambase", {}),
    Workload("casp", {}, "SVR"),
    Workload("compactiv", {"C": 10}, "SVR"),
    Workload("digits", {}, predicts=1),
)

FURTHER = (
    Workload("Rotten Tomatoes", _LINEAR),
    Workload("Rotten Tomatoes", _LINEAR | {"C": 100}),
    Workload("Rotten Tomatoes", {}),
    Workload("IMDB, 5,000", _LINEAR | {"C": 0.01}),
    Workload("IMDB, 5,000", _LINEAR, "SVR"),
    Workload("generated, 10 classes", {}),
    Workload("kr-vs-k", {"C": 10}),
    Workload("nursery", {}),
    Workload("splice", {}),
    Workload("segment", {"C": 1000}),
    Workload("vowel", _LINEAR),
    Workload("letter", _LINEAR),
    Workload("movement_libras", {"kernel": "poly"}),
    Workload("yeast", {}),
    Workload("wdbc", {}),
    Workload("wdbc", _LINEAR),
    Workload("leu", _LINEAR),
    Workload("madelon", _LINEAR),
    Workload("ada", {"C": 1000}),
    Workload("htru2", {}),
    Workload("skin", {}),
    Workload("spambase", {"gamma": 1}),
    Workload("puma32h", {}, "SVR"),
    Workload("htru2", {"nu": 0.05}, "OneClassSVM"),
    Workload("sylva", {}, "OneClassSVM"),
    Workload("MNIST", {}, predicts=1),
    Workload("IMDB, 5,000", {}, predicts=1),
    Workload("letter", {}, predicts=20_000),
)
"""Other shapes, chosen to find where we lose."""

NU_LARGE = (
    Workload("spambase", {}, "NuSVC"),
    Workload("spambase", {"nu": 0.2}, "NuSVC"),
    Workload("spambase", {"nu": 0.3} | _LINEAR, "NuSVC"),
    Workload("magic", {}, "NuSVC"),
    Workload("ada", {"nu": 0.4}, "NuSVC"),
    Workload("ada", {"nu": 0.1}, "NuSVC"),
    Workload("htru2", {"nu": 0.1}, "NuSVC"),
    Workload("sylva", {"nu": 0.05}, "NuSVC"),
    Workload("splice", {}, "NuSVC"),
    Workload("satimage", {"nu": 0.2}, "NuSVC"),
    Workload("segment", {}, "NuSVC"),
    Workload("letter", {"nu": 0.1}, "NuSVC"),
    Workload("compactiv", {}, "NuSVR"),
    Workload("compactiv", _LINEAR, "NuSVR"),
    Workload("puma32h", {"nu": 0.2}, "NuSVR"),
    Workload("casp", {}, "NuSVR"),
)
"""Of more than 2,000 rows."""

NU_SMALL = (
    Workload("madelon", {}, "NuSVC"),
    Workload("digits", {}, "NuSVC"),
    Workload("wdbc", {}, "NuSVC"),
    Workload("iris", {}, "NuSVC"),
    Workload("100 generated classes", {}, "NuSVC"),
    Workload("wdbc", {}, "NuSVR"),
)
