"""Reliability engineering calculations.

The public surface is what `__all__` lists here, in `relsheet.formulas` and in each method package.
Every other module is internal. A package is imported when it is first used.
"""

import importlib
from typing import TYPE_CHECKING, Any

from relsheet.diagnostics import Diagnostic
from relsheet.errors import ConvergenceError, InputError, ReliabilityWarning

if TYPE_CHECKING:
    from relsheet import formulas, life, mtbf, redundancy, systems, trials, valves, weibull
    from relsheet.formulas import call

__version__ = "0.3.0"
__all__ = [
    "ConvergenceError",
    "Diagnostic",
    "InputError",
    "ReliabilityWarning",
    "__version__",
    "call",
    "formulas",
    "life",
    "mtbf",
    "redundancy",
    "systems",
    "trials",
    "valves",
    "weibull",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "call":
            return importlib.import_module("relsheet.formulas").call
        if name in __all__:
            return importlib.import_module(f"relsheet.{name}")
        raise AttributeError(f"module 'relsheet' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
