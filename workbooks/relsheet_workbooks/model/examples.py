"""A template's example as the cells of a workbook in one language."""

from itertools import zip_longest

from relsheet.formulas.cells.grid import Cell, Grid
from relsheet.formulas.cells.readers import CellReader, Choice
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model.template import Inputs, Template


def keywords(reader: Choice, language: str) -> dict[str, str]:
    """Each keyword as a workbook in this language spells it."""
    return {
        keyword: others[0] if language == "ru" and others else keyword
        for keyword, others in reader.options.items()
    }


def example_inputs(template: Template, language: str) -> Inputs:
    def cell(example: Cell, reader: CellReader) -> Cell:
        if not isinstance(example, str):
            return example
        spelled = keywords(reader, language) if isinstance(reader, Choice) else {}
        return spelled.get(example) or translate(example, language)

    grids = {each.name: Grid([[cell(each.example, each.reader)]]) for each in template.fields}
    for table in template.all_tables:
        columns = table.reader.columns
        rows = [
            [cell(example, column.reader) for example, column in zip_longest(row, columns)]
            for row in table.example
        ]
        grids[table.name] = Grid([[column.key for column in columns], *rows])
    return Inputs(template, language, grids)


def left_as_example(inputs: Inputs) -> set[str]:
    """The names of the fields and tables that still hold the template's example."""
    example = example_inputs(inputs.template, inputs.language)
    return {name for name in inputs.grids if inputs.read(name) == example.read(name)}


def leftover_rows(inputs: Inputs, name: str) -> int:
    """How many rows of a table are still the example's.

    A row with a number and something else that is filled in is unlikely to be the user's own, so
    it counts wherever it stands. Plainer rows count only if the example's end is in its place, as
    a shorter list typed over the example, or one typed below it, leaves it.
    """
    rows, example = inputs.read(name), example_inputs(inputs.template, inputs.language).read(name)
    if not example:
        return 0
    cells = [value for value in example[-1].values() if value is not None]
    has_number = any(not isinstance(value, str | bool) for value in cells)
    if has_number and len(cells) > 1:
        return sum(row in example for row in rows)
    end = slice(max(len(example) - (1 if has_number else 2), 0), len(example))
    if rows[end] != example[end]:
        return 0
    return sum(own == given for own, given in zip(rows, example, strict=False))
