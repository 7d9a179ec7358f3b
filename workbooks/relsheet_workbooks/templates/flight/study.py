"""The figures of one programme: its requirement, and a plan for each method and outlook."""

from dataclasses import dataclass
from typing import Any

from relsheet import checks
from relsheet.common_diagnostics import complements
from relsheet.diagnostics import Diagnostic
from relsheet.text import Text, named
from relsheet.trials import Costs, FixedBudget, FixedFleet, FleetPlans, plan_trials
from relsheet.trials.bounds import METHODS, Method, against_exact, trials_for_bound
from relsheet.trials.counts import MAX_FAILURES
from relsheet.trials.estimates import trials_for_estimate, trials_for_sigma
from relsheet.trials.programmes import MAX_COST, Programme
from relsheet_workbooks.model.template import Inputs
from relsheet_workbooks.templates.flight.form import COSTS, MOST_COMPARED


@dataclass(frozen=True)
class Scenario:
    programme: Programme
    failures: int
    plans: FleetPlans


@dataclass(frozen=True)
class TrialsNeeded:
    """The tests that demonstrate the requirement. Those of form 1 are None without a sigma."""

    bounds: dict[Method, int]
    for_reliability: int | None
    for_sigma: int | None

    @property
    def form_1(self) -> int | None:
        if self.for_reliability is None or self.for_sigma is None:
            return None
        return max(self.for_reliability, self.for_sigma)


@dataclass(frozen=True)
class FlightStudy:
    """`outlooks` are the failures planned for. `flown` is the tests so far and their failures.

    `compared` holds the lists of numbers of tests, fleet sizes and budgets to tabulate and draw.
    """

    inputs: Inputs
    vehicle: str
    reliability: float
    sigma: float | None
    required_bound: float
    confidence: float
    loss: float
    method: Method
    outlooks: list[int]
    scenarios: list[Scenario]
    needed: dict[int, TrialsNeeded]
    flown: tuple[int, int] | None
    compared: dict[str, list[Any]]

    @classmethod
    def of(cls, inputs: Inputs) -> "FlightStudy":
        outlooks, flown = _outlooks(inputs), _flown(inputs)
        counts = sorted({0, 1, 2, *outlooks, *(flown[1:] if flown else ())})
        names = ("vehicle", "reliability", "sigma", "confidence", "loss", "method")
        return cls(
            inputs,
            **{name: inputs.read(name) for name in names},
            required_bound=inputs.read(bound_field(inputs)),
            outlooks=outlooks,
            scenarios=_scenarios(inputs, outlooks),
            needed={failures: _needed(inputs, failures) for failures in counts},
            flown=flown,
            compared=_compared(inputs),
        )

    @property
    def requirement_diagnostics(self) -> list[Diagnostic]:
        names = ("reliability", "required_bound", "confidence")
        return list(complements(**{name: self.inputs.read(name) for name in names}))

    def against_exact(self, trials: int, failures: int) -> list[Diagnostic]:
        return against_exact(trials, failures, self.required_bound, self.confidence, self.method)


def bound_field(inputs: Inputs) -> str:
    return "reliability" if inputs.read("required_bound") is None else "required_bound"


def _outlooks(inputs: Inputs) -> list[int]:
    optimistic, pessimistic = inputs.read("failures"), inputs.read("pessimistic_failures")
    if pessimistic is None:
        pessimistic = min(optimistic + 1, MAX_FAILURES)
    elif pessimistic < optimistic:
        remedy = Text("enter {least} or more, as in the optimistic plan.", least=optimistic)
        with inputs.blaming():
            raise checks.refusal("pessimistic_failures", pessimistic, remedy)
    return sorted({optimistic, pessimistic})


def _flown(inputs: Inputs) -> tuple[int, int] | None:
    trials, failures = inputs.read("trials_flown"), inputs.read("failures_seen")
    if trials is None and not failures:
        return None
    if trials is None or failures is None:
        empty, other = "trials_flown", "failures_seen"
        empty, other = (empty, other) if trials is None else (other, empty)
        message = Text(
            "{name} is empty, but {other} is not: fill in both, or clear both.",
            name=named(empty),
            other=named(other),
        )
        raise inputs.refuse(empty, message)
    if failures > trials:
        remedy = Text("that is more than the {trials} trials. Enter 0 to {trials}.", trials=trials)
        with inputs.blaming():
            raise checks.refusal("failures_seen", failures, remedy)
    return trials, failures


def _compared(inputs: Inputs) -> dict[str, list[Any]]:
    rows = inputs.read("compared")
    if len(rows) > MOST_COMPARED:
        message = Text(
            "{name} has {count} rows: keep at most {most}.",
            name=named("compared"),
            count=len(rows),
            most=MOST_COMPARED,
        )
        raise inputs.refuse("compared", message, MOST_COMPARED)
    for index, row in enumerate(rows):
        if (row["budget"] or 0) > MAX_COST:
            remedy = Text("enter at most {most:,}, in costs of one serial vehicle.", most=MAX_COST)
            error = checks.refusal(named("budget", "compared"), row["budget"], remedy)
            raise inputs.refuse("compared", error.text, index)
    return {key: [row[key] for row in rows if row[key]] for key in ("trials", "fleet", "budget")}


def _scenarios(inputs: Inputs, outlooks: list[int]) -> list[Scenario]:
    fleet, budget = inputs.read("fleet"), inputs.read("budget")
    confidence, loss, method = (inputs.read(name) for name in ("confidence", "loss", "method"))
    if fleet is None and budget is None:
        return []
    for name in COSTS:
        if inputs.read(name) is None:
            message = Text(
                "{name} is empty: fill it in, or clear {fleet} and {budget} if only the "
                "demonstration is wanted.",
                name=named(name),
                fleet=named("fleet"),
                budget=named("budget"),
            )
            raise inputs.refuse(name, message)
    with inputs.blaming():
        costs = Costs(*map(inputs.read, COSTS))
        programmes: list[Programme] = [FixedFleet(fleet, costs)] if fleet else []
        programmes += [FixedBudget(budget, costs)] if budget else []
        return [
            Scenario(each, failures, plan_trials(each, confidence, failures, loss, method))
            for each in programmes
            for failures in outlooks
        ]


def _needed(inputs: Inputs, failures: int) -> TrialsNeeded:
    field, sigma = bound_field(inputs), inputs.read("sigma")
    with inputs.blaming(reliability=field):
        bound = (inputs.read(field), inputs.read("confidence"), failures)
        form_2 = {method: trials_for_bound(*bound, method) for method in METHODS}
    if sigma is None:
        return TrialsNeeded(form_2, None, None)
    with inputs.blaming():
        for_reliability = trials_for_estimate(inputs.read("reliability"), failures)
        return TrialsNeeded(form_2, for_reliability, trials_for_sigma(sigma, failures))
