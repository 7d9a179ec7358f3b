"""The stored values of chosen cells, streamed from a workbook's XML.

A spreadsheet library would load every shared string, could not tell a formula with no stored value
from an empty cell, and fails on some workbooks that Excel opens.
"""

import re
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from itertools import islice

from lxml import etree
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601
from openpyxl.utils.escape import unescape

from relsheet.formulas.cells.grid import Cell
from relsheet_workbooks.xlsx.package import MAIN, Element, Parts

# Built-in formats that show a date in some locales, and that openpyxl does not list.
_LOCAL_DATES = {*range(27, 32), 36, *range(50, 59)}
_LAST_COLUMN = 16_384
_LITERALS = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]')


class NotCalculated:
    """Stands for a formula whose value the file does not hold."""

    def __str__(self) -> str:
        return "="


class _Shared(int):
    """The number of a shared string that is yet to be looked up."""


Stored = Cell | NotCalculated


@dataclass
class SheetMarks:
    """A sheet's hidden rows, and its merged cells as (left, top, right, bottom)."""

    hidden: list[int] = field(default_factory=list)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)


class CellSource:
    """Reads cells from the sheets of one workbook."""

    def __init__(self, parts: Parts) -> None:
        self._parts = parts
        self._workbook = parts.workbook_part()
        self._epoch = MAC_EPOCH if self._is_set("workbookPr", "date1904") else WINDOWS_EPOCH

    def cells(
        self,
        part: str,
        columns: Container[int],
        last_row: int | None,
        marks: SheetMarks | None = None,
    ) -> Iterator[tuple[int, int, Stored]]:
        """Row, column and value of the filled cells in these columns, down to `last_row`.

        `marks` is filled in on the way. The merged cells come last in the file.
        """
        row = 0
        for node in self._stream(part, "row", "mergeCell"):
            if node.tag == f"{MAIN}mergeCell":
                left, top, right, bottom = range_boundaries(node.get("ref", ""))
                if marks and left and top and right and bottom:
                    marks.merged.append((left, top, right, bottom))
                continue
            row = int(node.get("r") or row + 1)
            if last_row is not None and row > last_row:
                if marks is None:
                    return
                continue
            if marks and node.get("hidden") in ("1", "true"):
                marks.hidden.append(row)
            column = 0
            for cell in node.iterchildren(f"{MAIN}c"):
                letters = cell.get("r", "").rstrip("0123456789")
                column = column_index_from_string(letters) if letters else column + 1
                if column in columns and len(cell) and (value := self._value(cell)) is not None:
                    yield row, column, value

    def first_cells(
        self, part: str, most: int, marks: SheetMarks | None = None
    ) -> dict[tuple[int, int], Stored]:
        """The filled cells of a sheet by row and column, or the first `most` of them."""
        found = islice(self.cells(part, range(1, _LAST_COLUMN + 1), None, marks), most)
        return self.with_texts({(row, column): value for row, column, value in found})

    def font_sizes(self, part: str, last_row: int) -> dict[int, float]:
        """For each row whose filled cells are all bold, the size of the first one's font."""
        styles = self._parts.linked(self._workbook, "styles")
        if styles is None:
            return {}
        root = self._parts.xml(styles)
        fonts = [
            float(size.get("val", 0))
            if (bold := font.find(f"{MAIN}b")) is not None
            and bold.get("val") not in ("0", "false")
            and (size := font.find(f"{MAIN}sz")) is not None
            else 0.0
            for font in root.iterfind(f"{MAIN}fonts/{MAIN}font")
        ]
        formats = [
            fonts[int(xf.get("fontId", 0))] for xf in root.iterfind(f"{MAIN}cellXfs/{MAIN}xf")
        ]
        found = {}
        for node in self._stream(part, "row"):
            if (row := int(node.get("r", 0))) > last_row:
                break
            sizes = [
                formats[int(cell.get("s", 0))]
                for cell in node.iterchildren(f"{MAIN}c")
                if len(cell)
            ]
            if sizes and all(sizes):
                found[row] = sizes[0]
        return found

    def with_texts(self, cells: Mapping[tuple[int, int], Stored]) -> dict[tuple[int, int], Stored]:
        """The cells with their shared strings looked up."""
        wanted = {int(value) for value in cells.values() if isinstance(value, _Shared)}
        texts: dict[int, str] = {}
        if wanted and (part := self._parts.linked(self._workbook, "sharedStrings")):
            for index, node in enumerate(self._stream(part, "si")):
                if index in wanted:
                    texts[index] = _text(node)
                    if len(texts) == len(wanted):
                        break
        if len(texts) < len(wanted):
            raise ValueError("the text of some cells is missing")
        return {at: texts[v] if isinstance(v, _Shared) else v for at, v in cells.items()}

    @cached_property
    def _zero_is_unknown(self) -> bool:
        """Programs that cannot calculate store 0 for every formula, and ask for a recalculation.

        A run asks for one too, but leaves the values that a spreadsheet has calculated.
        """
        if not self._is_set("calcPr", "fullCalcOnLoad"):
            return False
        links = self._parts.links(self._workbook)
        sheets = (link.part for link in links if link.kind == "worksheet" and link.part)
        return not any(
            cell.findtext(f"{MAIN}v") not in (None, "", "0")
            for part in sheets
            for row in self._stream(part, "row")
            for cell in row.iterfind(f"{MAIN}c[{MAIN}f]")
        )

    def _is_set(self, tag: str, attribute: str) -> bool:
        node = self._parts.xml(self._workbook).find(f"{MAIN}{tag}")
        return node is not None and node.get(attribute) in ("1", "true")

    def _stream(self, part: str, *tags: str) -> Iterator[Element]:
        with self._parts.open(part) as stream:
            wanted = [f"{MAIN}{tag}" for tag in tags]
            for _, node in etree.iterparse(stream, tag=wanted, resolve_entities=False):
                yield node
                node.clear()
                while node.getprevious() is not None:
                    del node.getparent()[0]

    def _value(self, cell: Element) -> Stored:
        kind, text = cell.get("t", "n"), cell.findtext(f"{MAIN}v")
        if kind == "inlineStr":
            inline = cell.find(f"{MAIN}is")
            return None if inline is None else _text(inline)
        if cell.find(f"{MAIN}f") is not None:
            is_missing = text is None or (not text and kind != "str")
            if is_missing or (text == "0" and self._zero_is_unknown):
                return NotCalculated()
        if not text:
            return None
        match kind:
            case "s":
                return _Shared(text)
            case "b":
                return text in ("1", "true")
            case "d":
                moment: Cell = from_ISO8601(text)
                return moment
            case "n":
                return self._number(float(text), int(cell.get("s", 0)))
        return unescape(text)

    def _number(self, number: float, style: int) -> Cell:
        kind = self._time_styles.get(style)
        try:
            if kind is timedelta or (kind is datetime and number < 1):
                return timedelta(milliseconds=round(number * 86_400_000))
            return from_excel(number, self._epoch) if kind else number
        except (OverflowError, ValueError):
            # Too large for a date, so the spreadsheet shows ###: the number is meant.
            return number

    @cached_property
    def _time_styles(self) -> dict[int, type]:
        """The cell styles that show a number as a date or as a duration."""
        part = self._parts.linked(self._workbook, "styles")
        if part is None:
            return {}
        styles = self._parts.xml(part)
        codes = dict(BUILTIN_FORMATS) | dict.fromkeys(_LOCAL_DATES, "yyyy-mm-dd")
        for node in styles.iterfind(f"{MAIN}numFmts/{MAIN}numFmt"):
            codes[int(node.get("numFmtId", 0))] = node.get("formatCode", "")
        found: dict[int, type] = {}
        for index, node in enumerate(styles.iterfind(f"{MAIN}cellXfs/{MAIN}xf")):
            code = codes.get(int(node.get("numFmtId", 0)), "")
            if is_timedelta_format(code) or is_date_format(code):
                has_day = re.search("[dy]", _LITERALS.sub("", code), re.IGNORECASE)
                found[index] = datetime if has_day else timedelta
        return found


def _text(node: Element) -> str:
    """Plain or rich text, without phonetic guides."""
    runs = [*node.iterfind(f"{MAIN}t"), *node.iterfind(f"{MAIN}r/{MAIN}t")]
    return unescape("".join(run.text or "" for run in runs))
