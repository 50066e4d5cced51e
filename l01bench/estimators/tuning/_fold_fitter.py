"""The one way in which a search shares work between fits: it hands the estimator a whole fold."""

from abc import abstractmethod
from typing import Any, ClassVar

from l01bench.estimators.tuning.fit import Fit
from l01bench.estimators.tuning.folds import Fold

_BYPASSED = "fit", "predict", "decision_function", "_fit_pair", "_fit_shared", "_decide"
"""`_fit_fold` skips these methods, or presumes to know what they do."""


class FoldFitter:
    """An estimator whose fits on a fold reuse its kernel values and start from the last solution.

    A subclass that replaces one of the bypassed methods may fit other rows than it is given, or
    answer otherwise. So it gets plain calls of `fit`, as any other estimator does.
    """

    _fits_folds: ClassVar[bool]

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        cls._fits_folds = not any(_is_replaced(cls, name) for name in _BYPASSED)

    def _shares_work(self) -> bool:
        """Whether `_fit_fold` may be called. LIBSVM keeps its kernel values to itself."""
        return self._fits_folds and not getattr(self, "_goes_to_libsvm", False)

    @abstractmethod
    def _fit_fold(self, fold: Fold) -> Fit:
        """The model of `fit(fold.X, fold.y)`. `fold.carried` holds what the last fit left."""
        raise NotImplementedError


def _is_replaced(cls: type, name: str) -> bool:
    versions = [vars(base)[name] for base in cls.__mro__ if name in vars(base)]
    return sum(not getattr(each, "__isabstractmethod__", False) for each in versions) > 1
