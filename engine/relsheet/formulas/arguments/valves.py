"""Readers of the tables that describe a valve, and the engine's objects for their rows."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeAlias

from relsheet.diagnostics import Diagnostic, quietly
from relsheet.errors import InputError
from relsheet.formulas.arguments.systems import (
    ELEMENTS,
    EXPOSURE,
    FAILURES,
    GATE,
    INPUTS,
    NAME,
    NODE,
    Name,
)
from relsheet.formulas.cells.readers import (
    Choice,
    Label,
    NonNegative,
    Number,
    Positive,
    Probability,
    Whole,
)
from relsheet.formulas.cells.tables import Column, Columns, optional
from relsheet.text import Text

if TYPE_CHECKING:
    from relsheet.valves import PartData, Valve

Row: TypeAlias = Mapping[str, Any]

MAX_COUNT = 10**6
COUNT = Whole(1, MAX_COUNT)
COMBINE = Choice({"product": ("произведение",), "minimum": ("минимум", "min")})
METHOD = Choice(
    {
        "lower": ("меньшее", "меньший", "lowest"),
        "standard": ("по стандарту", "стандарт", "bottom-up", "bottom up"),
        "exact": ("точное", "точный"),
    }
)
SCHEME = Choice(
    {
        "blocks": ("структурная схема", "block diagram", "structural", "6.1"),
        "modes": ("схема отказов", "failure modes", "failure criteria", "6.2"),
    }
)
TYPICAL = Choice(
    {
        "ball": ("кран", "plug", "ball valve", "plug valve"),
        "check": ("обратный", "check valve", "клапан обратный", "обратный клапан"),
        "gate": ("задвижка", "gate valve"),
        "safety": ("предохранительный", "safety valve", "клапан предохранительный"),
        "control": ("регулирующий", "control valve", "клапан регулирующий"),
        "stop": ("запорный", "shut-off", "stop valve", "отсечной", "клапан запорный"),
    }
)
UNIT = Choice(
    {
        "hours": ("часы", "hour", "h", "1/h", "ч", "1/ч", "час", "часов"),
        "cycles": ("циклы", "cycle", "1/cycle", "цикл", "1/цикл", "циклов"),
        "years": ("годы", "year", "год", "года", "лет"),
    }
)


PART = Column("part", Label(), words="part")


def _examine_parts(rows: Sequence[Row]) -> Iterator[Diagnostic]:
    from relsheet.valves.review import of_table

    parts = []
    for index, row in enumerate(rows):
        # The formula itself refuses such a row, and the other rows can still be examined.
        with suppress(InputError):
            parts.append((index, _part_data(row)))
    return of_table(parts)


PARTS = Columns(
    Column("element", Name(), words="element"),
    NAME,
    optional("count", COUNT, "count"),
    Column("unit", UNIT, required=False, words="part_unit"),
    optional("rate", NonNegative(), "rate", quantity="rate", unit="unit"),
    optional("beta1", Positive(), "beta1"),
    optional("loaded_time", NonNegative(), "loaded_time", quantity="time", unit="unit"),
    optional("beta2", NonNegative(), "beta2"),
    optional("probability", Probability(closed=True), "known"),
    optional("reference", Positive(), "reference", quantity="time", unit="unit"),
    optional("source", Label(), "source"),
    examine=_examine_parts,
)
STRUCTURE = Columns(NODE, NAME, GATE, INPUTS)
STRENGTHS = Columns(
    PART,
    Column("strength", Positive(), words="strength", quantity="stress"),
    Column("stress", Positive(), words="stress", quantity="stress"),
    Column("cv_strength", NonNegative(), words="cv_strength", quantity="fraction"),
    Column("cv_stress", NonNegative(), words="cv_stress", quantity="fraction"),
    optional("material", Label(), "material"),
)
PARAMETERS = Columns(
    Column("parameter", Label(), words="parameter"),
    Column("mean", Positive(), words="mean", quantity="stress"),
    Column("cv", Positive(), words="cv", quantity="fraction"),
    optional("lower", Number(), "lower", quantity="stress"),
    optional("upper", Number(), "upper", quantity="stress"),
)
MODES = Columns(Column("mode", Label(), words="valve_mode"), PART)
LIVES = Columns(
    PART,
    optional("life", Positive(), "life", quantity="time", unit="years"),
    optional("rate", Positive(), "rate", quantity="rate", unit="hours"),
)
TESTS = Columns(ELEMENTS, FAILURES, EXPOSURE)

_AS_READ = ("period", "cycles", "hours_per_year", "scheme", "critical", "unknown")
_PART_DATA = ("rate", "probability", "reference", "beta1", "beta2", "loaded_time")


def valve_of(given: Mapping[str, Any]) -> "Valve":
    """The valve in these arguments, as read. Any of them may be absent."""
    from relsheet import valves
    from relsheet.systems import CommonCause, Node
    from relsheet.valves.inputs import each_row
    from relsheet.valves.life import HOURS_PER_YEAR

    def rows(name: str, kind: Any, *keys: str) -> list[Any]:
        with quietly():
            return each_row(
                name, given.get(name, ()), lambda row: kind(*(row[key] for key in keys))
            )

    strength = ("strength", "stress", "cv_strength", "cv_stress")
    return valves.Valve(
        each_row("parts", given.get("parts", ()), _part_data),
        structure=rows("structure", Node, "node", "gate", "inputs"),
        groups=rows("groups", CommonCause, "elements", "beta"),
        evidence=rows("evidence", valves.PartTest, "elements", "failures", "exposure"),
        strengths=rows("strengths", valves.StressStrength, *strength),
        parameters=rows("parameters", valves.Parameter, "mean", "cv", "lower", "upper"),
        modes=[(row["mode"], row["part"]) for row in given.get("modes", ())],
        lives=_lives(given.get("lives", ()), given.get("hours_per_year", HOURS_PER_YEAR)),
        life_margin=given.get("life_margin"),
        resource_margin=given.get("resource_margin"),
        **{name: given[name] for name in _AS_READ if name in given},
    )


def _part_data(row: Row) -> "PartData":
    from relsheet.valves import PartData

    code = row["element"]
    if row["unit"] is None:
        raise InputError(Text("{part!r} has no unit: enter hours, cycles or years.", part=code))
    data = {key: row[key] for key in _PART_DATA}
    return PartData(code, row["unit"], count=row["count"] or 1, **data)


def _lives(rows: Sequence[Row], hours_per_year: float) -> list[float]:
    from relsheet.valves.inputs import each_row
    from relsheet.valves.life import check_hours_per_year
    from relsheet.valves.validation import life_of

    check_hours_per_year(hours_per_year)
    with quietly():
        return each_row(
            "lives",
            rows,
            lambda row: life_of(row["part"], row["life"], row["rate"], hours_per_year),
        )
