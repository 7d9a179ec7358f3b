"""`relsheet doctor`. What it says of LibreOffice and of Excel is tested with their installers."""

import pkgutil
import sys
from contextlib import closing

import openpyxl
import pytest

from relsheet import __version__
from relsheet.formulas import declarations
from relsheet_addin import samples
from relsheet_addin.calc import diagnosis as calc
from relsheet_addin.cli import main
from relsheet_addin.excel import diagnosis as excel
from relsheet_addin.findings import Finding
from relsheet_worker.queue.broker import Listener
from tests.support.environment import require
from tests.worker.servers import Redis
from tools.install_redis import server_program


@pytest.fixture
def doctor(monkeypatch, capsys):
    monkeypatch.setattr(calc, "findings", list)
    monkeypatch.setattr(excel, "findings", list)

    def run(*arguments):
        status, printed = main(["doctor", *map(str, arguments)]), capsys.readouterr()
        return status, printed.out + printed.err

    return run


@pytest.mark.parametrize(("state", "status"), [("note", 0), ("problem", 1)])
def test_only_a_problem_fails_it(doctor, monkeypatch, state, status):
    monkeypatch.setattr(calc, "findings", lambda: [Finding("Part", state, "absent", "Get it.")])
    found, said = doctor()
    assert found == status
    assert f"{state:<8} Part: absent\n         Get it.\n" in said
    assert sys.executable in said


def test_a_library_that_does_not_load_is_named_with_the_remedy(doctor, monkeypatch):
    monkeypatch.setitem(sys.modules, "docx", None)
    status, said = doctor()
    assert status == 1
    assert "docx does not load" in said
    assert "--force-reinstall" in said


def test_it_speaks_the_language_asked_for_or_else_the_systems(doctor, monkeypatch):
    assert "Проблем не найдено." in doctor("--lang", "ru")[1]
    monkeypatch.setenv("RELSHEET_LANG", "ru")
    assert "задания выполняются на этом компьютере" in doctor()[1]
    assert "No problems found." in doctor("--lang", "en")[1]


def test_it_tries_a_formula_of_every_method():
    tried = [each for each in samples.one_of_each_method() if each.name != "REL_CHECK"]
    modules = [formula.function.__module__ for formula in tried]
    methods = [entry.name for entry in pkgutil.iter_modules(declarations.__path__)]
    assert sorted(module.split(".")[3] for module in modules) == methods


def test_a_broker_needs_to_answer_and_have_a_worker(doctor, monkeypatch, tmp_path):
    require(server_program(), "redis-server")
    with closing(Redis(tmp_path, "s3cret")) as server:
        monkeypatch.setenv("RELSHEET_BROKER", server.url)
        no_worker = doctor()
        Listener("bench", __version__, 2).announce(server.client)
        working = doctor()
        server.kill()
        down = doctor()
    assert [status for status, _ in (no_worker, working, down)] == [1, 0, 1]
    assert "relsheet worker --broker" in no_worker[1]
    assert "its workers are bench" in working[1]
    assert "does not answer" in down[1]
    assert "s3cret" not in no_worker[1] + working[1] + down[1]


def test_the_self_check_workbook_never_replaces_a_file(doctor, tmp_path):
    path = tmp_path / "check.xlsx"
    assert doctor("--workbook", path, "--lang", "ru")[0] == 0
    assert openpyxl.load_workbook(path).sheetnames[0] == "Самопроверка"
    before = path.read_bytes()
    for other in (path, tmp_path / "check.txt", tmp_path / "absent" / "check.xlsx"):
        assert doctor("--workbook", other)[0] == 2
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], before)
