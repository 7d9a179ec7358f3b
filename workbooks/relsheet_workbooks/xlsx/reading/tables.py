"""An input table's cells as a grid: as they stand, with what is beside them and below their end."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product

from relsheet.diagnostics import Diagnostic, Severity
from relsheet.formulas.cells.diagnostics import BELOW_TABLE, MERGED_CELLS, ROW_LEFT_OUT
from relsheet.formulas.cells.grid import NOT_CALCULATED, Cell, Grid, Origin, is_blank
from relsheet.formulas.cells.layout import is_figure
from relsheet.formulas.cells.readers import at
from relsheet.formulas.cells.status import told_by
from relsheet.text import Text
from relsheet_workbooks.xlsx.reading.cells import NotCalculated, SheetMarks, Stored
from relsheet_workbooks.xlsx.reading.places import Area

Cells = Mapping[tuple[int, int], Stored]


def address(area: Area, row: int, column: int) -> str:
    return Grid([[None]], Origin(area.sheet, row, column)).place()


def as_cell(value: Stored) -> Cell:
    """A formula with no stored value is refused only where its cell is read."""
    return NOT_CALCULATED if isinstance(value, NotCalculated) else value


def as_rows(cells: Cells, top: int, left: int, bottom: int) -> list[list[Cell]]:
    rows: list[list[Cell]] = [[] for _ in range(bottom - top + 1)]
    for (row, column), value in cells.items():
        if top <= row <= bottom:
            line = rows[row - top]
            line += [None] * (column - left + 1 - len(line))
            line[column - left] = as_cell(value)
    return rows


def unmerged(
    cells: Cells, marks: SheetMarks, top: int, bottom: int
) -> dict[tuple[int, int], Stored]:
    """The cells that a merged one covers, with its value.

    A row or a column with no cell of its own is only room for the value. Text is repeated only
    downwards, since across a row it is a title.
    """
    found: dict[tuple[int, int], Stored] = {}
    if not any(top <= first <= bottom for _, first, _, _ in marks.merged):
        return found
    places = [place for place in cells if place[0] > top]
    rows, used = {row for row, _ in places}, {column for _, column in places}
    for left, first, right, last in marks.merged:
        if top <= first <= bottom and (value := cells.get((first, left))) is not None:
            columns = (
                [left] if isinstance(value, str) else used.intersection(range(left, right + 1))
            )
            covered = product(rows.intersection(range(first, min(last, bottom) + 1)), columns)
            found |= {place: value for place in covered if place not in cells}
    return found


@dataclass(frozen=True)
class TableCells:
    """`cells` holds the filled cells of the table's sheet, but for those of other inputs.

    `choices` is where the drop-down lists of roles and units are, if the workbook has them.
    """

    name: str
    area: Area
    cells: Cells
    marks: SheetMarks
    choices: Area | None

    def read(self) -> tuple[Grid, list[Diagnostic]]:
        """The grid from the table's header down, and what only the file can say of it."""
        area = self.area
        filled = {
            row
            for (row, column), value in self.cells.items()
            if row >= area.top and column in area.columns and not is_blank(value)
        }
        last, diagnostics = self._end(filled)
        repeated = unmerged(self.cells, self.marks, area.top, last)
        kept = {
            (row, column): value
            for (row, column), value in {**self.cells, **repeated}.items()
            if row <= last or (row > area.top and column not in area.columns)
        }
        left = min([area.left, *(column for row, column in kept if row >= area.top)])
        bottom = max([last, *(row for row, _ in kept)])
        grid = Grid(
            as_rows(kept, area.top, left, bottom),
            Origin(area.sheet, area.top, left),
            roles=self._chosen(0, left),
            units=self._chosen(1, left),
            span=(area.left - left, area.right - left),
            hidden=[row - area.top for row in self.marks.hidden if area.top < row <= last],
            merged=sorted({column - left for _, column in repeated}),
            in_hours=True,
        )
        return grid, [*diagnostics, *self._about_merged(repeated)]

    def _chosen(self, offset: int, left: int) -> list[str]:
        """The user's word for each column, as far as the last that has one; or no lists."""
        if self.choices is None or self.choices.part != self.area.part:
            return []
        row = self.choices.top + offset
        words = {c: str(value).strip() for (r, c), value in self.cells.items() if r == row}
        return [words.get(column, "") for column in range(left, max([left, *words]) + 1)]

    def _about_merged(self, repeated: Cells) -> Iterator[Diagnostic]:
        if inside := [place for place in repeated if place[1] in self.area.columns]:
            text = Text(
                "Merged cells are read as if each held the value (cells: {count}). The live cells "
                "of the inputs sheet take them as empty.",
                count=len(inside),
            )
            yield MERGED_CELLS(text, place=address(self.area, *min(inside)))

    def _end(self, filled: set[int]) -> tuple[int, list[Diagnostic]]:
        """The last row to read. Calc does not grow a table when rows are pasted past its end."""
        area = self.area
        last = max((row for row in filled if row <= area.bottom), default=area.top)
        below = sorted(row for row in filled if row > area.bottom + area.totals)
        found = [
            ROW_LEFT_OUT(
                Text("This row holds the table's totals."), place=address(area, row, area.left)
            )
            for row in range(area.bottom + 1, area.bottom + 1 + area.totals)
        ]
        if not below:
            return last, found
        first = address(area, below[0], area.left)
        if last < area.bottom - 2 or area.totals:
            text = Text(
                "What stands below the table, from here on, is not read. If it is data, move it up."
            )
            may_be_data = any(
                is_figure(as_cell(value)) or told_by(str(value)) is not None
                for (row, column), value in self.cells.items()
                if row >= below[0] and column in area.columns
            )
            severity: Severity = "check" if may_be_data else "note"
            return last, [
                *found,
                BELOW_TABLE(text, place=first, subject=self.name, severity=severity),
            ]
        if below != list(range(last + 1, last + 1 + len(below))):
            raise at(
                first,
                Text(
                    "it is not clear whether the rows from here on belong to the table above: "
                    "close the gaps between its rows, and move anything else to the side."
                ),
            )
        text = Text(
            "The rows below the table, from here on, are read as part of it. Live formulas do not "
            "see them until the table is extended."
        )
        return below[-1], [BELOW_TABLE(text, place=first, subject=f"{self.name} read")]
