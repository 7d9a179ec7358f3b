"""The everyday MTBF questions: what totals have shown, and how long to test."""

from collections.abc import Mapping
from typing import Any

from relsheet.formulas.arguments.mtbf import STOPPED_AT
from relsheet.formulas.arguments.weibull_options import SIDES
from relsheet.formulas.cells.readers import Positive, Probability, Whole
from relsheet.formulas.declarations.mtbf.plans import CATEGORY
from relsheet.formulas.spec import Argument, RecordResult, ScalarResult, formula

TOTAL_TIME = Argument("total_time", Positive(), "Cumulative test time of all units.")


@formula(
    "REL_MTBF_LIMITS",
    "The MTBF that so many failures in a total time have shown, with its chi-square confidence "
    "limits.",
    CATEGORY,
    (
        TOTAL_TIME,
        Argument("failures", Whole(), "The number of failures in that time."),
        Argument("confidence", Probability(), "Confidence level of the limits. Default 0.9.", 0.9),
        Argument(
            "sides",
            SIDES,
            "two for a two-sided interval (default), or one limit: lower or upper.",
            "two",
        ),
        Argument(
            "stopped_at",
            STOPPED_AT,
            "Whether the test was to end at a set time (default) or at a set failure: time or "
            "failure.",
            "time",
        ),
    ),
    RecordResult(
        {
            "mtbf": "The total time divided by the failures. There is none without a failure.",
            "mtbf_lower": "The lower confidence limit on the MTBF.",
            "mtbf_upper": "The upper confidence limit. There is none without a failure.",
        }
    ),
    example={"total_time": 5000, "failures": 4},
    diagnosed=True,
)
def limits_record(**given: Any) -> Mapping[str, object]:
    from relsheet.mtbf import limits

    return vars(limits(**given))


@formula(
    "REL_MTBF_TEST_TIME",
    "The cumulative test time that demonstrates an MTBF as a one-sided lower confidence limit.",
    CATEGORY,
    (
        Argument("mtbf", Positive(), "The MTBF to demonstrate."),
        Argument("confidence", Probability(), "One-sided confidence level, such as 0.9."),
        Argument("failures", Whole(), "The most failures that the test allows. Default 0.", 0),
    ),
    ScalarResult("test_time"),
    example={"mtbf": 5000, "confidence": 0.9, "failures": 1},
    diagnosed=True,
)
def time_to_demonstrate(mtbf: float, confidence: float, failures: int) -> float:
    from relsheet.mtbf import demonstration_time

    return demonstration_time(mtbf, confidence, failures)
