"""`relsheet jobs`, `collect` and `cancel`."""

import argparse
import time
from contextlib import closing

from relsheet.text import Text
from relsheet_addin.cli import running
from relsheet_addin.cli.commands import Commands
from relsheet_addin.cli.progress import Progress
from relsheet_workbooks.errors import OperationError
from relsheet_workbooks.i18n import system_language, translate

JOB_HELP = Text("the id that --detach printed, or that `relsheet jobs` shows")
HEADINGS = (
    Text("JOB"),
    Text("STATE"),
    Text("ROWS"),
    Text("STARTED"),
    Text("COMMAND"),
    Text("WORKBOOK"),
)


def register(commands: Commands) -> None:
    summary = Text("show the state and progress of jobs, the latest last")
    parser = commands.add_parser("jobs", help=summary, description=summary)
    parser.set_defaults(handler=show)

    summary = Text("wait for a job, or resume one that has stopped")
    parser = commands.add_parser("collect", help=summary, description=summary)
    parser.add_argument("job", metavar="JOB", help=JOB_HELP)
    running.add_place_options(parser)
    parser.set_defaults(handler=collect)

    summary = Text("stop a job and leave its workbook as it is")
    parser = commands.add_parser("cancel", help=summary, description=summary)
    parser.add_argument("job", metavar="JOB", help=JOB_HELP)
    parser.add_argument("--broker", metavar="URL", help=running.BROKER_HELP)
    parser.set_defaults(handler=cancel)


def show(_: argparse.Namespace) -> None:
    from relsheet_worker.jobs.record import expire, records
    from relsheet_worker.jobs.status import STAGES

    expire()
    language = system_language()
    found = records()
    if not found:
        print(translate(Text("There are no jobs."), language))
        return
    line = "{:<8}  {:<11}  {:>15}  {:<16}  {:<7}  {}".format
    print(line(*(translate(heading, language) for heading in HEADINGS)))
    for record in reversed(found):
        order, state = record.order, record.state()
        started = time.strftime("%Y-%m-%d %H:%M", time.localtime(order.created))
        workbook = state.result or order.out or order.workbook
        stage, rows = translate(STAGES[state.stage], language), f"{state.done}/{state.total}"
        print(line(record.id, stage, rows, started, order.command, workbook))
        if state.message and state.stage != "cancelled":
            print(f"{'':<10}{translate(state.message, order.language)}")


def collect(options: argparse.Namespace) -> None:
    running.use_one_thread()
    from relsheet_worker.jobs import control
    from relsheet_worker.jobs.record import JobRecord

    record = JobRecord.open(options.job)
    broker = running.chosen_broker(options, record.order.broker)
    try:
        with closing(Progress(record.order.language)) as progress:
            state = control.collect(record, broker, progress)
    except KeyboardInterrupt:
        error = OperationError(
            Text(
                "Stopped waiting, but the job goes on. To stop it: relsheet cancel {job}",
                job=record.id,
            )
        )
        error.language = record.order.language
        raise error from None
    running.report(record, state)


def cancel(options: argparse.Namespace) -> None:
    from relsheet_worker.jobs import control
    from relsheet_worker.jobs.record import JobRecord

    record = JobRecord.open(options.job)
    state = control.cancel(record, running.chosen_broker(options))
    message = state.message
    if state.stage == "done":
        message = Text(
            "Job {job} was already done: its sheets are in {file}", job=record.id, file=state.result
        )
    print(translate(message, record.order.language))
