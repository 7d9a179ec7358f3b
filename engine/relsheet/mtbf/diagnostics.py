"""The rules of MTBF tests. Those that need a log as it was written are applied in `logbook`."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from relsheet.common_diagnostics import look_alike_names
from relsheet.diagnostics import Diagnostic, Rule, warnings_of
from relsheet.mtbf.meters import PossibleMeters
from relsheet.mtbf.periods import Period, by_unit
from relsheet.mtbf.request import rounded_up
from relsheet.mtbf.requirement import GREATEST_RISK
from relsheet.text import Text, joined, named

RATE_AS_MTBF = Rule("rate_as_mtbf", "check", "An MTBF is below 0.5, so it may be a failure rate.")
LARGE_RATIO = Rule("large_ratio", "check", "The discrimination ratio is 10 or more.")
PLAN_RISKS = Rule(
    "plan_risks",
    "withhold",
    "A true risk of your own plan is far above the stated one; up to 0.5 this is only a check.",
)
PLAN_TOO_LONG = Rule("plan_too_long", "check", "The plan can take longer than the time allowed.")
WEAR_OUT = Rule(
    "wear_out_would_pass",
    "note",
    "No unit gets old in the test, so a product that wears out would pass too often.",
    about_input=False,
)
COUNT_AS_TIME = Rule(
    "count_as_failure_time",
    "withhold",
    "The failure times begin with 0, or are one small whole number, which may be a count.",
    by_yes=True,
)
AFTER_ACCEPTANCE = Rule(
    "failures_after_acceptance", "check", "Failures came after the test had accepted."
)
TREND = Rule(
    "failure_rate_trend",
    "check",
    "The failure times contradict a constant failure rate, at the 5% level.",
    about_input=False,
)
# To confirm this one would say that the log is right, and not which of the two things it means.
METER_READINGS = Rule(
    "meter_readings",
    "withhold",
    "The log's times may be each unit's own meter readings, and numbers_are does not say.",
    about_input=False,
)
FAILED_BLANK = Rule(
    "failed_left_blank",
    "check",
    "A run says neither yes nor no, though others say no; an acceptance that rests on it is "
    "withheld.",
)
TOO_MANY_UNITS = Rule(
    "too_many_units", "withhold", "More units run at once than are on test.", by_yes=True
)
TOO_LONG_A_DAY = Rule(
    "daily_time_exceeded",
    "withhold",
    "A unit runs over 5% more in a day than its stated operating time a day.",
    by_yes=True,
)
TOO_MANY_DAYS = Rule(
    "too_many_days",
    "withhold",
    "The log takes over a day more than is allowed; a small delay that its pauses explain is only "
    "a check.",
    by_yes=True,
)
FUTURE_STOP = Rule("stop_in_future", "check", "The log runs to a date that is still to come.")
DAILY_TIME_UNKNOWN = Rule(
    "daily_time_unknown",
    "withhold",
    "Whole dates are counted at 24 h a day for want of hours_per_day; unless the test accepts, "
    "this is only a note.",
    about_input=False,
    bears_on_figure=True,
)
CALENDAR_TIME = Rule(
    "calendar_time",
    "withhold",
    "A log in days, weeks, months or years is converted at 24 h a day, but the units run less.",
)
OTHER_MEASURE = Rule(
    "log_in_other_measure", "check", "The log's header states another unit than the test's measure."
)
DATE_NOT_USED = Rule(
    "date_not_used", "note", "The runs have a date, but their starts and stops are not clock times."
)
DATES_DISAGREE = Rule(
    "dates_contradict_log", "check", "The dates of the runs do not fit their starts and stops."
)

_LEAST_LIKELY_MTBF = 0.5
_LARGE_RATIO = 10
_FAR_ABOVE = 1.75
"""A true risk is far from the stated one if they differ by more than this factor."""
_ALMOST_CERTAIN = 0.9
_LARGEST_LIKELY_COUNT = 20
_STANDARD_ERRORS = 3
_DIRECTIONS = {"increasing": Text("is rising"), "decreasing": Text("is falling")}


class Diagnosed:
    """A result with `diagnostics`."""

    diagnostics: tuple[Diagnostic, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        """The texts of the diagnostics that bear on the result."""
        return warnings_of(self.diagnostics)


def rate_as_mtbf(mtbf: float, name: str = "mtbf") -> Iterator[Diagnostic]:
    if mtbf < _LEAST_LIKELY_MTBF:
        text = Text(
            "{name} is only {mtbf:g}: if that is a failure rate, enter its reciprocal.",
            name=named(name),
            mtbf=mtbf,
        )
        yield RATE_AS_MTBF(text, name, subject=name)


def of_requirement(mtbf: float, ratio: float) -> Iterator[Diagnostic]:
    yield from rate_as_mtbf(mtbf)
    if ratio >= _LARGE_RATIO:
        text = Text(
            "{name} is {ratio:g}, so the test only rules out an MTBF as low as {low:.6g}. Enter "
            "the acceptable MTBF divided by the rejectable one, usually 1.5 to 3.",
            name=named("ratio"),
            ratio=ratio,
            low=mtbf / ratio,
        )
        yield LARGE_RATIO(text, "ratio")


def plan_risks(
    true_alpha: float, true_beta: float, alpha: float | None, beta: float | None
) -> Iterator[Diagnostic]:
    """A plan's true risks against the stated ones, or with none stated, against any sensible ones.

    A demonstration test keeps only the consumer's risk, and may well fail most good items. So a
    high producer's risk withholds nothing while the consumer's is as stated.
    """
    pairs = (true_alpha, alpha), (true_beta, beta)
    far_alpha, far_beta = (
        true > (min(stated * _FAR_ABOVE, _ALMOST_CERTAIN) if stated else _ALMOST_CERTAIN)
        for true, stated in pairs
    )
    if not (far_alpha or far_beta):
        return
    is_wrong = beta is not None and (
        (far_beta and true_beta > GREATEST_RISK)
        or (far_alpha and true_alpha > GREATEST_RISK and true_beta < beta / _FAR_ABOVE)
    )
    found = Text(
        "The plan's true risks are {alpha:.2f} for the producer and {beta:.2f} for the consumer.",
        alpha=true_alpha,
        beta=true_beta,
    )
    stated = Text("The stated ones are {alpha:g} and {beta:g}.", alpha=alpha or 0, beta=beta or 0)
    remedy = Text(
        "Check that the plan is for this {mtbf} and {ratio}, and that its times are in the unit "
        "of the MTBF, not multiples of it.",
        mtbf=named("mtbf"),
        ratio=named("ratio"),
    )
    text = joined([found, stated, remedy] if alpha and beta else [found, remedy])
    yield PLAN_RISKS(text, "plan", severity="withhold" if is_wrong else "check")


def plan_extended(max_time: float, needed: float) -> Diagnostic:
    text = Text(
        "{name} is {allowed:.15g}, which is too short for these risks, so the plan runs to "
        "{needed:.15g}.",
        name=named("max_time"),
        allowed=max_time,
        needed=needed,
    )
    return PLAN_TOO_LONG(text, "max_time")


def plan_too_long(name: str, days: float, allowed: float | None, units: int) -> Diagnostic | None:
    """For a plan that can take so many days with these units."""
    if not allowed or days <= allowed * (1 + 1e-9):
        return None
    text = Text(
        "{name}: this plan does not fit the {allowed:g} days allowed. It needs {days:g} days, or "
        "{units} units on test.",
        name=name,
        allowed=allowed,
        days=rounded_up(days, 4),
        units=math.ceil(units * days / allowed),
    )
    return PLAN_TOO_LONG(text, "max_days")


def exceeds(simulated: float, standard_error: float, usual: float) -> bool:
    """Whether a simulated risk is above the usual one by more than the simulation's own error."""
    return simulated > usual + _STANDARD_ERRORS * standard_error


def wear_out(
    beta: float, standard_error: float, usual: float, units: int, age: str
) -> Iterator[Diagnostic]:
    """`beta` is the simulated consumer's risk under wear-out, and `age` a unit's longest run."""
    if exceeds(beta, standard_error, usual):
        text = Text(
            "No unit of the {units} runs longer than {age}, so a product that wears out with a "
            "mean life of only Tb would pass with a probability of {beta:.2f}. If wear-out is "
            "possible, test fewer units for longer.",
            units=units,
            age=age,
            beta=beta,
        )
        yield WEAR_OUT(text)


def count_as_time(
    times: Sequence[float], total_time: float, max_failures: int = 0
) -> Iterator[Diagnostic]:
    """For failure times that were typed. Those that come from a log are times beyond doubt."""
    largest = min(max(2 * max_failures, _LARGEST_LIKELY_COUNT), total_time / 10)
    if times and times[0] == 0:
        text = Text(
            "{times} has 0, which means a failure at the very start: leave it empty if there was "
            "no failure.",
            times=named("failure_times"),
        )
        yield COUNT_AS_TIME(text, "failure_times", 0)
    elif len(times) == 1 and times[0] % 1 == 0 and times[0] <= largest:
        text = Text(
            "{times} is {time:g}, which looks like a count of failures, but is read as one "
            "failure at that time. Give the cumulative test time at each failure, or use "
            "REL_MTBF_LIMITS for totals.",
            times=named("failure_times"),
            time=times[0],
        )
        yield COUNT_AS_TIME(text, "failure_times", 0)


def after_acceptance(late: int, accepted_at: float) -> Iterator[Diagnostic]:
    if late:
        text = Text(
            "Failures that came after the test had accepted, at {time:.7g}, are not counted "
            "({count}). Check their times, and that the plan is the agreed one.",
            time=accepted_at,
            count=late,
        )
        yield AFTER_ACCEPTANCE(text, "failure_times")


def changing_rate(trend: str, p_value: float | None) -> Iterator[Diagnostic]:
    if trend in _DIRECTIONS:
        text = Text(
            "The log suggests that the failure rate {direction} (p = {p:.2g}). The plan assumes a "
            "constant one, so its risks and the confidence limits may not hold.",
            direction=_DIRECTIONS[trend],
            p=p_value,
        )
        yield TREND(text, "failure_times")


def look_alike_units(periods: Sequence[Period]) -> Iterator[Diagnostic]:
    """These withhold, since one unit under two names can have its time counted twice."""
    firsts = sorted(map(min, by_unit(periods)))
    for each in look_alike_names(((row, periods[row].unit) for row in firsts), "periods"):
        yield replace(each, severity="withhold")


def blank_rows(periods: Sequence[Period]) -> list[int]:
    """The runs that should say whether they failed, and do not.

    It is usual to mark only the failures, or to leave unmarked all the units that still run.
    """
    blank = [row for row, period in enumerate(periods) if period.failed is None]
    if not blank or all(period.failed is None or period.failed for period in periods):
        return []
    end = max(period.stop for period in periods)
    running = [row for row, each in enumerate(periods) if each.stop == end and not each.failed]
    return [] if len(blank) > 1 and blank == running else blank


def failed_blank(periods: Sequence[Period]) -> Iterator[Diagnostic]:
    if rows := blank_rows(periods):
        text = Text(
            '{failed} is empty for unit "{unit}", though other rows say no. Such rows ({count}) '
            "are read as no failure: enter yes or no in each.",
            failed=named("failed", "periods"),
            unit=periods[rows[0]].unit,
            count=len(rows),
        )
        yield FAILED_BLANK(text, "periods", rows[0])


def meter_readings(periods: Sequence[Period], found: PossibleMeters, remedy: str) -> Diagnostic:
    late, first = periods[found.late_row], periods[found.first_row]
    text = Text(
        'Unit "{unit}" begins at {start:.15g} and unit "{first}" at {earliest:.15g}, so the times '
        "may be readings of each unit's own hour meter.",
        unit=late.unit,
        start=late.start,
        first=first.unit,
        earliest=first.start,
    )
    return METER_READINGS(joined([text, remedy]), "periods", found.late_row)
