"""The inputs of the system workbook, prefilled with a made-up cooling water supply."""

from relsheet.formulas.arguments import systems
from relsheet.formulas.cells.readers import Label, Positive, Whole
from relsheet.systems.cut_sets import MAX_LISTED
from relsheet.text import Text, bilingual
from relsheet_workbooks.model.template import (
    CONFIRMATIONS,
    Field,
    InputTable,
    Live,
    Ref,
    Section,
    Use,
)

METHOD = Text("Exact evaluation by binary decision diagrams (IEC 61025, IEC 61078)")
HOURS = Text("h")
TIME_LABEL = Text("Mission time or period")

_AND, _OR = bilingual("and", "и"), bilingual("or", "или")


def _state(field: str) -> Use:
    arguments = {name: Ref(name) for name in ("tree", "time", "logic")}
    return Use("REL_SYSTEM_STATE", {**arguments, "field": field})


SECTIONS = [
    Section(
        Text("The system"),
        [
            Field(
                "name",
                Text("Name of the system"),
                Label(),
                Text("Cooling water supply"),
                default="",
                wide=True,
                if_example="check",
            ),
            Field(
                "logic",
                Text("Logic of the tree"),
                systems.LOGIC,
                "failure",
                help=Text(
                    "failure: a fault tree, whose gates and probabilities speak of failing. "
                    "success: a block diagram, where they speak of working."
                ),
            ),
            Field(
                "time",
                TIME_LABEL,
                Positive(),
                2000,
                HOURS,
                Text("Needed if a basic event has a failure rate or a Weibull life."),
                default=None,
                if_example="check",
            ),
            Field("most", Text("Minimal cut sets to list"), Whole(1, MAX_LISTED), 30, default=100),
        ],
    ),
    Section(
        Text("The system at that time"),
        [
            Live(Text("Probability that it is working"), _state("working"), format="0.000000000"),
            Live(Text("Probability that it has failed"), _state("failed"), format="0.000E+00"),
        ],
    ),
    CONFIRMATIONS,
]

TREE = InputTable(
    "tree",
    Text("Gates and events"),
    Text(
        "A gate's row has its inputs, separated by semicolons, and its kind: and, or, not, xor, "
        "series, parallel, 2oo3, or a number k for at least k inputs. A basic event's row has a "
        "probability, or a failure rate, or a Weibull shape and scale. With a failure rate it may "
        "have a repair rate (1 / MTTR) or a proof test interval. A node that is an input of "
        "several gates is one thing, and has one row."
    ),
    systems.TreeColumns(systems.NODE, systems.NAME, *systems.TREE_COLUMNS),
    # These are headers that the formulas read too, so they are data in both languages.
    {
        "node": bilingual("Node", "Узел"),
        "name": bilingual("Name", "Наименование"),
        "gate": bilingual("Gate", "Связь"),
        "inputs": bilingual("Inputs", "Входы"),
        "probability": bilingual("Probability", "Вероятность"),
        "rate": bilingual("Failure rate, 1/h", "Интенсивность отказов, 1/ч"),
        "shape": bilingual("Weibull shape", "Параметр формы"),
        "scale": bilingual("Weibull scale, h", "Параметр масштаба, ч"),
        "repair_rate": bilingual("Repair rate, 1/h", "Интенсивность восстановления, 1/ч"),
        "test_interval": bilingual("Proof test interval, h", "Интервал проверок, ч"),
    },
    [
        ("TOP", Text("No cooling water"), _OR, "F; PUMPS; TRIP"),
        ("PUMPS", Text("Both trains fail"), _AND, "A; B"),
        ("A", Text("Train A fails"), _OR, "PA; BUS"),
        ("B", Text("Train B fails"), _OR, "PB; VB; BUS"),
        ("TRIP", Text("False trip"), "2oo3", "S1; S2; S3"),
        ("F", Text("The filter is blocked"), None, None, None, 2e-6),
        ("BUS", Text("The common power supply fails"), None, None, None, 5e-6),
        ("PA", Text("Pump A wears out"), None, None, None, None, 1.8, 9000),
        ("PB", Text("Pump B wears out"), None, None, None, None, 1.8, 9000),
        ("VB", Text("The valve of train B is left shut"), None, None, 0.01),
        *((f"S{n}", Text("Sensor {n} fails", n=n), None, None, None, 1e-5) for n in (1, 2, 3)),
    ],
    formats={"rate": "0.0###E+00"},
    spare=40,
)
