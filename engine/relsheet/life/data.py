"""Life data with any mix of censoring, checked and sorted once."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from relsheet import checks
from relsheet.life import columns
from relsheet.numerics.arrays import Floats, is_array
from relsheet.summary import summary
from relsheet.text import Text

ROUNDING = 1e-10
"""Values whose logarithms are closer than this differ by a spreadsheet's rounding only."""


def nothing() -> Floats:
    return np.empty(0)


@dataclass(frozen=True, eq=False, repr=False)
class LifeData:
    """Lives or strengths: known exactly, suspended, or known to lie between two inspections.

    Build one with `LifeData.of` or `LifeData.between`.

    Attributes
    ----------
    failures, failure_counts : ndarray
        The distinct values at which specimens failed, in rising order, and how many failed at each.
    suspensions, suspension_counts : ndarray
        The same for specimens that had not failed by their value (right-censored).
    after, by, interval_counts : ndarray
        The distinct intervals in which specimens failed, and how many failed in each. An interval
        that starts at 0 is left-censored.
    at_zero : int
        How many specimens were suspended at 0. They tell nothing, and are not counted in `n`.

    References
    ----------
    Meeker and Escobar, Statistical Methods for Reliability Data (1998), chapter 2.

    Examples
    --------
    >>> from relsheet.life import LifeData
    >>> LifeData.between(after=[0, 100, 200], by=[100, 200, None], counts=[4, 6, 10])
    Life data
      specimens                  20
      failures                   10
      of them, within intervals  10
      suspensions                10
    """

    failures: Floats
    failure_counts: Floats
    suspensions: Floats
    suspension_counts: Floats
    after: Floats = field(default_factory=nothing)
    by: Floats = field(default_factory=nothing)
    interval_counts: Floats = field(default_factory=nothing)
    at_zero: int = 0

    @classmethod
    def of(
        cls,
        values: ArrayLike,
        failed: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        n: int | None = None,
    ) -> Self:
        """Exact and suspended values.

        `failed` is false for a suspension, and `counts` gives the specimens at each value. `n`
        counts all specimens: those that are not listed outlasted the largest value. A suspension
        at 0 says nothing of the distribution, and is left out.
        """
        x = columns.numbers("values", values, None)
        marks = np.ones_like(x) if failed is None else columns.numbers("failed", failed, len(x))
        columns.require("failed", marks, (marks == 0) | (marks == 1), Text("enter true or false."))
        is_valid = np.isfinite(x) & ((x > 0) | ((x == 0) & (marks == 0)))
        columns.require("values", x, is_valid, Text("enter finite numbers above 0."))
        weights = columns.counts(counts, len(x))
        suspended = np.append(weights * (1 - marks), columns.unlisted(n, int(weights.sum())))
        largest = x[weights > 0].max(initial=0)
        return cls(
            *merged(x, weights * marks),
            *merged(np.append(x, largest), suspended),
            at_zero=int(weights[x == 0].sum()),
        )

    @staticmethod
    def between(after: ArrayLike, by: ArrayLike, counts: ArrayLike | None = None) -> "LifeData":
        """Inspection records: a specimen still worked at `after`, and had failed by `by`.

        A `by` of None, NaN or infinity is a suspension. An `after` of None, NaN or 0 is a failure
        before the first inspection. Where the two are equal, the failure is known exactly.
        """
        low = columns.numbers("after", after, None)
        high = columns.numbers("by", by, len(low))
        is_empty = np.isnan(low) & np.isnan(high)
        columns.require("after", low, ~is_empty, Text("enter at least one end of each interval."))
        low, high = np.where(np.isnan(low), 0, low), np.where(np.isnan(high), np.inf, high)
        columns.require("after", low, np.isfinite(low) & (low >= 0), Text("enter 0 or more."))
        columns.require("by", high, high > 0, Text("enter a number above 0."))
        columns.require("by", high, high >= low, Text("an interval cannot end before it starts."))
        weights = columns.counts(counts, len(low))
        is_exact, is_open = low >= high * (1 - ROUNDING), np.isinf(high)
        inside = ~is_exact & ~is_open & (weights > 0)
        ends, positions = np.unique(low[inside] + 1j * high[inside], return_inverse=True)
        return LifeData(
            *merged(high, weights * is_exact),
            *merged(low, weights * is_open),
            ends.real.copy(),
            ends.imag.copy(),
            np.bincount(positions, weights[inside]).astype(float),
            int(weights[is_open & (low == 0)].sum()),
        )

    def with_unlisted(self, n: int, left_out: int = 0) -> "LifeData":
        """With as many more suspensions at the largest value as make n, counting `left_out`."""
        after, by, counts = self.rows()
        more = columns.unlisted(n, self.n + left_out)
        largest = self.largest if self.n else 0
        whole = self.between(
            np.append(after, largest), np.append(by, np.inf), np.append(counts, more)
        )
        return replace(whole, at_zero=self.at_zero)

    @property
    def r(self) -> int:
        """The number of failures, those within intervals included."""
        return int(self.failure_counts.sum() + self.interval_counts.sum())

    @property
    def n(self) -> int:
        """The number of specimens."""
        return self.r + int(self.suspension_counts.sum())

    @property
    def largest(self) -> float:
        """The largest value of any kind."""
        return float(np.concatenate([self.failures[-1:], self.suspensions[-1:], self.by]).max())

    @property
    def earliest(self) -> float:
        """The least value by which a specimen is known to have failed."""
        return float(np.append(self.failures[:1], self.by).min(initial=np.inf))

    @property
    def has_intervals(self) -> bool:
        """Whether some failures are known only to lie within an interval."""
        return bool(self.by.size)

    @property
    def has_early_suspensions(self) -> bool:
        """Whether a specimen was suspended below the last exact failure."""
        return bool((self.suspensions[:1] < self.failures[-1:]).any())

    @property
    def has_spread(self) -> bool:
        """Whether the exact failures differ from each other."""
        return bool((np.log(self.failures[-1:]) - np.log(self.failures[:1]) > ROUNDING).any())

    def rows(self) -> tuple[Floats, Floats, Floats]:
        """Every observation as `between` takes it: after, by and counts."""
        return (
            np.concatenate([self.failures, self.suspensions, self.after]),
            np.concatenate([self.failures, np.full_like(self.suspensions, np.inf), self.by]),
            np.concatenate([self.failure_counts, self.suspension_counts, self.interval_counts]),
        )

    def ranks(self) -> tuple[Floats, Floats]:
        """The rank of the last exact failure at each value, and the step in rank between its ties.

        The step is 1 until a specimen is suspended, and then grows by Johnson's adjustment.
        """
        above = self.survivors() + 1
        at_risk = above + self.failure_counts
        steps = np.cumprod(np.append(self.n + 1, above[:-1]) / at_risk)
        return np.cumsum(steps * self.failure_counts), steps

    def survivors(self) -> Floats:
        """The specimens still under test just after each exact failure."""
        withdrawn = np.append(0, np.cumsum(self.suspension_counts))
        earlier: Floats = withdrawn[np.searchsorted(self.suspensions, self.failures)]
        return self.n - earlier - np.cumsum(self.failure_counts)

    def __repr__(self) -> str:
        rows = {
            "specimens": self.n,
            "failures": self.r,
            "of them, within intervals": int(self.interval_counts.sum()) or None,
            "suspensions": self.n - self.r,
        }
        return summary("Life data", rows)


def as_life_data(name: str, given: Any) -> LifeData:
    """A `LifeData`, a `scipy.stats.CensoredData`, or the values of a complete sample."""
    if isinstance(given, LifeData):
        return given
    if hasattr(given, "num_censored"):
        # CensoredData has no public way to read its values back.
        exact, left, right, inside = given._uncensored, given._left, given._right, given._interval
        after = np.concatenate([exact, 0 * left, right, inside[:, 0]])
        by = np.concatenate([exact, left, np.full(len(right), np.inf), inside[:, 1]])
        return LifeData.between(after, by)
    if not is_array(given):
        wanted = "a list or array of values, a Sample, a LifeData or scipy's CensoredData"
        raise checks.wrong_type(name, given, wanted)
    return LifeData.of(given)


def merged(values: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """The distinct values above 0 that have specimens, and their counts."""
    used = (counts > 0) & (values > 0)
    values, counts = values[used], counts[used]
    if (counts == 1).all():
        distinct, ties = np.unique(values, return_counts=True)
        return distinct, ties.astype(float)
    distinct, positions = np.unique(values, return_inverse=True)
    return distinct, np.bincount(positions, counts).astype(float)
