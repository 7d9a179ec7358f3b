"""`relsheet call`: one formula, printed."""

import argparse
import json
import sys
from collections.abc import Sequence

from relsheet.formulas import catalogue
from relsheet.formulas.cells.grid import Value
from relsheet.formulas.spec import RecordResult
from relsheet.text import Text
from relsheet_addin.cli.commands import Commands
from relsheet_workbooks.i18n import translate


def register(commands: Commands) -> None:
    summary = Text("calculate one formula and print its result")
    parser = commands.add_parser(
        "call",
        help=summary,
        description=summary,
        epilog=Text("Example: relsheet call REL_KOFN m=2 n=3 p=0.9"),
    )
    parser.add_argument("formula", metavar="FORMULA", help=Text("`relsheet formulas` lists them"))
    parser.add_argument(
        "pairs",
        metavar="ARG=VALUE",
        nargs="*",
        help=Text(
            "a range is a list (a,b,c), a file (@data.csv) or a column of one (@data.csv#header)"
        ),
    )
    parser.add_argument("--json", action="store_true", help=Text("print JSON, with every digit"))
    parser.set_defaults(handler=call)


def call(options: argparse.Namespace) -> None:
    from relsheet.time_limit import background
    from relsheet_addin.cli.arguments import call_arguments

    if options.json:
        options.language = "en"
    formula = catalogue.find(options.formula)
    with background():
        given = call_arguments(formula, options.pairs, options.language)
        result, diagnostics = formula.evaluate(**given)
    is_record = isinstance(result, list) and isinstance(formula.result, RecordResult)
    for each in diagnostics:
        # A whole record shows its warnings itself. A single figure needs only the open points.
        if not each.is_warning or (each.is_open and not is_record):
            print(translate(each.message, options.language), file=sys.stderr)
    if options.json:
        print(json.dumps(result))
    else:
        print(_aligned(result if isinstance(result, list) else [[result]], options.language))


def _aligned(rows: Sequence[Sequence[Value]], language: str) -> str:
    texts = [[_text(value, language) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in texts)


def _text(value: Value, language: str) -> str:
    """Ten figures, or all of them where ten would show a probability below 1 as 1."""
    if not isinstance(value, float):
        return (
            ""
            if value is None
            else translate(value, language)
            if isinstance(value, str)
            else str(value)
        )
    short = f"{value:.10g}"
    return repr(value) if short == "1" and value != 1 else short
