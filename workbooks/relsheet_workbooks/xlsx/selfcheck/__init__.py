"""The workbook that shows whether every formula works in the user's own spreadsheet.

It is stored as "not checked", so a verdict can only come from a recalculation. Every check depends
on NOW(), so a saved verdict is replaced when the file is opened again.
"""

from pathlib import Path

from relsheet.formulas import catalogue
from relsheet.text import Text
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model import appearance
from relsheet_workbooks.xlsx.new_book import new_book
from relsheet_workbooks.xlsx.selfcheck.examples import Examples
from relsheet_workbooks.xlsx.selfcheck.summary import write_summary

_ROW = {"bottom": 1, "bottom_color": f"#{appearance.RULE}", "valign": "vcenter"}
_HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": f"#{appearance.ACCENT}"}
_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 16, "font_color": f"#{appearance.ACCENT}"},
    "note": {"font_color": f"#{appearance.MUTED}"},
    "verdict": {"bold": True, "font_size": 13, "text_wrap": True, "valign": "vcenter", "indent": 1},
    "header": {"indent": 1, **_HEADER},
    "header of values": {"align": "right", **_HEADER},
    "name": {"bold": True, "indent": 1, **_ROW},
    "text": {"text_wrap": True, "indent": 1, **_ROW},
    "large": {"align": "right", "num_format": "0.00", **_ROW},
    "small": {"align": "right", "num_format": "0.000000", **_ROW},
    "whole": {"align": "right", **_ROW},
    "tiny": {"align": "right", "num_format": "0.00000E+00", **_ROW},
    "cell": {"align": "right", "shrink": True},
    "result": {"align": "right", "shrink": True, "bg_color": f"#{appearance.SHADE}"},
    "moment": {"num_format": "yyyy-mm-dd hh:mm", "align": "right"},
    "duration": {"num_format": "[h]:mm"},
    "good": {"font_color": "#006100", "bg_color": "#C6EFCE"},
    "bad": {"font_color": "#9C0006", "bg_color": "#FFC7CE"},
    "waiting": {"font_color": "#7F6000", "bg_color": "#FFEB9C"},
}


def build(path: Path, language: str) -> None:
    """Write the workbook. The same catalogue always gives the same bytes."""
    names = [translate(name, language) for name in (Text("Self-check"), Text("Examples"))]
    with new_book(path, names[0]) as book:
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        first, second = sheets = [book.add_worksheet(name) for name in names]
        for sheet in sheets:
            sheet.set_paper(appearance.A4)
            sheet.set_margins(*appearance.MARGINS)
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
        examples = Examples(second, styles, language)
        checks = [examples.add(formula) for formula in catalogue.formulas().values()]
        checks += [*examples.add_uses(), *examples.add_guards()]
        write_summary(first, styles, checks, language)
