"""A sweep: one formula for every combination of its arguments' values, as one flat sheet."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from relsheet import InputError
from relsheet.formulas import catalogue
from relsheet.formulas.cells.grid import Cell, Grid, is_cell
from relsheet.formulas.cells.readers import at, shown
from relsheet.formulas.spec import (
    COLUMNS,
    CONFIRMED,
    Argument,
    Formula,
    RecordResult,
    TableResult,
    given_twice,
)
from relsheet.text import Text, unlabelled
from relsheet_workbooks.model.batches import Batch, Outcome, Results
from relsheet_workbooks.model.sheets import FlatSheet
from relsheet_workbooks.model.template import INPUT_PREFIX, SWEEP_TABLE, Inputs
from relsheet_workbooks.sweeps.value_lists import MAX_ROWS, parse_values, refusal

_SHEET_ROWS = 1_048_575
_SHEET_NAME = re.compile(r"(?!'|history$)[^\[\]:*?/\\\x00-\x1f]+(?<!')", re.IGNORECASE)


@dataclass(frozen=True)
class Sweep:
    """A task (see `tasks.Task`). Each swept argument is an axis of `batch`; ranges are fixed."""

    batch: Batch
    sheet: str
    language: str

    @classmethod
    def of(
        cls,
        formula: Formula,
        given: Mapping[str, Sequence[Cell] | Grid],
        sheet: str,
        language: str,
    ) -> "Sweep":
        """Refuses what would spoil every row. A single bad value only spoils its own."""
        if not _SHEET_NAME.fullmatch(sheet) or len(sheet.encode("utf-16-le", "replace")) > 62:
            raise InputError(
                Text(
                    "A sheet cannot be named {name}: use 1 to 31 characters, without [ ] : * ? / "
                    "\\ or an apostrophe at either end.",
                    name=shown(sheet),
                )
            )
        lists = {name: each for name, each in given.items() if not isinstance(each, Grid)}
        fixed: dict[str, object] = {name: each for name, each in given.items() if name not in lists}
        if "field" in lists:
            if len(fields := lists.pop("field")) > 1:
                raise InputError(
                    Text("field has several values: give one, or leave it out for all.")
                )
            fixed["field"] = formula.argument("field").read(fields[0])
        if (count := math.prod(map(len, lists.values()))) > MAX_ROWS:
            raise InputError(
                Text(
                    "The sweep has {count:,} rows, and the limit is {most:,}: use fewer values.",
                    count=count,
                    most=MAX_ROWS,
                )
            )
        usable = {
            name: next((v for v in values if not refusal(formula.argument(name), v)), values[0])
            for name, values in lists.items()
        }
        formula.read(fixed | usable)
        return cls(Batch.grid(formula.name, lists, **fixed), sheet, language)

    @property
    def group(self) -> str:
        return f"sweep {self.sheet.casefold()}"

    def batches(self) -> Mapping[str, Batch]:
        return {"sweep": self.batch}

    def sheets(self, results: Results) -> Sequence[FlatSheet]:
        return [self.flat_sheet(results["sweep"])]

    def to_json(self) -> Any:
        stored = {"batch": self.batch.to_json(), "sheet": self.sheet, "language": self.language}
        return {"task": "sweep", **stored}

    def flat_sheet(self, outcomes: Iterable[Outcome]) -> FlatSheet:
        formula = catalogue.find(self.batch.formula)
        field = self.batch.fixed.get("field")
        keys = [str(field)] if field else list(formula.result.keys)
        names = [name for axis in self.batch.axes for name in axis[0]]
        if isinstance(formula.result, TableResult):
            count = sum(max(len(outcome.value or ()) - 1, 1) for outcome in outcomes)
            if count > _SHEET_ROWS:
                raise InputError(
                    Text(
                        "The sweep gives {count:,} rows, more than a sheet holds: use fewer "
                        "values.",
                        count=count,
                    )
                )

        def rows() -> Iterator[list[Any]]:
            for arguments, outcome in zip(self.batch, outcomes, strict=True):
                swept = [arguments[name] for name in names]
                for cells in _result_rows(formula, outcome) or [[None] * len(keys)]:
                    yield [*swept, *cells, outcome.error]

        # An argument that shares its name with a result is told apart, as in a template.
        header = [INPUT_PREFIX + name if name in keys else name for name in names]
        return FlatSheet(self.sheet, self._method(formula), [*header, *keys, "error"], rows())

    def _method(self, formula: Formula) -> str:
        sources = [
            f", {name}: {PurePath(cells.origin.source).name}"
            for name, cells in self.batch.fixed.items()
            if isinstance(cells, Grid) and cells.origin
        ]
        return formula.name + "".join(sources)


def swept(argument: Argument, text: str, *, commas_separate: bool) -> Sequence[Cell] | Grid:
    """The values of an argument. Roles and codes have their own semicolons, and are not swept."""
    if argument.name in (COLUMNS.name, CONFIRMED.name):
        return Grid([[text]])
    return parse_values(argument, text, commas_separate=commas_separate)


def _result_rows(formula: Formula, outcome: Outcome) -> list[list[Cell]]:
    if outcome.error is not None:
        return []
    if not isinstance(outcome.value, list):
        return [[outcome.value]]
    if isinstance(formula.result, RecordResult):
        return [[value for _, value in outcome.value]]
    return outcome.value[1:]


def workbook_sweeps(inputs: Inputs) -> list[Sweep]:
    """The sweeps that a workbook's sweep table asks for."""
    rows = inputs.read(SWEEP_TABLE.name)
    if rows and not rows[0]["formula"]:
        raise at(
            rows.place(0), Text("the sweep has no formula: enter one, such as REL_MTBF_DESIGN.")
        )
    groups: list[tuple[int, Formula, dict[str, Sequence[Cell] | Grid]]] = []
    sweeps: list[Sweep] = []
    index = 0
    try:
        for index, row in enumerate(rows):
            formula = catalogue.find(row["formula"]) if row["formula"] else groups[-1][1]
            argument = formula.argument(row["argument"])
            # The formula's name may be filled down its rows.
            goes_on = groups and formula is groups[-1][1] and argument.name not in groups[-1][2]
            if not goes_on and not row["formula"]:
                raise given_twice(argument.name)
            if not goes_on:
                groups.append((index, formula, {}))
            typed = _named_input(inputs, row["values"])
            groups[-1][2][argument.name] = typed or swept(
                argument, row["values"], commas_separate=False
            )
        for index, formula, given in groups:  # noqa: B007 - an error below names this row
            number = len(sweeps) + 1
            if formula.tables and not inputs["confirmed"].is_blank:
                given.setdefault("confirmed", Grid(inputs["confirmed"].rows))
            name = Text("Sweep {number}", number=number) if number > 1 else Text("Sweep")
            sweeps.append(Sweep.of(formula, given, name, inputs.language))
    except InputError as error:
        # The sweep table names arguments itself, so they do not take the labels of the inputs.
        raise at(rows.place(index), unlabelled(error.text)) from None
    return sweeps


def _named_input(inputs: Inputs, text: str) -> Sequence[Cell] | Grid | None:
    """`in_alpha` is a field's value, `in_log` a table and `in_log[start]` one of its columns."""
    match = re.fullmatch(rf"=?{INPUT_PREFIX}(\w+)(?:\[(.+)\])?", text, re.IGNORECASE)
    if match is None:
        return None
    name, title = match[1].lower(), match[2]
    tables = {table.name: table for table in inputs.template.tables}
    if name in tables:
        keys = [column.key for column in tables[name].reader.columns if column.is_headed(title)]
        if title is None or keys:
            return inputs.column(name, keys[0]) if keys else inputs[name]
    elif title is None and name in {field.name for field in inputs.template.fields}:
        value = inputs.read(name)
        return [value] if is_cell(value) else [inputs[name].rows[0][0]]
    raise InputError(
        Text("there is no input {name} in this workbook: check its name.", name=shown(text))
    )
