"""What a structure gains over one element: where the gain starts, and where it is largest."""

import math
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, get_args

from scipy.special import betaln

from relsheet import checks
from relsheet.diagnostics import Diagnostic, warnings_of
from relsheet.numerics.binomial_tails import at_least
from relsheet.numerics.solvers import root
from relsheet.redundancy.structure import Structure, checked_structure
from relsheet.summary import summary
from relsheet.text import Text

Criterion: TypeAlias = Literal["linear", "relative"]
CRITERIA: tuple[Criterion, ...] = get_args(Criterion)


@dataclass(frozen=True, repr=False)
class Optimum:
    """Where a structure gains most over a single element, from `optimum` or `synthesize`.

    Attributes
    ----------
    structure : Structure
        The structure.
    p : float
        The reliability of an element at which the gain is largest, p*.
    reliability : float
        The reliability of the structure with such elements, Pc*.
    gain : float
        Pc* - p* by the linear criterion, or (Pc* - p*)/p* by the relative one.
    diagnostics : tuple of Diagnostic
        What to check before the result is used. `warnings` has their texts.

    References
    ----------
    The redundancy dissertation, Tables 3.1, 3.2, 3.4 and 3.5.

    Examples
    --------
    >>> from relsheet import redundancy
    >>> redundancy.optimum(redundancy.Structure(2, 3), "relative")
    Optimum of 2-out-of-3
      p            0.75
      reliability  0.84375
      gain         0.125
    """

    structure: Structure
    p: float
    reliability: float
    gain: float
    diagnostics: tuple[Diagnostic, ...] = field(default=(), compare=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.diagnostics)

    def __repr__(self) -> str:
        rows = {**vars(self), "structure": None, "diagnostics": None}
        return summary(f"Optimum of {self.structure}", rows, self.warnings)


def critical_probability(structure: Structure) -> float:
    """The reliability of an element above which the structure beats a single element.

    Parameters
    ----------
    structure : Structure
        One with 1 < m < n.

    Returns
    -------
    float
        The root of Pc(p) = p between 0 and 1.

    References
    ----------
    The redundancy dissertation, eqs. (1.19) and (2.7), Tables 1.4 and 1.5.

    Examples
    --------
    >>> from relsheet import redundancy
    >>> round(redundancy.critical_probability(redundancy.Structure(3, 4)), 4)
    0.7676
    """
    _require_spares(structure)
    m, n = structure.m, structure.n
    if m == 1:
        remedy = Text(
            "such a structure beats one element at every p, so it has no critical probability. "
            "Enter 2 or more."
        )
        raise checks.refusal("m", m, remedy)
    if 2 * m - 1 == n:
        return 0.5
    # The roots for m and for n - m + 1 add up to 1. The smaller is found, to keep its precision.
    k = min(m, n - m + 1)
    smaller = root(lambda x: at_least(k, n, x) / x - 1, 1 / n**2, 0.5)
    return smaller if k == m else 1 - smaller


def gain_at(structure: Structure, p: float, criterion: Criterion) -> float:
    """Pc - p, or (Pc - p)/p, for p above 0."""
    gain = (1 - p) - structure.unreliability(1 - p)
    return gain if criterion == "linear" else gain / p


def has_optimum(structure: Structure, criterion: Criterion) -> bool:
    """Without spares there is no gain, and for m = 1 the relative gain grows as p tends to 0."""
    return structure.spares > 0 and (structure.m > 1 or criterion == "linear")


def optimum(structure: Structure, criterion: Criterion = "linear") -> Optimum:
    """The reliability of an element at which a structure gains most over a single one.

    Parameters
    ----------
    structure : Structure
        One with at least one spare.
    criterion : {"linear", "relative"}
        The gain to maximize: Pc - p, or (Pc - p)/p.

    Returns
    -------
    Optimum

    References
    ----------
    The redundancy dissertation, eqs. (3.5) and (3.7).

    Examples
    --------
    >>> from relsheet import redundancy
    >>> round(redundancy.optimum(redundancy.Structure(2, 3)).p, 4)
    0.7887
    """
    checks.one_of("criterion", criterion, CRITERIA)
    _require_spares(structure)
    if not has_optimum(structure, criterion):
        remedy = Text(
            "the relative gain of such a structure has no maximum. Use the linear criterion, or "
            "enter 2 or more."
        )
        raise checks.refusal("m", structure.m, remedy)
    q = _best_failure_probability(structure, criterion)
    unreliability = at_least(structure.spares + 1, structure.n, q)
    gain = q - unreliability
    p = 1 - q
    return Optimum(structure, p, 1 - unreliability, gain if criterion == "linear" else gain / p)


def _best_failure_probability(structure: Structure, criterion: Criterion) -> float:
    """q = 1 - p at the root of Pc' = 1 (linear) or p Pc' = Pc (relative).

    The slope Pc' = p^(m-1) q^r / B(m, r + 1) peaks at q = r/(n - 1), and is below 1/2 at
    q = 1/(2 n^2). Either equation has one root between the two.
    """
    m, n, r = structure.m, structure.n, structure.spares
    if m == 1:
        return math.exp(-math.log(n) / r)
    log_beta = float(betaln(m, r + 1))

    def linear(q: float) -> float:
        return (m - 1) * math.log1p(-q) + r * math.log(q) - log_beta

    def relative(q: float) -> float:
        return linear(q) + math.log1p(-q) - math.log1p(-at_least(r + 1, n, q))

    return root(linear if criterion == "linear" else relative, 0.5 / n**2, r / (n - 1))


def _require_spares(structure: Structure) -> None:
    if checked_structure(structure).spares == 0:
        remedy = Text(
            "with no spares a structure never beats one element. Enter less than the {n} "
            "elements in all.",
            n=structure.n,
        )
        raise checks.refusal("m", structure.m, remedy)
