"""How long the calculation of a tree may take. Its cost cannot be told in advance."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

from relsheet.errors import InputError
from relsheet.text import Text, named
from relsheet.time_limit import is_background

CELL_SECONDS = 8.0
JOB_SECONDS = 900.0
BRIEF_SECONDS = 2.0

_deadline: ContextVar[list[float] | None] = ContextVar("deadline", default=None)


@contextmanager
def timed() -> Iterator[None]:
    """Start the clock, unless a calculation that includes this one has. Also a decorator."""
    with _until(_deadline.get() or _ends(JOB_SECONDS if is_background() else CELL_SECONDS)):
        yield


def briefly() -> AbstractContextManager[None]:
    """A short clock of its own, for a figure that the result can do without."""
    return _until(_ends(BRIEF_SECONDS))


def _ends(seconds: float) -> list[float]:
    # On a busy machine a calculation still gets a quarter of its time on the processor.
    return [time.monotonic() + seconds, time.process_time() + seconds / 4]


@contextmanager
def _until(ends: list[float]) -> Iterator[None]:
    token = _deadline.set(ends)
    try:
        yield
    finally:
        _deadline.reset(token)


def stop_clock() -> None:
    """Make the time run out, for every thread of this calculation."""
    if deadline := _deadline.get():
        deadline[:] = 0, 0


def check_time() -> None:
    """Give up if the time has run out."""
    deadline = _deadline.get()
    if deadline is None or time.monotonic() < deadline[0] or time.process_time() < deadline[1]:
        return
    if is_background():
        message = Text(
            "{tree} was not calculated in {minutes:g} minutes, the limit of a background job: "
            "calculate its independent branches separately, or ask for fewer results.",
            tree=named("tree"),
            minutes=JOB_SECONDS / 60,
        )
    else:
        message = Text(
            "{tree} needs more than {seconds:g} s, which is too long for a cell. Run it as a "
            "background job: Update results in a system workbook, `relsheet run` or "
            "`relsheet sweep`.",
            tree=named("tree"),
            seconds=CELL_SECONDS,
        )
    raise InputError(message, "tree")


def too_many_nodes(limit: int) -> InputError:
    return InputError(
        Text(
            "{tree} is too large to calculate exactly, even in a background job: it needs more "
            "than {limit:,} nodes of decision diagram in memory. Merge basic events that always go "
            "together, or share fewer nodes between branches.",
            tree=named("tree"),
            limit=limit,
        ),
        "tree",
    )


def too_many_terms(count: int, limit: int) -> InputError:
    return InputError(
        Text(
            "The k-out-of-n gates of {tree} need {count:,} terms, and the limit is {limit:,}: "
            "calculate the widest with REL_KOFN, and enter it as a basic event.",
            tree=named("tree"),
            count=count,
            limit=limit,
        ),
        "tree",
    )
