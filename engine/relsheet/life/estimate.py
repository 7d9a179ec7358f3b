"""An estimate with its confidence limits."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from relsheet.diagnostics import Diagnostic
from relsheet.numerics.arrays import Floats
from relsheet.summary import summary

Value = TypeVar("Value", float, Floats)


@dataclass(frozen=True, repr=False)
class Estimate(Generic[Value]):
    """A value with its confidence limits, or an array of each for an array of points.

    Attributes
    ----------
    value : float or ndarray
        The estimate. With no failure a life is infinite, and only its lower limit is of use.
    lower, upper : float, ndarray or None
        None if the limit was not asked for or does not exist. Within an array, one that does not
        exist is 0 or infinite.
    warnings : tuple of str
        Those of the fit, then those of this value.
    equations : str or None
        For the method `en12603`, the equations that gave the limits.
    anchor_value : float or None
        For the method `en12603`, x1 of (29) and (30).
    diagnostics : tuple of Diagnostic
        What `warnings` derives from, each with its code and severity.

    References
    ----------
    GOST 32298-2013, clause 8.

    Examples
    --------
    >>> from relsheet import life
    >>> life.fit([312, 355, 372, 389, 403, 418, 432, 447, 467, 499]).scale
    Estimate
      value  432.434
      lower  397.146
      upper  468.342
    """

    value: Value
    lower: Value | None
    upper: Value | None
    warnings: tuple[str, ...] = ()
    equations: str | None = None
    anchor_value: float | None = None
    diagnostics: tuple[Diagnostic, ...] = ()

    def __repr__(self) -> str:
        rows = {"value": self.value, "lower": self.lower, "upper": self.upper}
        return summary("Estimate", rows | {"equations": self.equations}, self.warnings)
