"""Where a log contradicts itself, or what is known of the test.

A diagnostic's row is the index of a run.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import Any

from relsheet.diagnostics import Diagnostic
from relsheet.mtbf import diagnostics as rules
from relsheet.mtbf.logbook.clock import DAILY_TIME_NEEDED, Clock, has_clock_times, on_their_dates
from relsheet.mtbf.logbook.entries import LogConditions, LoggedRun
from relsheet.mtbf.periods import by_unit, most_at_once
from relsheet.text import Text, joined, named

_OVERTIME = 1.05
"""A unit may run this many times its daily hours, as logged times are seldom exact."""
_LATE = 1.25
"""Repairs can well make a test take this many times the days that were planned."""
_DAY = timedelta(days=1)
_CALENDAR_UNITS = ("days", "weeks", "months", "years")
_MEASURES = {
    "hours": Text("a unit of time"),
    "cycles": Text("cycles"),
    "km": Text("km"),
    "miles": Text("miles"),
    "revolutions": Text("rev"),
    "items": Text("items"),
}
METERS_OR_CLOCK = Text(
    "Set {numbers} to meters if they are, or to as_is if all units share one clock.",
    numbers=named("numbers_are"),
)


def of_runs(
    runs: Sequence[LoggedRun], clock: Clock, conditions: LogConditions
) -> Iterator[Diagnostic]:
    """What holds whether or not the log's numbers are meter readings."""
    if not runs:
        return
    yield from _calendar_time(clock, conditions)
    yield from _other_measure(conditions)
    yield from rules.look_alike_units(clock.periods)
    yield from rules.failed_blank(clock.periods)
    yield from _future_stop(on_their_dates(runs, conditions))
    yield from _dates(runs, clock, conditions)
    if clock.assumes_whole_days:
        text = joined([DAILY_TIME_NEEDED, Text("Until then, each day counts as 24 h.")])
        yield rules.DAILY_TIME_UNKNOWN(text, "periods", 0, severity="note")


def contradictions(clock: Clock, conditions: LogConditions) -> Iterator[Diagnostic]:
    yield from _too_many_units(clock, conditions)
    yield from _too_long_a_day(clock, conditions)
    yield from _too_many_days(clock, conditions)


def _calendar_time(clock: Clock, conditions: LogConditions) -> Iterator[Diagnostic]:
    """Where `numbers_are` has made days of the numbers, the user has said what they mean."""
    per_day = conditions.hours_per_day or 24
    is_converted = conditions.stated in _CALENDAR_UNITS and conditions.unit_hours == 1
    is_unsaid = clock.form in ("numbers", "meters", "dated_meters")
    if is_converted and is_unsaid and conditions.in_hours and per_day < 24:
        text = Text(
            "The log's times are converted to hours at 24 h a day, but {per_day} is {hours:g}. "
            "Are they calendar time? If so, enter them as hours of operation, at {hours:g} h a "
            "day. They are right as they stand only if each of their days is 24 h of operation.",
            per_day=named("hours_per_day"),
            hours=per_day,
        )
        yield rules.CALENDAR_TIME(text, "periods")


def _other_measure(conditions: LogConditions) -> Iterator[Diagnostic]:
    if conditions.is_other_measure:
        text = Text(
            "The log's header states one measure ({stated}), and {measure} another ({chosen}). "
            "Neither is converted to the other: give the log, the MTBF and the plan in one.",
            stated=_MEASURES[str(conditions.stated_measure)],
            measure=named("measure"),
            chosen=_MEASURES[str(conditions.measure)],
        )
        yield rules.OTHER_MEASURE(text, "periods")


def _future_stop(runs: Sequence[LoggedRun]) -> Iterator[Diagnostic]:
    """A day is allowed for time zones."""
    stops = [(run.stop, row) for row, run in enumerate(runs) if isinstance(run.stop, datetime)]
    if stops and (last := max(stops))[0] > datetime.now() + _DAY:
        text = Text(
            "The log runs until {date}, which is still to come, so it counts time that has not "
            "been run. For a unit that is running, enter the present moment as its stop.",
            date=last[0].date().isoformat(),
        )
        yield rules.FUTURE_STOP(text, "periods", last[1])


def _dates(
    runs: Sequence[LoggedRun], clock: Clock, conditions: LogConditions
) -> Iterator[Diagnostic]:
    """For the date that stands beside a run's start and stop."""
    dates = {row: run.date for row, run in enumerate(runs) if run.date}
    column = named("date", "periods")
    if not dates:
        return
    if has_clock_times(runs, conditions):
        yield from _clock_times(runs)
    elif (row := _misdated(runs, dates, clock)) is not None:
        text = Text(
            "{date} does not fit the start and the stop of this run, and is not used. If they are "
            "times of day, write them like 07:00; otherwise check all three.",
            date=column,
        )
        yield rules.DATES_DISAGREE(text, "periods", row)
    else:
        text = Text("{date} is not used, as the starts and stops are not clock times.", date=column)
        yield rules.DATE_NOT_USED(text, "periods")


def _clock_times(runs: Sequence[LoggedRun]) -> Iterator[Diagnostic]:
    if undated := [row for row, run in enumerate(runs) if not run.date]:
        text = Text(
            "{date} is empty in this row, so no date is used, and all runs fall on one day: fill "
            "it in.",
            date=named("date", "periods"),
        )
        yield rules.DATES_DISAGREE(text, "periods", undated[0])
    elif empty := [row for row, run in enumerate(runs) if run.start == run.stop and not run.failed]:
        text = Text(
            "This run starts and stops at one time of day, so it counts as no time. If it took "
            "24 h, split it into two rows."
        )
        yield rules.DATES_DISAGREE(text, "periods", empty[0])


def _misdated(runs: Sequence[LoggedRun], dates: dict[int, datetime], clock: Clock) -> int | None:
    """A run whose date, be it that of the start or of the stop, contradicts the log."""
    periods, days = clock.periods, {row: each.date() for row, each in dates.items()}
    if isinstance(runs[0].start, datetime):
        return next((row for row, day in days.items() if not _is_during(runs[row], day)), None)
    if clock.form == "numbers" and max(period.stop for period in periods) <= 24:
        first = min(days.values())
        return next((row for row, day in days.items() if day != first), None)

    def out_of_order(rows: Sequence[int], end: str) -> int | None:
        order = sorted((getattr(periods[row], end), days[row], row) for row in rows if row in days)
        # One moment has one date, and a later moment no earlier one.
        wrong = (b for a, b in pairwise(order) if b[1] < a[1] or (b[0] == a[0] and b[1] != a[1]))
        return next((row for _, _, row in wrong), None)

    for rows in by_unit(periods) if clock.form == "meters" else [list(days)]:
        by_start, by_stop = out_of_order(rows, "start"), out_of_order(rows, "stop")
        if by_start is not None and by_stop is not None:
            return by_start
    return None


def _is_during(run: Any, day: date) -> bool:
    """A run may be written down on the day after it."""
    return bool(run.start.date() <= day <= run.stop.date() + _DAY)


def _too_many_units(clock: Clock, conditions: LogConditions) -> Iterator[Diagnostic]:
    most, row = most_at_once(clock.periods)
    if conditions.units and most > conditions.units:
        message = Text(
            "The log has {most} units running at once, but {units} is {count}. Look for a row "
            "left over or a misspelt name. A replacement starts when the unit before it has "
            "stopped, so with meter readings it needs an event log with dates.",
            most=most,
            units=named("units"),
            count=conditions.units,
        )
        yield rules.TOO_MANY_UNITS(message, "periods", row)


def _too_long_a_day(clock: Clock, conditions: LogConditions) -> Iterator[Diagnostic]:
    allowed = conditions.daily_limit or (24 if conditions.in_hours else None)
    if clock.form not in ("dates", "dated_meters") or not allowed:
        return
    for rows in by_unit(clock.periods):
        daily, row = _busiest_day(clock, rows)
        if daily > allowed * _OVERTIME:
            message = Text(
                'Unit "{unit}" runs {daily:.4g} a day by the log, but {per_day} is {allowed:g}. '
                "Leave the pauses out of the log, or give whole dates with no time of day.",
                unit=clock.periods[row].unit,
                daily=daily,
                per_day=named("hours_per_day"),
                allowed=allowed,
            )
            if clock.form == "dated_meters":
                message = Text(
                    'The meter of unit "{unit}" gains {daily:.4g} a day, but {per_day} is '
                    "{allowed:g}. Check its readings and their dates.",
                    **message.values,
                )
            yield rules.TOO_LONG_A_DAY(message, "periods", row)
            return


def _busiest_day(clock: Clock, rows: Sequence[int]) -> tuple[float, int]:
    """The most that a unit operates in a day, and the run that shows it."""
    found, by_day = [], defaultdict[float, float](float)
    for row in rows:
        period = clock.periods[row]
        start, stop = period.start + clock.time_of_day, period.stop + clock.time_of_day
        first, last = start // 24, stop // 24
        if clock.form == "dated_meters":
            found.append((period.operating_time / (last - first + 1), row))
            continue
        # A night shift is one stretch of work, though it falls on two dates.
        by_day[first] += min(stop, 24 * (first + 1)) - start
        found.append((max(min(period.operating_time, 24), by_day[first]), row))
    return max(found)


def _too_many_days(clock: Clock, conditions: LogConditions) -> Iterator[Diagnostic]:
    periods = clock.periods
    if not periods or not conditions.max_days:
        return
    row = max(range(len(periods)), key=lambda index: periods[index].stop)
    days = 0.0
    if clock.is_calendar or conditions.is_time:
        hours = 1 if clock.is_calendar else conditions.unit_hours or 1
        days = (periods[row].stop - min(period.start for period in periods)) * hours / 24
    if not clock.is_calendar and conditions.daily_limit:
        longest = max(math.fsum(periods[i].operating_time for i in r) for r in by_unit(periods))
        days = max(days, longest / conditions.daily_limit)
    if days > conditions.max_days + 1:
        message = Text(
            "The log takes at least {days:,.1f} days, but {limit} is {allowed:g}. Check the unit "
            "of its times, and look for a mistyped date.",
            days=days,
            limit=named("max_days"),
            allowed=conditions.max_days,
        )
        is_late = days <= _LATE * conditions.max_days and _is_within_resources(clock, conditions)
        yield rules.TOO_MANY_DAYS(message, "periods", row, severity="check" if is_late else None)


def _is_within_resources(clock: Clock, conditions: LogConditions) -> bool:
    """Whether the units could have run the log's time in the days allowed, but for their pauses."""
    daily = (conditions.units or 0) * (conditions.daily_limit or 0)
    total = math.fsum(period.operating_time for period in clock.periods)
    return total <= daily * ((conditions.max_days or 0) + 1)
