"""What is lost when a test that ran past its last failure is taken as stopped there.

GOST 32298 covers only tests stopped at a failure (type II), yet its example A.2 is cut off at
50 N/mm², just past the last failure at 49.63. That is harmless; a long run with no failure is not.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp

from relsheet.life.families import WEIBULL
from relsheet.life.likelihood import WeibullLikelihood
from relsheet.text import Text
from relsheet.weibull.sample import Sample, as_type_two, why_not_type_two

_HARMLESS_SHARE = 0.1
_HARMLESS_FAILURES = 3


@dataclass(frozen=True)
class CutOff:
    """The maximum-likelihood fits with the survivors' last stretch and without it.

    `missing_failures` is how many failures the fit without it expects in that stretch, which had
    none. The probabilities are those of failure by `end`.
    """

    end: float
    last_failure: float
    r: int
    missing_failures: float
    probability: float
    probability_without: float

    @property
    def matters(self) -> bool:
        return self.missing_failures > min(_HARMLESS_SHARE * self.r, _HARMLESS_FAILURES)

    @property
    def effect(self) -> Text:
        return Text(
            "The cut-off at {end:.6g} is treated as type II censoring, as if testing had stopped "
            "at the last failure, {last:.6g}. By maximum likelihood, that turns the probability of "
            "failure by {end:.6g} from {right:.3g}% into {wrong:.3g}%. The method mle uses the "
            "survivors' whole time.",
            end=self.end,
            last=self.last_failure,
            right=100 * self.probability,
            wrong=100 * self.probability_without,
        )


def cut_off(sample: Sample) -> CutOff | None:
    """None unless the type II methods cover the sample and it ran past its last failure."""
    last = float(sample.failures[-1])
    if sample.largest <= last or why_not_type_two(sample):
        return None
    whole, short = WeibullLikelihood(sample), WeibullLikelihood(as_type_two(sample, "exact"))

    def ordinate(fit: WeibullLikelihood, x: float) -> float:
        return fit.slope * (math.log(x) - fit.log_scale)

    ordinates = short.slope * (np.log(sample.suspensions) - short.log_scale)
    exposure = WEIBULL.hazard(logsumexp(ordinates, b=sample.suspension_counts))
    missing = float(exposure - (sample.n - sample.r) * WEIBULL.hazard(ordinate(short, last)))
    shares = (float(WEIBULL.probability(ordinate(fit, sample.largest))) for fit in (whole, short))
    return CutOff(sample.largest, last, sample.r, missing, *shares)
