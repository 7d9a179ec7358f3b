"""Tells meter readings from times on a shared clock, which plain numbers can be alike.

Both give the same total time, but not the same cumulative time at each failure.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from relsheet.mtbf.periods import Period, by_unit, most_at_once

_NEAR = 0.02
"""Two moments agree if they differ by less than this share of the longest time on test."""
_REPLACED_WITHIN = 0.1


@dataclass(frozen=True)
class _Stay:
    """A unit's time on test, from its first start to its last stop."""

    start: float
    stop: float
    failed: bool
    row: int

    @property
    def length(self) -> float:
        return self.stop - self.start


@dataclass(frozen=True)
class PossibleMeters:
    """The first runs of the unit that begins first, and of one that begins late for no reason."""

    first_row: int
    late_row: int
    is_likely: bool


def possible_meters(
    periods: Sequence[Period], units: int | None = None, *, are_durations: bool = False
) -> PossibleMeters | None:
    """`units` run at once, if that is known. Durations count from their first moment."""
    if units == 1 or not any(period.failed for period in periods):
        return None
    if any(period.operating is not None for period in periods):
        return None
    stays = [
        _Stay(periods[first].start, periods[last].stop, bool(periods[last].failed), first)
        for first, last in ((rows[0], rows[-1]) for rows in by_unit(periods))
    ]
    longest = max(stay.length for stay in stays)
    late = [stay for stay in stays if stay.start > stays[0].start + _NEAR * longest]
    never_all = bool(late) and most_at_once(periods)[0] < (units or 0) == len(stays)
    unexplained = _unexplained(late, stays, longest)
    if not unexplained and not never_all:
        return None
    stay = (unexplained or late)[0]
    pause = stay.start - max(each.stop for each in stays if each.start < stay.start)
    likely = (
        (never_all and bool(unexplained))
        or (not are_durations and stays[0].start > 0)
        or abs(stay.length - stays[0].length) < _NEAR * longest
        or pause > _REPLACED_WITHIN * longest
    )
    return PossibleMeters(stays[0].row, stay.row, likely)


def _unexplained(late: list[_Stay], stays: list[_Stay], longest: float) -> list[_Stay]:
    """The late units that neither replace a failed one nor stop along with another."""
    starts_by_stop = defaultdict(set)
    for stay in stays:
        starts_by_stop[stay.stop].add(stay.start)
    vacated = sorted(stay.stop for stay in stays if stay.failed)
    found = []
    for stay in late:
        index = bisect_left(vacated, stay.start - _REPLACED_WITHIN * longest)
        if index < len(vacated) and vacated[index] <= stay.start:
            del vacated[index]
        elif len(starts_by_stop[stay.stop]) == 1:
            found.append(stay)
    return found
