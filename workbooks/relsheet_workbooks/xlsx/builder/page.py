"""One sheet of a template: its set-up for A4, and rows of styled cells."""

from collections.abc import Sequence
from datetime import date, time, timedelta
from itertools import pairwise
from typing import Any

from relsheet.formulas.cells.grid import Cell
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model import appearance
from relsheet_workbooks.model.sheets import Sheet, Shown, Tone
from relsheet_workbooks.xlsx.render import numbers
from relsheet_workbooks.xlsx.render.boxes import Box, Role, Style
from relsheet_workbooks.xlsx.render.layout import lay_out, page_height

INPUT_LOOK: dict[str, Any] = {
    "bg_color": f"#{appearance.INPUT}",
    "border": 1,
    "border_color": f"#{appearance.RULE}",
}
_INPUT_TAB = "#E6C200"


class Page:
    """A new sheet of an XlsxWriter workbook, filled from the top. `row` is the next free one."""

    def __init__(
        self, book: Any, name: str, widths: Sequence[float], language: str, *, has_inputs: bool
    ) -> None:
        self.sheet = sheet = book.add_worksheet(translate(name, language))
        self.row = 0
        self._book, self._widths, self._language = book, widths, language
        self._heights: dict[int, float] = {}
        self._groups = [0]
        self._formats: dict[object, Any] = {}
        for column, width in enumerate(widths):
            sheet.set_column(column, column, round(round(width, 6), 1))
        if has_inputs:
            sheet.set_tab_color(_INPUT_TAB)
        if sum(widths) > 115:
            sheet.set_landscape()
        sheet.hide_gridlines(2)
        sheet.set_paper(appearance.A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(*appearance.MARGINS)
        sheet.set_footer("&L&8&F: &A&R&8&P / &N")

    def format(self, style: Style, **more: object) -> Any:
        key = (style, *more.items())
        if key not in self._formats:
            properties: dict[str, object] = {
                "font_size": style.size,
                "bold": style.bold,
                "font_color": f"#{style.colour}",
                "num_format": style.format,
                "align": style.alignment,
                "valign": "vcenter",
                "indent": style.indent,
                "text_wrap": True,
            }
            if style.fill:
                properties["bg_color"] = f"#{style.fill}"
            if style.rule:
                properties |= {"bottom": 1, "bottom_color": f"#{style.rule}"}
            self._formats[key] = self._book.add_format(properties | more)
        return self._formats[key]

    def put(self, column: int, value: Cell, style: Style, span: int = 1, **more: object) -> None:
        """Write a cell of the current row. Text is never taken for a formula or a link."""
        sheet, row = self.sheet, self.row
        is_time = isinstance(value, date | time | timedelta)
        if is_time and style.format == "General":
            more["num_format"] = numbers.default_format(value)
        cell_format = self.format(style, **more)
        if span > 1:
            sheet.merge_range(row, column, row, column + span - 1, "", cell_format)
        if value is None or value == "":
            sheet.write_blank(row, column, None, cell_format)
        elif isinstance(value, str):
            sheet.write_string(row, column, value, cell_format)
        else:
            sheet.write(row, column, value, cell_format)

    def end_row(self, height: float | None = None) -> None:
        if height is not None:
            self.sheet.set_row(self.row, round(height, 1))
            self._heights[self.row] = height
        self.row += 1

    def keep_together(self) -> None:
        """The rows from here to the next call print on one page."""
        self._groups.append(self.row)

    def break_pages(self) -> None:
        """Start a page with each group of rows that does not fit on the one before."""
        room, used, starts = page_height(self._widths, landscape=False), 0.0, []
        for first, end in pairwise([*self._groups, self.row]):
            height = sum(self._heights[row] for row in range(first, end))
            if used and used + height > room:
                starts.append(first)
                used = 0.0
            used += height
        self.sheet.set_h_pagebreaks(starts)

    def line(self, text: str, role: Role = "text", tone: Tone = "plain") -> None:
        """A row of text across the sheet."""
        box = Box.of(Shown(text, tone=tone), self._language, role)
        self.put(0, box.value, box.style, len(self._widths))
        self.end_row(box.height(sum(self._widths)))

    def title_with_help(self, title: str, text: str) -> None:
        """Both in one row, so that the rows below are free for the drop-down lists."""
        boxes = (
            Box.of(title, self._language, "title"),
            Box.of(Shown(text, tone="note"), self._language, "text"),
        )
        first, second = (self.format(box.style) for box in boxes)
        self.put(0, None, boxes[1].style, len(self._widths))
        self.sheet.write_rich_string(
            self.row, 0, first, f"{boxes[0].value}\n", second, boxes[1].value, second
        )
        self.end_row(sum(box.height(sum(self._widths)) for box in boxes) + 6)


def write_reference(book: Any, sheet: Sheet, language: str) -> None:
    """A look-up sheet, laid out as a result sheet is. It has no charts."""
    layout = lay_out(sheet, language)
    page = Page(book, sheet.name, layout.widths, language, has_inputs=False)
    if sheet.landscape:
        page.sheet.set_landscape()
    else:
        page.sheet.set_portrait()
    page.sheet.set_h_pagebreaks(layout.page_starts)
    if repeated := layout.repeated_rows:
        page.sheet.repeat_rows(repeated.start, repeated.stop - 1)
    for row in layout.rows:
        column = 0
        for box, span in row.boxes:
            page.put(column, box.value, box.style, span)
            column += span
        page.end_row(row.height)
