"""The inputs of the pass/fail workbook, and its live cells."""

from relsheet.formulas.arguments import trials as readers
from relsheet.formulas.cells.readers import Label, Probability, Whole
from relsheet.formulas.cells.status import FailureCodes
from relsheet.text import Text
from relsheet_workbooks.model.acceptance import wording as terms
from relsheet_workbooks.model.template import (
    CONFIRMATIONS,
    Field,
    InputTable,
    Live,
    LiveTable,
    Ref,
    Section,
    Use,
)
from relsheet_workbooks.templates.passfail import wording

REQUIREMENT = ("alpha", "beta", "good", "bad")
OUTCOME_WORDS = ("yes_means", "failure", "success")

_ROWS = 500
_CHOICE = (*REQUIREMENT, "kind", "max_trials", "weight", "plan")
PLAN_IN_USE = LiveTable(
    "plan_in_use",
    terms.IN_USE,
    Text("The plan by which the live cells of the inputs sheet judge the log."),
    Use("REL_TRIALS_PLAN_IN_USE", {**{name: Ref(name) for name in _CHOICE}, "rows": _ROWS}),
    (terms.FAILURES, wording.REJECT_THROUGH, wording.ACCEPT_AT),
    _ROWS,
    ("0", "0", "0"),
)


def _use(formula: str, field: str, *names: str) -> Use:
    given = {name: Ref(name) for name in names}
    return Use(formula, {"plan": Ref(PLAN_IN_USE.name), **given, "field": field})


def _risk(field: str) -> Use:
    return _use("REL_TRIALS_RISKS", field, "good", "bad")


def _judged(field: str) -> Use:
    return _use("REL_TRIALS_LOG_VERDICT", field, "log", *OUTCOME_WORDS)


_REQUIREMENT = [
    Field(
        "item", terms.ITEM, Label(), Text("Cable cutter"), default="", wide=True, if_example="check"
    ),
    Field(
        "good",
        wording.GOOD,
        Probability(),
        0.95,
        help=Text("The probability that a trial succeeds. Items this good should pass."),
        if_example="note",
    ),
    Field(
        "bad",
        wording.BAD,
        Probability(),
        0.8,
        help=Text("Items this poor should fail."),
        if_example="note",
    ),
    Field(
        "alpha",
        terms.ALPHA,
        Probability(),
        0.1,
        help=Text("The probability of rejecting items of the acceptable reliability."),
    ),
    Field(
        "beta",
        terms.BETA,
        Probability(),
        0.1,
        help=Text("The probability of accepting items of the rejectable reliability."),
    ),
]
_PLAN: list[Field | Live] = [
    Field(
        "kind",
        terms.KIND,
        readers.KIND,
        "sequential",
        help=Text("All kinds are compared. The trial log is judged by this one."),
    ),
    Field(
        "max_trials",
        wording.MAX_TRIALS,
        Whole(1),
        None,
        help=Text("If empty, 1.5 times the trials of the fixed plan."),
        default=None,
    ),
    Field(
        "weight",
        Text("Weight of the expected trials at Pa"),
        Probability(closed=True),
        0.5,
        help=Text("For the optimal plan. Raise it if the items are likely to be good."),
        default=0.5,
    ),
    Live(terms.TRUE_ALPHA, _risk("true_alpha"), format="0.0000"),
    Live(terms.TRUE_BETA, _risk("true_beta"), format="0.0000"),
    Live(terms.FAILURE_LIMIT, _risk("max_failures"), format="0"),
    Live(wording.LONGEST, _risk("max_trials"), format="#,##0"),
    Live(wording.EXPECTED_GOOD, _risk("mean_trials_good"), format="#,##0.0"),
]
_VERDICT: list[Field | Live] = [
    Field(
        "yes_means",
        Text("In the log, 1 or yes means"),
        readers.YES_MEANS,
        None,
        help=Text("Needed only if the outcomes are written as 1 and 0, or yes and no."),
        default=None,
    ),
    Field(
        "failure",
        Text("Own words for a failure"),
        FailureCodes(),
        None,
        help=Text("Optional: outcomes in the log such as leak; jam, separated by semicolons."),
        default=None,
        since=3,
    ),
    Field(
        "success",
        Text("Own words for a success"),
        FailureCodes(),
        None,
        help=Text("Optional. A word that is neither known nor listed is refused."),
        default=None,
        since=3,
    ),
    Live(terms.DECISION, _judged("decision"), words=terms.DECISIONS),
    Live(wording.TRIALS, _judged("trials"), format="#,##0"),
    Live(terms.COUNTED, _judged("failures"), format="0"),
    Live(wording.NOT_COUNTED, _judged("not_counted"), format="0"),
    Live(wording.STILL_NEEDED, _judged("trials_to_accept"), format="#,##0"),
]
SECTIONS = (
    Section(Text("Reliability requirement"), _REQUIREMENT),
    Section(terms.IN_USE, _PLAN),
    Section(terms.VERDICT, _VERDICT),
    CONFIRMATIONS,
)

TABLES = (
    InputTable(
        "log",
        Text("Trial log"),
        Text(
            "Every trial, in the order in which they were made. Only the outcome is required: "
            "success or failure. One row may stand for several equal outcomes in a row, and then "
            "takes the number of the first. Clear the rows if the test has not begun."
        ),
        readers.LOG,
        {
            "trial": Text("Trial No."),
            "item": Text("Specimen"),
            "outcome": Text("Outcome"),
            "count": Text("Trials in a row"),
        },
        [
            (1, Text("Example lot A"), "success", 8),
            (9, Text("Example lot A"), "failure", 1),
            (10, Text("Example lot A"), "success", 3),
            (13, Text("Example lot B"), "success", 11),
        ],
        spare=60,
    ),
    InputTable(
        "plan",
        terms.OWN_PLAN,
        Text(
            "Optional: a plan from a standard or a contract, with a row for each failure count "
            "from 0. The last row always rejects, and has no accept number. For 50 trials with one "
            "failure allowed, enter the counts 0, 1 and 2, and accept at 50 for the first two. If "
            "this table is filled in, it is the plan in use."
        ),
        readers.PLAN,
        {
            "failures": terms.FAILURES,
            "reject_through": wording.REJECT_THROUGH,
            "accept_at": wording.ACCEPT_AT,
        },
        [],
        spare=42,
    ),
)
