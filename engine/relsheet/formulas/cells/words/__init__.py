"""The words of headers, statuses and units. Each language has a file here."""

import pkgutil
import re
import tomllib
from functools import cache
from typing import Any

_LANGUAGES = ("ru", "en")
"""Russian comes first, since a keyword's first other spelling is its Russian name."""


@cache
def _file(language: str) -> dict[str, Any]:
    return tomllib.loads((pkgutil.get_data(__name__, f"{language}.toml") or b"").decode("utf-8"))


@cache
def words(section: str, entry: str, language: str | None = None) -> tuple[str, ...]:
    """An entry's words, in one language or in all. A file separates them by vertical bars."""
    texts = (_file(each)[section].get(entry, "") for each in _LANGUAGES if language in (None, each))
    return tuple(word.strip() for text in texts for word in text.split("|") if word.strip())


def entries(section: str) -> list[str]:
    return list(dict.fromkeys(entry for each in _LANGUAGES for entry in _file(each)[section]))


@cache
def pattern(entry: str) -> re.Pattern[str]:
    """A regular expression for text that is folded: in lower case, and without punctuation."""
    alternatives = (part for each in _LANGUAGES for part in _file(each)["patterns"][entry])
    return re.compile(f"(?:{'|'.join(alternatives)})")
