"""Runs the tests that depend on the system: on Windows directly, and on Linux under Wine."""

import io
import json
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import BinaryIO

from relsheet.formulas import catalogue
from tools import project
from tools.cache import root
from tools.project import ROOT, ToolError
from tools.windows import bundle, cpython, stand_in, wheels

INSTALLER = "tests/windows/test_installer.py"
TESTS = (
    "tests/windows",
    "tests/addin/calc/test_child.py",
    "tests/addin/cli/test_commands.py",
    "tests/addin/cli/test_languages.py",
    "tests/workbooks/importers/test_csv_files.py",
    "tests/workbooks/xlsx/writeback/test_files.py",
    "tests/worker/jobs/test_background.py",
    "tests/worker/jobs/test_records.py",
)
"""Files, locks, processes, encodings and the command line."""

LOCAL_JOBS = ("tests/worker/local",)
"""Under Wine these follow the installer's tests, so that both runs take about as long."""

SECONDS = 1200
"""For each run of pytest: several times what it takes, so that only a hang reaches it."""

_PYTEST = ("-m", "pytest", "-q", "-rs", "-p", "no:cacheprovider", "--timeout=600", "--durations=5")


def on_windows(scratch: Path) -> int:
    """The installer's tests change the user's own set-up, so they run only in CI."""
    version = "{}.{}".format(*sys.version_info)
    wheels.download(project.build_requirements(), version, scratch)
    variables = {"RELSHEET_TEST_WHEELS": str(scratch)}
    if os.environ.get("CI"):
        variables["RELSHEET_TEST_BUNDLE"] = str(bundle.main(None))
    command = (sys.executable, *_PYTEST, *TESTS, *LOCAL_JOBS)
    environment = os.environ | variables
    return subprocess.run(command, env=environment, timeout=2 * SECONDS, check=False).returncode


def under_wine(scratch: Path) -> int:
    """The installer's tests run beside the others, for a user of their own."""
    from filelock import FileLock

    from tools.windows import wine
    from tools.windows.environment import Environment, compiled_files

    if reason := wine.obstacle():
        return project.skip("the Windows tests", reason)

    def pytest(purpose: str, variables: dict[str, str], output: BinaryIO, *tests: str) -> int:
        windows = wine.Wine.prepared(purpose)
        with FileLock(root() / f"{purpose}.running"):
            try:
                return windows.run(("python", *_PYTEST, *tests), SECONDS, variables, output)
            finally:
                windows.stop()

    def installer(output: BinaryIO) -> int:
        target = scratch / "bundle.zip"
        at_hand = environment.wheels.glob("*.whl")
        needed = (each for each in project.dependencies() if wheels.applies(each, cpython.VERSION))
        libraries, _ = wheels.closure(needed, at_hand, cpython.VERSION)
        bundle.build(stand_in.package(), libraries, target, compress=False)
        variables = environment.variables | {"RELSHEET_TEST_BUNDLE": wine.windows_path(target)}
        return pytest("installer", variables, output, INSTALLER, *LOCAL_JOBS)

    environment, answers, said = Environment.prepared(), scratch / "answers.json", io.BytesIO()
    with ThreadPoolExecutor() as pool:
        beside = pool.submit(installer, said)
        answers.write_text(json.dumps(_answers()), encoding="ascii")
        variables = environment.variables | {"RELSHEET_TEST_ANSWERS": wine.windows_path(answers)}
        status = pytest("tests", variables, sys.stdout.buffer, *TESTS, f"--ignore={INSTALLER}")
        status = beside.result() or status
    shutil.rmtree(compiled_files() / "users", ignore_errors=True)  # Those of temporary files.
    sys.stdout.buffer.write(said.getvalue())
    return status


def _answers() -> dict[str, object]:
    """What each formula's example gives on this system, for Windows to agree with."""
    return {name: each.call(**each.example) for name, each in catalogue.formulas().items()}


def main() -> int | str:
    os.chdir(ROOT)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            return (on_windows if sys.platform == "win32" else under_wine)(Path(scratch))
    except ToolError as error:
        return str(error)


if __name__ == "__main__":
    sys.exit(main())
