"""Cumulative test time from a log of several units (GOST 27.402, Annex A)."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from relsheet import checks
from relsheet.diagnostics import Diagnostic, report
from relsheet.errors import InputError
from relsheet.mtbf import diagnostics as rules
from relsheet.mtbf.diagnostics import Diagnosed
from relsheet.mtbf.meters import possible_meters
from relsheet.mtbf.periods import Period, by_unit, started_together
from relsheet.summary import summary
from relsheet.text import Text

MAX_PERIODS = 100_000


@dataclass(frozen=True, repr=False)
class Timeline(Diagnosed):
    """A log as one sequence of failures.

    Attributes
    ----------
    failed_units : tuple of str
        The unit of each failure, in order.
    failure_times : tuple of float
        The cumulative test time of all units at each failure.
    total_time : float
        The cumulative test time at the end of the log.
    diagnostics : tuple of Diagnostic
        What to check before the result is used. `warnings` has the texts.

    References
    ----------
    GOST 27.402-95, Annex A.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> mtbf.timeline([mtbf.Period("A", 0, 220, True), mtbf.Period("B", 0, 500)])
    MTBF test log
      failures       1
      failure times  [440]
      total time     720
    """

    failed_units: tuple[str, ...]
    failure_times: tuple[float, ...]
    total_time: float
    diagnostics: tuple[Diagnostic, ...] = field(default=(), compare=False)

    def __repr__(self) -> str:
        rows = {
            "failures": len(self.failure_times),
            "failure times": self.failure_times or None,
            "total time": self.total_time,
        }
        return summary("MTBF test log", rows, self.warnings)


def timeline(periods: Sequence[Period], meters: bool = False) -> Timeline:
    """Sums the operating time of all units, without their pauses.

    Parameters
    ----------
    periods : sequence of Period
        The runs, in any order.
    meters : bool, default False
        Whether start and stop are readings of each unit's own meter. The units are then taken to
        have started together, each from its lowest reading, and to have run side by side.

    Returns
    -------
    Timeline

    References
    ----------
    GOST 27.402-95, Annex A.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> runs = [mtbf.Period("A", 0, 2300), mtbf.Period("B", 5000, 5020, failed=True)]
    >>> mtbf.timeline(runs, meters=True).failure_times
    (40.0,)
    """
    check_periods(periods)
    if checks.instance("meters", meters, bool, "True or False"):
        periods = started_together(periods)
    found = summed(periods)
    diagnostics = [*rules.look_alike_units(periods), *rules.failed_blank(periods)]
    possible = possible_meters(periods)
    if possible and possible.is_likely and as_meters(periods, found):
        remedy = Text("If they are, pass meters=True.")
        diagnostics.append(rules.meter_readings(periods, possible, remedy))
    report(diagnostics)
    return replace(found, diagnostics=tuple(diagnostics))


def as_meters(periods: Sequence[Period], found: Timeline) -> Timeline | None:
    """The timeline if the times are meter readings, where it differs from the one found."""
    other = summed(started_together(periods))
    return None if other.failure_times == found.failure_times else other


def summed(periods: Sequence[Period]) -> Timeline:
    """The timeline of checked runs on one clock, without diagnostics."""
    changes = sorted(
        [(float(period.start), True, row) for row, period in enumerate(periods)]
        + [(float(period.stop), False, row) for row, period in enumerate(periods)]
    )
    units, times = [], []
    total, speed, previous = 0.0, 0.0, 0.0
    for moment, starts, row in changes:
        period = periods[row]
        total += speed * (moment - previous)
        previous = moment
        if period.stop > period.start:
            speed += (1 if starts else -1) * period.operating_time / (period.stop - period.start)
            speed = max(speed, 0.0)
        elif not starts:
            total += period.operating_time
        if period.failed and not starts:
            units.append(period.unit)
            times.append(total)
    if any(period.operating is not None for period in periods):
        # Spreading the operating time leaves rounding errors, which would show as 839.99999.
        *times, total = (float(f"{time:.13g}") for time in (*times, total))
    return Timeline(tuple(units), tuple(times), checks.finite("periods", total))


def check_periods(periods: Sequence[Period]) -> None:
    if not isinstance(periods, Sequence) or not all(isinstance(p, Period) for p in periods):
        raise checks.wrong_type("periods", periods, "a list of Period")
    if len(periods) > MAX_PERIODS:
        message = Text(
            "The log has {count} rows: at most {most} can be calculated.",
            count=len(periods),
            most=MAX_PERIODS,
        )
        raise InputError(message, "periods")
    for row, period in enumerate(periods):
        if period.stop < period.start:
            message = Text(
                'Unit "{unit}" has a stop before its start: correct one of them, and give the '
                "date too if the run passes midnight.",
                unit=period.unit,
            )
            raise InputError(message, "periods", row)
    for rows in by_unit(periods):
        for earlier, row in pairwise(rows):
            if periods[row].start < periods[earlier].stop:
                message = Text(
                    'Unit "{unit}" starts before its previous run stops: correct the times, or '
                    "give each unit its own name.",
                    unit=periods[row].unit,
                )
                raise InputError(message, "periods", row)
