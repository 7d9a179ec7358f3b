"""What may separate the cells of a CSV file, where a comma may also be a decimal sign."""

import re
from collections.abc import Sequence
from itertools import dropwhile
from pathlib import Path

from relsheet import InputError
from relsheet.formulas.cells.headers import is_unit
from relsheet.formulas.cells.ranges import TITLE_ROWS
from relsheet.formulas.cells.tables import Columns
from relsheet.formulas.spec import Argument
from relsheet.text import Text

_HAS_NUMBER = re.compile(r'(^|[,;\t])\s*"?[>≥<+-]?[0-9][0-9 .eE+*%-]*"?\s*($|[,;\t])')
_ONE_CELL = re.compile(r'\s*("[^"]*"|[^,.]*[0-9],[0-9][^,.]*|[^,]*|[^0-9]*)\s*')
_PAIR = re.compile(r"\s*[>≥+-]?([0-9]+)[+*]?,([0-9]+)\s*")
_NAMES_TWO = re.compile(r'[^\W\d]["\])]?,\S|,"?[^\W\d]')


def unclear(path: Path) -> InputError:
    return InputError(
        Text(
            "{file}: it is not clear what separates the cells. If its commas are decimal ones, add "
            "a first line sep=; and if they separate columns, sep=, or name a column, as in "
            "@file.csv#1.",
            file=str(path),
        )
    )


def likely_separators(text: str, path: Path, argument: Argument, column: str | None) -> list[str]:
    """Those to try, the likeliest first."""
    lines = [line for line in text[:100_000].splitlines() if line.strip()][:200]
    first = next((i for i, line in enumerate(lines[:TITLE_ROWS]) if _HAS_NUMBER.search(line)), 0)
    header, data = lines[first - 1] if first else "", lines[first:]
    rest = data[1:] or data  # The first line with a number may still be a title.
    if any("," in line for line in rest) and not any(re.search("[;\t]", line) for line in rest):
        return _for_commas(header, data, path, argument, column)
    counts = {each: sum(each in line for line in lines) for each in "\t;,"}
    # Decimal commas are on as many lines as the separator is, so a tie goes against them.
    present = sorted((each for each in counts if counts[each]), key=lambda each: -counts[each])
    return present if present[:1] == [","] else present[:1] or [";"]


def _for_commas(
    header: str, data: Sequence[str], path: Path, argument: Argument, column: str | None
) -> list[str]:
    """With no other separator, `410,1` is one number or two cells."""
    reader = argument.reader
    is_table = isinstance(reader, Columns) and not all(each.omittable for each in reader.columns)
    if is_table or _NAMES_TWO.search(header) or not all(map(_ONE_CELL.fullmatch, data)):
        return [","]
    in_every_row = all("," in line for line in data)
    # `Stress, MPa` heads one column, and `Hours, count` may head two.
    heads_two = in_every_row and "," in header and not is_unit(header.rpartition(",")[2])
    if column is not None and column.isdecimal():
        if column != "1" or heads_two or (in_every_row and not header):
            return [","]
    elif column is not None and heads_two and "," not in column:
        return [","]
    if len(data) == 1:
        return [";", ","]
    if heads_two or _look_like_pairs(data):
        raise unclear(path)
    return [";"]


def _look_like_pairs(lines: Sequence[str]) -> bool:
    """Whether the digits around the commas are a status, a count or a row number, not a reading."""
    numeric = [line for line in lines if not re.search(r"[^\W\deE]|,\s*$", line)]
    matches = list(dropwhile(lambda match: match is None, map(_PAIR.fullmatch, numeric)))
    pairs = [(match[1], match[2]) for match in matches if match]
    if len(pairs) < max(len(matches), len(numeric) - 1, 2):
        return False
    first, second = ([int(each) for each in side] for side in zip(*pairs, strict=True))
    if not any(first) or any(re.match("0.", digits) for _, digits in pairs):
        return False
    count, most = len(pairs), max(second)
    # True decimals stay this low in under 5% of files.
    is_low = most <= 2 or (most < 10 and ((most + 1) / 10) ** count < 0.05)
    is_round = count > 2 and all(each % 5 == 0 for each in first)
    is_numbered = count > 2 and first == list(range(1, count + 1))
    is_mostly_one = count > 3 and second.count(1) >= count / 2
    is_flagged = count > 3 and set(first) == {0, 1} and len({len(b) for _, b in pairs}) > 1
    return is_low or is_round or is_numbered or is_mostly_one or is_flagged
