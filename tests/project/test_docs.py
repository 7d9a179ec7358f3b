"""The manual's examples run and print what it says, and its links and pictures are there.

A page's blocks run in order, in an empty folder: `python` as doctests, `console` through the
command line, and `csv NAME` by saving that file.
"""

import doctest
import re
import shlex

import pytest

from relsheet.formulas import catalogue
from relsheet.formulas.spec import ScalarResult
from relsheet_addin.cli import build_parser, main
from relsheet_workbooks import templates
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.xlsx.builder import build
from tests.support.environment import ROOT
from tests.support.workbooks import calculate
from tools import pictures, tutorial
from tools.reference import rounded

DOCS = ROOT / "docs"
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(DOCS.rglob("*.md"))]
BLOCK = re.compile(r"^```(python|console|csv) ?(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
FLAGS = doctest.NORMALIZE_WHITESPACE


def read(page):
    return page.read_text(encoding="utf-8")


def pages(wanted):
    chosen = [page for page in PAGES if wanted(read(page))]
    return pytest.mark.parametrize("page", chosen, ids=lambda page: page.name)


def links(page):
    """The file and the anchor of each link within the project."""
    for target in re.findall(r"\]\((?!https?:)([^)]+)\)", read(page)):
        file, _, anchor = target.partition("#")
        yield (page.parent / file).resolve() if file else page, anchor


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.+)", read(page))
    return {re.sub(r"[^\w\- ]", "", each).lower().replace(" ", "-") for each in headings}


@pages(BLOCK.search)
def test_examples(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, file, text in BLOCK.findall(read(page)):
        if kind == "csv":
            (tmp_path / file).write_text(text, encoding="utf-8")
        elif kind == "python":
            example = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            result = doctest.DocTestRunner(optionflags=FLAGS).run(example, clear_globs=False)
            assert result.attempted and not result.failed, capsys.readouterr().out
            names = example.globs
        else:
            for step in re.split(r"^\$ ", text.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
                command, _, expected = step.partition("\n")
                program, *arguments = shlex.split(command)
                assert program == "relsheet"
                status, printed = main(arguments), capsys.readouterr()
                assert status == (2 if re.search("(?m)^relsheet: ", expected) else 0), printed.err
                shown = printed.err if status else printed.out
                matches = doctest.OutputChecker().check_output(expected, shown, FLAGS)
                assert matches or not expected, f"{command}\n{shown}"


@pages(lambda text: "](" in text)
def test_links_lead_somewhere(page):
    broken = [
        f"{file.name}#{anchor}"
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_the_readme_leads_to_every_page():
    assert set(PAGES) - {file for file, _ in links(ROOT / "README.md")} == {ROOT / "README.md"}


def test_every_picture_is_shown_and_small():
    shown = {file for page in PAGES for file, _ in links(page) if file.suffix == ".png"}
    assert shown == set((DOCS / "images").iterdir())
    assert {DOCS / "images" / f"{kind}.png" for kind in templates.kinds()} <= shown
    assert [file.name for file in shown if file.stat().st_size > 120_000] == []


def test_every_picture_can_be_drawn_again():
    assert set(pictures.names()) == {file.stem for file in (DOCS / "images").iterdir()}


def test_every_formula_that_is_named_exists():
    known = {*catalogue.formulas(), "REL_LAST_ERROR", "REL_JOB_STATUS"}
    named = {name for page in PAGES for name in re.findall(r"\bREL_\w*[A-Z0-9]\b", read(page))}
    assert named - known == set()


def test_every_workbook_and_command_is_listed():
    for page in (ROOT / "README.md", DOCS / "choosing.md", DOCS / "ru" / "guide.md"):
        assert [kind for kind in templates.kinds() if f"[`{kind}`]" not in read(page)] == []
    commands = re.findall(r"(?m)^    (\w+)", build_parser().format_help())
    assert commands and [c for c in commands if f"`{c}" not in read(DOCS / "commands.md")] == []


def test_every_result_key_has_a_meaning():
    undefined = [
        f"{name}: {key}"
        for name, formula in catalogue.formulas().items()
        if not isinstance(formula.result, ScalarResult)
        for key in formula.result.keys
        if not formula.result.meanings.get(key)
    ]
    assert undefined == []


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (19448.6, "19449"),
        (-140.24, "-140.2"),
        (5.99999992e-16, "6E-16"),
        (0.9999917516, "0.99999175"),
        (0.0, "0"),
        (0.12345 - 1e-15, "0.1234"),
        (0.12345 + 1e-15, "0.1234"),
    ],
)
def test_the_reference_rounds_alike_on_every_platform(value, shown):
    assert rounded(value) == shown


def test_the_tutorial_quotes_its_own_verdict(tmp_path):
    inputs = tutorial.inputs("en", has_log=True)
    build(inputs.template, tmp_path / "a.xlsx", "en", inputs)
    (verdict,) = (sheet for sheet in calculate(tmp_path / "a.xlsx") if sheet.name == "Verdict")
    for language, page in (("en", DOCS / "tutorial.md"), ("ru", DOCS / "ru" / "guide.md")):
        said = " ".join(translate(each, language) for each in (verdict.reading, verdict.headline))
        quotes = re.findall(r"(?m)^> (.+)", read(page))
        assert quotes and [each for each in quotes if each not in " ".join(said.split())] == []
    for unit, start, stop, failed in tutorial.LOG:
        row = f"| {unit} | {start} | {stop} | {'yes' if failed else 'no'} |"
        assert row in read(DOCS / "tutorial.md")
