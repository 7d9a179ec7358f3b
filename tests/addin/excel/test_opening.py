"""What the add-in does when Excel loads it, and when a workbook is opened."""

import openpyxl
import pytest
import xlsxwriter
from pyopenvba.apps.excel import Range, Workbook
from pyopenvba.exceptions import VBARuntimeError

from relsheet_addin import live
from relsheet_workbooks import templates
from relsheet_workbooks.i18n import russian as russian_table
from relsheet_workbooks.xlsx.builder import build
from tests.addin.excel import model
from tests.addin.excel.host import Excel


def test_help_is_registered_in_russian_once_a_workbook_shows(russian):
    excel = Excel(*russian)
    excel.vba.run("Workbook_Open")
    assert excel.described == {}
    excel.vba.run("mExcel_WorkbookActivate", excel.vba.add_workbook())
    assert len(excel.described) == len(live.functions())
    formula, table = live.functions()["REL_KOFN"], russian_table()
    assert excel.described["'relsheet.xlam'!REL_KOFN"] == [
        table[formula.summary],
        f"relsheet: {table[formula.category]}",
        tuple(table[argument.help] for argument in formula.arguments),
    ]
    assert excel.outside.commands == [], "Python starts only when it is needed"


def test_formulas_saved_on_another_computer_are_pointed_at_this_addin(excel):
    book = excel.vba.workbook
    others = [r"C:\data\parts.xlsx", r"C:\data\my-relsheet.xlam"]
    book.links = [r"C:\Users\Иван\XLSTART\Relsheet.xlam", *others]
    excel.vba.run("mExcel_WorkbookOpen", book)
    assert book.links == [excel.addin.FullName(), *others]


def test_help_that_a_hidden_workbook_is_refused_is_given_with_the_addin_showing(excel):
    vars(excel.addin)["IsAddin"] = True
    excel.refuses_help = lambda macro: vars(excel.addin)["IsAddin"]
    excel.vba.run("Workbook_Open")
    assert len(excel.described) == len(live.functions())
    assert vars(excel.addin)["IsAddin"] is True


def test_one_refused_formula_costs_no_other_its_help_and_is_given_up(excel):
    first, asked = next(iter(live.functions())), []
    excel.refuses_help = lambda macro: macro.endswith(f"!{first}") and not asked.append(macro)
    for _ in range(5):
        excel.vba.run("mExcel_WorkbookActivate", excel.vba.workbook)
    assert len(excel.described) == len(live.functions()) - 1
    assert len(asked) == 3 * 2


@pytest.fixture
def entered(monkeypatch):
    """The places of the formulas that are entered, as `Sheet!A1` or the range of an array."""
    places = []

    def note(cells):
        places.append(f"{cells.sheet.name}!{cells.Address(False, False)}")
        cells.sheet.book.vba_set("Saved", False)

    def enter(cells, formula):
        note(cells)
        if "_xludf" in cells.vba_get("Formula"):
            cells.vba_set("Formula", formula)

    # The model's own Formula2 cannot read a reference to a table.
    monkeypatch.setattr(Range._vba_members["formula2"], "getter", model.original(Range, "Formula"))
    monkeypatch.setattr(Range._vba_members["formula2"], "setter", enter)
    monkeypatch.setattr(Range._vba_members["replace"], "getter", lambda cells, *_: note(cells))
    return places


def live_places(path):
    places = []
    for sheet in openpyxl.load_workbook(path):
        for cell in (cell for row in sheet for cell in row if cell.data_type == "f"):
            if "REL_" in getattr(cell.value, "text", cell.value):
                places.append(f"{sheet.title}!{getattr(cell.value, 'ref', cell.coordinate)}")
    return places


@pytest.mark.parametrize("kind", templates.kinds())
def test_every_live_formula_of_a_template_is_entered_once(excel, entered, tmp_path, kind):
    build(templates.find(kind), path := tmp_path / "new.xlsx", "en")
    book = excel.open(path)
    excel.vba.run("mExcel_WorkbookOpen", book)
    assert sorted(entered) == sorted(live_places(path)) != []
    assert book.Saved() is True
    assert excel.book.Application.EnableEvents


@pytest.fixture
def mixed(excel, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "mixed.xlsx") as new:
        sheet, locked = new.add_worksheet("Open"), new.add_worksheet("Locked")
        sheet.write_column("A1", ["=REL_KOFN(2,3,0.9)", "=_xludf.REL_KOFN(2,3,0.9)", "=1+1"])
        sheet.write_string("A4", "REL_KOFN(2,3,0.9)")
        sheet.write_array_formula("C1:D2", "=REL_KOFN_OPTIMUM(2,3)")
        locked.write("A1", "=REL_KOFN(2,3,0.9)")
        locked.protect()
    return excel.open(tmp_path / "mixed.xlsx")


def test_only_our_formulas_are_entered_and_an_edited_workbook_stays_unsaved(excel, mixed, entered):
    mixed.vba_set("Saved", False)
    excel.vba.run("mExcel_WorkbookOpen", mixed)
    assert sorted(entered) == ["Open!A1", "Open!A2", "Open!C1:D2"]
    assert excel.book.Worksheets("Open").Range("A2").Formula == "=REL_KOFN(2,3,0.9)"
    assert mixed.Saved() is False


def test_in_a_linked_workbook_the_bound_formulas_are_left_alone(excel, mixed, entered, monkeypatch):
    mixed.links = [excel.addin.FullName()]
    read = model.original(Range, "Value2")
    monkeypatch.setattr(
        Range._vba_members["value2"],
        "getter",
        lambda cells: 0.972 if cells.sheet.book is mixed else read(cells),
    )
    excel.vba.run("mExcel_WorkbookOpen", mixed)
    assert entered == ["Open!A2"]


def test_a_workbook_opened_from_protected_view_is_bound_later(excel, mixed, entered, monkeypatch):
    def refuse(book):
        raise VBARuntimeError(1004, "Application-defined or object-defined error")

    with monkeypatch.context() as protected_view:
        protected_view.setattr(Workbook._vba_members["saved"], "getter", refuse)
        excel.vba.run("mExcel_WorkbookOpen", mixed)
    assert entered == []
    for _ in range(2):
        excel.vba.run("mExcel_WorkbookActivate", mixed)
    assert len(entered) == 3
