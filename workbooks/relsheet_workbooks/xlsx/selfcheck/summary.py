"""The first sheet: one verdict, and a row for each check."""

from collections.abc import Mapping, Sequence
from typing import Any

from xlsxwriter.utility import xl_range

from relsheet import __version__
from relsheet.formulas.cells.grid import Cell
from relsheet.text import Text
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model import appearance
from relsheet_workbooks.xlsx.selfcheck.examples import Check

VERDICT_CELL = "A3"
FIRST_ROW = 7
"""Of the list of checks, counted from 0."""

_ABOUT_WIDTH = 72
_COLUMNS = (
    (Text("What is checked"), 36, "header"),
    (Text("Passed?"), 17, "header"),
    (Text("Expected"), 16, "header of values"),
    (Text("Found here"), 16, "header of values"),
    (Text("About"), _ABOUT_WIDTH, "header"),
)


def write_summary(
    sheet: Any, styles: Mapping[str, Any], checks: Sequence[Check], language: str
) -> None:
    def say(text: str) -> str:
        return translate(text, language)

    passed, failed, waiting = say(Text("OK")), say(Text("FAILED")), say(Text("not checked"))
    for column, (title, width, style) in enumerate(_COLUMNS):
        sheet.set_column(column, column, width)
        sheet.write_string(FIRST_ROW - 1, column, say(title), styles[style])
    for row, check in enumerate(checks, FIRST_ROW):
        outcome = f'=IF(IFERROR({check.passes},FALSE),"{passed}","{failed}")'
        value_style = styles[_value_style(check.expected)]
        sheet.set_row(row, appearance.text_height(say(check.description), _ABOUT_WIDTH))
        sheet.write_string(row, 0, say(check.name), styles["name"])
        sheet.write_array_formula(row, 1, row, 1, outcome, styles["name"], waiting)
        sheet.write(row, 2, check.expected, value_style)
        sheet.write_formula(row, 3, f"={check.found}", value_style, "-")
        sheet.write_string(row, 4, say(check.description), styles["text"])
    outcomes = xl_range(FIRST_ROW, 1, FIRST_ROW + len(checks) - 1, 1)
    _write_verdict(sheet, styles, f'COUNTIF({outcomes},"{passed}")', len(checks), language)
    for text, style in ((passed, "good"), (failed, "bad"), (waiting, "waiting")):
        rule = {"type": "cell", "criteria": "==", "value": f'"{text}"', "format": styles[style]}
        sheet.conditional_format(outcomes, rule)
    sheet.hide_gridlines(2)
    sheet.freeze_panes(FIRST_ROW, 0)
    sheet.repeat_rows(FIRST_ROW - 1)


def _value_style(value: Cell) -> str:
    if not isinstance(value, float) or value.is_integer():
        return "whole"
    return "tiny" if abs(value) < 1e-3 else "small" if abs(value) < 100 else "large"


def _write_verdict(
    sheet: Any, styles: Mapping[str, Any], passed: str, count: int, language: str
) -> None:
    title, good, missing, bad, waiting, checked, note = (
        translate(text, language)
        for text in (
            Text("Self-check of relsheet {version}", version=__version__),
            Text("All {count} checks passed: the formulas work in this spreadsheet.", count=count),
            Text(
                "No formula works: the add-in is missing or cannot start. Choose relsheet > Check "
                "set-up, or install relsheet again."
            ),
            Text("Some checks failed: see the list. Choose relsheet > Check set-up."),
            Text("Not checked yet. Enable editing, or recalculate."),
            Text("Last calculated"),
            Text("To check again, press Ctrl+Alt+F9 in Excel or Ctrl+Shift+F9 in Calc."),
        )
    )
    sheet.write_string("A1", title, styles["title"])
    sheet.set_row(2, 36)
    sheet.merge_range(f"{VERDICT_CELL}:E3", "", styles["verdict"])
    verdict = f'=IF({passed}={count},"{good}",IF({passed}=0,"{missing}","{bad}"))'
    sheet.write_formula(VERDICT_CELL, verdict, styles["verdict"], waiting)
    for test, style in ((f'="{good}"', "good"), (f'="{waiting}"', "waiting"), ('<>""', "bad")):
        rule = {"type": "formula", "criteria": f"=$A$3{test}", "format": styles[style]}
        sheet.conditional_format(f"{VERDICT_CELL}:E3", rule | {"stop_if_true": True})
    sheet.write_string("A4", checked)
    sheet.write_formula("B4", "=NOW()", styles["moment"], "-")
    sheet.write_string("A5", note, styles["note"])
