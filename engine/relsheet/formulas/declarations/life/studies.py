"""Choosing a distribution, plotting points, comparing samples and planning a demonstration."""

from collections.abc import Iterator
from typing import Any

from relsheet.formulas.arguments.life_data import DATA, data_of
from relsheet.formulas.arguments.weibull import FAILURE
from relsheet.formulas.arguments.weibull_options import LIMIT_OPTIONS, limit_keys
from relsheet.formulas.cells.readers import Positive, Probability, Whole
from relsheet.formulas.declarations.life.common import (
    CATEGORY,
    DISTRIBUTION_NAME,
    FIELD_DATA,
    INSPECTIONS,
    cost,
)
from relsheet.formulas.spec import WARNING, Argument, RecordResult, TableResult, formula


@formula(
    "REL_LIFE_RANKING",
    "The Weibull, lognormal and exponential distributions in order of their fit to the data.",
    CATEGORY,
    [DATA, FAILURE],
    TableResult(
        {
            "distribution": "The distribution; the best is first.",
            "log_likelihood": "Its greatest log-likelihood.",
            "aicc": "The corrected Akaike criterion: less is better. Empty below 4 specimens.",
            "remark": "In the first row, whether the data can tell the distributions apart.",
        }
    ),
    example={"data": INSPECTIONS},
    cost=cost,
)
def life_ranking(data: Any, failure: Any) -> Iterator[tuple[object, ...]]:
    from relsheet.life import rank

    ranking = rank(data_of(data, failure))
    remarks = (ranking.statement(), None, None)
    return (
        (each.distribution, each.log_likelihood, each.aicc, remark)
        for each, remark in zip(ranking.candidates, remarks, strict=True)
    )


@formula(
    "REL_LIFE_POINTS",
    "The probability of failure with no distribution assumed: Kaplan-Meier, or Turnbull for "
    "intervals.",
    CATEGORY,
    [DATA, FAILURE],
    TableResult(
        {
            "value": "A failure, or the end of an interval that holds failures.",
            "probability": "The estimated probability of failure by that value.",
        }
    ),
    example={"data": INSPECTIONS},
    cost=cost,
)
def life_points(data: Any, failure: Any) -> Iterator[tuple[float, float]]:
    from relsheet.life import points

    found = points(data_of(data, failure))
    return zip(found.values.tolist(), found.probabilities.tolist(), strict=True)


@formula(
    "REL_LIFE_COMPARE",
    "Whether two samples have one distribution, and the ratio of their lives, by likelihood ratio.",
    CATEGORY,
    [
        DATA,
        Argument("other", DATA.reader, "The second sample, as a table like the first."),
        DISTRIBUTION_NAME,
        FAILURE,
    ],
    RecordResult(
        {
            "p_same": "The p-value of one distribution for both; below 0.05, they differ.",
            "p_same_shape": "The p-value of one shape for both. Empty for the exponential.",
            "scale_ratio": "The scale of data over that of other, with a common shape.",
            **limit_keys("ratio_"),
            **WARNING,
        }
    ),
    example={"data": FIELD_DATA, "other": [220, 340, 480, 560, 700, 810, 950, 1100, 1320, 1600]},
    cost=lambda given: 0.02 + 2e-4 * (len(given["data"]) + len(given["other"])),
    later=LIMIT_OPTIONS[:1],
)
def life_compare(data: Any, other: Any, failure: Any, **options: Any) -> dict[str, object]:
    from relsheet.life import compare

    found = compare(data_of(data, failure), data_of(other, failure), **options)
    return vars(found)


@formula(
    "REL_LIFE_DEMONSTRATION",
    "The units or the test time that demonstrate a reliability, for a known Weibull shape "
    "(extended success run).",
    CATEGORY,
    [
        Argument("reliability", Probability(), "The share of units that must outlast the life."),
        Argument("life", Positive(), "The required life, in hours, cycles or any other unit."),
        Argument("confidence", Probability(), "The one-sided confidence of the demonstration."),
        Argument("shape", Positive(), "The known Weibull shape."),
        Argument(
            "test_time", Positive(), "How long each unit is tested. Give this or units.", None
        ),
        Argument("units", Whole(1), "The number of units on test. Give this or test_time.", None),
        Argument("failures", Whole(), "The most failures that the test allows; 0 by default.", 0),
    ],
    RecordResult(
        {
            "units": "The number of units to test.",
            "test_time": "How long each must be tested, in the unit of the life.",
        }
    ),
    example={"reliability": 0.9, "life": 100, "confidence": 0.9, "shape": 2, "test_time": 150},
    diagnosed=True,
)
def life_demonstration(**arguments: Any) -> dict[str, object]:
    from relsheet.life import demonstration

    return vars(demonstration(**arguments))
