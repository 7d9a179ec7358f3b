"""The inputs of the Weibull workbook."""

from dataclasses import replace

from relsheet.formulas.arguments import life_table
from relsheet.formulas.arguments.weibull_options import ANNEX_A, METHOD, SHORTCUT, SIDES
from relsheet.formulas.cells.readers import Label, Positive, Probability, Whole
from relsheet.formulas.cells.status import FailureCodes
from relsheet.text import Text
from relsheet_workbooks.model.template import (
    CONFIRMATIONS,
    Field,
    InputTable,
    Live,
    Ref,
    Section,
    Use,
)
from relsheet_workbooks.templates.weibull.wording import METHOD_NAMES

_GIVEN = (
    "probability",
    "n",
    "method",
    "confidence",
    "sides",
    "failure",
    "shape",
    "anchor",
    "significance",
)
_ANY_SIZE = "[<1]0.000E+00;[<1000]0.000;#,##0"


def _design(field: str) -> Use:
    arguments = {"data": Ref("sample"), **{name: Ref(name) for name in _GIVEN}, "field": field}
    return Use("REL_WEIBULL_DESIGN", arguments)


_SPECIMENS = [
    Field(
        "subject",
        Text("What was tested"),
        Label(),
        Text("Example of GOST 32298-2013, Annex A"),
        default="",
        wide=True,
        if_example="check",
    ),
    Field(
        "quantity",
        Text("Measured quantity"),
        Label(),
        Text("Breaking stress"),
        default="",
        wide=True,
        if_example="note",
    ),
    Field(
        "unit", Text("Unit of the values"), Label(), Text("N/mm²"), default="", if_example="note"
    ),
    Field(
        "n",
        Text("Sample size, n"),
        Whole(1),
        None,
        help=Text("Only if some specimens are not listed, and outlasted the largest value."),
        default=None,
    ),
    Field(
        "failure",
        Text("Status that means failed"),
        FailureCodes(),
        None,
        help=Text("Optional: one failure mode, or your own codes. Any other is a suspension."),
        default=None,
        since=2,
    ),
]
_EVALUATION = [
    Field(
        "method",
        Text("Method of estimation"),
        METHOD,
        None,
        help=Text("If empty: the standard where it applies, and maximum likelihood otherwise."),
        default=None,
        earlier_examples={1: "en12603"},
    ),
    Field(
        "shape",
        Text("Known shape, β"),
        Positive(),
        None,
        help=Text("Optional (Weibayes). With it, the sample need hold no failure."),
        default=None,
        since=2,
    ),
    Field(
        "probability",
        Text("Design probability of failure"),
        Probability(),
        0.001,
        help=Text("The design value is the quantile at this probability: 10% gives the B10 life."),
        format="0.0#####%",
    ),
    Field("confidence", Text("Confidence of the limits"), Probability(), 0.95, format="0.0###%"),
    Field("sides", Text("Kind of limits"), SIDES, "two", default="two"),
    Field(
        "x",
        Text("Service stress or life"),
        Positive(),
        40,
        help=Text("Optional. Adds the probability of failure at this value."),
        default=None,
        if_example="check",
    ),
]
_RESULT = [
    Live(Text("Failed specimens, r"), _design("failures"), format="#,##0"),
    Live(Text("Method used"), _design("method"), words=METHOD_NAMES),
    Live(Text("Shape, β"), _design("shape"), format="0.000"),
    Live(Text("Scale (characteristic life), θ"), _design("scale"), format=_ANY_SIZE),
    Live(Text("Design value"), _design("value"), format=_ANY_SIZE),
    Live(Text("Its lower confidence limit"), _design("lower"), format=_ANY_SIZE),
    Live(
        Text("Fit test (clause 5)"),
        _design("verdict"),
        help=Text("Read the warnings on the result sheet before you use these figures."),
        words={
            "accept": Text("not rejected"),
            "reject": Text("rejected by the test"),
            "untested": Text("not tested"),
        },
    ),
]
_OPTIONS = [
    Field(
        "significance",
        Text("Significance level of the fit test"),
        Probability(),
        0.05,
        default=0.05,
        format="0.0###%",
    ),
    Field(
        "anchor",
        Text("Anchor probability"),
        Probability(),
        0.01,
        help=Text("Below it, limits are extended by (29), (30). Annex A uses 1% and 3%."),
        default=0.01,
        format="0.0###%",
    ),
    Field(
        "shortcut",
        Text("Also show a shortcut"),
        SHORTCUT,
        "none",
        help=Text("Complete samples only. Table: (26), (27), (31), (32). Simplified: (33), (34)."),
        default="none",
    ),
]
SECTIONS = (
    Section(Text("Specimens"), _SPECIMENS),
    Section(Text("Evaluation of the sample"), _EVALUATION),
    Section(Text("Estimates"), _RESULT),
    Section(Text("Options of the standard"), _OPTIONS),
    CONFIRMATIONS,
)

SAMPLE = InputTable(
    "sample",
    Text("Sample"),
    Text(
        "One row for each specimen, in any order, or for several with their count. Mark one that "
        "did not fail as suspended, or type its value like >50. For a failure found at an "
        "inspection, or a class of values, leave the value empty and fill in the last two columns."
    ),
    life_table.LifeColumns(),
    {
        "value": Text("Measured value"),
        "status": Text("Failed or suspended"),
        "count": Text("Specimen count"),
        "after": Text("Failed after"),
        "by": Text("Failed by"),
    },
    [(value,) for value in ANNEX_A],
    spare=76,
    unit_field="unit",
)
SECOND_SAMPLE = replace(
    SAMPLE,
    name="other",
    sheet=Text("Second sample"),
    help=Text(
        "Optional: a sample to compare with the first, such as another design or supplier. Fill "
        "it in as the first, in the same unit."
    ),
    example=(),
    spare=100,
    since=2,
)
