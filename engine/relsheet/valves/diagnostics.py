"""The rules of the valve methods, and those of their findings that need only a few numbers.

`review` applies them to a whole valve, where it takes a calculation to tell how much one matters.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence

from relsheet.diagnostics import Diagnostic, Rule, warnings_of
from relsheet.text import Text, named

BETA1_EMPTY = Rule(
    "beta1_empty",
    "check",
    "An hourly rate has no β1; only a note if β1 = 5 changes no verdict or, with no requirement, "
    "does not double the probability of failure.",
    by_yes=True,
    bears_on_figure=True,
)
BETA1_BELOW_ONE = Rule("beta1_below_one", "check", "β1 is below 1, so it may be β2.", by_yes=True)
FEWER_CYCLES = Rule(
    "fewer_cycles_under_load",
    "check",
    "A part is loaded for fewer cycles than the valve makes, so they may be hours; only a note "
    "if all the cycles change no verdict or, with no requirement, do not double the probability "
    "of failure.",
    by_yes=True,
    bears_on_figure=True,
)
CYCLES_AS_HOURS = Rule(
    "cycles_as_hours_under_load",
    "check",
    "A part's hours under load equal the valve's number of cycles.",
    by_yes=True,
)
HOURS_AS_CYCLES = Rule(
    "hours_as_reference_cycles",
    "check",
    "A part's reliability is known over as many cycles as the period has hours.",
    by_yes=True,
)
RATE_TOO_HIGH = Rule(
    "part_rate_too_high",
    "check",
    "A part's failure rate is 0.001 or more, so it may lack its 1E-6, or be an MTBF.",
)
YEARS_AS_HOURS = Rule(
    "years_as_hours",
    "check",
    "A valve's period, MTBF or resource is 60 hours or less, so it may be in years.",
    by_yes=True,
)
HOURS_AS_YEARS = Rule(
    "hours_as_years", "check", "A valve's service life is over 1000 years, so it may be in hours."
)
SHORT_YEAR = Rule(
    "short_operating_year",
    "check",
    "A year has 365 or 366 operating hours, or 24 or less, so days may be meant.",
    by_yes=True,
)
STRESS_UNITS = Rule(
    "stress_units",
    "check",
    "Every safety factor is above 10.2, as with strengths in kgf/cm² and stresses in MPa; only a "
    "note if no verdict depends on it.",
    by_yes=True,
    bears_on_figure=True,
)
FAULT_TREE_GATES = Rule(
    "fault_tree_gates",
    "check",
    "A valve's scheme of failures has OR at the top and OR under it, as a fault tree has.",
    by_yes=True,
)
REDUNDANT_TOP = Rule(
    "redundant_top_gate",
    "check",
    "The top gate of a scheme of failures lets the valve work when one of its inputs has failed.",
)
OWN_BACKUP = Rule("part_backs_itself_up", "check", "A valve's redundant group lists a code twice.")
GROUP_IN_SERIES = Rule(
    "common_cause_without_redundancy",
    "check",
    "The parts of a valve's common-cause group act in series, so the group changes nothing.",
)
METHODS_DISAGREE = Rule(
    "valve_methods_disagree",
    "check",
    "The standard's calculation and the exact one, or the minimum and the product, decide "
    "differently; only a note if the valve fails by the exact one, or on another requirement.",
    bears_on_figure=True,
    confirm_if=Text("If the chosen method is the agreed one"),
)
TESTS_DISAGREE = Rule(
    "part_tests_miss_requirement",
    "check",
    "At the failure rates seen in the tests of its parts, the valve misses its requirement; only "
    "a note if it does by its design data too.",
    about_input=False,
    bears_on_figure=True,
)
UNTESTED_PARTS = Rule(
    "untested_parts",
    "note",
    "A valve's lower bound takes the data of untested parts as exact.",
    about_input=False,
    bears_on_figure=True,
)
ANNEX_VALUE = Rule(
    "annex_value_uncertain",
    "note",
    "A value from an annex of ST CKBA 008 is doubtful, or inferred from the examples.",
    about_input=False,
    bears_on_figure=True,
)
OLD_LIVE_CELLS = Rule(
    "live_cells_without_common_causes",
    "check",
    "A valves workbook made by version 0.1.0 has common causes, which its blue cells leave out.",
)

HIGH_RATE = 1e-3
"""No rate in the standard comes near this, and nearly all do once their 1E-6 is dropped."""

MOST_YEARS = 1000.0
"""A longer time in years is taken for hours."""

KGF_PER_MPA = 10.197

_LONGEST_IN_YEARS = 60


class Diagnosed(ABC):
    """A result whose `warnings` follow from its `diagnostics`."""

    @property
    @abstractmethod
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """What to check in the input before the result is used."""

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.diagnostics)


def missing_factor(rate: float) -> Text:
    if rate >= 100:
        return Text("If this is a mean time between failures, enter {meant:.6g}.", meant=1 / rate)
    return Text(
        "The standard prints rates in units of 1E-6: if this one was copied from it, enter "
        "{meant:.6g}.",
        meant=rate * 1e-6,
    )


def high_rate(rate: float, argument: str = "rate") -> Iterator[Diagnostic]:
    if rate >= HIGH_RATE:
        text = Text(
            "A failure rate is as high as {rate:.15g}. {hint}", rate=rate, hint=missing_factor(rate)
        )
        yield RATE_TOO_HIGH(text, argument)


def low_beta1(beta1: float) -> Iterator[Diagnostic]:
    if beta1 < 1:
        text = Text(
            "β1 is below 1, though a load raises the failure rate. Check that β2 is not in its "
            "place."
        )
        yield BETA1_BELOW_ONE(text, "beta1")


def years_as_hours(argument: str, hours: float, hours_per_year: float) -> Iterator[Diagnostic]:
    if hours <= _LONGEST_IN_YEARS:
        text = Text(
            "{name} is only {value:.15g} h. If years were meant, enter {meant:.15g}.",
            name=named(argument),
            value=hours,
            meant=hours * hours_per_year,
        )
        yield YEARS_AS_HOURS(text, argument, subject=argument)


def hours_as_years(life: float, hours_per_year: float) -> Iterator[Diagnostic]:
    if life > MOST_YEARS:
        text = Text(
            "The shortest life is {life:.15g} years: if these are hours, enter {years:.4g}.",
            life=life,
            years=life / hours_per_year,
        )
        yield HOURS_AS_YEARS(text, "lives")


def short_year(hours: float) -> Iterator[Diagnostic]:
    if hours <= 24 or hours in (365, 366):
        text = Text(
            "A year has only {hours:.15g} operating hours. Check that these are not days, or the "
            "hours of one day.",
            hours=hours,
        )
        yield SHORT_YEAR(text, "hours_per_year")


def stress_units(safety_factors: Sequence[float], argument: str) -> Iterator[Diagnostic]:
    if safety_factors and min(safety_factors) > KGF_PER_MPA:
        text = Text(
            "Every safety factor on strength is above 10. Check that the allowable and the "
            "calculated stresses are in one unit, and not in kgf/cm² and MPa."
        )
        yield STRESS_UNITS(text, argument)


def old_live_cells() -> Diagnostic:
    text = Text(
        "The blue cells on this workbook's inputs sheet leave out common causes. The figures "
        "here count them, and so do the blue cells of a new workbook."
    )
    return OLD_LIVE_CELLS(text, "groups")
