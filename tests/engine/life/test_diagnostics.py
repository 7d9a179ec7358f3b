"""The rules are the same by every route, and quiet on correct data."""

import numpy as np
import pytest
from scipy import stats

from relsheet import life, weibull
from relsheet.formulas import catalogue
from relsheet.life import LifeData
from relsheet.life.diagnostics import examine, suspended_at_zero
from relsheet.life.families import WEIBULL
from relsheet.life.grouped import grouped_p_value
from relsheet.life.likelihood import likelihood_of
from tests.diagnostics.corpus.weibull import RECORDS, sample
from tests.diagnostics.slips.life import HOURS, OWN, SAMPLES, cells, data, rows
from tests.support.workbooks import findings, make

pytestmark = pytest.mark.filterwarnings("ignore::relsheet.ReliabilityWarning")


def points(diagnostics):
    return {(each.code, each.text) for each in diagnostics if each.is_open}


@pytest.mark.parametrize("name", SAMPLES)
def test_every_route_and_method_has_the_same_open_points(name, tmp_path):
    table = SAMPLES[name][1]
    design = catalogue.find("REL_WEIBULL_DESIGN").evaluate(cells(table), 0.1)
    workbook = findings(make("weibull", tmp_path / "book.xlsx", sample=table, **OWN))
    fits = weibull.fit(data(table)), life.fit(data(table)), life.fit(data(table), method="rrx")
    for each in (*fits, design, workbook):
        assert points(each.diagnostics) == points(examine(data(table)))


@pytest.mark.parametrize("record", RECORDS)
def test_at_most_a_tenth_of_correct_samples_get_a_check(record):
    random, checked = np.random.default_rng(1), []
    header = ["value", "status", "count", "after", "by"]
    for shape in np.geomspace(0.7, 20, 150):
        table = [[*row, *[None] * (5 - len(row))] for row in sample(random, record, shape, 1000)]
        found = catalogue.find("REL_LIFE_QUANTILE").evaluate([header, *table], 0.1, sides="lower")
        checked.append(bool(points(found.diagnostics)))
    assert np.mean(checked) <= 0.1


@pytest.mark.parametrize(
    "table",
    [
        rows(HOURS, (0, 2)),
        rows(HOURS, (1, 2)),
        rows(HOURS, (3, 1), (8, 1), (20, 1), (25, 1)),
        rows(HOURS, (1, 5), (5240, 388)),
        rows(HOURS, (500, 388)),
        rows([5, 8, 11, 13, 16, 18], *((month, 400 // month) for month in range(1, 19))),
    ],
)
def test_honest_early_suspensions_are_no_alarm(table):
    assert not any(code.startswith("survivors") for code, _ in points(examine(data(table))))


def test_suspensions_at_zero_are_counted_however_the_data_is_built():
    expected = tuple(suspended_at_zero(20, LifeData.of(HOURS)))
    assert "20 of the 32 specimens are suspended at 0" in expected[0].text
    inspected = LifeData.between([*HOURS, 0], [*HOURS, None], [*[1] * 12, 20])
    censored = stats.CensoredData(HOURS, right=[0] * 20)
    for given in (data(rows(HOURS, (0, 20))), inspected, censored):
        assert points(weibull.fit(given).diagnostics) == points(expected)


def test_data_with_no_estimate_is_examined_without_an_error():
    for given in (LifeData.of([]), LifeData.of([5, 5]), LifeData.of([5], [False])):
        assert examine(given) == ()


def test_a_curve_of_quantiles_and_the_characteristic_life_are_not_questioned():
    fitted = life.fit(HOURS)
    for probability in ([0.1, 0.5, 0.9], 0.632, 0.5):
        assert not points(fitted.quantile(probability).diagnostics)


def test_the_penalty_alone_never_rules_the_weibull_distribution_out():
    for lives in np.random.default_rng(3).weibull(3, (50, 4)):
        ranking = life.rank(lives)
        assert "weibull" in ranking.plausible
        assert ranking.statement().startswith("There are too few failures to choose")


def test_the_exponential_distribution_is_ruled_out_at_the_level_of_the_test():
    samples = np.random.default_rng(5).exponential(size=(600, 4))
    count = sum("exponential" not in life.rank(lives).plausible for lives in samples)
    assert stats.binomtest(count, len(samples), 0.05).pvalue > 0.01


def test_the_chi_square_test_of_classes_has_uniform_p_values():
    random, edges, p_values = np.random.default_rng(8), np.arange(8) / 4, []
    for _ in range(100):
        counts = random.multinomial(400, np.diff(stats.weibull_min.cdf([*edges, np.inf], 1.5)))
        classes = LifeData.between(edges, [*edges[1:], None], counts)
        p_values.append(grouped_p_value(classes, likelihood_of(classes, WEIBULL), 2))
    assert stats.kstest(p_values, "uniform").pvalue > 0.01


def test_rounding_does_not_hide_two_populations():
    random = np.random.default_rng(0)
    lives = np.append(200 * random.weibull(5, 20), 1000 * random.weibull(5, 40))
    found = examine(LifeData.of(100 * np.ceil(lives / 100)))
    assert {"grouped_values", "fit_rejected"} <= {each.code for each in found}
