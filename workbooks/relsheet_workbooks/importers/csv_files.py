"""CSV files as people save them, read as the cells of one argument."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

from relsheet import InputError
from relsheet.formulas.cells.grid import Grid, Origin
from relsheet.formulas.cells.numerals import Comma, comma_by_marks, is_ambiguous
from relsheet.formulas.cells.ranges import Rows
from relsheet.formulas.cells.readers import filled
from relsheet.formulas.checking import AnyTable
from relsheet.formulas.spec import Argument
from relsheet.text import Text, joined
from relsheet_workbooks.importers.csv_columns import one_column
from relsheet_workbooks.importers.csv_separators import likely_separators, unclear
from relsheet_workbooks.importers.text_files import SAVE_AS, read_text

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_COMMA_IN_NUMBER = re.compile(r"\s*[+-]?[0-9]+,[0-9]+\s*")
_SEPARATORS = {",": Text("commas"), ";": Text("semicolons"), "\t": Text("tabs")}

Prepare: TypeAlias = Callable[[Grid], Grid]


@dataclass(frozen=True)
class FileCells:
    """A file's cells for one argument, and a few sentences on how they were read."""

    grid: Grid
    account: Text


def read_csv(path: Path, argument: Argument, column: str | None = None) -> Grid:
    return read_csv_cells(path, argument, column).grid


def read_csv_cells(
    path: Path, argument: Argument, column: str | None = None, prepare: Prepare | None = None
) -> FileCells:
    """The file's cells, or those of one `column`, given by its header or its number.

    A comma may be a decimal sign, and a semicolon may join names inside a cell. So the separator is
    the one with which the argument can be read. If several can, and differ, the file is refused.
    `prepare` gives a grid the user's roles, without which the argument may not be readable.
    """
    text, encoding = read_text(path)
    if declared := _DECLARED.match(text):
        text, separators = text[declared.end() :], [declared[1]]
    else:
        separators = likely_separators(text, path, argument, column)
    if isinstance(argument.reader, AnyTable):
        del separators[1:]
    found, values, errors = [], [], []
    for separator in separators:
        try:
            whole = _split(text, separator, path)
            if declared and separator == ";" and whole.comma is None:
                whole = replace(whole, comma=_comma(whole.rows, separator))
            grid, notes = (whole, []) if column is None else one_column(whole, column, argument)
            if grid.is_blank and not (column and argument.may_be_empty):
                problem = Text(
                    "{file} is empty: put the cells of {name} in it.",
                    file=str(path),
                    name=argument.name,
                )
                raise InputError(problem)
            values.append(argument.read(prepare(grid) if prepare else grid))
            layout = _layout(whole, encoding, separator)
            found.append(FileCells(grid, account(argument, grid, values[-1], layout, notes)))
        except InputError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    if any(each != values[0] for each in values):
        raise unclear(path)
    return found[0]


def _split(text: str, separator: str, path: Path) -> Grid:
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True
    )
    rows: list[list[str]] = []
    try:
        for row in reader:
            # A cell may span lines. Empty rows make up for them, so that messages give true lines.
            rows += [row, *[[]] * (reader.line_num - len(rows) - 1)]
    except csv.Error as error:
        raise InputError(
            Text(
                "{file}, line {line}: {why}. Check its quotation marks, or {remedy}",
                file=str(path),
                line=len(rows) + 1,
                why=str(error),
                remedy=SAVE_AS,
            )
        ) from None
    while rows and not filled(rows[-1]):
        rows.pop()
    grid = Grid(rows or [[None]], Origin(str(path), is_file=True))
    return replace(grid, comma=_comma(rows, separator if grid.width > 1 else ""))


def _comma(rows: Sequence[Sequence[Any]], separator: str) -> Comma | None:
    """What the file as a whole says of a number such as `1,412`."""
    cells = [cell for row in rows for cell in row]
    unclear = [cell for cell in cells if is_ambiguous(cell)]
    if not unclear:
        return None
    if marks := comma_by_marks(cells):
        return marks.pop() if len(marks) == 1 else None
    is_round = all(cell.strip().endswith("00") for cell in unclear)
    # Spreadsheets separate by semicolons where the comma is the decimal sign.
    if separator == ";" and not is_round:
        return "decimal"
    return "thousands" if separator == "," and is_round and len(unclear) > 2 else None


def _layout(whole: Grid, encoding: str, separator: str) -> Text:
    if whole.width == 1:
        return Text("{encoding}, one column", encoding=encoding)
    between = _SEPARATORS.get(separator, separator)
    return Text("{encoding}, separated by {separator}", encoding=encoding, separator=between)


def account(argument: Argument, grid: Grid, read: object, layout: Text, notes: list[str]) -> Text:
    assert grid.origin is not None
    source = Text(
        "{name}: {file} ({layout}).", name=argument.name, file=grid.origin.source, layout=layout
    )
    if not isinstance(read, Rows):
        return joined([source, *notes])
    used = [index for index, item in enumerate(read) if item is not None]
    used = [index for index in used if read.position(index)[0] >= grid.headed]
    if not used:
        return joined([source, Text("Nothing is filled in."), *notes])
    first, last = (grid.origin.row + read.position(used[end])[0] for end in (0, -1))
    rows = Text(
        "Entries read: {count:,}, from lines {first} to {last}.",
        count=len(used),
        first=first,
        last=last,
    )
    example = next(
        (
            c
            for row in grid.rows
            for c in row
            if isinstance(c, str) and _COMMA_IN_NUMBER.fullmatch(c)
        ),
        None,
    )
    comma = []
    if example is not None:
        is_group = is_ambiguous(example) and grid.comma_in(read.position(used[0])[1]) == "thousands"
        number = example.replace(",", "" if is_group else ".")
        comma = [Text("{typed} is read as {number}.", typed=example.strip(), number=number.strip())]
    return joined([source, rows, *comma, *notes])
