"""A plan's true risks when the failure rate is not constant, by seeded simulation.

Each test position is a renewal process: a new unit with a Weibull life, replaced at once when it
fails. Times are simulated in units of the mean life, so one sample serves every plan and MTBF.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from relsheet import checks
from relsheet.diagnostics import Diagnostic, report
from relsheet.mtbf import diagnostics as rules
from relsheet.mtbf.diagnostics import Diagnosed
from relsheet.mtbf.evaluation import check_scale
from relsheet.mtbf.plan import HasPlan, Plan, plan_of
from relsheet.mtbf.requirement import checked_ratio
from relsheet.numerics.arrays import Floats
from relsheet.summary import summary
from relsheet.text import Text

SHAPES = (0.2, 20.0)
MAX_UNITS = 1_000_000
MAX_WORK = 250_000
"""The most that the failure limit times the lesser of itself and the units may be."""

_BATCHES, _BATCH = 10, 6250
_TESTS = _BATCHES * _BATCH
"""With 62,500 tests, no probability has a standard error above 0.002."""
_SEED = 27402


@dataclass(frozen=True, repr=False)
class AgeingRisks(Diagnosed):
    """The simulated risks of a plan for units that wear out or fail early.

    Attributes
    ----------
    true_alpha, true_beta : float
        The probability of rejecting units of the acceptable mean life, and that of accepting
        units of the rejectable one.
    standard_error : float
        The larger of the two standard errors. It is at most 0.002.
    diagnostics : tuple of Diagnostic
        What to check before the result is used. `warnings` has the texts.

    References
    ----------
    GOST 27.402-95, Table 7.1, says which kinds of plan tolerate this, but gives no figures.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> found = mtbf.ageing_risks(mtbf.Plan([500]), mtbf=1000, ratio=2, shape=2, units=1)
    >>> round(found.true_alpha, 2), found.standard_error <= 0.002
    (0.18, True)
    """

    true_alpha: float
    true_beta: float
    standard_error: float
    diagnostics: tuple[Diagnostic, ...] = field(default=(), compare=False)

    def __repr__(self) -> str:
        rows = {"producer's risk": self.true_alpha, "consumer's risk": self.true_beta}
        shown = {label: f"{value:.4f}" for label, value in rows.items()}
        shown["standard error"] = f"{self.standard_error:.2g}"
        return summary("Simulated risks for Weibull lives", shown, self.warnings)


def ageing_risks(
    plan: Plan | HasPlan, mtbf: float, ratio: float, shape: float, units: int
) -> AgeingRisks:
    """A plan's true risks when new units have Weibull lives and are replaced on failure.

    The figures come from 62,500 simulated tests, and are the same at every call.

    Parameters
    ----------
    plan : Plan, Design or StandardPlan
        The test plan.
    mtbf : float
        The acceptable mean life, in the plan's unit of time.
    ratio : float
        The discrimination ratio: the acceptable mean life divided by the rejectable one.
    shape : float
        The Weibull shape, from 0.2 to 20. Below 1 units fail early, and above 1 they wear out.
    units : int
        How many units run at once.

    Returns
    -------
    AgeingRisks

    References
    ----------
    GOST 27.402-95, Table 7.1, says which kinds of plan tolerate this, but gives no figures.

    Examples
    --------
    Fifty units pass a product that wears out, since none of them gets old in the test:

    >>> from relsheet import mtbf
    >>> plan = mtbf.design(0.1, 0.1, 2, "sequential", mtbf=1000)
    >>> mtbf.ageing_risks(plan, 1000, 2, shape=2, units=50).true_beta > 0.95
    True
    """
    (found,) = ageing_risks_of([plan_of(plan)], mtbf, ratio, shape, units)
    diagnostics = tuple(rules.of_requirement(float(mtbf), float(ratio)))
    report(diagnostics)
    return replace(found, diagnostics=diagnostics)


def ageing_risks_of(
    plans: Sequence[Plan], mtbf: float, ratio: float, shape: float, units: int
) -> list[AgeingRisks]:
    """`ageing_risks` of several plans, at about the cost of one."""
    good = checks.positive("mtbf", mtbf)
    means = good, good / checked_ratio(ratio)
    if not SHAPES[0] <= (shape := checks.finite("shape", shape)) <= SHAPES[1]:
        remedy = Text("enter a shape from {low:g} to {high:g}.", low=SHAPES[0], high=SHAPES[1])
        raise checks.refusal("shape", shape, remedy)
    units = checks.whole("units", units, 1, MAX_UNITS)
    count = max(plan.max_failures for plan in plans)
    if count * min(count, units) > MAX_WORK:
        remedy = Text(
            "a plan of {count} failures can be simulated for at most {most} units.",
            count=count,
            most=MAX_WORK // count,
        )
        raise checks.refusal("units", units, remedy)
    for plan in plans:
        check_scale(plan, "mtbf", means[0])
        check_scale(plan, "mtbf", means[1])
    accepted = sum(
        np.array([[_accepted(plan, mean, times) for mean in means] for plan in plans])
        for times in _failure_times(count, shape, units)
    )
    return [_risks(_TESTS - at_good, at_bad) for at_good, at_bad in np.asarray(accepted).tolist()]


def _risks(rejected: int, accepted: int) -> AgeingRisks:
    # A risk that no test showed is not known to be 0, so it gets the error of a single test.
    counts = (min(max(count, 1), _TESTS - 1) for count in (rejected, accepted))
    error = max(math.sqrt(count * (_TESTS - count) / _TESTS) for count in counts) / _TESTS
    return AgeingRisks(rejected / _TESTS, accepted / _TESTS, error)


def _failure_times(count: int, shape: float, units: int) -> Iterator[Floats]:
    """Batches of cumulative times: a row for each of the first failures, a column for each test.

    Only the `count` shortest of the first lives can matter, so only those are drawn, as order
    statistics. Replacements have a stream of their own, so no time depends on `count`.
    """
    scale, positions = 1 / math.gamma(1 + 1 / shape), min(count, units)
    at_risk = np.arange(units, units - positions, -1)[:, np.newaxis]
    starts = np.arange(_BATCH) * positions
    for batch in range(_BATCHES):
        first, later = (np.random.default_rng([_SEED, batch, stream]) for stream in (0, 1))
        hazards = np.cumsum(first.standard_exponential((positions, _BATCH)) / at_risk, axis=0)
        due = np.ascontiguousarray(hazards.T) ** (1 / shape)
        times, flat = np.empty((count, _BATCH)), due.ravel()
        for row in times:
            failing = starts + due.argmin(axis=1)
            row[:] = flat[failing]
            flat[failing] = row + later.standard_exponential(_BATCH) ** (1 / shape)
        yield times * (scale * units)


def _accepted(plan: Plan, mean: float, times: Floats) -> int:
    """How many of the tests meet the accept boundary first."""
    running, accepted = np.ones(times.shape[1], dtype=bool), 0
    for row, accept_at, reject_before in zip(
        times, plan.accept_at, [*plan.reject_before[1:], math.inf], strict=False
    ):
        passing = row >= accept_at / mean
        accepted += int(np.count_nonzero(passing & running))
        running &= ~passing & (row >= reject_before / mean)
    return accepted
