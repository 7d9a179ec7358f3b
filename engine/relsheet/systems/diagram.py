"""Exact evaluation of a tree, by a binary decision diagram for each of its modules."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from relsheet import checks
from relsheet.diagnostics import report
from relsheet.systems import as_fault_tree
from relsheet.systems.chance import Probabilities, element_sides, from_sides
from relsheet.systems.cut_sets import MAX_LISTED, CutSet, CutSetFamily, check_coherent
from relsheet.systems.decisions import Decisions
from relsheet.systems.diagnostics import Examiner
from relsheet.systems.fussell_vesely import fussell_vesely, is_too_large
from relsheet.systems.importance import Importance, ranked
from relsheet.systems.laws import Laws, chances_at
from relsheet.systems.limits import timed
from relsheet.systems.tree import Tree, checked_tree


class Diagram:
    """A tree compiled once, to be evaluated exactly for any probabilities of its basic events.

    Its methods take each basic event's `Probabilities` or, with a `time`, its `FailureLaw`.

    Parameters
    ----------
    tree : Tree
        The system.

    References
    ----------
    Rauzy, "New algorithms for fault trees analysis" (1993). Dutuit and Rauzy, "A linear-time
    algorithm to find modules of fault trees" (1996).

    Examples
    --------
    >>> from relsheet.systems import Diagram, Node, Probabilities, Tree
    >>> tree = Tree([Node("feed", "parallel", ["a", "b"]), Node("a"), Node("b")])
    >>> chances = {"a": Probabilities.working(0.9), "b": Probabilities.working(0.8)}
    >>> diagram = Diagram(tree)
    >>> diagram.evaluate(chances)
    Probabilities(reliability=0.98, unreliability=0.02)
    >>> diagram.cut_set_counts()
    {1: 0, 2: 1}
    """

    def __init__(self, tree: Tree) -> None:
        self.tree = checked_tree(tree)
        self.examine = Examiner(tree)
        with timed():
            self.decisions = Decisions(tree)

    def __repr__(self) -> str:
        nodes = sum(len(graph.levels) for graph in self.decisions.graphs.values())
        return f"Decision diagram of {self.tree.top!r}: {nodes} nodes"

    def evaluate(self, chances: Laws, time: float | None = None) -> Probabilities:
        """The system's probabilities, with every shared node counted once."""
        result = top_event(self, chances_at(self.tree, chances, time))

        def figure(other: Tree) -> str:
            return as_fault_tree.failed(Diagram(other).evaluate(chances, time).unreliability)

        found = self.examine(chances, [time or 0], figure)
        report(found)
        return replace(result, diagnostics=found) if found else result

    @timed()
    def importance(self, chances: Laws, time: float | None = None) -> list[Importance]:
        """Every basic event's importance, the most critical first."""
        taken = chances_at(self.tree, chances, time)
        pairs, shares = element_sides(self.tree, taken), None
        if not self.tree.has_negation and not is_too_large(self.decisions):
            failing = [taken[name].unreliability for name in self.tree.elements]
            shares = fussell_vesely(self._family, failing)
        result = ranked(self.tree, self.decisions, pairs, shares)

        def figure(other: Tree) -> str:
            return as_fault_tree.most_critical(Diagram(other).importance(chances, time)[0].node)

        report(self.examine(chances, [time or 0], figure), stacklevel=4)
        return result

    @timed()
    def cut_sets(self, chances: Laws, most: int = 100, time: float | None = None) -> list[CutSet]:
        """The `most` likeliest minimal cut sets, the likeliest first."""
        most = checks.whole("most", most, 1, MAX_LISTED)
        taken = chances_at(self.tree, chances, time)
        element_sides(self.tree, taken)
        result = self._family.likeliest(taken, most)

        def figure(other: Tree) -> str:
            [first] = Diagram(other).cut_sets(chances, 1, time)
            return as_fault_tree.likeliest_cut_set("; ".join(first.elements), first.probability)

        report(self.examine(chances, [time or 0], figure), stacklevel=4)
        return result

    @timed()
    def cut_set_counts(self) -> dict[int, int]:
        """The exact number of minimal cut sets of each order, from 1 to the highest."""
        counts = self._family.counts()
        report(self.examine.structure, stacklevel=4)
        return counts

    @cached_property
    def _family(self) -> CutSetFamily:
        check_coherent(self.tree)
        return CutSetFamily(self.tree, self.decisions)


def top_event(diagram: Diagram, chances: Mapping[str, Probabilities]) -> Probabilities:
    """As `Diagram.evaluate` with no diagnostics, for probabilities that are not the user's own."""
    sides = [side for pair in element_sides(diagram.tree, chances) for side in pair]
    values, top = diagram.decisions.values([1.0, 0.0, *sides]), diagram.decisions.top
    return from_sides(values[top], values[top ^ 1], diagram.tree.logic)
