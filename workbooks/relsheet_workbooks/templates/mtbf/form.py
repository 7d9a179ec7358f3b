"""The input cells of the MTBF workbook."""

from typing import cast

from relsheet.formulas import catalogue
from relsheet.formulas.arguments.mtbf import STOPPED_AT
from relsheet.formulas.arguments.mtbf_log import MEASURE, NUMBERS_ARE
from relsheet.formulas.arguments.weibull_options import SIDES
from relsheet.formulas.cells.readers import CellReader, Label, Positive, Probability, Whole
from relsheet.text import Text
from relsheet_workbooks.model.acceptance import wording as terms
from relsheet_workbooks.model.template import Field, Section, confirmed_field
from relsheet_workbooks.templates.mtbf import live, wording

_REQUIREMENT = [
    Field(
        "item",
        terms.ITEM,
        Label(),
        Text("Pump controller"),
        default="",
        wide=True,
        if_example="check",
    ),
    Field(
        "measure",
        Text("Operating time is counted in"),
        MEASURE,
        "hours",
        help=Text("Hours, cycles, distance or output. Every time in the workbook is in this unit."),
        default="hours",
        since=2,
    ),
    Field(
        "mtbf",
        wording.ACCEPTABLE,
        Positive(),
        1000,
        help=Text("Items this good should pass."),
        if_example="note",
    ),
    Field(
        "ratio",
        Text("Discrimination ratio, D"),
        Positive(),
        2,
        help=Text("Items with an MTBF of Ta / D should fail. The standard advises 1.5 to 3."),
        if_example="note",
    ),
    Field(
        "alpha",
        terms.ALPHA,
        Probability(),
        0.1,
        help=Text(
            "The probability of rejecting items of the acceptable MTBF; usually 0.05 to 0.3."
        ),
    ),
    Field(
        "beta",
        terms.BETA,
        Probability(),
        0.1,
        help=Text("The probability of accepting items of the rejectable MTBF."),
    ),
]
_RESOURCES = [
    Field(
        "units", wording.UNITS, Whole(1), 5, help=Text("How many run at once."), if_example="note"
    ),
    Field(
        "hours_per_day",
        Text("Operating time of a unit a day"),
        Positive(),
        24,
        help=Text("A log of dates with no time of day counts this much for each day."),
    ),
    Field(
        "max_days",
        wording.MAX_DAYS,
        Positive(),
        110,
        wording.DAYS,
        Text("Optional. If it is empty, each plan takes its default length."),
        default=None,
        if_example="note",
    ),
]
_CHOICE = [
    Field(
        "kind",
        terms.KIND,
        cast(CellReader, catalogue.find("REL_MTBF_PLAN").argument("kind").reader),
        "sequential",
        help=Text(
            "All kinds are compared; this one judges the log. Sequential is a truncated SPRT."
        ),
    ),
    Field(
        "plan_no",
        Text("Number of a printed plan"),
        Whole(1),
        None,
        help=Text("Optional. Uses that plan of the standard in place of the kind above."),
        default=None,
    ),
    Field(
        "weight",
        Text("Weight of the expected time at Ta"),
        Probability(closed=True),
        0.5,
        help=Text("For the optimal plan. Raise it if the items are likely to be good."),
        default=0.5,
    ),
]
_LOG = [
    Field(
        "confidence",
        Text("Confidence of the limits on MTBF"),
        Probability(),
        0.9,
        help=Text("Two-sided."),
        default=0.9,
    ),
    Field(
        "numbers_are",
        Text("Plain numbers in the log are"),
        NUMBERS_ARE,
        None,
        help=Text("Choose meters for each unit's own hour meter. Otherwise leave it empty."),
        default=None,
    ),
    confirmed_field(since=2),
]
_TOTALS = [
    Field(
        "total_time",
        Text("Total time of all units"),
        Positive(),
        5000,
        help=Text("Optional. This section needs no plan and no log."),
        if_example="note",
        default=None,
        since=2,
    ),
    Field("total_failures", Text("Failures in that time"), Whole(), 4, default=None, since=2),
    Field(
        "totals_confidence",
        Text("Confidence of its limits"),
        Probability(),
        0.9,
        default=0.9,
        since=2,
    ),
    Field(
        "sides",
        Text("Limits wanted"),
        SIDES,
        "two",
        help=Text("A two-sided interval, or one limit."),
        default="two",
        since=2,
    ),
    Field(
        "stopped_at",
        Text("The test was to stop at a set"),
        STOPPED_AT,
        "time",
        help=Text("A set time, or a set number of failures."),
        default="time",
        since=2,
    ),
]
_DEMONSTRATION = [
    Field(
        "mtbf_to_show",
        Text("MTBF to demonstrate"),
        Positive(),
        500,
        help=Text("Optional. It is shown as a lower confidence limit."),
        if_example="note",
        default=None,
        since=2,
    ),
    Field(
        "test_confidence", Text("One-sided confidence"), Probability(), 0.9, default=None, since=2
    ),
    Field("failures_allowed", Text("Most failures allowed"), Whole(), 1, default=0, since=2),
]
SECTIONS = (
    Section(Text("MTBF requirement"), _REQUIREMENT),
    Section(Text("Test resources"), _RESOURCES),
    Section(terms.IN_USE, [*_CHOICE, *live.RISKS]),
    Section(terms.VERDICT, [*_LOG, *live.VERDICT]),
    Section(wording.SHOWN, [*_TOTALS, *live.LIMITS]),
    Section(wording.HOW_LONG, [*_DEMONSTRATION, live.TEST_TIME]),
)
