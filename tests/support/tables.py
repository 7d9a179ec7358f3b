"""Small tables written on one line, and the Weibull fit of life data by a separate route."""

import math

import numpy as np
from scipy.optimize import minimize


def table(text):
    """Rows are separated by `//` and cells by `|`. What looks like a number becomes one."""
    rows = [[_cell(cell.strip()) for cell in row.split("|")] for row in text.split("//")]
    width = max(map(len, rows))
    return [row + [None] * (width - len(row)) for row in rows]


def _cell(text):
    try:
        return float(text)
    except ValueError:
        return text or None


def weibull_fit(failures=(), suspensions=(), intervals=()):
    """The shape and scale, by a direct search. An interval is its start, its end and its count."""

    def minus_log_likelihood(logs):
        shape, scale = np.exp(logs)

        def hazard(age):
            return (age / scale) ** shape

        total = sum(math.log(shape / age * hazard(age)) - hazard(age) for age in failures)
        total -= sum(map(hazard, suspensions))
        for after, by, count in intervals:
            total += count * math.log(math.exp(-hazard(after)) - math.exp(-hazard(by)))
        return -total

    start = [0.5, math.log(max([*failures, *suspensions, *(each[0] for each in intervals)]))]
    options = {"xatol": 1e-9, "fatol": 1e-12}
    found = minimize(minus_log_likelihood, start, method="Nelder-Mead", options=options)
    return dict(zip(("shape", "scale"), np.exp(found.x), strict=True))
