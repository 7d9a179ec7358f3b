"""Result sheets that people copy in, protect, type over and refer to."""

import shutil

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from relsheet.formulas import call
from relsheet_addin.cli import main
from relsheet_workbooks.model.sheets import Fact, Heading, Paragraph, Sheet, Table, TableColumn
from relsheet_workbooks.templates import read_inputs
from relsheet_workbooks.xlsx.render import render
from relsheet_workbooks.xlsx.writeback import backup_path, own_sheets, write_back
from relsheet_workbooks.xlsx.writeback.splice import RECALCULATE
from tests.support.environment import DATA
from tests.support.integrity import check_package
from tests.support.office import convert
from tests.workbooks.xlsx.writeback.books import cell, deliver, parts, plain_book, resave


@pytest.fixture
def case(tmp_path):
    """A copy of a workbook of format 1 in tests/data/sheets."""
    return lambda name: shutil.copy(DATA / "sheets" / f"{name}.xlsx", tmp_path / "case.xlsx")


def run(path, capsys):
    assert main(["run", str(path)]) == 0
    check_package(path)
    return capsys.readouterr()


def values(path, sheet):
    return list(openpyxl.load_workbook(path, data_only=True)[sheet].values)


def target(path, formula):
    """The value of the cell that a formula or a name refers to."""
    sheet, _, address = formula.lstrip("=").rpartition("!")
    return cell(path, sheet.strip("'"), address.replace("$", "")).value


def test_a_sheet_from_another_kind_of_workbook_stays(case, capsys):
    path = case("sheet_from_another_workbook")
    before = values(path, "Weibull results")
    assert "'Weibull results' may come from another workbook" in run(path, capsys).err
    assert "another workbook" not in run(path, capsys).err
    assert values(path, "Weibull results") == before


@pytest.mark.parametrize("has_run", [False, True])
def test_a_sheet_from_a_workbook_of_the_same_kind_stays(tmp_path, book, has_run):
    other = plain_book(tmp_path / "other.xlsx")
    deliver(other, "Plans", value=5, charts=0)
    theirs = openpyxl.load_workbook(other)["Plans"]
    if has_run:
        deliver(book, "Plans", charts=0)

    def copy_in(user):
        if has_run:
            user.remove(user["Plans"])
        sheet = user.create_sheet("Plans")
        sheet["B3"] = 5
        sheet.defined_names.add(
            DefinedName("_relsheet", attr_text=theirs.defined_names["_relsheet"].attr_text)
        )

    resave(book, copy_in)
    for _ in range(2):
        assert deliver(book, "Plans", value=7).sheets == ("Plans (relsheet)",)
    assert cell(book, "Plans", "B3").value == 5


def test_a_removed_sheet_is_named(book):
    deliver(book, "Plans", "Sweep")
    assert deliver(book, "Plans").notice == "Sheet 'Sweep' was removed: this run does not make it."


def test_a_protected_sheet_is_the_users(case, capsys):
    path = case("protected_result_sheet")
    (name,) = (sheet.title for sheet in openpyxl.load_workbook(path) if sheet.protection.sheet)
    before = values(path, name)
    assert f"'{name}' is protected" in run(path, capsys).err
    assert openpyxl.load_workbook(path)[name].protection.sheet
    assert values(path, name) == before
    assert name not in own_sheets(path)


@pytest.mark.parametrize(("address", "typed"), [("B3", 1.5000001), ("A1", "Signed"), ("B4", None)])
def test_an_overtyped_cell_is_reported_and_in_the_backup(book, address, typed):
    deliver(book, "Plans")
    resave(book, lambda user: setattr(user["Plans"][address], "value", typed))
    assert "What you typed on 'Plans'" in deliver(book, "Plans").notice
    assert cell(backup_path(book), "Plans", address).value == typed


def test_a_save_in_libreoffice_is_no_change(tmp_path, capsys):
    path = tmp_path / "a.xlsx"
    main(["new", "mtbf", str(path), "--lang", "ru"])
    run(path, capsys)
    saved = convert(path, "xlsx", tmp_path / "saved")
    assert run(saved, capsys).err == ""
    assert own_sheets(saved) == own_sheets(path)


def test_a_copied_input_sheet_is_named_and_used_once_the_original_is_gone(case, capsys):
    path = case("copied_inputs_sheet")
    printed = run(path, capsys)
    assert 'Read: sheet "Inputs old"' in printed.out
    assert 'from the sheet "Inputs old", and not from its copy, "Inputs"' in printed.out

    def delete_original(user):
        user.remove(user["Inputs old"])
        for name in user.defined_names.values():
            if "Inputs old" in name.attr_text:
                name.attr_text = "#REF!"

    resave(path, delete_original)
    inputs = read_inputs(path)
    assert (inputs["probability"].origin.source, inputs.diagnostics) == ("Inputs", [])


def test_our_own_request_to_recalculate_leaves_a_formula_worth_0_readable(case, capsys):
    path = case("input_formula_worth_0")
    run(path, capsys)
    assert b"fullCalcOnLoad" in parts(path)["xl/workbook.xml"]
    run(path, capsys)


def test_a_formula_on_a_result_of_format_1_keeps_its_quantity(case, capsys):
    path = case("formula_on_a_result")
    assert read_inputs(path).read("probability") == 0.1  # Its result sheet is for 0.001.
    assert "adjusted to follow" in run(path, capsys).err
    sample = [row["value"] for row in read_inputs(path).read("sample")]
    lower = call("REL_WEIBULL_QUANTILE", sample, 0.1, method="en12603", field="lower")
    assert lower == pytest.approx(41.20, abs=0.005)
    assert target(path, cell(path, "Mine", "A1").value) == pytest.approx(lower)


def results(book, *, warnings=0, methods=("Standard", "Exact"), level=1, lower=29.0, **options):
    table = Table(
        [TableColumn(title) for title in ("Method", "Estimate", "Lower")],
        [[method, 34.0 + len(method), lower + len(method)] for method in methods],
    )
    blocks = [*[Heading("Warning")] * warnings, Heading(f"Design value at {level}%"), table]
    figures = [Fact(f"Lower limit at {level}%", lower, key="lower")]
    sheet = Sheet("My results", "t", "m", blocks, conclusion=Paragraph(f"{lower}"), figures=figures)
    render([sheet], book.with_name("rendered.xlsx"))
    delivery = write_back(book, book.with_name("rendered.xlsx"), group="run", **options)
    check_package(book)
    return delivery


def refer(book, value, how="='My results'!{}"):
    sheet = openpyxl.load_workbook(book)["My results"]
    (address,) = (each.coordinate for row in sheet for each in row if each.value == value)
    resave(book, lambda user: user["Inputs"].cell(2, 2, how.format(address)))
    return address


def test_a_headline_figure_has_a_name_and_a_fixed_cell(book):
    results(book)
    address = refer(book, 29)
    assert results(book, warnings=2, level=10, lower=41.0).notices == (RECALCULATE,)
    name = openpyxl.load_workbook(book).defined_names["out_lower"].attr_text
    assert name.replace("$", "") == f"'My results'!{address}"
    assert target(book, name) == 41


def test_a_formula_on_a_name_is_recalculated_only_when_there_is_news(book):
    results(book)
    resave(book, lambda user: user["Inputs"].cell(2, 2, "=2*out_lower"))
    assert results(book).notices == ()
    assert results(book, lower=41.0).notices == (RECALCULATE,)


def test_a_reference_follows_its_quantity(book):
    results(book)
    refer(book, 29 + len("Exact"))
    delivery = results(book, warnings=1, methods=("Exact", "Standard", "MLE"), level=10, lower=60.0)
    assert "adjusted to follow" in delivery.notice
    assert target(book, cell(book, "Inputs", "B2").value) == 60 + len("Exact")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"methods": ("Standard", "MLE")}, "no longer shows what it did (Exact / Lower)"),
        ({"warnings": 1, "follow": False}, "(Exact / Lower) is now in C"),
    ],
)
def test_a_reference_that_cannot_follow_is_reported(book, options, message):
    results(book)
    address = refer(book, 29 + len("Exact"))
    notice = results(book, **options).notice
    assert f"'My results'!{address}" in notice and message in notice


def test_the_users_own_name_is_not_taken(book):
    resave(
        book, lambda user: user.defined_names.add(DefinedName("out_lower", attr_text="Inputs!$A$1"))
    )
    assert "out_lower is your own" in results(book).notice
    assert openpyxl.load_workbook(book).defined_names["out_lower"].attr_text == "Inputs!$A$1"
