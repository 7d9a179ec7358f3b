"""What a run has read: the statement that opens every result sheet, and the sheet of notes."""

from collections.abc import Iterator, Sequence

from relsheet.diagnostics import Diagnostic
from relsheet.formulas.cells.grid import Cell
from relsheet.text import Text, joined
from relsheet_workbooks.model.sheets import (
    Block,
    Fact,
    Heading,
    Paragraph,
    Sheet,
    Table,
    TableColumn,
)
from relsheet_workbooks.model.template import Inputs

NOTES = Text("Data and notes")


def notes_sheet(
    inputs: Inputs, figures: Sequence[Fact], diagnostics: Sequence[Diagnostic]
) -> Sheet:
    notes = [each for each in diagnostics if not each.is_open]
    blocks = [
        *_columns(inputs),
        *_listed(inputs, Text("Confirmed inputs"), [each for each in notes if each.confirmed]),
        *_listed(inputs, Text("Notes"), [each for each in notes if not each.confirmed]),
    ]
    return Sheet(NOTES, NOTES, inputs.template.method, blocks, figures=figures)


def _columns(inputs: Inputs) -> Iterator[Block]:
    """The role and unit of each filled column."""
    rows: list[list[Cell]] = []
    for table in inputs.template.tables:
        for column in inputs.read(table.name).reading:
            role = next(
                (c for c in inputs.read(table.name).layout.columns if c.key == column.role), None
            )
            read_as = Text("not read") if role is None else table.role_name(role)
            rows.append([column.place, column.header, read_as, column.unit])
    if rows:
        titles = (Text("Cell"), Text("Header"), Text("Read as"), Text("Stated unit"))
        yield Heading(Text("Columns"))
        yield Table([TableColumn(title) for title in titles], rows)


def _listed(inputs: Inputs, heading: str, diagnostics: Sequence[Diagnostic]) -> Iterator[Block]:
    if diagnostics:
        yield Heading(heading)
        yield from (Paragraph(inputs.labelled(each.statement)) for each in diagnostics)


def what_was_read(inputs: Inputs, *, with_account: bool) -> Text:
    """The sheets and rows that were read, then the template's own account of what it used."""
    template = inputs.template
    origins = (inputs[each.name].origin for each in template.fields)
    sheets = dict.fromkeys(origin.source for origin in origins if origin)
    places: list[str] = [Text('sheet "{sheet}"', sheet=sheet) for sheet in sheets]
    places += filter(None, (_rows(inputs, table.name) for table in template.tables))
    sources = [Text("Read: {places}.", places=joined(places, "; "))] if places else []
    return joined([*sources, *(template.reading(inputs) if with_account else ())])


def _rows(inputs: Inputs, name: str) -> Text | None:
    origin, rows = inputs[name].origin, inputs.read(name)
    if origin is None or not rows:
        return None
    first, last = (origin.row + rows.position(index)[0] for index in (0, -1))
    if first == last:
        return Text('sheet "{sheet}", row {row}', sheet=origin.source, row=first)
    return Text(
        'sheet "{sheet}", rows {first} to {last}', sheet=origin.source, first=first, last=last
    )
