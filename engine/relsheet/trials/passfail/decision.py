"""The verdict on a running pass/fail test."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

from numpy.typing import ArrayLike

from relsheet import checks
from relsheet.diagnostics import Diagnostic, report, warnings_of
from relsheet.errors import InputError
from relsheet.summary import summary
from relsheet.text import Text, named
from relsheet.trials.counts import MAX_TRIALS, listed
from relsheet.trials.diagnostics import count_as_number, failures_after_acceptance
from relsheet.trials.passfail.evaluation import checked_plan
from relsheet.trials.passfail.plan import PassFailPlan

PlanDecision: TypeAlias = Literal["accept", "reject", "continue"]


@dataclass(frozen=True, repr=False)
class PassFailVerdict:
    """Where a pass/fail test stands, as `verdict` gives it.

    Attributes
    ----------
    decision : {"accept", "reject", "continue"}
        The first boundary that the test has met, if any.
    decided_at : int or None
        The trial that decided.
    failures : int
        The failures up to that trial, or so far.
    trials_to_accept : int or None
        The further successes in a row that would accept: 0 once accepted, None once rejected.
    diagnostics : tuple of Diagnostic
        What to check before the result is used. `warnings` has their texts.

    References
    ----------
    GOST R 27.403-2009.

    Examples
    --------
    >>> from relsheet import trials
    >>> trials.verdict(trials.PassFailPlan([20, 20]), [3, 8], trials=10).decided_at
    8
    """

    decision: PlanDecision
    decided_at: int | None
    failures: int
    trials_to_accept: int | None
    diagnostics: tuple[Diagnostic, ...] = field(default=(), compare=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.diagnostics)

    def __repr__(self) -> str:
        rows = {**vars(self), "diagnostics": None}
        return summary("Verdict of a pass/fail plan", rows, self.warnings)


def verdict(plan: PassFailPlan, failed_trials: ArrayLike, trials: int) -> PassFailVerdict:
    """The first boundary of a plan that the trials so far have met. Later trials do not count.

    Parameters
    ----------
    plan : PassFailPlan
        A typed plan, or a result of `design`.
    failed_trials : array_like of int
        The numbers of the trials that failed, counted from 1, in rising order. It is not a count.
    trials : int
        The number of trials done.

    Returns
    -------
    PassFailVerdict

    References
    ----------
    GOST R 27.403-2009.

    Examples
    --------
    >>> from relsheet import trials
    >>> trials.verdict(trials.PassFailPlan([14, 22, 30]), failed_trials=[9], trials=15)
    Verdict of a pass/fail plan
      decision          continue
      failures          1
      trials_to_accept  7
    """
    plan = checked_plan(plan)
    trials = checks.whole("trials", trials, 0, MAX_TRIALS)
    failed = _checked_failures(failed_trials, trials)
    found = first_boundary(plan, failed, trials)
    diagnostics = (
        *count_as_number(found, failed, plan.max_failures),
        *failures_after_acceptance(found, failed, "failed_trials", found.failures),
    )
    report(diagnostics)
    return replace(found, diagnostics=diagnostics) if diagnostics else found


def first_boundary(
    plan: PassFailPlan, failed_trials: Sequence[int], trials: int
) -> PassFailVerdict:
    """As `verdict`, for input that is already checked, and with no diagnostics."""
    count = 0
    for trial in failed_trials:
        if trial > plan.accept_at[count]:
            break
        count += 1
        if count == plan.max_failures or trial <= plan.reject_through[count]:
            return PassFailVerdict("reject", trial, count, None)
    accept_at = plan.accept_at[count]
    if trials >= accept_at:
        return PassFailVerdict("accept", accept_at, count, 0)
    return PassFailVerdict("continue", None, count, accept_at - trials)


def _checked_failures(failed_trials: ArrayLike, trials: int) -> list[int]:
    """Sorting would hide the usual mistakes: a column of 0 and 1, or the gaps between failures."""
    name = "failed_trials"
    numbers = [checks.whole(name, each) for each in listed(name, failed_trials)]
    for row, trial in enumerate(numbers):
        if trial == 0 or (row and trial <= numbers[row - 1]):
            message = Text(
                "{name} has {trial} as its value {position}: give the number of each trial that "
                "failed, counted from 1, in rising order. Leave it empty if none failed.",
                name=named(name),
                trial=trial,
                position=row + 1,
            )
            raise InputError(message, name, row)
        if trial > trials:
            message = Text(
                "{name} has trial {trial}, but only {trials} trials are done: correct one of them.",
                name=named(name),
                trial=trial,
                trials=trials,
            )
            raise InputError(message, name, row)
    return numbers
