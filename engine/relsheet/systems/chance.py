"""A probability kept together with its complement."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

from relsheet import checks
from relsheet.diagnostics import Diagnostic, warnings_of
from relsheet.errors import InputError
from relsheet.summary import figure
from relsheet.systems.tree import Logic, Tree, checked_tree
from relsheet.text import Text


@dataclass(frozen=True, slots=True, repr=False)
class Probabilities:
    """The probabilities of working and of having failed, each to full relative precision.

    1 - reliability loses an unreliability of 1e-20 altogether, so it is never worked out that way.
    Make one with `working`, `failing` or `of_hazard`. `Chance` is another name for this class.

    Attributes
    ----------
    reliability : float
        The probability of working.
    unreliability : float
        The probability of having failed.
    diagnostics : tuple of Diagnostic
        For a system's result, what to check in its input. `warnings` has their texts.

    References
    ----------
    ST CKBA 008-2011, 6.1.

    Examples
    --------
    >>> from relsheet.systems import Probabilities
    >>> Probabilities.failing(1e-20).unreliability
    1e-20
    >>> Probabilities.working(0.99)
    Probabilities(reliability=0.99, unreliability=0.01)
    """

    reliability: float
    unreliability: float
    diagnostics: tuple[Diagnostic, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        p, q = self.reliability, self.unreliability
        if type(p) is not float or type(q) is not float:
            p, q = checks.finite("reliability", p), checks.finite("unreliability", q)
        if not (0 <= p <= 1 and 0 <= q <= 1 and abs(p + q - 1) < 1e-9):
            raise InputError(
                Text("{p} and {q} are not a probability and its complement.", p=p, q=q)
            )

    def __repr__(self) -> str:
        p, q = figure(self.reliability), figure(self.unreliability)
        return f"Probabilities(reliability={p}, unreliability={q})"

    @classmethod
    def working(cls, reliability: float) -> "Probabilities":
        reliability = checks.probability("reliability", reliability, closed=True)
        return cls(reliability, 1 - reliability)

    @classmethod
    def failing(cls, unreliability: float) -> "Probabilities":
        unreliability = checks.probability("unreliability", unreliability, closed=True)
        return cls(1 - unreliability, unreliability)

    @classmethod
    def of_hazard(cls, hazard: float) -> "Probabilities":
        """exp(-hazard), for a cumulative hazard such as a constant rate times the time at risk."""
        if hazard != math.inf:
            hazard = checks.non_negative("hazard", hazard)
        return cls(math.exp(-hazard), abs(math.expm1(-hazard)))

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.diagnostics)

    @property
    def hazard(self) -> float:
        """The same as `cumulative_hazard`."""
        return self.cumulative_hazard

    @property
    def cumulative_hazard(self) -> float:
        """-ln(reliability)."""
        if self.unreliability < 0.5:
            return -math.log1p(-self.unreliability)
        return -math.log(self.reliability) if self.reliability else math.inf

    def reaches(self, required: float) -> bool:
        """Whether the reliability is at least `required`, to within rounding."""
        return self.reliability >= required * (1 - 2**-51)


Chance = Probabilities


def sides(chance: Probabilities, logic: Logic) -> tuple[float, float]:
    """The probabilities that a node is true and false."""
    p, q = chance.reliability, chance.unreliability
    return (p, q) if logic == "success" else (q, p)


def from_sides(true: float, false: float, logic: Logic = "success") -> Probabilities:
    """The reverse of `sides`. The smaller side is the more accurate, so it sets the other."""
    true, false = float(true), float(false)
    true, false = (true, 1 - true) if true < false else (1 - false, false)
    return Probabilities(true, false) if logic == "success" else Probabilities(false, true)


def in_series(chances: Iterable[Probabilities]) -> Probabilities:
    """The probability that independent things all work: ST CKBA 008, eq. (1)."""
    return Probabilities.of_hazard(math.fsum(chance.hazard for chance in chances))


def element_sides(tree: Tree, chances: Mapping[str, Probabilities]) -> list[tuple[float, float]]:
    """`sides` for each of the tree's basic events, in order."""
    check_mapping("chances", chances)
    for name in checked_tree(tree).elements:
        if not isinstance(chances.get(name), Probabilities):
            message = Text(
                "The basic event {name} has no Probabilities: give it some.", name=repr(name)
            )
            raise InputError(message, "chances")
    return [sides(chances[name], tree.logic) for name in tree.elements]


def check_mapping(argument: str, given: object) -> None:
    if not isinstance(given, Mapping):
        raise checks.wrong_type(argument, given, "a dict with an entry for each basic event")


def check_list(argument: str, given: object, kind: type, wanted: str) -> None:
    is_list = isinstance(given, Collection) and not isinstance(given, str)
    if not (is_list and all(isinstance(each, kind) for each in given)):  # type: ignore[attr-defined]
        raise checks.wrong_type(argument, given, wanted)
