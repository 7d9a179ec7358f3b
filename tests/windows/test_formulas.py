"""Every formula through xlwings' DLL and COM, with the values that VBA would send."""

import json
import os
import re
from datetime import datetime
from pathlib import Path

import pytest

from relsheet.formulas import catalogue
from relsheet.formulas.cells.grid import Grid
from relsheet_addin import live, samples
from relsheet_addin.calc import diagnosis
from relsheet_addin.excel.cells import REFUSED
from tests.windows.com import Excel, cells
from tests.windows.variants import OMITTED, Block, cell_error


@pytest.fixture(scope="module")
def excel(settings):
    with Excel(settings) as started:
        yield started


@pytest.fixture(scope="module")
def expected():
    """Under Wine, what the example gives on Linux. On Windows, what it gives without COM."""
    if named := os.environ.get("RELSHEET_TEST_ANSWERS"):
        answers = json.loads(Path(named).read_text(encoding="ascii"))
        return lambda formula: answers[formula.name]
    return lambda formula: formula.call(**formula.example)


def agrees(shown, value):
    """Windows' and Linux's maths libraries differ in the last digits, which solvers magnify."""
    if value is None:
        return shown == ""
    if place := re.fullmatch(r"row (\d+), column (\d+)", str(value)):
        # A range has an address, and those of the tests begin at B2.
        return shown == f"Лист1!{chr(ord('A') + int(place[2]))}{int(place[1]) + 1}"
    if isinstance(value, str):
        # A long text is cut short in an array.
        return shown == value or (len(value) > 255 and shown[:200] == value[:200])
    return type(shown) is float and shown == pytest.approx(value, rel=1e-7, abs=1e-14)


@pytest.mark.parametrize("formula", catalogue.formulas().values(), ids=lambda each: each.name)
def test_a_formula_gives_what_the_engine_gives(excel, expected, formula):
    given = zip(formula.arguments, samples.example_cells(formula), strict=True)
    packed = (cells(rows) if each.name in formula.example else [OMITTED] for each, rows in given)
    answer = excel.formula(formula.name, *packed)
    # xlwings sends one row as an array of one dimension, and one cell as a value.
    rows = answer if isinstance(answer, Block) else [answer if type(answer) is list else [answer]]
    wanted = Grid.of(expected(formula)).rows
    assert [len(row) for row in rows] == [len(row) for row in wanted]
    pairs = (pair for row in zip(rows, wanted, strict=True) for pair in zip(*row, strict=True))
    assert [pair for pair in pairs if not agrees(*pair)] == []


def test_a_refusal_names_the_cell_and_the_add_ins_own_formulas_answer(excel):
    answer = excel.formula("REL_KOFN", [2.0], [3.0], cells([[90]]))
    assert answer.startswith(f"{REFUSED}2015")
    assert "Лист1" in answer and "B2" in answer
    assert "B2" in excel.formula("REL_LAST_ERROR", [OMITTED])
    assert "nojob234" in excel.formula("REL_JOB_STATUS", ["nojob234"], [OMITTED])
    assert set(live.HOST_FORMULAS) == {"REL_LAST_ERROR", "REL_JOB_STATUS"}


@pytest.mark.parametrize(("number", "text"), [(2042, "#N/A"), (2045, "#SPILL!")])
def test_an_error_in_a_range_is_not_taken_for_a_number(excel, number, text):
    answer = excel.formula("REL_WEIBULL_FIT", cells([[41.2], [cell_error(number)], [47.5]]))
    assert answer.startswith(REFUSED)
    assert text in answer


def test_text_with_a_decimal_comma_is_a_number(excel):
    """2 out of 3 is 3p^2 - 2p^3."""
    assert excel.formula("REL_KOFN", [2.0], [3.0], cells([["0,9"]])) == pytest.approx(0.972)


def test_a_date_is_not_taken_for_a_number(excel):
    serial = (datetime(2024, 9, 1) - datetime(1899, 12, 30)).days
    assert excel.formula("REL_KOFN", [2.0], cells([[serial]]), [0.9]) == pytest.approx(1)
    answer = excel.formula("REL_KOFN", [2.0], cells([[serial]], "dd.mm.yyyy"), [0.9])
    assert answer.startswith(REFUSED)


def test_the_process_that_calc_starts_answers_too():
    assert diagnosis.child_answers()
