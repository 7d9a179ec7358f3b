import csv
import math

import openpyxl
import pytest
from scipy import integrate

from relsheet import InputError
from relsheet_addin.cli import main
from relsheet_workbooks.i18n import describe
from relsheet_workbooks.model.sheets import Chart, Drawing, Shown, Table
from tests.support.environment import DATA, outside
from tests.support.integrity import check_package
from tests.support.workbooks import calculate, findings, make, open_codes


@pytest.fixture
def sheets(tmp_path):
    return lambda **inputs: calculate(make("system", tmp_path / "system.xlsx", **inputs))


def plain(cell):
    return cell.value if isinstance(cell, Shown) else cell


def figures(sheet):
    return {fact.key: plain(fact.value) for fact in sheet.figures}


def blocks(sheet, kind):
    return [block for block in sheet.blocks if isinstance(block, kind)]


def event(name, probability=None, rate=None, shape=None, scale=None, repair=None, test=None):
    return name, None, None, None, probability, rate, shape, scale, repair, test


def pair(gate, **data):
    return [("top", None, gate, "a; b"), event("a", **data), event("b", **data)]


def example_reliability(time):
    pump, sensor = math.exp(-((time / 9000) ** 1.8)), math.exp(-1e-5 * time)
    trains = 1 - (1 - pump) * (1 - 0.99 * pump)
    return math.exp(-7e-6 * time) * trains * (3 * sensor**2 - 2 * sensor**3)


def test_the_example_has_its_closed_form(sheets):
    summary, cuts, importance, _ = sheets()
    assert figures(summary) == {
        "failed": pytest.approx(1 - example_reliability(2000)),
        "working": pytest.approx(example_reliability(2000)),
        "unavailability": None,
        "availability": None,
        "mttf": pytest.approx(integrate.quad(example_reliability, 0, 1e5)[0]),
        "cut_sets": 7,
        "single_points": 2,
    }
    assert summary.conclusion.tone == "strong"
    assert plain(blocks(cuts, Table)[1].rows[0][1]) == pytest.approx(1 - math.exp(-0.01))
    assert importance.conclusion.text.startswith("BUS")


def test_with_proof_tests_nothing_is_called_reliability_and_the_curve_has_its_peaks(sheets):
    with (DATA / "systems/hipps_tree.csv").open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file)
    tree = [(n, None, g, i, None, rate, None, None, mu, tau) for n, g, i, rate, mu, tau in rows]
    summary, *_ = sheets(tree=tree, time=8760)
    assert round(figures(summary)["failed"], 7) == 0.0016209
    assert "PFDavg" in summary.headline
    labels = [fact.label for fact in summary.figures] + [summary.headline]
    labels += [column.title for column in blocks(summary, Table)[0].columns]
    assert not [label for label in labels if "reliability" in label.lower()]
    curve = dict(blocks(summary, Chart)[0].series[0].points)
    assert (
        curve[4320]
        > 1 - math.exp(-2 * (4.1e-6 * 2160 + 2.6e-6 * 1440))
        > 1000 * min(value for time, value in curve.items() if 4320 < time < 4321)
    )


def test_a_tree_with_negation_has_all_but_its_cut_sets(sheets):
    summary, cuts, importance, _ = sheets(tree=pair("xor", probability=0.1))
    assert figures(summary)["failed"] == pytest.approx(0.18)
    assert figures(summary)["cut_sets"] is None
    assert "not defined" in cuts.conclusion.text
    assert blocks(importance, Table)[0].rows[0][2] == pytest.approx(0.8)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_example_has_no_open_point(tmp_path, language):
    assert findings(make("system", tmp_path / "system.xlsx", language)).status == "ok"


def test_a_slip_is_an_open_point_at_its_cell_and_leaves_the_headline_alone(tmp_path):
    tree = [("top", None, "and", "a; b"), event("a", 0.01), event("b", 0.99)]
    found = findings(make("system", tmp_path / "system.xlsx", tree=tree, name="Hoist"))
    [point] = found.open_points
    assert "A7" in point
    assert 'set "Logic of the tree" to success' in point
    assert found.answer == "The system fails with a probability of 0.0099."
    assert found.sheets[0].conclusion.tone == "warning"


@pytest.mark.parametrize(
    ("inputs", "codes"),
    [
        ({"tree": pair("and", rate=1e-5), "name": "Hoist"}, ["example_value:time"]),
        ({"tree": pair("and", probability=0.1), "name": "Hoist"}, []),
        ({"tree": pair("and", probability=0.1)}, ["example_value:name"]),
    ],
)
def test_what_is_left_of_the_example_is_questioned_if_it_is_used(tmp_path, inputs, codes):
    assert open_codes(make("system", tmp_path / "system.xlsx", **inputs)) == codes


def four(gate):
    return [("T", None, gate, "a; b; c; d"), *(event(name, 0.5) for name in "abcd")]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"tree": four("and")}, "'T' fails only if all its 4 inputs fail."),
        ({"tree": four("and"), "logic": "success"}, "'T' fails if any of its 4 inputs fails."),
        ({"tree": four(3)}, "'T' fails if at least 3 of its 4 inputs fail, so 2 must work."),
        ({"tree": four(3), "logic": "success"}, "at least 2 of its 4 inputs fail, so 3 must work."),
        ({"tree": four("or")}, "all probabilities are fixed, and do not depend on the time."),
        ({}, "'TRIP' fails if at least 2 of its 3 inputs fail"),
        ({}, "which do not depend on the time: 'VB'."),
    ],
)
def test_the_reading_restates_what_no_rule_can_check(sheets, inputs, words):
    assert words in sheets(**inputs)[0].reading


def test_nodes_typed_as_numbers_are_found_under_a_decimal_comma(sheets):
    tree = [("1", None, "или", "1,1; 1,2"), event(1.1, 0.01), event(1.2, 0.02)]
    summary, *_ = sheets(tree=tree, language="ru")
    assert figures(summary)["failed"] == pytest.approx(1 - 0.99 * 0.98)


def test_a_refusal_names_the_cell_and_the_label_in_the_workbooks_language(sheets):
    with pytest.raises(InputError) as caught:
        sheets(tree=pair("и", shape=2), language="ru")
    assert caught.value.cell == ("Связи и события", "A6")
    assert "Параметр масштаба" in describe(caught.value, "en")
    with pytest.raises(InputError, match="is empty, but the probability of 'F' depends on time"):
        sheets(time=None)


def test_only_the_upper_part_of_a_vast_tree_is_drawn(sheets):
    names = [f"e{index}" for index in range(450)]
    tree = [("top", None, "and", "many; a"), ("many", None, "or", "; ".join(names))]
    *_, drawing = sheets(tree=[*tree, *(event(name, 1e-4) for name in ("a", *names))])
    [only] = blocks(drawing, Drawing)
    assert ["many:  not drawn further"] in [box.lines for box in only.figure.boxes]


def test_an_open_psa_file_becomes_a_workbook_whose_drawing_survives_two_runs(tmp_path, capsys):
    model, path = outside("hard_trees") / "chinese.xml", tmp_path / "model.xlsx"
    assert main(["new", "system", str(path), "--from", str(model), "--lang", "en"]) == 0
    assert [main(["run", str(path)]) for _ in range(2)] == [0, 0]
    assert "fails with a probability of 0.001171." in capsys.readouterr().out
    check_package(path)
    book = openpyxl.load_workbook(path)
    results = ["System", "Cut sets", "Importance", "Drawing", "Data and notes"]
    assert book.sheetnames[-5:] == results
    boxes = [
        cell for row in book["Drawing"] for cell in row if cell.value and cell.border.left.style
    ]
    drawn = {cell.value.split(":")[0] for cell in boxes}
    assert drawn >= {f"e{number}" for number in range(1, 26)}
