"""What is said of a column that has no role: whether it cannot matter, may matter, or does."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from relsheet.diagnostics import Diagnostic, Severity
from relsheet.formulas.cells import diagnostics as rules
from relsheet.formulas.cells import status
from relsheet.formulas.cells.columns import is_among, is_missing_mark, spellings
from relsheet.formulas.cells.grid import Cell, is_blank
from relsheet.formulas.cells.layout import SAMPLED, Layout, is_figure, is_ignored
from relsheet.formulas.cells.numerals import as_number
from relsheet.formulas.cells.readers import code_of, folded, shown, wordings
from relsheet.formulas.cells.words import pattern
from relsheet.text import Text, named

_DATE = re.compile(r"\s*\d{1,4}([-./])\d{1,2}\1\d{1,4}\b")
_QUANTITY_WITH_UNIT = re.compile(r"\s*[-+]?\d[\d.,]*\s*[^\d\s]{1,6}\s*")
_FIRST_SERIAL_DATE = 20_000
_MOST_LABELS = 12
_LONGEST_LABEL = 3
"""In words. A longer text is a remark."""

Outcomes = Callable[[Layout], Sequence[bool | None] | None]
"""Whether each row of data is marked as failed, with None where that is not known. It gives None
for a table in which no row is marked either way."""


def marks(layout: Layout, key: str, meanings: Mapping[str, bool]) -> list[bool | None]:
    """The outcome of each row by the code in this column. An empty cell has the code ""."""
    if key not in layout.positions:
        return [None] * len(layout.rows)
    cells = layout.cells(layout.positions[key])
    codes = (
        "" if is_blank(c) else code_of(key, c) if isinstance(c, str) or c in (0, 1) else "?"
        for c in cells
    )
    return [meanings.get(code) for code in codes]


def agrees_with(outcomes: Outcomes, *, is_count: bool) -> Callable[[Layout, list[Cell]], bool]:
    """Whether a column that counts or dates failures has them just where the rows are marked so."""

    def agrees(layout: Layout, cells: list[Cell]) -> bool:
        marked = outcomes(layout) or [False] * len(cells)
        told = zip(marked, cells, strict=True)
        return all(
            failed is not False and (not is_count or as_number(cell) in (1, None))
            for failed, cell in told
            if not (is_blank(cell) or is_missing_mark(cell) or as_number(cell) == 0)
        )

    return agrees


def carried_down(outcomes: Outcomes) -> Callable[[Layout, list[Cell]], bool]:
    """Whether a column of failures takes a new value only at one, as a running total does."""

    def is_carried(layout: Layout, cells: list[Cell]) -> bool:
        seen: set[object] = {None, "", 0}
        failures = 0
        for failed, cell in zip(outcomes(layout) or [False] * len(cells), cells, strict=True):
            value = number if (number := as_number(cell)) is not None else str(cell or "").strip()
            failures += failed is not False
            is_skipping = isinstance(value, float) and failures < value < _FIRST_SERIAL_DATE
            if is_skipping or (failed is False and value not in seen):
                return False
            seen.add(value)
        return True

    return is_carried


@dataclass(frozen=True)
class Unsupported:
    """A column that changes the answer, though the method cannot use it.

    `key` is its entry in the vocabulary, and `remedy` says how to get the right answer. The column
    changes nothing if its numbers are all `neutral`, or if it `agrees` with what is read. If it
    only `may_agree`, it is treated as any other column of numbers or dates.
    """

    key: str
    what: str
    remedy: str
    neutral: float | None = None
    agrees: Callable[[Layout, list[Cell]], bool] | None = None
    may_agree: Callable[[Layout, list[Cell]], bool] | None = None

    def is_harmless(self, layout: Layout, cells: list[Cell]) -> bool:
        entries = [cell for cell in cells if not is_blank(cell) and not is_missing_mark(cell)]
        if self.neutral is not None and all(as_number(cell) == self.neutral for cell in entries):
            return True
        return self.agrees is not None and self.agrees(layout, cells)


def account_for_columns(
    layout: Layout, unsupported: Sequence[Unsupported], outcomes: Outcomes | None
) -> None:
    """Fills `layout.unused` for every filled column that has no role."""
    taken = set(layout.positions.values())
    for index in range(layout.grid.width):
        if index not in taken and index not in layout.unused and layout.is_filled(index):
            layout.unused[index] = _UnusedColumn(layout, index).account(unsupported, outcomes)


@dataclass(frozen=True)
class _UnusedColumn:
    layout: Layout
    index: int

    def account(self, unsupported: Sequence[Unsupported], outcomes: Outcomes | None) -> Diagnostic:
        layout, index = self.layout, self.index
        if is_ignored(layout.grid.role(index)):
            return self._note(Text("you said to ignore it"))
        cells = layout.cells(index)
        remark = next(self._remarks(cells, outcomes), None) if outcomes else None
        if index not in layout.inside:
            return remark or self._beside()
        for each in unsupported:
            if is_among(layout.header(index), spellings("unsupported", each.key)):
                if each.is_harmless(layout, cells):
                    return self._note(Text("it changes nothing"))
                if each.may_agree and each.may_agree(layout, cells):
                    return self._check(each.what)
                if any(_is_number_or_date(cell) for cell in cells):
                    return self._unsupported(each)
        return remark or self._by_content(cells)

    def _by_content(self, cells: list[Cell]) -> Diagnostic:
        entries = [cell for cell in cells if not is_blank(cell)]
        if not entries:
            entries = list(self.layout.entries(self.index))  # They stand in rows with no data.
        header = self.layout.header(self.index)
        distinct = list(dict.fromkeys(map(str, entries[: 10 * SAMPLED])))
        is_full = len(entries) == len(cells)
        if is_full and len(cells) > 1 and all(cell == entries[0] for cell in entries):
            is_count = pattern("count_word").search(folded(str(header)))
            if not is_count or as_number(entries[0]) in (None, 0, 1):
                return self._note(Text("it has one value throughout"))
        if is_identifier(header, entries):
            return self._note(Text("it holds names or serial numbers"))
        is_remark = is_among(header, spellings("columns", "remark"))
        figures = sum(map(_is_number_or_date, entries[:SAMPLED]))
        if 2 * figures >= len(entries[:SAMPLED]) and not is_remark:
            is_dated = isinstance(entries[0], date) or _DATE.match(str(entries[0]))
            return self._check(Text("dates") if is_dated else Text("numbers"))
        is_short = all(len(text.split()) <= _LONGEST_LABEL for text in distinct[:SAMPLED])
        has_repeats = len(distinct) <= min(0.7 * len(entries), _MOST_LABELS)
        if is_short and has_repeats and not is_remark:
            return self._check(Text("the labels {labels}", labels=", ".join(map(shown, distinct))))
        return self._note(Text("it holds names or remarks"))

    def _remarks(self, cells: list[Cell], outcomes: Outcomes) -> Iterator[Diagnostic]:
        """Remarks that report a failure in a row that has none, or a survivor among failures."""
        worded = wordings({cell for cell in cells if isinstance(cell, str)})
        texts = set(worded.values())
        told = {text: found for text in texts if (found := status.told_by(text)) is not None}
        hinted = {text for text in texts - set(told) if status.hints_at_failure(text)}
        told |= dict.fromkeys(hinted, True)
        if not told:
            return
        marked = outcomes(self.layout)
        is_life = "status" in {column.key for column in self.layout.columns}
        for position, cell in enumerate(cells):
            is_failed = False if marked is None else marked[position]
            wording = worded[cell] if isinstance(cell, str) else ""
            if wording not in told or is_failed in (None, told[wording]):
                continue
            if told[wording]:
                text = Text(
                    "The remark {note} speaks of a failure, but its row is not marked as failed. "
                    "Give each failure a row of its own, and mark it.",
                    note=shown(cell),
                )
            elif is_life:
                text = Text(
                    "The remark {note} speaks of a survivor, but its row counts as a failure. Mark "
                    "it as suspended.",
                    note=shown(cell),
                )
            else:
                continue
            place = self.layout.grid.place(self.layout.rows[position], self.index)
            is_sure = marked is None and wording not in hinted and self.index in self.layout.inside
            severity: Severity = "withhold" if is_sure else "check"
            subject = self.layout.subject(self.index)
            yield rules.REMARK(
                text, self.layout.name, place=place, subject=subject, severity=severity
            )

    def _beside(self) -> Diagnostic:
        grid = self.layout.grid
        column = grid.column(self.index)
        first = next(
            row for row in range(self.layout.top + 1, len(column)) if column[row] is not None
        )
        text = Text(
            "This column stands apart from the table, and is not read. If it is data, move its "
            "cells into the table, or give it a role."
        )
        has_figures = any(map(_is_number_or_date, column[first:]))
        return rules.BESIDE_TABLE(
            text,
            self.layout.name,
            place=grid.place(first, self.index),
            subject=self.layout.subject(self.index),
            severity="check" if has_figures else "note",
        )

    def _unsupported(self, column: Unsupported) -> Diagnostic:
        text = Text(
            "The column {column} holds {what}, which changes the answer and is not read. {remedy}",
            column=self.layout.title(self.index),
            what=column.what,
            remedy=column.remedy,
        )
        return self.layout.about(self.index, rules.UNSUPPORTED_COLUMN, text, "withhold")

    def _check(self, what: str) -> Diagnostic:
        text = Text(
            "The column {column} is not read, but it holds {what}, which may split or change the "
            "data. If one of the table's roles fits it, give it that role in {columns}. If none "
            "does, the result cannot allow for it.",
            column=self.layout.title(self.index),
            what=what,
            columns=named("columns"),
        )
        return self.layout.about(self.index, rules.UNUSED_COLUMN, text, "check")

    def _note(self, why: str) -> Diagnostic:
        column = self.layout.title(self.index)
        text = Text("The column {column} is not read: {why}.", column=column, why=why)
        return self.layout.about(self.index, rules.UNUSED_COLUMN, text, "note")


def _is_number_or_date(cell: Cell) -> bool:
    """Also as text, and a number with its unit, such as `85 C`."""
    is_typed = isinstance(cell, str) and (_DATE.match(cell) or _QUANTITY_WITH_UNIT.fullmatch(cell))
    return is_figure(cell) or isinstance(cell, bool) or bool(is_typed)


def is_identifier(header: Cell, entries: Sequence[Cell]) -> bool:
    """By its header, unless a few labels repeat under it; or by numbers that count the rows."""
    sample = entries[:SAMPLED]
    numbers = [number for cell in sample if (number := as_number(cell)) is not None]
    last_part = header.rpartition(",")[2] if isinstance(header, str) else header
    if numbers and is_among(last_part, spellings("columns", "serial_or_count")):
        return _are_serial_numbers(numbers)
    if str(header).strip().startswith(("№", "#")) or _names_rows(header):
        return 2 * len(set(map(str, sample))) > len(sample)
    rest = numbers[1:] if numbers[:2] == [1, 1] else numbers
    is_counting = len(rest) > 2 and all(b - a == 1 for a, b in pairwise(rest))
    return is_counting and rest[0] in (0, 1)


def _are_serial_numbers(numbers: list[float]) -> bool:
    """Small scattered numbers under No. or Number may be counts."""
    span, count = max(numbers) - min(numbers), len(numbers)
    are_in_order = numbers == sorted(numbers) and span < 2 * count
    are_shuffled = count > 3 and span < 1.2 * count
    return len(set(numbers)) == count and (are_in_order or are_shuffled or min(numbers) >= 100)


def _names_rows(header: Cell) -> bool:
    known = spellings("columns", "identifier")
    ends_so = isinstance(header, str) and folded(header).rpartition(" ")[2] in ("id", "no")
    return is_among(header, known) or ends_so or str(header).strip().endswith(("№", "#"))
