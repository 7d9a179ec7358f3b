"""Lists and tables as people keep them."""

import pytest

from relsheet import InputError
from relsheet.formulas.cells.grid import Grid, Origin
from relsheet.formulas.cells.ranges import Values
from relsheet.formulas.cells.readers import Label, Number, YesNo
from relsheet.formulas.cells.tables import Column, Columns

NUMBERS = Values(Number())
TABLE = Columns(
    Column("unit", Label(), ("изделие",)),
    Column("time", Number(), ("наработка",)),
    Column("failed", YesNo(("отказ",)), ("отказ",), required=False),
)
RECORDS = [{"unit": "A", "time": 1.5, "failed": True}, {"unit": "7", "time": 20, "failed": None}]


def read(reader, cells):
    return reader.read("data", Grid(Grid.of(cells).rows, Origin("Лист 1", 2, 2)))


@pytest.mark.parametrize(
    "cells",
    [
        [1.5, 20, 1234],
        [[1.5, 20, 1234]],
        ["Strength of glass", None, "Stress, MPa", 1.5, None, 20, "", 1234, *[None] * 1000],
        ["Batch 2 of 7", "B10 life at 6000 rpm", 1.5, 20, 1234],
        [[None, 1.5], [None, 20], [None, 1234]],
        ["1,5", " 20 ", "1\N{NO-BREAK SPACE}234"],
        ["150%", "2E1", "1,234E+03"],
    ],
)
def test_a_list_in_any_form(cells):
    assert read(NUMBERS, cells) == [1.5, 20, 1234]


def test_other_decimal_commas_settle_an_ambiguous_one():
    assert read(NUMBERS, ["0,987", "1,234", "2,5"]) == [0.987, 1.234, 2.5]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1,234", "2,345"], "'Лист 1'!B2: .*ambiguous"),
        (["2.5", "1,234", "3,5"], "B3: .*ambiguous"),
        ([1, "broken", 3], "B3: data is 'broken': enter a number"),
        (["4O.5", 2], "B2: "),
        (["about 41.3", 42.5, 44], "B2: .*may be a header or a value"),
        (["Strength", "about 41.3", 42.5, 44], "B3: .*not a number"),
        (["n/a", 2], "B2: "),
        (["#N/A", 2], "B2: data holds the error #N/A"),
        ([1, True], "B3: "),
        ([[1, 2], [3, 4]], "one column or one row"),
    ],
)
def test_a_doubtful_list_is_refused(cells, message):
    with pytest.raises(InputError, match=message):
        read(NUMBERS, cells)


@pytest.mark.parametrize(
    "cells",
    [
        [["A", 1.5, "yes"], [7.0, 20]],
        [["unit", "time", "failed"], ["A", 1.5, 1], [None] * 3, ["7", 20, None]],
        [
            ["Log"],
            [],
            ["FAILED", "Note", "Time (h)", " Unit "],
            [True, "x", 1.5, "A"],
            ["", "", 20, 7],
        ],
        [["Изделие", "Наработка, ч", "Отказ"], ["A", "1,5", "ОТКАЗ"], ["7", "20", ""]],
    ],
)
def test_a_table_in_any_form(cells):
    assert read(TABLE, cells) == RECORDS


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ([["unit", "time", "failed"], ["A", None, 1]], "C3: time in data is empty"),
        ([["unit", "failed"], ["A", 1]], "has no time column"),
        ([["A", 1, 1, 5]], "E2: data has more than 3 columns"),
        ([["A", 1, "maybe"]], "D2: failed in data is 'maybe': enter one of yes, no"),
    ],
)
def test_a_doubtful_table_is_refused(cells, message):
    with pytest.raises(InputError, match=message):
        read(TABLE, cells)


def test_units_column_numbers_and_totals_are_left_out_and_named():
    header, rows = ["unit", "time", "failed"], [["A", 1.5, 1], ["7", 20]]
    table = read(TABLE, [header, [None, "ч"], [1, 2, 3], *rows, [], ["Итого", 21.5, 1]])
    assert table == RECORDS
    assert [each.place.split(" ")[1] for each in table.diagnostics] == [
        "1'!C3",
        "1'!B4",
        "1'!B8",
    ]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ([["A", 1.5, 1], ["Total", 1.5, 1], ["7", 20]], "B3: The row 'Total' may be a total"),
        ([["unit", "time", "time", "failed"], ["A", 1, 2]], "D2: data has a second time column"),
    ],
)
def test_a_total_among_the_data_or_a_second_column_withholds(cells, message):
    (found,) = read(TABLE, cells).diagnostics
    assert found.severity == "withhold" and message in found.statement


@pytest.mark.parametrize("name", ["Max", "CV strength", "Range", "N"])
def test_a_name_that_could_be_a_statistic_is_a_name(name):
    assert read(TABLE, [["unit", "time", "failed"], ["A", 1], [name, 2]])[-1]["unit"] == name


def test_a_point_among_decimal_commas_is_asked_about_unless_its_size_settles_it():
    with pytest.raises(InputError, match=r"B4.*enter 1\.4500 or 1450"):
        read(NUMBERS, ["200,5", "1.500,25", "1.450"])
    assert read(NUMBERS, ["1,5", "2,25", "1.450"]) == [1.5, 2.25, 1.45]


def test_a_row_of_dashes_under_the_header_is_a_row_of_units():
    rows = [["unit", "time", "failed"], [None, "-", "—"], ["A", 1.5, "yes"], [7, 20, None]]
    assert read(TABLE, rows) == RECORDS
