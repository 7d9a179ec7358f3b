"""Finds numbers in a sample that are not specimens, where no label beside them says so."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median

from relsheet.diagnostics import Diagnostic, Severity
from relsheet.formulas.cells.diagnostics import POSSIBLE_NUMBERING, POSSIBLE_TOTAL, SWAPPED_COLUMNS
from relsheet.formulas.cells.lines import Line
from relsheet.formulas.cells.readers import shown
from relsheet.text import Text

_LEAST_SPECIMENS = 4
_LAST_ROWS = 4
_LONGEST_SUMMARY = 8
_SAMPLED = 1000
_COINCIDENCE = 1e-3
"""A value that matches the mean is taken as a specimen if one would do so more often than this."""
_SURELY = 1e-4


def not_specimens(
    values: Line, used: Sequence[int], numbers: Sequence[float]
) -> Iterator[Diagnostic]:
    """A first value that numbers its column, and a last one that is a total or a mean."""
    if len(numbers) <= _LEAST_SPECIMENS or values.is_block:
        return
    if values.is_headed(used[0]) and (severity := _numbers_column(values, used[0], numbers)):
        text = Text(
            "{value} is read as a specimen, but it may be the number of the column. If so, "
            "delete it.",
            value=shown(values.cell(used[0])),
        )
        yield POSSIBLE_NUMBERING(
            text, place=values.place(used[0]), subject="values", severity=severity
        )
    count, total = len(numbers), sum(numbers)
    ends = range(max(count - _LONGEST_SUMMARY, _LEAST_SPECIMENS), count)
    gap = next((end for end in ends if used[end] > used[end - 1] + 1), None)
    candidates = [(end, end) for end in ends[-_LAST_ROWS:]]
    candidates += [] if gap is None else [(gap, each) for each in range(gap, count)]
    for end, position in candidates:
        above = total - sum(numbers[end:])
        if found := _summary(numbers, end, position, above, is_apart=end == gap):
            value = shown(values.cell(used[position]))
            text = Text(
                "{value} is read as a specimen, but it is {kind} of the values above. If it is no "
                "specimen, leave it out.",
                value=value,
                kind=found[0],
            )
            yield POSSIBLE_TOTAL(
                text, place=values.place(used[position]), subject=value, severity=found[1]
            )
            return


def _numbers_column(values: Line, index: int, numbers: Sequence[float]) -> Severity | None:
    """It is sure only above values that lie close together."""
    first = numbers[0]
    if not (first.is_integer() and 1 <= first <= 20):
        return None
    least, most = min(numbers[1:]), max(numbers[1:])
    origin = values.grid.origin
    is_own_number = origin is not None and first == origin.column + values.position(index)[1]
    step, spread = least / first, most / least if least else math.inf
    # Strengths in GPa lie below their column's number.
    if step < 1:
        is_far = is_own_number and first > 2 * most
    else:
        is_far = step > max(5, spread if is_own_number else spread * spread)
    if not is_far:
        return None
    return "withhold" if spread < 2 and len(numbers) > _LEAST_SPECIMENS + 1 else "check"


def _summary(
    numbers: Sequence[float], end: int, position: int, total: float, *, is_apart: bool
) -> tuple[Text, Severity] | None:
    """What a value is of the numbers before `end`, to its digits, and how sure that is."""
    value = numbers[position]
    digits = _decimals(value)
    rounding = max(0.5 * 10.0**-digits, value * 1e-9) * (1 + 1e-6)
    is_total, is_mean = abs(value - total) <= rounding, abs(value - total / end) <= rounding
    if not (is_total or is_mean):
        return None
    above = numbers[:end][-_SAMPLED:]
    spread, is_last = max(above) - min(above), end == len(numbers) - 1
    is_alone = is_apart and is_last
    if is_total and rounding < value / 100:
        # In a widely scattered sample, the largest life may be as long as all the others together.
        is_sure = is_alone or rounding < _SURELY * value or total * min(above) > max(above) ** 2
        return Text("the total"), "withhold" if is_sure else "check"
    if not is_mean or rounding >= spread / 20:
        return None
    is_finer = digits > max(map(_decimals, above))
    steps = {a < b for a, b in pairwise(above) if a != b}
    breaks_order = len(steps) == 1 and len(set(above)) > 5 and is_last
    if is_finer or is_alone or breaks_order or 3 * rounding < _SURELY * spread:
        return Text("the mean"), "withhold"
    return (Text("the mean"), "check") if 3 * rounding < _COINCIDENCE * spread else None


def _decimals(value: float) -> int:
    return next((count for count in range(12) if round(value, count) == value), 12)


def swapped_columns(
    values: Line,
    used: Sequence[int],
    numbers: Sequence[float],
    failed: Sequence[bool],
    counts: Sequence[int],
) -> Iterator[Diagnostic]:
    """Small whole values in no order beside large counts. A header makes that less likely."""
    if len(numbers) < 3 or median(counts[:_SAMPLED]) <= max(numbers):
        return
    groups = [
        [x for x, f in zip(numbers, failed, strict=True) if f is kind] for kind in (True, False)
    ]
    is_sorted = all(len({a < b for a, b in pairwise(each) if a != b}) < 2 for each in groups)
    has_repeats = sum(len(set(each)) for each in groups) < 0.7 * len(numbers)
    is_rising = all(a <= b for a, b in pairwise(numbers)) and len(set(numbers)) > 1
    if (
        all(each.is_integer() for each in numbers)
        and not is_rising
        and (has_repeats or not is_sorted)
    ):
        text = Text(
            "The values look like counts, and the counts like values. If they are swapped, give "
            "the columns in the order value, status, count."
        )
        severity: Severity = "check" if values.is_headed(used[0]) else "withhold"
        yield SWAPPED_COLUMNS(text, place=values.place(used[0]), severity=severity)
