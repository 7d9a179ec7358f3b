"""A worker's heartbeat: every second it tells Redis that it listens, and which chunks it holds."""

import logging
import os
import threading
import time
from contextlib import suppress
from typing import Any

from celery.worker import state
from redis import RedisError

from relsheet import __version__
from relsheet.errors import text_of
from relsheet.text import Text
from relsheet_workbooks.i18n import system_language, translate
from relsheet_worker.jobs.calculation import libraries
from relsheet_worker.queue import connection
from relsheet_worker.queue.address import Address
from relsheet_worker.queue.broker import Listener
from relsheet_worker.queue.settings import BUSY_KEY, HELD_PREFIX, QUEUE, SOCKET_SECONDS
from relsheet_worker.spawning import resume

BEAT_SECONDS = 1.0
HELD_SECONDS = 4
START_SECONDS = 60

log = logging.getLogger("relsheet")


class Heartbeat(threading.Thread):
    """A thread of the worker's main process, so that neither a row nor a download delays it."""

    def __init__(self, consumer: Any, address: Address) -> None:
        super().__init__(daemon=True)
        self._consumer = consumer
        self._address = address
        self._server = connection.connect(address, SOCKET_SECONDS)
        self._round_trip: float | None = None
        self._announced: Listener | None = None
        self._said = ""
        self._tasks: set[str] = set()
        self._pool_worked = time.monotonic()
        self._stopping = threading.Event()

    def run(self) -> None:
        while not self._stopping.is_set():
            # Celery's time limit does not see a process that was stopped before it began its task.
            for pid in self._processes():
                resume(pid)
            try:
                self._beat()
            except RedisError as error:
                self._round_trip = None
                self._say(logging.WARNING, text_of(connection.explained(self._address, error)))
            self._stopping.wait(BEAT_SECONDS)
        with suppress(RedisError):
            self._announce(None)

    def stop(self) -> None:
        self._stopping.set()
        self.join(connection.FIRST_CONTACT_SECONDS)

    def _beat(self) -> None:
        if self._round_trip is None:
            connection.check_commands(self._server, self._address)
            self._round_trip = round(min(self._ping() for _ in range(5)), 3)
        if self._consumer.connection is None:
            self._announce(None)
            return
        held = [HELD_PREFIX + task for task in self._held_tasks()]
        with self._server.pipeline(transaction=False) as commands:
            for key in held and [*held, BUSY_KEY]:
                commands.set(key, self._consumer.hostname, ex=HELD_SECONDS)
            commands.execute()
        tasks = self._consumer.task_consumer
        if tasks is None or not tasks.consuming_from(QUEUE):
            self._announce(None)
            return
        name, slots = self._consumer.hostname, self._consumer.pool.num_processes or 1
        listener = Listener(name, __version__, slots, os.getpid(), self._round_trip, libraries())
        self._announce(listener)
        listening = Text(
            "Worker {worker} is listening at {broker}. Processes: {count}.",
            worker=str(listener),
            broker=str(self._address),
            count=slots,
        )
        self._say(logging.INFO, listening)

    def _held_tasks(self) -> list[str]:
        """No time limit covers a task that has not begun, so a stuck pool disowns its tasks."""
        requests = dict(state.requests)
        started = any(request.time_start for request in requests.values())
        if started or not self._tasks & requests.keys():
            self._pool_worked = time.monotonic()
        self._tasks = set(requests)
        return list(requests) if time.monotonic() - self._pool_worked < START_SECONDS else []

    def _announce(self, listener: Listener | None) -> None:
        if listener is not None:
            listener.announce(self._server)
        if self._announced not in (None, listener):
            assert self._announced
            self._announced.withdraw(self._server)
        self._announced = listener

    def _processes(self) -> list[int]:
        with suppress(AttributeError):  # The pool is being shut down.
            return list(self._consumer.pool.info.get("processes", ()))
        return []

    def _ping(self) -> float:
        start = time.perf_counter()
        self._server.ping()
        return time.perf_counter() - start

    def _say(self, level: int, message: str) -> None:
        if message != self._said:
            log.log(level, translate(message, system_language()))
        self._said = message
