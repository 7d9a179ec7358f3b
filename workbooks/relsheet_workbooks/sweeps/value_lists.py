"""The values of one argument typed as text: `a,b,c`, `a; b; c` or `from:to:step`."""

import re
from decimal import Decimal

from relsheet import InputError, checks
from relsheet.formulas.cells.grid import Cell
from relsheet.formulas.cells.numerals import parse_number
from relsheet.formulas.cells.readers import Choice, Label, shown
from relsheet.formulas.spec import Argument
from relsheet.text import Text

MAX_ROWS = 500_000
_DECIMAL_COMMAS = re.compile(r"[^,:]+(,\d[^,:]*)?((:[^,:]+(,\d[^,:]*)?){2})?")
_FRACTION_DIGITS = re.compile(r",0\d")


def parse_values(argument: Argument, text: str, *, commas_separate: bool) -> list[Cell]:
    """The values. Beside a semicolon, a comma is a decimal one.

    Otherwise `2,5` is whichever the argument can take: one number or two. If it can take both, that
    is two where `commas_separate`, and is refused elsewhere.
    """
    text = text.strip()
    if ";" in text or "," not in text:
        return _items(argument, text.split(";"))
    if not _DECIMAL_COMMAS.fullmatch(text):
        return _items(argument, text.split(","))
    single = _accepted(argument, [text])
    several = None if _FRACTION_DIGITS.search(text) else _accepted(argument, text.split(","))
    if single and several and not commas_separate:
        small, listed = text.replace(",", "."), text.replace(",", "; ")
        remedy = Text("it is ambiguous; enter {small} or {large}.", small=small, large=listed)
        raise checks.refusal(argument.name, shown(text), remedy)
    return several or single or _items(argument, text.split(","))


def refusal(argument: Argument, value: object) -> InputError | None:
    try:
        argument.read(value)
    except InputError as error:
        return error
    return None


def _accepted(argument: Argument, texts: list[str]) -> list[Cell] | None:
    try:
        values = _items(argument, texts)
    except InputError:
        return None
    return None if any(refusal(argument, each) for each in (*values[:2], values[-1])) else values


def _items(argument: Argument, texts: list[str]) -> list[Cell]:
    values: list[Cell] = []
    for text in map(str.strip, texts):
        if not text:
            values += [None] * argument.keeps_places
        elif isinstance(argument.reader, Choice | Label):
            values.append(text)
        elif ":" in text:
            values += _range(argument.name, text, MAX_ROWS - len(values))
        else:
            values.append(_number_or_text(text))
    if all(each is None for each in values):
        raise InputError(
            Text("{name} has no values: give some, or leave it out.", name=argument.name)
        )
    return values


def _number_or_text(text: str) -> Cell:
    """What is no number stays as typed, for the argument's reader to take or refuse."""
    try:
        number = parse_number(text)
    except ValueError:
        return text
    return number if abs(number) < float("inf") else text


def _range(name: str, text: str, room: int) -> list[float]:
    """In decimal arithmetic, so that 0.05:0.3:0.05 has 0.15 and ends with 0.3."""
    try:
        start, stop, step = (Decimal(repr(parse_number(part))) for part in text.split(":"))
        if not (start + stop + step).is_finite():
            raise ValueError(text)
    except (ValueError, ArithmeticError):
        remedy = Text("write a range as from:to:step, such as 0.05:0.3:0.05.")
        raise checks.refusal(name, shown(text), remedy) from None
    if not step or (stop - start) * step < 0:
        remedy = Text(
            "give a step that leads from {start} to {stop}.", start=str(start), stop=str(stop)
        )
        raise checks.refusal(name, shown(text), remedy)
    if (stop - start) / step >= room:
        remedy = Text(
            "that is more than the limit of {most:,} rows: take a larger step.", most=MAX_ROWS
        )
        raise checks.refusal(name, shown(text), remedy)
    return [float(start + index * step) for index in range(int((stop - start) / step) + 1)]
