"""Designs a plan of any kind."""

from dataclasses import dataclass, field

import numpy as np

from relsheet import checks
from relsheet.diagnostics import Diagnostic, report
from relsheet.mtbf import diagnostics as rules
from relsheet.mtbf.diagnostics import Diagnosed
from relsheet.mtbf.evaluation import Risks, risk_rows, true_risks
from relsheet.mtbf.plan import SAME_TIME, Kind, Plan
from relsheet.mtbf.request import PlanRequest, rounded_up
from relsheet.summary import summary
from relsheet.text import Text


@dataclass(frozen=True, repr=False)
class Design(Diagnosed):
    """A calculated plan with its true risks. Every function that takes a `Plan` takes this too.

    Attributes
    ----------
    plan : Plan
        The boundaries.
    risks : Risks
        The true risks and the expected test times.
    gap : float or None
        For an optimal plan, how far its weighted expected test time lies above the Lagrangian
        lower bound on every test, as a fraction of that time.
    diagnostics : tuple of Diagnostic
        What to check before the result is used. `warnings` has the texts.

    References
    ----------
    GOST 27.402-95, 9.2 and 9.3.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> found = mtbf.design(0.1, 0.1, 2, "fixed_strict", mtbf=1000)
    >>> found.plan.max_failures, round(found.risks.true_alpha, 4), found.gap
    (15, 0.0868, None)
    """

    plan: Plan
    risks: Risks
    gap: float | None
    diagnostics: tuple[Diagnostic, ...] = field(default=(), compare=False)

    def __repr__(self) -> str:
        rows = {**risk_rows(self.risks), "gap to the lower bound": self.gap}
        return summary("Calculated MTBF test plan", rows, self.warnings)


def design(
    alpha: float,
    beta: float,
    ratio: float,
    kind: Kind,
    mtbf: float = 1.0,
    max_time: float | None = None,
    max_failures: int | None = None,
    weight: float = 0.5,
    extend: bool = False,
) -> Design:
    """A plan with producer's risk `alpha` at `mtbf` and consumer's risk `beta` at `mtbf / ratio`.

    Parameters
    ----------
    alpha, beta : float
        The producer's risk and the consumer's risk.
    ratio : float
        The discrimination ratio: the acceptable MTBF divided by the rejectable one.
    kind : str
        "fixed" (single stage, risks near nominal), "fixed_strict" (never above nominal),
        "sequential" (a truncated sequential probability ratio test, SPRT), "combined" or "optimal".
    mtbf : float, default 1
        The acceptable MTBF. It sets the unit of every time.
    max_time : float, optional
        The truncation time: the longest cumulative test time that is allowed.
    max_failures : int, optional
        The failure limit, R: the count that always rejects.
    weight : float, default 0.5
        An optimal plan minimises `weight` times the expected test time at the acceptable MTBF,
        plus the rest times that at the rejectable one.
    extend : bool, default False
        If `max_time` is too short, give the shortest plan of this kind instead of an error.

    Returns
    -------
    Design

    References
    ----------
    GOST 27.402-95, sections 7-9 and Annex V.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> found = mtbf.design(0.1, 0.1, 2, "sequential", mtbf=1000, max_time=13_200)
    >>> found.plan.max_failures, round(found.risks.mean_time_good)
    (20, 6177)
    """
    request = PlanRequest.checked(alpha, beta, ratio, kind, mtbf, max_failures)
    weight = checks.probability("weight", weight, closed=True)
    checks.instance("extend", extend, bool, "True or False")
    diagnostics = tuple(rules.of_requirement(request.mtbf, float(ratio)))
    if max_time is not None and (needed := request.needed_time(max_time)):
        if not extend:
            remedy = Text(
                "that is too short for a plan of this kind with these risks; the least that "
                "works is {least:.15g}.",
                least=needed,
            )
            raise checks.refusal("max_time", float(max_time), remedy)
        diagnostics += (rules.plan_extended(float(max_time), needed),)
        max_time = needed
    boundaries, bound = request.solve(request.truncation(max_time), weight)
    accept_at = boundaries.accept_at * request.mtbf
    if max_time is not None:
        accept_at[accept_at > max_time * (1 - SAME_TIME)] = max_time
    plan = Plan(accept_at.tolist(), np.multiply(boundaries.reject_before, request.mtbf).tolist())
    found = true_risks(plan, request.mtbf, float(ratio))
    report(diagnostics)
    if bound is None:
        return Design(plan, found, None, diagnostics)
    mean_time = (weight * found.mean_time_good + (1 - weight) * found.mean_time_bad) / request.mtbf
    return Design(plan, found, max(1 - bound / mean_time, 0.0), diagnostics)


def least_max_time(
    alpha: float,
    beta: float,
    ratio: float,
    kind: Kind,
    mtbf: float = 1.0,
    max_failures: int | None = None,
) -> float:
    """The shortest truncation time with which a plan of this kind can keep the risks.

    Parameters
    ----------
    alpha, beta : float
        The producer's risk and the consumer's risk.
    ratio : float
        The discrimination ratio: the acceptable MTBF divided by the rejectable one.
    kind : str
        "fixed" (single stage, risks near nominal), "fixed_strict" (never above nominal),
        "sequential" (a truncated sequential probability ratio test, SPRT), "combined" or "optimal".
    mtbf : float, default 1
        The acceptable MTBF. It sets the unit of every time.
    max_failures : int, optional
        The failure limit, R: the count that always rejects.

    Returns
    -------
    float
        The least `max_time` that `design` takes, rounded up to six digits.

    References
    ----------
    GOST 27.402-95, section 7.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> mtbf.least_max_time(0.1, 0.1, 2, "optimal", mtbf=1000)
    9612.55
    """
    request = PlanRequest.checked(alpha, beta, ratio, kind, mtbf, max_failures)
    return rounded_up(request.least_truncation() * request.mtbf)


def default_max_time(alpha: float, beta: float, ratio: float, mtbf: float = 1.0) -> float:
    """The truncation time of sequential, combined and optimal plans when no limit is given.

    Parameters
    ----------
    alpha, beta : float
        The producer's risk and the consumer's risk.
    ratio : float
        The discrimination ratio: the acceptable MTBF divided by the rejectable one.
    mtbf : float, default 1
        The acceptable MTBF. It sets the unit of every time.

    Returns
    -------
    float
        1.5 times the longest single-stage test that keeps the producer's risk with the least
        workable failure limit, or the least that a combined plan needs if that is longer.

    References
    ----------
    GOST 27.402-95, section 7. The standard's longest plans are of about this length.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> round(mtbf.default_max_time(0.1, 0.1, 2, mtbf=1000))
    15449
    """
    request = PlanRequest.checked(alpha, beta, ratio, "optimal", mtbf, None)
    return request.truncation(None) * request.mtbf
