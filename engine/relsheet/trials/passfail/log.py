"""A log of pass/fail trials, with a row for each trial or for each run of equal outcomes."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import accumulate
from typing import Self

from relsheet.diagnostics import report
from relsheet.errors import InputError
from relsheet.text import Text, named
from relsheet.trials.diagnostics import about_log, failures_after_acceptance
from relsheet.trials.layouts import Log, length
from relsheet.trials.passfail.decision import PassFailVerdict, first_boundary
from relsheet.trials.passfail.plan import MAX_PLAN_TRIALS, PassFailPlan


@dataclass(frozen=True)
class TrialLog:
    """Trials count in the order of the `rows`, whatever their numbers.

    `planned` counts the further rows at the end, which have no outcome yet.
    """

    rows: Log
    planned: int

    @classmethod
    def of(cls, rows: Log) -> Self:
        filled = max(
            (row + 1 for row, each in enumerate(rows) if each.failed is not None), default=0
        )
        for row, done in enumerate(accumulate(each.trials for each in rows[:filled])):
            if rows[row].failed is None:
                message = Text(
                    "{outcome} is empty, but later trials have one: fill it in, or clear the row.",
                    outcome=named("outcome", "log"),
                )
                raise InputError(message, "log", row)
            if done > MAX_PLAN_TRIALS:
                message = Text(
                    "{log} has more than {most:,} trials: check the column {count}.",
                    log=named("log"),
                    most=MAX_PLAN_TRIALS,
                    count=named("count", "log"),
                )
                raise InputError(message, "log", row)
        return cls(rows[:filled], len(rows) - filled)

    @cached_property
    def trials(self) -> int:
        return length(self.rows)

    @cached_property
    def failed_trials(self) -> list[int]:
        return _failed_trials(self.rows)

    def verdict(self, plan: PassFailPlan) -> PassFailVerdict:
        found = first_boundary(plan, self.failed_trials, self.trials)
        failures = list(accumulate(each.trials if each.failed else 0 for each in self.rows))
        first_late = bisect_left(failures, found.failures + 1)
        diagnostics = (
            *about_log(self.rows, partial(_judge, plan)),
            *failures_after_acceptance(found, self.failed_trials, "log", first_late),
        )
        report(diagnostics)
        return replace(found, diagnostics=diagnostics)


def _judge(plan: PassFailPlan, log: Log) -> PassFailVerdict:
    return first_boundary(plan, _failed_trials(log), length(log))


def _failed_trials(log: Log) -> list[int]:
    done, failed = 0, list[int]()
    for each in log:
        if each.failed:
            failed += range(done + 1, done + each.trials + 1)
        done += each.trials
    return failed
