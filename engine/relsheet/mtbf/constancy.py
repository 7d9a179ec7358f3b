"""A test of the assumption that the failure rate is constant."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from numpy.typing import ArrayLike
from scipy.special import gammainc, gammaincc

from relsheet import checks
from relsheet.diagnostics import Diagnostic, report
from relsheet.errors import InputError
from relsheet.mtbf import diagnostics as rules
from relsheet.mtbf.diagnostics import Diagnosed
from relsheet.mtbf.plan import checked_failure_times, has_reached
from relsheet.summary import summary
from relsheet.text import Text, named

_SIGNIFICANCE = 0.05


@dataclass(frozen=True, repr=False)
class TrendTest(Diagnosed):
    """Whether the failure rate changes in the course of a test.

    Attributes
    ----------
    shape : float or None
        The maximum-likelihood shape of a power-law process: 1 for a constant failure rate, more
        for a rising one. It is None if no failure came before the end.
    p_value : float or None
        Two-sided: the probability of so marked a trend at a constant rate. None with `shape`.
    trend : str
        "increasing" or "decreasing" if the p-value is below the significance level, else "none".
    diagnostics : tuple of Diagnostic
        What to check before the result is used. `warnings` has the texts.

    References
    ----------
    The trend test of MIL-HDBK-189, known as the Military Handbook test.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> mtbf.trend([990], total_time=1000)
    Trend in the failure rate: increasing
      shape    99.4992
      p-value  0.02
    """

    shape: float | None
    p_value: float | None
    trend: Literal["increasing", "decreasing", "none"]
    diagnostics: tuple[Diagnostic, ...] = field(default=(), compare=False)

    def __repr__(self) -> str:
        rows = {"shape": self.shape, "p-value": self.p_value}
        return summary(f"Trend in the failure rate: {self.trend}", rows, self.warnings)


def trend(failure_times: ArrayLike, total_time: float, significance: float = 0.05) -> TrendTest:
    """Tests a constant failure rate against a power-law process.

    At a constant rate, n failures before a time T lie uniformly in it, so twice the sum of
    ln(T / t) is exactly chi-square with 2n degrees of freedom. A last failure at T is taken to
    have ended the test, and is not one of the n. The p-value is exact for a test that ends at a
    set time or a set number of failures, and approximate for one that a sequential plan stopped.

    Parameters
    ----------
    failure_times : array_like
        The cumulative test time at each failure, in rising order.
    total_time : float
        The cumulative test time at the end, T.
    significance : float, default 0.05
        The two-sided significance level, at most 0.5.

    Returns
    -------
    TrendTest

    References
    ----------
    The trend test of MIL-HDBK-189, known as the Military Handbook test.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> found = mtbf.trend([3100, 3900, 4400, 4700, 4900], total_time=5000)
    >>> found.trend, round(found.shape, 2)
    ('increasing', 5.34)
    """
    end = checks.positive("total_time", total_time)
    if (level := checks.probability("significance", significance)) > 0.5:
        raise checks.refusal("significance", level, Text("enter at most 0.5, such as 0.05."))
    times = checked_failure_times(failure_times, end)
    if 0 in times:
        message = Text(
            "{times} has a failure at 0, for which no trend can be tested: enter the time that "
            "had passed, however short, or leave it out.",
            times=named("failure_times"),
        )
        raise InputError(message, "failure_times", 0)
    diagnostics = tuple(rules.count_as_time(times, end))
    report(diagnostics)
    return replace(_tested(times, end, level), diagnostics=diagnostics)


def trend_of_log(times: Sequence[float], total_time: float) -> TrendTest | None:
    """The test, if checked times allow one. A unit dead at the start says nothing of a trend."""
    found = _tested([time for time in times if time], total_time, _SIGNIFICANCE)
    return None if found.p_value is None else found


def _tested(times: Sequence[float], end: float, level: float) -> TrendTest:
    if not times or has_reached(times[0], end):
        return TrendTest(None, None, "none")
    count = len(times) - has_reached(times[-1], end)
    statistic = math.fsum(math.log(end) - math.log(time) for time in times[:count])
    late, early = float(gammainc(count, statistic)), float(gammaincc(count, statistic))
    shape, p_value = len(times) / statistic, min(2 * late, 2 * early, 1.0)
    if p_value >= level:
        return TrendTest(shape, p_value, "none")
    return TrendTest(shape, p_value, "increasing" if late < early else "decreasing")
