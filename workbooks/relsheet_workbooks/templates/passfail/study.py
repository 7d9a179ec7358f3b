"""The plans of one requirement, the one in use, and the log that it judges."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from relsheet import InputError, trials
from relsheet.diagnostics import Diagnostic
from relsheet.formulas.arguments.trials import read_log, read_plan
from relsheet.text import Text
from relsheet.trials.diagnostics import about_own_plan
from relsheet.trials.passfail.log import TrialLog
from relsheet.trials.passfail.synthesis import KINDS
from relsheet_workbooks.model.acceptance import wording as terms
from relsheet_workbooks.model.acceptance.plans import COLOURS, RED, ShownPlan
from relsheet_workbooks.model.batches import Batch, Results
from relsheet_workbooks.model.template import Inputs
from relsheet_workbooks.templates.passfail.form import OUTCOME_WORDS, REQUIREMENT

_MOST_DRAWN_ROWS = 200


@dataclass(frozen=True)
class ComparedPlan:
    plan: trials.PassFailPlan
    risks: trials.PassFailRisks
    shown: ShownPlan

    @property
    def drawn(self) -> ShownPlan:
        """With no more rows than a chart can show apart."""
        *rows, last = self.shown.rows
        return replace(self.shown, rows=[*rows[:: math.ceil(len(rows) / _MOST_DRAWN_ROWS)], last])


@dataclass(frozen=True)
class PassFailStudy:
    """`missing` says, for each kind that has no plan, why not. `gap` is the optimal plan's."""

    inputs: Inputs
    calculated: dict[str, ComparedPlan]
    missing: dict[str, str]
    own: ComparedPlan | None
    gap: float | None
    log: TrialLog

    @classmethod
    def of(cls, inputs: Inputs, results: Results) -> "PassFailStudy":
        own, calculated, missing = _own_plan(inputs), dict[str, ComparedPlan](), dict[str, str]()
        for kind, outcome in zip(KINDS, results["plans"], strict=True):
            is_used = own is None and kind == inputs.read("kind")
            if outcome.error and is_used:
                raise inputs.refuse("max_trials", outcome.error)
            if outcome.error:
                missing[kind] = inputs.labelled(outcome.error)
            else:
                plan = trials.PassFailPlan.from_rows(outcome.value[1:])
                calculated[kind] = _compared(
                    inputs, plan, terms.KINDS[kind], COLOURS[kind], is_used
                )
        typed = _compared(inputs, own, terms.OWN_PLAN, RED, True) if own else None
        (gap,) = (outcome.value for outcome in results["gap"])
        return cls(inputs, calculated, missing, typed, gap, _log(inputs))

    @property
    def plans(self) -> list[ComparedPlan]:
        return [*self.calculated.values(), *([self.own] if self.own else [])]

    @property
    def in_use(self) -> ComparedPlan:
        return self.own or self.calculated[self.inputs.read("kind")]

    @property
    def verdict(self) -> trials.PassFailVerdict:
        return self.log.verdict(self.in_use.plan)

    @property
    def plan_diagnostics(self) -> list[Diagnostic]:
        """Those of the requirement, and of the plan in use."""
        risks, limits = self.in_use.risks, map(self.inputs.read, ("alpha", "beta", "max_trials"))
        own = about_own_plan(risks, *limits, judges=self.log.trials > 0) if self.own else ()
        return [*risks.diagnostics, *own]


def batches(inputs: Inputs) -> dict[str, Batch]:
    """Bad input is refused here, with its cell, before any plan is searched for."""
    given = {name: inputs.read(name) for name in REQUIREMENT}
    with inputs.blaming():
        trials.design(kind="fixed", **given)
    _own_plan(inputs)
    _log(inputs)
    given |= {name: inputs.read(name) for name in ("max_trials", "weight")}
    return {
        "plans": Batch.grid("REL_TRIALS_PLAN", {"kind": KINDS}, **given),
        "gap": Batch.grid("REL_TRIALS_DESIGN", {"kind": ["optimal"]}, field="gap", **given),
    }


def reading(inputs: Inputs) -> list[Text]:
    log = _log(inputs)
    lines = [
        Text(
            "Acceptable reliability {good}, rejectable {bad}; risks {alpha} and {beta}.",
            **{name: inputs.read(name) for name in REQUIREMENT},
        ),
        Text(
            "Trials in the log: {trials}; failures among them: {failures}.",
            trials=log.trials,
            failures=len(log.failed_trials),
        ),
    ]
    if inputs.read("yes_means") and any(row["outcome"] in ("1", "0") for row in inputs.read("log")):
        failure, success = Text("1 or yes is a failure."), Text("1 or yes is a success.")
        lines.append(failure if inputs.read("yes_means") == "failure" else success)
    if words := inputs.read("failure"):
        lines.append(Text("Read as a failure: {words}.", words="; ".join(sorted(words))))
    if words := inputs.read("success"):
        lines.append(Text("Read as a success: {words}.", words="; ".join(sorted(words))))
    if log.planned:
        lines.append(Text("Rows with no outcome yet, left out: {count}.", count=log.planned))
    return lines


@contextmanager
def _blaming_row(inputs: Inputs, table: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if error.argument is None:
            raise
        name = error.argument if error.argument in OUTCOME_WORDS else table
        raise inputs.refuse(name, error.text, error.row) from None


def _log(inputs: Inputs) -> TrialLog:
    rows, words = inputs.read("log"), [inputs.read(name) for name in OUTCOME_WORDS]
    with _blaming_row(inputs, "log"):
        return read_log(rows, *words)


def _own_plan(inputs: Inputs) -> trials.PassFailPlan | None:
    rows = inputs.read("plan")
    with _blaming_row(inputs, "plan"):
        return read_plan(rows) if rows else None


def _compared(
    inputs: Inputs, plan: trials.PassFailPlan, name: str, colour: int, in_use: bool
) -> ComparedPlan:
    risks = trials.risks(plan, inputs.read("good"), inputs.read("bad"))
    shown = ShownPlan(name, plan.rows(), risks.true_alpha, risks.true_beta, colour, in_use, 0.0)
    return ComparedPlan(plan, risks, shown)
