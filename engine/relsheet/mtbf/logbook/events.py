"""A log with a row for each event, turned into runs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Any

from relsheet.errors import TIME_FORM, InputError
from relsheet.mtbf.logbook.clock import check_one_form
from relsheet.mtbf.logbook.entries import LogConditions, LoggedEvent, LoggedRun
from relsheet.text import Text, named

_FAILURES = ("failure", "repair")


def runs_of(events: Sequence[LoggedEvent], conditions: LogConditions) -> list[LoggedRun]:
    """A unit runs from each of its events to the next, unless that one is a start.

    A unit with no start row runs from 0, which dates and meter readings cannot.
    """
    dated = any(each.date is not None for each in events)
    timed = not dated or any(each.time is not None for each in events)
    for column, is_used in (("date", dated), ("time", timed)):
        if is_used:
            _check_column(events, column)
    if dated and timed and isinstance(events[0].time, datetime):
        message = Text(
            "Beside {date}, {time} is the unit's meter reading: enter a number, or leave one of "
            "the two columns empty.",
            date=named("date", "events"),
            time=named("time", "events"),
        )
        raise InputError(message, "periods", 0, TIME_FORM)
    _check_repairs(events)
    rows: dict[str, list[int]] = {}
    for row, event in enumerate(events):
        rows.setdefault(event.unit.casefold(), []).append(row)
    may_be_dates = conditions.numbers_are == "days" and conditions.may_be_days
    from_zero = not (dated or may_be_dates or conditions.numbers_are == "meters")
    runs = (run for each in rows.values() for run in _runs(_ordered(events, each, from_zero)))
    return sorted(runs, key=lambda run: run.row)


def _check_column(events: Sequence[LoggedEvent], column: str) -> None:
    values = [getattr(event, column) for event in events]
    if None in values:
        message = Text("{column} is empty in this row: fill it in.", column=named(column, "events"))
        raise InputError(message, "periods", values.index(None))
    check_one_form(list(enumerate(values)))


def _check_repairs(events: Sequence[LoggedEvent]) -> None:
    """Alone, a repair stands for the failure. Beside failures it may be the return to service."""
    kinds = [event.kind for event in events]
    if "repair" in kinds and "failure" in kinds:
        message = Text(
            'The log has both failures and repairs: write "start" where a repaired unit runs '
            'again, and "failure" where it fails.'
        )
        raise InputError(message, "periods", kinds.index("repair"))


def _clock(event: LoggedEvent) -> Any:
    return event.time if event.date is None else event.date


def _ordered(
    events: Sequence[LoggedEvent], rows: Sequence[int], from_zero: bool
) -> list[tuple[int, LoggedEvent]]:
    """One unit's events with their rows, from its start on."""
    order = sorted(rows, key=lambda row: (_clock(events[row]), events[row].time))
    found = [(row, events[row]) for row in order]
    (row, first), last = found[0], found[-1][1]
    is_date = first.date is not None or isinstance(first.time, datetime)
    # Sorting would hide the usual mistake, times between failures.
    if order != rows and not is_date and last.kind != "end":
        message = Text(
            'The times of unit "{unit}" do not rise: give its whole operating time at each event, '
            "not the time since the last one.",
            unit=first.unit,
        )
        falls = (b for a, b in pairwise(rows) if _clock(events[b]) < _clock(events[a]))
        raise InputError(message, "periods", next(falls))
    is_reading = first.kind == "reading" and len(found) > 1
    if first.kind == "start" or (is_reading and (is_date or not from_zero or not first.time)):
        if len(found) == 1:
            message = Text(
                'Unit "{unit}" has a start and nothing after it: add a row with the event "end" '
                "and the time that it has reached.",
                unit=first.unit,
            )
            raise InputError(message, "periods", row)
        return found
    if is_date or is_reading or not from_zero:
        message = Text(
            'It is not clear when unit "{unit}" began: give it a first row with the event "start".',
            unit=first.unit,
        )
        raise InputError(message, "periods", row)
    zero = timedelta() if isinstance(first.time, timedelta) else 0.0
    return [(row, replace(first, time=zero, kind="start")), *found]


def _runs(events: Sequence[tuple[int, LoggedEvent]]) -> Iterator[LoggedRun]:
    for (_, before), (row, event) in pairwise(events):
        if event.kind == "start":
            if before.kind == "start":
                message = Text(
                    'Unit "{unit}" starts twice: add the event that ended its first run.',
                    unit=event.unit,
                )
                raise InputError(message, "periods", row)
            continue
        if before.kind == "end" and _clock(event) != _clock(before):
            message = Text(
                'Unit "{unit}" has an event after its end: add a row with the event "start", or '
                "give its whole operating time at each event.",
                unit=event.unit,
            )
            raise InputError(message, "periods", row)
        is_clock = event.time is None or isinstance(event.time, datetime)
        if (
            is_clock
            and before.kind in _FAILURES
            and event.kind == "reading"
            and row != events[-1][0]
        ):
            message = Text(
                'Unit "{unit}" may have stood idle since its failure: write "start" here if so, '
                "or else delete this row.",
                unit=event.unit,
            )
            raise InputError(message, "periods", row)
        failed = event.kind in _FAILURES
        operating = _metered(before, event, row)
        yield LoggedRun(event.unit, _clock(before), _clock(event), failed, row, operating)


def _metered(before: LoggedEvent, event: LoggedEvent, row: int) -> float | None:
    if event.date is None or event.time is None:
        return None
    first: Any = before.time
    gain = event.time - first
    operating: float = gain / timedelta(hours=1) if isinstance(gain, timedelta) else gain
    if operating < 0:
        message = Text(
            'The meter of unit "{unit}" reads less than before: correct the reading or its date, '
            "and give a replacement its own name.",
            unit=event.unit,
        )
        raise InputError(message, "periods", row)
    return operating
