"""Formulas of ST CKBA 008 for a whole valve."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from relsheet.formulas.arguments import valves as tables
from relsheet.formulas.arguments.systems import GROUPS, Names
from relsheet.formulas.cells.ranges import Values
from relsheet.formulas.cells.readers import NonNegative, Positive
from relsheet.formulas.declarations.valves.parts import CATEGORY
from relsheet.formulas.spec import COLUMNS, CONFIRMED, Argument, RecordResult, ScalarResult, formula

HOURS_PER_YEAR = Argument(
    "hours_per_year", Positive(), "Operating hours in a year. Default 8000.", 8000.0
)
PARTS = Argument(
    "parts",
    tables.PARTS,
    "Columns element, name, count, unit (hours, cycles or years), then rate, beta1, "
    "loaded_time and beta2, or else probability and reference.",
)
STRUCTURE = Argument(
    "structure",
    tables.STRUCTURE,
    "Columns node, name, gate, inputs. Without it, all parts are in series.",
    (),
)
PERIOD = Argument("period", Positive(), "The period, in hours.")
CYCLES = Argument("cycles", NonNegative(), "Cycles in the period.", None)
COMMON_CAUSES = Argument(
    "groups",
    GROUPS,
    "Common causes. Columns elements (redundant parts, separated by semicolons) and beta, the "
    "share of the failure rate that is common to them.",
    (),
)
METHOD = Argument(
    "method",
    tables.METHOD,
    "Which figure decides if a part is used in several places: lower (default), standard (each "
    "use counts) or exact (the part counts once).",
    "lower",
)
UNKNOWN = Argument(
    "unknown",
    Names(),
    "Parts that may have no data, separated by semicolons. They then count as never failing.",
    (),
)
CRITICAL = Argument(
    "critical", Names(), "The critical failure modes or parts, separated by semicolons."
)
BY_STRENGTH = [
    Argument(
        "strengths", tables.STRENGTHS, "Columns part, strength, stress, cv_strength, cv_stress.", ()
    ),
    Argument("parameters", tables.PARAMETERS, "Columns parameter, mean, cv, lower, upper.", ()),
    Argument(
        "combine",
        tables.COMBINE,
        "product (default) of all rows, or minimum: the weakest alone, which is optimistic.",
        "product",
    ),
]
EXAMPLE = {
    "parts": [
        ["element", "unit", "rate", "beta1"],
        ["seat", "cycles", 2e-6, None],
        ["weld", "hours", 1e-7, 1],
    ],
    "period": 30000,
    "cycles": 500,
}


def cost_of(values: Mapping[str, Any]) -> float:
    passes = 3 if values["groups"] else 1
    return passes * (5e-4 + 1e-4 * (len(values["parts"]) + len(values["structure"])))


@formula(
    "REL_VALVE_RELIABILITY",
    "A valve's reliability from its list of parts: bottom-up as in ST CKBA 008, 6.1 and 6.2, and "
    "exact with shared parts counted once. Empty if there are no parts.",
    CATEGORY,
    [replace(PARTS, default=()), STRUCTURE, replace(PERIOD, default=None), CYCLES, HOURS_PER_YEAR],
    RecordResult(
        {
            "bottom_up": "The standard's figure, which counts a part for each place that uses it.",
            "exact": "The figure that counts each part once.",
            "reliability": "The one of the two that decides.",
            "method": "Which that is: standard or exact.",
            "parts_to_check": "How many parts have no data, or data that the warning questions.",
        }
    ),
    example=EXAMPLE,
    cost=cost_of,
    later=[COMMON_CAUSES, METHOD, UNKNOWN, COLUMNS, replace(CONFIRMED)],
)
def valve_reliability(**given: Any) -> dict[str, object]:
    from relsheet.valves import assess

    found = assess(tables.valve_of(given), method=given["method"], confirmed=given["confirmed"])
    return {
        "bottom_up": found.standard,
        "exact": found.exact,
        "reliability": found.reliability,
        "method": found.method,
        "parts_to_check": len(found.check_parts),
    }


@formula(
    "REL_VALVE_CRITICAL",
    "A valve's reliability by critical failures alone, over its assigned life or resource "
    "(ST CKBA 008, 8.1.4).",
    CATEGORY,
    [
        PARTS,
        CRITICAL,
        PERIOD,
        Argument("hours", Positive(), "The assigned life or resource, in hours."),
        STRUCTURE,
        CYCLES,
        HOURS_PER_YEAR,
        COMMON_CAUSES,
        Argument(
            "method",
            tables.METHOD,
            "For a part used in several places: exact (default) counts it once, standard counts "
            "each use, and lower takes the lower figure, as the workbook does.",
            "exact",
        ),
    ],
    ScalarResult("reliability"),
    example={**EXAMPLE, "critical": "weld", "hours": 60000},
    cost=cost_of,
)
def valve_critical(**given: Any) -> Any:
    from relsheet.valves.assessment import critical_reliability

    return critical_reliability(tables.valve_of(given), given["hours"], given["method"])


@formula(
    "REL_VALVE_STRENGTH",
    "A valve's reliability by strength, load and parameters (ST CKBA 008, 6.3). Empty if both "
    "tables are.",
    CATEGORY,
    BY_STRENGTH,
    RecordResult(
        {
            "reliability": "The valve's reliability: the product of the next two.",
            "no_fracture": "P1, the probability that no part breaks.",
            "within_limits": "P2, the probability that every parameter is within its limits.",
        }
    ),
    example={
        "strengths": [["flap", 1730, 1224, 0.12, 0.2], ["bonnet", 1730, 1213, 0.12, 0.2]],
        "parameters": [["resistance", 1.3, 0.25, None, 2.7]],
    },
    cost=lambda values: 2e-4 + 5e-5 * (len(values["strengths"]) + len(values["parameters"])),
)
def valve_strength(**given: Any) -> dict[str, float | None]:
    from relsheet.valves import assess, combined

    valve, combine = tables.valve_of(given), given["combine"]
    no_fracture, inside = (combined(x, combine) for x in (valve.strengths, valve.parameters))
    return {
        "reliability": assess(valve, combine=combine).strength,
        "no_fracture": no_fracture.reliability if valve.strengths else None,
        "within_limits": inside.reliability if valve.parameters else None,
    }


@formula(
    "REL_VALVE_MTBF",
    "A valve's mean time or cycles between failures (ST CKBA 008, eq. 34 and 35).",
    CATEGORY,
    [
        Argument(
            "rates", Values(NonNegative()), "The parts' failure rates, all per hour or per cycle."
        )
    ],
    ScalarResult("mtbf"),
    example={"rates": [4.5e-7, 2.6e-7, 3.6e-7]},
    cost=lambda values: 3e-5 + 4e-6 * len(values["rates"]),
    diagnosed=True,
)
def valve_mtbf(rates: Sequence[float]) -> float:
    from relsheet.valves import mean_time_between_failures

    return mean_time_between_failures(rates)


_LIFE_KEYS = {
    "life": "The full service life, in years: the shortest of the lives.",
    "resource_hours": "The full resource: that life in operating hours.",
    "resource_cycles": "The full resource in cycles, if the cycles in a year are given.",
    "assigned_life": "The full service life divided by its safety factor.",
    "assigned_hours": "The full resource in hours divided by its safety factor.",
    "assigned_cycles": "The full resource in cycles divided by its safety factor.",
}


@formula(
    "REL_VALVE_LIFE",
    "A valve's full and assigned service life and resource (ST CKBA 008, eq. 36 and 38 to 41).",
    CATEGORY,
    [
        Argument(
            "lives",
            Values(Positive()),
            "The lives, in years, of the parts that cannot be replaced or repaired.",
        ),
        HOURS_PER_YEAR,
        Argument("cycles_per_year", NonNegative(), "Cycles in a year.", None),
        Argument(
            "life_margin", Positive(), "The safety factor on life, usually 1 to 4. Default 1.", 1.0
        ),
        Argument(
            "resource_margin",
            Positive(),
            "The safety factor on resource, usually 1 to 4. Default 1.",
            1.0,
        ),
    ],
    RecordResult(_LIFE_KEYS),
    example={"lives": [30, 40], "cycles_per_year": 125, "life_margin": 2, "resource_margin": 2},
    cost=5e-5,
    diagnosed=True,
)
def valve_life(
    lives: Sequence[float],
    hours_per_year: float,
    cycles_per_year: float | None,
    life_margin: float,
    resource_margin: float,
) -> dict[str, float | None]:
    from relsheet.valves import Durability

    found = Durability(lives, hours_per_year, cycles_per_year, life_margin, resource_margin)
    return {key: getattr(found, key) for key in _LIFE_KEYS}
