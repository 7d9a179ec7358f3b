"""Time between failures, service life and resource, and their check: ST CKBA 008, 6.5, 7 and 8."""

from collections.abc import Iterator

from relsheet.systems import Probabilities
from relsheet.text import Text
from relsheet.valves import CriticalFailures, Durability, Measure
from relsheet.valves.by_parts import ByParts
from relsheet.valves.inputs import listed
from relsheet.valves.life import HOURS_PER_YEAR
from relsheet_workbooks.templates.valves import labels
from relsheet_workbooks.templates.valves.case import ValveCase
from relsheet_workbooks.templates.valves.chapter import BY_DIAGRAM, Chapter, Step, in_unit
from relsheet_workbooks.templates.valves.form import YEARS
from relsheet_workbooks.templates.valves.notation import (
    chain,
    equation,
    hours_down,
    number,
    probability,
)
from relsheet_workbooks.templates.valves.structure import by_likelihood, is_series


def between_failures(case: ValveCase, by_parts: ByParts) -> Chapter | None:
    valve, total = case.valve, by_parts.expected_failures
    if not total:
        return None
    hazards = [number(x.cumulative_hazard) for x in valve.in_period.values() if x.cumulative_hazard]
    label = Text("Cumulative hazard of all parts, Σ (−ln P)")
    steps = [Step(label, chain(hazards, " + "), total)]
    for key, span in (("mtbf_hours", valve.period), ("mtbf_cycles", valve.cycles)):
        if span and (found := case.found.measure(key)):
            working = equation("{} / {}", span, number(total))
            steps.append(Step(labels.PLAIN[key], working, found.figure or 0.0, "(34)"))
    if rate := case.found.measure("rate"):
        working = equation("−ln {} / {}", probability(by_parts.reliabilities.deciding), valve.hours)
        steps.append(Step(labels.PLAIN["rate"], working, rate.figure or 0.0, "5.10"))
    method = [
        Text("Each part enters with its mean failure rate over the period t, in hours or cycles."),
        equation("λ_i = −ln P_i / t;   T = 1 / Σ λ_i"),
    ]
    assumption = Text(
        "For the MTBF, each failure of each part counts, even if the part is redundant or shares "
        "its cause with another."
    )
    return Chapter(Text("Time between failures (6.5)"), method, steps, [assumption])


def chapter(case: ValveCase) -> Chapter | None:
    found, rows = case.valve.durability, case.given["lives"]
    if found is None:
        return None
    steps = [
        Step(
            in_unit(row["part"], YEARS),
            equation("1 / ({} · {})", row["rate"], found.hours_per_year),
            life,
            "(37)",
        )
        for row, life in zip(rows, found.lives, strict=True)
        if row["rate"] is not None
    ]
    steps += [
        Step(labels.PLAIN[key], working, getattr(found, key), source)
        for key, working, source in _values(found)
        if case.found.measure(key)
    ]
    method = Text(
        "The full service life is the shortest among the parts that cannot be replaced or "
        "repaired. An assigned value is the full value divided by its safety factor."
    )
    assumptions = []
    if any(row["rate"] for row in rows):
        assumptions.append(Text("A life found from a failure rate is a mean life."))
    if found.hours_per_year != HOURS_PER_YEAR:
        assumptions.append(
            Text(
                "A year has {hours} operating hours, as entered. The standard takes 8000 only "
                "where the specification gives no figure (7.2).",
                hours=number(found.hours_per_year, 12),
            )
        )
    shortest = rows[found.lives.index(found.life)]["part"]
    limiting = Text("The service life is limited by: {part}.", part=shortest)
    return Chapter(
        Text("Service life and resource (7, 8)"), [method], steps, assumptions, [limiting]
    )


def _values(found: Durability) -> Iterator[tuple[str, str, str]]:
    """The attribute of `Durability`, the working and the formula of each value."""
    life, year = number(found.life), found.hours_per_year
    yield "life", equation("min({})", chain([number(each) for each in found.lives], "; ")), "(36)"
    source = "(38)" if year == HOURS_PER_YEAR else Text("7.2, note 2")
    yield "resource_hours", equation("{} · {}", year, life), source
    yield "resource_cycles", equation("{} · {}", number(found.cycles_per_year or 0), life), "(39)"
    yield "assigned_life", equation("{} / {}", life, found.life_margin), "(40)"
    for key, value in (("hours", found.resource_hours), ("cycles", found.resource_cycles or 0)):
        yield f"assigned_{key}", equation("{} / {}", number(value), found.resource_margin), "(41)"


def critical(case: ValveCase, by_parts: ByParts) -> Chapter | None:
    check = by_parts.critical
    if check is None:
        return None
    steps = [
        _critical_step(case, check, each, each.value)
        for each in case.found.measures
        if each.key.startswith("critical") and isinstance(each.value, Probabilities)
    ]
    limiting = []
    if single := list(check.evaluator.single_points):
        limiting.append(
            Text(
                "The failure of any one of these parts is critical: {parts}.",
                parts=by_likelihood(case, single),
            )
        )
    if (longest := case.found.critical_hours) is not None:
        limiting.append(
            Text(
                "By critical failures, {required} is met for up to {hours} h (8.1.6).",
                required=number(case.given["required_critical"], 15),
                hours=number(hours_down(longest)),
            )
        )
    method = Text(
        "Only the critical failures count: {codes}.",
        codes=listed([case.label(code) for code in case.valve.critical]),
    )
    assumption = Text("Over the assigned life and resource, the duty is the same as in the period.")
    assumptions = [assumption] if case.found.measurement.spans else []
    return Chapter(Text("Critical failures (5.14, 8)"), [method], steps, assumptions, limiting)


def _critical_step(
    case: ValveCase, check: CriticalFailures, measure: Measure, value: Probabilities
) -> Step:
    hours = case.found.measurement.spans.get(measure.key)
    is_standard = measure.method == "standard"
    working: str
    if not is_series(check.tree):
        working = Text("from the bottom up") if is_standard else BY_DIAGRAM
    elif hours:
        found = check.by_both_methods(check.period)
        base = probability(found.standard if is_standard else found.exact)
        working = equation("{}^({}/{})", base, number(hours), check.period)
    elif is_standard and case.by_parts:
        modes = check.tree[check.tree.top].inputs
        working = chain([probability(case.by_parts.nodes[code]) for code in modes])
    else:
        working = chain(
            [probability(case.valve.probabilities[code]) for code in check.tree.elements]
        )
    return Step(labels.of(measure, case), working, value, "8.1.4" if hours else "5.14")
