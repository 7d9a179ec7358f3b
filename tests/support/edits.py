"""Changes that users make to a workbook, made here with openpyxl or on its XML."""

import zipfile
from collections.abc import Callable, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import openpyxl
from openpyxl.worksheet.worksheet import Worksheet


@contextmanager
def editing(path):
    book = openpyxl.load_workbook(path)
    yield book
    book.save(path)


def field(book, name):
    ((sheet, address),) = book.defined_names[f"in_{name}"].destinations
    return book[sheet][address]


@dataclass(frozen=True)
class Pasted:
    """Rows pasted with their header on a table's header, and the choices in the lists above it.

    `then` is given the sheet afterwards.
    """

    rows: Sequence[Sequence[object]]
    roles: Sequence[str | None] = ()
    units: Sequence[str | None] = ()
    then: Callable[[Worksheet], object] | None = None

    def paste(self, book, table):
        sheet = next(each for each in book if f"in_{table}" in each.tables)
        corner = sheet[sheet.tables[f"in_{table}"].ref][0][0]
        for down, row in enumerate([self.roles, self.units, *self.rows], -2):
            for across, value in enumerate(row):
                corner.offset(down, across).value = value
        if self.then:
            self.then(sheet)


def replace_in_parts(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode("utf-8") for name in archive.namelist()}
    assert any(old in text for text in parts.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text.replace(old, new))
