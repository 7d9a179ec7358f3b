"""The flight-test workbook: how many tests a fleet is worth, and what they demonstrate."""

from relsheet.text import Text
from relsheet_workbooks.model.batches import Batch, Results
from relsheet_workbooks.model.examples import left_as_example
from relsheet_workbooks.model.sheets import Sheet
from relsheet_workbooks.model.template import Inputs, Template
from relsheet_workbooks.templates.flight import (
    charts,
    demonstration,
    form,
    summary,
    tables,
    verdict,
    wording,
)
from relsheet_workbooks.templates.flight.study import FlightStudy


def _batches(inputs: Inputs) -> dict[str, Batch]:
    return charts.batches(FlightStudy.of(inputs))


def _sheets(inputs: Inputs, results: Results) -> list[Sheet]:
    """The verdict comes first once the tests flown are the user's own."""
    study = FlightStudy.of(inputs)
    sheets = [summary.sheet(study, results)] if study.scenarios else []
    sheets.append(demonstration.sheet(study))
    if study.flown:
        is_example = {"trials_flown", "failures_seen"} <= left_as_example(inputs)
        sheets.insert(len(sheets) if is_example else 0, verdict.sheet(study, *study.flown))
    if study.scenarios and inputs.format > 1:
        sheets.append(tables.sheet(study, results))
    return sheets


def _uses(inputs: Inputs, name: str) -> bool:
    """Any one of the example's costs or counts is usual. Only all of them together are telling."""
    if name == "trials_flown":
        return "failures_seen" in left_as_example(inputs)
    if name in form.COSTS and inputs.read("fleet") is None and inputs.read("budget") is None:
        return False
    return name != "k_setup" or set(form.COSTS) <= left_as_example(inputs)


TEMPLATE = Template(
    kind="flight",
    title=Text("Flight tests of single-use vehicles"),
    method=wording.METHOD,
    sections=form.SECTIONS,
    tables=(form.COMPARED,),
    sheets=_sheets,
    batches=_batches,
    sweep=[
        ("REL_TRIALS_NEEDED", "reliability", "0.8:0.95:0.05"),
        (None, "confidence", "0.8:0.95:0.05"),
        (None, "failures", "0:2:1"),
    ],
    reading=wording.reading,
    uses=_uses,
)
