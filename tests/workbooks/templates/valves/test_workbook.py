"""The valves workbook. Expected values are the standard's examples or closed forms."""

import contextlib
import math
import random
import re

import openpyxl
import pytest
from scipy.stats import chi2, norm

from relsheet import InputError
from relsheet.formulas import call
from relsheet.systems import Probabilities
from relsheet.valves import assess
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model import live_formulas
from relsheet_workbooks.model.template import Live
from relsheet_workbooks.templates.valves import TEMPLATE, case, chart, summary, tables, verdicts
from relsheet_workbooks.templates.valves.case import MAX_ROWS
from relsheet_workbooks.templates.valves.chapter import echo
from tests.engine.valves.printed_examples import STRUCTURE_I1, parts_i1
from tests.support.blocks import plain
from tests.support.workbooks import calculate, findings, make, run, texts
from tests.workbooks.templates.valves.workbook_inputs import (
    calculation,
    conclusion,
    decision,
    diagnosed,
    known,
    open_codes,
    own,
    rated,
    states,
    steps,
    values,
)

EXACT = "Reliability by parts, the exact calculation (shared parts counted once)"
BOTTOM_UP = "Reliability by parts, the standard's calculation (6.2)"
PAIR = {"parts": [known("a", 0.9), known("b", 0.9)], "structure": [["top", None, "or", "a; b"]]}
EVERYTHING = {
    "parts": [*parts_i1(), rated("D", 1e-5, "cycles", 2)],
    "structure": [["all", None, "and", "valve; D; A1"], *STRUCTURE_I1],
    "period": 43800,
    "hours_per_year": 8760,
    "unknown": "B4",
    "required": 0.965,
    "critical": "A",
    "groups": [["B4; C6", 0.1]],
    "evidence": [["A2; A4", 1, 5e6]],
    "parameters": [["both", 10, 0.1, 8, 13], ["low", 10, 0.1, 8, None], ["far", 1, 1, -2, None]],
}


def tone(found):
    return verdicts.DECISIONS[decision(found)][1]


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_example_gives_i2_and_i3_in_live_cells_and_result_sheets(tmp_path, language):
    path = make("valves", tmp_path / "valve.xlsx", language)
    results, *_ = run(path)

    def numbers(sheet):
        return {round(row[1], 6) for row in texts(path, sheet) if isinstance(row[1], float)}

    printed = {0.912591, 0.937728, 0.942531}
    assert numbers(openpyxl.load_workbook(path).sheetnames[0]) >= printed
    assert numbers(translate(results.name, language)) >= printed | {0.873297}


def test_example_i1_is_reported_by_the_structural_method_and_its_formulas():
    found = own(
        parts=parts_i1(),
        structure=STRUCTURE_I1,
        scheme="blocks",
        period=43800,
        hours_per_year=8760,
        required=0.97,
    )
    nodes = {code: steps(found)[code].result.reliability for code in ("A", "B", "C", "valve")}
    recalculated = {"A": 0.977875, "B": 0.989599, "C": 0.986955, "valve": 0.977743}
    assert nodes == pytest.approx(recalculated, abs=5e-7)
    assert (tone(found), found.diagnostics) == ("good", [])
    assert [steps(found)[code].source for code in ("A", "drive", "valve")] == ["(1)", "(3)", "(1)"]
    assert "(6.1) decides" in conclusion(found)
    assert not re.search(r"6\.2|\(1[456]\)", repr(found.chapters))


@pytest.mark.parametrize(
    ("outer", "inner", "last", "formula", "reliability"),
    [
        ("or", "and", 0.9, "(3а)", 1 - 0.19**2),
        ("or", "and", 0.8, "(3)", 1 - 0.19 * 0.28),
        ("and", "or", 0.9, "(4а)", 0.99**2),
        ("and", "or", 0.8, "(4)", 0.99 * 0.98),
    ],
)
def test_a_block_diagram_cites_the_formula_of_its_shape(outer, inner, last, formula, reliability):
    parts = [*(known(code, 0.9) for code in "abc"), known("d", last)]
    structure = [
        ["top", None, outer, "x; y"],
        ["x", None, inner, "a; b"],
        ["y", None, inner, "c; d"],
    ]
    found = steps(own(parts=parts, structure=structure, scheme="blocks"))
    assert (found["top"].source, found["x"].source) == (
        formula,
        "(1)" if inner == "and" else "(2)",
    )
    assert found["top"].result.reliability == pytest.approx(reliability)
    assert eval(as_python(found["top"].working)) == pytest.approx(reliability)


def test_the_gates_of_a_block_diagram_choose_the_structural_method():
    structure = [["top", None, "последовательно", "x; d"], ["x", None, "2oo3", "a; b; c"]]
    found = own(parts=[known(code, 0.9) for code in "abcd"], structure=structure)
    assert (found.case.clause, found.case.found.reliability) == ("6.1", pytest.approx(0.972 * 0.9))
    assert "not all inputs must work: x." in " ".join(TEMPLATE.reading(found.case.inputs))
    echoed = echo(tables.STRUCTURE, found.case.given["structure"]).table.rows
    assert [row[1] for row in echoed] == ["in series", "2oo3"]


def test_forms_v_and_d_have_the_standard_s_columns():
    timed, known_ones, strengths, parameters = (
        {row[0]: [plain(cell) for cell in row[1:]] for row in form.table.rows}
        for chapter in calculation().chapters
        for form in chapter.forms
    )
    # Tables И.2, И.3 and И.4, with the recalculated values where the print truncates.
    assert timed["R37"][1:] == pytest.approx(
        [0.025, 2, 5, 0.125, 15000, 0.001, 0.000125, 15000, 0.996253], abs=5e-7
    )
    assert known_ones["R32"][3:] == [0.98, 1500, "cycles", 500, pytest.approx(0.993288, abs=5e-7)]
    assert strengths["Flange, axial stress"] == pytest.approx(
        ["Steel 12Kh18N9T", 153, 332, 2.17, 0.12, 0.2, 3.56, 0.9998], abs=0.005
    )
    assert parameters["Hydraulic resistance coefficient"] == pytest.approx(
        [1.3, None, 2.7, 0.25, None, 4.3, 0.9999], abs=0.01
    )


def test_only_eight_thousand_hours_a_year_are_formula_38():
    sources = [
        steps(calculation(hours_per_year=x))["Full resource, h"].source for x in (8000, 7500)
    ]
    assert sources == ["(38)", "7.2, note 2"]


def test_a_typical_list_is_allocated_as_in_table_i6():
    found = own(typical="обратный", required=0.9)
    assert decision(found) == "allocated"
    assert "each failure mode needs 0.965490" in conclusion(found)
    assert steps(found)["External leakage: Bonnet"].result.reliability == 0.991259


def test_single_points_of_failure_are_named_and_redundant_parts_are_not():
    parts = [known("a", 0.9), known("b", 0.9), known("c", 0.99, "Body")]
    structure = [["top", None, "and", "c; pair"], ["pair", None, "or", "a; b"]]
    assert own(parts=parts, structure=structure).limiting[1].endswith("(1 of 3): c – Body.")
    assert "no single point" in own(**PAIR).limiting[1]


def test_a_run_calculates_the_valve_once(tmp_path, monkeypatch):
    path, calls = make("valves", tmp_path / "valve.xlsx"), []
    monkeypatch.setattr(case, "assess", lambda *a, **k: calls.append(a) or assess(*a, **k))
    calculate(path)
    assert len(calls) == 1


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({**PAIR, "groups": [["a; b", 0.2]]}, 0.9**0.2 * (1 - (1 - 0.9**0.8) ** 2)),
        ({"parts": [known("a", 0.9)], "structure": [["t", None, "and", "a; a"]]}, 0.81),
        (
            {
                "parts": [known("a", 0.9)],
                "structure": [["t", None, "and", "a; a"]],
                "method": "exact",
            },
            0.9,
        ),
        ({"parts": [known("a", 0.95), rated("x", None)], "unknown": "x"}, 0.95),
    ],
)
def test_the_first_live_cell_shows_the_figure_that_decides(changes, expected):
    found = own(**changes)
    cells = [row for each in TEMPLATE.sections for row in each.rows if isinstance(row, Live)]
    deciding, *_, to_check, _ = (live_formulas.value(cell, found.case.inputs) for cell in cells)
    assert deciding == found.case.found.reliability == pytest.approx(expected)
    assert to_check == ("unknown" in changes)


def test_mtbf_lives_and_the_critical_check_of_the_example():
    hazard = -math.log(0.937728)
    leakage = 0.976106  # R21 over the period, 4 years of 7500 h and 500 cycles
    expected = {
        "Mean failure rate over the period, 1/h": -math.log(0.912591) / 30000,
        "Mean time between failures of the valve, h": 30000 / hazard,
        "Mean time between failures of the valve, cycles": 500 / hazard,
        "Full resource, h": 24 * 7500,
        "Full resource, cycles": 24 * 125,
        "Assigned life, years": 8,
        "Assigned resource, cycles": 750,
        "Reliability by critical failures over the assigned life": leakage**2,
        "Reliability by critical failures over the assigned resource": leakage**1.5,
    }
    found = calculation()
    assert {key: values(found)[key] for key in expected} == pytest.approx(expected, rel=1e-5)
    hours = int(re.search(r"up to (\d+) h", found.limiting[-1])[1])
    assert hours == pytest.approx(30000 * math.log(0.95) / math.log(leakage), rel=5e-5)


def test_critical_failures_of_a_redundant_pair_are_not_a_power_of_the_period():
    found = call("REL_VALVE_CRITICAL", PAIR["parts"], "top", 30000, 90000, PAIR["structure"])
    assert found == pytest.approx(1 - (1 - 0.9**3) ** 2, rel=1e-12)


def as_python(working):
    text = re.sub(r"·10([⁻⁰¹²³⁴-⁹]+)", r"e\1", working.split("; F")[-1].split(" = F(")[0])
    text = re.sub(r"(?<=\d)²", "**2", text) if "√" in text else text
    text = re.sub(r"ln ([\d.]+)", r"ln(\1)", "F" + text if "√" in text else text)
    text = text.replace("χ²", "chi2").replace("√", "sqrt").replace("^", "**")
    return text.translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−·;\xa0", "-0123456789-*, "))


@pytest.mark.parametrize("changes", [{}, EVERYTHING])
def test_every_formula_with_its_values_substituted_gives_the_result_beside_it(changes):
    names = {"exp": math.exp, "ln": math.log, "sqrt": math.sqrt, "F": norm.cdf, "chi2": chi2.ppf}
    names["min"] = lambda *terms: min(terms)
    checked = 0
    for step in (step for chapter in calculation(**changes).chapters for step in chapter.steps):
        if not step.working or re.search(
            "diagram|another mode|numerically|bottom up", step.working
        ):
            continue
        result = eval(as_python(step.working), names)
        if isinstance(step.result, Probabilities):
            # The inverse problem divides differences of rounded figures.
            slack = 2e-4 if step.source == "6.4.3.2" else 1e-5
            assert result == pytest.approx(step.result.reliability, abs=slack), step
        else:
            assert result == pytest.approx(step.result, rel=1e-3), step
        checked += 1
    assert checked > 55


def test_the_exact_figure_decides_where_it_is_the_lower():
    structure = [["top", None, "and", "drive"], ["drive", None, "or", "a; a"]]
    found = own(parts=[known("a", 0.9)], structure=structure, required=0.95)
    assert (values(found)[EXACT], values(found)[BOTTOM_UP]) == pytest.approx((0.9, 0.99))
    assert (states(found)[EXACT], tone(found)) == ("missed", "bad")


def test_a_chosen_method_decides_and_the_other_one_s_miss_is_pointed_out():
    assert "(6.2) decides, as the lower" in conclusion(calculation(required=0.93))
    found = calculation(required=0.93, method="exact")
    assert tone(found) == "good"
    assert "counted once) decides, as chosen" in conclusion(found)
    said = diagnosed(found, "ru")
    assert "но 0,912591 по методике стандарта" in said["valve_methods_disagree:reliability"]
    assert "но 0,873297 по произведению" in said["valve_methods_disagree:strength"]
    assert tone(calculation(combine="произведение")) == "bad"


@pytest.mark.parametrize(
    ("requirement", "met", "missed"),
    [
        ("required_rate", 3.1e-6, 3.0e-6),
        ("required_mtbf_hours", 466000, 467000),
        ("required_mtbf_cycles", 7700, 7800),
        ("required_life", 24, 24.1),
        ("required_resource_hours", 180000, 180001),
        ("required_resource_cycles", 3000, 3001),
        ("required_assigned_life", 8, 8.1),
        ("required_assigned_hours", 45000, 45001),
        ("required_assigned_cycles", 750, 751),
        ("required_critical", 0.952, 0.953),
    ],
)
def test_each_requirement_decides_the_conclusion(requirement, met, missed):
    assert tone(calculation(**{requirement: met})) == "good"
    assert tone(calculation(**{requirement: missed})) == "bad"


def test_a_requirement_with_no_input_is_left_open():
    found = calculation(lives=[], required_bound=0.9)
    assert [*states(found).values()].count("no_input") == 2
    assert tone(found) == "warning"


def test_a_near_miss_does_not_read_as_its_requirement():
    found = own(parts=[known("a", 0.90999996)])
    assert "is 0.90999996 (required ≥ 0.91)" in conclusion(found)
    assert verdicts.table(found.case).rows[0][1].format == "0.00000000"
    assert decision(own(parts=[known("a", 0.91)])) == "complies"


def test_a_part_with_no_data_leaves_the_verdict_open_and_its_answer_closes_it():
    def valve(rate, required=0.91):
        parts = [known("a", 0.95), rated("x", rate, count=2, beta1=5, loaded=10000)]
        return own(parts=parts, unknown="x", required=required)

    found = valve(None)
    assert states(found)["Reliability by parts (at best)"] == "lacks_data"
    assert values(found)["Least reliability needed of x"] == 0.957895  # 0.91 / 0.95, rounded up
    rate = steps(found)["Highest failure rate per hour of x"].result
    assert rate == pytest.approx(-math.log(0.91 / 0.95) / (10 * 10020), rel=1e-3)
    assert [tone(each) for each in (found, valve(rate))] == ["warning", "good"]
    unreachable = valve(None, required=0.96)
    assert tone(unreachable) == "bad"
    assert "allow only 0.950000" in conclusion(unreachable)


def test_common_causes_and_the_bound_have_their_closed_forms_and_are_labelled():
    found = own(**PAIR, groups=[["a; b", 0.2]], evidence=[["a", 1, 6e5]], required=0.98)
    common = "Reliability by parts, with common causes"
    assert values(found)[common] == pytest.approx(0.9**0.2 * (1 - (1 - 0.9**0.8) ** 2))
    assert states(found)[common] == "missed"
    bounded = math.exp(-chi2.ppf(0.9, 4) / 2 * 30000 / 6e5)
    cause = 0.9**0.2  # b is the more reliable of the two at that bound
    bound = values(found)["Lower bound at confidence 0.9 (an addition)"]
    assert bound == pytest.approx(cause * (1 - (1 - 0.9 / cause) * (1 - bounded / cause)))
    assert diagnosed(found)["untested_parts"].endswith("not tested: b.")


def test_likely_slips_are_pointed_out():
    assert "joined by AND" in diagnosed(own(**PAIR))["redundant_top_gate"]
    assert "look_alike_names:а1" in open_codes(own(parts=[known("A1", 0.99), known("А1", 0.99)]))
    left = open_codes(calculation("ru", strengths=[], parameters=[], modes=[]))
    assert left[:3] == [f"example_rows:{name}" for name in ("parts", "structure", "lives")]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({}, "nothing to calculate"),
        ({"structure": [["top", None, "и", "a"]]}, "structure!A2: .* no parts are listed"),
        ({"parts": [known("A", 1)], "structure": [["t", None, "и", "А"]]}, "!A2: .*look-alike"),
        ({"parts": [known("a", 1), known("a", 1)]}, "parts!A3: 'a' is a duplicate"),
        ({"parts": [rated("a", None)]}, "parts!A2: 'a' has no data"),
        ({"parts": [rated("a", 1e-6, beta1="5 (?)")]}, "parts!F2: beta1"),
        ({**PAIR, "period": None}, "period!A1: period is empty"),
        ({**PAIR, "critical": "R21"}, "critical!A1: critical has 'R21', which is unknown"),
        ({**PAIR, "unknown": "top"}, "unknown!A1: .* is a gate"),
        ({**PAIR, "unknown": "a", "required": None}, "required!A1: required is empty"),
        ({**PAIR, "groups": [["a; c", 0.1]]}, "groups!A2: groups has 'c'"),
        ({**PAIR, "evidence": [["a", 0, 1], ["c", 0, 1]]}, "evidence!A3: evidence has 'c'"),
        ({**PAIR, "hours_per_year": 80000}, "hours_per_year'!A1: .* at most 8784"),
        ({"lives": [["body", 30, 1e-6]]}, "lives!A2: 'body' needs either"),
        ({"lives": [["body", 30, None]], "life_margin": 0.5}, "life_margin'!A1"),
        ({"lives": [["body", 200000, None]]}, "lives!A2: .* if these are hours, enter 26.67"),
        ({"lives": [["body", None, 4]]}, "lives!A2: .* enter 4e-06"),
        ({**PAIR, "required_rate": 2.5}, "required_rate'!A1: .* enter 2.5e-06"),
        ({"typical": "gate", "modes": [["m", "p"]]}, "typical!A1: Both"),
        ({**PAIR, "structure": [["t", None, "xor", "a; b"]]}, "!A2: .* a gate of the standard"),
        (
            {**PAIR, "structure": [["t", None, "parallel", "a"], ["u", None, "and", "t; b"]]},
            "A2: .*OR",
        ),
        ({"modes": [["m", f"p{i}"] for i in range(MAX_ROWS + 1)]}, "the limit is 5000"),
    ],
)
def test_bad_input_is_refused_at_its_cell(changes, message):
    with pytest.raises(InputError, match=message):
        own(**changes)


def test_odd_cells_give_sheets_or_an_input_error():
    generator = random.Random(8)
    odd = [None, 0, 1, -1, 0.5, 1e-320, 1e-30, 1 - 1e-16, 1e30, 1.7e308, "{x}", "A2", "not", "or"]
    base = {table.name: list(table.example) for table in TEMPLATE.tables} | EVERYTHING
    names = [*base, *(field.name for field in TEMPLATE.fields if not field.wide)]
    calculated = 0
    for _ in range(150):
        changes = dict(base)
        for name in generator.sample(names, generator.choice([1, 2])):
            if isinstance(base.get(name), list):
                changes[name] = [list(row) for row in base[name]]
                row = generator.choice(changes[name])
                row[generator.randrange(len(row))] = generator.choice(odd)
            else:
                changes[name] = generator.choice(odd)
        with contextlib.suppress(InputError):
            assert not re.search(r"\b(nan|inf)\b", repr(summary.sheets(calculation(**changes))))
            calculated += 1
    assert calculated > 20


def test_names_stay_text_and_doubtful_annex_values_are_not_numbers(tmp_path):
    strengths = [["=1+1", 2, 1, 0.1, 0.2]]
    path = make("valves", tmp_path / "valve.xlsx", "ru", strengths=strengths, valve="=2+2")
    run(path)
    book = openpyxl.load_workbook(path)
    typed = [cell for cell in book["Расчёт арматуры"]["A"] if str(cell.value).startswith("=")]
    assert [(cell.value, cell.data_type) for cell in typed] == [("=2+2", "s"), ("=1+1", "s")]
    annex = {row[0]: row[1:] for row in texts(path, "Приложение А")}
    assert (annex["Клин"][0], annex["Корпусные детали"][0]) == (0.99, "0,9699 (?)")
    assert annex["Шток"][0] is None
    assert annex["Шток"][4].startswith("Неразборчиво.")


def test_the_chart_of_a_series_valve_is_exponential():
    found = calculation()
    [drawn] = chart.against_time(found.case)
    whole, _, critical, *_ = drawn.series
    for series, at_period in ((whole, 0.912591), (critical, 0.976106)):
        times, heights = zip(*series.points, strict=True)
        assert heights == pytest.approx([at_period ** (t / 30000) for t in times], abs=2e-6)


def test_a_pass_by_the_optimistic_method_alone_is_not_green(tmp_path):
    """Example И.3 gives 0.9425 by the minimum and 0.8733 by the product."""
    found = findings(make("valves", tmp_path / "valve.xlsx"))
    assert [each.code for each in found.diagnostics] == ["valve_methods_disagree:strength"]
    assert found.sheets[0].conclusion.tone == "warning"
    assert found.to_json()["figures"]["decision"] == "complies"
    assert not calculation(required=0.87).diagnostics
