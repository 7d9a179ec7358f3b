"""How the probability of a basic event changes with time."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, TypeAlias, cast

from relsheet import checks
from relsheet.errors import InputError
from relsheet.systems.chance import Probabilities, check_mapping, from_sides
from relsheet.systems.tree import Tree, checked_tree
from relsheet.text import Text, named

_MOST_FAILURES_BETWEEN_TESTS = 1000
_SHAPES = 0.05, 1000


@dataclass(frozen=True, repr=False)
class FailureLaw:
    """The life of an element that is new at time 0. Give `rate`, or `shape` and `scale`.

    Parameters
    ----------
    rate : float, optional
        A constant failure rate.
    shape, scale : float, optional
        A Weibull life: the shape, and the characteristic life.
    repair_rate : float, optional
        With `rate`: a failure shows at once, and is repaired in a mean time of 1 / repair_rate.
    test_interval : float, optional
        With `rate`: a failure stays hidden until the next proof test, which finds and mends it in
        no time. At the instant of a test, the element is taken as it was just before it.

    References
    ----------
    Open-PSA Model Exchange Format: the exponential, Weibull, GLM and periodic-test expressions.

    Examples
    --------
    >>> from relsheet.systems import FailureLaw
    >>> FailureLaw(rate=1e-4, test_interval=720).at(1000)
    Probabilities(reliability=0.972388, unreliability=0.0276116)
    """

    rate: float | None = None
    shape: float | None = None
    scale: float | None = None
    repair_rate: float | None = None
    test_interval: float | None = None

    def __post_init__(self) -> None:
        for name, value in self._given().items():
            check = checks.non_negative if name.endswith("rate") else checks.positive
            object.__setattr__(self, name, check(name, value))
        names = {each.name: named(each.name, "tree") for each in fields(self)}
        if set(self._given()) not in (
            {"rate"},
            {"shape", "scale"},
            {"rate", "repair_rate"},
            {"rate", "test_interval"},
        ):
            raise InputError(
                Text(
                    "Give {rate} alone, or with {repair_rate} or with {test_interval}; or else "
                    "give {shape} and {scale}.",
                    **names,
                )
            )
        if self.shape and not _SHAPES[0] <= self.shape <= _SHAPES[1]:
            remedy = Text("enter a Weibull shape from 0.05 to 1000.")
            raise checks.refusal(names["shape"], self.shape, remedy)
        if (self.rate or 0) * (self.test_interval or 0) > _MOST_FAILURES_BETWEEN_TESTS:
            raise InputError(
                Text(
                    "{rate} times {test_interval} is above 1000 failures: check their units.",
                    rate=names["rate"],
                    test_interval=names["test_interval"],
                )
            )

    def _given(self) -> dict[str, float]:
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        return {name: value for name, value in values.items() if value is not None}

    def __repr__(self) -> str:
        return f"FailureLaw({', '.join(f'{k}={v:g}' for k, v in self._given().items())})"

    @property
    def is_restored(self) -> bool:
        """Whether the element is repaired or proof tested."""
        return bool(self.repair_rate or self.test_interval)

    def at(self, time: float) -> Probabilities:
        """The probabilities that the element is working and has failed at this time."""
        return from_sides(*self.states(checks.non_negative("time", time)))

    def states(self, times: Any) -> tuple[Any, Any]:
        """The probabilities of working and of having failed, at an array of times."""
        import numpy as np

        rate, repair = self.rate or 0.0, self.repair_rate
        with np.errstate(over="ignore"):
            if repair:
                decay, total = -(rate + repair) * times, rate + repair
                return (repair + rate * np.exp(decay)) / total, -rate / total * np.expm1(decay)
            if self.test_interval:
                tests = np.maximum(np.ceil(times / self.test_interval * (1 - 1e-14)) - 1, 0)
                times = np.clip(times - tests * self.test_interval, 0, self.test_interval)
            hazard = np.power(times / self.scale, self.shape) if self.shape else rate * times
            return np.exp(-hazard), -np.expm1(-hazard)


Laws: TypeAlias = Mapping[str, FailureLaw | Probabilities]
"""Each basic event's law, or its probabilities if they do not change with time."""


def laws_of(tree: Tree, laws: Laws) -> list[FailureLaw | Probabilities]:
    """The law of each of the tree's basic events, in order."""
    check_mapping("laws", laws)
    for name in checked_tree(tree).elements:
        if not isinstance(laws.get(name), FailureLaw | Probabilities):
            wanted = "a FailureLaw or Probabilities"
            raise checks.wrong_type(f"laws[{name!r}]", laws.get(name), wanted)
    return [laws[name] for name in tree.elements]


def restored(laws: Laws) -> list[str]:
    """The basic events that are repaired or proof tested."""
    return [name for name, law in laws.items() if isinstance(law, FailureLaw) and law.is_restored]


def chances_at(tree: Tree, laws: Laws, time: float | None) -> Mapping[str, Probabilities]:
    """The basic events' probabilities at a time. With no time, they must be fixed ones."""
    if time is None:
        return cast(Mapping[str, Probabilities], laws)
    time = checks.non_negative("time", time)
    return at_time(dict(zip(tree.elements, laws_of(tree, laws), strict=True)), time)


def at_time(laws: Laws, time: float) -> dict[str, Probabilities]:
    return {
        name: law.at(time) if isinstance(law, FailureLaw) else law for name, law in laws.items()
    }
