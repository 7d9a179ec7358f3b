"""MTBF test plans, calculated or printed (GOST 27.402)."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from relsheet.diagnostics import quietly, report
from relsheet.formulas.arguments.mtbf import read_plan
from relsheet.formulas.cells.readers import Choice, NonNegative, Positive, Probability, Whole, YesNo
from relsheet.formulas.cells.tables import Column, Columns, Table
from relsheet.formulas.spec import Argument, RecordResult, TableResult, formula, padded

CATEGORY = "MTBF test plans"

PLAN = Argument(
    "plan",
    Columns(
        Column("failures", Whole(), words="plan_failures"),
        Column(
            "reject_before",
            NonNegative(),
            required=False,
            words="reject_before",
            quantity="time",
            is_boundary=True,
        ),
        Column(
            "accept_at",
            Positive(),
            required=False,
            words="accept_at",
            quantity="time",
            is_boundary=True,
        ),
        is_plan=True,
        most=2000,
    ),
    "A plan: columns failures, reject_before and accept_at, with a row for each count from 0.",
)
EXAMPLE_PLAN = [
    ["failures", "reject_before", "accept_at"],
    [0, None, 700],
    [1, None, 1249],
    [2, 279, 1750],
    [3, 1750, None],
]

RATIO = Argument("ratio", Positive(), "Discrimination ratio: acceptable MTBF over rejectable MTBF.")
_REQUIREMENT = (
    Argument("alpha", Probability(), "Producer's risk: rejecting at the acceptable MTBF."),
    Argument("beta", Probability(), "Consumer's risk: accepting at the rejectable MTBF."),
    RATIO,
)
_PLAN_NO = Argument("plan_no", Whole(1), "The plan's number in the standard.")
_MTBF = Argument(
    "mtbf", Positive(), "Acceptable MTBF, which sets the unit of every time. Default 1.", 1.0
)
_DESIGN = (
    *_REQUIREMENT,
    Argument(
        "kind",
        Choice(
            {
                "fixed": ("одноступенчатый", "single-stage"),
                "fixed_strict": ("одноступенчатый строгий", "строгий"),
                "sequential": ("последовательный", "последовательный усечённый", "sprt", "prst"),
                "combined": ("комбинированный",),
                "optimal": ("оптимальный",),
            }
        ),
        "Kind of plan: fixed, fixed_strict, sequential (a truncated SPRT), combined or optimal.",
    ),
    _MTBF,
    Argument(
        "max_time",
        Positive(),
        "Truncation time: the longest cumulative test time, in the unit of mtbf.",
        None,
    ),
    Argument("max_failures", Whole(1), "Failure limit: the failure that always rejects.", None),
    Argument(
        "weight",
        Probability(closed=True),
        "For an optimal plan, the weight of the expected test time at the acceptable MTBF; the "
        "rest is on the rejectable MTBF. Default 0.5.",
        0.5,
    ),
)
_EXTEND = Argument(
    "extend",
    YesNo(),
    "Yes: if max_time is too short for the risks, give the shortest plan that keeps them. Default "
    "no, which refuses.",
    False,
)
ACCEPTABLE = Argument("mtbf", Positive(), "Acceptable MTBF, in the plan's unit.")
_DESIGN_EXAMPLE = {"alpha": 0.1, "beta": 0.1, "ratio": 2, "kind": "sequential", "mtbf": 1000}
_PLAN_TABLE = TableResult(
    {
        "failures": "The number of failures so far. The last row is the failure limit.",
        "reject_before": "Reject if that failure comes before this cumulative test time.",
        "accept_at": "Accept when the cumulative test time reaches this with so many failures.",
    }
)
RISKS = {
    "true_alpha": "The true producer's risk: the probability of rejecting at the acceptable MTBF.",
    "true_beta": "The true consumer's risk: the probability of accepting at the rejectable MTBF.",
    "max_time": "The truncation time: the longest that the test can take.",
    "max_failures": "The failure limit, R: the count that always rejects.",
    "mean_time_good": "The expected test time at the acceptable MTBF.",
    "mean_time_bad": "The expected test time at the rejectable MTBF.",
}

_SECONDS_PER_FAILURE = {"sequential": 2e-4, "combined": 1.5e-3, "optimal": 1.2e-3}


def walk_cost(plan: Sequence[object]) -> float:
    """The seconds of one pass over a plan, at one MTBF."""
    return 2e-4 + 1e-5 * len(plan) + 5e-8 * len(plan) ** 2


def _design_cost(given: Mapping[str, Any]) -> float:
    """In proportion to R, which the normal approximation gives; z(p) is about -0.55 logit(p)."""
    spread = sum(0.55 * abs(math.log(1 / given[risk] - 1)) for risk in ("alpha", "beta"))
    least = (spread / max(math.log(given["ratio"]), 0.01)) ** 2
    # A truncation time near the least takes more trials, and a far one has more rows.
    effort = 1 if given["max_time"] is None else 3
    return 1e-3 + effort * min(least + 2, 2000) * _SECONDS_PER_FAILURE.get(given["kind"], 2e-6)


def _in_use_cost(given: Mapping[str, Any]) -> float:
    if given["plan"]:
        return 3 * walk_cost(given["plan"])
    return 1e-3 if given["plan_no"] else _design_cost(given)


@formula(
    "REL_MTBF_PLAN",
    "Designs an MTBF test plan for any risks: its accept and reject times by failure count.",
    CATEGORY,
    (*_DESIGN, _EXTEND),
    _PLAN_TABLE,
    example=_DESIGN_EXAMPLE,
    cost=_design_cost,
    diagnosed=True,
)
def plan_table(**given: Any) -> Iterable[Sequence[object]]:
    from relsheet.mtbf import design

    return design(**given).plan.rows()


@formula(
    "REL_MTBF_STANDARD_PLAN",
    "An MTBF test plan as GOST 27.402 prints it.",
    CATEGORY,
    (*_REQUIREMENT, _PLAN_NO, _MTBF),
    _PLAN_TABLE,
    example={"alpha": 0.1, "beta": 0.1, "ratio": 2, "plan_no": 2, "mtbf": 1000},
    diagnosed=True,
)
def standard_plan_table(**given: Any) -> Iterable[Sequence[object]]:
    from relsheet.mtbf import standard_plan

    return standard_plan(**given).rows()


@formula(
    "REL_MTBF_PLAN_IN_USE",
    "The plan that judges a test: your own if it is given, else the printed one of that number, "
    "else a calculated one, which is at its shortest if max_time is too short.",
    CATEGORY,
    (
        *(
            replace(each, default=None) if each is _MTBF else each
            for each in _DESIGN
            if each.name != "max_failures"
        ),
        replace(_PLAN_NO, default=None),
        replace(PLAN, default=None),
        Argument(
            "rows", Whole(1, 10_000), "Fills the table up to this many rows with empty ones.", None
        ),
    ),
    _PLAN_TABLE,
    example={**_DESIGN_EXAMPLE, "ratio": 3},
    cost=_in_use_cost,
)
def plan_in_use_table(
    plan: Table | None,
    plan_no: int | None,
    rows: int | None,
    mtbf: float | None,
    **given: Any,
) -> Iterable[Sequence[object]]:
    from relsheet.mtbf import design, risks, standard_plan

    alpha, beta, ratio = given["alpha"], given["beta"], given["ratio"]
    if plan:
        found = read_plan(plan)
        # An own plan needs no requirement. Given one, its risks are worked out for the diagnostics.
        if mtbf and ratio > 1:
            with quietly():
                said = risks(found, mtbf, ratio, alpha, beta).diagnostics
            # The plan itself is right. Only a workbook's live cells go on to a verdict by it.
            is_live = plan.grid.span is not None
            report(
                each if is_live or not each.is_open else replace(each, severity="check")
                for each in said
            )
    elif plan_no:
        found = standard_plan(alpha, beta, ratio, plan_no, mtbf or 1.0)
    else:
        found = design(**given, mtbf=mtbf or 1.0, extend=True).plan
    return padded(found.rows(), rows)


@formula(
    "REL_MTBF_DESIGN",
    "Designs an MTBF test plan and gives its true risks, truncation time and expected test "
    "times. For an optimal plan, gap is its relative distance from the lower bound.",
    CATEGORY,
    _DESIGN,
    RecordResult(
        {**RISKS, "gap": "For an optimal plan, its relative distance from the lower bound."}
    ),
    later=[_EXTEND],
    example=_DESIGN_EXAMPLE,
    cost=_design_cost,
    diagnosed=True,
)
def design_record(**given: Any) -> Mapping[str, object]:
    from relsheet.mtbf import design

    found = design(**given)
    return {**vars(found.risks), "gap": found.gap}
