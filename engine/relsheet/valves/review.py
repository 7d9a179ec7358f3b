"""How much each diagnostic of a valve matters, which is found by calculation.

The valve is calculated by the other reading of each input in question, and by all of them together.
A requirement that only the input as typed meets is left undecided until that input is confirmed.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter

from relsheet.common_diagnostics import look_alike_names
from relsheet.diagnostics import Confirmation, Diagnostic
from relsheet.errors import InputError
from relsheet.systems import Probabilities
from relsheet.text import Text, joined
from relsheet.valves import diagnostics as rules
from relsheet.valves.inputs import listed
from relsheet.valves.measures import Measurement
from relsheet.valves.part_data import PartData
from relsheet.valves.readings import Reading, of_parts_alone, read_as
from relsheet.valves.requirements import Measure

_TELLING_RATIO = 2.0
"""A figure with no requirement deserves a check if its cumulative hazard could grow so much."""

_FIGURES = {
    "reliability": Text("Reliability by parts"),
    "strength": Text("Reliability by strength and parameters"),
    "critical": Text("Reliability by critical failures"),
}
_WAYS = {
    "standard": Text("by the standard's calculation"),
    "exact": Text("by the exact calculation"),
    "minimum": Text("by the minimum"),
    "product": Text("by the product"),
}


@dataclass(frozen=True)
class Review:
    """The measures with the unconfirmed ones marked, and the parts that are still in question."""

    measures: tuple[Measure, ...]
    diagnostics: tuple[Diagnostic, ...]
    parts: tuple[str, ...]


@dataclass(frozen=True)
class _Effect:
    """The deciding measures by key, as typed and by another reading if that can be calculated."""

    typed: Mapping[str, Measure]
    other: Mapping[str, Measure] | None

    @property
    def lost(self) -> set[str]:
        """The measures that meet their requirements only as typed."""
        met = {key for key, each in self.typed.items() if each.state == "met"}
        if self.other is None:
            # A reading that cannot even be calculated, such as a certain failure, meets nothing.
            return met
        return met & {key for key, each in self.other.items() if each.state == "missed"}

    @property
    def moved(self) -> set[str]:
        return {key for key, each in self.typed.items() if (self.other or {}).get(key) != each}

    @property
    def probabilities(self) -> list[tuple[Probabilities, Probabilities]]:
        """Each one that moves, as typed and by the other reading."""
        other = self.other or {}
        pairs = ((each.value, other[key].value) for key, each in self.typed.items() if key in other)
        return [
            (before, after)
            for before, after in pairs
            if isinstance(before, Probabilities) and isinstance(after, Probabilities)
            if before != after
        ]

    @property
    def spoils_a_figure(self) -> bool:
        """Whether it changes a figure greatly, and there is no verdict to go by instead."""
        if any(self.typed[key].state in ("met", "missed") for key in self.moved):
            return False
        return self.other is None or any(
            after.cumulative_hazard >= _TELLING_RATIO * before.cumulative_hazard
            for before, after in self.probabilities
        )


def review(
    typed: Measurement,
    readings: Sequence[Reading],
    confirmation: Confirmation,
    measure: Callable[[Measurement], Sequence[Measure]] = attrgetter("measures"),
) -> Review:
    """`measure` gives the figures that are wanted of a valve."""
    measures = measure(typed)
    deciding = _deciding(measures)

    def effect(*together: Reading) -> _Effect:
        try:
            return _Effect(deciding, _deciding(measure(read_as(typed, together))))
        except InputError:
            return _Effect(deciding, None)

    is_judged = any(each.state == "met" for each in deciding.values())
    unsettled = {n: x for n, x in enumerate(readings) if not confirmation.covers(x.diagnostic)}
    tried = {n: x for n, x in unsettled.items() if x.is_plain and (is_judged or x.ordinary)}
    effects = {n: effect(each) for n, each in tried.items()}
    lost = {key for each in effects.values() for key in each.lost}
    # What only several readings together would miss depends on each of those that move it.
    jointly = effect(*tried.values()).lost - lost if is_judged and len(tried) > 1 else set()
    found = [
        _weighed(each, effects[n], jointly) if n in effects else each.diagnostic
        for n, each in enumerate(readings)
    ]
    return Review(
        tuple(replace(each, unconfirmed=each.key in lost | jointly) for each in measures),
        tuple(found),
        tuple(code for each in unsettled.values() for code in each.parts),
    )


def _deciding(measures: Sequence[Measure]) -> dict[str, Measure]:
    return {each.key: each for each in measures if each.decides}


def _weighed(reading: Reading, effect: _Effect, jointly: set[str]) -> Diagnostic:
    sentences = [reading.diagnostic.text]
    if reading.ordinary and effect.probabilities:
        before, after = effect.probabilities[0]
        sentences.append(
            Text(
                "{reading}, the probability of failure would be {other:.3g} instead of "
                "{typed:.3g}.",
                reading=reading.ordinary,
                other=after.unreliability,
                typed=before.unreliability,
            )
        )
    if decides := bool(effect.lost or effect.moved & jointly):
        sentences.append(Text("Whether a requirement is met depends on this."))
    is_check = decides or not reading.ordinary or effect.spoils_a_figure
    return replace(
        reading.diagnostic, text=joined(sentences), severity="check" if is_check else "note"
    )


def of_table(rows: Sequence[tuple[int, PartData]]) -> Iterator[Diagnostic]:
    """What the parts show by themselves. An ordinary input cannot be weighed, and is a note."""
    for each in of_parts_alone(rows):
        yield replace(each.diagnostic, severity="note") if each.ordinary else each.diagnostic
    yield from look_alike_names(((row, part.code) for row, part in rows), "parts")


def of_calculation(typed: Measurement) -> Iterator[Diagnostic]:
    """What the figures themselves show."""
    yield from of_groups(typed)
    yield from _of_tests(typed)
    yield from _of_methods(typed.measures)


def of_groups(typed: Measurement) -> Iterator[Diagnostic]:
    counted = typed.by_parts.evaluator.groups if typed.by_parts else []
    for row, group in enumerate(typed.valve.groups):
        if group not in counted:
            text = Text(
                "The common cause of {parts} does not lower the valve's reliability, since "
                "these parts act in series. If they back each other up, join them by OR.",
                parts=listed(group.elements),
            )
            yield rules.GROUP_IN_SERIES(text, "groups", row, subject=group.elements[0])


def _of_tests(typed: Measurement) -> Iterator[Diagnostic]:
    bound, required = typed.bound, typed.requirements.reliability
    if bound and required and not bound.estimate.reaches(required):
        text = Text(
            "At the failure rates seen in the tests, the valve's reliability is {value:.15g}, "
            "which misses the requirement. Check the parts' data against the tests.",
            value=_rounded(bound.estimate.reliability, required),
        )
        fails = _deciding(typed.measures)["reliability"].state == "missed"
        yield rules.TESTS_DISAGREE(text, "evidence", severity="note" if fails else None)
    if bound and bound.untested:
        text = Text(
            "The lower bound allows for no uncertainty in the parts that were not tested: {parts}.",
            parts=listed(bound.untested),
        )
        yield rules.UNTESTED_PARTS(text, "evidence")


def _of_methods(measures: Sequence[Measure]) -> Iterator[Diagnostic]:
    deciding = _deciding(measures)
    others = {each.key: each for each in measures if not each.decides}
    missed = {key for key, each in deciding.items() if each.state == "missed"}
    differing = [key for key, each in others.items() if (each.state == "missed") != (key in missed)]
    surely_fails = any(
        key not in differing or deciding[key].method in ("exact", "product") for key in missed
    )
    # The critical failures are checked over several spans, of which one is enough to name.
    for subject, key in {key.partition("_")[0]: key for key in differing}.items():
        chosen, other, required = deciding[key], others[key], deciding[key].required or 0
        text = Text(
            "{figure} is {chosen:.15g} {way}, which decides, but {other:.15g} {other_way}. Only "
            "one of them meets the required {required:.15g}.",
            figure=_FIGURES[subject],
            chosen=_rounded(chosen.figure or 0, required),
            way=_WAYS[chosen.method],
            other=_rounded(other.figure or 0, required),
            other_way=_WAYS[other.method],
            required=required,
        )
        argument = "combine" if subject == "strength" else "method"
        yield rules.METHODS_DISAGREE(
            text, argument, subject=subject, severity="note" if surely_fails else None
        )


def _rounded(reliability: float, required: float) -> float:
    """To six places, or to as many more as keep it apart from the requirement."""
    gap = abs(reliability - required)
    return round(reliability, max(6, math.ceil(-math.log10(gap))) if gap else 15)
