"""Typed plans: their risks, their verdicts and their logs, against brute force."""

import itertools
from fractions import Fraction

import numpy as np
import pytest

from relsheet import InputError
from relsheet.formulas import call
from tests.engine.trials.passfail.oracle import behaviour

PLAN = [[0, None, 4], [1, 1, 7], [2, 5, 7], [3, 7, None]]
FIXED = [[0, None, None], [1, None, 20], [2, None, None]]


def test_the_risks_of_random_plans_match_exact_fractions():
    random = np.random.default_rng(7)
    for _ in range(150):
        accept_at = np.cumsum(random.integers(0, 5, random.integers(1, 7))) + 7
        early, rows = 0, [[0, None, int(accept_at[0])]]
        for r in range(1, accept_at.size):
            early = int(random.integers(early, accept_at[r - 1]))
            rows.append([r, early if random.random() < 0.6 else None, int(accept_at[r])])
        rows.append([accept_at.size, int(accept_at[-1]), None])
        (_, alpha, at_good), (beta, _, at_bad) = (behaviour(rows, Fraction(p, 10)) for p in (9, 4))
        expected = [alpha, beta, accept_at[-1], accept_at.size, at_good, at_bad]
        found = [value for _, value in call("REL_TRIALS_RISKS", rows, 0.9, 0.4)[:6]]
        assert found == pytest.approx([float(each) for each in expected], rel=1e-11)


def test_a_long_plan_keeps_a_tiny_risk_and_loses_no_probability():
    rows = [[r, None, 60 + 9 * r] for r in range(60)] + [[60, None, None]]
    reliabilities = [0, 1e-9, 0.3, 0.9, 1]
    _, *found = call("REL_TRIALS_CURVES", rows, reliabilities)
    for p, accepting, mean in found:
        expected, _, trials_taken = behaviour(rows, p)
        assert (accepting, mean) == pytest.approx((expected, trials_taken), rel=1e-10, abs=1e-280)


def test_the_verdict_on_every_series_of_outcomes():
    for outcomes in itertools.chain(*(itertools.product([0, 1], repeat=n) for n in (0, 3, 6, 8))):
        expected, failures = None, 0
        for done, failed in enumerate(outcomes, 1):
            failures += failed
            if failed and done <= PLAN[failures][1]:
                expected = ["reject", done, failures, None]
            elif done == PLAN[failures][2]:
                expected = ["accept", done, failures, 0]
            if expected:
                break
        expected = expected or ["continue", None, failures, PLAN[failures][2] - len(outcomes)]
        failed_trials = [trial for trial, failed in enumerate(outcomes, 1) if failed]
        found = call("REL_TRIALS_PLAN_VERDICT", PLAN, failed_trials, len(outcomes), confirmed="yes")
        assert [value for _, value in found[:4]] == expected
        log = [["No.", "Result"], *([n, ("pass", "fail")[x]] for n, x in enumerate(outcomes, 1))]
        found = [value for _, value in call("REL_TRIALS_LOG_VERDICT", PLAN, log)[:6]]
        assert found == [*expected, len(outcomes), sum(outcomes) - failures]


@pytest.mark.parametrize(
    ("failed_trials", "message"),
    [
        (0, "Leave it empty if none failed"),
        ([0, 1, 0], "has 0 as its value 1"),
        ([3, 3], "has 3 as its value 2"),
        ([5, 2], "in rising order"),
        ([9], "only 6 trials are done"),
    ],
)
def test_failures_that_are_not_trial_numbers_are_refused(failed_trials, message):
    with pytest.raises(InputError, match=message):
        call("REL_TRIALS_PLAN_VERDICT", PLAN, failed_trials, 6)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (PLAN[:3], "row 3, .*accept_at is 7: the last row .* cut off"),
        (PLAN[1:], "failures is 1: enter 0"),
        ([[0, 4, None], [1, 7, 1], [2, None, 7], [3]], "accept_at is 1"),
        ([[0, 2, 4], [1]], "check the order of the columns"),
        ([[0, None, 9], [1, None, 7], [2]], "row 2, .*accept_at is 7: enter 9 or more"),
        ([[0, None, 4], [1, 4, 7], [2]], "this failure would always reject"),
        ([[0, None, 9], [1, 5, 9], [2, 3, 9], [3]], "enter 5 or more"),
        ([[0, None, 9], [1, 5, None]], "neither accept nor reject"),
        ([[0, None, 2_000_000], [1]], "from 0 to 1000000"),
        ([[0, None, None]], "0 rows that accept"),
    ],
)
def test_a_faulty_plan_is_refused_with_its_row(rows, message):
    with pytest.raises(InputError, match=message):
        call("REL_TRIALS_RISKS", rows, 0.9, 0.5)


@pytest.mark.parametrize(
    ("log", "message"),
    [
        ([["Result"], [1], [0]], "may mean a success or a failure"),
        ([["Result"], ["complete"]], "not a known outcome"),
        ([["Trial", "Result"], [4, "fail"], [27, "fail"]], "leaves out successes"),
        ([["Trial", "Result"], [1, "ok"], [2, None], [3, "ok"]], "row 3, .*is empty"),
        ([["Outcome", "Count"], ["success", 40], ["failure", 3]], "as totals or a sorted list"),
        ([["Outcome", "Count"], ["success", 10**7]], "more than 1,000,000 trials"),
    ],
)
def test_a_log_that_could_mean_two_things_is_refused(log, message):
    with pytest.raises(InputError, match=message):
        call("REL_TRIALS_LOG_VERDICT", FIXED, log)


def test_one_number_that_would_reject_as_a_count_must_be_confirmed():
    with pytest.raises(InputError, match=r"failed_trials is 3: .*as a count of failures"):
        call("REL_TRIALS_PLAN_VERDICT", FIXED, 3, 20)
    assert call("REL_TRIALS_PLAN_VERDICT", FIXED, 3, 20, "decision", "yes") == "accept"
    assert call("REL_TRIALS_PLAN_VERDICT", FIXED, 9, 20, "decision") == "accept"


def test_a_log_is_read_as_the_user_says():
    def decision(log, yes_means=None):
        return call("REL_TRIALS_LOG_VERDICT", FIXED, log, yes_means, "decision")

    flags = [["Результат"], *[["да"]] * 19, ["нет"]]
    assert (decision(flags, "успех"), decision(flags, "failure")) == ("accept", "reject")
    assert decision([["№", "Исход", "Кол-во"], [1, "ok", 40], [41, "отказ", 3]]) == "accept"
    assert (
        decision([["Trial", "Outcome"], [1, "годен"], *([n] for n in range(2, 30))]) == "continue"
    )
