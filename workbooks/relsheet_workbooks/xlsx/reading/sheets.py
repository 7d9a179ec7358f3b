"""All the cells of one sheet of any workbook, and the language of a workbook of ours."""

import zipfile
from pathlib import Path

from relsheet import InputError
from relsheet.formulas.cells.grid import Grid, Origin
from relsheet.formulas.cells.ranges import MAX_ROWS, TITLE_ROWS
from relsheet.text import Text
from relsheet_workbooks.i18n import LANGUAGES
from relsheet_workbooks.model.template import LANGUAGE_NAME
from relsheet_workbooks.xlsx.file_checks import check_workbook, damaged
from relsheet_workbooks.xlsx.package import DAMAGE, Parts
from relsheet_workbooks.xlsx.reading.cells import CellSource, SheetMarks
from relsheet_workbooks.xlsx.reading.places import Area, Places
from relsheet_workbooks.xlsx.reading.tables import as_rows, unmerged

_MOST_CELLS = 20 * (MAX_ROWS + TITLE_ROWS)


def read_sheet(path: Path, name: str | None) -> Grid:
    """The named sheet or, with no name, the only one that holds anything."""
    check_workbook(path)
    marks = SheetMarks()
    try:
        with zipfile.ZipFile(path) as archive:
            parts = Parts(archive)
            source = CellSource(parts)
            area = _chosen(path, Places(parts), source, name)
            cells = source.first_cells(area.part, _MOST_CELLS + 1, marks)
    except InputError:
        raise
    except (*DAMAGE, ValueError) as error:
        raise damaged(path, error) from None
    if len(cells) > _MOST_CELLS:
        raise InputError(
            Text(
                'The sheet "{sheet}" has more than {most:,} cells: copy the table to a sheet of '
                "its own.",
                sheet=area.sheet,
                most=_MOST_CELLS,
            )
        )
    top, left = (min(place[axis] for place in cells) for axis in (0, 1))
    bottom = max(row for row, _ in cells)
    repeated = unmerged(cells, marks, top, bottom)
    merged = sorted({column - left for _, column in repeated})
    rows = as_rows(cells | repeated, top, left, bottom)
    hidden = [row - top for row in marks.hidden if top <= row <= bottom]
    return Grid(rows, Origin(area.sheet, top, left), hidden=hidden, merged=merged)


def _chosen(path: Path, places: Places, source: CellSource, name: str | None) -> Area:
    used = [area for area in places.sheets() if source.first_cells(area.part, 1)]
    hits = [area for area in used if name is None or area.sheet.casefold() == name.casefold()]
    if len(hits) != 1:
        raise InputError(
            Text(
                "Say which sheet of {file} holds the data, as in {file}#Sheet1. Those that hold "
                "anything are: {sheets}.",
                file=str(path),
                sheets=", ".join(area.sheet for area in used) or Text("none of them"),
            )
        )
    return hits[0]


def language_of(path: Path) -> str | None:
    """The language of a workbook made from a template. Any trouble is left for the work to find."""
    try:
        with zipfile.ZipFile(path) as archive:
            language = Places(Parts(archive)).constant(LANGUAGE_NAME)
    except (*DAMAGE, OSError, ValueError):
        return None
    return language if language in LANGUAGES else None
