"""`relsheet formulas`: the catalogue, or the help of one formula."""

import argparse
import textwrap
from itertools import groupby

from relsheet.formulas import catalogue
from relsheet.formulas.spec import Formula, ScalarResult
from relsheet.text import Text
from relsheet_addin.cli.commands import Commands
from relsheet_workbooks.i18n import LANGUAGES, translate_help


def register(commands: Commands) -> None:
    summary = Text("list the formulas, or explain one")
    parser = commands.add_parser("formulas", help=summary, description=summary)
    parser.add_argument("formula", metavar="FORMULA", nargs="?", help=Text("show its arguments"))
    parser.add_argument("--lang", choices=LANGUAGES, help=Text("the help's language"))
    parser.set_defaults(handler=show)


def show(options: argparse.Namespace) -> None:
    language = options.language
    if options.formula:
        formula = catalogue.find(options.formula)
        _print_summary(formula, language)
        for argument in formula.arguments:
            print(_indented(f"{argument.name}: {translate_help(argument.help, language)}"))
        if not isinstance(formula.result, ScalarResult):
            print(_indented(f"-> {', '.join(formula.result.keys)}"))
        return
    formulas = sorted(catalogue.formulas().values(), key=lambda formula: formula.category)
    for category, members in groupby(formulas, lambda formula: formula.category):
        print(f"# {translate_help(category, language)}\n")
        for formula in members:
            _print_summary(formula, language)


def _print_summary(formula: Formula, language: str) -> None:
    print(f"{formula.signature}\n{_indented(translate_help(formula.summary, language))}\n")


def _indented(text: str) -> str:
    return textwrap.fill(text, 100, initial_indent="    ", subsequent_indent="      ")
