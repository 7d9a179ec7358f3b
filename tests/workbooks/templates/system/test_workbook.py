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
from tests.support.workbooks import calculate, make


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


@pytest.mark.parametrize(
    ("inputs", "warning"),
    [
        ({"tree": pair("and", probability=0.99)}, "a probability is that of failure"),
        ({"tree": pair("and", probability=0.01), "logic": "success"}, "is that of working"),
        ({"tree": pair("and", rate=2.5)}, "with its power of ten"),
        ({"tree": pair("and", rate=1e-5, repair=8)}, "not the repair time"),
        ({"tree": pair("and", rate=1e-5, test=12)}, "the interval is in hours"),
        ({"tree": pair("and", rate=1e-5, test=8760), "time": 10}, "the time is in hours"),
        ({"tree": pair("and", shape=900, scale=1.8)}, "not swapped"),
        ({"tree": pair("and", rate=1e-5)}, "2,000 h is still the example's"),
        ({"tree": [("top", None, "and", "a; a"), event("a", 0.1)]}, "gives no redundancy"),
    ],
)
def test_a_likely_slip_is_in_the_headline(sheets, inputs, warning):
    summary, *_ = sheets(**inputs)
    assert warning in summary.headline
    assert summary.conclusion.tone == "warning"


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
    assert book.sheetnames[-4:] == ["System", "Cut sets", "Importance", "Drawing"]
    boxes = [
        cell for row in book["Drawing"] for cell in row if cell.value and cell.border.left.style
    ]
    drawn = {cell.value.split(":")[0] for cell in boxes}
    assert drawn >= {f"e{number}" for number in range(1, 26)}
