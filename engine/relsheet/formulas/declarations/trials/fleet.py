"""The formulas that weigh flight tests against the fleet that they are for."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from relsheet.formulas.arguments.trials import METHOD
from relsheet.formulas.cells.readers import NonNegative, Positive, Probability, Whole
from relsheet.formulas.declarations.trials.bounds import CATEGORY, CONFIDENCE
from relsheet.formulas.spec import Argument, RecordResult, formula

if TYPE_CHECKING:
    from relsheet.trials import FleetPlans

_ARGUMENTS = (
    CONFIDENCE,
    Argument("failures", Whole(), "The random failures to plan for."),
    Argument("batch_size", Whole(1), "The number of vehicles in a serial batch."),
    Argument("control_tests", Whole(), "The vehicles of each batch that control tests use up."),
    Argument("k_setup", NonNegative(), "The cost of preparing the flight tests, in vehicles."),
    Argument("k_flight", Positive(), "The cost of a flight test with its vehicle, in vehicles."),
    Argument("k_control", NonNegative(), "The cost of a control test's vehicle, in vehicles."),
    Argument(
        "loss",
        Probability(closed=True),
        "The share of the best score that the rational plan may give up; 0.01 by default.",
        0.01,
    ),
    Argument(
        "method",
        METHOD,
        "The bound: uniform_prior (Bayesian, default) or exact (Clopper-Pearson).",
        "uniform_prior",
    ),
)
_EXAMPLE = {
    "confidence": 0.9,
    "failures": 0,
    "batch_size": 10,
    "control_tests": 1,
    "k_setup": 2,
    "k_flight": 1,
    "k_control": 1,
}
_AT_BEST = {
    "best_trials": "The number of tests with the highest score.",
    "rational_trials": "The fewest tests whose score is within loss of the highest.",
    "bound": "The lower confidence bound on reliability that the best plan shows.",
    "score": "The best plan's score: its bound times the fleet, over the cost or the budget.",
}
_AT_RATIONAL = {
    "rational_bound": "The lower confidence bound that the rational plan shows.",
    "rational_score": "The rational plan's score.",
}


def _cost(given: Mapping[str, Any]) -> float:
    """The search visits about the square root of the best n, itself a root of the fleet."""
    size = given.get("fleet", given.get("budget")) / given["k_flight"] * (1 + given["failures"])
    return float(min(1e-3 + 2e-4 * size**0.25, 0.3))


def _record(plans: "FleetPlans") -> dict[str, float]:
    rational = {f"rational_{key}": value for key, value in vars(plans.rational).items()}
    return {"best_trials": plans.best.trials, **vars(plans.best), **rational}


@formula(
    "REL_FLEET_TRIALS",
    "The best and the rational number of flight tests for a fleet, by effectiveness per cost.",
    CATEGORY,
    [Argument("fleet", Whole(1), "The number of vehicles to deliver."), *_ARGUMENTS],
    RecordResult(_AT_BEST | _AT_RATIONAL),
    example={"fleet": 50, **_EXAMPLE},
    cost=_cost,
    diagnosed=True,
)
def fleet_trials(
    fleet: int, confidence: float, failures: int, loss: float, method: Any, **costs: Any
) -> dict[str, float]:
    from relsheet.trials import Costs, FixedFleet, plan_trials

    programme = FixedFleet(fleet, Costs(**costs))
    return _record(plan_trials(programme, confidence, failures, loss, method))


@formula(
    "REL_FLEET_BUDGET",
    "The best and the rational number of flight tests for a budget, and the fleet that it leaves.",
    CATEGORY,
    [Argument("budget", Positive(), "The budget divided by the cost of a vehicle."), *_ARGUMENTS],
    RecordResult(
        {
            **_AT_BEST,
            "fleet": "The vehicles that the budget leaves after the best plan.",
            **_AT_RATIONAL,
            "rational_fleet": "The vehicles that it leaves after the rational plan.",
        }
    ),
    example={"budget": 60, **_EXAMPLE},
    cost=_cost,
    diagnosed=True,
)
def fleet_budget(
    budget: float, confidence: float, failures: int, loss: float, method: Any, **costs: Any
) -> dict[str, float]:
    from relsheet.trials import Costs, FixedBudget, plan_trials

    programme = FixedBudget(budget, Costs(**costs))
    return _record(plan_trials(programme, confidence, failures, loss, method))
