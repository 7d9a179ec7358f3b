"""The Open XML SDK's validator accepts every kind of file that we write."""

import shutil
import zipfile

import openpyxl
import pytest

from relsheet_addin.cli import main
from relsheet_workbooks import templates
from relsheet_workbooks.i18n import LANGUAGES
from tests.support.environment import DATA
from tests.support.validator import rejections
from tests.support.workbooks import make, run

SWEEP = ("sweep", "REL_KOFN", "m=1,4", "n=2,3", "p=0.9", "--into")
"""4 out of 3 is refused, so the sheet has rows with an error too."""


def relsheet(*arguments):
    assert main(list(map(str, arguments))) == 0


def test_it_rejects_what_breaks_the_schema(tmp_path):
    path = make("redundancy", tmp_path / "sound.xlsx")
    with zipfile.ZipFile(path) as sound, zipfile.ZipFile(tmp_path / "bad.xlsx", "w") as bad:
        for name in sound.namelist():
            bad.writestr(name, sound.read(name).replace(b"</font>", b"<b/><b/></font>"))
    assert "styles.xml" in rejections(tmp_path / "bad.xlsx")[0]


@pytest.mark.parametrize("kind", templates.kinds())
def test_a_template_and_its_results(tmp_path, kind):
    """One language each, since a validation takes a second. Results keep the template's parts."""
    assert rejections(make(kind, tmp_path / "new.xlsx", "en")) == []
    run(path := make(kind, tmp_path / "книга.xlsx", "ru"))
    assert rejections(path) == []


def test_results_that_replace_earlier_ones_in_a_released_workbook(tmp_path):
    path = tmp_path / "released.xlsx"
    shutil.copy(DATA / "released" / "weibull.format-1.xlsx", path)
    before = rejections(path)  # That release wrote a font's children out of order.
    run(path)
    assert set(rejections(path)) <= set(before)


def test_a_sweep_in_a_new_file(tmp_path):
    relsheet(*SWEEP, tmp_path / "new.xlsx")
    assert rejections(tmp_path / "new.xlsx") == []


def test_a_sweep_adds_no_fault_to_another_programs_workbook(tmp_path):
    openpyxl.Workbook().save(path := tmp_path / "other.xlsx")
    before = rejections(path)
    relsheet(*SWEEP, path)
    assert set(rejections(path)) <= set(before)


def test_a_template_filled_from_a_file(tmp_path):
    (data := tmp_path / "data.csv").write_text("41.2\n44\n47.5\n", encoding="ascii")
    relsheet("new", "weibull", tmp_path / "filled.xlsx", "--from", data)
    assert rejections(tmp_path / "filled.xlsx") == []


def test_the_self_check(tmp_path):
    relsheet("doctor", "--workbook", tmp_path / "check.xlsx")
    assert rejections(tmp_path / "check.xlsx") == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_report(tmp_path, language):
    workbook = make("valves", tmp_path / "valve.xlsx", language)
    relsheet("report", workbook, "--out", tmp_path / "report.docx")
    assert rejections(tmp_path / "report.docx") == []


def test_the_excel_add_in(tmp_path):
    relsheet("install", "excel", "--to", tmp_path, "--lang", "ru")
    assert rejections(tmp_path / "relsheet.xlam") == []
