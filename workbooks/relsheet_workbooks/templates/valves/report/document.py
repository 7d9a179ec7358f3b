"""Writes the report's contents as a .docx, numbering its sections, tables and figures."""

import io
import itertools
import zipfile
from collections.abc import Iterator

from relsheet.text import Text
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model.sheets import Heading, Paragraph
from relsheet_workbooks.model.tree_layout import Figure
from relsheet_workbooks.templates.valves.chapter import Listing
from relsheet_workbooks.templates.valves.notation import Equation
from relsheet_workbooks.templates.valves.report import blank, frame, markup, saving, shapes, tables
from relsheet_workbooks.templates.valves.report.contents import Contents, Item

_BODY = "word/document.xml"
_KEEP_WITH_NEXT = "<w:keepNext/>"
_TONES = {
    "strong": markup.BOLD,
    "good": markup.BOLD,
    "bad": markup.BOLD,
    "warning": '<w:highlight w:val="yellow"/>',
}


def write(contents: Contents, language: str, framed: bool) -> dict[str, bytes]:
    """The parts of the package, by name."""
    document = blank.document(language)
    document.core_properties.title = translate(contents.title, language)
    document.core_properties.identifier = saving.UNSEALED
    if framed:
        document.add_section()
        frame.add(document, contents, language)
    file = io.BytesIO()
    document.save(file)
    with zipfile.ZipFile(file) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    # Adding long tables through python-docx takes quadratic time, so the body goes in as text.
    before, start, rest = parts[_BODY].decode().partition("<w:body>")
    # With a frame, the title page is a section, and the one paragraph that is there ends it.
    title_end, tag, after = rest.rpartition("<w:sectPr")
    writer = _Writer(language)
    body = [*writer.title_page(contents), title_end, *writer.sections(contents, not framed)]
    parts[_BODY] = "".join([before, start, *body, tag, after]).encode()
    return parts


class _Writer:
    def __init__(self, language: str) -> None:
        self._language = language
        self._tables, self._figures, self._shapes = (itertools.count(1) for _ in range(3))

    def title_page(self, contents: Contents) -> Iterator[str]:
        yield self._line(contents.organisation, "Subtitle")
        yield self._line(contents.subject, "Title", '<w:spacing w:before="3600" w:after="0"/>')
        yield self._line(contents.title, "Subtitle", '<w:spacing w:before="240"/>')
        yield self._line(contents.number, "Subtitle", '<w:spacing w:after="3000"/>')
        yield tables.table(contents.signatures, self._language, roomy=True)

    def sections(self, contents: Contents, break_page: bool) -> Iterator[str]:
        for section, (title, items) in enumerate(contents.sections, 1):
            start = "<w:pageBreakBefore/>" if section == 1 and break_page else ""
            yield self._line(f"{section} {translate(title, self._language)}", "Heading1", start)
            subsections = itertools.count(1)
            for item in items:
                yield self._item(item, section, subsections)

    def _line(self, text: str, style: str, properties: str = "", look: str = "") -> str:
        runs = markup.run(translate(text, self._language), look)
        return markup.paragraph(runs, style, properties)

    def _item(self, item: Item, section: int, subsections: Iterator[int]) -> str:
        language = self._language
        if isinstance(item, Heading):
            title = f"{section}.{next(subsections)} {translate(item.text, language)}"
            return self._line(title, "Heading2")
        if isinstance(item, Listing):
            caption = Text(
                "Table {number} – {caption}", number=next(self._tables), caption=item.caption
            )
            return self._line(caption, "Caption", _KEEP_WITH_NEXT) + tables.table(
                item.table, language
            )
        if isinstance(item, Figure):
            caption = Text(
                "Figure {number} – {caption}", number=next(self._figures), caption=item.caption
            )
            drawing = shapes.drawing(item, translate(caption, language), self._shapes)
            return markup.paragraph(drawing, "Centred", _KEEP_WITH_NEXT) + self._line(
                caption, "Centred"
            )
        if isinstance(item, Paragraph):
            style = "Note" if item.tone == "note" else "BodyText"
            return self._line(item.text, style, look=_TONES.get(item.tone, ""))
        if isinstance(item, Equation):
            return markup.paragraph(markup.formula_runs(translate(item, language)), "Centred")
        return self._line(item, "BodyText")
