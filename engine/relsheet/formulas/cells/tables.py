"""The reader of a table with named columns."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from functools import cache
from itertools import islice, product
from typing import Any

from relsheet.diagnostics import Diagnostic
from relsheet.errors import InputError
from relsheet.formulas.cells import headers, time_units
from relsheet.formulas.cells.diagnostics import ROW_LEFT_OUT
from relsheet.formulas.cells.grid import Cell, Grid, is_blank
from relsheet.formulas.cells.numerals import is_number
from relsheet.formulas.cells.ranges import MAX_ROWS, TITLE_ROWS, Rows, whole_place
from relsheet.formulas.cells.readers import (
    CellReader,
    Label,
    Number,
    Reader,
    at,
    filled,
    folded,
    shown,
)
from relsheet.text import Text, named


@dataclass(frozen=True)
class Column:
    """A column of a table argument.

    `headers` are its other accepted headers; the first is its Russian name. A column that is not
    `required` may have empty cells, which read as None. One that is `omittable` may be left out.
    Its header may name no other unit of time than `time_unit`.
    """

    key: str
    reader: CellReader
    headers: Sequence[str] = ()
    required: bool = True
    omittable: bool = False
    time_unit: time_units.Expected | None = None

    def is_headed(self, cell: Cell) -> bool:
        """Whether this is the column's header, with or without a unit: `Start, h`."""
        if not isinstance(cell, str):
            return False
        spellings = {folded(cell), headers.without_unit(cell)}
        return any(folded(header) in spellings for header in (self.key, *self.headers))


def optional(
    key: str, reader: CellReader, *headers: str, time_unit: time_units.Expected | None = None
) -> Column:
    """A column that may be left empty or left out."""
    return Column(key, reader, headers, required=False, omittable=True, time_unit=time_unit)


class Columns(Reader):
    """A table, as a list of dicts by column key. Empty rows, units and totals are left out.

    With a header, the columns may come in any order, under a title and among other columns. Without
    one, they come in the declared order. One far longer than `most` rows is refused unread; the
    engine holds it to the exact limit.

    Where a column of numbers may be left out, numbers under an unknown header may be that column,
    so they are refused, unless the table `ignores_others`.

    `examine` gives the method's diagnostics that need nothing but the table, for REL_CHECK.
    """

    def __init__(
        self,
        *columns: Column,
        most: int = MAX_ROWS,
        ignores_others: bool = False,
        examine: Callable[[Rows], Iterable[Diagnostic]] | None = None,
    ) -> None:
        self.examine = examine
        self.columns = columns
        self._most = most
        self._ignores_others = ignores_others

    def read(self, name: str, grid: Grid) -> Rows:
        positions, data, left_out = self.locate(name, grid)
        left = min(positions.values(), default=0)
        records = [self._record(name, grid, row, positions) for row in data]
        return Rows(grid, records, lambda index: (data[index], left), map(ROW_LEFT_OUT, left_out))

    def locate(self, name: str, grid: Grid) -> tuple[dict[str, int], list[int], list[Text]]:
        """Where each column is, the rows of data, and a sentence on each other row among them."""
        rows = (row for row, cells in enumerate(grid.rows) if filled(cells))
        used = list(islice(rows, self._most + TITLE_ROWS + 1))
        if len(used) > self._most + TITLE_ROWS:
            raise too_many_rows(name, grid, self._most)
        if not used:
            return {}, [], []
        positions, data = self._layout(name, grid, used)
        present = [each for each in self.columns if each.key in positions]
        names = [positions[each.key] for each in present if isinstance(each.reader, Label)]
        first = 0 if data is used else used[-len(data) - 1] + 1
        has_numbers = any(isinstance(each.reader, Number) for each in present)
        other = headers.not_data(grid, first, names=names) if has_numbers else {}
        data = [
            row
            for row in data
            if row not in other
            and any(not is_blank(grid.cell(row, column)) for column in positions.values())
        ]
        return positions, data, list(other.values())

    def _layout(self, name: str, grid: Grid, used: list[int]) -> tuple[dict[str, int], list[int]]:
        """Where each column is, and which rows hold data."""
        for index, row in enumerate(used[:TITLE_ROWS]):
            if positions := self._header(name, grid, row):
                self._check_header(name, grid, row, positions)
                self._check_time_units(grid, row, positions)
                return positions, used[index + 1 :]
        for row in used:
            if (last := filled(grid.rows[row])[-1]) >= len(self.columns):
                raise at(
                    grid.place(row, last),
                    Text(
                        "{name} has more than {count} columns and no header that tells them "
                        "apart: head them {keys}.",
                        name=named(name),
                        count=len(self.columns),
                        keys=self._keys,
                    ),
                )
        first = grid.rows[used[0]]
        has_data = any(is_number(c) or isinstance(c, date | time | timedelta) for c in first)
        names_column = any(each.is_headed(cell) for each in self.columns for cell in first)
        is_text = all(cell is None or headers.may_be_header(cell) or cell == "" for cell in first)
        if (names_column and is_text and not has_data) or grid.headed:
            raise at(
                grid.place(used[0], 0),
                Text(
                    "the first row of {name} may be a header or data: head the columns {keys}.",
                    name=named(name),
                    keys=self._keys,
                ),
            )
        return {column.key: index for index, column in enumerate(self.columns)}, used

    def _header(self, name: str, grid: Grid, row: int) -> dict[str, int]:
        """The position of each column if this row is the header, else nothing."""
        found = headed_columns(self.columns, grid.rows[row])
        if len(found) < max(min(2, sum(not column.omittable for column in self.columns)), 1):
            return {}
        for column in self.columns:
            if column.key not in found and not column.omittable:
                raise at(
                    grid.place(row, 0),
                    Text(
                        "the header of {name} has no {key} column: head the columns {keys}.",
                        name=named(name),
                        key=column.key,
                        keys=self._keys,
                    ),
                )
        return single_columns(name, grid, row, found)

    def _check_header(self, name: str, grid: Grid, row: int, positions: dict[str, int]) -> None:
        for column in self.columns:
            if (index := positions.get(column.key)) is not None:
                title, cells = str(grid.rows[row][index]), grid.column(index)[row + 1 :]
                try:
                    column.reader.check_header(named(column.key, name), title, cells)
                except InputError as error:
                    raise at(grid.place(row, index), error) from None
        absent = [
            c.key for c in self.columns if c.key not in positions and isinstance(c.reader, Number)
        ]
        if not absent or self._ignores_others:
            return
        for index in sorted(set(range(grid.width)) - set(positions.values())):
            if any(map(is_number, grid.column(index)[row + 1 :])):
                raise unknown_column(name, grid, row, index, absent)

    def _check_time_units(self, grid: Grid, top: int, positions: dict[str, int]) -> None:
        """In the header and in a row of units. Dates and durations carry their own unit."""
        earlier: Cell = None
        for column, row in product(self.columns, (top, top + 1)):
            if column.time_unit is None or (index := positions.get(column.key)) is None:
                continue
            header = grid.cell(row, index)
            if time_units.named_in(header) and any(map(is_number, grid.column(index)[row:])):
                earlier = earlier or header
                if problem := time_units.mismatch(header, column.time_unit, earlier):
                    raise at(grid.place(row, index), problem)

    def _record(self, name: str, grid: Grid, row: int, positions: dict[str, int]) -> dict[str, Any]:
        record = dict.fromkeys(column.key for column in self.columns)
        for column in self.columns:
            if (index := positions.get(column.key)) is None:
                continue
            if not is_blank(grid.cell(row, index)):
                label = column_name(column.key, name)
                record[column.key] = column.reader.read_at(label, grid, row, index)
            elif column.required and not column.omittable:
                label = column_name(column.key, name)
                problem = Text("{name} is empty: fill it in or clear the row.", name=label)
                raise at(grid.place(row, index), problem)
        return record

    @property
    def _keys(self) -> str:
        return ", ".join(column.key for column in self.columns)


@cache
def column_name(key: str, table: str) -> Text:
    return Text("{column} in {table}", column=named(key, table), table=named(str(table)))


def headed_columns(columns: Sequence[Column], cells: Sequence[Cell]) -> dict[str, list[int]]:
    """Where the header of each column stands in a row."""
    return {
        column.key: hits
        for column in columns
        if (hits := [index for index, cell in enumerate(cells) if column.is_headed(cell)])
    }


def single_columns(name: str, grid: Grid, row: int, found: dict[str, list[int]]) -> dict[str, int]:
    for key, hits in found.items():
        if len(hits) > 1:
            raise at(
                grid.place(row, hits[1]),
                Text(
                    "{name} has a second {key} column, {header}: rename or remove one.",
                    name=named(name),
                    key=named(key, name),
                    header=shown(grid.rows[row][hits[1]]),
                ),
            )
    return {key: hits[0] for key, hits in found.items()}


def unknown_column(name: str, grid: Grid, row: int, column: int, keys: Sequence[str]) -> InputError:
    return at(
        grid.place(row, column),
        Text(
            "{name} has numbers under the unknown header {header}: leave that column out, or "
            "give it a known header ({keys}).",
            name=named(name),
            header=shown(grid.cell(row, column) or ""),
            keys=", ".join(keys),
        ),
    )


def too_many_rows(name: str, grid: Grid, most: int) -> InputError:
    return at(
        whole_place(grid),
        Text(
            "{name} has more than {most} rows: check the range, or shorten it.",
            name=named(name),
            most=most,
        ),
    )
