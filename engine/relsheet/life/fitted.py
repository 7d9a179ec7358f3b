"""A fitted line in the user's terms: estimates with their confidence limits and diagnostics."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, Self, overload

import numpy as np

from relsheet import checks
from relsheet.common_diagnostics import complements
from relsheet.diagnostics import Diagnostic, report, warnings_of
from relsheet.errors import InputError
from relsheet.life.data import LifeData
from relsheet.life.diagnostics import (
    Examination,
    about_extrapolation,
    about_method,
    about_missing_limit,
    about_probability,
)
from relsheet.life.estimate import Estimate
from relsheet.life.existence import require_failure
from relsheet.life.families import WEIBULL
from relsheet.life.model import Model
from relsheet.numerics.arrays import Floats, each_point, is_array
from relsheet.summary import figure, summary
from relsheet.text import Text

SIDES = ("two", "lower", "upper")
REGRESSIONS = ("rrx", "rry")
_LEAST_TAIL = 1e-6
_LARGEST_LOG = 700


def check_confidence(confidence: float, sides: str) -> float:
    """The probability that one limit leaves outside."""
    checks.one_of("sides", sides, SIDES)
    if not _LEAST_TAIL <= checks.probability("confidence", confidence) <= 1 - _LEAST_TAIL:
        raise checks.refusal("confidence", confidence, Text("enter one from 0.000001 to 0.999999."))
    return (1 - confidence) / (2 if sides == "two" else 1)


class FittedDistribution(ABC):
    """What `life.LifeFit` and `weibull.Fit` share."""

    sample: LifeData
    method: str
    confidence: float
    sides: str
    _model: Model
    _examination: Examination

    @cached_property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """What bears on every result of this fit. Each estimate repeats them."""
        has_limits = self.method not in REGRESSIONS
        return (
            *self._examination.diagnostics,
            *self._about_fit(),
            *about_method(self.sample, self.method, has_limits=has_limits),
            *complements(confidence=self.confidence if has_limits else None),
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        """The texts of the diagnostics that bear on the result."""
        return warnings_of(self.diagnostics)

    @cached_property
    def shape(self) -> Estimate[float]:
        """The Weibull shape, or the lognormal sigma. A known shape has no limits."""
        model = self._model

        def limit(level: float) -> float | None:
            t = model.slope_limit(level if model.family is WEIBULL else 1 - level)
            return model.family.shape(model.slope * t) if 0 < t < math.inf else None

        value = model.family.shape(model.slope)
        if self._is_shape_known():
            return Estimate(value, None, None, self.warnings, diagnostics=self.diagnostics)
        return self._estimate(value, limit, Text("the shape"), (), self._cited("(17), (18)"))

    @cached_property
    def scale(self) -> Estimate[float]:
        """The Weibull characteristic life, by which 63.2% fail, or the lognormal median."""
        return self._scale()

    @overload
    def cdf(self, x: float) -> Estimate[float]: ...
    @overload
    def cdf(self, x: Sequence[float] | Floats) -> Estimate[Floats]: ...
    def cdf(self, x: Any) -> Any:
        """The probability of failure by the life or stress x, which may be an array."""
        return self._reported(self._each(self._cdf, 1, x=x))

    @overload
    def reliability(self, time: float) -> Estimate[float]: ...
    @overload
    def reliability(self, time: Sequence[float] | Floats) -> Estimate[Floats]: ...
    def reliability(self, time: Any) -> Any:
        """The probability of outlasting this life or stress, which may be an array."""
        return self._reported(self._each(self._reliability, 1, time=time))

    @property
    def distribution(self) -> Any:
        """The fitted distribution, frozen: `scipy.stats.weibull_min` or `scipy.stats.lognorm`."""
        from scipy import stats

        require_failure(self.sample, "data")
        model = self._model
        kind = stats.weibull_min if model.family is WEIBULL else stats.lognorm
        return kind(model.family.shape(model.slope), scale=self._estimated(0))

    @property
    def grave_warnings(self) -> tuple[str, ...]:
        """Those of the warnings that point to a mistyped input, or to data at odds with the fit."""
        return tuple(each.text for each in self.diagnostics if each.is_open)

    def on_line(self, probability: float) -> float | None:
        """A quantile's estimate alone, for drawing. None beyond the numbers that a cell holds."""
        return self._x(float(self._model.family.ordinate(probability)))

    def mirrored(self) -> Self:
        """The same band read the other way: a lower limit of life is an upper one of failure."""
        sides = {"lower": "upper", "upper": "lower"}.get(self.sides)
        return self if sides is None else replace(self, sides=sides)  # type: ignore[type-var]

    @abstractmethod
    def _about_fit(self) -> Iterable[Diagnostic]: ...

    def _is_shape_known(self) -> bool:
        return False

    def _cited(self, equations: str) -> str | None:
        return equations if self.method == "en12603" else None

    def _scale(self) -> Estimate[float]:
        return self._life(0, partial(self._model.z_limit, 0), Text("the scale"), "(24), (25)")

    def _quantile(self, probability: float, notes: Iterable[Diagnostic] = ()) -> Estimate[float]:
        w = float(self._model.family.ordinate(checks.probability("probability", probability)))
        notes = [*self._about_quantile(probability, w), *notes]
        return self._life(w, partial(self._model.z_limit, w), Text("the quantile"), "(28)", notes)

    def _about_quantile(self, probability: float, w: float) -> Iterable[Diagnostic]:
        yield from about_extrapolation(self.sample, self._estimated(w))
        yield from self._examination.about_quantile(probability)

    def _quantiles(
        self, one: Callable[[float], Estimate[float]], probability: Any
    ) -> Estimate[Any]:
        """An array of probabilities draws a curve, so a high one among them is no mistake."""
        found = self._each(one, math.inf, probability=probability)
        if not is_array(probability):
            found = _with(found, [*found.diagnostics, *about_probability(float(probability))])
        return found

    def _reported(self, found: Estimate[Any]) -> Estimate[Any]:
        """The fit's own diagnostics were reported when it was made."""
        report(found.diagnostics[len(self.diagnostics) :], stacklevel=4)
        return found

    def _cdf(self, x: float) -> Estimate[float]:
        return self._probability(checks.positive("x", x), is_survival=False)

    def _reliability(self, time: float) -> Estimate[float]:
        return self._probability(checks.positive("time", time), is_survival=True)

    def _probability(self, x: float, *, is_survival: bool) -> Estimate[float]:
        z, family = self._model.z(x), self._model.family

        def of_ordinate(w: float) -> float:
            return math.exp(family.log_survival(w)) if is_survival else float(family.probability(w))

        def limit(level: float) -> float | None:
            w = self._model.w_limit(z, 1 - level if is_survival else level)
            return of_ordinate(w) if math.isfinite(w) else None

        notes = [*about_extrapolation(self.sample, x), *self._about_band(z)]
        value = of_ordinate(z if self.sample.r else -math.inf)
        return self._estimate(value, limit, None, notes, self._cited("(22), (23)"))

    def _about_band(self, z: float) -> Iterable[Diagnostic]:
        return ()

    def _life(
        self,
        z: float,
        z_limit: Callable[[float], float],
        what: Text,
        equations: str = "",
        notes: Iterable[Diagnostic] = (),
    ) -> Estimate[float]:
        value, cited = self._estimated(z), self._cited(equations)
        return self._estimate(value, lambda level: self._x(z_limit(level)), what, notes, cited)

    def _estimate(
        self,
        value: float,
        limit: Callable[[float], float | None],
        what: Text | None,
        notes: Iterable[Diagnostic],
        equations: str | None,
    ) -> Estimate[float]:
        tail, found = check_confidence(self.confidence, self.sides), [*self.diagnostics, *notes]
        lower = None if self.sides == "upper" else limit(tail)
        upper = None if self.sides == "lower" else limit(1 - tail)
        if what and self.sample.r and self.method not in REGRESSIONS:
            if lower is None and self.sides != "upper":
                found.append(about_missing_limit("lower", what))
            if upper is None and self.sides != "lower":
                found.append(about_missing_limit("upper", what))
        return _with(Estimate(value, lower, upper, equations=equations), found)

    def _x(self, z: float) -> float | None:
        """None beyond the numbers that a cell can hold."""
        log_x = self._model.log_scale + z / self._model.slope
        return math.exp(log_x) if abs(log_x) < _LARGEST_LOG else None

    def _estimated(self, z: float) -> float:
        if (value := self._x(z) if self.sample.r else math.inf) is None:
            message = Text(
                "The estimate is outside 1E-304 to 1E+304, with a shape of {shape:.3g}: check the "
                "values and the probability.",
                shape=self._model.family.shape(self._model.slope),
            )
            raise InputError(message)
        return value

    def _each(
        self, one: Callable[[float], Estimate[float]], most: float, **points: Any
    ) -> Estimate[Any]:
        """At one point or an array of them. `most` stands for a missing upper limit."""
        (given,) = points.values()
        return self._gathered(*each_point(one, **points), most) if is_array(given) else one(given)

    def _gathered(
        self, found: list[Estimate[float]], shape: tuple[int, ...], most: float
    ) -> Estimate[Floats]:
        def column(key: str, missing: float) -> Floats:
            cells = (getattr(each, key) for each in found)
            return np.array([missing if cell is None else cell for cell in cells]).reshape(shape)

        has_limits = self.method not in REGRESSIONS
        notes = (note for each in found for note in each.diagnostics)
        columns = Estimate(
            column("value", 0),
            column("lower", 0) if has_limits and self.sides != "upper" else None,
            column("upper", most) if has_limits and self.sides != "lower" else None,
            equations="; ".join(dict.fromkeys(each.equations or "" for each in found)) or None,
        )
        return _with(columns, [*self.diagnostics, *notes])

    def _summary(self, title: str) -> str:
        def shown(estimate: Estimate[float]) -> str:
            ends = (("lower", estimate.lower), ("upper", estimate.upper))
            limits = ", ".join(f"{name} {figure(end)}" for name, end in ends if end is not None)
            return f"{figure(estimate.value)} ({limits})" if limits else figure(estimate.value)

        sides = "two-sided" if self.sides == "two" else "one-sided"
        level = None if self.method in REGRESSIONS else f"{100 * self.confidence:.10g}%, {sides}"
        rows = {"failures": self.sample.r, "suspensions": self.sample.n - self.sample.r}
        figures = {"shape": shown(self.shape), "scale": shown(self.scale), "confidence": level}
        return summary(f"{title} by {self.method}", rows | figures, self.warnings)


def _with(estimate: Estimate[Any], diagnostics: Iterable[Diagnostic]) -> Estimate[Any]:
    found = tuple(dict.fromkeys(diagnostics))
    return replace(estimate, warnings=warnings_of(found), diagnostics=found)
