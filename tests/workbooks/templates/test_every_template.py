"""What holds for every template, in both languages."""

import re
import zipfile
from dataclasses import fields, is_dataclass
from itertools import pairwise

import openpyxl
import pytest

from relsheet import __version__
from relsheet.formulas.cells.grid import is_error
from relsheet.formulas.cells.readers import Label
from relsheet.text import Text
from relsheet_workbooks import templates
from relsheet_workbooks.i18n import LANGUAGES, russian
from relsheet_workbooks.model.sheets import Chart, Sheet
from relsheet_workbooks.tasks import WorkbookRun, restore
from relsheet_workbooks.templates import read_inputs
from relsheet_workbooks.xlsx.builder import build
from tests.support.integrity import check_package
from tests.support.workbooks import make, run

CASES = [(kind, language) for kind in templates.kinds() for language in LANGUAGES]


@pytest.fixture(scope="module", params=CASES, ids="-".join)
def finished(request, tmp_path_factory):
    kind, language = request.param
    path = tmp_path_factory.mktemp(kind) / f"{kind}.xlsx"
    build(templates.find(kind), path, language)
    check_package(path)
    return path, run(path)


def texts_in(item):
    if isinstance(item, Text):
        yield item
        yield from texts_in(list(item.values.values()))
    elif is_dataclass(item):
        yield from texts_in([getattr(item, each.name) for each in fields(item)])
    elif isinstance(item, list | tuple):
        for each in item:
            yield from texts_in(each)


def test_the_example_runs_into_a_sound_workbook(finished):
    path, sheets = finished
    check_package(path)
    book = openpyxl.load_workbook(path, data_only=True)
    assert not [cell for sheet in book for row in sheet.values for cell in row if is_error(cell)]
    assert {sheet.page_setup.paperSize for sheet in book} == {9}
    for sheet, written in zip(sheets, book.worksheets[-len(sheets) :], strict=True):
        line = written["A2"].value if isinstance(sheet, Sheet) else written.oddHeader.left.text
        assert line.endswith(f"relsheet {__version__}")


def test_there_are_charts_and_their_axes_are_labelled(finished):
    blocks = [block for sheet in finished[1] if isinstance(sheet, Sheet) for block in sheet.blocks]
    charts = [block for block in blocks if isinstance(block, Chart)]
    assert charts
    assert all(chart.title and chart.x.title and chart.y.title for chart in charts)


def test_all_wording_can_be_put_into_russian(finished):
    patterns = {text.pattern for text in texts_in(finished[1])}
    worded = {each for each in patterns if re.search("[a-z]{4}", re.sub(r"{.*?}+", "", each))}
    assert worded - set(russian()) == set()


def test_a_stored_task_is_the_same_task(finished):
    task = WorkbookRun.read(finished[0])
    assert restore(task.to_json()).to_json() == task.to_json()


def test_inputs_are_marked_and_checked_by_the_spreadsheet(tmp_path):
    book = openpyxl.load_workbook(make("mtbf", tmp_path / "plan.xlsx"))
    sheet = book["Inputs"]
    cell = sheet[next(book.defined_names["in_alpha"].destinations)[1]]
    (rule,) = (each for each in sheet.data_validations.dataValidation if cell.coordinate in each)
    assert (rule.type, rule.formula1, rule.formula2) == ("decimal", "0", "1")
    assert cell.fill.fgColor.rgb == "FFFFF9DB"


def test_excel_is_not_asked_to_recalculate_on_opening(finished):
    with zipfile.ZipFile(finished[0]) as archive:
        assert b'<calcPr calcId="191029"/>' in archive.read("xl/workbook.xml")


@pytest.mark.parametrize("kind", templates.kinds())
def test_a_formula_typed_as_a_name_stays_text(kind, tmp_path):
    name = next(f.name for f in templates.find(kind).fields if isinstance(f.reader, Label))
    path = make(kind, tmp_path / "book.xlsx", **{name: "=1+1"})
    assert read_inputs(path).read(name) == "=1+1"
    run(path)
    cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row]
    typed = [cell.data_type for cell in cells if "=1+1" in str(cell.value)]
    assert len(typed) > 1
    assert set(typed) == {"s"}


def test_the_inputs_sheet_breaks_its_pages_only_between_sections(finished):
    sheet = openpyxl.load_workbook(finished[0]).worksheets[0]
    heights = [sheet.row_dimensions[row].height for row in range(1, sheet.max_row + 1)]
    starts = [each.id for each in sheet.row_breaks.brk]
    assert all(sheet.cell(start + 2, 1).font.b for start in starts)
    # A4 is 842 points tall, and the sheet prints at about four fifths of its size.
    pages = pairwise([0, *starts, len(heights)])
    assert all(0.8 * sum(heights[first:end]) < 842 - 1.3 * 72 for first, end in pages)
