"""The rules of life data analysis, which serve the Weibull method too.

The data is always judged by its maximum-likelihood fit, so every method of estimation gets the same
findings. Correct data must seldom get a check, so only one test of a model has the usual 5% level:
the fit test, or the test of the shape where that is assumed.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from relsheet.diagnostics import Diagnostic, Rule, Severity
from relsheet.errors import InputError
from relsheet.life.data import LifeData, merged
from relsheet.life.existence import require_estimate
from relsheet.life.families import FAMILIES, NAMES
from relsheet.life.grouped import as_classes, grouped_p_value
from relsheet.life.likelihood import Likelihood, likelihood_of
from relsheet.life.model import Model
from relsheet.life.ranking import FEW_FAILURES, LEVEL, Ranking, ranking_of, shape_p_value
from relsheet.life.ratio import LikelihoodRatio
from relsheet.life.spacings import FitTest, spacings_test
from relsheet.text import Text, joined, named


def finding(code: str, severity: Severity, meaning: str) -> Rule:
    """A rule about the model or the figure, which no one can confirm."""
    return Rule(code, severity, meaning, about_input=False, bears_on_figure=True)


SURVIVORS_WITHOUT_AGE = Rule(
    "survivors_without_age",
    "check",
    "Many specimens are suspended at 0, or at one age too low to add anything to the fit.",
)
UNMARKED_SURVIVORS = Rule(
    "unmarked_survivors",
    "check",
    "No specimen is a suspension, and the failures pile up at the highest value.",
)
LOW_OUTLIER = Rule("low_outlier", "check", "The lowest failure is too low for the distribution.")
HIGH_OUTLIER = Rule(
    "high_outlier", "check", "A value is too high for the distribution of the others."
)
HIGH_PROBABILITY = Rule(
    "high_probability",
    "check",
    "A probability of failure or a significance level is above 50%: its complement may be meant.",
)
FIT_REJECTED = finding("fit_rejected", "check", "A test of fit rejects the distribution.")
WEAK_SUBPOPULATION = finding(
    "weak_subpopulation", "check", "The low values spread too widely for one Weibull distribution."
)
FAILURES_CEASE = finding(
    "failures_cease", "check", "The failures bunch early in a test that runs on without any."
)
SHAPE_CONTRADICTED = finding(
    "shape_contradicted", "check", "A likelihood-ratio test rejects the assumed shape."
)
BETTER_DISTRIBUTION = finding(
    "better_distribution", "check", "Another distribution fits the data clearly better."
)
OTHER_DISTRIBUTION = finding(
    "other_distribution", "note", "A distribution that the data allows gives a much lower quantile."
)
EXTRAPOLATION = finding("extrapolation", "note", "A figure lies outside the range of the data.")
GROUPED_VALUES = finding(
    "grouped_values", "note", "So many values are equal that the standard's fit test is unreliable."
)
NARROW_LIMITS = finding(
    "narrow_limits", "note", "Approximate confidence limits tend to be too narrow for this figure."
)
NO_LIMIT = finding("no_limit", "note", "A confidence limit does not exist.")
NO_FAILURE = finding(
    "no_failure", "note", "With no failure, the limit rests wholly on the assumed shape."
)
SHAPES_DIFFER = finding(
    "shapes_differ", "note", "Two samples differ in shape, so no single ratio of lives holds."
)

NO_SINGLE_RATIO = Text(
    "The shapes differ, so no single ratio holds: compare the lives that matter."
)

STRICT_LEVEL = 0.005
"""The level at which a further test gives a check."""
_WEAK_LEVEL = 0.01
_OUTLIER_LEVEL = 0.002
_MOST_HIGH_OUTLIERS = 3
_GROSS_GAP = 1.4
"""An outlier differs from the next value by this factor at least."""
_MOST_HIDING = 100
"""Among more failures than this, one low value barely moves the fit."""
_PILE = 3
"""Equal values are a pile if there are this many, and this many times more than at other values."""
_PILE_SHARE = 0.1
_FAR_FACTOR = 10
_FAR_PROBABILITY = 0.05
_MOST_RANKED = 10_000


def examine(
    data: LifeData, argument: str = "data", distribution: str = "weibull"
) -> tuple[Diagnostic, ...]:
    """The diagnostics that any fit of this data would have. Nothing is reported or refused."""
    return Examination(data, argument, distribution).diagnostics


@dataclass(frozen=True, eq=False)
class Examination:
    """Life data, judged against a distribution.

    `argument` held the data, and `shape` is the assumed one, if any. `significance` is the level of
    the fit test. `fitted` is a model of the same data, whose likelihood is used if it has one.
    """

    data: LifeData
    argument: str = "data"
    distribution: str = "weibull"
    shape: float | None = None
    significance: float = LEVEL
    fitted: Model | None = None

    @cached_property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        found = [*self.about_input]
        if fit := self._fit:
            found += self._fit_tests(fit)
            found += self._failures_cease(fit)
            found += self._assumed_shape(fit)
            found += self._better_distribution()
        return tuple(found)

    @cached_property
    def about_input(self) -> tuple[Diagnostic, ...]:
        """Those that point to a value or a status that was entered wrongly."""
        found = [*about_survivors(self.data, self.argument)]
        if not self.data.has_intervals and (fit := self._fit):
            found += self._low_outlier(fit)
            found += self._high_outlier(fit)
        return tuple(found)

    def about_quantile(self, probability: float) -> Iterator[Diagnostic]:
        if self._ranking and (text := self._ranking.about_quantile(self.distribution, probability)):
            yield OTHER_DISTRIBUTION(text)

    @cached_property
    def _fit(self) -> Likelihood | None:
        if isinstance(self.fitted, LikelihoodRatio):
            return self.fitted.likelihood
        return self._fit_of(self.data, self.shape)

    def _fit_of(self, data: LifeData, shape: float | None) -> Likelihood | None:
        family = FAMILIES[self.distribution]
        with suppress(InputError):
            require_estimate(data, self.argument, is_shape_known=shape is not None)
            return likelihood_of(data, family, shape and family.shape(shape))
        return None

    @cached_property
    def _ranking(self) -> Ranking | None:
        """None where the shape is assumed, and for a sample too large to rank in passing."""
        rows = len(self.data.failures) + len(self.data.suspensions) + len(self.data.by)
        if self.shape is None and rows <= _MOST_RANKED and self._fit:
            with suppress(InputError):
                return ranking_of(self.data, {self.distribution: self._fit})
        return None

    def _fit_tests(self, fit: Likelihood) -> Iterator[Diagnostic]:
        data = self.data
        if data.has_intervals:
            yield from self._grouped_test(data, fit)
            return
        if self.distribution == "weibull" and data.r >= 3:
            test = spacings_test(data, self.significance)
            if test and test.rejected and not _is_grouped(data):
                text = Text(
                    "The fit test rejects the Weibull distribution (p = {p:.2g}), so the limits "
                    "are not valid.",
                    p=test.p_value,
                )
                severity = None if self.shape is None else _graded(test.p_value)
                yield FIT_REJECTED(text, self.argument, severity=severity)
            yield from about_spacings(data, test, self.argument)
        if _is_grouped(data):
            classes = as_classes(data)
            if own := self._fit_of(classes, self.shape):
                yield from self._grouped_test(classes, own)

    def _grouped_test(self, classes: LifeData, fit: Likelihood) -> Iterator[Diagnostic]:
        p_value = grouped_p_value(classes, fit, 2 if self.shape is None else 1)
        if p_value is not None and p_value < STRICT_LEVEL:
            text = Text(
                "The {name} does not fit the counts of failures (chi-square test, p = {p:.2g}), so "
                "the limits are not valid.",
                name=NAMES[self.distribution],
                p=p_value,
            )
            yield FIT_REJECTED(text, self.argument)

    def _low_outlier(self, fit: Likelihood) -> Iterator[Diagnostic]:
        """In a small sample it hides itself as a high one does, and is judged in the same way."""
        data, lowest = self.data, self.data.earliest
        expected = data.n * fit.family.probability(fit.slope * (math.log(lowest) - fit.log_scale))
        is_apart = 3 < len(data.failures) < _MOST_HIDING and data.failures[1] > _GROSS_GAP * lowest
        if is_apart and self.shape is None and data.failure_counts[0] == 1:
            rest = LifeData(
                data.failures[1:], data.failure_counts[1:], data.suspensions, data.suspension_counts
            )
            if own := self._fit_of(rest, None):
                others = LikelihoodRatio(own)
                highest = fit.family.probability(others.w_limit(others.z(lowest), 0.99))
                expected = min(expected, data.n * highest)
        if expected < _OUTLIER_LEVEL:
            text = Text(
                "The lowest failure, {value:.6g}, is too low for the fitted distribution: check "
                "it, and look for a weak sub-population.",
                value=lowest,
            )
            yield LOW_OUTLIER(text, self.argument, subject=f"{lowest:.6g}")

    def _high_outlier(self, fit: Likelihood) -> Iterator[Diagnostic]:
        """A value far above the others flattens the fit and so hides itself: judge it by their fit.

        It is flagged if it is unlikely even on the line that favours it most, at 99% confidence.
        """
        data, last = self.data, _MOST_HIGH_OUTLIERS + 1
        values, counts = merged(
            np.append(data.failures[-last:], data.suspensions[-last:]),
            np.append(data.failure_counts[-last:], data.suspension_counts[-last:]),
        )
        for taken in range(1, min(last, len(values))):
            value, below = float(values[-taken]), float(values[-taken - 1])
            kept = data.failures <= below
            if counts[-taken:].sum() > min(_MOST_HIGH_OUTLIERS, 1 + data.n // 10) or kept.sum() < 3:
                return
            if value < _GROSS_GAP * below:
                continue
            stopped = np.minimum(np.append(data.suspensions, value), below)
            stopped_counts = np.append(data.suspension_counts, data.failure_counts[~kept].sum())
            rest = LifeData(
                data.failures[kept], data.failure_counts[kept], *merged(stopped, stopped_counts)
            )
            if not rest.has_spread:
                return
            others = LikelihoodRatio(likelihood_of(rest, fit.family))
            surviving = fit.family.log_survival(others.w_limit(others.z(value), 0.01))
            if surviving + math.log(data.n) < math.log(10 * _OUTLIER_LEVEL):
                text = Text(
                    "The value {value:.6g} is too high for the distribution of the others, which "
                    "end at {below:.6g}: check it for a typing error or another unit.",
                    value=value,
                    below=below,
                )
                yield HIGH_OUTLIER(text, self.argument, subject=f"{value:.6g}")
                return

    def _failures_cease(self, fit: Likelihood) -> Iterator[Diagnostic]:
        """The spacings test cannot see this.

        Given r failures before the stop T, their -ln(F(x)/F(T)) are exponential. So r times the
        least of them exceeds a share g of their sum with the probability (1 - g)^(r - 1).
        """
        data = self.data
        if data.has_intervals or data.r < 3 or not data.suspensions.size:
            return
        last, end = float(data.failures[-1]), float(data.suspensions[0])
        if end <= last or data.failure_counts[-1] > 2:
            return
        z = fit.slope * (np.log(np.append(data.failures, end)) - fit.log_scale)
        logs = fit.family.log_between(z, np.full_like(z, np.inf))
        depths = logs[-1] - logs[:-1]
        total = float(depths @ data.failure_counts)
        p_value = max(1 - data.r * depths[-1] / total, 0) ** (data.r - 1) if total else 1
        if p_value < 2 * STRICT_LEVEL:
            text = Text(
                "The failures bunch early, and there is none from {last:.6g} to {end:.6g}. One "
                "distribution fits that badly: look for a weak sub-population.",
                last=last,
                end=end,
            )
            yield FAILURES_CEASE(text, self.argument, severity=_graded(p_value))

    def _assumed_shape(self, fit: Likelihood) -> Iterator[Diagnostic]:
        free = None if self.shape is None else self._fit_of(self.data, None)
        if free and shape_p_value(free, fit) < LEVEL:
            text = Text(
                "The data contradicts the assumed shape of {assumed:.4g}: it gives {found:.4g}.",
                assumed=self.shape,
                found=free.family.shape(free.slope),
            )
            yield SHAPE_CONTRADICTED(text, self.argument)

    def _better_distribution(self) -> Iterator[Diagnostic]:
        """Rounding distorts the lowest values, on which the ranking mostly rests."""
        if self._ranking and (text := self._ranking.about_choice(self.distribution)):
            severity: Severity = "note" if _is_grouped(self.data) else "check"
            yield BETTER_DISTRIBUTION(text, self.argument, severity=severity)


def _graded(p_value: float, level: float = STRICT_LEVEL) -> Severity:
    return "check" if p_value < level else "note"


def _most_tied(data: LifeData) -> int:
    """The most failures at one value. Those at the highest may be unmarked survivors."""
    return int(data.failure_counts[:-1].max(initial=0))


def _is_grouped(data: LifeData) -> bool:
    """A tie of m values moves the spacings statistic by about 2m/r, and scatter by 2/sqrt(r)."""
    return not data.has_intervals and _most_tied(data) ** 2 > max(data.r, 9)


def about_spacings(data: LifeData, test: FitTest | None, argument: str) -> Iterator[Diagnostic]:
    """What the verdict of the standard's one-sided test does not tell."""
    if test is None:
        text = Text("The lower half of the failures is all equal, so the fit cannot be tested.")
        yield GROUPED_VALUES(text, argument)
    elif _is_grouped(data):
        text = Text(
            "The values are grouped or rounded: as many as {tied:,} are equal. They are taken as "
            "exact, and the standard's fit test is unreliable. Enter classes or inspection results "
            "as intervals.",
            tied=_most_tied(data),
        )
        yield GROUPED_VALUES(text, argument)
    elif 1 - test.p_value < LEVEL:
        text = Text(
            "The low values spread too widely for one Weibull distribution. This suggests a weak "
            "sub-population, which the standard's fit test cannot detect; low quantiles may be "
            "overestimated."
        )
        yield WEAK_SUBPOPULATION(text, argument, severity=_graded(1 - test.p_value, _WEAK_LEVEL))


def about_survivors(data: LifeData, argument: str) -> Iterator[Diagnostic]:
    """Survivors that were entered wrongly, which needs no distribution to see."""
    yield from suspended_at_zero(data.at_zero, data, argument)
    yield from _token_age(data, argument)
    counts = data.failure_counts
    is_complete = data.r == data.n and not data.has_intervals
    if is_complete and len(counts) > 1 and counts[-1] >= _PILE * _most_tied(data):
        text = Text(
            "{count:,} specimens are taken to have failed at the highest value, {value:.6g}. If "
            "the test was stopped there, mark those that had not failed as suspensions.",
            count=int(counts[-1]),
            value=float(data.failures[-1]),
        )
        yield UNMARKED_SURVIVORS(text, argument)


def suspended_at_zero(count: int, data: LifeData, argument: str = "data") -> Iterator[Diagnostic]:
    """For `count` suspensions at 0, which `data` does not hold. A few get only a note."""
    if _is_pile(count, data.n + count):
        yield _without_age(count, data.n + count, 0, argument)
    elif count:
        text = Text("Left out, as suspended at 0: {count:,}.", count=count)
        yield SURVIVORS_WITHOUT_AGE(text, argument, subject="0", severity="note")


def _token_age(data: LifeData, argument: str) -> Iterator[Diagnostic]:
    """A pile of suspensions far below the failures, such as at 1 h."""
    ages, counts = data.suspensions, data.suspension_counts
    if not ages.size:
        return
    typical = data.largest
    if data.r:
        logs = np.log(np.append(data.failures, data.by))
        typical = math.exp(logs @ np.append(data.failure_counts, data.interval_counts) / data.r)
    is_token = (ages <= typical / 100) | ((ages == 1) & (min(data.earliest, typical / 5) > 1))
    index = int(np.argmax(counts * is_token))
    age, count = float(ages[index]), int(counts[index])
    # The newest of a series of batches is young too, but the batch before it is not much older.
    is_batch = counts[(ages > age) & (ages <= _PILE * age)].sum() * _PILE > count
    if is_token[index] and _is_pile(count, data.n) and not is_batch:
        yield _without_age(count, data.n, age, argument)


def _is_pile(count: int, n: int) -> bool:
    return count >= max(_PILE, _PILE_SHARE * n)


def _without_age(count: int, n: int, age: float, argument: str) -> Diagnostic:
    text = Text(
        "{count:,} of the {n:,} specimens are suspended at {age:.6g}, so these survivors add "
        "nothing to the fit. If they have run longer, the life is understated: enter the age that "
        "each has reached, or an estimate of it.",
        count=count,
        n=n,
        age=age,
    )
    return SURVIVORS_WITHOUT_AGE(text, argument, subject=f"{age:.6g}")


def about_probability(probability: float) -> Iterator[Diagnostic]:
    """For a quantile. That at 63.2% is the characteristic life, which people do ask for."""
    if probability > 0.5 and round(probability, 2) != 0.63:
        text = Text(
            "Most specimens fail before this value. For one that {share} outlast, enter {rest}.",
            share=Text("{share:.10g}%", share=100 * probability),
            rest=Text("{share:.10g}%", share=round(100 * (1 - probability), 10)),
        )
        yield HIGH_PROBABILITY(text, "probability", subject="probability")


def about_significance(significance: float) -> Iterator[Diagnostic]:
    if significance > 0.5:
        text = Text(
            "{name} is {value:.6g}, at which the test rejects most correct samples: check that "
            "{other:.6g} is not meant.",
            name=named("significance"),
            value=significance,
            other=1 - significance,
        )
        yield HIGH_PROBABILITY(text, "significance", subject="significance")


def about_method(data: LifeData, method: str, *, has_limits: bool) -> Iterator[Diagnostic]:
    if not has_limits:
        yield NO_LIMIT(Text("Rank regression gives no confidence limits: for those, use mle."))
    elif method == "mle" and data.r < FEW_FAILURES:
        narrow = Text("With fewer than 10 failures, likelihood-ratio limits tend to be too narrow.")
        remedy = Text("The method calibrated corrects them.")
        yield NARROW_LIMITS(narrow if data.has_intervals else joined([narrow, remedy]))


def about_no_failure(shape: float | None, sides: str) -> Diagnostic:
    text = Text(
        "With no failure there is no estimate, only a lower limit of life, which rests wholly on "
        "the assumed shape of {shape:.6g}.",
        shape=shape,
    )
    two_sided = Text(
        "It is the end of a two-sided interval; for a one-sided limit, set {sides}.",
        sides=named("sides"),
    )
    return NO_FAILURE(joined([text, two_sided]) if sides == "two" else text)


def about_missing_limit(side: str, what: Text) -> Diagnostic:
    if side == "lower":
        return NO_LIMIT(Text("No lower limit of {what} exists at this confidence.", what=what))
    return NO_LIMIT(Text("No upper limit of {what} exists at this confidence.", what=what))


def about_reach(data: LifeData, model: Model, end: float) -> Iterator[Diagnostic]:
    """`end` is the largest value that the method used."""
    reach = model.z(end)
    is_early = reach < model.family.ordinate(_FAR_PROBABILITY)
    if data.r < data.n and (is_early or -reach / model.slope > math.log(_FAR_FACTOR)):
        text = Text(
            "The scale lies far outside the data: only {r:,} of {n:,} specimens failed.",
            r=data.r,
            n=data.n,
        )
        yield EXTRAPOLATION(text)


def about_extrapolation(data: LifeData, x: float) -> Iterator[Diagnostic]:
    first, last = data.earliest, data.largest
    if x < first and data.has_intervals:
        text = Text(
            "Extrapolation: {x:.6g} is below {end:.6g}, by which the first failure was found.",
            x=x,
            end=first,
        )
    elif x < first < math.inf:
        text = Text(
            "Extrapolation: {x:.6g} is below the lowest failure, {end:.6g}.", x=x, end=first
        )
    elif last < x < math.inf:
        text = Text("Extrapolation: {x:.6g} is above the largest value, {end:.6g}.", x=x, end=last)
    else:
        return
    yield EXTRAPOLATION(text)


def about_comparison(
    first: Examination, second: Examination, p_same_shape: float | None
) -> Iterator[Diagnostic]:
    """Each sample's own checks, and the notes on the ratio."""
    yield from (each for each in first.diagnostics if each.is_open)
    for each in second.diagnostics:
        if each.is_open:
            # Its own code, so that confirming the first sample does not confirm the second.
            code = f"{each.code}_other" if ":" in each.code else f"{each.code}:other"
            yield replace(each, code=code, text=joined([Text("Second sample:"), each.text]))
    if p_same_shape is not None and p_same_shape < LEVEL:
        yield SHAPES_DIFFER(NO_SINGLE_RATIO)
    if min(first.data.r, second.data.r) < FEW_FAILURES:
        yield NARROW_LIMITS(
            Text(
                "With fewer than 10 failures in a sample, the p-values tend to be too small and "
                "the limits too narrow."
            )
        )
