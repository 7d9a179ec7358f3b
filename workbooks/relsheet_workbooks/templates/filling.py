"""A template's inputs with a user's table in place of the example's rows."""

import math
from dataclasses import dataclass
from typing import Any

from relsheet import InputError
from relsheet.formulas.arguments.life import life_rows
from relsheet.formulas.arguments.life_table import LifeReader
from relsheet.formulas.arguments.systems import is_fault_tree
from relsheet.formulas.arguments.weibull import Exceeded, Observation, Preceded
from relsheet.formulas.cells.grid import Cell, Grid, is_blank
from relsheet.formulas.cells.lines import Line
from relsheet.formulas.cells.ranges import TITLE_ROWS
from relsheet.formulas.cells.readers import Choice, Number
from relsheet.formulas.cells.status import meaning
from relsheet.formulas.cells.tables import Column, headed_columns
from relsheet.formulas.spec import Argument
from relsheet.text import Text, joined, nested
from relsheet_workbooks.importers.csv_files import FileCells
from relsheet_workbooks.importers.data_files import read_data
from relsheet_workbooks.model.examples import example_inputs
from relsheet_workbooks.model.template import Inputs, InputTable, Template

_MARK_IN_WORDS = Text("For a new workbook, write F and S in that column of the file instead.")


@dataclass(frozen=True)
class Filled:
    inputs: Inputs
    table: InputTable
    count: int
    account: Text


def fill_from(name: str, template: Template, language: str) -> Filled:
    """The file fills the main table or, if only another one can read it by its header, that one.

    The other tables describe the example, so they are left empty.
    """
    if not template.tables:
        raise InputError(
            Text("The workbook {kind} has no table to fill: leave out --from.", kind=template.kind)
        )
    main = template.main_table or template.tables[0].name
    refusals = []
    for table in sorted(template.tables, key=lambda table: table.name != main):
        try:
            cells = read_data(name, _argument(table))
            if table.name == main or _is_headed_as(table, cells.grid):
                return _fill(template, language, table, cells)
        except InputError as error:
            refusals.append(error)
    raise refusals[0]


def _argument(table: InputTable) -> Argument:
    """How a file is read for the table. A sample may come in every form that the formulas take."""
    is_sample = any(isinstance(each.reader, Observation) for each in table.reader.columns)
    return Argument(table.name, LifeReader() if is_sample else table.reader, table.help)


def _is_headed_as(table: InputTable, grid: Grid) -> bool:
    return any(len(headed_columns(table.reader.columns, row)) > 1 for row in grid.rows[:TITLE_ROWS])


def _fill(template: Template, language: str, table: InputTable, cells: FileCells) -> Filled:
    reader, grid = _argument(table).reader, cells.grid
    records = _sample(reader, table, grid) if isinstance(reader, LifeReader) else _rows(table, grid)
    grids = dict(example_inputs(template, language).grids)
    for each in template.tables:
        keys = [column.key for column in each.reader.columns]
        rows = [[record.get(key) for key in keys] for record in records if each is table]
        grids[each.name] = Grid([keys, *rows])
    # A tree means the opposite under the other logic, so the example's must not be left to decide.
    if "logic" in grids and not is_fault_tree(grid):
        grids["logic"] = Grid([[None]])
    return Filled(Inputs(template, language, grids), table, len(records), cells.account)


def _rows(table: InputTable, grid: Grid) -> list[dict[str, Cell]]:
    positions, data, _ = table.reader.locate(table.name, grid)
    columns = [each for each in table.reader.columns if each.key in positions]
    return [
        {
            each.key: _entry(each, grid.cell(row, positions[each.key]), read[each.key])
            for each in columns
        }
        for row, read in zip(data, table.reader.read(table.name, grid), strict=True)
    ]


def _sample(reader: LifeReader, table: InputTable, grid: Grid) -> list[dict[str, Cell]]:
    read = reader.read(table.name, grid)
    lines: dict[str, Line] = read.lines
    first = max(line.grid.headed for line in lines.values())
    codes = set(lines.get("status", [])[first:]) - {None}
    # The workbook will not have the file's header, so what that puts in doubt is settled now.
    # Failure modes are left for the workbook's own input to choose among.
    if all(meaning(code) is not None for code in codes):
        try:
            life_rows(read)
        except InputError as error:
            if "failure" not in {each.values.get("argument") for each in nested(error.text)}:
                raise
            raise InputError(joined([error.text, _MARK_IN_WORDS])) from None
    columns = [each for each in table.reader.columns if each.key in lines]
    records = (
        {
            each.key: _entry(each, lines[each.key].cell(row), lines[each.key].get(row))
            for each in columns
        }
        for row in range(first, max(map(len, lines.values())))
    )
    return [record for record in records if any(cell is not None for cell in record.values())]


def _entry(column: Column, cell: Cell, value: Any) -> Cell:
    """Numbers and dates go into the workbook as such, and words as the user wrote them."""
    if value is None or is_blank(cell):
        return None
    if isinstance(value, Exceeded | Preceded):
        return f"{'>' if isinstance(value, Exceeded) else '<'}{value:.15g}"
    if isinstance(column.reader, Number):
        return None if value == math.inf else value
    if not isinstance(cell, str):
        return cell
    is_number = isinstance(column.reader, Choice) and cell.strip().isdecimal()
    return int(cell) if is_number else cell.strip()
