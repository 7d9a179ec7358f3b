"""Inputs that may be right, but that are often slips. Each gives a warning.

Where the other reading is plain, the valve is assessed by it too, and a requirement that only the
reading as typed meets is left undecided.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from relsheet.look_alikes import skeleton
from relsheet.systems import Node
from relsheet.text import Text, joined, named
from relsheet.valves.part_data import PartData
from relsheet.valves.requirements import ValveRequirements, argument_of
from relsheet.valves.validation import HIGH_RATE, missing_factor
from relsheet.valves.valve import Valve

USUAL_BETA1 = 5.0
"""The largest beta1 in the standard's examples, and that of most of their parts."""

_LONGEST_IN_YEARS = 60
_HIGHEST_FAILURE_PROBABILITY = 0.2
_KGF_PER_MPA = 10.197


@dataclass(frozen=True)
class SuspectInput:
    """The other reading changes the valve, each of the `parts`, or the requirements."""

    warning: Text
    parts: Sequence[str] = ()
    part_changes: Mapping[str, Any] = field(default_factory=dict)
    changes: Mapping[str, Any] = field(default_factory=dict)
    required: Mapping[str, float] = field(default_factory=dict)


def listed(names: Sequence[str], most: int = 20) -> Text:
    """Names for a sentence, cut short if they are many."""
    shown, more = joined(names[:most], "; "), len(names) - most
    return Text("{names} and {more} more", names=shown, more=more) if more > 0 else shown


def suspect_inputs(valve: Valve, requirements: ValveRequirements) -> list[SuspectInput]:
    found = [*_in_parts(valve), *_in_period(valve), *_in_structure(valve)] if valve.parts else []
    return [*found, *_in_year(valve), *_in_strengths(valve), *_in_requirements(valve, requirements)]


def other_reading(
    valve: Valve, requirements: ValveRequirements, suspects: Sequence[SuspectInput]
) -> tuple[Valve, ValveRequirements] | None:
    """What would be meant if each suspect input were the slip that it looks like."""
    if not any(each.part_changes or each.changes or each.required for each in suspects):
        return None
    parts, changes = dict(valve.data), dict[str, Any]()
    for each in suspects:
        changes |= each.changes
        parts |= {code: replace(parts[code], **each.part_changes) for code in each.parts}
        requirements = replace(requirements, **each.required)
    return replace(valve, parts=list(parts.values()), **changes), requirements


def _in_parts(valve: Valve) -> Iterator[SuspectInput]:
    if codes := [part.code for part in valve.parts if part.is_timed and part.beta1 is None]:
        warning = Text(
            "β1 is empty for {parts}, and is taken as 1. The standard's examples use 5 for most "
            "parts: enter β1 from Table Б.1, or 1 if the rate needs no correction.",
            parts=listed(codes),
        )
        yield SuspectInput(warning, codes, {"beta1": USUAL_BETA1})
    if codes := [part.code for part in valve.parts if (part.beta1 or 1) < 1]:
        warning = Text(
            "β1 is below 1 for {parts}, though a load raises the failure rate. Check that β2 is "
            "not in its place.",
            parts=listed(codes),
        )
        yield SuspectInput(warning, codes, {"beta1": USUAL_BETA1})
    if codes := [part.code for part in valve.parts if _is_known_over_the_hours(part, valve)]:
        warning = Text(
            "These parts are rated in cycles, but their reliability is known over as many cycles "
            "as the period has hours: {parts}. Check their unit.",
            parts=listed(codes),
        )
        yield SuspectInput(warning, codes, {"unit": "hours", "loaded_time": None})
    if codes := [part.code for part in valve.parts if _has_fewer_cycles(part, valve)]:
        warning = Text(
            "These parts are rated in cycles, and are counted for fewer than the valve's "
            "{cycles:.15g}: {parts}. Check that their time under load is in cycles, not hours.",
            cycles=valve.cycles,
            parts=listed(codes),
        )
        yield SuspectInput(warning, codes, {"loaded_time": None})
    if codes := [part.code for part in valve.parts if _has_cycles_for_hours(part, valve)]:
        warning = Text(
            "These parts are rated in hours, but their time under load equals the valve's number "
            "of cycles: {parts}. Check that it is in hours.",
            parts=listed(codes),
        )
        yield SuspectInput(warning, codes, {"loaded_time": None})
    if high := {part.code: part.rate for part in valve.parts if (part.rate or 0) >= HIGH_RATE}:
        rate = next(iter(high.values())) or 0
        warning = Text(
            "The failure rate of {parts} is as high as {rate:.15g}. {hint}",
            parts=listed([*high]),
            rate=rate,
            hint=missing_factor(rate),
        )
        yield SuspectInput(warning, [*high])


def _has_fewer_cycles(part: PartData, valve: Valve) -> bool:
    is_given = part.unit == "cycles" and part.loaded_time is not None
    return is_given and (part.loaded_time or 0) < (valve.cycles or 0) * (1 - 1e-12)


def _is_known_over_the_hours(part: PartData, valve: Valve) -> bool:
    return part.unit == "cycles" and part.reference == valve.period != valve.cycles


def _has_cycles_for_hours(part: PartData, valve: Valve) -> bool:
    is_given = part.unit == "hours" and bool(part.loaded_time)
    return is_given and part.loaded_time == valve.cycles != valve.period


def _in_period(valve: Valve) -> Iterator[SuspectInput]:
    if valve.hours <= _LONGEST_IN_YEARS:
        hours = valve.hours * valve.hours_per_year
        warning = _years_for_hours("period", valve.hours, hours)
        yield SuspectInput(warning, changes={"period": hours})


def _in_year(valve: Valve) -> Iterator[SuspectInput]:
    if (hours := valve.hours_per_year) <= 24 or hours in (365, 366):
        warning = Text(
            "A year has only {hours:.15g} operating hours. Check that these are not days, or the "
            "hours of one day.",
            hours=hours,
        )
        meant = hours * (365 if hours <= 24 else 24)
        yield SuspectInput(warning, changes={"hours_per_year": meant})


def _in_strengths(valve: Valve) -> Iterator[SuspectInput]:
    if valve.strengths and all(each.safety_factor > _KGF_PER_MPA for each in valve.strengths):
        warning = Text(
            "Every safety factor on strength is above 10. Check that the allowable and the "
            "calculated stresses are in one unit, and not in kgf/cm² and MPa."
        )
        meant = [replace(each, stress=each.stress * _KGF_PER_MPA) for each in valve.strengths]
        yield SuspectInput(warning, changes={"strengths": meant})


def _in_requirements(valve: Valve, requirements: ValveRequirements) -> Iterator[SuspectInput]:
    for name, value in requirements.given.items():
        if name in ("reliability", "critical", "bound") and value <= _HIGHEST_FAILURE_PROBABILITY:
            warning = Text(
                "{name} is only {value:.15g}. If that is the probability of failure allowed, "
                "enter {meant:.15g}.",
                name=named(argument_of(name)),
                value=value,
                meant=1 - value,
            )
            yield SuspectInput(warning, required={name: 1 - value})
        if name.endswith("_hours") and value <= _LONGEST_IN_YEARS:
            hours = value * valve.hours_per_year
            warning = _years_for_hours(argument_of(name), value, hours)
            yield SuspectInput(warning, required={name: hours})


def _years_for_hours(name: str, value: float, meant: float) -> Text:
    return Text(
        "{name} is only {value:.15g} h. If years were meant, enter {meant:.15g}.",
        name=named(name),
        value=value,
        meant=meant,
    )


def _in_structure(valve: Valve) -> Iterator[SuspectInput]:
    tree = valve.tree
    top = tree[tree.top]
    if top.gate != "not" and top.needed < len(top.inputs) and not valve.is_block_diagram:
        warning = Text(
            "The top gate, {top}, lets the valve work when one of its inputs has failed. Here OR "
            "means redundancy, unlike in a fault tree: failure modes are joined by AND "
            "(formula 14).",
            top=top.name,
        )
        # Redundancy has no need of an OR under an OR, but that is the usual shape of a fault tree.
        is_fault_tree = top.gate == "or" and any(tree[name].gate == "or" for name in top.inputs)
        dual = [_dual(tree[node.name]) for node in valve.structure]
        yield SuspectInput(warning, changes={"structure": dual} if is_fault_tree else {})
    gates = (node for node in tree.nodes if node.gate not in (None, "and", "not"))
    if codes := [node.name for node in gates if len(set(node.inputs)) < len(node.inputs)]:
        yield SuspectInput(
            Text(
                "These redundant groups list one code twice: {nodes}. A code is one physical "
                "part: give each of two like parts a row of its own.",
                nodes=listed(codes),
            )
        )
    spellings = defaultdict(list)
    for code in tree.by_name:
        spellings[skeleton(code)].append(code)
    if twins := [code for codes in spellings.values() if len(codes) > 1 for code in codes]:
        yield SuspectInput(
            Text(
                "These codes differ only in letter case or by Latin and Cyrillic look-alike "
                "letters, and are taken for different things: {codes}.",
                codes=listed(twins),
            )
        )


def _dual(node: Node) -> Node:
    """The gate that speaks of working, if this one speaks of failing."""
    if node.gate == "not" or len(node.inputs) == 1:
        return node
    return Node(node.name, len(node.inputs) - node.needed + 1, node.inputs)
