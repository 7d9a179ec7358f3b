"""A template's example as the cells of a workbook, and what a user's workbook has left of it."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from relsheet.diagnostics import Diagnostic
from relsheet.formulas.cells.diagnostics import EXAMPLE_ROWS, EXAMPLE_VALUE
from relsheet.formulas.cells.grid import Cell, Grid
from relsheet.formulas.cells.readers import CellReader, Choice, Number, shown
from relsheet.text import Text, joined, named
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model.template import FORMAT_VERSION, Field, Inputs, InputTable, Template

_SHORTEST_COLUMN = 4


def keywords(reader: Choice, language: str) -> dict[str, str]:
    """Each keyword as a workbook in this language spells it."""
    return {
        keyword: others[0] if language == "ru" and others else keyword
        for keyword, others in reader.options.items()
    }


def example_inputs(template: Template, language: str, version: int = FORMAT_VERSION) -> Inputs:
    """The inputs with which a workbook of this format was made."""

    def cell(example: Cell, reader: CellReader) -> Cell:
        if not isinstance(example, str):
            return example
        spelled = keywords(reader, language) if isinstance(reader, Choice) else {}
        return spelled.get(example) or translate(example, language)

    def example(item: Field | InputTable) -> Any:
        return item.earlier_examples.get(version, item.example)

    grids = {each.name: Grid([[cell(example(each), each.reader)]]) for each in template.fields}
    for table in template.all_tables:
        rows = [
            [cell(given, column.reader) for given, column in zip_longest(row, table.columns)]
            for row in example(table)
        ]
        grids[table.name] = table.grid(rows)
    return Inputs(template, language, grids | template.lacking(version))


def left_as_example(inputs: Inputs) -> set[str]:
    """The names of the fields and tables that still hold the template's example."""
    example = example_inputs(inputs.template, inputs.language, inputs.format)
    return {name for name in inputs.grids if inputs.read(name) == example.read(name)}


def leftovers(inputs: Inputs) -> Iterator[Diagnostic]:
    """What is left of the example, once the user has entered an item or data of their own."""
    template, left = inputs.template, left_as_example(inputs)
    described = [each for each in template.fields if each.if_example]
    if left >= {each.name for each in described} | {
        each.name for each in template.tables if each.if_example
    }:
        return
    example = example_inputs(template, inputs.language, inputs.format)
    for table in template.tables:
        if table.if_example and (text := _in_table(table, inputs, example)):
            yield EXAMPLE_ROWS(text, table.name, subject=table.name, severity=table.if_example)
    for each in described:
        cell = inputs[each.name]
        if each.name in left and not cell.is_blank and template.uses(inputs, each.name):
            text = Text(
                "{name} is still the example's, {value}: replace it if it is not yours.",
                name=named(each.name),
                value=shown(cell.rows[0][0]),
            )
            yield EXAMPLE_VALUE(text, each.name, subject=each.name, severity=each.if_example)


def _in_table(table: InputTable, inputs: Inputs, example: Inputs) -> Text | None:
    rows, given = inputs.read(table.name), example.read(table.name)
    if not rows or not given:
        return None
    if count := _leftover_rows(rows, given):
        return Text(
            "{table} still holds rows of the example ({count}), which enter the results: replace "
            "or clear them.",
            table=named(table.name),
            count=count,
        )
    left = [
        named(column.key, table.name)
        for column in table.columns
        if isinstance(column.reader, Number)
        and _is_telling(cells := [row[column.key] for row in given])
        and [row.get(column.key) for row in rows[: len(cells)]] == cells
    ]
    if not left:
        return None
    return Text(
        "{table} still holds the example's numbers under {columns}, which enter the results: "
        "replace or clear them.",
        columns=joined(left, ", "),
        table=named(table.name),
    )


def _is_telling(cells: list[Any]) -> bool:
    """Whether a user is unlikely to type this very column."""
    numbers = [cell for cell in cells if cell is not None]
    return len(set(numbers)) >= _SHORTEST_COLUMN and numbers != list(range(1, len(numbers) + 1))


def _leftover_rows(rows: list[dict[str, Any]], example: list[dict[str, Any]]) -> int:
    """A row with a number and something else that is filled in is unlikely to be the user's own,
    so it counts wherever it stands. Plainer rows count only if the example's end is in its place,
    as a shorter list typed over the example, or one typed below it, leaves it.
    """
    cells = [value for value in example[-1].values() if value is not None]
    has_number = any(not isinstance(value, str | bool) for value in cells)
    if has_number and len(cells) > 1:
        return sum(row in example for row in rows)
    end = slice(max(len(example) - (1 if has_number else 2), 0), len(example))
    if rows[end] != example[end]:
        return 0
    return sum(own == given for own, given in zip(rows, example, strict=False))
