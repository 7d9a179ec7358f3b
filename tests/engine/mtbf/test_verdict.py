"""The verdict on a test record, and its confidence limits."""

import math
from bisect import bisect

import pytest
from scipy.stats import chi2

from relsheet import InputError, mtbf
from relsheet.mtbf import calibration
from tests.engine.mtbf.oracle import simulate

pytestmark = pytest.mark.filterwarnings("ignore::relsheet.ReliabilityWarning")

PLAN = mtbf.Plan([700, 1249, 1750], [0, 0, 279])


@pytest.mark.parametrize(
    ("failure_times", "total_time", "expected"),
    [
        ([], 0, ("continue", None, 0, 700)),
        ([], 699, ("continue", None, 0, 1)),
        ([], 700, ("accept", 700, 0, 0)),
        ([440], 1000, ("continue", None, 1, 249)),
        ([440], 5000, ("accept", 1249, 1, 0)),
        ([700], 700, ("accept", 700, 0, 0)),
        ([800, 801, 802], 900, ("accept", 700, 0, 0)),
        ([100, 278], 5000, ("reject", 278, 2, None)),
        ([100, 279], 300, ("continue", None, 2, 1450)),
        ([100, 300, 1749], 1749, ("reject", 1749, 3, None)),
        ([50, 50, 50], 50, ("reject", 50, 2, None)),
    ],
)
def test_the_first_boundary_met_decides(failure_times, total_time, expected):
    found = mtbf.verdict(PLAN, failure_times, total_time)
    assert (found.decision, found.decided_at, found.failures, found.time_to_accept) == expected
    assert found.limits == ("provisional" if found.decision == "continue" else "final")


def test_rounding_in_a_sum_of_hours_does_not_hold_back_acceptance():
    assert 0.7 + 0.1 < 0.8
    assert mtbf.verdict(mtbf.Plan([0.8]), [], 0.7 + 0.1).decision == "accept"


@pytest.mark.parametrize(
    ("failure_times", "total_time", "time", "freedoms"),
    [
        ([100, 300], 600, 600, (6, 4)),
        ([100, 300], 1200, 1000, (6, 4)),
        ([100, 300, 400, 750], 1200, 750, (8, 8)),
    ],
    ids=["running", "accepted", "rejected"],
)
def test_a_single_stage_test_has_chi_square_limits(failure_times, total_time, time, freedoms):
    found = mtbf.verdict(mtbf.Plan([1000] * 4), failure_times, total_time, 0.8)
    expected = 2 * time / chi2.ppf([0.9, 0.1], freedoms)
    assert [found.mtbf_lower, found.mtbf_upper] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("count", [1, 30, 600])
@pytest.mark.parametrize("confidence", [0.01, 0.999999])
def test_limits_far_from_the_last_accept_time(count, confidence):
    # Acceptance at 1e-9 with no failure outweighs all else, so the lower limit is set by it alone.
    plan = mtbf.Plan([1e-9] + [1] * count)
    found = mtbf.verdict(plan, [1e-10] * count, 1, confidence)
    tail = (1 - confidence) / 2
    assert found.mtbf_lower == pytest.approx(-1e-9 / math.log(tail), rel=1e-8, abs=0)


def test_limits_that_do_not_exist_are_empty():
    clean = mtbf.verdict(PLAN, [], 700)
    assert (clean.mtbf_lower, clean.mtbf_upper) == (pytest.approx(700 / math.log(20)), None)
    for found in (mtbf.verdict(PLAN, [], 0), mtbf.verdict(PLAN, [0, 0], 0)):
        assert (found.mtbf_lower, found.mtbf_upper) == (None, None)


@pytest.mark.parametrize("kind", ["sequential", "combined", "optimal"])
@pytest.mark.parametrize("true_mtbf", [0.25, 0.55, 1])
def test_verdicts_and_the_coverage_of_their_limits_in_simulation(kind, true_mtbf):
    plan = mtbf.design(0.1, 0.1, 3, kind).plan
    runs = simulate(plan, true_mtbf, 100_000, seed=4)
    # From the worst outcome to the best. The limits rise in this order, so the share of the runs
    # that a limit misses is found by bisection, with no need to judge them all.
    ranked = sorted(
        range(runs.accepted.size),
        key=lambda run: (
            (1, -runs.failures[run]) if runs.accepted[run] else (0, runs.stopped_at[run])
        ),
    )

    def judged(run):
        found = mtbf.verdict(plan, runs.arrivals[run].tolist(), 1e3, confidence=0.8)
        assert found.decision == ("accept" if runs.accepted[run] else "reject")
        assert (found.decided_at, found.failures) == (runs.stopped_at[run], runs.failures[run])
        return found.mtbf_lower, found.mtbf_upper or math.inf

    lowers, uppers = zip(*map(judged, ranked[::2500]), strict=True)
    assert (list(lowers), list(uppers)) == (sorted(lowers), sorted(uppers))
    too_low = bisect(ranked, true_mtbf, key=lambda run: judged(run)[1]) / len(ranked)
    too_high = 1 - bisect(ranked, true_mtbf, key=lambda run: judged(run)[0]) / len(ranked)
    # Four standard errors. Rejection times are continuous, so a limit among them is exact;
    # acceptances are discrete, which can only make it safer.
    rejected = 1 - runs.accepted.mean()
    for missed, is_exact in ((too_low, rejected > 0.1), (too_high, rejected > 0.9)):
        assert missed < 0.1 + 0.004
        assert missed > 0.1 - 0.004 or not is_exact


def test_a_limit_whose_search_does_not_converge_is_refused(monkeypatch):
    monkeypatch.setattr(calibration, "_BRENT_STEPS", 1)
    with pytest.raises(InputError, match="confidence limits"):
        mtbf.verdict(PLAN, [100, 300, 1749], 1749)


@pytest.mark.parametrize(
    ("arguments", "message", "row"),
    [
        (([300, 200], 500), "200 after 300.*rising order", 1),
        (([300, 600], 500), "600, which is past total_time 500", 1),
        (([-1], 500), "failure_times is -1", None),
        (([], math.nan), "total_time is nan", None),
        (([], 500, 90), "did you mean 90%", None),
        (([], 500, 1 - 1e-9), r"at most 0\.999999", None),
    ],
)
def test_bad_records_are_refused(arguments, message, row):
    with pytest.raises(InputError, match=message) as refusal:
        mtbf.verdict(PLAN, *arguments)
    assert refusal.value.row == row
