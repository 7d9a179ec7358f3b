"""Reads a table of life data: values with status and count, inspection rows, or both."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import islice, zip_longest
from typing import Any

from relsheet.diagnostics import Diagnostic, Severity
from relsheet.formulas.arguments.weibull import STATUS, Observation
from relsheet.formulas.cells import headers, status
from relsheet.formulas.cells.columns import column_name, is_among, is_missing_mark, spellings
from relsheet.formulas.cells.conversion import Conversion
from relsheet.formulas.cells.diagnostics import POSSIBLE_STATUS
from relsheet.formulas.cells.grid import Cell, Grid, OneColumn, Origin, is_blank
from relsheet.formulas.cells.layout import (
    SAMPLED,
    Layout,
    assign_by_header,
    can_read,
    find_header,
    leading_text,
)
from relsheet.formulas.cells.lines import Aligned, Line
from relsheet.formulas.cells.numerals import as_number, is_number
from relsheet.formulas.cells.readers import (
    NonNegative,
    Number,
    Positive,
    Whole,
    at,
    code_of,
    filled,
)
from relsheet.formulas.cells.tables import Column, Columns, Table, no_header, optional
from relsheet.formulas.cells.unused import Unsupported, is_identifier, marks
from relsheet.text import Text, named

_TIMES = ("value", "after", "by")
_INFINITY = ("inf", "-inf", "+inf", "∞", "infinity")


def _is_open(cell: Cell) -> bool:
    """Other programs write the open end of an interval as *, NA, NULL, -1 or infinity."""
    if isinstance(cell, str):
        return is_missing_mark(cell) or cell.strip().lower() in _INFINITY or as_number(cell) == -1
    return cell in (-1, math.inf, -math.inf)


class _Start(NonNegative):
    """The start of an interval. An open one is 0."""

    def parse(self, name: str, cell: Cell) -> float:
        return 0.0 if _is_open(cell) else super().parse(name, cell)


class _End(Positive):
    """The end of an interval. An open one is infinite."""

    def parse(self, name: str, cell: Cell) -> float:
        return math.inf if _is_open(cell) else super().parse(name, cell)


def _column(key: str, reader: Any, words: str, **more: Any) -> Column:
    """No mark stands for an empty cell here, but for an open end."""
    return Column(key, reader, omittable=True, words=words, **more)


VALUE = _column("value", Observation(may_precede=True), "value", quantity="life")
COLUMNS = (
    VALUE,
    _column("status", STATUS, "status"),
    _column("count", Whole(), "specimens count"),
    _column("after", _Start(), "after", quantity="life"),
    _column("by", _End(), "by", quantity="life"),
    _column("mode", STATUS, "mode", extra=True),
    _column("last_inspection", _Start(), "inspected", quantity="life", extra=True),
    optional("failures", Whole(), "specimen_failures", extra=True),
    optional("survivors", Whole(), "survivors", extra=True),
)


def _dates_agree(layout: Layout, cells: list[Cell]) -> bool:
    """Dates of failure say who failed. With a status, or a date in every row, that is known."""
    has_status = any(map(layout.holds, ("status", "by", "mode")))
    return has_status or not any(is_blank(cell) or is_missing_mark(cell) for cell in cells)


_UNSUPPORTED = (
    Unsupported(
        "entry",
        Text("the age at which each unit came under observation"),
        Text("Such data is left-truncated, and relsheet cannot fit it yet."),
        neutral=0,
    ),
    Unsupported(
        "failure_date",
        Text("dates of failure"),
        Text("Give each unit its age, and a status: failed if it has such a date, else suspended."),
        agrees=_dates_agree,
    ),
)


def _outcomes(layout: Layout) -> Sequence[bool | None] | None:
    if not any(map(layout.holds, ("status", "mode", "by", "failures"))):
        values = layout.cells(layout.positions.get("value", 0))
        return [True if is_number(cell) else None for cell in values]
    return marks(layout, "status", status.WORD_MEANINGS)


class LifeColumns(Columns):
    """A table of life data. A column with an unknown header is read if its cells give it away.

    Without a header it is a list or a block of values, or the columns value, status and count.
    """

    def __init__(self, examine: Callable[[Any], Iterable[Diagnostic]] | None = None) -> None:
        super().__init__(*COLUMNS, unsupported=_UNSUPPORTED, outcomes=_outcomes, examine=examine)

    def _arrange(self, layout: Layout, used: Sequence[int]) -> None:
        grid, is_chosen = layout.grid, bool(layout.positions)
        if grid.width == 1 and not is_chosen and grid.span is None:
            return
        wide = [row for row in used if len(filled(grid.rows[row])) > 1]
        worded = [row for row in leading_text(grid, used) if row in wide or grid.span is not None]
        layout.top = find_header(layout, used if is_chosen else worded, layout.positions)
        is_line = len(used) < 2 and not (wide and _is_status(grid.column(1)))
        is_table = bool(wide) and not is_line and not is_chosen
        if layout.top < 0 and is_table and not any(map(is_number, grid.rows[wide[0]])):
            layout.top = wide[0]
        if layout.top >= 0:
            assign_by_header(layout)
        elif grid.span is not None and not is_chosen:
            raise (
                no_header(layout) if any(map(is_number, grid.rows[used[0]])) else _no_values(layout)
            )
        elif not is_chosen:
            if is_table:
                self._by_order(layout)
            return
        _by_cells(layout)

    def _by_order(self, layout: Layout) -> None:
        grid, free = layout.grid, [*layout.free(), *range(layout.grid.width, layout.grid.width + 3)]
        second = grid.column(free[1])
        is_narrow = not any(map(layout.is_filled, free[3:]))
        if is_narrow and (_is_status(second) or all(map(is_blank, second))):
            layout.positions = dict(zip(("value", "status", "count"), free, strict=False))


class LifeTable(Table):
    """The columns of the table as read, by key. As a list it has None for a row without data."""

    lines: dict[str, Line]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LifeTable) and self.lines == other.lines

    def __ne__(self, other: object) -> bool:
        return not self == other


class LifeReader(LifeColumns):
    """Reads the table a column at a time, which keeps 100,000 rows quick."""

    def read(self, name: str, grid: Grid) -> LifeTable:
        layout = self.locate(name, grid)
        conversion = Conversion(layout)
        lines = {
            column.key: Aligned(conversion.reader(column)).read(
                column_name(column.key, name), _one_column(layout, column)
            )
            for column in layout.present
        }
        lines = lines or {"value": Aligned(VALUE.reader, may_be_block=True).read(name, grid)}
        times = [lines[key] for key in _TIMES if key in lines]
        entries: list[Any] = times[0]
        if len(times) > 1:
            entries = [row if row.count(None) < len(row) else None for row in zip_longest(*times)]
        position = (lambda index: (index, 0)) if layout.positions else times[0].position
        table = LifeTable(grid, entries, position, [] if layout.positions else times[0].diagnostics)
        table.lines = lines
        table.described(layout, conversion)
        return table


def _is_status(cells: Sequence[Cell]) -> bool:
    """Whether a column holds words, or nothing but 0 and 1."""
    plain = {c for c in cells[:SAMPLED] if isinstance(c, str | int | float) and not is_blank(c)}
    return bool(plain) and all(
        isinstance(cell, bool)
        or as_number(cell) in (0, 1)
        or headers.may_be_header(cell)
        or cell == "нет"
        for cell in plain
    )


def _by_cells(layout: Layout) -> None:
    """Gives the status and the values to columns whose cells show what they are."""
    for index in layout.free():
        title, cells = layout.header(index), list(islice(layout.entries(index), SAMPLED))
        if cells and not _is_unsupported(title) and _is_status(cells):
            _maybe_status(layout, index, cells)
    if "status" in layout.positions and "mode" in layout.positions and not layout.holds("status"):
        is_chosen = layout.grid.role(layout.positions["mode"])
        if not is_chosen and not layout.may_take("status", layout.positions["mode"]):
            del layout.positions["mode"]
    _find_values(layout)
    if ("after" in layout.positions) != ("by" in layout.positions):
        index = layout.positions.pop("after" if "after" in layout.positions else "by")
        if layout.is_filled(index):
            problem = Text(
                "{name} has only one of the columns after and by: give both.",
                name=named(layout.name),
            )
            raise at(layout.place(index), problem)


def _is_unsupported(title: Cell) -> bool:
    return any(is_among(title, spellings("unsupported", each.key)) for each in _UNSUPPORTED)


def _find_values(layout: Layout) -> None:
    """With no known header for them, the values are the only column that can be."""

    def give_up(*keys: str) -> None:
        for key in filter(layout.is_guessed, keys):
            del layout.positions[key]

    known = {key for key in _TIMES if layout.holds(key) and not layout.is_guessed(key)}
    if known:
        # Limits beside measured values, or a column of classes beside their ends, are not the data.
        give_up(*(("after", "by") if "value" in known else ("value",)))
        return
    extra = [c.key for c in COLUMNS if c.extra and isinstance(c.reader, Number)]
    loose = {
        index: key
        for key, index in layout.positions.items()
        if layout.is_guessed(key) or (key in extra and not layout.grid.role(index))
    }
    found = [index for index in (*layout.free(), *loose) if _may_be_values(layout, index)]
    if len(found) > 1 and layout.holds("after") and layout.holds("by"):
        give_up("value")
    elif len(found) == 1 or not layout.holds("value"):
        if len(found) > 1:
            found = [i for i in found if i not in loose and not _is_set_aside(layout, i)]
        if len(found) == 1 and (
            found[0] in loose or layout.may_take("value", found[0]) or layout.holds("value")
        ):
            give_up("after", "by")
            layout.positions.pop(loose.get(found[0], ""), None)
            layout.positions["value"] = found[0]
        elif found or not layout.positions.keys() & _TIMES:
            raise _no_values(layout)
    else:
        give_up("after", "by")


def _may_be_values(layout: Layout, index: int) -> bool:
    title, cells = layout.header(index), list(islice(layout.entries(index), 50))
    numbers = [number for cell in cells if (number := as_number(cell)) is not None]
    rest = numbers[1:] if numbers[:2] == [1, 1] else numbers
    is_named = str(title).strip().startswith(("№", "#")) or is_among(
        title, spellings("columns", "identifier")
    )
    is_numbering = len(rest) > 2 and rest == list(range(1, len(rest) + 1))
    return not (is_named or is_numbering or _is_status(cells)) and can_read(VALUE, cells)


def _is_set_aside(layout: Layout, index: int) -> bool:
    title = layout.header(index)
    return _is_unsupported(title) or is_identifier(
        title, list(islice(layout.entries(index), SAMPLED))
    )


def _maybe_status(layout: Layout, index: int, cells: list[Cell]) -> None:
    """Words say so themselves. Over 0 and 1, a header such as Censored does, and is asked about."""
    codes = {code_of("status", cell) for cell in cells if isinstance(cell, str | int | float)}
    kinds = (*status.LEFT, *status.INTERVAL)
    known = {code for code in codes if status.meaning(code) is not None or code in kinds}
    is_flag = all(code.isdigit() for code in codes) or isinstance(cells[0], bool)
    says_survival = status.suggests_survival(str(layout.header(index) or ""))
    is_open = layout.may_take("status", index)
    if is_open and known and (says_survival or (known == codes and not is_flag)):
        layout.positions["status"] = index
    elif (known and says_survival) or (is_open and _may_be_status(known, codes)):
        text = Text(
            "this column of {name} may be the status, but it is not read. Give it the role status, "
            "or ignore, in {columns}.",
            name=named(layout.name),
            columns=named("columns"),
        )
        severity: Severity = "withhold" if is_open or layout.grid.span is None else "check"
        layout.unused[index] = layout.about(index, POSSIBLE_STATUS, text, severity)


def _may_be_status(known: set[str], codes: set[str]) -> bool:
    """A lone C or F among other letters is a name, as in the units A, B, C."""
    return any(len(code) > 1 for code in known) or 2 * len(known) > len(codes)


def _no_values(layout: Layout) -> Exception:
    problem = Text(
        "the header of {name} does not say which column holds the values, as numbers: head the "
        "columns value, status and count, or after, by and count, or give these roles in "
        "{columns}.",
        name=named(layout.name),
        columns=named("columns"),
    )
    return at(layout.place(0), problem)


def _one_column(layout: Layout, column: Column) -> Grid:
    """A column with its header, and nothing in the rows that are not data."""
    grid, top, index = layout.grid, layout.top, layout.positions[column.key]
    cells = grid.column(index)
    cells[: max(top, 0)] = [None] * max(top, 0)
    if len(layout.rows) < len(cells) - top - 1:
        for row in set(range(top + 1, len(cells))).difference(layout.rows):
            cells[row] = None
    texts = (
        [cell for cell in cells[top + 1 :] if type(cell) is str]
        if str in set(map(type, cells[top + 1 :]))
        else []
    )
    if not column.required and any(map(column.is_missing, texts)):
        cells = [None if column.is_missing(cell) else cell for cell in cells]
    origin = grid.origin or Origin("")
    moved = Origin(origin.source, origin.row, origin.column + index, origin.is_file)
    comma = grid.comma_in(index) if any("," in text for text in texts) else None
    return Grid(OneColumn(cells), moved, top + 1, comma)
