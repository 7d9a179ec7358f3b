"""A template's lists: each an Excel table, or an array formula, on a sheet of its own."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_range_abs

from relsheet import InputError
from relsheet.formulas.cells import readers
from relsheet.formulas.cells.conversion import unit_choices
from relsheet.formulas.cells.grid import Cell, Grid
from relsheet.formulas.cells.layout import is_ignored, role_of
from relsheet.formulas.cells.tables import Column
from relsheet.formulas.cells.words import words
from relsheet.text import Text, joined
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model import appearance, live_formulas
from relsheet_workbooks.model.examples import keywords
from relsheet_workbooks.model.template import (
    CHOICES_PREFIX,
    INPUT_PREFIX,
    SWEEP_TABLE,
    Inputs,
    InputTable,
    LiveTable,
)
from relsheet_workbooks.xlsx.builder.entry import entry_style, validation
from relsheet_workbooks.xlsx.builder.page import INPUT_LOOK, Page
from relsheet_workbooks.xlsx.render.boxes import Box, Style

_LEAST_SHEET_WIDTH = 80.0
_WIDEST_COLUMN = 38.0
_BARE: dict[str, Any] = {"bottom": 0}
_LONGEST_TEXT = 32_767
_SPARE_COLUMNS = 12
_CHOICE = Style("cell", "note", "@")
_PASTING = Text(
    "You may paste a table as it stands, with its header on this one. If a header is not "
    "understood, choose the column's role and unit in the two green rows."
)
_ROLE_HINT = Text("What the column below holds. Left empty, its header decides.")
_UNIT_HINT = Text("The unit of its numbers. Left empty, its header decides.")
_LIVE_ONLY = Text("This sheet is empty without the add-in, and is not printed.")


def write_table(book: Any, table: InputTable, inputs: Inputs) -> None:
    language, grid = inputs.language, inputs[table.name]
    keys, *rows = grid.rows
    columns = [_column_of(table, grid.role(index), key) for index, key in enumerate(keys)]
    titles = _titles(table, keys, language)
    _require_room(rows)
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
    if table.name == SWEEP_TABLE.name:
        page.line(table.sheet, "title")
        page.line(table.help, tone="note")
        page.end_row(6)
    else:
        page.title_with_help(table.sheet, joined([table.help, _PASTING]))
        _write_choices(book, page, table, grid, language)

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


def _column_of(table: InputTable, role: str, header: Cell) -> Column:
    """A column of the user's own has no role, and takes anything."""
    return role_of(table.reader.columns, role or str(header)) or Column("", readers.Number())


def _titles(table: InputTable, headers: Sequence[Cell], language: str) -> list[str]:
    """A key becomes its title. A spreadsheet wants the headers of a table to differ."""
    for column in table.columns:
        names = (
            translate(table.titles[column.key], language),
            translate(table.role_name(column), language),
        )
        if not all(map(column.is_headed, names)):
            raise ValueError(f"{names} must be among the headers of the column {column.key}.")
    titles: list[str] = []
    for header in headers:
        title = " ".join(translate(table.titles.get(str(header), str(header)), language).split())[
            :200
        ]
        while title.casefold() in map(str.casefold, titles):
            title += "_"
        titles.append(title)
    return titles


def _require_room(rows: Sequence[Sequence[Cell]]) -> None:
    for number, row in enumerate(rows, 1):
        if any(isinstance(cell, str) and len(cell) > _LONGEST_TEXT for cell in row):
            raise InputError(
                Text(
                    "Row {number} of the data has a text of more than {most:,} characters, which "
                    "no cell can hold: split it over several rows.",
                    number=number,
                    most=_LONGEST_TEXT,
                )
            )


def _write_choices(book: Any, page: Page, table: InputTable, grid: Grid, language: str) -> None:
    """A row of roles and a row of units. They reach past the table, for a wider one."""
    roles = [translate(table.role_name(each), language) for each in table.reader.columns]
    ignore = words("columns", "ignore", language)[0]

    def chosen_role(index: int) -> str:
        if not (word := grid.role(index)) or is_ignored(word):
            return word and ignore
        return translate(table.role_name(_column_of(table, word, None)), language)

    count, top = len(grid.rows[0]), page.row
    last = count + _SPARE_COLUMNS - 1
    lists = (
        (Text("Role of this column"), _ROLE_HINT, [*roles, ignore], chosen_role),
        (
            Text("Unit of this column"),
            _UNIT_HINT,
            unit_choices(table.reader.columns, language),
            grid.unit,
        ),
    )
    for title, hint, options, chosen in lists:
        rule = {"validate": "list", "source": options} if options else {"validate": "any"}
        # Any header of a role, and any unit, is valid too, so the list offers and does not insist.
        rule |= {
            "input_title": translate(title, language),
            "input_message": translate(hint, language),
        }
        page.sheet.data_validation(page.row, 0, page.row, last, rule | {"show_error": False})
        for index in range(count):
            page.put(index, chosen(index), _CHOICE, text_wrap=False, shrink=True)
        page.end_row()
    look = book.add_format({**INPUT_LOOK, "bg_color": f"#{appearance.CHOICE}"})
    shown = {"type": "formula", "criteria": f'=A${top + 3}<>""', "format": look}
    page.sheet.conditional_format(top, 0, top + 1, last, shown)
    area = xl_range_abs(top, 0, top + 1, last)
    book.define_name(CHOICES_PREFIX + table.name, f"={quote_sheetname(page.sheet.name)}!{area}")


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
    formula = live_formulas.table_text(table, inputs.template)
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
