"""The exact risks, operating characteristic and expected number of trials of any plan."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relsheet import checks
from relsheet.common_diagnostics import complements
from relsheet.diagnostics import Diagnostic, report, warnings_of
from relsheet.numerics.arrays import each_point, is_array
from relsheet.numerics.binomial_levels import one_minus
from relsheet.summary import summary
from relsheet.text import Text, named
from relsheet.trials.counts import tails
from relsheet.trials.passfail.plan import PassFailPlan
from relsheet.trials.passfail.walk import SuccessLimits, endings


@dataclass(frozen=True, repr=False)
class PassFailRisks:
    """The exact risks and the length of a pass/fail plan, as `risks` gives them.

    Attributes
    ----------
    true_alpha : float
        The producer's risk: the probability of rejecting at the acceptable reliability.
    true_beta : float
        The consumer's risk: the probability of accepting at the rejectable reliability.
    max_trials : int
        The most trials that the plan can take.
    max_failures : int
        The failure limit: the count that always rejects.
    mean_trials_good, mean_trials_bad : float
        The expected number of trials at the acceptable and at the rejectable reliability.
    diagnostics : tuple of Diagnostic
        What to check before the result is used. `warnings` has their texts.

    References
    ----------
    GOST R 27.403-2009.

    Examples
    --------
    >>> from relsheet import trials
    >>> trials.risks(trials.PassFailPlan([2]), good=0.9, bad=0.5).true_beta
    0.25
    """

    true_alpha: float
    true_beta: float
    max_trials: int
    max_failures: int
    mean_trials_good: float
    mean_trials_bad: float
    diagnostics: tuple[Diagnostic, ...] = field(default=(), compare=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.diagnostics)

    def weighted_trials(self, weight: float = 0.5) -> float:
        """The expected trials, with `weight` on the acceptable reliability: what is optimized."""
        weight = checks.probability("weight", weight, closed=True)
        return weight * self.mean_trials_good + (1 - weight) * self.mean_trials_bad

    def __repr__(self) -> str:
        rows = {**vars(self), "diagnostics": None}
        return summary("Risks of a pass/fail plan", rows, self.warnings)


@dataclass(frozen=True, repr=False)
class PassFailCharacteristics:
    """How a plan behaves at a true reliability. Each attribute is an array if that is one.

    Attributes
    ----------
    reliability : float or ndarray
        The true probability that a trial succeeds.
    p_accept : float or ndarray
        The probability of acceptance: the operating characteristic (OC).
    mean_trials : float or ndarray
        The expected number of trials, also called the average sample number (ASN).

    References
    ----------
    GOST R 27.403-2009.

    Examples
    --------
    >>> from relsheet import trials
    >>> trials.characteristics(trials.PassFailPlan([2]), 0.5).mean_trials
    1.5
    """

    reliability: Any
    p_accept: Any
    mean_trials: Any

    def __repr__(self) -> str:
        return summary("Characteristics of a pass/fail plan", vars(self))


def risks(plan: PassFailPlan, good: float, bad: float) -> PassFailRisks:
    """The exact risks of any pass/fail plan, and its longest and expected numbers of trials.

    Parameters
    ----------
    plan : PassFailPlan
        A typed plan, or a result of `design`.
    good, bad : float
        The acceptable and the rejectable reliability.

    Returns
    -------
    PassFailRisks

    References
    ----------
    GOST R 27.403-2009, Table A.1.

    Examples
    --------
    >>> from relsheet import trials
    >>> found = trials.risks(trials.PassFailPlan([1626, 1626]), good=0.9995, bad=0.9985)
    >>> round(found.true_alpha, 5), round(found.true_beta, 5)
    (0.19587, 0.29982)
    """
    plan = checked_plan(plan)
    good, bad = checked_reliabilities(good, bad)
    (_, alpha, at_good), (beta, _, at_bad) = _behaviour(plan, good), _behaviour(plan, bad)
    diagnostics = tuple(complements(good=good, bad=bad))
    report(diagnostics)
    return PassFailRisks(
        alpha, beta, plan.max_trials, plan.max_failures, at_good, at_bad, diagnostics
    )


def characteristics(plan: PassFailPlan, reliability: ArrayLike) -> PassFailCharacteristics:
    """The operating characteristic (OC) and the expected number of trials of a plan.

    Parameters
    ----------
    plan : PassFailPlan
        A typed plan, or a result of `design`.
    reliability : float or array_like
        The true reliability, from 0 to 1.

    Returns
    -------
    PassFailCharacteristics

    References
    ----------
    GOST R 27.403-2009.

    Examples
    --------
    >>> from relsheet import trials
    >>> trials.characteristics(trials.PassFailPlan([2]), [0.5, 0.9]).p_accept
    array([0.25, 0.81])
    """
    checked = checked_plan(plan)

    def at(point: Any) -> tuple[float, float, float]:
        p = checks.probability("reliability", point, closed=True)
        accepting, _, mean = _behaviour(checked, p)
        return p, accepting, mean

    if not is_array(reliability):
        return PassFailCharacteristics(*at(reliability))
    points, shape = each_point(at, reliability=reliability)
    return PassFailCharacteristics(*np.array(points).T.reshape(3, *shape))


def checked_plan(plan: object) -> PassFailPlan:
    """A plan, or that of a design."""
    wanted = "a PassFailPlan, or a result of trials.design"
    return checks.instance("plan", getattr(plan, "plan", plan), PassFailPlan, wanted)


def checked_reliabilities(good: float, bad: float) -> tuple[float, float]:
    good, bad = checks.probability("good", good), checks.probability("bad", bad)
    if bad >= good:
        remedy = Text(
            "enter less than {name}, which is {good:.15g}. Both are probabilities of success, "
            "not of failure.",
            name=named("good"),
            good=good,
        )
        raise checks.refusal("bad", bad, remedy)
    return good, bad


def denoised(value: float) -> float:
    """To 12 digits, so that a risk which equals the nominal one is not a rounding above it."""
    return float(f"{value:.12g}")


def _behaviour(plan: PassFailPlan, p: float) -> tuple[float, float, float]:
    """The probabilities of acceptance and of rejection, and the expected number of trials."""
    q = one_minus(p)
    if plan.is_fixed:
        trials, limit = plan.max_trials, plan.max_failures
        accepting, rejecting = tails(trials, limit - 1, p, q)
        # The trial of the failure that reaches the limit has a negative binomial distribution.
        rejected_at = limit * (tails(trials + 1, limit, p, q)[1] / q) if q else 0.0
        mean = trials * accepting + rejected_at
    else:
        found = endings(SuccessLimits.of(plan), p, q)
        accepting, rejecting, mean = found.totals(found.probabilities)
    return min(denoised(accepting), 1.0), min(denoised(rejecting), 1.0), denoised(mean)
