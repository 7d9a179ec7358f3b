"""Job records: their format, their expiry, and the status that a spreadsheet reads from them."""

import errno
import json
import os
import shutil
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path
from unittest import mock

import pytest

from relsheet import InputError
from relsheet.formulas.cells.grid import Grid, Origin
from relsheet.formulas.cells.readers import Number
from relsheet.formulas.spec import Argument
from relsheet.text import Text
from relsheet_workbooks.errors import OperationError
from relsheet_workbooks.i18n import translate
from relsheet_worker.jobs import control
from relsheet_worker.jobs import record as record_module
from relsheet_worker.jobs.record import FORMAT, KEEP_DAYS, JobRecord, Order, expire, home, records
from relsheet_worker.jobs.status import job_status
from tests.support import workbooks
from tests.support.tables import weibull_fit
from tests.worker.servers import until
from tests.worker.stage import SQUARES

NO_MEMORY = "Для расчёта этой строки не хватило памяти."


def recorded(workbook="book.xlsx", out=None, age=0, **state):
    order = Order("run", str(Path(workbook).resolve()), out, created=time.time() - age)
    record = JobRecord.create(order, {}, 10)
    record.update(**state)
    os.utime(record.folder / "state.json", (time.time() - age,) * 2)
    return record


def stored_job(stage, name):
    """A job that a released relsheet left unfinished. The stored files must never be edited."""
    folder = home() / "jobs" / name
    [stored] = (Path(__file__).parent / "data").glob(f"format-*/{name}")
    shutil.copytree(stored, folder)
    order = json.loads((folder / "job.json").read_bytes()) | {"workbook": str(stage.book)}
    (folder / "job.json").write_text(json.dumps(order), encoding="utf-8")
    return name


def test_a_format_1_sweep_resumes_with_its_stored_rows(stage):
    job = stored_job(stage, "swp22222")
    assert (job_status(job).state, job_status(job).done) == ("interrupted", 5)
    stage.run("collect", job, constants={"relsheet.__version__": "0.1.0"})
    assert stage.table() == SQUARES
    assert sorted(stage.counts()) == [2, 6, 7]


def test_a_format_1_job_has_the_language_of_its_task(stage, monkeypatch):
    monkeypatch.setenv("RELSHEET_LANG", "ru")
    assert job_status(stored_job(stage, "swp22222")).language == "en"


def test_a_later_version_resumes_it_but_mixes_in_no_old_row(stage):
    job = stored_job(stage, "swp22222")
    done = stage.run("collect", job, constants={"relsheet.__version__": "99.0"})
    assert "was begun by relsheet 0.1.0" in done.stderr
    assert stage.table() == SQUARES
    assert sorted(stage.counts()) == list(range(8))


def test_a_format_1_run_resumes_with_its_stored_inputs(stage):
    stage.book.unlink()
    workbooks.make("flight", stage.book, fleet=80)
    done = stage.run("collect", stored_job(stage, "rn222222"))
    assert "for a fleet of 50" in done.stdout
    assert "inputs have changed" in done.stderr
    sheets = (workbooks.texts(stage.book, name) for name in job_status().sheets)
    answer = done.stdout.splitlines()[0]
    assert any(answer in str(rows) and "inputs have changed" in str(rows) for rows in sheets)


def test_a_format_2_record_keeps_its_language_its_cell_and_translatable_messages(stage):
    job = stored_job(stage, "swp33333")
    status = job_status(job)
    assert (status.state, status.language, status.cell) == ("failed", "ru", ("Ввод", "B7"))
    assert status.message == f"Interrupted. To resume: relsheet collect {job}"
    assert "Расчёт прерван. Чтобы продолжить" in stage.run("jobs").stdout
    stage.run("collect", job, constants={"relsheet.__version__": "0.2.0"})
    assert stage.table() == [(0, 0, None), (1, None, NO_MEMORY), (2, 4, None)]
    assert list(stage.counts()) == [2] and job_status(job).cell is None


@pytest.mark.parametrize(
    ("name", "code"), [("rn333333", "earlier_notice"), ("rn444444", "unused_column:load")]
)
def test_a_run_of_format_2_or_3_keeps_its_tables_and_its_doubts(stage, name, code):
    stage.book.unlink()
    workbooks.make("weibull", stage.book)
    stage.run("collect", stored_job(stage, name))
    found = next(each for each in records() if each.id == name).stored_state().findings
    right = weibull_fit([312, 545, 868, 1034], [701, 1220])
    assert {key: found["figures"][key] for key in right} == pytest.approx(right, rel=1e-5)
    assert code in [each["code"] for each in found["diagnostics"] if each["severity"] == "check"]


def test_a_russian_job_gives_its_errors_and_notices_in_russian(stage):
    stage.cue("memory-1")
    stage.cue("hold-2")
    hurried = {"relsheet_addin.cli.progress.LINE_SECONDS": 0.1}
    job = stage.sweep("--lang=ru", "--detach", x="0,1,2").ends().stdout.strip()
    collect = stage.start("collect", job, constants=hurried)
    until(lambda: "строк: 2 из 3" in collect.stderr, "a line of progress")
    assert f"Задание {job} отменено" in stage.run("cancel", job).stdout
    collect.ends(1)
    stage.release(2)
    stage.run("collect", job)
    assert stage.table() == [(0, 0, None), (1, None, NO_MEMORY), (2, 4, None)]


def test_a_job_that_fails_on_an_input_keeps_the_cell():
    class Refusing:
        def batches(self):
            Argument("p", Number(), "").read(Grid([["many"]], Origin("Ввод", 7, 2)))

    record = JobRecord.create(Order("run", "book.xlsx", language="ru"), {}, 1)
    with pytest.raises(InputError) as caught:
        control.run(record, Refusing(), None, None)
    status = job_status(record.id)
    assert (status.state, status.cell, caught.value.language) == ("failed", ("Ввод", "B7"), "ru")
    assert translate(status.message, "ru") == translate(caught.value.text, "ru")


def test_a_message_with_a_value_that_json_lacks_is_kept():
    for value in (Path("a.xlsx"), (1, 2), Fraction(1, 3)):
        for message in (Text("{value}", value=value), Text("{value!r}", value=value)):
            assert recorded(message=message).stored_state().message == message


def test_a_detached_run_does_not_take_unchanged_inputs_for_changed(stage):
    plan = workbooks.make("mtbf", stage.folder / "plan.xlsx", "ru")
    job = stage.run("run", plan, "--out", "copy.xlsx", "--detach").stdout.strip()
    done = stage.run("collect", job)
    status = job_status(job)
    assert (status.state, status.message, status.result.name) == ("done", "", "copy.xlsx")
    assert status.headlines and done.stdout.splitlines()[:-1] == list(status.headlines)


def test_a_record_of_a_later_format_is_refused_and_kept():
    record = recorded()
    (record.folder / "job.json").write_text(json.dumps({"format": FORMAT + 1}), encoding="utf-8")
    with pytest.raises(OperationError, match="later relsheet"):
        JobRecord.open(record.id)
    expire()
    assert records() == [] and record.folder.exists()


@pytest.mark.parametrize("name", ["job.json", "task.json"])
def test_a_damaged_record_gets_one_clear_error(stage, name):
    record = recorded()
    (record.folder / name).write_bytes(b'{"form')
    assert "is damaged" in stage.run("collect", record.id, status=1).stderr


@pytest.mark.skipif(sys.platform != "linux", reason="/dev/full stands in for the full disk")
def test_a_full_disk_is_named_and_the_job_can_be_collected(stage):
    stage.cue("hold-7")
    sweep = stage.sweep()
    job = stage.progressed(7)
    [outcomes] = JobRecord.open(job).folder.glob("outcomes-*")
    saved = outcomes.rename(stage.folder / "saved")
    outcomes.symlink_to("/dev/full")
    stage.release(7)
    said = sweep.ends(1).stderr
    assert "The disk that holds the job records is full" in said and str(home()) in said
    assert "Errno" not in said and f"relsheet collect {job}" in said
    saved.replace(outcomes)
    stage.run("collect", job)
    assert stage.table() == SQUARES


def test_a_job_that_cannot_be_recorded_leaves_nothing_behind(monkeypatch):
    monkeypatch.setattr(os, "fsync", mock.Mock(side_effect=OSError(errno.ENOSPC, "No space")))
    with pytest.raises(OperationError, match="job records is full"):
        recorded()
    assert list((home() / "jobs").iterdir()) == []


def test_a_job_whose_process_is_suspended_says_so(monkeypatch):
    monkeypatch.setattr(record_module, "STALLED_SECONDS", -1)
    record = recorded(stage="running", pid=4321)
    with record.lock():
        assert "number 4321, has shown no progress" in job_status().message


def test_old_records_expire(monkeypatch):
    monkeypatch.setattr(record_module, "KEEP_DONE", 2)
    recorded(stage="interrupted", age=(KEEP_DAYS + 1) * 86400)
    resumable = recorded(stage="interrupted", age=(KEEP_DAYS - 1) * 86400)
    done = [recorded(stage="done", age=age) for age in (1, 2, 3)]
    (home() / "jobs" / "notes").mkdir()
    expire()
    left = {path.name for path in (home() / "jobs").iterdir()}
    assert left == {resumable.id, done[0].id, done[1].id, "notes"}


def test_the_status_is_of_the_named_job_else_of_the_workbooks_latest(tmp_path):
    copy = tmp_path / "copy.xlsx"
    old = recorded("a.xlsx", str(copy), age=3, stage="done")
    new = recorded("a.xlsx", age=2, stage="failed", message="Why.")
    other = recorded("b.xlsx", age=1)
    assert job_status().id == other.id
    assert job_status(f" {old.id.upper()} ").id == job_status(workbook=copy).id == old.id
    status = job_status(workbook=Path("a.xlsx"))
    assert (status.id, status.state, status.message) == (new.id, "failed", "Why.")
    assert job_status("bbbbbbbb") is job_status(workbook=Path("c.xlsx")) is None


def test_a_job_is_running_only_while_a_process_holds_it():
    record = recorded(stage="running")
    with record.lock():
        assert job_status().state == "running"
    assert job_status().state == "interrupted"


def test_the_status_needs_no_heavy_library():
    recorded(stage="running")
    code = (
        "import sys; from relsheet_worker.jobs.status import job_status; assert job_status(); "
        "print({'numpy', 'openpyxl', 'lxml', 'celery', 'redis'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"set()"
