"""What a range is read as, and the reader of a list of values."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from relsheet.diagnostics import Diagnostic
from relsheet.errors import InputError
from relsheet.formulas.cells import headers
from relsheet.formulas.cells.diagnostics import HIDDEN_ROWS, ROW_LEFT_OUT
from relsheet.formulas.cells.grid import Cell, Grid, is_blank
from relsheet.formulas.cells.readers import (
    CellReader,
    Locator,
    Number,
    Reader,
    at,
    filled,
    shown,
)
from relsheet.text import Text, named

_SAMPLED = 50
TITLE_ROWS = 20
MAX_ROWS = 100_000
REPEATED_HEADER = Text("This row repeats the header, and is left out.")
_ROWS_NAMED = 5


class Rows(list[Any]):
    """What a range was read as. `position` gives an item's row and column among the cells.

    `diagnostics` account for the cells that were not read as data. `hours` is the length of the
    unit that a table's times are in, if the table states one.
    """

    hours: float | None = None

    def __init__(
        self,
        grid: Grid,
        items: Iterable[Any],
        position: Locator,
        diagnostics: Iterable[Diagnostic] = (),
    ) -> None:
        super().__init__(items)
        self.grid, self.position, self.diagnostics = grid, position, list(diagnostics)

    def place(self, index: int) -> str:
        return self.grid.place(*self.position(index))


def whole_place(grid: Grid) -> str:
    """Where a range starts, for an error that is about all of it."""
    return grid.place() if grid.origin else ""


def hidden_rows(grid: Grid, read: Iterable[int], name: str) -> Iterator[Diagnostic]:
    if grid.hidden and (hidden := sorted(set(grid.hidden).intersection(read))):
        text = Text(
            "Hidden or filtered rows are read like the others ({count}: {rows}). To leave them "
            "out, copy the visible rows to a new workbook.",
            count=len(hidden),
            rows=row_numbers(grid, hidden),
        )
        yield HIDDEN_ROWS(text, place=grid.place(hidden[0], 0), subject=name)


def row_numbers(grid: Grid, rows: Sequence[int]) -> str:
    """The first few, as the user's sheet or file numbers them."""
    first = grid.origin.row if grid.origin else 1
    numbers = [str(first + row) for row in rows[:_ROWS_NAMED]]
    return ", ".join([*numbers, *["..."] * (len(rows) > _ROWS_NAMED)])


@dataclass(frozen=True)
class Values(Reader):
    """One column or one row, as a list, without empty cells and any title or header at the start.

    With `aligned` they stay in the list as None (but for those at the end), so that several ranges
    can be matched cell by cell.
    """

    item: CellReader
    aligned: bool = False

    def read(self, name: str, grid: Grid) -> Rows:
        cells, position = line_of(name, grid)
        start = self._start(name, grid, cells, position)
        left_out = list(self._not_values(grid, cells, start, position))
        cells[:start] = [None] * start
        values = self.item.read_all(name, grid, cells, position)
        while values and values[-1] is None:
            values.pop()
        if self.aligned or None not in values:
            return Rows(grid, values, position, left_out)
        kept = [index for index, value in enumerate(values) if value is not None]
        return Rows(
            grid, (values[index] for index in kept), lambda index: position(kept[index]), left_out
        )

    def _not_values(
        self, grid: Grid, cells: list[Cell], start: int, position: Locator
    ) -> Iterator[Diagnostic]:
        """Empties the cells that repeat the header for a new page, and names hidden rows."""
        for header in cells[:start] if isinstance(self.item, Number) else ():
            index = start
            while isinstance(header, str) and header.strip() and header in cells[index:]:
                index = cells.index(header, index)
                cells[index] = None
                yield ROW_LEFT_OUT(REPEATED_HEADER, place=grid.place(*position(index)))
        if grid.hidden:
            rows = (position(i)[0] for i in range(start, len(cells)) if not is_blank(cells[i]))
            yield from hidden_rows(grid, rows, "values")

    def _start(self, name: str, grid: Grid, cells: list[Cell], position: Locator) -> int:
        """The index of the first value. Text above it that may stand for a value is refused."""
        known = grid.headed if position(1)[0] else 0
        rest = islice(enumerate(cells), known, None)
        start = next((i for i, cell in rest if not self._is_passed_over(name, cell)), len(cells))
        texts = [index for index in range(known, start) if not is_blank(cells[index])]
        if not texts:
            return start
        if start == len(cells):
            return texts[min(len(texts) - 1, 0 if known else 1)]
        if isinstance(self.item, Number):
            top = max(known - 1, 0)
            above = ["value"] * (known - top) + cells[known : texts[-1] + 1]
            if (stray := headers.stray_text(above)) is not None:
                raise at(
                    grid.place(*position(top + stray)),
                    Text(
                        "{name} is {cell}, which is not a number and may not be a header: enter a "
                        "number, or leave the cell out of the range.",
                        name=named(name),
                        cell=shown(above[stray]),
                    ),
                )
            place = grid.place(*position(texts[-1]))
            headers.check_last_header(
                name, place, cells[texts[-1]], cells[start : start + _SAMPLED]
            )
        return start

    def _is_passed_over(self, name: str, cell: Cell) -> bool:
        if not headers.may_be_header(cell):
            return is_blank(cell)
        try:
            self.item.parse(name, cell)
        except ValueError:
            return True
        return False


def line_of(name: str, grid: Grid) -> tuple[list[Cell], Locator]:
    """The cells of the one column or row that is filled, and where each stands."""
    if grid.width <= 1:
        return grid.column(0), lambda index: (index, 0)
    used = [(row, each) for row, cells in enumerate(grid.rows) if (each := filled(cells))]
    columns = {column for _, each in used for column in each}
    if len(columns) <= 1 and len(grid.rows) > 1:
        column = min(columns, default=0)
        return grid.column(column), lambda index: (index, column)
    if len(used) <= 1:
        row = used[0][0] if used else 0
        return list(grid.rows[row]), lambda index: (row, index)
    raise not_a_line(name, grid, len(columns), len(used))


def not_a_line(name: str, grid: Grid, columns: int, rows: int) -> InputError:
    is_file = grid.origin and grid.origin.is_file
    return at(
        whole_place(grid),
        Text(
            "{name} has cells in {columns} columns and {rows} rows: give one column or one "
            "row{hint}.",
            name=named(name),
            columns=columns,
            rows=rows,
            hint=Text(", such as @file.csv#2") if is_file else "",
        ),
    )
