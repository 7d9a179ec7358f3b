"""What the starts and stops of a log mean: numbers, meter readings, durations or dates."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta
from typing import Any, Literal, TypeAlias

from relsheet.errors import TIME_FORM, InputError
from relsheet.mtbf.logbook.entries import LogConditions, LoggedRun, LogTime
from relsheet.mtbf.periods import Period, started_together
from relsheet.text import Text, named

# The serial numbers of the years 1980 to 2100, in both the 1900 and the 1904 date system.
_DATE_SERIALS = (27_000, 73_500)
_MILLISECONDS_IN_HOUR = 3_600_000
_DAY = timedelta(days=1)
DAILY_TIME_NEEDED = Text(
    "The log has dates with no time of day: give {per_day}, the operating time of one unit a day, "
    "or set {numbers} to as_is if the units ran round the clock.",
    per_day=named("hours_per_day"),
    numbers=named("numbers_are"),
)

Form: TypeAlias = Literal["numbers", "durations", "meters", "dates", "whole_dates", "dated_meters"]


@dataclass(frozen=True)
class Clock:
    """The runs on one clock. For dates it is in hours from the first moment.

    `time_of_day` is that moment's, in hours. `assumes_whole_days` says that whole dates count
    24 h a day only because nothing says how long a unit runs.
    """

    form: Form
    periods: Sequence[Period]
    time_of_day: float = 0.0
    assumes_whole_days: bool = False

    @property
    def is_calendar(self) -> bool:
        return self.form in ("dates", "whole_dates", "dated_meters")


def has_clock_times(runs: Sequence[LoggedRun], conditions: LogConditions) -> bool:
    """Whether every start and stop can be a time of day."""
    return conditions.numbers_are != "meters" and all(
        isinstance(moment, timedelta) and timedelta() <= moment <= _DAY
        for run in runs
        for moment in (run.start, run.stop)
    )


def on_their_dates(runs: Sequence[LoggedRun], conditions: LogConditions) -> Sequence[LoggedRun]:
    """Clock times joined to their dates, if all have one. An earlier stop is on the next day."""

    def dated(run: Any) -> Any:
        midnight = datetime.combine(run.date, time())
        stop = midnight + run.stop + _DAY * (run.stop < run.start)
        return replace(run, start=midnight + run.start, stop=stop)

    if all(run.date for run in runs) and has_clock_times(runs, conditions):
        return list(map(dated, runs))
    return runs


def on_one_clock(written: Sequence[LoggedRun], conditions: LogConditions) -> Clock:
    runs = on_their_dates(written, conditions)
    if not runs:
        return Clock("numbers", [])
    moments: list[Any] = [moment for run in runs for moment in (run.start, run.stop)]
    check_one_form([(runs[index // 2].row, moment) for index, moment in enumerate(moments)])
    operating = [run.operating for run in runs]
    form, times, time_of_day = _times(moments, conditions, runs[0])
    at_midnight = form == "dates" and not time_of_day and not any(hours % 24 for hours in times)
    if operating[0] is not None:
        if form == "numbers":
            message = Text(
                "{date} holds plain numbers: enter dates, or set {numbers} to days.",
                date=named("date", "events"),
                numbers=named("numbers_are"),
            )
            raise InputError(message, "periods", runs[0].row, TIME_FORM)
        form = "dated_meters"
    elif at_midnight and runs is written:
        form, operating = "whole_dates", _whole_days(runs, times, conditions)
    elif form != "numbers" and not conditions.in_hours:
        message = Text(
            "The log has times of day or durations, which give hours, but {measure} is not hours: "
            "enter each unit's counter readings instead.",
            measure=named("measure"),
        )
        raise InputError(message, "periods", runs[0].row, TIME_FORM)
    periods = [
        Period(run.unit, start, stop, run.failed, used)
        for run, start, stop, used in zip(runs, times[::2], times[1::2], operating, strict=True)
    ]
    if conditions.numbers_are == "meters" and form in ("numbers", "durations"):
        return Clock("meters", started_together(periods))
    is_unsaid = conditions.hours_per_day is None and conditions.numbers_are != "as_is"
    return Clock(form, periods, time_of_day, form == "whole_dates" and is_unsaid)


def check_one_form(moments: Sequence[tuple[int, LogTime]]) -> None:
    """Each moment comes with its row."""
    first = moments[0][1]
    for row, moment in moments:
        if type(moment) is not type(first) and _form_name(moment) != _form_name(first):
            message = Text(
                "The log has {form} here, but begins with {first}: give all its times in the same "
                "form, and every date with its year.",
                form=_form_name(moment),
                first=_form_name(first),
            )
            raise InputError(message, "periods", row, TIME_FORM)


def _form_name(moment: LogTime) -> Text:
    if isinstance(moment, datetime):
        return Text("a date")
    return Text("a duration") if isinstance(moment, timedelta) else Text("a plain number")


def _times(
    moments: Sequence[Any], conditions: LogConditions, run: LoggedRun
) -> tuple[Form, list[float], float]:
    """The form, the moments on one clock, and the time of day of the first one if it is a date."""
    first = min(moments)
    if isinstance(first, datetime | timedelta):
        hours = [_hours((moment - first) / _DAY) for moment in moments]
        if isinstance(first, timedelta):
            return "durations", hours, 0.0
        return "dates", hours, _time_of_day(first)
    # Beside meter readings, the stated unit is theirs and not that of the dates.
    is_dated = run.operating is not None
    typed = moments if is_dated else list(map(conditions.as_typed, moments))
    if conditions.numbers_are == "days" and (is_dated or conditions.may_be_days):
        first = min(typed)
        hours = [_hours(moment - first) for moment in typed]
        are_whole = conditions.hours_per_day and all(moment % 1 == 0 for moment in typed)
        if first >= _DATE_SERIALS[0] or are_whole:
            return "dates", hours, _time_of_day(first)
        return "durations", hours, 0.0
    if conditions.numbers_are is None and conditions.stated in (None, "hours", "days"):
        _refuse_hidden_dates(typed, run.row)
    return "numbers", list(moments), 0.0


def _time_of_day(moment: datetime | float) -> float:
    if isinstance(moment, datetime):
        return _hours((moment - datetime.combine(moment, time())) / _DAY)
    return _hours(moment % 1)


def _hours(days: float) -> float:
    """To the millisecond, as spreadsheets keep time, so that equal moments compare equal."""
    return round(days * 24 * _MILLISECONDS_IN_HOUR, 0) / _MILLISECONDS_IN_HOUR


def _refuse_hidden_dates(numbers: Sequence[float], row: int) -> None:
    values = {"example": numbers[0], "numbers": named("numbers_are")}
    if all(_DATE_SERIALS[0] <= number <= _DATE_SERIALS[1] for number in numbers):
        message = Text(
            "The log has times such as {example:.15g}, which may be dates: set {numbers} to days "
            "if they are, to meters for meter readings, or else to as_is. Changing the cells' "
            "number format also changes what they mean, but recalculates nothing: press "
            "Ctrl+Alt+F9 (Ctrl+Shift+F9 in Calc) after it.",
            **values,
        )
        raise InputError(message, "periods", row)
    if any(all(map(form, numbers)) for form in _DATE_FORMS):
        message = Text(
            "The log has times such as {example:.15g}, which look like dates that were read as "
            "numbers: write each with its year, like 24.03.2025. If they are numbers, set "
            "{numbers} to as_is.",
            **values,
        )
        raise InputError(message, "periods", row, TIME_FORM)


def _is_day_and_month(number: float) -> bool:
    """Such as 24.03, or 3.24."""
    if not 1 < number < 32 or abs(number * 100 - round(number * 100)) > 1e-9:
        return False
    low, high = sorted(divmod(round(number * 100), 100))
    return 1 <= low <= 12 and high <= 31


def _is_date_in_digits(number: float) -> bool:
    """Such as 20250324."""
    month, day = divmod(number % 10_000, 100)
    return 1980 <= number // 10_000 <= 2100 and 1 <= month <= 12 and 1 <= day <= 31


def _is_short_date(number: float) -> bool:
    """Such as 240325."""
    day, month, year = number // 10_000, number // 100 % 100, number % 100
    return 1 <= day <= 31 and 1 <= month <= 12 and year in range(15, 40)


def _is_time_stamp(number: float) -> bool:
    """Seconds or milliseconds since 1970, as a data logger writes them."""
    return 1e9 <= number <= 3e9 or 1e12 <= number <= 3e12


_DATE_FORMS = (_is_day_and_month, _is_date_in_digits, _is_short_date, _is_time_stamp)


def _whole_days(
    runs: Sequence[LoggedRun], hours: Sequence[float], conditions: LogConditions
) -> list[float | None]:
    """The operating time of each run. The day of its stop is not counted."""
    per_day = conditions.hours_per_day
    if per_day is None and not conditions.in_hours:
        raise InputError(DAILY_TIME_NEEDED, "periods", runs[0].row)
    days = [(stop - start) / 24 for start, stop in zip(hours[::2], hours[1::2], strict=True)]
    failing = {(run.unit.casefold(), run.stop) for run in runs if run.failed}
    for run, count in zip(runs, days, strict=True):
        if not count and (run.unit.casefold(), run.start) not in failing:
            message = Text(
                "This run starts and stops on one date, so it would count as no time: the day of "
                "a stop is not counted. Enter the next day as each stop, or give times of day."
            )
            raise InputError(message, "periods", run.row)
    return [max(count, 0) * (per_day or 24) for count in days]
