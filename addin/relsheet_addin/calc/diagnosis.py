"""What `relsheet doctor` says of LibreOffice and the extension."""

from relsheet.errors import text_of
from relsheet.text import Text
from relsheet_addin import remedies, samples
from relsheet_addin.calc import office, package, server
from relsheet_addin.calc.extension.child import Child, NoAnswer
from relsheet_addin.findings import Finding
from relsheet_workbooks.errors import OperationError
from relsheet_workbooks.i18n import LANGUAGES

_OFFICE, _EXTENSION = "LibreOffice", Text("Calc extension")


def findings() -> list[Finding]:
    try:
        found = office.find()
        if found is None:
            remedy = Text(
                "For live formulas in Calc, install LibreOffice {version} or later. If it is "
                "installed, set RELSHEET_SOFFICE to its soffice program.",
                version=office.dotted(office.LEAST_VERSION),
            )
            return [Finding(_OFFICE, "note", Text("not found"), remedy)]
        extension = found.extension(package.IDENTIFIER)
        if shortcoming := found.shortcoming():
            # It is no fault to have an old LibreOffice beside the Excel that one works in.
            return [Finding(_OFFICE, "problem" if extension else "note", *shortcoming)]
        version = office.dotted(found.version())
    except (OperationError, OSError) as error:
        return [Finding(_OFFICE, "problem", Text("cannot be checked"), text_of(error))]
    where = Text("{version} in {folder}", version=version, folder=str(found.programs))
    hazard = found.hazard() if extension else None
    notes = [Finding(Text("This terminal"), "note", *hazard)] if hazard else []
    return [Finding(_OFFICE, "ok", where), _extension_finding(extension), *notes]


def _extension_finding(extension: office.Extension | None) -> Finding:
    install = remedies.install_addin("calc")
    if extension is None:
        return Finding(_EXTENSION, "note", Text("not installed for this user"), install)
    if not extension.enabled:
        return Finding(_EXTENSION, "problem", Text("installed but disabled"), install)
    if all(extension.version != package.version(language) for language in (None, *LANGUAGES)):
        detail = Text("built by another version of relsheet, or for another Python")
        return Finding(_EXTENSION, "problem", detail, install)
    if not child_answers():
        detail = Text("relsheet does not start when Calc calls it")
        return Finding(_EXTENSION, "problem", detail, remedies.reinstall_relsheet())
    return Finding(_EXTENSION, "ok", Text("installed and up to date"))


def child_answers() -> bool:
    """Whether the process that the extension starts calculates a formula of each method."""
    request = {"format": server.FORMAT_VERSION, "language": "en"}
    calls = (
        {"name": formula.name, "arguments": samples.example_cells(formula)}
        for formula in samples.one_of_each_method()
    )
    child = Child(package.command(), package.TIMEOUT_SECONDS)
    try:
        return all("answer" in child.ask(request | call) for call in calls)
    except NoAnswer:
        return False
    finally:
        child.stop()
