"""The one Celery task: calculate a chunk."""

import re
from collections.abc import Mapping
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from celery import shared_task
from celery.exceptions import SoftTimeLimitExceeded
from celery.utils.log import get_task_logger

from relsheet import __version__
from relsheet.text import Text
from relsheet_workbooks.i18n import system_language, translate
from relsheet_worker.jobs import calculation
from relsheet_worker.queue.settings import TASK
from relsheet_worker.queue.shared_arguments import completed

CHANGED = Text("relsheet, numpy or scipy has been replaced since it started. Start it again.")
_VERSION_FILES = {"relsheet": "__init__.py", "numpy": "version.py", "scipy": "version.py"}

log = get_task_logger(__name__)


@shared_task(name=TASK, bind=True)  # type: ignore[untyped-decorator]
def calculate(task: Any, batch: str, start: int, request: Mapping[str, Any]) -> dict[str, Any]:
    """The answer of `calculation.calculate`, with all that a later client needs to use it."""
    answer = calculation.refusal(CHANGED)
    # Methods are imported on use, so after an upgrade this process would mix two versions.
    if _installed() == _AT_START:
        request = completed(request, task.backend.client)
        found = calculation.calculate(request, passing=(SoftTimeLimitExceeded,))
        answer = found if _installed() == _AT_START else answer
    worker = task.request.hostname
    if "refused" in answer:
        # Otherwise it would go on taking chunks from the healthy workers, faster than they can.
        log.error(translate(calculation.unfit(worker, answer), system_language()))
        task.app.control.shutdown(destination=[worker])
    return {"batch": batch, "start": start, "version": __version__, "worker": worker, **answer}


def _installed() -> list[list[bytes]]:
    """The lines that give the versions in the files on the disk."""
    try:
        return [re.findall(rb"(?m)^_*version\b.*|^__version__.*", p.read_bytes()) for p in _files()]
    except OSError:
        return []


@cache
def _files() -> list[Path]:
    found = ((find_spec(package), name) for package, name in _VERSION_FILES.items())
    return [Path(spec.origin).with_name(name) for spec, name in found if spec and spec.origin]


_AT_START = _installed()
