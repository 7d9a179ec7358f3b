"""The rows of the annexes, and finding one by name."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, NamedTuple, TypeAlias, TypeVar

from relsheet import checks
from relsheet.diagnostics import report
from relsheet.errors import InputError
from relsheet.text import Text, bilingual
from relsheet.valves.annexes.glossary import RUSSIAN
from relsheet.valves.diagnostics import ANNEX_VALUE

Status: TypeAlias = Literal["printed", "inferred", "doubtful", "illegible"]


class Words(NamedTuple):
    english: str
    russian: str

    def say(self, language: str) -> str:
        return self.russian if language == "ru" else self.english


_NO_NOTE = Words("", "")
_STATUSES = {
    "inferred": Text("inferred from the examples"),
    "doubtful": Text("doubtful"),
    "illegible": Text("illegible"),
}


@dataclass(frozen=True)
class Entry:
    name: Words
    _: KW_ONLY
    status: Status = "printed"
    note: Words = _NO_NOTE


@dataclass(frozen=True)
class Element(Entry):
    """`reliability` is over the element's full resource, which the annex does not state."""

    reliability: float | None
    source: Words
    mtbf_hours: float | None = None
    mtbf_cycles: float | None = None


@dataclass(frozen=True)
class Factor(Entry):
    value: float | None


@dataclass(frozen=True)
class Variation(Entry):
    """The column headers are illegible; the columns ascend, and are taken as these three."""

    minimum: float
    mean: float
    maximum: float


@dataclass(frozen=True)
class Cause:
    """A part that can cause a failure mode. The lists are English words separated by `; `."""

    mode: Words
    part: Words
    materials: str
    damage: str
    valves: str = ""
    note: Words = _NO_NOTE

    def row(self, language: str) -> list[str]:
        lists = [self.materials, self.damage, self.valves]
        if language == "ru":
            lists = [
                "; ".join(RUSSIAN[word] for word in each.split("; ") if word) for each in lists
            ]
        return [self.mode.say(language), self.part.say(language), *lists, self.note.say(language)]


Row = TypeVar("Row", bound=Entry)


def match(names: Sequence[Words], wanted: str, argument: str) -> Words:
    """The name with just these words in either language, or else the only one that has them all."""
    words = _words(wanted)
    found = [name for name in names if any(words == _words(each) for each in name)]
    found = found or [name for name in names if any(words <= _words(each) for each in name)]
    if words and len(found) == 1:
        return found[0]
    language = "en" if wanted.isascii() else "ru"
    options = [name.say(language) for name in found or names]
    if not found:
        inflected = [option for option in options if wanted.casefold() in option.casefold()]
        options = inflected or difflib.get_close_matches(wanted[:200], options, 3, 0.5) or options
    listed = ", ".join(repr(option) for option in options[:5]) + (" ..." if options[5:] else ".")
    if found:
        remedy = Text("it matches several rows of the annex: enter one of {names}", names=listed)
    else:
        remedy = Text("it is not in the annex: enter one of {names}", names=listed)
    raise checks.refusal(argument, repr(wanted[:60]), remedy)


def look_up(rows: Sequence[Row], wanted: str, argument: str, accept_doubtful: bool = False) -> Row:
    """The row of this name. One whose value is in doubt is refused unless the caller accepts it."""
    name = match([row.name for row in rows], wanted, argument)
    row = next(row for row in rows if row.name == name)
    if row.status == "printed":
        return row
    is_accepted = accept_doubtful and row.status != "illegible"
    remedy = Text("Take it from your own copy of the standard.")
    if is_accepted:
        remedy = Text("Check it against your own copy of the standard.")
    elif row.status != "illegible":
        remedy = Text("Take it from your own copy of the standard, or set accept_doubtful to yes.")
    problem = Text(
        "The annex's value for {name!r} is {status}. {note} {remedy}",
        name=wanted,
        status=_STATUSES[row.status],
        note=bilingual(*row.note),
        remedy=remedy,
    )
    if not is_accepted:
        raise InputError(problem, argument)
    report([ANNEX_VALUE(problem, argument)])
    return row


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text.casefold().replace("ё", "е")))
