"""The Russian table has every text of the product, and nothing else."""

import ast
import tomllib
from importlib import resources
from string import Formatter

from relsheet.formulas import catalogue
from relsheet.text import Text
from relsheet_workbooks.i18n import russian, translate
from tests.support.environment import ROOT

PLACED = [
    (path, node)
    for folder in ("engine", "workbooks", "worker", "addin")
    for path in (ROOT / folder).rglob("*.py")
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
]
NODES = [node for _, node in PLACED]
CALLS = [
    node
    for node in NODES
    if isinstance(node, ast.Call)
    and getattr(node.func, "id", None) == "Text"
    and isinstance(node.args[0], ast.Constant)
]
HELP = {
    text
    for formula in catalogue.formulas().values()
    for text in (formula.summary, formula.category, *(each.help for each in formula.arguments))
}


def placeholders(pattern):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(pattern) if name}


def test_every_text_has_its_russian():
    assert len(CALLS) > 100
    assert ({node.args[0].value for node in CALLS} | HELP) - set(russian()) == set()


def test_the_files_agree_on_a_pattern_that_several_hold():
    folder = resources.files("relsheet_workbooks.i18n") / "ru"
    assert [
        (file.name, pattern)
        for file in folder.iterdir()
        for pattern, text in tomllib.loads(file.read_text(encoding="utf-8")).items()
        if text != russian()[pattern]
    ] == []


def test_every_error_that_a_user_can_get_is_translatable():
    """A message is a `Text`, not a plain or formatted string."""
    position = {"InputError": 0, "ConvergenceError": 0, "OperationError": 0}
    position |= {"at": 1, "refuse": 1, "refusal": 2}
    plain = []
    for path, node in PLACED:
        name = isinstance(node, ast.Call) and getattr(
            node.func, "id", getattr(node.func, "attr", "")
        )
        message = node.args[position[name] :][:1] if name in position else []
        if message and isinstance(message[0], ast.Constant | ast.JoinedStr | ast.BinOp):
            plain.append(f"{path.relative_to(ROOT).as_posix()}:{node.lineno}")
    # `checks.wrong_type` is for Python callers alone.
    assert [each for each in plain if "relsheet/checks.py" not in each] == []


def test_no_translation_is_left_over():
    constants = {node.value for node in NODES if isinstance(node, ast.Constant)}
    assert set(russian()) - constants - HELP == set()


def test_a_translation_shows_the_same_values_in_the_same_form():
    patterns = {node.args[0].value for node in CALLS}
    translated = {pattern: russian().get(pattern, pattern) for pattern in patterns}
    assert [en for en, ru in translated.items() if placeholders(en) != placeholders(ru)] == []


def test_russian_has_decimal_commas_and_leaves_the_users_text_alone():
    time = Text("{time:,.{decimals}f} {unit}", time=1234.5, decimals=1, unit=Text("h"))
    assert translate(time, "ru") == "1\N{NO-BREAK SPACE}234,5 ч"
    assert translate("Plans", "ru") == "Plans"
    assert translate(Text("Plans"), "ru") == "Планы"
