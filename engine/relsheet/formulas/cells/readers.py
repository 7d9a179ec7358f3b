"""Readers of one cell. They serve formulas, workbooks and CSV files alike."""

import math
import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any, ClassVar, TypeAlias

from relsheet import checks
from relsheet.errors import ConvergenceError, InputError, text_of
from relsheet.formulas.cells.grid import NOT_CALCULATED, Cell, Grid, is_blank, is_error
from relsheet.formulas.cells.numerals import (
    either_of,
    is_ambiguous,
    is_dotted,
    parse_number,
    parse_time,
)
from relsheet.text import Text, bilingual, named

Locator: TypeAlias = Callable[[int], tuple[int, int]]
"""Gives the row and column, in a grid, of the cell with this index in a list."""

_LONG_NUMBER = re.compile(r"\d\d+")

NO_STORED_VALUE = Text(
    "this input is a formula with no stored value: open the workbook in Excel or LibreOffice, "
    "recalculate and save it, or type the value in."
)


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Text for comparing keywords and headers: no case, punctuation or repeated spaces."""
    return " ".join(re.sub(r"[\W_]+", " ", text.casefold().replace("ё", "е")).split())


def wordings(texts: Iterable[str]) -> dict[str, str]:
    """Each text with any longer number as 99, so that 100,000 serial numbers are searched once."""
    return {text: _LONG_NUMBER.sub("99", text) for text in texts}


def at(place: str, message: str | BaseException) -> InputError:
    """An error that starts with the place of the cell, if that is known."""
    kind = ConvergenceError if isinstance(message, ConvergenceError) else InputError
    text = text_of(message) if isinstance(message, BaseException) else message
    placed = Text("{place}: {problem}", place=place, problem=text) if place else text
    return kind(placed, code=getattr(message, "code", None))


def shown(cell: object) -> str:
    """A cell's content as a message quotes it."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, int) and cell.bit_length() > 1024:
        return Text("too large")
    text = repr(cell) if isinstance(cell, str) else str(cell)
    return text if len(text) <= 60 else f"{text[:57]}..."


class Reader(ABC):
    """Turns the cells of an argument into what the engine takes."""

    takes_range: ClassVar[bool] = True

    @abstractmethod
    def read(self, name: str, grid: Grid) -> Any:
        """The value of the argument `name`, or `InputError` naming the cell at fault."""


class CellReader(Reader):
    """A reader of a single cell. Subclasses write `parse`."""

    takes_range = False

    @abstractmethod
    def parse(self, name: str, cell: Cell) -> Any:
        """The value of a filled cell. A plain `ValueError` carries the remedy alone."""

    def read(self, name: str, grid: Grid) -> Any:
        if not grid.is_single:
            raise InputError(Text("{name} is a range of cells: give one cell.", name=named(name)))
        return self.read_at(name, grid, 0, 0)

    def read_at(self, name: str, grid: Grid, row: int, column: int) -> Any:
        cell = grid.rows[row][column]
        try:
            cell = self._in_context(cell, grid, column)
            if cell == NOT_CALCULATED:
                raise InputError(NO_STORED_VALUE)
            if is_error(cell):
                raise InputError(
                    Text(
                        "{name} holds the error {code}: correct that cell first.",
                        name=named(name),
                        code=cell,
                    )
                )
            return self.parse(name, cell)
        except InputError as problem:
            raise at(grid.place(row, column), problem) from None
        except ValueError as remedy:
            error = checks.refusal(named(name), shown(cell), text_of(remedy))
            raise at(grid.place(row, column), error) from None

    def read_all(self, name: str, grid: Grid, cells: list[Cell], position: Locator) -> list[Any]:
        """The values of many cells, with None for an empty one. Equal cells are read once."""
        kinds = set(map(type, cells)) - {type(None)}
        # True equals 1, and what is not a cell at all may not be hashable.
        if kinds <= {int, float, str} or kinds <= {bool, str}:
            known: dict[Cell, Any] = dict.fromkeys(cells)
            index = 0
            for cell in known:
                index = cells.index(cell, index)
                known[cell] = None if is_blank(cell) else self.read_at(name, grid, *position(index))
            return list(map(known.__getitem__, cells))
        return [
            None if is_blank(cell) else self.read_at(name, grid, *position(index))
            for index, cell in enumerate(cells)
        ]

    def check_header(self, name: str, header: str, cells: Iterable[Cell]) -> None:
        """Raise `InputError` if the header of a table's column puts its cells in doubt."""

    def _in_context(self, cell: Cell, grid: Grid, column: int) -> Cell:
        return cell


class Number(CellReader):
    """A finite number, or text that spells one."""

    takes_an_interval: ClassVar[bool] = True
    """Each class says so for itself: it is not inherited."""

    def read_all(self, name: str, grid: Grid, cells: list[Cell], position: Locator) -> list[Any]:
        """Where any number of an interval is taken as it is, the extremes stand for them all."""
        kinds = set(map(type, cells))
        if vars(type(self)).get("takes_an_interval") and kinds <= {int, float, type(None)}:
            with suppress(ValueError, OverflowError):
                read: list[Any] = cells
                if int in kinds:
                    read = [cell if cell is None else float(cell) for cell in read]
                numbers = (
                    [each for each in read if each is not None] if type(None) in kinds else read
                )
                if math.isfinite(sum(numbers)):
                    self.parse(name, min(numbers))
                    self.parse(name, max(numbers))
                    return list(read)
        return super().read_all(name, grid, cells, position)

    def _in_context(self, cell: Cell, grid: Grid, column: int) -> Cell:
        """`1,234` is read as the numbers around it say, if they do."""
        if isinstance(cell, str) and is_ambiguous(cell) and (comma := grid.comma_in(column)):
            return cell.replace(",", "." if comma == "decimal" else "")
        if is_dotted(cell) and grid.point_may_group(column):
            typed = str(cell).strip()
            raise either_of(f"{typed}0", typed.replace(".", ""))
        return cell

    def parse(self, name: str, cell: Cell) -> float:
        if isinstance(cell, date | time | timedelta):
            raise ValueError(
                Text("the cell holds a date or a time; format it as a number and retype it.")
            )
        if isinstance(cell, bool) or not (isinstance(cell, str) or hasattr(cell, "__float__")):
            raise ValueError(Text("enter a number."))
        try:
            number = parse_number(cell) if isinstance(cell, str) else float(cell)  # type: ignore[arg-type]
        except (OverflowError, TypeError):
            number = math.inf
        return checks.finite(name, number)


class Positive(Number):
    takes_an_interval = True

    def parse(self, name: str, cell: Cell) -> float:
        return checks.positive(name, super().parse(name, cell))


class NonNegative(Number):
    takes_an_interval = True

    def parse(self, name: str, cell: Cell) -> float:
        return checks.non_negative(name, super().parse(name, cell))


@dataclass(frozen=True)
class Probability(Number):
    """A number between 0 and 1; the ends count only if `closed`."""

    takes_an_interval = True
    closed: bool = False

    def parse(self, name: str, cell: Cell) -> float:
        return checks.probability(name, super().parse(name, cell), closed=self.closed)


@dataclass(frozen=True)
class Whole(Number):
    least: int = 0
    most: int | None = None

    def parse(self, name: str, cell: Cell) -> int:
        return checks.whole(name, super().parse(name, cell), self.least, self.most)


class Moment(Number):
    """A point in time: a `datetime` for a date, a `timedelta` for [h]:mm, else a number."""

    def parse(self, name: str, cell: Cell) -> Any:
        if isinstance(cell, str):
            cell = parse_time(cell)
        if isinstance(cell, datetime):
            return cell.replace(tzinfo=None)
        if isinstance(cell, date):
            return datetime.combine(cell, time())
        if isinstance(cell, time):
            return datetime.combine(date.min, cell.replace(tzinfo=None)) - datetime.min
        return cell if isinstance(cell, timedelta) else super().parse(name, cell)


class Label(CellReader):
    """The user's own text. A number used as a name reads as it is shown: 7, not 7.0."""

    def parse(self, name: str, cell: Cell) -> str:
        if isinstance(cell, str):
            return unicodedata.normalize("NFC", cell.strip())
        return shown(Number().parse(name, cell) if isinstance(cell, int | float) else cell)


class Choice(CellReader):
    """One of a few keywords, in any letter case.

    `options` maps each keyword to its other spellings. The first of these is its Russian name,
    which Russian templates offer in their drop-down lists.
    """

    def __init__(self, options: Mapping[str, Sequence[str]]) -> None:
        self.options = options
        self._keywords = {
            _keyword(spelling): keyword
            for keyword, others in options.items()
            for spelling in (keyword, *others)
        }

    def parse(self, name: str, cell: Cell) -> Any:
        if (typed := code_of(name, cell)) not in self._keywords:
            russian = (others[0] if others else each for each, others in self.options.items())
            options = bilingual(", ".join(self.options), ", ".join(russian))
            raise ValueError(Text("enter one of {options}.", options=options))
        return self._keywords[typed]


def code_of(name: str, cell: Cell) -> str:
    """A cell as a keyword to compare. TRUE is 1, and FALSE is 0."""
    text = str(int(cell)) if isinstance(cell, bool) else Label().parse(name, cell)
    # A program that keeps its flags as floats writes 1.0 and 0.0.
    return _keyword(re.sub(r"^(-?\d)(\.0+|,0)$", r"\1", text))


def _keyword(text: str) -> str:
    """As `folded`, but signs and points stay, so that -1 is not taken for 1."""
    return " ".join(text.casefold().replace("ё", "е").replace("_", " ").split())


class YesNo(Choice):
    """A flag. `yes` and `no` add spellings to the usual ones."""

    def __init__(self, yes: Sequence[str] = (), no: Sequence[str] = ()) -> None:
        super().__init__(
            {
                "yes": ("да", "1", "y", "true", "истина", *yes),
                "no": ("нет", "0", "n", "false", "ложь", *no),
            }
        )

    def parse(self, name: str, cell: Cell) -> bool:
        return bool(super().parse(name, cell) == "yes")


def filled(row: Sequence[Cell]) -> list[int]:
    """The columns of a row that hold something."""
    return [column for column, cell in enumerate(row) if not is_blank(cell)]
