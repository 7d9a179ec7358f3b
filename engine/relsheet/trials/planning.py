"""The best and the rational number of flight tests (sections 5 and 6)."""

import math
from dataclasses import dataclass, field

from relsheet import checks
from relsheet.common_diagnostics import complements
from relsheet.diagnostics import Diagnostic, report, warnings_of
from relsheet.numerics.binomial_levels import checked_level
from relsheet.summary import figure, summary
from relsheet.text import Text
from relsheet.trials.bounds import Method, added_successes, log_bound, lower_bound
from relsheet.trials.counts import checked_counts, checked_failures
from relsheet.trials.diagnostics import costs_in_money
from relsheet.trials.programmes import FixedBudget, FixedFleet, Programme
from relsheet.trials.search import TradeOff

MAX_PLANNED_TRIALS = 1_000_000


@dataclass(frozen=True, repr=False)
class FleetPlan:
    """A number of flight tests and what goes with it, from `assess`. Its other name is `Plan`.

    Attributes
    ----------
    trials : int
        The number of flight tests.
    fleet, batches : int
        The vehicles delivered, and the serial batches in which they are built.
    cost : float
        The total cost, in costs of one serial vehicle.
    bound : float
        The lower confidence bound on reliability that the tests would show.
    score : float
        The bound times the fleet, over the cost (fixed fleet) or the budget (fixed budget).

    References
    ----------
    "Planning flight tests" (2010), eqs. (15), (16), (19) and (24).

    Examples
    --------
    >>> from relsheet import trials
    >>> fleet = trials.FixedFleet(50, trials.Costs(10, 1, 2, 1, 1))
    >>> trials.assess(fleet, 9, 0, confidence=0.9).cost
    67.0
    """

    trials: int
    fleet: int
    batches: int
    cost: float
    bound: float
    score: float

    def __repr__(self) -> str:
        return summary("Flight-test plan", vars(self))


@dataclass(frozen=True, repr=False)
class FleetPlans:
    """The two plans that `plan_trials` finds. Its other name is `Plans`.

    Attributes
    ----------
    best : FleetPlan
        The plan with the highest score.
    rational : FleetPlan
        The shortest plan whose score is nearly as high.
    diagnostics : tuple of Diagnostic
        What to check before the result is used. `warnings` has their texts.

    References
    ----------
    "Planning flight tests" (2010), sections 5 and 6.

    Examples
    --------
    >>> from relsheet import trials
    >>> fleet = trials.FixedFleet(50, trials.Costs(10, 1, 2, 1, 1))
    >>> trials.plan_trials(fleet, confidence=0.9).rational.trials
    9
    """

    best: FleetPlan
    rational: FleetPlan
    diagnostics: tuple[Diagnostic, ...] = field(default=(), compare=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.diagnostics)

    def __repr__(self) -> str:
        rows = {
            name: f"{plan.trials} tests, fleet {plan.fleet}, bound {figure(plan.bound)}, "
            f"score {figure(plan.score)}"
            for name, plan in (("best", self.best), ("rational", self.rational))
        }
        return summary("Flight-test plans", rows, self.warnings)


def assess(
    programme: Programme,
    trials: int,
    failures: int,
    confidence: float,
    method: Method = "uniform_prior",
) -> FleetPlan:
    """The fleet, cost, bound and score that go with a given number of flight tests.

    Parameters
    ----------
    programme : FixedFleet or FixedBudget
        What is given, and the costs.
    trials, failures : int
        The number of tests, and of failures planned for.
    confidence, method
        As for `lower_bound`, but the default method is "uniform_prior".

    Returns
    -------
    FleetPlan

    References
    ----------
    "Planning flight tests" (2010), eq. (19) and Table 4; eq. (24) and Table 5.

    Examples
    --------
    >>> from relsheet import trials
    >>> budget = trials.FixedBudget(60, trials.Costs(10, 1, 2, 1, 1))
    >>> plan = trials.assess(budget, 10, 0, confidence=0.9)
    >>> plan.fleet, round(plan.score, 3)
    (43, 0.581)
    """
    confidence = checked_level("confidence", confidence)
    trials, failures = checked_counts(trials, failures)
    _require_a_fleet(programme, trials)
    bound = lower_bound(trials, failures, confidence, method)
    fleet, costs = programme.fleet_after(trials), programme.costs
    score = bound * programme.vehicles_per_cost(trials)
    return FleetPlan(
        trials, fleet, costs.batches(fleet), float(costs.total(fleet, trials)), bound, score
    )


def plan_trials(
    programme: Programme,
    confidence: float,
    failures: int = 0,
    loss: float = 0.01,
    method: Method = "uniform_prior",
) -> FleetPlans:
    """The best number of flight tests, and the rational one. A tie goes to the fewer tests.

    Parameters
    ----------
    programme : FixedFleet or FixedBudget
        What is given, and the costs.
    confidence : float
        The one-sided confidence level of the bound in the score.
    failures : int, default 0
        The failures to plan for.
    loss : float, default 0.01
        The rational plan is the shortest whose score is within this share of the best.
    method : {"uniform_prior", "exact"}
        As for `lower_bound`.

    Returns
    -------
    FleetPlans

    References
    ----------
    "Planning flight tests" (2010), sections 5 and 6, which read the rational number off a plot.

    Examples
    --------
    >>> from relsheet import trials
    >>> trials.plan_trials(trials.FixedFleet(50, trials.Costs(10, 1, 2, 1, 1)), confidence=0.9)
    Flight-test plans
      best      12 tests, fleet 50, bound 0.837678, score 0.598341
      rational  9 tests, fleet 50, bound 0.794328, score 0.592782
    """
    confidence = checked_level("confidence", confidence)
    if checks.probability("loss", loss, closed=True) == 1:
        raise checks.refusal("loss", 1, Text("enter a share below 1; did you mean 1%?"))
    m, added = checked_failures(failures), added_successes(method)
    least = max(1, m + 1 - added)
    _require_a_fleet(programme, least)
    at_start = programme.vehicles_per_cost(least)
    # The two parts of -log(score), each as a small number with its own precision: the maximum of
    # the score itself is too flat for a double when n is large.
    trade_off = TradeOff(
        falling=lambda n: -log_bound(n - m + added, m, confidence),
        rising=lambda n: math.log1p(at_start / programme.vehicles_per_cost(n) - 1),
        least=least,
    )
    lowest = trade_off.minimum(programme.most_trials, MAX_PLANNED_TRIALS)
    if lowest is None:
        remedy = Text(
            "tests so cheap make the best plan longer than {most:,} trials. Check that it is in "
            "costs of one serial vehicle.",
            most=MAX_PLANNED_TRIALS,
        )
        raise checks.refusal("k_flight", programme.costs.k_flight, remedy)
    best = trade_off.first_within(lowest, 0.0)
    rational = trade_off.first_within(lowest, -math.log1p(-loss))
    at_best, at_rational = (assess(programme, n, m, confidence, method) for n in (best, rational))
    diagnostics = (*complements(confidence=confidence), *costs_in_money(programme))
    report(diagnostics)
    return FleetPlans(at_best, at_rational, diagnostics)


def _require_a_fleet(programme: Programme, trials: int) -> None:
    if not isinstance(programme, FixedFleet | FixedBudget):
        raise checks.wrong_type("programme", programme, "a FixedFleet or a FixedBudget")
    if isinstance(programme, FixedBudget) and trials > programme.most_trials:
        remedy = Text(
            "that does not pay for the tests (n = {trials}) and one vehicle. Enter at least "
            "{least:.15g}, in costs of one serial vehicle.",
            trials=trials,
            least=float(programme.costs.total(1, trials)),
        )
        raise checks.refusal("budget", programme.budget, remedy)
