"""The first sheet of a template: a row for each input and each live formula."""

from dataclasses import replace
from typing import Any

from xlsxwriter.utility import quote_sheetname

from relsheet import InputError
from relsheet.text import Text
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model import appearance, live_formulas
from relsheet_workbooks.model.sheets import Shown
from relsheet_workbooks.model.template import INPUT_PREFIX, Field, Inputs, Live
from relsheet_workbooks.xlsx.builder.entry import entry_style, validation
from relsheet_workbooks.xlsx.builder.page import INPUT_LOOK, Page
from relsheet_workbooks.xlsx.render.boxes import Box, Style
from relsheet_workbooks.xlsx.render.layout import method_line

_LABEL, _VALUE, _UNIT, _HELP = _WIDTHS = (34.0, 30.0, 9.0, 41.0)
_GAP = 8.0
_ANY_SIZE = "[>=1000]#,##0.0;[>=0.1]0.0000;0.000E+00"
_HOW = Text(
    "Replace the example in the yellow cells, here and on the other yellow-tabbed sheets. Then "
    "press Update results on the relsheet tab in Excel, or in the relsheet menu in Calc; the blue "
    "cells follow each change at once. With no add-in, save and close the file, and run: "
    "relsheet run FILE. Its result sheets need no add-in."
)


def write_form(book: Any, inputs: Inputs) -> None:
    template, language = inputs.template, inputs.language
    page = Page(book, Text("Inputs"), _WIDTHS, language, has_inputs=True)
    page.line(template.title, "title")
    page.line(method_line(template.method), tone="note")
    page.line(_HOW, tone="note")
    for section in template.sections:
        page.keep_together()
        page.end_row(_GAP)
        page.line(section.title, "heading")
        for row in section.rows:
            label = Box.of(row.label, language)
            page.put(0, label.value, label.style)
            if isinstance(row, Field):
                cell = f"={quote_sheetname(page.sheet.name)}!$B${page.row + 1}"
                book.define_name(INPUT_PREFIX + row.name, cell)
                height = _write_field(page, row, inputs)
            else:
                height = _write_live(page, row, inputs)
            if isinstance(row, Live) or not row.wide:
                height = max(height, _write_notes(page, row, language))
            page.end_row(max(height, label.height(_LABEL)) + 2)
    page.break_pages()


def _write_field(page: Page, field: Field, inputs: Inputs) -> float:
    cell = inputs[field.name].rows[0][0]
    style = entry_style(field.reader, field.format)
    rule = validation(field.reader, inputs.language)
    if field.wide:
        page.put(1, cell, style, span=3, **INPUT_LOOK)
        # There is no room for the help beside it, so it shows when the cell is selected.
        if hint := Box.of(field.help, inputs.language).value:
            rule = (rule or {"validate": "any"}) | {"input_message": hint}
    else:
        style = replace(style, alignment="right")
        page.put(1, cell, style, **INPUT_LOOK)
    if rule:
        page.sheet.data_validation(page.row, 1, page.row, 1, rule)
    # Spreadsheets do not fit a merged cell's height to its text, so it has a line to spare.
    if field.wide:
        return Box(cell, style).height(_VALUE + _UNIT + _HELP) + appearance.LINE_HEIGHT
    return Box(cell, style).height(_VALUE)


def _write_live(page: Page, live: Live, inputs: Inputs) -> float:
    try:
        value = live_formulas.value(live, inputs)
    except InputError:
        value = translate(live_formulas.NO_ADD_IN, inputs.language)
    usual = _ANY_SIZE if isinstance(value, float) else "General"
    style = Style("cell", "strong", live.format or usual, "right")
    formula = live_formulas.formula_text(live, inputs.template, inputs.language)
    page.sheet.write_formula(
        page.row,
        1,
        formula,
        page.format(style, bg_color=f"#{appearance.SHADE}"),
        "" if value is None else value,
    )
    instead = translate(live_formulas.NO_ADD_IN, inputs.language)
    return max(Box(each, style).height(_VALUE) for each in (value, instead))


def _write_notes(page: Page, row: Field | Live, language: str) -> float:
    unit, note = (Box.of(Shown(text, tone="note"), language) for text in (row.unit, row.help))
    page.put(2, unit.value, unit.style)
    page.put(3, note.value, note.style)
    return max(unit.height(_UNIT), note.height(_HELP))
