"""A method's workbook described as data: its inputs, its live formulas and its result sheets."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from relsheet.diagnostics import Confirmation, Diagnostic, Severity, quietly
from relsheet.errors import InputError
from relsheet.formulas import call, catalogue
from relsheet.formulas.cells import codec
from relsheet.formulas.cells.confirmations import Confirmed
from relsheet.formulas.cells.grid import Cell, Grid, Origin
from relsheet.formulas.cells.readers import CellReader, Label
from relsheet.formulas.cells.tables import Column, Columns
from relsheet.formulas.spec import REQUIRED, Argument, RecordResult, located, placed
from relsheet.text import Text, bilingual, relabelled
from relsheet.time_limit import background
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model.batches import Batch, Results
from relsheet_workbooks.model.sheets import Sheet

FORMAT_VERSION = 3
INPUT_PREFIX = "in_"
CHOICES_PREFIX = "roles_"
"""Names the two rows of drop-down lists above a table: the role and the unit of each column."""
KIND_NAME, FORMAT_NAME, LANGUAGE_NAME = "relsheet_template", "relsheet_format", "relsheet_lang"
"""Defined names whose constants say what a workbook is."""


@dataclass(frozen=True)
class Field:
    """One input cell, with the defined name `in_<name>`. Its reader sets the cell's validation.

    With a `default` the cell may be left empty. `wide` is for a sentence or more of text. `since`
    is the format that brought the field: an earlier workbook reads as if the cell were empty.

    A field that describes the example's item is reported with the severity `if_example` while it
    keeps that value beside the user's own data. `earlier_examples` are by format.
    """

    name: str
    label: str
    reader: CellReader
    example: Cell
    unit: str = ""
    help: str = ""
    default: Any = REQUIRED
    format: str | None = None
    wide: bool = False
    since: int = 1
    if_example: Severity | None = None
    earlier_examples: Mapping[int, Cell] = field(default_factory=dict)


def confirmed_field(since: int = 3) -> Field:
    """The cell in which the user confirms inputs that a diagnostic has questioned."""
    return Field(
        "confirmed",
        Text("Open points confirmed"),
        Confirmed(),
        None,
        help=Text("The codes of those whose input is right, separated by semicolons."),
        default=Confirmation(),
        since=since,
    )


@dataclass(frozen=True)
class Ref:
    """An input, as the argument of a live formula: a field or a table."""

    name: str


@dataclass(frozen=True)
class Use:
    """A formula call in a cell. An argument is a constant, a `Use` or one of its kin here."""

    formula: str
    arguments: Mapping[str, object]


@dataclass(frozen=True)
class Product:
    """Numeric fields and constants multiplied. It is empty if one of the fields is."""

    factors: Sequence[Ref | float]


@dataclass(frozen=True)
class Live:
    """One cell with a live formula, shipped with its value. Give a record its `field`.

    `words` gives the wording to show for each keyword that the formula can return. The cell is
    blank while the optional field that it `needs` is.
    """

    label: str
    use: Use
    unit: str = ""
    help: str = ""
    format: str | None = None
    words: Mapping[str, str] = field(default_factory=dict)
    needs: str | None = None


@dataclass(frozen=True)
class LiveTable:
    """A table that one array formula calculates on a sheet of its own, under the name `name`.

    Live cells take it, with its header, as `Ref(name)`. A spreadsheet that does not spill shows
    errors in the cells that the result leaves over, so `use` must give exactly `rows` rows below
    its header: see `relsheet.formulas.spec.padded`. `titles` stand above the result's own keys.
    """

    name: str
    sheet: str
    help: str
    use: Use
    titles: Sequence[str]
    rows: int
    formats: Sequence[str | None] = ()


@dataclass(frozen=True)
class Section:
    """A titled group of rows on the inputs sheet."""

    title: str
    rows: Sequence[Field | Live]


CONFIRMATIONS = Section(Text("After a run"), [confirmed_field()])


@dataclass(frozen=True)
class InputTable:
    """A list on a sheet of its own, as the Excel table `in_<name>`.

    `titles` gives each column's header by key. `Text` in `example` is translated, and a keyword is
    shown in the workbook's language. `spare` empty rows follow the example. A workbook of a format
    before `since` reads as if the table were empty. `if_example` and `earlier_examples` are as in
    `Field`. `unit_field` is the input that names the unit of its lives.
    """

    name: str
    sheet: str
    help: str
    reader: Columns
    titles: Mapping[str, str]
    example: Sequence[Sequence[Cell]]
    formats: Mapping[str, str] = field(default_factory=dict)
    spare: int = 25
    since: int = 1
    unit_field: str | None = None
    if_example: Severity | None = "check"
    earlier_examples: Mapping[int, Sequence[Sequence[Cell]]] = field(default_factory=dict)

    @property
    def columns(self) -> list[Column]:
        """Those that a new workbook has. The reader may know more."""
        return [each for each in self.reader.columns if each.key in self.titles]

    def role_name(self, column: Column) -> Text:
        """What the user calls a role: its column's title, without any unit."""

        def name(language: str) -> str:
            title = translate(self.titles.get(column.key) or column.label(language), language)
            bare = re.split(r"[,(]", title)[0].strip()
            return bare if column.key in self.titles else bare[:1].upper() + bare[1:]

        return bilingual(name("en"), name("ru"))

    def grid(self, rows: Iterable[Sequence[Cell]]) -> Grid:
        """These rows as a sheet would give them, under the keys of the columns."""
        keys = [column.key for column in self.columns]
        return Grid([keys, *rows], span=(0, len(keys) - 1), in_hours=True)


SWEEP_TABLE = InputTable(
    "sweep",
    Text("Sweep inputs"),
    Text(
        "Tabulates any formula for every combination of its arguments. A row with a formula "
        "starts a table, and the rows below it add arguments. Values are a list (1.5; 2; 3), a "
        "range with its step (0.05:0.3:0.05) or the name of an input (in_alpha). Clear the rows "
        "if no table is needed."
    ),
    Columns(
        Column("formula", Label(), ("формула",), required=False),
        Column("argument", Label(), ("аргумент",)),
        Column("values", Label(), ("значения",)),
    ),
    {"formula": Text("Formula"), "argument": Text("Argument"), "values": Text("Values")},
    (),
    spare=15,
)


@dataclass(frozen=True)
class Inputs:
    """The cells that a workbook held when a job started, by field or table name.

    A table's grid is as it stands on its sheet. `diagnostics` are about the file.
    `format` is the workbook's, so that a message need not offer an input that it lacks.
    """

    template: "Template"
    language: str
    grids: Mapping[str, Grid]
    diagnostics: Sequence[Diagnostic] = ()
    format: int = FORMAT_VERSION
    _values: dict[str, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    def __getitem__(self, name: str) -> Grid:
        """The cells as they are, to pass to a formula, whose errors then name the cell."""
        return self.grids[name]

    def read(self, name: str) -> Any:
        """A field's value, or a table's rows as dicts (`Rows`). Callers share it: do not edit."""
        if name not in self._values:
            self._values[name] = self.template.arguments[name].read(self.grids[name])
        return self._values[name]

    def column(self, name: str, key: str) -> Grid:
        """One column of a table, without its header."""
        grid, table = self.grids[name], self.read(name)
        if key not in table.layout.positions:
            return Grid([[None]])
        top, index = table.layout.top, table.layout.positions[key]
        is_converted = table.conversion.factors.get(key, 1) != 1
        entries = [row[key] for row in table] if is_converted else table.layout.cells(index)
        cells = dict(zip(table.layout.rows, entries, strict=True))
        origin = grid.origin
        below = origin and Origin(origin.source, origin.row + top + 1, origin.column + index)
        rows = [[cells.get(row)] for row in range(top + 1, max(cells, default=top + 1) + 1)]
        return Grid(rows, below, title=str(table.layout.header(index) or ""))

    def call(self, formula: str, /, **arguments: object) -> Any:
        """A formula's result: a number, a dict for a record, or a list of dicts for a table."""
        result = call(formula, **arguments)
        if not isinstance(result, list):
            return result
        if isinstance(catalogue.find(formula).result, RecordResult):
            return dict(result)
        return [dict(zip(result[0], row, strict=True)) for row in result[1:]]

    def settled(self, diagnostics: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
        """Each once, with the address of its input, and as a note if the user has confirmed it."""

        def with_place(each: Diagnostic) -> Diagnostic:
            name = self.template.sources.get(each.argument or "", each.argument)
            if name is None or name not in self.grids:
                return each
            return placed(replace(each, argument=name), self.grids, {name: self.read(name)})

        return Confirmation.of(self.read("confirmed")).apply(map(with_place, diagnostics))

    def refuse(
        self, name: str, message: str, row: int | None = None, code: str | None = None
    ) -> InputError:
        """An error led by the address of a field, or of a row of `read(name)`."""
        values = {} if row is None else {name: self.read(name)}
        return located(InputError(message, name, row, code), self.grids, values)

    @contextmanager
    def blaming(self, **fields: str) -> Iterator[None]:
        """Leads the engine's errors with their cell. `fields` maps arguments to other fields."""
        try:
            yield
        except InputError as error:
            if error.argument is None:
                raise
            raise self.refuse(
                fields.get(error.argument, error.argument), error.text, code=error.code
            ) from None

    def labelled(self, text: str) -> str:
        """A message with the labels that the user sees in place of the names of arguments."""
        labels = self.template.labels
        if self.format < 3:
            labels["columns"] = Text("the drop-down lists of a new workbook")
        return relabelled(text, labels)

    @contextmanager
    def speaking(self) -> Iterator[None]:
        """Gives a refusal the workbook's language and labels, and keeps Python warnings quiet.

        A run is no cell, so it is not held to a cell's time either.
        """
        try:
            with quietly(), background():
                yield
        except InputError as error:
            error.text, error.language = self.labelled(error.text), self.language
            raise

    def to_json(self) -> Any:
        return {
            "kind": self.template.kind,
            "format": self.format,
            "language": self.language,
            "grids": codec.encode(dict(self.grids)),
            "diagnostics": codec.encode(self.diagnostics),
        }


def _no_batches(inputs: Inputs) -> Mapping[str, Batch]:
    return {}


def _no_reading(inputs: Inputs) -> Sequence[str]:
    return ()


def _always(inputs: Inputs, name: str) -> bool:
    return True


@dataclass(frozen=True)
class Template:
    """A method's workbook.

    `batches` names the heavy calls, which a job spreads over its workers. `sheets` lays out the
    results from their outcomes, and may call the engine for what is quick. `sweep` prefills the
    sweep table that every template has, as rows of formula, argument and values. `references`
    gives look-up sheets, which follow the input sheets. `reading` says in short sentences what the
    calculation used and left out; every result sheet and the summary of a run open with it.
    `aliases` gives the label for each argument of the engine that is not named as its input is.
    `main_table` is the one that `relsheet new --from` fills; by default, the first.
    `sources` names the input for each such argument that a diagnostic can be about. `uses` says
    whether a field bears on the result of these inputs. Every template has a `confirmed_field`.
    """

    kind: str
    title: str
    method: str
    sections: Sequence[Section]
    tables: Sequence[InputTable]
    sheets: Callable[[Inputs, Results], Sequence[Sheet]]
    batches: Callable[[Inputs], Mapping[str, Batch]] = _no_batches
    sweep: Sequence[tuple[str | None, str, str]] = ()
    references: Callable[[], Sequence[Sheet]] = tuple
    reading: Callable[[Inputs], Sequence[str]] = _no_reading
    aliases: Mapping[str, str] = field(default_factory=dict)
    main_table: str | None = None
    live_tables: Sequence[LiveTable] = ()
    sources: Mapping[str, str] = field(default_factory=dict)
    uses: Callable[[Inputs, str], bool] = _always

    @property
    def fields(self) -> list[Field]:
        return [row for each in self.sections for row in each.rows if isinstance(row, Field)]

    @property
    def all_tables(self) -> list[InputTable]:
        return [*self.tables, replace(SWEEP_TABLE, example=self.sweep)]

    @property
    def labels(self) -> dict[str, str]:
        """What the user sees for each input, for each column as `table.key`, and for each alias."""
        tables = self.all_tables
        labels = {key: title for each in reversed(tables) for key, title in each.titles.items()}
        labels |= {f"{t.name}.{key}": title for t in tables for key, title in t.titles.items()}
        labels |= {each.name: each.sheet for each in tables}
        labels |= {each.name: each.label for each in self.fields} | dict(self.aliases)
        quoted: dict[str, str] = {
            name: Text('"{label}"', label=each) for name, each in labels.items()
        }
        return quoted | {"columns": Text("the drop-down lists above the table")}

    def lacking(self, version: int) -> dict[str, Grid]:
        """The inputs that a workbook of an earlier format has no cells for, as empty grids."""
        grids = {each.name: Grid([[None]]) for each in self.fields if each.since > version}
        for table in self.tables:
            if table.since > version:
                grids[table.name] = table.grid(())
        return grids

    @property
    def arguments(self) -> dict[str, Argument]:
        """How each field and table is read."""
        fields = [Argument(f.name, f.reader, f.help, f.default) for f in self.fields]
        tables = [Argument(t.name, t.reader, t.help, may_be_empty=True) for t in self.all_tables]
        return {argument.name: argument for argument in fields + tables}
