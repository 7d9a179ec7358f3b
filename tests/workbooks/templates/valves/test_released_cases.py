"""Workbooks of format 1 on which version 0.1.0 went wrong. They are read as they are."""

import math
import re

import pytest

from relsheet import InputError
from relsheet_workbooks.i18n import describe, translate
from tests.support.blocks import plain
from tests.support.environment import DATA
from tests.support.workbooks import calculate, findings, open_codes


def path(name):
    return DATA / "valves" / "workbooks" / f"valves_{name}.xlsx"


def results(name):
    sheet, *_ = calculate(path(name))
    return sheet, {each.key: plain(each.value) for each in sheet.figures}


def test_the_common_cause_counts_in_the_critical_figure_and_its_life():
    def seals(hours):
        return math.exp(-3e-8 * hours) * (1 - math.expm1(-2.7e-7 * hours) ** 2)

    _, figures = results("common_cause")
    assert figures["decision"] == "does not meet its requirements"
    assert figures["critical"] == pytest.approx(seals(30000), rel=1e-12)
    assert figures["reliability"] == pytest.approx(seals(30000) * math.exp(-0.015), rel=1e-12)
    assert seals(figures["critical_hours"]) >= 0.9999 > seals(figures["critical_hours"] + 0.1)
    assert (round(figures["critical"], 6), round(figures["critical_hours"])) == (0.999035, 3307)
    assert "live_cells_without_common_causes" in open_codes(path("common_cause"))


def test_the_standard_s_lower_figure_decides_and_is_named():
    sheet, figures = results("shared_parts")
    assert figures["reliability"] == pytest.approx(0.912591, abs=5e-7)
    conclusion = translate(sheet.conclusion.text, "ru")
    assert conclusion.startswith("Арматура не соответствует требованиям: ")
    assert "расчёт по стандарту (6.2)" in conclusion
    assert "example_rows:parts" in open_codes(path("shared_parts"))


def test_the_untouched_example_of_that_version_is_not_taken_for_leftovers():
    codes = open_codes(DATA / "released" / "valves.format-1.xlsx")
    assert codes == ["valve_methods_disagree:strength"]


def test_a_required_assigned_life_is_checked_over_that_life():
    sheet, figures = results("assigned_life")
    assert figures["critical"] == pytest.approx(0.976106 ** (30 / 4), abs=5e-6)
    assert findings(path("assigned_life")).to_json()["figures"]["decision"] == "fails"
    assert "(30 years) is 0.834" in sheet.headline


def test_the_allocation_is_the_result_of_example_i4():
    sheet, figures = results("example_i4")
    assert figures["decision"] == "requirement allocated"
    assert sheet.headline.startswith("The required reliability of 0.9 is allocated")
    assert "no input" not in repr(sheet)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("hours_for_cycles", "Элементы!A5: .*0,07 и похоже на часы"),
        ("or_of_one_row", "A6: .*дайте каждому свою строку"),
        ("rate_as_printed", "Элементы!A5: .*1E-6.*введите 9e-08"),
    ],
)
def test_a_slip_is_refused_in_russian_at_its_row(name, message):
    with pytest.raises(InputError) as caught:
        results(name)
    assert re.search(message, describe(caught.value, "en"))
