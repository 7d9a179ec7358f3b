"""MTBF tests under way: cumulative time from the log, and the verdict (GOST 27.402)."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from relsheet.diagnostics import report
from relsheet.formulas.arguments import mtbf_log
from relsheet.formulas.arguments.mtbf import read_plan
from relsheet.formulas.arguments.mtbf_log import Records
from relsheet.formulas.cells.ranges import Values
from relsheet.formulas.cells.readers import NonNegative, Positive, Probability, Whole
from relsheet.formulas.declarations.mtbf.plans import CATEGORY, EXAMPLE_PLAN, PLAN, walk_cost
from relsheet.formulas.spec import CONFIRMED, Argument, RecordResult, TableResult, formula

FAILURE_TIMES = Argument(
    "failure_times",
    Values(NonNegative()),
    "Not a count: the cumulative test time at each failure, in rising order. Leave it empty if "
    "there was no failure.",
    may_be_empty=True,
)
_PERIODS = Argument(
    "periods",
    mtbf_log.PERIODS,
    "The test log: columns unit, start, stop and failed, with a row for each run without a pause; "
    "or, under that header, unit, time and event. Dates and durations give hours.",
    may_be_empty=True,
)
_NUMBERS_ARE = Argument(
    "numbers_are",
    mtbf_log.NUMBERS_ARE,
    "What plain numbers in the log mean: meters (each unit's own hour meter), days (dates or "
    "durations; the result is in hours) or as_is (one clock for all units).",
    None,
)
_CONDITIONS = (
    Argument(
        "hours_per_day",
        Positive(),
        "One unit's operating time a day. Dates with no time of day count this much a day, or "
        "else 24 h; other logs are checked against it.",
        None,
    ),
    Argument("units", Whole(1), "How many units run at once. The log is checked against it.", None),
    Argument(
        "max_days", Positive(), "The calendar days allowed. The log is checked against it.", None
    ),
    CONFIRMED,
    Argument(
        "measure",
        mtbf_log.MEASURE,
        "The unit of operating time: hours (default), cycles, km, miles, revolutions or items.",
        None,
    ),
    Argument(
        "events",
        mtbf_log.EVENTS,
        "In place of periods, a log with a row for each event: columns unit, time, event and date. "
        "An event is start, failure, reading or end.",
        None,
    ),
)
_CONFIDENCE = Argument(
    "confidence", Probability(), "Confidence of the two-sided interval on MTBF. Default 0.9.", 0.9
)
_VERDICT = {
    "decision": "accept, reject or continue.",
    "decided_at": "The cumulative test time at the decision.",
    "failures": "The failures up to the decision.",
    "time_to_accept": "The further time without a failure that would accept.",
    "mtbf_lower": "The lower confidence limit on the MTBF.",
    "mtbf_upper": "The upper confidence limit. There is none without a failure.",
    "limits": "final if the limits allow for the stopping rule; provisional while the test runs.",
}
_NOT_COUNTED = {"not_counted": "The failures that came after the decision."}
_EXAMPLE_LOG = [
    ["unit", "start", "stop", "failed"],
    ["A", 0, 220, "yes"],
    ["B", 0, 500, None],
    ["A", 260, 500, None],
]


def _log_cost(given: Mapping[str, Any]) -> float:
    return 1e-4 + 5e-5 * len(given.get("events") or given.get("periods", ()))


def _verdict_cost(given: Mapping[str, Any]) -> float:
    return 1e-3 + 3 * walk_cost(given["plan"]) + _log_cost(given)


@formula(
    "REL_MTBF_VERDICT",
    "Accept, reject or continue an MTBF test, with confidence limits on MTBF that allow for the "
    "stopping rule.",
    CATEGORY,
    (
        PLAN,
        FAILURE_TIMES,
        Argument("total_time", NonNegative(), "Cumulative test time so far."),
        _CONFIDENCE,
    ),
    RecordResult(_VERDICT | _NOT_COUNTED),
    example={"plan": EXAMPLE_PLAN, "failure_times": [440], "total_time": 1300},
    cost=_verdict_cost,
    later=[CONFIRMED],
)
def verdict_record(plan: Records, **given: Any) -> Mapping[str, object]:
    from relsheet.mtbf import verdict

    return vars(verdict(read_plan(plan), **given))


@formula(
    "REL_MTBF_TIMELINE",
    "Cumulative test time of all units at each failure and at the end of a test log.",
    CATEGORY,
    (_PERIODS, _NUMBERS_ARE, *_CONDITIONS),
    TableResult(
        {
            "event": "failure, or end in the last row.",
            "unit": "The unit that failed.",
            "cumulative_time": "The operating time of all units up to that moment.",
        }
    ),
    example={"periods": _EXAMPLE_LOG},
    cost=_log_cost,
)
def timeline_table(**log: Any) -> Iterable[Sequence[object]]:
    reading = mtbf_log.read_log(**log)
    report(reading.diagnostics())
    found = reading.timeline
    failures = zip(found.failed_units, found.failure_times, strict=True)
    return [*(("failure", unit, time) for unit, time in failures), ("end", None, found.total_time)]


@formula(
    "REL_MTBF_LOG_VERDICT",
    "The verdict of an MTBF test straight from its log, and the cumulative test time so far.",
    CATEGORY,
    (PLAN, _PERIODS, _CONFIDENCE, _NUMBERS_ARE),
    RecordResult(_VERDICT | {"total_time": "The cumulative test time in the log."} | _NOT_COUNTED),
    example={"plan": EXAMPLE_PLAN, "periods": _EXAMPLE_LOG},
    cost=_verdict_cost,
    later=_CONDITIONS,
)
def log_verdict_record(plan: Records, confidence: float, **log: Any) -> Mapping[str, object]:
    checked, reading = read_plan(plan), mtbf_log.read_log(**log)
    return {**vars(reading.verdict(checked, confidence)), "total_time": reading.timeline.total_time}
