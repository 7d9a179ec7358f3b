import math
import shutil

import numpy as np
import openpyxl
import pytest
from pytest import approx

from relsheet import InputError
from relsheet.weibull import Sample
from relsheet_workbooks.model.sheets import Chart, Table
from relsheet_workbooks.templates.weibull import positions
from tests.engine.life.outside import FIELD, MODES
from tests.engine.weibull.printed import DATA, VALUES
from tests.support.workbooks import calculate, findings, make, run, texts


def results(tmp_path, **inputs):
    return calculate(make("weibull", tmp_path / "book.xlsx", **inputs))[0]


def said(tmp_path, **inputs):
    """The texts of the diagnostics, by code."""
    found = findings(make("weibull", tmp_path / "said.xlsx", **inputs))
    return {each.code: found.inputs.labelled(each.text) for each in found.diagnostics}


def blocks(sheet, kind):
    return [block for block in sheet.blocks if isinstance(block, kind)]


def figures(table):
    return {row[0]: [getattr(cell, "value", cell) for cell in row[1:]] for row in table.rows}


def test_the_example_shows_annex_a_beside_the_exact_limits(tmp_path):
    sheet = results(tmp_path, shortcut="simplified")
    assert "29.04 N/mm² by GOST 32298; 27.83 N/mm² by the exact method" in sheet.headline
    design, parameters = map(figures, blocks(sheet, Table)[:2])
    assert list(design) == ["GOST 32298", "Shortcut", "Exact", "MLE"]
    assert design["GOST 32298"][:3] == approx([34.0, 29.03, 38.00], rel=1.5e-3)
    assert design["GOST 32298"][3] == "(29), (30) from x₁ = 38.51 (1%)"
    assert design["Shortcut"][1:3] == approx([28.97, 37.51], rel=1e-3)
    assert parameters["GOST 32298"] == approx([18.67, 13.01, 25.34, 49.26, 48.06, 50.44], rel=1e-3)


def test_the_chart_is_weibull_paper_in_per_cent_and_the_unit_of_the_data(tmp_path):
    (chart,) = blocks(results(tmp_path), Chart)
    assert chart.x.title == "Breaking stress, N/mm²"
    for position, label in chart.x.ticks:
        assert 10**position == approx(float(label))
    for position, label in chart.y.ticks:
        assert 100 * (1 - math.exp(-math.exp(position))) == approx(float(label))
    marks, line, *bands, _ = chart.series
    assert marks.points[0] == approx((math.log10(41.26), math.log(-math.log(1 - 0.7 / 24.4))))
    for x, w in line.points:
        assert w == approx(18.682 * math.log(10**x / 49.2629), abs=1e-3)
    assert len(bands) == 4


def test_a_sample_that_the_standard_refuses_is_fitted_by_mle_with_the_reason(tmp_path):
    inputs = {"sample": [(10,), (15, "suspended"), (20,), (30,), (45,)], "method": "en12603"}
    sheet, reason = results(tmp_path, **inputs), said(tmp_path, **inputs)["method_replaced"]
    assert "GOST 32298" in reason and "a suspension at 15 comes before" in reason
    assert list(figures(blocks(sheet, Table)[0])) == ["MLE", "Calibrated"]
    assert "likelihood-ratio" in sheet.method


def test_a_lower_limit_of_strength_goes_with_an_upper_limit_of_probability(tmp_path):
    sheet = results(tmp_path, method="exact", sides="lower", confidence=0.975, x=27.8305)
    design, *_, at_x = blocks(sheet, Table)
    assert figures(design)["Exact"][1] == approx(27.8305, abs=1e-4)
    assert [column.title for column in at_x.columns] == ["Method", "Estimate", "Upper"]
    assert figures(at_x)["Exact"][1] == approx(0.001, rel=1e-4)


def test_a_rejected_fit_is_an_open_point(tmp_path):
    sheet = results(tmp_path, sample=[(x,) for x in [*VALUES[:20], 70, 90, 200, 500]])
    assert sheet.conclusion.tone == "warning" and "reject" not in sheet.headline
    assert any("rejects the Weibull" in getattr(each, "text", "") for each in sheet.blocks)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_example_has_no_open_point(tmp_path, language):
    found = findings(make("weibull", tmp_path / "book.xlsx", language)).to_json()
    assert (found["status"], found["figures"]["method"]) == ("ok", "en12603")


def test_four_failures_are_too_few_to_choose_a_distribution(tmp_path):
    sample = [(520,), (780,), (1010,), (1500,)]
    found = findings(make("weibull", tmp_path / "book.xlsx", sample=sample, subject="Rig", x=None))
    assert (found.status, found.to_json()["figures"]["distribution"]) == ("ok", "lognormal")
    assert found.sheets[1].conclusion.text.startswith("There are too few failures to choose")


@pytest.mark.parametrize(
    "inputs",
    [
        {"sample": [(10,), (11,)], "confidence": 0.999},
        {"sample": [(40, "F", 1), (100, "S", 9)], "sides": "upper"},
        {"sample": [(120, None, 1), (800, None, 1), (1900, None, 1), (">2500", None, 5000)]},
        {"sample": [(10, None, 10**6), (20, None, 10**7), (30, None, 10**5)], "x": None},
        {"sample": [(1e9 * x**0.09,) for x in VALUES], "probability": 1e-15, "sides": "lower"},
        {"sample": [(1e-6 * (x / 50) ** 187,) for x in VALUES], "probability": 0.999999},
    ],
)
def test_the_chart_holds_every_point_of_an_awkward_sample(tmp_path, inputs):
    (chart,) = blocks(results(tmp_path, **inputs), Chart)
    assert chart.series[0].points and len(chart.series[1].points) == 2
    for axis, index in ((chart.x, 0), (chart.y, 1)):
        assert 3 <= len(axis.ticks) == len({label for _, label in axis.ticks}) <= 25
        places = [point[index] for series in chart.series for point in series.points]
        assert axis.minimum <= min(places) and max(places) <= axis.maximum


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"sample": []}, r"Sample!A\d+: sample holds no specimen"),
        ({"sample": [(5,), (5,)]}, r"Sample!A\d+: .*no finite estimate"),
        ({"sample": [(5, "F"), (6,), (7, "S")]}, r"Sample!B\d+: status is empty for the value 6"),
        ({"n": 20}, r"!B\d+: n is 20"),
        ({"n": 30, "shortcut": "table"}, r"!B\d+: shortcut is table"),
    ],
)
def test_bad_input_is_refused_at_its_cell(tmp_path, inputs, message):
    with pytest.raises(InputError, match=message):
        results(tmp_path, **inputs)


def test_the_russian_sheet_has_no_english_and_keeps_the_users_text(tmp_path):
    sample = [(x,) if x < 50 else (50, "приостановка") for x in VALUES]
    path = make("weibull", tmp_path / "книга.xlsx", "ru", sample=sample, subject="=1+1")
    run(path)
    cells = [cell for row in texts(path, "Оценка по Вейбуллу") for cell in row if cell]
    assert "=1+1" in cells
    assert any("вероятности отказа 0,1%: 31,19 Н/мм²" in str(cell) for cell in cells)
    assert not any(" the " in str(cell) for cell in cells)


@pytest.mark.parametrize(
    ("values", "left"),
    [([44, 47, 52, *VALUES[3:]], 21), ([*VALUES, 44, 47, 52], 24), (VALUES, 0), (VALUES[:15], 0)],
)
def test_example_values_left_among_the_users_are_pointed_out(tmp_path, values, left):
    text = said(tmp_path, sample=[(x,) for x in values]).get("example_rows:sample", "")
    assert f"rows of the example ({left})" in text if left else not text


def test_classes_are_plotted_at_their_upper_edges():
    found = positions.points(Sample.of([10, 20, 30, 40], counts=[10, 40, 45, 5]))
    assert [(each.x, each.probability) for each in found] == [(15, 0.1), (25, 0.5), (35, 0.95)]


def test_a_large_sample_keeps_both_tails_on_the_chart():
    found = positions.points(Sample.of(np.arange(1, 50_001)))
    assert len(found) <= positions.MOST_POINTS
    assert all(each.x == approx(each.rank) for each in found)
    assert {1, 2, 20, 49_999, 50_000} <= {each.x for each in found}


def keyed(sheet):
    return {fact.key: getattr(fact.value, "value", fact.value) for fact in sheet.figures}


def test_a_test_stopped_at_5000_hours_leads_with_maximum_likelihood(tmp_path):
    path = shutil.copy(DATA / "weibull_stopped_at_5000.xlsx", tmp_path)
    sheet = calculate(path)[0]
    assert keyed(sheet)["probability"] == approx(0.31, abs=0.005)
    assert "by maximum likelihood" in sheet.headline and "exact" not in sheet.headline
    labels = {row[0] for table in blocks(sheet, Table)[:2] for row in table.rows}
    assert labels == {"MLE", "Calibrated", "GOST 32298 (does not apply)"}
    assert any("into 59" in each.text for each in findings(path).diagnostics)


INSPECTIONS = [(None, None, *row) for row in [(46, 0, 100), (22, 100, 200), (12, 200, 300)]]
INSPECTIONS += [(None, None, 8, 300, 400), (None, None, 12, 400, None)]


def test_inspections_are_fitted_as_intervals_and_the_distributions_compared(tmp_path):
    path = make("weibull", tmp_path / "book.xlsx", sample=INSPECTIONS, probability=0.01)
    sheet, compared, _ = calculate(path)
    assert keyed(sheet)["value"] == approx(0.9784, abs=5e-5)
    assert "Specimens: 100; failures: 88; suspensions: 12" in sheet.reading
    assert "cannot tell these apart" in compared.conclusion.text
    (chart,) = blocks(compared, Chart)
    assert [each.name for each in chart.series[1:]] == ["Weibull", "Lognormal", "Exponential"]
    assert chart.series[0].points[0] == approx((2, math.log(-math.log(0.54))))


def test_one_mode_is_compared_with_a_second_sample(tmp_path):
    sample = [(row[0], mode) for row, mode in zip(FIELD[1:], MODES, strict=True)]
    other = [(hours / 4, mode) for hours, mode in sample]
    path = make("weibull", tmp_path / "book.xlsx", sample=sample, other=other, failure="seal")
    sheet, both, *_ = calculate(path)
    assert (keyed(sheet)["shape"], keyed(sheet)["scale"]) == approx((1.895692, 2800.29))
    assert "status seal; any other is a suspension" in sheet.reading
    assert keyed(both)["scale_ratio"] == approx(4)
    assert both.headline.startswith("The samples differ")


def test_a_known_shape_bounds_a_test_with_no_failure_under_the_same_figures(tmp_path):
    sample = [(hours, "S") for hours in (0, 800, 950, 1200, 1500, 1500)]
    sheet = results(
        tmp_path, sample=sample, shape=2, sides="lower", confidence=0.9, probability=0.1
    )
    assert keyed(sheet)["lower"] == approx(1802.667 * math.sqrt(-math.log(0.9)))
    assert keyed(sheet)["value"] is None
    assert any("suspended at 0: 1" in each.text for each in sheet.diagnostics)
    assert list(keyed(sheet)) == list(keyed(results(tmp_path)))


def test_a_slip_and_a_leftover_description_are_pointed_out(tmp_path):
    found = said(tmp_path, sample=[(x,) for x in (*VALUES[:20], 510.5)])
    assert "510.5 is too high" in found["high_outlier:510_5"]
    assert '"What was tested" is still the example' in found["example_value:subject"]


def test_the_working_sheet_has_the_rows_of_tables_a2_and_a3(tmp_path):
    band, iterations, _ = blocks(calculate(make("weibull", tmp_path / "book.xlsx"))[-1], Table)
    printed = [0.1, 43.67, 2.2495, 0.23343, 9.4985, 0.1090, 0.1177, 19.751, 2.973, 0.2171, 0.0362]
    # The print interpolates its coefficients, which moves the lower chi-square point by 1%.
    assert [cell.value for cell in band.rows[4]] == approx(printed, rel=0.015)
    assert [cell.value for cell in iterations.rows[1][1:]] == approx([50.47, 48.19], abs=0.01)


def test_a_reliability_typed_as_the_probability_and_an_unfit_second_sample_are_named(tmp_path):
    path = make("weibull", tmp_path / "book.xlsx", probability=0.9, other=[(">60",), (">70",)])
    both = calculate(path)[1]
    assert any("For one that 90% outlast, enter 10%" in each for each in findings(path).open_points)
    assert '"Second sample" holds no failure' in both.headline
    assert keyed(both)["p_same"] is None


def test_an_old_workbook_that_needs_a_known_shape_is_told_to_make_a_new_one(tmp_path):
    book = openpyxl.load_workbook(DATA.parent / "released" / "weibull.format-1.xlsx")
    sheet = next(each for each in book if "in_sample" in each.tables)
    for value, status, _ in sheet[sheet.tables["in_sample"].ref][1:]:
        status.value = value.value and "S"
    book.save(tmp_path / "old.xlsx")
    with pytest.raises(InputError, match=r"holds no failure.*into a new workbook"):
        calculate(tmp_path / "old.xlsx")


def test_a_significance_level_typed_as_the_confidence_is_pointed_out(tmp_path):
    assert (
        "check that 0.95 is not meant" in said(tmp_path, confidence=0.05)["complement:confidence"]
    )
