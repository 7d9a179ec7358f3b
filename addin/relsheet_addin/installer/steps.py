"""Installing, upgrading and removing. Each takes the running bundle, and tells if all went well."""

import io
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path

from platformdirs import user_documents_path, user_state_path

from relsheet import __version__
from relsheet.errors import text_of
from relsheet.text import Text
from relsheet_addin import demo, doctor
from relsheet_addin.calc import install as calc
from relsheet_addin.calc import office
from relsheet_addin.excel import install as excel
from relsheet_addin.installer import files, layout, system
from relsheet_workbooks.errors import OperationError
from relsheet_workbooks.i18n import system_language, translate


def say(text: str) -> None:
    print(translate(text, system_language()), flush=True)


def install(bundle: Path) -> bool:
    """Copy the bundle into its place, and let that copy set itself up."""
    target = layout.installed_folder()
    _check_idle(target)
    if bundle.resolve() != target.resolve():
        if bundle.resolve().is_relative_to(target.resolve()):
            raise OperationError(
                Text(
                    "{folder} is replaced during installation. Unpack the zip file somewhere else.",
                    folder=str(target),
                )
            )
        say(
            Text(
                "Installing relsheet {version} into {folder}. This takes a few minutes.",
                version=__version__,
                folder=str(target),
            )
        )
        draft = files.copy_beside(bundle, target)
        _keep(files.users_files(target, bundle), target)
        files.swap(draft, target)
    command = (target / layout.PYTHON, "-X", "utf8", "-m", "relsheet_addin.installer", "set-up")
    return subprocess.run(command, cwd=target.anchor, check=False).returncode == 0


def set_up(bundle: Path) -> bool:
    """Bind the add-ins to this Python, check them, and show the examples."""
    language = system_language()
    system.register(bundle)
    done = [_attempt(lambda: excel.install(None, language)), _attempt(_install_calc)]
    say(Text("Checking the set-up:"))
    done.append(doctor.print_report(language))
    done.append(_attempt(lambda: _show_examples(language)))
    if all(done):
        say(Text("relsheet {version} is installed.", version=__version__))
    else:
        say(Text("relsheet is installed, but a part of it does not work: see the lines above."))
    return all(done)


def uninstall(bundle: Path) -> bool:
    """Undo the set-up, and leave only our own files in the folder that Uninstall.cmd deletes."""
    target = layout.installed_folder()
    _check_idle(target)
    say(excel.remove())
    if not _attempt(calc.remove):
        say(Text("Remove the relsheet extension in LibreOffice with Tools > Extensions."))
    system.unregister(target)
    records = user_state_path("relsheet", appauthor=False)
    _keep(files.users_files(target, bundle), target)
    _keep(files.documents_in(records), records)
    for folder in (records, target.with_suffix(".new"), target.with_suffix(".old")):
        shutil.rmtree(folder, ignore_errors=True)
    say(Text("relsheet is removed. Your workbooks and the examples are kept."))
    return True


def _check_idle(target: Path) -> None:
    if system.is_in_use(target, [excel.installed_path(), *target.glob("python/xlwings*.dll")]):
        raise OperationError(
            Text(
                "relsheet is in use, so nothing was changed. Close Excel and LibreOffice, let any "
                "calculation finish, and try again."
            )
        )


def _attempt(step: Callable[[], Text]) -> bool:
    """Take a step that the others do not depend on, and say how it went."""
    try:
        say(step())
    except (OperationError, OSError) as error:
        say(text_of(error))
        return False
    return True


def _install_calc() -> Text:
    found = office.find()
    if found is None or found.shortcoming():
        return Text(
            "There is no LibreOffice {version} or later here. If you install it, run Install.cmd "
            "again.",
            version=office.dotted(office.LEAST_VERSION),
        )
    return calc.install(None, None)


def _in_documents(name: Text) -> Path:
    return user_documents_path() / "relsheet" / translate(name, system_language())


def _keep(found: list[Path], folder: Path) -> None:
    if found:
        kept = _in_documents(Text("Kept files"))
        files.move_all(found, folder, kept)
        say(Text("Moved your files from {folder} to {kept}.", folder=str(folder), kept=str(kept)))


def _show_examples(language: str) -> Text:
    """Examples that are there already may hold the user's own input, so they are left alone."""
    folder = _in_documents(Text("Examples {version}", version=__version__))
    if not any(folder.glob("*.xlsx")):
        say(Text("Calculating the examples."))
        _make_examples(folder, language)
    with suppress(OSError):
        system.show(folder)
    return Text("The examples are in {folder}. Start with mtbf.xlsx.", folder=str(folder))


def _make_examples(folder: Path, language: str) -> None:
    """All of them or none, so that the next installation tries again."""
    with tempfile.TemporaryDirectory() as scratch:
        draft = Path(scratch)
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()) as complaints:
            failed = demo.main(draft, language)
        if failed:
            print(complaints.getvalue(), end="")
            raise OperationError(Text("An example could not be calculated."))
        # Copied, not moved: a file takes its folder's permissions only when it is created there.
        shutil.copytree(draft, folder, copy_function=shutil.copyfile, dirs_exist_ok=True)
