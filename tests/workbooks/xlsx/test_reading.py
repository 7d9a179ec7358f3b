"""Inputs are found again, and read rightly, after what users and spreadsheets do to a workbook."""

import shutil
from datetime import datetime, time, timedelta

import openpyxl
import pytest
from openpyxl.utils.datetime import MAC_EPOCH
from openpyxl.workbook.defined_name import DefinedName

from relsheet_addin.cli import main
from relsheet_workbooks.templates import read_inputs
from relsheet_workbooks.xlsx import reading
from tests.support import office
from tests.support.edits import editing, field, replace_in_parts
from tests.support.workbooks import make

LOG = [("A", 0, 100, "yes"), ("B", 20, 150, None)]
# By hand: A fails at hour 100, when B has run 80 h; in the end they have run 100 + 130 h.
CUMULATIVE = [180, 230]
HEADER = 4
LAST = HEADER + len(LOG) + 30


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return make("mtbf", tmp_path_factory.mktemp("original") / "plan.xlsx", log=LOG)


@pytest.fixture
def path(original, tmp_path):
    return shutil.copy(original, tmp_path / "план испытаний.xlsx")


def cumulative(path):
    inputs = read_inputs(path)
    rows = inputs.call("REL_MTBF_TIMELINE", periods=inputs["log"])
    return [row["cumulative_time"] for row in rows]


def refusal(path, capsys):
    """The message of `relsheet run`, which must leave the folder as it was."""
    before = {each: each.read_bytes() for each in path.parent.iterdir()}
    assert main(["run", str(path)]) == 2
    assert {each: each.read_bytes() for each in path.parent.iterdir()} == before
    (message,) = capsys.readouterr().err.splitlines()
    return message


@pytest.mark.parametrize("extension", ["xlsx", "xlsm"])
def test_after_libreoffice_saved_it(path, tmp_path, extension):
    saved = office.convert(path, extension, tmp_path / "saved")
    before, after = read_inputs(path), read_inputs(saved)
    for name in before.template.arguments:
        assert after.read(name) == before.read(name)
    assert cumulative(saved) == CUMULATIVE


def test_renamed_sheets_and_inserted_rows(path, capsys):
    with editing(path) as book:
        book["Test log"].title = "Журнал"
        book["Журнал"].insert_rows(1, 3)
        book["Журнал"].tables["in_log"].ref = f"A{HEADER + 3}:D{LAST + 3}"
        book.create_sheet("Anna's data")["F20"] = "ten"
        del book.defined_names["in_alpha"]
        book.defined_names.add(DefinedName("IN_ALPHA", attr_text="'Anna''s data'!$F$20"))
    assert cumulative(path) == CUMULATIVE
    assert "F20: \"Producer's risk, α\" is 'ten'" in refusal(path, capsys)


def test_reordered_and_added_columns_in_another_language(path):
    rows = [
        ("ОТКАЗ", "Примечание", "Окончание, ч", "начало", "Изделие"),
        ("да", "=NOW()", "100,0", 0, "A"),
        (None,) * 5,
        (None, "#N/A", 150, "20", "B"),
    ]
    with editing(path) as book:
        for number, row in enumerate(rows, HEADER):
            for column, value in enumerate(row, 1):
                book["Test log"].cell(number, column).value = value
        book["Test log"].tables["in_log"].ref = f"A{HEADER}:E{LAST}"
    assert cumulative(path) == CUMULATIVE


def test_a_table_turned_into_whole_columns_under_their_title(path):
    with editing(path) as book:
        del book["Test log"].tables["in_log"]
        book.defined_names["in_log"] = DefinedName("in_log", attr_text="'Test log'!$A:$D")
    assert cumulative(path) == CUMULATIVE


@pytest.mark.parametrize(
    ("origin", "number_format", "epoch"),
    [
        (datetime(2024, 2, 27, 22, 30), "dd.mm.yyyy hh:mm", None),
        (datetime(2024, 2, 27, 22, 30), "m/d/yy h:mm", MAC_EPOCH),
        (timedelta(), "[h]:mm", None),
        (timedelta(), "[h]:mm:ss", MAC_EPOCH),
        (timedelta(), "h:mm", None),
    ],
)
def test_dates_and_durations_give_hours(path, origin, number_format, epoch):
    with editing(path) as book:
        book.epoch = epoch or book.epoch
        for row in book["Test log"][f"B{HEADER + 1}:C{HEADER + 2}"]:
            for cell in row:
                cell.value = origin + timedelta(hours=cell.value)
                cell.number_format = number_format
    assert cumulative(path) == CUMULATIVE
    assert read_inputs(path).read("log")[0]["start"] == origin


def overflowing(path, rows_below):
    with editing(path) as book:
        book["Test log"].tables["in_log"].ref = f"A{HEADER}:D{HEADER + len(LOG)}"
        for offset in rows_below:
            for column, value in enumerate((f"C{offset}", 200, 210), 1):
                book["Test log"].cell(HEADER + len(LOG) + offset, column, value)


def test_rows_pasted_past_the_end_of_a_table_count_and_are_mentioned(path):
    overflowing(path, [1, 2])
    assert cumulative(path) == [180, 250]
    assert main(["run", str(path)]) == 0
    rows = openpyxl.load_workbook(path)["Verdict"].iter_rows(values_only=True)
    assert any(
        "'Test log'!A7: The rows below the table, from here on, are read" in str(row[0])
        for row in rows
    )


def test_rows_after_a_gap_below_a_full_table_are_refused(path, capsys):
    overflowing(path, [1, 3])
    assert "'Test log'!A7: it is not clear" in refusal(path, capsys)


def test_a_note_below_a_table_with_room_is_left_out_and_mentioned(path):
    with editing(path) as book:
        book["Test log"].cell(LAST + 1, 3, "=SUM(C5:C6)")
    assert cumulative(path) == CUMULATIVE
    assert "is not read" in read_inputs(path).diagnostics[0].text


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("=0.05*2", "a formula with no stored value"),
        ("#DIV/0!", 'α" holds the error #DIV/0!'),
        (None, 'α" is empty'),
        (10, "did you mean 10%?"),
        ("1,234", "ambiguous"),
        (time(2, 24), "a date or a time"),
    ],
)
def test_a_bad_field_is_refused_by_its_address(path, capsys, value, message):
    with editing(path) as book:
        cell = field(book, "alpha")
        cell.value = value
    said = refusal(path, capsys)
    assert f"Inputs!{cell.coordinate}: " in said
    assert message in said


def test_a_formula_with_its_value_is_an_input_like_any_other(path):
    replace_in_parts(path, "<v>1000</v>", "<f>500+750</f><v>1250</v>")
    assert read_inputs(path).read("mtbf") == 1250


def test_stray_text_in_a_table_is_refused_by_its_address(path, capsys):
    with editing(path) as book:
        book["Test log"]["C6"] = "about 150"
    assert "'Test log'!C6: \"Stop\" in \"Test log\" is 'about 150'" in refusal(path, capsys)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"relsheet_format">3<', '"relsheet_format">4<', "upgrade relsheet"),
        ('"relsheet_template"', '"other"', "relsheet new KIND FILE"),
        ('"in_beta">Inputs!', '"in_beta">#REF!', "has lost the input in_beta"),
        ("<t>Failed</t>", "<t>Broken?</t>", 'has no "Failed" column'),
        ("<v>1000</v>", "<v>1x</v>", "is damaged"),
    ],
)
def test_a_workbook_that_is_not_whole_is_refused(path, capsys, old, new, message):
    replace_in_parts(path, old, new)
    assert message in refusal(path, capsys)


def test_a_table_past_the_limit_is_refused(path, capsys, monkeypatch):
    monkeypatch.setattr(reading, "MAX_TABLE_ROWS", 1)
    assert "longer than the limit" in refusal(path, capsys)


def test_a_deleted_optional_column_is_fine_and_a_renamed_status_is_told_by_its_cells(tmp_path):
    path = make("weibull", tmp_path / "a.xlsx", sample=[(10, "F"), (20, "S"), (30, "F")])
    with editing(path) as book:
        book["Sample"].delete_cols(3)
        book["Sample"].tables["in_sample"].ref = "A4:B30"
    assert [row["status"] for row in read_inputs(path).read("sample")] == ["f", "s", "f"]
    with editing(path) as book:
        book["Sample"]["B4"] = "What happened"
    assert [row["status"] for row in read_inputs(path).read("sample")] == ["f", "s", "f"]
