"""A valve as its designer describes it. It is checked once, when it is made."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from relsheet import checks
from relsheet.diagnostics import quietly
from relsheet.errors import InputError
from relsheet.summary import summary
from relsheet.systems import CommonCause, Node, Probabilities, Tree
from relsheet.systems.names import free_name
from relsheet.text import Text, named
from relsheet.valves import validation
from relsheet.valves.critical import critical_branch
from relsheet.valves.inputs import each_row, items
from relsheet.valves.life import HOURS_PER_YEAR, Durability, check_hours_per_year
from relsheet.valves.part_data import PartData, PartTest, Unit
from relsheet.valves.parts import Part
from relsheet.valves.strength import Parameter, StressStrength

Scheme: TypeAlias = Literal["blocks", "modes"]

_LISTS: Mapping[str, tuple[str, type]] = {
    "parts": ("PartData objects", PartData),
    "structure": ("Node objects", Node),
    "groups": ("CommonCause objects", CommonCause),
    "critical": ("codes", str),
    "unknown": ("codes", str),
    "evidence": ("PartTest objects", PartTest),
    "strengths": ("StressStrength objects", StressStrength),
    "parameters": ("Parameter objects", Parameter),
    "modes": ("pairs (mode, part)", object),
    "lives": ("numbers", object),
}
_NEED_PARTS = ("structure", "unknown", "critical", "groups", "evidence")


@dataclass(frozen=True, repr=False)
class Valve:
    """What is known of a valve at the design stage. Give the lists that you have data for.

    Parameters
    ----------
    parts : sequence of PartData
        A row for each physical part.
    period : float, optional
        The hours that the valve must last, under load and idle together. Parts need it.
    structure : sequence of relsheet.systems.Node
        The gates over the parts' codes: "and" or "series" where all inputs must work, "or" or
        "parallel" where one is enough, and k where at least k must. With none, all parts must work.
    scheme : {"blocks", "modes"}, optional
        Whether the structure is a block diagram (6.1) or a scheme of failure modes (6.2). This
        changes the clauses cited, and no figure. By default it is a block diagram if it has no
        gates, or has "series" or "parallel" ones.
    cycles : float, optional
        The cycles in the period.
    hours_per_year : float
        Operating hours in a year.
    groups : sequence of relsheet.systems.CommonCause
        Redundant parts that one cause can fail together.
    critical : sequence of str
        The critical failure modes or parts.
    unknown : sequence of str
        The parts to solve for. They may have no data.
    evidence : sequence of PartTest
        Tests of parts, for a lower confidence bound.
    strengths : sequence of StressStrength
    parameters : sequence of Parameter
        The data of the strength, load and parameter method (6.3).
    modes : sequence of (str, str)
        Pairs (mode, part), over which to allocate the required reliability (6.4).
    lives : sequence of float
        The lives, in years, of the parts that cannot be replaced or repaired.
    life_margin, resource_margin : float, optional
        The safety factors that give the assigned life and resource.

    References
    ----------
    ST CKBA 008-2011, 6.1.2, 6.2.2, 6.3.2 and 6.4.2.

    Examples
    --------
    >>> from relsheet.valves import PartData, Valve
    >>> Valve([PartData("weld", rate=2.5e-8, beta1=5, count=3)], period=30000)
    Valve
      period  30000
      parts   1
    """

    parts: Sequence[PartData] = ()
    period: float | None = None
    _: KW_ONLY
    structure: Sequence[Node] = ()
    scheme: Scheme | None = None
    cycles: float | None = None
    hours_per_year: float = HOURS_PER_YEAR
    groups: Sequence[CommonCause] = ()
    critical: Sequence[str] = ()
    unknown: Sequence[str] = ()
    evidence: Sequence[PartTest] = ()
    strengths: Sequence[StressStrength] = ()
    parameters: Sequence[Parameter] = ()
    modes: Sequence[tuple[str, str]] = ()
    lives: Sequence[float] = ()
    life_margin: float | None = None
    resource_margin: float | None = None
    durability: Durability | None = field(init=False, compare=False)

    def __post_init__(self) -> None:
        for name, (wanted, kind) in _LISTS.items():
            object.__setattr__(self, name, items(name, getattr(self, name), wanted, kind))
        check_hours_per_year(self.hours_per_year)
        if self.period is not None:
            checks.positive("period", self.period)
        if self.cycles is not None:
            checks.non_negative("cycles", self.cycles)
        if self.scheme is not None:
            checks.one_of("scheme", self.scheme, ("blocks", "modes"))
        # The diagnostics of a valve's parts and lives are for `assess` to weigh and report.
        with quietly():
            self._check_lists()
            object.__setattr__(self, "durability", self._durability() if self.lives else None)

    def _check_lists(self) -> None:
        if self.parts:
            self._check_parts()
        elif filled := next((name for name in _NEED_PARTS if getattr(self, name)), None):
            problem = Text(
                "{name} is filled in, but no parts are listed: list them, or clear {name}.",
                name=named(filled),
            )
            raise InputError(problem, filled, 0)

    def __repr__(self) -> str:
        counts = {name: len(getattr(self, name)) or None for name in _LISTS}
        return summary("Valve", {"period": self.period, "cycles": self.cycles, **counts})

    def _check_parts(self) -> None:
        self.tree.check_elements(self.unknown, "unknown")
        each_row("parts", self.parts, self._check_data)
        hazards = {code: part.cumulative_hazard for code, part in self.in_period.items()}
        each_row("parts", self.parts, lambda part: validation.check_units(part, self.cycles))
        each_row("parts", self.parts, lambda part: validation.check_rate(part, hazards[part.code]))
        gates = [self.tree[gate.name] for gate in self.structure]
        each_row("structure", gates, lambda x: validation.check_gate(x, self.data, self.scheme))
        each_row("evidence", self.evidence, self._check_test)
        validation.check_groups(self.groups, self.tree)
        if self.critical:
            critical_branch(self.tree, self.critical)

    def _check_data(self, part: PartData) -> None:
        if not part.has_data and part.code not in self.unknown:
            raise InputError(
                Text(
                    "{part!r} has no data: enter its failure rate or its known reliability, or "
                    "name it in {unknown}.",
                    part=part.code,
                    unknown=named("unknown"),
                )
            )

    def _check_test(self, test: PartTest) -> None:
        self.tree.check_elements(test.elements, "evidence")
        if len({self.data[code].unit for code in test.elements}) > 1:
            raise InputError(
                Text(
                    "{parts} are rated in different units, so one exposure cannot serve them: "
                    "give each unit its own row.",
                    parts="; ".join(test.elements),
                )
            )

    def _durability(self) -> Durability:
        year = self.hours_per_year
        cycles = self.cycles * year / self.period if self.cycles and self.period else None
        factors = (1.0 if f is None else f for f in (self.life_margin, self.resource_margin))
        return Durability(self.lives, year, cycles, *factors)

    @property
    def hours(self) -> float:
        """The period, for a calculation that cannot do without it."""
        if self.period is None:
            problem = Text(
                "{period} is empty: enter the hours that the parts must last.",
                period=named("period"),
            )
            raise InputError(problem, "period")
        return self.period

    def period_in(self, unit: Unit) -> float | None:
        spans = {"hours": self.hours, "years": self.hours / self.hours_per_year}
        return spans.get(unit, self.cycles)

    @cached_property
    def tree(self) -> Tree:
        """The gates over the parts."""
        elements = [Node(part.code) for part in self.parts]
        if not self.structure:
            codes = [part.code for part in self.parts]
            elements.append(Node(free_name("Σ", codes), "and", codes))
        try:
            return Tree([*self.structure, *elements])
        except InputError as error:
            row, gates = error.row or 0, len(self.structure)
            if row < gates:
                raise InputError(error.text, "structure", error.row) from None
            raise InputError(error.text, "parts", row - gates) from None

    @property
    def is_block_diagram(self) -> bool:
        """Whether the structural method (6.1) applies, rather than that of failure criteria."""
        if self.scheme:
            return self.scheme == "blocks"
        words = {str(node.gate) for node in self.structure}
        return "not" not in words and (not words or not words.isdisjoint(("series", "parallel")))

    @cached_property
    def data(self) -> Mapping[str, PartData]:
        return {part.code: part for part in self.parts}

    @cached_property
    def in_period(self) -> Mapping[str, Part]:
        """Each part over the period, by code."""
        spans = {part.unit: self.period_in(part.unit) for part in self.parts}
        made = each_row("parts", self.parts, lambda part: part.over(spans[part.unit]))
        return dict(zip(self.data, made, strict=True))

    @cached_property
    def probabilities(self) -> dict[str, Probabilities]:
        return {code: part.chance for code, part in self.in_period.items()}

    @cached_property
    def lacking(self) -> tuple[str, ...]:
        """The parts with no data. They count as never failing."""
        return tuple(part.code for part in self.parts if not part.has_data)
