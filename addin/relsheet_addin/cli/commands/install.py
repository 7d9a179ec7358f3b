"""`relsheet install excel|calc`."""

import argparse
from pathlib import Path

from relsheet import InputError
from relsheet.text import Text
from relsheet_addin.cli.commands import Commands
from relsheet_workbooks.i18n import LANGUAGES, translate


def register(commands: Commands) -> None:
    summary = Text("install the add-in into Excel or LibreOffice Calc")
    parser = commands.add_parser("install", help=summary, description=summary)
    parser.add_argument("program", choices=("excel", "calc"))
    action = parser.add_mutually_exclusive_group()
    action.add_argument(
        "--to", type=Path, metavar="DIR", help=Text("only build the add-in, into DIR")
    )
    action.add_argument("--remove", action="store_true", help=Text("uninstall the add-in"))
    parser.add_argument(
        "--lang",
        choices=LANGUAGES,
        help=Text("language of the add-in (default: the system's in Excel, Calc's own in Calc)"),
    )
    parser.set_defaults(handler=install)


def install(options: argparse.Namespace) -> None:
    if options.to is not None and options.to.is_file():
        raise InputError(
            Text("--to is {path}, which is a file: give a folder.", path=str(options.to))
        )
    language = options.language
    if options.program == "calc":
        from relsheet_addin.calc import install as calc

        done = calc.remove() if options.remove else calc.install(options.to, options.lang)
    else:
        from relsheet_addin.excel import install as excel

        done = excel.remove() if options.remove else excel.install(options.to, language)
    print(translate(done, language))
