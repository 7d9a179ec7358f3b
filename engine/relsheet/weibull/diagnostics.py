"""The rules of the standard's methods. Those of the data are in `relsheet.life.diagnostics`."""

from collections.abc import Iterator

from relsheet.diagnostics import Diagnostic, Rule
from relsheet.life.diagnostics import NARROW_LIMITS, finding
from relsheet.life.families import WEIBULL
from relsheet.text import Text, joined, named
from relsheet.weibull.cutoff import CutOff, cut_off
from relsheet.weibull.sample import Sample

CUT_OFF_IGNORED = finding(
    "cut_off_ignored",
    "check",
    "The chosen method ignores the time that the survivors ran after the last failure.",
)
METHOD_REPLACED = finding(
    "method_replaced", "note", "The chosen method does not cover the sample, so another is used."
)
STANDARD_NOT_APPLICABLE = Rule(
    "standard_not_applicable",
    "note",
    "The test ran too long after its last failure for GOST 32298 to apply.",
    about_input=False,
)
MISPLACED_ANCHOR = finding(
    "misplaced_anchor", "note", "The anchor of the standard's limits is above the last failure."
)
FIT_TEST_SCOPE = finding(
    "fit_test_scope", "note", "The standard's fit test does not wholly cover this censoring."
)

ADJUSTED_RANKS = Text(
    "The standard's test does not cover suspensions between failures. It is applied here to "
    "adjusted ranks, as a guide."
)
_OPTIMISTIC_BELOW = float(WEIBULL.ordinate(0.1))
_OPTIMISTIC_FAILURES = 200


def about_cut_off(cut: CutOff) -> Diagnostic:
    """For a method that takes the test as stopped at its last failure."""
    return CUT_OFF_IGNORED(cut.effect, "method", severity="check" if cut.matters else "note")


def about_standard(cut: CutOff | None) -> Iterator[Diagnostic]:
    """For a result by another method."""
    if cut and cut.matters:
        text = joined([Text("GOST 32298 does not apply to this sample."), cut.effect])
        yield STANDARD_NOT_APPLICABLE(text)


def about_replacement(method: str, reason: str) -> Diagnostic:
    text = Text(
        "The chosen method, {method}, does not cover this sample: {reason}. The results are by "
        "maximum likelihood.",
        method=named(method),
        reason=reason,
    )
    return METHOD_REPLACED(text, "method")


def about_band(sample: Sample, z: float) -> Iterator[Diagnostic]:
    """For the standard's limits at the ordinate z."""
    if z < _OPTIMISTIC_BELOW and sample.r < _OPTIMISTIC_FAILURES:
        yield NARROW_LIMITS(
            Text(
                "At probabilities this low the standard's band (22), (23), (28) is optimistic: "
                "compare it with the method exact."
            )
        )


def about_anchor(anchor: float, last_failure: float) -> Iterator[Diagnostic]:
    """Both are ordinates."""
    if anchor > last_failure:
        text = Text(
            "The anchor of (29), (30) lies above the last failure, and the standard wants it near "
            "the first: lower the anchor probability."
        )
        yield MISPLACED_ANCHOR(text, "anchor")


def about_test_scope(sample: Sample) -> Iterator[Diagnostic]:
    if sample.has_early_suspensions:
        yield FIT_TEST_SCOPE(ADJUSTED_RANKS)
    elif (cut := cut_off(sample)) and cut.matters:
        yield FIT_TEST_SCOPE(
            Text(
                "The test looks only at the failures, and says nothing of the fit from {last:.6g} "
                "to the cut-off at {end:.6g}.",
                last=cut.last_failure,
                end=cut.end,
            )
        )
