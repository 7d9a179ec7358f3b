"""The lists that the valve methods take: their checks, and their names in a sentence."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from relsheet import checks
from relsheet.errors import InputError
from relsheet.text import Text, joined

Item = TypeVar("Item")
Made = TypeVar("Made")


def items(name: str, given: Iterable[Item], wanted: str, kind: Any = object) -> tuple[Item, ...]:
    """A list whose members are all of one kind. `wanted` names them, in the plural."""
    is_list = isinstance(given, Iterable) and getattr(given, "ndim", 1) > 0
    if not is_list or isinstance(given, str | Mapping):
        raise checks.wrong_type(name, given, f"a list of {wanted}")
    members = tuple(given)
    for member in members:
        if not isinstance(member, kind):
            raise checks.wrong_type(f"An item of {name}", member, f"a list of {wanted}")
    return members


def each_row(argument: str, rows: Iterable[Item], make: Callable[[Item], Made]) -> list[Made]:
    """`make` of every row. An error names the row that raised it."""
    made = []
    for index, row in enumerate(rows):
        try:
            made.append(make(row))
        except InputError as error:
            raise InputError(error.text, argument, index) from None
    return made


def listed(names: Sequence[str], most: int = 20) -> Text:
    """Names for a sentence, cut short if they are many."""
    shown, more = joined(names[:most], "; "), len(names) - most
    return Text("{names} and {more} more", names=shown, more=more) if more > 0 else shown
