"""Slips that would give a plausible wrong figure, and figures that could be read wrongly."""

import math

import pytest

from relsheet import InputError
from relsheet.formulas import call
from relsheet_workbooks.templates.valves import example, summary, verdicts
from tests.workbooks.templates.valves.workbook_inputs import (
    calculation,
    conclusion,
    decision,
    diagnosed,
    known,
    open_codes,
    own,
    rated,
)

LEAKS = [["leak", "body"], ["leak", "seal"]]


@pytest.mark.parametrize("title", ["qty", "Кол-во", "β₁", None])
def test_a_part_column_under_another_header_is_read_or_named(title):
    parts = [["element", "unit", "rate", title], ["a", "h", 1e-6, "10"]]
    found = dict(call("REL_VALVE_RELIABILITY", parts, period=10_000))
    assert found["exact"] == pytest.approx(math.exp(-0.1 if title else -0.01))
    assert title or "The column 4 is not read" in found["warning"]


def test_other_columns_are_passed_over_where_they_cannot_be_misspelt_ones():
    parts = [["Pump"], ["element", "unit", "rate", "remark"], ["a", "h", 1e-6, "as built"]]
    found = call("REL_VALVE_RELIABILITY", parts, period=10_000, field="exact")
    assert found == pytest.approx(math.exp(-0.01))
    header, row = ["parameter", "mean", "cv", "lower", "upper", "cost"], ["p", 10, 0.1, 9, 11, 5]
    found = call("REL_VALVE_STRENGTH", parameters=[header, row], field="reliability")
    assert found == pytest.approx(math.erf(1 / math.sqrt(2)))
    header[3] = "min"
    found = dict(call("REL_VALVE_STRENGTH", parameters=[header, row]))
    assert found["reliability"] == pytest.approx(math.erf(1 / math.sqrt(2)))
    assert "The column 'cost' is not read" in found["warning"]


@pytest.mark.parametrize("header", [["modes", "parts"], ["mode", "Component"]])
def test_a_header_is_not_a_failure_mode(header):
    _, *rows = call("REL_ALLOCATE", [header, *LEAKS], 0.81)
    assert dict(rows) == pytest.approx({"body": 0.9, "seal": 0.9})


@pytest.mark.parametrize(
    ("modes", "message"),
    [
        ([["Отказ", "Деталь"], *LEAKS], "row 1, .*header or data"),
        ([["jam", "stem"], ["leak", "body; seal"]], "row 2, .*a row of its own"),
    ],
)
def test_an_unclear_allocation_is_refused(modes, message):
    with pytest.raises(InputError, match=message):
        call("REL_ALLOCATE", modes, 0.81)


def test_an_annex_offers_the_rows_that_have_the_word_in_another_form():
    with pytest.raises(InputError, match="enter one of 'Сильфоны"):
        call("REL_ANNEX_RELIABILITY", "сильфон")


@pytest.mark.parametrize(
    ("changes", "table"),
    [
        ({"strengths": [["stem", 500, 100, 0.1, 0.2], *example.STRENGTHS[1:]]}, "strengths"),
        ({"parts": [*example.PARTS, rated("a", 1e-6)]}, "parts"),
        ({"modes": [*LEAKS, *example.MODES[2:]]}, "modes"),
    ],
)
def test_example_rows_left_among_the_users_are_pointed_out(changes, table):
    assert f"example_rows:{table}" in open_codes(own(**changes))


def test_the_plain_example_and_rows_that_share_its_names_raise_no_alarm():
    assert "example_rows:modes" not in diagnosed(own(modes=example.MODES[:3]))
    assert not any(code.startswith("example") for code in diagnosed(calculation()))


def test_example_values_left_in_fields_are_named_where_they_bear_on_the_verdict():
    mine, parts = {"valve": "Mine", "required": 0.9}, [rated("a", 1e-6)]
    assert list(diagnosed(own(parts=parts, **mine))) == ["example_value:period"]
    strengths = [["stem", 9, 1, 0.1, 0.2]]
    assert list(diagnosed(own(strengths=strengths, **mine))) == ["example_value:combine"]
    assert not diagnosed(own(parts=parts, period=8000, **mine))
    assert open_codes(own(parts=parts)) == ["example_value:valve", "example_value:required"]


def test_a_verdict_that_hangs_on_an_empty_beta1_is_settled_by_its_code():
    inputs = {"parts": [rated("a", 1e-6, beta1=None)], "required": 0.95, "valve": "Mine"}
    assert open_codes(own(**inputs)) == ["beta1_empty"]
    assert "other reading of those in the open points" in conclusion(own(**inputs))
    decisions = [decision(own(**inputs, confirmed=x)) for x in ("complement", "beta1_empty", "да")]
    assert decisions == ["undecided", "complies", "complies"]


def test_a_figure_is_shown_on_its_own_side_of_the_requirement():
    met = own(parts=[known("a", 0.9100004)], required=0.9100003).case.found.measures[0]
    assert (met.state, verdicts.shown(met).format) == ("met", "0.0000000")
    assert "0.9099999." in summary.headline(own(parts=[known("a", 0.9099999)]))
    found = own(parts=[rated("a", 1.00003e-6)], required_rate=1e-6)
    assert verdicts.shown(found.case.found.measure("rate")).format == "0.00000E+00"
    assert "is 1.00003·10⁻⁶ (required ≤ 1·10⁻⁶)" in conclusion(found)


def test_the_reliability_needed_of_a_part_counts_the_common_causes():
    found = own(
        parts=[known("a", 0.81), known("b", 0.81), rated("c", None)],
        structure=[["top", None, "and", "pair; c"], ["pair", None, "or", "a; b"]],
        groups=[["a; b", 0.5]],
        unknown="c",
        required=0.85,
    )
    least = math.ceil(0.85 / (0.9 * (1 - 0.1**2)) * 1e6) / 1e6
    assert f"reliability of c is at least {least:.6f}." in conclusion(found)
