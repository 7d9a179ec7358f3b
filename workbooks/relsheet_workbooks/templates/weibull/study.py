"""A workbook's sample, fitted by every method that covers it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from relsheet import InputError, life, weibull
from relsheet.diagnostics import Diagnostic
from relsheet.life import Estimate, LifeData, LifeFit, Ranking
from relsheet.life.existence import NotCoveredError
from relsheet.weibull import Fit, FitTest
from relsheet.weibull.cutoff import CutOff, cut_off
from relsheet.weibull.leading import fit_test, leading_fit, quantile_of
from relsheet_workbooks.model.template import Inputs
from relsheet_workbooks.templates.weibull import reading

AnyFit: TypeAlias = Fit | LifeFit

_CALIBRATED_BELOW = 100
_PLAIN = ("subject", "quantity", "unit", "method", "probability", "anchor", "significance")


@dataclass(frozen=True)
class WeibullStudy:
    """`lead` is the fit of the headline, and `lead_diagnostics` are those of choosing it.

    `fits` has it and the others that are shown, and `refusals` the reason for each that is missing.
    `designs` has each fit's quantile at the design probability. The shortcut's estimates are there
    if the user chose one that gives them.
    """

    subject: str
    quantity: str
    unit: str
    method: str | None
    probability: float
    anchor: float
    significance: float
    service_value: float | None
    known_shape: float | None
    sample: LifeData
    lead: AnyFit
    lead_diagnostics: tuple[Diagnostic, ...]
    cut: CutOff | None
    fits: Mapping[str, AnyFit]
    refusals: Mapping[str, str]
    designs: Mapping[str, Estimate[float]]
    shortcut_design: Estimate[float] | None
    shortcut_scale: Estimate[float] | None

    @classmethod
    def of(cls, inputs: Inputs, sample: LifeData) -> "WeibullStudy":
        given = {name: inputs.read(name) for name in _PLAIN}
        options = {name: inputs.read(name) for name in ("confidence", "sides", "significance")}
        design, shape = (given["probability"], given["anchor"]), inputs.read("shape")
        shortcut = inputs.read("shortcut")
        lead, found = leading_fit(sample, given["method"], shape=shape, **options)
        fits: dict[str, AnyFit] = {}
        refusals, cut, short = {}, None, None
        if isinstance(lead, Fit):
            cut = cut_off(lead.sample)
            for method in _shown_methods(lead, cut):
                try:
                    is_lead = method == lead.method
                    fits[method] = lead if is_lead else weibull.fit(lead.sample, method, **options)
                except NotCoveredError as error:
                    refusals[method] = error.reason
        fits[lead.method] = lead
        if shortcut != "none":
            if not isinstance(lead, Fit):
                raise inputs.refuse("shortcut", reading.NO_SHORTCUT)
            short = weibull.fit(lead.sample, shortcut=shortcut, **options)
        return cls(
            **given,
            service_value=inputs.read("x"),
            known_shape=shape,
            sample=sample,
            lead=lead,
            lead_diagnostics=found,
            cut=cut,
            fits=fits,
            refusals=refusals,
            designs={method: quantile_of(each, *design) for method, each in fits.items()},
            shortcut_design=short.quantile(*design) if short else None,
            shortcut_scale=short.scale if short and shortcut == "table" else None,
        )

    def quantile(self, fitted: AnyFit, probability: float) -> Estimate[float]:
        return quantile_of(fitted, probability, self.anchor)

    @property
    def design(self) -> Estimate[float]:
        return self.designs[self.lead.method]

    @cached_property
    def in_service(self) -> Estimate[float] | None:
        """The probability of failure at the service value, if there is one."""
        return None if self.service_value is None else self.lead.mirrored().cdf(self.service_value)

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """Those of the leading fit and of its figures. The other fits are only for comparison."""
        estimates = (self.design, self.lead.shape, self.lead.scale, self.in_service)
        own = len(self.lead.diagnostics)
        further = (each for found in estimates if found for each in found.diagnostics[own:])
        return [*self.lead_diagnostics, *further]

    @property
    def loses_time(self) -> bool:
        """Whether the standard ignores a stretch of the survivors' time that matters."""
        return self.cut is not None and self.cut.matters

    @property
    def strict(self) -> AnyFit | None:
        """The fit whose limits hold as stated: exact where it uses the same data as the lead."""
        is_exact_fair = self.cut is None or self.lead.method in ("en12603", "exact")
        order = (*["exact"] * is_exact_fair, "calibrated", "weibayes")
        return next((self.fits[method] for method in order if method in self.fits), None)

    @property
    def compared(self) -> list[AnyFit]:
        """The leading fit, and beside approximate or missing limits the best ones."""
        other = self.strict or self.fits.get("mle")
        if other is None or other is self.lead or self.lead.method == "calibrated":
            return [self.lead]
        return [self.lead, other]

    @cached_property
    def test(self) -> FitTest | None:
        return fit_test(self.sample, self.significance)

    @cached_property
    def ranking(self) -> Ranking | None:
        """None where the shape is assumed."""
        return life.rank(self.sample) if self.known_shape is None else None

    @cached_property
    def mean(self) -> Estimate[float] | None:
        """By maximum likelihood. None where it is beyond the numbers that a cell can hold."""
        lead = self.lead
        with suppress(InputError):
            options = None, lead.confidence, lead.sides
            return life.fit(self.sample, "weibull", *options, shape=self.known_shape).mean
        return None


def _shown_methods(lead: Fit, cut: CutOff | None) -> list[str]:
    """Calibrated limits are simulated, so they are added only where exact ones are missing."""
    sample, loses_time = lead.sample, cut is not None and cut.matters
    is_stopped = sample.has_early_suspensions or sample.largest > sample.failures[-1]
    needs_calibration = lead.method == "mle" and is_stopped and sample.r < _CALIBRATED_BELOW
    methods = ["mle", *["calibrated"] * (needs_calibration or lead.method == "calibrated")]
    return [*methods, "en12603"] if loses_time else ["en12603", "exact", *methods]
