"""Fitting a distribution to life data."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, overload

from numpy.typing import ArrayLike

from relsheet import checks
from relsheet.diagnostics import Diagnostic, report
from relsheet.life import calibrated
from relsheet.life.data import LifeData, as_life_data
from relsheet.life.diagnostics import Examination, about_no_failure, about_reach
from relsheet.life.estimate import Estimate
from relsheet.life.existence import NotCoveredError, require_estimate
from relsheet.life.families import FAMILIES, WEIBULL
from relsheet.life.fitted import REGRESSIONS, FittedDistribution, check_confidence
from relsheet.life.likelihood import GeneralLikelihood, likelihood_of
from relsheet.life.model import Model
from relsheet.life.ranking import Ranking, ranking_of
from relsheet.life.ratio import LikelihoodRatio
from relsheet.life.regression import RankRegression
from relsheet.life.weibayes import Weibayes
from relsheet.numerics.arrays import Floats
from relsheet.text import Text

METHODS = ("mle", "calibrated", "weibayes", *REGRESSIONS)
_SHAPES = (0.01, 1000)


@dataclass(frozen=True, eq=False, repr=False)
class LifeFit(FittedDistribution):
    """A distribution fitted to life data. `fit` builds it.

    Attributes
    ----------
    sample : LifeData
        The data.
    name : str
        The distribution: "weibull", "lognormal" or "exponential".
    method, confidence, sides
        As for `fit`. `method` is the one that was used.
    shape, scale, mean : Estimate
        The parameters, as scipy.stats defines them, and the mean life.
    log_likelihood : float
        At the estimates, with densities in the unit of the values.
    distribution : scipy.stats frozen distribution
    diagnostics : tuple of Diagnostic
    warnings : tuple of str

    References
    ----------
    Meeker and Escobar, Statistical Methods for Reliability Data (1998), chapter 8.

    Examples
    --------
    >>> from relsheet import life
    >>> fitted = life.fit([312, 355, 372, 389, 403, 418, 432, 447, 467, 499])
    >>> round(fitted.quantile(0.1).value)  # the B10 life
    335
    >>> fitted.reliability([300, 400]).value.round(3)
    array([0.961, 0.605])
    """

    sample: LifeData
    name: str
    method: str
    confidence: float
    sides: str
    _known_shape: float | None
    _model: Model
    _examination: Examination

    @overload
    def quantile(self, probability: float) -> Estimate[float]: ...
    @overload
    def quantile(self, probability: Sequence[float] | Floats) -> Estimate[Floats]: ...
    def quantile(self, probability: Any) -> Any:
        """The life by which this share fails: 0.1 gives the B10 life. It may be an array."""
        return self._reported(self._quantiles(self._quantile, probability))

    @cached_property
    def mean(self) -> Estimate[float]:
        """The mean life."""
        return self._life(self._model.mean_z(), self._model.mean_limit, Text("the mean"))

    @cached_property
    def log_likelihood(self) -> float:
        """The log-likelihood at the estimates. With no failure it is 0, its upper bound."""
        model = self._model
        if not self.sample.r:
            return 0.0
        line = model.slope, model.log_scale
        return GeneralLikelihood(self.sample, model.family, *line).maximum

    def _is_shape_known(self) -> bool:
        return self._known_shape is not None

    def _about_fit(self) -> Iterator[Diagnostic]:
        if self.sample.r:
            yield from about_reach(self.sample, self._model, self.sample.largest)
        else:
            yield about_no_failure(self._known_shape, self.sides)

    def __repr__(self) -> str:
        return self._summary(f"{self.name.capitalize()} fit")


def fit(
    data: LifeData | ArrayLike,
    distribution: str = "weibull",
    method: str | None = None,
    confidence: float = 0.95,
    sides: str = "two",
    *,
    shape: float | None = None,
) -> LifeFit:
    """Fit a distribution to life data with any mix of censoring.

    Parameters
    ----------
    data : LifeData, array_like or scipy.stats.CensoredData
        A list, array or Series is a complete sample.
    distribution : {"weibull", "lognormal", "exponential"}
    method : {"mle", "calibrated", "weibayes", "rrx", "rry"}, optional
        "mle", the default, is maximum likelihood with likelihood-ratio limits. "calibrated"
        corrects those limits for a small right-censored sample by a seeded simulation. "weibayes"
        gives chi-square limits for a known Weibull shape, and is the default with `shape`. "rrx"
        and "rry" are rank regression on x and on y, which have no limits.
    confidence : float
        The confidence of the limits.
    sides : {"two", "lower", "upper"}
        Which limits to give, of whatever figure is asked for.
    shape : float, optional
        A known Weibull shape or lognormal sigma. With it, the data need hold no failure.

    Returns
    -------
    LifeFit

    Warns
    -----
    ReliabilityWarning
        For each of the fit's `warnings`.

    References
    ----------
    Meeker and Escobar, Statistical Methods for Reliability Data (1998), chapters 7 to 9.

    Examples
    --------
    >>> from relsheet import life
    >>> after, by = [0, 100, 200, 300, 400], [100, 200, 300, 400, None]
    >>> life.fit(life.LifeData.between(after, by, counts=[46, 22, 12, 8, 12]))
    Weibull fit by mle
      failures     88
      suspensions  12
      shape        0.889076 (lower 0.677948, upper 1.12842)
      scale        172.814 (lower 131.561, upper 221.288)
      confidence   95%, two-sided
    """
    data = as_life_data("data", data)
    checks.one_of("distribution", distribution, FAMILIES)
    if method is not None:
        checks.one_of("method", method, METHODS)
    tail = check_confidence(confidence, sides)
    known = known_shape(distribution, shape)
    has_chi_square = known is not None and not data.has_intervals
    has_chi_square &= FAMILIES[distribution] is WEIBULL or not data.r
    prefers_it = method == "calibrated" or (method is None and shape is not None) or not data.r
    if has_chi_square and prefers_it and data.n and method not in REGRESSIONS:
        method = "weibayes"
    elif method == "weibayes" and not has_chi_square:
        reason = Text("it needs a known Weibull shape, and no failures within intervals")
        raise NotCoveredError(method, reason)
    method = method or "mle"
    model = model_of(data, "data", distribution, method, tail, known)
    examination = Examination(data, "data", distribution, known, fitted=model)
    fitted = LifeFit(data, distribution, method, confidence, sides, known, model, examination)
    report(fitted.diagnostics)
    return fitted


def rank(data: LifeData | ArrayLike) -> Ranking:
    """Rank the Weibull, lognormal and exponential distributions by their fit to life data.

    AICc = -2 ln L + 2k + 2k(k + 1)/(n - k - 1), for k parameters and n specimens. Less is better.
    The exponential distribution is ruled out by a likelihood-ratio test of the Weibull shape.

    Parameters
    ----------
    data : LifeData, array_like or scipy.stats.CensoredData

    Returns
    -------
    Ranking

    References
    ----------
    Burnham and Anderson, Model Selection and Multimodel Inference (2002), chapter 2.

    Examples
    --------
    >>> from relsheet import life
    >>> print(life.rank([312, 355, 372, 389, 403, 418, 432, 447, 467, 499]).statement())
    The data cannot tell these apart: Weibull distribution, lognormal distribution.
    """
    data = as_life_data("data", data)
    ranking = ranking_of(data, {})
    best = ranking.plausible[0]
    found = Examination(data, "data", "weibull" if best == "exponential" else best).about_input
    report(found)
    return replace(ranking, diagnostics=found)


def model_of(
    data: LifeData,
    name: str,
    distribution: str,
    method: str,
    tail: float,
    shape: float | None = None,
) -> Model:
    """`name` is the argument that held the data, and `tail` what one limit leaves outside."""
    family = FAMILIES[distribution]
    slope = None if shape is None else family.shape(shape)
    if method == "weibayes" and slope and data.n:
        return Weibayes(data, family, slope)
    require_estimate(data, name, is_shape_known=slope is not None)
    if method in REGRESSIONS:
        return RankRegression(data, distribution, method, slope)
    likelihood = likelihood_of(data, family, slope)
    if method == "mle":
        return LikelihoodRatio(likelihood, is_slope_known=slope is not None)
    if data.has_intervals:
        raise NotCoveredError(method, Text("it has failures within intervals"))
    if slope is not None:
        raise NotCoveredError(method, Text("its lognormal shape is given as known"))
    if not calibrated.LEAST_TAIL - 1e-12 <= tail <= 0.4:
        reason = Text("each limit must have a one-sided confidence from 60% to 99.5%")
        raise NotCoveredError(method, reason)
    return calibrated.Calibrated(data, likelihood)


def known_shape(distribution: str, shape: float | None) -> float | None:
    if shape is not None and not _SHAPES[0] <= checks.positive("shape", shape) <= _SHAPES[1]:
        raise checks.refusal("shape", shape, Text("enter a shape from 0.01 to 1000."))
    if distribution != "exponential":
        return None if shape is None else float(shape)
    if shape not in (None, 1):
        remedy = Text("the exponential distribution has a shape of 1; leave it empty.")
        raise checks.refusal("shape", shape, remedy)
    return 1.0
