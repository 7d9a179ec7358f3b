"""Ranking, plotting points, two samples and demonstration tests."""

import json
import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from relsheet import ConvergenceError, InputError, life
from relsheet.formulas import call
from relsheet.life import LifeData
from tests.engine.life.outside import DATA, FIELD, cells, log_likelihood, record, rows

pytestmark = pytest.mark.filterwarnings("ignore::relsheet.ReliabilityWarning")

AML = {
    group: [[r["time"], r["failed"]] for r in rows("two_samples_aml_data") if r["group"] == group]
    for group in "01"
}


def test_the_ranking_follows_the_log_likelihoods_of_r_survreg():
    _, *ranked = call("REL_LIFE_RANKING", cells("interval_survreg_data"))
    assert [row[0] for row in ranked] == ["weibull", "lognormal", "exponential"]
    assert ranked[0][2] == approx(2 * 126.122192368985 + 4 + 12 / 57)
    assert ranked[2][2] == approx(2 * 142.797785261531 + 2 + 4 / 58)
    assert "clearly favours the Weibull" in ranked[0][3]


def test_a_tie_between_distributions_is_stated_with_its_effect_on_the_quantile():
    assert "cannot tell these apart" in call("REL_LIFE_RANKING", FIELD)[1][3]
    weibull = record("QUANTILE", FIELD, 0.001)["value"]
    warning = record("QUANTILE", FIELD, 0.001, "lognormal")["warning"]
    assert "does not rule out" in warning
    values = [312, 355, 372, 389, 403, 418, 432, 447, 467, 499]
    lognormal = stats.lognorm(*stats.lognorm.fit(values, floc=0)).ppf(0.001)
    assert f"to {lognormal:.4g}; the lowest is that of the Weibull" in life.rank(values).statement(
        0.001
    )
    assert weibull == approx(2264.024 * (-math.log(0.999)) ** (1 / 2.056945), rel=1e-5)


def test_a_distribution_that_is_ruled_out_says_so():
    found = record("FIT", cells("interval_survreg_data"), "lognormal")
    assert "Weibull distribution fits the data clearly better" in found["warning"]


def test_kaplan_meier_matches_r_survival():
    expected = [
        [float(r["time"]), 1 - float(r["surv"])]
        for r in rows("kaplan_meier_aml_group1")
        if r["n_event"] != "0"
    ]
    assert np.array(call("REL_LIFE_POINTS", AML["1"])[1:]) == approx(np.array(expected))


@pytest.mark.parametrize("seed", range(6))
def test_turnbull_is_the_maximum_over_all_distributions(seed):
    """The likelihood is concave in the masses: at its top no point gains by taking more."""
    rng = np.random.default_rng(seed)
    lives, size = rng.weibull(1.5, 300).round(2) + 0.01, 300
    after = np.maximum(lives - rng.choice([0, 0.3, 5], size) * rng.random(size), 0).round(2)
    by = np.where(after == lives, lives, (lives + rng.choice([0.4, np.inf], size)).round(2))
    found = life.points(LifeData.between(after, by))
    places = np.append(found.values, 1e9)
    masses = np.diff(np.concatenate([[0], found.probabilities, [1]]))

    def holds(x):
        return ((after[:, None] < x) | (by[:, None] == x)) & (x <= by[:, None])

    growth = (1 / (holds(places) @ masses)) @ holds(np.append(np.arange(1, 1000) / 200, 1e9))
    assert growth.max() / size == approx(1, abs=1e-6)


def test_turnbull_converges_where_the_counts_differ_by_orders_of_magnitude():
    after, by, counts = np.genfromtxt(DATA / "uneven_counts.csv", delimiter=",", skip_header=1).T
    by = np.where(np.isnan(by), np.inf, by)
    found = life.points(LifeData.between(after, by, counts))
    masses = np.diff(np.concatenate([[0], found.probabilities, [1]]))

    def holds(x):
        return ((after[:, None] < x) | (by[:, None] == x)) & (x <= by[:, None])

    shares = counts / counts.sum() / (holds(np.append(found.values, 1e9)) @ masses)
    assert (shares @ holds(np.arange(1, 6000) / 2)).max() == approx(1, abs=1e-6)


def test_turnbull_at_common_inspections_is_the_share_found_failed():
    _, *found = call("REL_LIFE_POINTS", cells("interval_jmp_data"))
    assert np.array(found) == approx(np.array([[10, 0.5], [20, 0.75], [25, 0.9], [30, 0.99]]))


@pytest.mark.parametrize("name", ["weibull", "lognormal"])
def test_two_samples_match_likelihoods_maximised_by_brute_force(name):
    tables = [
        ([float(x) for x, _ in AML[g]], [float(x) if f == "1" else math.inf for x, f in AML[g]])
        for g in "10"
    ]
    first, second = ((*table, np.ones(len(table[0]))) for table in tables)

    def best(parameters, size):
        def lowered(logs):
            own, its = parameters(*np.exp(logs))
            return -log_likelihood(first, name, *own) - log_likelihood(second, name, *its)

        found = optimize.minimize(lowered, [0, 3.5, 0.1, 3.1][:size], method="BFGS")
        return -found.fun, np.exp(found.x)

    apart = best(lambda b, s, b2, s2: ((b, s), (b2, s2)), 4)[0]
    common, (_, _, ratio) = best(lambda b, s, k: ((b, s * k), (b, s)), 3)
    found = record("COMPARE", AML["1"], AML["0"], name)

    def at_ratio(k):
        return best(lambda b, s: ((b, s * k), (b, s)), 2)[0]

    assert found["p_same"] == approx(stats.chi2.sf(2 * (apart - at_ratio(1)), 2), rel=1e-5)
    assert found["p_same_shape"] == approx(stats.chi2.sf(2 * (apart - common), 1), rel=1e-5)
    assert found["scale_ratio"] == approx(ratio, rel=1e-4)
    for key in ("ratio_lower", "ratio_upper"):
        assert 2 * (common - at_ratio(found[key])) == approx(stats.chi2.ppf(0.95, 1), abs=1e-5)


def test_two_exponential_samples_match_the_closed_form():
    found = record("COMPARE", AML["1"], AML["0"], "exponential")
    statistic = 2 * (18 * math.log(678 / 18) - 7 * math.log(423 / 7) - 11 * math.log(255 / 11))
    assert found["scale_ratio"] == approx(423 / 7 / (255 / 11))
    assert (found["p_same"], found["p_same_shape"]) == (approx(stats.chi2.sf(statistic, 1)), None)


def test_samples_that_differ_only_in_their_last_digits_are_refused_in_words():
    with pytest.raises(ConvergenceError, match="check the values"):
        record("COMPARE", **json.loads((DATA / "nearly_equal_values.json").read_text("utf-8")))


def test_the_sample_without_an_estimate_is_named():
    with pytest.raises(InputError, match="other holds no failure"):
        record("COMPARE", FIELD, [">10", ">20"])


@pytest.mark.parametrize("row", rows("weibull_demonstration"))
def test_the_units_of_a_demonstration_match_reliasoft(row):
    given = {key: row[key] for key in ("reliability", "life", "confidence", "shape", "test_time")}
    assert record("DEMONSTRATION", **given)["units"] == int(row["units"])


@pytest.mark.parametrize("failures", [0, 1, 7])
def test_units_and_test_time_trade_at_the_binomial_risk(failures):
    requirement = (0.97, 100, 0.9, 3)
    time = life.demonstration(*requirement, units=23, failures=failures).test_time
    assert stats.binom.cdf(failures, 23, 1 - 0.97 ** ((time / 100) ** 3)) == approx(0.1)
    for factor, units in ((1, 23), (0.9999, 24)):
        assert life.demonstration(*requirement, factor * time, failures=failures).units == units


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({}, "either test_time or units"),
        ({"units": 5, "test_time": 100}, "either test_time or units"),
        ({"units": 2, "failures": 2}, "units is 2"),
        ({"test_time": 0.001}, "test for longer"),
    ],
)
def test_an_impossible_demonstration_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        record("DEMONSTRATION", 0.9, 100, 0.9, 3, **given)
