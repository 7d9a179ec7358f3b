"""Samples as people keep them, refusals and warnings."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from relsheet import InputError
from relsheet.errors import ConvergenceError
from relsheet.formulas.cells.grid import Grid, Origin
from relsheet.weibull import Sample, fit
from tests.engine.weibull.printed import METHODS, VALUES, record

pytestmark = pytest.mark.filterwarnings("ignore::relsheet.ReliabilityWarning")

X = [10, 20, 30, 40]


def column(letter, *cells):
    return Grid([[cell] for cell in cells], Origin("Data", 1, ord(letter) - 64))


@pytest.mark.parametrize(
    "ranges",
    [
        {"values": X, "status": [1, 0, 1, 1]},
        {"values": X, "status": [True, False, True, True]},
        {"values": [X], "status": [["f", "S", "F", "failed"]]},
        {"values": X, "status": ["Отказ", "С", "отказ", "о"]},
        {"values": X, "status": [None, "c", None, None]},
        {"values": X, "status": [None, "c"]},
        {"values": [40, "> 20,0", "10", 30]},
        {"values": [10, "20+", 30, 40], "status": ["F", None, "F", "F"]},
        {"values": ["10,000", "≥20", "30,0", "40"]},
        {"values": ["Life", 10, None, 20, 30, 40], "status": ["Failed", 1, None, 0, 1, 1, None]},
        {"values": ["Pumps", None, "Life, h", *X], "status": [None, None, "Исход", 1, 0, 1, 1]},
        {"values": ["Life", *X], "status": ["Censored", "F", "S", "F", "F"]},
        {
            "values": ["x", *X, 99],
            "status": ["state", 1, 0, 1, 1, 1],
            "counts": ["N", 1, 1, 1, 1, 0],
        },
    ],
)
def test_every_way_to_keep_a_sample_gives_the_same_fit(ranges):
    expected = fit(Sample.of(X, [True, False, True, True]), "mle").shape.value
    assert record("FIT", **ranges, method="ММП")["shape"] == approx(expected)


@pytest.mark.parametrize("method", METHODS)
def test_counts_and_n_stand_for_repeated_rows(method):
    listed = record("FIT", [10, 10, 20, 30, 30, 30, ">30", ">30"], method=method)
    assert record("FIT", [30, 10, 20], counts=[3, 2, 1], n=8, method=method) == approx(listed)


@pytest.mark.parametrize(
    ("ranges", "message"),
    [
        ({"values": column("A", 10, -2, 30)}, "Data!A2: values is -2"),
        ({"values": column("A", 10, "<20", 30)}, "Data!A2: .* failure below a value"),
        ({"values": column("A", 10, "broke", 30)}, "Data!A2: .*enter a number"),
        ({"status": column("B", 1, 1, 2, 1)}, "Data!B3: .*failure modes.*kinds of censoring"),
        ({"status": column("B", 1, None, 0, 1)}, "Data!B2: status is empty"),
        ({"status": column("B", 1, 0, 1)}, "Data!B4: status is empty"),
        ({"status": Grid([[1, 0, 1]], Origin("Data"))}, "Data!D1: status is empty"),
        ({"status": column("B", "S")}, "Data!B2: status is empty"),
        ({"status": column("B", 1, 0, 1, 1, 1)}, "Data!B5: .*no value beside"),
        ({"status": column("B", "Status", 1, 0, 1)}, "Data!B1: .*same row"),
        ({"status": column("B", "fialed", "S", "F", "F")}, "Data!B1: .*cannot be read"),
        ({"values": ["x", *X], "status": column("B", "F", "S", "F", "F")}, "Data!B1: .*no value"),
        ({"values": ["x", *X], "status": column("B", None, "S", None, None)}, "status is empty"),
        (
            {"values": ["x", *X], "status": column("B", "Censored?", 0, 1, 0, 0)},
            "Data!B1: .*1 means",
        ),
        ({"values": ["x", *X], "status": column("B", "Не разрушился", 0, 1, 0, 0)}, "1 means"),
        ({"values": ["x", *X], "status": column("B", "No failure", 0, 1, 0, 0)}, "1 means"),
        ({"status": column("B", "Censored", None, "S", None, None)}, "Data!B1: .*header or a mark"),
        ({"values": [10, ">20", 30], "status": column("B", 1, 1, 1)}, "Data!B2: .*a suspension"),
        ({"counts": column("C", 1, 2, 2)}, "Data!C4: counts ends before the values"),
        ({"counts": column("C", 1, 1.5, 2, 2)}, "Data!C2: .*whole number"),
        ({"counts": [1e9] * 4}, "limit is 1,000,000,000"),
        ({"n": column("D", 3)}, "Data!D1: n is 3, but 4 specimens"),
        ({"status": [0, 0, 0, 0]}, "no failure"),
        ({"confidence": 95}, "did you mean 95%"),
        ({"confidence": 1 - 1e-9}, "0.999999"),
        ({"values": [1.0] * 100_001}, "more than 100,000 rows"),
        ({"values": [1.0] * 150_000}, "more than 100,000 rows"),
    ],
)
def test_an_unclear_sample_is_refused_at_its_cell(ranges, message):
    with pytest.raises(InputError, match=message):
        record("FIT", **{"values": X, "method": "mle"} | ranges)


@pytest.mark.parametrize("method", ["en12603", "exact"])
@pytest.mark.parametrize(
    "ranges",
    [{"values": [10, ">20", 30]}, {"values": [10, ">20"]}, {"values": X, "counts": [30_000] * 4}],
)
def test_a_method_that_does_not_cover_a_sample_names_the_one_that_does(method, ranges):
    with pytest.raises(InputError, match=f"method {method} does not cover.*method mle") as caught:
        record("FIT", **ranges, method=method)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    assert record("FIT", **ranges, method="mle")["shape"] > 0


@pytest.mark.parametrize(
    ("values", "message"),
    [([1, 2], "needs 3 failures"), ([1, 1, 1, 2], "lower half")],
)
def test_the_fit_test_refuses_what_has_no_statistic(values, message):
    with pytest.raises(InputError, match=message):
        record("TEST", values)


HEAVY = {"values": [120, 800, 1900], "n": 5000}


@pytest.mark.parametrize(
    ("formula", "arguments", "warning"),
    [
        ("FIT", {"values": [*VALUES[:20], 70, 90, 200, 500]}, "rejects"),
        ("FIT", {"values": [*VALUES[:15], *[">50"] * 9]}, "cut-off at 50 is treated as type II"),
        ("FIT", {"values": [25, 26, 27, 28, *VALUES[4:]]}, "weak sub-population"),
        ("FIT", {"values": [*np.tile(VALUES, 20) + np.arange(480) / 480, 22]}, "failure, 22, is"),
        ("FIT", {"values": X, "counts": [10, 60, 50, 5]}, "grouped or rounded"),
        ("FIT", {"values": [1, 1, 1, 2]}, "cannot be tested"),
        ("FIT", {"values": X}, "No upper limit of the scale"),
        ("FIT", {**HEAVY, "method": "mle"}, "far outside the data"),
        ("FIT", {"values": X, "method": "mle"}, "too narrow"),
        ("FIT", {"confidence": 0.05}, "check that 0.95 is not meant"),
        ("QUANTILE", {"probability": 0.001}, "Extrapolation: 34.0369 is below"),
        ("QUANTILE", {"probability": 0.05}, "optimistic"),
        ("QUANTILE", {**HEAVY, "probability": 0.0003}, "lower the anchor"),
        ("CDF", {"x": 60}, "Extrapolation: 60 is above"),
        ("TEST", {"values": [25, 26, 27, 28, *VALUES[4:]]}, "weak sub-population"),
    ],
)
def test_warnings(formula, arguments, warning):
    assert warning in record(formula, **{"values": VALUES} | arguments)["warning"]


@pytest.mark.parametrize("method", METHODS)
def test_a_sound_sample_has_no_warning(method):
    assert record("FIT", VALUES, method=method)["warning"] is None
    assert record("QUANTILE", VALUES, 0.5, method=method)["warning"] is None
    assert record("CDF", VALUES[:15], 47, n=24, method=method)["warning"] is None


def test_mle_uses_the_cut_off_itself():
    found = record("FIT", [*VALUES[:15], *[">50"] * 9], method="mle")
    assert (found["shape"], found["scale"]) == approx((15.122, 49.811), abs=5e-4)
    assert found["warning"] is None


@settings(max_examples=150)
@given(
    st.lists(
        st.tuples(
            st.floats(1e-300, 1e300) | st.floats(1, 1.001) | st.floats(1, 100),
            st.sampled_from([1, 1, 1, 0]),
            st.sampled_from([1, 1, 2, 500, 10**8]),
        ),
        min_size=1,
        max_size=6,
    ),
    st.sampled_from(list(METHODS)),
    st.sampled_from([1e-6, 0.3, 0.5, 0.95, 0.999999]),
    st.sampled_from(["two", "lower"]),
    st.sampled_from([1e-300, 1e-6, 0.5, 1 - 1e-15]),
)
def test_any_sample_gives_ordered_limits_or_a_reason(rows, method, confidence, sides, probability):
    try:
        fitted = fit(Sample.of(*zip(*rows, strict=True)), method, confidence, sides)
        estimates = [fitted.shape, fitted.cdf(2), fitted.scale, fitted.quantile(probability)]
    except InputError as error:
        assert not isinstance(error, ConvergenceError)
        return
    assert all(isinstance(each, str) for each in fitted.warnings)
    for each in estimates:
        known = [limit for limit in (each.lower, each.upper) if limit is not None]
        assert np.isfinite([each.value, *known]).all()
        assert known == sorted(known)
