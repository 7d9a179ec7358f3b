"""Builds the extension, an .oxt file, from the formula catalogue."""

import ast
import hashlib
import json
import sys
import zipfile
from collections.abc import Iterable, Mapping
from importlib import resources
from pathlib import Path

from relsheet import __version__
from relsheet.formulas.spec import Formula, TableResult
from relsheet_addin import live
from relsheet_addin.actions.buttons import BUTTONS, WORDING
from relsheet_addin.calc import extension, menu, server
from relsheet_addin.calc.configuration import component, localised, node, value
from relsheet_workbooks.i18n import russian, translate_help

IDENTIFIER = "org.relsheet.calc"
FILE_NAME = "relsheet.oxt"

SERVICE = "org.relsheet.Functions"
"""An .ods file stores a function as this name, a dot and its `method`, so neither may change."""

_JOB = "org.relsheet.Adoption"

TIMEOUT_SECONDS = 6 * live.MAX_CELL_SECONDS
"""A call is let into a cell on an estimate of its time, which may be a few times too low."""

_MANIFEST = """\
<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">
 <manifest:file-entry manifest:full-path="functions.idl"
  manifest:media-type="application/vnd.sun.star.uno-typelibrary;type=RDB"/>
 <manifest:file-entry manifest:full-path="functions.components"
  manifest:media-type="application/vnd.sun.star.uno-components"/>
 <manifest:file-entry manifest:full-path="functions.xcu"
  manifest:media-type="application/vnd.sun.star.configuration-data"/>
 <manifest:file-entry manifest:full-path="jobs.xcu"
  manifest:media-type="application/vnd.sun.star.configuration-data"/>
 <manifest:file-entry manifest:full-path="menu.xcu"
  manifest:media-type="application/vnd.sun.star.configuration-data"/>
</manifest:manifest>
"""

_DESCRIPTION = """\
<description xmlns="http://openoffice.org/extensions/description/2006">
 <identifier value="{identifier}"/>
 <version value="{version}"/>
 <display-name><name lang="en">relsheet</name></display-name>
</description>
"""

_COMPONENTS = f"""\
<components xmlns="http://openoffice.org/2010/uno-components">
 <component loader="com.sun.star.loader.Python" uri="./functions.py">
  <implementation name="{SERVICE}"><service name="{SERVICE}"/></implementation>
  <implementation name="{_JOB}"><service name="{_JOB}"/></implementation>
  <implementation name="{menu.SERVICE}"><service name="{menu.SERVICE}"/></implementation>
 </component>
</components>
"""

_JOBS = f"""\
<oor:component-data xmlns:oor="http://openoffice.org/2001/registry"
 oor:name="Jobs" oor:package="org.openoffice.Office">
 <node oor:name="Jobs"><node oor:name="{_JOB}" oor:op="replace">
  <prop oor:name="Service"><value>{_JOB}</value></prop>
  <prop oor:name="Context"><value>com.sun.star.sheet.SpreadsheetDocument</value></prop>
 </node></node>
 <node oor:name="Events"><node oor:name="OnLoadFinished" oor:op="fuse">
  <node oor:name="JobList"><node oor:name="{_JOB}" oor:op="replace"/></node>
 </node></node>
</oor:component-data>
"""

_LOADER = "from relsheet_calc.component import g_ImplementationHelper\n"


def build(path: Path, language: str | None = None) -> None:
    """Write the extension, bound to this interpreter. Without a language, it follows Calc's."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        description = _DESCRIPTION.format(identifier=IDENTIFIER, version=version(language))
        for name, text in (_files(language) | {"description.xml": description}).items():
            archive.writestr(name, text)


def version(language: str | None) -> str:
    """relsheet's version and a digest of the contents, by which a stale extension is known."""
    digest = hashlib.sha256(json.dumps(_files(language), sort_keys=True).encode("ascii"))
    return f"{__version__}+{digest.hexdigest()[:8]}"


def command() -> list[str]:
    """What the extension starts. -P keeps Calc's working folder off the import path."""
    return [sys.executable, "-P", "-X", "utf8", "-m", server.__name__]


def _files(language: str | None) -> dict[str, str]:
    """The text of each file of the extension, by its path."""
    functions = live.functions()
    locales = {"en-US": language} if language else {"en-US": "en", "ru": "ru"}
    modules = {
        f"pythonpath/relsheet_calc/{file.name}": file.read_text(encoding="utf-8")
        for file in resources.files(extension).iterdir()
        if file.name.endswith(".py")
    }
    settings = _settings(functions, language) | _wording(modules.values())
    return {
        "META-INF/manifest.xml": _MANIFEST,
        "functions.components": _COMPONENTS,
        "functions.idl": _interface(functions),
        "functions.xcu": _help(functions, locales),
        "menu.xcu": menu.configuration(locales),
        "jobs.xcu": _JOBS,
        "functions.py": _LOADER,
        "pythonpath/relsheet_calc/settings.json": json.dumps(settings, indent=1, sort_keys=True),
        **modules,
    }


def method(name: str) -> str:
    """`relKofnFailure` for `REL_KOFN_FAILURE`: UNO restricts underscores in names."""
    first, *others = name.lower().split("_")
    return first + "".join(word.capitalize() for word in others)


def _settings(functions: Mapping[str, Formula], language: str | None) -> dict[str, object]:
    return {
        "format": server.FORMAT_VERSION,
        "service": SERVICE,
        "job": _JOB,
        "menu": menu.SERVICE,
        "cancel": menu.address("cancel"),
        "command": command(),
        "timeout": TIMEOUT_SECONDS,
        "language": language,
        "functions": {
            method(name): {
                "name": name,
                "arguments": [argument.name for argument in formula.arguments],
                "dated": [
                    position
                    for position, argument in enumerate(formula.arguments)
                    if live.takes_dates(argument.reader)
                ],
                "table": isinstance(formula.result, TableResult),
            }
            for name, formula in functions.items()
        },
    }


def _wording(sources: Iterable[str]) -> dict[str, object]:
    """The phrases that both add-ins share, and the Russian of those and of the extension's own."""
    phrases = {**WORDING, "cancel": BUTTONS["cancel"].label}
    own = (
        ast.literal_eval(call.args[0])
        for source in sources
        for call in ast.walk(ast.parse(source))
        if isinstance(call, ast.Call) and getattr(call.func, "id", None) == "Text"
    )
    patterns = {*own, *map(str, phrases.values())}
    translations = {each: russian().get(each, each) for each in patterns}
    return {"phrases": phrases, "translations": {"ru": translations}}


def _interface(functions: Mapping[str, Formula]) -> str:
    """The functions in UNO's interface language.

    Only an argument of type `any` may be omitted. Calc fills in the `XPropertySet` itself, with the
    calling document. For a record's type, see `extension.records`.
    """
    lines = ["module org { module relsheet { interface XFunctions {"]
    for name, formula in functions.items():
        result = "sequence< sequence< any > >" if isinstance(formula.result, TableResult) else "any"
        arguments = ["[in] com::sun::star::beans::XPropertySet document"]
        arguments += [f"[in] any {_parameter(index)}" for index in range(len(formula.arguments))]
        lines.append(f" {result} {method(name)}({', '.join(arguments)});")
    return "\n".join([*lines, "}; }; };", ""])


def _parameter(index: int) -> str:
    """An argument's own name, such as `type`, may be a word of the interface language."""
    return f"argument{index:02}"


def _help(functions: Mapping[str, Formula], locales: Mapping[str, str]) -> str:
    """The configuration that names the functions and describes them in the Function Wizard."""

    def described(name: str, text: str) -> str:
        texts = {locale: translate_help(text, each) for locale, each in locales.items()}
        return localised("DisplayName", {"en-US": name}) + localised("Description", texts)

    nodes = []
    for name, formula in functions.items():
        parameters = "".join(
            node(_parameter(index), described(argument.name, argument.help))
            for index, argument in enumerate(formula.arguments)
        )
        body = (
            described(name, formula.summary)
            + value("Category", "Add-In")
            # The name in an .xlsx file.
            + localised("CompatibilityName", {"en-US": name})
            + f'<node oor:name="Parameters">{parameters}</node>'
        )
        nodes.append(node(method(name), body))
    service = node(SERVICE, f'<node oor:name="AddInFunctions">{"".join(nodes)}</node>')
    return component("CalcAddIns", f'<node oor:name="AddInInfo">{service}</node>')
