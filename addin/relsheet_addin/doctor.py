"""Checks an installation, for `relsheet doctor`, the installer and the add-ins' buttons."""

import importlib
import os
import platform
import sys
from collections.abc import Iterable, Iterator

from relsheet import __version__
from relsheet.errors import InputError, text_of
from relsheet.text import Text, bilingual
from relsheet_addin import remedies, samples
from relsheet_addin.findings import Finding
from relsheet_workbooks.errors import OperationError
from relsheet_workbooks.i18n import translate

LIBRARIES = ("numpy", "scipy.special", "openpyxl", "xlsxwriter", "lxml.etree", "docx")
"""What calculating a workbook imports. One that is installed may still fail to load its DLL."""

_STATES = {
    "ok": bilingual("ok", "норма"),
    "note": bilingual("note", "справка"),
    "problem": bilingual("problem", "проблема"),
}
_LIBRARIES, _BROKER = Text("Libraries"), Text("Broker")


def findings(broker: str | None = None) -> Iterator[Finding]:
    """Check each part in turn. Without `broker`, the one that RELSHEET_BROKER names is checked."""
    from relsheet_addin.calc import diagnosis as calc
    from relsheet_addin.excel import diagnosis as excel

    detail = Text(
        "{version} on Python {python} at {path}",
        version=__version__,
        python=platform.python_version(),
        path=sys.executable,
    )
    yield Finding("relsheet", "ok", detail)
    yield _libraries()
    yield from excel.findings()
    yield from calc.findings()
    yield _broker(broker or os.environ.get("RELSHEET_BROKER", "").strip())


def report(found: Iterable[Finding], language: str) -> Iterator[str]:
    """The lines that tell the findings, each as soon as it is known, and then their summary."""
    problems = 0
    for finding in found:
        texts = (_STATES[finding.state], finding.subject, finding.detail, finding.remedy)
        state, subject, detail, remedy = (translate(text, language) for text in texts)
        yield f"{state:<8} {subject}: {detail}"
        if remedy:
            yield f"{'':<8} {remedy}"
        problems += finding.state == "problem"
    yield ""
    if problems:
        yield translate(Text("Problems found: {count}.", count=problems), language)
    else:
        yield translate(Text("No problems found."), language)


def print_report(language: str, broker: str | None = None) -> bool:
    """Print the report as it is made, and tell whether it is free of problems."""
    states = set()

    def noted() -> Iterator[Finding]:
        for finding in findings(broker):
            states.add(finding.state)
            yield finding

    for line in report(noted(), language):
        print(line, flush=True)
    return "problem" not in states


def _libraries() -> Finding:
    # A broken library may raise anything, and a method loads its own only when it is called.
    for name in LIBRARIES:
        try:
            importlib.import_module(name)
        except Exception as error:
            detail = Text("{name} does not load ({error})", name=name, error=str(error))
            return Finding(_LIBRARIES, "problem", detail, remedies.reinstall_relsheet())
    try:
        for formula in samples.one_of_each_method():
            formula.call(**formula.example)
    except Exception as error:
        detail = Text("a formula's example is not calculated ({error})", error=text_of(error))
        return Finding(_LIBRARIES, "problem", detail, remedies.reinstall_relsheet())
    versions = (f"{name} {sys.modules[name].__version__}" for name in ("numpy", "scipy"))
    return Finding(_LIBRARIES, "ok", ", ".join(versions))


def _broker(url: str) -> Finding:
    if not url:
        return Finding(_BROKER, "ok", Text("none is set, so jobs run on this computer"))
    from relsheet_worker.queue.broker import check_broker

    try:
        workers = ", ".join(check_broker(url))
    except (InputError, OperationError) as error:
        return Finding(_BROKER, "problem", text_of(error))
    return Finding(_BROKER, "ok", Text("its workers are {workers}", workers=workers))
