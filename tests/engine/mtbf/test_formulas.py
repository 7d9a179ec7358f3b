"""The plan formulas, and plans typed in from other standards."""

import pytest

from relsheet import InputError, mtbf
from relsheet.formulas import call
from relsheet.mtbf.log import MAX_PERIODS
from relsheet.mtbf.plan import MAX_FAILURES
from tests.engine.mtbf.oracle import markov_chain

TYPED = [[0, None, 4.4], [1, None, 5.79], [2, 0.7, 7.18], [3, 2.08, 7.18]]


@pytest.mark.parametrize(
    "plan",
    [
        TYPED,
        [*TYPED, [4, 7.18, None]],
        [*TYPED, [4, None, None]],
        [*TYPED, [4, 7.18, None], [5, 7.18, None], [None, None, None]],
        [["failures", "reject_before", "accept_at"], *TYPED],
        [["Приёмка", "Число отказов", "Браковка"], *([a, n, r] for n, r, a in TYPED)],
        [[0, 0, "4,4"], [1, 0, "5,79"], [2, "0,7", None], [3, "2,08", "7,18"]],
    ],
)
def test_a_typed_plan_with_or_without_row_r(plan):
    meant = mtbf.Plan([4.4, 5.79, 7.18, 7.18], [0, 0, 0.7, 2.08])
    good, bad = markov_chain(meant, 2), markov_chain(meant, 1)
    assert dict(call("REL_MTBF_RISKS", plan, 2, 2)) == pytest.approx(
        {
            "warning": None,
            "true_alpha": 1 - good[0],
            "true_beta": bad[0],
            "max_time": 7.18,
            "max_failures": 4,
            "mean_time_good": good[1],
            "mean_time_bad": bad[1],
        }
    )


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ([[1, None, 4]], "failures = 1 where 0 is due"),
        ([[0, None, 4], [2, None, 5]], "row 2.*failures = 2 where 1 is due"),
        ([[0, None, 4], [1, None, 3]], "row 2.*below the row before"),
        ([[0, 4, None], [1, 5, None]], "no accept_at"),
        ([[0, 1, 4]], "check the order of the columns"),
        ([[0, None, 4], [1, 2, 5], [2, 1, 6]], "row 3.*enter 2 or more"),
        ([[0, None, 4], [1, 4, 5]], "row 2.*always rejects"),
        ([*TYPED, [4, 3.47, None]], "row 5.*neither accepts nor rejects"),
        ([[count, None, 1 + count] for count in range(2001)], "at most 2000"),
    ],
)
def test_a_plan_that_makes_no_sense_is_refused(plan, message):
    with pytest.raises(InputError, match=f"(?i){message}"):
        call("REL_MTBF_RISKS", plan, 2, 2)


@pytest.mark.parametrize("kind", ["fixed", "fixed_strict", "sequential", "combined", "optimal"])
def test_a_designed_table_goes_into_the_other_formulas(kind):
    plan = call("REL_MTBF_PLAN", 0.05, 0.2, 2, kind, 1000)
    design = dict(call("REL_MTBF_DESIGN", 0.05, 0.2, 2, kind, 1000))
    assert plan[0] == ["failures", "reject_before", "accept_at"]
    assert plan[-1] == [design["max_failures"], design["max_time"], None]
    assert (design.pop("gap") is None) == (kind != "optimal")
    assert dict(call("REL_MTBF_RISKS", plan, 1000, 2)) == design
    _, bad, good = call("REL_MTBF_CURVES", plan, [500, 1000])
    assert bad[:3] == [500, design["true_beta"], design["mean_time_bad"]]
    assert good[1] == pytest.approx(1 - design["true_alpha"])
    assert call("REL_MTBF_VERDICT", plan, [], plan[1][2], field="decision") == "accept"


def test_the_plan_in_use_is_the_own_one_then_the_printed_one_then_the_calculated_one():
    def rows(**given):
        return call("REL_MTBF_PLAN_IN_USE", 0.3, 0.3, 2, "fixed_strict", 1000, 1, **given)[1:]

    own = [[0, None, 550], [1, 550, None]]
    assert rows(plan=own[:1], plan_no=1, rows=3) == [*own, [None] * 3]
    assert call("REL_MTBF_PLAN_IN_USE", 0.3, 0.3, 2, "fixed", plan=own)[1:] == own
    assert rows(plan_no=1) == call("REL_MTBF_STANDARD_PLAN", 0.3, 0.3, 2, 1, 1000)[1:]
    assert rows() == call("REL_MTBF_PLAN", 0.3, 0.3, 2, "fixed_strict", 1000)[1:]


def test_the_printed_table_of_section_11():
    plan = call("REL_MTBF_STANDARD_PLAN", "10%", 0.1, 2, 2, 1000)
    assert (plan[1], plan[7], plan[-1]) == ([0, None, 2479], [6, 331, 6638], [15, 10500, None])


@pytest.mark.parametrize(
    ("name", "others", "most"),
    [("REL_MTBF_RISKS", (1, 2), MAX_FAILURES), ("REL_MTBF_TIMELINE", (), MAX_PERIODS)],
)
def test_far_too_long_a_range_is_refused_unread(name, others, most):
    with pytest.raises(InputError, match=f"more than {most} rows"):
        call(name, [["unreadable"]] * (most + 100), *others)


def test_too_many_points_of_a_curve_are_refused():
    with pytest.raises(InputError, match="2001 values: give at most 2000"):
        call("REL_MTBF_CURVES", TYPED, [1] * 2001)
