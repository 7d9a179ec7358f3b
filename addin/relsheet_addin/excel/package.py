"""Build relsheet.xlam from the add-in template of the installed xlwings.

The template gives a VBA project that Excel itself has saved, and none of its code is kept. Its one
sheet becomes a table: a key in column A, then a setting, or a formula's summary, category, number
of arguments and their help.
"""

import hashlib
import io
import zipfile
from pathlib import Path

from lxml import etree
from lxml.builder import ElementMaker  # type: ignore[import-not-found]

from relsheet import __version__
from relsheet.formulas.cells.grid import column_letters
from relsheet.text import Text
from relsheet_addin import live
from relsheet_addin.actions import buttons
from relsheet_addin.excel import functions, project, ribbon
from relsheet_addin.excel.interpreter import Interpreter
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.xlsx.package import MAIN, parse, serialise

FILE_NAME = "relsheet.xlam"

_SHEET_PART = "xl/worksheets/sheet1.xml"
_PROPERTIES = b"""\
<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<cp:coreProperties xmlns:dc="http://purl.org/dc/elements/1.1/"
 xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties"
><dc:title>relsheet</dc:title></cp:coreProperties>"""
_WORDING = {
    **buttons.WORDING,
    "no_python": Text("Excel could not start relsheet. Press Check set-up on the relsheet tab."),
    "no_program": Text("relsheet is missing from this computer. Install it again."),
    "why_name": Text(
        "#NAME? means that Excel does not know a name in this formula. Check how the function and "
        "its ranges are spelled, and that each word among its arguments is in quotation marks. If "
        "they are right, enter the formula again: press F2 and then Enter, or Ctrl+Shift+Enter if "
        "it is in braces."
    ),
    "why_spill": Text(
        "#SPILL! means that the formula gives several cells and has no room for them. Clear the "
        "cells below it and to its right, or move it out of a table or a merged cell. To get one "
        "value, give its key as the argument 'field'."
    ),
}


def build(interpreter: Interpreter, language: str) -> bytes:
    """The add-in, set to start this interpreter and to speak this language."""
    with zipfile.ZipFile(io.BytesIO(project.template_with_our_vba(interpreter))) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    if not {_SHEET_PART, ribbon.PART} <= parts.keys():
        raise project.unknown_template(interpreter)
    parts |= {
        _SHEET_PART: _sheet(_table(interpreter, language)),
        ribbon.PART: ribbon.markup(language),
        "_rels/.rels": ribbon.linked(parts["_rels/.rels"]),
        "xl/workbook.xml": _workbook(parts["xl/workbook.xml"]),
        "docProps/core.xml": _PROPERTIES,
    }
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as target:
        for name, content in parts.items():
            target.writestr(name, content)
    return output.getvalue()


def settings(interpreter: Interpreter) -> dict[str, str]:
    """What an add-in must agree with to work with this installation."""
    source = "".join(project.modules(interpreter).values())
    return {
        "relsheet": __version__,
        "xlwings": interpreter.xlwings_version,
        "python": str(interpreter.executable),
        "command": interpreter.command,
        "dll_folder": str(interpreter.dll_folder),
        "vba_digest": hashlib.sha256(source.encode()).hexdigest(),
    }


def stored_settings(path: Path) -> dict[str, str]:
    """Columns A and B of a built add-in's sheet."""
    with zipfile.ZipFile(path) as archive:
        rows = etree.fromstring(archive.read(_SHEET_PART)).iter(f"{MAIN}row")
    texts = ([node.text or "" for node in row.iter(f"{MAIN}t")] for row in rows)
    return {row[0]: row[1] for row in texts if len(row) > 1}


def _workbook(content: bytes) -> bytes:
    """The list of sheets, with a view that is not hidden: `MacroOptions` refuses such a book."""
    root = parse(content)
    for node in list(root):
        if etree.QName(node).localname in ("AlternateContent", "definedNames", "extLst"):
            root.remove(node)
    for view in root.iter(f"{MAIN}workbookView"):
        view.attrib.pop("visibility", "")
    for sheet in root.iter(f"{MAIN}sheet"):
        sheet.set("name", "Settings")
    return serialise(root)


def _table(interpreter: Interpreter, language: str) -> list[list[str]]:
    wording = {key: translate(text, language) for key, text in _WORDING.items()}
    pairs = {**settings(interpreter), "language": language, **wording}
    return [[key, value] for key, value in pairs.items()] + [
        [
            name,
            functions.summary(formula, language),
            functions.category(formula, language),
            str(len(formula.arguments)),
            *functions.argument_help(formula, language),
        ]
        for name, formula in live.functions().items()
    ]


def _sheet(table: list[list[str]]) -> bytes:
    make = ElementMaker(namespace=MAIN[1:-1], nsmap={None: MAIN[1:-1]})
    data = make.sheetData()
    for number, texts in enumerate(table, 1):
        cells = (
            make.c(make("is", make.t(text)), r=f"{column_letters(column)}{number}", t="inlineStr")
            for column, text in enumerate(texts, 1)
        )
        data.append(make.row(*cells, r=str(number)))
    # The code name ties the sheet to its module in the template's VBA project.
    return serialise(make.worksheet(make.sheetPr(codeName="Sheet2"), data))
