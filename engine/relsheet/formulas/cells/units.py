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

    `unknown` holds the words that were not understood.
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
def parse_unit(text: str) -> Unit:
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", r"^\g<0>", " ".join(text.casefold().split()))
    text, inverses = _RECIPROCAL.subn(" / ", text.translate(_SUPERSCRIPTS))
    text = re.sub(r"(?<![^\W\d])[xх](?=\d)", " ", text)
    found = list(_POWER.finditer(text))
    tokens = [each for each in folded(_POWER.sub(" ", text)).split() if each != "1"]
    meanings = [_meanings().get(token) for token in tokens]
    powers = [*map(_power, found), *(_WORD_POWERS[m] for m in meanings if m in _WORD_POWERS)]
    names = {m for m in meanings if m in entries("units")}
    is_hourly = not {"fit", "per_million_hours"}.isdisjoint(meanings)
    unknown = [token for token, meaning in zip(tokens, meanings, strict=True) if meaning is None]
    if len(names) > 1:
        return Unit(unknown=" ".join(tokens))
    is_percent = "%" in text or "percent" in meanings
    in_words = "thousand" in meanings or any(each["zeros"] for each in found)
    return Unit(
        names.pop() if names else "hours" if is_hourly else None,
        sum(powers),
        is_percent,
        bool(inverses) or "/" in text or "per" in meanings or is_hourly,
        powers == [3] and in_words and not is_percent,
        " ".join(unknown),
    )


def _power(found: re.Match[str]) -> int:
    if digits := found["exponent"] or found["e"]:
        return int(digits)
    return found["zeros"].count("0") if found["zeros"] else len(found["places"])


def is_whole_unit(text: str) -> bool:
    """Whether the text states a unit or a multiplier, and nothing else."""
    unit = parse_unit(text)
    return unit.is_stated and not unit.unknown


def unit_name(name: str) -> Text:
    return bilingual(words("units", name, "en")[0], words("units", name, "ru")[0])
