"""A log's rows, read into a timeline with its diagnostics, and judged by a plan."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from relsheet.diagnostics import Diagnostic, report
from relsheet.errors import InputError
from relsheet.mtbf import diagnostics as rules
from relsheet.mtbf.decision import Decision, Verdict, decision_of, judged
from relsheet.mtbf.log import Timeline, as_meters, check_periods, summed
from relsheet.mtbf.logbook.clock import Clock, on_one_clock
from relsheet.mtbf.logbook.diagnostics import METERS_OR_CLOCK, contradictions, of_runs
from relsheet.mtbf.logbook.entries import LogConditions, LoggedRun
from relsheet.mtbf.meters import PossibleMeters, possible_meters
from relsheet.mtbf.periods import by_unit, most_at_once
from relsheet.mtbf.plan import Plan


@dataclass(frozen=True)
class LogReading:
    """A log on one clock. Its diagnostics name the table `argument`, and rows of that."""

    runs: Sequence[LoggedRun]
    conditions: LogConditions
    argument: str
    clock: Clock
    timeline: Timeline

    @property
    def units(self) -> int:
        return len(by_unit(self.clock.periods))

    @property
    def most_at_once(self) -> int:
        return most_at_once(self.clock.periods)[0]

    @property
    def likely_has_meters(self) -> bool:
        """Whether the numbers look like meter readings, though nothing says that they are."""
        return self._meters is not None and self._meters[0].is_likely

    def diagnostics(self, plan: Plan | None = None) -> tuple[Diagnostic, ...]:
        """With a plan, also what matters only because the decision rests on it."""
        periods = self.clock.periods
        if self._meters and (self.likely_has_meters or self._decides(plan, self._meters[1])):
            # Meter readings that are taken for a clock would contradict the conditions too.
            found = [rules.meter_readings(periods, self._meters[0], METERS_OR_CLOCK)]
        else:
            found = list(contradictions(self.clock, self.conditions))
        found = [*of_runs(self.runs, self.clock, self.conditions), *found]
        if plan and _decision(plan, self.timeline) == "accept":
            found = [
                replace(each, severity="withhold") if self._may_have_accepted(plan, each) else each
                for each in found
            ]
        return tuple(self._in_log(found))

    def verdict(self, plan: Plan, confidence: float) -> Verdict:
        """The verdict, with the log's diagnostics and its own, which are reported too."""
        found = judged(plan, self.timeline.failure_times, self.timeline.total_time, confidence)
        diagnostics = (*self.diagnostics(plan), *self._in_log(found.diagnostics))
        report(diagnostics)
        return replace(found, diagnostics=diagnostics)

    @cached_property
    def _meters(self) -> tuple[PossibleMeters, Timeline] | None:
        """The signs of meter readings, and the other timeline that those would give."""
        form, periods, conditions = self.clock.form, self.clock.periods, self.conditions
        is_said = conditions.numbers_are and (conditions.numbers_are, form) != ("days", "numbers")
        if form not in ("numbers", "durations") or is_said:
            return None
        possible = possible_meters(periods, conditions.units, are_durations=form == "durations")
        if possible and (other := as_meters(periods, self.timeline)):
            return possible, other
        return None

    def _decides(self, plan: Plan | None, other: Timeline) -> bool:
        return plan is not None and _decision(plan, other) != _decision(plan, self.timeline)

    def _may_have_accepted(self, plan: Plan, diagnostic: Diagnostic) -> bool:
        """Whether the acceptance rests on what this diagnostic says was assumed."""
        if diagnostic.rule is not rules.FAILED_BLANK:
            return diagnostic.rule is rules.DAILY_TIME_UNKNOWN
        marks = [period.failed for period in self.clock.periods]
        # Where blanks outnumber the word no, they are the log's usual way to say it.
        if marks.count(None) > marks.count(False):
            return False
        failing = [replace(each, failed=each.failed is not False) for each in self.clock.periods]
        return self._decides(plan, summed(failing))

    def _in_log(self, diagnostics: Iterable[Diagnostic]) -> Iterator[Diagnostic]:
        for each in diagnostics:
            if each.argument in ("periods", "failure_times"):
                row = None if each.row is None else self.runs[each.row].row
                yield replace(each, argument=self.argument, row=row)
            else:
                yield each


def _decision(plan: Plan, log: Timeline) -> Decision:
    return decision_of(plan, log.failure_times, log.total_time)


def read_runs(runs: Sequence[LoggedRun], conditions: LogConditions, argument: str) -> LogReading:
    clock = on_one_clock(runs, conditions)
    try:
        check_periods(clock.periods)
    except InputError as error:
        error.row = None if error.row is None else runs[error.row].row
        raise
    return LogReading(runs, conditions, argument, clock, summed(clock.periods))
