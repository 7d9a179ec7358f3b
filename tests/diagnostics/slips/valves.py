"""Slips in the description of a valve, or of one of its parts."""

from relsheet import valves
from relsheet.systems import CommonCause, Node
from relsheet.valves import PartData, PartTest, StressStrength, Valve, ValveRequirements
from tests.diagnostics.slip import Slip
from tests.engine.valves.printed_examples import PARTS_HEADER
from tests.workbooks.templates.valves.workbook_inputs import CLEARED

DUTY = {"period": 20000, "cycles": 400, "hours_per_year": 8000, "required": 0.95}
SEAL = {"element": "seal", "unit": "hours", "rate": 1e-6, "beta1": 1}
BELLOWS = {"element": "bellows", "unit": "cycles", "probability": 0.9, "reference": 400}


def seals(*codes, **changes):
    return [SEAL | {"element": code} | changes for code in codes]


def whole(name, rule, parts=(SEAL,), formula="REL_VALVE_ASSESS", **changes):
    """One description of a valve, by all three routes."""
    given = DUTY | changes

    def library():
        data = [{key: x for key, x in part.items() if key != "element"} for part in parts]
        valve = Valve(
            [PartData(part["element"], **own) for part, own in zip(parts, data, strict=True)],
            structure=[Node(x[0], x[2], x[3].split("; ")) for x in given.get("structure", ())],
            groups=[CommonCause(x[0].split("; "), x[1]) for x in given.get("groups", ())],
            evidence=[PartTest([x[0]], *x[1:]) for x in given.get("evidence", ())],
            strengths=[StressStrength(*x[1:]) for x in given.get("strengths", ())],
            **{key: given[key] for key in ("period", "cycles", "hours_per_year")},
        )
        options = {key: given[key] for key in ("method", "combine", "confidence") if key in given}
        return valves.assess(valve, ValveRequirements(given["required"]), **options)

    rows = [[part.get(key) for key in PARTS_HEADER] for part in parts]
    return Slip(
        name,
        rule,
        library,
        (formula, given | {"parts": [PARTS_HEADER, *rows]}),
        ("valves", CLEARED | given | {"valve": "Gate valve", "parts": rows}),
    )


def critical(name, rule, part, **changes):
    arguments = {"critical": "seal", "period": 20000, "hours": 60000} | changes
    table = [list(part), list(part.values())]
    return Slip(name, rule, None, ("REL_VALVE_CRITICAL", arguments | {"parts": table}), None)


def alone(name, rule, library, formula, **arguments):
    return Slip(name, rule, library, (formula, arguments), None)


TWICE = [["valve", None, "and", "leak; jam"], *([x, None, "and", "seal"] for x in ("leak", "jam"))]
FAULT_TREE = [["valve", None, "or", "leak; c"], ["leak", None, "or", "a; b"]]
WEAK = [["flap", 1730, 1224, 0.12, 0.2], ["bonnet", 1730, 1213, 0.12, 0.2]]
MODES = [["leak", "seat ring"], ["jam", "seat-ring"]]

SLIPS = [
    whole("empty beta1", "beta1_empty", seals("seal", beta1=None)),
    whole("empty beta1, no requirement", "beta1_empty", seals("seal", beta1=None), required=None),
    whole("beta2 as beta1", "beta1_below_one", seals("seal", beta1=0.001)),
    whole("beta2 as beta1 throughout", "beta1_below_one", seals(*"abcdefg", beta1=0.001)),
    whole("hours of a cycled part", "fewer_cycles_under_load", [BELLOWS | {"loaded_time": 28}]),
    whole("cycles of a timed part", "cycles_as_hours_under_load", seals("seal", loaded_time=400)),
    whole("cycles for hours", "hours_as_reference_cycles", [BELLOWS | {"reference": 20000}]),
    whole(
        "rate per cycle as printed",
        "part_rate_too_high",
        [{"element": "seat", "unit": "cycles", "rate": 0.002}],
    ),
    whole("period in years", "years_as_hours", period=4),
    whole(
        "days in a year", "short_operating_year", [BELLOWS | {"unit": "years"}], hours_per_year=365
    ),
    whole("strength in kgf/cm²", "stress_units", strengths=[["stem", 1730, 140, 0.12, 0.2]]),
    whole("a fault tree", "fault_tree_gates", seals(*"abc"), structure=FAULT_TREE),
    whole("a flat fault tree", "redundant_top_gate", seals(*"ab"), structure=FAULT_TREE[1:]),
    whole(
        "one code for two seals",
        "part_backs_itself_up",
        structure=[["pair", None, "parallel", "seal; seal"]],
    ),
    whole(
        "group in series", "common_cause_without_redundancy", seals(*"ab"), groups=[["a; b", 0.1]]
    ),
    whole("shared part", "valve_methods_disagree", structure=TWICE, required=0.97),
    whole(
        "shared part, exactly",
        "valve_methods_disagree",
        structure=TWICE,
        required=0.97,
        method="exact",
    ),
    whole(
        "weakest part", "valve_methods_disagree", strengths=WEAK, required=0.91, combine="minimum"
    ),
    whole("bad tests", "part_tests_miss_requirement", evidence=[["seal", 3, 2e5]], confidence=0.9),
    whole("allowed probability of failure", "complement", required=0.01),
    whole("a part's probability of failure", "complement", [BELLOWS | {"probability": 0.02}]),
    whole("codes in two alphabets", "look_alike_names", seals("A1", "А1")),
    critical("critical, empty beta1", "beta1_empty", SEAL | {"beta1": None}),
    critical("critical, assigned life in years", "years_as_hours", SEAL, hours=30),
    alone(
        "hourly rate as printed",
        "part_rate_too_high",
        lambda: valves.TimedPart(0.025, 10),
        "REL_PART_RELIABILITY",
        rate=0.025,
        loaded_time=10,
    ),
    alone(
        "beta2 as beta1 of one part",
        "beta1_below_one",
        lambda: valves.TimedPart(1e-6, 100, beta1=0.001),
        "REL_PART_RATE",
        reliability=0.99,
        loaded_time=100,
        beta1=0.001,
    ),
    alone(
        "cycles between failures as a rate",
        "part_rate_too_high",
        lambda: valves.CycledPart(3500, 500),
        "REL_PART_CYCLES",
        rate=3500,
        cycles=500,
    ),
    alone(
        "probability of failure rescaled",
        "complement",
        lambda: valves.RescaledPart(0.02, 1500, 500),
        "REL_PART_RESCALE",
        probability=0.02,
        reference=1500,
        period=500,
    ),
    alone(
        "rate for a complement",
        "complement",
        None,
        "REL_PART_RATE",
        reliability=0.01,
        loaded_time=9,
    ),
    alone(
        "one strength in kgf/cm²",
        "stress_units",
        None,
        "REL_STRESS_STRENGTH",
        strength=1730,
        stress=140,
        cv_strength=0.12,
        cv_stress=0.2,
    ),
    alone(
        "MTBFs as rates",
        "part_rate_too_high",
        lambda: valves.mean_time_between_failures([3e5, 4e5]),
        "REL_VALVE_MTBF",
        rates=[3e5, 4e5],
    ),
    alone(
        "lives in hours",
        "hours_as_years",
        lambda: valves.Durability([200000]),
        "REL_VALVE_LIFE",
        lives=[200000],
    ),
    Slip(
        "one part spelled two ways",
        "look_alike_names",
        lambda: valves.allocate(MODES, 0.9),
        ("REL_ALLOCATE", {"modes": MODES, "required": 0.9}),
        ("valves", CLEARED | DUTY | {"valve": "Gate valve", "modes": MODES}),
    ),
    # Only a workbook of format 1 can have it: see the template's test_released_cases.
    Slip("blue cells of version 0.1.0", "live_cells_without_common_causes", None, None, None),
]
