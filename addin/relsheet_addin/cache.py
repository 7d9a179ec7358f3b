"""The answers that the add-ins keep, so that a recalculation repeats no work."""

from collections import OrderedDict
from typing import Any

MAX_CACHED_CALLS = 4096
MAX_CACHED_ROWS = 200_000


class AnswerCache:
    """The latest answers of the engine, bounded in number and in size."""

    def __init__(self) -> None:
        self._answers: OrderedDict[bytes, tuple[Any, int]] = OrderedDict()
        self._rows = 0

    def __contains__(self, key: bytes) -> bool:
        return key in self._answers

    def get(self, key: bytes) -> Any:
        self._answers.move_to_end(key)
        return self._answers[key][0]

    def put(self, key: bytes, answer: object, rows: int) -> None:
        if rows > MAX_CACHED_ROWS:
            return
        self._answers[key] = answer, rows
        self._rows += rows
        while len(self._answers) > MAX_CACHED_CALLS or self._rows > MAX_CACHED_ROWS:
            self._rows -= self._answers.popitem(last=False)[1][1]
