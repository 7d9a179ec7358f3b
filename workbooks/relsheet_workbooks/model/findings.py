"""What a run has found: its answer, its diagnostics, and the sheets as those leave them.

A template lays out the results as if nothing were in doubt. The policy is applied here, once: an
open point turns the answer amber, and a withhold takes away whatever rests on the input.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from relsheet.diagnostics import Diagnostic, Status, status_of
from relsheet.formulas.cells import codec
from relsheet.formulas.cells.grid import Cell
from relsheet.formulas.cells.unit_cells import about_unit_of_values
from relsheet.formulas.spec import about_ranges
from relsheet.text import Text, joined
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model.examples import leftovers
from relsheet_workbooks.model.reading import notes_sheet
from relsheet_workbooks.model.sheets import Block, Fact, Heading, Paragraph, Sheet, Shown
from relsheet_workbooks.model.template import INPUT_PREFIX, Inputs

_NO_VERDICT = Text("No verdict: the input is in doubt.")
_WITHHELD = Text("withheld")


def about_inputs(inputs: Inputs) -> tuple[Diagnostic, ...]:
    """The diagnostics of reading, which need no calculation."""
    tables = about_ranges(inputs.read(table.name) for table in inputs.template.tables)
    for table in inputs.template.tables:
        if table.unit_field:
            typed = inputs.read(table.unit_field)
            tables += about_unit_of_values(inputs.read(table.name), table.unit_field, typed)
    return inputs.settled([*inputs.diagnostics, *tables, *leftovers(inputs)])


@dataclass(frozen=True)
class Findings:
    """`calculated` are the template's sheets. There are none if withheld input stopped them."""

    inputs: Inputs
    calculated: Sequence[Sheet]
    reading: str

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        """The gravest first."""
        own = self.inputs.settled(each for sheet in self.calculated for each in sheet.diagnostics)
        order = ("withhold", "check", "note")
        found = dict.fromkeys((*about_inputs(self.inputs), *own))
        return sorted(found, key=lambda each: order.index(each.severity))

    @property
    def status(self) -> Status:
        return status_of(self.diagnostics)

    @property
    def answer(self) -> str:
        return _NO_VERDICT if self.status == "withheld" else self._answering.headline

    @property
    def open_points(self) -> list[str]:
        return [open_point(each, self.inputs) for each in self.diagnostics if each.is_open]

    @cached_property
    def sheets(self) -> list[Sheet]:
        sheets = [self._shown(sheet) for sheet in self.calculated or [self._answering]]
        outputs = [
            Fact(Text("Answer"), self.answer, key="answer"),
            Fact(Text("Status of the result"), self.status, key="status"),
        ]
        notes = notes_sheet(self.inputs, outputs, self.diagnostics)
        return [replace(sheet, reading=self.reading) for sheet in (*sheets, notes)]

    @property
    def lines(self) -> list[str]:
        """What a terminal or a dialog says: the answer, the open points, and the other results."""
        others = (each.headline for each in self.sheets if each.headline not in ("", self.answer))
        return [self.answer, *self.open_points, self.reading, *others]

    def to_json(self) -> dict[str, Any]:
        """What `relsheet run --json` prints. Keys, codes and keywords are English."""
        language = self.inputs.language
        facts = (fact for sheet in self.sheets for fact in sheet.figures if fact.key)
        return {
            "answer": translate(self.answer, language),
            "status": self.status,
            "figures": {fact.key: fact.keyword or _plain(fact.value, language) for fact in facts},
            "diagnostics": [
                {
                    "code": each.code,
                    "severity": each.severity,
                    "place": translate(each.place, language),
                    "text": translate(self.inputs.labelled(each.shown_text), language),
                }
                for each in self.diagnostics
            ],
        }

    @cached_property
    def _answering(self) -> Sheet:
        """The sheet that has the answer."""
        template = self.inputs.template
        if not self.calculated:
            return Sheet(Text("Verdict"), template.title, template.method, [])
        return next((each for each in self.calculated if each.has_answer), self.calculated[0])

    def _shown(self, sheet: Sheet) -> Sheet:
        has_answer = sheet is self._answering
        if self.status == "withheld" and (has_answer or not sheet.stands_alone):
            sheet = _withheld(sheet, _NO_VERDICT)
        if self.status == "ok" or (sheet.stands_alone and not has_answer):
            return sheet
        conclusion = sheet.conclusion or (Paragraph(sheet.headline) if has_answer else None)
        sheet = replace(sheet, conclusion=conclusion and replace(conclusion, tone="warning"))
        if not has_answer:
            return sheet
        points: list[Block] = [Paragraph(each, "warning") for each in self.open_points]
        if sheet.blocks and not isinstance(sheet.blocks[0], Heading):
            points.append(Heading(Text("Details")))
        return replace(sheet, blocks=[Heading(Text("Open points")), *points, *sheet.blocks])


def open_point(diagnostic: Diagnostic, inputs: Inputs) -> str:
    """Its message in the workbook's own words. An older workbook may have no cell to confirm in."""
    message = diagnostic.message
    if diagnostic.how_to_confirm and inputs["confirmed"].origin is None:
        hint = Text(
            "{condition}, enter {code} in any free cell, and give that cell the name {name}.",
            condition=diagnostic.rule.confirm_if,
            code=diagnostic.code,
            name=f"{INPUT_PREFIX}confirmed",
        )
        message = joined([diagnostic.statement, hint])
    return inputs.labelled(message)


def _withheld(sheet: Sheet, answer: str) -> Sheet:
    """The figures keep their places and names, since users' formulas refer to them."""
    return replace(
        sheet,
        headline=answer,
        conclusion=Paragraph(answer, "warning"),
        figures=list(_emptied(sheet.figures)),
        blocks=[],
    )


def _emptied(figures: Iterable[Fact]) -> Iterable[Fact]:
    for fact in figures:
        if fact.key == "decision":
            yield replace(fact, value=_WITHHELD, note="", keyword="withheld")
        else:
            yield replace(fact, value=None, note="", keyword=None)


def _plain(value: Cell | Shown, language: str) -> object:
    cell = value.value if isinstance(value, Shown) else value
    if isinstance(cell, str):
        return translate(cell, language)
    return codec.encode(cell)
