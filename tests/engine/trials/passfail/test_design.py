"""Designed plans, against GOST R 27.403, brute force and a linear programme."""

import csv
import itertools
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import binom

from relsheet import InputError, trials
from relsheet.formulas import call
from tests.engine.trials.passfail.oracle import behaviour, every_plan, least_trials_of_any_test
from tests.support.environment import DATA

with (DATA / "passfail" / "gost_r_27403_table_a1.csv").open(encoding="utf-8") as file:
    PRINTED = [[float(cell) for cell in row] for row in list(csv.reader(file))[1:]]


def test_the_fixed_plans_are_those_of_table_a1_or_differ_for_a_reason():
    differences = {}
    for good, ratio, risk, printed, allowed, alpha, beta in PRINTED:
        bad = round(1 - ratio * (1 - good), 10)
        typed = [[r, None, printed] for r in range(int(allowed) + 1)] + [[allowed + 1]]
        found = dict(call("REL_TRIALS_RISKS", typed, good, bad))
        # The table's risks are recalculated to five decimals.
        assert (found["true_alpha"], found["true_beta"]) == pytest.approx((alpha, beta), abs=6e-6)
        ours = dict(call("REL_TRIALS_DESIGN", risk, risk, good, bad, "fixed"))
        assert ours["max_failures"] == allowed + 1
        fewer, enough = binom.cdf(allowed, [ours["max_trials"] - 1, ours["max_trials"]], 1 - bad)
        assert enough <= risk < fewer
        if ours["max_trials"] != printed:
            differences[printed] = ours["max_trials"]
    # Five printed plans are one trial short of their consumer's risk. 10476 has two digits swapped.
    one_short = {each: each + 1 for each in (108002, 51726, 32207, 31410, 32922)}
    assert (len(PRINTED), differences) == (25, {**one_short, 10476: 10467})


@pytest.mark.parametrize(("good", "bad"), [(0.99, 0.9), (0.9, 0.75), (0.6, 0.4), (0.2, 0.05)])
def test_a_fixed_plan_has_the_fewest_trials_of_any(good, bad):
    n, c = np.arange(1, 200)[:, None], np.arange(200)
    alphas, betas = binom.sf(c, n, 1 - good), binom.cdf(c, n, 1 - bad)
    for alpha, beta in itertools.product([0.013, 0.07, 0.33], repeat=2):
        row, allowed = np.argwhere((alphas <= alpha) & (betas <= beta))[0]
        plan = trials.design(alpha, beta, good, bad, "fixed").plan
        assert (plan.max_trials, plan.max_failures) == (row + 1, allowed + 1)


@pytest.mark.parametrize("kind", ["fixed", "sequential", "optimal"])
def test_a_risk_that_is_met_exactly_is_met(kind):
    found = trials.design(0.19, 0.25, 0.9, 0.5, kind, max_trials=2).risks
    assert (found.true_alpha, found.true_beta) == (0.19, 0.25)


@pytest.mark.parametrize(("good", "bad"), [(0.9, 0.5), (0.5, 0.1)])
def test_an_optimal_plan_is_the_best_of_every_plan_that_there_is(good, bad):
    alphas, betas, at_good, at_bad = every_plan(good, bad, 8).T
    compared = 0
    for alpha, beta, weight in itertools.product([0.06, 0.12, 0.3], [0.11, 0.26], [0.5, 1]):
        means = (weight * at_good + (1 - weight) * at_bad)[(alphas <= alpha) & (betas <= beta)]
        if not means.size:
            with pytest.raises(InputError, match="max_trials is 8: no plan"):
                trials.design(alpha, beta, good, bad, "optimal", 8, weight)
            continue
        found = trials.design(alpha, beta, good, bad, "optimal", 8, weight)
        assert found.risks.weighted_trials(weight) == pytest.approx(means.min(), rel=1e-10)
        compared += 1
    assert compared >= 6


@pytest.mark.parametrize(
    "given",
    [(0.1, 0.1, 0.95, 0.8, 40, 0.5), (0.05, 0.2, 0.7, 0.4, 30, 0), (0.2, 0.1, 0.3, 0.1, 32, 1)],
)
def test_the_gap_is_to_the_optimum_of_a_linear_programme(given):
    found = trials.design(*given[:4], "optimal", *given[4:])
    bound = found.risks.weighted_trials(given[5]) / (1 + found.gap)
    least = least_trials_of_any_test(*given)
    # The search for the bound stops within 0.1% of it, and the programme is solved to 1e-7.
    assert least * 0.999 <= bound <= least * (1 + 1e-6)
    assert found.gap < 0.02


@pytest.mark.parametrize(
    ("given", "stretch", "weight"),
    [
        ((0.1, 0.1, 0.95, 0.8), None, 0.5),
        ((0.05, 0.2, 0.999, 0.99), 1, 1),
        ((1e-6, 0.001, 0.9, 0.6), 3, 0),
        ((0.5, 0.5, 0.9, 0.8), None, 0.5),
        ((0.3, 0.01, 0.1, 0.001), None, 0.5),
        ((0.1, 0.1, 1 - 1e-9, 0.9), 20, 0.5),
        ((0.05, 0.05, 0.6, 0.52), None, 0.3),
        ((0.1, 0.1, 0.8, 0.76), 1, 0.5),
    ],
)
def test_every_kind_keeps_both_risks_and_each_is_shorter_than_the_last(given, stretch, weight):
    alpha, beta, good, bad = given
    fixed = trials.design(*given, "fixed").plan.max_trials
    limit, means = stretch and stretch * fixed, []
    for kind in ("fixed", "sequential", "optimal"):
        header, *rows = call("REL_TRIALS_PLAN", *given, kind, limit, weight)
        found = dict(call("REL_TRIALS_DESIGN", *given, kind, limit, weight))
        (_, true_alpha, at_good), (true_beta, _, at_bad) = (behaviour(rows, p) for p in (good, bad))
        assert found["true_alpha"] <= alpha and found["true_beta"] <= beta
        expected = [true_alpha, true_beta, rows[-1][1], rows[-1][0], at_good, at_bad]
        # 1 - 1e-9 as a double leaves seven digits of its complement to the oracle.
        assert list(found.values())[:6] == pytest.approx(expected, rel=1e-6)
        assert found["max_trials"] <= (limit or 1.5 * fixed + 1) and rows[-1][2] is None
        assert (
            call("REL_TRIALS_RISKS", [header, *rows], good, bad)[:6]
            == list(map(list, found.items()))[:6]
        )
        means.append(weight * at_good + (1 - weight) * at_bad)
    assert means[2] <= means[1] * (1 + 1e-9) and means[1] <= means[0] * (1 + 1e-9)
    assert found["gap"] < 0.02 or fixed < 50


def test_a_sequential_plan_lies_on_walds_lines():
    """Away from the truncation, each failure adds ln(q1/q0)/ln(p0/p1) successes to both lines."""
    plan = trials.design(0.05, 0.05, 0.99, 0.98, "sequential").plan
    step = 1 + np.log(2) / np.log(0.99 / 0.98)
    assert np.diff(plan.accept_at[:20]) == pytest.approx(step, abs=1)
    assert np.diff(plan.reject_through[6:20]) == pytest.approx(step, abs=1)


def test_the_risks_of_a_designed_plan_hold_in_exact_fractions():
    rows = trials.design(0.1, 0.1, 0.95, 0.8, "optimal").plan.rows()
    assert behaviour(rows, Fraction(19, 20))[1] <= Fraction(1, 10)
    assert behaviour(rows, Fraction(4, 5))[0] <= Fraction(1, 10)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"good": 0.01, "bad": 0.05}, "bad is 0.05: .*not of failure"),
        ({"alpha": 0.9}, "alpha is 0.9: .*0.1 for 90% confidence"),
        ({"good": 95}, "did you mean 95%"),
        ({"bad": 0.9499999}, "more than 1,000,000 trials"),
        ({"kind": "fixed", "max_trials": 31}, "max_trials is 31: .*Allow 32 trials"),
        ({"kind": "optimal", "max_trials": 5}, "max_trials is 5: .*Allow 32 trials"),
        ({"kind": "sequential", "max_trials": 1}, "max_trials is 1: .*Allow 32 trials"),
    ],
)
def test_bad_input_is_refused(changes, message):
    given = {"alpha": 0.1, "beta": 0.1, "good": 0.95, "bad": 0.8, "kind": "fixed"}
    with pytest.raises(InputError, match=message):
        call("REL_TRIALS_PLAN", **given | changes)
