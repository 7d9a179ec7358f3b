"""A Weibull sample as people keep it: values, with status and counts matched cell by cell."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from relsheet import checks
from relsheet.diagnostics import report
from relsheet.errors import InputError
from relsheet.formulas.arguments import specimens, strays
from relsheet.formulas.arguments.specimens import Codes, at_cell
from relsheet.formulas.cells.grid import Cell
from relsheet.formulas.cells.lines import Aligned, Line, too_long
from relsheet.formulas.cells.numerals import as_number, is_number
from relsheet.formulas.cells.ranges import MAX_ROWS
from relsheet.formulas.cells.readers import Number, at, shown
from relsheet.formulas.cells.status import FailureCodes, Status
from relsheet.formulas.cells.words import pattern
from relsheet.formulas.spec import Argument
from relsheet.text import Text, named

if TYPE_CHECKING:
    from relsheet.weibull import Sample

FAILED_AT_ZERO = Text("enter a number above 0. Only a suspension may be at 0.")
_BEYOND = re.compile(r"\s*(?:>=?|≥|\*)(?P<after>.+)|(?P<before>.+?)\s*[+*]\s*")
_BETWEEN = re.compile(r"\s*([\d., ]+?)\s*(?:[-–—…÷]|\.\.\.?)\s*(\d[\d., ]*)")
_BELOW = re.compile(r"\s*(?:<=?|≤)(.+)")


class Exceeded(float):
    """A value that the specimen outlasted."""


class Within(float):
    """A value by which the specimen had failed, some time `after` another."""

    after: float

    def __new__(cls, by: float, after: float = 0.0) -> "Within":
        value = super().__new__(cls, by)
        value.after = after
        return value


@dataclass(frozen=True)
class Observation(Number):
    """A value of 0 or more. `>50`, `≥50`, `50+` or `50*` is a specimen that outlasted 50.

    `<50` is one that failed before, and `100-200` one that failed between. They are refused unless
    `may_precede`.
    """

    takes_an_interval = True
    may_precede: bool = False

    def parse(self, name: str, cell: Cell) -> Any:
        if isinstance(cell, str):
            cell = _with_signs(cell) if cell[:1].isalpha() else cell
            if (below := _BELOW.fullmatch(cell)) and self.may_precede:
                return Within(checks.positive(name, super().parse(name, below[1])))
            if below:
                raise ValueError(
                    Text(
                        "this formula does not take a failure below a value; enter the value "
                        "itself, or use the REL_LIFE_ formulas."
                    )
                )
            if beyond := _BEYOND.fullmatch(cell):
                number = super().parse(name, beyond["after"] or beyond["before"])
                return Exceeded(checks.non_negative(name, number))
            if self.may_precede and not is_number(cell) and (within := _between(cell)):
                return within
        number = super().parse(name, cell)
        return number if number == 0 else checks.positive(name, number)


def _with_signs(text: str) -> str:
    """`<100` for `up to 100`, and `>400` for `over 400`."""
    for sign, entry in (("<", "at_most"), (">", "more_than")):
        found = pattern(entry).fullmatch(text.strip().casefold())
        if found and is_number(number := next(filter(None, found.groups()))):
            return sign + number
    return text


def _between(text: str) -> Within | None:
    found = _BETWEEN.fullmatch(text) or pattern("between").fullmatch(text.strip().casefold())
    ends = [as_number(end) for end in found.groups() if end] if found else []
    if len(ends) != 2 or ends[0] is None or ends[1] is None:
        return None
    if not 0 <= ends[0] <= ends[1] > 0:
        raise ValueError(Text("write an interval from its start to its end, such as 100-200."))
    return Within(ends[1], ends[0])


STATUS = Status()
VALUES = Aligned(Observation(), may_be_block=True)
FAILURE = Argument(
    "failure",
    FailureCodes(),
    "The status codes that mean failed, such as 0 or seal; shaft. All others are then suspensions.",
    None,
)


@dataclass(frozen=True)
class Specimens:
    """The rows of a sample. `rows` gives the index of each among the cells of the values."""

    rows: Sequence[int]
    values: list[float]
    failed: list[bool]
    counts: list[int] | None


def specimens_of(
    values: Line, status: Line | None, counts: Line | None, failure: Codes = None
) -> Specimens:
    """Every row as it was read, with the suspensions at 0."""
    used = used_rows(values)
    numbers: list[float] = specimens.picked(values, used)
    has_marks = set(map(type, numbers)) != {float}
    exceeded = [i for i in used if isinstance(values[i], Exceeded)] if has_marks else []
    # The workbook's status and count columns are there even when they are empty.
    status, counts = (line if _holds_data(line, used) else None for line in (status, counts))
    if status is None:
        specimens.require_no_failure_codes(failure)
    if status is None or status.get(used[-1]) is None or status.get(used[0]) is None:
        report(strays.not_specimens(values, used, numbers))
    flags: Sequence[bool | None] = [True] * len(used)
    if status is not None:
        flags = specimens.failed_flags(status, values, used, failure, exceeded)
    failed = list(map(bool, flags))
    for position, index in enumerate(used if exceeded else ()):
        if isinstance(values[index], Exceeded):
            if status is not None and flags[position]:
                raise contradiction(status, values, index)
            failed[position] = False
    weights = None if counts is None else specimens.counts_of(counts, values, used)
    if weights is not None:
        report(strays.swapped_columns(values, used, numbers, failed, weights))
    for position, index in enumerate(used if 0 in numbers else ()):
        if numbers[position] == 0 and failed[position] and (weights is None or weights[position]):
            raise at_cell("values", values, index, FAILED_AT_ZERO)
    return Specimens(used, numbers, failed, weights)


def sample_of(
    values: Line, status: Line | None, counts: Line | None, n: int | None, failure: Codes = None
) -> "Sample":
    """The sample, from its ranges as read. A suspension at 0 tells nothing, and is left out."""
    from relsheet.life.diagnostics import suspended_at_zero
    from relsheet.weibull import Sample

    read = specimens_of(values, status, counts, failure)
    if 0 not in read.values:
        return Sample.of(read.values, read.failed, read.counts, n)
    weights = read.counts or [1] * len(read.values)
    kept = [index for index, value in enumerate(read.values) if value]
    at_zero = sum(weights) - sum(weights[index] for index in kept)
    sample = Sample.of(
        [read.values[index] for index in kept],
        [read.failed[index] for index in kept],
        [weights[index] for index in kept],
        n if n is None or n < sum(weights) else n - at_zero,
    )
    report(suspended_at_zero(at_zero, sample, "values"))
    return sample


def used_rows(values: Line) -> Sequence[int]:
    first = next((index for index, value in enumerate(values) if value is not None), None)
    if first is None:
        problem = Text("{name} is empty: fill it in.", name=named("values"))
        raise at(values.place(values.grid.headed), problem)
    used: Sequence[int] = range(first, len(values))
    if None in values[first:]:
        used = [index for index in used if values[index] is not None]
    if len(used) > MAX_ROWS:
        raise too_long("values")
    return used


def _holds_data(line: Line | None, used: Sequence[int]) -> bool:
    """Whether a range has anything below its header."""
    return line is not None and len(line) > used[0]


def contradiction(status: Line, values: Line, index: int) -> InputError:
    return at(
        status.place(index),
        Text(
            "{name} is failed, but the value {value} is a suspension: correct one of them.",
            name=named("status"),
            value=shown(values.cell(index)),
        ),
    )
