"""Templates with a test's own inputs, calculated in this process."""

import tempfile
from dataclasses import replace
from pathlib import Path

import openpyxl

from relsheet_workbooks import templates
from relsheet_workbooks.model.reading import NOTES
from relsheet_workbooks.model.template import Field
from relsheet_workbooks.tasks import WorkbookRun
from relsheet_workbooks.xlsx.builder import build
from relsheet_workbooks.xlsx.render import render
from relsheet_workbooks.xlsx.writeback import write_back
from tests.support.edits import Pasted, editing


def make(template_kind, path, language="en", /, **inputs):
    """A template with these fields and tables (lists of rows) in place of its examples.

    Its sweep table is empty, unless `sweep` gives rows. A table may also be `Pasted`.
    """
    language = inputs.pop("language", language)
    pasted = {name: given for name, given in inputs.items() if isinstance(given, Pasted)}
    inputs |= dict.fromkeys(pasted, ())
    template = templates.find(template_kind)
    assert set(inputs) <= set(template.arguments)

    def filled(item):
        return replace(item, example=inputs[item.name]) if item.name in inputs else item

    sections = [
        replace(each, rows=[filled(row) if isinstance(row, Field) else row for row in each.rows])
        for each in template.sections
    ]
    tables = [filled(table) for table in template.tables]
    sweep = inputs.get("sweep", ())
    build(replace(template, sections=sections, tables=tables, sweep=sweep), Path(path), language)
    for name, given in pasted.items():
        with editing(path) as book:
            given.paste(book, name)
    return Path(path)


def _results(task):
    return {name: batch.calculate() for name, batch in task.batches().items()}


def findings(path):
    """A workbook's answer, status and diagnostics: see `Findings`."""
    task = WorkbookRun.read(Path(path))
    return task.findings(_results(task))


def open_codes(path):
    """The codes of a workbook's open points."""
    return [each.code for each in findings(path).diagnostics if each.is_open]


def _all_sheets(path):
    task = WorkbookRun.read(Path(path))
    return task.sheets(_results(task))


def _but_notes(sheets):
    return [sheet for sheet in sheets if sheet.name != NOTES]


def calculate(path):
    """The result sheets of a workbook, as data, but for "Data and notes"."""
    return _but_notes(_all_sheets(path))


def run(path):
    """Calculate a workbook, write its result sheets into it, and return them as above."""
    sheets = _all_sheets(path)
    with tempfile.TemporaryDirectory() as folder:
        rendered = Path(folder) / "rendered.xlsx"
        render(sheets, rendered, WorkbookRun.read(Path(path)).language)
        write_back(Path(path), rendered, group="run")
    return _but_notes(sheets)


def texts(path, sheet):
    """A sheet's stored values, as rows."""
    book = openpyxl.load_workbook(path, data_only=True)
    return [list(row) for row in book[sheet].iter_rows(values_only=True)]
