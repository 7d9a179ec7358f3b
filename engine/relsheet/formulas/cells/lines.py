"""Ranges that are matched with each other cell by cell, such as values and their status."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from statistics import median
from typing import Any

from relsheet.errors import InputError
from relsheet.formulas.cells import headers
from relsheet.formulas.cells.grid import Cell, Grid, is_blank
from relsheet.formulas.cells.ranges import MAX_ROWS, TITLE_ROWS, Rows, Values, not_a_line
from relsheet.formulas.cells.readers import filled
from relsheet.text import Text, named


class Line(Rows):
    """A range as read, with None for an empty cell or a header. `length` counts all its cells."""

    length = 0
    is_block = False

    def get(self, index: int) -> Any:
        return self[index] if index < len(self) else None

    def cell(self, index: int) -> Cell:
        return self.grid.cell(*self.position(index))

    def replaced(self, entries: Mapping[int, Any]) -> "Line":
        """The same range, as if these of its cells had been read otherwise."""
        line = Line(self.grid, (entries.get(i, each) for i, each in enumerate(self)), self.position)
        line.length = self.length
        return line

    def is_headed(self, first: int) -> bool:
        """Whether anything stands before the row of the first value."""
        return any(not is_blank(self.cell(index)) for index in range(first))


@dataclass(frozen=True)
class Aligned(Values):
    """One of several matched ranges. With `may_be_block`, it may fill several rows and columns."""

    aligned: bool = True
    may_be_block: bool = False

    def read(self, name: str, grid: Grid) -> Line:
        most = MAX_ROWS + TITLE_ROWS
        if len(grid.rows) * grid.width > most and _count_filled(grid) > most:
            raise too_long(name)
        if self.may_be_block and grid.width > 1 and (block := self._block(name, grid)):
            return block
        read = super().read(name, grid)
        line = Line(grid, read, read.position, read.diagnostics)
        line.length = len(grid.rows) if read.position(1)[0] > read.position(0)[0] else grid.width
        return line

    def _block(self, name: str, grid: Grid) -> Line | None:
        """The cells row by row, if they fill several rows and columns with one quantity."""
        used = [(row, each) for row, cells in enumerate(grid.rows) if (each := filled(cells))]
        columns = {column for _, each in used for column in each}
        if len(used) < 2 or len(columns) < 2:
            return None
        refusal = not_a_line(name, grid, len(columns), len(used))
        while used and len(used[0][1]) == 1:
            if not headers.may_be_header(grid.cell(used[0][0], used[0][1][0])):
                break
            del used[0]
        places = [(row, column) for row, each in used for column in each]
        if not places or any(headers.may_be_header(grid.cell(*place)) for place in places):
            raise refusal
        cells = [grid.cell(*place) for place in places]
        line = Line(
            grid, self.item.read_all(name, grid, cells, places.__getitem__), places.__getitem__
        )
        by_row: dict[int, list[float]] = {}
        by_column: dict[int, list[float]] = {}
        for (row, column), value in zip(places, line, strict=True):
            by_row.setdefault(row, []).append(value)
            by_column.setdefault(column, []).append(value)
        if not (_are_alike(list(by_row.values())) and _are_alike(list(by_column.values()))):
            raise refusal
        line.length, line.is_block = len(line), True
        return line


def _are_alike(lines: list[list[float]]) -> bool:
    """Whether none of these looks like a numbering, a status, a count or another quantity."""
    if len(lines) < 2:
        return True
    everything = [value for line in lines for value in line]
    for line in lines:
        is_whole = all(value == int(value) for value in line)
        is_numbering = len(line) > 1 and line == [line[0] + step for step in range(len(line))]
        is_small = len(line) > 1 and max(line) <= 20 and max(everything) > 2 * max(line)
        if min(line) <= 0 or (is_whole and (is_numbering or is_small)):
            return False
    if len(lines) == 2 and len(set(lines[0]) & set(lines[1])) > len(lines[0]) / 2:
        return False  # The starts and the ends of intervals.
    middles = sorted(map(median, lines))
    most = 2 if len(lines) == 2 else 4
    return all(high <= most * low for low, high in pairwise(middles))


def _count_filled(grid: Grid) -> int:
    return sum(not is_blank(cell) for row in grid.rows for cell in row)


def too_long(name: str) -> InputError:
    return InputError(
        Text(
            "{name} has more than {most:,} rows: group equal values, and give their counts.",
            name=named(name),
            most=MAX_ROWS,
        )
    )
