"""Demonstration tests with a known Weibull shape: the success run, extended in time."""

import math
from bisect import bisect_left
from dataclasses import dataclass

from scipy.special import betainc, betaincinv

from relsheet import checks
from relsheet.common_diagnostics import complements
from relsheet.diagnostics import Diagnostic, report, warnings_of
from relsheet.errors import InputError
from relsheet.life.columns import MAX_SPECIMENS
from relsheet.summary import summary
from relsheet.text import Text, named

_ROUNDING = 1e-12


@dataclass(frozen=True, repr=False)
class DemonstrationTest:
    """The outcome of `demonstration`.

    Attributes
    ----------
    units : int
        The number of units to test.
    test_time : float
        How long each is tested, in the unit of the life.
    failures : int
        The most failures with which the test is passed.
    diagnostics : tuple of Diagnostic

    References
    ----------
    Meeker and Escobar, Statistical Methods for Reliability Data (1998), chapter 10.

    Examples
    --------
    >>> from relsheet import life
    >>> life.demonstration(0.9, 100, 0.9, shape=2, test_time=150).units
    10
    """

    units: int
    test_time: float
    failures: int
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        """The texts of the diagnostics that bear on the result."""
        return warnings_of(self.diagnostics)

    def __repr__(self) -> str:
        rows = {"units": self.units, "test_time": self.test_time, "failures": self.failures}
        return summary("Demonstration test", rows, self.warnings)


def demonstration(
    reliability: float,
    life: float,
    confidence: float,
    shape: float,
    test_time: float | None = None,
    units: int | None = None,
    failures: int = 0,
) -> DemonstrationTest:
    """The units or the test time that demonstrate a reliability over a life.

    A unit that just meets the requirement survives the test with the probability
    reliability^((test_time/life)^shape). Such units must pass with at most 1 - confidence.

    Parameters
    ----------
    reliability, life : float
        The requirement: this share outlasts this life.
    confidence : float
        One-sided.
    shape : float
        The known Weibull shape.
    test_time, units : optional
        Give one, and the other is found.
    failures : int
        The most failures that the test allows.

    Returns
    -------
    DemonstrationTest

    References
    ----------
    Meeker and Escobar, Statistical Methods for Reliability Data (1998), chapter 10.

    Examples
    --------
    >>> from relsheet import life
    >>> life.demonstration(0.9, 100, 0.9, shape=2, units=10)
    Demonstration test
      units      10
      test_time  147.832
      failures   0
    """
    log_hazard = math.log(-math.log(checks.probability("reliability", reliability)))
    log_life, shape = math.log(checks.positive("life", life)), checks.positive("shape", shape)
    checks.probability("confidence", confidence)
    failures = checks.whole("failures", failures, 0, MAX_SPECIMENS - 1)
    found = tuple(complements(reliability=reliability, confidence=confidence))
    report(found)
    if units is not None and test_time is None:
        units = checks.whole("units", units, failures + 1, MAX_SPECIMENS)
        failing = float(betaincinv(failures + 1, units - failures, confidence))
        hazard = -math.log1p(-failing) if failing < 1 else math.inf
        log_time = log_life + (math.log(hazard or math.inf) - log_hazard) / shape
        if abs(log_time) > 700:
            remedy = Text("the test time is beyond the range of numbers; check the inputs.")
            raise checks.refusal("shape", shape, remedy)
        return DemonstrationTest(units, math.exp(log_time), failures, found)
    if test_time is None or units is not None:
        message = Text(
            "Give either {test_time} or {units}, and the other is calculated.",
            test_time=named("test_time"),
            units=named("units"),
        )
        raise InputError(message, "test_time")
    test_time = checks.positive("test_time", test_time)
    failing = -math.expm1(-math.exp(min(log_hazard + shape * (math.log(test_time) - log_life), 9)))

    def is_enough(count: int) -> bool:
        return bool(betainc(failures + 1, count - failures, failing) >= confidence - _ROUNDING)

    counts = range(failures + 1, MAX_SPECIMENS + 1)
    if not is_enough(MAX_SPECIMENS):
        remedy = Text("that needs more than {most:,} units; test for longer.", most=MAX_SPECIMENS)
        raise checks.refusal("test_time", test_time, remedy)
    fewest = counts[bisect_left(counts, True, key=is_enough)]
    return DemonstrationTest(fewest, test_time, failures, found)
