"""The inputs of the redundancy workbook."""

from relsheet.formulas.arguments.redundancy import CRITERION
from relsheet.formulas.cells.readers import Label, Positive, Probability, Whole, YesNo
from relsheet.formulas.cells.tables import Column, Columns
from relsheet.redundancy.ladders import MAX_LEVEL, MAX_SEARCHED_ELEMENTS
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

MAX_TABLE_SIDE = 60
MAX_TABLE_LEVELS = 10
MAX_TABLE_ROWS = 100
P_KEYS = tuple(f"p{index}" for index in range(1, 8))
_PROBABILITY = "0.00000000"
TOLERANCE = ("nominal", "least", "tolerance")


def _synthesis(field: str) -> Use:
    tolerance = Use("REL_KOFN_TOLERANCE", {name: Ref(name) for name in TOLERANCE})
    given = {name: Ref(name) for name in ("required", "criterion", "max_level", "max_n")}
    return Use("REL_KOFN_SYNTHESIS", {"tolerance": tolerance, **given, "field": field})


_REQUIREMENT = [
    Field(
        "subsystem",
        Text("Subsystem"),
        Label(),
        Text("Fuel pumps"),
        default="",
        wide=True,
        if_example="check",
    ),
    Field(
        "tolerance",
        Text("Assigned tolerance"),
        Probability(),
        0.3,
        help=Text("The share of output that may be lost. For a third enter =1/3: 33.3% is less."),
        default=None,
        format="0.0#%",
        if_example="note",
    ),
    Field(
        "nominal",
        Text("Nominal output"),
        Positive(),
        1400,
        help=Text("Optional. Adds the output of each element, and the absolute tolerances."),
        default=None,
        since=2,
        if_example="check",
    ),
    Field(
        "least",
        Text("Least acceptable output"),
        Positive(),
        None,
        help=Text("With the nominal output, it takes the place of the assigned tolerance."),
        default=None,
        since=2,
    ),
    Field("unit", Text("Unit of output"), Label(), Text("l/h"), default="", since=2),
    Field(
        "required",
        Text("Required reliability of the subsystem"),
        Probability(),
        0.97,
        help=Text("Over the mission, without repair."),
        if_example="note",
    ),
    Field(
        "criterion",
        Text("Criterion of the optimum"),
        CRITERION,
        "linear",
        help=Text("Linear gives fewer elements; relative allows less reliable ones."),
        default="linear",
    ),
    Field(
        "max_level",
        Text("Highest level of tolerance"),
        Whole(1, MAX_LEVEL),
        2,
        help=Text("The most spares in the smallest structure of a tolerance; usually 2."),
        default=2,
    ),
    Field(
        "max_n",
        Text("Most elements to consider"),
        Whole(2, MAX_SEARCHED_ELEMENTS),
        1000,
        default=1000,
    ),
    Field(
        "p",
        Text("Reliability of an element already chosen"),
        Probability(),
        0.85,
        help=Text("Optional. Adds the fewest such elements that meet the requirement."),
        default=None,
        if_example="note",
    ),
]
_RESULT = [
    Live(Text("Elements in all, n"), _synthesis("n")),
    Live(Text("Elements that must work, m"), _synthesis("m")),
    Live(Text("Realizable tolerance"), _synthesis("tolerance"), format="0.0#%"),
    Live(Text("Reliability of an element, p"), _synthesis("p"), format=_PROBABILITY),
    Live(Text("Reliability of the subsystem, Pc"), _synthesis("reliability"), format=_PROBABILITY),
    Live(Text("Least p that meets the requirement"), _synthesis("least_p"), format=_PROBABILITY),
]
_GRID = [
    Field("tables", Text("Calculate the tables"), YesNo(), "yes", default=False),
    Field(
        "table_m", Text("Largest m that starts a ladder"), Whole(1, MAX_TABLE_SIDE), 9, default=9
    ),
    Field("table_r", Text("Most spares in Table 1.1"), Whole(1, MAX_TABLE_SIDE), 11, default=11),
    Field("table_levels", Text("Levels of tolerance"), Whole(1, MAX_TABLE_LEVELS), 2, default=2),
    Field(
        "table_k",
        Text("Last generalized multiplicity"),
        Whole(1, MAX_TABLE_SIDE),
        11,
        help=Text("The dissertation stops at 11 in Tables 1.3-1.5, and at 10 in the others."),
        default=11,
    ),
]
SECTIONS = (
    Section(Text("Requirement for the subsystem"), _REQUIREMENT),
    Section(Text("Synthesized structure"), _RESULT),
    Section(Text("Grid of the dissertation's tables"), _GRID),
    CONFIRMATIONS,
)

TABLES = (
    InputTable(
        "ladders",
        Text("Ladders"),
        Text(
            "A ladder is a structure and its multiples, which share a tolerance: 2-out-of-3, "
            "4-out-of-6 and so on. Each row gives a table like 2.1-2.9: n and m of the first "
            "structure, and up to seven element reliabilities."
        ),
        Columns(
            Column("n", Whole(2, 1000)),
            Column("m", Whole(1)),
            *(Column(key, Probability(), required=key == "p1") for key in P_KEYS),
        ),
        {key: key for key in ("n", "m", *P_KEYS)},
        [
            (2, 1, 0.47, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75),
            (3, 2, 0.691, 0.725, 0.75, 0.775, 0.8, 0.825, 0.85),
            (4, 3, 0.796, 0.815, 0.83, 0.845, 0.86, 0.875, 0.89),
            (5, 4, 0.871, 0.88, 0.89, 0.9, 0.91, 0.92, 0.93),
            (10, 9, 0.975, 0.978, 0.981, 0.984, 0.987, 0.99, 0.993),
            (3, 1, 0.269, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8),
            (5, 3, 0.61, 0.65, 0.69, 0.73, 0.77, 0.81, 0.85),
            (7, 5, 0.755, 0.78, 0.81, 0.84, 0.87, 0.9, 0.93),
            (9, 7, 0.843, 0.86, 0.88, 0.9, 0.92, 0.94, 0.95),
        ],
        if_example=None,
    ),
    InputTable(
        "bands",
        Text("Required levels"),
        Text("The required reliabilities of Tables 3.3 and 3.6. Each band runs up to the next."),
        Columns(Column("required", Probability(), ("Требуемый уровень", "Required level"))),
        {"required": Text("Required level")},
        [(0.93,), (0.94,), (0.95,), (0.96,), (0.97,), (0.98,), (0.99,)],
        if_example=None,
    ),
)
