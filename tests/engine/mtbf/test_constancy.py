"""The trend test, and a plan's risks for Weibull lives."""

import math

import numpy as np
import pytest
from scipy.stats import chi2, kstest, weibull_min

from relsheet import InputError, mtbf
from relsheet.formulas import call
from relsheet.mtbf.ageing import ageing_risks_of
from tests.engine.mtbf.oracle import markov_chain, simulate

PLAN = mtbf.Plan([700, 1249, 1750], [0, 0, 279])


@pytest.mark.parametrize(
    ("total_time", "freedoms", "trend"), [(5000, 8, "increasing"), (4700, 6, "none")]
)
def test_the_statistic_is_chi_square(total_time, freedoms, trend):
    times = [3100, 3900, 4400, 4700]
    statistic = 2 * sum(math.log(total_time / time) for time in times)
    assert dict(call("REL_MTBF_TREND", times, total_time)) == {
        "shape": pytest.approx(8 / statistic),
        "p_value": pytest.approx(2 * chi2.cdf(statistic, freedoms)),
        "trend": trend,
        "warning": None,
    }


@pytest.mark.parametrize("ends_at_failure", [False, True])
def test_p_values_are_uniform_at_a_constant_rate(ends_at_failure):
    logs = np.random.default_rng(1).exponential(size=(1500, 4)).cumsum(axis=1)
    found = [mtbf.trend(log if ends_at_failure else log[:-1], log[-1]).p_value for log in logs]
    assert kstest(found, "uniform").pvalue > 0.01


def test_early_failures_and_too_few():
    assert mtbf.trend([1, 3, 10, 40], 5000).trend == "decreasing"
    assert mtbf.trend([1000, 2500, 4000], 5000).trend == "none"
    assert mtbf.trend([], 10) == mtbf.trend([10], 10) == mtbf.TrendTest(None, None, "none")
    with pytest.raises(InputError, match="failure at 0"):
        mtbf.trend([0, 4], 10)
    with pytest.raises(InputError, match="looks like a count"):
        call("REL_MTBF_TREND", 5, 6000)


def test_an_early_acceptance_hides_a_rising_rate_but_raises_no_false_alarm():
    """The manual says so. The bound is the level plus three standard errors."""
    runs = simulate(mtbf.design(0.1, 0.1, 2, "sequential").plan, 1, 3000, seed=2)
    found = [
        mtbf.trend(times[:count], end).trend
        for times, count, end, accepted in zip(
            runs.arrivals, runs.failures, runs.stopped_at, runs.accepted, strict=True
        )
        if accepted
    ]
    assert found.count("increasing") / len(found) < 0.002
    assert 1 - found.count("none") / len(found) < 0.05 + 0.013


@pytest.mark.parametrize("units", [1, 2, 1000])
def test_at_shape_1_the_risks_are_the_exact_ones(units):
    found = dict(call("REL_MTBF_AGEING_RISKS", PLAN.rows(), 1000, 3, 1, units))
    assert 0 < found["standard_error"] <= 0.002
    exact = 1 - markov_chain(PLAN, 1000)[0], markov_chain(PLAN, 1000 / 3)[0]
    margin = 3.5 * found["standard_error"]
    assert (found["true_alpha"], found["true_beta"]) == pytest.approx(exact, abs=margin)


@pytest.mark.parametrize("shape", [0.7, 2])
def test_a_plan_of_one_failure_passes_if_every_unit_survives(shape):
    life = weibull_min(shape, scale=1000 / math.gamma(1 + 1 / shape))
    found = mtbf.ageing_risks(mtbf.Plan([900]), 1000, 2, shape, units=4)
    exact = 1 - life.sf(225) ** 4, life.sf(450) ** 4
    assert (found.true_alpha, found.true_beta) == pytest.approx(exact, abs=0.007)


@pytest.mark.parametrize(("shape", "units"), [(0.7, 2), (2, 1), (2, 6)])
def test_replacement_against_a_plain_simulation(shape, units):
    """Every position's lives are drawn in full. 0.014 is 3.5 standard errors of the difference."""
    lives = np.random.default_rng(3).weibull(shape, (20_000, units, 3)) / math.gamma(1 + 1 / shape)
    failures = np.sort(lives.cumsum(axis=2).reshape(len(lives), -1))[:, :3] * units

    def accepted(mean):
        first, second, third = failures.T * mean
        return np.mean((first >= 700) | (second >= 1249) | ((second >= 279) & (third >= 1750)))

    found = mtbf.ageing_risks(PLAN, 1000, 3, shape, units)
    expected = 1 - accepted(1000), accepted(1000 / 3)
    assert (found.true_alpha, found.true_beta) == pytest.approx(expected, abs=0.014)


def test_a_plan_gets_the_same_figures_alone_and_among_others():
    together = ageing_risks_of([PLAN, mtbf.Plan([3000] * 6)], 1000, 3, 2, 5)
    assert together[0] == mtbf.ageing_risks(PLAN, 1000, 3, 2, 5)


def test_the_limits_of_the_simulation():
    with pytest.raises(InputError, match=r"shape is 0\.01"):
        mtbf.ageing_risks(PLAN, 1000, 3, 0.01, 5)
    with pytest.raises(InputError, match="at most 250 units"):
        mtbf.ageing_risks(mtbf.Plan([1000] * 1000), 1, 2, 2, 251)
