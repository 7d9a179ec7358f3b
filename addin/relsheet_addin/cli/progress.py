"""A job's progress, on standard error."""

import sys
import time
from typing import Any

from relsheet.text import Text, joined
from relsheet_workbooks.i18n import system_language, translate

BAR_AFTER_SECONDS = 0.5
LINE_SECONDS = 5.0


class Progress:
    """A bar on a terminal, elsewhere a line every few seconds. A quick job shows neither."""

    def __init__(self, language: str | None = None) -> None:
        self._language = language or system_language()
        self._terminal = sys.stderr is not None and sys.stderr.isatty()
        self._due = time.monotonic() + (BAR_AFTER_SECONDS if self._terminal else LINE_SECONDS)
        self._bar: Any = None

    def progress(self, done: int, total: int, remark: str) -> None:
        if not total or time.monotonic() < self._due:
            return
        if not self._terminal:
            self._due = time.monotonic() + LINE_SECONDS
            rows = Text("{done} of {total} rows", done=done, total=total)
            self.notice(joined([rows, remark], ": ") if remark else rows)
            return
        if self._bar is None:
            from tqdm import tqdm

            unit = " " + translate(Text("rows"), self._language)
            self._bar = tqdm(
                total=total, initial=done, unit=unit, leave=False, miniters=0, smoothing=0
            )
        remark = translate(remark, self._language)
        self._bar.set_postfix_str(remark, refresh=remark != (self._bar.postfix or ""))
        self._bar.update(done - self._bar.n)

    def notice(self, text: str) -> None:
        if self._bar is not None:
            self._bar.clear()
        print(translate(text, self._language), file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
