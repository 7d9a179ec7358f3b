"""Reads a template's inputs from a workbook file, which it never changes."""

import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from relsheet import InputError, __version__
from relsheet.diagnostics import Diagnostic
from relsheet.formulas.cells.diagnostics import BELOW_TABLE, SHEET_COPY
from relsheet.formulas.cells.grid import Grid, Origin
from relsheet.formulas.cells.ranges import MAX_ROWS
from relsheet.formulas.cells.readers import at
from relsheet.text import Text, named
from relsheet_workbooks.i18n import LANGUAGES
from relsheet_workbooks.model.template import (
    FORMAT_NAME,
    FORMAT_VERSION,
    INPUT_PREFIX,
    KIND_NAME,
    LANGUAGE_NAME,
    Inputs,
    Template,
)
from relsheet_workbooks.xlsx.file_checks import check_workbook, damaged
from relsheet_workbooks.xlsx.package import DAMAGE, Parts
from relsheet_workbooks.xlsx.reading.cells import CellSource, Stored
from relsheet_workbooks.xlsx.reading.places import LAST_ROW, Area, Places
from relsheet_workbooks.xlsx.reading.tables import Cells, TableCells, address, stored_value

MAX_TABLE_ROWS = MAX_ROWS
_SPARE_ROWS = 1000


@dataclass(frozen=True)
class KnownTemplates:
    """The kinds of workbook that this release has, and how to get the template of one."""

    kinds: Sequence[str]
    find: Callable[[str], Template]


def read_workbook(path: Path, templates: KnownTemplates) -> Inputs:
    """The cells of every input. They are checked when they are used, and errors then name them."""
    check_workbook(path)
    try:
        with zipfile.ZipFile(path) as archive:
            return _read(path, Parts(archive), templates)
    except InputError:
        raise
    except (*DAMAGE, ValueError) as error:
        raise damaged(path, error) from None


def _read(path: Path, parts: Parts, templates: KnownTemplates) -> Inputs:
    places, source = Places(parts), CellSource(parts)
    template, language, version = _identify(path, places, templates)
    with Inputs(template, language, {}).speaking():
        return _read_inputs(path, places, source, template, language, version)


def _read_inputs(
    path: Path, places: Places, source: CellSource, template: Template, language: str, version: int
) -> Inputs:
    grids = template.lacking(version)
    if places.find(f"{INPUT_PREFIX}confirmed"):
        grids.pop("confirmed", None)  # The user of an older workbook may have named such a cell.
    present = [name for name in template.arguments if name not in grids]
    areas = {name: _find(path, places, name, template.kind) for name in present}
    tables = {table.name: table for table in template.all_tables if table.name in areas}
    others = {*places.tables.values(), *areas.values()}
    diagnostics = list(_copies(places, areas))
    fields = {name: area for name, area in areas.items() if name not in tables}
    for part in dict.fromkeys(area.part for area in fields.values()):
        grids |= _read_fields(source, {n: a for n, a in fields.items() if a.part == part})
    for name, table in tables.items():
        cells = _table_cells(source, areas[name], others - {areas[name]})
        grids[name], remarks = TableCells(table, areas[name], cells, version).read()
        diagnostics += (BELOW_TABLE(each, name, subject=name) for each in remarks)
    return Inputs(template, language, grids, diagnostics, version)


def _identify(path: Path, places: Places, templates: KnownTemplates) -> tuple[Template, str, int]:
    kind, version = places.constant(KIND_NAME), places.constant(FORMAT_NAME)
    if not kind or not version:
        raise InputError(
            Text(
                "{file} was not made from a relsheet template. Make one with `relsheet new KIND "
                "FILE` (KIND is one of {kinds}) and copy your data into it.",
                file=str(path),
                kinds=", ".join(templates.kinds),
            )
        )
    language = places.constant(LANGUAGE_NAME) or LANGUAGES[0]
    is_known = version in map(str, range(1, FORMAT_VERSION + 1))
    if not is_known or kind not in templates.kinds or language not in LANGUAGES:
        raise InputError(
            Text(
                "{file} (template {kind}, format {format}, language {language}) was made by a "
                "later relsheet than this one, {version}: upgrade relsheet.",
                file=str(path),
                kind=kind,
                format=version,
                language=language,
                version=__version__,
            )
        )
    return templates.find(kind), language, int(version)


def _find(path: Path, places: Places, name: str, kind: str) -> Area:
    """The input's own cells or, if its sheet is gone, those on the one copy of that sheet."""
    if area := places.find(INPUT_PREFIX + name):
        return area
    copies = places.copies(INPUT_PREFIX + name)
    if len(copies) == 1:
        return copies[0]
    if copies:
        raise InputError(
            Text(
                "The sheet with {name} is gone from {file}, and it has several copies: {sheets}. "
                "Delete all but the one to calculate.",
                name=named(name),
                file=str(path),
                sheets=", ".join(each.sheet for each in copies),
            )
        )
    raise InputError(
        Text(
            "{file} has lost the input {defined} ({name}), perhaps with a deleted row or sheet. "
            "Give that name to its cells again (Formulas > Name Manager), or copy your data into a "
            "new workbook from `relsheet new {kind} FILE`.",
            file=str(path),
            defined=INPUT_PREFIX + name,
            name=named(name),
            kind=kind,
        )
    )


def _copies(places: Places, areas: Mapping[str, Area]) -> Iterator[Diagnostic]:
    """One for each copy of an input sheet, which the user may take for the one that counts."""
    pairs = (
        (area.sheet, copy.sheet)
        for name, area in areas.items()
        for copy in places.copies(INPUT_PREFIX + name)
        if copy.sheet != area.sheet
    )
    for read, copy in dict.fromkeys(pairs):
        text = Text(
            'The inputs were read from the sheet "{read}", and not from its copy, "{copy}". To '
            'calculate the copy, delete "{read}" or paste the values into it.',
            read=read,
            copy=copy,
        )
        yield SHEET_COPY(text, subject=copy)


def _read_fields(source: CellSource, areas: Mapping[str, Area]) -> dict[str, Grid]:
    """Fields on one sheet. The name of a merged cell may cover all of it; the first counts."""
    part = next(iter(areas.values())).part
    columns = {column for area in areas.values() for column in area.columns}
    found = source.cells(part, columns, max(area.bottom for area in areas.values()))
    cells = source.with_texts(
        {
            (row, column): value
            for row, column, value in found
            if any(area.holds(part, row, column) for area in areas.values())
        }
    )
    grids = {}
    for name, area in areas.items():
        for row, column in cells:
            if area.holds(part, row, column) and (row, column) != (area.top, area.left):
                problem = Text(
                    "{defined} covers more than one value: point it at one cell.",
                    defined=INPUT_PREFIX + name,
                )
                raise at(address(area, row, column), problem)
        value = stored_value(cells, area, area.top, area.left)
        grids[name] = Grid([[value]], Origin(area.sheet, area.top, area.left))
    return grids


def _table_cells(source: CellSource, area: Area, others: set[Area]) -> Cells:
    """The cells in a table's columns from its top down, as far as the next table or input."""
    beneath = [
        other.top
        for other in others
        if other.part == area.part
        and other.top > area.bottom
        and set(other.columns) & set(area.columns)
    ]
    last_row = min(beneath) - 1 if beneath else None
    too_long = Text(
        "the table is longer than the limit of {most:,} rows: shorten it.", most=MAX_TABLE_ROWS
    )
    if area.top + MAX_TABLE_ROWS + _SPARE_ROWS < area.bottom < LAST_ROW:
        raise at(address(area, area.bottom, area.left), too_long)
    cells: dict[tuple[int, int], Stored] = {}
    for row, column, value in source.cells(area.part, set(area.columns), last_row):
        if row > area.top + MAX_TABLE_ROWS:
            raise at(address(area, row, column), too_long)
        if row >= area.top:
            cells[row, column] = value
    return source.with_texts(cells)
