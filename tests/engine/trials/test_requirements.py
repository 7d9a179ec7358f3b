import itertools
import math
from fractions import Fraction

import mpmath
import pytest

from relsheet import InputError
from relsheet.formulas import call


def exact_confidence(n, m, p):
    """The probability of more than m failures, in fractions."""
    return 1 - sum(math.comb(n, i) * p ** (n - i) * (1 - p) ** i for i in range(m + 1))


def mpmath_confidence(n, m, p):
    with mpmath.workdps(60):
        p = mpmath.mpf(p)
        total = term = p**n
        for i in range(m):
            term *= (n - i) * (1 - p) / ((i + 1) * p)
            total += term
        return 1 - total


def test_tests_needed_at_exact_ties_and_one_step_past_them():
    ties = 0
    for typed, m, n in itertools.product(["0.1", "0.5", "0.7", "0.9", "0.95"], range(4), range(14)):
        confidence = exact_confidence(n, m, Fraction(typed)) if n > m else Fraction(0)
        level = float(confidence)
        if 0 < level < 1 - 1e-14 and Fraction(f"{level:.15g}") == confidence:
            ties += 1
            assert call("REL_TRIALS_NEEDED", typed, level, m) == n
            assert call("REL_TRIALS_NEEDED", typed, level * (1 + 1e-14), m) == n + 1
            assert call("REL_TRIALS_NEEDED", typed, level, m, "uniform_prior") == max(1, n - 1)
            assert call("REL_TRIALS_VERDICT", n, m, typed, level, field="decision") == "complies"
            assert call("REL_TRIALS_VERDICT", n - 1, m, typed, level)[0][1] == "undecided"
    assert ties > 150


@pytest.mark.parametrize("reliability", ["0.3", "0.97", "0.999999", "0.999999999", "0.99999999999"])
@pytest.mark.parametrize("failures", [0, 1, 7, 999])
def test_tests_needed_are_the_fewest_by_mpmath(reliability, failures):
    for confidence in ("0.2", "0.9", "0.999999"):
        n = call("REL_TRIALS_NEEDED", reliability, confidence, failures)
        fewer, enough = (mpmath_confidence(each, failures, reliability) for each in (n - 1, n))
        with mpmath.workdps(60):
            assert fewer < mpmath.mpf(confidence) <= enough


@pytest.mark.parametrize("failures", [0, 1, 30, 999])
@pytest.mark.parametrize("successes", [1, 12, 1000, 10**6, 10**9, 10**12])
def test_the_bound_matches_mpmath(failures, successes):
    """With 999 failures, scipy's own inverse of the beta function is wrong."""
    n = successes + failures
    for confidence in (0.05, 0.9, 0.999999):
        bound = call("REL_TRIALS_BOUND", n, failures, confidence)
        # Eleven digits of the smaller of the bound and its complement, or the last place.
        step = max(1e-11 * min(bound, 1 - bound), 2 * math.ulp(bound))
        above, below = (mpmath_confidence(n, failures, bound + each) for each in (step, -step))
        assert above < confidence < below


def test_the_uniform_prior_bound_solves_equations_9_to_11():
    n = 12
    p0, p1, p2 = (call("REL_TRIALS_BOUND", n, m, 0.9, "uniform_prior") for m in range(3))
    bracket = 1 - 2 * (n - 1) * p2 / n + (n - 1) * p2**2 / (n + 1)
    assert p0 ** (n + 1) == pytest.approx(0.1, rel=1e-12)
    assert (n + 1) * p1**n * (1 - n * p1 / (n + 1)) == pytest.approx(0.1, rel=1e-12)
    assert 0.5 * n * (n + 1) * p2 ** (n - 1) * bracket == pytest.approx(0.1, rel=1e-12)


def test_nothing_is_demonstrated_when_every_test_fails():
    assert call("REL_TRIALS_BOUND", 3, 3, 0.9) == 0


def form_1_by_brute_force(reliability, sigma, m):
    counts = range(max(1, m), 400)
    variances = {n: Fraction((m + 1) * (n + 1 - m), (n + 2) ** 2 * (n + 3)) for n in counts}
    too_rough = [n for n in counts if variances[n] > sigma**2]
    for_sigma = max(too_rough) + 1 if too_rough else counts[0]
    for_reliability = next(n for n in counts if Fraction(n + 1 - m, n + 2) >= reliability)
    return [max(for_reliability, for_sigma), for_reliability, for_sigma]


@pytest.mark.parametrize("failures", [0, 1, 2, 10, 11, 25])
def test_form_1_matches_brute_force_in_fractions(failures):
    # 0.9 is an exact tie for every m, and so is 0.1 for m = 11. For m = 10 sigma rises at first.
    for typed in itertools.product(["0.2", "0.8", "0.9"], ["0.03", "0.08", "0.1", "0.3"]):
        expected = form_1_by_brute_force(*map(Fraction, typed), failures)
        found = call("REL_TRIALS_ESTIMATE_NEEDED", *typed, failures)
        assert [value for _, value in found[:3]] == expected, typed


@pytest.mark.parametrize(
    ("arguments", "decision"),
    [
        ((16, 0, 0.95, 0.05), "undecided"),
        ((17, 0, 0.95, 0.05), "fails"),
        ((18, 0, 0.95, 0.05), "complies"),
        ((22, 11, 0.5, 0.1), "complies"),
        ((22, 11, 0.5, 0.0999999999999999), "undecided"),
    ],
)
def test_the_verdict_of_form_1_follows_table_1_and_exact_ties(arguments, decision):
    assert call("REL_TRIALS_ESTIMATE_VERDICT", *arguments, "decision") == decision


def test_a_requirement_is_the_decimal_that_its_cell_shows():
    drifted = 0.8 + 0.05 + 0.05 + 0.05
    assert drifted > 0.95
    assert call("REL_TRIALS_ESTIMATE_NEEDED", drifted, 0.05, field="trials") == 18  # Table 1
    assert call("REL_TRIALS_ESTIMATE_VERDICT", 18, 0, drifted, 0.05, "decision") == "complies"
    assert call("REL_TRIALS_NEEDED", 0.8 + 0.05 + 0.05, 0.19) == 2  # 1 - 0.9^2
    assert call("REL_TRIALS_ESTIMATE_NEEDED", 2 / 3, 0.5, field="trials") == 1


def test_the_estimate_is_equation_3():
    expected = {"reliability": 0.5, "sigma": 0.1}
    assert dict(call("REL_TRIALS_ESTIMATE", 22, 11)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [((5, 0, 1), [1, 1]), ((5, 2, 1), [1, 0]), ((5, 5, 0), [1, 1]), ((5, 2, 0), [0, 0])],
)
def test_probabilities_for_a_certain_outcome(arguments, expected):
    assert [value for _, value in call("REL_TRIALS_CHANCE", *arguments)] == expected


@pytest.mark.parametrize(
    ("formula", "arguments", "message"),
    [
        ("REL_TRIALS_BOUND", (3, 4, 0.9), "failures is 4: that is more than the 3 trials"),
        ("REL_TRIALS_BOUND", (3, 0, 90), "did you mean 90%"),
        ("REL_TRIALS_NEEDED", (1 - 1e-16, 0.9), "more than 1e\\+15 trials"),
        ("REL_TRIALS_NEEDED", (0.9, 1e-300), "enter at least 1e-100"),
        ("REL_TRIALS_NEEDED", (0.9, 0.9, 10**6), "from 0 to 100000"),
        ("REL_TRIALS_ESTIMATE_NEEDED", (0.9, 1e-20), "sigma is 1e-20"),
    ],
)
def test_bad_input_is_refused(formula, arguments, message):
    with pytest.raises(InputError, match=message):
        call(formula, *arguments)
