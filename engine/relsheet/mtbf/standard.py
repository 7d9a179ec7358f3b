"""The catalogue of plans printed in GOST 27.402-95."""

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import cast

from relsheet import checks
from relsheet.diagnostics import report
from relsheet.errors import InputError
from relsheet.mtbf.diagnostics import rate_as_mtbf
from relsheet.mtbf.plan import Kind, Plan, checked_mtbf
from relsheet.mtbf.printed import PLANS
from relsheet.summary import summary
from relsheet.text import Text, joined


@dataclass(frozen=True, repr=False)
class StandardPlan:
    """A plan printed in the standard. Every function that takes a `Plan` takes this too.

    Attributes
    ----------
    number : int
        Its number within its section.
    kind : str
        "fixed", "sequential" or "combined".
    section : str
        "10" to "18", or "B.2" to "B.6" in Annex B.
    plan : Plan
        Its boundaries.

    References
    ----------
    GOST 27.402-95, sections 10-18 and Annex B.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> mtbf.standard_plans(0.1, 0.1, 2, mtbf=1000)[1]
    Plan 2 of GOST 27.402, section 11
      kind             sequential
      failure limit    15
      truncation time  10500
    """

    number: int
    kind: Kind
    section: str
    plan: Plan

    def __repr__(self) -> str:
        rows = {
            "kind": self.kind,
            "failure limit": self.plan.max_failures,
            "truncation time": self.plan.max_time,
        }
        return summary(f"Plan {self.number} of GOST 27.402, section {self.section}", rows)


def standard_plans(
    alpha: float, beta: float, ratio: float, mtbf: float = 1.0
) -> tuple[StandardPlan, ...]:
    """All the plans that the standard prints for a requirement.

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
    tuple of StandardPlan
        In the order of their numbers. It is empty if the standard has none for these inputs.

    References
    ----------
    GOST 27.402-95, sections 10-18 and Annex B.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> [each.kind for each in mtbf.standard_plans(0.1, 0.1, 2)]
    ['fixed', 'sequential', 'sequential', 'combined', 'combined']
    """
    wanted = (
        checks.finite("alpha", alpha),
        checks.finite("beta", beta),
        checks.finite("ratio", ratio),
    )
    mtbf = checked_mtbf(mtbf)
    for (risk, printed_ratio), plans in _catalogue().items():
        if all(map(math.isclose, wanted, (risk, risk, printed_ratio))):
            return tuple(replace(each, plan=_scaled(each.plan, mtbf)) for each in plans)
    return ()


def standard_plan(alpha: float, beta: float, ratio: float, plan_no: int, mtbf: float = 1.0) -> Plan:
    """One of the plans that the standard prints.

    Parameters
    ----------
    alpha, beta : float
        The producer's risk and the consumer's risk.
    ratio : float
        The discrimination ratio: the acceptable MTBF divided by the rejectable one.
    plan_no : int
        The plan's number in the section for these risks and this ratio.
    mtbf : float, default 1
        The acceptable MTBF. It sets the unit of every time.

    Returns
    -------
    Plan

    References
    ----------
    GOST 27.402-95, sections 10-18 and Annex B.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> mtbf.standard_plan(0.2, 0.2, 3, plan_no=2, mtbf=1000).accept_at
    (700.0, 1249.0, 1750.0)
    """
    plans = standard_plans(alpha, beta, ratio, mtbf)
    if not plans:
        ratios: dict[float, list[Text]] = {}
        for risk, printed_ratio in sorted(_catalogue()):
            ratios.setdefault(risk, []).append(Text("{number:g}", number=printed_ratio))
        printed = [
            Text("{risk:g} at ratio {ratios}", risk=risk, ratios=joined(each, ", "))
            for risk, each in ratios.items()
        ]
        raise InputError(
            Text(
                "GOST 27.402 prints no plan for the risks {alpha:.15g} and {beta:.15g} and the "
                "ratio {ratio:.15g}: use a calculated plan (REL_MTBF_PLAN). It prints plans for "
                "equal risks of {printed}.",
                alpha=alpha,
                beta=beta,
                ratio=ratio,
                printed=joined(printed, "; "),
            )
        )
    found = plans[checks.whole("plan_no", plan_no, 1, len(plans)) - 1].plan
    report(rate_as_mtbf(float(mtbf)))
    return found


def _scaled(plan: Plan, mtbf: float) -> Plan:
    """Rounding to 15 digits keeps 2.479 x 1000 at 2479, as a user would type it."""
    accept_at, reject_before = (
        [float(f"{time * mtbf:.15g}") for time in times]
        for times in (plan.accept_at, plan.reject_before)
    )
    return Plan(accept_at, reject_before)


@cache
def _catalogue() -> dict[tuple[float, float], list[StandardPlan]]:
    found: dict[tuple[float, float], list[StandardPlan]] = {}
    for entry in PLANS.split("\n\n"):
        heading, _, times = entry.partition("accept")
        section, risk, ratio, number, kind, count = heading.split()
        accept, reject = (list(map(float, part.split())) for part in times.partition("reject")[::2])
        plan = Plan(
            accept + accept[-1:] * (int(count) - len(accept)),
            [0.0] * (int(count) - len(reject)) + reject,
        )
        printed = StandardPlan(int(number), cast(Kind, kind), section, plan)
        found.setdefault((float(risk), float(ratio)), []).append(printed)
    return found
