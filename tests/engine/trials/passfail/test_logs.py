"""Ordinary logs, however they are numbered or worded. Their figures are counted by hand."""

import pytest

from relsheet import InputError, ReliabilityWarning, redundancy, trials
from relsheet.formulas import call, catalogue
from relsheet.formulas.arguments.trials import LOG
from relsheet.formulas.cells.grid import Grid

PLAN = [[0, None, 8], [1, 1, 12], [2, 6, 16], [3, 16, None]]
HEADER = ["trial", "item", "outcome", "count"]
OUTCOMES = ["ok"] * 4 + ["fail"] + ["ok"] * 7
LOTS = ["A"] * 6 + ["B"] * 6


def judged(rows, **words):
    result, diagnostics = catalogue.find("REL_TRIALS_LOG_VERDICT").evaluate(
        PLAN, [HEADER, *rows], **words
    )
    return dict(result), [(each.code, each.severity) for each in diagnostics]


def singly(numbers, items=(None,) * 12):
    return [[*row, None] for row in zip(numbers, items, OUTCOMES, strict=True)]


def in_runs(*numbers):
    return [
        [n, None, *run] for n, run in zip(numbers, [("ok", 4), ("fail", 1), ("ok", 7)], strict=True)
    ]


@pytest.mark.parametrize(
    ("rows", "notes"),
    [
        (singly(range(101, 113)), []),
        (singly([*range(1, 7)] * 2), []),
        (singly([*range(1, 7)] * 2, LOTS), []),
        (singly([1] * 6 + [2] * 6, LOTS), []),
        (singly([*range(101, 107), *range(201, 207)]), []),
        (singly([*range(11, 17), *range(21, 27)], LOTS), []),
        (singly([1, 2, 3, *range(5, 14)]), ["trial_numbers_skip"]),
        (singly([1, 3, 2, *range(4, 13)]), ["trials_out_of_order"]),
        (singly([1, *[None] * 10, 12]), []),
        (in_runs(1, 5, 6), []),
        (in_runs(4, 5, 12), []),
        (in_runs(1, 2, 3), []),
        (in_runs(None, None, None), []),
    ],
)
def test_an_ordinary_log_is_read_in_the_order_of_its_rows(rows, notes):
    found, diagnostics = judged(rows)
    assert list(found.values()) == ["accept", 12, 1, 0, 12, 0, None]
    assert diagnostics == [(code, "note") for code in notes]


def test_specimens_that_are_each_tested_until_they_fail_are_no_totals():
    rows = [[None, item, *run] for item in "AB" for run in (("ok", 4), ("fail", 1))]
    found, diagnostics = judged(rows)
    assert (found["decision"], found["failures"], diagnostics) == ("continue", 2, [])


def test_failures_alone_that_reject_either_way_keep_their_verdict():
    found, diagnostics = judged([[3, None, "fail"], [5, None, "fail"]])
    assert (found["decision"], diagnostics) == ("reject", [("successes_not_listed", "check")])


def test_own_words_come_before_the_usual_ones():
    rows = [[None, None, word] for word in ("F", "f", "+", "ok", "Течь", 0, "f")]
    found, _ = judged(rows, failure="течь; нет", success=[["f"], ["+"]])
    assert (found["trials"], found["failures"], found["decided_at"]) == (7, 2, 6)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ({"failure": "jam"}, "row 3, column 3: outcome is 'leak', .* list the word in failure or"),
        ({"failure": "leak", "success": "Leak"}, "'leak' is given both"),
        ({"failure": "1", "yes_means": "success"}, "'1' is given both"),
    ],
)
def test_no_word_is_guessed(words, message):
    log = [HEADER, [1, None, "ok"], [2, None, "leak"]]
    with pytest.raises(InputError, match=message):
        call("REL_TRIALS_LOG_VERDICT", PLAN, log, **words)


@pytest.mark.parametrize(
    ("rows", "codes"),
    [
        ([[None, None, 1, n] for n in range(1, 6)], ["running_trial_count"]),
        ([[4, None, "fail"], [9, None, "fail"]], ["successes_not_listed"]),
        ([[None, None, "ok", 30], [None, None, "fail", 4]], ["trial_order_unknown"]),
        (in_runs(1, 5, 6), []),
        ([], []),
    ],
)
def test_a_log_is_examined_without_a_plan(rows, codes):
    assert [each.code for each in LOG.examine(LOG.read("log", Grid([HEADER, *rows])))] == codes


def test_an_array_of_requirements_warns_once_and_a_plain_probability_never():
    with pytest.warns(ReliabilityWarning, match="0.95 is not meant") as raised:
        trials.trials_for_bound([0.9, 0.05, 0.1], 0.9)
        trials.lower_bound(9, 0, 0.1)
        redundancy.Structure(2, 3).reliability(0.1)
    assert [each.filename for each in raised] == [__file__]
