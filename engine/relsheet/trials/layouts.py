"""What the numbers, lots and counts of a log say about it, and the other ways to read it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple, TypeAlias


class LoggedTrials(NamedTuple):
    """So many trials in a row, from number `first`. `failed` is None for trials still to come."""

    first: int | None
    failed: bool | None
    trials: int = 1
    item: str | None = None


Log: TypeAlias = Sequence[LoggedTrials]


class _Step(NamedTuple):
    """From the number `before` to the `number` of a row, where the counts make another `due`."""

    row: int
    before: int
    number: int
    due: int


@dataclass(frozen=True)
class Numbering:
    """The trial numbers of a log. They may start anywhere, and restart or repeat with each lot."""

    log: Log

    @cached_property
    def _numbers(self) -> dict[int, int]:
        return {row: each.first for row, each in enumerate(self.log) if each.first is not None}

    @cached_property
    def _steps(self) -> list[_Step]:
        done = [0, *accumulate(each.trials for each in self.log)]
        return [
            _Step(row, before, number, before + done[row] - done[above])
            for (above, before), (row, number) in pairwise(self._numbers.items())
        ]

    @cached_property
    def _rises(self) -> list[_Step]:
        return [each for each in self._steps if each.number > each.before]

    @property
    def _is_complete(self) -> bool:
        return 0 < len(self._numbers) == len(self.log)

    @property
    def is_distinct(self) -> bool:
        return len(set(self._numbers.values())) == len(self.log)

    @cached_property
    def counts_rows(self) -> bool:
        """Whether they rise by one, whatever the counts: they then number the rows or the lots."""
        return bool(self._rises) and all(each.number == each.before + 1 for each in self._rises)

    @cached_property
    def _marks_last(self) -> bool:
        """Whether a row for several trials takes the number of the last."""
        return all(each.number - each.before == self.log[each.row].trials for each in self._rises)

    @cached_property
    def agrees_with_counts(self) -> bool:
        """Whether every trial has a number of its own, which vouches for counts and order."""
        if not (self._is_complete and self._rises):
            return False
        repeats = [each.row for each in self._steps if each.number == each.before]
        if 2 * sum(self.log[x].item == self.log[x - 1].item for x in repeats) > len(self._rises):
            return False
        is_from_last = self._marks_last and self._numbers[0] >= self.log[0].trials
        spare = [each.number - each.due for each in self._rises]
        return is_from_last or (min(spare) >= 0 and 2 * spare.count(0) >= len(spare))

    @property
    def overlaps(self) -> list[_Step]:
        if self.counts_rows or self._marks_last:
            return []
        return [each for each in self._rises if each.number < each.due]

    @property
    def gaps(self) -> dict[int, int]:
        """How many numbers are missing before each row. A jump to 201 or 2000 starts a series."""
        if self._marks_last:
            return {}
        return {
            each.row: each.number - each.due
            for each in self._rises
            if each.number > each.due
            and not (each.number % 100 <= 1 and each.number - each.due > 10)
            and not self._starts_lot(each.row)
        }

    @property
    def leaves_out_successes(self) -> bool:
        """Whether failures stand among missing numbers, with no run of successes written out."""
        log, numbers = self.log, sorted(self._numbers.values())
        successes = [row for row, each in enumerate(log) if not each.failed]
        if not self._is_complete or len(successes) == len(log):
            return False
        missing = numbers[-1] - numbers[0] + 1 - len(set(numbers))
        missing -= sum(each.trials - 1 for each in log[:-1])
        if not successes:
            starts_series = numbers[0] == 1 or (numbers[0] % 100 == 1 and length(log) > 1)
            return missing > 0 or not starts_series
        has_run = any(log[row].trials > 1 for row in successes) or any(
            below == above + 1 for above, below in pairwise(successes)
        )
        is_by_series = not self.gaps and self.first_out_of_order is None
        return missing > len(log) and not has_run and not is_by_series

    @property
    def from_one(self) -> Log:
        """The log with a success for every number, from 1, that it does not list."""
        gaps = {each.row: each.number - each.due for each in self._rises if each.number > each.due}
        return with_successes(self.log, {0: self._numbers[0] - 1, **gaps})

    @property
    def first_out_of_order(self) -> int | None:
        """The first row whose number falls, but for a restart of numbers that are used again."""
        numbers = self._numbers.values()
        lowest, may_restart = min(numbers, default=0), len(set(numbers)) < len(numbers)
        falls = (each for each in self._steps if each.number < each.before)
        return next(
            (
                each.row
                for each in falls
                if not (may_restart and (each.number == lowest or self._starts_lot(each.row)))
            ),
            None,
        )

    @property
    def other_orders(self) -> list[Log]:
        """The order of the numbers if they give one, and else the best and the worst order."""
        if self.is_distinct:
            return [sorted(self.log, key=lambda each: each.first or 0)]
        return extreme_orders([self.log])

    def _starts_lot(self, row: int) -> bool:
        """Whether a name that has not come before follows one that several rows share."""
        log = self.log
        is_new = self._first_rows[log[row].item] == row
        return is_new and row > 1 and log[row - 2].item == log[row - 1].item is not None

    @cached_property
    def _first_rows(self) -> dict[str | None, int]:
        return {each.item: row for row, each in reversed(list(enumerate(self.log)))}


def length(log: Log) -> int:
    return sum(each.trials for each in log)


def with_successes(log: Log, gaps: Mapping[int, int]) -> Log:
    """The log with so many successes before each of these rows."""
    filled = []
    for row, each in enumerate(log):
        filled += [LoggedTrials(None, False, gaps[row]), each] if row in gaps else [each]
    return filled


def repeated_rows(log: Log) -> set[int]:
    """The rows that repeat a number and a name, where each name has one number and no other."""
    named = {row: (each.first, each.item) for row, each in enumerate(log) if each.item}
    pairs = set(named.values())
    is_one_to_one = len({item for _, item in pairs}) == len(pairs)
    # Rows that share a lot's number and name stand together, and rows that were pasted twice don't.
    shares_lot = any(above == below for above, below in pairwise(named.values()))
    if not is_one_to_one or shares_lot or any(number is None for number, _ in pairs):
        return set()
    first_rows = {pair: row for row, pair in reversed(named.items())}
    return set(named) - set(first_rows.values())


def running_count(log: Log) -> int | None:
    """The first row whose count seems to include those of the rows above it.

    A streak rises by one, and may restart; one of successes may have a slip in it, or run on past
    a failure. A running total rises all the way, and is told from chance by its length or by its
    equal steps.
    """
    equal = [row for row in range(1, len(log)) if log[row].failed == log[row - 1].failed]
    starts = (log[row].trials for row in set(range(1, len(log))).difference(equal))
    rises_by_one = all(log[row].trials == log[row - 1].trials + 1 for row in equal)
    if len(equal) >= 2 and rises_by_one and (len(equal) > 2 or set(starts) <= {1}):
        return equal[0]
    rows = [row for row, each in enumerate(log) if not each.failed]
    counts = [log[row].trials for row in rows]
    several = [(above, row) for above, row in pairwise(rows) if log[row].trials > 1]
    streak = [
        row for above, row in several if log[row].trials - log[above].trials in (1, row - above)
    ]
    # Runs that failures part are what the column is for, whatever their lengths.
    adjacent = {row for above, row in several if row == above + 1}
    if len(adjacent.intersection(streak)) >= 3 and len(streak) >= 0.75 * len(several):
        return streak[0]
    rises = [below - above for above, below in pairwise(counts)]
    if len(adjacent) >= 2 and min(rises) > 0 and (len(rises) >= 4 or set(rises) == {counts[0]}):
        return rows[1]
    return None


def lots_of_totals(log: Log) -> tuple[list[Log], bool]:
    """The log as lots with the failures of each at one end, and whether it names those lots.

    There are none if it cannot be cut so. Unnamed lots are pairs of rows, one for each outcome.
    """
    if _runs(log) <= 2:
        return ([log] if _runs(log) == 2 else []), False
    for key in (lambda each: each.item, lambda each: each.first):
        lots: list[Log] = [list(rows) for _, rows in groupby(log, key)]
        if all(map(key, log)) and 1 < len(lots) < len(log):
            return (lots if max(map(_runs, lots)) == 2 else []), True
    is_paired = _runs(log) == len(log) and len(log) % 2 == 0
    return ([log[row : row + 2] for row in range(0, len(log), 2)] if is_paired else []), False


def has_failures_together(lot: Log) -> bool:
    return _runs(lot) == 2 and sum(each.trials for each in lot if each.failed) > 1


def extreme_orders(lots: Sequence[Log]) -> list[Log]:
    """The trials with the failures of each lot last, and with them first."""
    return [
        [each for lot in lots for each in sorted(lot, key=lambda x: x.failed == last)]
        for last in (True, False)
    ]


def _runs(log: Log) -> int:
    return sum(1 for _ in groupby(each.failed for each in log))
