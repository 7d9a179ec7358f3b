"""Which specimens failed, and how many there are at each value, from ranges beside the values."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from relsheet.diagnostics import report
from relsheet.errors import InputError
from relsheet.formulas.cells import headers
from relsheet.formulas.cells.diagnostics import EMPTY_CELLS, POSSIBLE_NUMBERING, UNLISTED_FAILURE
from relsheet.formulas.cells.grid import Cell, is_blank
from relsheet.formulas.cells.lines import Line
from relsheet.formulas.cells.numerals import as_number
from relsheet.formulas.cells.readers import at, shown
from relsheet.formulas.cells.status import (
    FAILED,
    INTERVAL,
    LEFT,
    is_flag,
    meaning,
    same_code,
    suggests_survival,
)
from relsheet.formulas.cells.words import pattern, words
from relsheet.look_alikes import skeleton
from relsheet.text import Text, named

Codes = frozenset[str] | None
"""The codes that mean failed, if the user gave them."""

NEEDS_FAILURE_CODES = "needs_failure_codes"
"""The code of an error that the argument `failure` may mend."""
_FEWEST_NUMBERED = 5


def at_cell(name: str, line: Line, index: int, remedy: str) -> InputError:
    problem = Text(
        "{name} is {value}: {remedy}",
        name=named(name),
        value=shown(line.cell(index)),
        remedy=remedy,
    )
    return at(line.place(index), problem)


def picked(line: Line, used: Sequence[int]) -> list[Any]:
    """The entries in these rows, with None past the end of the range."""
    padded = [*line, *[None] * (used[-1] + 1 - len(line))]
    if isinstance(used, range):
        return padded[used.start : used.stop]
    return [padded[index] for index in used]


def require_aligned(name: str, line: Line, values: Line, used: Sequence[int]) -> None:
    """Every entry stands beside a value, and no value beside a header."""
    if values.is_block:
        problem = Text(
            "{name} cannot be matched with values in a block: put each in one column.",
            name=named(name),
        )
        raise at(line.place(0), problem)
    first = used[0]
    is_solid = len(line) == len(values) == first + len(used) and None not in line[first:]
    for index in range(first if is_solid else max(len(line), len(values))):
        has_value, entry = values.get(index) is not None, line.get(index)
        if has_value and entry is None and not is_blank(line.cell(index)):
            remedy = Text("that cannot be read; correct it, or start both ranges in the same row.")
        elif not has_value and entry is not None and not _is_header(line, values, index, first):
            remedy = Text(
                "there is no value beside it; add one, or start both ranges in the same row."
            )
        else:
            continue
        raise at_cell(name, line, index, remedy)


def _is_header(line: Line, values: Line, index: int, first: int) -> bool:
    """A header such as `Failed` reads as a status. It stands beside the header of the values."""
    if index >= first or not headers.may_be_header(line.cell(index)):
        return False
    code = line.get(index)
    if meaning(code) is None:
        return True
    # A lone F or S is a mark, unless the marks below are of another kind.
    is_mark = len(code) == 1 and any(
        each is not None and len(each) == 1 and not each.isdigit() for each in line[first:]
    )
    return not is_mark and values.is_headed(index + 1)


def failed_flags(
    status: Line, values: Line, used: Sequence[int], failure: Codes, settled: Sequence[int] = ()
) -> list[bool | None]:
    """For each used row, whether its status says failed. None is an empty cell in a `settled` row.

    In any other, an empty cell is a failure in a range that marks nothing but the suspensions, and
    a suspension in one whose `failure` codes are given.
    """
    require_aligned("status", status, values, used)
    codes = picked(status, used)
    present = dict.fromkeys(codes)
    distinct = [code for code in present if code is not None]
    meanings = _meanings(status, values, used, codes, distinct, failure)
    flags: list[bool | None] = list(map(meanings.get, codes))
    if None not in present:
        return flags
    # Spreadsheets drop the empty end of a range, so a shorter one is in step if it starts alike.
    starts_alike = status.length > 1 and status.is_headed(used[0]) == values.is_headed(used[0])
    is_in_step = status.length == values.length or starts_alike
    empty_means = _meaning_of_empty(meanings, failure) if is_in_step else None
    if empty_means is not None and failure is None:
        _require_no_stray_header(status, values, used)
    free = set(settled)
    for position, index in enumerate(used):
        if codes[position] is None and index not in free:
            if empty_means is None:
                raise at(
                    status.place(index),
                    Text(
                        "{name} is empty for the value {value}: enter failed or suspended, in a "
                        "range as long as that of the values.",
                        name=named("status"),
                        value=shown(values.cell(index)),
                    ),
                )
            flags[position] = empty_means
    return flags


def _meaning_of_empty(meanings: dict[str, bool], failure: Codes) -> bool | None:
    if failure is None:
        return None if any(meanings.values()) else True
    # Where 0 means failed, an empty cell may well stand for 0.
    return None if "0" in failure else False


def _meanings(
    status: Line,
    values: Line,
    used: Sequence[int],
    codes: list[str | None],
    distinct: list[str],
    failure: Codes,
) -> dict[str, bool]:
    """Whether each code that occurs means failed."""

    def refuse(code: str, remedy: str) -> InputError:
        error = at_cell("status", status, used[codes.index(code)], remedy)
        error.code = NEEDS_FAILURE_CODES if meaning(code) is None else None
        return error

    first = codes[0]
    is_alone = first is not None and codes.count(first) == 1 and not values.is_headed(used[0])
    if first and is_alone and meaning(first) is None and _looks_like_header(first):
        raise refuse(first, Text("that may be a header; start both ranges in the same row."))
    for code in distinct:
        if code in (*LEFT, *INTERVAL):
            remedy = Text(
                "this formula takes no failure found at an inspection; use the REL_LIFE_ formulas."
            )
            raise refuse(code, remedy)
    if failure is not None:
        _require_codes_to_occur(failure, distinct, status, used[0])
        listed = {_outline(code): code for code in sorted(failure)}
        for code in distinct:
            if same_code(code) not in failure and _outline(code) in listed:
                remedy = Text(
                    "that looks like {code}, which means failed, but is spelt differently; spell "
                    "both alike, or rename one.",
                    code=shown(listed[_outline(code)]),
                )
                raise refuse(code, remedy)
        return _by_listed_codes(status, used, codes, distinct, failure)
    for code in distinct:
        if meaning(code) is None and (as_number(code) is not None or code in ("l", "i", "r")):
            remedy = Text(
                "that cannot be read. If the codes are failure modes, list those that count in "
                "{failure}. If they are kinds of censoring, write failed, right, left or interval.",
                failure=named("failure"),
            )
            raise refuse(code, remedy)
        if meaning(code) is None:
            remedy = Text(
                "that cannot be read; enter one of failed, suspended, or list the codes that mean "
                "failed in {failure}.",
                failure=named("failure"),
            )
            raise refuse(code, remedy)
    if any(map(is_flag, distinct)):
        _require_plain_sense(status, used[0])
    return {code: bool(meaning(code)) for code in distinct}


def _by_listed_codes(
    status: Line,
    used: Sequence[int],
    codes: list[str | None],
    distinct: list[str],
    failure: frozenset[str],
) -> dict[str, bool]:
    """F, failed and failure are one code. Words such as fracture may be modes of their own."""
    plain = words("statuses", "plain_failure")
    is_plain_listed = not failure.isdisjoint(plain)
    found = {c: same_code(c) in failure or (is_plain_listed and c in plain) for c in distinct}
    for code in distinct:
        is_failure = code in FAILED and (code in plain or not failure.isdisjoint(FAILED))
        if is_failure and not found[code]:
            text = Text(
                "{code} is not listed in {failure}, so it counts as a suspension. List it too, if "
                "it is a failure that counts.",
                code=shown(code),
                failure=named("failure"),
            )
            report(
                [UNLISTED_FAILURE(text, place=status.place(used[codes.index(code)]), subject=code)]
            )
    return found


def _outline(code: str) -> str:
    """A code as the eye reads it: in either alphabet, with no spaces, dashes or plural ending."""
    return re.sub(r"(?<=\w{3})s$|(?<=[^\W\d])[ .-]+(?=\w|$)", "", skeleton(code))


def _looks_like_header(code: str) -> bool:
    return bool(pattern("status_header").search(code)) or suggests_survival(code)


def _require_codes_to_occur(
    failure: frozenset[str], distinct: list[str], status: Line, first: int
) -> None:
    """A mistyped code would turn its failures into suspensions."""
    present = set(map(same_code, distinct))
    for code in sorted(failure - present):
        is_plain = meaning(code) is not None
        if is_plain and (
            failure & present or all(meaning(each) is (not meaning(code)) for each in distinct)
        ):
            continue
        raise at(
            status.place(first),
            Text(
                "{failure} lists {code}, which no specimen has: the codes are {codes}.",
                failure=named("failure"),
                code=shown(code),
                codes=shown(", ".join(distinct)),
            ),
        )


def _require_plain_sense(status: Line, first: int) -> None:
    """Under the header `Censored`, 1 means the opposite of what it means here."""
    above: list[tuple[int, Cell]] = [(index, status.cell(index)) for index in range(first)]
    for index, header in [(0, status.grid.title), *above]:
        if isinstance(header, str) and suggests_survival(header):
            problem = Text(
                "{name} is headed {header}, so it is not clear whether 1 means failed: set "
                "{failure} to the code that does, 0 or 1.",
                name=named("status"),
                header=shown(header),
                failure=named("failure"),
            )
            raise at(status.place(index), InputError(problem, code=NEEDS_FAILURE_CODES))


def _require_no_stray_header(status: Line, values: Line, used: Sequence[int]) -> None:
    """`Censored` over S marks reads as a mark itself, and puts the others one row out of step."""
    first, *others = map(status.get, used)
    marks = set(others) - {None}
    is_odd_word = first is not None and len(first) > 1 and bool(marks) and first not in marks
    if is_odd_word and not values.is_headed(used[0]):
        raise at(
            status.place(used[0]),
            Text(
                "{name} starts with {cell}, which may be a header or a mark: start both ranges in "
                "the same row, or spell all marks alike.",
                name=named("status"),
                cell=shown(status.cell(used[0])),
            ),
        )


def counts_of(counts: Line, values: Line, used: Sequence[int]) -> list[int]:
    require_aligned("counts", counts, values, used)
    found = picked(counts, used)
    if None in found:
        place = counts.place(used[found.index(None)])
        if counts.length < values.length and len(counts) <= used[-1]:
            problem = Text(
                "{name} ends before the values do: give a range as long as theirs.",
                name=named("counts"),
            )
            raise at(place, problem)
        text = Text("An empty count is read as 1 (rows: {count}).", count=found.count(None))
        report([EMPTY_CELLS(text, place=place)])
        found = [1 if count is None else count for count in found]
    if len(found) >= _FEWEST_NUMBERED and all(b - a == 1 for a, b in pairwise(found)):
        text = Text(
            "The counts rise by 1 from row to row, as the numbers of specimens do, and are read as "
            "{total:,} specimens. If each row is one specimen, clear the counts.",
            total=sum(found),
        )
        report([POSSIBLE_NUMBERING(text, place=counts.place(used[0]), subject="counts")])
    return found


def require_no_failure_codes(failure: Codes) -> None:
    """For a sample with no status, in which the codes would be passed over without a sign."""
    if failure is not None:
        raise InputError(
            Text(
                "{failure} is given, but there is no status to apply it to: give the status of "
                "each specimen, or leave {failure} empty.",
                failure=named("failure"),
            ),
            "failure",
        )
