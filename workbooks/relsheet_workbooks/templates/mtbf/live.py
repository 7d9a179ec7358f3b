"""The live cells of the MTBF workbook."""

from relsheet.text import Text
from relsheet_workbooks.model.acceptance import wording as terms
from relsheet_workbooks.model.template import Live, LiveTable, Product, Ref, Use
from relsheet_workbooks.templates.mtbf import wording

LOG_CONDITIONS = ("numbers_are", "hours_per_day", "units", "max_days", "measure")
TOTALS = {
    "total_time": "total_time",
    "failures": "total_failures",
    "confidence": "totals_confidence",
    "sides": "sides",
    "stopped_at": "stopped_at",
}
DEMONSTRATION = {
    "mtbf": "mtbf_to_show",
    "confidence": "test_confidence",
    "failures": "failures_allowed",
}
"""For the two formulas from totals, the field of each argument."""

_TIME = "#,##0.0"
_ROWS = 500
_CHOICE = ("alpha", "beta", "ratio", "kind", "mtbf", "weight", "plan_no", "plan", "confirmed")
PLAN_IN_USE = LiveTable(
    "plan_in_use",
    terms.IN_USE,
    Text("The plan by which the live cells of the inputs sheet judge the log."),
    Use(
        "REL_MTBF_PLAN_IN_USE",
        {
            **{name: Ref(name) for name in _CHOICE},
            "max_time": Product([Ref("units"), Ref("hours_per_day"), Ref("max_days")]),
            "rows": _ROWS,
        },
    ),
    (terms.COUNTED, wording.REJECT_BEFORE, wording.ACCEPT_AT),
    _ROWS,
    ("0", _TIME, _TIME),
)
_IN_USE = Ref(PLAN_IN_USE.name)


def _risk(field: str) -> Use:
    given = {"plan": _IN_USE, "mtbf": Ref("mtbf"), "ratio": Ref("ratio")}
    return Use("REL_MTBF_RISKS", {**given, "field": field})


def _judged(field: str) -> Use:
    given = {name: Ref(name) for name in (*LOG_CONDITIONS, "confirmed", "events")}
    given |= {"periods": Ref("log")}
    return Use("REL_MTBF_LOG_VERDICT", {"plan": _IN_USE, **given, "field": field})


def _shown(label: str, field: str) -> Live:
    given = {argument: Ref(name) for argument, name in TOTALS.items()}
    use = Use("REL_MTBF_LIMITS", {**given, "field": field})
    return Live(label, use, format=_TIME, needs="total_time")


RISKS = (
    Live(terms.TRUE_ALPHA, _risk("true_alpha"), format="0.0000"),
    Live(terms.TRUE_BETA, _risk("true_beta"), format="0.0000"),
    Live(terms.FAILURE_LIMIT, _risk("max_failures"), format="0"),
    Live(
        wording.TRUNCATION,
        _risk("max_time"),
        help=Text("The longest cumulative test time. It exceeds the days allowed if it must."),
        format=_TIME,
    ),
    Live(wording.EXPECTED_GOOD, _risk("mean_time_good"), format=_TIME),
)
VERDICT = (
    Live(
        terms.DECISION,
        _judged("decision"),
        help=Text("An error here means that the log is in doubt. Updating the results says why."),
        words=terms.DECISIONS,
    ),
    Live(wording.TOTAL, _judged("total_time"), format=_TIME),
    Live(terms.COUNTED, _judged("failures"), format="0"),
    Live(
        wording.NOT_COUNTED,
        _judged("not_counted"),
        help=Text("They came after the decision."),
        format="0",
    ),
    Live(wording.STILL_NEEDED, _judged("time_to_accept"), format=_TIME),
)
LIMITS = (
    _shown(wording.ESTIMATE, "mtbf"),
    _shown(wording.LOWER, "mtbf_lower"),
    _shown(wording.UPPER, "mtbf_upper"),
)
TEST_TIME = Live(
    wording.TEST_TIME,
    Use("REL_MTBF_TEST_TIME", {argument: Ref(name) for argument, name in DEMONSTRATION.items()}),
    format=_TIME,
    needs="mtbf_to_show",
)
