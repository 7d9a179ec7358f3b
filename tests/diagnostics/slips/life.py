"""Slips in life data, and data at odds with its model."""

from functools import partial

from relsheet import life
from tests.diagnostics.slip import Slip

HOURS = [1130, 1720, 2260, 2480, 2950, 3300, 3410, 3880, 4120, 4570, 4890, 5240]
STRESSES = [44.3, 45.4, 46.1, 47.9, 48.3, 49.6, 50.4, 51.1, 51.8, 53.2]
SKEWED = [100 + round(1.45**power, 1) for power in range(20)]
OWN = {"subject": "Rig 2", "quantity": "Life", "unit": "h", "x": None, "probability": 0.1}


def rows(values, *suspended):
    return [*((x, "F", 1) for x in values), *((x, "S", count) for x, count in suspended)]


def data(table):
    values, status, counts = zip(*table, strict=True)
    return life.LifeData.of(values, [each == "F" for each in status], counts)


def cells(table):
    return [["value", "status", "count"], *map(list, table)]


SAMPLES = {
    "survivors_at_zero": ("survivors_without_age", rows(HOURS, (0, 388))),
    "survivors_at_one_hour": ("survivors_without_age", rows(HOURS, (1, 388))),
    "some_survivors_at_ten_hours": ("survivors_without_age", rows(HOURS, (10, 30), (5240, 100))),
    "survivors_at_one_month": ("survivors_without_age", rows([7, 12, 15, 19, 22, 30], (1, 40))),
    "survivors_as_failures": ("unmarked_survivors", rows([*HOURS[:8], *[4000] * 4])),
    "a_lost_digit": ("low_outlier", rows([4.7, *STRESSES])),
    "an_extra_digit": ("high_outlier", rows([*STRESSES, 470])),
    "a_long_upper_tail": ("fit_rejected", rows(SKEWED)),
    "lognormal_lives": ("better_distribution", rows(SKEWED)),
    "two_populations": ("weak_subpopulation", rows([18, 22, 25, 29, 33, *STRESSES])),
    "failures_that_cease": ("failures_cease", rows([310, 365, 390, 420, 455], (2000, 16))),
}
INSPECTED = [(0, 100, 30), (100, 200, 5), (200, 300, 3), (300, 400, 25), (400, 500, 37)]


def _slip(name, rule, table, **given):
    inputs = OWN | given
    options = {key: value for key, value in given.items() if key != "probability"}
    return Slip(
        name,
        rule,
        lambda: life.fit(data(table), **options).quantile(inputs["probability"]),
        (
            "REL_LIFE_QUANTILE",
            {"data": cells(table), "probability": inputs["probability"], **options},
        ),
        ("weibull", inputs | {"sample": table}),
    )


SLIPS = [
    *(_slip(name, rule, table) for name, (rule, table) in SAMPLES.items()),
    _slip("a_wrong_shape", "shape_contradicted", rows(HOURS), shape=8),
    _slip("a_reliability_as_the_probability", "high_probability", rows(HOURS), probability=0.9),
    _slip("a_significance_as_the_confidence", "complement", rows(HOURS), confidence=0.05),
    Slip(
        "two_modes_at_inspections",
        "fit_rejected",
        lambda: life.fit(life.LifeData.between(*zip(*INSPECTED, strict=True))),
        ("REL_LIFE_FIT", {"data": [["after", "by", "count"], *map(list, INSPECTED)]}),
        ("weibull", OWN | {"sample": [(None, None, n, after, by) for after, by, n in INSPECTED]}),
    ),
    Slip(
        "an_extra_digit_in_the_second_sample",
        "high_outlier",
        partial(life.compare, STRESSES, [*STRESSES, 470]),
        ("REL_LIFE_COMPARE", {"data": STRESSES, "other": [*STRESSES, 470]}),
        ("weibull", OWN | {"sample": rows(STRESSES), "other": rows([*STRESSES, 470])}),
    ),
    *(
        Slip(
            f"survivors_at_one_hour_in_{function.__name__}",
            "survivors_without_age",
            partial(function, data(rows(HOURS, (1, 388)))),
            (formula, {"data": cells(rows(HOURS, (1, 388)))}),
            None,
        )
        for function, formula in ((life.rank, "REL_LIFE_RANKING"), (life.points, "REL_LIFE_POINTS"))
    ),
    Slip(
        "an_unreliability_to_demonstrate",
        "complement",
        partial(life.demonstration, 0.1, 100, 0.9, 2, units=10),
        (
            "REL_LIFE_DEMONSTRATION",
            {"reliability": 0.1, "life": 100, "confidence": 0.9, "shape": 2, "units": 10},
        ),
        None,
    ),
]
