"""The reader of `confirmed`: the codes of the diagnostics that the user has checked."""

import importlib
import re
from functools import cache
from typing import Any

from relsheet.diagnostics import Confirmation, Rule, known_rules
from relsheet.formulas.cells.grid import Cell
from relsheet.formulas.cells.readers import Label, YesNo, code_of, shown
from relsheet.text import Text

_MODULES_WITH_RULES = ("common_diagnostics", "formulas.cells.diagnostics")
_METHODS = ("life", "mtbf", "redundancy", "systems", "trials", "valves", "weibull")
_FLAG = YesNo()


@cache
def all_rules() -> dict[str, Rule]:
    """Every rule by its code. It imports every method, so it is called only when it is needed."""
    for name in (*_MODULES_WITH_RULES, *(f"{method}.diagnostics" for method in _METHODS)):
        importlib.import_module(f"relsheet.{name}")
    return known_rules()


class Confirmed(Label):
    """Codes with semicolons between them. Yes and no are read too."""

    def parse(self, name: str, cell: Cell) -> Any:
        words = re.split("[;,]", cell) if isinstance(cell, str) else [code_of(name, cell)]
        return Confirmation.of([_code(name, word.strip()) for word in words if word.strip()])


def _code(name: str, word: str) -> str:
    try:
        return "yes" if _FLAG.parse(name, word) else ""
    except ValueError:
        rule = word.casefold().partition(":")[0]
    if rule not in known_rules() and rule not in all_rules():
        raise ValueError(
            Text(
                "{word} is not the code of a diagnostic; copy each code from its message, with "
                "semicolons between them.",
                word=shown(word),
            )
        )
    return word
