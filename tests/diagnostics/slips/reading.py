"""Tables that may not mean what they are read as. The library takes no tables."""

from openpyxl.worksheet.table import Table

from tests.diagnostics.slip import Slip
from tests.support.edits import Pasted
from tests.support.tables import table

LIFE = {"subject": "Rig 2", "quantity": "Life", "unit": "h", "x": None, "probability": 0.1}
HOURS = (312, 545, 701, 868, 1034, 1220, 1475, 1790)


def beside_hours(header, *columns):
    return [header.split("|"), *map(list, zip(HOURS, *columns, strict=True))]


def in_sample(name, rule, rows, severity="check", **given):
    formula = ("REL_LIFE_FIT", {"data": rows, **given})
    workbook = ("weibull", LIFE | {"sample": Pasted(rows), **given})
    return Slip(name, rule, None, formula, workbook, severity)


def in_tree(name, rule, header, figures, severity="check"):
    rows = table(f"Node|Gate|Inputs|{header} // T|or|A; B // A|||{figures} // B|||{figures}")
    formula = ("REL_SYSTEM", {"tree": rows, "time": 8760, "logic": "failure"})
    workbook = ("system", {"name": "Trip", "time": 8760, "tree": Pasted(rows)})
    return Slip(name, rule, None, formula, workbook, severity)


def in_log(name, rule, header, first, second, severity="withhold"):
    rows = table(f"Unit|Start|Stop|{header} // A|0|900|{first} // B|0|1300|{second}")
    formula = ("REL_MTBF_TIMELINE", {"periods": rows})
    workbook = ("mtbf", {"item": "Drive", "log": Pasted(rows)})
    return Slip(name, rule, None, formula, workbook, severity)


def in_sheet(name, rule, then):
    sample = Pasted(beside_hours("Hours|Status", "FFSFFSFF"), then=then)
    return Slip(name, rule, None, None, ("weibull", LIFE | {"sample": sample}))


def hide_a_row(sheet):
    sheet.row_dimensions[7].hidden = True


def continue_beside(sheet):
    sheet["M5"], sheet["M6"] = 1910, 2240


def copy_the_sheet(sheet):
    """As in Excel, the copy's table gets a number after its name."""
    copy = sheet.parent.copy_worksheet(sheet)
    copy.add_table(Table(displayName="in_sample2", ref="A4:B12"))


SCATTERED = (4, 9, 12, 7, 6, 2, 21, 5)
SLIPS = [
    in_sample("two suppliers", "unused_column", beside_hours("Hours|Supplier", "ABABBAAB")),
    in_sample("counts headed Number", "unused_column", beside_hours("Hours|Number", SCATTERED)),
    in_sample("units removed", "unused_column", beside_hours("Hours|Removed, no.", SCATTERED)),
    in_sample(
        "late entry", "unsupported_column", beside_hours("Hours|Entry age", SCATTERED), "withhold"
    ),
    in_sample(
        "a status under an unknown header",
        "possible_status",
        beside_hours("Hours|Flag 2", (1, 1, 0, 1, 1, 0, 1, 1)),
        "withhold",
    ),
    in_sample(
        "a survivor in the remarks",
        "remark_on_outcome",
        beside_hours("Hours|Status|Notes", "F" * 8, [None] * 7 + ["test was stopped"]),
    ),
    in_sample(
        "causes with no status",
        "modes_as_status",
        beside_hours("Hours|Cause", ["seal", "shaft", None, "seal", "seal", None, "shaft", "seal"]),
    ),
    in_sample(
        "a total with no label",
        "possible_total",
        [["Hours"], *([each] for each in (*HOURS, sum(HOURS)))],
        "withhold",
    ),
    in_sample(
        "readouts",
        "readout_table",
        table("Time|Units on test|Failures // 168|30|1 // 500|29|2 // 1000|27|3"),
    ),
    in_sample(
        "meter readings",
        "start_and_end",
        table("Start|End // 100|712 // 340|1185 // 60|961 // 820|1888 // 15|1249"),
    ),
    in_sample(
        "ends in two units",
        "mixed_units",
        table("From, days|To, h|Count // 1|100|4 // 5|200|9 // 9|300|12"),
        "withhold",
    ),
    in_tree("a quantity", "unsupported_column", "Rate|Qty", "2e-6|4", "withhold"),
    in_tree("a beta factor", "unsupported_column", "Rate|Beta factor", "2e-6|0.1", "withhold"),
    in_tree("two rates", "second_column", "Rate|Failure rate", "2e-6|3e-6", "withhold"),
    in_tree("an unknown unit", "unknown_unit", "Rate, per shift", "2e-6"),
    in_tree("a fraction under a percent sign", "percent_header", "Probability, %", "0.5"),
    in_tree("a rate beside another MTBF", "two_figures", "Rate|MTBF", "2e-6|40000"),
    in_log("a column of failures", "unsupported_column", "Failed|Of which failed", "no|2", "no|0"),
    in_log("a failure in the remarks", "remark_on_outcome", "Failed|Remarks", "|PSU failed", "|"),
    in_sheet("a hidden row", "hidden_rows", hide_a_row),
    in_sheet("values continued beside the table", "beside_table", continue_beside),
    in_sheet("a copy of the sheet", "sheet_copy", copy_the_sheet),
]
