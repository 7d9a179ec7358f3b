"""The rules of reading: what is said of each cell that is not read just as it stands."""

from relsheet.diagnostics import Rule
from relsheet.text import Text

_IF_READ_RIGHTLY = Text("If that is what you mean")
_IF_NOT_NEEDED = Text("If it does not belong in the calculation")

UNUSED_COLUMN = Rule(
    "unused_column",
    "check",
    "A column has no role. It is only a note if it cannot matter, or if you said to ignore it.",
    confirm_if=_IF_NOT_NEEDED,
)
UNSUPPORTED_COLUMN = Rule(
    "unsupported_column",
    "withhold",
    "A column changes the answer, but the method cannot use it.",
    confirm_if=Text("If it holds something else, or the other columns allow for it already"),
)
SECOND_COLUMN = Rule(
    "second_column",
    "withhold",
    "Two columns are headed for one role. It is a check if one is outside a workbook's table.",
    confirm_if=_IF_NOT_NEEDED,
)
POSSIBLE_STATUS = Rule(
    "possible_status",
    "withhold",
    "A column with no role may say which specimens failed.",
    confirm_if=_IF_NOT_NEEDED,
)
REMARK = Rule(
    "remark_on_outcome",
    "check",
    "A remark contradicts its row's outcome. It withholds if no row has an outcome.",
)
UNREAD_CELL = Rule(
    "unread_cell",
    "check",
    "A cell of a further column, such as a date or an MTTR, cannot be read, and counts as empty.",
    confirm_if=_IF_NOT_NEEDED,
)
BESIDE_TABLE = Rule(
    "beside_table", "check", "Numbers stand beside a workbook's table.", confirm_if=_IF_NOT_NEEDED
)
BELOW_TABLE = Rule(
    "below_table",
    "check",
    "Something stands below the end of a workbook's table.",
    confirm_if=_IF_READ_RIGHTLY,
)
HIDDEN_ROWS = Rule(
    "hidden_rows",
    "check",
    "Rows are hidden or filtered out, and are read.",
    confirm_if=_IF_READ_RIGHTLY,
)
MERGED_CELLS = Rule(
    "merged_cells",
    "note",
    "Merged cells repeat their value. It is a check where they hold a count.",
    confirm_if=_IF_READ_RIGHTLY,
)
ROW_LEFT_OUT = Rule(
    "row_left_out", "note", "A row holds a title, units, column numbers, a header or a total."
)
POSSIBLE_TOTAL = Rule(
    "possible_total",
    "withhold",
    "A row or a value may be a total or a mean. It is a check where it may well be data.",
    by_yes=True,
    confirm_if=Text("If it is data"),
)
POSSIBLE_NUMBERING = Rule(
    "possible_numbering",
    "check",
    "A value may be its column's number, or the counts the numbers of the specimens.",
)
SWAPPED_COLUMNS = Rule("swapped_columns", "withhold", "The values and counts may be swapped.")
EMPTY_CELLS = Rule("empty_cells", "note", "An empty count is 1, and a dash or N/A is empty.")
UNIT_CONVERTED = Rule(
    "unit_converted",
    "check",
    "Stated units became hours, and bare numbers are taken as hours. It is only a note where no "
    "bare number is in doubt.",
    confirm_if=_IF_READ_RIGHTLY,
)
UNKNOWN_UNIT = Rule(
    "unknown_unit",
    "check",
    "A part of a header, or a unit cell, was not understood.",
    confirm_if=_IF_READ_RIGHTLY,
)
MIXED_UNITS = Rule(
    "mixed_units",
    "withhold",
    "Columns state different units, which cannot be converted.",
    about_input=False,
)
OTHER_UNIT = Rule(
    "other_unit",
    "check",
    "A column's stated unit differs from another that the input gives for the same numbers.",
    confirm_if=_IF_READ_RIGHTLY,
)
PERCENT = Rule(
    "percent_header",
    "check",
    "Numbers up to 1 under a % may be fractions or percent.",
    confirm_if=_IF_READ_RIGHTLY,
)
TWO_FIGURES = Rule(
    "two_figures",
    "check",
    "A row gives one quantity twice. It is a note if the two agree.",
    confirm_if=_IF_READ_RIGHTLY,
)
MODES_AS_STATUS = Rule(
    "modes_as_status",
    "withhold",
    "Failure modes stand for the status, and none is chosen. It is a check if all rows count as "
    "failures.",
    confirm_if=_IF_READ_RIGHTLY,
)
MODES_POOLED = Rule("modes_pooled", "note", "Failures of several modes are fitted together.")
UNLISTED_FAILURE = Rule(
    "unlisted_failure",
    "check",
    "A failure counts as a suspension, as its code is not listed.",
    confirm_if=_IF_READ_RIGHTLY,
)
CENSORING_CODES = Rule(
    "censoring_codes",
    "check",
    "Numbers were read as kinds of censoring.",
    confirm_if=_IF_READ_RIGHTLY,
)
READOUTS = Rule(
    "readout_table",
    "check",
    "A table may list readouts: the specimens on test, and the failures found since the last.",
    confirm_if=_IF_READ_RIGHTLY,
)
UNCLEAR_COUNTS = Rule(
    "unclear_counts",
    "withhold",
    "A number of failures leaves the survivors in doubt.",
    confirm_if=_IF_READ_RIGHTLY,
)
POSSIBLE_METERS = Rule(
    "start_and_end", "check", "Starts and ends may be meter readings.", confirm_if=_IF_READ_RIGHTLY
)
NO_INTERVAL_END = Rule(
    "no_interval_end",
    "check",
    "No interval has an end, so none of them is a failure.",
    confirm_if=_IF_READ_RIGHTLY,
)
SHEET_COPY = Rule(
    "sheet_copy",
    "check",
    "An input sheet has a copy, which is not read.",
    confirm_if=_IF_NOT_NEEDED,
)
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
