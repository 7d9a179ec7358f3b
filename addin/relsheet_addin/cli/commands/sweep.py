"""`relsheet sweep`: a formula for every combination of some arguments, as one flat sheet."""

import argparse
from pathlib import Path

from relsheet.text import Text
from relsheet_addin.cli import running
from relsheet_addin.cli.commands import Commands
from relsheet_workbooks.i18n import LANGUAGES


def register(commands: Commands) -> None:
    summary = Text("tabulate a formula over lists and ranges of its arguments")
    parser = commands.add_parser(
        "sweep",
        help=summary,
        description=summary,
        epilog=Text(
            "Example: relsheet sweep REL_KOFN m=2 n=3,4,5 p=0.9:0.99:0.01 --into table.xlsx"
        ),
    )
    parser.add_argument("formula", metavar="FORMULA", help=Text("`relsheet formulas` lists them"))
    parser.add_argument(
        "pairs",
        metavar="ARG=VALUES",
        nargs="+",
        help=Text("arg=a,b,c or arg=from:to:step or arg=@file.csv"),
    )
    parser.add_argument(
        "--into",
        metavar="FILE",
        type=Path,
        required=True,
        help=Text("the workbook; made if it is new"),
    )
    parser.add_argument("--sheet", metavar="NAME", help=Text("the sheet's name"))
    parser.add_argument(
        "--lang",
        choices=LANGUAGES,
        help=Text("the language of the sheet (default: that of the workbook, or of the system)"),
    )
    running.add_job_options(parser)
    parser.set_defaults(handler=sweep)


def sweep(options: argparse.Namespace) -> None:
    running.use_one_thread()
    from relsheet_addin.cli.arguments import sweep_task
    from relsheet_workbooks.xlsx.reading.sheets import language_of

    options.language = options.lang or language_of(options.into) or options.language
    task = sweep_task(options.formula, options.pairs, options.sheet, options.language)
    running.start("sweep", task, options, options.into)
