"""The assessment of a valve in words and formulas, for the result sheets and the report."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from relsheet.diagnostics import Diagnostic
from relsheet.text import Text
from relsheet.valves.diagnostics import old_live_cells
from relsheet_workbooks.model.template import Inputs
from relsheet_workbooks.templates.valves import (
    additions,
    inverse,
    life,
    strength,
    structure,
)
from relsheet_workbooks.templates.valves.case import ValveCase, blaming
from relsheet_workbooks.templates.valves.chapter import Chapter, Listing


@dataclass(frozen=True)
class ValveCalculation:
    case: ValveCase
    chapters: Sequence[Chapter]
    diagnostics: Sequence[Diagnostic]

    @classmethod
    def of(cls, inputs: Inputs) -> "ValveCalculation":
        case = ValveCase.of(inputs)
        with blaming(inputs, case.given):
            chapters = [each for each in _chapters(case) if each]
        diagnostics = list(case.found.diagnostics)
        if inputs.format == 1 and case.valve.groups:
            diagnostics.append(old_live_cells())
        return cls(case, chapters, diagnostics)

    @property
    def limiting(self) -> list[Listing | str]:
        return [item for each in self.chapters for item in each.limiting]

    @property
    def assumptions(self) -> list[str]:
        provisional = Text(
            "The results are provisional until tests and service confirm them (5.12)."
        )
        return [*(line for each in self.chapters for line in each.assumptions), provisional]


def _chapters(case: ValveCase) -> Iterator[Chapter | None]:
    by_parts = case.by_parts
    if by_parts:
        yield structure.parts(case)
        yield structure.gates(case, by_parts)
        yield additions.common_causes(case, by_parts)
        yield additions.bound(case)
    yield strength.chapter(case)
    yield inverse.unknown_parts(case, by_parts) if by_parts else None
    yield inverse.allocation(case)
    yield life.between_failures(case, by_parts) if by_parts else None
    yield life.chapter(case)
    yield life.critical(case, by_parts) if by_parts else None
