"""Whether the failure rate is constant, and what a plan risks if it is not."""

from collections.abc import Mapping
from typing import Any

from relsheet.formulas.arguments.mtbf import read_plan
from relsheet.formulas.arguments.mtbf_log import Records
from relsheet.formulas.cells.readers import Positive, Probability, Whole
from relsheet.formulas.declarations.mtbf import plans
from relsheet.formulas.declarations.mtbf.totals import TOTAL_TIME
from relsheet.formulas.declarations.mtbf.verdicts import FAILURE_TIMES
from relsheet.formulas.spec import CONFIRMED, Argument, RecordResult, formula


@formula(
    "REL_MTBF_TREND",
    "Tests whether the failure rate is constant, against a power-law process that rises or falls.",
    plans.CATEGORY,
    (
        FAILURE_TIMES,
        TOTAL_TIME,
        Argument(
            "significance", Probability(), "Two-sided significance level. Default 0.05.", 0.05
        ),
    ),
    RecordResult(
        {
            "shape": "The power law's shape: 1 for a constant failure rate, more for a rising one.",
            "p_value": "The two-sided probability of so marked a trend at a constant rate.",
            "trend": "increasing, decreasing, or none if the trend is not significant.",
        }
    ),
    example={"failure_times": [3100, 3900, 4400, 4700, 4900], "total_time": 5000},
    later=[CONFIRMED],
)
def trend_record(**given: Any) -> Mapping[str, object]:
    from relsheet.mtbf import trend

    return vars(trend(**given))


def _simulation_cost(given: Mapping[str, Any]) -> float:
    count = len(given["plan"])
    return float(count * (4e-3 + 4e-5 * min(count, given["units"])))


@formula(
    "REL_MTBF_AGEING_RISKS",
    "A plan's true risks when new units wear out or fail early: Weibull lives, with replacement on "
    "failure, by seeded simulation.",
    plans.CATEGORY,
    (
        plans.PLAN,
        plans.ACCEPTABLE,
        plans.RATIO,
        Argument(
            "shape",
            Positive(),
            "Weibull shape of a unit's life: below 1 for early failures, above 1 for wear-out.",
        ),
        Argument("units", Whole(1), "How many units run at once."),
    ),
    RecordResult(
        {
            "true_alpha": "The probability of rejecting units of the acceptable mean life.",
            "true_beta": "The probability of accepting units of the rejectable mean life.",
            "standard_error": "The larger standard error of the two, at most 0.002.",
        }
    ),
    example={"plan": plans.EXAMPLE_PLAN, "mtbf": 1000, "ratio": 3, "shape": 2, "units": 5},
    cost=_simulation_cost,
)
def ageing_record(plan: Records, **given: Any) -> Mapping[str, object]:
    from relsheet.mtbf import ageing_risks

    return vars(ageing_risks(read_plan(plan), **given))
