"""Users' files through the command line: the right value, or a message that names the cause.

The shapes and scales are separate roots of the likelihood equation, found outside relsheet.
"""

import json
import math

import openpyxl
import pytest

from relsheet_addin.cli import main
from relsheet_workbooks.templates import read_inputs
from tests.support.environment import DATA

FIELD, STRENGTHS = (2.056945, 2264.024), (8.835653, 432.3268)


@pytest.fixture
def fit(capsys, monkeypatch):
    def fit(*pairs, formula="REL_WEIBULL_FIT"):
        monkeypatch.chdir(DATA / "inputs")
        status = main(["call", formula, *pairs, "--json"])
        printed = capsys.readouterr()
        return (json.loads(printed.out) if status == 0 else None), printed.err

    return fit


def both(name, *more):
    return (f"values=@{name}.csv#1", f"status=@{name}.csv#2", *more)


@pytest.mark.parametrize(
    ("pairs", "right"),
    [
        *((both(name), FIELD) for name in ("field_fs", "zero_hours", "two_columns")),
        *((both(f"words_{each}"), FIELD) for each in ("yes_no", "right", "ru", "yn_blames_header")),
        *((both(f"flag_{each}", "failure=0"), FIELD) for each in ("ru", "camel", "censored")),
        (both("flag_camel", "failure=False"), FIELD),
        (("values=@header_c.csv#Time", "status=@header_c.csv#C", "failure=1"), FIELD),
        (("values=@asterisk.csv",), FIELD),
        (both("modes", "failure=seal"), (1.895692, 2800.29)),
        (("values=@with_mean_row.csv#Stress",), STRENGTHS),
        (("values=@header_y1.csv#Y1",), STRENGTHS),
        (("values=@header_y1.csv#2",), STRENGTHS),
        (("values=@header_temp.csv#Strength at 300 C",), STRENGTHS),
        (("values=@unit_row.csv#Stress",), STRENGTHS),
        (("values=@unit_row.csv#Stress (MPa)",), STRENGTHS),
        (("values=@block.csv",), STRENGTHS),
        (("values=@three_decimals_ru.csv#2",), (6.106872, 2.235057)),
        (("values=@three_decimals_ru.csv#Нагрузка",), (6.106872, 2.235057)),
    ],
)
def test_the_right_fit(fit, pairs, right):
    result, said = fit(*pairs, "method=mle")
    assert result, said
    assert (dict(result)["shape"], dict(result)["scale"]) == pytest.approx(right, rel=2e-6)


@pytest.mark.parametrize(
    ("name", "remark"),
    [
        ("ru_plain", "read: 8"),
        ("ru_mean", "and is left out"),
        ("ru_column_numbers", "numbers the"),
    ],
)
def test_a_mean_and_column_numbers_are_no_specimens(fit, name, remark):
    pairs = (f"values=@{name}.csv#Прочность", "probability=0.001", "method=exact", "field=lower")
    lower, said = fit(*pairs, formula="REL_WEIBULL_QUANTILE")
    assert lower == pytest.approx(6.95, abs=0.005)
    assert f"values: {name}.csv (Windows-1251, separated by semicolons)" in said
    assert remark in said


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        *((both(f"flag_{each}"), "line 1, column 2: status is headed") for each in ("ru", "camel")),
        (both("header_c"), "not clear whether 1 means failed"),
        (both("modes"), "line 2, column 2: status is 'seal'"),
        (("values=@runouts_first.csv",), "line 2, column 1: values is 'runout'"),
        (("values=@two_columns.csv",), "not clear what separates"),
    ],
)
def test_a_doubtful_file_is_refused(fit, pairs, message):
    result, said = fit(*pairs, "method=mle")
    assert result is None and message in said


@pytest.mark.parametrize(
    "above",
    [
        "",
        "Hours\n",
        "Pumps, line 2\n\nHours\n",
        "Наработка, ч\n",
        "Line 7,2024\nHours\n",
        "Pumps; 2024\n",
    ],
)
@pytest.mark.parametrize(
    "rows", ["411,1\n763,1\n982,0\n", "50,46\n150,22\n250,12\n", "1,412\n2,763\n3,981\n"]
)
def test_a_pair_in_every_row_may_be_two_columns(fit, tmp_path, above, rows):
    (tmp_path / "a.csv").write_text(above + rows, encoding="utf-8")
    assert "not clear what separates" in fit(f"values=@{tmp_path / 'a.csv'}")[1]


def test_a_header_with_a_comma_and_no_unit_may_name_two_columns(fit, tmp_path):
    (tmp_path / "a.csv").write_text("Hours, pieces\n412,7\n763,4\n981,9\n", encoding="utf-8")
    assert "not clear what separates" in fit(f"values=@{tmp_path / 'a.csv'}")[1]
    assert fit(f"values=@{tmp_path / 'a.csv'}#Hours")[0] == fit("values=412,763,981")[0]


@pytest.mark.parametrize("column", ["", "#Прочность", "#1"])
def test_one_column_with_decimal_commas(fit, tmp_path, column):
    (tmp_path / "a.csv").write_text("Прочность\n41,26\n42,54\n44,31\n49,7\n", encoding="utf-8")
    result, said = fit(f"values=@{tmp_path / 'a.csv'}{column}")
    assert result == fit("values=41.26,42.54,44.31,49.7")[0]
    assert "41,26 is read as 41.26" in said


@pytest.mark.parametrize("language", ["en", "ru"])
def test_new_fills_the_main_table_from_a_csv_file(tmp_path, language):
    path, data = tmp_path / "a.xlsx", DATA / "inputs" / "count_first.csv"
    assert main(["new", "weibull", str(path), "--from", str(data), "--lang", language]) == 0
    rows = [(row["value"], row["status"], row["count"]) for row in read_inputs(path).read("sample")]
    assert rows[:2] == [(200, "0", 3), (340, "1", 1)] and len(rows) == 8


def test_new_fills_a_log_from_a_sheet(tmp_path, capsys):
    book, path = openpyxl.Workbook(), tmp_path / "a.xlsx"
    book.active["A1"] = "Notes"
    sheet = book.create_sheet("Журнал")
    for row in ([], [None, "Отказ", "Изделие", "start", "stop"], [None, "да", "=1+1", "0", "12,5"]):
        sheet.append(row)
    sheet["C3"].data_type = "s"
    book.save(tmp_path / "data.xlsx")
    assert main(["new", "mtbf", str(path), "--from", str(tmp_path / "data.xlsx")]) == 2
    assert "Sheet, Журнал" in capsys.readouterr().err and not path.exists()
    assert main(["new", "mtbf", str(path), "--from", f"{tmp_path / 'data.xlsx'}#журнал"]) == 0
    (row,) = read_inputs(path).read("log")
    assert [row[key] for key in ("unit", "start", "stop", "failed")] == ["=1+1", 0, 12.5, True]


def test_new_does_not_drop_a_header_that_turns_the_flags_round(tmp_path, capsys):
    data = DATA / "inputs" / "flag_censored.csv"
    assert main(["new", "weibull", str(tmp_path / "a.xlsx"), "--from", str(data)]) == 0
    assert main(["run", str(tmp_path / "a.xlsx")]) == 2
    assert "not clear whether 1 means failed" in capsys.readouterr().err


def test_a_tree_from_a_file_that_does_not_say_its_logic_is_asked_for_it(tmp_path, capsys):
    data, path = tmp_path / "a.csv", tmp_path / "a.xlsx"
    data.write_text("node,gate,inputs,probability\ntop,and,a;b,\na,,,0.9\nb,,,0.9\n", "utf-8")
    assert main(["new", "system", str(path), "--from", str(data)]) == 0
    assert main(["run", str(path)]) == 2
    assert "is empty: fill it in" in capsys.readouterr().err


def test_a_tree_keeps_its_one_unit_of_time_and_otherwise_takes_hours(tmp_path, capsys):
    def tree(interval):
        head = f"node,gate,inputs,rate (1/year),test_interval ({interval})"
        (tmp_path / "a.csv").write_text(f"{head}\ntop,or,a,,\na,,,0.02,1\n", "utf-8")
        return str(tmp_path / "a.csv")

    call = ["call", "REL_SYSTEM_AVAILABILITY", "period=1", "logic=failure", "field=availability"]
    assert main([*call, f"tree=@{tree('years')}"]) == 0
    assert float(capsys.readouterr().out) == pytest.approx(-math.expm1(-0.02) / 0.02)
    # With two units, the period of 1 is an hour.
    assert main([*call, f"tree=@{tree('months')}"]) == 0
    printed = capsys.readouterr()
    assert 1 - float(printed.out) == pytest.approx(0.02 / 8760 / 2, rel=1e-3)
    assert "taken in hours" in printed.err
    assert main(["new", "system", str(tmp_path / "a.xlsx"), "--from", tree("years")]) == 0
    _, row = read_inputs(tmp_path / "a.xlsx").read("tree")
    assert (row["rate"], row["test_interval"]) == pytest.approx((0.02 / 8760, 8760))


@pytest.mark.parametrize("cell", ["0.5", "0.5%"])
def test_a_percent_sign_in_a_header_is_applied_once(tmp_path, capsys, cell):
    data, book = tmp_path / "a.csv", tmp_path / "a.xlsx"
    data.write_text(f"node,gate,inputs,probability (%)\ntop,or,a,\na,,,{cell}\n", "utf-8")
    assert main(["call", "REL_SYSTEM", f"tree=@{data}", "field=reliability"]) == 0
    assert float(capsys.readouterr().out) == pytest.approx(0.005)
    assert main(["new", "system", str(book), "--from", str(data)]) == 0
    assert read_inputs(book).read("tree")[1]["probability"] == pytest.approx(0.005)
