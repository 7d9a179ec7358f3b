"""An m-out-of-n structure and its reliability."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from relsheet import checks
from relsheet.common_diagnostics import complements
from relsheet.diagnostics import report
from relsheet.numerics import binomial_tails
from relsheet.numerics.arrays import elementwise, is_array, lowest
from relsheet.numerics.binomial_inverse import event_probability
from relsheet.text import Text

MAX_ELEMENTS = 1_000_000
MAX_UNEQUAL_ELEMENTS = 10_000


@dataclass(frozen=True)
class Structure:
    """A k-out-of-n structure: n elements that run together, of which m must work.

    Parameters
    ----------
    m : int
        The number of elements that must work.
    n : int
        The number of elements in all.

    References
    ----------
    The redundancy dissertation, eqs. (1.1) to (1.12). It writes 2-out-of-3 as the multiplicity 3/2.

    Examples
    --------
    >>> from relsheet.redundancy import Structure
    >>> pumps = Structure(m=2, n=3)
    >>> print(pumps)
    2-out-of-3
    >>> pumps.reliability_at([0.8, 0.9]).round(3)
    array([0.896, 0.972])
    >>> round(pumps.reliability([0.8, 0.9, 0.95]), 3)
    0.967
    """

    m: int
    n: int

    def __post_init__(self) -> None:
        object.__setattr__(self, "n", checks.whole("n", self.n, 1, MAX_ELEMENTS))
        object.__setattr__(self, "m", checks.whole("m", self.m, 1))
        if self.m > self.n:
            remedy = Text(
                "that is more than the {n} elements in all. Enter the number that must work, from "
                "1 to {n}.",
                n=self.n,
            )
            raise checks.refusal("m", float(self.m), remedy)

    def __str__(self) -> str:
        return f"{self.m}-out-of-{self.n}"

    @property
    def spares(self) -> int:
        """r = n - m."""
        return self.n - self.m

    @property
    def tolerance(self) -> float:
        """The realizable tolerance r/n: the drop in output once all spares have failed (1.5)."""
        return self.spares / self.n

    @property
    def mass_ratio(self) -> float:
        """n/m: the mass against one unit of the least output, if mass is proportional to output."""
        return self.n / self.m

    def element_output(self, nominal: float) -> float:
        """The output of one element, if all of them together give `nominal` (1.9)."""
        return checks.positive("nominal", nominal) / self.n

    def absolute_tolerance(self, nominal: float) -> float:
        """The output that is lost once all spares have failed, in the unit of `nominal` (1.4)."""
        return self.spares * checks.positive("nominal", nominal) / self.n

    def least_output(self, nominal: float) -> float:
        """The output that is left once all spares have failed."""
        return self.m * checks.positive("nominal", nominal) / self.n

    def reliability(self, p: float | Collection[float]) -> float:
        """The probability that at least m elements work (1.12).

        `p` is the reliability of every element, or a list of n, one for each. For a curve over
        many values of p, use `reliability_at`.
        """
        return self._at_least(self.m, "p", p)

    def unreliability(self, q: float | Collection[float]) -> float:
        """The probability that the structure fails, from one failure probability q or n of them.

        It is not found as 1 - reliability, so it keeps its precision down to 1e-300.
        """
        return self._at_least(self.spares + 1, "q", q)

    def reliability_at(self, p: ArrayLike) -> Any:
        """The reliability with equal elements, at one value of p or at each of an array."""
        return elementwise(self.reliability, p=p)

    def unreliability_at(self, q: ArrayLike) -> Any:
        """The unreliability with equal elements, at one value of q or at each of an array."""
        return elementwise(self.unreliability, q=q)

    def least_p(self, required: ArrayLike) -> Any:
        """The least reliability of equal elements that reaches `required`, or each of an array."""

        def least(level: float) -> float:
            return event_probability(self.m, self.n, checks.probability("required", level))

        found = elementwise(least, required=required)
        report(complements(required=lowest(required)))
        return found

    def _at_least(self, count: int, name: str, given: Any) -> float:
        is_several = isinstance(given, Collection) and not isinstance(given, str | bytes)
        if not is_array(given) and (not is_several or hasattr(given, "ndim")):
            each = checks.probability(name, given, closed=True)
            return binomial_tails.at_least(count, self.n, each)
        if len(given) != self.n:
            wanted = (
                f"one value, or one for each of the {self.n} elements and not {len(given)}; "
                "for an array of points, use reliability_at or unreliability_at"
            )
            raise checks.wrong_type(name, given, wanted)
        if self.n > MAX_UNEQUAL_ELEMENTS:
            remedy = Text(
                "at most {most:,} elements may be unequal. Give one value for all.",
                most=MAX_UNEQUAL_ELEMENTS,
            )
            raise checks.refusal("n", self.n, remedy)
        probabilities = [checks.probability(name, each, closed=True) for each in given]
        return binomial_tails.at_least_unequal(count, probabilities)


def checked_structure(structure: Structure) -> Structure:
    return checks.instance("structure", structure, Structure, "a Structure(m, n)")
