"""The formulas that the examples do not reach, against closed forms and scipy."""

import math

import pytest
from scipy.stats import norm

from relsheet import InputError
from relsheet.formulas import call
from relsheet.valves import Parameter, StressStrength, TimedPart, life_from_rate
from relsheet.valves.annexes.classifier import CAUSES
from relsheet.valves.annexes.elements import ELEMENTS
from relsheet.valves.annexes.factors import BETA1
from tests.support.environment import printed


def close(value):
    return pytest.approx(value, rel=1e-11, abs=0)


def test_equations_9_11_and_13():
    timed = call("REL_PART_RELIABILITY", 2e-6, 1000, 9000, 5, 0.01, 3)
    assert timed == close(math.exp(-3 * (1e-5 * 1000 + 1e-7 * 9000)))
    assert call("REL_PART_CYCLES", 1e-5, 500, 2) == close(math.exp(-0.01))
    assert call("REL_PART_RESCALE", 0.81, 10, 5, 2) == close(0.81)
    assert TimedPart(1e-25, 100).chance.unreliability == close(1e-23)


def test_equations_30_and_31():
    rate = call("REL_PART_RATE", 0.99, 1000, 9000, 5, 0.01)
    assert rate == close(-math.log(0.99) / (5 * 1000 + 0.01 * 5 * 9000))
    assert call("REL_PART_RATE", 0.99, 500) == close(-math.log(0.99) / 500)


@pytest.mark.parametrize(
    ("lower", "upper"), [(8, None), (None, 13), (8, 13), (20, 21), (-1, 0), (12, None)]
)
def test_limits_match_the_normal_distribution(lower, upper):
    low, high = -math.inf if lower is None else lower, math.inf if upper is None else upper
    law = norm(10, 1)
    inside = law.sf(low) - law.sf(high) if low > 10 else law.cdf(high) - law.cdf(low)
    assert call("REL_WITHIN_LIMITS", 10, 0.1, lower, upper) == close(inside)


def test_far_tails_keep_their_digits():
    assert Parameter(10, 0.1, 0, 21).chance.unreliability == close(norm.sf(10) + norm.sf(11))
    assert StressStrength(10, 1, 0.04, 0.3).chance.unreliability == close(norm.sf(18))


def test_mtbf_life_and_assigned_values_are_equations_34_to_41():
    assert call("REL_VALVE_MTBF", [1 / 3000, 1 / 6000]) == close(2000)
    assert life_from_rate(1e-5, 5000) == close(20)
    assert dict(call("REL_VALVE_LIFE", [40, 30], None, 100, 2, 3)) == {
        "life": 30,
        "resource_hours": 240_000,
        "resource_cycles": 3000,
        "assigned_life": 15,
        "assigned_hours": 80_000,
        "assigned_cycles": 1000,
        "warning": None,
    }
    assert call("REL_VALVE_LIFE", [10], 8760, field="resource_hours") == 87_600


def test_allocation_takes_names_that_look_alike_for_one_part():
    modes = [["Вид отказа", "Деталь"], ["m1", "Корпус"], ["m2", "корпус"], ["M2", "Крышка"]]
    assert call("REL_ALLOCATE", modes, 0.9)[1:] == [["Корпус", 0.9**0.25], ["Крышка", 0.9**0.25]]


def test_parts_with_no_structure_are_in_series():
    parts = [["element", "unit", "rate"], ["seat", "1/цикл", 2e-6], ["weld", "h", 1e-7]]
    found = call("REL_VALVE_RELIABILITY", parts, None, 30000, 500)
    assert dict(found[:2]) == {
        "bottom_up": close(math.exp(-0.004)),
        "exact": close(math.exp(-0.004)),
    }


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"unit": "hours"}, "'a' has no data"),
        ({"unit": None, "rate": 1e-6}, "'a' has no unit"),
        ({"unit": "years", "rate": 1e-6}, "rate in years"),
        ({"unit": "cycles", "rate": 1e-6}, "enter the valve's cycles"),
        ({"unit": "cycles", "rate": 1e-6, "loaded_time": 5, "beta1": 5}, "beta1 would not be used"),
        ({"unit": "hours", "rate": 1e-6, "probability": 0.9}, "rate would not be used"),
        ({"unit": "hours", "rate": 1e-6, "reference": 9}, "reference would not be used"),
        ({"unit": "hours", "probability": 0.9}, "enter also reference"),
        ({"unit": "hours", "rate": 1e-6, "loaded_time": 101}, "but the period is 100"),
    ],
)
def test_a_part_that_could_be_misread_is_refused_at_its_row(cells, message):
    with pytest.raises(InputError, match=f"row 2.*{message}"):
        call("REL_VALVE_RELIABILITY", [["element", *cells], ["a", *cells.values()]], period=100)


@pytest.mark.parametrize(
    ("formula", "arguments", "message"),
    [
        ("REL_STRESS_STRENGTH", (2, 1, 12, 0.2), "did you mean 12%"),
        ("REL_STRESS_STRENGTH", (2, 1, 0, 0), "both 0"),
        ("REL_WITHIN_LIMITS", (1, 0.1), "at least one limit"),
        ("REL_WITHIN_LIMITS", (1, 0.1, 3, 2), "less than upper"),
        ("REL_PART_RESCALE", (0, 1, 1), "probability is 0"),
        ("REL_PART_RELIABILITY", (1e-6, 1, 1, 1, 5), "beta2 is 5"),
        ("REL_PART_RATE", (0.9, 0), "any rate will do"),
        ("REL_VALVE_LIFE", ([10], 9000), "at most 8784"),
        ("REL_VALVE_LIFE", ([10], 8000, 1, 0.5), "life_margin is 0.5"),
        ("REL_VALVE_MTBF", ([0, 0],), "add up to 0"),
        ("REL_ALLOCATE", ([["m", "a"], ["m", "a"]], 0.9), "listed twice"),
        ("REL_ANNEX_RELIABILITY", ("body parts",), "doubtful.*misread 0.9999"),
        ("REL_ANNEX_RELIABILITY", ("Шток", "да"), "illegible"),
        ("REL_ANNEX_RELIABILITY", ("gasket",), "matches several rows.*paronite"),
        ("REL_ANNEX_RELIABILITY", ("wedje",), "not in the annex: enter one of 'wedge'"),
        ("REL_ANNEX_BETA1", ("gasket",), "inferred.*accept_doubtful"),
        ("REL_ANNEX_BETA1", ("bearing", "yes"), "illegible"),
    ],
)
def test_bad_or_doubtful_input_is_refused(formula, arguments, message):
    with pytest.raises(InputError, match=message):
        call(formula, *arguments)


def number(text):
    return float(text) if text else None


@pytest.mark.parametrize("language", ["en", "ru"])
def test_every_annex_row_is_found_by_its_name(language):
    name = f"element_{language}"
    for row, entry in zip(printed("valves/annex_a_element_reliability.csv"), ELEMENTS, strict=True):
        assert (entry.status != "printed") == bool(row["note"])
        if entry.status != "illegible":
            keys = ("p_full_resource_min", "mtbf_hours_min", "mtbf_cycles_min")
            found = dict(call("REL_ANNEX_RELIABILITY", row[name], "yes"))
            assert bool(found.pop("warning")) == (entry.status != "printed")
            assert list(found.values()) == [*(number(row[key]) for key in keys), entry.status]
    for row, entry in zip(printed("valves/annex_b1_beta1.csv"), BETA1, strict=True):
        assert entry.status == ("inferred" if row["beta1"] else "illegible")
        assert not row["beta1"] or call("REL_ANNEX_BETA1", row[name], "yes") == float(row["beta1"])
    for row in printed("valves/annex_b2_beta2.csv"):
        assert call("REL_ANNEX_BETA2", row[name]) == float(row["beta2"])
    for row in printed("valves/annex_e_variation.csv"):
        found = dict(call("REL_ANNEX_VARIATION", row[f"parameter_{language}"].upper()))
        assert list(found.values()) == [float(row[key]) for key in ("k_min", "k_mean", "k_max")]


def test_the_classifier_in_both_languages():
    rows = printed("valves/annex_g_failure_classifier.csv")
    keys = ("mode_en", "part_en", "materials", "damage", "valve_types")
    found = [row[:5] for row in call("REL_ANNEX_FAILURES")[1:]]
    assert found == [[row[key] or None for key in keys] for row in rows]
    russian = call("REL_ANNEX_FAILURES", "негерметичность затвора", "ru")[1:]
    assert [row[1] for row in russian] == [row["part_ru"] for row in rows[:5]]
    assert not any(cell.isascii() for cause in CAUSES for cell in cause.row("ru") if cell)
