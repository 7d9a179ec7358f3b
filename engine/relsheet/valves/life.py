"""Service life, resource and their assigned values: ST CKBA 008, 7 and 8."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relsheet import checks
from relsheet.diagnostics import Diagnostic, report
from relsheet.errors import InputError
from relsheet.numerics.arrays import elementwise
from relsheet.summary import summary
from relsheet.text import Text, named
from relsheet.valves.diagnostics import Diagnosed, high_rate, hours_as_years, short_year
from relsheet.valves.inputs import items

HOURS_PER_YEAR = 8000.0
"""The figure in eq. (38). The standard's own examples use 7500 and 8760."""

LIFE_KEYS = (
    "life",
    "resource_hours",
    "resource_cycles",
    "assigned_life",
    "assigned_hours",
    "assigned_cycles",
)

_HOURS_IN_LEAP_YEAR = 8784


@dataclass(frozen=True, repr=False)
class Durability(Diagnosed):
    """A valve's full and assigned service life and resource (its life in hours or cycles).

    Parameters
    ----------
    lives : sequence of float
        The lives, in years, of the parts that cannot be replaced or repaired.
    hours_per_year : float
        Operating hours in a year.
    cycles_per_year : float, optional
        Cycles in a year.
    life_margin, resource_margin : float
        The safety factors n and m, usually 1 to 4, by which the full values are divided.

    Attributes
    ----------
    life, assigned_life : float
        Years.
    resource_hours, assigned_hours : float
    resource_cycles, assigned_cycles : float or None
    diagnostics : tuple of relsheet.Diagnostic
    warnings : tuple of str

    References
    ----------
    ST CKBA 008-2011, 7 and 8, eq. (36) and (38) to (41).

    Examples
    --------
    >>> from relsheet.valves import Durability
    >>> Durability([30, 40], life_margin=2, resource_margin=3)
    Service life and resource
      life            30
      resource_hours  240000
      assigned_life   15
      assigned_hours  80000
    """

    lives: Sequence[float]
    hours_per_year: float = HOURS_PER_YEAR
    cycles_per_year: float | None = None
    life_margin: float = 1.0
    resource_margin: float = 1.0

    def __post_init__(self) -> None:
        lives = tuple(checks.positive("lives", x) for x in items("lives", self.lives, "numbers"))
        if not lives:
            problem = Text(
                "{lives} is empty: enter the life of a part, in years.", lives=named("lives")
            )
            raise InputError(problem, "lives")
        object.__setattr__(self, "lives", lives)
        check_hours_per_year(self.hours_per_year)
        if self.cycles_per_year is not None:
            checks.non_negative("cycles_per_year", self.cycles_per_year)
        for name in ("life_margin", "resource_margin"):
            if (factor := checks.finite(name, getattr(self, name))) < 1:
                raise checks.refusal(name, factor, Text("enter 1 or more, usually 1 to 4."))
        report(self.diagnostics, stacklevel=4)

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return (*short_year(self.hours_per_year), *hours_as_years(self.life, self.hours_per_year))

    def __repr__(self) -> str:
        return summary("Service life and resource", {key: getattr(self, key) for key in LIFE_KEYS})

    @property
    def life(self) -> float:
        """Eq. (36)."""
        return min(self.lives)

    @property
    def resource_hours(self) -> float:
        """Eq. (38)."""
        return self.hours_per_year * self.life

    @property
    def resource_cycles(self) -> float | None:
        """Eq. (39)."""
        return None if self.cycles_per_year is None else self.cycles_per_year * self.life

    @property
    def assigned_life(self) -> float:
        """Eq. (40)."""
        return self.life / self.life_margin

    @property
    def assigned_hours(self) -> float:
        """Eq. (41)."""
        return self.resource_hours / self.resource_margin

    @property
    def assigned_cycles(self) -> float | None:
        """Eq. (41)."""
        cycles = self.resource_cycles
        return None if cycles is None else cycles / self.resource_margin


def life_from_rate(rate: ArrayLike, hours_per_year: float = HOURS_PER_YEAR) -> Any:
    """A part's mean life in years, from its failure rate.

    Parameters
    ----------
    rate : float or array of float
        The failure rate, per hour.
    hours_per_year : float
        Operating hours in a year.

    Returns
    -------
    float or ndarray

    References
    ----------
    ST CKBA 008-2011, 7.1.2, eq. (37).

    Examples
    --------
    >>> from relsheet.valves import life_from_rate
    >>> life_from_rate([5e-6, 2.5e-6]).round(1).tolist()
    [25.0, 50.0]
    """
    check_hours_per_year(hours_per_year)
    life = elementwise(lambda each: 1 / checks.positive("rate", each) / hours_per_year, rate=rate)
    report([*high_rate(float(np.asarray(rate, float).max(initial=0))), *short_year(hours_per_year)])
    return life


def check_hours_per_year(hours: float) -> None:
    if checks.positive("hours_per_year", hours) > _HOURS_IN_LEAP_YEAR:
        remedy = Text("a year has at most {hours} hours.", hours=_HOURS_IN_LEAP_YEAR)
        raise checks.refusal("hours_per_year", float(hours), remedy)
