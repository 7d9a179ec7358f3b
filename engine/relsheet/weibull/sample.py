"""A right-censored sample with at least one failure."""

from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from relsheet.errors import InputError
from relsheet.life.data import LifeData, as_life_data, merged, nothing
from relsheet.life.existence import NotCoveredError, require_estimate, require_failure
from relsheet.numerics.arrays import Floats
from relsheet.text import Text


@dataclass(frozen=True, eq=False, repr=False)
class Sample(LifeData):
    """Strengths or lives, each a failure or a suspension. Build one with `Sample.of`.

    Attributes
    ----------
    failures, failure_counts : ndarray
        The distinct values at which specimens failed, in rising order, and how many failed at each.
    suspensions, suspension_counts : ndarray
        The same for specimens that had not failed by their value.
    at_zero : int
        How many specimens were suspended at 0. They tell nothing, and are not counted in `n`.
    n, r : int
        The numbers of specimens and of failures.

    References
    ----------
    GOST 32298-2013, clause 4.

    Examples
    --------
    >>> from relsheet.weibull import Sample
    >>> sample = Sample.of([310, 420, 2000], failed=[True, True, False], counts=[1, 1, 16])
    >>> sample.n, sample.r
    (18, 2)
    """

    after: Floats = field(default_factory=nothing, init=False)
    by: Floats = field(default_factory=nothing, init=False)
    interval_counts: Floats = field(default_factory=nothing, init=False)

    @classmethod
    def of(
        cls,
        values: ArrayLike,
        failed: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        n: int | None = None,
    ) -> Self:
        """`failed` is false for a suspension, and `counts` gives the specimens at each value.

        `n` counts all specimens: those that are not listed outlasted the largest value.
        """
        sample = super().of(values, failed, counts, n)
        require_failure(sample, "values")
        return sample


def as_sample(given: Any) -> Sample:
    """Whatever `life.fit` takes, if it has a failure and no intervals."""
    if isinstance(given, Sample):
        return given
    data = as_life_data("sample", given)
    if data.has_intervals:
        message = Text("The sample has failures within intervals: fit it with relsheet.life.fit.")
        raise InputError(message, "sample")
    require_failure(data, "values")
    return Sample(
        data.failures,
        data.failure_counts,
        data.suspensions,
        data.suspension_counts,
        at_zero=data.at_zero,
    )


def why_not_type_two(sample: Sample) -> Text | None:
    """Why the sample cannot be taken as stopped at its last failure, if it cannot."""
    if sample.has_early_suspensions:
        return Text(
            "a suspension at {first:.12g} comes before the last failure at {last:.12g}",
            first=float(sample.suspensions[0]),
            last=float(sample.failures[-1]),
        )
    return None if sample.has_spread else Text("it has no two different failures")


def as_type_two(sample: Sample, method: str) -> Sample:
    """The sample as if testing had stopped at the last failure, if `method` can take it so."""
    require_estimate(sample, "values")
    if reason := why_not_type_two(sample):
        raise NotCoveredError(method, reason)
    stopped = merged(sample.failures[-1:], np.array([float(sample.n - sample.r)]))
    return Sample(sample.failures, sample.failure_counts, *stopped)
