"""`sweep` and `run` on this computer."""

import os
import sys
from math import comb

import openpyxl
import pytest

from relsheet.formulas import catalogue
from relsheet_worker.jobs.scheduler import ENDLESS_ROW, FATAL_ROW, ROW_ATTEMPTS
from relsheet_worker.jobs.status import job_status
from relsheet_worker.spawning import cores
from tests.support import workbooks
from tests.support.environment import require
from tests.worker.servers import until
from tests.worker.stage import SQUARES, VENV_LAUNCHER, alive


def test_the_test_formula_is_not_in_the_product():
    assert all(name.startswith("REL_") for name in catalogue.formulas())


def test_a_sweep_makes_its_workbook_and_matches_the_binomial_sum(stage):
    done = stage.run("sweep", "REL_KOFN", "m=2,4", "n=3,5", "p=0.9", "--into", "new.xlsx")
    sheet = openpyxl.load_workbook(stage.folder / "new.xlsx").active
    header, *rows = sheet.values
    rows = [dict(zip(header, row, strict=True)) for row in rows]
    assert [(row["m"], row["n"]) for row in rows] == [(2, 3), (2, 5), (4, 3), (4, 5)]
    assert rows.pop(2)["error"]
    for row in rows:
        m, n = row["m"], row["n"]
        exact = sum(comb(n, k) * 0.9**k * 0.1 ** (n - k) for k in range(m, n + 1))
        assert (row[header[-2]], row["error"]) == (pytest.approx(exact, rel=1e-14), None)
    assert done.stdout == f"Wrote new.xlsx: {sheet.title}\n"
    assert "1 of 4 rows could not be calculated" in done.stderr


def test_a_small_job_starts_no_pool(stage):
    done = stage.sweep("claim=0.001").ends()
    [(pid, parent)] = stage.callers()
    assert (parent if VENV_LAUNCHER else pid) == done.process.pid


def test_a_long_job_keeps_two_cores_busy_and_leaves_no_process(stage):
    require(cores() > 1, "two cores")
    stage.cue("hold-0")
    stage.cue("print-3")
    sweep = stage.sweep()
    holder = stage.holder(0)
    stage.progressed(len(SQUARES) - 1)
    pool = sweep.process.children(recursive=True)
    stage.release(0)
    sweep.ends()
    assert stage.table() == SQUARES
    assert set(stage.counts().values()) == {1}
    assert holder in pool and not any(map(alive, pool))


def test_rows_that_fail_in_any_way_cost_only_themselves(stage):
    for cue in ("refuse-5", "fault-11", "kill-22"):
        stage.cue(cue)
    done = stage.sweep("claim=0.03", x="0:39:1").ends()
    rows = [row[:1] + row[-2:] for row in stage.table()]
    errors = {x: error for x, _, error in rows if error}
    assert errors.keys() == {5, 11, 22}
    assert errors[5] == "x is 5: give another."
    assert "ZeroDivisionError: on cue" in errors[11]
    assert errors[22] == FATAL_ROW
    assert [row[1] for row in rows] == [None if x in errors else x * x for x in range(40)]
    assert stage.counts()[22] == 1 + ROW_ATTEMPTS
    assert "3 of 40 rows could not be calculated" in done.stderr


def test_the_pool_ends_with_a_command_that_is_killed(stage):
    stage.cue("hold-0")
    sweep = stage.sweep()
    stage.holder(0)
    pool = sweep.process.children(recursive=True)
    sweep.process.kill()
    until(lambda: not any(map(alive, pool)), "the pool to end")


@pytest.mark.skipif(sys.platform == "win32", reason="there only the time limit ends the wait")
def test_a_stopped_process_does_not_hold_up_the_job(stage):
    stage.cue("hold-0")
    sweep = stage.sweep()
    stage.holder(0).suspend()
    stage.release(0)
    sweep.ends()
    assert stage.table() == SQUARES


def test_a_row_that_never_ends_gets_an_error_at_the_time_limit(stage):
    stage.cue("hold-0")
    stage.sweep(
        x="0", constants={"relsheet_worker.jobs.calculation.TIME_LIMIT_SECONDS": 0.1}
    ).ends()
    assert stage.table()[0][-2:] == (None, ENDLESS_ROW)


def test_a_library_that_does_not_load_fails_the_job_and_blames_no_row(stage):
    stage.cue("hold-0")
    sweep = stage.sweep(x="0")
    stage.cue(f"unloadable-{stage.holder(0).ppid()}")
    stage.release(0)
    assert "a library does not load (DLL load failed)" in sweep.ends(1).stderr
    assert stage.untouched and job_status().done == 0


def test_progress_is_a_bar_on_a_terminal(stage):
    pty = pytest.importorskip("pty")
    import termios

    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    os.set_blocking(screen, False)
    stage.cue("hold-7")
    sweep = stage.sweep(terminal=terminal)
    shown = bytearray()

    def shows_bar():
        try:
            shown.extend(os.read(screen, 4096))
        except BlockingIOError:
            return False
        return b"88%|" in shown and b"7/8" in shown

    until(shows_bar, "the bar")
    stage.release(7)
    assert sweep.ends().stdout == "Wrote book.xlsx: Squares\n"
    os.close(screen)
    os.close(terminal)


def test_progress_is_plain_lines_elsewhere(stage):
    stage.cue("hold-7")
    sweep = stage.sweep(constants={"relsheet_addin.cli.progress.LINE_SECONDS": 0.2})
    until(lambda: "7 of 8 rows\n" in sweep.stderr, "a line of progress")
    stage.release(7)
    assert "\r" not in sweep.ends().stderr


def test_run_prints_the_headlines_and_where_the_results_are(stage):
    plan, twin = stage.folder / "plan.xlsx", stage.folder / "twin.xlsx"
    workbooks.make("mtbf", plan)
    twin.write_bytes(before := plan.read_bytes())
    sheets = workbooks.run(twin)
    answer, reading, *others, last = stage.run(
        "run", "plan.xlsx", "--out", "copy.xlsx"
    ).stdout.splitlines()
    assert [*others, answer] == [each.headline for each in sheets if getattr(each, "headline", "")]
    assert answer.startswith("Accept")
    assert reading.startswith('Read: sheet "Inputs"; sheet "Test log", rows 5 to 13.')
    assert last == f"Wrote copy.xlsx: {', '.join(sheet.name for sheet in sheets)}, Data and notes"
    assert plan.read_bytes() == before
    for sheet in sheets:
        made = workbooks.texts(stage.folder / "copy.xlsx", sheet.name)
        assert made == workbooks.texts(twin, sheet.name)


def test_results_go_beside_a_workbook_that_is_open(stage):
    (stage.folder / "~$book.xlsx").touch()
    done = stage.sweep("claim=0").ends()
    assert stage.untouched
    assert "open in Excel" in done.stderr
    assert job_status().result.name in done.stdout
    assert "Squares" in openpyxl.load_workbook(job_status().result).sheetnames


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (("run", "absent.xlsx"), "absent.xlsx"),
        (("sweep", "TEST_SQUARE", "x=1,2", "--into", "table.csv"), "not named .xlsx"),
        (("sweep", "TEST_SQUARE", "x=1,2", "--into", "a.xlsx", "--broker", "amqp://"), "redis://"),
        (("collect", "../book"), "There is no job"),
        (("worker",), "needs a broker"),
    ],
)
def test_bad_input_is_refused_before_there_is_a_job(stage, arguments, reason):
    refused = stage.run(*arguments, status=2)
    assert reason in refused.stderr and refused.stderr.count("\n") == 1
    assert job_status() is None and not stage.calls()
