"""The formulas and constants of the calling document.

Nothing here reads a formula's value. That would start its calculation in the middle of another,
and Calc could take it for a circular reference.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from com.sun.star.uno import Exception as UnoException

from . import notation
from .blocks import CellBlock
from .dates import DateFormats

_FORMULA_CELLS = 16
_BLOCK_ROWS = 512


@dataclass(frozen=True)
class WrittenCall:
    """A call as it stands in a cell of this sheet and row."""

    sheet: int
    row: int
    arguments: list[str]


def formulas(sheet: Any) -> Iterator[tuple[int, int, str]]:
    """The column, row and text of each formula on a sheet."""
    for area in map(CellBlock.of, sheet.queryContentCells(_FORMULA_CELLS).RangeAddresses):
        rows = sheet.getCellRangeByPosition(*area[1:]).getFormulaArray()
        for row, texts in enumerate(rows, area.top):
            yield from ((column, row, text) for column, text in enumerate(texts, area.left))


def enter(cell: Any, formula: str) -> None:
    """Give a cell a formula. One in braces goes into the whole array of which the cell is part."""
    if formula.startswith("{"):
        array = cell.Spreadsheet.createCursorByRange(cell)
        array.collapseToCurrentArray()
        array.setArrayFormula(formula[1:-1])
    else:
        cell.setFormula(formula)


class DocumentReader:
    """A document as it is during one recalculation. Each thing is read from Calc once."""

    def __init__(self, model: Any, service: str) -> None:
        self.model = model
        self.formats = DateFormats(model)
        self._prefix = f"{service}.".upper()
        self._sheets = list(model.Sheets)
        self._numbers = {name: index for index, name in enumerate(model.Sheets.ElementNames)}
        self._blocks: dict[tuple[int, int, int], list[str]] = {}
        self._named: dict[tuple[int, str], CellBlock | None] = {}
        self._tables: dict[str, tuple[CellBlock, int, int]] = {}

    def calls(self, method: str) -> list[WrittenCall]:
        return self._calls[method.upper()]

    def _cells(self, area: CellBlock) -> Any:
        return self._sheets[area.sheet].getCellRangeByPosition(*area[1:])

    def content(self, sheet: int, column: int, row: int) -> str:
        """What was typed into a cell: nothing, a number, a formula or text."""
        key = sheet, column, row // _BLOCK_ROWS
        if key not in self._blocks:
            top = row - row % _BLOCK_ROWS
            block = self._cells(CellBlock(sheet, column, top, column, top + _BLOCK_ROWS - 1))
            self._blocks[key] = [content for (content,) in block.getFormulaArray()]
        return self._blocks[key][row % _BLOCK_ROWS]

    def area(self, call: WrittenCall, text: str) -> CellBlock | None:
        """The cells that an argument refers to, or None if it is no plain reference."""
        text = notation.unbracketed(text)
        if cell := notation.cell(text):
            name, column, row = cell
            sheet = call.sheet if name is None else self._numbers.get(name)
            return None if sheet is None else CellBlock(sheet, column, row, column, row)
        if ends := notation.name_to_table(text):
            first, last = (self.area(call, each) for each in ends)
            return first and last and first.around(last)
        if table := notation.table(text):
            return self._table_area(call.row, *table)
        if (call.sheet, text) not in self._named:
            self._named[call.sheet, text] = self._named_area(call.sheet, text)
        return self._named[call.sheet, text]

    @cached_property
    def _calls(self) -> dict[str, list[WrittenCall]]:
        calls = defaultdict(list)
        for index, sheet in enumerate(self._sheets):
            for _, row, formula in formulas(sheet):
                if self._prefix in formula.upper():
                    for function, arguments in notation.calls(formula):
                        method = function.upper().removeprefix(self._prefix)
                        calls[method].append(WrittenCall(index, row, arguments))
        return calls

    def _named_area(self, sheet: int, text: str) -> CellBlock | None:
        """The area of a range such as `A1:B9`, of a defined name, or of a table with its header."""
        if ":" in text:
            try:
                # Without a sheet's name, a range is looked for on the sheet that is asked.
                if "." not in text:
                    return CellBlock.of(self._sheets[sheet].getCellRangeByName(text).RangeAddress)
                return CellBlock.of(self.model.Sheets.getCellRangesByName(text)[0].RangeAddress)
            except UnoException:
                return None
        for names in (self._sheets[sheet].NamedRanges, self.model.NamedRanges):
            if names.hasByName(text):
                name = names.getByName(text)
                cells = name.getReferredCells() if notation.is_fixed(name.Content) else None
                return None if cells is None else CellBlock.of(cells.RangeAddress)
        return self._table_area(0, text, {"#all"}, [])

    def _table_area(
        self, row: int, name: str, parts: set[str], columns: list[str]
    ) -> CellBlock | None:
        if name not in self._tables:
            if not self.model.DatabaseRanges.hasByName(name):
                return None
            table = self.model.DatabaseRanges.getByName(name)
            self._tables[name] = CellBlock.of(table.DataArea), table.ContainsHeader, table.TotalsRow
        area, header, totals = self._tables[name]
        if columns:
            span = range(area.left, area.right + 1)
            titles = {self.content(area.sheet, each, area.top).lstrip("'"): each for each in span}
            if not titles.keys() >= set(columns):
                return None
            area = area._replace(left=titles[columns[0]], right=titles[columns[-1]])
        if "#this row" in parts:
            return area._replace(top=row, bottom=row)
        if "#all" in parts:
            return area
        return area._replace(
            top=area.top + (0 if "#headers" in parts else header),
            bottom=area.bottom - (0 if "#totals" in parts else totals),
        )
