"""The formulas of Weibull analysis."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from relsheet.formulas.arguments.life_data import DATA, data_of
from relsheet.formulas.arguments.weibull import FAILURE, STATUS, VALUES, sample_of
from relsheet.formulas.arguments.weibull_options import (
    ANNEX_A,
    COUNT_KEYS,
    LIMIT_OPTIONS,
    METHOD,
    PROBABILITY,
    REMARK_KEYS,
    SHAPE,
    SHORTCUT,
    limit_keys,
    limits_of,
    remarks_of,
)
from relsheet.formulas.cells.lines import Aligned
from relsheet.formulas.cells.readers import Positive, Probability, Whole
from relsheet.formulas.spec import WARNING, Argument, RecordResult, formula

if TYPE_CHECKING:
    from relsheet.weibull import Fit

CATEGORY = "Weibull analysis"

_VALUES = Argument("values", VALUES, "The strengths or lives. A value typed as >50 is suspended.")
_CENSORING = [
    Argument(
        "status", Aligned(STATUS), "For each value: failed (1, F) or suspended (0, S, C).", None
    ),
    Argument("counts", Aligned(Whole()), "The number of specimens at each value.", None),
    Argument(
        "n",
        Whole(1),
        "The number of all specimens, if the unlisted ones outlasted the largest value.",
        None,
    ),
]
_OPTIONS = [
    *_CENSORING,
    Argument(
        "method",
        METHOD,
        "en12603 (the standard), exact (conditional limits), mle, calibrated, rrx or rry. By "
        "default en12603 where the standard applies, and mle otherwise.",
        None,
    ),
    *LIMIT_OPTIONS,
]
_SHORTCUT = Argument(
    "shortcut",
    SHORTCUT,
    "For complete samples: table, by (26), (27), (31), (32), or simplified, by (33), (34).",
    "none",
)
_ANCHOR = Argument(
    "anchor",
    Probability(),
    "Below this probability en12603 uses (29), (30) in place of (28); 1% by default.",
    0.01,
)
_SIGNIFICANCE = Argument(
    "significance", Probability(), "The significance level; 5% by default.", 0.05
)


def _cost(given: Mapping[str, Any]) -> float:
    return (0.2 if given.get("method") == "calibrated" else 4e-3) + 2e-6 * len(
        given.get("values") or given["data"]
    )


def _fit(values: Any, status: Any, counts: Any, n: Any, failure: Any, **options: Any) -> "Fit":
    from relsheet.weibull import fit

    return fit(sample_of(values, status, counts, n, failure), **options)


@formula(
    "REL_WEIBULL_FIT",
    "The shape and scale (characteristic life) of a Weibull distribution, with confidence limits.",
    CATEGORY,
    [_VALUES, *_OPTIONS, _SHORTCUT],
    RecordResult(
        {
            "shape": "The shape, β: the slope on Weibull paper.",
            **limit_keys("shape_"),
            "scale": "The scale, or characteristic life: the value by which 63.2% fail.",
            **limit_keys("scale_"),
            **REMARK_KEYS,
            **COUNT_KEYS,
        }
    ),
    example={"values": list(ANNEX_A)},
    cost=_cost,
    later=[FAILURE],
)
def weibull_fit(**arguments: Any) -> dict[str, object]:
    fitted = _fit(**arguments)
    return {
        **limits_of(fitted, fitted.shape, "shape", "shape_"),
        **limits_of(fitted, fitted.scale, "scale", "scale_"),
        **remarks_of(fitted),
    }


@formula(
    "REL_WEIBULL_QUANTILE",
    "The strength or life at a given probability of failure, with its confidence limits.",
    CATEGORY,
    [
        _VALUES,
        PROBABILITY,
        *_OPTIONS,
        _SHORTCUT,
        _ANCHOR,
    ],
    RecordResult(
        {
            "value": "The strength or life below which that share fails.",
            **limit_keys(),
            **REMARK_KEYS,
            "equations": "For en12603, the standard's equations that gave the limits.",
            "anchor_value": "For (29) and (30), the value x₁ from which the limits are extended.",
            **COUNT_KEYS,
        }
    ),
    example={"values": list(ANNEX_A), "probability": 0.001},
    cost=_cost,
    later=[FAILURE],
)
def weibull_quantile(probability: float, anchor: float, **arguments: Any) -> dict[str, object]:
    fitted = _fit(**arguments)
    estimate = fitted.quantile(probability, anchor)
    return vars(estimate) | remarks_of(fitted)


@formula(
    "REL_WEIBULL_CDF",
    "The probability of failure at a given stress or life, with its confidence limits.",
    CATEGORY,
    [
        _VALUES,
        Argument("x", Positive(), "The stress or life, in the unit of the values."),
        *_OPTIONS,
    ],
    RecordResult(
        {
            "probability": "The probability of failure at or below x.",
            **limit_keys(),
            **REMARK_KEYS,
            **COUNT_KEYS,
        }
    ),
    example={"values": list(ANNEX_A), "x": 45},
    cost=_cost,
    later=[FAILURE],
)
def weibull_cdf(x: float, **arguments: Any) -> dict[str, object]:
    fitted = _fit(**arguments)
    estimate = fitted.cdf(x)
    return limits_of(fitted, estimate, "probability") | remarks_of(fitted)


@formula(
    "REL_WEIBULL_TEST",
    "The standard's test of whether a sample is from one Weibull distribution.",
    CATEGORY,
    [
        _VALUES,
        *_CENSORING,
        _SIGNIFICANCE,
    ],
    RecordResult(
        {
            "statistic": "L of (5): how much wider the upper failures are spaced than the lower.",
            "critical": "The L at which the Weibull distribution is rejected.",
            "p_value": "The probability of so large an L in Weibull data.",
            "verdict": "accept or reject.",
            **WARNING,
            **COUNT_KEYS,
        }
    ),
    example={"values": list(ANNEX_A)},
    cost=_cost,
    later=[FAILURE],
)
def weibull_test(significance: float, **ranges: Any) -> dict[str, object]:
    from relsheet.weibull import goodness_of_fit

    sample = sample_of(**ranges)
    test = goodness_of_fit(sample, significance)
    return vars(test) | {
        "verdict": "reject" if test.rejected else "accept",
        "failures": sample.r,
        "suspensions": sample.n - sample.r,
    }


@formula(
    "REL_WEIBULL_DESIGN",
    "The design value as the Weibull workbook gives it: by the chosen method if that covers the "
    "data, and by maximum likelihood otherwise.",
    CATEGORY,
    [DATA, PROBABILITY, *_OPTIONS[2:], FAILURE, SHAPE, _ANCHOR, _SIGNIFICANCE],
    RecordResult(
        {
            "value": "The strength or life below which that share fails. Empty with no failure.",
            **limit_keys(),
            "shape": "The shape, β.",
            "scale": "The scale, or characteristic life. Empty with no failure.",
            "verdict": "The fit test of clause 5: accept, reject, or untested.",
            **COUNT_KEYS,
            **REMARK_KEYS,
        }
    ),
    example={"data": list(ANNEX_A), "probability": 0.001},
    cost=_cost,
)
def weibull_design(
    data: Any, probability: float, n: int | None, failure: Any, anchor: float, **options: Any
) -> dict[str, object]:
    from relsheet.weibull.leading import fit_test, leading_fit, quantile_of

    sample = data_of(data, failure, n)
    fitted = leading_fit(sample, **options).fit
    estimate, test = (
        quantile_of(fitted, probability, anchor),
        fit_test(sample, options["significance"]),
    )
    return {
        **limits_of(fitted, estimate, "value"),
        "shape": fitted.shape.value,
        "scale": fitted.scale.value if sample.r else None,
        "verdict": "untested" if test is None else "reject" if test.rejected else "accept",
        **remarks_of(fitted),
    }
