"""What a job is asked to do: the calls to make, and the sheets to lay out from their outcomes."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Protocol

from relsheet import InputError
from relsheet.diagnostics import status_of
from relsheet.formulas.cells import codec
from relsheet.formulas.cells.diagnostics import EARLIER_NOTICE
from relsheet.formulas.cells.grid import Grid
from relsheet.formulas.spec import with_unused
from relsheet_workbooks import templates
from relsheet_workbooks.model.batches import Batch, Results
from relsheet_workbooks.model.findings import Findings, about_inputs
from relsheet_workbooks.model.reading import what_was_read
from relsheet_workbooks.model.sheets import FlatSheet, Sheet
from relsheet_workbooks.model.template import Inputs
from relsheet_workbooks.sweeps.sweep import Sweep, workbook_sweeps
from relsheet_workbooks.templates import read_inputs


class Task(Protocol):
    """A workbook's run or a sweep. A job needs to know no more of either than this."""

    @property
    def language(self) -> str: ...

    @property
    def group(self) -> str:
        """Names the set of sheets that this task owns, and replaces when it is run again."""

    def batches(self) -> Mapping[str, Batch]:
        """The calls for the workers. Bad input is refused here, before a job starts."""

    def sheets(self, results: Results) -> Sequence[Sheet | FlatSheet]: ...

    def to_json(self) -> Any:
        """All that `restore` needs to build the task again."""


@dataclass(frozen=True)
class WorkbookRun:
    """A template's result sheets, and those of its sweep table."""

    inputs: Inputs

    @classmethod
    def read(cls, path: Path) -> "WorkbookRun":
        inputs = read_inputs(path)
        # Every input is checked now, so that a job does not start on one that it must refuse.
        with inputs.speaking():
            for name in inputs.template.arguments:
                inputs.read(name)
        return cls(inputs)

    @property
    def language(self) -> str:
        return self.inputs.language

    @property
    def group(self) -> str:
        return "run"

    @cached_property
    def _sweeps(self) -> dict[str, Sweep]:
        return {f"sweep {n}": each for n, each in enumerate(workbook_sweeps(self.inputs), 1)}

    def batches(self) -> Mapping[str, Batch]:
        return self._batches

    @cached_property
    def _batches(self) -> Mapping[str, Batch]:
        """A job asks when it is recorded and again when it starts, and checking takes time."""
        with self.inputs.speaking():
            own = self._own_batches or {}
            return {**own, **{name: sweep.batch for name, sweep in self._sweeps.items()}}

    @cached_property
    def _own_batches(self) -> Mapping[str, Batch] | None:
        batches = None
        with self._unless_withheld():
            batches = self.inputs.template.batches(self.inputs)
        return batches

    @contextmanager
    def _unless_withheld(self) -> Iterator[None]:
        """Input that is withheld may be incomplete too, and its diagnostic then says why."""
        try:
            yield
        except InputError as error:
            found = about_inputs(self.inputs)
            if status_of(found) != "withheld":
                raise with_unused(error, found) from None

    def findings(self, results: Results) -> Findings:
        inputs, calculated = self.inputs, list[Sheet]()
        with inputs.speaking():
            with self._unless_withheld():
                if self._own_batches is not None:
                    calculated += inputs.template.sheets(inputs, results)
            reading = what_was_read(inputs, with_account=bool(calculated))
            return Findings(inputs, calculated, reading)

    def sheets(self, results: Results) -> Sequence[Sheet | FlatSheet]:
        return self.all_sheets(self.findings(results), results)

    def all_sheets(self, found: Findings, results: Results) -> Sequence[Sheet | FlatSheet]:
        """A sweep that takes a table is withheld with the verdict."""
        is_withheld = found.status == "withheld"
        sweeps = (
            sweep.flat_sheet(results[name])
            for name, sweep in self._sweeps.items()
            if not (is_withheld and any(isinstance(x, Grid) for x in sweep.batch.fixed.values()))
        )
        return [*found.sheets, *sweeps]

    def to_json(self) -> Any:
        return {"task": "run", **self.inputs.to_json()}


def restore(stored: Any) -> Task:
    """The task whose `to_json` gave this."""
    if stored["task"] == "sweep":
        return Sweep(Batch.from_json(stored["batch"]), stored["sheet"], stored["language"])
    grids, diagnostics = codec.decode([stored["grids"], stored.get("diagnostics", [])])
    diagnostics += map(EARLIER_NOTICE, codec.decode(stored.get("notices", [])))
    template, version = templates.find(stored["kind"]), stored["format"]
    grids = template.lacking(version) | grids
    return WorkbookRun(Inputs(template, stored["language"], grids, diagnostics, version))
