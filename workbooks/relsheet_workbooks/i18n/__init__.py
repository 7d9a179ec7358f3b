"""Wording in the workbook's language. The files of `ru/` give each pattern its Russian."""

import locale
import os
import sys
import tomllib
from collections.abc import Mapping
from functools import cache
from importlib import resources
from string import Formatter
from typing import Any

from relsheet.errors import text_of
from relsheet.text import Text

LANGUAGES = ("en", "ru")


@cache
def russian() -> Mapping[str, str]:
    table: dict[str, str] = {}
    for file in sorted((resources.files(__name__) / "ru").iterdir(), key=lambda each: each.name):
        table |= tomllib.loads(file.read_text(encoding="utf-8"))
    return table


class _RussianFormatter(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(translate(value, "ru") if isinstance(value, str) else value, format_spec)
        if isinstance(value, int | float):
            return text.replace(",", "\N{NO-BREAK SPACE}").replace(".", ",")
        return text


def translate(text: str, language: str) -> str:
    """A `Text` in the given language, with its decimal sign. Any other text is left as it is."""
    if language == "en" or not isinstance(text, Text):
        return str(text)
    return _RussianFormatter().format(russian().get(text.pattern, text.pattern), **text.values)


def system_language() -> str:
    """The language of messages that belong to no workbook: RELSHEET_LANG, else the system's."""
    for variable in ("RELSHEET_LANG", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(variable):
            return "ru" if value.lower().startswith("ru") else "en"
    if sys.platform == "win32":
        import ctypes

        name = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
        return "ru" if name.startswith("ru") else "en"
    return "en"


def describe(error: BaseException, language: str) -> str:
    """An error's message in the language of its workbook, or else in the given one."""
    return translate(text_of(error), getattr(error, "language", None) or language)


def translate_help(text: str, language: str) -> str:
    """A formula's summary or category, or an argument's help, in the given language."""
    return text if language == "en" else russian().get(text, text)
