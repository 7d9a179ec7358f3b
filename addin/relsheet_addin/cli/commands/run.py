"""`relsheet run`: calculate a workbook's inputs and add the result sheets to it."""

import argparse
from pathlib import Path

from relsheet.text import Text
from relsheet_addin.cli import running
from relsheet_addin.cli.commands import Commands


def register(commands: Commands) -> None:
    summary = Text("calculate a workbook and add its result sheets")
    parser = commands.add_parser("run", help=summary, description=summary)
    parser.add_argument(
        "file", metavar="FILE", type=Path, help=Text("a workbook from `relsheet new`")
    )
    parser.add_argument(
        "--out",
        metavar="FILE",
        type=Path,
        help=Text("write a copy with the results, and leave FILE"),
    )
    running.add_job_options(parser).add_argument(
        "--json",
        action="store_true",
        help=Text("print the answer, figures and diagnostics as JSON"),
    )
    parser.set_defaults(handler=run)


def run(options: argparse.Namespace) -> None:
    running.use_one_thread()
    from relsheet_workbooks.tasks import WorkbookRun

    task = WorkbookRun.read(options.file)
    options.language = task.language
    running.start("run", task, options, options.file, options.out)
