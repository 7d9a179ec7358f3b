"""Finds a table's header, and gives each of its columns a role."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from functools import cached_property
from itertools import islice, product

from relsheet.diagnostics import Diagnostic, Rule, Severity
from relsheet.errors import InputError
from relsheet.formulas.cells import headers
from relsheet.formulas.cells.columns import Column, is_among, spellings
from relsheet.formulas.cells.diagnostics import SECOND_COLUMN
from relsheet.formulas.cells.grid import Cell, Grid, column_letters, is_blank
from relsheet.formulas.cells.numerals import is_number
from relsheet.formulas.cells.ranges import TITLE_ROWS
from relsheet.formulas.cells.readers import Label, Number, Probability, at, filled, shown
from relsheet.formulas.cells.units import parse_unit
from relsheet.text import Text, joined, named

SAMPLED = 1000
"""So many cells of a column tell what it holds."""


@dataclass
class Layout:
    """How a table is read. It is filled in step by step, and does not change afterwards.

    `top` is the header's row, or -1. `positions` gives the column of each role, and `rows` are the
    rows of data. `unused` says why each other column is not read, and `stated` has the unit of each
    role that states one.
    """

    name: str
    grid: Grid
    columns: Sequence[Column]
    top: int = -1
    positions: dict[str, int] = field(default_factory=dict)
    rows: Sequence[int] = ()
    unit_row: int | None = None
    unused: dict[int, Diagnostic] = field(default_factory=dict)
    stated: dict[str, str] = field(default_factory=dict)
    diagnostics: list[Diagnostic] = field(default_factory=list)

    @property
    def present(self) -> list[Column]:
        return [each for each in self.columns if each.key in self.positions]

    def header(self, index: int) -> Cell:
        return self.grid.cell(self.top, index) if self.top >= 0 else None

    def title(self, index: int) -> str:
        """A column as a message names it: by its header, or else by its number."""
        header = self.header(index)
        return str(index + 1) if is_blank(header) else shown(" ".join(str(header).split()))

    def subject(self, index: int) -> str:
        """A column in the code of a diagnostic."""
        header, origin = self.header(index), self.grid.origin
        if any(map(str.isalnum, str(header or ""))):
            return self.title(index)
        if origin is None or origin.is_file:
            return str(index + 1)
        return column_letters(origin.column + index)

    def place(self, index: int) -> str:
        return self.grid.place(max(self.top, 0), index)

    def about(
        self, index: int, rule: Rule, text: Text, severity: Severity | None = None
    ) -> Diagnostic:
        """A finding about a whole column, placed at its header."""
        place, subject = self.place(index), self.subject(index)
        return rule(text, self.name, place=place, subject=subject, severity=severity)

    def entries(self, index: int) -> Iterator[Cell]:
        """The filled cells under a column's header."""
        return (cell for cell in self.grid.column(index)[self.top + 1 :] if not is_blank(cell))

    def is_filled(self, index: int) -> bool:
        return next(self.entries(index), None) is not None

    def cells(self, index: int) -> list[Cell]:
        """A column's cell in each row of data."""
        column, rows = self.grid.column(index), self.rows
        if isinstance(rows, range):
            return column[rows.start : rows.stop]
        return [column[row] for row in rows]

    def holds(self, key: str) -> bool:
        """Whether the table has this role, with something in it."""
        return key in self.positions and self.is_filled(self.positions[key])

    @cached_property
    def inside(self) -> range:
        """The table's own columns. On a workbook's sheet, an empty column sets others apart."""
        grid = self.grid
        if grid.span is None:
            return range(grid.width)

        def is_used(index: int) -> bool:
            return not is_blank(self.header(index)) or self.is_filled(index)

        chosen = [index for index in range(grid.width) if grid.role(index)]
        first, last = min([grid.span[0], *chosen]), max([grid.span[1], *chosen])
        while first > 0 and is_used(first - 1):
            first -= 1
        while last + 1 < grid.width and is_used(last + 1):
            last += 1
        return range(first, min(last + 1, grid.width))

    def is_guessed(self, key: str) -> bool:
        """Whether a role rests on a weak header alone, and so may be given up."""
        if key not in self.positions or self.top < 0:
            return False
        index, column = self.positions[key], next(c for c in self.columns if c.key == key)
        return not self.grid.role(index) and not column.is_headed(self.header(index))

    def may_take(self, key: str, index: int) -> bool:
        """Whether a column may get a role by a guess, though an empty one is headed for it.

        A table that is pasted over a template leaves the template's last headers to its right. A
        column on the other side was added by the user, for some purpose of their own.
        """
        if key not in self.positions:
            return True
        return self.grid.span is not None and index < self.positions[key] and not self.holds(key)

    def free(self) -> list[int]:
        """The table's columns that have no role yet."""
        taken = {*self.positions.values(), *self.unused}
        return [i for i in self.inside if i not in taken and not is_ignored(self.grid.role(i))]


def is_ignored(role: str) -> bool:
    return is_among(role, spellings("columns", "ignore"))


def role_of(columns: Sequence[Column], word: str) -> Column | None:
    """The column that the user means by a role: by its key, or by any of its headers."""
    by_key = (each for each in columns if each.key == word.strip().lower())
    by_header = (c for weakly in (False, True) for c in columns if c.is_headed(word, weakly=weakly))
    return next(by_key, None) or next(by_header, None)


def chosen_roles(layout: Layout) -> dict[str, int]:
    """The roles that the user has given."""
    grid, found = layout.grid, dict[str, int]()
    for index in range(len(grid.roles)):
        if not (word := grid.role(index)) or is_ignored(word):
            continue
        column = role_of(layout.columns, word)
        if column is None:
            problem = Text(
                "{role} is not a role in {name}: choose one of {roles}.",
                role=shown(word),
                name=named(layout.name),
                roles=joined(
                    [*(named(c.key, layout.name) for c in layout.columns), "ignore"], ", "
                ),
            )
        elif column.key in found:
            problem = Text(
                "two columns of {name} are given the role {role}: give it to one.",
                name=named(layout.name),
                role=named(column.key, layout.name),
            )
        else:
            found[column.key] = index
            continue
        raise at(grid.place(0, index), problem)
    return found


def find_header(layout: Layout, used: Sequence[int], chosen: dict[str, int]) -> int:
    """The row of the header, or -1. It has two known headers, or one if one is enough."""
    grid, columns = layout.grid, layout.columns
    if grid.headed:
        return grid.headed - 1
    needed = max(min(2, sum(not column.omittable for column in columns)), 1)

    def count(row: int, weakly: bool) -> int:
        cells = grid.rows[row]
        known = columns if weakly else [each for each in columns if not each.extra]
        return sum(any(c.is_headed(cell, weakly=weakly) for cell in cells) for c in known)

    for row in used[:TITLE_ROWS]:
        if count(row, weakly=False) >= needed:
            return row
    worded = list(leading_text(grid, used))
    by_words = [row for row in worded if count(row, weakly=True) >= needed]
    by_choice = [row for row in worded if _heads_chosen(layout, row, chosen)]
    return max(by_words or by_choice, key=lambda row: len(filled(grid.rows[row])), default=-1)


def leading_text(grid: Grid, used: Sequence[int]) -> Iterator[int]:
    """The rows above the first one with a number."""
    for row in used[:TITLE_ROWS]:
        if any(map(is_number, grid.rows[row])):
            return
        yield row


def is_figure(cell: Cell) -> bool:
    return is_number(cell) or isinstance(cell, date | time | timedelta)


def _heads_chosen(layout: Layout, row: int, chosen: dict[str, int]) -> bool:
    """Whether a cell under one of the user's roles is a word that the role cannot read."""
    cells = [(c, layout.grid.cell(row, chosen[c.key])) for c in layout.columns if c.key in chosen]
    if cells and all(isinstance(column.reader, Label) for column, _ in cells):
        return layout.grid.span is not None and row == 0
    return any(headers.may_be_header(cell) and not can_read(c, [cell]) for c, cell in cells)


def can_read(column: Column, cells: Sequence[Cell]) -> bool:
    """Whether a role suits most of these cells. Among the others may be a unit or a total."""
    # A probability may be in percent.
    reader = Number() if isinstance(column.reader, Probability) else column.reader

    def is_read(cell: Cell) -> bool:
        try:
            reader.read(column.key, Grid([[cell]], comma="decimal"))
        except InputError:
            return column.is_missing(cell)
        return True

    return 2 * sum(map(is_read, cells)) > len(cells)


def assign_by_header(layout: Layout) -> None:
    """Known headers first, and then weak ones for the roles that are left."""
    given = set(layout.positions)
    for weakly, column in product((False, True), layout.columns):
        if column.key in given or layout.holds(column.key):
            continue
        hits = [i for i in layout.free() if column.is_headed(layout.header(i), weakly=weakly)]
        full = [index for index in hits if layout.is_filled(index)]
        is_optional = column.extra or (weakly and column.omittable)
        if is_optional or column.may_be_names:
            hits = [
                i
                for i in hits
                if (_suits(layout, column, i, weakly) if i in full else not is_optional)
            ]
            full = [index for index in full if index in hits]
        if empty := [index for index in hits if index not in full]:
            layout.positions.setdefault(column.key, empty[0])
        if full and (
            layout.may_take(column.key, full[0]) or (layout.grid.span is None and not weakly)
        ):
            layout.positions[column.key] = full.pop(0)
        elif weakly:
            continue
        for index in () if column.extra else full:
            layout.unused[index] = _second_column(layout, column, index)


def _suits(layout: Layout, column: Column, index: int, weakly: bool) -> bool:
    """`Frequency, Hz` is no count, whatever its cells."""
    if (
        weakly
        and column.quantity is None
        and parse_unit(column.unit_text(layout.header(index))).unknown
    ):
        return False
    return can_read(column, [*islice(layout.entries(index), 50)])


def _second_column(layout: Layout, column: Column, index: int) -> Diagnostic:
    text = Text(
        "{name} has a second {key} column, {header}, which is not read. If it continues the first, "
        "move its cells under those. Otherwise give the role to one, and ignore to the other, in "
        "{columns}.",
        name=named(layout.name),
        key=named(column.key, layout.name),
        header=layout.title(index),
        columns=named("columns"),
    )
    span = layout.grid.span
    is_inside = span is None or span[0] <= index <= span[1]
    return layout.about(index, SECOND_COLUMN, text, "withhold" if is_inside else "check")
