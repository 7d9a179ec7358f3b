"""The engine's verdicts in words: the table of requirements, and the conclusion."""

import math
from collections.abc import Iterator
from dataclasses import replace

from relsheet.formulas.cells.grid import Cell
from relsheet.systems import Probabilities
from relsheet.text import Text, joined, named
from relsheet.valves import Measure
from relsheet.valves.assessment import UNDECIDED
from relsheet.valves.inputs import listed
from relsheet_workbooks.model.sheets import Paragraph, Shown, Table, TableColumn, Tone
from relsheet_workbooks.templates.valves import inverse, labels
from relsheet_workbooks.templates.valves.case import ValveCase
from relsheet_workbooks.templates.valves.notation import cell, equation, probability

DECISIONS: dict[str, tuple[str, Tone]] = {
    "complies": (Text("meets its requirements"), "good"),
    "fails": (Text("does not meet its requirements"), "bad"),
    "undecided": (Text("no verdict"), "warning"),
    "allocated": (Text("requirement allocated"), "strong"),
    "no_requirement": (Text("no requirement given"), "strong"),
}
_STATES: dict[str, tuple[str, Tone]] = {
    "met": (Text("requirement met"), "good"),
    "missed": (Text("requirement not met"), "bad"),
    "lacks_data": (Text("undecided: parts lack data"), "warning"),
    "unconfirmed": (Text("undecided: check the inputs"), "warning"),
    "no_input": (Text("undecided: no input for it"), "warning"),
    "no_requirement": ("", "plain"),
}
_COMPARED = {"met": Text("for comparison: met"), "missed": Text("for comparison: not met")}


def table(case: ValveCase) -> Table:
    titles = Text("Reliability measure"), Text("Calculated"), Text("Specified"), Text("Compliance")
    rows = [_row(each, case) for each in case.found.measures]
    rows += [[label, cell(value), "", ""] for label, value in inverse.results(case)]
    return Table([TableColumn(title) for title in titles], rows)


def _row(measure: Measure, case: ValveCase) -> list[Cell | Shown]:
    words, tone = _STATES[measure.state]
    if not measure.decides:
        words, tone = _COMPARED.get(measure.state, ""), "note"
    return [labels.of(measure, case), shown(measure), _limit(measure), Shown(words, tone=tone)]


def _limit(measure: Measure) -> str:
    if measure.required is None:
        return ""
    return equation("≤ {}" if measure.requirement == "rate" else "≥ {}", measure.required)


def shown(measure: Measure | None) -> Shown:
    """The figure, in a format that keeps it on its own side of the requirement."""
    if measure is None or measure.value is None:
        return Shown(None)
    value, required = measure.value, measure.required
    if (
        required
        and not isinstance(value, Probabilities)
        and 1e-12 < abs(value / required - 1) < 1e-3
    ):
        return replace(cell(value), format=_format_apart(value, required))
    return cell(value, required)


def _format_apart(value: float, required: float) -> str:
    style, suffix = ("E", "E+00") if required < 1e-4 else ("f", "")
    least = 3 if suffix else max(1, 4 - math.floor(math.log10(required)))
    apart = (n for n in range(least, 16) if f"{value:.{n}{style}}" != f"{required:.{n}{style}}")
    return "0." + "0" * next(apart, 16) + suffix


def conclusion(case: ValveCase) -> Paragraph:
    """The decision, the requirements behind it, and the methods that decided."""
    sentences = [*_decision(case), *inverse.outcomes(case), *_methods(case)]
    _, tone = DECISIONS[case.found.decision]
    return Paragraph(case.inputs.labelled(joined(sentences)), tone)


def _decision(case: ValveCase) -> Iterator[str]:
    decision, deciding = case.found.decision, [x for x in case.found.measures if x.decides]
    if decision == "fails":
        missed = [_shortfall(each, case) for each in deciding if each.state == "missed"]
        yield Text("The valve does not meet its requirements: {missed}.", missed=listed(missed))
    elif decision == "undecided":
        names = [labels.of(each, case) for each in deciding if each.state in UNDECIDED]
        yield Text("No verdict. These could not be checked: {names}.", names=listed(names))
        yield from _remedies(case, [each for each in deciding if each.state in UNDECIDED])
    elif decision == "complies":
        yield Text("By calculation, the valve meets every requirement given.")
    elif decision == "no_requirement":
        yield Text("No requirement is given, so there is no verdict.")


def _shortfall(measure: Measure, case: ValveCase) -> Text:
    value, required = measure.value or 0.0, measure.required
    if isinstance(value, Probabilities):
        figure = probability(value, required)
    else:
        figures = (n for n in range(5, 13) if f"{value:.{n}g}" != f"{required:.{n}g}")
        figure = equation("{}", float(f"{value:.{next(figures, 12)}g}"))
    return Text(
        "{label} is {value} (required {limit})",
        label=labels.of(
            replace(measure, method=measure.method * (measure.key == "strength")), case
        ),
        value=figure,
        limit=_limit(measure),
    )


def _remedies(case: ValveCase, undecided: list[Measure]) -> Iterator[str]:
    if any(each.state == "unconfirmed" for each in undecided):
        yield Text(
            "A requirement is met with the inputs as typed, but not by the other reading of those "
            "in the open points."
        )
    lacking = {each.key for each in undecided if each.state == "no_input"}
    if any(key.startswith("critical") for key in lacking):
        yield Text(
            "The check by critical failures (8.1.3) needs the parts, {critical} and {required}; "
            "over a number of cycles, also {cycles}.",
            critical=named("critical"),
            required=named("required_critical"),
            cycles=named("cycles"),
        )
    if any(key.startswith(("life", "resource", "assigned")) for key in lacking):
        yield Text(
            "A life or a resource is calculated from {lives}, and an assigned one also needs its "
            "safety factor.",
            lives=named("lives"),
        )


def _methods(case: ValveCase) -> Iterator[str]:
    found, valve = case.found, case.valve
    if found.method and valve.tree.shared:
        name = labels.method_name(found.method, case)
        if case.given["method"] == "lower":
            yield Text("By parts, {method} decides, as the lower of the two.", method=name)
        else:
            yield Text("By parts, {method} decides, as chosen in the inputs.", method=name)
    elif found.method:
        yield Text("By parts, {method} decides.", method=labels.method_name("standard", case))
    if valve.groups:
        yield Text("Common causes are counted.")
    if found.strength is not None:
        if case.given["combine"] == "product":
            yield Text("By strength and parameters (6.3), the product decides.")
        else:
            yield Text("By strength and parameters (6.3), the minimum decides.")
