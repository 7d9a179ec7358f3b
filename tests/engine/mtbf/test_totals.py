"""Confidence limits and test time from totals."""

import math

import numpy as np
import pytest
from scipy.stats import chi2, poisson

from relsheet import InputError, mtbf
from relsheet.formulas import call
from tests.support.environment import printed


def test_limits_match_the_manual_of_reliability():
    for row in printed("mtbf/limits.csv"):
        given = {key: row[key] for key in ("total_time", "failures", "confidence", "sides")}
        lower = call("REL_MTBF_LIMITS", **given, field="mtbf_lower")
        assert lower == pytest.approx(float(row["lower"]), rel=1e-12)


def test_test_times_match_surpyval():
    for row in printed("mtbf/test_time.csv"):
        time = call("REL_MTBF_TEST_TIME", 1000, row["confidence"], row["failures"])
        assert time == pytest.approx(1000 * float(row["time_over_mtbf"]), abs=0.5)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ((8400, 3), [2800, 16800 / chi2.ppf(0.95, 8), 16800 / chi2.ppf(0.05, 6)]),
        ((8400, 0), [None, 8400 / math.log(20), None]),
        ((8400, 3, 0.9, "two", "failure"), [2800, *16800 / chi2.ppf([0.95, 0.05], 6)]),
        ((8400, 3, "80%", "upper"), [2800, None, 16800 / chi2.ppf(0.2, 6)]),
        ((8400, 3, 0.8, "нижний", "по отказу"), [2800, 16800 / chi2.ppf(0.8, 6), None]),
    ],
)
def test_limits_are_chi_square(arguments, expected):
    found = [value for _, value in call("REL_MTBF_LIMITS", *arguments)]
    assert found == pytest.approx([*expected, None])


def test_items_of_the_demonstrated_mtbf_pass_with_the_probability_left_over():
    failures = np.array([0, 1, 7, 300])
    times = mtbf.demonstration_time(5000, 0.9, failures)
    assert poisson.cdf(failures, times / 5000) == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("REL_MTBF_LIMITS", (0, 1), "total_time is 0"),
        ("REL_MTBF_LIMITS", (100, 1.5), "whole number"),
        ("REL_MTBF_LIMITS", (100, 0, 0.9, "two", "failure"), "did not stop at one"),
        ("REL_MTBF_TEST_TIME", (100, 90), "did you mean 90%"),
    ],
)
def test_bad_totals_are_refused(name, arguments, message):
    with pytest.raises(InputError, match=message):
        call(name, *arguments)
