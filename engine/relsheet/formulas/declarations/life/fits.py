"""A distribution fitted to life data: its parameters, quantiles and probabilities."""

from typing import TYPE_CHECKING, Any

from relsheet.formulas.arguments.life_data import DATA, data_of
from relsheet.formulas.arguments.weibull import FAILURE
from relsheet.formulas.arguments.weibull_options import (
    COUNT_KEYS,
    LIFE_METHOD,
    LIMIT_OPTIONS,
    PROBABILITY,
    REMARK_KEYS,
    SHAPE,
    limit_keys,
    limits_of,
    remarks_of,
)
from relsheet.formulas.cells.readers import Positive
from relsheet.formulas.declarations.life.common import (
    CATEGORY,
    DISTRIBUTION_NAME,
    FIELD_DATA,
    INSPECTIONS,
    cost,
)
from relsheet.formulas.spec import Argument, RecordResult, formula

if TYPE_CHECKING:
    from relsheet.life import LifeFit

_OPTIONS = [
    DISTRIBUTION_NAME,
    Argument(
        "method",
        LIFE_METHOD,
        "mle (default), calibrated (limits for small samples), weibayes (the default with a known "
        "shape), or rank regression: rrx or rry.",
        None,
    ),
    *LIMIT_OPTIONS,
    FAILURE,
    SHAPE,
]


def _fit(data: Any, failure: Any, **options: Any) -> "LifeFit":
    from relsheet.life import fit

    return fit(data_of(data, failure), **options)


@formula(
    "REL_LIFE_FIT",
    "The shape, scale and mean life from data with any censoring, with their confidence limits.",
    CATEGORY,
    [DATA, *_OPTIONS],
    RecordResult(
        {
            "shape": "The Weibull shape, or the lognormal sigma; 1 for the exponential.",
            **limit_keys("shape_"),
            "scale": "The characteristic life, or the lognormal median. Empty with no failure.",
            **limit_keys("scale_"),
            "mean": "The mean life. Empty with no failure.",
            **limit_keys("mean_"),
            "log_likelihood": "The log-likelihood at the estimates.",
            **COUNT_KEYS,
            **REMARK_KEYS,
        }
    ),
    example={"data": INSPECTIONS},
    cost=cost,
)
def life_fit(**arguments: Any) -> dict[str, object]:
    fitted = _fit(**arguments)
    record: dict[str, object] = {"log_likelihood": fitted.log_likelihood}
    estimates = {"shape": fitted.shape, "scale": fitted.scale, "mean": fitted.mean}
    for key, estimate in estimates.items():
        record |= limits_of(fitted, estimate, key, f"{key}_")
    return record | remarks_of(fitted)


@formula(
    "REL_LIFE_QUANTILE",
    "The life by which a given share fails, such as the B10 life, with its confidence limits.",
    CATEGORY,
    [DATA, PROBABILITY, *_OPTIONS],
    RecordResult(
        {
            "value": "The life by which that share fails. Empty with no failure.",
            **limit_keys(),
            **COUNT_KEYS,
            **REMARK_KEYS,
        }
    ),
    example={"data": INSPECTIONS, "probability": 0.1},
    cost=cost,
)
def life_quantile(probability: float, **arguments: Any) -> dict[str, object]:
    fitted = _fit(**arguments)
    estimate = fitted.quantile(probability)
    return limits_of(fitted, estimate, "value") | remarks_of(fitted)


@formula(
    "REL_LIFE_CDF",
    "The probability of failure and the reliability at a given life, with confidence limits.",
    CATEGORY,
    [DATA, Argument("x", Positive(), "The stress or life, in the unit of the values."), *_OPTIONS],
    RecordResult(
        {
            "probability": "The probability of failure by x. Empty with no failure.",
            **limit_keys(),
            **COUNT_KEYS,
            **REMARK_KEYS,
            "reliability": "The probability of outlasting x.",
            "reliability_lower": "Its lower confidence limit, which is 1 - upper.",
            "reliability_upper": "Its upper confidence limit, which is 1 - lower.",
        }
    ),
    example={"data": FIELD_DATA, "x": 1000},
    cost=cost,
)
def life_cdf(x: float, **arguments: Any) -> dict[str, object]:
    fitted = _fit(**arguments)
    estimate = fitted.cdf(x)
    return {
        **limits_of(fitted, estimate, "probability"),
        **limits_of(fitted, fitted.mirrored().reliability(x), "reliability", "reliability_"),
        **remarks_of(fitted),
    }
