"""The inputs of a valve that may mean something else, and what that would be."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from relsheet.common_diagnostics import COMPLEMENT, complements, look_alike_names
from relsheet.diagnostics import Diagnostic, Rule
from relsheet.systems import Node
from relsheet.text import Text, joined
from relsheet.valves import diagnostics as rules
from relsheet.valves.inputs import listed
from relsheet.valves.measures import Measurement
from relsheet.valves.part_data import PartData
from relsheet.valves.requirements import argument_of
from relsheet.valves.valve import Valve

USUAL_BETA1 = 5.0
"""The largest beta1 in the standard's examples, and that of most of their parts."""

_HIGHEST_FAILURE_PROBABILITY = 0.2
_MOST_PARTS_APART = 5

_Rows = Sequence[tuple[int, PartData]]


@dataclass(frozen=True)
class Reading:
    """A diagnostic, and what its other reading changes in the `parts`, valve or requirements.

    `ordinary` is set for an input that correct data often has, and names the other reading. Such an
    input deserves a check only where a calculation shows that it matters.
    """

    diagnostic: Diagnostic
    parts: Sequence[str] = ()
    of_parts: Mapping[str, Any] = field(default_factory=dict)
    of_valve: Mapping[str, Any] = field(default_factory=dict)
    required: Mapping[str, float] = field(default_factory=dict)
    ordinary: str = ""

    @property
    def is_plain(self) -> bool:
        return bool(self.of_parts or self.of_valve or self.required)


def read_as(typed: Measurement, readings: Sequence[Reading]) -> Measurement:
    """What would be meant by all of these readings together."""
    parts, changes = dict(typed.valve.data), dict[str, Any]()
    requirements = typed.requirements
    for each in readings:
        changes |= each.of_valve
        parts |= {code: replace(parts[code], **each.of_parts) for code in each.parts}
        requirements = replace(requirements, **each.required)
    valve = replace(typed.valve, parts=list(parts.values()), **changes)
    return replace(typed, valve=valve, requirements=requirements)


def other_readings(typed: Measurement, scope: Collection[str] | None = None) -> list[Reading]:
    """`scope` holds the codes that the result rests on, if not all do."""
    valve, found = typed.valve, list[Reading]()
    if valve.parts:
        rows = [row for row in enumerate(valve.parts) if scope is None or row[1].code in scope]
        found += [*of_parts_alone(rows), *_of_duty(rows, valve), *_of_period(valve)]
        found += [*_of_top_gate(valve), *map(Reading, _of_codes(valve))]
    return [*found, *_of_year(typed), *_of_strengths(valve), *_of_requirements(typed)]


def of_parts_alone(rows: _Rows) -> Iterator[Reading]:
    """Those that need nothing but the parts, each of which comes with its row."""
    usual = {"beta1": USUAL_BETA1}
    if empty := [(row, part.code) for row, part in rows if part.is_timed and part.beta1 is None]:
        codes = [code for _, code in empty]
        text = Text(
            "β1 is empty for {parts}, and is taken as 1. The standard's examples use 5 for most "
            "parts: enter β1 from Table Б.1, or 1 if the rate needs no correction.",
            parts=listed(codes),
        )
        diagnostic = rules.BETA1_EMPTY(text, "parts", empty[0][0])
        yield Reading(diagnostic, codes, usual, ordinary=Text("With β1 = 5"))
    low = [(row, part, d) for row, part in rows for d in rules.low_beta1(part.beta1 or 1)]
    yield from _by_part(low, usual)
    yield from _by_part(
        [(row, part, d) for row, part in rows for d in rules.high_rate(part.rate or 0)]
    )
    yield from _by_part(
        [(row, part, d) for row, part in rows for d in complements(probability=part.probability)]
    )


def _by_part(
    found: Sequence[tuple[int, PartData, Diagnostic]],
    changes: Mapping[str, Any] | None = None,
    ordinary: str = "",
) -> Iterator[Reading]:
    """A reading for each part. Many parts show one habit, and so share one reading."""
    is_habit = len(found) > _MOST_PARTS_APART
    for group in [found] if is_habit else [[each] for each in found]:
        (row, _, first), codes = group[0], [part.code for _, part, _ in group]
        text = joined([listed(codes), first.text], ": ")
        # With no subject, the shared rule's code would confirm a requirement too.
        whole = "parts" if first.rule is COMPLEMENT else ""
        diagnostic = first.rule(text, "parts", row, subject=whole if is_habit else codes[0])
        yield Reading(diagnostic, codes, changes or {}, ordinary=ordinary)


def _of_duty(rows: _Rows, valve: Valve) -> Iterator[Reading]:
    def found(rule: Rule, text: Text, codes: set[str]) -> list[tuple[int, PartData, Diagnostic]]:
        return [(row, part, rule(text)) for row, part in rows if part.code in codes]

    cycled = [part for part in valve.parts if part.unit == "cycles"]
    if valve.period != valve.cycles:
        text = Text(
            "The unit is cycles, but the reliability is known over as many cycles as the period "
            "has hours. Check the unit."
        )
        codes = {part.code for part in cycled if part.reference == valve.period}
        changes = {"unit": "hours", "loaded_time": None}
        yield from _by_part(found(rules.HOURS_AS_CYCLES, text, codes), changes)
    if not valve.cycles:
        return
    text = Text(
        "The unit is cycles, and fewer than the valve's {cycles:.15g} are under load. Check that "
        "the time under load is in cycles, not hours.",
        cycles=valve.cycles,
    )
    least = valve.cycles * (1 - 1e-12)
    codes = {x.code for x in cycled if x.loaded_time is not None and x.loaded_time < least}
    throughout, words = {"loaded_time": None}, Text("With all the cycles under load")
    yield from _by_part(found(rules.FEWER_CYCLES, text, codes), throughout, words)
    if valve.period != valve.cycles:
        text = Text(
            "The unit is hours, but the time under load equals the valve's number of cycles. "
            "Check that it is in hours."
        )
        codes = {x.code for x in valve.parts if x.unit == "hours" and x.loaded_time == valve.cycles}
        yield from _by_part(found(rules.CYCLES_AS_HOURS, text, codes), throughout)


def _of_period(valve: Valve) -> Iterator[Reading]:
    for each in rules.years_as_hours("period", valve.hours, valve.hours_per_year):
        yield Reading(each, of_valve={"period": valve.hours * valve.hours_per_year})


def _of_year(typed: Measurement) -> Iterator[Reading]:
    valve, hours = typed.valve, typed.valve.hours_per_year
    if (
        valve.lives
        or typed.requirements.assigned_life
        or any(x.unit == "years" for x in valve.parts)
    ):
        for each in rules.short_year(hours):
            yield Reading(each, of_valve={"hours_per_year": hours * (365 if hours <= 24 else 24)})


def _of_strengths(valve: Valve) -> Iterator[Reading]:
    for each in rules.stress_units([x.safety_factor for x in valve.strengths], "strengths"):
        meant = [replace(x, stress=x.stress * rules.KGF_PER_MPA) for x in valve.strengths]
        yield Reading(each, of_valve={"strengths": meant}, ordinary=Text("In those two units"))


def _of_requirements(typed: Measurement) -> Iterator[Reading]:
    year = typed.valve.hours_per_year
    for name, value in typed.requirements.given.items():
        if name in ("reliability", "critical", "bound"):
            meant = {name: 1 - value} if value <= _HIGHEST_FAILURE_PROBABILITY else {}
            yield from (
                Reading(x, required=meant) for x in complements(**{argument_of(name): value})
            )
        if name.endswith("_hours"):
            for each in rules.years_as_hours(argument_of(name), value, year):
                yield Reading(each, required={name: value * year})


def _of_top_gate(valve: Valve) -> Iterator[Reading]:
    tree = valve.tree
    top = tree[tree.top]
    if top.gate == "not" or top.needed == len(top.inputs) or valve.is_block_diagram:
        return
    text = Text(
        "The top gate, {top}, lets the valve work when one of its inputs has failed. Here OR "
        "means redundancy, unlike in a fault tree: failure modes are joined by AND "
        "(formula 14).",
        top=top.name,
    )
    row = [node.name for node in valve.structure].index(top.name)
    # Redundancy has no need of an OR under an OR, but that is the usual shape of a fault tree.
    if top.gate == "or" and any(tree[name].gate == "or" for name in top.inputs):
        remedy = Text("If these are the gates of a fault tree, swap AND and OR in all of them.")
        diagnostic = rules.FAULT_TREE_GATES(joined([text, remedy]), "structure", row)
        dual = [_dual(tree[node.name]) for node in valve.structure]
        yield Reading(diagnostic, of_valve={"structure": dual})
    else:
        yield Reading(rules.REDUNDANT_TOP(text, "structure", row))


def _dual(node: Node) -> Node:
    """The gate that speaks of working, if this one speaks of failing."""
    if node.gate == "not" or len(node.inputs) == 1:
        return node
    return Node(node.name, len(node.inputs) - node.needed + 1, node.inputs)


def _of_codes(valve: Valve) -> Iterator[Diagnostic]:
    for row, given in enumerate(valve.structure):
        gate = valve.tree[given.name]
        if gate.needed < len(gate.inputs) and len(set(gate.inputs)) < len(gate.inputs):
            text = Text(
                "The redundant group {node} lists one code twice. A code is one physical part: "
                "give each of two like parts a row of its own.",
                node=gate.name,
            )
            yield rules.OWN_BACKUP(text, "structure", row, subject=gate.name)
    codes = [*valve.data, *(node.name for node in valve.structure)]
    for each in look_alike_names(enumerate(codes), "parts"):
        gate_row = (each.row or 0) - len(valve.parts)
        yield each if gate_row < 0 else replace(each, argument="structure", row=gate_row)
