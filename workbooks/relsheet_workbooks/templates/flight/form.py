"""The inputs of the flight-test workbook, prefilled with Examples 1 to 3 of its source."""

from typing import Any

from relsheet.formulas.arguments.trials import METHOD
from relsheet.formulas.cells.readers import Label, NonNegative, Positive, Probability, Whole
from relsheet.formulas.cells.tables import Column, Columns
from relsheet.text import Text
from relsheet.trials.counts import MAX_FAILURES, MAX_TRIALS
from relsheet.trials.programmes import MAX_FLEET
from relsheet_workbooks.model.template import (
    CONFIRMATIONS,
    Field,
    InputTable,
    Live,
    Ref,
    Section,
    Use,
)

COSTS = ("batch_size", "control_tests", "k_setup", "k_flight", "k_control")

MOST_COMPARED = 30

_VEHICLES = Text("vehicle costs")
_USUAL: dict[str, Any] = {"default": None, "if_example": "note"}
_COST: dict[str, Any] = {"unit": _VEHICLES, **_USUAL}
_FAILURES = Whole(0, MAX_FAILURES)


def _plan(formula: str, size: str, field: str) -> Use:
    names = (size, "confidence", "failures", *COSTS, "loss", "method")
    return Use(formula, {**{name: Ref(name) for name in names}, "field": field})


_REQUIREMENT = [
    Field(
        "vehicle",
        Text("Vehicle"),
        Label(),
        Text("Sounding rocket"),
        default="",
        wide=True,
        if_example="check",
    ),
    Field(
        "reliability",
        Text("Required reliability of a vehicle"),
        Probability(),
        0.95,
        help=Text("Also taken as the true reliability, for the probability of passing a plan."),
        if_example="note",
    ),
    Field(
        "sigma",
        Text("Required standard deviation (form 1)"),
        Probability(),
        0.05,
        help=Text("Leave empty if the requirement is on the lower bound only."),
        default=None,
        if_example="note",
    ),
    Field(
        "required_bound",
        Text("Required lower bound (form 2)"),
        Probability(),
        None,
        help=Text("If empty, the required reliability of a vehicle."),
        default=None,
    ),
    Field("confidence", Text("One-sided confidence"), Probability(), 0.9),
    Field(
        "method",
        Text("Method of the lower bound"),
        METHOD,
        "uniform_prior",
        help=Text("The plans and the verdict follow it. Only exact guarantees the confidence."),
        default="uniform_prior",
    ),
]
PROGRAMME = [
    Field(
        "fleet",
        Text("Fleet size"),
        Whole(1, MAX_FLEET),
        50,
        help=Text("For method A. With this and the budget empty, no costs are needed."),
        default=None,
        if_example="note",
    ),
    Field(
        "budget",
        Text("Budget"),
        Positive(),
        60,
        _VEHICLES,
        Text("For method B. Divide all costs by that of one vehicle, C₁."),
        default=None,
        if_example="check",
    ),
    Field("batch_size", Text("Vehicles in a serial batch"), Whole(1), 10, **_USUAL),
    Field("control_tests", Text("Control tests of each batch"), Whole(), 1, **_USUAL),
    Field(
        "k_setup",
        Text("Cost of preparing the flight tests"),
        NonNegative(),
        2,
        _VEHICLES,
        default=None,
        if_example="check",
    ),
    Field("k_flight", Text("Cost of a flight test with its vehicle"), Positive(), 1, **_COST),
    Field("k_control", Text("Cost of a control test's vehicle"), NonNegative(), 1, **_COST),
]
_PLANNING = [
    Field(
        "failures",
        Text("Failures in the optimistic plan"),
        _FAILURES,
        0,
        help=Text("A failure whose cause is found and removed does not count."),
    ),
    Field(
        "pessimistic_failures",
        Text("Failures in the pessimistic plan"),
        _FAILURES,
        None,
        help=Text("If empty, one more than in the optimistic plan."),
        default=None,
    ),
    Field(
        "loss",
        Text("Score that may be given up"),
        Probability(closed=True),
        0.01,
        help=Text("The rational plan is the shortest within this share of the best score."),
        default=0.01,
        format="0.0#%",
    ),
]
_RESULT = [
    Live(
        Text("Best number of tests, fixed fleet"),
        _plan("REL_FLEET_TRIALS", "fleet", "best_trials"),
        needs="fleet",
    ),
    Live(
        Text("Rational number of tests, fixed fleet"),
        _plan("REL_FLEET_TRIALS", "fleet", "rational_trials"),
        needs="fleet",
    ),
    Live(
        Text("Lower bound that it demonstrates"),
        _plan("REL_FLEET_TRIALS", "fleet", "rational_bound"),
        help=Text("It may be far below the requirement."),
        format="0.000000",
        needs="fleet",
    ),
    Live(
        Text("Rational number of tests, fixed budget"),
        _plan("REL_FLEET_BUDGET", "budget", "rational_trials"),
        needs="budget",
    ),
    Live(
        Text("Fleet that the budget leaves"),
        _plan("REL_FLEET_BUDGET", "budget", "rational_fleet"),
        needs="budget",
    ),
]
_FLOWN = [
    Field(
        "trials_flown",
        Text("Tests flown"),
        Whole(0, MAX_TRIALS),
        12,
        help=Text("Adds the verdict on the tests so far. Clear it if there are none."),
        default=None,
        if_example="check",
    ),
    Field("failures_seen", Text("Random failures in them"), _FAILURES, 0, default=None),
]
SECTIONS = (
    Section(Text("Requirement for the vehicle"), _REQUIREMENT),
    Section(Text("Tests so far"), _FLOWN),
    Section(Text("Fleet and costs"), PROGRAMME),
    Section(Text("Assumptions of the plans"), _PLANNING),
    Section(Text("Optimistic plan"), _RESULT),
    CONFIRMATIONS,
)


COMPARED = InputTable(
    "compared",
    Text("Values to compare"),
    Text(
        "Three separate lists, all optional: the numbers of tests for Tables 4 and 5, and the "
        "fleet sizes and budgets that get a curve beside your own."
    ),
    Columns(
        Column("trials", Whole(1, MAX_TRIALS), ("Число испытаний", "Number of tests"), False),
        Column("fleet", Whole(1, MAX_FLEET), ("Численность группировки", "Fleet size"), False),
        Column("budget", Positive(), ("Выделенные средства",), False),
    ),
    {"trials": Text("Number of tests"), "fleet": Text("Fleet size"), "budget": Text("Budget")},
    [
        *((2, 1, 10), (4, 2, 20), (5, 5, 30), (7, 10, 60), (10, 20, 110)),
        *((15, 50, None), (20, 100, None), (25, None, None)),
    ],
    spare=10,
    since=2,
    if_example=None,
)
