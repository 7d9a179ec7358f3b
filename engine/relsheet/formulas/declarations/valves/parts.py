"""Formulas of ST CKBA 008 for the parts of a valve."""

from relsheet import checks
from relsheet.diagnostics import report
from relsheet.formulas.arguments import valves as tables
from relsheet.formulas.cells.ranges import Rows
from relsheet.formulas.cells.readers import NonNegative, Number, Positive, Probability
from relsheet.formulas.spec import Argument, ScalarResult, TableResult, formula
from relsheet.text import Text

CATEGORY = "Valves"

_RELIABILITY = ScalarResult("reliability")
_COUNT = Argument("count", tables.COUNT, "The number of like elements in series. Default 1.", 1)
_LOADING = [
    Argument("loaded_time", NonNegative(), "Hours under load."),
    Argument("idle_time", NonNegative(), "Hours without load. Default 0.", 0.0),
    Argument("beta1", Positive(), "The factor on the rate under load (Table Б.1). Default 1.", 1.0),
    Argument(
        "beta2", NonNegative(), "The further factor when idle (Table Б.2). Default 0.001.", 1e-3
    ),
    _COUNT,
]


@formula(
    "REL_PART_RELIABILITY",
    "Reliability of an element from its hourly failure rate (ST CKBA 008, eq. 8 and 11).",
    CATEGORY,
    [Argument("rate", NonNegative(), "The base failure rate, per hour."), *_LOADING],
    _RELIABILITY,
    example={"rate": 1.3e-7, "loaded_time": 5560, "idle_time": 38240, "beta1": 2},
    cost=3e-5,
    diagnosed=True,
)
def part_reliability(
    rate: float, loaded_time: float, idle_time: float, beta1: float, beta2: float, count: int
) -> float:
    from relsheet.valves import TimedPart

    return TimedPart(rate, loaded_time, idle_time, beta1, beta2, count).reliability


@formula(
    "REL_PART_CYCLES",
    "Reliability of an element from its failure rate per cycle (ST CKBA 008, eq. 9 and 12).",
    CATEGORY,
    [
        Argument("rate", NonNegative(), "The failure rate, per cycle."),
        Argument("cycles", NonNegative(), "Cycles in the period."),
        _COUNT,
    ],
    _RELIABILITY,
    example={"rate": 1e-5, "cycles": 500},
    cost=3e-5,
    diagnosed=True,
)
def part_cycles(rate: float, cycles: float, count: int) -> float:
    from relsheet.valves import CycledPart

    return CycledPart(rate, cycles, count).reliability


@formula(
    "REL_PART_RESCALE",
    "Reliability of an element from its known reliability over another time or number of cycles "
    "(ST CKBA 008, eq. 10 and 13).",
    CATEGORY,
    [
        Argument("probability", Probability(closed=True), "The known reliability."),
        Argument("reference", Positive(), "The time or cycles that it is known over."),
        Argument("period", NonNegative(), "The time or cycles wanted, in the same unit."),
        _COUNT,
    ],
    _RELIABILITY,
    example={"probability": 0.98, "reference": 1500, "period": 500},
    cost=3e-5,
    diagnosed=True,
)
def part_rescale(probability: float, reference: float, period: float, count: int) -> float:
    from relsheet.valves import RescaledPart

    return RescaledPart(probability, reference, period, count).reliability


@formula(
    "REL_PART_RATE",
    "The base failure rate that gives an element this reliability (ST CKBA 008, eq. 30). For a "
    "rate per cycle (eq. 31), give the cycles as loaded_time.",
    CATEGORY,
    [Argument("reliability", Probability(), "The reliability required of the element."), *_LOADING],
    ScalarResult("rate"),
    example={"reliability": 0.995, "loaded_time": 15000, "idle_time": 15000, "beta1": 5},
    cost=3e-5,
    diagnosed=True,
)
def part_rate(
    reliability: float, loaded_time: float, idle_time: float, beta1: float, beta2: float, count: int
) -> float:
    from relsheet.systems import Probabilities
    from relsheet.valves import TimedPart

    part = TimedPart(0.0, loaded_time, idle_time, beta1, beta2, count)
    if not part.duty:
        remedy = Text("with no time under load any rate will do, so enter a time.")
        raise checks.refusal("loaded_time", loaded_time, remedy)
    return part.allowed_rate(Probabilities.working(reliability))


@formula(
    "REL_STRESS_STRENGTH",
    "Probability that a part's strength exceeds its stress, both normal (ST CKBA 008, eq. 20).",
    CATEGORY,
    [
        Argument("strength", Positive(), "The mean strength."),
        Argument("stress", Positive(), "The mean stress, in the same unit."),
        Argument(
            "cv_strength", NonNegative(), "The strength's coefficient of variation (Annex Е)."
        ),
        Argument(
            "cv_stress",
            NonNegative(),
            "The stress's coefficient of variation; 0.2 to 0.3 if unknown.",
        ),
    ],
    _RELIABILITY,
    example={"strength": 1730, "stress": 1224, "cv_strength": 0.12, "cv_stress": 0.2},
    cost=3e-5,
    diagnosed=True,
)
def stress_strength(strength: float, stress: float, cv_strength: float, cv_stress: float) -> float:
    from relsheet.valves import StressStrength
    from relsheet.valves.diagnostics import stress_units

    part = StressStrength(strength, stress, cv_strength, cv_stress)
    report(stress_units([part.safety_factor], "strength"))
    return part.reliability


@formula(
    "REL_WITHIN_LIMITS",
    "Probability that a normal parameter stays within its limits (ST CKBA 008, eq. 24 to 26).",
    CATEGORY,
    [
        Argument("mean", Positive(), "The parameter's mean."),
        Argument("cv", Positive(), "Its coefficient of variation, as a fraction (Annex Е)."),
        Argument("lower", Number(), "The lower limit, if there is one.", None),
        Argument("upper", Number(), "The upper limit, if there is one.", None),
    ],
    _RELIABILITY,
    example={"mean": 1.3, "cv": 0.25, "upper": 2.7},
    cost=3e-5,
)
def within_limits(mean: float, cv: float, lower: float | None, upper: float | None) -> float:
    from relsheet.valves import Parameter

    return Parameter(mean, cv, lower, upper).reliability


@formula(
    "REL_ALLOCATE",
    "The reliability that each part needs, split equally over failure modes and then over their "
    "parts (ST CKBA 008, 6.4). A part in several modes takes the largest value.",
    CATEGORY,
    [
        Argument("modes", tables.MODES, "Columns mode and part: a row for each part of each mode."),
        Argument("required", Probability(), "The reliability required of the valve."),
    ],
    TableResult({"part": "The part.", "reliability": "The least reliability that it needs."}),
    example={
        "modes": [
            ["mode", "part"],
            ["seat leakage", "body"],
            ["external leakage", "body"],
            ["external leakage", "gasket"],
        ],
        "required": 0.95,
    },
    cost=lambda values: 5e-5 + 2e-5 * len(values["modes"]),
)
def allocate(modes: Rows, required: float) -> list[tuple[str, float]]:
    from relsheet import valves

    pairs = [(row["mode"], row["part"]) for row in modes]
    return list(valves.allocate(pairs, required).parts.items())
