"""The formulas of pass/fail trials: estimates, bounds, verdicts and the tests needed."""

from collections.abc import Mapping
from typing import Any

from relsheet.formulas.arguments.trials import METHOD
from relsheet.formulas.cells.readers import Probability, Whole
from relsheet.formulas.spec import Argument, RecordResult, ScalarResult, formula

CATEGORY = "Flight tests"
CONFIDENCE = Argument("confidence", Probability(), "The one-sided confidence, such as 0.9.")

_TRIALS = Argument("trials", Whole(), "The number of tests.")
_FAILURES = Argument("failures", Whole(), "The number of random failures in the tests.")
_ALLOWED = Argument("failures", Whole(), "The failures to allow for; 0 by default.", 0)
_REQUIRED_BOUND = Argument("reliability", Probability(), "The required lower bound on reliability.")
_REQUIRED = Argument("reliability", Probability(), "The required estimate of reliability.")
_SIGMA = Argument("sigma", Probability(), "The largest standard deviation of the estimate.")
_METHOD = Argument(
    "method",
    METHOD,
    "The bound: exact (Clopper-Pearson, default) or uniform_prior (Bayesian, a little higher).",
    "exact",
)
_ESTIMATE = {
    "reliability": "The point estimate of reliability.",
    "sigma": "Its standard deviation.",
}


def _search_cost(given: Mapping[str, Any]) -> float:
    return float(3e-4 + 5e-6 * min(given["failures"], 100_000))


@formula(
    "REL_TRIALS_BOUND",
    "The lower confidence bound on reliability after pass/fail tests.",
    CATEGORY,
    [_TRIALS, _FAILURES, CONFIDENCE, _METHOD],
    ScalarResult("bound"),
    example={"trials": 12, "failures": 1, "confidence": 0.9},
    cost=5e-5,
)
def trials_bound(trials: int, failures: int, confidence: float, method: Any) -> float:
    from relsheet.trials import lower_bound

    return float(lower_bound(trials, failures, confidence, method))


@formula(
    "REL_TRIALS_NEEDED",
    "The fewest tests whose lower confidence bound reaches the required reliability: with no "
    "failure, a success run.",
    CATEGORY,
    [_REQUIRED_BOUND, CONFIDENCE, _ALLOWED, _METHOD],
    ScalarResult("trials"),
    example={"reliability": 0.9, "confidence": 0.9},
    cost=_search_cost,
    diagnosed=True,
)
def trials_needed(reliability: float, confidence: float, failures: int, method: Any) -> int:
    from relsheet.trials import trials_for_bound

    return int(trials_for_bound(reliability, confidence, failures, method))


@formula(
    "REL_TRIALS_VERDICT",
    "Whether tests demonstrate a required lower bound: complies or undecided.",
    CATEGORY,
    [_TRIALS, _FAILURES, _REQUIRED_BOUND, CONFIDENCE, _METHOD],
    RecordResult(
        {
            "decision": "complies if the bound reaches the requirement, else undecided.",
            "bound": "The lower confidence bound on reliability.",
        }
    ),
    example={"trials": 22, "failures": 0, "reliability": 0.9, "confidence": 0.9},
    diagnosed=True,
)
def trials_verdict(
    trials: int, failures: int, reliability: float, confidence: float, method: Any
) -> dict[str, object]:
    from relsheet.trials import bound_verdict, lower_bound

    return {
        "decision": bound_verdict(trials, failures, reliability, confidence, method),
        "bound": lower_bound(trials, failures, confidence, method),
    }


@formula(
    "REL_TRIALS_ESTIMATE",
    "The estimate of reliability under a uniform prior, and its standard deviation.",
    CATEGORY,
    [_TRIALS, _FAILURES],
    RecordResult(_ESTIMATE),
    example={"trials": 18, "failures": 0},
    cost=5e-5,
)
def trials_estimate(trials: int, failures: int) -> dict[str, float]:
    from relsheet.trials import estimate

    return vars(estimate(trials, failures))


@formula(
    "REL_TRIALS_ESTIMATE_NEEDED",
    "The tests needed for an estimate of the required reliability and standard deviation.",
    CATEGORY,
    [_REQUIRED, _SIGMA, _ALLOWED],
    RecordResult(
        {
            "trials": "The tests that meet both requirements.",
            "for_reliability": "The fewest tests whose estimate reaches the required one.",
            "for_sigma": "The tests from which the standard deviation stays within its limit.",
        }
    ),
    example={"reliability": 0.95, "sigma": 0.05},
    cost=_search_cost,
    diagnosed=True,
)
def trials_estimate_needed(reliability: float, sigma: float, failures: int) -> dict[str, int]:
    from relsheet.trials import trials_for_estimate, trials_for_sigma

    needed = {
        "for_reliability": trials_for_estimate(reliability, failures),
        "for_sigma": trials_for_sigma(sigma, failures),
    }
    return {"trials": max(needed.values()), **needed}


@formula(
    "REL_TRIALS_ESTIMATE_VERDICT",
    "Whether the estimate from tests meets its requirement: complies, fails or undecided.",
    CATEGORY,
    [_TRIALS, _FAILURES, _REQUIRED, _SIGMA],
    RecordResult(
        {"decision": "complies or fails; undecided while sigma is too large.", **_ESTIMATE}
    ),
    example={"trials": 18, "failures": 0, "reliability": 0.95, "sigma": 0.05},
    diagnosed=True,
)
def trials_estimate_verdict(
    trials: int, failures: int, reliability: float, sigma: float
) -> dict[str, object]:
    from relsheet.trials import estimate, estimate_verdict

    decision = estimate_verdict(trials, failures, reliability, sigma)
    return {"decision": decision, **vars(estimate(trials, failures))}


@formula(
    "REL_TRIALS_CHANCE",
    "The probability of at most, and of exactly, so many failures in pass/fail tests.",
    CATEGORY,
    [
        _TRIALS,
        _FAILURES,
        Argument("reliability", Probability(closed=True), "The true reliability of a vehicle."),
    ],
    RecordResult(
        {
            "at_most": "The probability of at most so many failures: that of passing such a plan.",
            "exactly": "The probability of exactly so many.",
        }
    ),
    example={"trials": 12, "failures": 1, "reliability": 0.95},
)
def trials_probability(trials: int, failures: int, reliability: float) -> dict[str, float]:
    from relsheet.trials import probability_of_at_most, probability_of_exactly

    return {
        "at_most": probability_of_at_most(trials, failures, reliability),
        "exactly": probability_of_exactly(trials, failures, reliability),
    }
