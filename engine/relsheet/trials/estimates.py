"""The first form of requirement: a point estimate and its standard deviation (3.1, 3.2).

Decisions are made in fractions, with the requirement as the decimal that it stands for.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from numpy.typing import ArrayLike

from relsheet import checks
from relsheet.common_diagnostics import complements
from relsheet.diagnostics import report
from relsheet.numerics.arrays import elementwise, lowest
from relsheet.numerics.binomial_levels import as_decimal
from relsheet.summary import summary
from relsheet.trials.counts import (
    Decision,
    checked_counts,
    checked_failures,
    first_that_holds,
    within_limit,
)


@dataclass(frozen=True, repr=False)
class Estimate:
    """The mean and standard deviation of reliability under a uniform prior, from `estimate`.

    Attributes
    ----------
    reliability, sigma : float or ndarray
        The point estimate and its standard deviation.

    References
    ----------
    "Planning flight tests" (2010), eq. (3).

    Examples
    --------
    >>> from relsheet import trials
    >>> trials.estimate(18, 0).reliability
    0.95
    """

    reliability: Any
    sigma: Any

    def __repr__(self) -> str:
        return summary("Estimate of reliability", vars(self))


def estimate(trials: ArrayLike, failures: ArrayLike) -> Estimate:
    """The estimate P = (n + 1 - m)/(n + 2), and its variance P (1 - P)/(n + 3).

    Parameters
    ----------
    trials, failures : int or array_like
        n, the number of tests, and m, that of failures among them.

    Returns
    -------
    Estimate

    References
    ----------
    "Planning flight tests" (2010), eq. (3).

    Examples
    --------
    >>> from relsheet import trials
    >>> trials.estimate(22, 11)
    Estimate of reliability
      reliability  0.5
      sigma        0.1
    """
    counts = {"trials": trials, "failures": failures}
    return Estimate(
        elementwise(lambda n, m: float(_mean(*checked_counts(n, m))), **counts),
        elementwise(lambda n, m: math.sqrt(_variance(*checked_counts(n, m))), **counts),
    )


def estimate_verdict(trials: int, failures: int, reliability: float, sigma: float) -> Decision:
    """Whether the point estimate meets a requirement. It carries no confidence level.

    Parameters
    ----------
    trials, failures : int
        The number of tests, and of failures among them.
    reliability, sigma : float
        The required estimate, and its largest standard deviation.

    Returns
    -------
    {"complies", "fails", "undecided"}
        Undecided while the standard deviation is above `sigma`.

    References
    ----------
    "Planning flight tests" (2010), rule (1).

    Examples
    --------
    >>> from relsheet import trials
    >>> trials.estimate_verdict(18, 0, reliability=0.95, sigma=0.05)
    'complies'
    """
    n, m = checked_counts(trials, failures)
    required = _requirement("reliability", reliability)
    allowed = _requirement("sigma", sigma) ** 2
    report(complements(reliability=float(required)))
    if _variance(n, m) > allowed:
        return "undecided"
    return "complies" if _mean(n, m) >= required else "fails"


def trials_for_estimate(reliability: ArrayLike, failures: ArrayLike = 0) -> Any:
    """The fewest tests whose estimate reaches P: (2 P - 1 + m)/(1 - P), rounded up.

    Parameters
    ----------
    reliability : float or array_like
        P, the required estimate.
    failures : int or array_like, default 0
        m, the failures to allow for.

    Returns
    -------
    int or ndarray

    References
    ----------
    "Planning flight tests" (2010), eq. (6) and Table 1.

    Examples
    --------
    >>> from relsheet import trials
    >>> trials.trials_for_estimate(0.95, failures=[0, 1, 2]).tolist()
    [18, 38, 58]
    """
    found = elementwise(_for_estimate, reliability=reliability, failures=failures)
    report(complements(reliability=lowest(reliability)))
    return found


def trials_for_sigma(sigma: ArrayLike, failures: ArrayLike = 0) -> Any:
    """The number of tests from which the estimate's standard deviation stays within a limit.

    Parameters
    ----------
    sigma : float or array_like
        The largest standard deviation.
    failures : int or array_like, default 0
        The failures to allow for.

    Returns
    -------
    int or ndarray

    References
    ----------
    "Planning flight tests" (2010), eq. (4) and Table 1.

    Examples
    --------
    >>> from relsheet import trials
    >>> trials.trials_for_sigma(0.05)
    17
    """
    return elementwise(_for_sigma, sigma=sigma, failures=failures)


def _for_estimate(reliability: float, failures: int) -> int:
    required, m = _requirement("reliability", reliability), checked_failures(failures)
    trials = max(1, m, math.ceil((2 * required - 1 + m) / (1 - required)))
    return within_limit(trials, "reliability", reliability)


def _for_sigma(sigma: float, failures: int) -> int:
    """The deviation rises with n at first if m is large, so the search starts from its peak."""
    allowed, m = _requirement("sigma", sigma) ** 2, checked_failures(failures)
    least = max(1, m)
    peak = first_that_holds(lambda n: _variance(n + 1, m) <= _variance(n, m), least)
    if _variance(peak, m) <= allowed:
        return least
    trials = first_that_holds(lambda n: _variance(n, m) <= allowed, peak)
    return within_limit(trials, "sigma", sigma)


def _requirement(name: str, value: float) -> Fraction:
    return Fraction(as_decimal(checks.probability(name, value)))


def _mean(n: int, m: int) -> Fraction:
    return Fraction(n + 1 - m, n + 2)


def _variance(n: int, m: int) -> Fraction:
    return Fraction((m + 1) * (n + 1 - m), (n + 2) ** 2 * (n + 3))
