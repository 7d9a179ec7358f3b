"""The sheet with every plan's boundaries, and its tables of L, T0 and T0+."""

from collections.abc import Iterable, Iterator, Sequence

from relsheet import mtbf
from relsheet.formulas.cells.grid import Cell
from relsheet.text import Text
from relsheet_workbooks.model.acceptance import charts, tables
from relsheet_workbooks.model.acceptance import wording as terms
from relsheet_workbooks.model.sheets import (
    Block,
    Heading,
    Paragraph,
    Sheet,
    Shown,
    Table,
    TableColumn,
)
from relsheet_workbooks.templates.mtbf import wording
from relsheet_workbooks.templates.mtbf.study import ComparedPlan, MtbfStudy

_RULE = Text(
    "Accept as soon as the cumulative test time reaches the accept time for the failures so far. "
    "Reject if a failure comes before the reject time for its count. The last count always rejects."
)
_KEY = Text(
    "At a true MTBF T, L is the probability of acceptance (the operating characteristic), "
    "T0 the expected test time, and T0+ the expected time of the tests that accept."
)
_SIDE_BY_SIDE = 3
_STANDARD_POINTS = [step / 5 for step in range(1, 16)]
"""T / Ta in the standard's own tables."""


def sheet(study: MtbfStudy) -> Sheet:
    scale = study.scale
    groups = {
        terms.CALCULATED: list(study.calculated.values()),
        terms.PRINTED: study.printed,
        terms.OWN_PLAN: [study.own] if study.own else [],
    }
    columns = (
        TableColumn(title, scale.format(5)) for title in (wording.REJECT_BEFORE, wording.ACCEPT_AT)
    )
    return Sheet(
        Text("Boundaries"),
        Text("Boundaries and characteristics of the plans"),
        Text("GOST 27.402-95, section 5 and Annex V"),
        [
            Paragraph(Text("All times are cumulative ({unit}).", unit=scale.unit), "note"),
            charts.all_boundaries(
                [each.shown for each in study.compared],
                scale.cumulative,
                dashed=[each.shown for each in study.others if not each.shown.in_use],
            ),
            Paragraph(
                Text(
                    "A plan rejects along the upper part of its line, and accepts along the lower. "
                    "The printed plans are dashed."
                ),
                "note",
            ),
            *tables.boundaries(
                {title: [each.shown for each in plans] for title, plans in groups.items()}, *columns
            ),
            *_characteristics(study, groups.values()),
        ],
        landscape=True,
        conclusion=Paragraph(_RULE),
        stands_alone=True,
    )


def _characteristics(study: MtbfStudy, groups: Iterable[Sequence[ComparedPlan]]) -> Iterator[Block]:
    for plans in groups:
        for start in range(0, len(plans), _SIDE_BY_SIDE):
            yield Heading(Text("Characteristics of the plans"), new_page=True)
            yield _table(study, plans[start : start + _SIDE_BY_SIDE])
            yield Paragraph(_KEY, "note")


def _table(study: MtbfStudy, plans: Sequence[ComparedPlan]) -> Table:
    read, times = study.inputs.read, study.scale.format(4)
    shares = sorted({round(1 / read("ratio"), 12), *_STANDARD_POINTS})
    true_mtbf = [share * read("mtbf") for share in shares]
    rows: list[list[Cell | Shown]] = [list(pair) for pair in zip(shares, true_mtbf, strict=True)]
    for plan in plans:
        found = mtbf.characteristics(plan.plan, true_mtbf)
        for key in ("p_accept", "mean_time", "mean_time_to_accept"):
            for row, value in zip(rows, getattr(found, key).tolist(), strict=True):
                row.append(Shown(value, tone=plan.shown.tone))
    each_plan = [TableColumn("L", "0.0000"), TableColumn("T0", times), TableColumn("T0+", times)]
    return Table(
        [TableColumn(Text("T / Ta"), "0.00"), TableColumn("T", times), *each_plan * len(plans)],
        rows,
        [("", 2), *((plan.shown.name, 3) for plan in plans)],
    )
