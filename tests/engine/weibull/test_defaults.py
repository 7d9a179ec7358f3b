"""The default method, a test that ran past its last failure, and the library's input."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relsheet import InputError, ReliabilityWarning, weibull
from relsheet.formulas import call
from tests.engine.weibull.printed import VALUES, record

pytestmark = pytest.mark.filterwarnings("ignore::relsheet.ReliabilityWarning")

CUT_OFF = {"values": [310, 365, 420, 455, ">2000"], "counts": [1, 1, 1, 1, 16]}
HOURS = [410, 760, 980, 1240, 1390, 1620, 1850, 2100, 2380, 2600, 2900, 3100]
SLIP = [187, 311, 396, 465, 525, 581, 632, 681, 728, 774, 862, 906, 950, 994, 1038, 1083, 1130]
SLIP += [1177, 1227, 1279, 1333, 1392, 1456, 1526, 1605, 1699, 1815, 1976, 2277]


@pytest.mark.parametrize(
    ("values", "shape"), [(VALUES, 18.682), ([*VALUES[:15], *[">50"] * 9], 14.671)]
)
def test_both_examples_of_annex_a_keep_the_standard(values, shape):
    found = record("FIT", values)
    assert (found["method"], found["shape"]) == ("en12603", approx(shape, abs=5e-4))


def test_survivors_time_counts_by_default():
    found = record("CDF", **CUT_OFF, x=1000)
    assert found["probability"] == approx(0.136012, abs=5e-7)
    assert (found["method"], found["failures"], found["suspensions"]) == ("mle", 4, 16)


@pytest.mark.parametrize("method", ["en12603", "exact"])
def test_a_method_that_ignores_that_time_gives_the_size_of_the_effect(method):
    right = 100 * record("CDF", **CUT_OFF, x=2000)["probability"]
    assert (
        f"by 2000 from {right:.3g}% into 100%" in record("FIT", **CUT_OFF, method=method)["warning"]
    )
    assert (
        call("REL_WEIBULL_DESIGN", [*CUT_OFF["values"]], 0.1, 20, method, field="method") == "mle"
    )


def test_the_default_never_strays_far_from_the_share_that_failed_by_the_cut_off():
    lives = np.random.default_rng(4).weibull(2, (150, 20))
    for x in lives[(lives < 0.6).sum(axis=1) > 1]:
        fitted = weibull.fit(weibull.Sample.of(np.minimum(x, 0.6), x < 0.6))
        assert fitted.cdf(0.6).value == approx(np.mean(x < 0.6), abs=0.04)


def test_field_data_is_fitted_by_default_and_failure_says_which_code_is_failed():
    censored = [int(mark == "S") for mark in "FFFSFFFSFFSF"]
    found = record("FIT", HOURS, censored, failure=0)
    assert (found["shape"], found["scale"]) == approx((2.056945, 2264.024))
    assert "adjusted ranks" in record("TEST", HOURS, censored, failure=0)["warning"]


@pytest.mark.parametrize("method", ["en12603", "exact", "mle"])
@pytest.mark.parametrize("slips", [[8180], [">8180"], [8180, 9060]])
def test_a_gross_high_outlier_is_named(method, slips):
    assert "value 8180 is too high" in record("FIT", [*SLIP, *slips], method=method)["warning"]
    assert record("FIT", [*SLIP, 818], method=method)["warning"] is None


def test_sound_samples_seldom_have_a_high_outlier():
    lives = np.random.default_rng(6).weibull(1, (200, 15))
    assert sum("too high" in " ".join(weibull.fit(x, "mle").warnings) for x in lives) <= 3


def test_the_fit_takes_plain_values_and_scipys_censored_data():
    assert weibull.fit(np.array(VALUES)).shape.value == approx(18.682, abs=5e-4)
    cut = stats.CensoredData(VALUES[:15], right=[50] * 9)
    assert weibull.fit(cut, "mle").characteristic_life.value == approx(49.811, abs=5e-4)
    for wrong in (None, "12", stats.CensoredData(VALUES, left=[40])):
        with pytest.raises(InputError):
            weibull.fit(wrong)


def test_arrays_of_points_give_arrays_and_the_frozen_distribution_agrees():
    fitted = weibull.fit(VALUES, sides="lower", confidence=0.975)
    found = fitted.quantile([0.001, 0.5])
    assert found.value == approx(fitted.distribution.ppf([0.001, 0.5]))
    assert (found.lower[0], found.upper) == (approx(29.044, abs=5e-4), None)
    assert fitted.reliability(np.array([45, 50])).value == approx(fitted.distribution.sf([45, 50]))


def test_a_fits_warnings_are_raised_and_reach_each_estimate():
    with pytest.warns(ReliabilityWarning, match="rejects"):
        fitted = weibull.fit([*VALUES[:20], 70, 90, 200, 500])
    for estimate in (fitted.shape, fitted.scale, fitted.quantile(0.5), fitted.cdf([45, 50])):
        assert "rejects" in " ".join(estimate.warnings)


def test_failures_that_bunch_early_and_cease_are_pointed_out_but_seldom_by_chance():
    assert "none from 455 to 2000" in record("FIT", **CUT_OFF)["warning"]
    lives = np.random.default_rng(7).weibull(2, (200, 30))
    fits = (weibull.fit(weibull.Sample.of(np.minimum(x, 0.6), x < 0.6), "mle") for x in lives)
    assert sum("bunch" in " ".join(each.warnings) for each in fits) <= stats.binom.isf(
        1e-3, 200, 0.01
    )


def test_survivors_entered_as_failures_at_the_stop_are_pointed_out():
    stopped = [*HOURS[:8], *[2200] * 4]
    assert "4 specimens are taken to have failed at" in record("FIT", stopped)["warning"]
    for sound in (HOURS, VALUES, [*HOURS[:8], *[">2200"] * 4]):
        assert "taken to have failed" not in (record("FIT", sound)["warning"] or "")
