"""The valve calculation as a .docx, with the sections of ST CKBA 008, clause 9.

`contents` says what the report holds and `document` writes it. `figures` chooses the drawing of the
structure, `block_diagram` lays out that of the structural method, and `shapes` draws either.
`frame` adds the frame and title block, and `saving` keeps a report that the user has edited.
"""

from dataclasses import dataclass
from pathlib import Path

from relsheet import InputError
from relsheet.text import Text, joined
from relsheet.time_limit import background
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model.findings import Findings
from relsheet_workbooks.model.sheets import Sheet
from relsheet_workbooks.model.template import Inputs
from relsheet_workbooks.templates import read_inputs
from relsheet_workbooks.templates.valves import summary
from relsheet_workbooks.templates.valves.calculation import ValveCalculation
from relsheet_workbooks.templates.valves.report import contents, document, saving

__all__ = ["Report", "Sheet", "write_report"]


@dataclass(frozen=True)
class Report:
    """Where the report went, its result, and what else the user should know, all in `language`."""

    path: Path
    headline: str
    notices: tuple[str, ...]
    language: str


def write_report(workbook: Path, out: Path | None = None, frame: bool = False) -> Report:
    """Calculate a valves workbook from its saved inputs, and write the report beside it.

    It has a frame and title block if the workbook asks for them, or with `frame`.
    """
    inputs = read_inputs(workbook)
    wanted, language = out or workbook.with_suffix(".docx"), inputs.language
    with inputs.speaking(), background():
        saving.check_target(wanted)
        if inputs.template.kind != "valves":
            raise InputError(
                Text(
                    "{file} is a {kind} workbook, and only a valves workbook has a report: update "
                    "its results, and print those sheets.",
                    file=workbook.name,
                    kind=inputs.template.kind,
                )
            )
        found, calculation = _calculated(inputs)
        if calculation:
            said = contents.of(calculation, found, workbook.name)
        else:
            said = contents.withheld(found, workbook.name)
        parts = document.write(said, language, frame or inputs.read("frame"))
        path, notices = saving.save(parts, wanted)
    if calculation and (unwritten := contents.unwritten(calculation)):
        notices.append(
            Text(
                "Still to be written on the inputs sheet, and marked in yellow: {labels}.",
                labels=joined(unwritten, "; "),
            )
        )
    shown = tuple(translate(notice, language) for notice in (*found.open_points, *notices))
    return Report(path, translate(found.answer, language), shown, language)


def _calculated(inputs: Inputs) -> tuple[Findings, ValveCalculation | None]:
    """What a run of the workbook finds, and its calculation unless the result is withheld."""
    of_reading = Findings(inputs, [], "")
    try:
        calculation = ValveCalculation.of(inputs)
    except InputError:
        # Input that is withheld may be incomplete too, and its diagnostic then says why.
        if of_reading.status == "withheld":
            return of_reading, None
        raise
    found = Findings(inputs, [summary.answer(calculation)], "")
    return found, None if found.status == "withheld" else calculation
