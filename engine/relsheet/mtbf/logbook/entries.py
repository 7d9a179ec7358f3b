"""The rows of a log as they were written, and what is known of the test besides them."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal, TypeAlias

from relsheet import checks
from relsheet.text import Text

LogTime: TypeAlias = float | datetime | timedelta
EventKind: TypeAlias = Literal["start", "failure", "repair", "reading", "end"]

_NOT_TIMES = ("km", "miles", "cycles", "revolutions")


@dataclass(frozen=True)
class LoggedRun:
    """A run from the log's row `row`. `operating` is given where meters were read on dates.

    `failed` is None where the log does not say. `date` is the day of a start that is a clock time.
    """

    unit: str
    start: LogTime
    stop: LogTime
    failed: bool | None
    row: int
    operating: float | None = None
    date: datetime | None = None


@dataclass(frozen=True)
class LoggedEvent:
    """With both a `date` and a `time`, the time is the unit's meter reading on that date."""

    unit: str
    time: LogTime | None
    kind: EventKind
    date: LogTime | None = None


@dataclass(frozen=True)
class LogConditions:
    """`hours_per_day` is one unit's operating time a day, in the `measure` of the test.

    `stated` is the unit that the log's header gives its plain numbers. They may have been converted
    since: `unit_hours` is the length of the unit that they are in now. With no `measure`, the test
    is counted in what the log states, or else in hours.
    """

    numbers_are: Literal["days", "as_is", "meters"] | None = None
    hours_per_day: float | None = None
    units: int | None = None
    max_days: float | None = None
    measure: str | None = None
    stated: str | None = None
    unit_hours: float | None = None

    def __post_init__(self) -> None:
        if self.in_hours and self.hours_per_day is not None and self.hours_per_day > 24:
            remedy = Text("enter the hours of one unit, 24 at most.")
            raise checks.refusal("hours_per_day", self.hours_per_day, remedy)

    @property
    def stated_measure(self) -> str | None:
        """Every unit of time is of the measure hours."""
        return self.stated if self.stated in (None, *_NOT_TIMES) else "hours"

    @property
    def is_other_measure(self) -> bool:
        return len({self.measure, self.stated_measure} - {None}) > 1

    @property
    def is_time(self) -> bool:
        return {self.measure, self.stated_measure} <= {None, "hours"}

    @property
    def in_hours(self) -> bool:
        return self.is_time and self.unit_hours in (None, 1)

    @property
    def daily_limit(self) -> float | None:
        """`hours_per_day`, if the log's numbers are in its unit."""
        is_comparable = self.unit_hours in (None, 1) and not self.is_other_measure
        return self.hours_per_day if is_comparable else None

    @property
    def may_be_days(self) -> bool:
        """Whether `numbers_are` can make days of the numbers. Any other unit that the log states,
        or keeps, comes first; but "Start, h" may well head durations, which are stored in days.
        """
        return self.stated in (None, "hours", "days") and self.unit_hours in (None, 1)

    def as_typed(self, number: float) -> float:
        """A number of the log as it was before any conversion from days."""
        is_converted = self.stated == "days" and self.unit_hours == 1
        return float(f"{number / 24:.15g}") if is_converted else number
