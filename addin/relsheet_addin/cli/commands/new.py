"""`relsheet new`: a template, prefilled with an example."""

import argparse
import sys
from pathlib import Path

from relsheet import InputError
from relsheet.text import Text, joined
from relsheet_addin.cli.commands import Commands
from relsheet_workbooks import templates
from relsheet_workbooks.i18n import LANGUAGES, translate


def register(commands: Commands) -> None:
    summary = Text("make a workbook for one of the methods")
    parser = commands.add_parser("new", help=summary, description=summary)
    parser.add_argument(
        "kind", metavar="KIND", type=str.lower, help=joined(templates.kinds(), ", ")
    )
    parser.add_argument(
        "file", metavar="FILE", type=Path, help=Text("the new workbook, such as a.xlsx")
    )
    parser.add_argument(
        "--lang", choices=LANGUAGES, help=Text("the workbook's language (default: en)")
    )
    parser.add_argument(
        "--from",
        dest="data",
        metavar="DATA",
        help=Text("fill the main table from data.csv, book.xlsx#Sheet or an Open-PSA model.xml"),
    )
    parser.add_argument(
        "--columns",
        metavar="ROLES",
        help=Text("which column of DATA is which, such as 'value=Hours; ignore=Serial'"),
    )
    parser.set_defaults(handler=new)


def new(options: argparse.Namespace) -> None:
    from relsheet_workbooks.xlsx.builder import build
    from relsheet_workbooks.xlsx.file_names import check_new_workbook

    template, language = templates.find(options.kind), options.lang or LANGUAGES[0]
    path: Path = options.file
    check_new_workbook(path)
    if options.columns is not None and options.data is None:
        raise InputError(Text("--columns gives roles to the columns of a file: add --from."))
    command = f'relsheet run "{path}"' if " " in str(path) else f"relsheet run {path}"
    if options.data is None:
        build(template, path, language)
        done = Text(
            "Wrote {file}. Fill in its yellow cells, save it, then: {command}",
            file=str(path),
            command=command,
        )
    else:
        from relsheet_workbooks.templates.filling import fill_from

        filled = fill_from(options.data, template, language, options.columns)
        print(translate(filled.account, options.language), file=sys.stderr)
        build(template, path, language, filled.inputs)
        done = Text(
            'Wrote {file}; rows on its sheet "{sheet}": {count:,}. The yellow cells of the first '
            "sheet still hold the example: replace them, save it, then: {command}",
            file=str(path),
            sheet=translate(filled.table.sheet, language),
            count=filled.count,
            command=command,
        )
    print(translate(done, options.language))
