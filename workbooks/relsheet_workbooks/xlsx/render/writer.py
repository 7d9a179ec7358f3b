"""Writes laid-out sheets and flat tables with openpyxl."""

import math
from collections.abc import Sequence
from copy import copy
from itertools import chain, islice
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from relsheet.formulas.cells.grid import Cell, column_letters
from relsheet.text import Text
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model import appearance
from relsheet_workbooks.model.sheets import OUTPUT_PREFIX, FlatSheet, Sheet
from relsheet_workbooks.xlsx.render.boxes import Box, Style
from relsheet_workbooks.xlsx.render.charts import ChartMaker
from relsheet_workbooks.xlsx.render.layout import Row, lay_out, method_line, pages_across

_FORMATTED_ROWS = 2000
"""A flat table longer than this is data to filter, not to read, and is written without formats."""
_LONGEST_PAGE_HEADER = 230


class SheetWriter:
    """Adds one sheet to a write-only workbook."""

    def __init__(self, workbook: Workbook, name: str, language: str) -> None:
        self._language = language
        self._sheet: Any = workbook.create_sheet(translate(name, language))
        self._styles: dict[Style, Any] = {}

    def write(self, sheet: Sheet) -> None:
        layout = lay_out(sheet, self._language)
        target, count = self._sheet, len(layout.widths)
        self._set_up(layout.widths, sheet.landscape)
        target.sheet_view.showGridLines = False
        target.print_area = f"A1:{column_letters(count)}{len(layout.rows)}"
        if repeated := layout.repeated_rows:
            target.print_title_rows = f"{repeated.start + 1}:{repeated.stop}"
        for key, (line, column) in layout.named_cells.items():
            cell = f"{quote_sheetname(target.title)}!${column_letters(column + 1)}${line + 1}"
            target.parent.defined_names.add(DefinedName(OUTPUT_PREFIX + key, attr_text=cell))
        for start in layout.page_starts:
            target.row_breaks.append(Break(id=start))
        for top, left, bottom, right in layout.merged:
            target.merged_cells.ranges.add(CellRange(None, left + 1, top + 1, right, bottom))
        for number, row in enumerate(layout.rows, 1):
            self._write_row(number, row)
        if not layout.charts:
            return

        caption = translate(Text("Numbers behind the charts (not printed)"), self._language)
        self._write_row(len(layout.rows) + 1, Row(40))
        self._write_row(len(layout.rows) + 2, Row(20, [(Box(caption, Style("heading")), count)]))
        maker = ChartMaker(target.title, len(layout.rows) + 3, self._language)
        for chart, top, bottom in layout.charts:
            anchor = TwoCellAnchor(
                "twoCell", AnchorMarker(0, 0, top), AnchorMarker(count, 0, bottom)
            )
            target.add_chart(maker.make(chart), anchor)
        for cells in maker.rows:
            target.append([self._cell(value, Style("data", "note")) for value in cells])

    def write_flat(self, sheet: FlatSheet) -> None:
        rows = iter(sheet.rows)
        first = list(islice(rows, _FORMATTED_ROWS + 1))
        header = [translate(title, self._language) for title in sheet.header]
        # A button for the filter covers the end of each header.
        widths = [max(appearance.text_width(title, bold=True) + 6, 14) for title in header]
        for row in first:
            for index, value in enumerate(row):
                if isinstance(value, str):
                    needed = (
                        appearance.text_width(translate(value, self._language))
                        + appearance.PADDING
                        + 1
                    )
                    widths[index] = max(widths[index], min(needed, 60))
                elif len(first) <= _FORMATTED_ROWS:
                    widths[index] = max(widths[index], Box.of(value, "en").least_width)
        target = self._sheet
        self._set_up(widths, landscape=sum(widths) > 95)
        target.page_setup.fitToWidth = pages_across(widths)
        target.freeze_panes = "A2"
        target.print_title_rows = "1:1"
        method = translate(method_line(sheet.method), self._language)
        target.oddHeader.left.text = method.replace("&", "&&")[-_LONGEST_PAGE_HEADER:]
        target.oddHeader.left.size = 8
        target.append([self._cell(title, Style("header", alignment="center")) for title in header])
        write = self._plain if len(first) > _FORMATTED_ROWS else self._formatted
        count = 1
        for row in chain(first, rows):
            target.append([write(value, widths[index]) for index, value in enumerate(row)])
            count += 1
        target.auto_filter.ref = f"A1:{column_letters(len(header))}{count}"

    def _set_up(self, widths: Sequence[float], landscape: bool) -> None:
        target = self._sheet
        for number, width in enumerate(widths, 1):
            target.column_dimensions[column_letters(number)].width = round(width, 2)
        target.sheet_properties.tabColor = appearance.ACCENT
        target.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        target.page_setup.paperSize = appearance.A4
        target.page_setup.orientation = "landscape" if landscape else "portrait"
        target.page_setup.fitToHeight = 0
        margins = target.page_margins
        margins.left, margins.right, margins.top, margins.bottom = appearance.MARGINS
        margins.header = margins.footer = 0.3
        target.oddFooter.left.text, target.oddFooter.right.text = "&F: &A", "&P / &N"
        target.oddFooter.left.size = target.oddFooter.right.size = 8

    def _write_row(self, number: int, row: Row) -> None:
        self._sheet.row_dimensions[number].height = round(row.height, 1)
        cells: list[Any] = []
        for box, span in row.boxes:
            if span > 1:
                first = len(cells) + 1
                merged = CellRange(None, first, number, first + span - 1, number)
                # `add` would compare the range with every earlier one.
                self._sheet.merged_cells.ranges.add(merged)
            cells.append(self._cell(box.value, box.style))
            cells += [self._cell(None, box.style) for _ in range(span - 1)]
        self._sheet.append(cells)

    def _formatted(self, value: Cell, width: float) -> Any:
        box = Box.of(value, self._language, alignment="left" if isinstance(value, str) else "right")
        return self._cell(box.value, box.style)

    def _plain(self, value: Cell, width: float) -> Any:
        """A flat table's value. Most need no cell object, which keeps a long table quick."""
        if not isinstance(value, str):
            return _finite(value)
        text = translate(value, self._language)
        if len(text) > width and appearance.text_width(text) > width:
            return self._cell(text, Style("text"))
        return text if text.isidentifier() else self._cell(text, Style("data"))

    def _cell(self, value: Cell, style: Style) -> Any:
        if isinstance(value, str):
            cell = WriteOnlyCell(self._sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value) or None)
            # Otherwise "=1+1" is written as a formula, and "#N/A" as an error.
            cell.data_type = "s" if value else "n"
        else:
            cell = WriteOnlyCell(self._sheet, _finite(value))
        if style not in self._styles:
            _apply(style, cell)
            self._styles[style] = cell._style  # type: ignore[attr-defined]
        cell._style = copy(self._styles[style])  # type: ignore[attr-defined]
        if isinstance(value, str) and value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True
        return cell


def _finite(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"A sheet cannot show {value}; openpyxl would leave the cell empty.")
    return value


def _apply(style: Style, cell: Any) -> None:
    cell.font = Font(
        name=appearance.FONT, size=style.size, bold=style.bold, color=f"FF{style.colour}"
    )
    if style.fill:
        cell.fill = PatternFill("solid", fgColor=f"FF{style.fill}")
    if style.rule:
        gap = Side("thin", "FFFFFFFF") if style.role == "header" else Side()
        cell.border = Border(left=gap, bottom=Side("thin", f"FF{style.rule}"))
    if style.edges:
        line = Side("thin", f"FF{appearance.INK}")
        left, top, right, bottom = (line if side in style.edges else Side() for side in "ltrb")
        cell.border = Border(left=left, right=right, top=top, bottom=bottom)
    cell.alignment = Alignment(
        horizontal=style.alignment,
        vertical="center",
        wrap_text=style.role != "data",
        indent=style.indent,
    )
    cell.number_format = style.format
