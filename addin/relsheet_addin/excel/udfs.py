"""The formulas for xlwings' own "Import Functions", where the add-in cannot be installed.

Give this module's name in the "UDF Modules" box of the xlwings tab.
"""

import inspect
from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any

import xlwings
from xlwings.conversion import Accessor, Pipeline

from relsheet.formulas.spec import Formula
from relsheet_addin import live
from relsheet_addin.excel import cells, functions
from relsheet_workbooks.i18n import system_language

_UNTRIMMED = 1000
_LANGUAGE = system_language()


class _Packed(Accessor):  # type: ignore[misc]
    """Reads an argument into the form in which the add-in's VBA sends one."""

    @classmethod
    def reader(cls, options: object) -> Any:
        def pack(context: Any) -> None:
            context.value = (context.value,) if context.range is None else _pack(context.range.api)

        return Pipeline([pack])


def _pack(area: Any) -> tuple[Any, ...]:
    if area.Areas.Count > 1:
        return (None, "areas")
    sheet, top, left = area.Worksheet, area.Row, area.Column
    height, width = area.Rows.Count, area.Columns.Count
    if max(height, width) > _UNTRIMMED:
        used = sheet.UsedRange
        height = min(height, max(2, used.Row + used.Rows.Count - top))
        width = min(width, max(2, used.Column + used.Columns.Count - left))
    if height * width > cells.MAX_CELLS:
        return (None, "size")

    def block(row: int, column: int, rows: int, columns: int) -> Any:
        first = sheet.Cells(top + row, left + column)
        return sheet.Range(first, sheet.Cells(top + row + rows - 1, left + column + columns - 1))

    formats = "".join(_time_formats(block, 0, 0, height, width))
    values = block(0, 0, height, width).Value2
    return (values, sheet.Name, top, left, formats, sheet.Parent.Date1904)


def _time_formats(
    block: Callable[..., Any], row: int, column: int, rows: int, columns: int
) -> Iterator[str]:
    """Outside VBA a format's letters are in the user's language, so only its colon is relied on."""
    area = block(row, column, rows, columns)
    code = area.NumberFormat
    if code is None and columns > 1:
        half = columns // 2
        yield from _time_formats(block, row, column, rows, half)
        yield from _time_formats(block, row, column + half, rows, columns - half)
    elif code is None and rows > 1:
        half = rows // 2
        yield from _time_formats(block, row, column, half, columns)
        yield from _time_formats(block, row + half, column, rows - half, columns)
    elif any(isinstance(cell, datetime) for line in cells.as_rows(area.Value) for cell in line):
        yield f"{row} {column} {rows} {columns} yyyy-mm-dd\x1e"
    elif code and any(":" in unquoted for unquoted in code.split('"')[::2]):
        yield f"{row} {column} {rows} {columns} {'[h]:mm' if ']:' in code else 'h:mm'}\x1e"


def _as_error(refusal: live.Refusal) -> list[str]:
    """What Excel shows as #VALUE!: an array with a text that is too long for one.

    pywin32 cannot send an error value, and xlwings' wrapper has no `CVErr`. An Excel that takes
    such an array after all shows the error's name and the reason, as text.
    """
    return [refusal.code, refusal.reason.ljust(cells.MAX_ARRAY_TEXT + 1)]


def _function(formula: Formula) -> Any:
    def function(*arguments: Any) -> Any:
        outcome = cells.calculate(formula.name, [each or (None,) for each in arguments], _LANGUAGE)
        return _as_error(outcome) if isinstance(outcome, live.Refusal) else outcome

    names = functions.parameters(formula)
    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    signature = inspect.Signature([inspect.Parameter(name, kind, default=None) for name in names])
    function.__signature__ = signature  # type: ignore[attr-defined]
    function.__annotations__ = {}  # xlwings would take them for converters.
    function.__name__, function.__doc__ = formula.name, functions.summary(formula, _LANGUAGE)
    for name, text in zip(names, functions.argument_help(formula, _LANGUAGE), strict=True):
        xlwings.arg(name, _Packed, doc=text)(function)
    # Last, because `arg` puts the category and volatility back to their defaults.
    volatile = formula.name in live.HOST_FORMULAS
    return xlwings.func(
        function, category=functions.category(formula, _LANGUAGE), volatile=volatile
    )


globals().update({name: _function(formula) for name, formula in live.functions().items()})
