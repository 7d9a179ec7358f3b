"""What a job is asked to do: the calls to make, and the sheets to lay out from their outcomes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Protocol

from relsheet.formulas.cells import codec
from relsheet_workbooks import templates
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model.batches import Batch, Results
from relsheet_workbooks.model.reading import what_was_read
from relsheet_workbooks.model.sheets import FlatSheet, Paragraph, Sheet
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

    @property
    def notices(self) -> list[str]:
        return [translate(notice, self.language) for notice in self.inputs.notices]

    @cached_property
    def _sweeps(self) -> dict[str, Sweep]:
        return {f"sweep {n}": each for n, each in enumerate(workbook_sweeps(self.inputs), 1)}

    def batches(self) -> Mapping[str, Batch]:
        return self._batches

    @cached_property
    def _batches(self) -> Mapping[str, Batch]:
        """A job asks when it is recorded and again when it starts, and checking takes time."""
        with self.inputs.speaking():
            own = self.inputs.template.batches(self.inputs)
            return {**own, **{name: sweep.batch for name, sweep in self._sweeps.items()}}

    def sheets(self, results: Results) -> Sequence[Sheet | FlatSheet]:
        with self.inputs.speaking():
            own = self.inputs.template.sheets(self.inputs, results)
            reading = what_was_read(self.inputs)
        first, *rest = (replace(sheet, reading=reading) for sheet in own)
        notices = [Paragraph(notice, "warning") for notice in self.inputs.notices]
        tables = [sweep.flat_sheet(results[name]) for name, sweep in self._sweeps.items()]
        return [replace(first, blocks=[*notices, *first.blocks]), *rest, *tables]

    def to_json(self) -> Any:
        return {"task": "run", **self.inputs.to_json()}


def restore(stored: Any) -> Task:
    """The task whose `to_json` gave this."""
    if stored["task"] == "sweep":
        return Sweep(Batch.from_json(stored["batch"]), stored["sheet"], stored["language"])
    grids, notices = codec.decode([stored["grids"], stored["notices"]])
    template, version = templates.find(stored["kind"]), stored["format"]
    grids = template.lacking(version) | grids
    return WorkbookRun(Inputs(template, stored["language"], grids, notices, version))
