"""What each plan risks if the failure rate is not constant."""

from collections.abc import Sequence
from dataclasses import dataclass

from relsheet.diagnostics import Diagnostic
from relsheet.formulas.cells.grid import Cell
from relsheet.mtbf.ageing import MAX_UNITS, ageing_risks_of
from relsheet.mtbf.diagnostics import exceeds, wear_out
from relsheet.text import Text
from relsheet_workbooks.model.sheets import Block, Heading, Paragraph, Shown, Table, TableColumn
from relsheet_workbooks.templates.mtbf.study import MtbfStudy

_EARLY, _WEAR_OUT = 0.7, 2.0
_MOST_WORK = 60_000
"""Failures times (30 + units that can fail): a few seconds of simulation."""
_TITLE = Heading(Text("If the failure rate is not constant"))


@dataclass(frozen=True)
class AgeingSection:
    """`diagnostics` are about the plan in use."""

    blocks: list[Block]
    diagnostics: Sequence[Diagnostic] = ()


def section(study: MtbfStudy) -> AgeingSection:
    read, plans = study.inputs.read, study.compared
    units, count = read("units"), max(each.plan.max_failures for each in plans)
    if count * (30 + min(count, units)) > _MOST_WORK or units > MAX_UNITS:
        note = Text(
            "These plans are too large to simulate here. REL_MTBF_AGEING_RISKS gives the risks "
            "of one plan for units that wear out or fail early."
        )
        return AgeingSection([_TITLE, Paragraph(note, "note")])
    early, worn = (
        ageing_risks_of([each.plan for each in plans], read("mtbf"), read("ratio"), shape, units)
        for shape in (_EARLY, _WEAR_OUT)
    )
    rows: list[list[Cell | Shown]] = []
    diagnostics: list[Diagnostic] = []
    for plan, *both in zip(plans, early, worn, strict=True):
        # An own plan may exceed the nominal risks even at a constant rate.
        usual = max(read("alpha"), plan.risks.true_alpha), max(read("beta"), plan.risks.true_beta)
        cells = [
            Shown(
                risk,
                tone="warning" if exceeds(risk, each.standard_error, limit) else plan.shown.tone,
            )
            for each in both
            for risk, limit in zip((each.true_alpha, each.true_beta), usual, strict=True)
        ]
        rows.append([Shown(plan.shown.name, tone=plan.shown.tone), *cells])
        if plan.shown.in_use:
            worst, age = both[-1], study.scale.text(plan.risks.max_time / units)
            diagnostics += wear_out(worst.true_beta, worst.standard_error, usual[1], units, age)
    table = Table(
        [TableColumn(Text("Plan")), *[TableColumn("α", "0.000"), TableColumn("β", "0.000")] * 2],
        rows,
        [
            ("", 1),
            (Text("Early failures, shape {shape:g}", shape=_EARLY), 2),
            (Text("Wear-out, shape {shape:g}", shape=_WEAR_OUT), 2),
        ],
    )
    note = Text(
        "The true risks if new units have Weibull lives with a mean of Ta or Tb, run {units} at a "
        "time, and are replaced when they fail. They are simulated, with a standard error of at "
        "most 0.002. Amber marks a risk above the nominal one.",
        units=units,
    )
    return AgeingSection([_TITLE, table, Paragraph(note, "note")], diagnostics)
