"""The rows under a table's header that are not data: units, column numbers, headers and totals."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Literal

from relsheet.diagnostics import Diagnostic, Severity
from relsheet.formulas.cells.diagnostics import POSSIBLE_TOTAL, ROW_LEFT_OUT
from relsheet.formulas.cells.grid import Cell, Grid, is_blank
from relsheet.formulas.cells.headers import is_unit, may_be_header, without_unit
from relsheet.formulas.cells.numerals import as_number, is_number
from relsheet.formulas.cells.ranges import REPEATED_HEADER
from relsheet.formulas.cells.readers import at, filled, folded, shown, wordings
from relsheet.formulas.cells.words import pattern
from relsheet.text import Text

_DASHES = ("-", "—", "–")
_WORDED = re.compile(r"[^\W\d]|∑")


@dataclass
class _Sum:
    total: float = 0.0
    count: int = 0

    def clear(self) -> None:
        self.total, self.count = 0.0, 0


@dataclass
class _Sums:
    """What the numbers of a column add up to so far."""

    in_all: _Sum = field(default_factory=_Sum)
    since_total: _Sum = field(default_factory=_Sum)
    largest: float = 0.0

    def add(self, number: float) -> None:
        self.largest = max(self.largest, number)
        for each in (self.in_all, self.since_total) if number else ():
            each.total, each.count = each.total + number, each.count + 1

    def make(self, number: float) -> bool:
        sums = (self.in_all, self.since_total)
        return any(
            each.count > 1 and math.isclose(number, each.total, rel_tol=1e-9) for each in sums
        )


@dataclass
class OtherRows:
    """`top` is the header's row, or -1. `figures` are the columns of numbers, if they are known.

    In the columns `names` the user names things, so only a word for a total or a mean is a label
    there. In a table that `is_log`, words such as All are labels too. `left_out` holds the
    rows, each with the diagnostic that says so.
    """

    grid: Grid
    top: int
    names: Collection[int] = ()
    figures: Collection[int] | None = None
    is_log: bool = False
    left_out: dict[int, Diagnostic] = field(init=False, default_factory=dict)
    questions: list[Diagnostic] = field(init=False, default_factory=list)
    unit_row: int | None = field(init=False, default=None)

    def __post_init__(self) -> None:
        if self.top >= 0:
            self._under_header(self.top, is_first=True)
            self._repeated_headers()
        if self.figures is None or self.figures:
            self._totals()
        if self.top >= 0 and 0 not in self.names:
            self._require_numbered()

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return [*(self.left_out[row] for row in sorted(self.left_out)), *self.questions]

    def _leave_out(self, row: int, text: Text) -> None:
        self.left_out[row] = ROW_LEFT_OUT(text, place=self._place(row))

    def _place(self, row: int) -> str:
        return self.grid.place(row, filled(self.grid.rows[row])[0])

    def _filled_from(self, first: int) -> Iterator[int]:
        return (row for row in range(first, len(self.grid.rows)) if filled(self.grid.rows[row]))

    @cached_property
    def _worded(self) -> dict[int, dict[str, str]]:
        """The `wordings` of the texts with letters in each column."""
        found = {}
        for index in range(self.grid.width):
            cells = self.grid.column(index)[self.top + 1 :]
            if str in set(map(type, cells)):
                texts = dict.fromkeys(cell for cell in cells if type(cell) is str)
                found[index] = wordings(filter(_WORDED.search, texts))
        return found

    def _rows_with(self, index: int, suits: Callable[[str], object]) -> list[int]:
        """The rows whose cell in this column has a wording that suits."""
        worded = self._worded.get(index, {})
        suitable = set(filter(suits, set(worded.values())))
        texts = {text for text, wording in worded.items() if wording in suitable}
        cells = enumerate(self.grid.column(index)) if texts else ()
        return [row for row, c in cells if row > self.top and type(c) is str and c in texts]

    def _under_header(self, header: int, *, is_first: bool) -> None:
        rows = self._filled_from(header + 1)
        row = next(rows, None)
        if row is not None and self._is_unit_row(row):
            if is_first:
                self.unit_row = row
            elif self.unit_row is None or not self._repeats(row, self.unit_row):
                return  # Other units on a later page are refused as they stand.
            self._leave_out(row, Text("This row holds units, and is not data."))
            row = next(rows, None)
        if row is not None and self._numbers_columns(row, next(rows, None), is_first=is_first):
            self._leave_out(row, Text("This row numbers the columns, and is left out."))
            if is_first:
                self._repeated_numbers(row)

    def _repeats(self, row: int, earlier: int) -> bool:
        def texts(cells: Sequence[Cell]) -> dict[int, object]:
            return {i: as_number(cells[i]) or folded(str(cells[i])) for i in filled(cells)}

        return texts(self.grid.rows[row]) == texts(self.grid.rows[earlier])

    def _repeated_headers(self) -> None:
        header = self.grid.rows[self.top]
        index = next((i for i in filled(header) if _WORDED.search(str(header[i]))), None)
        if index is None:
            return
        (title,) = map(folded, wordings([str(header[index])]).values())
        # Under a lone header such as Failed, the same word is a mark.
        if len(filled(header)) == 1 and index not in (self.figures or ()):
            return
        for row in self._rows_with(index, lambda text: folded(text) == title):
            if row not in self.left_out and self._repeats(row, self.top):
                self._new_page(row)
                self._under_header(row, is_first=False)

    def _repeated_numbers(self, first: int) -> None:
        """A printed table heads each further page with the numbers of its columns alone."""
        index = filled(self.grid.rows[first])[0]
        cells = self.grid.column(index)
        ones = [row for row in range(first + 1, len(cells)) if cells[row] in (1, "1")]
        # Where the first column is not a numbering, a row of data may be 1, 2 as well.
        for row in ones[1:] if ones[:1] == [next(self._filled_from(first + 1), None)] else ones:
            if self._repeats(row, first):
                self._new_page(row)

    def _new_page(self, row: int) -> None:
        self._leave_out(row, REPEATED_HEADER)
        for above in range(row - 1, self.top, -1):
            cells = [self.grid.rows[above][index] for index in filled(self.grid.rows[above])]
            if cells and not all(pattern("page").fullmatch(folded(str(c))) for c in cells):
                break
            if cells:
                self._leave_out(above, Text("This row is a title, and is left out."))

    def _is_unit_row(self, row: int) -> bool:
        """A lone letter may be a name or a mark, so it is a unit only if it is h or %.

        A header that is merged down over the row of units repeats in it.
        """
        cells, header = self.grid.rows[row], self.grid.rows[self.top]
        own = [i for i in filled(cells) if i >= len(header) or cells[i] != header[i]]
        texts = [cells[index] for index in own if str(cells[index]).strip() not in _DASHES]
        if not own or any(index in self.names and cells[index] in texts for index in own):
            return False
        # Only numbers have units. In another column, a dash or such a word is an outcome.
        if self.figures is not None and set(own).isdisjoint(self.figures):
            return False
        if not all(map(is_unit, texts)):
            return False
        return not texts or any(len(text := str(c).strip()) > 1 or text in "hч%" for c in texts)

    def _numbers_columns(self, row: int, following: int | None, *, is_first: bool) -> bool:
        columns = filled(self.grid.rows[row])
        numbers = [as_number(self.grid.rows[row][column]) for column in columns]
        if len(numbers) < 2 or numbers != list(range(1, len(numbers) + 1)) or following is None:
            return False
        if not is_first:
            return row in self.left_out
        below = self.grid.cell(following, columns[0])
        if as_number(below) == 1 or (not is_blank(below) and not is_number(below)):
            return True
        if any(self._has_only_words(column, following) for column in columns):
            return True
        if as_number(below) == 2 or len(numbers) == 2:
            return False
        problem = Text("this row may number the columns, or be data. If it is not data, delete it.")
        self.questions.append(POSSIBLE_TOTAL(problem, place=self._place(row), subject="first_row"))
        return False

    def _has_only_words(self, index: int, first: int) -> bool:
        cells = self.grid.column(index)[first:]
        return isinstance(cells[0], str) and not any(map(is_number, cells))

    def _totals(self) -> None:
        def is_label(text: str) -> object:
            return self._kind_of_total(text) or _is_summary_label(text, is_name=False)

        labelled: dict[int, int] = {}
        for index in sorted(self._worded, reverse=True):
            labelled |= dict.fromkeys(self._rows_with(index, is_label), index)
        if not labelled:
            return
        end = len(self.grid.rows)
        while end > self.top + 1 and (end - 1 in labelled or not self._figures(end - 1)):
            end -= 1
        sums: defaultdict[int, _Sums] = defaultdict(_Sums)
        for row in range(self.top + 1, max(labelled) + 1):
            if row in self.left_out:
                continue
            if row in labelled and self._is_total(row, labelled[row], sums, is_last=row >= end):
                for each in sums.values():
                    each.since_total.clear()
                continue
            for index, number in self._figures(row).items():
                sums[index].add(number)

    def _kind_of_total(self, label: str) -> Literal["word", "phrase"] | None:
        """In a log, such as `Sum` or `Total time`. In any other table, a part may be named so."""
        words = without_unit(label).split()
        if pattern("total").fullmatch(" ".join(words)):
            return "word"
        if not self.is_log:
            return None
        if label.strip() == "∑" or pattern("maybe_total").fullmatch(" ".join(words)):
            return "word"
        starts = (" ".join(words[:count]) for count in (1, 2))
        return "phrase" if any(map(pattern("maybe_total").fullmatch, starts)) else None

    def _figures(self, row: int) -> dict[int, float]:
        cells = enumerate(self.grid.rows[row])
        wanted = ((i, cell) for i, cell in cells if self.figures is None or i in self.figures)
        return {index: as_number(cell) or 0.0 for index, cell in wanted if is_number(cell)}

    def _is_total(self, row: int, index: int, sums: Mapping[int, _Sums], *, is_last: bool) -> bool:
        """Leaves the row out if it surely is one, and asks if it may be."""
        cells, label = self.grid.rows[row], str(self.grid.rows[row][index])
        is_first, is_name = index == filled(cells)[0], index in self.names
        is_plain = (
            is_first and _is_summary_label(label, is_name=is_name) and _is_bare(cells[index + 1 :])
        )
        kind = self._kind_of_total(label) if is_first or (is_name and self.is_log) else None
        figures = {each: number for each, number in self._figures(row).items() if number}
        adds_up = any(each in sums and sums[each].make(number) for each, number in figures.items())
        if (is_plain and is_last) or (adds_up and (is_plain or kind == "word")):
            self._leave_out(row, Text("This row is {label}, and is left out.", label=shown(label)))
            return True
        is_largest = any(
            each in sums and number > sums[each].largest for each, number in figures.items()
        )
        if (
            is_plain
            or (kind == "word" and figures and sums)
            or (kind and (adds_up or (is_name and is_largest)))
        ):
            text = Text(
                "The row {label} may be a total or a mean, but it is read as data. If it is one, "
                "delete it.",
                label=shown(label),
            )
            is_sure = is_plain or (self.is_log and is_largest and kind == "word")
            place = self.grid.place(row, index)
            severity: Severity = "withhold" if is_sure else "check"
            self.questions.append(
                POSSIBLE_TOTAL(text, place=place, subject=label, severity=severity)
            )
        return False

    def _require_numbered(self) -> None:
        """After rows numbered 1, 2, 3, a word such as Limit heads something other than data."""
        grid = self.grid
        rows = (row for row in range(self.top + 1, len(grid.rows)) if row not in self.left_out)
        labels = ((row, grid.cell(row, 0)) for row in rows if not is_blank(grid.cell(row, 0)))
        for number, (row, label) in enumerate(labels if self._worded.get(0) else (), 1):
            if as_number(label) == number:
                continue
            is_word = may_be_header(label) and not re.search(r"\d", str(label))
            if number > 3 and is_word and _is_bare(grid.rows[row][1:]):
                problem = Text(
                    "the rows above are numbered, so the row {label} may not be data: delete it, "
                    "or give it the next number.",
                    label=shown(label),
                )
                raise at(grid.place(row, 0), problem)
            return


def _is_bare(cells: Sequence[Cell]) -> bool:
    """Numbers, with no other text than a unit: a gate named Total has its inputs beside it."""
    texts = [cell for cell in cells if isinstance(cell, str) and _WORDED.search(cell)]
    return any(map(is_number, cells)) and all(is_number(cell) or is_unit(cell) for cell in texts)


@cache
def _statistic() -> re.Pattern[str]:
    return re.compile(f"{pattern('statistic').pattern}( {pattern('of_statistic').pattern})?")


def _is_summary_label(label: str, *, is_name: bool) -> bool:
    words = without_unit(label)
    if pattern("total").fullmatch(words):
        return True
    # One letter is likelier a status or a name, unless it is written as a statistic is: n = 8.
    return not is_name and bool(_statistic().fullmatch(words)) and (len(words) > 1 or "=" in label)
