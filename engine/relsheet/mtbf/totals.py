"""The MTBF from totals alone: chi-square confidence limits, and the time to demonstrate one."""

from dataclasses import dataclass, field
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaincc, gammainccinv, gammaincinv

from relsheet import checks
from relsheet.common_diagnostics import complements
from relsheet.diagnostics import Diagnostic, report
from relsheet.mtbf import diagnostics as rules
from relsheet.mtbf.diagnostics import Diagnosed
from relsheet.numerics.arrays import elementwise, floats
from relsheet.summary import summary
from relsheet.text import Text, named

MAX_CONFIDENCE = 0.999999
MAX_COUNT = 10**9


@dataclass(frozen=True, repr=False)
class MtbfLimits(Diagnosed):
    """An estimate of the MTBF with its confidence limits.

    Attributes
    ----------
    mtbf : float or None
        The total time divided by the failures. There is none without a failure.
    mtbf_lower, mtbf_upper : float or None
        The confidence limits that were asked for. There is no upper one without a failure.
    diagnostics : tuple of Diagnostic
        What to check before the result is used. `warnings` has the texts.

    References
    ----------
    NIST/SEMATECH e-Handbook of Statistical Methods, 8.4.5.1.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> mtbf.limits(total_time=8400, failures=3)
    MTBF from totals
      estimate     2800
      lower limit  1083.36
      upper limit  10272.8
    """

    mtbf: float | None
    mtbf_lower: float | None
    mtbf_upper: float | None
    diagnostics: tuple[Diagnostic, ...] = field(default=(), compare=False)

    def __repr__(self) -> str:
        rows = {"estimate": self.mtbf, "lower limit": self.mtbf_lower}
        return summary("MTBF from totals", {**rows, "upper limit": self.mtbf_upper}, self.warnings)


def limits(
    total_time: float,
    failures: int,
    confidence: float = 0.9,
    sides: Literal["two", "lower", "upper"] = "two",
    stopped_at: Literal["time", "failure"] = "time",
) -> MtbfLimits:
    """The MTBF that r failures in a total time T have shown, at a constant failure rate.

    The lower limit is 2T / chi2(2r + 2), or 2T / chi2(2r) if the test was to stop at the r-th
    failure. The upper limit is 2T / chi2(2r). For a test that a sequential plan stopped, use
    `verdict`, whose limits allow for that.

    Parameters
    ----------
    total_time : float
        The cumulative test time of all units.
    failures : int
        The number of failures.
    confidence : float, default 0.9
        The confidence level.
    sides : {"two", "lower", "upper"}, default "two"
        A two-sided interval with equal tails, or one limit.
    stopped_at : {"time", "failure"}, default "time"
        Whether the test was to end at a set time or at a set number of failures.

    Returns
    -------
    MtbfLimits

    References
    ----------
    NIST/SEMATECH e-Handbook of Statistical Methods, 8.4.5.1.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> round(mtbf.limits(5000, 4, confidence=0.9, sides="lower").mtbf_lower, 1)
    625.5
    """
    time = checks.positive("total_time", total_time)
    count = checks.whole("failures", failures, 0, MAX_COUNT)
    tail = 1 - checked_confidence(confidence)
    if checks.one_of("sides", sides, ("two", "lower", "upper")) == "two":
        tail /= 2
    by_time = checks.one_of("stopped_at", stopped_at, ("time", "failure")) == "time"
    if not count and not by_time:
        remedy = Text(
            "a test with no failure did not stop at one; enter the failures, or change {stop}.",
            stop=named("stopped_at"),
        )
        raise checks.refusal("failures", count, remedy)
    found = chi_square_limits(time, count, tail, by_time=by_time)
    diagnostics = tuple(complements(confidence=confidence))
    report(diagnostics)
    return MtbfLimits(
        found.mtbf,
        None if sides == "upper" else found.mtbf_lower,
        None if sides == "lower" else found.mtbf_upper,
        diagnostics,
    )


def chi_square_limits(time: float, count: int, tail: float, *, by_time: bool = True) -> MtbfLimits:
    """Both limits of checked totals, each with the probability `tail` beyond it."""
    return MtbfLimits(
        time / count if count else None,
        time / float(gammainccinv(count + by_time, tail)),
        time / float(gammaincinv(count, tail)) if count else None,
    )


@overload
def demonstration_time(mtbf: float, confidence: float, failures: int = 0) -> float: ...
@overload
def demonstration_time(mtbf: ArrayLike, confidence: ArrayLike, failures: ArrayLike = 0) -> Any: ...
def demonstration_time(mtbf: Any, confidence: Any, failures: Any = 0) -> Any:
    """The cumulative test time that demonstrates an MTBF as a one-sided lower confidence limit.

    It is mtbf * chi2(2r + 2) / 2. Such a test protects only the consumer: `design` gives plans
    that keep the producer's risk too.

    Parameters
    ----------
    mtbf : float or array_like
        The MTBF to demonstrate.
    confidence : float or array_like
        The one-sided confidence level.
    failures : int or array_like, default 0
        The most failures that the test allows, r.

    Returns
    -------
    float or ndarray
        In the unit of `mtbf`.

    References
    ----------
    NIST/SEMATECH e-Handbook of Statistical Methods, 8.4.5.1.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> mtbf.demonstration_time(5000, 0.9, failures=[0, 1, 2]).round()
    array([11513., 19449., 26612.])
    """

    def time(shown: float, level: float, count: float) -> float:
        count = checks.whole("failures", count, 0, MAX_COUNT)
        factor = float(gammaincinv(count + 1, checked_confidence(level)))
        return checks.positive("mtbf", shown) * factor

    found = elementwise(time, mtbf=mtbf, confidence=confidence, failures=failures)
    least_mtbf, least_level = (
        float(np.min(floats(name, given), initial=1))
        for name, given in (("mtbf", mtbf), ("confidence", confidence))
    )
    report([*rules.rate_as_mtbf(least_mtbf), *complements(confidence=least_level)])
    return found


def probability_of_passing(time: float, failures: int, true_mtbf: float) -> float:
    """The probability of at most so many failures in this cumulative time."""
    return float(gammaincc(failures + 1, time / true_mtbf))


def checked_confidence(confidence: float) -> float:
    level = checks.probability("confidence", confidence)
    if not 1e-6 <= level <= MAX_CONFIDENCE:
        remedy = Text("enter at least 0.000001 and at most 0.999999.")
        raise checks.refusal("confidence", level, remedy)
    return level
