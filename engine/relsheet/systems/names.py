"""Node names, and messages about them."""

import difflib
import re
from collections.abc import Collection, Sequence

from relsheet.look_alikes import skeleton, tidy
from relsheet.text import Text

_NAMES_SHOWN = 8


def split_names(text: str) -> tuple[str, ...]:
    """The names in `A; B; C`, in order."""
    return tuple(name for part in text.split(";") if (name := tidy(part)))


def as_known(name: str, known: Collection[str]) -> str:
    """A name such as 1,1 as it is `known`: alone in a cell, it becomes the number 1.1."""
    if name in known or not re.fullmatch(r"\d+[.,]\d+", name):
        return name
    other = name.translate(str.maketrans(".,", ",."))
    return other if other in known else name


def free_name(wanted: str, taken: Collection[str]) -> str:
    """`wanted`, with primes added until it is not taken."""
    while wanted in taken:
        wanted += "'"
    return wanted


def listed(names: Sequence[str], separator: str = ", ") -> str:
    """Names for a message, cut short if they are many."""
    shown = separator.join(repr(name) for name in names[:_NAMES_SHOWN])
    more = len(names) - _NAMES_SHOWN
    return Text("{names} and {count} more", names=shown, count=more) if more > 0 else shown


def unknown_name(name: str, known: Collection[str]) -> Text:
    """Why `name` is not among the `known` names, and the remedy. It follows the name."""
    for other in known:
        if other.casefold() == name.casefold():
            return Text(
                "which differs from {other} only in letter case: spell them alike.",
                other=repr(other),
            )
    for other in known:
        if skeleton(other) == skeleton(name):
            return Text(
                "which differs from {other} only by Latin and Cyrillic look-alike letters "
                "({letters}): retype one of them.",
                other=repr(other),
                letters=_first_difference(name, other),
            )
    pieces = name.replace(",", " ").split()
    if len(pieces) > 1 and all(piece in known for piece in pieces):
        return Text("which is unknown: separate names with semicolons.")
    if close := difflib.get_close_matches(name, list(known)[:2000], n=1, cutoff=0.8):
        return Text(
            "which is unknown (did you mean {other}?): add a row for it or correct the name.",
            other=repr(close[0]),
        )
    return Text("which is unknown: add a row for it or correct the name.")


def _first_difference(name: str, other: str) -> str:
    pairs = zip(name, other, strict=False)
    mine, theirs = next(pair for pair in pairs if pair[0].casefold() != pair[1].casefold())
    if mine.isascii():
        return Text("Latin {typed} for Cyrillic {meant}", typed=mine, meant=theirs)
    return Text("Cyrillic {typed} for Latin {meant}", typed=mine, meant=theirs)
