"""The exact characteristics of any MTBF test plan (GOST 27.402, Annex V)."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from relsheet.errors import InputError
from relsheet.formulas.arguments.mtbf import read_plan
from relsheet.formulas.cells.ranges import Values
from relsheet.formulas.cells.readers import Positive
from relsheet.formulas.declarations.mtbf.plans import (
    ACCEPTABLE,
    CATEGORY,
    EXAMPLE_PLAN,
    PLAN,
    RATIO,
    RISKS,
    walk_cost,
)
from relsheet.formulas.spec import Argument, RecordResult, TableResult, formula
from relsheet.text import Text, named

MAX_CURVE_POINTS = 2000
_CURVES = {
    "true_mtbf": "The true MTBF, T.",
    "p_accept": "The probability of acceptance: the operating characteristic, L(T).",
    "mean_time": "The expected test time, T0.",
    "mean_time_to_accept": "The expected time of the tests that accept, T0+.",
    "mean_time_to_reject": "The expected time of the tests that reject, T0-.",
}


@formula(
    "REL_MTBF_RISKS",
    "The exact risks of any MTBF test plan, and its truncation time and expected test times.",
    CATEGORY,
    (PLAN, ACCEPTABLE, RATIO),
    RecordResult(RISKS),
    example={"plan": EXAMPLE_PLAN, "mtbf": 1000, "ratio": 3},
    cost=lambda given: 3 * walk_cost(given["plan"]),
)
def risks_record(
    plan: Sequence[Mapping[str, Any]], mtbf: float, ratio: float
) -> Mapping[str, object]:
    from relsheet.mtbf import risks

    return vars(risks(read_plan(plan), mtbf, ratio))


@formula(
    "REL_MTBF_CURVES",
    "The exact operating characteristic (OC) and expected test times of a plan, at each true MTBF.",
    CATEGORY,
    (PLAN, Argument("true_mtbf", Values(Positive()), "True MTBF values, in the plan's unit.")),
    TableResult(_CURVES),
    example={"plan": EXAMPLE_PLAN, "true_mtbf": [250, 500, 1000, 2000]},
    cost=lambda given: len(given["true_mtbf"]) * walk_cost(given["plan"]),
)
def curves_table(
    plan: Sequence[Mapping[str, Any]], true_mtbf: Sequence[float]
) -> Iterable[Sequence[object]]:
    from relsheet.mtbf import characteristics

    if len(true_mtbf) > MAX_CURVE_POINTS:
        message = Text(
            "{name} has {count} values: give at most {most}.",
            name=named("true_mtbf"),
            count=len(true_mtbf),
            most=MAX_CURVE_POINTS,
        )
        raise InputError(message, "true_mtbf")
    checked = read_plan(plan)
    points = [characteristics(checked, mtbf) for mtbf in true_mtbf]
    return [[getattr(point, key) for key in _CURVES] for point in points]
