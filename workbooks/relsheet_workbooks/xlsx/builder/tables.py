"""A template's lists: each an Excel table, or an array formula, on a sheet of its own."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_range_abs

from relsheet import InputError
from relsheet.formulas.cells import readers
from relsheet.formulas.cells.grid import Cell
from relsheet.formulas.cells.tables import Column
from relsheet.text import Text, joined
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model import live_formulas
from relsheet_workbooks.model.examples import keywords
from relsheet_workbooks.model.template import INPUT_PREFIX, Inputs, InputTable, LiveTable
from relsheet_workbooks.xlsx.builder.entry import entry_style, validation
from relsheet_workbooks.xlsx.builder.page import INPUT_LOOK, Page
from relsheet_workbooks.xlsx.render.boxes import Box, Style

_LEAST_SHEET_WIDTH = 80.0
_WIDEST_COLUMN = 38.0
_BARE: dict[str, Any] = {"bottom": 0}
_LIVE_ONLY = Text("This sheet is empty without the add-in, and is not printed.")


def write_table(book: Any, table: InputTable, inputs: Inputs) -> None:
    language, columns = inputs.language, table.reader.columns
    titles = [translate(table.titles[column.key], language) for column in columns]
    for column, title in zip(columns, titles, strict=True):
        if not column.is_headed(title):
            raise ValueError(f"{title!r} must be among the headers of the column {column.key}.")
    rows = inputs[table.name].rows[1:]
    styles = [entry_style(column.reader, table.formats.get(column.key)) for column in columns]
    headers = [
        Box(title, Style("header", alignment=style.alignment))
        for title, style in zip(titles, styles, strict=True)
    ]
    widths = [
        _width(column, headers[index], styles[index], [row[index] for row in rows], language)
        for index, column in enumerate(columns)
    ]
    # A last column, outside the table, gives the help its room.
    margin = _LEAST_SHEET_WIDTH - sum(widths)
    page = Page(book, table.sheet, widths + [margin] * (margin > 4), language, has_inputs=True)
    page.line(table.sheet, "title")
    page.line(table.help, tone="note")
    page.end_row(6)

    top, bottom = page.row, page.row + max(len(rows) + table.spare, 1)
    heads = [
        {
            "header": header.value,
            "header_format": page.format(header.style),
            "format": page.format(style, **_BARE),
        }
        for header, style in zip(headers, styles, strict=True)
    ]
    options = {"name": INPUT_PREFIX + table.name, "style": None, "autofilter": False}
    page.sheet.add_table(top, 0, bottom, len(columns) - 1, options | {"columns": heads})
    page.end_row(max(box.height(width) for box, width in zip(headers, widths, strict=True)))
    for row in [*rows, *[[None] * len(columns)] * (bottom - top - len(rows))]:
        look = INPUT_LOOK if page.row <= top + len(rows) else _BARE
        boxes = [Box(cell, style) for cell, style in zip(row, styles, strict=True)]
        for index, box in enumerate(boxes):
            page.put(index, box.value, box.style, **look)
        # With no height of its own, a row grows with what the user types.
        page.end_row()
    for index, column in enumerate(columns):
        if rule := validation(column.reader, language):
            page.sheet.data_validation(top + 1, index, bottom, index, rule)
    page.sheet.freeze_panes(top + 1, 0)
    # A fill or border of their own would make the spare rows print. A conditional one does not.
    always = {"type": "formula", "criteria": "=TRUE", "format": book.add_format(INPUT_LOOK)}
    page.sheet.conditional_format(top + 1, 0, bottom, len(columns) - 1, always)
    page.sheet.repeat_rows(top)
    if not rows:
        # With only its empty rows to print, the sheet is passed over. A run keeps this up to date.
        page.sheet.print_area(top + 1, 0, bottom, len(columns) - 1)


def write_live_table(book: Any, table: LiveTable, inputs: Inputs) -> None:
    language, count = inputs.language, len(table.titles)
    page = Page(book, table.sheet, [_LEAST_SHEET_WIDTH / count] * count, language, has_inputs=False)
    page.line(table.sheet, "title")
    page.line(joined([table.help, _LIVE_ONLY]), tone="note")
    titles = [Box.of(title, language, "header", None, "right") for title in table.titles]
    for index, box in enumerate(titles):
        page.put(index, box.value, box.style)
    page.end_row(max(box.height(_LEAST_SHEET_WIDTH / count) for box in titles))
    try:
        cells = live_formulas.table_cells(table, inputs)
    except InputError:
        cells = [[None] * count] * (table.rows + 1)
    styles = [
        Style("data", format=each or "General", alignment="right")
        for _, each in zip_longest(table.titles, table.formats)
    ]
    top, bottom = page.row, page.row + table.rows
    formula = live_formulas.table_text(table, inputs.template, language)
    first = page.format(styles[0])
    page.sheet.write_array_formula(top, 0, bottom, count - 1, formula, first, cells[0][0] or "")
    # The other cells of an array hold only their values.
    for row, values in enumerate(cells, top):
        for index, value in enumerate(values):
            if (row, index) != (top, 0):
                write = (
                    page.sheet.write_number
                    if isinstance(value, int | float)
                    else page.sheet.write_string
                )
                write(row, index, "" if value is None else value, page.format(styles[index]))
    area = xl_range_abs(top, 0, bottom, count - 1)
    book.define_name(table.name, f"={quote_sheetname(page.sheet.name)}!{area}")
    page.sheet.freeze_panes(top + 1, 0)
    page.sheet.print_area(0, count + 1, 0, count + 1)


def _width(
    column: Column, header: Box, style: Style, cells: Sequence[Cell], language: str
) -> float:
    reader = column.reader
    least = 20.0 if isinstance(reader, readers.Moment | readers.Label) else 12.0
    if isinstance(reader, readers.Choice):
        cells = [*cells, *keywords(reader, language).values()]
    needed = [header.best_width, *(Box(cell, style).best_width for cell in cells)]
    return min(max(least, *needed), _WIDEST_COLUMN)
