"""The one reader of tables: for a range, a file, a DataFrame and a workbook's sheet alike."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from relsheet.diagnostics import Diagnostic
from relsheet.errors import InputError
from relsheet.formulas.cells import diagnostics as rules
from relsheet.formulas.cells import headers
from relsheet.formulas.cells.columns import Column, column_name, optional
from relsheet.formulas.cells.conversion import Conversion
from relsheet.formulas.cells.grid import Grid, is_blank
from relsheet.formulas.cells.layout import (
    Layout,
    assign_by_header,
    chosen_roles,
    find_header,
    is_figure,
)
from relsheet.formulas.cells.other_rows import OtherRows
from relsheet.formulas.cells.ranges import (
    MAX_ROWS,
    TITLE_ROWS,
    Rows,
    hidden_rows,
    row_numbers,
    whole_place,
)
from relsheet.formulas.cells.readers import Label, Number, Reader, Whole, at, filled, shown
from relsheet.formulas.cells.unused import Outcomes, Unsupported, account_for_columns
from relsheet.text import Text, named

__all__ = ["Column", "Columns", "Table", "optional"]


class ColumnReading(NamedTuple):
    """How one column was read. One with no `role` has the diagnostic that says why."""

    place: str
    header: str
    role: str | None
    unit: str
    diagnostic: Diagnostic | None


class Table(Rows):
    """A table as it was read, with its reading: the role and unit of each column."""

    layout: Layout
    conversion: Conversion

    @property
    def stated(self) -> str | None:
        """The unit that its times state, before any conversion."""
        return self.conversion.stated

    @property
    def reading(self) -> list[ColumnReading]:
        layout = self.layout
        roles = {index: key for key, index in layout.positions.items() if layout.holds(key)}
        return [
            ColumnReading(
                layout.place(index),
                " ".join(str(layout.header(index) or "").split()),
                roles.get(index),
                layout.stated.get(roles.get(index, ""), ""),
                layout.unused.get(index),
            )
            for index in sorted({*roles, *layout.unused})
        ]

    def described(self, layout: Layout, conversion: Conversion) -> "Table":
        self.layout, self.conversion, self.hours = layout, conversion, conversion.hours
        unused = (layout.unused[index] for index in sorted(layout.unused))
        self.diagnostics += [*unused, *conversion.diagnostics, *layout.diagnostics]
        return self


class Columns(Reader):
    """A table, as a list of dicts by column key, and an account of every cell that is not read.

    With a header, the columns may come in any order, under a title and among other columns. Without
    one, they come in the declared order. The user's roles, in the grid, go before both. A table far
    longer than `most` rows is refused unread; the engine holds it to the exact limit.

    `unsupported` are the columns that would change the answer. With `outcomes`, remarks are held
    against the rows. `examine` gives the method's diagnostics that need nothing but the table, for
    REL_CHECK. A table that `is_plan` is not the data, to which the numbers in `columns` refer.
    """

    def __init__(
        self,
        *columns: Column,
        most: int = MAX_ROWS,
        unsupported: Sequence[Unsupported] = (),
        outcomes: Outcomes | None = None,
        examine: Callable[[Any], Iterable[Diagnostic]] | None = None,
        is_plan: bool = False,
    ) -> None:
        self.columns, self.unsupported, self.outcomes = columns, unsupported, outcomes
        self.examine, self.is_plan = examine, is_plan
        self._most = most

    @property
    def roles(self) -> Sequence[Column]:
        """Every role that the user may give."""
        return self.columns

    def read(self, name: str, grid: Grid) -> Table:
        layout = self.locate(name, grid)
        conversion, present = Conversion(layout), layout.present
        records = [self._record(layout, present, conversion, row) for row in layout.rows]
        left = min(layout.positions.values(), default=0)
        table = Table(grid, records, lambda index: (layout.rows[index], left))
        return table.described(layout, conversion)

    def locate(self, name: str, grid: Grid) -> Layout:
        """Where each column is, which rows hold data, and what is said of all the rest."""
        layout = Layout(name, grid, self.columns)
        rows = (row for row, cells in enumerate(grid.rows) if filled(cells))
        if not (used := list(islice(rows, 5 * TITLE_ROWS))):
            return layout
        layout.positions = chosen_roles(layout)
        self._arrange(layout, used)
        if layout.positions:
            self._find_rows(layout)
            self._check_headers(layout)
            account_for_columns(layout, self.unsupported, self.outcomes)
        return layout

    def _arrange(self, layout: Layout, used: Sequence[int]) -> None:
        """Sets the header's row and the position of each role."""
        layout.top = find_header(layout, used, layout.positions)
        if layout.top >= 0:
            assign_by_header(layout)
        elif layout.grid.span is not None and not layout.positions:
            if any(map(is_figure, layout.grid.rows[used[0]])):
                raise no_header(layout)
            layout.top = used[0]
        elif not layout.positions:
            self._by_position(layout, used[0])
        for column in self.columns:
            if column.key not in layout.positions and not column.omittable:
                raise no_column(layout, column)
        if not layout.positions:
            raise no_column(layout, self.columns[0])

    def _by_position(self, layout: Layout, first: int) -> None:
        name, grid, free = layout.name, layout.grid, layout.free()
        ordered = [each for each in self.columns if not each.extra]
        values = {"name": named(name), "keys": ", ".join(column.key for column in ordered)}
        if beyond := [index for index in free[len(ordered) :] if layout.is_filled(index)]:
            row = next(i for i, cell in enumerate(grid.column(beyond[-1])) if not is_blank(cell))
            problem = Text(
                "{name} has more than {count} columns and no header that tells them apart: head "
                "them {keys}, or give their roles in {columns}.",
                count=len(ordered),
                columns=named("columns"),
                **values,
            )
            raise at(grid.place(row, beyond[-1]), problem)
        cells = grid.rows[first]
        names_column = any(each.is_headed(cell) for each in ordered for cell in cells)
        is_text = all(is_blank(cell) or headers.may_be_header(cell) for cell in cells)
        if names_column and is_text and not any(map(is_figure, cells)):
            problem = Text(
                "the first row of {name} may be a header or data: head the columns {keys}, or give "
                "their roles in {columns}.",
                columns=named("columns"),
                **values,
            )
            raise at(grid.place(first, 0), problem)
        free += range(grid.width, grid.width + len(ordered))
        layout.positions = {column.key: index for column, index in zip(ordered, free, strict=False)}

    def _find_rows(self, layout: Layout) -> None:
        grid, present = layout.grid, layout.present
        names = [layout.positions[c.key] for c in present if isinstance(c.reader, Label)]
        figures = [layout.positions[c.key] for c in present if isinstance(c.reader, Number)]
        others = OtherRows(
            grid.within(layout.inside), layout.top, names, figures, is_log=self.outcomes is not None
        )
        main = [layout.positions[each.key] for each in present if not each.extra]
        layout.rows = _filled_rows(grid, layout.top + 1, main, others.left_out)
        if len(layout.rows) > self._most + TITLE_ROWS:
            problem = Text(
                "{name} has more than {most} rows: check the range, or shorten it.",
                name=named(layout.name),
                most=self._most,
            )
            raise at(whole_place(grid), problem)
        layout.unit_row = others.unit_row
        layout.diagnostics += [*_titles(layout), *others.diagnostics, *_missing_marks(layout)]
        layout.diagnostics += _merged_counts(layout)
        layout.diagnostics += hidden_rows(grid, layout.rows, layout.name)
        layout.diagnostics += _rows_without_data(layout, others.left_out)

    def _check_headers(self, layout: Layout) -> None:
        for column in layout.present if layout.top >= 0 else ():
            index = layout.positions[column.key]
            title = str(layout.header(index))
            try:
                column.reader.check_header(
                    named(column.key, layout.name), title, layout.entries(index)
                )
            except InputError as error:
                raise at(layout.place(index), error) from None

    def _record(
        self, layout: Layout, present: Sequence[Column], conversion: Conversion, row: int
    ) -> dict[str, Any]:
        name, grid = layout.name, layout.grid
        record = dict.fromkeys(column.key for column in self.columns)
        for column in present:
            index = layout.positions[column.key]
            cell, label = grid.cell(row, index), column_name(column.key, name)
            if not is_blank(cell) and not column.is_missing(cell):
                reader = conversion.reader(column, record)
                try:
                    record[column.key] = reader.read_at(label, grid, row, index)
                except InputError:
                    if not column.extra or grid.role(index):
                        raise
                    _add_unread(layout, row, index)
            elif column.required and not column.omittable:
                problem = Text("{name} is empty: fill it in or clear the row.", name=label)
                raise at(grid.place(row, index), problem)
        return record


def no_header(layout: Layout) -> InputError:
    problem = Text(
        "{name} has data where its header belongs: undo the paste, and paste the data one row "
        "lower.",
        name=named(layout.name),
    )
    return at(layout.place(layout.inside.start), problem)


def no_column(layout: Layout, column: Column) -> InputError:
    problem = Text(
        "the header of {name} has no {key} column: give one that header, or that role in "
        "{columns}.",
        name=named(layout.name),
        key=named(column.key, layout.name),
        columns=named("columns"),
    )
    return at(layout.place(layout.inside.start), problem)


def _filled_rows(
    grid: Grid, first: int, columns: Sequence[int], but: Iterable[int]
) -> Sequence[int]:
    """The rows from `first` on with something in one of these columns."""
    rows: Sequence[int] = range(first, len(grid.rows))
    empty = set(rows)
    for index in columns:
        cells = grid.column(index)
        if {str, type(None)}.isdisjoint(map(type, cells[first:])):
            empty.clear()
        if not (empty := {row for row in empty if is_blank(cells[row])}):
            break
    empty.update(but)
    return [row for row in rows if row not in empty] if empty else rows


def _titles(layout: Layout) -> Iterator[Diagnostic]:
    """What stands above the header. A row of numbers there may be data."""
    grid = layout.grid
    for row in range(max(layout.top, 0)):
        if cells := [grid.rows[row][index] for index in filled(grid.rows[row])]:
            place = grid.place(row, filled(grid.rows[row])[0])
            text = Text("{cell} stands above the header, and is not read.", cell=shown(cells[0]))
            is_like_data = len(cells) > 1 and 2 * sum(map(is_figure, cells)) > len(cells)
            yield rules.ROW_LEFT_OUT(
                text, place=place, subject="above", severity="check" if is_like_data else "note"
            )


def _add_unread(layout: Layout, row: int, index: int) -> None:
    text = Text(
        "{cell} in the column {column} cannot be read, so it and any others like it count as "
        "empty.",
        cell=shown(layout.grid.cell(row, index)),
        column=layout.title(index),
    )
    found = rules.UNREAD_CELL(
        text, place=layout.grid.place(row, index), subject=layout.subject(index)
    )
    if all(each.code != found.code for each in layout.diagnostics):
        layout.diagnostics.append(found)


def _merged_counts(layout: Layout) -> Iterator[Diagnostic]:
    for column in layout.present:
        index = layout.positions[column.key]
        if index in layout.grid.merged and isinstance(column.reader, Whole):
            text = Text(
                "A merged cell in the column {column} counts in full for each of its rows. If it "
                "is their total, give each row its own number.",
                column=layout.title(index),
            )
            yield layout.about(index, rules.MERGED_CELLS, text, "check")


def _missing_marks(layout: Layout) -> Iterator[Diagnostic]:
    for column in (each for each in layout.present if not each.required):
        index = layout.positions[column.key]
        if mark := next(filter(column.is_missing, layout.cells(index)), None):
            text = Text(
                "In the column {column}, {mark} is read as an empty cell.",
                column=layout.title(index),
                mark=shown(mark),
            )
            yield rules.EMPTY_CELLS(text, place=layout.place(index))


def _rows_without_data(layout: Layout, left_out: Iterable[int]) -> Iterator[Diagnostic]:
    """Rows with nothing in the columns that are read, but something in another."""
    grid, inside = layout.grid, layout.inside
    if len(layout.rows) == len(grid.rows) - layout.top - 1:
        return
    others = set(range(layout.top + 1, len(grid.rows))).difference(layout.rows, left_out)
    if rows := [
        row for row in sorted(others) if filled(grid.rows[row][inside.start : inside.stop])
    ]:
        text = Text(
            "Rows with nothing in the columns that are read are left out ({count}: {rows}).",
            count=len(rows),
            rows=row_numbers(grid, rows),
        )
        yield rules.ROW_LEFT_OUT(text, place=grid.place(rows[0], inside.start))
