"""Reads a template's inputs from a workbook file, which it never changes."""

import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from relsheet import InputError, __version__
from relsheet.diagnostics import Diagnostic
from relsheet.formulas.cells.diagnostics import BELOW_TABLE as BELOW_TABLE
from relsheet.formulas.cells.diagnostics import SHEET_COPY
from relsheet.formulas.cells.grid import Grid, Origin
from relsheet.formulas.cells.ranges import MAX_ROWS
from relsheet.formulas.cells.readers import Number, at
from relsheet.formulas.cells.unit_cells import in_own_unit
from relsheet.text import Text, named
from relsheet_workbooks.i18n import LANGUAGES, translate
from relsheet_workbooks.model.template import (
    CHOICES_PREFIX,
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
from relsheet_workbooks.xlsx.reading.cells import CellSource, SheetMarks, Stored
from relsheet_workbooks.xlsx.reading.places import LAST_ROW, Area, Places
from relsheet_workbooks.xlsx.reading.tables import Cells, TableCells, address, as_cell

MAX_TABLE_ROWS = MAX_ROWS
_SPARE_ROWS = 1000
_COLUMNS_BESIDE = 200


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
    tables = [table.name for table in template.all_tables if table.name in areas]
    others = {*places.tables.values(), *areas.values()}
    diagnostics = list(_copies(places, areas))
    fields = {name: area for name, area in areas.items() if name not in tables}
    for part in dict.fromkeys(area.part for area in fields.values()):
        on_sheet = {name: area for name, area in fields.items() if area.part == part}
        for name, grid, unit in _read_fields(source, on_sheet):
            grids[name], found = _with_unit(template, name, grid, unit)
            diagnostics += filter(None, [found])
    for name in tables:
        area, marks = areas[name], SheetMarks()
        cells = _table_cells(source, area, others - {area}, marks)
        choices = places.find(CHOICES_PREFIX + name)
        grids[name], remarks = TableCells(name, area, cells, marks, choices).read()
        diagnostics += remarks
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


def _read_fields(
    source: CellSource, areas: Mapping[str, Area]
) -> Iterator[tuple[str, Grid, Stored]]:
    """Fields on one sheet, each with the cell of its unit.

    The name of a merged cell may cover all of it; the first counts.
    """
    part = next(iter(areas.values())).part
    columns = {column for area in areas.values() for column in (*area.columns, area.right + 1)}
    units = {(area.top, area.right + 1) for area in areas.values()}
    found = source.cells(part, columns, max(area.bottom for area in areas.values()))
    cells = source.with_texts(
        {
            (row, column): value
            for row, column, value in found
            if (row, column) in units
            or any(area.holds(part, row, column) for area in areas.values())
        }
    )
    for name, area in areas.items():
        for row, column in cells:
            if area.holds(part, row, column) and (row, column) != (area.top, area.left):
                problem = Text(
                    "{defined} covers more than one value: point it at one cell.",
                    defined=INPUT_PREFIX + name,
                )
                raise at(address(area, row, column), problem)
        value = as_cell(cells.get((area.top, area.left)))
        grid = Grid([[value]], Origin(area.sheet, area.top, area.left))
        yield name, grid, cells.get((area.top, area.right + 1))


def _with_unit(
    template: Template, name: str, grid: Grid, typed: Stored
) -> tuple[Grid, Diagnostic | None]:
    field = next(each for each in template.fields if each.name == name)
    as_made = {"", *(translate(field.unit, language) for language in LANGUAGES)}
    if (
        not isinstance(field.reader, Number)
        or not isinstance(typed, str)
        or typed.strip() in as_made
    ):
        return grid, None
    cell, found = in_own_unit(name, grid.rows[0][0], typed.strip(), field.unit)
    return replace(grid, rows=[[cell]]), found


def _table_cells(source: CellSource, area: Area, others: set[Area], marks: SheetMarks) -> Cells:
    """The cells in and beside a table's columns, down to the next table or input."""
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
    beside = [other for other in others if other.part == area.part]
    columns = range(max(area.left - _COLUMNS_BESIDE, 1), area.right + _COLUMNS_BESIDE + 1)
    for row, column, value in source.cells(area.part, columns, last_row, marks):
        if row <= area.top + MAX_TABLE_ROWS:
            if not any(other.holds(area.part, row, column) for other in beside):
                cells[row, column] = value
        elif column in area.columns:
            raise at(address(area, row, column), too_long)
    return source.with_texts(cells)
