"""The rows of a table of life data as intervals, for the failure mode that is asked for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from relsheet.diagnostics import Rule, Severity, report
from relsheet.formulas.arguments import specimens
from relsheet.formulas.arguments.life_table import LifeTable
from relsheet.formulas.arguments.specimens import Codes, at_cell
from relsheet.formulas.arguments.weibull import (
    FAILED_AT_ZERO,
    Exceeded,
    Within,
    contradiction,
    specimens_of,
    used_rows,
)
from relsheet.formulas.cells import diagnostics as rules
from relsheet.formulas.cells.columns import is_among, spellings
from relsheet.formulas.cells.grid import Cell
from relsheet.formulas.cells.layout import SAMPLED
from relsheet.formulas.cells.lines import Line
from relsheet.formulas.cells.readers import folded, shown
from relsheet.formulas.cells.status import INTERVAL, LEFT, meaning, same_code, told_by
from relsheet.formulas.cells.words import pattern, words
from relsheet.text import Text, named

_CODINGS = (
    {"0": "right", "1": "exact", "2": "left", "3": "interval"},
    {"1": "right", "0": "exact", "-1": "left", "2": "interval"},
)
"""How R's survival package, and surpyval, number the kinds of censoring."""

_PLAIN = {"value", "status", "count"}
_FEWEST_METERS = 4


@dataclass(frozen=True)
class LifeRows:
    """Each row's specimens failed above `after` and not above `by`.

    An exact failure has both equal, a suspension has an infinite `by`, and a left-censored row has
    `after` = 0. `at_zero` counts the specimens that were suspended at 0, and are left out.
    """

    after: list[float]
    by: list[float]
    counts: list[int]
    at_zero: int = 0


class _Row(NamedTuple):
    after: float
    by: float
    specimens: int


def life_rows(table: LifeTable, failure: Codes = None) -> LifeRows:
    """The rows, with those of other modes than `failure` as suspensions.

    A failure of another mode that an inspection found is a suspension at the inspection before.
    """
    lines = {key: line for key, line in table.lines.items() if _is_filled(line)}
    codes = set(lines.get("status", ()))
    rows = _readouts(table, lines)
    if not rows and lines.keys() <= _PLAIN and codes.isdisjoint((*LEFT, *INTERVAL)):
        after, by, weights = _plain_rows(table, lines, failure)
    else:
        rows = rows or _GeneralTable(table, lines, failure).rows()
        after, by, weights = map(list, zip(*rows, strict=True))
    if 0 not in after:
        return LifeRows(after, by, weights)
    kept = [row for row in zip(after, by, weights, strict=True) if row[0] or 0 < row[1] < math.inf]
    counted = [count for *_, count in kept]
    return LifeRows(
        [a for a, _, _ in kept], [b for _, b, _ in kept], counted, sum(weights) - sum(counted)
    )


def _is_filled(line: Line) -> bool:
    """Empty cells at the end of a line are cut off, so its last entry is its header or data."""
    return len(line) > line.grid.headed


def _plain_rows(
    table: LifeTable, lines: dict[str, Line], failure: Codes
) -> tuple[list[float], list[float], list[int]]:
    """Values with a status and a count, with no work for each row that can be spared."""
    values = table.lines.get("value") or Line(table.grid, (), table.position)
    read = specimens_of(values, lines.get("status"), lines.get("count"), failure)
    after = by = read.values
    if not all(read.failed):
        by = [x if failed else math.inf for x, failed in zip(after, read.failed, strict=True)]
    if Within in set(map(type, after)):
        after = [each.after if isinstance(each, Within) else each for each in after]
    return after, by, read.counts or [1] * len(after)


class _Times(Line):
    """For each row, the first of its value, after and by that is filled in."""

    def __init__(self, lines: Sequence[Line]) -> None:
        length = max(map(len, lines))
        owners = [next((x for x in lines if x.get(i) is not None), None) for i in range(length)]
        items = (None if line is None else line[index] for index, line in enumerate(owners))
        super().__init__(lines[0].grid, items, lines[0].position)
        self.length, self._owners = lines[0].length, owners

    def cell(self, index: int) -> Cell:
        owner = self._owners[index] if index < len(self._owners) else None
        return super().cell(index) if owner is None else owner.cell(index)


@dataclass
class _GeneralTable:
    """Any mix of values, intervals, kinds of censoring, modes and numbers of failures."""

    table: LifeTable
    lines: dict[str, Line]
    failure: Codes

    @cached_property
    def times(self) -> Line:
        """One line stands for the row's time, so that status and counts can be matched with it."""
        all_lines = self.table.lines
        return _Times([all_lines[key] for key in ("value", "after", "by") if key in all_lines])

    @cached_property
    def used(self) -> Sequence[int]:
        return used_rows(self.times)

    def rows(self) -> list[_Row]:
        kinds = self._censoring_kinds()
        flags = self._flags(kinds)
        bounds = [
            self._bounds(index, flag, kinds.get(index))
            for index, flag in zip(self.used, flags, strict=True)
        ]
        self._about_bounds(bounds)
        if "failures" in self.lines or "survivors" in self.lines:
            return self._tallied(bounds)
        counts = self._counts("count") or [1] * len(bounds)
        return [_Row(*each, count) for each, count in zip(bounds, counts, strict=True)]

    def _get(self, key: str, index: int) -> float | None:
        return self.lines[key].get(index) if key in self.lines else None

    def _counts(self, key: str) -> list[int] | None:
        line = self.lines.get(key)
        return line and specimens.counts_of(line, self.times, self.used)

    def _censoring_kinds(self) -> dict[int, str]:
        """The rows whose status is a kind of censoring, in words or in another program's codes."""
        if "status" not in self.lines:
            return {}
        codes = {index: self.lines["status"].get(index) for index in self.used}
        ends = {i: (self._get("after", i), self._get("by", i)) for i in self.used}
        wide = {i for i, (after, by) in ends.items() if (after or 0) < (by or 0) < math.inf}
        for coding in _CODINGS:
            kinds = {index: coding.get(code) for index, code in codes.items()}
            failures = {code for code in codes.values() if coding.get(code) != "right"}
            is_coded = None not in kinds.values() and "left" in kinds.values()
            is_coded &= wide == {i for i, kind in kinds.items() if kind == "interval"} != set()
            if is_coded and (self.failure is None or failures <= self.failure):
                legend = {kind: code for code, kind in coding.items()}
                text = Text(
                    "The status is read as kinds of censoring: {right} is suspended, {exact} "
                    "failed at the value, {left} before it, and {interval} within the interval.",
                    **legend,
                )
                _report(self.table, rules.CENSORING_CODES, "status", text)
                return {index: str(kind) for index, kind in kinds.items()}
        worded = dict.fromkeys(LEFT, "left") | dict.fromkeys(INTERVAL, "interval")
        return {index: worded[code] for index, code in codes.items() if code in worded}

    def _flags(self, kinds: dict[int, str]) -> list[bool | None]:
        """Whether each row failed in a mode that counts, or None if its times alone say so."""
        status, mode, failure = self.lines.get("status"), self.lines.get("mode"), self.failure
        if status is None and mode is None:
            specimens.require_no_failure_codes(failure)
            return [None] * len(self.used)
        if status is None and mode is not None:
            return self._by_status(mode, failure) if failure else self._by_modes_alone(mode)
        assert status is not None
        own = {same_code(code) for code in status[self.used[0] :] if code is not None}
        of_status, of_mode = failure, None
        if mode is not None and failure is not None:
            of_status, of_mode = (failure & own) or None, (failure - own) or None
        if len(kinds) == len(self.used):
            flags: list[bool | None] = [kinds[index] != "right" for index in self.used]
        else:
            as_failed = status.replaced(dict.fromkeys(kinds, "failed"))
            of_status = of_status and (of_status.difference(LEFT, INTERVAL) or None)
            flags = self._by_status(
                as_failed, of_status and of_status | {"failed"} if kinds else of_status
            )
        return flags if mode is None else self._in_modes(flags, mode, of_mode)

    def _by_status(self, status: Line, failure: Codes) -> list[bool | None]:
        # An inspection row says by itself whether it failed, but not of what.
        inspected = [i for i in self.used if self._get("value", i) is None]
        is_open = [
            i for i in inspected if failure is None or self._get("by", i) in (None, math.inf)
        ]
        exceeded = [i for i in self.used if isinstance(self.times[i], Exceeded)]
        free = [*exceeded, *is_open]
        return specimens.failed_flags(status, self.times, self.used, failure, free)

    def _by_modes_alone(self, mode: Line) -> list[bool | None]:
        """With no status and no mode chosen, each mode is a failure, and no mode a suspension."""
        codes = [mode.get(index) for index in self.used]
        names = [code for code in dict.fromkeys(codes) if _is_mode(code)]
        if self.table.layout.is_guessed("mode"):
            return self._beside_causes(codes)
        if all(meaning(code) is not None for code in dict.fromkeys(codes) if code is not None):
            return self._by_status(mode, None)
        flags: list[bool | None] = [
            None if code is None and self._get("value", index) is None else _is_mode(code)
            for index, code in zip(self.used, codes, strict=True)
        ]
        text = Text(
            "There is no status, so the rows with {modes} are taken as failures, and any others as "
            "suspensions. List the modes that count in {failure}.",
            modes=shown("; ".join(names)),
            failure=named("failure"),
        )
        _report(
            self.table,
            rules.MODES_AS_STATUS,
            "mode",
            text,
            "withhold" if False in flags else "check",
        )
        return flags

    def _beside_causes(self, codes: Sequence[str | None]) -> list[bool | None]:
        """A column such as Cause may be empty for a survivor, or for a cause that is not known."""
        rows = zip(self.used, codes, strict=True)
        if count := sum(type(self._get("value", i)) is float and not _is_mode(c) for i, c in rows):
            text = Text(
                "Rows with no cause ({count}) are read as failures, since there is no status. If "
                "they did not fail, list the causes that count in {failure}: {modes}.",
                count=count,
                failure=named("failure"),
                modes=shown("; ".join(dict.fromkeys(c for c in codes if c and _is_mode(c)))),
            )
            _report(self.table, rules.MODES_AS_STATUS, "mode", text, "check")
        return [None] * len(codes)

    def _in_modes(self, flags: list[bool | None], mode: Line, chosen: Codes) -> list[bool | None]:
        failed = [index for index, flag in zip(self.used, flags, strict=True) if flag is not False]
        names = [code for code in dict.fromkeys(map(mode.get, failed)) if _is_mode(code)]
        if chosen is None:
            if len(names) > 1:
                text = Text(
                    "The failure modes {modes} are fitted together. For one alone, enter it in "
                    "{failure}.",
                    modes=shown("; ".join(names)),
                    failure=named("failure"),
                )
                _report(self.table, rules.MODES_POOLED, "mode", text)
            return flags
        counted = specimens.failed_flags(mode, self.times, self.used, chosen, self.used)
        if unnamed := sum(f is True and c is None for f, c in zip(flags, counted, strict=True)):
            text = Text(
                "Failures with no mode count as suspensions ({count}): enter their modes.",
                count=unnamed,
            )
            _report(self.table, rules.UNLISTED_FAILURE, "mode", text)
        return [flag if count else False for flag, count in zip(flags, counted, strict=True)]

    def _bounds(self, index: int, failed: bool | None, kind: str | None) -> tuple[float, float]:
        value, lines = self._get("value", index), self.table.lines
        if value is None:
            after, by = self._get("after", index) or 0.0, self._get("by", index) or math.inf
            if after > by:
                remedy = Text("that is less than after; correct one of them.")
                raise at_cell("by", lines["by"], index, remedy)
            if kind == "left" and by in (after, math.inf):
                after, by = 0.0, after
        elif any(self._get(key, index) is not None for key in ("after", "by")):
            remedy = Text("this row has a value and an interval too; keep one of them.")
            raise at_cell("value", lines["value"], index, remedy)
        elif isinstance(value, Exceeded):
            if failed:
                raise contradiction(self.lines.get("status") or lines["mode"], self.times, index)
            after, by = value, math.inf
        else:
            after, by = value.after if isinstance(value, Within) else value, value
            after = 0.0 if kind == "left" and after == by else after
        if (seen := self._get("last_inspection", index)) is not None and after == by:
            if seen > by:
                remedy = Text("that is after the row's own time; correct one of them.")
                raise at_cell("last_inspection", lines["last_inspection"], index, remedy)
            after = after if failed is False else seen
        return self._by_flag(index, after, by, failed, kind)

    def _by_flag(
        self, index: int, after: float, by: float, failed: bool | None, kind: str | None
    ) -> tuple[float, float]:
        marks = self.lines.get("status") or self.lines.get("mode") or self.times
        is_interval = self._get("value", index) is None
        if (failed and by == math.inf) or (kind == "interval" and after == by and not is_interval):
            remedy = Text("a failure needs the inspection by which it was found; fill in by.")
            raise at_cell("status", marks, index, remedy)
        is_own_word = self.failure is None and is_interval
        if failed is False and is_own_word and by not in (math.inf, after):
            remedy = Text("a suspension has no by; clear it, or correct the status.")
            raise at_cell("status", marks, index, remedy)
        if failed is not False and by == 0:
            raise at_cell("value", self.times, index, FAILED_AT_ZERO)
        return after, math.inf if failed is False else by

    def _about_bounds(self, bounds: Sequence[tuple[float, float]]) -> None:
        layout = self.table.layout
        if "after" in self.lines and "by" not in self.lines:
            text = Text(
                "A row with only {after} is a specimen that was still working then, so none of "
                "these is a failure. If they failed at these values, enter them as {value}.",
                after=named("after", layout.name),
                value=named("value", layout.name),
            )
            _report(self.table, rules.NO_INTERVAL_END, "after", text)
        if (
            self.lines.keys() - {"status", "mode"} != {"after", "by"}
            or len(bounds) < _FEWEST_METERS
        ):
            return
        # Inspections share their times, and one that follows another starts where that ended.
        ends = [end for pair in bounds for end in pair if end < math.inf]
        titles = (layout.header(layout.positions[key]) for key in ("after", "by"))
        is_vague = all(is_among(each, spellings("columns", "start_and_end")) for each in titles)
        if is_vague and len(set(ends)) > 0.8 * len(ends) and all(a < b for a, b in bounds):
            text = Text(
                "Each row is read as a failure somewhere between its start and its end. If these "
                "are meter readings, give each life as the end less the start."
            )
            _report(self.table, rules.POSSIBLE_METERS, "after", text)

    def _tallied(self, bounds: Sequence[tuple[float, float]]) -> list[_Row]:
        """A table with a number of failures in each row, and perhaps one of survivors."""
        key = "failures" if "failures" in self.lines else "survivors"
        failures, survivors = (
            [int(self._get(each, index) or 0) for index in self.used]
            for each in ("failures", "survivors")
        )
        counts = self._counts("count")
        if (
            "survivors" in self.lines
            and key == "failures"
            and not (counts or "status" in self.lines)
        ):
            pairs = list(zip(bounds, failures, survivors, strict=True))
            last_seen = [_Row(by if by < math.inf else a, math.inf, n) for (a, by), _, n in pairs]
            return [_Row(*each, count) for each, count, _ in pairs] + last_seen
        layout = self.table.layout
        if "value" in self.lines and pattern("inspection").search(
            folded(layout.title(layout.positions["value"]))
        ):
            text = Text(
                "The failures are read as if each came at the time of its inspection. If they came "
                "since the inspection before, give those two times as {after} and {by}.",
                after=named("after", layout.name),
                by=named("by", layout.name),
            )
            _report(self.table, rules.READOUTS, "value", text)
        marked = [int(by < math.inf) for _, by in bounds]
        own = counts or (failures if key == "failures" else [1] * len(bounds))
        if counts:
            is_clear = key == "failures" and failures == [
                a * b for a, b in zip(counts, marked, strict=True)
            ]
        elif "status" in self.lines and failures == marked:
            own, is_clear = [1] * len(bounds), True
        else:
            # A row of no failures may be a survivor, unless it is an interval of a frequency table.
            is_clear = key == "failures" and all(
                count or after < by < math.inf
                for count, (after, by) in zip(own, bounds, strict=True)
            )
        if not is_clear:
            text = Text(
                "The column {column} does not say how many specimens survived, and for how long. "
                "Give the failures and the survivors rows of their own, with a status and a count.",
                column=layout.title(layout.positions[key]),
            )
            _report(self.table, rules.UNCLEAR_COUNTS, key, text, "check" if counts else None)
        return [_Row(*each, count) for each, count in zip(bounds, own, strict=True)]


def _readouts(table: LifeTable, lines: dict[str, Line]) -> list[_Row]:
    """A table of readouts: at each time, the units on test and how many were found failed.

    It is told by its counts, each of which is the one before less the failures before.
    """
    key = "failures" if "failures" in lines else "status"
    if lines.keys() != {"value", "count", key} or len(lines["value"]) > SAMPLED:
        return []
    used = used_rows(lines["value"])
    times, counts, found = ([lines[k].get(i) for i in used] for k in ("value", "count", key))
    if len(used) < 3 or None in counts or not all(str(each or 0).isdecimal() for each in found):
        return []
    failures = [int(each or 0) for each in found]
    left = [count - failed for count, failed in zip(counts, failures, strict=True)]
    is_rising = all(type(a) is float and a < b for a, b in pairwise(times))
    # The counts 5, 4, 3 beside a status of 1 or 0 are likelier to be just counts.
    header = str(table.layout.header(table.layout.positions[key]))
    is_telling = key == "failures" or (told_by(header) and left[-1] > len(used))
    if not (
        is_rising and is_telling and left[:-1] == counts[1:] and left[-1] >= 0 and any(failures)
    ):
        return []
    text = Text(
        "The counts fall by the failures, so they are read as the units on test at each readout: "
        "{units} units, of which {failures} failed since the readout before, and {left} survived.",
        units=counts[0],
        failures=sum(failures),
        left=left[-1],
    )
    _report(table, rules.READOUTS, "count", text)
    rows = [_Row(*row) for row in zip([0.0, *times], times, failures, strict=False) if row[2]]
    return [*rows, _Row(times[-1], math.inf, left[-1])]


def _report(
    table: LifeTable, rule: Rule, key: str, text: Text, severity: Severity | None = None
) -> None:
    report([table.layout.about(table.layout.positions[key], rule, text, severity)])


def _is_mode(code: str | None) -> bool:
    return (
        code is not None and code not in words("statuses", "no_mode") and meaning(code) is not False
    )
