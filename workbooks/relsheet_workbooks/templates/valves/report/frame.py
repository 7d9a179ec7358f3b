"""The frame and title block of GOST 2.104, which ST CKBA 008, 9.1, asks for through GOST 2.105.

The title page has the frame alone, the first page of text has form 2, and the rest have form 2a.
The frame is drawn in the page header, and the title block is a table in the footer. Lengths are in
millimetres.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from docx.document import Document
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.section import Section
from docx.shared import Mm

from relsheet.text import Text
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.templates.valves.report import markup, shapes
from relsheet_workbooks.templates.valves.report.contents import Contents

_LEFT, _EDGE, _WIDTH, _HEIGHT, _ROW = 20, 5, 185, 287, 5
_CHANGES = (7, 10, 23, 15, 10)
_CHANGE_TITLES = Text("Rev."), Text("Sheet"), Text("Doc. no."), Text("Sign."), Text("Dated")
_ROLES = Text("Prepared"), Text("Checked"), "", Text("Std. check"), Text("Approved")
# From the bottom of the left margin upwards, each with its length.
_FILING = (
    (Text("Original no."), 25),
    (Text("Signature and date"), 35),
    (Text("Replaces no."), 25),
    (Text("Duplicate no."), 25),
    (Text("Signature and date"), 35),
)
_FIRST_SHAPE = 10**6
_THIN_PARAGRAPH = '<w:spacing w:before="0" w:after="0" w:line="20" w:lineRule="exact"/>'


@dataclass(frozen=True)
class _Field:
    """A cell over `span` columns. With `merge` it starts or continues one of several rows."""

    runs: str = ""
    span: int = 1
    merge: str = ""


def add(document: Document, contents: Contents, language: str) -> None:
    """Frame the document's last section, and the title page, which is the section before it."""
    ids = itertools.count(_FIRST_SHAPE)
    title_page, text = document.sections
    title_page.different_first_page_header_footer = False
    blocks = _TitleBlocks(contents, language)
    for header, footer, table in (
        (title_page.header, title_page.footer, ""),
        (text.first_page_header, text.first_page_footer, blocks.first()),
        (text.header, text.footer, blocks.later()),
    ):
        border = markup.paragraph("".join(_border(language, ids)), "Normal")
        end = markup.paragraph("", "Normal", _THIN_PARAGRAPH)
        for part, xml in ((header, border), (footer, table + end)):
            part.is_linked_to_previous = False
            part._element[:] = list(parse_xml(f"<w:body {nsdecls('w')}>{xml}</w:body>"))
    for section in document.sections:
        _set_margins(section)


def _set_margins(section: Section) -> None:
    section.left_margin, section.right_margin = Mm(_LEFT + 7.5), Mm(_EDGE + 7.5)
    section.header_distance, section.top_margin = Mm(_EDGE), Mm(_EDGE + 10)
    # The paragraph that must follow a table is 0.35 mm high. A taller footer moves the text up.
    section.footer_distance, section.bottom_margin = Mm(_EDGE - 0.35), Mm(_EDGE + 15 + 10)


def _border(language: str, ids: Iterator[int]) -> Iterator[str]:
    yield shapes.frame(next(ids), _LEFT, _EDGE, _WIDTH, _HEIGHT)
    y = _EDGE + _HEIGHT
    for title, length in _FILING:
        y -= length
        yield shapes.frame(next(ids), _LEFT - 12, y, 5, length, translate(title, language))
        yield shapes.frame(next(ids), _LEFT - 7, y, 7, length)


class _TitleBlocks:
    def __init__(self, contents: Contents, language: str) -> None:
        self._contents, self._language = contents, language

    def _words(self, text: str, size: int = 8) -> str:
        return markup.run(translate(text, self._language), f'<w:sz w:val="{2 * size}"/>')

    def _changes(self, row: int) -> list[_Field]:
        return [_Field(self._words(title, 7) if row == 2 else "") for title in _CHANGE_TITLES]

    def first(self) -> str:
        """Form 2: 185 by 40."""
        contents, rows = self._contents, []
        for row in range(3):
            rows.append([*self._changes(row), _tall(self._words(contents.number, 14), 6, row)])
        name = "\n".join(
            filter(None, (translate(x, self._language) for x in (contents.subject, contents.title)))
        )
        name_runs = self._words(name, 9 if len(name) < 150 else 6)
        titles = Text("Stage"), Text("Sheet"), Text("Sheets")
        maker = self._words(contents.organisation, 9 if len(contents.organisation) < 70 else 6)
        sides = [
            [_Field(self._words(x), span) for x, span in zip(titles, (3, 1, 1), strict=True)],
            [
                *[_Field()] * 3,
                _Field(markup.page_field("PAGE")),
                _Field(markup.page_field("NUMPAGES")),
            ],
            *([_tall(maker, 5, row)] for row in range(3)),
        ]
        for row, (role, side) in enumerate(zip(_ROLES, sides, strict=True)):
            signature = [_Field(self._words(role), 2), *[_Field()] * 3]
            rows.append([*signature, _tall(name_runs, 1, row), *side])
        # The space above keeps the text clear of this taller block.
        space = markup.paragraph("", "Normal", '<w:spacing w:before="0" w:after="200"/>')
        return space + _table((*_CHANGES, 70, 5, 5, 5, 15, 20), rows)

    def later(self) -> str:
        """Form 2a: 185 by 15."""
        number, page = self._words(self._contents.number, 14), markup.page_field("PAGE")
        sheet = [_Field(self._words(Text("Sheet"))), _tall(page, 1, 0), _tall(page, 1, 1)]
        rows = [[*self._changes(row), _tall(number, 1, row), sheet[row]] for row in range(3)]
        return _table((*_CHANGES, 110, 10), rows)


def _tall(runs: str, span: int, row: int) -> _Field:
    return _Field("" if row else runs, span, "continue" if row else "restart")


def _twips(millimetres: float) -> int:
    return round(millimetres / 25.4 * 1440)


def _table(widths: Sequence[int], rows: Sequence[Sequence[_Field]]) -> str:
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    borders = "".join(f'<w:{side} w:val="single" w:sz="8" w:color="000000"/>' for side in sides)
    body = []
    for row in rows:
        cells, column = [], 0
        for each in row:
            width, column = sum(widths[column : column + each.span]), column + each.span
            merge = f'<w:vMerge w:val="{each.merge}"/>' if each.merge else ""
            cells.append(
                f'<w:tc><w:tcPr><w:tcW w:w="{_twips(width)}" w:type="dxa"/>'
                f'<w:gridSpan w:val="{each.span}"/>{merge}<w:vAlign w:val="center"/></w:tcPr>'
                f"{markup.paragraph(each.runs, 'Footer')}</w:tc>"
            )
        height = f'<w:trPr><w:trHeight w:val="{_twips(_ROW)}" w:hRule="exact"/></w:trPr>'
        body.append(f"<w:tr>{height}{''.join(cells)}</w:tr>")
    grid = "".join(f'<w:gridCol w:w="{_twips(width)}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{_twips(_WIDTH)}" w:type="dxa"/><w:jc w:val="center"/>'
        f'<w:tblBorders>{borders}</w:tblBorders><w:tblLayout w:type="fixed"/><w:tblCellMar>'
        '<w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(body)}</w:tbl>"
    )
