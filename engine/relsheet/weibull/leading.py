"""The fit that a report of any life data should lead with."""

from dataclasses import replace
from typing import NamedTuple

from relsheet import life
from relsheet.diagnostics import Diagnostic, quietly, report
from relsheet.life import Estimate, LifeData, LifeFit
from relsheet.life.existence import NotCoveredError, require_failure
from relsheet.life.spacings import FitTest, spacings_test
from relsheet.text import Text
from relsheet.weibull.analysis import TYPE_TWO_METHODS, Fit, fit
from relsheet.weibull.cutoff import cut_off
from relsheet.weibull.diagnostics import about_replacement, about_standard
from relsheet.weibull.sample import as_sample

LOST_TIME = Text("it would ignore the time that the survivors ran after the last failure")


class Lead(NamedTuple):
    """`diagnostics` are the fit's, and say why the chosen method was passed over, if it was."""

    fit: Fit | LifeFit
    diagnostics: tuple[Diagnostic, ...]


def leading_fit(
    data: LifeData,
    method: str | None,
    confidence: float,
    sides: str,
    shape: float | None = None,
    significance: float = 0.05,
) -> Lead:
    """By the chosen method if it covers the data and uses all of it; else by the default one."""

    def fitted(method: str | None) -> Fit | LifeFit:
        if shape is None:
            require_failure(data, "data")
        if shape is None and not data.has_intervals:
            found = fit(data, method, confidence, sides, significance=significance)
            if method in TYPE_TWO_METHODS and (cut := cut_off(as_sample(data))) and cut.matters:
                raise NotCoveredError(method, LOST_TIME)
            return found
        if method in TYPE_TWO_METHODS:
            reason = Text("it has failures within intervals")
            raise NotCoveredError(method, Text("its shape is given as known") if shape else reason)
        return life.fit(data, "weibull", method, confidence, sides, shape=shape)

    found: list[Diagnostic] = []
    with quietly():
        try:
            lead = fitted(method)
        except NotCoveredError as error:
            lead = fitted("mle" if shape is None and not data.has_intervals else None)
            found.append(about_replacement(error.method, error.reason))
    if isinstance(lead, Fit):
        found += about_standard(cut_off(lead.sample))
    # `weibull.fit` knows the data as the argument `values`.
    found += (
        replace(each, argument="data") if each.argument == "values" else each
        for each in lead.diagnostics
    )
    report(found)
    return Lead(lead, tuple(found))


def quantile_of(fitted: Fit | LifeFit, probability: float, anchor: float) -> Estimate[float]:
    """Only the standard's limits have an anchor."""
    if isinstance(fitted, Fit):
        return fitted.quantile(probability, anchor)
    return fitted.quantile(probability)


def fit_test(data: LifeData, significance: float) -> FitTest | None:
    """None for data that the test of clause 5 cannot take."""
    return None if data.has_intervals or data.r < 3 else spacings_test(data, significance)
