"""Units that the user types into a workbook's cells: beside an input, or as an input."""

from collections.abc import Iterator
from fractions import Fraction

from relsheet.diagnostics import Diagnostic
from relsheet.formulas.cells.conversion import scaled
from relsheet.formulas.cells.diagnostics import OTHER_UNIT, UNIT_CONVERTED, UNKNOWN_UNIT
from relsheet.formulas.cells.grid import Cell
from relsheet.formulas.cells.headers import is_unit
from relsheet.formulas.cells.numerals import as_number
from relsheet.formulas.cells.readers import shown
from relsheet.formulas.cells.tables import Table
from relsheet.formulas.cells.units import HOURS, parse_unit
from relsheet.text import Text, named


def about_unit_of_values(table: Table, name: str, typed: str) -> Iterator[Diagnostic]:
    """The input `name` has the unit in which the results of this table are shown."""
    named_unit = parse_unit(typed)
    for column in table.layout.present if named_unit.name or is_unit(typed) else ():
        unit = table.conversion.units.get(column.key)
        if column.quantity != "life" or unit is None or not unit.name:
            continue
        if (unit.name, unit.power) != (named_unit.name, named_unit.power):
            index = table.layout.positions[column.key]
            text = Text(
                "The column {column} is in {unit}, but {name} is {typed}. Lives are not converted: "
                "correct that input, and give the other inputs in the column's unit too.",
                column=table.layout.title(index),
                unit=shown(table.layout.stated[column.key]),
                name=named(name),
                typed=shown(typed),
            )
            yield table.layout.about(index, OTHER_UNIT, text)
            return


def in_own_unit(name: str, cell: Cell, typed: str, own: str) -> tuple[Cell, Diagnostic | None]:
    """The cell in the unit `own`, which is empty for an input that has none of its own."""
    number, stated, wanted = as_number(cell), parse_unit(typed), parse_unit(own)
    is_plain = not (stated.power or stated.is_percent or stated.unknown)
    if number is None or (is_plain and stated.name == (wanted.name if own else "hours")):
        return cell, None
    values = {"name": named(name), "typed": shown(typed)}
    is_time = wanted.name in HOURS and stated.name in (*HOURS, None) and stated.is_stated
    is_alike = stated.is_reciprocal == wanted.is_reciprocal or stated.name is None
    if is_time and is_alike and not stated.unknown and not stated.is_percent:
        size = (
            Fraction(10**stated.power)
            * HOURS[stated.name or str(wanted.name)]
            / HOURS[str(wanted.name)]
        )
        converted = scaled(name, number, 1 / size if wanted.is_reciprocal else size)
        text = Text(
            "{name} has the unit {typed}, and is read as {value:,.10g} {own}. Live cells do not "
            "see a unit: enter that number, and restore the unit.",
            value=converted,
            own=own,
            **values,
        )
        return converted, UNIT_CONVERTED(text, name, subject=name)
    text = Text(
        "{name} has {typed} beside it, which is not applied. If the number is in another unit than "
        "its input asks for, convert it.",
        **values,
    )
    may_matter = own or stated.name in HOURS or stated.power or stated.is_percent
    return cell, UNKNOWN_UNIT(text, name, subject=name, severity="check" if may_matter else "note")
