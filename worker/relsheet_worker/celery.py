"""The application that `celery -A relsheet_worker` finds. Its broker is in RELSHEET_BROKER."""

import os
import sys

import click

from relsheet import InputError
from relsheet_workbooks.i18n import describe, system_language
from relsheet_worker.queue.address import NO_BROKER, Address
from relsheet_worker.queue.worker import worker_app


def _broker() -> Address:
    """Celery's own --broker comes first. With neither, Celery would look for RabbitMQ."""
    command = click.get_current_context(silent=True)
    given = command.find_root().params.get("broker") if command else None
    if url := given or os.environ.get("RELSHEET_BROKER", "").strip():
        return Address.parse(url)
    raise InputError(NO_BROKER)


try:
    app = worker_app(_broker())
except InputError as error:
    sys.exit(f"relsheet: {describe(error, system_language())}")
