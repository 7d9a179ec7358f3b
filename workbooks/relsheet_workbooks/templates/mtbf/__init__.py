"""The MTBF workbook: test plans side by side, their boundaries, and the verdict on a test log."""

from dataclasses import replace

from relsheet.text import Text
from relsheet_workbooks.model.batches import Batch, Results
from relsheet_workbooks.model.examples import left_as_example
from relsheet_workbooks.model.sheets import Sheet
from relsheet_workbooks.model.template import Inputs, Template
from relsheet_workbooks.templates.mtbf import (
    boundaries,
    comparison,
    form,
    lists,
    live,
    log,
    study,
    totals,
    verdict,
    wording,
)


def _batches(inputs: Inputs) -> dict[str, Batch]:
    totals.answers(inputs)
    return study.batches(inputs)


def _sheets(inputs: Inputs, results: Results) -> list[Sheet]:
    found = study.MtbfStudy.of(inputs, results)
    sheets = [comparison.sheet(found), boundaries.sheet(found), verdict.sheet(found)]
    if inputs.format == 1:
        return sheets
    # Before there is a log the answer is the plan, unless only the totals are the user's.
    own = totals.sheet(inputs)
    only_totals = bool(own.headline) and left_as_example(inputs) >= {
        "mtbf",
        "ratio",
        "alpha",
        "beta",
        "plan",
    }
    return [*sheets, replace(own, has_answer=only_totals and not sheets[-1].has_answer)]


TEMPLATE = Template(
    kind="mtbf",
    title=Text("MTBF compliance test"),
    method=Text("GOST 27.402-95, exponential times between failures"),
    sections=form.SECTIONS,
    tables=lists.TABLES,
    sheets=_sheets,
    batches=_batches,
    sweep=[
        ("REL_MTBF_DESIGN", "alpha", "0.1; 0.2"),
        (None, "beta", "0.1; 0.2"),
        (None, "ratio", "2:3:0.5"),
        (None, "kind", "fixed; sequential; optimal"),
        (None, "mtbf", "in_mtbf"),
    ],
    reading=lambda inputs: list(log.account(inputs)),
    live_tables=[live.PLAN_IN_USE],
    sources={"periods": "log"},
    aliases={"periods": lists.LOG.sheet, "max_time": wording.MAX_DAYS},
)
