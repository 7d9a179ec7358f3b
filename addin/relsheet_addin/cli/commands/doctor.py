"""`relsheet doctor`."""

import argparse
from pathlib import Path

from relsheet.text import Text
from relsheet_addin.cli.commands import Commands
from relsheet_workbooks.i18n import LANGUAGES, translate


def register(commands: Commands) -> None:
    summary = Text("check the installation, and name the remedy for what is wrong")
    parser = commands.add_parser("doctor", help=summary, description=summary)
    parser.add_argument(
        "--broker", metavar="URL", help=Text("a Redis broker to check (default: RELSHEET_BROKER)")
    )
    parser.add_argument(
        "--workbook",
        type=Path,
        metavar="FILE",
        help=Text("instead, write a workbook that checks every formula in Excel or Calc"),
    )
    parser.add_argument(
        "--lang",
        choices=LANGUAGES,
        help=Text("language of the report or the workbook (default: the system's)"),
    )
    parser.set_defaults(handler=doctor)


def doctor(options: argparse.Namespace) -> int:
    language = options.language
    if options.workbook is not None:
        print(translate(_write_workbook(options.workbook, language), language))
        return 0
    from relsheet_addin.doctor import print_report

    return 0 if print_report(language, options.broker) else 1


def _write_workbook(path: Path, language: str) -> Text:
    from relsheet_workbooks.xlsx import selfcheck
    from relsheet_workbooks.xlsx.file_names import check_new_workbook

    check_new_workbook(path)
    selfcheck.build(path, language)
    return Text(
        "Wrote {path}. Open it in Excel or Calc: its first sheet says whether the formulas work.",
        path=str(path),
    )
