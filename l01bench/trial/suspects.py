"""Holding a trial's test score against what its tuning promised. No choice depends on this."""

from l01bench.trial.sanity_checks import Score, errors_between

# Tuning takes the highest of many scores, which flatters it by about one standard error.
_STANDARD_ERRORS = 3.5
_LEAST_FALL = 0.05
_CLEARLY_ABOVE_CHANCE = 3.0
_ENOUGH_OTHERS = 10


def suspicion(tuning: Score, test: Score, others: int, trained_to_one_class: bool) -> str | None:
    """`one class`, `far below` or None. `others` are the test rows outside their largest class.

    A few test rows may well get one answer, so then the training rows must have got one too.
    """
    is_constant = test.sameness == 1 and (trained_to_one_class or others >= _ENOUGH_OTHERS)
    lead = errors_between(tuning.value, tuning.chance, tuning.rows)
    if is_constant and lead > _CLEARLY_ABOVE_CHANCE:
        return "one class"
    # One test row is forgiven, or a single mistake would stand out beside a perfect score.
    fall = errors_between(tuning.value, test.value + 1 / test.rows, tuning.rows, test.rows)
    is_far = fall > _STANDARD_ERRORS and tuning.value - test.value > _LEAST_FALL
    return "far below" if is_far else None
