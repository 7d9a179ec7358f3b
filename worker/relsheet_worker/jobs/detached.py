"""The process behind `--detach`: `python -m relsheet_worker.jobs.detached JOB`."""

import os
import sys

from relsheet import InputError
from relsheet_workbooks.errors import OperationError
from relsheet_workbooks.i18n import describe, system_language, translate
from relsheet_worker.jobs.record import JobRecord
from relsheet_worker.queue.address import Address


class _Unwatched:
    def __init__(self, language: str) -> None:
        self._language = language

    def progress(self, done: int, total: int, remark: str) -> None:
        """The job's record has it."""

    def notice(self, text: str) -> None:
        print(translate(text, self._language), flush=True)


def main(job_id: str) -> None:
    record = JobRecord.open(job_id)
    url = os.environ.get("RELSHEET_BROKER")
    with record.lock():
        if record.stored_state().stage != "starting":
            return  # It was cancelled or collected first.
        # The command that started this process waits for this, so it comes before slow imports.
        record.update(stage="running")
        from relsheet_worker.jobs.driver import Driver

        observer = _Unwatched(record.order.language)
        Driver(record, Address.parse(url) if url else None, observer).drive(first=True)


if __name__ == "__main__":
    try:
        main(sys.argv[1])
    except (InputError, OperationError) as error:
        sys.exit(describe(error, system_language()))
