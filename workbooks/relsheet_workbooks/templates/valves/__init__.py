"""The valve workbook: parts and failure modes in, the calculation of ST CKBA 008 out.

`form` and `tables` are the inputs, and `case` has `relsheet.valves.assess` judge them.
Each method's working is a `Chapter`, which `calculation` gathers, and which both the result sheets
and the report lay out.
"""

from relsheet.text import Text
from relsheet_workbooks.model.batches import Batch, Results
from relsheet_workbooks.model.sheets import Sheet
from relsheet_workbooks.model.template import Inputs, Template
from relsheet_workbooks.templates.valves import annexes, form, reading, summary, tables
from relsheet_workbooks.templates.valves.calculation import ValveCalculation
from relsheet_workbooks.templates.valves.case import ValveCase


def _batches(inputs: Inputs) -> dict[str, Batch]:
    """Nothing is heavy enough for workers, but bad input is refused before a job starts."""
    ValveCase.of(inputs)
    return {}


def _sheets(inputs: Inputs, results: Results) -> list[Sheet]:
    return summary.sheets(ValveCalculation.of(inputs))


TEMPLATE = Template(
    kind="valves",
    title=Text("Valve reliability at the design stage"),
    method=summary.METHOD,
    sections=form.SECTIONS,
    tables=tables.TABLES,
    sheets=_sheets,
    batches=_batches,
    reading=reading.sentences,
    aliases={"tree": tables.STRUCTURE.sheet},
    uses=form.uses,
    references=annexes.sheets,
    sweep=[
        ("REL_STRESS_STRENGTH", "strength", "1.2:2.4:0.2"),
        (None, "stress", "1"),
        (None, "cv_strength", "0.12"),
        (None, "cv_stress", "0.2:0.3:0.05"),
    ],
)
