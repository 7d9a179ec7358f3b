"""What the report says, in the order of ST CKBA 008, 9.2 and 9.3."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from relsheet import __version__
from relsheet.formulas.cells.grid import Cell
from relsheet.text import Text
from relsheet_workbooks.model.findings import Findings
from relsheet_workbooks.model.reading import notes_sheet, what_was_read
from relsheet_workbooks.model.sheets import Heading, Paragraph, Table, TableColumn
from relsheet_workbooks.model.tree_layout import Figure
from relsheet_workbooks.templates.valves import inverse, verdicts
from relsheet_workbooks.templates.valves.calculation import ValveCalculation
from relsheet_workbooks.templates.valves.case import Given, ValveCase
from relsheet_workbooks.templates.valves.chapter import Listing, as_read, echo, in_unit
from relsheet_workbooks.templates.valves.form import FIELDS, REQUIREMENTS
from relsheet_workbooks.templates.valves.report import figures
from relsheet_workbooks.templates.valves.tables import TABLES

Item: TypeAlias = Heading | Paragraph | Listing | Figure | str

_ENGINEERS = ("remedies", "proposals", "decision")


@dataclass(frozen=True)
class Contents:
    """The title page, and the numbered sections. A `Heading` starts a numbered subsection."""

    organisation: str
    subject: str
    title: str
    number: str
    signatures: Table
    sections: Sequence[tuple[str, Sequence[Item]]]


def of(calculation: ValveCalculation, found: Findings, file: str) -> Contents:
    given = calculation.case.given
    return _with_title_page(
        given,
        [
            (Text("Task of the calculation"), [*_task(given)]),
            (Text("Main assumptions"), [*calculation.assumptions, *_lines(given["assumptions"])]),
            (Text("Input data"), [*_data(calculation.case, file)]),
            (Text("Sources of data"), [*_sources(given)]),
            (Text("Calculation of the measures"), [*_working(calculation)]),
            (Text("Results of the calculation"), [*_results(calculation, found)]),
        ],
    )


def withheld(found: Findings, file: str) -> Contents:
    """Why there is no verdict, and no figure, since any of them may be wrong."""
    inputs = found.inputs
    given = {name: inputs.read(name) for name in FIELDS}
    data = [_origin(file), what_was_read(inputs, with_account=False)]
    results = [Paragraph(found.answer, "warning"), *_diagnostics(found)]
    return _with_title_page(
        given,
        [
            (Text("Task of the calculation"), [*_task(given)]),
            (Text("Input data"), data),
            (Text("Results of the calculation"), results),
        ],
    )


def _with_title_page(given: Given, sections: Sequence[tuple[str, Sequence[Item]]]) -> Contents:
    roles = Text("Prepared by"), Text("Checked by"), Text("Approved by"), Text("Agreed, customer")
    titles = "", Text("Surname"), Text("Signature"), Text("Date signed")
    return Contents(
        given["organisation"],
        given["valve"],
        Text("Calculation of reliability and safety at the design stage"),
        given["document"],
        Table(
            [TableColumn(title) for title in titles], [[role, None, None, None] for role in roles]
        ),
        sections,
    )


def unwritten(calculation: ValveCalculation) -> list[str]:
    """The labels of what clause 9.3 asks of the engineer, and the workbook lacks."""
    return [FIELDS[name].label for name in _ENGINEERS if not calculation.case.given[name]]


def _lines(text: str) -> list[str]:
    return [line for line in text.splitlines() if line.strip()]


def _fields(caption: Text, names: Sequence[str], given: Given) -> Iterator[Listing]:
    rows: list[list[Cell]] = [
        [in_unit(FIELDS[name].label, FIELDS[name].unit), as_read(name, given[name])]
        for name in names
        if given[name] not in (None, ())
    ]
    if rows:
        yield Listing(
            caption,
            Table([TableColumn(Text("Quantity given")), TableColumn(Text("Its value"))], rows),
        )


def _task(given: Given) -> Iterator[Item]:
    yield Text(
        "The task is to calculate the valve's measures of reliability and safety to "
        "ST CKBA 008-2011, and to compare them with the requirements."
    )
    yield from _lines(given["task"])
    yield from _fields(Text("Requirements for the valve"), REQUIREMENTS, given)


def _origin(file: str) -> Text:
    return Text("The input data are those of the workbook {file}, as last saved.", file=file)


def _data(case: ValveCase, file: str) -> Iterator[Item]:
    given, valve = case.given, case.valve
    yield _origin(file)
    yield what_was_read(case.inputs, with_account=True)
    is_used = {
        "method": valve.parts and valve.tree.shared,
        "combine": valve.strengths or valve.parameters,
        "life_margin": valve.lives,
        "resource_margin": valve.lives,
        "confidence": valve.evidence,
        "confirmed": False,
        "frame": False,
    }
    names = [
        name
        for name, field in FIELDS.items()
        if not field.wide and name not in REQUIREMENTS and is_used.get(name, True)
    ]
    yield from _fields(Text("Duty and choices of the calculation"), names, given)
    for table in TABLES:
        if given[table.name]:
            yield echo(table, given[table.name])
        if table.name == "parts" and given["parts"]:
            yield Paragraph(
                Text(
                    "Rates and times are in each row's unit. Where a cell is empty, the time under "
                    "load is the whole period, β1 is 1 and β2 is 0.001."
                ),
                "note",
            )


def _sources(given: Given) -> Iterator[Item]:
    yield Text(
        "The method is that of ST CKBA 008-2011. The calculation was made with relsheet {version}.",
        version=__version__,
    )
    yield from _lines(given["sources"])
    codes = defaultdict(list)
    for row in given["parts"]:
        codes[row["source"] or Text("not stated")].append(row["element"])
    if codes:
        columns = [TableColumn(Text("Data source")), TableColumn(Text("Parts"))]
        rows = [[source, "; ".join(each)] for source, each in codes.items()]
        yield Listing(Text("Sources of the parts' data"), Table(columns, rows))


def _working(calculation: ValveCalculation) -> Iterator[Item]:
    yield Text("Clause and formula numbers are those of ST CKBA 008-2011.")
    if by_parts := calculation.case.by_parts:
        yield from figures.section(calculation.case, by_parts)
    for chapter in calculation.chapters:
        yield Heading(chapter.title)
        yield from chapter.method
        yield from chapter.forms
        yield Listing(chapter.title, chapter.table)


def _diagnostics(found: Findings) -> Iterator[Item]:
    """The open points, confirmed inputs and notes, as the workbook has them."""
    if found.open_points:
        yield Heading(Text("Open points"))
        yield from (Paragraph(each, "strong") for each in found.open_points)
    notes = notes_sheet(found.inputs, (), found.diagnostics).blocks
    yield from (each for each in notes if isinstance(each, Heading | Paragraph))


def _results(calculation: ValveCalculation, found: Findings) -> Iterator[Item]:
    yield Heading(Text("Compliance with the requirements"))
    case = calculation.case
    yield Listing(Text("Calculated and required values"), verdicts.table(case))
    conclusion = verdicts.conclusion(case)
    yield replace(conclusion, tone="warning") if found.open_points else conclusion
    if case.found.allocation:
        yield inverse.allotted(case.found.allocation)
    yield from _diagnostics(found)
    for name, lead in zip(_ENGINEERS, ([], calculation.limiting, []), strict=True):
        yield Heading(FIELDS[name].label)
        yield from lead
        missing = Text("To be written by the engineer, on the workbook's inputs sheet.")
        yield from _lines(calculation.case.given[name])
        if not calculation.case.given[name]:
            yield Paragraph(missing, "warning")
