"""The result sheets: the verdicts, the working behind them, and the standard's forms."""

from collections.abc import Iterator
from dataclasses import replace

from relsheet.systems import Probabilities
from relsheet.text import Text, joined
from relsheet_workbooks.model.sheets import Block, Fact, Heading, Paragraph, Sheet, Shown
from relsheet_workbooks.templates.valves import chart, inverse, labels, verdicts
from relsheet_workbooks.templates.valves.calculation import ValveCalculation
from relsheet_workbooks.templates.valves.case import ValveCase
from relsheet_workbooks.templates.valves.chapter import Listing
from relsheet_workbooks.templates.valves.notation import hours_down, probability

METHOD = Text("ST CKBA 008-2011, sections 6 to 8")


def sheets(calculation: ValveCalculation) -> list[Sheet]:
    case = calculation.case
    name, conclusion = case.given["valve"], verdicts.conclusion(case)
    lead = [Paragraph(name, "strong")] if name else []
    found = [
        replace(answer(calculation), blocks=[*_results(calculation)]),
        Sheet(
            Text("Valve calculation"),
            Text("Calculation of the valve's reliability"),
            METHOD,
            [*lead, *_working(calculation)],
            conclusion=conclusion,
        ),
    ]
    forms = [form for chapter in calculation.chapters for form in chapter.forms]
    blocks = [block for form in forms for block in (Heading(form.caption), form.table)]
    if blocks:
        title, method = Text("The calculation in the standard's forms"), Text("Annexes В and Д")
        method = Text("ST CKBA 008-2011, {annex}", annex=method)
        found.append(
            Sheet(Text("Valve forms"), title, method, [*lead, *blocks], True, conclusion=conclusion)
        )
    return found


def answer(calculation: ValveCalculation) -> Sheet:
    """The sheet of results, without its tables and chart."""
    return Sheet(
        Text("Valve results"),
        Text("Reliability of the valve against its requirements"),
        METHOD,
        [],
        headline=headline(calculation),
        conclusion=verdicts.conclusion(calculation.case),
        figures=_figures(calculation.case),
        diagnostics=calculation.diagnostics,
        has_answer=True,
    )


def headline(calculation: ValveCalculation) -> Text:
    """The conclusion, and the valve's reliability by each method."""
    case = calculation.case
    figures = [
        Text("{label}: {value}.", label=labels.of(x, case), value=probability(x.value, x.required))
        for x in case.found.measures
        if x.requirement == "reliability" and isinstance(x.value, Probabilities)
    ]
    return joined([verdicts.conclusion(case).text, *figures])


def _figures(case: ValveCase) -> list[Fact]:
    found = case.found
    words, tone = verdicts.DECISIONS[found.decision]
    by_parts, hours = found.measure("reliability"), found.critical_hours
    method = labels.method_name(found.method, case) if found.method else ""
    critical = next(
        (x for x in found.measures if x.key.startswith("critical") and x.figure == found.critical),
        None,
    )
    return [
        Fact(Text("Valve"), case.given["valve"] or None),
        Fact(
            Text("The valve, by calculation"),
            Shown(words, tone=tone),
            key="decision",
            keyword=found.decision,
        ),
        Fact(
            Text("Reliability by parts"),
            verdicts.shown(by_parts),
            Text("{label} (at best)", label=method) if by_parts and by_parts.at_best else method,
            "reliability",
        ),
        Fact(
            Text("Reliability by strength and parameters"),
            verdicts.shown(found.measure("strength")),
            key="strength",
        ),
        Fact(
            Text("Reliability by critical failures"),
            verdicts.shown(critical),
            Text("over the longest time checked") if found.critical is not None else "",
            "critical",
        ),
        Fact(
            Text("The critical requirement holds for, h"),
            None if hours is None else hours_down(hours),
            key="critical_hours",
        ),
    ]


def _results(calculation: ValveCalculation) -> Iterator[Block]:
    case = calculation.case
    yield verdicts.table(case)
    yield from chart.against_time(case)
    limiting = calculation.limiting
    if limiting:
        yield Heading(Text("What limits reliability"))
    yield from (each.table if isinstance(each, Listing) else Paragraph(each) for each in limiting)
    if case.found.allocation:
        allotted = inverse.allotted(case.found.allocation)
        yield from (Heading(allotted.caption), allotted.table)
    yield Heading(Text("Assumptions of the calculation"))
    yield from (Paragraph(line, "note") for line in calculation.assumptions)


def _working(calculation: ValveCalculation) -> Iterator[Block]:
    for chapter in calculation.chapters:
        yield Heading(chapter.title)
        yield Paragraph(joined(chapter.method, "\n"), "note")
        yield chapter.table
