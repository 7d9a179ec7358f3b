"""The rules of reading: what is said of each cell that is not read as data."""

from relsheet.diagnostics import Rule

ROW_LEFT_OUT = Rule(
    "row_left_out", "note", "A row holds units, column numbers, a repeated header or a total."
)
BELOW_TABLE = Rule("below_table", "check", "Something stands below the end of a workbook's table.")
SHEET_COPY = Rule("sheet_copy", "check", "An input sheet has a copy, which is not read.")
EXAMPLE_ROWS = Rule("example_rows", "check", "A table still holds rows or a column of the example.")
EXAMPLE_VALUE = Rule("example_value", "check", "An input cell still holds the example's value.")
OUTDATED = Rule(
    "inputs_changed",
    "check",
    "The inputs were changed while they were being calculated.",
    about_input=False,
)
EARLIER_NOTICE = Rule(
    "earlier_notice",
    "check",
    "A notice from a job that an earlier release began.",
    about_input=False,
)
