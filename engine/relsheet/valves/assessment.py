"""The whole valve against its requirements: every figure and verdict of ST CKBA 008."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from relsheet import checks
from relsheet.diagnostics import Confirmation, Diagnostic, quietly, report, warnings_of
from relsheet.errors import InputError
from relsheet.summary import figure, summary
from relsheet.systems import RequiredReliability
from relsheet.text import Text, named
from relsheet.valves.allocation import Allocation, allocate
from relsheet.valves.critical import critical_branch
from relsheet.valves.diagnostics import years_as_hours
from relsheet.valves.evaluation import METHODS, Method
from relsheet.valves.measures import Measurement
from relsheet.valves.readings import other_readings
from relsheet.valves.requirements import Measure, ValveRequirements
from relsheet.valves.review import of_calculation, of_groups, review
from relsheet.valves.strength import Combine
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
    diagnostics : tuple of relsheet.Diagnostic
    warnings : tuple of str
        The texts of the open diagnostics, and of the notes that bear on a figure.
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
    diagnostics: tuple[Diagnostic, ...] = ()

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

    Common causes count in every figure, and never raise one. An input that may mean something
    else, such as an empty beta1, gets a diagnostic. If the valve would miss a requirement by the
    other reading, that requirement is left undecided until the input is confirmed.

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
    confirmed : str, list of str or bool
        The codes of the diagnostics whose input is right as typed. True confirms every input that
        can leave a requirement undecided.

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
    measurement = Measurement(valve, requirements, method, combine, confidence)
    with quietly():
        allocation = _allocation(valve, requirements)
        found = list(of_calculation(measurement))
        reviewed = review(measurement, other_readings(measurement), confirmation)
    if allocation:
        # The requirement has been reviewed with the others.
        found += [each for each in allocation.diagnostics if each.argument == "modes"]
    diagnostics = confirmation.apply([*reviewed.diagnostics, *found])
    report(diagnostics)
    parts = tuple(dict.fromkeys([*valve.lacking, *reviewed.parts]))
    warnings = warnings_of(diagnostics)
    return Assessment(reviewed.measures, allocation, warnings, parts, measurement, diagnostics)


def critical_reliability(valve: Valve, hours: float, method: Method) -> float:
    """The reliability by critical failures over any time, with the diagnostics that bear on it."""

    def over_hours(each: Measurement) -> list[Measure]:
        failures = each.by_parts and each.by_parts.critical
        return [Measure("critical", failures.by_both_methods(hours).deciding)] if failures else []

    typed = Measurement(valve, ValveRequirements(), method, "product", None)
    with quietly():
        scope = set(critical_branch(valve.tree, valve.critical).elements)
        groups = [group for group in valve.groups if not scope.isdisjoint(group.elements)]
        scope.update(code for group in groups for code in group.elements)
        reviewed = review(typed, other_readings(typed, scope), Confirmation(), over_hours)
        found = [each for each in of_groups(typed) if valve.groups[each.row or 0] in groups]
    report([*reviewed.diagnostics, *found, *years_as_hours("hours", hours, valve.hours_per_year)])
    return reviewed.measures[0].figure or 0.0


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
