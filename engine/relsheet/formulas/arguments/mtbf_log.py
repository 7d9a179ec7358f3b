"""An MTBF test log typed as a table: a row for each run, or a row for each event."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Any, TypeAlias

from relsheet.diagnostics import Diagnostic
from relsheet.errors import InputError
from relsheet.formulas.cells.grid import Cell, Grid
from relsheet.formulas.cells.ranges import TITLE_ROWS, Rows
from relsheet.formulas.cells.readers import Choice, Label, Moment
from relsheet.formulas.cells.status import Failed
from relsheet.formulas.cells.tables import Column, Columns, optional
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
        super().__init__(
            {
                "start": (
                    *("пуск", "начало", "включение", "запуск", "возобновление", "восстановлен"),
                    *("started", "restart", "restarted", "resume", "begin", "on", "installed"),
                ),
                "failure": ("отказ",),
                "repair": ("ремонт", "repaired", "восстановление"),
                "reading": ("показание", "замер", "осмотр", "check", "inspection"),
                "end": (
                    *("окончание", "конец", "останов", "остановка", "выключение", "снят", "пауза"),
                    *("stop", "stopped", "pause", "off", "removed", "retired", "end of test"),
                ),
            }
        )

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


_FAILED = Failed()
_UNIT = Column("unit", Label(), ("изделие", "образец", "номер изделия", "item", "system", "id"))
_START = Column("start", Moment(), ("начало", "пуск", "включение"), time_unit="hours")
_STOP = Column(
    "stop",
    Moment(),
    ("окончание", "конец", "останов", "остановка", "выключение", "end"),
    time_unit="hours",
)
_EVENT = Column("event", EventWord(), ("событие", "status", "статус", "failed", "failure", "отказ"))
_METER = Column(
    "meter",
    Moment(),
    (
        *("счётчик", "показание", "показание счётчика", "одометр"),
        *("hour meter", "reading", "meter reading", "odometer"),
    ),
)
_TIME_HEADERS = (
    *("наработка", "время", "часы", "моточасы", "пробег", "циклы", "operating time", "hours"),
    *("age", "cycles", "km", "distance", "mileage", _METER.key, *_METER.headers),
)


def _examine_periods(rows: Rows) -> Iterable[Diagnostic]:
    return read_log(rows, None).diagnostics()


def _examine_events(rows: Rows) -> Iterable[Diagnostic]:
    return read_log((), rows).diagnostics()


class _Events(Columns):
    """Times that are headed as a meter's are marked so, since a meter need not start at 0."""

    def read(self, name: str, grid: Grid) -> Rows:
        rows = super().read(name, grid)
        above = grid.rows[: rows.position(0)[0]] if rows else ()
        is_metered = any(_METER.is_headed(cell) for cells in above for cell in cells)
        for row in rows:
            row["is_metered"] = is_metered
        return rows


EVENTS = _Events(
    _UNIT,
    optional("time", Moment(), *_TIME_HEADERS, time_unit="hours"),
    _EVENT,
    optional("date", Moment(), "дата", "дата и время", "date and time"),
    examine=_examine_events,
)


class _RunsOrEvents(Columns):
    """A row for each run, unless the header has an event and neither a start nor a stop."""

    def read(self, name: str, grid: Grid) -> Rows:
        for row in grid.rows[:TITLE_ROWS]:
            unit, event, start, stop = (
                any(map(column.is_headed, row)) for column in (_UNIT, _EVENT, _START, _STOP)
            )
            if unit and (start or stop):
                break
            if unit and event:
                return EVENTS.read(name, grid)
        return super().read(name, grid)


PERIODS = _RunsOrEvents(
    _UNIT,
    _START,
    _STOP,
    Column("failed", _FAILED, ("отказ", "failure"), required=False),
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
    if not isinstance(first, datetime | timedelta | None):
        given |= {
            "stated": getattr(rows, "stated", None),
            "unit_hours": getattr(rows, "hours", None),
        }
    if has_events and rows[0]["is_metered"] and given.get("numbers_are") is None:
        given["numbers_are"] = "meters"
    conditions = LogConditions(**given)
    if has_events:
        logged = [LoggedEvent(row["unit"], row["time"], row["event"], row["date"]) for row in rows]
        return read_runs(runs_of(logged, conditions), conditions, argument)
    runs = [
        LoggedRun(
            row["unit"], row["start"], row["stop"], row["failed"], index, date=row.get("date")
        )
        for index, row in enumerate(rows)
    ]
    return read_runs(runs, conditions, argument)
