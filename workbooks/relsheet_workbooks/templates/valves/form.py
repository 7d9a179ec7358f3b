"""The single inputs of the valve workbook."""

from relsheet.diagnostics import Severity
from relsheet.formulas.arguments.systems import Names
from relsheet.formulas.arguments.valves import COMBINE, METHOD, SCHEME, TYPICAL
from relsheet.formulas.cells.readers import (
    CellReader,
    Label,
    NonNegative,
    Positive,
    Probability,
    YesNo,
)
from relsheet.text import Text
from relsheet_workbooks.model.template import (
    Field,
    Inputs,
    Live,
    Ref,
    Section,
    Use,
    confirmed_field,
)
from relsheet_workbooks.templates.valves.example import RELEASED_NAME

HOURS, CYCLES, YEARS, PER_HOUR = Text("h"), Text("cycles"), Text("years"), Text("1/h")

_POSITIVE = Positive()


def _words(name: str, label: Text) -> Field:
    return Field(name, label, Label(), None, default="", wide=True)


def _need(
    name: str,
    label: Text,
    unit: str,
    example: float | None = None,
    reader: CellReader = _POSITIVE,
    if_example: Severity | None = None,
) -> Field:
    return Field(name, label, reader, example, unit, default=None, if_example=if_example)


def _by_parts(field: str, *more: str) -> Use:
    names = ("parts", "structure", "period", "cycles", "hours_per_year", "groups", "unknown", *more)
    return Use("REL_VALVE_RELIABILITY", {**{name: Ref(name) for name in names}, "field": field})


def _option(name: str, label: Text, reader: CellReader, help: Text, default: object) -> Field:
    return Field(name, label, reader, None, help=help, default=default, since=2)


_SIX_PLACES = "0.000000"

# Many real valves have the example's duty and factors, so those are only noted if they are left.
_VALVE = [
    Field(
        "valve",
        Text("Valve"),
        Label(),
        Text("Angle shut-off valve, normally closed, with an electric actuator"),
        default="",
        wide=True,
        if_example="check",
        earlier_examples={1: RELEASED_NAME},
    ),
    Field(
        "period",
        Text("Period that the valve must last"),
        Positive(),
        30000,
        HOURS,
        Text("Under load and idle together."),
        default=None,
        if_example="note",
    ),
    Field(
        "cycles", Text("Cycles in the period"), NonNegative(), 500, default=None, if_example="note"
    ),
    Field(
        "hours_per_year",
        Text("Operating hours in a year"),
        Positive(),
        7500,
        HOURS,
        Text("8000 in formula (38); 7500 and 8760 in the standard's examples."),
        if_example="note",
    ),
    _need(
        "required", Text("Required reliability over the period"), "", 0.91, Probability(), "check"
    ),
]
_RESULT = [
    Live(
        Text("By parts: the figure that decides"),
        _by_parts("reliability", "method"),
        help=Text("With common causes. A part with no data counts as never failing."),
        format=_SIX_PLACES,
    ),
    Live(
        Text("By parts, as in the standard (6.1, 6.2)"), _by_parts("bottom_up"), format=_SIX_PLACES
    ),
    Live(Text("By parts, shared parts counted once"), _by_parts("exact"), format=_SIX_PLACES),
    Live(
        Text("Parts to check, count"),
        _by_parts("parts_to_check"),
        help=Text("They lack data, or have data that is in question. The results say which."),
    ),
    Live(
        Text("By strength and parameters (6.3)"),
        Use(
            "REL_VALVE_STRENGTH",
            {name: Ref(name) for name in ("strengths", "parameters", "combine")}
            | {"field": "reliability"},
        ),
        format=_SIX_PLACES,
    ),
]
_METHODS = [
    _option(
        "method",
        Text("Figure by parts that decides"),
        METHOD,
        Text("They differ if a part is used in several places. If empty, the lower one decides."),
        "lower",
    ),
    _option(
        "scheme",
        Text("Kind of scheme"),
        SCHEME,
        Text(
            "blocks: a block diagram (6.1). modes: failure modes (6.2). If empty, the gates series "
            "and parallel, or no gates, mean a block diagram."
        ),
        None,
    ),
    Field(
        "combine",
        Text("Combine strengths and parameters by"),
        COMBINE,
        "minimum",
        help=Text("The standard allows both; the minimum is optimistic. The results show both."),
        default="product",
        if_example="note",
    ),
    Field(
        "unknown",
        Text("Parts to solve for (6.4)"),
        Names(),
        None,
        help=Text(
            "Codes of parts, separated by semicolons. They may lack data: the results give the "
            "reliability that they need."
        ),
        default=(),
    ),
    _option(
        "typical",
        Text("Allocate over the typical parts of (6.4)"),
        TYPICAL,
        Text("A kind of valve from Tables И.5 to И.10, in place of the sheet Allocation."),
        None,
    ),
    confirmed_field(since=2),
]
_ASSIGNED = [
    Field(
        "life_margin",
        Text("Safety factor on service life, n"),
        Positive(),
        3,
        help=Text("Usually 1 to 4. Leave empty for no assigned value."),
        default=None,
        if_example="note",
    ),
    Field(
        "resource_margin",
        Text("Safety factor on resource, m"),
        Positive(),
        4,
        default=None,
        if_example="note",
    ),
    Field(
        "critical",
        Text("Critical failure modes"),
        Names(),
        "R21",
        help=Text("Codes of failure modes or parts, separated by semicolons."),
        default=(),
        if_example="note",
    ),
    _need(
        "required_critical",
        Text("Required reliability by critical failures"),
        "",
        0.95,
        Probability(),
        if_example="note",
    ),
]
_FURTHER = [
    _need("required_rate", Text("Highest failure rate allowed"), PER_HOUR),
    _need("required_mtbf_hours", Text("Required MTBF in hours"), HOURS),
    _need("required_mtbf_cycles", Text("Required MTBF in cycles"), CYCLES),
    _need("required_life", Text("Required full service life"), YEARS, 20, if_example="note"),
    _need("required_resource_hours", Text("Required full resource in hours"), HOURS),
    _need("required_resource_cycles", Text("Required full resource in cycles"), CYCLES),
    _need("required_assigned_life", Text("Required assigned life"), YEARS),
    _need("required_assigned_hours", Text("Required assigned resource in hours"), HOURS),
    _need("required_assigned_cycles", Text("Required assigned resource in cycles"), CYCLES),
    _need("required_bound", Text("Required lower confidence bound"), "", None, Probability()),
    Field(
        "confidence",
        Text("Confidence of that bound"),
        Probability(),
        0.9,
        help=Text("0.95 in safety systems, 0.9 in normal operation (5.15). Needs part tests."),
        default=None,
    ),
]
_REPORT = [
    _words("organisation", Text("Design organisation")),
    _words("document", Text("Document number")),
    _words("task", Text("Purpose and basis of the calculation")),
    _words("assumptions", Text("Your own assumptions")),
    _words("sources", Text("Further data sources")),
    _words("remedies", Text("Design weaknesses, remedies and their effect")),
    _words("proposals", Text("Proposals for the limiting parts")),
    _words("decision", Text("Decision on the next stage of development")),
    _option(
        "frame",
        Text("Frame and title block"),
        YesNo(),
        Text("yes gives each page the frame and title block of GOST 2.104, as 9.1 asks."),
        False,
    ),
]
SECTIONS = (
    Section(Text("Valve, period and requirement"), _VALVE),
    Section(Text("Reliability of the valve"), _RESULT),
    Section(Text("Choice of method (optional)"), _METHODS),
    Section(Text("Assigned life and resource (optional)"), _ASSIGNED),
    Section(Text("Further requirements (optional)"), _FURTHER),
    Section(Text("Your text for the report"), _REPORT),
)
FIELDS = {row.name: row for each in SECTIONS for row in each.rows if isinstance(row, Field)}
REQUIREMENTS = tuple(name for name in FIELDS if name.startswith("required"))


def uses(inputs: Inputs, name: str) -> bool:
    """Whether a field bears on the results."""
    read = inputs.read
    units = {row["unit"] for row in read("parts")}
    in_cycles = any(read(each) for each in REQUIREMENTS if each.endswith("_cycles"))
    needs = {
        "period": read("parts") or in_cycles,
        "cycles": "cycles" in units or in_cycles,
        "hours_per_year": "years" in units or read("lives") or read("required_assigned_life"),
        "combine": read("strengths") or read("parameters"),
        "life_margin": read("lives"),
        "resource_margin": read("lives"),
    }
    return bool(needs.get(name, True))
