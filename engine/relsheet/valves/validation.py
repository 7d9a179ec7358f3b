"""What cannot be right in a valve's description, and so is an error."""

from collections.abc import Mapping, Sequence

from relsheet.errors import InputError
from relsheet.systems import CommonCause, Node, Tree
from relsheet.text import Text, named
from relsheet.valves.diagnostics import HIGH_RATE, MOST_YEARS, missing_factor
from relsheet.valves.life import life_from_rate
from relsheet.valves.part_data import PartData

_CERTAIN_FAILURE = 10.0


def check_units(part: PartData, cycles: float | None) -> None:
    loaded = part.loaded_time
    if part.unit == "cycles" and loaded and loaded % 1 and (loaded < 1 or cycles is None):
        raise InputError(
            Text(
                "{part!r} is rated in cycles, but {column} is {loaded:.15g}, which looks like "
                "hours: enter whole cycles, or clear it to take all of the valve's cycles.",
                part=part.code,
                column=named("loaded_time", "parts"),
                loaded=loaded,
            )
        )
    if part.unit == "cycles" and part.has_data and loaded is None and cycles == 0:
        raise InputError(
            Text(
                "{part!r} is rated in cycles, but the valve makes none, so it could never fail: "
                "enter the valve's cycles in the period, or rate the part in hours.",
                part=part.code,
            )
        )
    if part.unit == "years" and (part.reference or 0) > MOST_YEARS:
        raise InputError(
            Text(
                "The reliability of {part!r} is known over {years:.15g} years: if these are "
                "hours or cycles, change the row's unit.",
                part=part.code,
                years=part.reference,
            )
        )


def check_rate(part: PartData, cumulative_hazard: float) -> None:
    if part.rate and part.rate >= HIGH_RATE and cumulative_hazard > _CERTAIN_FAILURE:
        raise InputError(
            Text(
                "At a failure rate of {rate:.15g}, {part!r} would fail {failures:.0f} times in the "
                "period. {hint}",
                rate=part.rate,
                part=part.code,
                failures=min(cumulative_hazard, 1e15),
                hint=missing_factor(part.rate),
            )
        )


def check_gate(gate: Node, parts: Mapping[str, PartData], scheme: str | None) -> None:
    if gate.gate in (None, "xor"):
        raise InputError(
            Text(
                "{node!r} needs a gate of the standard: enter and, or, not, or a number k for at "
                "least k.",
                node=gate.name,
            )
        )
    if gate.gate == "not" and scheme == "blocks":
        raise InputError(
            Text(
                "{node!r} is a NOT gate, which a block diagram cannot have: remove it, or clear "
                "{scheme}.",
                node=gate.name,
                scheme=named("scheme"),
            )
        )
    if len(gate.inputs) > 1 or gate.gate in ("and", "not"):
        return
    (code,) = gate.inputs
    if code in parts and (count := parts[code].count) > 1:
        raise InputError(
            Text(
                "{node!r} is a redundant group with the one input {part!r}, whose count of {count} "
                "means that all must work. If they back each other up, give each a row and a code "
                "of its own, and list all of these as inputs. If not, change the gate to AND.",
                node=gate.name,
                part=code,
                count=count,
            )
        )
    if gate.gate == "or":
        raise InputError(
            Text(
                "{node!r} is an OR gate with the one input {part!r}, so it gives no redundancy: "
                "add the other inputs, or change the gate to AND.",
                node=gate.name,
                part=code,
            )
        )


def check_groups(groups: Sequence[CommonCause], tree: Tree) -> None:
    seen: set[str] = set()
    for row, group in enumerate(groups):
        tree.check_elements(group.elements, "groups", row)
        if len(group.elements) < 2:
            problem = Text(
                "A common-cause group needs two or more parts, each with a row of its own: list "
                "their codes, separated by semicolons."
            )
            raise InputError(problem, "groups", row)
        for code in group.elements:
            if code in seen:
                problem = Text(
                    "{part!r} is listed twice among the common causes: a part belongs to one "
                    "group.",
                    part=code,
                )
                raise InputError(problem, "groups", row)
            seen.add(code)


def life_of(part: str, life: float | None, rate: float | None, hours_per_year: float) -> float:
    """A part's life in years, from whichever of the two is given."""
    if rate is not None and life is None:
        if rate >= HIGH_RATE:
            raise InputError(
                Text(
                    "At a failure rate of {rate:.15g}, {part!r} would last {hours:.4g} h. {hint}",
                    rate=rate,
                    part=part,
                    hours=1 / rate,
                    hint=missing_factor(rate),
                )
            )
        return float(life_from_rate(max(rate, 1e-300), hours_per_year))
    if life is None or rate is not None:
        problem = Text("{part!r} needs either a life or a failure rate: enter one.", part=part)
        raise InputError(problem)
    if life > MOST_YEARS:
        raise InputError(
            Text(
                "{part!r} has a life of {life:.15g} years: if these are hours, enter {years:.4g}.",
                part=part,
                life=life,
                years=life / hours_per_year,
            )
        )
    return life
