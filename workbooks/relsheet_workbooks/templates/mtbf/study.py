"""The plans that an MTBF workbook asks for, with their characteristics."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from relsheet import InputError, mtbf
from relsheet.diagnostics import Diagnostic
from relsheet.formulas.arguments.mtbf import read_plan
from relsheet.mtbf import statements
from relsheet.mtbf.diagnostics import plan_too_long
from relsheet.mtbf.plan import KINDS
from relsheet.text import Text, joined, named
from relsheet_workbooks.model.acceptance import wording as terms
from relsheet_workbooks.model.acceptance.plans import COLOURS, ShownPlan
from relsheet_workbooks.model.batches import Batch, Outcome, Results
from relsheet_workbooks.model.template import Inputs
from relsheet_workbooks.templates.mtbf import log
from relsheet_workbooks.templates.mtbf.scale import TimeScale

_REQUIREMENT = ("alpha", "beta", "ratio", "mtbf")
_BY_JOB: list[mtbf.Kind] = [kind for kind in KINDS if kind != "optimal"]
"""The optimal plan is designed with the sheets: no one formula gives both it and its gap."""
_TRUNCATED_KINDS = ("sequential", "optimal")
_TRUNCATIONS = (1.001, 1.02, 1.05, 1.1, 1.2, 1.35, 1.5, 1.75, 2.0, 2.5)
"""The truncation times that are compared, as multiples of the strict fixed plan's."""
_FEW_TRUNCATIONS = (1.1, 1.25, 1.5, 2.0)
LARGE_PLAN = 150
"""Past this failure limit each point of a chart takes long, so charts have fewer."""
# A printed plan's times have three decimals, which move its risks by up to about this much.
_PRINTED_ROUNDING = 5e-4


@dataclass(frozen=True)
class ComparedPlan:
    """A plan on the sheets. `statement` says where its boundaries come from."""

    plan: mtbf.Plan
    risks: mtbf.Risks
    shown: ShownPlan
    statement: Sequence[str]


@dataclass(frozen=True)
class MtbfStudy:
    """`calculated` and `missing` are by kind; `missing` says why a kind has no plan.

    A kind that does not fit the days allowed has its shortest plan.
    """

    inputs: Inputs
    calculated: dict[str, ComparedPlan]
    missing: dict[str, str]
    printed: list[ComparedPlan]
    own: ComparedPlan | None
    gap: float | None
    by_truncation: dict[str, list[mtbf.Risks]]

    @classmethod
    def of(cls, inputs: Inputs, results: Results) -> "MtbfStudy":
        outcomes = dict(zip(_BY_JOB, results["plans"], strict=True))
        plans = {kind: _plan(each) for kind, each in outcomes.items() if each.error is None}
        missing: dict[str, str] = {
            kind: each.error for kind, each in outcomes.items() if each.error
        }
        gap = None
        try:
            optimal = mtbf.design(kind="optimal", **_request(inputs))
            plans["optimal"], gap = optimal.plan, optimal.gap
        except InputError as error:
            missing["optimal"] = error.text
        if (kind := _kind_in_use(inputs)) in missing:
            raise inputs.refuse("kind", missing[kind])
        calculated = {str(kind): _calculated(inputs, kind, plan) for kind, plan in plans.items()}
        by_truncation = {
            kind: [_risks(each) for each in results[f"truncated {kind}"] if each.error is None]
            for kind in _TRUNCATED_KINDS
        }
        printed = list(_printed(inputs))
        return cls(inputs, calculated, missing, printed, _own(inputs), gap, by_truncation)

    @cached_property
    def scale(self) -> TimeScale:
        return TimeScale.of(self.inputs)

    @property
    def in_use(self) -> ComparedPlan:
        return next(each for each in (*self.calculated.values(), *self.others) if each.shown.in_use)

    @property
    def others(self) -> list[ComparedPlan]:
        """The plans that were not calculated here."""
        return [*self.printed, *filter(None, [self.own])]

    @property
    def compared(self) -> list[ComparedPlan]:
        """Each kind, and the plan in use if it is none of them."""
        return [*self.calculated.values(), *(each for each in self.others if each.shown.in_use)]

    @property
    def time_allowed(self) -> float | None:
        return _time_allowed(self.inputs)

    def too_long(self, plan: ComparedPlan) -> Diagnostic | None:
        read, days = self.inputs.read, self.scale.days(plan.risks.max_time)
        return plan_too_long(plan.shown.name, days, read("max_days"), read("units"))

    def weighted_time(self, risks: mtbf.Risks) -> float:
        """The expected test time that the optimal plan minimises."""
        weight: float = self.inputs.read("weight")
        return weight * risks.mean_time_good + (1 - weight) * risks.mean_time_bad


def batches(inputs: Inputs) -> dict[str, Batch]:
    """The plans to design. What would make them pointless is refused first, by its cell."""
    cells = {name: inputs[name] for name in _REQUIREMENT}
    strict = inputs.call("REL_MTBF_DESIGN", **cells, kind="fixed_strict")
    log.read(inputs)
    _own(inputs)
    if inputs.read("plan_no") and not inputs.read("plan"):
        try:
            inputs.call("REL_MTBF_STANDARD_PLAN", **cells, plan_no=inputs.read("plan_no"))
        except InputError as error:
            remedy = Text("Or leave {name} empty.", name=named("plan_no"))
            raise inputs.refuse("plan_no", joined([error.text, remedy])) from None
    factors = _FEW_TRUNCATIONS if strict["max_failures"] > LARGE_PLAN else _TRUNCATIONS
    times = {"max_time": [strict["max_time"] * factor for factor in factors]}
    given = _requirement(inputs) | {"weight": inputs.read("weight")}
    return {
        "plans": Batch.grid("REL_MTBF_PLAN", {"kind": _BY_JOB}, **_request(inputs)),
        **{
            f"truncated {kind}": Batch.grid("REL_MTBF_DESIGN", times, kind=kind, **given)
            for kind in _TRUNCATED_KINDS
        },
    }


def _requirement(inputs: Inputs) -> dict[str, Any]:
    return {name: inputs.read(name) for name in _REQUIREMENT}


def _request(inputs: Inputs) -> dict[str, Any]:
    limits = {"max_time": _time_allowed(inputs), "extend": True}
    return _requirement(inputs) | limits | {"weight": inputs.read("weight")}


def _time_allowed(inputs: Inputs) -> float | None:
    days: float | None = inputs.read("max_days")
    return days and TimeScale.of(inputs).daily * days


def _kind_in_use(inputs: Inputs) -> str:
    return "" if inputs.read("plan") or inputs.read("plan_no") else str(inputs.read("kind"))


def _plan(outcome: Outcome) -> mtbf.Plan:
    return mtbf.Plan.from_rows(outcome.value[1:])


def _risks(outcome: Outcome) -> mtbf.Risks:
    return mtbf.Risks(
        **{key: value for key, value in outcome.value if key not in ("gap", "warning")}
    )


def _candidate(
    inputs: Inputs, name: str, plan: mtbf.Plan, statement: Sequence[str], **look: Any
) -> ComparedPlan:
    risks = mtbf.risks(plan, **_requirement(inputs))
    shown = ShownPlan(name, plan.rows(), risks.true_alpha, risks.true_beta, **look)
    return ComparedPlan(plan, risks, shown, statement)


def _calculated(inputs: Inputs, kind: mtbf.Kind, plan: mtbf.Plan) -> ComparedPlan:
    statement = list(statements.BOUNDARIES[kind])
    look = {"colour": COLOURS[kind], "in_use": kind == _kind_in_use(inputs)}
    found = _candidate(inputs, terms.KINDS[kind], plan, statement, **look)
    if kind.startswith("fixed") or found.risks.true_alpha > inputs.read("alpha") - 1e-6:
        return found
    loose = Text(
        "Here the requirement is so loose that the shortest plan of this kind leaves the "
        "producer's risk below the nominal one."
    )
    return ComparedPlan(plan, found.risks, found.shown, [joined([*statement, loose])])


def _printed(inputs: Inputs) -> Iterator[ComparedPlan]:
    for each in mtbf.standard_plans(**_requirement(inputs)):
        section = Text("section {part}", part=each.section)
        if each.section.startswith("B"):
            section = Text("Annex B.{part}", part=each.section[2:])
        statement = Text(
            "The boundaries are those printed in GOST 27.402-95, {section}, multiplied by the "
            "acceptable MTBF.",
            section=section,
        )
        name = Text("No. {number}: {kind}", number=each.number, kind=terms.KINDS[each.kind])
        in_use = each.number == inputs.read("plan_no") and not inputs.read("plan")
        yield _candidate(
            inputs, name, each.plan, [statement], in_use=in_use, rounding=_PRINTED_ROUNDING
        )


def _own(inputs: Inputs) -> ComparedPlan | None:
    rows = inputs.read("plan")
    if not rows:
        return None
    try:
        plan = read_plan(rows)
    except InputError as error:
        raise inputs.refuse("plan", error.text, error.row) from None
    statement = Text("The boundaries of the own plan are as entered in this workbook.")
    with inputs.blaming():
        return _candidate(inputs, terms.OWN_PLAN, plan, [statement], in_use=True)
