"""A template's inputs with a user's table in place of the example's rows."""

import math
from dataclasses import dataclass, replace
from functools import partial

from relsheet import InputError
from relsheet.formulas.arguments.life_table import LifeColumns, LifeReader
from relsheet.formulas.arguments.systems import is_fault_tree
from relsheet.formulas.cells.columns import Column
from relsheet.formulas.cells.conversion import Conversion
from relsheet.formulas.cells.grid import Cell, Grid, is_blank
from relsheet.formulas.cells.layout import Layout
from relsheet.formulas.cells.numerals import as_number
from relsheet.formulas.cells.ranges import TITLE_ROWS
from relsheet.formulas.cells.readers import Choice, Moment, Number
from relsheet.formulas.cells.roles import with_roles
from relsheet.formulas.cells.status import suggests_survival
from relsheet.formulas.cells.tables import Table
from relsheet.formulas.spec import COLUMNS, Argument
from relsheet.text import Text, joined
from relsheet_workbooks.importers.csv_files import FileCells
from relsheet_workbooks.importers.data_files import read_data
from relsheet_workbooks.model.examples import example_inputs
from relsheet_workbooks.model.template import Inputs, InputTable, Template


@dataclass(frozen=True)
class Filled:
    inputs: Inputs
    table: InputTable
    count: int
    account: Text


def fill_from(name: str, template: Template, language: str, columns: str | None = None) -> Filled:
    """The file fills the main table or, if only another one can read it by its header, that one.

    The other tables describe the example, so they are left empty. `columns` gives roles.
    """
    if not template.tables:
        raise InputError(
            Text("The workbook {kind} has no table to fill: leave out --from.", kind=template.kind)
        )
    main, assignments = template.main_table or template.tables[0].name, COLUMNS.read(columns) or ()

    def assigned(table: InputTable, grid: Grid) -> Grid:
        return with_roles({table.name: table.reader}, {table.name: grid}, assignments)[table.name]

    refusals = []
    for table in sorted(template.tables, key=lambda table: table.name != main):
        # A sample may come in every form that the formulas take.
        reader = LifeReader() if isinstance(table.reader, LifeColumns) else table.reader
        argument = Argument(table.name, reader, table.help)
        try:
            cells = read_data(name, argument, partial(assigned, table))
            read = argument.read(assigned(table, cells.grid))
            is_own = tuple(read.layout.columns) == tuple(table.reader.columns)
            if is_own and (table.name == main or _is_headed_as(table, read.grid)):
                return _fill(template, language, table, cells, read)
        except InputError as error:
            refusals.append(error)
    raise refusals[0]


def _is_headed_as(table: InputTable, grid: Grid) -> bool:
    return any(grid.roles) or any(
        sum(any(each.is_headed(cell, weakly=True) for cell in row) for each in table.columns) > 1
        for row in grid.rows[:TITLE_ROWS]
    )


def _fill(
    template: Template, language: str, table: InputTable, cells: FileCells, read: Table
) -> Filled:
    grids = dict(example_inputs(template, language).grids)
    for each in template.tables:
        grids[each.name] = replace(grids[each.name], rows=grids[each.name].rows[:1])
    grid = grids[table.name] = _as_table(table, read, grids[table.name])
    # A tree means the opposite under the other logic, so the example's must not be left to decide.
    if "logic" in grids and not is_fault_tree(read):
        grids["logic"] = Grid([[None]])
    left_out = (
        each.statement for each in read.diagnostics if each not in read.layout.unused.values()
    )
    account = joined([cells.account, *left_out])
    return Filled(Inputs(template, language, grids), table, len(grid.rows) - 1, account)


@dataclass(frozen=True)
class _SheetColumn:
    header: Cell
    cells: list[Cell]
    role: str = ""
    unit: str = ""


def _as_table(table: InputTable, read: Table, empty: Grid) -> Grid:
    """The template's columns, then every other one of the file, so that a run accounts for it."""
    layout = read.layout
    if not layout.positions:
        values = [
            _value(each, read.grid.cell(*read.position(i)))
            for i, each in enumerate(read)
            if each is not None
        ]
        columns = [
            _SheetColumn(each.key, values if each.key == "value" else []) for each in table.columns
        ]
    else:
        extra = [each for each in layout.present if each not in table.columns]
        columns = [_known(layout, read.conversion, each) for each in (*table.columns, *extra)]
        columns += (_unknown(layout, index) for index in sorted(layout.unused))
    count = max(len(each.cells) for each in columns)
    rows = [[each.cells[row] if each.cells else None for each in columns] for row in range(count)]
    return replace(
        empty,
        rows=[[each.header for each in columns], *rows],
        roles=[each.role for each in columns],
        units=[each.unit for each in columns],
        span=(0, len(columns) - 1),
    )


def _known(layout: Layout, conversion: Conversion, column: Column) -> _SheetColumn:
    """A header stays the user's if it says more than the role: a unit, or what 1 means."""
    if column.key not in layout.positions:
        return _SheetColumn(column.key, [])
    index, header = layout.positions[column.key], layout.header(layout.positions[column.key])
    cells = [_entry(layout, column, row, index) for row in layout.rows]
    stated = layout.stated.get(column.key, "")
    says_more = (
        stated or column.extra or not column.is_headed(header) or suggests_survival(str(header))
    )
    if is_blank(header) or not says_more:
        return _SheetColumn(column.key, cells, unit=stated)
    # Numbers under a % may be fractions in a workbook, though text in a file cannot be.
    is_percent = column.key in conversion.units and conversion.units[column.key].is_percent
    is_settled = is_percent and conversion.factors[column.key] != 1
    unit = stated if is_settled or stated != column.unit_text(header) else ""
    is_own = column.is_headed(header) and not layout.grid.role(index)
    return _SheetColumn(str(header), cells, "" if is_own else column.key, unit)


def _unknown(layout: Layout, index: int) -> _SheetColumn:
    cells = [
        number
        if (number := as_number(cell)) is not None and str(cell)[:1] != "0"
        else None
        if is_blank(cell)
        else cell
        for cell in layout.cells(index)
    ]
    header = layout.header(index)
    return _SheetColumn(
        str(index + 1) if is_blank(header) else str(header), cells, layout.grid.role(index)
    )


def _entry(layout: Layout, column: Column, row: int, index: int) -> Cell:
    """Numbers and dates go into the workbook as such, and words as the user wrote them."""
    cell = layout.grid.cell(row, index)
    if is_blank(cell) or column.is_missing(cell):
        return None
    if not isinstance(cell, str):
        return None if cell in (math.inf, -math.inf) else cell
    text = cell.strip()
    if isinstance(column.reader, Number) and not (
        text.endswith("%") and "%" in layout.stated.get(column.key, "")
    ):
        reader = column.reader if isinstance(column.reader, Moment) else Number()
        try:
            return reader.read_at(column.key, layout.grid, row, index)  # type: ignore[no-any-return]
        except InputError:
            return text  # Such as >50, 100-200 or NA, which the column's own reader has taken.
    return int(text) if isinstance(column.reader, Choice) and text.isdecimal() else text


def _value(read: float, cell: Cell) -> Cell:
    """A plain number, or else the user's own mark, such as >50."""
    return read if type(read) is float else str(cell).strip()
