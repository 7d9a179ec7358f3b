"""The inverse problem: what parts must reach for the valve to (ST CKBA 008, 6.4)."""

from collections.abc import Iterator

from relsheet.formulas.cells.grid import Cell
from relsheet.systems import Probabilities, RequiredReliability
from relsheet.text import Text, joined
from relsheet.valves import Allocation, TimedPart
from relsheet.valves.by_parts import ByParts
from relsheet.valves.inputs import listed
from relsheet_workbooks.model.sheets import Shown, Table, TableColumn
from relsheet_workbooks.templates.valves.case import ValveCase
from relsheet_workbooks.templates.valves.chapter import Chapter, Listing, Step
from relsheet_workbooks.templates.valves.notation import (
    cell,
    equation,
    number,
    probability,
    rounded_down,
    rounded_up,
)

_RATES = {
    "hours": Text("Highest failure rate per hour"),
    "cycles": Text("Highest failure rate per cycle"),
    "years": Text("Highest failure rate per year"),
}
_PER_MODE = Text("Reliability allotted to each failure mode")


def _unknown(case: ValveCase) -> tuple[str, ...]:
    return tuple(dict.fromkeys(case.valve.unknown))


def _least(case: ValveCase) -> tuple[str, Probabilities] | None:
    """The label and the value of what the unknown parts need, if some value is enough."""
    need = case.found.needed
    if not need or not need.element or not need.element.reliability:
        return None
    label = Text("Least reliability needed of {parts}", parts=listed(_unknown(case)))
    return label, rounded_up(need.element)


def results(case: ValveCase) -> Iterator[tuple[str, Probabilities]]:
    """The figures of 6.4 for the table of results."""
    if least := _least(case):
        yield least
    if found := case.found.allocation:
        yield _PER_MODE, _allotted(found.per_mode)
        yield Text("Highest reliability allotted to a part"), _allotted(max(found.parts.values()))


def outcomes(case: ValveCase) -> Iterator[Text]:
    """What the conclusion says of the unknown parts, and of an allocation that is the result."""
    required, codes = number(case.given["required"] or 0, 15), listed(_unknown(case))
    if least := _least(case):
        yield Text(
            "The valve reaches {required} if the reliability of {parts} is at least {value}.",
            required=required,
            parts=codes,
            value=probability(least[1]),
        )
    elif (need := case.found.needed) and need.element is None:
        yield Text(
            "No reliability of {parts} is enough: the other parts allow only {best}.",
            parts=codes,
            best=probability(need.best, case.given["required"]),
        )
    elif need:
        yield Text("The requirement is met even with {parts} failed.", parts=codes)
    found = case.found.allocation
    if found and not case.found.measure("reliability") and not case.found.measure("strength"):
        yield Text(
            "The required reliability of {required} is allocated (6.4): each failure mode needs "
            "{per_mode}, and the parts from {least} to {most}. The valve reaches it if each part "
            "reaches its own value.",
            required=required,
            per_mode=probability(_allotted(found.per_mode)),
            least=probability(_allotted(min(found.parts.values()))),
            most=probability(_allotted(max(found.parts.values()))),
        )


def unknown_parts(case: ValveCase, by_parts: ByParts) -> Chapter | None:
    need, unknown = case.found.needed, _unknown(case)
    if need is None:
        return None
    codes = listed(unknown)
    steps = [
        Step(Text("Valve, with {parts} never failing", parts=codes), "", need.best, "(29)"),
        Step(Text("Valve, with {parts} failed", parts=codes), "", need.worst),
    ]
    if least := _least(case):
        label, value = least
        working, source = Text("solved numerically"), "6.4.3.2"
        if len(unknown) == 1 and by_parts.is_linear:
            working, source = _working(need, case.given["required"])
        steps.append(Step(label, working, value, source))
        steps += [_rate(case, code, value) for code in unknown if case.valve.in_period[code].duty]
    method = Text(
        "The valve's reliability, by the method that decides and with any common causes, is set "
        "to the requirement and solved for the unknown parts. They are taken as equally reliable. "
        "The result is rounded up."
    )
    return Chapter(Text("Reliability needed of the unknown parts (6.4)"), [method], steps)


def _working(need: RequiredReliability, required: float) -> tuple[Text, str]:
    best, worst = probability(need.best), probability(need.worst)
    if not need.worst.reliability:
        return equation("{} / {}", required, best), "(28)"
    return equation("({} − {}) / ({} − {})", required, worst, best, worst), "6.4.3.2"


def _rate(case: ValveCase, code: str, chance: Probabilities) -> Step:
    part = case.valve.in_period[code]
    if isinstance(part, TimedPart):
        terms = part.count, part.beta1, part.loaded_time, part.beta2, part.idle_time
        duty, source = equation("({} · {} · ({} + {} · {}))", *terms), "(30)"
    else:
        duty, source = number(part.duty), "(31)"
    label = Text("{rate} of {part}", rate=_RATES[case.valve.data[code].unit], part=code)
    working = equation("−ln {} / {}", probability(chance), duty)
    return Step(label, working, rounded_down(part.allowed_rate(chance)), source)


def _allotted(reliability: float) -> Probabilities:
    return rounded_up(Probabilities.working(reliability))


def allocation(case: ValveCase) -> Chapter | None:
    found, required = case.found.allocation, case.given["required"]
    if found is None:
        return None
    per_mode = _allotted(found.per_mode)
    steps = [Step(_PER_MODE, equation("{}^(1/{})", required, found.modes), per_mode, "(33)")]
    for share in found.shares:
        working = equation("{}^(1/{})", required, found.modes * share.parts_in_mode)
        if share.governing > share.reliability:
            working = equation(
                "{} = {}; {}",
                working,
                probability(_allotted(share.reliability)),
                Text("another mode asks more"),
            )
        name = joined([share.mode, share.part], ": ")
        steps.append(Step(name, working, _allotted(share.governing), "(33)"))
    method = [
        Text(
            "The required reliability is split equally over the n failure modes, then over the k "
            "parts of each. A part in several modes takes its largest value. Values are rounded up."
        ),
        equation("P_i = P^(1/nk)"),
    ]
    return Chapter(Text("Equal allocation of the requirement (6.4)"), method, steps)


def allotted(found: Allocation) -> Listing:
    """Each part once, with the value that it must reach."""
    rows: list[list[Cell | Shown]] = [
        [part, cell(_allotted(value))] for part, value in found.parts.items()
    ]
    columns = [TableColumn(Text("Part")), TableColumn(Text("Least reliability"))]
    return Listing(Text("Reliability allotted to the parts (6.4)"), Table(columns, rows))
