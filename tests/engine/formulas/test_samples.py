"""Samples and tables of life data as people keep them: what is read, and what is asked about."""

import math
from contextlib import contextmanager

import numpy as np
import pandas as pd
import pytest

from relsheet import InputError
from relsheet.diagnostics import collecting
from relsheet.formulas import call
from relsheet.formulas.arguments.life import life_rows
from relsheet.formulas.arguments.life_table import LifeReader
from relsheet.formulas.arguments.weibull import FAILURE, STATUS, VALUES, specimens_of
from relsheet.formulas.cells.grid import Grid, Origin
from relsheet.formulas.cells.lines import Aligned
from relsheet.formulas.cells.readers import Whole

X = [410, 760, 1240, 1390]
FAILED = [True, True, False, True]
STRENGTHS = [41.3, 42.5, 44.75, 47.2, 49.9, 53.1, 58.6, 61.4]
INF = math.inf


@contextmanager
def withholding():
    """Makes an error of a withhold, as a formula does."""
    with collecting() as found:
        yield found
    for each in found:
        if each.severity == "withhold":
            raise InputError(each.message)


def read(values, status=None, counts=None, failure=None):
    def line(reader, name, cells, column):
        if cells is None:
            return None
        grid = Grid.of(cells)
        return reader.read(name, Grid(grid.rows, Origin("Data", 1, column), title=grid.title))

    with withholding():
        return specimens_of(
            line(VALUES, "values", values, 2),
            line(Aligned(STATUS), "status", status, 3),
            line(Aligned(Whole()), "counts", counts, 4),
            FAILURE.read(failure),
        )


@pytest.mark.parametrize(
    ("failed", "suspended"),
    [
        *(("Yes", "No"), ("Y", "n"), ("да", "нет"), ("Complete", "Right"), ("Failed", "Running")),
        *(("отказал", "исправен"), ("Неисправен", "Работает"), ("TRUE", "false"), (1.0, 0.0)),
    ],
)
@pytest.mark.parametrize("header", [None, "Status", "Failed?", "Отказ", "Event (1 = failure)"])
def test_status_words(failed, suspended, header):
    marks = [failed if each else suspended for each in FAILED]
    above = [header] if header else []
    assert read(["Наработка"] * len(above) + X, above + marks).failed == FAILED


@pytest.mark.parametrize("typed", ["1240*", "1240 *", "*1240", "1240+", "> 1240"])
def test_a_suspension_marked_on_its_value(typed):
    found = read([410, 760, typed, 1390])
    assert (found.values, found.failed) == (X, FAILED)


@pytest.mark.parametrize(
    "header",
    [
        *("IsCensored", "right_censored", "Признак цензурирования", "Still running?", "C", "OK"),
        *(
            "Unit survived",
            "Исправен",
            "Test passed",
            "Не отказал",
            "No failure",
            "Suspension flag",
        ),
        *("Status (1 = censored)", "Status (0 = failed)", "Выдержал испытание", "isAlive"),
    ],
)
@pytest.mark.parametrize("flags", [(0, 1), (False, True), ("no", "yes")])
def test_flags_under_a_header_that_suggests_the_opposite(header, flags):
    status = [header, *(flags[not each] for each in FAILED)]
    with pytest.raises(InputError, match=r"Data!C1: .*not clear whether 1 means failed"):
        read(["Hours", *X], status)
    assert read(["Hours", *X], status, failure=0).failed == FAILED


def test_the_name_of_a_series_is_its_header():
    with pytest.raises(InputError, match="not clear whether 1 means failed"):
        read(X, pd.Series([False, False, True, False], name="censored"))


@pytest.mark.parametrize("failure", ["seal; shaft", "Seal,SHAFT", ["seal", "shaft"]])
def test_failure_lists_the_modes_that_count(failure):
    assert read(X, ["seal", "shaft", "none", "seal"], failure=failure).failed == FAILED
    assert read(X, ["seal", "shaft", None, "seal"], failure=failure).failed == FAILED


@pytest.mark.parametrize(
    ("ranges", "message"),
    [
        ({"values": X, "status": ["seal"] * 4, "failure": "sael"}, "no specimen has"),
        ({"values": X, "failure": "seal"}, "no status to apply it to"),
        ({"values": X, "status": ["Mode", "a", "b", "a"], "failure": "a"}, "C1: .*header"),
        ({"values": X, "status": [0, None, 1, 0], "failure": 0}, "C2: status is empty"),
        ({"values": ["t", *X], "status": ["Status", "F", "X", "F", "F"]}, "C3: status is 'X'"),
        ({"values": X, "status": ["F", "Left", "S", "F"], "failure": "F"}, "C2: .*inspection"),
        ({"values": [0, *X]}, "B1: .*Only a suspension"),
        ({"values": ["runout", *X]}, "B1: values is 'runout'"),
        ({"values": ["Cycles", "не разрушился", *X]}, "B2: "),
        ({"values": ["Cycles", "slipped in the grip", *X]}, "B2: "),
        ({"values": ["Cycles", "Y1", "x"]}, "B2: "),
        ({"values": [*STRENGTHS, 49.84]}, "B9: .*the mean"),
        ({"values": [*STRENGTHS, 49.8]}, "B9: .*the mean"),
        ({"values": [*STRENGTHS, None, 41.3, 61.4, 49.84375, 7.3]}, "B12: .*the mean"),
        ({"values": [*STRENGTHS, 398.75]}, "B9: .*the total"),
        ({"values": ["Прочность", 2, *STRENGTHS]}, "B2: .*number of the column"),
        ({"values": [3, 1, 5, 1], "counts": [200, 340, 500, 610]}, "look like counts"),
        ({"values": [[410, 1], [760, 0], [980, 1]]}, "one column or one row"),
        ({"values": [[1, 41.3], [2, 42.5], [3, 44.7]]}, "one column or one row"),
        ({"values": [[50, 46], [150, 22], [250, 12], [350, 8]]}, "one column or one row"),
        ({"values": [[100, 200], [200, 300], [300, 400]]}, "one column or one row"),
        ({"values": [["A", "B"], [41.3, 42.5], [44.7, 40.1]]}, "one column or one row"),
        ({"values": [[41.3, 42.5], [44.7, 40.1]], "status": [1, 1, 0, 1]}, "in a block"),
    ],
)
def test_a_doubtful_sample_is_refused_at_its_cell(ranges, message):
    with pytest.raises(InputError, match=message):
        read(**ranges)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["Stress", "(MPa)", *STRENGTHS], STRENGTHS),
        (["Прочность", "Н/мм2", *STRENGTHS], STRENGTHS),
        ([["Glass", None, None, None], STRENGTHS[:4], STRENGTHS[4:]], STRENGTHS),
        ([98000, 52000, "410,000"], [98000, 52000, 410000]),
        ([0.9, 2.1, "1,412"], [0.9, 2.1, 1.412]),
        (["1,250,000", "410,000"], [1250000, 410000]),
        (["Hours", 2, 35, 180, 410, 900, 1500], [2, 35, 180, 410, 900, 1500]),
        ([40, 44, 38, 46, 42], [40, 44, 38, 46, 42]),
    ],
)
def test_values_in_any_form(cells, values):
    assert read(cells).values == values


def test_sound_samples_are_seldom_taken_for_totals_or_means():
    random, refused = np.random.default_rng(1), 0
    for _ in range(3000):
        sample = 300 * random.weibull(random.choice([1, 3, 15]), random.integers(5, 30))
        try:
            read(["x", *(sample + 1).round(random.integers(0, 3)).tolist()])
        except InputError:
            refused += 1
    assert refused <= 10


def rows(cells, failure=None):
    table = LifeReader().read("data", Grid.of(cells))
    with withholding() as diagnostics:
        diagnostics += table.diagnostics
        found = life_rows(table, FAILURE.read(failure))
    return list(zip(found.after, found.by, found.counts, strict=True))


@pytest.mark.parametrize(
    "cells",
    [
        [410, 760, ">1240"],
        [[410, 760, "1240*"]],
        [[410, "F"], [760, "F"], [1240, "S"]],
        [[410, 1, 1], [760, 1, 1], [1240, 0, 1]],
        [["Pumps"], ["qty", "event", "time"], [1, 1, 410], [1, 1, 760], [1, 0, 1240], [1, 0, 0]],
        [["№", "Y1", "Итог"], [1, 410, "отказ"], [2, 760, "отказ"], [3, 1240, "исправен"]],
        [["id", "value"], [1, 2], [1, 410], [2, 760], [3, ">1240"], ["Mean", 803]],
        [["after", "by"], [410, 410], [760, 760], [1240, None]],
        [["value", "after", "by"], [410, None, None], [760, None, None], [None, 1240, "inf"]],
        pd.DataFrame({"after": [410, 760, 1240], "by": [410, 760, np.nan]}),
        pd.DataFrame({"Hours": [410, 760, 1240], "failed": [True, True, False]}),
    ],
)
def test_life_data_in_any_form(cells):
    assert rows(cells) == [(410, 410, 1), (760, 760, 1), (1240, INF, 1)]


def test_inspections_with_modes():
    table = [
        ["start", "end", "mode", "count"],
        [None, 100, "seal", 4],
        [100, 200, "shaft", 2],
        [100, 200, "seal", 3],
        [200, None, None, 9],
    ]
    assert rows(table, "seal") == [(0, 100, 4), (100, INF, 2), (100, 200, 3), (200, INF, 9)]
    assert rows(["<50", 80]) == [(0, 50, 1), (80, 80, 1)]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ([["Hours", "IsCensored"], [410, False], [760, True]], "row 1, column 2: .*not clear"),
        ([["Hours", "x"], [410, 1], [760, 0]], "column 2: .*may be the status"),
        ([["after", "by"], [200, 100]], "row 2, column 2: .*less than after"),
        ([["after", "count"], [200, 3]], "only one of"),
        ([["after", "by", "status"], [100, None, "F"]], "row 2, column 3: .*fill in by"),
        ([["after", "by", "status"], [100, 200, "S"]], "has no by"),
        ([["value", "after", "by"], [150, 100, 200]], "keep one"),
        ([[0, 100, 46], [100, 200, 22], [200, 300, 12]], "one column or one row"),
    ],
)
def test_doubtful_life_data_is_refused(cells, message):
    with pytest.raises(InputError, match=message):
        rows(cells)


def test_a_data_frame_is_a_table_with_nan_for_an_empty_cell():
    tree = pd.DataFrame(
        {
            "node": ["top", "a", "b"],
            "probability": [np.nan, 0.9, 0.8],
            "gate": ["or", None, pd.NA],
            "inputs": ["a; b", np.nan, np.nan],
        }
    )
    for given in (tree, tree.set_index("node")):
        assert call("REL_SYSTEM", given, field="reliability") == pytest.approx(1 - 0.1 * 0.2)


@pytest.mark.parametrize("given", [{"a": 1}, {0.9}, object(), iter([0.9])])
def test_a_wrong_type_is_told_what_is_wanted(given):
    with pytest.raises(InputError, match=r"p is of type .*give a list"):
        call("REL_KOFN", 1, 1, given)


def failures(data, **options):
    return call("REL_LIFE_FIT", data, field="failures", **options)


def test_a_point_that_may_group_thousands_is_asked_about():
    hours = ["410", "615", "790", "955"]
    with pytest.raises(InputError, match=r"row 5.*'1\.040'.*enter 1\.0400 or 1040"):
        failures([*hours, "1.040", "1.300"])
    for early in ("1.0400", 1.04):
        assert failures([*hours, early]) == 5
    assert failures(["1.040", "2.315", "17", "410.5", "955"]) == 5


def test_a_word_in_place_of_the_next_row_number_is_asked_about():
    table = [["No", "hours"], *enumerate(X, 1)]
    with pytest.raises(InputError, match=r"row 6.*'Норма' may not be data"):
        failures([*table, ["Норма", 500]])
    assert failures([*table, ["4a", 500]]) == 5


@pytest.mark.parametrize(
    ("listed", "other"), [("seal", "Seals"), ("O-ring", "o ring"), ("A", "А"), ("mode 1", "mode1")]
)
def test_a_near_copy_of_a_failure_code_is_not_taken_for_a_suspension(listed, other):
    table = [["hours", "mode"], *zip(X, [listed, listed, other, "shaft"], strict=True)]
    with pytest.raises(InputError, match=r"row 4.*spelt differently"):
        failures(table, failure=listed)
    assert failures(table, failure=f"{listed}; {other}") == 3


@pytest.mark.parametrize(("listed", "other"), [("1", "-1"), ("1.1", "11"), ("seal A", "seal B")])
def test_codes_that_really_differ_are_told_apart(listed, other):
    table = [["hours", "mode"], *zip(X, [listed, listed, other, other], strict=True)]
    assert failures(table, failure=listed) == 2
