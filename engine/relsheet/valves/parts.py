"""One kind of element over the period, by the data at hand: ST CKBA 008, eq. (6) to (13)."""

import math
from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

from relsheet import checks
from relsheet.common_diagnostics import complements
from relsheet.diagnostics import Diagnostic, report
from relsheet.errors import InputError
from relsheet.systems import Probabilities
from relsheet.text import Text, named
from relsheet.valves.diagnostics import Diagnosed, high_rate, low_beta1
from relsheet.valves.inputs import items

IDLE_FACTOR = 1e-3
"""beta2 for everything but the electrical elements of Table Б.2 (6.1.3.6)."""


class Part(Diagnosed):
    """`count` like elements in series, with a constant failure rate."""

    count: int

    @property
    @abstractmethod
    def duty(self) -> float:
        """The exposure of all `count` elements in the period, as time or cycles under load."""

    @property
    @abstractmethod
    def loaded_rate(self) -> float:
        """Failures of one element for each unit of `duty`."""

    @property
    def cumulative_hazard(self) -> float:
        """-ln(reliability): the expected number of failures in the period."""
        return self.loaded_rate * self.duty

    @property
    def hazard(self) -> float:
        """Another name for `cumulative_hazard`."""
        return self.cumulative_hazard

    @property
    def chance(self) -> Probabilities:
        """The probabilities of working and of failing over the period."""
        return Probabilities.of_hazard(self.cumulative_hazard)

    @property
    def reliability(self) -> float:
        """The probability of no failure in the period."""
        return self.chance.reliability

    def allowed_rate(self, chance: Probabilities) -> float:
        """The failure rate at which the part has this reliability: eq. (31)."""
        checks.instance(
            "chance", chance, Probabilities, "a Probabilities, such as Probabilities.working(0.99)"
        )
        if not self.duty:
            raise InputError(Text("The part is never in use, so any rate will do: give it a time."))
        report(complements(reliability=chance.reliability), stacklevel=4)
        return chance.cumulative_hazard / self.duty

    def _check(self) -> None:
        checks.whole("count", self.count, 1)
        if not math.isfinite(self.cumulative_hazard):
            raise InputError(
                Text("The failure rate times the time is too large: check their units.")
            )
        report(self.diagnostics, stacklevel=5)


@dataclass(frozen=True)
class TimedPart(Part):
    """A part with a failure rate per hour.

    P = exp(-count * beta1 * rate * (loaded_time + beta2 * idle_time)).

    Parameters
    ----------
    rate : float
        The base failure rate, per hour.
    loaded_time, idle_time : float
        The hours under load, and without it.
    beta1 : float
        The factor on the rate under load (Table Б.1).
    beta2 : float
        The further factor when idle (Table Б.2).
    count : int
        The number of like elements in series.

    Attributes
    ----------
    reliability : float
    cumulative_hazard : float
        -ln(reliability). `hazard` is another name for it.
    chance : relsheet.systems.Probabilities
        The reliability and its complement, each to full precision.
    diagnostics : tuple of relsheet.Diagnostic
    warnings : tuple of str

    References
    ----------
    ST CKBA 008-2011, 6.1.3.5 to 6.1.3.8, eq. (6) to (8) and (11).

    Examples
    --------
    >>> from relsheet.valves import TimedPart
    >>> round(TimedPart(2.5e-8, 30000, beta1=5, count=3).reliability, 6)
    0.988813
    """

    rate: float
    loaded_time: float
    idle_time: float = 0.0
    beta1: float = 1.0
    beta2: float = IDLE_FACTOR
    count: int = 1

    def __post_init__(self) -> None:
        for name in ("rate", "loaded_time", "idle_time", "beta2"):
            checks.non_negative(name, getattr(self, name))
        checks.positive("beta1", self.beta1)
        if self.beta2 > 1:
            remedy = Text("enter a factor from 0 to 1, usually 0.001.")
            raise checks.refusal("beta2", float(self.beta2), remedy)
        self._check()

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return (*high_rate(self.rate), *low_beta1(self.beta1))

    @property
    def duty(self) -> float:
        return self.count * (self.loaded_time + self.beta2 * self.idle_time)

    @property
    def loaded_rate(self) -> float:
        """Eq. (6)."""
        return self.beta1 * self.rate

    @property
    def idle_rate(self) -> float:
        """Eq. (7)."""
        return self.beta2 * self.loaded_rate

    def allowed_rate(self, chance: Probabilities) -> float:
        """The base rate at which the part has this reliability: eq. (30)."""
        return super().allowed_rate(chance) / self.beta1


@dataclass(frozen=True)
class CycledPart(Part):
    """A part with a failure rate per cycle: P = exp(-count * rate * cycles).

    Parameters
    ----------
    rate : float
        The failure rate, per cycle.
    cycles : float
        The cycles in the period.
    count : int
        The number of like elements in series.

    Attributes
    ----------
    reliability, cumulative_hazard, chance, diagnostics, warnings
        As for `TimedPart`.

    References
    ----------
    ST CKBA 008-2011, eq. (9) and (12).

    Examples
    --------
    >>> from relsheet.valves import CycledPart
    >>> round(CycledPart(1e-5, 500).reliability, 6)
    0.995012
    """

    rate: float
    cycles: float
    count: int = 1

    def __post_init__(self) -> None:
        checks.non_negative("rate", self.rate)
        checks.non_negative("cycles", self.cycles)
        self._check()

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return tuple(high_rate(self.rate))

    @property
    def duty(self) -> float:
        return self.count * self.cycles

    @property
    def loaded_rate(self) -> float:
        return self.rate


@dataclass(frozen=True)
class RescaledPart(Part):
    """A part whose reliability is known over another time or number of cycles.

    P = probability ** (count * period / reference).

    Parameters
    ----------
    probability : float
        The known reliability.
    reference : float
        The time or cycles that it is known over.
    period : float
        The time or cycles wanted, in the same unit.
    count : int
        The number of like elements in series.

    Attributes
    ----------
    reliability, cumulative_hazard, chance, diagnostics, warnings
        As for `TimedPart`.

    References
    ----------
    ST CKBA 008-2011, eq. (10) and (13).

    Examples
    --------
    >>> from relsheet.valves import RescaledPart
    >>> round(RescaledPart(0.98, reference=1500, period=500).reliability, 6)
    0.993288
    """

    probability: float
    reference: float
    period: float
    count: int = 1

    def __post_init__(self) -> None:
        checks.probability("probability", self.probability, closed=True)
        checks.positive("probability", self.probability)
        checks.positive("reference", self.reference)
        checks.non_negative("period", self.period)
        self._check()

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return tuple(complements(probability=self.probability))

    @property
    def duty(self) -> float:
        return self.count * self.period

    @property
    def loaded_rate(self) -> float:
        return abs(math.log(self.probability)) / self.reference


def mean_time_between_failures(rates: Iterable[float]) -> float:
    """The MTBF of parts in series: 1 / sum(rates).

    Parameters
    ----------
    rates : iterable of float
        The parts' failure rates, all per hour or all per cycle.

    Returns
    -------
    float
        Hours or cycles, as the rates are.

    References
    ----------
    ST CKBA 008-2011, 6.5, eq. (34) and (35).

    Examples
    --------
    >>> from relsheet.valves import mean_time_between_failures
    >>> round(mean_time_between_failures([1 / 3000, 1 / 6000]))
    2000
    """
    rates = [checks.non_negative("rates", rate) for rate in items("rates", rates, "numbers")]
    if not (total := sum(rates)):
        problem = Text("{rates} add up to 0: enter a failure rate above 0.", rates=named("rates"))
        raise InputError(problem, "rates")
    report(high_rate(max(rates), "rates"))
    return 1 / total
