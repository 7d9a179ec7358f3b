"""The catalogue's formulas as Excel declares them: their names in VBA, and their help."""

from relsheet.formulas.spec import Formula
from relsheet_addin import live
from relsheet_addin.excel.cells import shortened
from relsheet_workbooks.i18n import translate_help

MAX_HELP = 255
MAX_CATEGORY = 32

# The reserved identifiers of [MS-VBAL] 3.3.5.2 that an argument could plausibly be called.
_RESERVED = frozenset(
    """
    abs and any array as attribute boolean byte call case circle close const currency date debug
    decimal declare dim do double each else empty end enum eqv erase event exit false fix for friend
    function get global if imp implements in input int integer is len let like local lock long loop
    me mod new next not nothing null on open option optional or preserve print private public put
    rem resume return scale seek select set sgn shared single spc static stop string sub tab then to
    true type unlock until variant wend while with write xor
    """.split()  # noqa: SIM905
)


def parameters(formula: Formula) -> list[str]:
    """The names of the arguments. One that VBA reserves gets an underscore."""
    names = (argument.name for argument in formula.arguments)
    return [f"{name}_" if name in _RESERVED else name for name in names]


def summary(formula: Formula, language: str) -> str:
    return shortened(translate_help(formula.summary, language), MAX_HELP)


def category(formula: Formula, language: str) -> str:
    return shortened(f"relsheet: {translate_help(formula.category, language)}", MAX_CATEGORY)


def argument_help(formula: Formula, language: str) -> list[str]:
    return [shortened(translate_help(each.help, language), MAX_HELP) for each in formula.arguments]


def vba_module() -> str:
    """A VBA function for each formula.

    Every argument is optional to VBA: for a missing one Excel would give an error with no reason.
    """
    lines = ["' Generated from the catalogue of formulas.", "Option Explicit"]
    for name, formula in live.functions().items():
        names = parameters(formula)
        declared = ", ".join(f"Optional {each} As Variant" for each in names)
        lines += ["", f"Public Function {name}({declared}) As Variant"]
        if name in live.HOST_FORMULAS:
            lines.append("    Application.Volatile")
        lines.append(f'    {name} = RelsheetCall("{name}", Array({", ".join(names)}))')
        lines.append("End Function")
    return "\n".join(lines) + "\n"
