"""One press of "Update results", from the copy of the workbook to its new sheets.

When `poll` says "ready", the front end saves its workbook as `copy` again and calls `prepare`. It
carries out the `changes`, and then calls `finish`, or `break_off` if it could not.
"""

from collections.abc import Sequence
from contextlib import suppress

from relsheet import InputError
from relsheet.errors import text_of
from relsheet.text import Text, joined
from relsheet_addin import live
from relsheet_addin.actions.changes import find_changes
from relsheet_addin.actions.reply import ButtonReply
from relsheet_addin.actions.task import ButtonTask
from relsheet_workbooks.tasks import WorkbookRun
from relsheet_worker.jobs.record import JobRecord
from relsheet_worker.jobs.status import job_status

_PARAGRAPH = "\n\n"


class Update(ButtonTask):
    """Once its job has started, its `language` is the workbook's."""

    def __init__(self, name: str, language: str) -> None:
        super().__init__("update", Text("relsheet is reading the inputs..."), language, name)
        # Excel cannot have two workbooks of one name open.
        self._results = self.folder / f"{self.copy.stem[:40]} ({self.folder.name}).xlsx"
        self.arguments.append(str(self._results))
        self._job = ""

    def cancel(self) -> ButtonReply:
        """The job may not exist yet. Then a later poll passes this on."""
        self._cancelled = True
        if self._job:
            JobRecord.open(self._job).cancel_request.touch()
        return ButtonReply("running")

    def poll(self) -> ButtonReply:
        if not self._job:
            started = self._outcome()
            if started.state == "failed":
                self.tidy()
            if started.state != "done":
                return started
            self._job = started.text
        status = job_status(self._job)
        if status is None:
            self.tidy()
            return ButtonReply(
                "failed", Text("The job's record is gone. Update the results again.")
            )
        self.language = status.language
        if status.active:
            if self._cancelled:
                self.cancel()
            percent = 100 * status.done // max(status.total, 1)
            return ButtonReply("running", live.job_progress(status), percent=percent)
        if self._cancelled or status.state == "cancelled":
            self.tidy()
            return ButtonReply("done", Text("The update was cancelled. The workbook is unchanged."))
        if status.state == "done":
            return self._ready(status.headlines)
        if status.cell:
            self.tidy()
            return ButtonReply("failed", status.message, *status.cell)
        # The folder stays: `relsheet collect` would put the results there.
        stopped = Text("The calculation stopped. The workbook is unchanged.")
        return ButtonReply("failed", joined([stopped, status.message], _PARAGRAPH))

    def _ready(self, headlines: Sequence[str]) -> ButtonReply:
        if not hasattr(self, "_calculated"):
            self._calculated = WorkbookRun.read(self.copy)
            self._remarks = list(headlines)
            self.copy.unlink()
        return ButtonReply("ready", percent=100)

    def leave(self) -> ButtonReply:
        """The job is done, but its workbook has been closed."""
        closed = Text("The workbook was closed. Its results are in {file}", file=str(self._results))
        return ButtonReply("done", closed)

    def prepare(self) -> ButtonReply:
        """Find the changes from what the workbook holds now, which may not be what it held."""
        try:
            self.changes = find_changes(self.copy, self._results)
        except Exception as error:  # Whatever went wrong, the user must hear where things are.
            return self.give_up(text_of(error))
        if not self._has_its_inputs():
            changed = Text("The inputs changed during the calculation. Update the results again.")
            self._remarks = [changed]
        return ButtonReply("ready")

    def give_up(self, reason: str) -> ButtonReply:
        """The front end cannot begin on the changes."""
        kept = Text("The workbook is unchanged. Results: {file}", file=str(self._results))
        return ButtonReply("failed", joined([reason, kept], _PARAGRAPH))

    def break_off(self, reason: str) -> ButtonReply:
        """The front end began on the changes, and could not end them."""
        kept = Text(
            "The result sheets were not all updated, so do not rely on them. The results, and "
            "a copy of the workbook as it was, are in {folder}",
            folder=str(self.folder),
        )
        return ButtonReply("failed", joined([reason, kept], _PARAGRAPH))

    def finish(self, remarks: Sequence[str] = ()) -> ButtonReply:
        """The changes are made. `remarks` are the front end's own."""
        notices = [*self._remarks, *self.changes.notices, *remarks]
        if self.changes.typed_on:
            typed = Text(
                "What you typed on {sheets} was removed with the old results. A copy of the "
                "workbook as it was is in {file}",
                sheets=_quoted(self.changes.typed_on),
                file=str(self.copy),
            )
            notices.append(typed)
        else:
            self.tidy()
        sheets = _quoted([arrival.sheet for arrival in self.changes.arrivals])
        done = Text("Updated: {sheets}. Save the workbook to keep them.", sheets=sheets)
        return ButtonReply("done", joined([done, *notices], _PARAGRAPH))

    def _has_its_inputs(self) -> bool:
        with suppress(InputError):
            return bool(WorkbookRun.read(self.copy).to_json() == self._calculated.to_json())
        return False


def _quoted(sheets: list[str]) -> str:
    return ", ".join(f"'{name}'" for name in sheets)
