"""Which distribution the data favours, and whether it can tell them apart."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from scipy.special import chdtrc

from relsheet import checks
from relsheet.diagnostics import Diagnostic, warnings_of
from relsheet.life.data import LifeData
from relsheet.life.existence import require_estimate
from relsheet.life.families import FAMILIES, NAMES
from relsheet.life.likelihood import Likelihood, likelihood_of
from relsheet.summary import figure, summary
from relsheet.text import Text, joined

CLOSE = 4.0
"""The Weibull or the lognormal distribution is ruled out at this much AICc behind the other."""
LEVEL = 0.05
FEW_FAILURES = 10
_NOTABLE = 1.1


class Candidate(NamedTuple):
    """`aicc` is None for a sample too small to have one."""

    distribution: str
    log_likelihood: float
    aicc: float | None
    behind: float


@dataclass(frozen=True, repr=False)
class Ranking:
    """The distributions in order of fit. `rank` builds it.

    Attributes
    ----------
    candidates : tuple of named tuples
        The best first. Each has `distribution`, `log_likelihood`, `aicc`, and `behind`: how far its
        AICc is above the best one. With fewer than 10 failures, the order and `behind` go by the
        plain AIC, since the correction alone would put the exponential distribution first.
    diagnostics : tuple of Diagnostic

    References
    ----------
    Burnham and Anderson, Model Selection and Multimodel Inference (2002), chapter 2.

    Examples
    --------
    >>> from relsheet import life
    >>> life.rank([312, 355, 372, 389, 403, 418, 432, 447, 467, 499]).plausible
    ('weibull', 'lognormal')
    """

    candidates: tuple[Candidate, ...]
    _likelihoods: dict[str, Likelihood] = field(compare=False)
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        """The texts of the diagnostics that bear on the result."""
        return warnings_of(self.diagnostics)

    @property
    def plausible(self) -> tuple[str, ...]:
        """The distributions that the data does not rule out, the best first.

        The exponential distribution is a Weibull one, so it never rules that out. It is itself
        ruled out with it, or by a likelihood-ratio test of the shape.
        """
        fits = self._likelihoods
        lead = 2 * (fits["weibull"].maximum - fits["lognormal"].maximum)
        allowed = {"weibull": lead > -CLOSE, "lognormal": lead < CLOSE}
        allowed["exponential"] = (
            allowed["weibull"] and shape_p_value(fits["weibull"], fits["exponential"]) >= LEVEL
        )
        return tuple(each.distribution for each in self.candidates if allowed[each.distribution])

    @property
    def criterion(self) -> str:
        """What the order and `behind` go by: AICc, or AIC."""
        return "AIC" if self._likelihoods["weibull"].r < FEW_FAILURES else "AICc"

    @property
    def has_too_few_failures(self) -> bool:
        """Whether it is for want of failures that the data leaves the choice open."""
        return self._likelihoods["weibull"].r < FEW_FAILURES and len(self.plausible) > 1

    def statement(self, probability: float | None = None) -> Text:
        """Whether the data tells the distributions apart, and what that does to a quantile."""
        names = [NAMES[each] for each in self.plausible]
        if len(names) == 1:
            return Text("The data clearly favours the {name}.", name=names[0])
        tie = Text("The data cannot tell these apart: {names}.", names=joined(names, ", "))
        if self.has_too_few_failures:
            tie = joined([Text("There are too few failures to choose a distribution."), tie])
        if probability is None:
            return tie
        values = self._quantiles(probability)
        lowest = min(self.plausible, key=values.__getitem__)
        effect = Text(
            "Their values at {percent:.6g}% failed range from {least:.4g} to {most:.4g}; the "
            "lowest is that of the {name}.",
            percent=100 * probability,
            least=values[lowest],
            most=max(values[each] for each in self.plausible),
            name=NAMES[lowest],
        )
        return joined([tie, effect])

    def about_choice(self, distribution: str) -> Text | None:
        """A sentence if the data rules this distribution out."""
        if distribution in self.plausible:
            return None
        return Text("The {name} fits the data clearly better.", name=NAMES[self.plausible[0]])

    def about_quantile(self, distribution: str, probability: float) -> Text | None:
        """A sentence if a distribution that the data allows gives a much lower quantile."""
        values = self._quantiles(probability)
        lowest = min(self.plausible, key=values.__getitem__)
        if values[distribution] <= _NOTABLE * values[lowest]:
            return None
        return Text(
            "The data does not rule out the {name}, by which {percent:.6g}% fail as early as "
            "{value:.4g}.",
            name=NAMES[lowest],
            percent=100 * probability,
            value=values[lowest],
        )

    def _quantiles(self, probability: float) -> dict[str, float]:
        checks.probability("probability", probability)
        return {
            name: math.exp(min(fit.log_scale + fit.family.ordinate(probability) / fit.slope, 700))
            for name, fit in self._likelihoods.items()
        }

    def __repr__(self) -> str:
        rows = {
            each.distribution: f"log-likelihood {figure(each.log_likelihood)}, "
            f"AICc {figure(each.aicc)}"
            for each in self.candidates
        }
        return summary(self.statement(), rows, self.warnings)


def ranking_of(data: LifeData, at_hand: Mapping[str, Likelihood]) -> Ranking:
    """`at_hand` has the distributions that are fitted already."""
    require_estimate(data, "data")
    fits, aiccs, scores = {}, {}, {}
    for name, family in FAMILIES.items():
        k = 1 if name == "exponential" else 2
        fits[name] = at_hand.get(name) or likelihood_of(data, family, 1 if k == 1 else None)
        aic = 2 * k - 2 * fits[name].maximum
        aiccs[name] = aicc = aic + 2 * k * (k + 1) / (data.n - k - 1) if data.n > 3 else None
        scores[name] = aic if aicc is None or data.r < FEW_FAILURES else aicc
    least = min(scores.values())
    candidates = (
        Candidate(name, fits[name].maximum, aiccs[name], score - least)
        for name, score in sorted(scores.items(), key=lambda item: item[1])
    )
    return Ranking(tuple(candidates), fits)


def shape_p_value(free: Likelihood, held: Likelihood) -> float:
    """The likelihood-ratio test of a shape that is held fixed.

    With r failures the statistic has a mean of about 1 + 2/r, by which it is divided (Bartlett's
    correction). Without that, a 5% test would reject one in eight correct samples of four.
    """
    return float(chdtrc(1, 2 * max(free.maximum - held.maximum, 0) / (1 + 2 / free.r)))
