"""Two samples compared by likelihood ratio."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, ndtri

from relsheet import checks
from relsheet.common_diagnostics import complements
from relsheet.diagnostics import Diagnostic, report, warnings_of
from relsheet.life.analysis import known_shape
from relsheet.life.data import LifeData, as_life_data
from relsheet.life.diagnostics import STRICT_LEVEL, Examination, about_comparison
from relsheet.life.existence import is_falling, require_estimate
from relsheet.life.families import FAMILIES
from relsheet.life.fitted import check_confidence
from relsheet.life.likelihood import Likelihood, likelihood_of
from relsheet.numerics import solvers
from relsheet.summary import summary

SIGNIFICANCE = 0.05
_FARTHEST = 100.0
_LEVEL = 1e-9
"""The slope of the best line where the failed specimens are no older than the others."""


@dataclass(frozen=True, repr=False)
class SampleComparison:
    """The outcome of `compare`.

    Attributes
    ----------
    p_same : float
        The p-value of the hypothesis that both samples have one distribution.
    p_same_shape : float or None
        That of one shape, whatever the scales. None where the shape is known.
    scale_ratio : float
        The scale of the first sample over that of the other, with a common shape.
    ratio_lower, ratio_upper : float or None
        Its two-sided likelihood-ratio limits, or None for one that does not exist.
    warnings : tuple of str
    diagnostics : tuple of Diagnostic

    References
    ----------
    Lawless, Statistical Models and Methods for Lifetime Data (2003), chapter 5.

    Examples
    --------
    >>> from relsheet import life
    >>> life.compare([310, 420, 505, 640, 700], [120, 150, 210, 260, 330]).differ
    True
    """

    p_same: float
    p_same_shape: float | None
    scale_ratio: float
    ratio_lower: float | None
    ratio_upper: float | None
    warnings: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def differ(self) -> bool:
        """Whether the samples differ at the 5% level."""
        return self.p_same < SIGNIFICANCE

    @property
    def shapes_differ(self) -> bool:
        """Whether their shapes differ at the 5% level, so that no single ratio holds."""
        return self.p_same_shape is not None and self.p_same_shape < SIGNIFICANCE

    def __repr__(self) -> str:
        rows = {key: value for key, value in vars(self).items() if not isinstance(value, tuple)}
        return summary("Two samples compared", rows, self.warnings)


def compare(
    data: LifeData | ArrayLike,
    other: LifeData | ArrayLike,
    distribution: str = "weibull",
    confidence: float = 0.95,
    *,
    shape: float | None = None,
) -> SampleComparison:
    """Test whether two samples have one distribution, and estimate the ratio of their lives.

    Parameters
    ----------
    data, other : LifeData, array_like or scipy.stats.CensoredData
        The two samples, in one unit. Each must have an estimate of its own.
    distribution : {"weibull", "lognormal", "exponential"}
    confidence : float
        The confidence of the ratio's two-sided limits.
    shape : float, optional
        A known shape, common to both.

    Returns
    -------
    SampleComparison

    References
    ----------
    Lawless, Statistical Models and Methods for Lifetime Data (2003), chapter 5.

    Examples
    --------
    >>> from relsheet import life
    >>> round(life.compare([200, 400, 600], [100, 200, 300]).scale_ratio, 6)
    2.0
    """
    first, second = as_life_data("data", data), as_life_data("other", other)
    family = FAMILIES[checks.one_of("distribution", distribution, FAMILIES)]
    deviate = -float(ndtri(check_confidence(confidence, "two")))
    known = known_shape(distribution, shape)
    slope = known and family.shape(known)
    for name, sample in (("data", first), ("other", second)):
        require_estimate(sample, name, is_shape_known=bool(slope))
    fits = likelihood_of(first, family, slope), likelihood_of(second, family, slope)
    separate = fits[0].maximum + fits[1].maximum

    @cache
    def pooled(log_ratio: float) -> float:
        """The greatest log-likelihood if the first sample lives e^log_ratio times as long."""
        factors = (math.exp(log_ratio), math.exp(log_ratio), 1)
        columns = zip(first.rows(), second.rows(), factors, strict=True)
        both = LifeData.between(*(np.append(own, its * factor) for own, its, factor in columns))
        held = slope or (_LEVEL if is_falling(both) else None)
        jacobian = log_ratio * float(second.failure_counts.sum())
        return likelihood_of(both, family, held).maximum + jacobian

    best, shape_drop = (fits[0].log_scale - fits[1].log_scale, 0) if slope else _common_slope(*fits)

    def limit(side: int) -> float | None:
        def excess(distance: float) -> float:
            drop = separate - shape_drop - pooled(best + side * min(distance, _FARTHEST))
            return math.sqrt(2 * max(drop, 0)) - deviate

        if excess(_FARTHEST) < 0:
            return None
        if excess(0) > 0:
            # The values are so close together that rounding has swamped the likelihood.
            raise solvers.not_converged()
        step = math.sqrt(1 / first.r + 1 / second.r) / max(each.slope for each in fits)
        return math.exp(best + side * solvers.rising_root(excess, 0, step))

    if abs(best) > _FARTHEST:
        raise solvers.not_converged()
    p_same = float(chdtrc(1 if slope else 2, 2 * max(separate - pooled(0), 0)))
    p_shape = None if slope else float(chdtrc(1, 2 * max(shape_drop, 0)))
    # Two fit tests at the usual level would question one correct pair in ten.
    own = Examination(first, "data", distribution, known, STRICT_LEVEL)
    its = Examination(second, "other", distribution, known, STRICT_LEVEL)
    found = (*about_comparison(own, its, p_shape), *complements(confidence=confidence))
    limits = limit(-1), limit(1)
    report(found)
    return SampleComparison(p_same, p_shape, math.exp(best), *limits, warnings_of(found), found)


def _common_slope(first: Likelihood, second: Likelihood) -> tuple[float, float]:
    """The logarithm of the best ratio of scales with one slope, and what that slope costs."""

    def drop(log_slope: float) -> float:
        return sum(each.best(math.exp(log_slope) / each.slope)[1] for each in (first, second))

    low, high = sorted((math.log(first.slope), math.log(second.slope)))
    log_slope = solvers.peak(lambda each: -drop(each), low, high)[0] if high > low else low
    slope = math.exp(log_slope)
    own, its = (
        each.log_scale - each.best(slope / each.slope)[0] / slope for each in (first, second)
    )
    return own - its, drop(log_slope)
