"""A structure's reliability by the standard's calculation and by the exact one, with common causes.

The standard works from the bottom up, and so counts a part once for each place that uses it. The
exact calculation counts it once. Neither is always the lower.
"""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Literal, TypeAlias

from relsheet import checks
from relsheet.diagnostics import quietly
from relsheet.systems import (
    CommonCause,
    Diagram,
    Probabilities,
    Tree,
    bottom_up,
    single_points,
    with_common_causes,
)
from relsheet.systems.chance import from_sides

Method: TypeAlias = Literal["lower", "standard", "exact"]
"""Which figure decides: the lower of the two, or the one named."""

METHODS = ("lower", "standard", "exact")

_MOST_GROUPS_TRIED = 20
_MOST_COMBINATIONS = 32


@dataclass(frozen=True)
class Reliabilities:
    """`standard` and `exact` count common causes. `independent` is the exact figure without."""

    standard: Probabilities
    exact: Probabilities
    independent: Probabilities
    method: Literal["standard", "exact"]

    @property
    def deciding(self) -> Probabilities:
        return self.standard if self.method == "standard" else self.exact


class Evaluator:
    """A tree and its common-cause groups, to be evaluated for any reliabilities of the parts.

    A group may have members outside the tree, when that is one branch of a valve. The beta-factor
    model makes parts in series look more reliable, so `groups` keeps only those that do not raise
    the reliability for the given `chances`.

    A valve has diagnostics of its own, so those of `relsheet.systems` are dropped.
    """

    def __init__(
        self,
        tree: Tree,
        chances: Mapping[str, Probabilities],
        groups: Sequence[CommonCause],
        method: Method,
    ) -> None:
        self.tree = tree
        self.method = checks.one_of("method", method, METHODS)
        with quietly():
            self.diagram = Diagram(tree)
            redundant = [group for group in groups if self._is_redundant(group)]
            self.groups = _harmful(redundant, partial(self._exact, chances))
            self._standard_groups = (
                _harmful(redundant, partial(self._standard, chances)) if tree.shared else []
            )

    @cached_property
    def single_points(self) -> tuple[str, ...]:
        """The parts whose failure alone fails the tree. A tree with a not gate has none."""
        with quietly():
            return () if self.tree.has_negation else single_points(self.tree)

    def _members(self, group: CommonCause) -> list[str]:
        return [code for code in group.elements if code in self.tree.by_name]

    def _is_redundant(self, group: CommonCause) -> bool:
        members = self._members(group)
        return len(members) > 1 and not set(members) <= set(self.single_points)

    def __call__(self, chances: Mapping[str, Probabilities]) -> Reliabilities:
        with quietly():
            standard = exact = independent = self.diagram.evaluate(chances)
            if self.groups:
                standard = exact = _lower(independent, self._exact(chances, self.groups))
            if self.tree.shared:
                standard = bottom_up(self.tree, chances)[self.tree.top]
            if self._standard_groups:
                standard = _lower(standard, self._standard(chances, self._standard_groups))
        is_lower = exact.cumulative_hazard > standard.cumulative_hazard * (1 + 1e-12)
        is_exact = self.method == "exact" or (self.method == "lower" and is_lower)
        return Reliabilities(standard, exact, independent, "exact" if is_exact else "standard")

    def _exact(
        self, chances: Mapping[str, Probabilities], groups: Sequence[CommonCause]
    ) -> Probabilities:
        return with_common_causes(
            self.tree, chances, [self._within_tree(x, chances) for x in groups]
        )

    def _standard(
        self, chances: Mapping[str, Probabilities], groups: Sequence[CommonCause]
    ) -> Probabilities:
        """The bottom-up figure for each combination of causes, weighted by its probability.

        With many groups, the combinations of several causes are too many, and count as failures.
        """
        causes, own = [], dict(chances)
        for group in groups:
            common = group.hazard(chances)
            causes.append(Probabilities.of_hazard(common))
            for code in group.elements:
                rest = chances[code].cumulative_hazard - common if common < math.inf else math.inf
                own[code] = Probabilities.of_hazard(rest)
        combinations = _combinations(len(causes))
        working = failing = total = 0.0
        for present in combinations:
            weight = math.prod(
                cause.unreliability if index in present else cause.reliability
                for index, cause in enumerate(causes)
            )
            failed = (code for index in present for code in groups[index].elements)
            found = bottom_up(self.tree, own | dict.fromkeys(failed, Probabilities(0.0, 1.0)))
            working += weight * found[self.tree.top].reliability
            failing += weight * found[self.tree.top].unreliability
            total += weight
        is_complete = len(combinations) == 2 ** len(causes)
        return from_sides(working, failing + (0 if is_complete else max(1 - total, 0)))

    def _within_tree(self, group: CommonCause, chances: Mapping[str, Probabilities]) -> CommonCause:
        """The members in the tree, with a beta that gives the cause the rate that it had."""
        members = self._members(group)
        least = min(chances[code].cumulative_hazard for code in members)
        if len(members) == len(group.elements) or not 0 < least < math.inf:
            return CommonCause(members, group.beta)
        return CommonCause(members, group.hazard(chances) / least)


def _harmful(
    groups: list[CommonCause], evaluate: Callable[[Sequence[CommonCause]], Probabilities]
) -> list[CommonCause]:
    """The groups, less each one without which the reliability is lower."""
    while 1 < len(groups) <= _MOST_GROUPS_TRIED:
        subsets = itertools.combinations(groups, len(groups) - 1)
        hazard, rest = max(
            ((evaluate(x).cumulative_hazard, x) for x in subsets), key=lambda pair: pair[0]
        )
        if hazard <= evaluate(groups).cumulative_hazard * (1 + 1e-12):
            break
        groups = list(rest)
    return groups


def _lower(first: Probabilities, second: Probabilities) -> Probabilities:
    return second if second.cumulative_hazard > first.cumulative_hazard else first


def _combinations(count: int) -> list[tuple[int, ...]]:
    """The sets of no cause, of one, of two and so on, while they are few enough."""
    found: list[tuple[int, ...]] = []
    for size in range(count + 1):
        if len(found) + math.comb(count, size) > _MOST_COMBINATIONS:
            break
        found += itertools.combinations(range(count), size)
    return found
