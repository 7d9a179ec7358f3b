"""What a formula is: its arguments, the shape of its result, and how it is called."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from relsheet import checks
from relsheet.diagnostics import Confirmation, Diagnostic, collecting
from relsheet.errors import ConvergenceError, InputError
from relsheet.formulas.cells.confirmations import Confirmed
from relsheet.formulas.cells.conversion import across_tables
from relsheet.formulas.cells.diagnostics import EXAMPLE_ROWS, UNUSED_COLUMN
from relsheet.formulas.cells.grid import Grid, Value, is_cell
from relsheet.formulas.cells.ranges import Rows, Values, whole_place
from relsheet.formulas.cells.readers import Choice, Reader, at
from relsheet.formulas.cells.roles import Roles, with_roles
from relsheet.formulas.cells.tables import Columns, Table
from relsheet.text import Text, joined, named

REQUIRED: Any = object()

Result: TypeAlias = Value | list[list[Value]]


@dataclass(frozen=True)
class Argument:
    """An argument. One with a `default` takes it when omitted or empty.

    A required range that `may_be_empty`, such as a list of failures, reads as an empty list.
    """

    name: str
    reader: Reader
    help: str
    default: Any = REQUIRED
    may_be_empty: bool = False

    @property
    def optional(self) -> bool:
        return self.default is not REQUIRED

    @property
    def keeps_places(self) -> bool:
        """Whether it is matched with others cell by cell, empty cells and header included."""
        return isinstance(self.reader, Values) and self.reader.aligned

    def read(self, given: object) -> Any:
        grid = Grid.of(given)
        if grid.is_single and not is_cell(grid.rows[0][0]):
            wanted = "a list, a list of rows, an array or a DataFrame"
            wanted = wanted if self.reader.takes_range else "a number or a text"
            raise checks.wrong_type(self.name, given, wanted)
        if self.may_be_empty or not grid.is_blank:
            return self.reader.read(self.name, grid)
        if self.optional:
            return self.default
        raise at(whole_place(grid), Text("{name} is empty: fill it in.", name=named(self.name)))


COLUMNS = Argument(
    "columns",
    Roles(),
    "Which column is which, by header or number, such as value=Hours; status=Cause; ignore=Serial. "
    "A unit follows its role: rate (1/year)=4.",
    None,
)
CONFIRMED = Argument(
    "confirmed",
    Confirmed(),
    "The codes of the diagnostics whose input you have checked, separated by semicolons.",
    Confirmation(),
)
WARNING = {"warning": "What to check or to know before the result is used, or empty."}


class Evaluation(NamedTuple):
    """What a formula's cells show, and every diagnostic of its reading and its calculation."""

    result: Result
    diagnostics: tuple[Diagnostic, ...]


class _Keyed:
    """A result's keys, given as a mapping of each key to its meaning for the reference."""

    def __init__(self, keys: Iterable[str]) -> None:
        self.keys = tuple(keys)
        self.meanings: Mapping[str, str] = keys if isinstance(keys, Mapping) else {}


class ScalarResult(_Keyed):
    """One cell. `key` heads its column in a sweep."""

    def __init__(self, key: str = "value") -> None:
        super().__init__([key])
        self.key = key


class RecordResult(_Keyed):
    """Rows of [key, value]. The function returns a mapping with these keys."""


class TableResult(_Keyed):
    """A header row of keys, then rows. The function returns the rows."""


@dataclass(frozen=True)
class Formula:
    """A catalogue formula.

    `example` holds arguments that work; tests, the reference and the self-check workbook run it.
    `cost` estimates the seconds that a call takes from its arguments as read, to within a factor of
    a few. It sizes the chunks of a job, and keeps heavy calls out of cells.
    `later` holds the arguments that a record gained after its release. They follow `field`, since
    cells pass that by position.

    The function does nothing about diagnostics: what the engine reports while it runs fills the
    key `warning`, or withholds the result.
    """

    name: str
    summary: str
    category: str
    inputs: Sequence[Argument]
    result: ScalarResult | RecordResult | TableResult
    example: Mapping[str, object]
    cost: Callable[[Mapping[str, Any]], float]
    function: Callable[..., Any]
    later: Sequence[Argument] = ()

    @cached_property
    def arguments(self) -> tuple[Argument, ...]:
        """The arguments in a cell's order. A record's include `field`."""
        if not isinstance(self.result, RecordResult):
            return (*self.inputs, *self.later)
        keys = Choice(dict.fromkeys(self.result.keys, ()))
        return (*self.inputs, Argument("field", keys, "The one key to return.", None), *self.later)

    @property
    def signature(self) -> str:
        names = (f"[{each.name}]" if each.optional else each.name for each in self.arguments)
        return f"{self.name}({', '.join(names)})"

    def argument(self, name: str) -> Argument:
        for argument in self.arguments:
            if argument.name == name.strip().lower():
                return argument
        raise InputError(
            Text(
                "There is no argument {name} in {formula}.", name=repr(name), formula=self.signature
            )
        )

    def bind(self, /, *args: object, **kwargs: object) -> dict[str, object]:
        """The given cells by argument name."""
        if len(args) > len(self.arguments):
            raise InputError(
                Text(
                    "{count} arguments are too many for {formula}.",
                    count=len(args),
                    formula=self.signature,
                )
            )
        given = {
            argument.name: cells for argument, cells in zip(self.arguments, args, strict=False)
        }
        for name, cells in kwargs.items():
            name = self.argument(name).name
            if name in given:
                raise given_twice(name)
            given[name] = cells
        return given

    def read(self, given: Mapping[str, object]) -> dict[str, Any]:
        """Every argument as the engine takes it."""
        for argument in self.arguments:
            if not argument.optional and argument.name not in given:
                raise InputError(
                    Text(
                        "{name} is missing: the formula is {formula}.",
                        name=argument.name,
                        formula=self.signature,
                    )
                )
        given = self.with_roles(given)
        values = {each.name: each.read(given.get(each.name)) for each in self.arguments}
        tables = {name: each for name, each in values.items() if isinstance(each, Table)}
        if len({name for each in tables.values() for name in each.conversion.clock_names}) > 1:
            for name, table in tables.items():
                values[name] = self.argument(name).read(replace(table.grid, in_hours=True))
        return values

    @cached_property
    def tables(self) -> dict[str, Columns]:
        """The readers of its tables, by argument."""
        return {a.name: a.reader for a in self.arguments if isinstance(a.reader, Columns)}

    def with_roles(self, given: Mapping[str, object], *, strict: bool = True) -> dict[str, object]:
        """The arguments, with the roles that `columns` gives written into the tables' grids."""
        assignments = COLUMNS.read(given[COLUMNS.name]) if COLUMNS.name in given else None
        if not assignments or not self.tables:
            return dict(given)
        grids = {name: Grid.of(given[name]) for name in self.tables if name in given}
        grids = {name: grid for name, grid in grids.items() if not grid.is_blank}
        return {**given, **with_roles(self.tables, grids, assignments, strict=strict)}

    def call(self, /, *args: object, **kwargs: object) -> Result:
        return self.evaluate(*args, **kwargs).result

    def evaluate(self, /, *args: object, **kwargs: object) -> Evaluation:
        given = self.bind(*args, **kwargs)
        values = self.read(given)
        field = values.pop("field", None)
        confirmation = Confirmation.of(values.get(CONFIRMED.name, False))
        for each in self.arguments:
            if each is COLUMNS or each is CONFIRMED:
                del values[each.name]
        found = about_ranges(values.values())
        _refuse_withheld(confirmation.apply(found))
        try:
            with collecting() as reported:
                answer = self.function(**values)
                answer = list(answer) if isinstance(self.result, TableResult) else answer
        except InputError as error:
            # What is withheld explains more than an error that may follow from it.
            _refuse_withheld(confirmation.apply(placed(d, given, values) for d in reported))
            raise with_unused(located(error, given, values), confirmation.apply(found)) from None
        diagnostics = confirmation.apply([*found, *(placed(d, given, values) for d in reported)])
        _refuse_withheld(diagnostics)
        return Evaluation(self._cells(answer, field, diagnostics), diagnostics)

    def _cells(self, answer: Any, field: str | None, diagnostics: Sequence[Diagnostic]) -> Result:
        if isinstance(self.result, ScalarResult):
            return self._cell(answer)
        if isinstance(self.result, TableResult):
            return [list(self.result.keys), *([self._cell(each) for each in row] for row in answer)]
        messages = dict.fromkeys(each.message for each in diagnostics if each.is_warning)
        answer = {**answer, "warning": joined(messages) if messages else None}
        if field is not None:
            return self._cell(answer[field])
        return [[key, self._cell(answer[key])] for key in self.result.keys]

    def _cell(self, answer: Any) -> Value:
        value: Value = answer.item() if hasattr(answer, "item") else answer
        if isinstance(value, float) and not math.isfinite(value):
            raise ConvergenceError(
                Text(
                    "{formula} has no finite result for these inputs: check their sizes and units.",
                    formula=self.name,
                )
            )
        return value


def padded(table: Sequence[Sequence[Value]], rows: int | None) -> list[Sequence[Value]]:
    """A table's rows with empty ones after them, to fill an array formula of a fixed height."""
    if rows is not None and len(table) > rows:
        raise InputError(
            Text(
                "The table has {count} rows, and only {rows} are set aside for it: give it more "
                "rows, or use the result sheets.",
                count=len(table),
                rows=rows,
            )
        )
    return [*table, *[[None] * len(table[0])] * ((rows or 0) - len(table))]


def given_twice(name: str) -> InputError:
    return InputError(Text("{name} is given twice: remove one.", name=name))


def about_ranges(values: Iterable[object]) -> list[Diagnostic]:
    """The diagnostics of reading these arguments."""
    ranges = [each for each in values if isinstance(each, Rows)]
    conversions = [each.conversion for each in ranges if isinstance(each, Table)]
    return [*(d for each in ranges for d in each.diagnostics), *across_tables(conversions)]


def with_unused(error: InputError, diagnostics: Iterable[Diagnostic]) -> InputError:
    """An error names an unread column or leftover example rows too, since they may cause it."""
    unused = (
        each for each in diagnostics if each.is_open and each.rule in (UNUSED_COLUMN, EXAMPLE_ROWS)
    )
    if (first := next(unused, None)) is None:
        return error
    return type(error)(joined([error.text, first.text]), error.argument, error.row, error.code)


def _refuse_withheld(diagnostics: Iterable[Diagnostic]) -> None:
    for each in diagnostics:
        if each.severity == "withhold":
            raise InputError(each.message, code=each.code)


def located(
    error: InputError, given: Mapping[str, object], values: Mapping[str, Any]
) -> InputError:
    """The engine's error, led by the place of the cell that it blames, if that is known."""
    place = _place(error.argument, error.row, given, values)
    return error if place is None else at(place, error)


def placed(
    diagnostic: Diagnostic, given: Mapping[str, object], values: Mapping[str, Any]
) -> Diagnostic:
    """The engine's diagnostic with the place of its cell, if that is known."""
    place = diagnostic.place or _place(diagnostic.argument, diagnostic.row, given, values)
    return replace(diagnostic, place=place or "")


def _place(
    argument: str | None, row: int | None, given: Mapping[str, object], values: Mapping[str, Any]
) -> str | None:
    cells, value = given.get(argument or ""), values.get(argument or "")
    if isinstance(value, Rows) and row is not None and row < len(value):
        return value.place(row)
    return cells.place() if isinstance(cells, Grid) and cells.origin is not None else None


def formula(
    name: str,
    summary: str,
    category: str,
    arguments: Sequence[Argument],
    result: ScalarResult | RecordResult | TableResult,
    *,
    example: Mapping[str, object],
    cost: float | Callable[[Mapping[str, Any]], float] = 1e-4,
    later: Sequence[Argument] = (),
    diagnosed: bool = False,
) -> Callable[[Callable[..., Any]], Formula]:
    """Declare a formula. The decorated function takes the arguments, as read, by name.

    One that takes a table gains the argument `columns`. Such a formula, one with a `warning`, and
    one that is `diagnosed` gain `confirmed` and, in a record, `warning`. The function is given
    `confirmed` only if it is declared as a copy of `CONFIRMED`.
    """
    estimate = cost if callable(cost) else lambda _: cost
    names = {each.name for each in (*arguments, *later)}
    has_table = any(isinstance(each.reader, Columns) for each in (*arguments, *later))
    diagnosed = diagnosed or has_table or "warning" in result.keys or CONFIRMED.name in names
    gained = [*[COLUMNS] * has_table, *[CONFIRMED] * diagnosed]
    later = [*later, *(each for each in gained if each.name not in names)]
    if diagnosed and isinstance(result, RecordResult):
        result = RecordResult({key: result.meanings.get(key, "") for key in result.keys} | WARNING)

    def declare(function: Callable[..., Any]) -> Formula:
        return Formula(
            name, summary, category, arguments, result, example, estimate, function, later
        )

    return declare
