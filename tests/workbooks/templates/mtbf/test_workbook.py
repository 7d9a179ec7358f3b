"""The MTBF workbook's sheets against the standard's print and closed forms."""

import math
import shutil
from datetime import datetime

import pytest
from scipy.stats import chi2, poisson

from relsheet import InputError
from relsheet.formulas import call
from relsheet_workbooks.model.sheets import Chart, Table
from tests.support import blocks as found_in
from tests.support.blocks import facts, paragraphs, plain
from tests.support.edits import editing, field
from tests.support.environment import DATA, printed
from tests.support.workbooks import calculate, findings, make, open_codes, texts


def blocks(sheet, kind):
    return [block for block in sheet.blocks if isinstance(block, kind)]


def figures(sheet):
    return {fact.key: plain(fact.value) for fact in sheet.figures}


def rows(sheet):
    return {
        plain(row[0]): [plain(cell) for cell in row[1:]]
        for table in blocks(sheet, Table)
        if table.columns[1].title != "α"
        for row in table.rows
    }


@pytest.fixture
def sheets(tmp_path):
    return lambda **inputs: calculate(make("mtbf", tmp_path / "plan.xlsx", item="P", **inputs))[:3]


@pytest.fixture
def points(tmp_path):
    """The text of each diagnostic of the workbook that `sheets` has made, by its code."""
    return lambda: {each.code: each.text for each in findings(tmp_path / "plan.xlsx").diagnostics}


def test_plans_side_by_side(sheets):
    plans, boundaries, _ = sheets(units=4, hours_per_day=10, max_days=300, mtbf=1000)
    found = rows(plans)
    # Table 8.1 of the standard: R = 14 and 9.475 Ta for risks 0.1 and ratio 2.
    count, alpha, beta, longest, days, *_ = found["No. 1: Fixed"]
    assert (count, longest, days) == (14, 9475, 9475 / 40)
    assert (alpha, beta) == pytest.approx((poisson.sf(13, 9.475), poisson.cdf(13, 18.95)))
    assert found["Fixed, strict"][3] == pytest.approx(1000 * chi2.ppf(0.9, 30) / 4)
    for name in ("Sequential", "Combined", "Optimal"):
        assert found[name][1:3] == pytest.approx([0.1, 0.1], abs=1e-6)
        assert found[name][3] <= 12_000

    weighted = {name: (row[5] + row[7]) / 2 for name, row in found.items()}
    saved = facts(plans)["Saved against the sequential plan"]
    assert saved == pytest.approx(weighted["Sequential"] - weighted["Optimal"], abs=1e-3)

    in_print = [
        1000 * float(row["accept_at"])
        for row in printed("mtbf/plans.csv")
        if (float(row["alpha"]), float(row["ratio"]), row["plan"]) == (0.1, 2, "2")
        and row["accept_at"]
    ]
    on_sheet = [plain(row[4]) for row in blocks(boundaries, Table)[1].rows]
    assert on_sheet[:15] == pytest.approx(in_print)
    assert len(blocks(plans, Chart)) == 4


def test_a_running_test_gets_provisional_chi_square_limits(sheets):
    log = [("A", 0, 400, "yes"), ("B", 0, 600, None)]
    verdict = sheets(plan_no=2, log=log)[2]
    found = figures(verdict)
    # The printed plan 2 accepts one failure at 3.173 Ta.
    assert verdict.headline.startswith("Continue: 2,173 h more")
    assert found["mtbf_lower"] == pytest.approx(2000 / chi2.ppf(0.95, 4))
    assert found["mtbf_upper"] == pytest.approx(2000 / chi2.ppf(0.05, 2))
    assert blocks(verdict, Chart)[0].series[2].points == [(0, 0), (800, 0), (800, 1), (1000, 1)]


def test_an_own_plan_judges_the_log_in_sheets_and_live_cells_alike(sheets, tmp_path):
    log = [("A", 0, 50, "yes"), ("A", 60, 90, "yes"), ("A", 95, 99, "yes")]
    given = {"plan": [(0, None, 500), (1, None, 500)], "plan_no": 3, "log": log}
    plans, _, verdict = sheets(**given)
    assert "0.09 for the producer and 0.74 for the consumer" in paragraphs(verdict, "warning")[0]
    assert figures(verdict)["decision"] == "withheld"
    assert figures(plans)["true_beta"] == pytest.approx(2 / math.e)
    live = {row[0]: row[1] for row in texts(tmp_path / "plan.xlsx", "Inputs")}
    assert live["Decision"] != "reject"
    plans, _, verdict = sheets(**given, confirmed="plan_risks")
    assert "Reject: the failure limit of 2 is reached, at 80 h" in verdict.headline
    assert rows(verdict)[3][-1] == "after the decision; not counted"
    alpha = 1 - 1.5 * math.exp(-0.5)
    assert rows(plans)["Own plan"][1] == pytest.approx(alpha)
    live = {row[0]: row[1] for row in texts(tmp_path / "plan.xlsx", "Inputs")}
    assert (live["True producer's risk"], live["Decision"]) == (pytest.approx(alpha), "reject")


def test_a_verdict_on_the_example_log_says_so_once_the_requirement_is_the_users(tmp_path):
    assert open_codes(make("mtbf", tmp_path / "plan.xlsx", mtbf=900))[0] == "example_rows:log"


def test_the_statement_admits_a_risk_below_nominal(sheets):
    plans, _, verdict = sheets(alpha=0.3, beta=0.3, ratio=5)
    # One failure rejects, and the time that keeps beta is -ln(0.3) / 5.
    assert rows(plans)["Sequential"][1] == pytest.approx(1 - 0.3 ** (1 / 5))
    assert any("so loose" in each for each in paragraphs(verdict, "plain"))


def test_no_cap_no_log_and_no_printed_plan(sheets):
    plans, _, verdict = sheets(alpha=0.07, beta=0.22, ratio=3.3, max_days=None, log=[])
    assert list(rows(plans)) == ["Fixed", "Fixed, strict", "Sequential", "Combined", "Optimal"]
    assert any("prints no plan" in each for each in paragraphs(plans, "note"))
    assert verdict.headline.startswith("The test log is empty")


def test_changing_only_the_mtbf_shows_what_each_plan_would_need(sheets, points, tmp_path):
    plans = sheets(mtbf=2000)[0]
    assert "Sequential: this plan does not fit the 110 days allowed" in points()["plan_too_long"]
    # Between the printed fixed plan, which misses the risks, and the strict one, which keeps them.
    longest = figures(plans)["max_time"]
    assert 2 * 9475 < longest < 2000 * chi2.ppf(0.9, 30) / 4
    live = {row[0]: row[1] for row in texts(tmp_path / "plan.xlsx", "Inputs")}
    assert live["Truncation time"] == pytest.approx(longest)


def test_a_kind_that_does_not_fit_says_what_it_needs(sheets, points):
    plans = sheets(max_days=80, kind="fixed")[0]
    assert "plan_too_long" not in points()
    # 1000 chi2(0.9, 30) / 4 hours, at 120 h a day.
    assert paragraphs(plans, "warning")[0].endswith("It needs 83.87 days, or 6 units on test.")


def test_the_tables_of_characteristics_are_the_standards(sheets):
    boundaries = sheets(log=[])[1]
    # Three plans to a table, and the printed ones follow the five calculated kinds.
    first, second = found_in.tables(boundaries)["Characteristics of the plans"][2:]
    shown = {a[0]: [*a[2:], *b[2:]] for a, b in zip(first.rows, second.rows, strict=True)}
    columns = {"p_accept": (0, 1, 5e-4), "mean_time": (1, 1000, 5e-3)}
    columns["mean_time_to_accept"] = 2, 1000, 5e-3
    rows = [row for row in printed("mtbf/characteristics.csv") if row["section"] == "11"]
    assert len(rows) > 200
    for row in (row for row in rows if not row["note"]):
        column, scale, tolerance = columns[row["quantity"]]
        cell = shown[float(row["true_mtbf"])][3 * (int(row["plan"]) - 1) + column]
        assert plain(cell) / scale == pytest.approx(float(row["printed"]), abs=tolerance)
    assert len(blocks(boundaries, Chart)[0].series) == 10


def test_many_units_on_a_short_test_are_pointed_out(sheets, points):
    plans = sheets(units=50, max_days=11, plan_no=2, log=[])[0]
    assert "a product that wears out" in points()["wear_out_would_pass"]
    table = found_in.rows(plans, "If the failure rate is not constant")
    plan = call("REL_MTBF_STANDARD_PLAN", 0.1, 0.1, 2, 2, 1000)
    worn = dict(call("REL_MTBF_AGEING_RISKS", plan, 1000, 2, 2, 50))
    assert table["No. 2: Sequential"][2:] == [worn["true_alpha"], worn["true_beta"]]


def test_an_event_log_in_cycles_with_a_trend(sheets, points):
    events = [*(("A", time, "failure") for time in (1900, 2000, 2100)), ("A", 2150, "end")]
    plans, _, verdict = sheets(
        measure="cycles", hours_per_day=500, log=[], events=events, plan_no=2
    )
    # The printed plan 2 accepts three failures at 4.559 Ta.
    assert verdict.headline.startswith("Continue: 2,409 cycles more")
    assert "failure rate is rising" in points()["failure_rate_trend"]
    assert "at most 10,500 cycles (4.2 days)" in plans.headline


def test_the_headline_says_which_failures_were_not_counted(sheets):
    verdict = sheets(plan_no=2, log=[("A", 0, 2500, "yes")])[2]
    assert "Not counted, because they came after the decision: 1 of the 1" in verdict.headline
    assert (figures(verdict)["not_counted"], verdict.conclusion.tone) == (1, "warning")


def test_a_contradicted_log_gets_no_verdict_until_it_is_confirmed(sheets, tmp_path):
    given = {"units": 2, "log": [(name, 0, 1000, "no") for name in "ABC"], "plan_no": 2}
    verdict = sheets(**given)[2]
    assert figures(verdict)["decision"] == "withheld"
    point = paragraphs(verdict, "warning")[0]
    assert '3 units running at once, but "Units on test" is 2' in point
    assert 'enter too_many_units in "Open points confirmed"' in point
    assert {row[0]: row[1] for row in texts(tmp_path / "plan.xlsx", "Inputs")}[
        "Decision"
    ] != "accept"
    verdict = sheets(**given, confirmed="yes")[2]
    assert figures(verdict)["decision"] == "accept"
    found = findings(tmp_path / "plan.xlsx")
    assert [each.code for each in found.diagnostics if each.confirmed] == ["too_many_units"]


def test_a_failure_rate_typed_as_the_mtbf(sheets, points):
    verdict = sheets(mtbf=0.001, log=[("P", 0, 50, "no")])[2]
    assert "enter its reciprocal" in points()["rate_as_mtbf:mtbf"]
    assert verdict.conclusion.tone == "warning"


def test_a_row_of_the_example_left_among_the_users(sheets):
    verdict = sheets(log=[("P", 0, 500, "no"), ("A6", 460, 1010, "no")])[2]
    assert "still holds rows of the example (1)" in paragraphs(verdict, "warning")[0]


def test_hour_meters_in_a_workbook_of_format_1(tmp_path):
    path = shutil.copy(DATA / "mtbf/cases/mtbf_hour_meters.xlsx", tmp_path)
    verdict = calculate(path)[2]
    assert figures(verdict)["decision"] == "withheld"
    assert "hour meter" in paragraphs(verdict, "warning")[0]
    with editing(path) as book:
        field(book, "numbers_are").value = "счётчики"
    found = figures(calculate(path)[2])
    assert (found["decision"], found["decided_at"]) == ("reject", 2 * 120)


def test_eight_hours_a_day_in_a_workbook_of_format_1():
    verdict = calculate(DATA / "mtbf/cases/mtbf_eight_hours_a_day.xlsx")[2]
    assert (figures(verdict)["decision"], figures(verdict)["total_time"]) == ("continue", 840)
    assert "each calendar day counts as 8 h" in verdict.reading


def test_the_two_questions_from_totals(tmp_path):
    given = {"total_time": 8400, "total_failures": 3, "mtbf_to_show": 5000, "log": []}
    totals = calculate(make("mtbf", tmp_path / "plan.xlsx", **given))[3]
    assert figures(totals) == pytest.approx(
        {
            "totals_mtbf": 2800,
            "totals_mtbf_lower": 16800 / chi2.ppf(0.95, 8),
            "totals_mtbf_upper": 16800 / chi2.ppf(0.05, 6),
            "test_time": 2500 * chi2.ppf(0.9, 4),
        }
    )
    assert "between 1,083 h and 10,273 h" in totals.headline


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"ratio": 0.5}, r"Inputs!B\d+: ratio"),
        ({"hours_per_day": 120}, r"Inputs!B\d+: hours_per_day is 120"),
        ({"total_failures": None}, r"Inputs!B\d+: failures is empty"),
        ({"plan_no": 9}, r"Inputs!B\d+: plan_no is 9"),
        ({"plan_no": 1, "ratio": 2.2}, r"Inputs!B\d+: GOST 27.402 prints no plan"),
        ({"plan": [(0, None, 500), (1, None, 400)]}, "'Own plan'!A6: .* = 400"),
        ({"log": [("A", 0, 9, None), ("A", 5, 20, None)]}, "'Test log'!A6: .* starts before"),
    ],
)
def test_bad_input_names_its_cell(sheets, inputs, message):
    with pytest.raises(InputError, match=message):
        sheets(**inputs)


@pytest.mark.parametrize(("year", "warns"), [(2025, False), (2125, True)])
def test_a_planned_stop_is_pointed_out_with_the_verdict(sheets, points, year, warns):
    log = [(unit, datetime(year, 3, 1, 9), datetime(year, 5, 1, 9), "no") for unit in "AB"]
    verdict = sheets(log=log)[2]
    assert verdict.headline.startswith("Accept")
    assert (f"The log runs until {year}-05-01" in points().get("stop_in_future", "")) is warns
    assert (verdict.conclusion.tone == "warning") is warns


def test_a_risk_typed_as_the_confidence_of_totals_is_pointed_out(tmp_path):
    found = findings(make("mtbf", tmp_path / "plan.xlsx", test_confidence=0.1))
    assert '"One-sided confidence" is only 0.1: check that 0.9 is not' in found.open_points[0]


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_example_has_no_open_point(language, tmp_path):
    found = findings(make("mtbf", tmp_path / "plan.xlsx", language)).to_json()
    assert (found["status"], found["figures"]["decision"]) == ("ok", "accept")


@pytest.mark.parametrize(
    ("inputs", "answer"),
    [({"mtbf": 900}, "Plan in use"), ({"total_time": 8400}, "Total time 8,400")],
)
def test_with_no_log_the_answer_is_what_the_user_asked(inputs, answer, tmp_path):
    path = make("mtbf", tmp_path / "plan.xlsx", log=[], **inputs)
    assert findings(path).answer.startswith(answer)


def test_a_diagnostic_names_the_row_of_its_log(tmp_path):
    events = [("A1", 100, "end"), ("B", 100, "end"), ("A-1", 100, "end")]
    found = findings(make("mtbf", tmp_path / "plan.xlsx", log=[], events=events))
    assert found.diagnostics[0].place == "'Event log'!A7"
