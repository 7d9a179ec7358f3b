"""How a cell takes an input: its style and the spreadsheet's own check, both from its reader."""

from typing import Any

from relsheet.formulas.cells import readers
from relsheet.formulas.cells.readers import CellReader
from relsheet.text import Text
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model.examples import keywords
from relsheet_workbooks.xlsx.render.boxes import Alignment, Style

_LONGEST_LIST = 255


def entry_style(reader: CellReader, number_format: str | None) -> Style:
    """Names are formatted as text, so that `1-2` does not become a date, nor `=1+1` a formula."""
    if isinstance(reader, readers.Label):
        return Style("cell", format=number_format or "@")
    alignment: Alignment = "left" if isinstance(reader, readers.Choice) else "right"
    return Style("cell", format=number_format or "General", alignment=alignment)


def validation(reader: CellReader, language: str) -> dict[str, Any] | None:
    """Options for XlsxWriter's `data_validation`, if the reader's rule can be put that way."""
    rule: dict[str, Any]
    if isinstance(reader, readers.Choice):
        options = list(keywords(reader, language).values())
        if len(",".join(options)) > _LONGEST_LIST or any("," in each for each in options):
            return None
        # Other spellings are valid too, so the list offers and does not insist.
        return {"validate": "list", "source": options, "show_error": False}
    if isinstance(reader, readers.Probability):
        rule = {"criteria": "between", "minimum": 0, "maximum": 1}
        message = Text("Enter a number between 0 and 1, such as 0.9 or 90%.")
    elif isinstance(reader, readers.Whole) and reader.most is not None:
        rule = {"validate": "integer", "criteria": "between"}
        rule |= {"minimum": reader.least, "maximum": reader.most}
        message = Text("Enter a whole number from {a} to {b}.", a=reader.least, b=reader.most)
    elif isinstance(reader, readers.Whole):
        rule = {"validate": "integer", "criteria": ">=", "value": reader.least}
        message = Text("Enter a whole number, {least} or more.", least=reader.least)
    elif type(reader) is readers.Positive:
        rule = {"criteria": ">", "value": 0}
        message = Text("Enter a number above 0.")
    elif type(reader) is readers.NonNegative:
        rule = {"criteria": ">=", "value": 0}
        message = Text("Enter a number, 0 or more.")
    else:
        return None
    return {"validate": "decimal", **rule, "error_message": translate(message, language)}
