"""The runs of units on test."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from relsheet import checks


@dataclass(frozen=True)
class Period:
    """One unit's run, on a clock that all units share.

    Parameters
    ----------
    unit : str
        The unit's name. Letter case does not matter.
    start, stop : float
        When the run began and ended.
    failed : bool or None, default False
        Whether it ended in a failure. None, for a record that does not say, counts as False.
    operating : float, optional
        The operating time within the run, such as the difference of two meter readings. It is
        spread evenly over the run. By default it is `stop - start`.

    References
    ----------
    GOST 27.402-95, A.1 and A.2.

    Examples
    --------
    >>> from relsheet import mtbf
    >>> mtbf.Period("A", start=3, stop=24, operating=21 * 8).operating_time
    168
    """

    unit: str
    start: float
    stop: float
    failed: bool | None = False
    operating: float | None = None

    def __post_init__(self) -> None:
        checks.instance("unit", self.unit, str, "a name as text")
        checks.finite("start", self.start)
        checks.finite("stop", self.stop)
        if getattr(self.failed, "ndim", 0) or self.failed not in (True, False, None):
            raise checks.wrong_type("failed", self.failed, "True or False")
        if self.operating is not None:
            checks.non_negative("operating", self.operating)

    @property
    def operating_time(self) -> float:
        return self.stop - self.start if self.operating is None else self.operating


def by_unit(periods: Sequence[Period]) -> list[list[int]]:
    """For each unit, the indices of its runs in their order of time."""
    found: dict[str, list[int]] = {}
    for row in sorted(range(len(periods)), key=lambda i: (periods[i].start, periods[i].stop)):
        found.setdefault(periods[row].unit.casefold(), []).append(row)
    return list(found.values())


def started_together(periods: Sequence[Period]) -> list[Period]:
    """The runs with each unit's times counted from its own first start."""
    first = {row: periods[rows[0]].start for rows in by_unit(periods) for row in rows}
    return [
        replace(period, start=period.start - first[row], stop=period.stop - first[row])
        for row, period in enumerate(periods)
    ]


def most_at_once(periods: Sequence[Period]) -> tuple[int, int]:
    """The most units that run at once, and the index of the run that makes it so many."""
    changes = sorted(
        change
        for row, period in enumerate(periods)
        if period.stop > period.start
        for change in ((period.start, 1, row), (period.stop, -1, row))
    )
    running, most, at = 0, 0, 0
    for _, change, row in changes:
        running += change
        if running > most:
            most, at = running, row
    return most, at
