"""Logs as people keep them. Every expected time is worked by hand."""

from datetime import date, datetime, timedelta

import pytest

from relsheet import InputError
from relsheet.formulas import call

EVENTS = ["unit", "hours", "event"]
DATED = ["Дата", "Изделие", "Показание счётчика", "Событие"]
METERS = [
    ["A", 0, 2300, "no"],
    *(["B", a, b, "yes"] for a, b in [(5000, 5020), (5020, 5050), (5050, 5090), (5090, 5120)]),
    ["B", 5120, 7300, "no"],
]
PLAN = [[0, None, 2000], [1, None, 2700], [2, None, 3400], [3, None, 4100]]


def march(day, hour=0):
    return datetime(2025, 3, day, hour)


def times(log, **options):
    return [row[2] for row in call("REL_MTBF_TIMELINE", log, **options)[1:]]


def test_meter_readings_count_from_each_units_first():
    assert times(METERS, numbers_are="meters") == [40, 100, 180, 240, 4600]
    found = dict(call("REL_MTBF_LOG_VERDICT", PLAN, METERS, numbers_are="счётчики"))
    assert (found["decision"], found["decided_at"], found["not_counted"]) == ("reject", 240, 0)
    found = dict(call("REL_MTBF_LOG_VERDICT", PLAN, METERS, numbers_are="as_is"))
    assert (found["decision"], found["failures"], found["not_counted"]) == ("accept", 0, 4)


@pytest.mark.parametrize(
    "log",
    [
        METERS,
        [["A", 1200, 3500, "no"], ["B", 1500, 1600, "yes"], ["B", 1600, 3650, "no"]],
        [["A", 0, 2300, "no"], ["B", 400, 500, "yes"], ["B", 500, 2700, "no"]],
        [["A", 0, 2300, "no"], ["B", 2400, 2500, "yes"], ["B", 2500, 4700, "no"]],
        [["A", 0, 2300, "no"], ["B", 9000, 9100, "yes"]],
        [
            EVENTS,
            ["A", 0, "start"],
            ["A", 900, "end"],
            ["B", 7000, "start"],
            ["B", 7100, "failure"],
        ],
    ],
)
def test_what_looks_like_meter_readings_is_asked_about(log):
    with pytest.raises(InputError, match=r"own hour meter\. Set numbers_are to meters"):
        times(log, confirmed="yes")


def test_unlikely_meter_readings_are_asked_about_only_if_they_change_the_decision():
    log = [["A", 0, 2200, "no"], ["B", 2100, 2150, "yes"]]
    assert times(log) == [2200, 2250]
    with pytest.raises(InputError, match="hour meter"):
        call("REL_MTBF_LOG_VERDICT", PLAN, log)
    assert call("REL_MTBF_LOG_VERDICT", [[0, None, 9000]], log, field="decision") == "reject"


def test_a_replacement_and_a_late_start_are_not_taken_for_meters():
    assert times([["A", 0, 300, "yes"], ["B", 310, 610, "yes"]]) == [300, 600, 600]
    assert times([["A", 100, 900, "yes"], ["B", 400, 900, "no"]]) == [1300, 1300]


@pytest.mark.parametrize(
    ("failed", "ended"), [("Repair", "End"), ("отказ", "окончание"), (1, 0), ("F", "running")]
)
def test_a_row_for_each_event(failed, ended):
    rows = [["A", 300, failed], ["A", 900, ended], ["B", 500, failed], ["B", 650, failed]]
    log = [EVENTS, *rows, ["B", 700, ended]]
    assert times(log) == times(None, events=log[1:]) == [600, 1000, 1300, 1600]


def test_dated_events_leave_out_the_time_before_a_restart():
    log = [
        ["unit", "date", "event"],
        ["A", march(3, 8), "start"],
        ["B", march(3, 8), "start"],
        ["A", march(3, 18), "failure"],
        ["A", march(4, 8), "restart"],
        ["B", march(4, 10), "failure"],
        ["A", march(4, 12), "end"],
    ]
    assert times(log) == times([log[0], *log[:0:-1]]) == [20, 12 + 26, 14 + 26]


def test_meters_read_at_each_failure_give_their_sum_as_in_annex_a1():
    log = [
        DATED,
        [date(2025, 3, 3), "А", 1000, "пуск"],
        [date(2025, 3, 3), "Б", 50, "пуск"],
        [date(2025, 3, 10), "А", 1100, "отказ"],
        [date(2025, 3, 10), "Б", 80, "показание"],
        [date(2025, 3, 11), "В", 7000, "пуск"],
        [date(2025, 3, 21), "Б", 200, "отказ"],
        [date(2025, 3, 31), "В", 7300, "окончание"],
    ]
    # Unit В was not read at the second failure, which came half-way through its run.
    assert times(log, units=2) == pytest.approx([130, 100 + 150 + 150, 100 + 150 + 300])
    with pytest.raises(InputError, match=r"gains 12\.5 a day"):
        times(log, hours_per_day=8)


@pytest.mark.parametrize("numbers_are", [None, "days"])
def test_whole_dates_count_so_many_hours_a_day(numbers_are):
    day = (lambda number: 45_716 + number) if numbers_are else march
    log = [["A", day(3), day(24), "no"], ["B", day(3), day(13), "yes"]]
    assert times(log, hours_per_day=8, numbers_are=numbers_are) == pytest.approx([160, 248])
    found = times(log, hours_per_day=300, measure="km", numbers_are=numbers_are)
    assert found == pytest.approx([6000, 9300])
    assert times(log, numbers_are=numbers_are) == pytest.approx([480, 744])


def test_whole_dates_accept_nothing_until_the_hours_a_day_are_known():
    log = [["A", march(3), march(24), "no"]]

    def decide(accept_at, **conditions):
        plan = [[0, None, accept_at], [1, accept_at, None]]
        return call("REL_MTBF_LOG_VERDICT", plan, log, field="decision", **conditions)

    assert decide(600) == decide(500, hours_per_day=8) == "continue"
    assert decide(500, hours_per_day=24) == "accept"
    with pytest.raises(InputError, match="no time of day: give hours_per_day"):
        decide(500)


@pytest.mark.parametrize(
    ("log", "conditions", "message", "total"),
    [
        ([[name, 0, 10, None] for name in "ABC"], {"units": 2}, "3 units running at once", 30),
        ([["A", march(3, 8), march(5, 17), None]], {"hours_per_day": 8}, "runs 24 a day", 57),
        (
            [["A", march(3, 6), march(3, 12), None], ["A", march(3, 13), march(3, 19), None]],
            {"hours_per_day": 8},
            "runs 12 a day",
            12,
        ),
        ([["A", march(1, 1), march(21, 1), None]], {"max_days": 10}, "20.0 days", 480),
        ([["A", 0, 6000, None]], {"max_days": 100}, "250.0 days", 6000),
        ([["A", 0, 800, None]], {"max_days": 50, "hours_per_day": 8}, "100.0 days", 800),
        *(
            ([[one, 0, 10, None], [other, 0, 10, None]], {}, "look alike", 20)
            for one, other in [("A1", "А1"), ("A-1", "a 1"), ("№1", "01"), ("B10", "B1O")]
        ),
    ],
)
def test_a_contradiction_stands_until_the_log_is_confirmed(log, conditions, message, total):
    with pytest.raises(InputError, match=f"{message}.*in confirmed"):
        call("REL_MTBF_LOG_VERDICT", PLAN, log, **conditions, field="decision")
    assert times(log, **conditions, confirmed="да") == [total]


def test_night_shifts_and_distinct_names_contradict_nothing():
    shifts = [["A", march(day, 22), march(day, 22) + timedelta(hours=8), None] for day in (3, 4)]
    assert times(shifts, hours_per_day=8, units=1, max_days=2) == [16]
    assert times([[name, 0, 1, None] for name in ("1-11", "11-1", "A", "A'", "Б", "B")]) == [6]


@pytest.mark.parametrize(
    ("log", "options", "message"),
    [
        ([["A", "03.03", "24.03", None]], {}, "look like dates that were read as numbers"),
        ([["A", 3.03, 3.24, None]], {}, "look like dates"),
        ([["A", 20250303, 20250401, None]], {}, "look like dates"),
        ([["A", march(3), march(3), None]], {"hours_per_day": 8}, "stops on one date"),
        ([["A", march(3), march(4), None]], {"hours_per_day": 120}, "24 at most"),
        ([["A", march(3), march(4, 5), None]], {"measure": "cycles"}, "measure is not hours"),
        ([["A", 0, 5, None]], {"events": [["A", 5, "end"]]}, "both filled in"),
        ([EVENTS, ["A", 500, "F"], ["A", 150, "F"]], {}, "row 3.*do not rise"),
        ([EVENTS, ["A", 50, "end"], ["A", 500, "F"]], {}, "after its end"),
        ([EVENTS, ["A", 5, "failure"], ["A", 9, "repair"]], {}, "row 3.*failures and repairs"),
        ([EVENTS, ["A", 5, "start"]], {}, "nothing after it"),
        ([EVENTS, ["A", 0, "start"], ["A", 9, "start"]], {}, "starts twice"),
        ([EVENTS, ["A", 500, "reading"], ["A", 900, "F"]], {}, "when unit .A. began"),
        ([EVENTS, ["A", 5020, "F"]], {"numbers_are": "meters"}, "when unit .A. began"),
        ([["unit", "Meter, h", "event"], ["A", 5020, "F"]], {}, "when unit .A. began"),
        (
            [
                EVENTS,
                *(["A", march(3, h), e] for h, e in enumerate(["start", "F", "running", "end"])),
            ],
            {},
            "row 4.*stood idle",
        ),
        ([EVENTS, ["A", march(3, 5), "F"]], {}, "when unit .A. began"),
        ([EVENTS, ["A", 5, "F"], ["A", None, "end"]], {}, "row 3.*time is empty"),
        ([EVENTS, ["A", 5, "painted"]], {}, "painted"),
        ([DATED, [march(3), "A", 90, "start"], [march(9), "A", 5, "end"]], {}, "reads less"),
    ],
)
def test_a_log_that_may_be_misread_is_refused(log, options, message):
    with pytest.raises(InputError, match=f"(?i){message}"):
        times(log, **options)


@pytest.mark.parametrize(("typed", "message"), [(5, "looks like a count"), (0, "leave it empty")])
def test_failure_times_are_not_a_count(typed, message):
    plan = [[count, None, 6000] for count in range(3)]
    with pytest.raises(InputError, match=message):
        call("REL_MTBF_VERDICT", plan, typed, 6000)
    assert call("REL_MTBF_VERDICT", plan, typed, 6000, field="failures", confirmed="yes") == 1


RUNS = ["unit", "start", "stop", "failed"]


def decision(log, **options):
    return call("REL_MTBF_LOG_VERDICT", PLAN, log, field="decision", **options)


@pytest.mark.parametrize(
    ("head", "stop", "hours"),
    [
        ([["unit", "start, min", "stop, min", "failed"]], 2400, 40),
        ([["Изделие", "Начало (тыс. ч)", "Окончание (тыс. ч)", "Отказ"]], 1.5, 1500),
        ([RUNS, [None, "сут", "сут", None]], 50, 1200),
    ],
)
def test_times_in_another_unit_become_hours_beside_a_plan_that_states_none(head, stop, hours):
    found = dict(call("REL_MTBF_LOG_VERDICT", PLAN, [*head, ["A", 0, stop, "no"]]))
    assert found["total_time"] == pytest.approx(hours)
    assert "taken in hours" in found["warning"]


def test_hours_and_dates_may_have_their_unit_in_the_header():
    assert times([["unit", "start, h", "stop (hours)", "failed"], ["A", 0, 25, "no"]]) == [25]
    header = ["unit", "start (day)", "stop (day)", "failed"]
    assert times([header, ["A", march(1, 8), march(2, 9), "no"]]) == [25]


@pytest.mark.parametrize(("start", "stop"), [(10325, 150325), (1740816000, 1740902400)])
def test_short_dates_and_time_stamps_are_not_taken_for_hours(start, stop):
    with pytest.raises(InputError, match="look like dates"):
        decision([["A", start, stop, "no"]])
    assert times([["A", start, stop, "no"]], numbers_are="as_is") == [stop - start]
