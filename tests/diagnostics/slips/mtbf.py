"""Slips in MTBF tests. Those of a log's stated unit and its dates are in test_log_units.py."""

from datetime import datetime

from relsheet import mtbf
from tests.diagnostics.slip import Slip

REQUIREMENT = {"alpha": 0.2, "beta": 0.2, "ratio": 2, "mtbf": 5000}
PLAN = mtbf.standard_plan(plan_no=2, **REQUIREMENT)
IN_MULTIPLES = mtbf.standard_plan(0.2, 0.2, 2, plan_no=2)
TOO_LONG = mtbf.standard_plan(0.2, 0.2, 2, plan_no=2, mtbf=15_000)
FOR_RATIO_3 = mtbf.standard_plan(0.2, 0.2, 3, plan_no=2, mtbf=5000)
# The time that shows 2,500 h with 80% confidence if nothing fails: 2500 ln 5.
DEMONSTRATION = mtbf.Plan([4024])
RISING = [5400, 5600, 5800]


def workbook(**inputs):
    return "mtbf", {"item": "Drive", "log": [], "max_days": None, **REQUIREMENT, **inputs}


def in_requirement(name, rule, **changed):
    given = REQUIREMENT | changed
    return Slip(
        name,
        rule,
        lambda: mtbf.design(kind="fixed", **given),
        ("REL_MTBF_DESIGN", {"kind": "fixed", **given}),
        workbook(**changed),
    )


def own_plan(name, plan, severity):
    header = ["failures", "reject_before", "accept_at"]
    as_live_cell = {"plan": [[], [], header, *plan.rows()], "columns": "above=plan"}
    return Slip(
        name,
        "plan_risks",
        lambda: mtbf.risks(plan, **REQUIREMENT),
        ("REL_MTBF_PLAN_IN_USE", {"kind": "fixed", **as_live_cell, **REQUIREMENT}),
        workbook(plan=plan.rows()),
        severity,
    )


def in_log(name, rule, log, severity="withhold", library=None, **conditions):
    return Slip(
        name,
        rule,
        library,
        ("REL_MTBF_LOG_VERDICT", {"plan": PLAN.rows(), "periods": log, **conditions}),
        workbook(log=log, plan_no=2, **conditions),
        severity,
    )


def in_timeline(name, rule, log, severity="withhold"):
    words = {"yes": True, "no": False, None: None}
    periods = [mtbf.Period(*run, words[failed]) for *run, failed in log]
    return in_log(name, rule, log, severity, lambda: mtbf.timeline(periods))


def in_failures(name, rule, times, total):
    """One unit's failures, so that its own times are the cumulative ones."""
    runs = zip([0, *times], [*times, total], ["yes"] * len(times) + ["no"], strict=True)
    log = [("A", *run) for run in runs]
    return in_log(name, rule, log, "check", lambda: mtbf.verdict(PLAN, times, total))


def typed_times(name, times):
    given = {"failure_times": times, "total_time": 9000}
    return Slip(
        name,
        "count_as_failure_time",
        lambda: mtbf.verdict(PLAN, **given),
        ("REL_MTBF_VERDICT", {"plan": PLAN.rows(), **given}),
        None,
        "withhold",
    )


def march(day, hour=0, year=2025):
    return datetime(year, 3, day, hour)


SLIPS = [
    in_requirement("a rate as the MTBF", "rate_as_mtbf", mtbf=2e-4),
    in_requirement("the rejectable MTBF as the ratio", "large_ratio", ratio=60),
    in_requirement("a ratio without its point", "large_ratio", ratio=15),
    Slip(
        "a rate as the MTBF to demonstrate",
        "rate_as_mtbf",
        lambda: mtbf.demonstration_time(0.002, 0.9),
        ("REL_MTBF_TEST_TIME", {"mtbf": 0.002, "confidence": 0.9}),
        workbook(mtbf_to_show=0.002),
    ),
    Slip(
        "a risk as the confidence of totals",
        "complement",
        lambda: mtbf.limits(9000, 2, 0.1),
        ("REL_MTBF_LIMITS", {"total_time": 9000, "failures": 2, "confidence": 0.1}),
        workbook(total_time=9000, totals_confidence=0.1),
    ),
    Slip(
        "a risk as the confidence of a verdict",
        "complement",
        lambda: mtbf.verdict(PLAN, [], 900, 0.1),
        ("REL_MTBF_LOG_VERDICT", {"plan": PLAN.rows(), "periods": None, "confidence": 0.1}),
        workbook(confidence=0.1),
    ),
    Slip(
        "too little time for the plan",
        "plan_too_long",
        lambda: mtbf.design(kind="sequential", max_time=1200, extend=True, **REQUIREMENT),
        ("REL_MTBF_PLAN", {"kind": "sequential", "max_time": 1200, "extend": 1, **REQUIREMENT}),
        workbook(max_days=10),
    ),
    own_plan("a plan in multiples of the MTBF", IN_MULTIPLES, "withhold"),
    own_plan("a plan multiplied by too much", TOO_LONG, "withhold"),
    own_plan("a plan for another ratio", FOR_RATIO_3, "check"),
    own_plan("a plan that keeps only the consumer's risk", DEMONSTRATION, "check"),
    Slip(
        "a plan in multiples, with no risks stated",
        "plan_risks",
        lambda: mtbf.risks(IN_MULTIPLES, 5000, 2),
        ("REL_MTBF_RISKS", {"plan": IN_MULTIPLES.rows(), "mtbf": 5000, "ratio": 2}),
        None,
    ),
    typed_times("a count as the failure times", [3]),
    typed_times("0 for no failure", [0]),
    Slip(
        "a count in the trend test",
        "count_as_failure_time",
        lambda: mtbf.trend([3], 9000),
        ("REL_MTBF_TREND", {"failure_times": 3, "total_time": 9000}),
        None,
        "withhold",
    ),
    in_failures("failures after the acceptance", "failures_after_acceptance", [9000], 9500),
    in_failures("a rising failure rate", "failure_rate_trend", RISING, 5900),
    in_timeline(
        "one unit in two alphabets", "look_alike_names", [("A1", 0, 90, "no"), ("А1", 0, 90, "no")]
    ),
    in_timeline(
        "hour meters as one clock",
        "meter_readings",
        [("A", 1200, 3500, "no"), ("B", 9000, 9100, "yes")],
    ),
    in_timeline(
        "a blank Failed",
        "failed_left_blank",
        [("A", 0, 500, "yes"), ("B", 0, 700, None), ("C", 0, 900, "no")],
        "check",
    ),
    in_log(
        "a blank Failed that accepts",
        "failed_left_blank",
        [("A", 0, 700, None), ("B", 0, 4200, "no"), ("C", 0, 4200, "no")],
    ),
    in_log("a unit too many", "too_many_units", [(name, 0, 90, "no") for name in "ABC"], units=2),
    in_log(
        "nights left in the log",
        "daily_time_exceeded",
        [("A", march(3, 8), march(7, 17), "no")],
        hours_per_day=8,
    ),
    in_log(
        "a repair that delays the test",
        "too_many_days",
        [("A", 0, 900, "yes"), ("A", 1100, 2550, "no")],
        "check",
        units=1,
        hours_per_day=24,
        max_days=100,
    ),
    in_log("minutes as hours", "too_many_days", [("A", 0, 6000, "no")], max_days=100),
    in_log(
        "a planned stop",
        "stop_in_future",
        [("A", march(3, 8, 2125), march(9, 8, 2125), "no")],
        "check",
    ),
]
