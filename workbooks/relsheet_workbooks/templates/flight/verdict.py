"""The verdict on the tests flown, by each form of requirement."""

from typing import NamedTuple

from relsheet.text import Text, joined
from relsheet.trials import bound_verdict, estimate, estimate_verdict, lower_bound
from relsheet.trials.bounds import Method
from relsheet.trials.counts import Decision
from relsheet_workbooks.model.probabilities import rounded, shown_probability
from relsheet_workbooks.model.sheets import (
    Fact,
    Heading,
    Paragraph,
    Sheet,
    Shown,
    Table,
    TableColumn,
    Tone,
)
from relsheet_workbooks.templates.flight import wording
from relsheet_workbooks.templates.flight.study import FlightStudy

_DECISIONS: dict[Decision, tuple[Text, Tone]] = {
    "complies": (Text("complies"), "good"),
    "fails": (Text("does not comply"), "bad"),
    "undecided": (Text("undecided"), "warning"),
}
_ESTIMATE = Text("Estimate of reliability (form 1)")
_FURTHER = Text("Further tests, if none fails")


class _Standing(NamedTuple):
    """Where the tests stand on one requirement, and how many more successes would meet it."""

    reached: float
    required: float
    decision: Decision
    further: int

    @property
    def word(self) -> Text:
        return _DECISIONS[self.decision][0]

    @property
    def shown(self) -> Shown:
        return shown_probability(self.reached, required=self.required)


def sheet(study: FlightStudy, trials: int, failures: int) -> Sheet:
    bounds = {each: _on_bound(study, trials, failures, each) for each in wording.BOUND_NAMES}
    form_1 = _on_estimate(study, trials, failures)
    standings = {wording.BOUND_NAMES[method]: each for method, each in bounds.items()}
    rows = {_ESTIMATE: form_1, **standings} if form_1 else standings
    columns = [
        TableColumn(""),
        TableColumn(Text("Reached so far")),
        TableColumn(Text("Decision on compliance")),
        TableColumn(_FURTHER, "0"),
    ]
    cells = [
        (label, each.shown, Shown(each.word, tone=_DECISIONS[each.decision][1]), each.further)
        for label, each in rows.items()
    ]
    remark = Text(
        "The confidence holds for a number of tests fixed beforehand. Stopping or extending the "
        "campaign according to its results changes it."
    )
    chosen, conclusion = bounds[study.method], _conclusion(study, bounds[study.method], form_1)
    return Sheet(
        Text("Flight verdict"),
        Text("Verdict on the tests flown"),
        wording.FORMS,
        [
            Heading(Text("Requirement for the vehicle")),
            wording.requirement(study),
            Heading(Text("Tests so far")),
            Table(columns, cells),
            wording.TWO_BOUNDS,
            Paragraph(remark, "note"),
        ],
        headline=conclusion.text,
        conclusion=conclusion,
        diagnostics=study.against_exact(trials, failures),
        has_answer=True,
        figures=[
            _decision(Text("Decision, chosen method"), chosen, "decision"),
            Fact(Text("Lower bound, chosen method"), chosen.shown, key="bound"),
            Fact(_FURTHER, chosen.further, key="further_trials"),
            _decision(Text("Decision, Clopper-Pearson"), bounds["exact"], "exact_decision"),
            Fact(wording.BOUND_NAMES["exact"], bounds["exact"].shown, key="exact_bound"),
            _decision(Text("Decision, form 1"), form_1, "estimate_decision"),
            Fact(
                Text("Standard deviation of the estimate"),
                estimate(trials, failures).sigma,
                key="sigma",
            ),
        ],
    )


def _decision(label: Text, standing: _Standing | None, key: str) -> Fact:
    if standing is None:
        return Fact(label, None, key=key)
    return Fact(label, standing.word, key=key, keyword=standing.decision)


def _on_bound(study: FlightStudy, trials: int, failures: int, method: Method) -> _Standing:
    decision = bound_verdict(trials, failures, study.required_bound, study.confidence, method)
    further = 0 if decision == "complies" else study.needed[failures].bounds[method] - trials
    bound = lower_bound(trials, failures, study.confidence, method)
    return _Standing(bound, study.required_bound, decision, further)


def _on_estimate(study: FlightStudy, trials: int, failures: int) -> _Standing | None:
    needed = study.needed[failures].form_1
    if study.sigma is None or needed is None:
        return None
    decision = estimate_verdict(trials, failures, study.reliability, study.sigma)
    further = 0 if decision == "complies" else needed - trials
    return _Standing(estimate(trials, failures).reliability, study.reliability, decision, further)


def _conclusion(study: FlightStudy, chosen: _Standing, form_1: _Standing | None) -> Paragraph:
    values = {
        "method": wording.METHOD_NAMES[study.method],
        "bound": rounded(chosen.reached, required=chosen.required),
        "required": chosen.required,
    }
    if chosen.decision == "complies":
        first = Text(
            "Complies by {method}: the lower bound {bound} reaches the required {required}.",
            **values,
        )
    else:
        first = Text(
            "Undecided by {method}: the lower bound {bound} is below the required {required}. "
            "Further tests needed, if none fails: {further}.",
            further=chosen.further,
            **values,
        )
    parts, tone = [first], _DECISIONS[chosen.decision][1]
    if form_1:
        parts.append(Text("On the estimate (form 1): {decision}.", decision=form_1.word))
        tone = tone if form_1.decision == "complies" else _DECISIONS[form_1.decision][1]
    return Paragraph(joined(parts), tone)
