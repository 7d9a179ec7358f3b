"""REL_CHECK: how another formula reads a table, and what it would say of it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from relsheet import checks
from relsheet.diagnostics import Diagnostic, collecting
from relsheet.errors import InputError
from relsheet.formulas.cells.grid import Grid, Value
from relsheet.formulas.cells.ranges import Rows, Values
from relsheet.formulas.cells.readers import Label, Reader
from relsheet.formulas.cells.roles import Assignment, with_roles
from relsheet.formulas.cells.tables import Columns, Table
from relsheet.formulas.spec import COLUMNS, Argument, Formula, TableResult, placed
from relsheet.text import Text

_EXAMPLE = [
    ["Serial", "Hours", "Status", "Supplier"],
    *([f"P{n}", 300 * n + 110, "FS"[n > 4], "AB"[n % 2]] for n in range(1, 7)),
]
_KEYS = {
    "place": "A column's header, or the cell that a diagnostic is about.",
    "read_as": "The column's role, with any unit that it states; or `unused`.",
    "severity": "Empty, or note, check or withhold.",
    "text": "The header, or the diagnostic.",
}


class AnyTable(Reader):
    """Cells that are read later, as the formula that is checked would read them."""

    def read(self, name: str, grid: Grid) -> Grid:
        if grid.is_single:
            Label().read(name, grid)
        return grid


def check_formula(find: Callable[[str], Formula]) -> Formula:
    """The declaration of REL_CHECK, which needs the catalogue that it is part of."""

    def check(
        formula: str, table: Grid, columns: tuple[Assignment, ...] | None
    ) -> list[list[Value]]:
        target = find(formula)
        argument = _argument_for(target, table)
        if columns and isinstance(reader := argument.reader, Columns):
            table = with_roles({argument.name: reader}, {argument.name: table}, columns)[
                argument.name
            ]
        return list(_rows(argument, table))

    return Formula(
        "REL_CHECK",
        "How a formula reads a table: the role and unit of each column, and what to check.",
        "Reading",
        [
            Argument("formula", Label(), "The name of a formula, such as REL_LIFE_FIT."),
            Argument("table", AnyTable(), "The table that you would give it, with its header."),
            replace(COLUMNS),
        ],
        TableResult(_KEYS),
        {"formula": "REL_LIFE_FIT", "table": _EXAMPLE},
        lambda given: 0.02 + 2e-5 * len(given["table"].rows),
        check,
    )


def _argument_for(target: Formula, grid: Grid) -> Argument:
    """Of several tables, the one that finds most of its columns. The data goes before a plan."""

    def found(name: str) -> tuple[int, bool]:
        reader = target.tables[name]
        with suppress(InputError):
            layout = reader.locate(name, grid)
            return len(layout.positions) * (layout.top >= 0), not reader.is_plan
        return 0, not reader.is_plan

    if target.tables:
        return target.argument(max(target.tables, key=found))
    if lists := [each for each in target.arguments if isinstance(each.reader, Values)]:
        return lists[0]
    raise checks.refusal(
        "formula", target.name, Text("it takes no table, so there is none to check.")
    )


def _rows(argument: Argument, grid: Grid) -> Iterator[list[Value]]:
    found: list[Diagnostic] = []
    try:
        read: Rows = argument.read(grid)
        found += read.diagnostics
        for column in read.reading if isinstance(read, Table) else ():
            if column.diagnostic:
                found.remove(column.diagnostic)
                yield [column.place, "unused", column.diagnostic.severity, _text(column.diagnostic)]
            else:
                role = f"{column.role} ({column.unit})" if column.unit else column.role
                yield [column.place, role, None, column.header or None]
        count = sum(each is not None for each in read)
        yield [grid.place(), "rows", None, Text("Rows of data: {count:,}.", count=count)]
        if isinstance(argument.reader, Columns) and argument.reader.examine:
            given, values = {argument.name: grid}, {argument.name: read}
            with collecting() as reported:
                try:
                    reported += argument.reader.examine(read)
                finally:
                    found += (placed(each, given, values) for each in reported)
        refusal = None
    except InputError as error:
        refusal = error.text
    for each in dict.fromkeys(found):
        yield [each.place or None, None, each.severity, _text(each)]
    if refusal:
        yield [None, None, "withhold", refusal]


def _text(diagnostic: Diagnostic) -> str:
    return replace(diagnostic, place="").message
