"""One column of a CSV file, chosen by its header or its number."""

from relsheet import InputError
from relsheet.formulas.cells import headers
from relsheet.formulas.cells.grid import Cell, Grid, Origin
from relsheet.formulas.cells.numerals import is_number
from relsheet.formulas.cells.other_rows import OtherRows
from relsheet.formulas.cells.ranges import TITLE_ROWS
from relsheet.formulas.cells.readers import filled, folded, shown
from relsheet.formulas.spec import Argument
from relsheet.text import Text


def one_column(grid: Grid, column: str, argument: Argument) -> tuple[Grid, list[str]]:
    """The column's cells, and a sentence on its header and on each row that is left out.

    The other columns tell which rows are no data, so every column of a file loses the same ones.
    """
    assert grid.origin is not None
    top, index = _find(grid, column)
    others = OtherRows(grid, top) if grid.width > 1 else None
    left_out = others.left_out if others else {}
    for question in others.questions if others else ():
        if question.severity == "withhold":
            raise InputError(question.statement, code=question.code)
    cells = grid.column(index)
    for row in left_out:
        cells[row] = None
    notes = [Text("Column {number}.", number=index + 1)]
    if top >= 0:
        notes = [Text("Column {number}, {header}.", number=index + 1, header=shown(cells[top]))]
    skipped = 0 if argument.keeps_places or argument.reader.takes_range else top + 1
    if not argument.keeps_places and not any(map(filled, zip(cells[top + 1 :]))):
        skipped = top + 1
    origin = Origin(grid.origin.source, skipped + 1, index + 1, is_file=True)
    rows = [[cell] for cell in cells[skipped:]] or [[None]]
    return Grid(rows, origin, top + 1 - skipped, grid.comma), [
        *notes,
        *(each.statement for each in (others.diagnostics if others else ())),
    ]


def _find(grid: Grid, column: str) -> tuple[int, int]:
    """The header's row, or -1 if none is known, and the column's index."""
    if column.isdecimal() and 0 < int(column) <= grid.width:
        return _header_row(grid, int(column) - 1), int(column) - 1
    wanted, bare = folded(column) or column.strip(), headers.without_unit(column)
    places = [
        (top, index, str(cell))
        for top, row in enumerate(grid.rows[:TITLE_ROWS])
        for index, cell in enumerate(row)
        if cell and (not column.isdecimal() or top == 0 or top == _header_row(grid, index))
    ]
    for hits in (
        [(top, index) for top, index, title in places if wanted in (folded(title), title.strip())],
        [(top, index) for top, index, title in places if wanted == headers.without_unit(title)],
        [(top, index) for top, index, title in places if bare and bare == folded(title)],
    ):
        # Marks below a header may repeat it, as Failed does.
        first = [hit for hit in hits if hit[0] == hits[0][0]]
        if len(first) == 1 and all(index == first[0][1] for _, index in hits):
            return first[0]
        if hits:
            break
    assert grid.origin is not None
    raise InputError(
        Text(
            "{file} has no single column {column}: give its header or its number.",
            file=grid.origin.source,
            column=repr(column),
        )
    )


def _header_row(grid: Grid, index: int) -> int:
    """The first row of several texts, if another column has a number in the rows below it."""
    for top, row in enumerate(grid.rows[:TITLE_ROWS]):
        others = [each for each in filled(row) if each != index]
        if any(is_number(row[each]) for each in others):
            break
        if not others or not _is_title(grid.cell(top, index)):
            continue
        below = grid.rows[top + 1 : top + 4]
        if any(is_number(cells[each]) for cells in below for each in filled(cells)) and not any(
            map(is_number, row)
        ):
            return top
    return -1


def _is_title(cell: Cell) -> bool:
    return isinstance(cell, str) and any(map(str.isalpha, cell)) and not is_number(cell)
