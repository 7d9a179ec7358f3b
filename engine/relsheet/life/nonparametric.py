"""The probability of failure with no distribution assumed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relsheet.diagnostics import Diagnostic, report, warnings_of
from relsheet.life.data import LifeData, as_life_data
from relsheet.life.diagnostics import about_survivors
from relsheet.life.existence import require_failure
from relsheet.numerics.arrays import Floats
from relsheet.numerics.solvers import not_converged
from relsheet.summary import summary

_MOST_ROUNDS = 2000
_NEWTON_FROM = 200
_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False, repr=False)
class EmpiricalPoints:
    """The steps of the empirical distribution function. `points` builds it.

    Attributes
    ----------
    values : ndarray
        Where it steps up. For a step that may lie anywhere in an interval, this is its end.
    probabilities : ndarray
        The probability of failure by each value.
    method : str
        "Kaplan-Meier" or "Turnbull".
    diagnostics : tuple of Diagnostic

    References
    ----------
    Meeker and Escobar, Statistical Methods for Reliability Data (1998), chapter 3.

    Examples
    --------
    >>> from relsheet import life
    >>> life.points([10, 20, 30, 40]).probabilities
    array([0.25, 0.5 , 0.75, 1.  ])
    """

    values: Floats
    probabilities: Floats
    method: str
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        """The texts of the diagnostics that bear on the result."""
        return warnings_of(self.diagnostics)

    def __repr__(self) -> str:
        rows = {"values": self.values, "probabilities": self.probabilities}
        return summary(f"{self.method} estimate", rows, self.warnings)


def points(data: LifeData | ArrayLike) -> EmpiricalPoints:
    """The Kaplan-Meier estimate of the probability of failure, or Turnbull's for intervals.

    Parameters
    ----------
    data : LifeData, array_like or scipy.stats.CensoredData

    Returns
    -------
    EmpiricalPoints

    References
    ----------
    Meeker and Escobar, Statistical Methods for Reliability Data (1998), chapter 3.

    Examples
    --------
    >>> from relsheet import life
    >>> life.points(life.LifeData.of([10, 20, 30, 40], failed=[1, 0, 1, 0]))
    Kaplan-Meier estimate
      values         [10, 30]
      probabilities  [0.25, 0.625]
    """
    data = as_life_data("data", data)
    require_failure(data, "data")
    found = tuple(about_survivors(data, "data"))
    report(found)
    if data.has_intervals:
        return EmpiricalPoints(*_turnbull(data), "Turnbull", found)
    survivors = data.survivors()
    surviving = np.cumprod(survivors / (survivors + data.failure_counts))
    return EmpiricalPoints(data.failures, 1 - surviving, "Kaplan-Meier", found)


def _turnbull(data: LifeData) -> tuple[Floats, Floats]:
    """All the probability lies in the innermost intervals: a start followed at once by an end."""
    after, by, counts = data.rows()
    ends = np.unique(np.append(after, by))
    # On a scale of half steps, an exact failure starts just below its value, and an interval just
    # above its own start.
    starts = 2 * np.searchsorted(ends, after) + np.where(after == by, 0, 1)
    stops = 2 * np.searchsorted(ends, by)
    distinct = np.unique(stops)
    innermost = distinct[np.unique(np.searchsorted(distinct, starts))]
    first, last = np.searchsorted(innermost, starts), np.searchsorted(innermost, stops, "right")
    cumulative = _maximise(first, last, counts / counts.sum(), len(innermost))
    values = ends[innermost // 2]
    is_step = (np.diff(cumulative) > _TOLERANCE / counts.sum()) & np.isfinite(values)
    return values[is_step], np.minimum(cumulative[1:][is_step], 1)


def _maximise(first: NDArray[np.intp], last: NDArray[np.intp], shares: Floats, size: int) -> Floats:
    """The F(0) = 0 <= ... <= F(size) = 1 with the greatest sum of shares * ln(F(last) - F(first)).

    Turnbull's self-consistency step alone is very slow, so each is followed by a step of the
    iterative convex minorant algorithm (Wellner and Zhan, 1997). Both crawl where the counts differ
    by orders of magnitude, so a search that goes on for long adds Newton's steps.
    """
    from scipy.optimize import isotonic_regression

    def at_ends(weights: Floats, sign: int) -> Floats:
        sums = np.bincount(last, weights, size + 1) + sign * np.bincount(first, weights, size + 1)
        return np.asarray(sums, dtype=float)

    def towards(target: Floats) -> Floats:
        """As far from `cumulative` to the target as raises the likelihood."""
        step = target - cumulative
        change = (step[last] - step[first]) / (cumulative[last] - cumulative[first])
        for length in 0.5 ** np.arange(20):
            if length * change.min() > -0.99 and shares @ np.log1p(length * change) > 0:
                return np.asarray(cumulative + length * step)
        return cumulative

    cumulative: Floats = np.linspace(0, 1, size + 1)
    for rounds in range(_MOST_ROUNDS):
        chances = cumulative[last] - cumulative[first]
        growth = -np.cumsum(at_ends(shares / chances, -1))[:-1]
        # At the maximum, no interval gains by taking probability from the others.
        if growth.max() < 1 + _TOLERANCE + 1e-15 / chances.min():
            return cumulative
        cumulative = np.append(0, np.cumsum(np.diff(cumulative) * growth))
        cumulative /= cumulative[-1]
        chances = cumulative[last] - cumulative[first]
        slope, curve = at_ends(shares / chances, -1)[1:-1], at_ends(shares / chances**2, 1)[1:-1]
        target = isotonic_regression(cumulative[1:-1] + slope / curve, weights=curve).x
        cumulative = towards(np.concatenate([[0], np.clip(target, 0, 1), [1]]))
        if rounds >= _NEWTON_FROM:
            cumulative = towards(_newton_target(first, last, shares, cumulative))
    raise not_converged()


def _newton_target(
    first: NDArray[np.intp], last: NDArray[np.intp], shares: Floats, cumulative: Floats
) -> Floats:
    """The maximum of the likelihood's quadratic model, among the F with this one's steps.

    The model is a least-squares problem: each observation's probability p wants to double, with the
    weight share/p². A step that would turn negative is taken out, and the rest are solved again.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import spsolve

    probabilities = cumulative[last] - cumulative[first]
    roots = np.sqrt(shares)
    entries = np.append(roots, -roots) / np.tile(probabilities, 2)
    rows, ends = np.tile(np.arange(len(shares)), 2), np.append(last, first)
    is_step, target = np.diff(cumulative) > 0, cumulative
    while is_step.sum() > 1:
        levels = np.append(0, np.cumsum(is_step))
        # Solving for the change, not for F itself, keeps the digits of the smallest steps.
        start = np.concatenate([[0], cumulative[1:][is_step][:-1], [1]])
        wanted = roots * (2 - (start[levels[last]] - start[levels[first]]) / probabilities)
        design = coo_array((entries, (rows, levels[ends])), (len(shares), len(start)))
        inner = design.tocsc()[:, 1:-1]
        start[1:-1] += spsolve((inner.T @ inner).tocsc(), inner.T @ wanted)
        steps = np.diff(start[levels])
        if not (steps < 0).any():
            return np.asarray(start[levels])
        # Of the steps that turn negative, the first to reach 0 on the way there is taken out.
        before = np.diff(target)
        reach = np.where(steps < 0, before / np.maximum(before - steps, 1e-300), np.inf)
        target = target + reach.min() * (start[levels] - target)
        is_step[np.argmin(reach)] = False
    return cumulative
