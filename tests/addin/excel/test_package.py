"""The .xlam as a file."""

import re
import zipfile
from dataclasses import replace

import pytest
from lxml import etree
from pyopenvba import ExcelFile
from pyopenvba.cfb import CFB
from pyopenvba.interpreter._inventory import members_of

from relsheet_addin import live
from relsheet_addin.actions.buttons import BUTTONS
from relsheet_addin.excel import functions, package
from relsheet_addin.excel.interpreter import Interpreter
from relsheet_workbooks import templates
from relsheet_workbooks.i18n import LANGUAGES, translate_help
from relsheet_workbooks.i18n import russian as russian_table
from tests.addin.excel.vba_rules import RESERVED, public_names, syntax_errors


def ours(addin):
    return {name: code for name, code in addin[1].items() if re.match("Relsheet|This", name)}


def test_the_project_is_sound_and_has_every_formula(english):
    path, sources = english
    with ExcelFile(path) as addin:
        assert addin.validate() == []
        assert sorted(addin.module_names()) == sorted(sources)
        assert addin.vba_project().name == "relsheet"
        assert b'Name="relsheet"' in CFB.from_bytes(addin.vba_project_bytes()).get_stream("PROJECT")
        assert [each.name for each in addin.references()] == ["Office"]
    assert sources.keys() - ours(english).keys() == {"Sheet2"}
    assert public_names(sources["RelsheetFormulas"]) == set(map(str.lower, live.functions()))


def test_only_the_formulas_are_offered_to_the_user(english):
    classes = {"ThisWorkbook", "Sheet2"}
    offered = {name for name, code in english[1].items() if "Option Private Module" not in code}
    assert offered - classes == {"RelsheetFormulas"}


def test_no_name_is_ambiguous(english):
    names = [name for code in english[1].values() for name in public_names(code)]
    names += map(str.lower, english[1])
    assert len(names) == len(set(names))


def test_the_generated_vba_parses(english):
    """The grammar is slow. The written modules are parsed by the interpreter that runs them."""
    assert syntax_errors("Sub Broken(Optional type)\r\nEnd Sub\r\n")
    assert syntax_errors(english[1]["RelsheetFormulas"]) == []


def test_the_vba_is_the_same_in_any_code_page_and_within_the_line_limit(english, russian):
    assert ours(english) == ours(russian)
    for source in ours(english).values():
        assert source.isascii()
        assert max(map(len, source.splitlines())) <= 1023


def test_no_variable_has_a_reserved_name(english):
    names = re.findall(r"(\w+)(?:\(\))? As ", "".join(ours(english).values()))
    assert len(names) > 100
    assert not set(map(str.lower, names)) & RESERVED


def test_the_members_of_excel_that_vba_names_exist(english):
    used = re.findall(r"\bApplication\.(\w+)", "".join(ours(english).values()))
    assert set(map(str.lower, used)) <= members_of("Application", "excel")


@pytest.mark.parametrize("formula", live.functions().values(), ids=lambda formula: formula.name)
def test_names_and_help_are_within_excels_limits(formula):
    names = functions.parameters(formula)
    assert re.fullmatch(r"REL_[A-Z0-9_]{1,250}", formula.name)
    assert all(re.fullmatch(r"[a-z][a-z0-9_]*", name) for name in names)
    assert not set(names) & RESERVED
    assert 1 <= len(names) == len(set(names)) <= 29
    assert len(f"{formula.name}({','.join(names)})") <= 254
    for language in LANGUAGES:
        texts = [functions.summary(formula, language), functions.category(formula, language)]
        assert all(0 < len(each) <= 255 for each in texts)
        assert all(0 < len(each) <= 255 for each in functions.argument_help(formula, language))


def test_a_reserved_argument_is_renamed_and_long_help_is_cut():
    formula = live.functions()["REL_KOFN"]
    formula = replace(formula, inputs=[replace(formula.inputs[0], name="scale", help="x" * 300)])
    assert functions.parameters(formula) == ["scale_"]
    assert functions.argument_help(formula, "en") == ["x" * 252 + "..."]


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_category_has_at_most_32_characters(language):
    """[MS-OI29500] 2.1.575. A longer one would be cut, so its whole name is measured here."""
    formulas = live.functions().values()
    names = {f"relsheet: {translate_help(each.category, language)}" for each in formulas}
    assert [name for name in names if len(name) > 32] == []
    assert names == {functions.category(each, language) for each in formulas}


def test_the_dll_is_declared_for_either_excel_as_xlwings_declares_it(english):
    with ExcelFile(Interpreter.current().xlwings_folder / "quickstart_addin_ribbon.xlam") as stock:
        theirs = stock.get_module("xlwings")
    declaration = r'PtrSafe Function XLPyDLLActivateAuto Lib "(.*)" \((.*)\) As Long'

    def shapes(source):
        found = re.findall(declaration, source)
        return [(dll, re.findall(r"(By\w+) \w+ As (\w+)", given)) for dll, given in found]

    assert shapes(english[1]["RelsheetDll"]) == shapes(theirs) != []


def test_the_ribbon_has_every_command_and_template_and_calls_macros_that_exist(russian):
    path, sources = russian
    with zipfile.ZipFile(path) as archive:
        links = etree.fromstring(archive.read("_rels/.rels"))
        ribbon = etree.fromstring(archive.read("customUI/customUI.xml"))
    (link,) = (each for each in links if each.get("Target") == "customUI/customUI.xml")
    assert "/office/2006/" in link.get("Type")
    assert "/office/2006/" in ribbon.tag
    labels = [each.get("label") for each in next(ribbon.iter("{*}group"))]
    assert labels == [russian_table()[each.label] for each in BUTTONS.values()]
    assert [each.get("tag") for each in next(ribbon.iter("{*}menu"))] == templates.kinds()
    for button in ribbon.iter("{*}button"):
        callback = f"Public Sub {button.get('onAction')}(control As IRibbonControl)"
        assert callback in sources["RelsheetRibbon"]


def test_every_setting_that_vba_asks_for_is_on_the_sheet(english):
    asked = set(re.findall(r'RelsheetSetting\("(\w+)"\)', "".join(ours(english).values())))
    assert {"language", "why_spill"} <= asked <= package.stored_settings(english[0]).keys()


def test_the_workbook_has_no_hidden_view(english):
    with zipfile.ZipFile(english[0]) as archive:
        book = etree.fromstring(archive.read("xl/workbook.xml"))
    assert [view.get("visibility") for view in book.iter("{*}workbookView")] == [None]


def test_the_sheet_keeps_the_code_name_of_its_module(english):
    with zipfile.ZipFile(english[0]) as archive:
        sheet = etree.fromstring(archive.read("xl/worksheets/sheet1.xml"))
    assert sheet.find("{*}sheetPr").get("codeName") in english[1]
