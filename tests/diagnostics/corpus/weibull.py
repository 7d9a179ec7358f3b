"""Weibull samples of 4 to 200 with shapes of 0.7 to 20, recorded in the ways that people do."""

import math

import numpy as np

COUNT = 40
RECORDS = (
    "complete",
    "stopped_at_a_failure",
    "stopped_at_a_time",
    "field",
    "rounded",
    "grouped",
    "inspected",
)


def _between(random, low, high):
    return math.exp(random.uniform(math.log(low), math.log(high)))


def _figures(value, count=4):
    return float(f"{value:.{count}g}")


def _rows(random, record, lives):
    """Rows of value, status, count, after and by."""
    n = len(lives)
    if record == "complete":
        return [(_figures(x),) for x in lives]
    if record == "stopped_at_a_failure":
        r = min(max(3, round(n * random.uniform(0.3, 0.9))), n - 1)
        failures = [_figures(x) for x in np.sort(lives)[:r]]
        return [*((x, "F", 1) for x in failures), (failures[-1], "S", n - r)]
    if record in ("stopped_at_a_time", "field"):
        typical = np.median(lives)
        ends = np.full(n, _figures(typical + lives.std() * random.uniform(-0.4, 1), 3))
        if record == "field":
            ends = typical * random.uniform(0.02, 2.5, n)
        return [
            (_figures(min(x, end)), "F" if x <= end else "S")
            for x, end in zip(lives, np.abs(ends), strict=True)
        ]
    if record == "rounded":
        step = _figures(lives.std() * random.uniform(0.03, 0.3), 1)
        return [(_figures(max(round(x / step), 1) * step, 8),) for x in lives]
    step = _figures(np.ptp(lives) / random.integers(5, 13), 1)
    classes, counts = np.unique(np.floor(lives / step), return_counts=True)
    if record == "grouped":
        return [
            (_figures((index + 0.5) * step, 8), None, int(count))
            for index, count in zip(classes, counts, strict=True)
        ]
    last = np.floor(np.quantile(lives, random.uniform(0.6, 1)) / step)
    rows = [
        (None, None, int(count), _figures(index * step, 8), _figures((index + 1) * step, 8))
        for index, count in zip(classes, counts, strict=True)
        if index <= last
    ]
    working = int(counts[classes > last].sum())
    return rows + [(None, None, working, _figures((last + 1) * step, 8))] * bool(working)


def sample(random, record, shape, scale):
    """One whose failures lie at three values or more, as anyone who fits a line would have."""
    while True:
        lives = scale * random.weibull(shape, round(_between(random, 4, 200)))
        rows = _rows(random, record, lives)
        failed = {row[0] or row[4] for row in rows if "S" not in row and len(row) != 4}
        if len(failed) >= 3:
            return rows


def correct_inputs(random):
    shape, scale = _between(random, 0.7, 20), _between(random, 50, 50_000)
    record = RECORDS[random.integers(len(RECORDS))]
    inputs = {
        "subject": "Batch 7",
        "quantity": "Life" if shape < 5 else "Strength",
        "unit": "h" if shape < 5 else "MPa",
        "sample": sample(random, record, shape, scale),
        "probability": float(random.choice([0.001, 0.01, 0.05, 0.1, 0.1, 0.5])),
        "confidence": float(random.choice([0.8, 0.9, 0.95])),
        "sides": str(random.choice(["two", "lower"])),
        "x": _figures(scale * random.uniform(0.3, 1), 3) if random.random() < 0.5 else None,
    }
    if random.random() < 0.3:
        inputs["method"] = str(random.choice(["en12603", "exact", "mle", "rrx"]))
    elif random.random() < 0.1:
        inputs["shape"] = _figures(shape, 2)
    if random.random() < 0.15:
        inputs["other"] = sample(random, record, shape, scale * random.uniform(0.7, 1.4))
    return inputs
