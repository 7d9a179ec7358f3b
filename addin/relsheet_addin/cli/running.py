"""What the commands that start or finish a job have in common."""

import argparse
import json
import os
import sys
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from relsheet.text import Text
from relsheet_addin.cli.progress import Progress
from relsheet_workbooks.i18n import translate

if TYPE_CHECKING:
    from relsheet_workbooks.tasks import Task
    from relsheet_worker.jobs.record import JobRecord, State
    from relsheet_worker.queue.address import Address

BROKER_HELP = Text("redis://:PASSWORD@HOST:PORT/0 or rediss://... (default: RELSHEET_BROKER)")


def add_place_options(parser: argparse.ArgumentParser) -> None:
    place = parser.add_mutually_exclusive_group()
    place.add_argument(
        "--broker", metavar="URL", help=Text("calculate on workers: {address}", address=BROKER_HELP)
    )
    place.add_argument(
        "--local",
        action="store_true",
        help=Text("calculate on this computer, whatever broker is set"),
    )


def add_job_options(parser: argparse.ArgumentParser) -> "argparse._MutuallyExclusiveGroup":
    """Gives the group of the options that choose what is printed."""
    add_place_options(parser)
    printed = parser.add_mutually_exclusive_group()
    printed.add_argument(
        "--detach", action="store_true", help=Text("print a job id and go on in the background")
    )
    return printed


def chosen_broker(options: argparse.Namespace, recorded: str | None = None) -> "Address | None":
    from relsheet_worker.queue.address import Address

    url = options.broker or os.environ.get("RELSHEET_BROKER", "").strip() or recorded
    return Address.parse(url) if url and not getattr(options, "local", False) else None


def use_one_thread() -> None:
    """A small job is calculated in this process, and must give the digits that a pool gives.

    It takes effect only before numpy is imported, which openpyxl does.
    """
    from relsheet_worker.spawning import ONE_THREAD

    os.environ.update(ONE_THREAD)


def start(
    command: Literal["run", "sweep"],
    task: "Task",
    options: argparse.Namespace,
    workbook: Path,
    out: Path | None = None,
) -> None:
    from relsheet_worker.jobs import control

    broker = chosen_broker(options)
    record = control.create(command, task, workbook, out, broker)
    if options.detach:
        control.detach(record, broker)
        print(record.id)
        return
    with closing(Progress(task.language)) as progress:
        state = control.run(record, task, broker, progress)
    report(record, state, as_json=getattr(options, "json", False))


def shortened(path: Path) -> Path:
    """A path from the current folder, if it lies within that."""
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def report(record: "JobRecord", state: "State", *, as_json: bool = False) -> None:
    """Say what a job that is done has found, and where its sheets are."""
    path = shortened(Path(state.result or ""))
    language = record.order.language
    wrote = Text("Wrote {file}: {sheets}", file=str(path), sheets=", ".join(state.sheets))
    if as_json:
        print(json.dumps({**(state.findings or {}), "sheets": state.sheets}))
    else:
        print(*state.headlines, translate(wrote, language), sep="\n")
    # A template's own tables may hold refusals by design, and explain them where they stand.
    if state.refused and record.order.command == "sweep":
        refused = Text(
            "{count} of {total} rows could not be calculated: see the error column.",
            count=state.refused,
            total=state.total,
        )
        print(translate(refused, language), file=sys.stderr)
    if state.message:
        print(translate(state.message, language), file=sys.stderr)
