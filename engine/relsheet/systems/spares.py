"""Standby redundancy: spares that wait, cold or warm, until they are needed."""

import math
from dataclasses import dataclass
from typing import Any

from relsheet import checks
from relsheet.diagnostics import Diagnostic, report, warnings_of
from relsheet.summary import summary
from relsheet.systems.diagnostics import of_standby
from relsheet.text import Text, named

MAX_UNITS = 1_000_000


@dataclass(frozen=True, repr=False)
class Standby:
    """A group with standby spares.

    Attributes
    ----------
    reliability, unreliability : float or ndarray
        The probabilities that the group has lasted to the time, and that it has not.
    mttf : float
        Its mean time to failure.
    diagnostics : tuple of Diagnostic
        What to check in the input. `warnings` has their texts.

    References
    ----------
    NIST/SEMATECH e-Handbook of Statistical Methods, 8.1.8.5.

    Examples
    --------
    >>> from relsheet.systems import standby
    >>> standby(1, 3, 1.0, 1.0).mttf
    3.0
    """

    reliability: Any
    unreliability: Any
    mttf: float
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.diagnostics)

    def __repr__(self) -> str:
        rows = {key: getattr(self, key) for key in ("reliability", "unreliability", "mttf")}
        return summary("Standby redundancy", rows, self.warnings)


def standby(m: int, n: int, rate: float, time: Any, idle_rate: float = 0.0) -> Standby:
    """The reliability of n like units, of which m work and the rest wait as spares.

    Switching is instant and never fails, and nothing is repaired. With j spares left, the next is
    lost at m * rate + j * idle_rate. So the number of losses by a time is Poisson for cold spares,
    and negative binomial for warm ones.

    Parameters
    ----------
    m, n : int
        The units that must work, and all the units.
    rate : float
        The failure rate of a working unit.
    time : float or array_like
        The mission time.
    idle_rate : float, optional
        The failure rate of a waiting unit: 0 for cold standby, up to `rate` for hot.

    Returns
    -------
    Standby
        The reliability at each time, and the MTTF.

    References
    ----------
    NIST/SEMATECH e-Handbook of Statistical Methods, 8.1.8.5, for cold standby.

    Examples
    --------
    >>> from relsheet.systems import standby
    >>> standby(1, 2, 1e-3, 1000)
    Standby redundancy
      reliability    0.735759
      unreliability  0.264241
      mttf           2000
    """
    import numpy as np
    from scipy import special

    from relsheet.numerics.arrays import floats, is_array

    n = checks.whole("n", n, 1, MAX_UNITS)
    m = checks.whole("m", m, 1, n)
    rate, idle_rate = checks.positive("rate", rate), checks.non_negative("idle_rate", idle_rate)
    if idle_rate > rate:
        remedy = Text("enter no more than {rate}, that of a working unit.", rate=named("rate"))
        raise checks.refusal("idle_rate", idle_rate, remedy)
    times = floats("time", time)
    checks.non_negative("time", float(times.min(initial=0)))
    losses = n - m + 1
    with np.errstate(over="ignore"):
        if idle_rate * losses**2 <= 1e-17 * m * rate:
            hazard = m * (rate * times)
            working, failed = special.gammaincc(losses, hazard), special.gammainc(losses, hazard)
        else:
            size, hazard = m * (rate / idle_rate), idle_rate * times
            lost, kept = -np.expm1(-hazard), np.exp(-hazard)
            failed = special.betainc(losses, size, lost)
            working = np.where(
                lost < 0.5,
                special.betaincc(losses, size, lost),
                special.betainc(size, losses, kept),
            )
    mean = math.fsum(1 / (m * rate + spares * idle_rate) for spares in range(losses))
    found = of_standby(mean, float(times[times > 0].min()) if times.any() else 0)
    report(found)
    if is_array(time):
        return Standby(working, failed, mean, found)
    return Standby(float(working), float(failed), mean, found)
