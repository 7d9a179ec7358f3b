"""The unit that a header states, such as `1/year`, `FIT`, `тыс. ч`, `%` or `×10⁻⁶`."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache

from relsheet.formulas.cells.readers import folded
from relsheet.formulas.cells.words import entries, words
from relsheet.text import Text, bilingual

HOURS = {
    "seconds": Fraction(1, 3600),
    "minutes": Fraction(1, 60),
    "hours": Fraction(1),
    "days": Fraction(24),
    "weeks": Fraction(168),
    "months": Fraction(730),
    "years": Fraction(8760),
}
"""The length of each unit of time."""

_WORD_POWERS = {"thousand": 3, "million": 6, "billion": 9, "fit": 9, "per_million_hours": 6}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−–", "0123456789---")
_RECIPROCAL = re.compile(r"(?<=[^\W\d_eе])\.?\s*\^?\s*-1\b")
_POWER = re.compile(
    r"(?<![\d.,])(?:10\s*(?:(?:\^|\*\*)\s*\(?[-+]?|-)\s*(?P<exponent>\d{1,2})"
    r"|(?:(?:1(?:[.,]0+)?|10)\s*|(?<![^\W\d]))[eе]\s*[-+]?(?P<e>\d{1,2})"
    r"|1(?P<zeros>(?:[ ,]?0){1,12})|0[.,](?P<places>0{0,12}1))(?!\d)"
)


@dataclass(frozen=True)
class Unit:
    """`power` is that of ten, without its sign: a rate is never stated in millions an hour, nor a
    time in millionths, and Russian tables write the same factor with either sign.

    `unknown` holds a text that was not understood.
    """

    name: str | None = None
    power: int = 0
    is_percent: bool = False
    is_reciprocal: bool = False
    is_thousand: bool = False
    unknown: str = ""

    @property
    def is_stated(self) -> bool:
        return bool(self.name or self.power or self.is_percent)


@cache
def _meanings() -> dict[str, str]:
    sections = ("unit_parts", "units")
    return {folded(w): each for s in sections for each in entries(s) for w in words(s, each)}


@lru_cache(maxsize=1024)
def parse_unit(text: str, *, among_words: bool = False) -> Unit:
    """All of the text must be understood, or none of it counts: `at 100 °C` is no multiplier.

    `among_words` looks for a unit in a whole header instead, and takes no letter or plain number.
    """
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", r"^\g<0>", " ".join(text.casefold().split()))
    text, inverses = _RECIPROCAL.subn(" / ", text.translate(_SUPERSCRIPTS))
    text = re.sub(r"(?<![^\W\d])[xх](?=\s*\d)", "×", text)
    found = [each for each in _POWER.finditer(text) if _is_multiplier(each, among_words)]
    rest = _POWER.sub(lambda m: " " if any(m.span() == x.span() for x in found) else m[0], text)
    tokens = [each for each in folded(rest).split() if each != "1"]
    if among_words:
        tokens = [each for each in tokens if len(each) > 2 and each in _meanings()]
    meanings = [_meanings().get(token) for token in tokens]
    names = {m for m in meanings if m in entries("units")}
    if None in meanings or len(names) > 1 or "=" in text:
        return Unit(unknown="" if among_words else text)
    powers = [*map(_power, found), *(_WORD_POWERS[m] for m in meanings if m in _WORD_POWERS)]
    is_hourly = not {"fit", "per_million_hours"}.isdisjoint(meanings)
    is_percent = "%" in text or "percent" in meanings
    in_words = "thousand" in meanings or any(each["zeros"] for each in found)
    return Unit(
        names.pop() if names else "hours" if is_hourly else None,
        sum(powers),
        is_percent,
        bool(inverses) or "/" in text or "per" in meanings or is_hourly,
        powers == [3] and in_words and not is_percent,
    )


def _is_multiplier(found: re.Match[str], among_words: bool) -> bool:
    """A plain 1000 is one only after a sign or `per`, or right before a unit."""
    if found["exponent"] or found["e"]:
        return True
    before, after = found.string[: found.start()].rstrip(), found.string[found.end() :]
    word_before, word_after = folded(before).split()[-1:], folded(after).split()[:1]
    if before.endswith(("×", "*", "·", "/")) or any(
        _meanings().get(w) == "per" for w in word_before
    ):
        return True
    return not among_words and any(_meanings().get(w) in entries("units") for w in word_after)


def _power(found: re.Match[str]) -> int:
    if digits := found["exponent"] or found["e"]:
        return int(digits)
    return found["zeros"].count("0") if found["zeros"] else len(found["places"])


def is_whole_unit(text: str) -> bool:
    """Whether the text states a unit or a multiplier, and nothing else."""
    unit = parse_unit(text)
    return unit.is_stated and not unit.unknown


def ends_in_unit(title: str) -> bool:
    """Whether a title ends as `Rates per year` or `Probabilities ×10⁻³` does. Hours say nothing."""
    parts = title.split()
    endings = (" ".join(parts[-count:]) for count in (1, 2, 3))
    units = (parse_unit(each) for each in endings if is_whole_unit(each) and not each.isdecimal())
    return any(unit.name != "hours" or unit.power for unit in units) and not re.search(
        r"\d{4}", title
    )


def unit_name(name: str) -> Text:
    return bilingual(words("units", name, "en")[0], words("units", name, "ru")[0])
