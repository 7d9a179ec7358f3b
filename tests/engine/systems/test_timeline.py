"""Systems over time, against closed forms, SCRAM's HIPPS example and scipy's quadrature."""

import csv
import itertools
import math

import numpy as np
import pytest
from scipy import integrate, linalg

from relsheet import InputError
from relsheet.formulas import call
from relsheet.systems import FailureLaw, Node, Tree, over_time, standby
from tests.engine.systems.oracle import close
from tests.support.environment import DATA, printed

KEYS = ["probability", "rate", "shape", "scale", "repair_rate", "test_interval"]


def system(gate, *events):
    names = [f"e{index}" for index in range(len(events))]
    rows = [[n, None, None, *map(each.get, KEYS)] for n, each in zip(names, events, strict=True)]
    return [["node", "gate", "inputs", *KEYS], ["top", gate, "; ".join(names)], *rows]


@pytest.fixture
def hipps():
    with (DATA / "systems/hipps_tree.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def hipps_by_hand(time):
    def tested(rate, interval):
        return math.exp(-rate * (time % interval))

    sensor = tested(7e-7, 720)
    solver = 1 - 1e-6 / 0.100001 * -math.expm1(-0.100001 * time)
    rest = tested(3.5e-8, 720) * tested(4.1e-6, 2160) ** 2 * tested(2.6e-6, 1440) ** 2
    return 1 - solver * rest * (3 * sensor**2 - 2 * sensor**3)


def test_hipps_gives_scrams_figure_and_cut_sets(hipps):
    [result] = printed("systems/hipps_result.csv")
    [_, (_, _, failed)] = call("REL_SYSTEM_OVER_TIME", hipps, [8760], "failure")
    assert failed == close(result["recalculated"], 1e-10)
    assert round(failed, 7) == float(result["unavailability"])
    assert call("REL_SYSTEM_CUT_COUNT", hipps, "failure")[1:] == [[1, 6], [2, 3]]
    likeliest = call("REL_SYSTEM_CUTS", hipps, "failure", 1, 8760)[1]
    assert likeliest == [1, close(-math.expm1(-4.1e-6 * 120)), "SDV1"]


def test_the_mean_pfd_of_hipps_is_the_integral_between_its_tests(hipps):
    edges = itertools.pairwise([*range(0, 8760, 720), 8760])
    expected = sum(integrate.quad(hipps_by_hand, *each, epsabs=1e-11)[0] for each in edges) / 8760
    found = call("REL_SYSTEM_AVAILABILITY", hipps, 8760, "failure", field="unavailability")
    assert found == close(expected, 1e-9)


def test_at_a_proof_test_the_element_is_as_it_was_before_it():
    rows = system("series", {"rate": 1, "test_interval": 0.1})
    found = [row[1] for row in call("REL_SYSTEM_OVER_TIME", rows, [0, 0.1, 0.1 * 3, 0.7, 0.75])[1:]]
    assert found == [1, *[close(math.exp(-0.1))] * 3, close(math.exp(-0.05))]


def test_a_tiny_pfd_of_two_channels_is_a_third_of_the_square():
    """The mean of (rate * t) ** 2, where the product of the channels' means is a quarter of it."""
    rows = system("1oo2", *[{"rate": 1e-15, "test_interval": 1000}] * 2)
    found = call("REL_SYSTEM_AVAILABILITY", rows, 5000, field="unavailability")
    assert found == close(1e-24 / 3, 1e-10)


@pytest.mark.parametrize("period", [1e-3, 10, 1e5, 1e9])
def test_a_repaired_element_has_the_closed_form_mean(period):
    rate, repair = 1e-3, 0.5
    x = (rate + repair) * period
    expected = rate / (rate + repair) * (1 + math.expm1(-x) / x)
    rows = system("series", {"rate": rate, "repair_rate": repair})
    assert call("REL_SYSTEM_AVAILABILITY", rows, period, field="unavailability") == close(
        expected, 1e-9
    )


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (system("2oo3", *[{"rate": 1e-6}] * 3), 5e6 / 6),
        (system("parallel", {"rate": 1e-12}, {"rate": 1e3}), 1e12),
        (system("series", *[{"rate": 1.0}] * 500), 1 / 500),
        (system("series", {"rate": 2}, {"probability": 0.9}), 0.45),
        (system("series", {"probability": 0}), 0),
        *(
            (
                system("series", *[{"shape": k, "scale": 70}] * 2),
                70 * 0.5 ** (1 / k) * math.gamma(1 + 1 / k),
            )
            for k in (0.05, 0.5, 1.5, 3.7, 1000)
        ),
    ],
)
def test_mttf_has_its_closed_form(rows, expected):
    assert call("REL_SYSTEM_MTTF", rows) == close(expected, 1e-9)


def test_a_reliability_at_a_time_in_either_logic():
    events = {"rate": 1e-3}, {"shape": 2, "scale": 500}
    expected = close(math.exp(-0.1 - 0.04))
    assert call("REL_SYSTEM", system("and", *events), time=100, field="reliability") == expected
    assert call("REL_SYSTEM_OVER_TIME", system("or", *events), 100, "failure")[1][1] == expected


def test_an_array_of_times_keeps_its_shape():
    times = np.array([[0, 1], [2, 3]])
    curve = over_time(Tree([Node("a")]), {"a": FailureLaw(1)}, times)
    assert curve.working == pytest.approx(np.exp(-times))


REPAIRED = system("series", {"rate": 1e-3, "repair_rate": 0.1})


def headed(*titles):
    return [["node", "gate", "inputs", *titles], ["a", None, None, *[8] * len(titles)]]


@pytest.mark.parametrize(
    ("formula", "arguments", "message"),
    [
        ("", (REPAIRED, None, None, None, 10), "an availability and not a reliability"),
        ("", (REPAIRED,), "'e0' depends on time"),
        ("_MTTF", (REPAIRED,), "nothing is repaired or proof tested, unlike 'e0'"),
        ("_MTTF", (system("parallel", {"rate": 1}, {"probability": 0.5}),), "no finite MTTF"),
        ("_MTTF", (system("not", {"rate": 1}),), "may work again"),
        ("_MTTF", (system("and", {"shape": 2}),), "row 3.*give shape and scale"),
        ("_MTTF", (system("and", {"rate": 1, "probability": 0.5}),), "both a probability and"),
        ("_AVAILABILITY", (headed("rate", "test_interval"), 1e9), "100,000 proof tests"),
        ("_AVAILABILITY", (headed("rate", "test_interval", "repair_rate"), 1), "Give rate alone"),
    ],
)
def test_what_cannot_be_calculated_is_refused(formula, arguments, message):
    with pytest.raises(InputError, match=message):
        call(f"REL_SYSTEM{formula}", *arguments)


def test_cold_standby_has_the_published_mean_lives():
    for row in printed("systems/standby.csv"):
        found = call("REL_STANDBY", row["needed"], row["units"], 1, 1, field="mttf")
        assert found == float(row["mean_life"])


@pytest.mark.parametrize("idle_rate", [0, 1e-25, 1e-12, 0.002, 0.01])
@pytest.mark.parametrize(("m", "n", "time"), [(1, 1, 50), (1, 3, 2000), (2, 5, 100)])
def test_standby_matches_its_markov_chain(m, n, time, idle_rate):
    rates = m * 0.01 + idle_rate * np.arange(n - m, -1, -1)
    generator = np.diag(-rates) + np.diag(rates[:-1], 1)
    found = dict(call("REL_STANDBY", m, n, 0.01, time, idle_rate))
    # Nearly equal rates cost the matrix exponential some digits.
    assert found["reliability"] == close(linalg.expm(generator * time)[0].sum(), 1e-6)
    assert found["mttf"] == close(np.linalg.inv(-generator)[0].sum(), 1e-12)


def test_standby_keeps_a_tiny_unreliability_and_refuses_swapped_rates():
    assert standby(1, 2, 1e-15, [1.0], 5e-16).unreliability[0] == close(1.5e-30 / 2, 1e-12)
    with pytest.raises(InputError, match=r"idle_rate is 0\.1: enter no more than rate"):
        standby(1, 2, 0.01, 1, 0.1)
