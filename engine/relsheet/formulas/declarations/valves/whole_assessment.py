"""The formula that judges a whole valve against its requirements."""

from dataclasses import replace
from typing import Any

from relsheet.errors import InputError
from relsheet.formulas.arguments import valves as tables
from relsheet.formulas.cells.ranges import Rows
from relsheet.formulas.cells.readers import Choice, Positive, Probability
from relsheet.formulas.cells.tables import Column, Columns
from relsheet.formulas.declarations.valves import whole
from relsheet.formulas.declarations.valves.parts import CATEGORY
from relsheet.formulas.spec import CONFIRMED, Argument, RecordResult, formula
from relsheet.text import Text

_FURTHER = (
    *("rate", "mtbf_hours", "mtbf_cycles", "life", "resource_hours", "resource_cycles"),
    *("assigned_life", "assigned_hours", "assigned_cycles", "bound"),
)
_REQUIREMENTS = Columns(
    Column("measure", Choice(dict.fromkeys(_FURTHER, ())), words="measure"),
    Column("value", Positive(), words="required"),
)


@formula(
    "REL_VALVE_ASSESS",
    "A valve against all of its requirements, as the valves workbook judges it (ST CKBA 008, 5.10 "
    "and 6 to 8). Common causes count in every figure.",
    CATEGORY,
    [
        replace(whole.PARTS, default=()),
        whole.STRUCTURE,
        replace(whole.PERIOD, default=None),
        whole.CYCLES,
        whole.HOURS_PER_YEAR,
        Argument("required", Probability(), "The reliability required of the valve.", None),
        whole.COMMON_CAUSES,
        whole.METHOD,
        replace(whole.CRITICAL, default=()),
        Argument(
            "required_critical",
            Probability(),
            "The required reliability by critical failures.",
            None,
        ),
        Argument(
            "requirements",
            _REQUIREMENTS,
            "Further requirements. Columns measure and value; the measures are rate, mtbf_hours, "
            "mtbf_cycles, life, resource_hours, resource_cycles, assigned_life, assigned_hours, "
            "assigned_cycles and bound.",
            (),
        ),
        whole.UNKNOWN,
        *whole.BY_STRENGTH,
        Argument(
            "lives", tables.LIVES, "Columns part, and life in years or failure rate per hour.", ()
        ),
        Argument("life_margin", Positive(), "The safety factor for the assigned life.", None),
        Argument(
            "resource_margin", Positive(), "The safety factor for the assigned resource.", None
        ),
        Argument(
            "evidence", tables.TESTS, "Tests of parts. Columns elements, failures, exposure.", ()
        ),
        Argument("confidence", Probability(), "The confidence of the lower bound (5.15).", None),
        replace(
            CONFIRMED,
            help="The codes of the diagnostics whose input you have checked, separated by "
            "semicolons. A verdict that depends on such an input is undecided until then.",
        ),
    ],
    RecordResult(
        {
            "decision": "complies, fails, undecided or no_requirement.",
            "reliability": "The reliability by parts over the period, by the method that decides.",
            "method": "That method: standard or exact.",
            "strength": "The reliability by strength and parameters.",
            "critical": "The reliability by critical failures, over the longest span checked.",
            "critical_hours": "The most hours over which the required critical figure holds.",
            "lower": "The lower confidence bound from the tests of parts.",
            "missed": "The measures that miss their requirements.",
            "undecided": "The measures that could not be checked.",
            "single_points": "The parts whose failure alone fails the valve.",
        }
    ),
    example={**whole.EXAMPLE, "required": 0.99, "critical": "weld", "required_critical": 0.995},
    cost=lambda values: 5 * whole.cost_of(values),
)
def valve_assess(**given: Any) -> dict[str, object]:
    from relsheet.valves import ValveRequirements, assess
    from relsheet.valves.assessment import UNDECIDED

    further = _by_measure(given["requirements"])
    required = ValveRequirements(given["required"], given["required_critical"], **further)
    options = {name: given[name] for name in ("method", "combine", "confidence", "confirmed")}
    found = assess(tables.valve_of(given), required, **options)
    deciding, bound = [each for each in found.measures if each.decides], found.measure("bound")
    return {
        "decision": found.decision,
        "reliability": found.reliability,
        "method": found.method,
        "strength": found.strength,
        "critical": found.critical,
        "critical_hours": found.critical_hours,
        "lower": bound and bound.figure,
        "missed": "; ".join(x.key for x in deciding if x.state == "missed") or None,
        "undecided": "; ".join(x.key for x in deciding if x.state in UNDECIDED) or None,
        "single_points": "; ".join(found.single_points) or None,
    }


def _by_measure(rows: Rows) -> dict[str, float]:
    values: dict[str, float] = {}
    for index, row in enumerate(rows):
        if row["measure"] in values:
            problem = Text("{measure} is required twice: remove one row.", measure=row["measure"])
            raise InputError(problem, "requirements", index)
        values[row["measure"]] = row["value"]
    return values
