"""The command line speaks the workbook's language, or else the system's."""

import re

import openpyxl
import pytest

from relsheet import InputError
from relsheet.text import Text
from relsheet_addin.cli import build_parser, main
from relsheet_addin.cli.parser import wording
from relsheet_workbooks.i18n import system_language
from relsheet_workbooks.tasks import WorkbookRun
from tests.support.workbooks import make


@pytest.fixture
def russian(monkeypatch):
    monkeypatch.delenv("RELSHEET_LANG")
    monkeypatch.setenv("LANGUAGE", "ru_RU:ru")


def test_the_system_language_can_be_overridden(russian, monkeypatch):
    assert system_language() == "ru"
    monkeypatch.setenv("RELSHEET_LANG", "en")
    assert system_language() == "en"


def test_all_help_is_translatable():
    pieces = [getattr(item, attribute) for item, attribute in wording(build_parser())]
    assert [each for each in pieces if not isinstance(each, Text)] == []


@pytest.mark.parametrize(
    "arguments", [["--help"], ["new", "--help"], ["run"], ["sweep", "a", "b", "--x"]]
)
def test_help_and_usage_errors_in_russian(russian, capsys, arguments):
    with pytest.raises(SystemExit):
        main(arguments)
    printed = "".join(capsys.readouterr())
    assert printed.startswith("вызов: relsheet")
    assert not re.search(r"\b(the|show|required|arguments|options)\b", printed)


def test_a_refusal_is_in_russian_but_not_under_json(russian, capsys):
    assert main(["call", "REL_KOFN", "m=2", "n=3", "p=90"]) == 2
    assert "введите вероятность" in capsys.readouterr().err
    assert main(["call", "REL_KOFN", "m=2", "n=3", "p=90", "--json"]) == 2
    assert "enter a probability" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("language", "remedy"), [("en", "enter a number"), ("ru", "введите число")]
)
def test_a_workbooks_refusal_names_the_label_in_its_language(tmp_path, capsys, language, remedy):
    path = make("mtbf", tmp_path / "a.xlsx", language, hours_per_day="many")
    with pytest.raises(InputError, match="hours_per_day is 'many': enter a number") as caught:
        WorkbookRun.read(path)
    sheet, address = caught.value.cell
    label = openpyxl.load_workbook(path)[sheet][address].offset(0, -1).value
    assert main(["run", str(path)]) == 2
    said = capsys.readouterr().err
    assert label in said and remedy in said and "hours_per_day" not in said


def test_a_sweep_speaks_the_language_of_its_workbook(tmp_path, capsys):
    path = make("flight", tmp_path / "a.xlsx", "ru")
    assert main(["sweep", "REL_KOFN", "m=2", "n=3", "p=0.9;90", "--into", str(path)]) == 0
    assert "Не удалось рассчитать строк: 1 из 2" in capsys.readouterr().err
    *_, last = openpyxl.load_workbook(path)["REL_KOFN"].values
    assert "введите вероятность" in last[-1]
