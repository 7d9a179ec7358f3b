"""Reading users' files at their usual size, ten times that, and past each limit."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import psutil

from benchmarks.harness import best_time, report
from relsheet_workbooks.importers.text_files import MAX_BYTES
from tests.support.edits import replace_in_parts
from tests.support.workbooks import make, run


def log(rows: int) -> list[tuple[object, ...]]:
    """Ten units that run for 9 h in every 10, and now and then fail."""
    starts = ((row, 10 * (row // 10)) for row in range(rows))
    return [(f"U{row % 10}", t, t + 9, "no" if row % 97 else "yes") for row, t in starts]


def refusal(what: str, *arguments: object) -> None:
    """The whole command's time and memory, start-up included."""
    start, peak = time.perf_counter(), 0
    command = [sys.executable, "-m", "relsheet_addin", *map(str, arguments)]
    with psutil.Popen(command, stderr=subprocess.PIPE) as process:
        while process.poll() is None:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.01)
        assert process.returncode == 2, process.stderr.read()
    report(f"Refuse {what} ({peak / 1e6:.0f} MB)", time.perf_counter() - start, "s", at_most=2)


def timed(what: str, work: Callable[[], object]) -> None:
    report(what, best_time(work, 2), "s")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for rows in (100, 1000, 10_000):
            book = make("mtbf", folder / f"{rows}.xlsx", log=log(rows))
            timed(f"MTBF workbook with a log of {rows:,} rows", lambda book=book: run(book))

        replace_in_parts(book, 'ref="A4:D10034"', 'ref="A4:D500000"')
        refusal("an input table of 500,000 rows", "run", book)
        data = folder / "data.csv"
        data.write_bytes(b"41.26\n" * (MAX_BYTES // 6 + 1))
        refusal("a CSV file past its size", "call", "REL_WEIBULL_FIT", f"values=@{data}")
        data.write_bytes(b"41.26\n" * 200_000)
        refusal("a sample of 200,000 values", "call", "REL_WEIBULL_FIT", f"values=@{data}")
        data.write_bytes(b"node,,,0.9\n" * 200_000)
        refusal("a tree of 200,000 nodes", "call", "REL_SYSTEM", f"tree=@{data}")
        terms = ("alpha=0.001", "beta=0.001", "ratio=1.01", "kind=optimal")
        refusal("a plan of 400,000 failures", "call", "REL_MTBF_PLAN", *terms)
        lists = ("m=1:1000:1", "n=1:1000:1", "p=0.001:0.999:0.001")
        refusal("a sweep of 1E9 rows", "sweep", "REL_KOFN", *lists, "--into", folder / "a.xlsx")


if __name__ == "__main__":
    main()
