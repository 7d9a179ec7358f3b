"""The second form of requirement: a lower confidence bound on reliability (3.1, 3.3).

`exact` is the Clopper-Pearson bound. `uniform_prior` is eq. (8), which equals it with one more
success added. So it is always higher, and its coverage can be below the confidence.
"""

import math
from typing import Any, Literal, TypeAlias, get_args

from numpy.typing import ArrayLike

from relsheet import checks
from relsheet.common_diagnostics import complements
from relsheet.diagnostics import Diagnostic, report
from relsheet.numerics.arrays import elementwise, lowest
from relsheet.numerics.binomial_inverse import event_probability
from relsheet.numerics.binomial_levels import checked_level, reaches
from relsheet.trials.counts import (
    Decision,
    checked_counts,
    checked_failures,
    first_that_holds,
    within_limit,
)
from relsheet.trials.diagnostics import uniform_prior_only

Method: TypeAlias = Literal["exact", "uniform_prior"]
METHODS: tuple[Method, ...] = get_args(Method)


def added_successes(method: Method) -> int:
    return int(checks.one_of("method", method, METHODS) == "uniform_prior")


def log_bound(successes: int, failures: int, confidence: float) -> float:
    """The logarithm of the 1 - confidence quantile of Beta(s, m + 1), precise near 0 and 1."""
    if failures == 0:
        return math.log1p(-confidence) / successes
    shortfall = event_probability(failures + 1, successes + failures, confidence)
    if shortfall < 0.5 or confidence < 0.5:
        return math.log1p(-shortfall)
    return math.log(event_probability(successes, successes + failures, 1 - confidence))


def lower_bound(
    trials: ArrayLike, failures: ArrayLike, confidence: ArrayLike, method: Method = "exact"
) -> Any:
    """The one-sided lower confidence bound on reliability after pass/fail tests.

    Parameters
    ----------
    trials, failures : int or array_like
        The number of tests, and of failures among them.
    confidence : float or array_like
        The one-sided confidence level.
    method : {"exact", "uniform_prior"}
        Clopper-Pearson, or the Bayesian bound under a uniform prior, which is higher.

    Returns
    -------
    float or ndarray

    References
    ----------
    "Planning flight tests" (2010), eq. (8), for `uniform_prior`.

    Examples
    --------
    >>> from relsheet import trials
    >>> trials.lower_bound([9, 22, 45], failures=0, confidence=0.9).round(4)
    array([0.7743, 0.9006, 0.9501])
    """
    added = added_successes(method)

    def bound(trials: int, failures: int, confidence: float) -> float:
        n, m = checked_counts(trials, failures)
        confidence = checked_level("confidence", confidence)
        successes = n - m + added
        return math.exp(log_bound(successes, m, confidence)) if successes else 0.0

    return elementwise(bound, trials=trials, failures=failures, confidence=confidence)


def bound_verdict(
    trials: int, failures: int, reliability: float, confidence: float, method: Method = "exact"
) -> Decision:
    """Whether the lower confidence bound reaches the requirement.

    Parameters
    ----------
    trials, failures : int
        The number of tests, and of failures among them.
    reliability : float
        The required lower bound.
    confidence, method
        As for `lower_bound`.

    Returns
    -------
    {"complies", "undecided"}
        A bound that falls short does not show that the reliability does, so nothing "fails".

    References
    ----------
    "Planning flight tests" (2010), rule (2).

    Examples
    --------
    >>> from relsheet import trials
    >>> trials.bound_verdict(44, 0, reliability=0.95, confidence=0.9)
    'undecided'
    """
    n, m = checked_counts(trials, failures)
    reliability = checks.probability("reliability", reliability)
    confidence = checked_level("confidence", confidence)
    shown = _demonstrates(n + added_successes(method), m, reliability, confidence)
    report(
        [
            *complements(reliability=reliability, confidence=confidence),
            *against_exact(n, m, reliability, confidence, method),
        ]
    )
    return "complies" if shown else "undecided"


def against_exact(
    trials: int, failures: int, reliability: float, confidence: float, method: Method
) -> list[Diagnostic]:
    """The diagnostic of tests that meet a requirement by this method, but not by the exact one."""
    differs = (
        method != "exact"
        and _demonstrates(trials + added_successes(method), failures, reliability, confidence)
        and not _demonstrates(trials, failures, reliability, confidence)
    )
    return [uniform_prior_only(trials, failures, reliability)] if differs else []


def trials_for_bound(
    reliability: ArrayLike, confidence: ArrayLike, failures: ArrayLike = 0, method: Method = "exact"
) -> Any:
    """The fewest tests whose lower bound reaches a requirement: a success run, if none may fail.

    Parameters
    ----------
    reliability : float or array_like
        The required lower bound.
    confidence : float or array_like
        The one-sided confidence level.
    failures : int or array_like, default 0
        The failures to allow for.
    method : {"exact", "uniform_prior"}
        As for `lower_bound`.

    Returns
    -------
    int or ndarray

    References
    ----------
    "Planning flight tests" (2010), eq. (12) and Table 3.

    Examples
    --------
    >>> from relsheet import trials
    >>> trials.trials_for_bound(reliability=0.9, confidence=0.9)
    22
    """
    added = added_successes(method)

    def needed(reliability: float, confidence: float, failures: int) -> int:
        reliability = checks.probability("reliability", reliability)
        confidence, m = checked_level("confidence", confidence), checked_failures(failures)
        trials = first_that_holds(
            lambda n: _demonstrates(n + added, m, reliability, confidence), max(1, m)
        )
        return within_limit(trials, "reliability", reliability)

    found = elementwise(needed, reliability=reliability, confidence=confidence, failures=failures)
    report(complements(reliability=lowest(reliability), confidence=lowest(confidence)))
    return found


def _demonstrates(n: int, m: int, reliability: float, confidence: float) -> bool:
    """Whether an item of just this reliability would fail more often, with this probability."""
    return n > m and reaches(m + 1, n, reliability, confidence, complement=True)
