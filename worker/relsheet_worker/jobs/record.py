"""A job's folder on the client's disk, from which the job can be shown and resumed.

    job.json      what was asked for, and the format version of the whole folder; never changes
    task.json     the inputs, as they were when the job started
    state.json    how far the job has got
    outcomes-*    the rows calculated so far (see `outcomes`)
    lock          held by the one process that drives the job, so that its death can be seen
    cancel        asks that process to stop
    log           what a detached process printed

No file holds a password. Format 2 keeps messages as `codec` writes a `Text`, so that they can be
translated, and adds the job's language and the cell at fault. Format 1 has plain English instead.
Format 3 keeps each table under its own headers, and has diagnostics where format 2 has notices.
"""

import os
import random
import re
import shutil
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from relsheet import InputError
from relsheet.formulas.cells import codec
from relsheet.text import Text, joined
from relsheet_workbooks.errors import OperationError
from relsheet_workbooks.i18n import system_language
from relsheet_worker.jobs.storage import encode_message, read_json, write_json, writing_to

if TYPE_CHECKING:
    from filelock import BaseFileLock

FORMAT = 3
KEEP_DAYS = 30
KEEP_DONE = 200
START_SECONDS = 20
"""How long a detached process may take to begin before its job counts as interrupted."""

STALLED_SECONDS = 120

# With no vowel and a letter first, an id spells no word, and a cell takes it for no number or date.
_LETTERS = "bcdfghjkmnpqrstvwxz"
_ID = re.compile(r"[a-z0-9]{8}")

Stage = Literal["starting", "running", "done", "failed", "cancelled", "interrupted"]
_Stored = TypeVar("_Stored", "Order", "State")


@dataclass(frozen=True)
class Order:
    """What was asked for. Paths are absolute, and `broker` is an address without its password."""

    command: Literal["run", "sweep"]
    workbook: str
    out: str | None = None
    broker: str | None = None
    created: float = field(default_factory=time.time)
    language: str = field(default_factory=system_language)


@dataclass(frozen=True)
class State:
    """Progress in formula calls, of which `refused` gave an error, and what came of the job.

    `message` can be translated, and `headlines` are in the job's language already. `cell` is the
    sheet and address of the input that made the job fail. `pid` is the process that drives the job.
    `attempt` names the tasks that it last sent to workers, and `broker` is where any of them may
    still be running. `findings` is what `relsheet run --json` prints.
    """

    stage: Stage = "interrupted"
    done: int = 0
    total: int = 0
    refused: int = 0
    message: str = ""
    result: str | None = None
    sheets: list[str] = field(default_factory=list)
    headlines: list[str] = field(default_factory=list)
    updated: float = 0.0
    cell: tuple[str, str] | None = None
    pid: int | None = None
    attempt: str | None = None
    broker: str | None = None
    findings: dict[str, Any] | None = None


def home() -> Path:
    """Where this user's job records live."""
    if chosen := os.environ.get("RELSHEET_HOME"):
        return Path(chosen).expanduser().resolve()
    from platformdirs import user_state_path

    return user_state_path("relsheet", appauthor=False)


@dataclass(frozen=True)
class JobRecord:
    folder: Path
    order: Order

    @classmethod
    def create(cls, order: Order, task: Any, total: int) -> "JobRecord":
        name = random.choice(_LETTERS) + "".join(random.choices(_LETTERS + "23456789", k=7))
        record = cls(home() / "jobs" / name, order)
        with writing_to(record.folder):
            record.folder.mkdir(mode=0o700, parents=True)
        try:
            write_json(record.folder / "task.json", task, durable=True)
            record.update(stage="starting", total=total)
            # Written last, because a folder without it is not yet a job.
            write_json(
                record.folder / "job.json", {"format": FORMAT, **asdict(order)}, durable=True
            )
        except OperationError:
            shutil.rmtree(record.folder, ignore_errors=True)
            raise
        return record

    @classmethod
    def open(cls, job_id: str) -> "JobRecord":
        name = job_id.strip().lower()
        folder = home() / "jobs" / name
        if not _ID.fullmatch(name) or not (folder / "job.json").is_file():
            raise InputError(
                Text("There is no job {job!r}: `relsheet jobs` lists them.", job=job_id)
            )
        try:
            stored = read_json(folder / "job.json")
            if stored["format"] > FORMAT:
                raise OperationError(
                    Text("Job {job} was made by a later relsheet: upgrade to open it.", job=name)
                )
            if stored["format"] == 1 and (folder / "task.json").exists():
                stored["language"] = read_json(folder / "task.json")["language"]
            return cls(folder, _build(Order, stored))
        except (OSError, ValueError, KeyError, TypeError):
            raise _damaged(name) from None

    @property
    def id(self) -> str:
        return self.folder.name

    def task(self) -> Any:
        try:
            return read_json(self.folder / "task.json")
        except (OSError, ValueError):
            raise _damaged(self.id) from None

    def stored_state(self) -> State:
        """The state as last written. A power cut may lose it, which costs no calculated row."""
        try:
            state = _build(State, codec.decode(read_json(self.folder / "state.json")))
            return replace(state, cell=state.cell and (state.cell[0], state.cell[1]))
        except (OSError, ValueError, TypeError, LookupError):
            return State()

    def state(self) -> State:
        """The state, allowing for a process that died with no chance to write it."""
        state = self.stored_state()
        late = state.stage == "starting" and time.time() - state.updated > START_SECONDS
        if state.stage == "running" or late:
            lock = self.lock()
            with suppress(TimeoutError), lock.acquire(timeout=0):
                state = self.stored_state()  # The job may have ended since the first look.
                if state.stage in ("starting", "running"):
                    return replace(state, stage="interrupted", message=self.resume_hint)
        if state.stage == "running" and state.pid and time.time() - state.updated > STALLED_SECONDS:
            stalled = Text(
                "The job's process, number {pid}, has shown no progress for {minutes:.0f} min. If "
                "it has been suspended, let it go on, or end it.",
                pid=state.pid,
                minutes=(time.time() - state.updated) / 60,
            )
            return replace(state, message=self.resumable(stalled))
        return state

    def update(self, **changes: Any) -> State:
        state = replace(self.stored_state(), updated=time.time(), **changes)
        stored = vars(state) | {"message": encode_message(state.message)}
        write_json(self.folder / "state.json", stored, durable=state.stage == "done")
        return state

    def lock(self) -> "BaseFileLock":
        from filelock import FileLock

        return FileLock(self.folder / "lock")

    @property
    def cancel_request(self) -> Path:
        return self.folder / "cancel"

    @property
    def resume_hint(self) -> str:
        return Text("To resume: relsheet collect {job}", job=self.id)

    @property
    def cancelled(self) -> str:
        return self.resumable(
            Text("Job {job} was cancelled, and the workbook is unchanged.", job=self.id)
        )

    def resumable(self, reason: str) -> str:
        """Why the job has stopped, followed by the way to resume it."""
        return joined([reason, self.resume_hint], " " if reason.endswith((".", "?")) else ". ")

    def discard_work(self) -> None:
        """Drop the inputs and outcomes, once the workbook has them."""
        for path in (self.folder / "task.json", *self.folder.glob("outcomes-*")):
            with suppress(OSError):
                path.unlink()


def records() -> list[JobRecord]:
    """Every record that this version can read, the latest first."""
    found = []
    for folder in _folders():
        with suppress(InputError, OperationError):
            found.append(JobRecord.open(folder.name))
    return sorted(found, key=lambda record: record.order.created, reverse=True)


def expire() -> None:
    """Remove records untouched for `KEEP_DAYS`, and all but the latest `KEEP_DONE` done ones."""
    done = [record.folder for record in records() if record.stored_state().stage == "done"]
    for folder in done[KEEP_DONE:]:
        shutil.rmtree(folder, ignore_errors=True)
    for folder in _folders():
        with suppress(OSError):
            state = folder / "state.json"
            touched = (state if state.exists() else folder).stat().st_mtime
            if time.time() - touched > KEEP_DAYS * 86400:
                shutil.rmtree(folder)


def _folders() -> Iterator[Path]:
    return (path for path in (home() / "jobs").glob("*") if _ID.fullmatch(path.name))


def _damaged(job_id: str) -> OperationError:
    return OperationError(
        Text("The record of job {job} is damaged: start the calculation again.", job=job_id)
    )


def _build(kind: type[_Stored], stored: Any) -> _Stored:
    """Keys that a later release adds are passed over."""
    return kind(**{each.name: stored[each.name] for each in fields(kind) if each.name in stored})
