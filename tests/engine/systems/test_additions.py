"""The inverse problem, common causes and the confidence bound."""

import itertools
import math
import random

import numpy as np
import pytest
from scipy import stats

from relsheet import InputError
from relsheet.formulas import call
from relsheet.systems import Evidence, Node, Tree, lower_bound
from tests.engine.systems.oracle import brute_force, random_tree, unshared


def gate(kind, **chances):
    elements = [[name, None, None, chance] for name, chance in chances.items()]
    return [*elements, ["top", kind, "; ".join(chances), None]]


def inverse(*arguments, **options):
    return call("REL_SYSTEM_INVERSE", *arguments, **options, field="reliability")


def test_one_unknown_in_series_is_equation_28():
    assert inverse(gate("and", a=0.99, b=0.98, u=None), "u", 0.95) == pytest.approx(
        0.95 / (0.99 * 0.98), rel=1e-14
    )


def test_equal_unknowns_in_series_are_equation_33():
    rows = gate("and", a=None, b=None, c=None)
    assert inverse(rows, "a; b; c", 0.9) == pytest.approx(0.9 ** (1 / 3), rel=1e-14)


def test_an_unknown_in_a_fault_tree_keeps_a_tiny_unreliability():
    rows = gate("and", a=1e-3, u=None)
    found = dict(call("REL_SYSTEM_INVERSE", rows, "u", 1 - 2**-40, "failure"))
    assert found["unreliability"] == pytest.approx(2**-40 / 1e-3, rel=1e-12, abs=0)


def test_the_solution_meets_the_target_by_brute_force_in_any_structure():
    generator = random.Random(1)
    solved = 0
    for _ in range(120):
        rows = random_tree(generator, ("and", "or", "vote"), 5)
        if brute_force(rows, e0=0) == brute_force(rows, e0=1):
            continue
        assert inverse(rows, "e0", float(brute_force(rows))) == pytest.approx(rows[0][3], rel=1e-9)
        bottom_up = call("REL_SYSTEM", unshared(rows), field="reliability")
        assert inverse(rows, "e0", bottom_up, repeats="independent") == pytest.approx(rows[0][3])
        solved += 1
    assert solved > 60


def test_an_unknown_that_is_not_needed_may_always_fail():
    assert inverse(gate("or", a=0.99, u=None), "u", 0.95) == 0


@pytest.mark.parametrize(
    ("rows", "unknown", "message"),
    [
        (gate("and", a=0.9, u=None), "u", "reaches only 0.9 even if u never fails"),
        (gate("and", a=0.9, u=0.9), "top", "'top', which is a gate"),
        (gate("and", a=0.9, u=0.9), "U", "only in letter case"),
        (gate("not", u=None), "u", "not gates"),
    ],
)
def test_an_inverse_problem_with_no_answer_is_refused(rows, unknown, message):
    with pytest.raises(InputError, match=message):
        inverse(rows, unknown, 0.95)


def common(rows, groups, logic="success"):
    return dict(call("REL_SYSTEM_COMMON_CAUSE", rows, groups, logic))


@pytest.mark.parametrize("beta", [0, 0.1, 1])
def test_a_redundant_pair_has_the_beta_factor_closed_form(beta):
    """R = 2 exp(-H) - exp(-(2 - beta) H), for the hazard H of each element."""
    expected = 2 * 0.9 - 0.9 ** (2 - beta)
    groups = [["a; b", beta]]
    assert common(gate("or", a=0.9, b=0.9), groups)["reliability"] == pytest.approx(expected)
    dual = common(gate("and", a=0.1, b=0.1), groups, "failure")
    assert dual["reliability"] == pytest.approx(expected)


def test_a_common_cause_dominates_a_tiny_unreliability():
    found = common(gate("and", a=1e-20, b=3e-20), [["a; b", 0.1]], "failure")
    assert found["unreliability"] == pytest.approx(1e-21, rel=1e-12, abs=0)


def test_unlike_members_share_beta_of_the_smaller_hazard():
    cause = 0.99**0.2
    expected = cause * (1 - (1 - 0.99 / cause) * (1 - 0.8 / cause))
    found = common(gate("or", a=0.99, b=0.8), [["a; b", 0.2]])
    assert found["reliability"] == pytest.approx(expected, rel=1e-14)
    assert common(gate("or", a=0, b=0), [["a; b", 0.2]])["reliability"] == 0


@pytest.mark.parametrize(
    ("groups", "message"),
    [([["a", 0.1]], "two or more"), ([["a; b", 0.1], ["b; c", 0.1]], "row 2.*'b' twice")],
)
def test_bad_groups_are_refused(groups, message):
    with pytest.raises(InputError, match=message):
        common(gate("or", a=0.9, b=0.9, c=0.9), groups)


@pytest.mark.parametrize("failures", [0, 1, 7])
def test_one_tested_part_has_the_chi_squared_bound(failures):
    found = call("REL_SYSTEM_BOUND", gate("and", a=None, b=0.99), [["a", failures, 1e5, 800]], 0.95)
    rate = stats.chi2.ppf(0.95, 2 * failures + 2) / 2e5
    assert dict(found) == {
        "lower": pytest.approx(0.99 * math.exp(-800 * rate), rel=1e-12),
        "estimate": pytest.approx(0.99 * math.exp(-800 * failures / 1e5)),
        "untested": 1,
        "warning": None,
    }


def test_a_series_with_no_failures_is_bounded_by_its_least_tested_part():
    """The optimal (Buehler) bound. Parts b and c share their evidence, so it covers 50 periods."""
    evidence = [["a", 0, 8000, 100], ["b; c", 0, 10000, 100]]
    found = call("REL_SYSTEM_BOUND", gate("and", a=None, b=None, c=None), evidence, 0.9)
    assert dict(found)["lower"] == pytest.approx(0.1 ** (1 / 50), rel=1e-12)


def test_parallel_blocks_each_have_the_kth_root_of_the_confidence():
    """Each part is bounded at sqrt(0.9), which gives it a reliability of (1 - sqrt(0.9)) ** 0.1."""
    evidence = [["a", 0, 1000, 100], ["b", 0, 1000, 100]]
    lower = call("REL_SYSTEM_BOUND", gate("or", a=None, b=None), evidence, 0.9, field="lower")
    assert lower == pytest.approx(1 - (1 - (1 - math.sqrt(0.9)) ** 0.1) ** 2, rel=1e-12)
    assert round(lower, 5) == 0.93398


STRUCTURES = {
    "series": ([Node("top", "and", ["a", "b", "c"])], lambda a, b, c: a * b * c),
    "standby": (
        [Node("top", "and", ["a", "g"]), Node("g", "or", ["b", "c"])],
        lambda a, b, c: a * (b + c - b * c),
    ),
    "shared": (
        [Node("top", "or", ["g", "h"]), Node("g", "and", ["a", "b"]), Node("h", "and", ["a", "c"])],
        lambda a, b, c: a * (b + c - b * c),
    ),
    "vote": (
        [Node("top", 2, ["a", "b", "c"])],
        lambda a, b, c: a * b + a * c + b * c - 2 * a * b * c,
    ),
}


@pytest.mark.parametrize("name", STRUCTURES)
def test_the_bound_covers_the_truth_summed_over_all_poisson_outcomes(name):
    gates, reliability = STRUCTURES[name]
    tree = Tree([*gates, *map(Node, "abc")])
    exposures = np.array([40.0, 15.0, 100.0])
    outcomes = np.array(list(itertools.product(range(10), repeat=3)))
    bounds = []
    for counts in outcomes:
        tests = map(Evidence, counts.tolist(), exposures, [{"a": 1}, {"b": 1}, {"c": 1}])
        bounds.append(lower_bound(tree, {}, list(tests), 0.9).lower.reliability)
    coverages = []
    for means in itertools.product([0.01, 1, 2.35, 4], repeat=3):
        weights = stats.poisson.pmf(outcomes, means).prod(axis=1)
        truth = reliability(*np.exp(-np.array(means) / exposures))
        coverages.append(1 - weights[np.array(bounds) > truth].sum())
    assert 0.9 <= min(coverages) < 1


@pytest.mark.parametrize(
    ("rows", "evidence", "message"),
    [
        (gate("not", a=0.9), [["a", 0, 10, 1]], "no not gate"),
        (gate("and", a=0.9), [["a", 0, 10, 1], ["a", 1, 10, 1]], "'a' twice"),
        (gate("and", a=0.9), [["x", 0, 10, 1]], "'x', which is unknown"),
    ],
)
def test_bad_evidence_is_refused(rows, evidence, message):
    with pytest.raises(InputError, match=message):
        call("REL_SYSTEM_BOUND", rows, evidence, 0.9)
