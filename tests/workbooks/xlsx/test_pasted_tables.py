"""A table pasted with its own header, and the lists of roles and units above it."""

import math

import openpyxl
import pytest

from relsheet import InputError
from tests.support.edits import Pasted, editing, field
from tests.support.tables import table, weibull_fit
from tests.support.workbooks import findings, make, open_codes, run, texts

EXACT = pytest.approx(weibull_fit([312, 545, 868, 1034], [701, 1220]), rel=1e-5)
LIFE = {"subject": "Rig 2", "quantity": "Life", "unit": "h", "x": None, "method": "mle"}
RETURNS = table("Load|Run|Code // 3|312|F // 5|545|F // 2|701|S // 4|868|F // 2|1034|F // 7|1220|S")


def sample(folder, pasted, language="en"):
    return make("weibull", folder / "book.xlsx", language, **LIFE, probability=0.1, sample=pasted)


def figures(path):
    return findings(path).to_json()["figures"]


def fit(path):
    found = figures(path)
    return {key: found[key] for key in ("shape", "scale")}


def choices(path, cell):
    """The entries of the drop-down list in this cell of the sample's sheet."""
    book = openpyxl.load_workbook(path)
    sheet = next(each for each in book if "in_sample" in each.tables)
    (rule,) = (each for each in sheet.data_validations.dataValidation if cell in each.sqref)
    return rule.formula1.strip('"').split(",")


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_lists_say_which_column_is_which(tmp_path, language):
    offered = choices(sample(tmp_path, Pasted(RETURNS), language), "H2")
    roles = [offered[-1], offered[0], offered[1]]
    path = sample(tmp_path, Pasted(RETURNS, roles), language)
    assert (fit(path), open_codes(path)) == (EXACT, [])


def test_a_header_decides_where_no_role_is_chosen_and_the_rest_is_named(tmp_path):
    rows = [["Load", "Hours", "Status"], *RETURNS[1:]]
    path = sample(tmp_path, Pasted(rows))
    assert (fit(path), open_codes(path)) == (EXACT, ["unused_column:load"])
    run(path)
    assert any("Load" in str(row) for row in texts(path, "Data and notes"))


def test_a_table_may_be_wider_than_the_template(tmp_path):
    extra = [[f"Note {n}" for n in range(7)], *[["ok"] * 7] * 6]
    rows = [["Hours", "Status"], *(row[1:] for row in RETURNS[1:])]
    assert fit(sample(tmp_path, Pasted([a + b for a, b in zip(extra, rows, strict=True)]))) == EXACT


def test_a_merged_cell_repeats(tmp_path):
    rows = table("Hours|Status // 312|F // 545| // 868| // 1034| // 701|S // 1220|")

    def merge(sheet):
        sheet.merge_cells("B5:B8")
        sheet.merge_cells("B9:B10")

    path = sample(tmp_path, Pasted(rows, then=merge))
    assert (fit(path), open_codes(path)) == (EXACT, [])


def test_data_pasted_on_the_header_is_refused(tmp_path):
    with pytest.raises(InputError, match="one row lower"):
        findings(sample(tmp_path, Pasted([row[1:] for row in RETURNS[1:]])))


def system(folder, header, rate, units=(), time=8760):
    rows = table(f"Node|Gate|Inputs|{header} // T|or|A // A|||{rate}")
    return make(
        "system", folder / "book.xlsx", name="Trip", time=time, tree=Pasted(rows, (), units)
    )


FAILED = pytest.approx(-math.expm1(-2e-6 * 8760))


@pytest.mark.parametrize(
    ("header", "rate", "unit"),
    [("Rate, FIT", 2000, None), ("Rate", 2000, "FIT"), ("Rate, 1/h", 0.01752, "1/year")],
)
def test_a_unit_comes_from_the_list_or_else_from_the_header(tmp_path, header, rate, unit):
    assert figures(system(tmp_path, header, rate, [None, None, None, unit]))["failed"] == FAILED


def test_a_unit_typed_beside_an_input_is_converted_and_pointed_out(tmp_path):
    path = system(tmp_path, "Rate, 1/h", 2e-6, time=1)
    with editing(path) as book:
        field(book, "time").offset(0, 1).value = "years"
    assert (figures(path)["failed"], open_codes(path)) == (FAILED, ["unit_converted:time"])
