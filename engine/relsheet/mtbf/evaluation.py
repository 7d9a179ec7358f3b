"""The exact characteristics of any plan (GOST 27.402, Annex V)."""

from dataclasses import astuple, dataclass, field, replace
from typing import Any, Generic, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from relsheet import checks
from relsheet.diagnostics import Diagnostic, report
from relsheet.mtbf import diagnostics as rules
from relsheet.mtbf.diagnostics import Diagnosed
from relsheet.mtbf.plan import HasPlan, Plan, plan_of
from relsheet.mtbf.requirement import checked_ratio
from relsheet.mtbf.walk import Boundaries, Walk
from relsheet.numerics.arrays import Floats, each_point, is_array
from relsheet.summary import summary
from relsheet.text import Text

# Below this, terms of a probability have begun to underflow, so a mean given it is unreliable.
_NEVER = 1e-250
_WIDEST_SCALE = 1e100

Number = TypeVar("Number", float, Floats)


@dataclass(frozen=True, repr=False)
class Characteristics(Generic[Number]):
    """How a plan behaves at a true MTBF. For an array of them, each attribute is an array.

    Attributes
    ----------
    true_mtbf : float or ndarray
        The true MTBF, T.
    p_accept, p_reject : float or ndarray
        The operating characteristic (OC) L(T), and 1 - L(T).
    mean_time : float or ndarray
        The expected test time, T0.
    mean_time_to_accept, mean_time_to_reject : float, None or ndarray
        The expected test time given acceptance, T0+, and given rejection, T0-. An outcome with a
        probability below 1e-250 has none: it is None, or masked in an array.

    References
    ----------
    GOST 27.402-95, Annex V.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> mtbf.characteristics(mtbf.Plan([1000]), true_mtbf=1000)
    Characteristics of an MTBF test plan
      true MTBF                  1000
      probability of acceptance  0.367879
      expected test time         632.121
      given acceptance           1000
      given rejection            418.023
    """

    true_mtbf: Number
    p_accept: Number
    p_reject: Number
    mean_time: Number
    mean_time_to_accept: Number | None
    mean_time_to_reject: Number | None

    def __repr__(self) -> str:
        rows = {
            "true MTBF": self.true_mtbf,
            "probability of acceptance": self.p_accept,
            "expected test time": self.mean_time,
            "given acceptance": self.mean_time_to_accept,
            "given rejection": self.mean_time_to_reject,
        }
        return summary("Characteristics of an MTBF test plan", rows)


@dataclass(frozen=True, repr=False)
class Risks(Diagnosed):
    """A plan's true risks and its length.

    Attributes
    ----------
    true_alpha, true_beta : float
        The producer's risk at the acceptable MTBF, and the consumer's at the rejectable one.
    max_time : float
        The truncation time: the longest that the test can take.
    max_failures : int
        The failure limit, R.
    mean_time_good, mean_time_bad : float
        The expected test time at the acceptable MTBF, and at the rejectable one.
    diagnostics : tuple of Diagnostic
        What to check before the result is used. `warnings` has the texts.

    References
    ----------
    GOST 27.402-95, Annex V.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> mtbf.risks(mtbf.Plan([400]), mtbf=1000, ratio=5)
    True risks of an MTBF test plan
      producer's risk                 0.32968
      consumer's risk                 0.135335
      truncation time                 400
      failure limit                   1
      expected time, acceptable MTBF  329.68
      expected time, rejectable MTBF  172.933
    """

    true_alpha: float
    true_beta: float
    max_time: float
    max_failures: int
    mean_time_good: float
    mean_time_bad: float
    diagnostics: tuple[Diagnostic, ...] = field(default=(), compare=False)

    def __repr__(self) -> str:
        return summary("True risks of an MTBF test plan", risk_rows(self), self.warnings)


def risk_rows(found: Risks) -> dict[str, float]:
    return {
        "producer's risk": found.true_alpha,
        "consumer's risk": found.true_beta,
        "truncation time": found.max_time,
        "failure limit": found.max_failures,
        "expected time, acceptable MTBF": found.mean_time_good,
        "expected time, rejectable MTBF": found.mean_time_bad,
    }


def boundaries_of(plan: Plan) -> Boundaries:
    return Boundaries(np.array(plan.accept_at), np.maximum.accumulate(plan.reject_before))


@overload
def characteristics(plan: Plan | HasPlan, true_mtbf: float) -> Characteristics[float]: ...
@overload
def characteristics(plan: Plan | HasPlan, true_mtbf: ArrayLike) -> Characteristics[Any]: ...
def characteristics(plan: Plan | HasPlan, true_mtbf: Any) -> Characteristics[Any]:
    """The exact operating characteristic (OC) and expected test times of a plan.

    Parameters
    ----------
    plan : Plan, Design or StandardPlan
        The test plan.
    true_mtbf : float or array_like
        The true MTBF of the items, in the plan's unit of time.

    Returns
    -------
    Characteristics
        It holds arrays if `true_mtbf` is an array.

    References
    ----------
    GOST 27.402-95, Annex V.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> plan = mtbf.standard_plan(0.1, 0.1, 2, plan_no=2, mtbf=1000)
    >>> mtbf.characteristics(plan, [600, 800, 1000]).p_accept.round(3)
    array([0.284, 0.693, 0.9  ])
    """
    checked = plan_of(plan)

    def at(mtbf: float) -> Characteristics[float]:
        return _characteristics(checked, "true_mtbf", checks.positive("true_mtbf", mtbf))

    if not is_array(true_mtbf):
        return at(true_mtbf)
    points, shape = each_point(at, true_mtbf=true_mtbf)
    table = np.array([astuple(point) for point in points], dtype=float).reshape(*shape, 6)
    columns = np.moveaxis(table, -1, 0)
    return Characteristics(*(np.ma.fix_invalid(c) if np.isnan(c).any() else c for c in columns))


def risks(
    plan: Plan | HasPlan,
    mtbf: float,
    ratio: float,
    alpha: float | None = None,
    beta: float | None = None,
) -> Risks:
    """The exact risks of any plan: alpha = 1 - L(mtbf) and beta = L(mtbf / ratio).

    Parameters
    ----------
    plan : Plan, Design or StandardPlan
        The test plan.
    mtbf : float
        The acceptable MTBF, in the plan's unit of time.
    ratio : float
        The discrimination ratio: the acceptable MTBF divided by the rejectable one.
    alpha, beta : float, optional
        The risks that the plan is said to have. A true risk far above them is a diagnostic.

    Returns
    -------
    Risks

    References
    ----------
    GOST 27.402-95, Annex V.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> round(mtbf.risks(mtbf.standard_plan(0.1, 0.1, 2, 1), mtbf=1, ratio=2).true_alpha, 4)
    0.1003
    """
    plan, mtbf, ratio = plan_of(plan), checks.positive("mtbf", mtbf), checked_ratio(ratio)
    alpha = None if alpha is None else checks.probability("alpha", alpha)
    beta = None if beta is None else checks.probability("beta", beta)
    found = true_risks(plan, mtbf, ratio)
    diagnostics = (
        *rules.of_requirement(mtbf, ratio),
        *rules.plan_risks(found.true_alpha, found.true_beta, alpha, beta),
    )
    report(diagnostics)
    return replace(found, diagnostics=diagnostics)


def true_risks(plan: Plan, mtbf: float, ratio: float) -> Risks:
    """The risks for checked arguments, without diagnostics."""
    good = _characteristics(plan, "mtbf", mtbf)
    bad = _characteristics(plan, "mtbf", mtbf / ratio)
    return Risks(
        good.p_reject, bad.p_accept, plan.max_time, plan.max_failures, good.mean_time, bad.mean_time
    )


def check_scale(plan: Plan, name: str, mtbf: float) -> None:
    if not plan.max_time / _WIDEST_SCALE < mtbf < plan.accept_at[0] * _WIDEST_SCALE:
        remedy = Text("that is out of all scale with the plan's times; check the units.")
        raise checks.refusal(name, mtbf, remedy)


def _characteristics(plan: Plan, name: str, mtbf: float) -> Characteristics[float]:
    check_scale(plan, name, mtbf)
    given = boundaries_of(plan)
    boundaries = Boundaries(given.accept_at / mtbf, given.reject_before / mtbf)
    walk = Walk(boundaries)
    p_accept, accept_time = float(walk.accepted.sum()), float(walk.accepted @ boundaries.accept_at)
    p_reject, reject_time = walk.rejection()
    # The two sum to 1 but for rounding, which must not show as a probability above 1.
    total = p_accept + p_reject
    return Characteristics(
        mtbf,
        p_accept / total,
        p_reject / total,
        mtbf * ((accept_time + reject_time) / total),
        mtbf * (accept_time / p_accept) if p_accept > _NEVER else None,
        mtbf * (reject_time / p_reject) if min(p_reject, reject_time) > _NEVER else None,
    )
