"""The Synthesis sheet, against Tables 3.1-3.6, closed forms and scipy.stats."""

import pytest
from scipy.stats import binom

from relsheet import InputError
from relsheet_workbooks.model.sheets import Chart
from tests.support.blocks import curves, facts, paragraphs, plain, rows, tables
from tests.support.workbooks import calculate, findings, make, run, texts

AGAINST_P = "Reliability of the subsystem against that"
AGAINST_MULTIPLICITY = "Reliability of the subsystem against multiplicity"
LADDER = "The ladder of the chosen tolerance"


def of(m, n):
    return f"{m}\u00a0of\u00a0{n}"


@pytest.fixture
def synthesis(tmp_path):
    def sheet_for(**inputs):
        (sheet,) = calculate(make("redundancy", tmp_path / "book.xlsx", tables="no", **inputs))
        return sheet

    return sheet_for


def test_the_example_matches_tables_3_3_and_3_6_under_both_criteria(synthesis):
    sheet = synthesis()
    found = rows(sheet, "Synthesized structure")
    for name, n, m, p, reliability in [
        ("Linear criterion", 28, 20, 0.839, 0.973),
        ("Relative criterion", 42, 30, 0.821, 0.972),
    ]:
        *figures, failure, least, critical = found[name]
        assert figures == pytest.approx([of(m, n), 2 / 7, 1.4, p, reliability], abs=0.001)
        assert failure == pytest.approx(binom.cdf(m - 1, n, figures[3]))
        assert binom.sf(m - 1, n, least - 1e-5) < 0.97 <= binom.sf(m - 1, n, least)
        assert binom.sf(m - 1, n, critical) == pytest.approx(critical)
    assert sheet.headline.startswith("20-out-of-28: of 28 elements, 20 must work.")
    assert [(x.key, plain(x.value)) for x in sheet.figures[:2]] == [("n", 28), ("m", 20)]
    assert "may lose 30% of its output, so 70% must remain" in sheet.reading

    fewest = next(n for n in range(1, 99) if binom.cdf(3 * n // 10, n, 0.15) >= 0.97)
    assert found["Chosen element"][0] == of(fewest - 3 * fewest // 10, fewest)

    alternatives = {
        key: (row[1], row[2], row[5]) for key, row in rows(sheet, "Alternatives").items()
    }
    assert list(alternatives) == ["2/7", "1/4", "2/9", "1/5", "2/11", "1/6", "2/13"]
    assert alternatives["1/4"] == (4 / 3, of(12, 16), of(18, 24))
    assert alternatives["1/6"] == (1.2, of(5, 6), of(5, 6))

    for p, reliability in curves(sheet, AGAINST_P)["Relative criterion, 30-out-of-42"].items():
        assert reliability == pytest.approx(binom.sf(29, 42, p))
    along = curves(sheet, AGAINST_MULTIPLICITY)
    linear = [along["Linear criterion, Pc*"][n] for n in (7, 14, 56)]
    assert linear == pytest.approx([0.951, 0.963, 0.980], abs=0.001)
    assert along["Pc at p = 0.85"][21] == pytest.approx(binom.sf(14, 21, 0.85))
    for p, gain in curves(sheet, "Gain over one element")[
        "Relative criterion, 30-out-of-42"
    ].items():
        assert gain == pytest.approx(binom.sf(29, 42, p) / p - 1, abs=1e-12)
    for p, reliability in curves(sheet, "Reliability of the first")["10-out-of-14"].items():
        assert reliability == pytest.approx(binom.sf(9, 14, p))
    optimum_p = curves(sheet, "Optimum reliability of an element")
    assert optimum_p["Linear criterion, p*"][28] == pytest.approx(0.839, abs=0.001)


def test_outputs_in_their_own_unit_give_the_tolerance_and_the_absolute_figures(synthesis):
    sheet = synthesis(tolerance=None, nominal=56, least=39.2, unit="kW")
    assert facts(sheet)["Assigned tolerance, absolute"] == pytest.approx(16.8)
    assert rows(sheet, "Outputs")["Linear criterion"] == [of(20, 28), 2, 16, 40]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [({"required": 0.03}, "check that 0.97 is not meant"), ({"tolerance": 0.7}, "must remain")],
)
def test_a_likely_slip_is_an_open_point(synthesis, inputs, words):
    sheet = synthesis(subsystem="Fans", **inputs)
    left, slip = paragraphs(sheet, "warning")[:2]
    assert words in slip and sheet.conclusion.tone == "warning"
    assert '"Nominal output" is still the example' in left


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_example_has_no_open_point(tmp_path, language):
    assert findings(make("redundancy", tmp_path / "a.xlsx", language, tables="no")).status == "ok"


def test_the_headline_follows_the_chosen_criterion(synthesis):
    assert synthesis(criterion="относительный", p=None).headline.startswith("30-out-of-42")


def test_a_rung_that_passes_only_when_rounded_is_not_marked(synthesis):
    # Table 3.3 prints 30/20, whose Pc* is 0.96996.
    (table,) = tables(synthesis(tolerance=1 / 3))[LADDER]
    tones = {row[0]: row[4].tone for row in table.rows}
    assert (tones[of(20, 30)], tones[of(22, 33)]) == ("plain", "good")


def test_a_dip_along_the_ladder_is_shown(synthesis):
    (table,) = tables(synthesis(tolerance=0.1, required=0.9936))[LADDER]
    assert [row[4].tone for row in table.rows[:3]] == ["good", "plain", "plain"]


def test_when_no_structure_exists_the_sheet_says_so_and_gives_the_least_p(synthesis):
    sheet = synthesis(
        tolerance=0.5,
        required=0.999999,
        p=0.4,
        max_n=20,
        subsystem="Fans",
        nominal=None,
        confirmed="complement:p",
    )
    assert "no optimum of up to 20 elements reaches 0.999999" in sheet.headline
    assert "p = 0.4, no structure" in sheet.headline
    assert sheet.conclusion.tone == "bad" and "Synthesized structure" not in tables(sheet)
    assert {fact.value for fact in sheet.figures} == {None}
    assert {row[2] for row in rows(sheet, "Alternatives").values()} == {"none"}
    # 1-out-of-2: 1 - 0.001^2.
    assert rows(sheet, LADDER)[of(1, 2)][0] == 0.999
    assert {"1-out-of-2", "10-out-of-20"} < set(curves(sheet, AGAINST_P))


def test_one_criterion_may_fail_alone(synthesis):
    sheet = synthesis(max_n=30)
    assert list(rows(sheet, "Synthesized structure")) == ["Linear criterion", "Chosen element"]
    (warning,) = paragraphs(sheet, "warning")
    assert warning.startswith("Relative criterion: no optimum of up to 30 elements")


def test_an_element_that_is_good_enough_needs_no_redundancy(synthesis):
    sheet = synthesis(p=0.98)
    assert "The chosen element, p = 0.98, needs no redundancy." in sheet.headline
    expected = [of(1, 1), 0, 1, 0.98, 0.98, 0.02, 0.97, None]
    assert rows(sheet, "Synthesized structure")["Chosen element"] == pytest.approx(expected)


def test_nine_nines_are_never_shown_as_1(synthesis):
    sheet = synthesis(tolerance=0.5, required=0.999999999, p=0.99999)
    (table,) = tables(sheet)["Synthesized structure"]
    _, structure, _, _, _, reliability, failure, _, _ = table.rows[0]
    assert (structure.value, reliability.format) == (of(1, 2), "0.00000000000")
    assert failure == pytest.approx(1e-10, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    "inputs",
    [
        {"tolerance": 0.5, "required": 0.7, "max_n": 2, "criterion": "relative", "p": None},
        {"tolerance": 0.999, "required": 1e-9, "p": 1e-12, "max_level": 1000},
        {"tolerance": 1e-5, "required": 1 - 1e-15, "p": 1 - 1e-14, "max_n": 100_000},
        {"tolerance": 0.05, "required": 0.5, "p": 0.01},
    ],
)
def test_charts_stay_within_their_axes_for_extreme_inputs(synthesis, inputs):
    charts = [block for block in synthesis(**inputs).blocks if isinstance(block, Chart)]
    assert len(charts) >= 4
    for chart in (each for each in charts if each.y.title != "Gain"):
        heights = [y for series in chart.series for _, y in series.points]
        assert 0 <= chart.y.minimum < 1
        assert chart.y.minimum - 1e-9 <= min(heights) <= max(heights) <= 1


def test_a_tolerance_too_small_for_max_n_is_refused_with_its_cell(synthesis):
    with pytest.raises(InputError, match=r"!B\d+: tolerance is 0.0001: even one spare then"):
        synthesis(tolerance=0.0001)


def test_a_russian_workbook_gets_russian_sheets_and_keeps_the_users_text(tmp_path):
    path = make(
        "redundancy", tmp_path / "насосы.xlsx", "ru", subsystem="Linear criterion", tables="no"
    )
    assert facts(run(path)[0])["Subsystem"] == "Linear criterion"
    cells = [cell for row in texts(path, "Синтез") for cell in row if isinstance(cell, str)]
    assert any("всего элементов 28" in cell and "элементов 0,83" in cell for cell in cells)
    assert cells.count("Linear criterion") == 1
