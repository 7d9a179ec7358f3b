"""The pass/fail workbook, against scipy.stats and a trial-by-trial calculation."""

import openpyxl
import pytest
from scipy.stats import binom

from relsheet import InputError
from relsheet_workbooks.i18n import describe
from tests.engine.trials.passfail.oracle import behaviour
from tests.support.blocks import curves, paragraphs, plain, rows
from tests.support.workbooks import calculate, findings, make, open_codes, run

OWN = [(0, None, 50), (1, None, 50), (2, None, None)]


def sheets_for(folder, **inputs):
    return {each.name: each for each in calculate(make("passfail", folder / "a.xlsx", **inputs))}


def figures(sheet):
    return {fact.key: plain(fact.value) for fact in sheet.figures}


def log(*runs):
    return [(None, None, outcome, count) for outcome, count in runs]


def test_the_example_shows_the_exact_figures_of_the_plans_that_it_lists(tmp_path):
    sheets = sheets_for(tmp_path)
    assert list(sheets) == ["Plans", "Boundaries", "Verdict"]
    compared, listed = (rows(sheets[name], "Plans compared") for name in ("Plans", "Boundaries"))
    accepting = curves(sheets["Plans"], "Operating characteristic")
    for index, name in enumerate(["Fixed", "Sequential", "Optimal"]):
        table = [(r, *cells[2 * index :][:2]) for r, cells in listed.items()]
        table = [row for row in table if any(row[1:])]
        (_, alpha, good), (beta, _, bad) = behaviour(table, 0.95), behaviour(table, 0.8)
        expected = [table[-1][0], alpha, beta, table[-1][1], good, bad, (good + bad) / 2]
        assert compared[name] == pytest.approx(expected)
        assert accepting[name][0.8] == pytest.approx(beta)
    assert compared["Fixed"][1:4] == pytest.approx(
        [binom.sf(3, 32, 0.05), binom.cdf(3, 32, 0.2), 32]
    )
    assert figures(sheets["Plans"])["true_alpha"] == compared["Sequential"][1]
    verdict = sheets["Verdict"]
    assert (figures(verdict)["decision"], verdict.conclusion.tone) == ("accept", "good")
    assert "Trials in the log: 23; failures among them: 1." in verdict.reading


@pytest.mark.parametrize(
    ("runs", "expected", "tone", "words"),
    [
        ([], ["continue", 0, None, 0, 0, 32], "warning", "The trial log is empty"),
        (
            [("ok", 5), ("fail", 1), ("ok", 4)],
            ["continue", 10, None, 1, 0, 22],
            "warning",
            "at trial 32",
        ),
        ([("fail", 3), ("ok", 1), ("fail", 2)], ["reject", 6, 5, 4, 1, None], "bad", "limit of 4"),
        (
            [("fail", 1), ("ok", 31), ("fail", 5)],
            ["accept", 37, 32, 1, 5, 0],
            "warning",
            "5 of the 6",
        ),
    ],
)
def test_the_verdict_of_the_fixed_plan_of_32_trials(tmp_path, runs, expected, tone, words):
    sheets = sheets_for(tmp_path, item="Squib", kind="fixed", log=log(*runs))
    verdict = sheets["Verdict"]
    assert list(figures(verdict).values()) == expected
    assert verdict.conclusion.tone == tone and words in verdict.headline
    assert next(iter(sheets)) == ("Verdict" if runs else "Plans")


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"bad": 0.7}, "still holds rows of the example (4)"),
        ({"good": 0.05, "bad": 0.01, "log": log(("ok", 300))}, "check that 0.95 is not meant"),
        (
            {"plan": OWN, "good": 0.985, "log": log(("ok", 50))},
            f"its true ones are {binom.sf(1, 50, 0.015):.4g}",
        ),
    ],
)
def test_an_acceptance_that_rests_on_a_slip_is_amber(tmp_path, inputs, words):
    verdict = sheets_for(tmp_path, item="Squib", **inputs)["Verdict"]
    assert verdict.headline.startswith("Accept:") and verdict.conclusion.tone == "warning"
    assert any(words in each for each in paragraphs(verdict, "warning"))


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_example_has_no_open_point(tmp_path, language):
    found = findings(make("passfail", tmp_path / "a.xlsx", language)).to_json()
    assert (found["status"], found["figures"]["decision"]) == ("ok", "accept")


def test_the_counts_of_the_example_beside_own_outcomes_are_named(tmp_path):
    own = [(None, f"SN{n}", "success", count) for n, count in enumerate([8, 1, 3, 11, None])]
    assert open_codes(make("passfail", tmp_path / "a.xlsx", item="Squib", log=own)) == [
        "example_rows:log"
    ]


def test_a_withheld_verdict_leaves_the_plans(tmp_path):
    sheets = sheets_for(tmp_path, item="Squib", log=log(("success", 40), ("failure", 9)))
    assert figures(sheets["Verdict"])["decision"] == "withheld"
    assert "as totals or a sorted list" in paragraphs(sheets["Verdict"], "warning")[0]
    assert figures(sheets["Plans"])["max_trials"] == 48 and sheets["Boundaries"].blocks


def test_a_printed_plan_that_misses_a_risk_by_rounding_has_no_open_point(tmp_path):
    # 0.8^10 = 0.1074, and 1 - 0.99^10 = 0.0956.
    inputs = {"good": 0.99, "beta": 0.105, "plan": [(0, None, 10), (1,)], "log": log(("ok", 10))}
    assert open_codes(make("passfail", tmp_path / "a.xlsx", item="Squib", **inputs)) == []


def test_own_words_are_read_and_restated(tmp_path):
    words = {"failure": "Leak; jam", "success": "tight"}
    own = log(("tight", 5), ("leak", 1), ("ok", 2), ("JAM", 1), ("tight", 1))
    verdict = sheets_for(tmp_path, kind="fixed", log=own, **words)["Verdict"]
    assert (figures(verdict)["trials"], figures(verdict)["failures"]) == (10, 2)
    assert verdict.reading.endswith("Read as a failure: jam; leak. Read as a success: tight.")


def test_flags_are_read_as_the_user_says_and_the_reading_says_so(tmp_path):
    flags = [(n, None, int(n != 2)) for n in range(1, 33)] + [(33,), (34,)]
    verdict = sheets_for(tmp_path, kind="fixed", log=flags, yes_means="success")["Verdict"]
    assert figures(verdict)["decision"] == "accept"
    assert verdict.reading.endswith("1 or yes is a success. Rows with no outcome yet, left out: 2.")


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"bad": 0.96}, r"Inputs!B\d+: bad is 0.96: enter less than good"),
        ({"max_trials": 20}, r"Inputs!B\d+: max_trials is 20: .*Allow 32 trials"),
        ({"plan": OWN[:2]}, r"'Own plan'!A6: accept_at is 50: the last row"),
        ({"log": log(("ok", 1), ("leak", 1))}, r"^'Trial log'!C6: outcome is 'leak', .*list the"),
        ({"failure": "jam", "success": "jam"}, r"^Inputs!B\d+: 'jam' is given both"),
    ],
)
def test_bad_input_is_refused_with_its_cell(tmp_path, inputs, message):
    # The workbook is edited, since its live cells would refuse to be built from these inputs.
    with pytest.raises(InputError, match=message):
        calculate(edited(make("passfail", tmp_path / "a.xlsx"), **inputs))


def edited(path, **inputs):
    book = openpyxl.load_workbook(path)
    for name, value in inputs.items():
        if isinstance(value, list):
            (sheet,) = (each for each in book if f"in_{name}" in each.tables)
            for cells, row in zip(sheet["A5:D12"], [*value, *[()] * 8], strict=False):
                for cell, each in zip(cells, [*row, *[None] * 4], strict=False):
                    cell.value = each
        else:
            ((sheet, address),) = book.defined_names[f"in_{name}"].destinations
            book[sheet][address] = value
    book.save(path)
    return path


def test_a_russian_workbook_names_its_results_and_its_refusals_in_russian(tmp_path):
    path = make("passfail", tmp_path / "книга.xlsx", "ru")
    run(path)
    book = openpyxl.load_workbook(path, data_only=True)
    ((sheet, address),) = book.defined_names["out_decision"].destinations
    assert book[sheet][address].value == "принять"
    with pytest.raises(InputError) as refusal:
        calculate(edited(path, log=[(1, None, "да")]))
    assert "заполните «В журнале 1 или «да» означает»" in describe(refusal.value, "en")
