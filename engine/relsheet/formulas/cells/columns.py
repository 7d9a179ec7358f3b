"""A column that a table may have, and the headers that give it its role."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Literal, NamedTuple, TypeAlias

from relsheet.formulas.cells.grid import Cell
from relsheet.formulas.cells.numerals import as_number
from relsheet.formulas.cells.readers import CellReader, Number, folded
from relsheet.formulas.cells.units import is_whole_unit
from relsheet.formulas.cells.words import words
from relsheet.text import Text, named

Quantity: TypeAlias = Literal["time", "rate", "life", "fraction", "stress"]
"""Times and rates are converted. A life keeps its own unit, and so does a stress."""

_LONGEST_HEADER = 200
_SUBSCRIPTS = str.maketrans("₀₁₂", "012")


def spelling(header: str) -> str:
    """As `folded`, but a header that is only a sign, such as №, stays."""
    return folded(header.translate(_SUBSCRIPTS)) or header.strip()


class HeaderPart(NamedTuple):
    """One way to split a header: a name, and the rest, which may be a unit."""

    name: str
    rest: str
    is_plain: bool


@lru_cache(maxsize=4096)
def header_parts(header: str) -> tuple[HeaderPart, ...]:
    """`Start, h` and `Start (h)` are plainly a name and a unit. `Start in hours` may be."""
    if len(header) > _LONGEST_HEADER:
        return ()
    name, *rest = re.split(r"[,(\[]", header, maxsplit=1)
    parts = [HeaderPart(spelling(name), "".join(rest).strip(" )]"), True)]
    if rest:
        parts.append(HeaderPart(spelling(header), "", True))
    for gap in re.finditer(r"[\s_/×·*]+", name):
        if gap.start() and is_whole_unit(name[gap.start() :]):
            parts.append(HeaderPart(spelling(name[: gap.start()]), header[gap.start() :], False))
    return tuple(parts)


@cache
def spellings(section: str, *entries: str) -> frozenset[str]:
    return frozenset(spelling(word) for entry in entries for word in words(section, entry))


def is_among(header: Cell, known: frozenset[str]) -> bool:
    return isinstance(header, str) and any(part.name in known for part in header_parts(header))


@dataclass(frozen=True)
class Column:
    """A column of a table argument.

    Its headers are its key, the `words` of those entries of the vocabulary, and any further
    `headers`. One that is not `required` may have empty cells, which read as None. One that is
    `omittable` may be left out. An `extra` one is read only under a header, and no template has it.

    A time or a rate is converted to the `unit` that the method needs, if it needs one. That is a
    unit of time, or else the key of the column that gives each row its own.

    A column of numbers that `may_be_names`, such as A-1, then has no role. In one that
    `is_boundary`, -1 means that there is none.
    """

    key: str
    reader: CellReader
    headers: Sequence[str] = ()
    required: bool = True
    omittable: bool = False
    words: str = ""
    extra: bool = False
    quantity: Quantity | None = None
    unit: str | None = None
    may_be_names: bool = False
    is_boundary: bool = False

    @cached_property
    def _known(self) -> frozenset[str]:
        own = map(spelling, (self.key, *self.headers))
        return spellings("headers", *self.words.split()).union(own)

    def _matches(self, cell: Cell, *, weakly: bool) -> Iterator[HeaderPart]:
        weak = spellings("weak_headers", *self.words.split()) if weakly else frozenset()
        for part in header_parts(cell) if isinstance(cell, str) else ():
            if part.name in weak or (part.name in self._known and (part.is_plain or weakly)):
                yield part

    def is_headed(self, cell: Cell, *, weakly: bool = False) -> bool:
        """Whether this is the column's header, with or without a unit: `Start, h`."""
        return any(self._matches(cell, weakly=weakly))

    def unit_text(self, header: Cell) -> str:
        """The part of a header that may state a unit. That is all of `Hours` or `FIT`."""
        if not isinstance(header, str):
            return ""
        parts = [*self._matches(header, weakly=True)] or header_parts(header)
        rest = max((part.rest for part in parts), key=len, default="")
        name = header[: header.rfind(rest)] if rest else header
        return (f"{name} {rest}" if is_whole_unit(name) else rest).strip()

    def label(self, language: str) -> str:
        """Its name in a list to choose from."""
        listed = (word for each in self.words.split() for word in words("headers", each, language))
        return next(listed, self.key)

    def is_missing(self, cell: Cell) -> bool:
        """Whether a cell says that it is empty, as a dash or N/A does where it may be."""
        if self.required or not isinstance(self.reader, Number):
            return False
        return is_missing_mark(cell) or (self.is_boundary and as_number(cell) == -1)


def optional(
    key: str,
    reader: CellReader,
    words: str = "",
    *,
    extra: bool = False,
    quantity: Quantity | None = None,
    unit: str | None = None,
) -> Column:
    """A column that may be left empty or left out."""
    return Column(key, reader, (), False, True, words, extra, quantity, unit)


def is_missing_mark(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().casefold() in words("statuses", "missing")


@cache
def column_name(key: str, table: str) -> Text:
    return Text("{column} in {table}", column=named(key, table), table=named(str(table)))
