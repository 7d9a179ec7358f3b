"""Designs a plan of any kind: checks the request, chooses the truncation and confirms the risks."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias, get_args

from relsheet import checks
from relsheet.diagnostics import Diagnostic, quietly, report, warnings_of
from relsheet.summary import summary
from relsheet.text import Text
from relsheet.trials.counts import MAX_FAILURES
from relsheet.trials.passfail.evaluation import PassFailRisks, risks
from relsheet.trials.passfail.optimal import optimal
from relsheet.trials.passfail.plan import MAX_PLAN_TRIALS, PassFailPlan
from relsheet.trials.passfail.requirement import PassFailRequirement
from relsheet.trials.passfail.sequential import sequential

Kind: TypeAlias = Literal["fixed", "sequential", "optimal"]
KINDS: tuple[Kind, ...] = get_args(Kind)

DEFAULT_TRUNCATION = 1.5
USEFUL_TRUNCATION = 10
"""Both as multiples of the trials of the fixed plan."""


@dataclass(frozen=True, repr=False)
class PassFailDesign:
    """A plan that keeps both risks, as `design` gives it.

    Attributes
    ----------
    kind : {"fixed", "sequential", "optimal"}
        The kind of plan.
    plan : PassFailPlan
        Its boundaries.
    risks : PassFailRisks
        Its exact risks and expected numbers of trials.
    gap : float or None
        For an optimal plan, the share by which its weighted expected number of trials exceeds a
        lower bound on every test with these risks and this truncation.
    diagnostics : tuple of Diagnostic
        What to check before the result is used. `warnings` has their texts.

    References
    ----------
    GOST R 27.403-2009, Annex A.

    Examples
    --------
    >>> from relsheet import trials
    >>> trials.design(0.1, 0.1, good=0.95, bad=0.8, kind="fixed").risks.max_trials
    32
    """

    kind: Kind
    plan: PassFailPlan
    risks: PassFailRisks
    gap: float | None

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return self.risks.diagnostics

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.diagnostics)

    def __repr__(self) -> str:
        rows = {**vars(self.risks), "diagnostics": None, "gap": self.gap}
        return summary(f"Pass/fail plan, {self.kind}", rows, self.warnings)


def design(
    alpha: float,
    beta: float,
    good: float,
    bad: float,
    kind: Kind,
    max_trials: int | None = None,
    weight: float = 0.5,
) -> PassFailDesign:
    """A pass/fail plan whose exact risks are at most the nominal ones.

    Parameters
    ----------
    alpha, beta : float
        The producer's and the consumer's risk, from 0.000001 to 0.5.
    good, bad : float
        The acceptable and the rejectable reliability.
    kind : {"fixed", "sequential", "optimal"}
        The single-stage plan with the fewest trials; a truncated sequential probability ratio test
        (SPRT); or the plan with the least weighted expected number of trials that is found.
    max_trials : int, optional
        The most trials allowed. By default 1.5 times those of the fixed plan.
    weight : float, default 0.5
        The weight of the expected number of trials at `good`. The rest is on `bad`.

    Returns
    -------
    PassFailDesign

    References
    ----------
    GOST R 27.403-2009, Annex A, for fixed and truncated sequential plans.

    Examples
    --------
    >>> from relsheet import trials
    >>> plan = trials.design(0.3, 0.3, good=0.999, bad=0.9985, kind="fixed").plan
    >>> plan.max_trials, plan.max_failures
    (5407, 7)
    """
    requirement = PassFailRequirement(alpha, beta, good, bad, weight)
    if max_trials is not None:
        max_trials = checks.whole("max_trials", max_trials, 1)
    found = _design(requirement, checks.one_of("kind", kind, KINDS), max_trials)
    report(found.diagnostics)
    return found


# A workbook asks for the table of a plan and for its risks in separate calls.
@lru_cache(maxsize=8)
def _design(requirement: PassFailRequirement, kind: Kind, limit: int | None) -> PassFailDesign:
    trials, allowed = requirement.single_stage
    truncation = _truncation(requirement, limit)
    found, bound = None, None
    if kind == "sequential":
        found = sequential(requirement, truncation)
    elif kind == "optimal":
        found, bound = optimal(requirement, truncation)
    plans = [found.limits.plan()] if found else []
    if trials <= truncation:
        plans.append(PassFailPlan([trials] * (allowed + 1)))
    for plan in plans:
        with quietly():
            true = risks(plan, requirement.good, requirement.bad)
        if true.true_alpha <= requirement.alpha and true.true_beta <= requirement.beta:
            mean = true.weighted_trials(requirement.weight)
            gap = None if bound is None else max(mean / max(bound, 1.0) - 1, 0.0)
            return PassFailDesign(kind, plan, true, gap)
    remedy = Text(
        "no plan of this kind and length was found that keeps both risks. Allow {trials} trials "
        "or more, or raise the risks.",
        trials=trials,
    )
    raise checks.refusal("max_trials", limit, remedy)


def _truncation(requirement: PassFailRequirement, limit: int | None) -> int:
    trials, allowed = requirement.single_stage
    wanted = math.ceil(DEFAULT_TRUNCATION * trials) if limit is None else limit
    # The failure limit grows in step with the trials.
    within_failures = max(trials, math.floor(0.97 * trials * MAX_FAILURES / (allowed + 1)))
    return min(wanted, USEFUL_TRUNCATION * trials, MAX_PLAN_TRIALS, within_failures)
