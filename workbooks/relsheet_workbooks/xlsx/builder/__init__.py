"""Writes a template's workbook. XlsxWriter does it, since it can store a formula's value."""

from pathlib import Path

from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model.examples import example_inputs
from relsheet_workbooks.model.template import (
    FORMAT_NAME,
    FORMAT_VERSION,
    KIND_NAME,
    LANGUAGE_NAME,
    Inputs,
    Template,
)
from relsheet_workbooks.xlsx.builder.form import write_form
from relsheet_workbooks.xlsx.builder.page import write_reference
from relsheet_workbooks.xlsx.builder.tables import write_live_table, write_table
from relsheet_workbooks.xlsx.new_book import new_book

# Excel recalculates on opening what an older version calculated, and without the add-in that would
# turn every live cell into #NAME?. This is the number that current versions write.
_CALCULATION_ID = 191029


def build(template: Template, path: Path, language: str, inputs: Inputs | None = None) -> None:
    """Write the workbook, with these inputs or its example. It always has the same bytes."""
    with new_book(path, translate(template.title, language)) as book:
        book.set_calc_mode("auto", _CALCULATION_ID)
        book.calc_on_load = False
        book.define_name(KIND_NAME, f'="{template.kind}"')
        book.define_name(FORMAT_NAME, f"={FORMAT_VERSION}")
        book.define_name(LANGUAGE_NAME, f'="{language}"')
        inputs = inputs or example_inputs(template, language)
        write_form(book, inputs)
        for table in template.all_tables:
            write_table(book, table, inputs)
        for live in template.live_tables:
            write_live_table(book, live, inputs)
        for sheet in template.references():
            write_reference(book, sheet, language)
