"""The system workbook: a fault tree or a block diagram, with its cut sets and importance."""

from relsheet.text import Text
from relsheet_workbooks.model.batches import Batch, Results
from relsheet_workbooks.model.sheets import Sheet
from relsheet_workbooks.model.template import Inputs, Template
from relsheet_workbooks.templates.system import cut_sets, drawing, form, importance, summary
from relsheet_workbooks.templates.system.model import SystemModel, reading, uses
from relsheet_workbooks.templates.system.results import calculate


def _batches(inputs: Inputs) -> dict[str, Batch]:
    """Every result comes from one decision diagram, so there is no work to share out."""
    SystemModel.of(inputs)
    return {}


def _sheets(inputs: Inputs, results: Results) -> list[Sheet]:
    found = calculate(SystemModel.of(inputs))
    return [each.sheet(found) for each in (summary, cut_sets, importance, drawing)]


TEMPLATE = Template(
    kind="system",
    title=Text("Fault tree or block diagram"),
    method=form.METHOD,
    sections=form.SECTIONS,
    tables=(form.TREE,),
    sheets=_sheets,
    batches=_batches,
    reading=reading,
    uses=uses,
    aliases={"period": form.TIME_LABEL, "times": form.TIME_LABEL},
)
