"""Tells a header, a unit or a word for an outcome from a value."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

from relsheet.formulas.cells.grid import Cell, is_blank, is_error
from relsheet.formulas.cells.numerals import is_number
from relsheet.formulas.cells.readers import at, folded, shown
from relsheet.formulas.cells.status import SUSPENDED
from relsheet.formulas.cells.units import is_whole_unit
from relsheet.formulas.cells.words import pattern
from relsheet.text import Text, named


@cache
def _any_units() -> re.Pattern[str]:
    unit = pattern("any_unit").pattern
    return re.compile(rf"(1 )?{unit}( {unit})*")


@lru_cache(maxsize=4096)
def without_unit(header: str) -> str:
    """`start` for `Start, h` or `Start (h)`."""
    return folded(re.split(r"[,(\[]", header)[0])


def is_unit(cell: Cell) -> bool:
    """Whether a cell holds nothing but a unit, such as `(MPa)`, `тыс. ч` or `10⁻⁶ 1/h`."""
    if not isinstance(cell, str) or is_number(bare := cell.strip("()[] ")):
        return False
    return bare in ("°C", "°С") or bool(_any_units().fullmatch(folded(cell))) or _is_scaled(bare)


def _is_scaled(text: str) -> bool:
    """A lone letter is likelier a mark, and `10-20` is an interval."""
    return text == "%" or (
        len(text) > 1 and not re.fullmatch(r"[\d\s–-]+", text) and is_whole_unit(text)
    )


def may_be_header(cell: Cell) -> bool:
    """Words, and not a mistyped number such as `4O.5`, nor a mark for a missing value."""
    if (
        not isinstance(cell, str)
        or is_error(cell)
        or pattern("missing_value").fullmatch(folded(cell))
    ):
        return False
    is_worded = re.match(r"\s*([(\[]\s*)?[^\W\d_](?![\d.,]+\s*$)|\s*[№#]", cell) is not None
    return is_worded or is_unit(cell)


def stray_text(above: Sequence[Cell]) -> int | None:
    """Which of the texts above a list is likelier to stand for a specimen than to be its header.

    That is a word for an outcome, or a text right under another that names no quantity or unit.
    """
    start = max((index + 1 for index, cell in enumerate(above[:-1]) if is_blank(cell)), default=0)
    for index, cell in enumerate(above):
        if is_blank(cell):
            continue
        words, is_under_text = folded(str(cell)), index > start
        if pattern("outcome").match(words) or (words in SUSPENDED and len(words) > 5):
            return index
        has_unit = is_unit(re.split(r"[,(\[]", str(cell))[-1])
        if is_under_text and (
            cell == above[index - 1] or not (has_unit or pattern("quantity").search(words))
        ):
            return index
    return None


def check_last_header(name: str, place: str, header: Cell, below: Sequence[Cell]) -> None:
    """`about 41.3` over values like it may be the first of them. `Life at 300 MPa` is a header."""
    if _is_condition(folded(str(header))):
        return
    sizes = [size for cell in below for size in _sizes(cell)]
    if sizes and any(min(sizes) / 2 <= size <= 2 * max(sizes) for size in _sizes(header)):
        raise at(
            place,
            Text(
                "{name} starts with {cell}, which may be a header or a value: leave the header out "
                "of the range, or enter the number alone.",
                name=named(name),
                cell=shown(header),
            ),
        )


def _is_condition(words: str) -> bool:
    """Whether a quantity is named, and more words stand between it and the first number."""
    before = re.split(r"\d", words)[0]
    found = pattern("quantity").search(before)
    return found is not None and len(before[found.start() :].split()) > 1


def _sizes(cell: Cell) -> list[float]:
    """The magnitude of each number that stands as a word of its own in a cell."""
    words = re.findall(r"(?<![\w.,/])\d+(?:[.,]\d+)?(?:[eE][+-]?\d+)?(?!/)", shown(cell))
    return [float(word.replace(",", ".")) for word in words]
