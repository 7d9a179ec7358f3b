"""Cumulative test time from a log of several units (GOST 27.402, Annex A)."""

import random
from datetime import date, datetime, time, timedelta

import pytest

from relsheet import InputError, mtbf
from relsheet.formulas import call

# A fails at 10 and is back at 14. B fails at 20 and C replaces it. D starts late and pauses.
LOG = [
    ("A", 0, 10, "yes"),
    ("B", 0, 20, "yes"),
    ("A", 14, 30, None),
    ("C", 21, 30, "no"),
    ("D", 5, 8, None),
    ("D", 18, 30, None),
]
TIMELINE = [
    ["event", "unit", "cumulative_time"],
    ["failure", "A", 10 + 10 + 3],
    ["failure", "B", 16 + 20 + 5],
    ["end", None, 26 + 20 + 9 + 15],
]


def log_in(form):
    return [[unit, form(start), form(stop), failed] for unit, start, stop, failed in LOG]


def as_date(hours):
    return datetime(2025, 12, 31, 7, 20) + timedelta(hours=hours)


@pytest.mark.parametrize(
    ("form", "numbers_are"),
    [
        (float, None),
        (as_date, None),
        (lambda hours: as_date(hours).isoformat(" "), None),
        (lambda hours: as_date(hours).strftime("%d.%m.%Y %H:%M"), None),
        (lambda hours: timedelta(hours=hours), None),
        (lambda hours: time(hours) if hours < 24 else timedelta(hours=hours), None),
        (lambda hours: f"{hours}:00", None),
        (lambda hours: hours / 24, "days"),
        (lambda hours: 46_022.305556 + hours / 24, "days"),
        (lambda hours: 46_022 + hours, "as_is"),
    ],
)
def test_every_form_of_time_gives_the_same_hours(form, numbers_are):
    assert call("REL_MTBF_TIMELINE", log_in(form), numbers_are) == TIMELINE


def test_order_and_russian_headers_do_not_matter():
    rows = [[failed and {"yes": "да", "no": "нет"}[failed], *rest] for *rest, failed in LOG[::-1]]
    header = ["Отказ", "Изделие", "Начало, ч", "Окончание, ч"]
    assert call("REL_MTBF_TIMELINE", [header, *rows]) == TIMELINE


def test_whole_dates_as_they_are_count_from_midnight_to_midnight():
    log = [["A", date(2024, 2, 28), date(2024, 3, 1), None]]
    assert call("REL_MTBF_TIMELINE", log, "as_is")[-1] == ["end", None, 48]


def test_random_logs_match_the_sum_of_each_units_time():
    generator = random.Random(1)
    for _ in range(50):
        periods = []
        for unit in "ABCDE":
            marks = sorted(generator.choices(range(40), k=6))
            for start, stop in zip(marks[::2], marks[1::2], strict=True):
                periods.append(mtbf.Period(unit, start, stop, generator.random() < 0.5))
        generator.shuffle(periods)
        moments = [*sorted(period.stop for period in periods if period.failed), 40]
        found = mtbf.timeline(periods)
        assert [*found.failure_times, found.total_time] == [
            sum(max(min(period.stop, moment) - period.start, 0) for period in periods)
            for moment in moments
        ]


def test_the_verdict_from_a_log_is_that_of_its_timeline():
    plan = [[0, None, 30], [1, None, 50], [2, 25, 80]]
    found = call("REL_MTBF_LOG_VERDICT", plan, log_in(as_date), confirmed="failed_left_blank")
    assert dict(found) == {**dict(call("REL_MTBF_VERDICT", plan, [23, 41], 70)), "total_time": 70}
    assert dict(found)["time_to_accept"] == 10


def test_an_empty_log_is_a_test_not_yet_begun():
    assert call("REL_MTBF_TIMELINE", [[None] * 4])[1:] == [["end", None, 0]]
    assert call("REL_MTBF_LOG_VERDICT", [[0, None, 30]], None, field="time_to_accept") == 30


@pytest.mark.parametrize(
    ("log", "message"),
    [
        ([["A", 46_022.25, 46_023.5, None]], "46022.25, which may be dates: set numbers_are"),
        ([["A", 0, 5, None], ["B", 0, as_date(5), None]], "row 2.*begins with a plain number"),
        ([["A", time(22), time(6), None]], "stop before its start.*midnight"),
        ([["A", 0, 10, None], ["a", 9, 12, None]], "row 2.*before its previous run stops"),
        ([["A", 0, None, None]], "stop in periods is empty"),
        ([["A", 0, 10, "maybe"]], "failed in periods is 'maybe'"),
        ([["A", -1e308, 1e308, None]], "finite"),
    ],
)
def test_doubtful_logs_are_refused(log, message):
    with pytest.raises(InputError, match=f"(?i){message}"):
        call("REL_MTBF_TIMELINE", log)


def test_too_long_a_log_is_refused():
    with pytest.raises(InputError, match="100001 rows: at most 100000"):
        mtbf.timeline([mtbf.Period("A", 0, 0)] * 100_001)
