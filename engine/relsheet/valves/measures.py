"""Every measure that a valve's data gives, each beside the requirement that applies to it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from relsheet.errors import InputError
from relsheet.systems import Bound
from relsheet.systems.chance import in_series
from relsheet.text import Text, named
from relsheet.valves.by_parts import ByParts
from relsheet.valves.critical import CriticalFailures
from relsheet.valves.evaluation import Method, Reliabilities
from relsheet.valves.life import LIFE_KEYS
from relsheet.valves.requirements import Measure, ValveRequirements
from relsheet.valves.strength import Combine, combined
from relsheet.valves.valve import Valve

_ASSIGNED = ("assigned_life", "assigned_hours", "assigned_cycles")


@dataclass(frozen=True)
class Measurement:
    """One pass over a valve."""

    valve: Valve
    requirements: ValveRequirements
    method: Method
    combine: Combine
    confidence: float | None

    @cached_property
    def by_parts(self) -> ByParts | None:
        return ByParts(self.valve, self.method) if self.valve.parts else None

    @cached_property
    def bound(self) -> Bound | None:
        if not self.by_parts or not self.valve.evidence:
            return None
        if self.confidence is None:
            problem = Text(
                "{confidence} is empty: enter it, or clear {evidence}.",
                confidence=named("confidence"),
                evidence=named("evidence"),
            )
            raise InputError(problem, "confidence")
        return self.by_parts.bound(self.confidence)

    @cached_property
    def spans(self) -> dict[str, float | None]:
        """The hours of each assigned value, calculated or required, by the key of its check.

        They are None for cycles, if the valve's cycles in the period are not known.
        """
        valve, found = self.valve, self.valve.durability
        spans: dict[str, float | None] = {}
        if found and valve.critical and valve.life_margin:
            spans["critical_assigned_life"] = found.assigned_life * found.hours_per_year
        if found and valve.critical and valve.resource_margin:
            spans["critical_assigned_hours"] = found.assigned_hours
        per_cycle = valve.period / valve.cycles if valve.period and valve.cycles else None
        for name, hours in zip(_ASSIGNED, (valve.hours_per_year, 1.0, per_cycle), strict=True):
            if required := self.requirements.given.get(name):
                spans[f"critical_required_{name}"] = hours and required * hours
        return spans

    @cached_property
    def measures(self) -> tuple[Measure, ...]:
        given = self.requirements.given
        found = [*self._reliability(), *self._strength(), *self._mtbf(), *self._life()]
        found += self._critical()
        answered = {each.requirement for each in found}
        if self.valve.modes:
            answered.add("reliability")
        found += [Measure(name, None, name) for name in given if name not in answered]
        for each in found:
            if isinstance(each.value, float) and not math.isfinite(each.value):
                raise InputError(Text("A result is too large to calculate: check the units."))
        return tuple(replace(each, required=given.get(each.requirement)) for each in found)

    def _reliability(self) -> Iterator[Measure]:
        if not self.by_parts:
            return
        valve, found = self.valve, self.by_parts.reliabilities
        at_best = bool(valve.lacking)
        measure = Measure("reliability", None, "reliability", at_best=at_best)
        yield from _by_method(measure, found, bool(valve.tree.shared))
        if found.deciding.reliability:
            yield Measure(
                "rate", found.deciding.cumulative_hazard / valve.hours, "rate", at_best=at_best
            )
        elif self.requirements.rate:
            raise InputError(Text("The valve is certain to fail: check the units of its parts."))
        if self.bound:
            at_best = not set(valve.lacking).isdisjoint(self.bound.untested)
            yield Measure("bound", self.bound.lower, "bound", at_best=at_best)

    def _strength(self) -> Iterator[Measure]:
        valve = self.valve
        if valve.strengths or valve.parameters:
            other: Combine = "minimum" if self.combine == "product" else "product"
            for way in (self.combine, other):
                total = in_series([combined(valve.strengths, way), combined(valve.parameters, way)])
                yield Measure("strength", total, "reliability", None, way, way == self.combine)

    def _mtbf(self) -> Iterator[Measure]:
        valve = self.valve
        if self.by_parts and (failures := self.by_parts.expected_failures):
            for key, span in (("mtbf_hours", valve.period), ("mtbf_cycles", valve.cycles)):
                if span:
                    yield Measure(key, span / failures, key, at_best=bool(valve.lacking))

    def _life(self) -> Iterator[Measure]:
        valve = self.valve
        factors = valve.life_margin, valve.resource_margin, valve.resource_margin
        unassigned = [key for key, factor in zip(_ASSIGNED, factors, strict=True) if not factor]
        for key in LIFE_KEYS if valve.durability else ():
            if (value := getattr(valve.durability, key)) is None:
                continue
            # With no safety factor there is no assigned value, but it cannot exceed the full one.
            measure = Measure(key, value, key, self.requirements.given.get(key))
            if key not in unassigned or measure.state == "missed":
                yield measure

    def _critical(self) -> Iterator[Measure]:
        check = self.by_parts and self.by_parts.critical
        if check:
            # A longer span is the harder test, so the period decides only if it is the longest.
            is_longest = all((hours or 0) < check.period for hours in self.spans.values())
            yield from self._over("critical", check, check.period, "critical" * is_longest)
        for key, hours in self.spans.items():
            if check and hours:
                yield from self._over(key, check, hours, "critical")
            else:
                yield Measure(key, None, "critical")
        is_asked = any(key.startswith("critical_required") for key in self.spans)
        if check and is_asked and self.requirements.critical is None:
            yield Measure("critical_threshold", None)

    def _over(
        self, key: str, check: CriticalFailures, hours: float, requirement: str
    ) -> Iterator[Measure]:
        at_best = not set(self.valve.lacking).isdisjoint(check.tree.elements)
        measure = Measure(key, None, requirement, at_best=at_best)
        return _by_method(measure, check.by_both_methods(hours), bool(check.tree.shared))


def _by_method(measure: Measure, found: Reliabilities, differ: bool) -> Iterator[Measure]:
    """The figure that decides, and the other one if a shared part makes them differ."""
    yield replace(measure, value=found.deciding, method=found.method if differ else "")
    if differ:
        other = "exact" if found.method == "standard" else "standard"
        yield replace(measure, value=getattr(found, other), method=other, decides=False)
