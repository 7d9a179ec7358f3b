"""Cell values, and ranges that know where they came from."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, time, timedelta
from functools import cached_property
from itertools import chain
from operator import itemgetter
from typing import Any, TypeAlias

from relsheet.formulas.cells.numerals import Comma, comma_by_marks, comma_by_size, point_may_group
from relsheet.text import Text

Value: TypeAlias = float | int | str | None
"""What a formula puts in a cell."""

Cell: TypeAlias = Value | date | time | timedelta
"""What a cell gives a formula. An error cell is its code as text, such as `#N/A`."""

NOT_CALCULATED = "#NOT_CALCULATED!"
"""Stands for a formula whose value a workbook's file does not hold."""

_PLAIN_CELLS = {float, int, str, bool, type(None)}
_ERROR = re.compile(
    r"#(N/A|NULL!|DIV/0!|VALUE!|REF!|NAME\?|NUM!|SPILL!|CALC!|FIELD!|BLOCKED!|CONNECT!|BUSY!"
    r"|NOT_CALCULATED!|UNKNOWN!|PYTHON!|GETTING_DATA|Н/Д|ПУСТО!|ДЕЛ/0!|ЗНАЧ!|ССЫЛКА!|ИМЯ\?|ЧИСЛО!)|Err:\d{3}"
)


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def is_cell(given: object) -> bool:
    return isinstance(given, str | date | time | timedelta | None) or hasattr(given, "__float__")


def is_error(cell: object) -> bool:
    return isinstance(cell, str) and _ERROR.fullmatch(cell.strip()) is not None


def column_letters(number: int) -> str:
    """`A` for 1, `AA` for 27."""
    letters = ""
    while number:
        number, last = divmod(number - 1, 26)
        letters = chr(ord("A") + last) + letters
    return letters


@dataclass(frozen=True)
class Origin:
    """The top left cell of a range, counted from 1, on a sheet or in a text file."""

    source: str
    row: int = 1
    column: int = 1
    is_file: bool = False


class OneColumn(Sequence[Sequence[Cell]]):
    """A list of cells as rows of one cell each. Making 100,000 rows takes as long as a fit."""

    def __init__(self, cells: list[Cell]) -> None:
        self.cells = cells

    def __len__(self) -> int:
        return len(self.cells)

    def __getitem__(self, index: Any) -> Any:
        found = self.cells[index]
        return OneColumn(found) if isinstance(index, slice) else [found]

    def __iter__(self) -> Iterator[list[Cell]]:
        return ([cell] for cell in self.cells)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return repr(list(self))


@dataclass(frozen=True)
class Grid:
    """The cells given for one argument. Rows may differ in length.

    A source may know more than the cells show: that the first `headed` rows are a header, what a
    `comma` means in its numbers, or the `title` of a column that has no header among its cells.

    `roles` and `units` are the user's word for each column. On a workbook's sheet, `span` has the
    first and last column of the table itself, `hidden` the rows that do not show, and `merged` the
    columns in which merged cells were repeated. With `in_hours`, the times of a table are
    converted to hours, whatever they state.
    """

    rows: Sequence[Sequence[Cell]]
    origin: Origin | None = None
    headed: int = 0
    comma: Comma | None = None
    title: str = ""
    roles: Sequence[str] = ()
    units: Sequence[str] = ()
    span: Sequence[int] | None = None
    hidden: Sequence[int] = ()
    merged: Sequence[int] = ()
    in_hours: bool = False

    @classmethod
    def of(cls, given: object) -> "Grid":
        """A cell, a list (taken as a column), a list of rows, an array or a DataFrame."""
        if isinstance(given, Grid):
            return given
        if hasattr(given, "isna") and hasattr(given, "to_numpy"):
            return _from_pandas(given)
        given = _plain(given)
        items: Any = given if isinstance(given, list | tuple | range) else [given]
        kinds = set(map(type, items))
        if kinds <= _PLAIN_CELLS:
            return cls(OneColumn(list(items)))
        if kinds <= {list, tuple}:
            return cls(list(items))
        rows = (_plain(item) for item in items)
        return cls([row if isinstance(row, list | tuple) else [row] for row in rows])

    @property
    def is_blank(self) -> bool:
        return all(is_blank(cell) for row in self.rows for cell in row)

    @property
    def is_single(self) -> bool:
        return len(self.rows) == 1 and len(self.rows[0]) == 1

    @cached_property
    def width(self) -> int:
        if isinstance(self.rows, OneColumn):
            return min(len(self.rows), 1)
        return max(set(map(len, self.rows)), default=0)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row] if row < len(self.rows) else ()
        return cells[column] if column < len(cells) else None

    def column(self, index: int) -> list[Cell]:
        if isinstance(self.rows, OneColumn) and index == 0:
            return list(self.rows.cells)
        try:
            return list(map(itemgetter(index), self.rows))
        except IndexError:
            return [row[index] if index < len(row) else None for row in self.rows]

    def role(self, column: int) -> str:
        return self.roles[column] if column < len(self.roles) else ""

    def unit(self, column: int) -> str:
        return self.units[column] if column < len(self.units) else ""

    def within(self, columns: range) -> "Grid":
        """The same grid, with nothing in the other columns."""
        if len(columns) >= self.width:
            return self
        margin: list[Cell] = [None] * columns.start
        return replace(
            self, rows=[[*margin, *row[columns.start : columns.stop]] for row in self.rows]
        )

    def comma_in(self, column: int) -> Comma | None:
        """What the comma of `1,412` is in this column, if all the evidence agrees."""
        if self._comma_by_marks == {"decimal"}:
            return "decimal"
        line = column if len(self.rows) > 1 else -1
        if line not in self._commas:
            votes = comma_by_size(self.rows[0] if line < 0 else self.column(column))
            votes |= self._comma_by_marks | ({self.comma} if self.comma else set())
            self._commas[line] = votes.pop() if len(votes) == 1 else None
        return self._commas[line]

    def point_may_group(self, column: int) -> bool:
        """Whether `1.450` may be 1450 in this column."""
        line = column if len(self.rows) > 1 else -1
        if line not in self._points:
            cells = self.rows[0] if line < 0 else self.column(column)
            self._points[line] = point_may_group(cells, chain.from_iterable(self.rows))
        return self._points[line]

    @cached_property
    def _points(self) -> dict[int, bool]:
        return {}

    @cached_property
    def _comma_by_marks(self) -> set[Comma]:
        return comma_by_marks(c for row in self.rows for c in row if isinstance(c, str))

    @cached_property
    def _commas(self) -> dict[int, Comma | None]:
        return {}

    def place(self, row: int = 0, column: int = 0) -> str:
        """Where a cell is, in the user's terms; empty for a lone value of unknown origin."""
        origin = self.origin
        if origin is None:
            if self.is_single:
                return ""
            return Text("row {row}, column {column}", row=row + 1, column=column + 1)
        if not origin.source:
            return Text(
                "row {row}, column {column}", row=origin.row + row, column=origin.column + column
            )
        if origin.is_file:
            return Text(
                "{file}, line {row}, column {column}",
                file=origin.source,
                row=origin.row + row,
                column=origin.column + column,
            )
        sheet = origin.source if origin.source.isalnum() else f"'{origin.source}'"
        cell = f"{column_letters(origin.column + column)}{origin.row + row}"
        # `InputError.cell` finds the sheet and the cell again by this pattern.
        return Text("{reference}", reference=f"{sheet}!{cell}", sheet=origin.source, cell=cell)


def _plain(given: object) -> object:
    """A numpy array or number as Python's own, without importing numpy."""
    return given.tolist() if hasattr(given, "tolist") else given


def _from_pandas(given: Any) -> Grid:
    """A Series or a DataFrame, with its missing values as empty cells, without importing pandas."""
    if given.ndim == 2 and any(given.index.names):
        given = given.reset_index(allow_duplicates=True)
    cells = given.to_numpy(dtype=object, copy=True)
    missing = given.isna()
    cells[missing.to_numpy() if hasattr(missing, "to_numpy") else missing] = None
    if given.ndim == 1:
        name = getattr(given, "name", None)
        return Grid(Grid.of(cells).rows, title=name if isinstance(name, str) else "")
    rows = [list(map(_plain, row)) for row in cells.tolist()]
    if all(isinstance(name, int) for name in given.columns):
        return Grid(rows)  # type: ignore[arg-type]
    return Grid([[str(name) for name in given.columns], *rows], headed=1)  # type: ignore[list-item]
