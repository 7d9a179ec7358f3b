"""Logs with a date beside clock times, or a stated unit. Every expected time is worked by hand."""

from datetime import datetime, timedelta

import pytest

from relsheet import InputError
from relsheet.errors import TIME_FORM
from relsheet.formulas import call
from relsheet.formulas.arguments.mtbf_log import EVENTS, PERIODS, read_log
from relsheet.formulas.cells.grid import Grid


def april(day, hour=0):
    return datetime(2025, 4, day, hour)


def clock(hours):
    return timedelta(hours=hours)


def outcome(rows, **conditions):
    """The cumulative times, and the severity of each diagnostic."""
    reading = read_log(rows, None, **conditions)
    found = {each.code: each.severity for each in reading.diagnostics()}
    return [*reading.timeline.failure_times, reading.timeline.total_time], found


def dated(*runs):
    header = ["date", "unit", "start", "stop", "failed"]
    return PERIODS.read("periods", Grid([header, *([d and april(d), *run] for d, *run in runs)]))


def stated(unit, *runs, reader=PERIODS, in_hours=True):
    """Runs under headers with this unit, as a workbook has them, or else as a formula does."""
    times = ["time"] if reader is EVENTS else ["start", "stop"]
    header = ["unit", *(f"{each}, {unit}" for each in times), "failed"]
    return reader.read("periods", Grid([header, *runs], in_hours=in_hours))


def test_clock_times_fall_on_their_dates():
    rows = dated(
        (6, "R1", "07:00", "11:00", "yes"),
        (7, "R2", "07:00", "19:00", "no"),
        (8, "R3", "07:00", "15:00", "yes"),
        (9, "R4", "07:00", "19:00", "no"),
    )
    assert outcome(rows, units=1, hours_per_day=12) == ([4, 24, 36], {})


def test_a_stop_before_its_start_is_on_the_next_day():
    rows = dated((6, "A", "22:00", "06:00", "yes"), (7, "B", "05:00", "07:00", "no"))
    assert outcome(rows) == ([9, 10], {})


def test_midnight_to_midnight_is_24_hours_and_not_a_whole_date():
    rows = dated(*((day, "A", clock(0), clock(24), "no") for day in (6, 7)))
    assert outcome(rows) == ([48], {})
    assert outcome(rows, hours_per_day=8) == ([48], {"daily_time_exceeded": "withhold"})


@pytest.mark.parametrize(
    ("runs", "total"),
    [
        ([(6, "A", 0, 100, "yes"), (11, "A", 120, 300, "no"), (6, "B", 0, 300, "no")], 580),
        ([(10, "A", 0, 100, "yes"), (18, "A", 120, 300, "no"), (18, "B", 0, 300, "no")], 580),
        ([(6, "A", april(6, 8), april(7, 9), "no")], 25),
        ([(6, "A", clock(0), clock(30), "no")], 30),
    ],
)
def test_beside_other_times_the_date_is_not_used(runs, total):
    times, found = outcome(dated(*runs))
    assert (times[-1], found) == (total, {"date_not_used": "note"})


@pytest.mark.parametrize(
    "runs",
    [
        [(6, "A", 7, 11, "no"), (7, "B", 8, 19, "no")],
        [(6, "A", 700, 1900, "no"), (7, "B", 700, 1900, "no")],
        [(9, "A", 0, 100, "no"), (6, "A", 120, 300, "no")],
        [(20, "A", april(6, 8), april(7, 9), "no")],
        [(6, "A", "07:00", "11:00", "no"), (None, "B", "07:00", "11:00", "no")],
        [(6, "A", "08:00", "08:00", "no")],
    ],
)
def test_dates_that_contradict_the_log(runs):
    assert outcome(dated(*runs))[1] == {"dates_contradict_log": "check"}


def test_days_are_converted_once():
    rows = stated("days", ["A", 0, 10, "yes"], ["B", 0, 30, "no"])
    assert outcome(rows) == outcome(rows, numbers_are="days") == ([480, 960], {})
    assert outcome(rows, numbers_are="days", hours_per_day=8) == ([160, 320], {})
    weeks = stated("weeks", ["A", 0, 2, "no"])
    assert outcome(weeks, numbers_are="days") == ([336], {})
    kept = stated("days", ["A", 0, 10, "yes"], ["B", 0, 30, "no"], in_hours=False)
    assert outcome(kept, numbers_are="days", hours_per_day=8) == ([20, 40], {})


def test_serial_dates_headed_as_days_are_still_dates():
    rows = stated("days", ["A", 45_716, 45_726, "no"])
    assert outcome(rows, numbers_are="days", hours_per_day=8) == ([80], {})
    with pytest.raises(InputError, match="45716, which may be dates"):
        outcome(rows)


@pytest.mark.parametrize(
    ("unit", "hours"), [("days", 24), ("weeks", 168), ("months", 730), ("years", 8760)]
)
def test_calendar_time_is_not_taken_for_operating_time(unit, hours):
    rows = stated(unit, ["A", 3, "end"], reader=EVENTS)
    assert outcome(rows, hours_per_day=8)[1] == {"calendar_time": "withhold"}
    assert outcome(rows, hours_per_day=24) == outcome(rows) == ([3 * hours], {})


def test_minutes_and_dates_are_not_calendar_time():
    assert outcome(stated("minutes", ["A", 0, 300, "no"]), hours_per_day=8) == ([5], {})
    rows = stated("days", ["A", april(1), april(11), "no"])
    assert outcome(rows, hours_per_day=8) == ([80], {})


def test_a_log_that_keeps_its_unit_is_checked_in_that_unit():
    minutes = stated("minutes", ["A", 30_000, 36_000, "no"], in_hours=False)
    assert outcome(minutes, hours_per_day=480, max_days=20) == ([6000], {})
    days = stated("days", ["A", 0, 90, "no"], in_hours=False)
    assert outcome(days, max_days=20)[1] == {"too_many_days": "withhold"}


@pytest.mark.parametrize(
    ("unit", "measure", "differs"),
    [
        ("miles", None, False),
        ("miles", "miles", False),
        ("miles", "km", True),
        ("miles", "hours", True),
        ("hours", "cycles", True),
    ],
)
def test_a_stated_unit_against_the_measure(unit, measure, differs):
    rows = stated(unit, ["A", 0, 6000, "no"])
    found = outcome(rows, measure=measure, hours_per_day=300, max_days=25)
    assert found == ([6000], {"log_in_other_measure": "check"} if differs else {})


def test_odometer_readings_are_not_taken_for_dates():
    assert outcome(stated("km", ["A", 30_000, 45_000, "no"])) == ([15_000], {})


@pytest.mark.parametrize(
    ("marks", "asked"),
    [
        (["yes", None, None], False),
        (["no", None, None], False),
        (["no", None, "no"], True),
        ([None, "no", "no"], True),
    ],
)
def test_a_blank_failed_is_usual_where_only_failures_or_stops_are_marked(marks, asked):
    runs = [[*run, mark] for *run, mark in zip("ABC", [0] * 3, [50, 90, 90], marks, strict=True)]
    found = PERIODS.examine(PERIODS.read("periods", Grid.of(runs)))
    assert [each.code for each in found] == ["failed_left_blank"] * asked


def test_an_event_log_is_examined_under_its_own_name():
    rows = EVENTS.read("events", Grid.of([["A1", 5, "end"], ["A-1", 5, "end"]]))
    (found,) = EVENTS.examine(rows)
    assert (found.rule.code, found.argument, found.row) == ("look_alike_names", "events", 1)


@pytest.mark.parametrize(
    ("log", "options", "code"),
    [
        ([["A", april(1), 30, None]], {}, TIME_FORM),
        ([["A", 3.03, 3.24, None]], {}, TIME_FORM),
        ([["A", clock(1), clock(3), None]], {"measure": "km"}, TIME_FORM),
        (None, {"events": [["A", 0, "start", 5], ["A", 9, "end", 6]]}, TIME_FORM),
        ([["A", 50, 30, None]], {}, None),
    ],
)
def test_errors_that_a_number_format_may_mend_have_their_code(log, options, code):
    with pytest.raises(InputError) as refused:
        call("REL_MTBF_TIMELINE", log, **options)
    assert refused.value.code == code
