"""Takes a job from its record to sheets in the workbook."""

import os
import secrets
import time
from collections.abc import Mapping
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import Protocol

from relsheet import InputError, __version__
from relsheet.errors import text_of
from relsheet.formulas.cells import codec
from relsheet.formulas.cells import diagnostics as rules
from relsheet.text import Text, joined
from relsheet_workbooks.errors import OperationError
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model.batches import Batch
from relsheet_workbooks.tasks import Task, WorkbookRun, restore
from relsheet_workbooks.templates import read_inputs
from relsheet_workbooks.xlsx.render import render
from relsheet_workbooks.xlsx.writeback import Delivery, write_back
from relsheet_worker.jobs.calculation import libraries
from relsheet_worker.jobs.chunks import CostEstimate
from relsheet_worker.jobs.outcomes import OutcomeLog
from relsheet_worker.jobs.record import JobRecord, Stage, State
from relsheet_worker.jobs.scheduler import dispatch
from relsheet_worker.jobs.storage import writing_to
from relsheet_worker.local.runner import SMALL_JOB_SECONDS, LocalRunner
from relsheet_worker.queue.address import Address

SAVE_SECONDS = 0.5
WRITING = Text("writing the sheets")
OUTDATED = Text(
    "The inputs have changed since this calculation began, and its results are for the earlier "
    "ones. Run the workbook again."
)


class Observer(Protocol):
    """Shows how a job is getting on. The remarks and notices are still to be translated."""

    def progress(self, done: int, total: int, remark: str) -> None: ...

    def notice(self, text: str) -> None: ...


class _Cancelled(Exception):
    pass


class Driver:
    """One attempt at a job. The caller holds the record's lock."""

    def __init__(self, record: JobRecord, broker: Address | None, observer: Observer) -> None:
        self._record = record
        self._broker = broker
        self._observer = observer
        self._log: OutcomeLog | None = None
        self._saved = 0.0

    def drive(self, task: Task | None = None, *, first: bool) -> State:
        """The final state of a job that is done. Any other end is recorded, and raised."""
        record = self._record
        try:
            record.update(stage="running", message="", cell=None, pid=os.getpid())
            task = task or restore(record.task())
            batches = task.batches()
            sizes = {name: len(batch) for name, batch in batches.items()}
            log = self._log = OutcomeLog(record.folder, sizes)
            if others := log.other_versions():
                self._observer.notice(
                    Text(
                        "Job {job} was begun by relsheet {others}. Those rows are calculated "
                        "again, so that all come from {version}.",
                        job=record.id,
                        others=", ".join(others),
                        version=__version__,
                    )
                )
            if log.done < log.total:
                self._calculate(batches, log, first=first)
            return self._deliver(task, log)
        except _Cancelled:
            raise self._stop("cancelled", OperationError(record.cancelled)) from None
        except KeyboardInterrupt:
            interrupted = OperationError(record.resumable(Text("Interrupted.")))
            raise self._stop("interrupted", interrupted) from None
        except InputError as error:
            self._stop("failed", error)
            raise
        except (OperationError, OSError) as error:
            raise self._stop("failed", OperationError(record.resumable(text_of(error)))) from None
        except Exception as error:
            fault = Text("A fault in relsheet stopped the job: {fault}", fault=repr(error))
            self._stop("failed", OperationError(fault))
            raise

    def _stop(self, stage: Stage, error: InputError | OperationError) -> Exception:
        """Record why the job ends. If the disk is full, it will be shown as interrupted."""
        with suppress(OperationError):
            self._save(stage=stage, message=text_of(error), cell=getattr(error, "cell", None))
        error.language = self._record.order.language
        return error

    def _calculate(self, batches: Mapping[str, Batch], log: OutcomeLog, *, first: bool) -> None:
        if self._broker is None:
            estimate = CostEstimate(batches, log.missing())
            # A later attempt keeps out of this process, in case a row is what ended the first.
            small = first and estimate.seconds < SMALL_JOB_SECONDS
            with closing(LocalRunner(estimate.seconds, looks_small=small)) as local:
                dispatch(estimate.chunks(local.slots), batches, local, log, self._tick)
            return
        from relsheet_worker.queue.runner import RemoteRunner

        job, earlier = self._record.id, self._record.stored_state().attempt
        attempt = f"{job}-{secrets.token_hex(3)}"
        remote = RemoteRunner(self._broker, attempt)
        try:
            for worker in remote.workers:
                if worker.version != __version__:
                    left_out = Text(
                        "Worker {worker} is left out, because this is relsheet {version}.",
                        worker=str(worker),
                        version=__version__,
                    )
                    self._observer.notice(left_out)
            if earlier:
                remote.recover(job, earlier, log)
            self._save(attempt=attempt, broker=str(self._broker))
            estimate = CostEstimate(batches, log.missing())
            chunks = estimate.chunks(remote.slots, remote.shortest_chunk)
            dispatch(chunks, batches, remote, log, self._tick)
        finally:
            if remote.close():
                self._save(broker=None)

    def _deliver(self, task: Task, log: OutcomeLog) -> State:
        self._saved = 0.0
        self._tick(WRITING)
        remarks: list[str] = []
        if others := sorted(log.libraries - {libraries()}):
            other_digits = Text(
                "Rows were calculated with {others}, and this computer has {own}. Their last "
                "digits may differ from those that it gives.",
                others="; ".join(others),
                own=libraries(),
            )
            remarks.append(other_digits)
        found = None
        if isinstance(task, WorkbookRun):
            if _outdated(task, Path(self._record.order.workbook)):
                diagnostics = [*task.inputs.diagnostics, rules.OUTDATED(OUTDATED)]
                task = WorkbookRun(replace(task.inputs, diagnostics=diagnostics))
                remarks.append(OUTDATED)
            found = task.findings(log.results())
            sheets = task.all_sheets(found, log.results())
        else:
            sheets = task.sheets(log.results())
        rendered = self._record.folder / "sheets.xlsx"
        try:
            with writing_to(self._record.folder):
                render(sheets, rendered, task.language)
            self._tick(WRITING)  # The last moment at which the job can be cancelled.
            delivery = self._write_back(rendered, task)
        finally:
            rendered.unlink(missing_ok=True)
        state = self._save(
            stage="done",
            message=joined(filter(None, [*remarks, delivery.notice])),
            result=str(delivery.path),
            sheets=list(delivery.sheets),
            headlines=[translate(line, task.language) for line in (found.lines if found else ())],
            findings=found and found.to_json(),
        )
        self._record.discard_work()
        return state

    def _write_back(self, rendered: Path, task: Task) -> Delivery:
        order = self._record.order
        out = Path(order.out) if order.out else None
        try:
            return write_back(Path(order.workbook), rendered, group=task.group, out=out)
        except InputError as error:
            raise InputError(self._record.resumable(error.text)) from None

    def _tick(self, remark: str) -> None:
        if self._record.cancel_request.exists():
            raise _Cancelled
        assert self._log is not None
        self._observer.progress(self._log.done, self._log.total, remark)
        if time.monotonic() - self._saved > SAVE_SECONDS:
            self._save(message=remark)

    def _save(self, **changes: object) -> State:
        if log := self._log:
            changes |= {"done": log.done, "total": log.total, "refused": log.refused}
        self._saved = time.monotonic()
        return self._record.update(**changes)


def _outdated(task: WorkbookRun, workbook: Path) -> bool:
    """Whether the user has saved other inputs meanwhile. If they cannot be read, nobody knows."""
    try:
        now = read_inputs(workbook)
    except (InputError, OperationError, OSError):
        return False
    before, after = (
        codec.encode({name: (g.rows, g.roles, g.units) for name, g in inputs.grids.items()})
        for inputs in (task.inputs, now)
    )
    return bool(before != after)
