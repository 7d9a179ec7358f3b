"""`arg=value` pairs from the command line, as a formula's arguments."""

import sys
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

from relsheet import InputError
from relsheet.formulas import catalogue
from relsheet.formulas.cells.grid import Cell, Grid
from relsheet.formulas.spec import COLUMNS, Argument, Formula, given_twice
from relsheet.text import Text
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.sweeps.value_lists import parse_values

if TYPE_CHECKING:
    from relsheet_workbooks.sweeps.sweep import Sweep


def call_arguments(formula: Formula, pairs: Sequence[str], language: str) -> dict[str, object]:
    """An argument that takes a range may be a list. In any other, a comma is a decimal one."""
    given: dict[str, object] = {}
    texts = _texts(formula, pairs)
    for name, text in texts.items():
        argument = formula.argument(name)
        if text.startswith("@"):
            given[name] = _from_file(argument, text, language, _roles(formula, name, texts))
        elif argument.reader.takes_range and text.strip():
            given[name] = parse_values(argument, text, commas_separate=True)
        else:
            given[name] = text
    return given


def sweep_task(name: str, pairs: Sequence[str], sheet: str | None, language: str) -> "Sweep":
    """A file gives a range argument its cells, and any other argument the values to sweep."""
    from relsheet.formulas.cells.ranges import Values
    from relsheet.formulas.cells.readers import CellReader
    from relsheet_workbooks.sweeps.sweep import Sweep, swept

    formula = catalogue.find(name)
    given: dict[str, Sequence[Cell] | Grid] = {}
    texts = _texts(formula, pairs)
    for key, text in texts.items():
        argument = formula.argument(key)
        if not text.startswith("@"):
            given[key] = swept(argument, text, commas_separate=True)
        elif isinstance(argument.reader, CellReader):
            listed = Argument(key, Values(argument.reader), argument.help)
            given[key] = listed.read(_from_file(listed, text, language))
        else:
            given[key] = _from_file(argument, text, language, _roles(formula, key, texts))
    return Sweep.of(formula, given, formula.name if sheet is None else sheet, language)


def _texts(formula: Formula, pairs: Sequence[str]) -> dict[str, str]:
    texts: dict[str, str] = {}
    for pair in pairs:
        name, equals, text = pair.partition("=")
        if not equals:
            raise InputError(
                Text(
                    "{typed} names no argument: write name=value for {formula}.",
                    typed=repr(pair),
                    formula=formula.signature,
                )
            )
        name = formula.argument(name).name
        if name in texts:
            raise given_twice(name)
        texts[name] = text
    return texts


def _roles(formula: Formula, name: str, texts: Mapping[str, str]) -> Callable[[Grid], Grid]:
    def prepare(grid: Grid) -> Grid:
        given = {name: grid, COLUMNS.name: texts.get(COLUMNS.name)}
        return Grid.of(formula.with_roles(given, strict=False)[name])

    return prepare


def _from_file(
    argument: Argument, text: str, language: str, prepare: Callable[[Grid], Grid] | None = None
) -> Grid:
    from relsheet_workbooks.importers.data_files import read_data

    cells = read_data(text.removeprefix("@"), argument, prepare)
    print(translate(cells.account, language), file=sys.stderr)
    return cells.grid
