"""The reader of tables: layouts of other programs, `columns`, units and REL_CHECK."""

import math

import pandas as pd
import pytest

from relsheet import InputError
from relsheet.formulas import call, catalogue
from tests.support.tables import table, weibull_fit

EXACT = weibull_fit([312, 545, 868, 1034], [701, 1220])
GROUPED = weibull_fit(intervals=[(0, 100, 4), (100, 200, 9), (200, 300, 12), (300, math.inf, 6)])
RETURNS = table(
    "Ref|Run|Code|Load // 7|312|x|3 // 9|545|x|5 // 4|701|o|2 // 8|868|x|4 // 2|1034|x|2 "
    "// 6|1220|o|7"
)
ROLES = "value=Run; status=3; ignore=Ref, Load"


def evaluate(name, **arguments):
    """The result, and the codes of its open points."""
    result, diagnostics = catalogue.find(name).evaluate(**arguments)
    return result, [each.code for each in diagnostics if each.is_open]


def fit(data, **more):
    result, codes = evaluate("REL_LIFE_FIT", data=data, **more)
    return {key: dict(result)[key] for key in ("shape", "scale")}, codes


@pytest.mark.parametrize(
    "text",
    [
        "Hours|Status // 312|F // 545|F // 701|S // 868|F // 1034|F // 1220|S",
        "Hours|Failed // 312|1.0 // 545|1.0 // 701|0.0 // 868|1.0 // 1034|1.0 // 1220|0.0",
        "Status|S/N|Life at 300 MPa // F|801|312 // F|807|545 // S|803|701 // F|811|868 "
        "// F|802|1034 // S|815|1220",
        "Rig 2 // Hours|Status // 312|F // 545|F // 701|S // Hours|Status // 868|F // 1034|F "
        "// 1220|S // Total|6",
        "Зав. №|Наработка, ч|Состояние // 1|2|3 // 41|312|отказ // 17|545|отказ // 23|701|исправен "
        "// 95|868|отказ // 60|1034|отказ // 12|1220|исправен // Итого|4680|",
        "Number in State|State F or S|State End Time // 1|F|312 // |F|545 // 1|S|701 // 1|F|868 "
        "// 1|F|1034 // 1|S|1220",
    ],
)
@pytest.mark.parametrize("as_frame", [False, True])
def test_exact_lives_in_any_layout(text, as_frame):
    rows = table(text)
    data = pd.DataFrame(rows[1:], columns=rows[0]) if as_frame and rows[0][1] else rows
    assert fit(data) == (pytest.approx(EXACT, rel=1e-5), [])


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"Start|End|Frequency // {end}|100|4 // 100|200|9 // 200|300|12 // 300|{end}|6"
            for end in ("*", "NA", "N/A", "NULL", "-1", "")
        ),
        "Hours|Freq // 0-100|4 // 100-200|9 // 200-300|12 // >300|6",
        "Lower|Upper|Type|Count // |100|Left|4 // 100|200|Interval|9 // 200|300|Interval|12 "
        "// 300||Right|6",
    ],
)
def test_grouped_lives_in_any_layout(text):
    assert fit(table(text)) == (pytest.approx(GROUPED, rel=1e-5), [])


def test_a_status_beside_a_failure_mode():
    rows = table(
        "Hours|Status|Mode // 312|F|seal // 545|F|seal // 701|F|shaft // 868|F|seal "
        "// 1034|F|seal // 1220|S|"
    )
    assert fit(rows, failure="seal")[0] == pytest.approx(EXACT, rel=1e-5)


def test_columns_says_which_column_is_which():
    assert fit(RETURNS, columns=ROLES, failure="x") == (pytest.approx(EXACT, rel=1e-5), [])


def test_a_column_with_no_role_is_named_until_it_is_ignored_or_confirmed():
    given = {"columns": "value=Run; status=3", "failure": "x"}
    assert fit(RETURNS, **given)[1] == ["unused_column:load"]
    assert fit(RETURNS, **given, confirmed="unused_column:load")[1] == []
    assert fit(RETURNS, **given, confirmed="unused_column:ref")[1] == ["unused_column:load"]


@pytest.mark.parametrize(
    ("columns", "named"),
    [("value=Age", "Age"), ("weight=Run", "weight"), ("value=9", "9"), ("Run", "Run")],
)
def test_an_entry_of_columns_that_fits_nothing_is_refused(columns, named):
    with pytest.raises(InputError, match=named):
        fit(RETURNS, columns=columns, failure="x")


def tree(header, figures):
    return table(f"Node|Gate|Inputs|{header} // T|or|A // A|||{figures}")


def unavailability(rows, period=8760, **more):
    arguments = {"tree": rows, "period": period, "logic": "failure", **more}
    result, codes = evaluate("REL_SYSTEM_AVAILABILITY", **arguments)
    return dict(result)["unavailability"], [code.partition(":")[0] for code in codes]


# One part of rate 2E-6 per hour that is tested every 4,380 h.
PFD = pytest.approx(1 + math.expm1(-2e-6 * 4380) / (2e-6 * 4380), rel=1e-6)


@pytest.mark.parametrize(
    ("header", "figures"),
    [
        ("Rate, 1/h|Proof test interval, days", "2e-6|182.5"),
        ("Rate (FIT)|Test interval (months)", "2000|6"),
        ("Failure rate per million hours|Test interval, years", "2|0.5"),
        ("Rate, 1/year|Test interval, h", "0.01752|4380"),
        ("Интенсивность отказов, 10⁻⁶ 1/ч|Test interval, мес", "2|6"),
    ],
)
def test_different_units_become_hours_and_say_so(header, figures):
    assert unavailability(tree(header, figures)) == (PFD, ["unit_converted"])


def test_one_unit_throughout_is_the_unit_of_the_arguments_too():
    rows = tree("Rate, 1/year|Test interval, years", "0.01752|0.5")
    assert unavailability(rows, period=1) == (PFD, [])


def test_a_multiplier_in_a_header_is_applied():
    assert unavailability(tree("Rate (E-06)|Test interval", "2|4380")) == (PFD, [])


def test_a_unit_may_stand_under_the_header_or_in_columns():
    rows = tree("Rate|Test interval", "2000|6")
    assert unavailability([rows[0], [None] * 3 + ["FIT", "months"], *rows[1:]])[0] == PFD
    assert unavailability(rows, columns="rate (FIT)=4; test_interval (months)=5")[0] == PFD


def test_field_does_not_hide_a_withhold():
    rows = tree("Rate|Quantity", "2e-6|4")
    with pytest.raises(InputError, match="Quantity"):
        call("REL_SYSTEM", tree=rows, time=100, logic="failure", field="unreliability")


def test_check_accounts_for_every_column_and_row():
    rows = [*RETURNS, ["Total", 4680, None, None]]
    header, *lines = call("REL_CHECK", "REL_LIFE_FIT", rows, columns="value=Run; ignore=Code")
    assert header == ["place", "read_as", "severity", "text"]
    said = {place: (role, severity) for place, role, severity, _ in lines if role != "rows"}
    assert said["row 1, column 1"] == ("unused", "note")
    assert said["row 1, column 2"][0] == "value"
    assert said["row 1, column 3"] == ("unused", "note")
    assert said["row 1, column 4"] == ("unused", "check")
    assert said["row 8, column 1"][1] == "note"
    assert "Rows of data: 6." in [line[3] for line in lines]


def test_check_lists_a_withhold_and_does_not_fail():
    lines = call("REL_CHECK", "REL_SYSTEM", tree("Probability|Quantity", "0.9|4"))
    assert ["row 1, column 5", "unused", "withhold"] in [line[:3] for line in lines]
