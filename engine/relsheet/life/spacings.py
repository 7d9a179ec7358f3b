"""The spacings test of a Weibull fit: GOST 32298, clause 5."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv, fdtrc

from relsheet.diagnostics import Diagnostic
from relsheet.life.data import ROUNDING, LifeData
from relsheet.life.families import WEIBULL
from relsheet.numerics.arrays import Floats
from relsheet.summary import summary


@dataclass(frozen=True, repr=False)
class FitTest:
    """The outcome of `goodness_of_fit`.

    Attributes
    ----------
    statistic : float
        L of (5): the mean spacing of the upper failures over that of the lower ones.
    critical : float
        The L at which the distribution is rejected, by (6).
    p_value : float
        The probability of so large an L in Weibull data.
    warnings : tuple of str
        Reasons to doubt the verdict.
    diagnostics : tuple of Diagnostic

    References
    ----------
    GOST 32298-2013, clause 5.

    Examples
    --------
    >>> from relsheet import weibull
    >>> weibull.goodness_of_fit([312, 355, 372, 389, 403, 418, 432, 447, 467, 499]).rejected
    False
    """

    statistic: float
    critical: float
    p_value: float
    warnings: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def rejected(self) -> bool:
        """Whether the test rejects the Weibull distribution."""
        return self.statistic >= self.critical

    def __repr__(self) -> str:
        verdict = "rejected" if self.rejected else "not rejected"
        rows = {"statistic": self.statistic, "critical": self.critical, "p-value": self.p_value}
        return summary(f"The Weibull distribution is {verdict}", rows, self.warnings)


def spacings_test(sample: LifeData, significance: float) -> FitTest | None:
    """(4)-(6), or None if there is no statistic. Early suspensions enter by adjusted ranks."""
    r, n = sample.r, sample.n
    lower, upper = r // 2, (r - 1) // 2
    ranks, steps = sample.ranks()

    def ordinate(rank: Floats) -> Floats:
        return np.asarray(WEIBULL.ordinate((4 * rank - 2) / (4 * n + 1)))

    # Ties have no spacing, so only the steps between distinct values count.
    gaps = np.diff(np.log(sample.failures))
    spacings = gaps / (ordinate(ranks[:-1] + steps[1:]) - ordinate(ranks[:-1]))
    in_lower = np.cumsum(sample.failure_counts)[:-1] <= lower
    if not upper or gaps[in_lower].sum() <= ROUNDING:
        return None
    statistic = float(spacings[~in_lower].sum() / upper / (spacings[in_lower].sum() / lower))
    p_value = float(fdtrc(2 * upper, 2 * lower, statistic))
    share = float(betaincinv(lower, upper, significance))
    critical = lower / upper * (1 - share) / share if share else math.inf
    return FitTest(statistic, critical, p_value, ())
