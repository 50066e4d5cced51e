"""A search's scores, in the form of scikit-learn's `cv_results_`."""

from typing import Any

import numpy as np
from scipy.stats import rankdata

from l01bench.estimators.tuning.search import GridIndex, Search


def mean_scores(search: Search[float], places: list[GridIndex]) -> tuple[np.ndarray, np.ndarray]:
    """Each place's score on each fold, and its mean. NaN stands for what was not scored."""
    folds = range(len(search.folds.splits))
    found = (search.scores.get(place, {}) for place in places)
    scores = np.array([[by_fold.get(k, np.nan) for k in folds] for by_fold in found], float)
    return scores, scores.mean(axis=1)


def best_so_far(search: Search[float], places: list[GridIndex], usual: GridIndex) -> int:
    """Of a search that ran out of time, by the folds that it had got furthest with.

    With no score at all it is the place nearest to the usual one. It forgets the missed fits.
    """
    for place, k in search.missed:
        search.scores[place].pop(k, None)
        search.unconverged.discard(place)
    scores = mean_scores(search, places)[0]
    counts = np.count_nonzero(~np.isnan(scores), axis=0)
    means = np.nan_to_num(scores[:, counts == counts.max()].mean(axis=1), nan=-np.inf)
    remoteness = np.abs(np.log(np.array(places) / usual)).sum(axis=1)
    return int(np.lexsort((remoteness, -means))[0])


def cv_results(search: Search[float], places: list[GridIndex]) -> dict[str, Any]:
    scores, means = mean_scores(search, places)
    params = [dict(sorted(search.params_at(place).items())) for place in places]
    counts = np.array([len(search.scores.get(place, ())) for place in places])
    results: dict[str, Any] = {}
    for step, name in enumerate(("fit_time", "score_time")):
        seconds = [
            [each[step] for each in search.seconds.get(place, {}).values()] or [np.nan]
            for place in places
        ]
        results[f"mean_{name}"] = np.array([sum(each) / len(each) for each in seconds])
        results[f"std_{name}"] = np.array([np.std(each) for each in seconds])
    results |= {f"param_{name}": np.array([each[name] for each in params]) for name in params[0]}
    results["params"] = params
    results |= {f"split{k}_test_score": each for k, each in enumerate(scores.T)}
    ranks = rankdata(np.where(np.isnan(means), np.inf, -means), "min").astype(np.int32)
    return results | {
        "mean_test_score": means,
        "std_test_score": scores.std(axis=1),
        "rank_test_score": ranks,
        "n_splits_scored": counts,
        "dropped": counts < scores.shape[1],
    }
