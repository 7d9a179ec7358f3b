"""The plans sheet: optimistic and pessimistic plans, by a fixed fleet and by a fixed budget."""

from relsheet.formulas.cells.grid import Cell
from relsheet.text import Text, joined
from relsheet.trials import FixedBudget, FixedFleet, lower_bound, probability_of_at_most
from relsheet_workbooks.model.batches import Results
from relsheet_workbooks.model.probabilities import as_typed, rounded, shown_probability
from relsheet_workbooks.model.sheets import (
    Fact,
    Facts,
    Heading,
    Paragraph,
    Sheet,
    Shown,
    Table,
    TableColumn,
    Tone,
)
from relsheet_workbooks.templates.flight import charts, wording
from relsheet_workbooks.templates.flight.form import PROGRAMME
from relsheet_workbooks.templates.flight.study import FlightStudy, Scenario

Figures = dict[str, Cell | Shown]


def sheet(study: FlightStudy, results: Results) -> Sheet:
    first = study.scenarios[0]
    conclusion = _conclusion(study, first)
    rule = Text(
        "m is the number of random failures planned for. The rational plan is the shortest within "
        "{loss:.6g}% of the best score. The score is the lower bound by {method}, times the fleet, "
        "over the cost (A) or the budget (B).",
        loss=100 * study.loss,
        method=wording.METHOD_NAMES[study.method],
    )
    assumed = Text("Probabilities are for a true reliability of {p}.", p=study.reliability)
    programme = [
        Fact(field.label, as_typed(value), field.unit)
        for field in PROGRAMME
        if (value := study.inputs.read(field.name)) is not None
    ]
    return Sheet(
        Text("Flight plans"),
        Text("How many flight tests the fleet is worth"),
        wording.METHOD,
        [
            Heading(Text("Requirement for the vehicle")),
            wording.requirement(study),
            Heading(Text("Fleet and costs")),
            Facts(programme),
            Heading(Text("Plans compared")),
            _table(study, [_plan(each) for each in study.scenarios]),
            Paragraph(joined([rule, *_middle(study)]), "note"),
            Heading(Text("What the rational plans demonstrate")),
            _table(study, [_evidence(study, each) for each in study.scenarios]),
            Paragraph(joined([assumed, wording.TWO_BOUNDS.text]), "note"),
            charts.scores(study),
            *charts.sweeps(study, results),
        ],
        headline=conclusion.text,
        conclusion=conclusion,
        figures=_figures(study),
        diagnostics=[
            *(found for each in study.scenarios for found in each.plans.diagnostics),
            *study.against_exact(first.plans.rational.trials, first.failures),
        ],
        has_answer=not study.flown,
        stands_alone=True,
    )


def _figures(study: FlightStudy) -> list[Fact]:
    """Those of the optimistic plans."""
    first = {type(each.programme): each.plans for each in reversed(study.scenarios)}
    fleet, budget = first.get(FixedFleet), first.get(FixedBudget)
    labels = {
        "best_trials": Text("Best number of tests, fixed fleet"),
        "rational_trials": Text("Rational number of tests, fixed fleet"),
        "budget_rational_trials": Text("Rational number of tests, fixed budget"),
        "rational_fleet": Text("Fleet that the budget leaves"),
    }
    values = [
        *((fleet.best.trials, fleet.rational.trials) if fleet else (None, None)),
        *((budget.rational.trials, budget.rational.fleet) if budget else (None, None)),
    ]
    return [Fact(labels[key], value, key=key) for key, value in zip(labels, values, strict=True)]


def _conclusion(study: FlightStudy, scenario: Scenario) -> Paragraph:
    rational, form_1 = scenario.plans.rational, study.needed[scenario.failures].form_1
    plan = Text(
        "Rational number of tests: {rational} (best {best}), for a fleet of {fleet} with {m} "
        "allowed to fail.",
        rational=rational.trials,
        best=scenario.plans.best.trials,
        fleet=rational.fleet,
        m=scenario.failures,
    )
    form_2, tone = _form_2(study, rational.trials, scenario.failures)
    parts = [plan, form_2]
    if form_1 and rational.trials < form_1:
        short = Text(
            "It does not meet the requirement on the estimate (form 1), which takes n = {needed}.",
            needed=form_1,
        )
        parts, tone = [*parts, short], "bad"
    return Paragraph(joined(parts), tone)


def _form_2(study: FlightStudy, trials: int, failures: int) -> tuple[Text, Tone]:
    needed, required = study.needed[failures].bounds, study.required_bound
    method = wording.METHOD_NAMES[study.method]
    if trials < needed[study.method]:
        bound = lower_bound(trials, failures, study.confidence, study.method)
        finding = Text(
            "It does not demonstrate the required lower bound {required}: by {method} it shows "
            "only {bound}, and the requirement takes n = {needed}.",
            required=required,
            method=method,
            bound=rounded(bound, required=required),
            needed=needed[study.method],
        )
        return finding, "bad"
    finding = Text(
        "If it is passed, it demonstrates the lower bound {required} by {method}. At a true "
        "reliability of {reliability}, the probability of passing is {passing}.",
        required=required,
        method=method,
        reliability=study.reliability,
        passing=rounded(probability_of_at_most(trials, failures, study.reliability)),
    )
    return finding, "good" if trials >= needed["exact"] else "warning"


def _plan(scenario: Scenario) -> Figures:
    best, rational = scenario.plans.best, scenario.plans.rational
    return {
        Text("Best number of tests"): best.trials,
        Text("Best score"): shown_probability(best.score),
        Text("Fleet with the best plan"): best.fleet,
        Text("Rational number of tests"): Shown(rational.trials, "0", "strong"),
        Text("Score of the rational plan"): shown_probability(rational.score),
        Text("Fleet with the rational plan"): rational.fleet,
        Text("Serial batches"): rational.batches,
        Text("Total cost, in vehicle costs"): Shown(rational.cost, "0.00"),
    }


def _evidence(study: FlightStudy, scenario: Scenario) -> Figures:
    trials, failures = scenario.plans.rational.trials, scenario.failures
    needed = study.needed[failures]

    def enough(count: int) -> Shown:
        if trials >= count:
            return Shown(Text("yes"), tone="good")
        return Shown(Text("no, needs {count}", count=count), tone="bad")

    figures: Figures = {
        Text("Rational number of tests"): Shown(trials, "0", "strong"),
        wording.AT_MOST: shown_probability(
            probability_of_at_most(trials, failures, study.reliability)
        ),
    }
    for method, label in wording.BOUND_NAMES.items():
        bound = lower_bound(trials, failures, study.confidence, method)
        figures[label] = shown_probability(bound, required=study.required_bound)
    figures[Text("Form 2 met, uniform prior")] = enough(needed.bounds["uniform_prior"])
    figures[Text("Form 2 met, Clopper-Pearson")] = enough(needed.bounds["exact"])
    if needed.form_1:
        figures[Text("Form 1 met")] = enough(needed.form_1)
    return figures


def _table(study: FlightStudy, columns: list[Figures]) -> Table:
    optimistic, pessimistic = study.outlooks[0], study.outlooks[-1]
    titles = {
        pessimistic: Text("Pessimistic,\nm\u00a0=\u00a0{m}", m=pessimistic),
        optimistic: Text("Optimistic,\nm\u00a0=\u00a0{m}", m=optimistic),
    }
    names = dict.fromkeys(wording.PROGRAMME_NAMES[type(each.programme)] for each in study.scenarios)
    return Table(
        [TableColumn(""), *(TableColumn(titles[each.failures], "0") for each in study.scenarios)],
        [[label, *(figures[label] for figures in columns)] for label in columns[0]],
        [("", 1), *((name, len(study.outlooks)) for name in names)],
    )


def _middle(study: FlightStudy) -> list[Text]:
    """Section 7 advises a value between those of the two methods."""
    counts = [each.plans.rational.trials for each in study.scenarios]
    by_fleet, by_budget = counts[: len(study.outlooks)], counts[len(study.outlooks) :]
    if not by_budget:
        return []
    values = (
        Text("n = {n} for m = {m}", n=(a + b + 1) // 2, m=m)
        for m, a, b in zip(study.outlooks, by_fleet, by_budget, strict=True)
    )
    return [Text("Midway between A and B, as section 7 advises: {n}.", n=joined(values, ", "))]
