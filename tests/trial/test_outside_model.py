import numpy as np
import pytest
from scipy import sparse

from l01bench import history, run_experiment
from l01bench.trial.outside_model import guarded
from l01bench.trial.scores import leanings
from l01bench.trial.timing import timed_fit

X, WORDS = np.array([[0.0], [1.0], [10.0], [11.0]]), np.array(["no", "no", "yes", "yes"])
TWINS = """
import numpy as np

class Careful:
    def __init__(self, C=1.0, seen=()):
        self.C, self.first = C, len(seen) == 0
        self.spoil(seen)
    def spoil(self, *things):
        pass
    def fit(self, X, y):
        self.classes_, A = np.unique(y), np.c_[X, np.ones(len(y))]
        signs = np.where(y == self.classes_[int(self.first)], 1, -1)
        self.w = np.linalg.solve(A.T @ A + np.eye(A.shape[1]) / self.C, A.T @ signs)
        self.spoil(X, y)
        return self
    def decision_function(self, X):
        values = X @ self.w[:-1] + self.w[-1]
        self.spoil(X)
        return values
    def predict(self, X):
        return self.classes_[(self.decision_function(X) > 0).astype(int)]

class Careless(Careful):
    def spoil(self, *things):
        for thing in things:
            thing[:] = [0] if isinstance(thing, list) else thing[0]
"""


class Nearest:
    """It answers with a class's place, and not its label."""

    def fit(self, X, y):
        self.means = np.array([X[y == label].mean() for label in np.unique(y)])
        return self

    def predict(self, X):
        return abs(X - self.means).argmin(axis=1)


class NeedsNumbers(Nearest):
    def fit(self, X, y):
        if np.unique(y).tolist() != [0, 1]:
            raise ValueError(f"Invalid classes: expected [0 1], got {np.unique(y)}")
        return super().fit(X, y)


@pytest.mark.parametrize("metric", ["mean_pct", "auc"])
def test_a_method_that_spoils_all_it_is_given_scores_as_its_careful_twin(l01bench, metric):
    with open("twins.py", "w") as file:
        file.write(TWINS)
    shared = {"params": {"seen": []}, "tune": {"C": [1e-4, 1e-2, 1]}}
    names = "Careless", "Careful"
    config = {
        "data": {"name": "iris", "classes": ["versicolor", "virginica"]},
        "protocol": {"repeats": 2},
        "tuning": {"metric": metric},
        "methods": [{"name": name, "estimator": f"twins.py:{name}"} | shared for name in names],
    }
    rows = run_experiment(config, debug=True).trials.sort_values("repeat")
    fields = ["chosen", "tuning_score", "train_accuracy", "test_accuracy"]
    careless, careful = (rows[rows.method == name][fields].values.tolist() for name in names)
    assert careless == careful and min(row[-1] for row in careful) > 0.8


def test_sparse_rows_are_copied_too():
    class Clears:
        def fit(self, X, y):
            X.data[:] = 0

    rows = sparse.csr_matrix(X)
    guarded(Clears(), ["no", "yes"], {}).fit(rows, WORDS)
    assert rows.sum() == 22


def test_copies_and_a_refused_fit_are_off_the_clock(monkeypatch):
    now = [0.0]

    class Slow(np.ndarray):
        def copy(self):
            now[0] += 100
            return np.array(self)

    class Takes(NeedsNumbers):
        def fit(self, X, y):
            now[0] += 7
            return super().fit(X, y)

    monkeypatch.setattr(history, "_Recording", type("Fresh", (history._Recording,), {}))
    for module in "l01bench.history", "l01bench.trial.timing":
        monkeypatch.setattr(f"{module}.perf_counter", lambda: now[0])
    wall = timed_fit(lambda: guarded(Takes(), ["no", "yes"], {}), X.view(Slow), WORDS)[2]
    assert wall == pytest.approx(7)


@pytest.mark.parametrize(
    "y, said",
    [
        (WORDS, r"answered 0, 1, not among .*\('no', 'yes'\)"),
        (np.array([1, 1, 2, 2]), r"answered 0, not among .*\(1, 2\)"),
        (np.array(["0", "0", "1", "1"]), r"answered 0, 1, not among .*\('0', '1'\)"),
    ],
)
def test_answers_that_are_no_class_are_named(y, said):
    with pytest.raises(ValueError, match=said):
        guarded(Nearest(), np.unique(y).tolist(), {}).fit(X, y).predict(X)


@pytest.mark.parametrize("y", [WORDS, np.array([-1, -1, 1, 1]), np.array([0.0, 0, 2, 2])])
def test_a_method_that_refuses_the_labels_gets_numbers_and_answers_in_labels(y):
    model = guarded(NeedsNumbers(), np.unique(y).tolist(), {}).fit(X, y)
    assert model.predict(X).tolist() == y.tolist()


def test_a_method_that_only_trips_over_text_gets_no_numbers():
    class WantsSigns:
        def fit(self, X, y):
            self.w = y.astype(float) @ X

    with pytest.raises(ValueError, match="could not convert"):
        guarded(WantsSigns(), ["no", "yes"], {}).fit(X, WORDS)


def test_a_refusal_that_numbers_do_not_mend_is_reported_as_it_was():
    with pytest.raises(ValueError, match=r"got \['a' 'b' 'c'\]"):
        guarded(NeedsNumbers(), list("abc"), {}).fit(X, np.array(list("aabc")))


def test_decision_values_of_nan_give_no_auc():
    class Lost:
        def decision_function(self, X):
            return np.where(X > 5, np.nan, X)

    with pytest.raises(ValueError, match="decision_function returned NaN for 2 rows"):
        leanings(Lost(), X, np.unique(WORDS))
