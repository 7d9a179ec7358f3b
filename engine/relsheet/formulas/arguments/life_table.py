"""Reads a table of life data: values with status and count, inspection rows, or both."""

import math
from itertools import zip_longest
from typing import Any

from relsheet.errors import InputError
from relsheet.formulas.arguments.weibull import (
    STATUS,
    Observation,
)
from relsheet.formulas.cells import headers
from relsheet.formulas.cells.diagnostics import ROW_LEFT_OUT
from relsheet.formulas.cells.grid import Cell, Grid, OneColumn, Origin, is_blank
from relsheet.formulas.cells.lines import Aligned, Line
from relsheet.formulas.cells.numerals import as_number, is_number
from relsheet.formulas.cells.ranges import TITLE_ROWS, Rows
from relsheet.formulas.cells.readers import NonNegative, Positive, Whole, at, filled, folded
from relsheet.formulas.cells.status import meaning, suggests_survival
from relsheet.formulas.cells.tables import (
    Column,
    Columns,
    column_name,
    headed_columns,
    single_columns,
    unknown_column,
)
from relsheet.text import Text, named


class _End(Positive):
    """The end of an interval. A suspension's may be written as infinity."""

    takes_an_interval = True

    def parse(self, name: str, cell: Cell) -> float:
        if cell == math.inf or (isinstance(cell, str) and cell.strip().lower() in ("inf", "∞")):
            return math.inf
        return super().parse(name, cell)


VALUE = Column(
    "value",
    Observation(may_precede=True),
    (
        *("значение", "values", "измеренное значение", "measured value", "time", "hours", "life"),
        *("cycles", "strength", "stress", "age", "наработка", "время", "прочность", "ресурс"),
    ),
    omittable=True,
)
STATUS_COLUMN = Column(
    "status",
    STATUS,
    (
        *("отказ или приостановка", "failed or suspended", "статус", "исход", "event", "state"),
        *(
            "mode",
            "failure mode",
            "failed",
            "failure",
            "состояние",
            "событие",
            "вид отказа",
            "отказ",
        ),
    ),
    omittable=True,
)
COUNT = Column(
    "count",
    Whole(),
    ("число образцов", "counts", "specimen count", "qty", "quantity", "количество", "кол-во"),
    omittable=True,
)
AFTER = Column(
    "after",
    NonNegative(),
    ("после", "failed after", "отказ после", "start", "from", "left", "lower", "от", "начало"),
    omittable=True,
)
BY = Column(
    "by",
    _End(),
    ("не позднее", "failed by", "отказ не позднее", "end", "to", "right", "upper", "до", "конец"),
    omittable=True,
)
COLUMNS = (VALUE, STATUS_COLUMN, COUNT, AFTER, BY)


class LifeTable(Rows):
    """The columns of the table as read, by key. As a list it has None for a row without data."""

    lines: dict[str, Line]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LifeTable) and self.lines == other.lines

    def __ne__(self, other: object) -> bool:
        return not self == other


class LifeReader(Columns):
    """Reads the table a column at a time, which keeps 100,000 rows quick.

    Without a header it is a list or a block of values, or the columns value, status and count.
    """

    def __init__(self) -> None:
        super().__init__(*COLUMNS)

    def read(self, name: str, grid: Grid) -> LifeTable:
        top, positions = self._positions(name, grid)
        left_out = headers.not_data(grid, top + 1) if positions else {}
        if not positions:
            lines = {"value": Aligned(VALUE.reader, may_be_block=True).read(name, grid)}
        else:
            lines = {
                column.key: Aligned(column.reader).read(
                    column_name(column.key, name), _one_column(grid, top, index, left_out)
                )
                for column in COLUMNS
                if (index := positions.get(column.key)) is not None
            }
        times = [lines[key] for key in ("value", "after", "by") if key in lines]
        entries: list[Any] = times[0]
        if len(times) > 1:
            entries = [row if row.count(None) < len(row) else None for row in zip_longest(*times)]
        position = (lambda index: (index, 0)) if positions else times[0].position
        table = LifeTable(grid, entries, position, map(ROW_LEFT_OUT, left_out.values()))
        table.lines = lines
        return table

    def _positions(self, name: str, grid: Grid) -> tuple[int, dict[str, int]]:
        """The header's row, or -1, and where each column is. A list or a block has none."""
        if grid.width == 1:
            return -1, {}
        rows = [row for row, cells in enumerate(grid.rows[: 5 * TITLE_ROWS]) if filled(cells)]
        for row in rows[:TITLE_ROWS]:
            cells = grid.rows[row]
            if any(map(is_number, cells)):
                break
            if len(filled(cells)) > 1 and (found := headed_columns(COLUMNS, cells)):
                return row, _completed(name, grid, row, single_columns(name, grid, row, found))
        data = [row for row in rows if len(filled(grid.rows[row])) > 1]
        if len(rows) < 2 and not (data and _is_status(grid, 1, 0)):
            return -1, {}
        if data and not any(map(is_number, grid.rows[data[0]])):
            return data[0], _completed(name, grid, data[0], {})
        is_narrow = grid.width <= 3 or not any(filled(row[3:]) for row in grid.rows)
        if is_narrow and data and (_is_status(grid, 1, 0) or all(map(is_blank, grid.column(1)))):
            return -1, {"value": 0, "status": 1, "count": 2}
        return -1, {}


def _is_status(grid: Grid, column: int, first: int) -> bool:
    """Whether a column holds words, or nothing but 0 and 1."""
    cells = {
        cell for cell in grid.column(column)[first:][:1000] if isinstance(cell, str | int | float)
    }
    cells = {cell for cell in cells if not is_blank(cell)}
    return bool(cells) and all(
        isinstance(cell, bool)
        or as_number(cell) in (0, 1)
        or headers.may_be_header(cell)
        or cell == "нет"
        for cell in cells
    )


def _completed(name: str, grid: Grid, top: int, positions: dict[str, int]) -> dict[str, int]:
    """Adds the columns that their cells give away, and refuses those that may matter."""
    taken = set(positions.values())
    numeric = []
    for index in (each for each in range(grid.width) if each not in taken):
        title, cells = grid.cell(top, index), grid.column(index)[top + 1 :][:1000]
        cells = [cell for cell in cells if not is_blank(cell)]
        known = any(isinstance(cell, str) and meaning(folded(cell)) is not None for cell in cells)
        is_flag = _is_status(grid, index, top + 1) and (known or not isinstance(cells[0], str))
        if is_flag and "status" not in positions and _names_status(title, cells):
            positions["status"] = index
        elif is_flag and ("status" not in positions or suggests_survival(str(title))):
            raise _unknown_status(name, grid, top, index)
        elif any(map(is_number, cells)) and not _is_numbering(title, cells):
            numeric.append(index)
    has_times = positions.keys() & {"value", "after", "by"}
    if len(numeric) == 1 and not has_times:
        positions["value"] = numeric.pop()
    elif not has_times:
        problem = Text(
            "the header of {name} does not say which column holds the values: head the columns "
            "value, status and count, or after, by and count.",
            name=named(name),
        )
        raise at(grid.place(top, 0), problem)
    if ("after" in positions) != ("by" in positions):
        problem = Text(
            "{name} has only one of the columns after and by: give both.", name=named(name)
        )
        raise at(grid.place(top, positions.get("after", positions.get("by", 0))), problem)
    if numeric and "count" not in positions:
        raise unknown_column(name, grid, top, numeric[0], ["count"])
    return positions


def _names_status(title: Cell, cells: list[Cell]) -> bool:
    """Words say so themselves. Over 0 and 1, a header such as Censored does, and is asked about."""
    words = [folded(cell) for cell in cells if isinstance(cell, str) and not is_number(cell)]
    are_known = bool(words) and all(meaning(word) is not None for word in words)
    return are_known or suggests_survival(str(title))


def _unknown_status(name: str, grid: Grid, top: int, column: int) -> InputError:
    return at(
        grid.place(top, column),
        Text(
            "this column of {name} may be the status: make it the only one headed status, or "
            "leave it out.",
            name=named(name),
        ),
    )


def _is_numbering(title: Cell, cells: list[Cell]) -> bool:
    numbers = [number for cell in cells if (number := as_number(cell)) is not None]
    names = ("id", "no", "serial", "serial no", "specimen", "unit", "item", "образец", "изделие")
    if str(title).strip().startswith(("№", "#")) or folded(str(title)) in names:
        return True
    rest = numbers[1:] if numbers[:2] == [1, 1] else numbers
    return len(rest) > 2 and rest == list(range(1, len(rest) + 1))


def _one_column(grid: Grid, top: int, index: int, left_out: dict[int, Text]) -> Grid:
    cells = grid.column(index)
    for row in (*range(top), *left_out):
        cells[row] = None
    origin = grid.origin or Origin("")
    moved = Origin(origin.source, origin.row, origin.column + index, origin.is_file)
    has_commas = str in set(map(type, cells[top + 1 :])) and any(
        "," in cell for cell in cells if isinstance(cell, str)
    )
    return Grid(OneColumn(cells), moved, top + 1, grid.comma_in(index) if has_commas else None)
