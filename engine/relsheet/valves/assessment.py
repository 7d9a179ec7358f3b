"""The whole valve against its requirements: every figure and verdict of ST CKBA 008."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, TypeAlias

from relsheet import checks
from relsheet.diagnostics import Confirmation, warn
from relsheet.errors import InputError
from relsheet.summary import figure, summary
from relsheet.systems import RequiredReliability
from relsheet.text import Text, named
from relsheet.valves.allocation import Allocation, allocate
from relsheet.valves.evaluation import METHODS, Method
from relsheet.valves.measures import Measurement
from relsheet.valves.requirements import Measure, ValveRequirements
from relsheet.valves.strength import Combine
from relsheet.valves.suspects import SuspectInput, other_reading, suspect_inputs
from relsheet.valves.valve import Valve

Decision: TypeAlias = Literal["complies", "fails", "undecided", "allocated", "no_requirement"]

UNDECIDED = ("lacks_data", "unconfirmed", "no_input")


@dataclass(frozen=True, repr=False)
class Assessment:
    """The result of `assess`.

    Attributes
    ----------
    decision : str
        "fails" if a requirement is missed, "undecided" if one could not be checked, and otherwise
        "complies". With nothing to check, it is "allocated" if the requirement was split among
        the parts, or else "no_requirement".
    measures : tuple of Measure
        Each figure against its requirement.
    reliability, standard, exact : float or None
        The reliability by parts over the period, with common causes: the figure that decides,
        the standard's, and the one that counts a shared part once.
    method : {"standard", "exact"} or None
        Which of the two decides.
    strength : float or None
        The reliability by strength and parameters.
    critical : float or None
        The reliability by critical failures, over the longest of the spans that are checked.
    critical_hours : float or None
        The most hours over which the requirement on critical failures is met.
    single_points : tuple of str
        The parts whose failure alone fails the valve.
    needed : relsheet.systems.RequiredReliability or None
        The reliability that the unknown parts need.
    allocation : Allocation or None
    warnings : tuple of str
    check_parts : tuple of str
        The parts that have no data, or data that a warning questions.
    measurement
        The intermediate values, from which a workbook shows its working.

    References
    ----------
    ST CKBA 008-2011, 5.10 and 9.3.

    Examples
    --------
    >>> from relsheet.valves import PartData, Valve, ValveRequirements, assess
    >>> valve = Valve([PartData("weld", rate=2.5e-8, beta1=5, count=3)], period=30000)
    >>> found = assess(valve, ValveRequirements(0.99))
    >>> found.decision, round(found.reliability, 4), found.single_points
    ('fails', 0.9888, ('weld',))
    """

    measures: tuple[Measure, ...]
    allocation: Allocation | None
    warnings: tuple[str, ...]
    check_parts: tuple[str, ...]
    measurement: Measurement = field(compare=False)

    def __repr__(self) -> str:
        rows = {f"{each.key} {each.method}".strip(): _line(each) for each in self.measures}
        return summary(f"Valve to ST CKBA 008: {self.decision}", rows, self.warnings)

    @property
    def decision(self) -> Decision:
        states = {each.state for each in self.measures if each.decides}
        if "missed" in states:
            return "fails"
        if not states.isdisjoint(UNDECIDED):
            return "undecided"
        judged = (x.requirement == "reliability" and x.state == "met" for x in self.measures)
        if self.allocation and not any(judged):
            return "allocated"
        return "complies" if "met" in states else "no_requirement"

    def measure(self, key: str) -> Measure | None:
        """The measure of this key that decides, if it was calculated."""
        found = (each for each in self.measures if each.key == key and each.decides)
        return next((each for each in found if each.value is not None), None)

    def _figure(self, key: str) -> float | None:
        found = self.measure(key)
        return found.figure if found else None

    @property
    def reliability(self) -> float | None:
        return self._figure("reliability")

    @property
    def standard(self) -> float | None:
        found = self.measurement.by_parts
        return found.reliabilities.standard.reliability if found else None

    @property
    def exact(self) -> float | None:
        found = self.measurement.by_parts
        return found.reliabilities.exact.reliability if found else None

    @property
    def method(self) -> str | None:
        found = self.measurement.by_parts
        return found.reliabilities.method if found else None

    @property
    def strength(self) -> float | None:
        return self._figure("strength")

    @property
    def critical(self) -> float | None:
        figures = (self._figure(key) for key in ("critical", *self.measurement.spans))
        return min((each for each in figures if each is not None), default=None)

    @cached_property
    def critical_hours(self) -> float | None:
        found, over_period = self.measurement.by_parts, self.measure("critical")
        required = self.measurement.requirements.critical
        if found and found.critical and required and over_period and not over_period.at_best:
            hours: float | None = found.critical.longest(required)
            return hours
        return None

    @property
    def single_points(self) -> tuple[str, ...]:
        found = self.measurement.by_parts
        return found.evaluator.single_points if found else ()

    @cached_property
    def needed(self) -> RequiredReliability | None:
        found, required = self.measurement.by_parts, self.measurement.requirements.reliability
        return found.needed(required) if found and required and found.valve.unknown else None


def _line(measure: Measure) -> str:
    value = "not calculated" if measure.figure is None else figure(measure.figure)
    if measure.required is None:
        return value
    state = measure.state if measure.decides else "for comparison"
    return f"{value} (required {figure(measure.required)}: {state})"


def assess(
    valve: Valve,
    requirements: ValveRequirements | None = None,
    *,
    method: Method = "lower",
    combine: Combine = "product",
    confidence: float | None = None,
    confirmed: Confirmation | bool | str | Iterable[str] = False,
) -> Assessment:
    """Calculate a valve by every method that it has data for, and judge it.

    Common causes count in every figure, and never raise one. An input that looks like a slip, such
    as an empty beta1, gives a `ReliabilityWarning`. If the valve would miss a requirement were it
    a slip, that requirement is left undecided.

    Parameters
    ----------
    valve : Valve
    requirements : ValveRequirements, optional
    method : {"lower", "standard", "exact"}
        Which figure decides where a part is used in several places: the standard's, which counts
        each use, the exact one, which counts the part once, or the lower of the two.
    combine : {"product", "minimum"}
        How strengths and parameters are combined. The minimum is optimistic.
    confidence : float, optional
        The one-sided confidence of the lower bound. A valve with tests of parts needs it.
    confirmed : bool
        True to give a verdict on suspect inputs as they are typed.

    Returns
    -------
    Assessment

    References
    ----------
    ST CKBA 008-2011, 5.10, 5.13 to 5.15 and sections 6 to 8.

    Examples
    --------
    >>> from relsheet.systems import CommonCause, Node
    >>> from relsheet.valves import PartData, Valve, ValveRequirements, assess
    >>> valve = Valve(
    ...     [PartData(code, rate=3e-7, beta1=1) for code in ("inner", "outer")],
    ...     period=30000,
    ...     structure=[Node("seals", "parallel", ["inner", "outer"])],
    ...     groups=[CommonCause(["inner", "outer"], beta=0.1)],
    ... )
    >>> assess(valve, ValveRequirements(reliability=0.9999))
    Valve to ST CKBA 008: fails
      reliability  0.999035 (required 0.9999: missed)
      rate         3.21694e-08
      mtbf_hours   1.66667e+06
    """
    checks.instance("valve", valve, Valve, "a Valve")
    requirements = ValveRequirements() if requirements is None else requirements
    checks.instance("requirements", requirements, ValveRequirements, "a ValveRequirements")
    checks.one_of("method", method, METHODS)
    checks.one_of("combine", combine, ("product", "minimum"))
    confirmation = Confirmation.of(confirmed)
    if valve.period:
        requirements.check_rate(valve.period)
    allocation = _allocation(valve, requirements)
    measurement = Measurement(valve, requirements, method, combine, confidence)
    suspects = suspect_inputs(valve, requirements)
    measures = measurement.measures if confirmation.yes else _questioned(measurement, suspects)
    warnings = (*(each.warning for each in suspects), *measurement.cautions())
    doubted = dict.fromkeys([*valve.lacking, *(code for each in suspects for code in each.parts)])
    warn(warnings)
    return Assessment(measures, allocation, warnings, tuple(doubted), measurement)


def _allocation(valve: Valve, requirements: ValveRequirements) -> Allocation | None:
    if not valve.modes:
        return None
    if requirements.reliability is None:
        problem = Text(
            "{required} is empty: enter it, or clear {name}.",
            required=named("required"),
            name=named("modes"),
        )
        raise InputError(problem, "required")
    return allocate(valve.modes, requirements.reliability)


def _questioned(typed: Measurement, suspects: Sequence[SuspectInput]) -> tuple[Measure, ...]:
    """The measures, with those marked that the other reading of the suspect inputs would miss."""
    met = {each.key for each in typed.measures if each.decides and each.state == "met"}
    try:
        other = other_reading(typed.valve, typed.requirements, suspects) if met else None
        measures = replace(typed, valve=other[0], requirements=other[1]).measures if other else ()
        missed = {each.key for each in measures if each.decides and each.state == "missed"}
    except InputError:
        # A reading that cannot even be calculated, such as a certain failure, meets nothing.
        missed = met
    return tuple(replace(each, unconfirmed=each.key in met & missed) for each in typed.measures)
