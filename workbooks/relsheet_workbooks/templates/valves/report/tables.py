"""A table as WordprocessingML, with column widths that suit its text."""

from collections.abc import Sequence

from relsheet.formulas.cells.grid import Cell
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model import appearance
from relsheet_workbooks.model.sheets import Shown, Table
from relsheet_workbooks.model.tree_layout import WIDTH
from relsheet_workbooks.templates.valves.notation import Equation, number
from relsheet_workbooks.templates.valves.report import markup
from relsheet_workbooks.xlsx.render import numbers

_TWIPS = WIDTH / 25.4 * 1440
_MARGIN, _SLACK = 60, 30
# Twips for each unit of `appearance.text_width`.
_UNIT = 104
_LONGEST_WORD, _LONGEST_LINE = 18, 60
_MANY_COLUMNS = 7


def table(source: Table, language: str, roomy: bool = False) -> str:
    """`roomy` gives equal columns and rows tall enough to sign in."""
    header = [Shown(column.title, tone="strong") for column in source.columns]
    rows = [
        [
            _shown(cell, column.format, language)
            for cell, column in zip(row, source.columns, strict=True)
        ]
        for row in [header, *source.rows]
    ]
    size = 8 if len(header) > _MANY_COLUMNS else 10
    if size == 8 and sum(_needs(rows, size)[0]) > _TWIPS:
        size = 7
    widths = [round(_TWIPS / len(header))] * len(header) if roomy else _widths(rows, size)
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    body = []
    for index, row in enumerate(rows):
        rules = ('<w:trHeight w:val="500"/>' if roomy else "") if index else "<w:tblHeader/>"
        keep = "<w:keepNext/>" if index < min(2, len(rows) - 1) else ""
        cells = (_cell(*each, width, size, keep) for each, width in zip(row, widths, strict=True))
        body.append(f"<w:tr><w:trPr><w:cantSplit/>{rules}</w:trPr>{''.join(cells)}</w:tr>")
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="TableGrid"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar><w:left w:w="{_MARGIN}" w:type="dxa"/>'
        f'<w:right w:w="{_MARGIN}" w:type="dxa"/></w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(body)}</w:tbl>"
    )


def _shown(cell: Cell | Shown, number_format: str | None, language: str) -> tuple[str, Shown]:
    """The cell's text in the report's language, and the cell."""
    shown = cell if isinstance(cell, Shown) else Shown(cell)
    value, chosen = shown.value, shown.format or number_format
    if not isinstance(value, int | float):
        return translate(value if isinstance(value, str) else "", language), shown
    if chosen in (None, "General"):
        return translate(number(value, 12 if chosen else 6), language), shown
    text = numbers.sample(value, chosen or "")
    return text.replace(".", ",") if language == "ru" else text, shown


def _needs(
    rows: Sequence[Sequence[tuple[str, Shown]]], size: int
) -> tuple[list[float], list[float]]:
    """The width of the longest word in each column, and that of its longest line."""

    def room(text: str, most: int, bold: bool) -> float:
        return min(appearance.text_width(text, size, bold), most) * _UNIT + 2 * _MARGIN + _SLACK

    least, best = [], []
    for column in zip(*rows, strict=True):
        words = {(word, cell.tone != "plain") for text, cell in column for word in text.split(" ")}
        least.append(max((room(word, _LONGEST_WORD, bold) for word, bold in words), default=300))
        lines = {(text, cell.tone != "plain") for text, cell in column[1:]}
        best.append(max(least[-1], *(room(text, _LONGEST_LINE, bold) for text, bold in lines)))
    return least, best


def _widths(rows: Sequence[Sequence[tuple[str, Shown]]], size: int) -> list[int]:
    """Room for the longest word in each column, and the rest by the length of its lines."""
    least, best = _needs(rows, size)
    share = min(max(_TWIPS - sum(least), 0) / max(sum(best) - sum(least), 1), 1)
    wanted = [low + share * (high - low) for low, high in zip(least, best, strict=True)]
    return [round(width * _TWIPS / sum(wanted)) for width in wanted]


def _cell(text: str, cell: Shown, width: int, size: int, keep: str) -> str:
    bold = markup.BOLD if cell.tone in ("strong", "bad", "warning") else ""
    write = markup.formula_runs if isinstance(cell.value, Equation) else markup.run
    side = '<w:jc w:val="right"/>' if isinstance(cell.value, int | float) else ""
    runs = write(text, f'{bold}<w:sz w:val="{2 * size}"/>')
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>'
        f"{markup.paragraph(runs, 'TableText', keep + side)}</w:tc>"
    )
