"""The verdict on a test record (GOST 27.402, 5.3-5.7), with confidence limits on the MTBF."""

import math
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainccinv

from relsheet import checks
from relsheet.common_diagnostics import complements
from relsheet.diagnostics import Diagnostic, report
from relsheet.errors import ConvergenceError
from relsheet.mtbf import diagnostics as rules
from relsheet.mtbf.calibration import SearchRange, search_falling
from relsheet.mtbf.constancy import trend_of_log
from relsheet.mtbf.diagnostics import Diagnosed
from relsheet.mtbf.evaluation import boundaries_of
from relsheet.mtbf.plan import HasPlan, Plan, checked_failure_times, has_reached, plan_of
from relsheet.mtbf.totals import checked_confidence, chi_square_limits
from relsheet.mtbf.walk import Boundaries, Walk
from relsheet.summary import summary
from relsheet.text import Text

_MOST_FAILURES = 1e100

Decision: TypeAlias = Literal["accept", "reject", "continue"]


@dataclass(frozen=True, repr=False)
class Verdict(Diagnosed):
    """Where a test stands.

    Attributes
    ----------
    decision : str
        "accept", "reject" or "continue".
    decided_at : float or None
        The cumulative test time at the decision.
    failures : int
        The failures up to the decision.
    time_to_accept : float or None
        The further failure-free time that would accept: 0 once accepted, None once rejected.
    mtbf_lower, mtbf_upper : float or None
        A two-sided confidence interval with equal tails. A limit that does not exist is None.
    limits : str
        "final" once the test has stopped: they then allow for the stopping rule. Otherwise
        "provisional".
    not_counted : int
        The failures that came after the decision.
    diagnostics : tuple of Diagnostic
        What to check before the result is used. `warnings` has the texts.

    References
    ----------
    GOST 27.402-95, 5.3-5.7.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> mtbf.verdict(mtbf.Plan([700, 1249, 1750]), [], total_time=900)
    MTBF test: accept
      decided at         700
      failures counted   0
      MTBF, lower limit  233.666
      confidence limits  final
    """

    decision: Decision
    decided_at: float | None
    failures: int
    time_to_accept: float | None
    mtbf_lower: float | None
    mtbf_upper: float | None
    limits: Literal["final", "provisional"]
    not_counted: int = 0
    diagnostics: tuple[Diagnostic, ...] = field(default=(), compare=False)

    def __repr__(self) -> str:
        rows = {
            "decided at": self.decided_at,
            "failures counted": self.failures,
            "failures after the decision": self.not_counted or None,
            "failure-free time still needed": self.time_to_accept or None,
            "MTBF, lower limit": self.mtbf_lower,
            "MTBF, upper limit": self.mtbf_upper,
            "confidence limits": self.limits,
        }
        return summary(f"MTBF test: {self.decision}", rows, self.warnings)


def verdict(
    plan: Plan | HasPlan, failure_times: ArrayLike, total_time: float, confidence: float = 0.9
) -> Verdict:
    """Accept, reject or continue: the first boundary that the test has met decides.

    Later failures do not count. A failure exactly at an accept time comes too late to count, and
    one exactly at a reject time does not reject.

    Parameters
    ----------
    plan : Plan, Design or StandardPlan
        The test plan.
    failure_times : array_like
        The cumulative test time of all units at each failure, in rising order. It is not a count.
    total_time : float
        The cumulative test time so far.
    confidence : float, default 0.9
        Of the two-sided confidence interval on the MTBF.

    Returns
    -------
    Verdict

    References
    ----------
    GOST 27.402-95, 5.3-5.7.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> sprt = mtbf.design(0.1, 0.1, 2, "sequential", mtbf=1000)
    >>> mtbf.verdict(sprt, failure_times=[820], total_time=4000).decision
    'accept'
    """
    plan, total_time = plan_of(plan), checks.non_negative("total_time", total_time)
    times = checked_failure_times(failure_times, total_time)
    found = judged(plan, times, total_time, confidence)
    diagnostics = (*rules.count_as_time(times, total_time, plan.max_failures), *found.diagnostics)
    report(diagnostics)
    return replace(found, diagnostics=diagnostics)


def judged(plan: Plan, times: tuple[float, ...], total_time: float, confidence: float) -> Verdict:
    """The verdict on checked times, with its diagnostics, which the caller reports."""
    found = _with_limits(plan, times, total_time, (1 - checked_confidence(confidence)) / 2)
    diagnostics = list(complements(confidence=confidence))
    if found.decision == "accept":
        diagnostics += rules.after_acceptance(found.not_counted, plan.accept_at[found.failures])
    if tested := trend_of_log(times, total_time):
        diagnostics += rules.changing_rate(tested.trend, tested.p_value)
    return replace(found, diagnostics=tuple(diagnostics))


def decision_of(plan: Plan, times: tuple[float, ...], total_time: float) -> Decision:
    """The decision alone, which is far quicker than its confidence limits."""
    count, rejected_at = _course(plan, times)
    if rejected_at is not None:
        return "reject"
    return "accept" if has_reached(total_time, plan.accept_at[count]) else "continue"


def _with_limits(plan: Plan, times: tuple[float, ...], total_time: float, tail: float) -> Verdict:
    count, rejected_at = _course(plan, times)
    late = len(times) - count
    if rejected_at is not None:
        interval = _rejected(plan, count, rejected_at, tail)
        return Verdict("reject", rejected_at, count, None, *interval, "final", late)
    accept_at = plan.accept_at[count]
    if has_reached(total_time, accept_at):
        interval = _accepted(plan, count, tail)
        return Verdict("accept", accept_at, count, 0.0, *interval, "final", late)
    interval = None, None
    if total_time:
        so_far = chi_square_limits(total_time, count, tail)
        interval = so_far.mtbf_lower, so_far.mtbf_upper
    return Verdict("continue", None, count, accept_at - total_time, *interval, "provisional")


def _course(plan: Plan, times: tuple[float, ...]) -> tuple[int, float | None]:
    """The failures that count, and the time of the last of them if it rejects."""
    count = 0
    for time in times:
        if has_reached(time, plan.accept_at[count]):
            break
        count += 1
        if count == plan.max_failures or not has_reached(time, plan.reject_before[count]):
            return count, time
    return count, None


def _accepted(plan: Plan, count: int, tail: float) -> tuple[float, float | None]:
    """Outcomes rank from early rejection, through late rejection and late acceptance, to early
    acceptance. At the lower limit this outcome or a better one has probability `tail`; at the
    upper limit this outcome or a worse one has.
    """
    time = plan.accept_at[count]
    lower = _mtbf_accepting(_cut(plan, count + 1, time), tail)
    return lower, _mtbf_accepting(_cut(plan, count, time), 1 - tail) if count else None


def _rejected(
    plan: Plan, count: int, time: float, tail: float
) -> tuple[float | None, float | None]:
    """The better outcomes are those that have not been rejected by `time`."""
    if time == 0:
        return None, None
    survivors = _cut(plan, count, time)
    return _mtbf_accepting(survivors, tail), _mtbf_accepting(survivors, 1 - tail)


def _cut(plan: Plan, count: int, time: float) -> Boundaries:
    """The plan that accepts whatever has fewer than `count` failures and is running at `time`."""
    whole = boundaries_of(plan)
    return Boundaries(
        np.minimum(whole.accept_at[:count], time), np.minimum(whole.reject_before[:count], time)
    )


def _mtbf_accepting(boundaries: Boundaries, probability: float) -> float:
    """The true MTBF at which these boundaries accept with this probability."""
    time, count = float(boundaries.accept_at[-1]), boundaries.accept_at.size
    relative = Boundaries(boundaries.accept_at / time, boundaries.reject_before / time)

    def excess(walk: Walk, log_rate: float) -> float:
        return float(walk.accepted_at_rate(math.exp(log_rate)).sum()) - probability

    # One pass serves every MTBF within ten deviations of its own. Further off, it may underflow.
    deviation = 1 / math.sqrt(count)
    search = SearchRange(0.0, deviation, -10 * deviation, 10 * deviation)
    failures = float(gammainccinv(count, probability))
    while 1 / _MOST_FAILURES < failures < _MOST_FAILURES:
        walk = Walk(relative.scaled(failures))
        shift, converged = search_falling(partial(excess, walk), search, 0.0)
        if not converged:
            break
        failures *= math.exp(shift)
        if search.low < shift < search.high:
            return time / failures
    message = Text(
        "The plan's times differ too much in size for confidence limits: check their units."
    )
    raise ConvergenceError(message, "plan")
