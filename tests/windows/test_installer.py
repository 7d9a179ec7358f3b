"""Install.cmd and Uninstall.cmd, from the zip file to a clean profile. The tests run in order."""

import json
import os
import shutil
import subprocess
import tempfile
import time
import winreg
import zipfile
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pytest
from platformdirs import user_documents_path, user_state_path

from relsheet import __version__
from relsheet_addin.excel import install, package
from relsheet_addin.installer import layout, system
from relsheet_workbooks import templates
from relsheet_workbooks.i18n import system_language
from tests.windows import pretend_office
from tests.windows.com import Excel

pytestmark = pytest.mark.skipif(
    "RELSHEET_TEST_BUNDLE" not in os.environ,
    reason="it changes the user's own set-up: run.py test-windows runs it under Wine, or in CI",
)

INSTALLED = layout.installed_folder()
DOCUMENTS = user_documents_path() / "relsheet"
RECORDS = user_state_path("relsheet", appauthor=False)
OWN_PATH = r"%USERPROFILE%\Утилиты;C:\tools;"


def registry(key, name):
    with suppress(FileNotFoundError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as opened:
        return winreg.QueryValueEx(opened, name)[0]


@pytest.fixture(autouse=True)
def private_home():
    """Here the user's own folders and language are what is tested."""


@pytest.fixture(scope="module")
def user(tmp_path_factory):
    """Someone who has unpacked the zip file, and has LibreOffice and another Python's settings."""
    folder = tmp_path_factory.mktemp("Загрузки")
    unpacked = folder / "relsheet (1) & co"
    with zipfile.ZipFile(os.environ["RELSHEET_TEST_BUNDLE"]) as archive:
        archive.extractall(unpacked)
    for left_by_a_failed_run in (INSTALLED, DOCUMENTS, RECORDS):
        shutil.rmtree(left_by_a_failed_run, ignore_errors=True)
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        winreg.SetValueEx(key, "Path", 0, winreg.REG_EXPAND_SZ, OWN_PATH)
    soffice = pretend_office.install(folder / "LibreOffice")
    with pytest.MonkeyPatch.context() as patch:
        for name in ("RELSHEET_LANG", "RELSHEET_HOME", "LANGUAGE", "LC_ALL", "LANG"):
            patch.delenv(name, raising=False)
        patch.setenv("RELSHEET_SOFFICE", str(soffice))
        (folder / "other").mkdir()
        (folder / "other" / "numpy.py").write_text("raise ImportError", encoding="ascii")
        patch.setenv("PYTHONPATH", str(folder / "other"))
        yield SimpleNamespace(unpacked=unpacked, extension=soffice.with_name("added.oxt"))
    shutil.rmtree(folder, ignore_errors=True)


def double_click(script, arguments="", cwd=None):
    """Run a .cmd file, with a key pressed for its `pause`. Returns its status and output."""
    # Not a pipe, which the window of the examples would keep open under Wine.
    with tempfile.TemporaryFile() as said:
        done = subprocess.run(
            f'cmd /c ""{script}" {arguments}"',
            cwd=cwd or script.parent,
            input=b"\r\n",
            stdout=said,
            stderr=subprocess.STDOUT,
        )
        said.seek(0)
        return done.returncode, said.read().decode("utf-8", "replace")


def wait_until_stopped():
    """A server ends a moment after its Excel."""
    while system.is_in_use(INSTALLED, []):
        time.sleep(0.1)


def test_inside_the_zip_file_it_asks_to_be_unpacked(user, tmp_path):
    status, said = double_click(Path(shutil.copy(user.unpacked / "Install.cmd", tmp_path)))
    assert status == 1
    assert "Extract All" in said


def test_every_library_comes_with_its_licence(user):
    site = user.unpacked / "python" / "Lib" / "site-packages"
    index = (user.unpacked / "licences" / "index.txt").read_text(encoding="utf-8").splitlines()
    assert len(index) == 1 + len(list(site.glob("*.dist-info")))
    for name in ("Python", "relsheet", "numpy", "scipy", "xlwings", "pywin32"):
        assert any((user.unpacked / "licences" / name).rglob("LICENSE*")), name
    assert not (site / "xlwings" / "pro").exists()
    assert not (site / "pytest").exists()


def test_install(user):
    status, said = double_click(user.unpacked / "Install.cmd")
    assert status == 0, said
    language = system_language()
    assert {"en": "No problems found.", "ru": "Проблем не найдено."}[language] in said
    settings = package.stored_settings(install.installed_path())
    assert Path(settings["python"]) == INSTALLED / "python" / "pythonw.exe"
    assert settings["language"] == language
    calc = zipfile.Path(user.extension, "pythonpath/relsheet_calc/settings.json")
    assert INSTALLED in Path(json.loads(calc.read_bytes())["command"][0]).parents
    (examples,) = DOCUMENTS.iterdir()
    assert {path.stem for path in examples.glob("*.xlsx")} >= set(templates.kinds())
    sheets = openpyxl.load_workbook(examples / "mtbf.xlsx").sheetnames
    assert {"en": "Verdict", "ru": "Заключение"}[language] in sheets
    assert registry(system.PROGRAMS_KEY, "DisplayVersion") == __version__
    assert registry("Environment", "Path") == f"{OWN_PATH};{INSTALLED / 'bin'}"


def test_under_wine_the_user_and_windows_are_russian(user):
    if "WINEPREFIX" not in os.environ:
        pytest.skip("only under Wine")
    assert "Иван Петров" in INSTALLED.parts
    assert system_language() == "ru"


def test_the_command_runs_a_workbook(user, tmp_path):
    command = INSTALLED / "bin" / "relsheet.cmd"
    assert double_click(command, 'new weibull "план 1.xlsx" --lang en', tmp_path)[0] == 0
    before = openpyxl.load_workbook(tmp_path / "план 1.xlsx").sheetnames
    status, said = double_click(command, 'run "план 1.xlsx"', tmp_path)
    assert status == 0, said
    assert set(openpyxl.load_workbook(tmp_path / "план 1.xlsx").sheetnames) > set(before)
    assert double_click(command, "run absent.xlsx", tmp_path)[0] == 2


def test_a_formula_answers_and_nothing_is_changed_meanwhile(user):
    before = install.installed_path().stat().st_mtime_ns
    settings = package.stored_settings(install.installed_path())
    # A loaded DLL stays until its process ends, so this one loads a copy.
    with Excel(settings | {"dll_folder": str(user.unpacked / "python")}) as excel:
        assert excel.formula("REL_KOFN", [2.0], [3.0], [0.9]) == pytest.approx(0.972)
        for script in (user.unpacked / "Install.cmd", INSTALLED / "Uninstall.cmd"):
            status, said = double_click(script)
            assert (status, "Excel" in said) == (1, True), said
    assert install.installed_path().stat().st_mtime_ns == before
    assert (INSTALLED / layout.PYTHON).is_file()


def test_installing_again_upgrades_and_keeps_the_users_files(user):
    wait_until_stopped()
    obsolete = Path("python/Lib/site-packages/relsheet/obsolete.py")
    (INSTALLED / obsolete).touch()
    with (INSTALLED / layout.MANIFEST).open("a", encoding="utf-8") as manifest:
        manifest.write(f"\n{obsolete.as_posix()}")
    install.installed_path().write_bytes(b"an earlier add-in")
    (INSTALLED / "мой план.xlsx").write_bytes(b"first")
    (example,) = DOCUMENTS.glob("*/mtbf.xlsx")
    example.write_bytes(b"filled in")

    status, said = double_click(user.unpacked / "Install.cmd")
    assert status == 0, said
    assert not (INSTALLED / obsolete).exists()
    assert package.stored_settings(install.installed_path())["relsheet"] == __version__
    assert example.read_bytes() == b"filled in"
    assert [path.read_bytes() for path in DOCUMENTS.glob("*/мой план*")] == [b"first"]
    assert not any(DOCUMENTS.rglob("*.py"))
    assert [path.name for path in INSTALLED.parent.glob("relsheet*")] == ["relsheet"]
    assert registry("Environment", "Path").count("relsheet") == 1


def test_uninstall_removes_it_all_and_no_workbook(user):
    wait_until_stopped()
    (INSTALLED / "мой план.xlsx").write_bytes(b"second")
    workbooks = {path: path.read_bytes() for path in DOCUMENTS.rglob("*.xlsx")}
    status, said = double_click(INSTALLED / "Uninstall.cmd", cwd=DOCUMENTS)
    assert status == 0, said
    left = (*INSTALLED.parent.glob("relsheet*"), RECORDS, install.installed_path(), user.extension)
    assert [path for path in left if path.exists()] == [], said
    assert registry(system.PROGRAMS_KEY, "DisplayName") is None
    assert registry("Environment", "Path") == OWN_PATH
    assert {path: path.read_bytes() for path in workbooks} == workbooks
    assert {path.read_bytes() for path in DOCUMENTS.glob("*/мой план*")} == {b"first", b"second"}
