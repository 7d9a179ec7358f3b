"""Finds the formulas that the modules of `declarations` declare."""

import difflib
import importlib
import pkgutil
from collections.abc import Mapping
from functools import cache

from relsheet.errors import InputError
from relsheet.formulas import declarations
from relsheet.formulas.checking import check_formula
from relsheet.formulas.spec import Formula
from relsheet.text import Text


@cache
def formulas() -> Mapping[str, Formula]:
    """Every formula by name, a method's formulas together and in their declared order."""
    found: dict[str, Formula] = {}
    for entry in pkgutil.walk_packages(declarations.__path__, f"{declarations.__name__}."):
        module = importlib.import_module(entry.name)
        found |= {item.name: item for item in vars(module).values() if isinstance(item, Formula)}
    check = check_formula(find)
    return found | {check.name: check}


def find(name: str) -> Formula:
    """The formula of this name, in any letter case."""
    wanted = str(name).strip().upper()
    if wanted in formulas():
        return formulas()[wanted]
    close = difflib.get_close_matches(wanted, formulas(), n=1)
    if close:
        hint = Text("did you mean {name}?", name=close[0])
    else:
        hint = Text("`relsheet formulas` lists them.")
    raise InputError(Text("There is no formula {name}: {hint}", name=repr(name), hint=hint))
