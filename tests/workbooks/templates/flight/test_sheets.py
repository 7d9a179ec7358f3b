"""The flight-test workbook, against the printed examples, closed forms and scipy.stats."""

import csv
import math
import shutil

import numpy as np
import pytest
from scipy.stats import beta, binom

from relsheet import InputError
from tests.support.blocks import curves, facts, paragraphs, plain, rows, tables
from tests.support.edits import editing, field
from tests.support.environment import DATA
from tests.support.workbooks import calculate, findings, make, open_codes, run, texts

PLANS, EVIDENCE = "Plans compared", "What the rational plans demonstrate"
FORM_1 = "Form 1: the estimate and its standard deviation"
FORM_2 = "Form 2: the lower confidence bound"


def sheets_for(folder, **inputs):
    return {sheet.name: sheet for sheet in calculate(make("flight", folder / "a.xlsx", **inputs))}


def figures(sheet):
    return {fact.key: plain(fact.value) for fact in sheet.figures}


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return sheets_for(tmp_path_factory.mktemp("example"))


def scores_by_equation_19(fleet, m):
    """The score of each n, from m + 1 on, with the costs of Example 1."""
    n = np.arange(m + 1, 200)
    return n, beta.ppf(0.1, n - m + 1, m + 1) * fleet / (2 + fleet + n + math.ceil(fleet / 9))


def rational_by_brute_force(n, scores):
    return n[np.argmax(scores >= 0.99 * scores.max())]


def budget_plan_by_brute_force(budget, m):
    n = np.arange(m + 1, int(budget))
    sizes = np.arange(1, int(budget))
    fleets = (2 + sizes + n[:, None] + np.ceil(sizes / 9) <= budget).sum(axis=1)
    trials = rational_by_brute_force(n, beta.ppf(0.1, n - m + 1, m + 1) * fleets)
    return trials, fleets[trials - n[0]]


def test_the_example_compares_both_outlooks_by_both_methods(example):
    sheet = example["Flight plans"]
    plans = rows(sheet, PLANS)
    fixed_fleet = [scores_by_equation_19(50, m) for m in (0, 1)]
    expected = [(rational_by_brute_force(*each), 50) for each in fixed_fleet]
    expected += [budget_plan_by_brute_force(60, m) for m in (0, 1)]
    trials, fleets = np.array(expected).T
    assert plans["Rational number of tests"] == list(trials)
    assert plans["Fleet with the rational plan"] == list(fleets)
    assert plans["Total cost, in vehicle costs"] == list(2 + fleets + trials + np.ceil(fleets / 9))
    assert plans["Best score"][:2] == pytest.approx([each.max() for _, each in fixed_fleet])
    # Example 1, and Table 5.
    assert (plans["Best number of tests"][0], plans["Fleet with the best plan"][2]) == (12, 44)
    assert paragraphs(sheet, "note")[0].endswith("n = 9 for m = 0, n = 13 for m = 1.")
    assert (facts(sheet)["Budget"], facts(sheet)["Cost of preparing the flight tests"]) == (60, 2)

    m, evidence = np.array([0, 1, 0, 1]), rows(sheet, EVIDENCE)
    for label, values in {
        "Probability of at most m failures": binom.cdf(m, trials, 0.05),
        "Lower bound, uniform prior": beta.ppf(0.1, trials - m + 1, m + 1),
        "Lower bound, Clopper-Pearson": beta.ppf(0.1, trials - m, m + 1),
    }.items():
        assert evidence[label] == pytest.approx(list(values))


def test_the_example_says_that_nine_tests_do_not_demonstrate_the_requirement(example):
    sheet = example["Flight plans"]
    # 0.1^(1/10), equation (12) and Table 1.
    for words in ("does not demonstrate", "only 0.7943", "n = 44", "n = 18"):
        assert words in sheet.headline
    assert sheet.conclusion.tone == "bad" and "example" not in sheet.headline
    assert list(figures(sheet).values()) == [12, 9, 8, 45]


def test_tables_4_and_5_match_the_print(example):
    sheet = example["Tables 4 and 5"]
    (table,) = tables(sheet)["Table 4: a fleet of 50, m = 0"]
    bounds, _, scores = rows(sheet, "Table 4: a fleet of 50, m = 0").values()
    counts = [int(column.title) for column in table.columns[1:]]
    found = {"table4_efficiency_cost": {}, "table5_fixed_budget": {}}
    for n, bound, score in zip(counts, bounds, scores, strict=True):
        found["table4_efficiency_cost"][n] = {"p_low": bound, "s_norm": score}
    for n, (bound, _, *rest) in rows(sheet, "Table 5: a budget of 60, m = 0").items():
        keys = ("p_low", "batches", "fleet", "w_norm")
        found["table5_fixed_budget"][n] = dict(zip(keys, [bound, *rest], strict=True))
    for name, cells in found.items():
        with (DATA / "flight" / f"{name}.csv").open(encoding="utf-8") as file:
            for row in csv.DictReader(file):
                # A note starts with the recalculated value.
                expected = float(
                    row["note"].split()[1].strip(";") if row["note"] else row["printed"]
                )
                assert cells[int(row["n"])][row["quantity"]] == pytest.approx(expected, abs=5.1e-4)


def test_there_is_a_curve_for_each_fleet_size_and_budget(example):
    sheet = example["Tables 4 and 5"]
    fleets = curves(sheet, "Score for several fleet sizes, m = 0")
    assert list(fleets) == ["1", "2", "5", "10", "20", "50", "100"]
    for size, drawn in fleets.items():
        assert list(drawn.values()) == pytest.approx(scores_by_equation_19(int(size), 0)[1][:30])
    budgets = curves(sheet, "Score for several budgets, m = 0")
    best = {size: max(drawn, key=drawn.get) for size, drawn in budgets.items()}
    assert best == {"10": 2, "20": 4, "30": 8, "60": 9, "110": 13}


def test_the_charts_match_brute_force(example):
    sheet = example["Flight plans"]
    expected = dict(zip(*scores_by_equation_19(50, 1), strict=True))
    drawn = curves(sheet, "Score against")["A: fixed fleet, m = 1"]
    assert [drawn[n] for n in range(2, 30)] == pytest.approx([expected[n] for n in range(2, 30)])
    drawn = curves(sheet, "Rational number of tests against fleet")["A: fixed fleet, m = 0"]
    assert drawn == {
        N: rational_by_brute_force(*scores_by_equation_19(N, 0)) for N in range(1, 101)
    }
    drawn = curves(sheet, "Rational number of tests against the budget")["B: fixed budget, m = 0"]
    assert drawn == {budget: budget_plan_by_brute_force(budget, 0)[0] for budget in range(5, 121)}


def test_the_tests_needed_match_tables_1_and_3(example):
    form_1, form_2 = (rows(example["Demonstration"], heading) for heading in (FORM_1, FORM_2))
    assert [row[:3] for row in form_1.values()] == [[17, 18, 18], [25, 38, 38], [31, 58, 58]]
    assert [row[:2] for row in form_2.values()] == [[44, 45], [76, 77], [104, 105]]
    assert form_2["m = 1"][2] == pytest.approx(binom.cdf(1, 76, 0.05))


@pytest.mark.parametrize(
    ("required_bound", "tone", "met"),
    [
        # Nine successes give 0.1^(1/10) = 0.7943 by equation (9), and 0.1^(1/9) = 0.7743 exactly.
        (0.77, "good", ["yes", "yes"]),
        (0.79, "warning", ["yes", "no, needs 10"]),
        (0.8, "bad", ["no, needs 10", "no, needs 11"]),
    ],
)
def test_the_finding_tells_the_two_bounds_apart(tmp_path, required_bound, tone, met):
    sheets = sheets_for(tmp_path, required_bound=required_bound, sigma=None, budget=None)
    finding = sheets["Flight plans"].conclusion
    assert str(required_bound) in finding.text and finding.tone == tone
    assert (f"passing is {0.95**9:.4f}" in finding.text) == (tone != "bad")
    evidence = rows(sheets["Flight plans"], EVIDENCE)
    assert [row[0] for label, row in evidence.items() if " met" in label] == met


def test_a_small_probability_is_not_given_as_none(tmp_path):
    sheet = sheets_for(tmp_path, reliability=0.3, sigma=None, budget=None)["Flight plans"]
    assert f"passing is {0.3**9:.2g}." in sheet.headline


def test_a_bound_just_short_of_the_requirement_is_not_rounded_up_to_it(tmp_path):
    sheets = sheets_for(tmp_path, required_bound=0.7743, budget=None, trials_flown=None)
    sheet = sheets["Flight plans"]
    assert any("n = 9 and m = 0, only the uniform" in x for x in paragraphs(sheet, "warning"))
    (table,) = tables(sheet)[EVIDENCE]
    shown = {label: first for label, first, _ in table.rows}["Lower bound, Clopper-Pearson"]
    assert shown.format == "0.00000"


def test_a_budget_alone_with_one_outlook(tmp_path):
    sheet = sheets_for(tmp_path, fleet=None, budget=33.5, failures=2, pessimistic_failures=2)
    plans = rows(sheet["Flight plans"], PLANS)
    found = plans["Rational number of tests"] + plans["Fleet with the rational plan"]
    assert tuple(found) == budget_plan_by_brute_force(33.5, 2)
    assert "Midway" not in paragraphs(sheet["Flight plans"], "note")[0]


def test_six_nines_without_a_fleet_give_the_demonstration_alone(tmp_path):
    empty = dict.fromkeys(("fleet", "budget", "sigma", "trials_flown", "batch_size", "k_flight"))
    (sheet,) = sheets_for(tmp_path, reliability=0.999999, **empty).values()
    needed = math.ceil(math.log(0.1) / math.log1p(-1e-6))
    assert f"{needed - 1} by the uniform-prior method ({needed} by the Clopper" in sheet.headline
    assert sheet.reading.endswith("the costs are not used.")
    assert list(tables(sheet)) == [FORM_2]


@pytest.mark.parametrize(
    ("trials", "failures", "expected"),
    [
        # Tables 1 and 3: 18, 44 and 45 tests without a failure, and 58, 104 and 105 with two.
        (0, 0, [("undecided", 18), ("undecided", 44), ("undecided", 45)]),
        (44, 0, [("complies", 0), ("complies", 0), ("undecided", 1)]),
        (45, 0, [("complies", 0)] * 3),
        (40, 2, [("does not comply", 18), ("undecided", 64), ("undecided", 65)]),
    ],
)
def test_the_verdict_on_the_tests_flown(tmp_path, trials, failures, expected):
    flown = {"vehicle": "Target", "trials_flown": trials, "failures_seen": failures}
    sheet = sheets_for(tmp_path, fleet=None, budget=None, **flown)["Flight verdict"]
    found = list(rows(sheet, "Tests so far").values())
    assert [tuple(row[1:]) for row in found] == expected
    assert found[0][0] == (trials + 1 - failures) / (trials + 2)
    assert figures(sheet)["decision"] == expected[1][0]
    assert figures(sheet)["exact_decision"] == expected[2][0]
    assert sheet.headline.lower().startswith(expected[1][0])
    assert (sheet.conclusion.tone == "good") == (trials == 45)


def test_the_headline_follows_the_chosen_method(tmp_path):
    """44 successes show 0.1^(1/45) = 0.9501 under a uniform prior, and 0.9490 exactly."""
    path = shutil.copy(DATA / "flight" / "flight_44_tests.xlsx", tmp_path / "a.xlsx")
    sheet, *_ = calculate(path)
    assert sheet.headline.startswith("Complies by the uniform-prior method: the lower bound 0.9501")
    assert "uniform_prior_only" in open_codes(path) and sheet.conclusion.tone == "warning"
    assert figures(sheet)["exact_bound"] == pytest.approx(0.1 ** (1 / 44))
    assert "Tests flown: 44; random failures in them: 0." in sheet.reading
    with editing(path) as book:
        field(book, "method").value = "точный"
    assert calculate(path)[0].headline.startswith("Undecided by the Clopper-Pearson method")


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"reliability": 0.8}, '"Tests flown" is still the example'),
        ({"reliability": 0.05, "trials_flown": 3}, "check that 0.95 is not meant"),
        ({"confidence": 0.1, "trials_flown": 3}, "check that 0.9 is not meant"),
    ],
)
def test_compliance_that_rests_on_a_slip_is_amber(tmp_path, inputs, words):
    sheet = sheets_for(tmp_path, fleet=None, budget=None, sigma=None, **inputs)["Flight verdict"]
    assert sheet.headline.startswith("Complies")
    assert any(words in each for each in paragraphs(sheet, "warning"))
    assert sheet.conclusion.tone == "warning"


@pytest.mark.parametrize(
    ("inputs", "codes"),
    [
        ({"budget": None, "k_flight": 2e6}, ["cost_in_money:k_flight"]),
        ({"budget": None, "fleet": 20_000, "k_setup": 900}, []),
        ({"fleet": 70}, ["example_value:budget", "example_value:k_setup"]),
        ({"fleet": None, "budget": None}, []),
        ({"fleet": None, "budget": None, "trials_flown": 12, "failures_seen": 1}, []),
    ],
)
def test_costs_in_money_and_costs_left_from_the_example_are_named(tmp_path, inputs, codes):
    own = {"vehicle": "Target", "reliability": 0.9995, "trials_flown": None, "compared": []}
    assert open_codes(make("flight", tmp_path / "a.xlsx", **own | inputs)) == codes


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_example_has_no_open_point(tmp_path, language):
    found = findings(make("flight", tmp_path / "a.xlsx", language)).to_json()
    decisions = {value for key, value in found["figures"].items() if key.endswith("decision")}
    assert (found["status"], decisions) == ("ok", {"undecided"})


@pytest.mark.parametrize(
    ("inputs", "label", "message"),
    [
        ({"budget": 4}, "Budget", "Enter at least 5"),
        ({"control_tests": 10}, "Control tests of each batch", "from 0 to 9"),
        ({"confidence": 90}, "One-sided confidence", "did you mean 90%"),
        ({"failures": 2, "pessimistic_failures": 1}, "Failures in the pessimistic plan", "2 or"),
        ({"failures_seen": 13}, "Random failures in them", "more than the 12 trials"),
        ({"failures_seen": None}, "Random failures in them", "is empty"),
        ({"trials_flown": None, "failures_seen": 1}, "Tests flown", "is empty"),
        ({"sigma": 1e-20}, "Required standard deviation (form 1)", "Ask for less"),
        ({"k_control": None}, "Cost of a control test's vehicle", "or clear fleet and budget"),
    ],
)
def test_bad_input_is_refused_with_its_cell(tmp_path, inputs, label, message):
    path = make("flight", tmp_path / "a.xlsx")
    with editing(path) as book:
        for name, value in inputs.items():
            field(book, name).value = value
    row = [cells[0] for cells in texts(path, "Inputs")].index(label) + 1
    with pytest.raises(InputError, match=f"Inputs!B{row}: .*{message}"):
        calculate(path)


def test_a_russian_workbook_gets_russian_sheets(tmp_path):
    path = make("flight", tmp_path / "ракета.xlsx", "ru", confidence="90 %")
    run(path)
    cells = [cell for row in texts(path, "Планы испытаний") for cell in row]
    assert "нет, нужно 45" in cells
    assert any("не подтверждает требуемую нижнюю границу 0,95" in str(cell) for cell in cells)
