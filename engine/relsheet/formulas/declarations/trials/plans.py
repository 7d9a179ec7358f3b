"""Pass/fail plans with two risks: their design, their risks, and the verdict on a test."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from relsheet.diagnostics import report
from relsheet.formulas.arguments import trials as readers
from relsheet.formulas.cells.ranges import Values
from relsheet.formulas.cells.readers import Probability, Whole
from relsheet.formulas.cells.status import FailureCodes
from relsheet.formulas.cells.tables import Table
from relsheet.formulas.spec import CONFIRMED, Argument, RecordResult, TableResult, formula, padded

CATEGORY = "Pass/fail plans"


_PLAN = Argument(
    "plan",
    readers.PLAN,
    "A plan: columns failures, reject_through and accept_at, with a row for each count from 0.",
)
_GOOD = Argument("good", Probability(), "Acceptable reliability: items this good should pass.")
_BAD = Argument("bad", Probability(), "Rejectable reliability: items this poor should fail.")
_DESIGN = (
    Argument("alpha", Probability(), "Producer's risk: rejecting at the acceptable reliability."),
    Argument("beta", Probability(), "Consumer's risk: accepting at the rejectable reliability."),
    _GOOD,
    _BAD,
    Argument("kind", readers.KIND, "Kind of plan: fixed, sequential (truncated SPRT) or optimal."),
    Argument(
        "max_trials",
        Whole(1),
        "The most trials allowed. By default 1.5 times those of the fixed plan.",
        None,
    ),
    Argument(
        "weight",
        Probability(closed=True),
        "The weight of the expected trials at the acceptable reliability; the rest is on the "
        "rejectable one. Default 0.5.",
        0.5,
    ),
)
_REQUIREMENT = {"alpha": 0.1, "beta": 0.1, "good": 0.95, "bad": 0.8}
_EXAMPLE_PLAN = [
    ["failures", "reject_through", "accept_at"],
    [0, None, 16],
    [1, None, 23],
    [2, 6, 31],
    [3, 16, 32],
    [4, 32, None],
]
_PLAN_TABLE = TableResult(
    {
        "failures": "A count of failures. The last one always rejects.",
        "reject_through": "Reject if this failure comes at or before this trial.",
        "accept_at": "Accept once so many trials are done with this many failures.",
    }
)
_RISKS = {
    "true_alpha": "The exact probability of rejecting at the acceptable reliability.",
    "true_beta": "The exact probability of accepting at the rejectable reliability.",
    "max_trials": "The most trials that the plan can take.",
    "max_failures": "The failure limit: the count that always rejects.",
    "mean_trials_good": "The expected number of trials at the acceptable reliability.",
    "mean_trials_bad": "The expected number of trials at the rejectable reliability.",
}
_VERDICT = {
    "decision": "accept, reject or continue.",
    "decided_at": "The trial that decided; empty until one does.",
    "failures": "The failures up to the decision, or so far.",
    "trials_to_accept": "The successes in a row that would accept; 0 once accepted.",
}


def _walk_seconds(rows: float, trials: float) -> float:
    """One pass over a plan, whose undecided band narrows as its rows grow in number."""
    return 1e-4 + 5e-6 * rows + 1e-8 * trials * math.sqrt(rows)


def _walk_cost(given: Mapping[str, Any]) -> float:
    plan = given["plan"]
    return _walk_seconds(len(plan), min(max(row["accept_at"] or 0 for row in plan), 10**6))


def _design_cost(given: Mapping[str, Any]) -> float:
    """From the trials that the normal approximation gives; z(p) is about -0.55 logit(p)."""
    good, bad = given["good"], given["bad"]
    spread = sum(0.55 * abs(math.log(1 / given[risk] - 1)) for risk in ("alpha", "beta"))
    distance = 2 * (math.asin(math.sqrt(good)) - math.asin(math.sqrt(bad)))
    least = 1 + (spread / max(distance, 1e-9)) ** 2
    rows = 1 + least * (1 - (good + bad) / 2)
    if given["kind"] == "fixed" or least > 2e6 or rows > 2e5:
        return float(1e-3 + 5e-6 * min(rows, 1e5))
    stretch = min(given["max_trials"] or 1.5 * least, 10 * least) / least
    # A truncation close to the fixed plan takes more passes.
    passes = (20 if given["kind"] == "optimal" else 7) * (3 if stretch < 1.15 else 1)
    return 0.1 + passes * _walk_seconds(rows * stretch, least * stretch)


@formula(
    "REL_TRIALS_PLAN",
    "Designs a pass/fail plan that keeps two risks: its accept and reject trials by failure count.",
    CATEGORY,
    _DESIGN,
    _PLAN_TABLE,
    example={**_REQUIREMENT, "kind": "fixed"},
    cost=_design_cost,
    diagnosed=True,
)
def plan_table(**given: Any) -> Iterable[Sequence[object]]:
    from relsheet.trials import design

    return design(**given).plan.rows()


@formula(
    "REL_TRIALS_DESIGN",
    "Designs a pass/fail plan and gives its true risks and its longest and expected numbers of "
    "trials.",
    CATEGORY,
    _DESIGN,
    RecordResult(
        {**_RISKS, "gap": "For an optimal plan, its relative distance from the lower bound."}
    ),
    example={**_REQUIREMENT, "kind": "fixed"},
    cost=_design_cost,
    diagnosed=True,
)
def design_record(**given: Any) -> Mapping[str, object]:
    from relsheet.trials import design

    found = design(**given)
    return {**vars(found.risks), "gap": found.gap}


@formula(
    "REL_TRIALS_RISKS",
    "The exact risks of any pass/fail plan, and its longest and expected numbers of trials.",
    CATEGORY,
    (_PLAN, _GOOD, _BAD),
    RecordResult(_RISKS),
    example={"plan": _EXAMPLE_PLAN, "good": 0.95, "bad": 0.8},
    cost=lambda given: 3 * _walk_cost(given),
)
def risks_record(plan: Table, good: float, bad: float) -> Mapping[str, object]:
    from relsheet.trials import risks

    return vars(risks(readers.read_plan(plan), good, bad))


@formula(
    "REL_TRIALS_CURVES",
    "The operating characteristic (OC) and the expected number of trials of a pass/fail plan.",
    CATEGORY,
    (_PLAN, Argument("reliability", Values(Probability(closed=True)), "True reliabilities.")),
    TableResult(
        {
            "reliability": "The true reliability.",
            "p_accept": "The probability of acceptance.",
            "mean_trials": "The expected number of trials.",
        }
    ),
    example={"plan": _EXAMPLE_PLAN, "reliability": [0.7, 0.8, 0.9, 0.95]},
    cost=lambda given: len(given["reliability"]) * _walk_cost(given),
)
def curves_table(plan: Table, reliability: Sequence[float]) -> Iterable[Sequence[object]]:
    from relsheet.trials import characteristics

    found = characteristics(readers.read_plan(plan), list(reliability))
    return zip(found.reliability, found.p_accept, found.mean_trials, strict=True)


@formula(
    "REL_TRIALS_PLAN_VERDICT",
    "Whether a running pass/fail test accepts, rejects or must continue.",
    CATEGORY,
    (
        _PLAN,
        Argument(
            "failed_trials",
            Values(Whole()),
            "The numbers of the trials that failed, such as 4 and 17. It is not a count: leave it "
            "empty if none failed.",
            may_be_empty=True,
        ),
        Argument("trials", Whole(), "The number of trials done so far."),
    ),
    RecordResult(_VERDICT),
    example={"plan": _EXAMPLE_PLAN, "failed_trials": [9], "trials": 20},
    later=[CONFIRMED],
)
def plan_verdict(plan: Table, failed_trials: Sequence[int], trials: int) -> Mapping[str, object]:
    from relsheet.trials import verdict

    return vars(verdict(readers.read_plan(plan), list(failed_trials), trials))


@formula(
    "REL_TRIALS_LOG_VERDICT",
    "Whether a pass/fail test accepts, rejects or must continue, from a log of its trials.",
    CATEGORY,
    (
        _PLAN,
        Argument(
            "log",
            readers.LOG,
            "The trials in order, under a header: outcome (success or failure), and optionally "
            "trial (its number), item and count (of equal outcomes in a row).",
            may_be_empty=True,
        ),
        Argument(
            "yes_means",
            readers.YES_MEANS,
            "What 1 or yes means in the log: success or failure. Not needed for those words.",
            None,
        ),
    ),
    RecordResult(
        {
            **_VERDICT,
            "trials": "The trials in the log.",
            "not_counted": "The failures that came after the decision.",
        }
    ),
    example={
        "plan": _EXAMPLE_PLAN,
        "log": [["outcome", "count"], ["success", 8], ["failure", 1], ["success", 11]],
    },
    later=[
        Argument(
            "failure",
            FailureCodes(),
            "Your own words in the log that mean a failure, such as leak; jam.",
            None,
        ),
        Argument(
            "success",
            FailureCodes(),
            "Your own words in the log that mean a success. No unknown word is taken for one.",
            None,
        ),
    ],
)
def log_verdict(plan: Table, log: Table, **words: Any) -> Mapping[str, object]:
    logged = readers.read_log(log, **words)
    found = logged.verdict(readers.read_plan(plan))
    late = len(logged.failed_trials) - found.failures
    return {**vars(found), "trials": logged.trials, "not_counted": late}


@formula(
    "REL_TRIALS_PLAN_IN_USE",
    "The plan that judges a pass/fail test: your own if it is given, else a calculated one.",
    CATEGORY,
    (
        *_DESIGN,
        replace(_PLAN, default=None),
        Argument(
            "rows", Whole(1, 10_000), "Fills the table up to this many rows with empty ones.", None
        ),
    ),
    _PLAN_TABLE,
    example={**_REQUIREMENT, "kind": "fixed"},
    cost=lambda given: 1e-3 + 3 * _walk_cost(given) if given["plan"] else _design_cost(given),
)
def plan_in_use(plan: Table | None, rows: int | None, **given: Any) -> Iterable[Sequence[object]]:
    from relsheet.trials import design, risks
    from relsheet.trials.diagnostics import about_own_plan

    if not plan:
        return padded(design(**given).plan.rows(), rows)
    own = readers.read_plan(plan)
    # An own plan needs no requirement, so one that has no risks to compare is not refused.
    if given["bad"] < given["good"]:
        true = risks(own, given["good"], given["bad"])
        limits = given["alpha"], given["beta"], given["max_trials"]
        report(about_own_plan(true, *limits, judges=False))
    return padded(own.rows(), rows)
