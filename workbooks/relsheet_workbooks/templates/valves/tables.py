"""The lists of the valve workbook. Each is optional: an empty one is left out of the results."""

from relsheet.formulas.arguments import systems, valves
from relsheet.text import Text, joined
from relsheet_workbooks.model.template import InputTable
from relsheet_workbooks.templates.valves import example

_RATE = "0.00#E+00"
_NAME, _PART = Text("Name"), Text("Part")
_CODES = Text("Elements (codes, separated by semicolons)")
_OPTIONAL = Text("Clear the rows to leave this out.")

PARTS = InputTable(
    "parts",
    Text("Parts"),
    Text(
        "A row for each physical part, or for a count of like parts that must all work. Give "
        "either a failure rate per hour or per cycle, with its power of ten (2.5E-8, where the "
        "standard prints 0.025), or a known reliability and the hours, cycles or years that it is "
        "known over. The time under load is in the row's unit; left empty, it is the whole period. "
        "An hourly rate needs β1; β2 is 0.001 if empty. Annexes A and Б have reference values."
    ),
    valves.PARTS,
    {
        "element": Text("Code"),
        "name": _NAME,
        "count": Text("Count (like parts)"),
        "unit": Text("Unit (hours, cycles, years)"),
        "rate": Text("Failure rate, λ0"),
        "beta1": "β1",
        "loaded_time": Text("Under load"),
        "beta2": "β2",
        "probability": Text("Known reliability"),
        "reference": Text("Known over"),
        "source": Text("Data source"),
    },
    example.PARTS,
    {"rate": _RATE},
)
STRUCTURE = InputTable(
    "structure",
    Text("Failure modes"),
    Text(
        "A row for the valve, and one for each failure mode (6.2) or block (6.1). Inputs are codes "
        "from this sheet or from Parts, separated by semicolons; a code used twice is one physical "
        "part. Gates say what must work, unlike those of a fault tree: and (series) = all "
        "inputs; or (parallel) = any one (redundancy); a number k = at least k. With no rows, "
        "all parts must work. Annex Г lists the usual modes."
    ),
    valves.STRUCTURE,
    {"node": Text("Node"), "name": _NAME, "gate": Text("Gate"), "inputs": Text("Inputs (codes)")},
    example.STRUCTURE,
    earlier_examples={1: example.RELEASED_STRUCTURE},
)
STRENGTHS = InputTable(
    "strengths",
    Text("Strength of parts"),
    joined(
        [
            Text(
                "For a valve with no failure data (6.3). The allowable stress stands for the mean "
                "strength, and is in the unit of the calculated stress. Coefficients of variation "
                "are fractions: see Annex Е for strength, and take 0.2 to 0.3 for stress if it is "
                "unknown."
            ),
            _OPTIONAL,
        ]
    ),
    valves.STRENGTHS,
    {
        "part": Text("Part and stress"),
        "strength": Text("Allowable stress"),
        "stress": Text("Calculated stress"),
        "cv_strength": Text("Coefficient of variation of strength"),
        "cv_stress": Text("Coefficient of variation of stress"),
        "material": Text("Material (of the part)"),
    },
    example.STRENGTHS,
    earlier_examples={1: example.RELEASED_STRENGTHS},
)
PARAMETERS = InputTable(
    "parameters",
    Text("Valve parameters"),
    joined(
        [
            Text(
                "Parameters that must stay within one or two limits (6.3). Annex Е has "
                "coefficients of variation."
            ),
            _OPTIONAL,
        ]
    ),
    valves.PARAMETERS,
    {
        "parameter": Text("Parameter"),
        "mean": Text("Mean (value)"),
        "cv": Text("Coefficient of variation"),
        "lower": Text("Lower limit"),
        "upper": Text("Upper limit"),
    },
    example.PARAMETERS,
)
MODES = InputTable(
    "modes",
    Text("Allocation"),
    joined(
        [
            Text(
                "To split the required reliability among parts with no data (6.4): a row for each "
                "part of each failure mode. The sheet Typical parts has lists to start from."
            ),
            _OPTIONAL,
        ]
    ),
    valves.MODES,
    {"mode": Text("Failure mode"), "part": _PART},
    example.MODES,
    earlier_examples={1: example.RELEASED_MODES},
)
LIVES = InputTable(
    "lives",
    Text("Lives of parts"),
    joined(
        [
            Text(
                "The parts that cannot be replaced or repaired (7.1). Give each either its life, "
                "from wear or corrosion, or its failure rate."
            ),
            _OPTIONAL,
        ]
    ),
    valves.LIVES,
    {"part": _PART, "life": Text("Life, years"), "rate": Text("Failure rate, 1/h")},
    example.LIVES,
    {"rate": _RATE},
)
GROUPS = InputTable(
    "groups",
    Text("Common causes"),
    Text(
        "Optional, and an addition to the standard (5.13). A row for each group of redundant "
        "parts that one cause can fail together. Beta is that cause's share of the failure rate, "
        "such as 0.1."
    ),
    systems.GROUPS,
    {"elements": _CODES, "beta": Text("Beta (common share)")},
    [],
)
EVIDENCE = InputTable(
    "evidence",
    Text("Part tests"),
    Text(
        "Optional, and an addition to the standard (5.15): gives a lower confidence bound. A row "
        "for each kind of part tested. Exposure is the total of all specimens under load, in the "
        "unit that the part has on the Parts sheet."
    ),
    valves.TESTS,
    {"elements": _CODES, "failures": Text("Failures (in tests)"), "exposure": Text("Exposure")},
    [],
)
TABLES = (PARTS, STRUCTURE, STRENGTHS, PARAMETERS, MODES, LIVES, GROUPS, EVIDENCE)
