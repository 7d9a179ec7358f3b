"""The sheet of each check's arguments, expected result and live result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from relsheet.formulas import call
from relsheet.formulas.cells.grid import Cell, Grid
from relsheet.formulas.spec import Formula
from relsheet.text import Text
from relsheet_workbooks.i18n import translate, translate_help

_TOLERANCE = "0.000001"
"""Relative. The expected values may come from another machine, with another version of scipy."""

_STORED_FIGURES = 9
_COLUMNS = 10
_LONGEST_TEXT = 255

Rows = Sequence[Sequence[Cell]]


@dataclass(frozen=True)
class Check:
    """A row of the summary. `passes` and `found` are formulas; `found` is the value to show."""

    name: str
    description: str
    expected: Cell
    found: str
    passes: str


class Examples:
    def __init__(self, sheet: Any, styles: Mapping[str, Any], language: str) -> None:
        self._sheet, self._styles, self._language, self._row = sheet, styles, language, 0
        sheet.set_column(0, 0, 34)
        sheet.set_column(1, _COLUMNS, 20)

    def add(self, formula: Formula) -> Check:
        self._heading(formula.name)
        given = formula.bind(**formula.example)
        places = {name: self._block(name, Grid.of(cells).rows) for name, cells in given.items()}
        arguments = ",".join(places.get(each.name, "") for each in formula.arguments).rstrip(",")
        summary = translate_help(formula.summary, self._language)
        result = Grid.of(formula.call(**given)).rows
        return self._compare(formula.name, summary, f"{formula.name}({arguments})", result)

    def add_uses(self) -> list[Check]:
        """What the templates rely on, beyond plain numbers and text in cells."""
        name = Text("Nested formulas")
        self._heading(name)
        plan = (0.1, 0.1, 2, 2, 1000)
        alpha = call("REL_MTBF_RISKS", call("REL_MTBF_STANDARD_PLAN", *plan), 1000, 2, "true_alpha")
        text = f'REL_MTBF_RISKS(REL_MTBF_STANDARD_PLAN{plan},1000,2,"true_alpha")'.replace(" ", "")
        about = Text("One formula's table goes into another, and field picks one value.")
        nested = self._compare(name, about, text, [[alpha]])
        name = Text("Dates")
        self._heading(name)
        log = self._block("periods", [["A", datetime(2025, 1, 31, 8), datetime(2025, 2, 1, 14)]])
        about = Text("Dates in a test log give hours.")
        return [nested, self._compare(name, about, f"INDEX(REL_MTBF_TIMELINE({log}),2,3)", [[30]])]

    def add_guards(self) -> list[Check]:
        """Calls that must give an error. So does a missing add-in, hence the good call too."""
        self._heading(Text("Bad input"))
        with_error = self._block("p", [[0.9], [None], [0.9]])
        self._sheet.write_formula(self._row - 2, 1, "=NA()", self._styles["cell"], "#N/A")
        empty = self._block("p", [[None]])
        guards = (
            (Text("Bad input"), Text("A probability of 90 gives a real error."), "90"),
            (Text("Error cell"), Text("An error inside a range is not skipped."), with_error),
            (Text("Empty cell"), Text("An empty cell is not taken for 0."), empty),
        )
        error = translate(Text("an error"), self._language)
        checks = []
        for name, description, p in guards:
            cell = self._outside(self._live(f"REL_KOFN(1,2,{p})", 1, 1))
            passes = f"AND(ISERROR({cell}),ISNUMBER(REL_KOFN(1,2,0.9)))"
            checks.append(Check(name, description, error, f'IFERROR({cell},"{error}")', passes))
        return checks

    def _compare(self, name: str, description: str, text: str, result: Rows) -> Check:
        expected = [[self._stored(cell) for cell in row] for row in result]
        wanted = self._outside(self._block(Text("Expected"), expected, "result"))
        top = self._row
        found = self._outside(self._live(text, len(expected), len(expected[0])))
        close = f"ABS({found}-{wanted})<={_TOLERANCE}*ABS({wanted})+1E-300"
        numbers = f"ISNUMBER({wanted})*(1-ISNUMBER({found})*IFERROR({close},0))"
        # In Calc, = is false for any text that comes in an add-in's array. EXACT is not.
        words = f'(1-ISNUMBER({wanted}))*(LEFT({wanted},1)<>"(")*(1-EXACT({found},{wanted}))'
        passes = f"SUM({numbers})+SUM({words})=0"
        row, column = _telling_cell(expected)
        shown = self._outside(xl_rowcol_to_cell(top + row, 1 + column))
        return Check(name, description, expected[row][column], shown, passes)

    def _stored(self, cell: Cell) -> Cell:
        """Wording is in brackets, and is not compared: the add-in may speak another language.

        So is a text that Excel's add-in has to cut in an array.
        """
        if isinstance(cell, Text) or (isinstance(cell, str) and len(cell) > _LONGEST_TEXT):
            return f"({translate(cell, self._language)[: _LONGEST_TEXT - 2]})"
        return float(f"{cell:.{_STORED_FIGURES}g}") if isinstance(cell, float) else cell

    def _heading(self, title: str) -> None:
        self._row += bool(self._row)
        cells = [translate(title, self._language), *[None] * _COLUMNS]
        self._sheet.write_row(self._row, 0, cells, self._styles["header"])
        self._row += 1

    def _block(self, label: str, rows: Rows, style: str = "cell") -> str:
        """Write labelled cells, and return their range."""
        for row, cells in enumerate(rows, self._row):
            for column, cell in enumerate(cells, 1):
                if isinstance(cell, str):
                    self._sheet.write_string(row, column, cell, self._styles[style])
                elif isinstance(cell, date | time | timedelta):
                    kind = "moment" if isinstance(cell, date) else "duration"
                    self._sheet.write_datetime(row, column, cell, self._styles[kind])
                else:
                    self._sheet.write(row, column, cell, self._styles[style])
        return self._label(label, len(rows), max(map(len, rows), default=1))

    def _live(self, text: str, height: int, width: int) -> str:
        """Write a call as an array formula of its full size, since Calc does not spill."""
        top, content = self._row, (f"=IF(NOW()>0,{text})", self._styles["cell"], "-")
        if height == width == 1:
            self._sheet.write_formula(top, 1, *content)
        else:
            self._sheet.write_array_formula(top, 1, top + height - 1, width, *content)
        return self._label(Text("Found here"), height, width)

    def _label(self, label: str, height: int, width: int) -> str:
        top, self._row = self._row, self._row + max(height, 1)
        self._sheet.write_string(top, 0, translate(label, self._language))
        return str(xl_range(top, 1, self._row - 1, width))

    def _outside(self, cells: str) -> str:
        return f"'{self._sheet.name}'!{cells}"


def _telling_cell(rows: Rows) -> tuple[int, int]:
    """The cell that the summary shows: its first fraction, or a number other than 0."""
    cells = [(r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row)]
    numbers = [((x % 1 == 0, x == 0), r, c) for r, c, x in cells if isinstance(x, int | float)]
    return min(numbers)[1:] if numbers else (0, 0)
