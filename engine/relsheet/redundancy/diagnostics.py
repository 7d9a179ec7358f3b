"""The rules of k-out-of-n redundancy."""

from relsheet.common_diagnostics import complements
from relsheet.diagnostics import Diagnostic, Rule
from relsheet.text import Text

LARGE_TOLERANCE = Rule(
    "large_tolerance",
    "check",
    "The share of output that may be lost is so large that the share to remain may be meant.",
)

# The largest tolerance in the dissertation's tables.
_GREATEST_LIKELY_TOLERANCE = 0.6667


def about_requirement(
    tolerance: float, required: float, p: float | None = None
) -> tuple[Diagnostic, ...]:
    """For a subsystem's requirement, and the reliability of an element that is chosen for it."""
    found = tuple(complements(required=required, p=p))
    if tolerance <= _GREATEST_LIKELY_TOLERANCE:
        return found
    text = Text(
        "The tolerance lets the subsystem lose {share:.0%} of its output: check that this is "
        "not the share that must remain.",
        share=tolerance,
    )
    return (*found, LARGE_TOLERANCE(text, "tolerance"))
