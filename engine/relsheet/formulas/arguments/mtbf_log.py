"""An MTBF test log typed as a table: a row for each run, or a row for each event."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import product
from typing import TYPE_CHECKING, Any, TypeAlias

from relsheet.diagnostics import Diagnostic
from relsheet.errors import InputError
from relsheet.formulas.cells.columns import is_among, spellings
from relsheet.formulas.cells.grid import Cell, Grid
from relsheet.formulas.cells.layout import Layout, role_of
from relsheet.formulas.cells.ranges import TITLE_ROWS, Rows
from relsheet.formulas.cells.readers import Choice, Label, Moment
from relsheet.formulas.cells.status import MEANINGS, SUSPENDED, Failed
from relsheet.formulas.cells.tables import Column, Columns, Table, no_column, optional
from relsheet.formulas.cells.unused import Outcomes, Unsupported, agrees_with, carried_down, marks
from relsheet.formulas.cells.words import words
from relsheet.text import Text, named

if TYPE_CHECKING:
    from relsheet.mtbf.logbook.reading import LogReading

Records: TypeAlias = Sequence[Mapping[str, Any]]

NUMBERS_ARE = Choice(
    {
        "days": ("сутки", "дни", "dates", "даты"),
        "as_is": ("как есть", "as is", "hours", "часы"),
        "meters": (
            *("счётчики", "счётчик", "показания", "показания счётчиков", "моточасы"),
            *("meter", "hour meter", "hour meters", "readings", "meter readings"),
        ),
    }
)
MEASURE = Choice(
    {
        "hours": ("часы", "h", "hour", "ч", "час", "моточасы"),
        "cycles": ("циклы", "cycle", "цикл", "циклов"),
        "km": ("км", "kilometres", "kilometers", "километры"),
        "miles": ("мили", "mile", "mi"),
        "revolutions": ("обороты", "rev", "об"),
        "items": ("штуки", "шт", "pieces"),
    }
)


class EventWord(Choice):
    """What happened to a unit. A word of the status vocabulary is a failure, or a plain reading."""

    def __init__(self) -> None:
        kinds = ("start", "failure", "repair", "reading", "end")
        super().__init__({kind: words("events", kind) for kind in kinds})

    def parse(self, name: str, cell: Cell) -> Any:
        try:
            return super().parse(name, cell)
        except ValueError as remedy:
            try:
                return "failure" if _FAILED.parse(name, cell) else "reading"
            except ValueError:
                raise remedy from None

    def check_header(self, name: str, header: str, cells: Iterable[Cell]) -> None:
        _FAILED.check_header(name, header, cells)


class _Date(Moment):
    def parse(self, name: str, cell: Cell) -> Any:
        if not isinstance(moment := super().parse(name, cell), datetime):
            raise ValueError(Text("write a date like 2025-03-31 14:30 or 31.03.2025 14:30."))
        return moment


_FAILED = Failed()
_UNIT = Column("unit", Label(), words="unit")
_START = Column("start", Moment(), words="start", quantity="time")
_STOP = Column("stop", Moment(), words="stop", quantity="time")
_EVENT = Column("event", EventWord(), words="event")
_TIME = optional("time", Moment(), "log_time meter", quantity="time")
_DATE = optional("date", Moment(), "date")
_EVENT_MEANINGS = {"": False, **MEANINGS} | {
    word: False for kind in ("reading", "end") for word in (kind, *words("events", kind))
}


def _examine_periods(rows: Rows) -> Iterable[Diagnostic]:
    return read_log(rows, None).diagnostics()


def _examine_events(rows: Rows) -> Iterable[Diagnostic]:
    return read_log((), rows).diagnostics()


def _run_outcomes(layout: Layout) -> list[bool | None] | None:
    return marks(layout, "failed", {"": False, **MEANINGS}) if layout.holds("failed") else None


def _event_outcomes(layout: Layout) -> list[bool | None]:
    return marks(layout, "event", _EVENT_MEANINGS)


def _unsupported(outcomes: Outcomes) -> tuple[Unsupported, ...]:
    own_rows = Text("Give each failure a row of its own, which ends when it came, and mark it.")
    return (
        Unsupported(
            "count",
            Text("a number of units"),
            Text("Give each unit rows of its own, under its own name."),
            neutral=1,
        ),
        Unsupported(
            "failures",
            Text("a number of failures"),
            own_rows,
            0,
            agrees_with(outcomes, is_count=True),
            carried_down(outcomes),
        ),
        Unsupported(
            "failure_date",
            Text("dates of failure"),
            own_rows,
            None,
            agrees_with(outcomes, is_count=False),
            carried_down(outcomes),
        ),
    )


class _Events(Columns):
    """Times that are headed as a meter's are marked so, since a meter need not start at 0."""

    def read(self, name: str, grid: Grid) -> Table:
        rows = super().read(name, grid)
        index = rows.layout.positions.get("time")
        is_metered = index is not None and is_among(
            grid.role(index) or rows.layout.header(index), spellings("headers", "meter")
        )
        for row in rows:
            row["is_metered"] = is_metered
        return rows


EVENTS = _Events(
    _UNIT,
    _TIME,
    _EVENT,
    _DATE,
    unsupported=_unsupported(_event_outcomes),
    outcomes=_event_outcomes,
    examine=_examine_events,
)


class _RunsOrEvents(Columns):
    """A row for each run, unless the header has an event and neither a start nor a stop."""

    @property
    def roles(self) -> Sequence[Column]:
        return (*self.columns, _TIME, _EVENT)

    def read(self, name: str, grid: Grid) -> Table:
        return EVENTS.read(name, grid) if self._has_events(grid) else super().read(name, grid)

    def _arrange(self, layout: Layout, used: Sequence[int]) -> None:
        super()._arrange(layout, used)
        # Under Status or Result, yes or complete may well mean that all went well.
        if layout.is_guessed("failed"):
            codes = {
                str(cell).strip().casefold() for cell in layout.entries(layout.positions["failed"])
            }
            if not codes <= {*words("statuses", "plain_failure"), *SUSPENDED}:
                raise no_column(layout, self.columns[3])

    def _has_events(self, grid: Grid) -> bool:
        chosen = {column.key for word in grid.roles if (column := role_of(self.roles, word))}
        if not chosen.isdisjoint(("start", "stop", "time", "event")):
            return chosen.isdisjoint(("start", "stop"))
        for weakly, row in product((False, True), grid.rows[:TITLE_ROWS]):
            unit, event, start, stop = (
                any(column.is_headed(cell, weakly=weakly) for cell in row)
                for column in (_UNIT, _EVENT, _START, _STOP)
            )
            if (unit or "unit" in chosen) and (start or stop or event):
                has_both = all(
                    any(c.is_headed(x, weakly=True) for x in row) for c in (_START, _STOP)
                )
                return not (start or stop or (has_both and not any(map(_TIME.is_headed, row))))
        return False


PERIODS = _RunsOrEvents(
    _UNIT,
    _START,
    _STOP,
    Column("failed", _FAILED, required=False, words="failed"),
    replace(_DATE, reader=_Date(), extra=True),
    unsupported=_unsupported(_run_outcomes),
    outcomes=_run_outcomes,
    examine=_examine_periods,
)


def read_log(periods: Records, events: Records | None, **conditions: Any) -> "LogReading":
    """The one log that is filled in. `conditions` are the user's part of `LogConditions`."""
    if periods and events:
        message = Text(
            "{periods} and {events} are both filled in: keep one log, and clear the other's rows.",
            periods=named("periods"),
            events=named("events"),
        )
        raise InputError(message)
    argument = "events" if events else "periods"
    try:
        return _reading(events or periods, argument, conditions)
    except InputError as error:
        if error.argument == "periods":
            error.argument = argument
        raise


def _reading(rows: Records, argument: str, given: dict[str, Any]) -> "LogReading":
    from relsheet.mtbf.logbook.entries import LogConditions, LoggedEvent, LoggedRun
    from relsheet.mtbf.logbook.events import runs_of
    from relsheet.mtbf.logbook.reading import read_runs

    has_events = bool(rows) and "event" in rows[0]
    first = rows[0]["time" if has_events else "start"] if rows else None
    # Dates and durations carry their own unit, whatever their header says.
    if isinstance(rows, Table) and not isinstance(first, datetime | timedelta | None):
        given |= {"stated": rows.stated, "unit_hours": rows.hours}
    if has_events and rows[0]["is_metered"] and given.get("numbers_are") is None:
        given["numbers_are"] = "meters"
    conditions = LogConditions(**given)
    if has_events:
        logged = [LoggedEvent(row["unit"], row["time"], row["event"], row["date"]) for row in rows]
        return read_runs(runs_of(logged, conditions), conditions, argument)
    runs = [
        LoggedRun(row["unit"], row["start"], row["stop"], row["failed"], index, date=row["date"])
        for index, row in enumerate(rows)
    ]
    return read_runs(runs, conditions, argument)
