"""Files that are easy to misread give the right figures, or name the true cause of the doubt."""

import json
import shutil

import pytest

from relsheet import InputError
from relsheet.formulas import catalogue
from relsheet_addin.cli.arguments import call_arguments
from tests.support.edits import editing, field
from tests.support.environment import DATA
from tests.support.workbooks import findings

FOLDER = DATA / "cases"
CASES = json.loads((FOLDER / "cases.json").read_text(encoding="utf-8"))


@pytest.fixture(autouse=True)
def in_the_folder(monkeypatch):
    monkeypatch.chdir(FOLDER)


def evaluate(name, *pairs):
    formula = catalogue.find(name)
    return formula.evaluate(**call_arguments(formula, pairs, "en"))


def open_rules(diagnostics):
    return {(each.severity, each.rule.code) for each in diagnostics if each.is_open}


def by_formula(case):
    try:
        result, diagnostics = evaluate(*case["args"][1:])
    except InputError as error:
        return {}, {("withhold", error.code.partition(":")[0])}
    return dict(result) if "figures" in case else {}, open_rules(diagnostics)


def by_workbook(case, folder):
    path = shutil.copy(case["args"][1], folder)
    for name, value in case.get("inputs", {}).items():
        with editing(path) as book:
            field(book, name).value = value
    result = findings(path)
    return result.to_json()["figures"], open_rules(result.diagnostics)


@pytest.mark.parametrize("file", CASES)
def test_a_case(file, tmp_path):
    case = CASES[file]
    is_workbook = case["args"][0] == "run"
    figures, raised = by_workbook(case, tmp_path) if is_workbook else by_formula(case)
    expected = {
        (severity, case[severity]) for severity in ("check", "withhold") if severity in case
    }
    assert expected <= raised if expected else not raised
    if "withhold" in case:
        assert all(figures.get(key) in (None, "withheld") for key in case.get("right", ()))
        assert figures.get("decision", "withheld") == "withheld"
    else:
        assert "withhold" not in dict(raised)
    for key, right in case.get("figures", {}).items():
        assert figures[key] == (right if isinstance(right, str) else pytest.approx(right, rel=1e-3))


@pytest.mark.parametrize(
    ("file", "times"),
    [("event_log_in_days", [80, 180, 350]), ("date_beside_clock_times", [4, 24, 36])],
)
def test_a_log_as_it_is_kept(file, times):
    result, _ = evaluate("REL_MTBF_TIMELINE", f"periods=@{file}.csv")
    assert [row[2] for row in result[1:]] == times


@pytest.mark.parametrize("file", ["parts_list_with_factor", "inputs_across_columns"])
def test_a_tree_in_a_layout_that_is_not_read_is_refused(file):
    with pytest.raises(InputError, match="line 1, column 1"):
        evaluate("REL_SYSTEM", f"tree=@{file}.csv", "time=50000")
