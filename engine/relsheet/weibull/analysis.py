"""Fitting a Weibull distribution by the standard, by exact limits or by maximum likelihood."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, overload

from numpy.typing import ArrayLike

from relsheet import checks
from relsheet.diagnostics import Diagnostic, report
from relsheet.life.analysis import model_of
from relsheet.life.data import LifeData
from relsheet.life.diagnostics import Examination, about_reach, about_significance
from relsheet.life.estimate import Estimate
from relsheet.life.families import WEIBULL
from relsheet.life.fitted import REGRESSIONS, FittedDistribution, check_confidence
from relsheet.life.model import Model
from relsheet.numerics.arrays import Floats
from relsheet.text import Text
from relsheet.weibull import shortcuts, standard
from relsheet.weibull.conditional import Conditional
from relsheet.weibull.cutoff import cut_off
from relsheet.weibull.diagnostics import about_anchor, about_band, about_cut_off
from relsheet.weibull.sample import Sample, as_sample, why_not_type_two
from relsheet.weibull.standard import Standard

TYPE_TWO_METHODS: dict[str, Callable[[Sample], Model]] = {"en12603": Standard, "exact": Conditional}
METHODS = (*TYPE_TWO_METHODS, "mle", "calibrated", *REGRESSIONS)


@dataclass(frozen=True, eq=False, repr=False)
class Fit(FittedDistribution):
    """A Weibull distribution fitted to a sample by one method. `fit` builds it.

    Attributes
    ----------
    sample : Sample
    method, confidence, sides
        As for `fit`. `method` is the one that was used.
    shape, scale : Estimate
        The parameters. The scale is also there as `characteristic_life`.
    distribution : scipy.stats frozen distribution
    diagnostics : tuple of Diagnostic
    warnings : tuple of str

    References
    ----------
    GOST 32298-2013, clauses 6 and 8.

    Examples
    --------
    >>> from relsheet import weibull
    >>> fitted = weibull.fit([312, 355, 372, 389, 403, 418, 432, 447, 467, 499], "exact")
    >>> fitted.quantile([0.1, 0.5]).lower.round()  # the B10 life and the median
    array([250., 370.])
    >>> round(float(fitted.distribution.mean()), 1)
    409.1
    """

    sample: Sample
    method: str
    confidence: float
    sides: str
    _shortcut: str
    _model: Model
    _examination: Examination

    @property
    def characteristic_life(self) -> Estimate[float]:
        """The scale: the life or strength by which 63.2% fail."""
        return self.scale

    @overload
    def quantile(self, probability: float, anchor: float = ...) -> Estimate[float]: ...
    @overload
    def quantile(
        self, probability: Sequence[float] | Floats, anchor: float = ...
    ) -> Estimate[Floats]: ...
    def quantile(self, probability: Any, anchor: float = 0.01) -> Any:
        """The value below which this share fails, by (3): 0.1 gives the B10 life.

        `probability` may be an array. Below the probability `anchor`, `en12603` extends its limits
        by (29), (30).
        """
        one = partial(self._anchored, anchor=checks.probability("anchor", anchor))
        return self._reported(self._quantiles(one, probability))

    def _anchored(self, probability: float, anchor: float) -> Estimate[float]:
        w = ordinate(checks.probability("probability", probability))
        model, start, what = self._model, ordinate(anchor), Text("the quantile")
        if not isinstance(model, Standard) or (self._shortcut == "none" and probability >= anchor):
            return self._quantile(probability, self._about_band(w))
        notes = list(self._about_quantile(probability, w))
        if self._shortcut == "none":
            notes += about_anchor(start, model.z(self.sample.failures[-1]))
            limit = partial(model.anchored_limit, w, anchor=start)
            found = self._life(w, limit, what, "(29), (30)", notes)
            return replace(found, anchor_value=self._x(start))
        n, uses_table = self.sample.n, self._shortcut == "table"
        shortcuts.require_quantile(self._shortcut, n, model.slope, probability)

        def from_scale(level: float) -> float:
            origin = shortcuts.scale_limit(n, level) if uses_table else 0
            return origin + w / model.slope_limit(level)

        return self._life(w, from_scale, what, "(31), (32)" if uses_table else "(33), (34)", notes)

    def _scale(self) -> Estimate[float]:
        if self._shortcut != "table":
            return super()._scale()
        limit = partial(shortcuts.scale_limit, self.sample.n)
        return self._life(0, limit, Text("the scale"), "(26), (27)")

    def _about_fit(self) -> Iterator[Diagnostic]:
        sample, end = self.sample, self.sample.largest
        if self.method in TYPE_TWO_METHODS and (cut := cut_off(sample)):
            end = cut.last_failure
            yield about_cut_off(cut)
        yield from about_reach(sample, self._model, end)
        yield from about_significance(self._examination.significance)

    def _about_band(self, z: float) -> Iterator[Diagnostic]:
        if self.method == "en12603":
            yield from about_band(self.sample, z)

    def __repr__(self) -> str:
        return self._summary("Weibull fit")


def fit(
    sample: LifeData | ArrayLike,
    method: str | None = None,
    confidence: float = 0.95,
    sides: str = "two",
    *,
    shortcut: str = "none",
    significance: float = 0.05,
) -> Fit:
    """Fit a two-parameter Weibull distribution to strengths or lives.

    Parameters
    ----------
    sample : Sample, array_like or scipy.stats.CensoredData
        A list, array or Series is a complete sample. For intervals, use `relsheet.life.fit`.
    method : {"en12603", "exact", "mle", "calibrated", "rrx", "rry"}, optional
        "en12603" is the standard, and "exact" is maximum likelihood with Lawless' conditional
        limits; both take the test as stopped at its last failure. The others are as for
        `relsheet.life.fit`. By default it is "en12603" where the standard applies, else "mle".
    confidence : float
        The confidence of the limits.
    sides : {"two", "lower", "upper"}
        Which limits to give, of whatever figure is asked for.
    shortcut : {"none", "table", "simplified"}
        For "en12603" and complete samples. "table" gives limits by (26), (27) and (31), (32), and
        "simplified" gives those of quantiles by (33), (34).
    significance : float
        The level of the fit test behind `Fit.diagnostics`.

    Returns
    -------
    Fit

    Warns
    -----
    ReliabilityWarning
        For each of the fit's `warnings`.

    References
    ----------
    GOST 32298-2013 (EN 12603:2002, modified), clauses 6 and 8.

    Examples
    --------
    >>> from relsheet import weibull
    >>> weibull.fit([312, 355, 372, 389, 403, 418, 432, 447, 467, 499])
    Weibull fit by en12603
      failures     10
      suspensions  0
      shape        7.87439 (lower 4.25063, upper 12.5968)
      scale        436.809 (lower 396.183, upper 481.472)
      confidence   95%, two-sided
    """
    sample = as_sample(sample)
    tail = check_confidence(confidence, sides)
    checks.probability("significance", significance)
    has_shortcut = checks.one_of("shortcut", shortcut, shortcuts.SHORTCUTS) != "none"
    if method is None:
        method = "en12603" if has_shortcut else default_method(sample)
    checks.one_of("method", method, METHODS)
    if has_shortcut:
        shortcuts.require_covered(shortcut, sample, method)
    if method in TYPE_TWO_METHODS:
        model = TYPE_TWO_METHODS[method](sample)
    else:
        model = model_of(sample, "values", "weibull", method, tail)
    examination = Examination(sample, "values", significance=significance, fitted=model)
    fitted = Fit(sample, method, confidence, sides, shortcut, model, examination)
    report(fitted.diagnostics)
    return fitted


def default_method(sample: Sample) -> str:
    """The standard where it truly applies, and maximum likelihood otherwise."""
    if sample.n > standard.MAX_SPECIMENS or why_not_type_two(sample):
        return "mle"
    cut = cut_off(sample)
    return "mle" if cut and cut.matters else "en12603"


def ordinate(probability: float) -> float:
    """The height of a probability on Weibull paper, by (12)."""
    return float(WEIBULL.ordinate(probability))
