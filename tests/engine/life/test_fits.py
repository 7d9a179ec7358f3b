"""Maximum likelihood, known shapes and rank regression, against other programs and brute force."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

from relsheet import ConvergenceError, InputError, ReliabilityWarning, life
from relsheet.diagnostics import quietly
from relsheet.formulas import call
from relsheet.life import LifeData
from relsheet.life.families import WEIBULL
from relsheet.life.likelihood import GeneralLikelihood, WeibullLikelihood
from relsheet.life.ratio import LikelihoodRatio
from tests.engine.life.outside import FIELD, MODES, cells, frozen, log_likelihood, record, rows

pytestmark = pytest.mark.filterwarnings("ignore::relsheet.ReliabilityWarning")

INF = math.inf
MIXED = ([0, 12, 20, 25, 30, 40, 55], [10, 12, 35, INF, 30, 60, INF], [2, 1, 4, 3, 2, 5, 6])
ONE_LOOK = ([0, 0, 0, 10, 20, 40], [10, 20, 40, INF, INF, INF], [2, 6, 14, 18, 14, 6])
OUTSIDE = {
    (r["data"], r["distribution"], r["quantity"]): float(r["value"]) for r in rows("interval_fits")
}


@pytest.mark.parametrize("name", ["weibull", "lognormal", "exponential"])
def test_interval_fits_match_r_survreg(name):
    found = record("FIT", cells("interval_survreg_data"), name)
    sigma = found["shape"] if name == "lognormal" else 1 / found["shape"]
    keys = ("log_location", "log_scale_sigma", "loglik")
    expected = [OUTSIDE["interval_survreg", name, key] for key in keys]
    assert [math.log(found["scale"]), sigma, found["log_likelihood"]] == approx(expected, rel=1e-7)


def test_the_exponential_limits_match_meeker_and_escobar():
    found = record("FIT", cells("interval_meeker_escobar_7_1_data"), "exponential")
    printed = {key[2]: value for key, value in OUTSIDE.items() if "meeker" in key[0]}
    assert found["mean"] == approx(printed["mean"], abs=0.05)
    limits = [printed["lr95_lower"], printed["lr95_upper"]]
    assert [found["mean_lower"], found["mean_upper"]] == approx(limits, abs=0.5)


def test_an_interval_fit_matches_jmp():
    found = record("FIT", cells("interval_jmp_data"))
    expected = [OUTSIDE["interval_jmp", "weibull", key] for key in ("shape", "scale")]
    # The quoted figures are cut off after two decimals, not rounded: scipy gives 14.0467 too.
    assert [math.floor(100 * found[key]) / 100 for key in ("shape", "scale")] == expected
    inside = np.repeat([[11, 20], [21, 25], [26, 30]], [25, 15, 9], axis=0)
    data = stats.CensoredData(left=[10] * 50, right=[31], interval=inside)
    assert found["scale"] == approx(stats.weibull_min.fit(data, floc=0)[2], abs=2e-4)
    assert (found["failures"], found["suspensions"]) == (99, 1)


def test_inspections_give_a_quarter_of_the_b1_life_that_their_midpoints_give():
    table = [["start", "end", "count"], [0, 100, 46], [100, 200, 22], [200, 300, 12]]
    table += [[300, 400, 8], [400, None, 12]]
    assert record("QUANTILE", table, 0.01)["value"] == approx(0.9784, abs=5e-5)


def test_one_failure_mode_and_the_mean_life_match_a_separate_calculation():
    table = [["hours", "mode"], *zip((row[0] for row in FIELD[1:]), MODES, strict=True)]
    seal = record("FIT", table, failure="seal")
    assert (seal["shape"], seal["scale"], seal["failures"]) == approx((1.895692, 2800.29, 6))
    assert record("FIT", FIELD)["mean"] == approx(2005.606)


@pytest.mark.parametrize("name", ["weibull", "lognormal"])
@pytest.mark.parametrize("table", [MIXED, ONE_LOOK])
def test_twice_the_drop_of_the_profile_likelihood_is_chi_square_at_every_limit(name, table):
    fitted = life.fit(LifeData.between(*table), name, confidence=0.9)
    top = log_likelihood(table, name, fitted.shape.value, fitted.scale.value)
    assert fitted.log_likelihood == approx(top, abs=1e-9)
    edge = approx(top - stats.chi2.ppf(0.9, 1) / 2, abs=1e-6)
    kind = frozen(name, 1, 1)[0]

    def greatest(parameters, low, high):
        def lowered(x):
            return -log_likelihood(table, name, *parameters(x))

        return -optimize.minimize_scalar(lowered, bounds=(low, high), method="bounded").fun

    def through(x, probability):
        return greatest(lambda shape: (shape, x / kind.ppf(probability, shape)), 0.3, 4)

    for side in ("lower", "upper"):
        shape, mean = getattr(fitted.shape, side), getattr(fitted.mean, side)
        assert greatest(lambda scale, shape=shape: (shape, scale), 15, 90) == edge
        assert greatest(lambda s, mean=mean: (s, mean / kind.mean(s)), 0.3, 4) == edge
        assert through(getattr(fitted.quantile(0.1), side), 0.1) == edge
        assert through(15, getattr(fitted.cdf(15), side)) == edge
        assert through(15, 1 - getattr(fitted.reliability(15), side)) == edge
    for each in (fitted.shape, fitted.mean, fitted.cdf(15), fitted.reliability(15)):
        assert each.lower < each.value < each.upper


@pytest.mark.parametrize("n", [12, 5000])
def test_the_closed_form_and_its_series_agree_with_the_general_search(n):
    lives, ends = np.random.default_rng(n).weibull(2, (2, n))
    data = LifeData.of(np.minimum(lives, ends), lives < ends)
    models = map(LikelihoodRatio, (WeibullLikelihood(data), GeneralLikelihood(data, WEIBULL)))
    closed, general = (
        [m.slope, m.log_scale, m.slope_limit(0.05), m.z_limit(-2, 0.05), m.mean_limit(0.95)]
        for m in models
    )
    assert closed == approx(general, rel=1e-8)


def test_a_level_line_that_the_data_allows_leaves_no_lower_limit():
    found = life.fit(LifeData.between([0, 0, 10, 20], [10, 20, INF, INF], [2, 3, 8, 7]))
    assert found.shape.lower is None and found.quantile(0.01).lower is None
    assert "No lower limit of the shape" in " ".join(found.shape.warnings)


@pytest.mark.parametrize("row", rows("weibayes"))
def test_weibayes_with_no_failure_matches_surpyval(row):
    table = [["value", "status", "count"], [row["time"], "S", row["units"]]]
    found = record("FIT", table, shape=row["shape"], confidence=row["confidence"], sides="lower")
    assert found["scale_lower"] == approx(float(row["recalculated"]), rel=1e-12)
    assert (found["scale"], found["mean"], found["method"]) == (None, None, "weibayes")


def test_with_no_failure_every_limit_lets_all_survive_with_the_risk():
    hours = [800, 950, 1200, 1500, 1500]
    table, options = [f">{x}" for x in hours], {"shape": 2, "confidence": 0.9}
    assert record("FIT", table, sides="lower", **options)["scale_lower"] == approx(1802.667)
    found = record("CDF", table, 500, sides="upper", **options)
    assert found["probability"] is None
    assert found["reliability_lower"] == approx(math.exp(-((500 / 1802.667) ** 2)))
    assert found["upper"] == approx(1 - found["reliability_lower"])
    median = record("FIT", table, "lognormal", sides="lower", **options)["scale_lower"]
    assert stats.lognorm.sf(hours, 2, scale=median).prod() == approx(0.1)


def test_a_known_shape_gives_chi_square_limits_and_is_checked_against_the_data():
    total = sum(row[0] ** 2 for row in FIELD[1:])
    found = record("FIT", FIELD, shape=2, confidence=0.9)
    divisors = [18, stats.chi2.ppf(0.95, 20), stats.chi2.ppf(0.05, 18)]
    scales = [found[key] for key in ("scale", "scale_lower", "scale_upper")]
    assert scales == approx([math.sqrt(2 * total / each) for each in divisors])
    assert (found["shape_lower"], found["warning"]) == (None, None)
    assert "contradicts the assumed shape of 6" in record("FIT", FIELD, shape=6)["warning"]


@pytest.mark.parametrize("row", [r for r in rows("rank_regression_fits") if "mrr" in r["case"]])
def test_regression_on_x_matches_weibullr(row):
    _, name, _, case = row["case"].split("_")
    table = [
        [
            r["x_type2" if case == "type2" else "x"],
            "S" if r.get(f"suspended_{case}") == "1" else "F",
        ]
        for r in rows("rank_regression_data")
    ]
    found = record("FIT", table, name.removesuffix("2p"), "rrx")
    scale = found["scale"] if name == "weibull" else math.log(found["scale"])
    expected = [float(row["scale_or_meanlog"]), float(row["shape_or_sdlog"])]
    assert [scale, found["shape"]] == approx(expected, rel=1e-9)
    assert found["scale_lower"] is None and "no confidence limits" in found["warning"]


def test_regression_on_y_is_a_spreadsheets_trend_line():
    values = [312.4, 355.1, 371.8, 389.0, 402.6, 418.3, 431.9, 447.2, 466.5, 498.7]
    for formula in ("REL_LIFE_FIT", "REL_WEIBULL_FIT"):
        found = dict(call(formula, values, method="rry"))
        assert (found["shape"], found["scale"]) == approx((8.04868, 433.1639))
    hazards = -np.log1p(-(np.arange(1, 11) - 0.3) / 10.4)
    rate = np.linalg.lstsq(np.array(values)[:, None], hazards, rcond=None)[0][0]
    assert record("FIT", values, "exponential", "rry")["mean"] == approx(1 / rate)


@pytest.mark.parametrize(
    ("table", "options", "reason"),
    [
        (([5, 9], [INF, INF]), {}, "no failure.*Weibayes"),
        (([0, 0], [5, 9]), {"shape": 2}, "failed by its first inspection"),
        (([0, 100], [100, INF], [5, 15]), {}, "could have failed at about 100"),
        (([0, 100], [100, 200], [5, 15]), {}, "could have failed at about 100"),
        (([0, 0, 10, 20], [10, 20, INF, INF], [5, 1, 5, 9]), {}, "does not grow with age"),
        (MIXED, {"method": "rrx"}, "no ranks"),
        (MIXED, {"method": "calibrated"}, "within intervals"),
        (MIXED, {"method": "weibayes"}, "needs a known Weibull shape"),
        (MIXED, {"distribution": "exponential", "shape": 2}, "has a shape of 1"),
        (([1, 2], [1, 2]), {"method": "calibrated", "confidence": 0.999}, "99.5%"),
        (([9], [5]), {}, "cannot end before"),
        (([None], [None]), {}, "at least one end"),
    ],
)
def test_what_has_no_estimate_is_refused_with_the_reason(table, options, reason):
    with pytest.raises(InputError, match=reason):
        life.fit(LifeData.between(*table), **options)


def test_the_library_takes_scipys_data_and_gives_arrays_and_a_frozen_distribution():
    data = stats.CensoredData([12, 30, 44], left=[10], right=[25, 55], interval=[[20, 35]])
    fitted = life.fit(data, "lognormal")
    shape, _, scale = stats.lognorm.fit(data, floc=0)
    assert (fitted.shape.value, fitted.scale.value) == approx((shape, scale), rel=1e-4)
    lives = fitted.quantile(np.array([[0.1, 0.5]]))
    assert lives.value == approx(fitted.distribution.ppf([[0.1, 0.5]]))
    assert lives.lower[0, 1] == fitted.quantile(0.5).lower
    assert fitted.mean.value == approx(fitted.distribution.mean())


@pytest.mark.parametrize("function", [life.fit, life.rank, life.points])
@pytest.mark.parametrize("data", [None, "12", 5, {"a": 1}, [[1, 2], [3, 4]], ["a"]])
def test_a_wrong_type_is_an_input_error(function, data):
    with pytest.raises(InputError, match="give"):
        function(data)


def test_a_fits_warnings_are_raised_and_reach_its_estimates():
    with pytest.warns(ReliabilityWarning, match="fewer than 10") as caught:
        fitted = life.fit([10, 20, 35])
    assert caught[0].filename == __file__
    with pytest.warns(ReliabilityWarning, match="Extrapolation") as caught:
        assert set(fitted.warnings) < set(fitted.cdf([1, 15]).warnings)
    assert [each.filename for each in caught] == [__file__]


SIZES = st.floats(1e-30, 1e30) | st.floats(1, 1.001) | st.floats(1, 100)
KINDS = st.sampled_from([(1, 1), (1, INF), (0, 1), (1, 1.000001), (1, 2), (1, 1e9)])


@settings(max_examples=40, deadline=None)
@given(
    st.lists(st.tuples(SIZES, KINDS, st.sampled_from([1, 2, 500, 10**8])), min_size=1, max_size=5),
    st.sampled_from(["weibull", "lognormal", "exponential"]),
    st.sampled_from([0.5, 0.95, 0.999999]),
)
def test_any_data_gives_ordered_limits_or_a_reason(table, name, confidence):
    columns = zip(*((x * low, x * high, count) for x, (low, high), count in table), strict=True)
    try:
        with quietly():
            fitted = life.fit(LifeData.between(*columns), name, confidence=confidence)
            estimates = [fitted.shape, fitted.cdf(2), fitted.quantile(0.01), fitted.mean]
    except InputError as error:
        assert not isinstance(error, ConvergenceError)
        return
    for each in estimates:
        known = [end for end in (each.lower, each.value, each.upper) if end is not None]
        assert np.isfinite(known).all()
        assert known == approx(sorted(known), rel=1e-6)
