"""`relsheet report`: the valve calculation as a document to sign."""

import argparse
import sys
from pathlib import Path

from relsheet.text import Text
from relsheet_addin.cli.commands import Commands


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "report",
        help=Text("write a valves workbook's calculation as a .docx"),
        description=Text(
            "Write the calculation of a valves workbook as a .docx, in the workbook's "
            "language. A report that has been edited is kept, and the new one gets another name."
        ),
    )
    parser.add_argument("file", metavar="FILE", type=Path, help=Text("the workbook, as last saved"))
    parser.add_argument(
        "--out",
        metavar="FILE",
        type=Path,
        help=Text("the .docx to write (default: beside the workbook)"),
    )
    parser.add_argument(
        "--frame", action="store_true", help=Text("add the frame and title block of GOST 2.104")
    )
    parser.set_defaults(handler=_report)


def _report(options: argparse.Namespace) -> None:
    from relsheet_workbooks.i18n import translate
    from relsheet_workbooks.templates.valves.report import write_report

    report = write_report(options.file, options.out, options.frame)
    for notice in report.notices:
        print(notice, file=sys.stderr)
    print(report.headline)
    print(translate(Text("Wrote {path}", path=str(report.path)), report.language))
