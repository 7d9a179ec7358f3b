"""`relsheet report`: what the document says, its drawing, and the files that it must keep."""

import itertools
import random
import re
import shutil
import zipfile
from dataclasses import replace

import docx
import pytest
from lxml import etree

from relsheet.formulas.cells.diagnostics import BELOW_TABLE
from relsheet.systems import Probabilities, bottom_up
from relsheet_addin.cli import main
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model import tree_layout
from relsheet_workbooks.model.sheets import Paragraph
from relsheet_workbooks.templates import read_inputs
from relsheet_workbooks.templates.valves import report as reporting
from relsheet_workbooks.templates.valves.report import figures, write_report
from tests.support.edits import editing
from tests.support.office import convert
from tests.support.validator import rejections
from tests.support.workbooks import findings, make
from tests.workbooks.templates.valves.workbook_inputs import CLEARED, known, own, rated

SECTIONS = {
    "en": ["Task", "Main assumptions", "Input data", "Sources", "Calculation", "Results"],
    "ru": ["Задача", "Основные допущения", "Исходные данные", "Источники", "Расчёт", "Результаты"],
}
WRITTEN = {
    "remedies": "Fit a second actuator.",
    "proposals": "Test it.",
    "decision": "Go on.\nYes.",
}


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return make("valves", tmp_path_factory.mktemp("report") / "valve.xlsx")


@pytest.fixture
def workbook(example, tmp_path):
    return shutil.copy(example, tmp_path / "мой клапан.xlsx")


def lines(path):
    """Every paragraph, with those in tables and drawings."""
    body = docx.Document(path).element.body
    return ["".join(run.text for run in each.r_lst) for each in body.xpath(".//w:p")]


def rows(path):
    tables = docx.Document(path).tables
    return [[cell.text for cell in row.cells] for table in tables for row in table.rows]


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_sections_of_clause_9_with_values_and_verdicts(tmp_path, language):
    report = write_report(
        make("valves", tmp_path / "valve.xlsx", language, required=0.92, method="exact")
    )
    assert report.path == tmp_path / "valve.docx"
    paragraphs = docx.Document(report.path).paragraphs
    headings = [each.text for each in paragraphs if each.style.name == "Heading 1"]
    for number, (heading, start) in enumerate(zip(headings, SECTIONS[language], strict=True), 1):
        assert heading.startswith(f"{number} {start}")
    found = [[cell.replace(",", ".") for cell in row[1:]] for row in rows(report.path)]
    met, missed = {
        "en": ("requirement met", "for comparison: not met"),
        "ru": ("соответствует", "справочно: не соответствует"),
    }[language]
    assert ["0.937728", "≥ 0.92", met] in found
    assert ["0.912591", "≥ 0.92", missed] in found
    assert ["exp(−3 · 5 · 2.5·10⁻⁸ · (30000 + 0.001 · 0))", "0.988813", "(11)"] in found
    if language == "ru":
        text = re.sub(r"[a-z]+_[a-z_:]+", "", " ".join(lines(report.path)))  # codes to confirm
        assert set(re.findall("[a-z]{3,}", text)) == {
            "exp",
            "min",
            "relsheet",
            "valve",
            "xlsx",
        }


def test_the_engineer_s_words_come_from_cells_and_are_never_made_up(tmp_path, workbook):
    blank = write_report(workbook)
    assert sum("To be written by the engineer" in line for line in lines(blank.path)) == 3
    assert "Decision on the next stage" in blank.notices[-1]
    written = write_report(make("valves", tmp_path / "written.xlsx", **WRITTEN))
    assert lines(written.path)[-2:] == ["Go on.", "Yes."]
    assert {"Fit a second actuator.", "Test it."} <= set(lines(written.path))
    assert not any("Still to be written" in each for each in written.notices)


def test_names_stay_text(tmp_path):
    names = ["=1+1", "<w:b/> & {x}", "a_b^(c)", '"阀门"']
    parts = [known(f"p{index}", 0.99, name) for index, name in enumerate(names)]
    parts.append(known("x_1", 0.99, "bell\x07"))
    path = make("valves", tmp_path / "valve.xlsx", **CLEARED | {"parts": parts}, valve="=2+2")
    found = lines(write_report(path).path)
    assert [found.count(name) for name in names] == [3] * 4  # in the inputs, form В and the drawing
    assert {"=2+2", "p2 – a_b^(c)"} <= set(found)


def test_a_valve_with_no_parts_has_a_report_with_no_drawing(tmp_path):
    inputs = CLEARED | {"modes": [["leak", "body"], ["leak", "seal"]], "required": 0.81}
    path = write_report(make("valves", tmp_path / "valve.xlsx", **inputs, period=None)).path
    assert ["leak: seal", "0.811/2", "0.900000", "(33)"] in rows(path)
    assert not docx.Document(path).element.xpath("//w:drawing")


def test_libreoffice_reads_the_russian_drawing(tmp_path):
    path = write_report(make("valves", tmp_path / "valve.xlsx", "ru")).path
    ids = docx.Document(path).element.xpath("//*[local-name()='cNvPr' or local-name()='docPr']/@id")
    assert len(set(ids)) == len(ids) > 27
    with zipfile.ZipFile(convert(path, "odt", tmp_path)) as archive:
        content = etree.fromstring(archive.read("content.xml"))
    shapes = ["".join(each.itertext()) for each in content.iterfind(".//{*}g/{*}custom-shape")]
    assert any(re.search("R45.*0,980000Электропривод", text) for text in shapes)
    assert shapes.count("И") == 8


def drawn_structure(size, widths, scheme, kinds=("and",)):
    """A random valve and its figures, whose boxes must stay on the page and apart."""
    generator = random.Random(size)
    words = ["", "Шток", "Негерметичность по отношению к внешней среде", "Ж" * 300]
    parts = [known(f"p{index}", 0.999, generator.choice(words)) for index in range(size)]
    free, gates = [part[0] for part in parts], []
    while len(free) > 1:
        width = generator.choice(widths)
        inputs, free = free[:width], free[width:]
        inputs += ["g0"] * (len(gates) % 5 == 4)
        free.insert(generator.choice([0, len(free)]), f"g{len(gates)}")
        gates.append(
            [f"g{len(gates)}", generator.choice(words), generator.choice(kinds), "; ".join(inputs)]
        )
    case = own(parts=parts, structure=gates, scheme=scheme).case
    drawn = [x for x in figures.section(case, case.by_parts) if isinstance(x, tree_layout.Figure)]
    for figure in drawn:
        assert figure.height <= tree_layout.TALLEST
        edges = [(b.x, b.y, b.x + b.width, b.y + b.height) for b in figure.boxes]
        for left, top, right, bottom in edges:
            assert 0 <= left < right <= tree_layout.WIDTH
            assert -1e-9 <= top < bottom <= figure.height + 1e-9
        for one, other in itertools.combinations(edges, 2):
            assert any(one[i + 2] <= other[i] or other[i + 2] <= one[i] for i in (0, 1))
    return case.valve, drawn


@pytest.mark.parametrize(("size", "widths"), [(2, [2]), (150, [2, 3, 8, 40]), (300, [2])])
def test_the_drawing_shows_every_link_once_and_nothing_overlaps(size, widths):
    valve, drawn = drawn_structure(size, widths, "modes")
    links = 0
    for figure in drawn:
        links += sum(box.kind != "sign" for box in figure.boxes) - 1
        for box in figure.boxes:
            if pointer := re.fullmatch(r"see Figure (\d+)", box.lines[-1]):
                there = drawn[int(pointer[1]) - 1].boxes
                opened = {b.lines[0].split(":")[0] for b in there if "Figure" not in b.lines[-1]}
                assert box.lines[0].split(":")[0] in opened
    assert links == sum(valve.tree.uses.values())


@pytest.mark.parametrize(("size", "widths"), [(150, [2, 3, 8, 40]), (200, [2]), (90, [90])])
def test_a_large_block_diagram_shows_every_part_once(size, widths):
    valve, drawn = drawn_structure(size, widths, "blocks", ("and", "or", 2))
    codes = [box.lines[0] for figure in drawn for box in figure.boxes]
    assert sorted(code for code in codes if code in valve.data) == sorted(valve.data)


def conducts(figure, working):
    """Whether the lines and the working blocks join the two ends of a figure."""
    wires = [(x, y, x + width, y + height) for x, y, width, height in figure.lines]
    boxes = [b for b in figure.boxes if b.lines[0] in working]
    pieces = wires + [(b.x, b.y, b.x + b.width, b.y + b.height) for b in boxes]
    reached, end = [min(wires)], max(wires, key=lambda wire: wire[2])
    for one in reached:
        reached += [
            other
            for other in pieces
            if other not in reached
            and all(one[i] <= other[i + 2] + 1e-6 and other[i] <= one[i + 2] + 1e-6 for i in (0, 1))
        ]
    return end in reached


@pytest.mark.parametrize(("size", "widths"), [(5, [2]), (7, [3, 2]), (9, [7, 2]), (8, [8])])
@pytest.mark.parametrize("kinds", [("and", "or"), ("or", "and")])
def test_the_block_diagram_conducts_just_when_the_valve_works(size, widths, kinds):
    valve, [figure] = drawn_structure(size, widths, "blocks", kinds)
    generator = random.Random(1)
    for share in (0, 1, *[0.5, 0.85] * 10):
        state = {
            code: Probabilities.working(int(generator.random() < share)) for code in valve.data
        }
        works = bottom_up(valve.tree, state)[valve.tree.top].reliability
        assert conducts(figure, {code for code in state if state[code].reliability}) == works


def test_the_report_states_what_was_read_and_every_notice(workbook):
    with editing(workbook) as book:
        book["Parts"]["A70"] = 12.5
    report = write_report(workbook)
    text = "\n".join(lines(report.path))
    assert 'sheet "Parts", rows 5 to 17' in text
    assert "Rows of parts: 13" in text
    assert "A70" in report.notices[0]
    assert report.notices[0] in text
    assert "Single points of failure, each of which fails the valve alone (13 of 13)" in text
    assert ["Combine strengths and parameters by", "minimum"] in rows(report.path)
    with zipfile.ZipFile(report.path) as archive:
        assert not any(b"stylesWithEffects" in archive.read(name) for name in archive.namelist())


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_report_has_the_workbook_s_open_points_confirmations_and_notes(tmp_path, language):
    parts = [rated("a", 1e-6, beta1=None), rated("b", 1e-6, beta1=0.001)]
    inputs = CLEARED | {"parts": parts, "confirmed": "beta1_empty; example_value:valve"}
    path = make("valves", tmp_path / "valve.xlsx", language, **inputs)
    found, said = findings(path), lines(write_report(path).path)
    notes = [each.text for each in found.sheets[-1].blocks if isinstance(each, Paragraph)]
    assert (len(found.open_points), len(notes)) == (2, 3)
    assert {translate(each, language) for each in (*found.open_points, *notes)} <= set(said)


@pytest.mark.parametrize("changes", [{}, {"critical": "R99"}])
def test_a_withheld_result_has_a_report_with_no_verdict_or_figure(tmp_path, monkeypatch, changes):
    path = make("valves", tmp_path / "valve.xlsx", **changes)
    unread = BELOW_TABLE("A column is not read.", severity="withhold")
    inputs = replace(read_inputs(path), diagnostics=[unread])
    monkeypatch.setattr(reporting, "read_inputs", lambda _: inputs)
    report = write_report(path)
    text = "\n".join(lines(report.path))
    assert report.headline == "No verdict: the input is in doubt."
    assert report.headline in text and "A column is not read." in text
    assert not re.search(r"meets every|requirement met|0\.912591|0\.937728", text)


def test_the_frame_has_the_title_blocks_of_forms_2_and_2a(tmp_path, workbook):
    inputs = {"frame": "да", "document": "ЦКБ 001 РР", "organisation": "ЦКБ <1>"}
    path = write_report(make("valves", tmp_path / "valve.xlsx", "ru", **inputs)).path
    title_page, text = docx.Document(path).sections
    assert not title_page.footer.tables
    for footer, height in ((text.first_page_footer, 40), (text.footer, 15)):
        [table] = footer.tables
        assert sum(column.width.mm for column in table.columns) == pytest.approx(185, abs=0.1)
        assert sum(row.height.mm for row in table.rows) == pytest.approx(height, abs=0.1)
        assert table.cell(0, 5).text == "ЦКБ 001 РР"
    assert text.first_page_footer.tables[0].cell(5, 6).text == "ЦКБ <1>"
    assert main(["report", str(workbook), "--frame"]) == 0
    assert len(docx.Document(workbook.with_suffix(".docx")).sections) == 2


def test_a_framed_report_with_a_block_diagram_is_valid_open_xml(tmp_path):
    workbook = make("valves", tmp_path / "valve.xlsx", scheme="blocks", frame="yes")
    assert rejections(write_report(workbook).path) == []


def test_an_untouched_report_is_replaced_and_the_workbook_is_left_alone(workbook, capsys):
    before = workbook.read_bytes()
    assert [main(["report", str(workbook)]) for _ in range(2)] == [0, 0]
    assert "0.937728" in capsys.readouterr().out
    assert sorted(each.suffix for each in workbook.parent.iterdir()) == [".docx", ".xlsx"]
    assert workbook.read_bytes() == before


def edit(path):
    document = docx.Document(path)
    document.add_paragraph("My own remark.")
    document.save(path)


@pytest.mark.parametrize(
    ("touch", "reason"),
    [
        (edit, "has been edited"),
        (lambda path: docx.Document().save(path), "not a relsheet report"),
        (lambda path: path.write_bytes(b"notes"), "not a relsheet report"),
        (lambda path: path.with_name(f"~${path.name[2:]}").touch(), "is open in Word"),
        (lambda path: path.chmod(0o444), "is read-only"),
    ],
)
def test_a_report_that_someone_worked_on_is_kept(workbook, capsys, touch, reason):
    first = write_report(workbook).path
    touch(first)
    before = first.read_bytes()
    assert main(["report", str(workbook)]) == 0
    output = capsys.readouterr()
    assert first.read_bytes() == before
    assert reason in output.err
    assert output.out.endswith("мой клапан (new).docx\n")


def test_an_edited_second_report_is_kept_too(workbook):
    for name in ("мой клапан.docx", "мой клапан (new).docx", "мой клапан (new 2).docx"):
        path = write_report(workbook).path
        assert path.name == name
        edit(path)


def test_what_cannot_be_reported_is_refused_and_writes_nothing(workbook, tmp_path, capsys):
    for arguments, message in [
        ([make("flight", tmp_path / "flight.xlsx")], "only a valves workbook"),
        ([make("valves", tmp_path / "bad.xlsx", critical="R99")], "'R99'"),
        ([tmp_path / "missing.xlsx"], "missing.xlsx"),
        ([workbook, "--out", workbook], "ends in .docx"),
        ([workbook, "--out", tmp_path / "nowhere" / "a.docx"], "does not exist"),
    ]:
        assert main(["report", *map(str, arguments)]) == 2
        assert message in capsys.readouterr().err
    assert not list(tmp_path.glob("*.docx"))
