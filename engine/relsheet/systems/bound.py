"""A lower confidence bound on a system's reliability from tests of its parts.

An addition: ST CKBA 008, 5.15, sets the confidence and gives no formula. Failure counts are taken
as Poisson, which suits constant rates and tests that ran for a set time or number of cycles.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from relsheet import checks
from relsheet.diagnostics import Diagnostic, report, warnings_of
from relsheet.errors import InputError
from relsheet.summary import summary
from relsheet.systems import as_fault_tree
from relsheet.systems.chance import Probabilities, check_list, check_mapping
from relsheet.systems.diagram import Diagram, top_event
from relsheet.systems.tree import Tree, checked_tree
from relsheet.text import Text, named

MAX_FAILURES = 10**9


@dataclass(frozen=True)
class Evidence:
    """The test record of one kind of part.

    Parameters
    ----------
    failures : int
        The number of failures in the tests.
    exposure : float
        The total time or number of cycles in the tests.
    duties : mapping of str to float
        The basic events of this kind, each with its own time or cycles in the period of service.

    References
    ----------
    ST CKBA 008-2011, 5.15.

    Examples
    --------
    >>> from relsheet.systems import Evidence
    >>> Evidence(0, 1000, {"a": 100})
    Evidence(failures=0, exposure=1000, duties={'a': 100})
    """

    failures: int
    exposure: float
    duties: Mapping[str, float]

    def __post_init__(self) -> None:
        checks.whole("failures", self.failures, 0, MAX_FAILURES)
        checks.positive("exposure", self.exposure)
        check_mapping("duties", self.duties)
        for duty in self.duties.values():
            checks.non_negative("duty", duty)


@dataclass(frozen=True)
class SeriesBlock:
    """Tested elements in series, with the bound on their joint cumulative hazard.

    `periods` is the least exposure among them, counted in periods of service, and `failures` the
    number that the whole block would be expected to show in that many.
    """

    elements: tuple[str, ...]
    periods: float
    failures: float
    confidence: float
    hazard: float


@dataclass(frozen=True, repr=False)
class Bound:
    """A lower confidence limit of a system's reliability.

    Attributes
    ----------
    lower : Probabilities
        The limit.
    estimate : Probabilities
        The system at the observed failure rates.
    blocks : tuple
        The groups of tested elements in series, each with its own limit.
    untested : tuple of str
        The basic events that kept their given probabilities, as if those were known exactly.
    diagnostics : tuple of Diagnostic
        What to check in the input. `warnings` has their texts.

    References
    ----------
    ST CKBA 008-2011, 5.15.

    Examples
    --------
    >>> from relsheet.systems import Evidence, Node, Tree, lower_bound
    >>> bound = lower_bound(Tree([Node("a")]), {}, [Evidence(0, 1000, {"a": 100})], 0.9)
    >>> round(bound.lower.reliability, 4)
    0.7943
    """

    lower: Probabilities
    estimate: Probabilities
    blocks: tuple[SeriesBlock, ...]
    untested: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.diagnostics)

    def __repr__(self) -> str:
        rows = {
            "lower confidence limit": self.lower.reliability,
            "estimate": self.estimate.reliability,
            "untested elements": len(self.untested),
        }
        return summary("Reliability from tests of parts", rows, self.warnings)


def lower_bound(
    tree: Tree,
    chances: Mapping[str, Probabilities],
    evidence: Sequence[Evidence],
    confidence: float,
) -> Bound:
    """The system's reliability with each series block at its own confidence bound.

    A block is bounded by Lindstrom and Madden's method, which is the exact chi-squared bound for
    one part. With k blocks each has the confidence ** (1 / k), so that all hold together with at
    least the confidence asked. That is conservative for a system with redundancy.

    Parameters
    ----------
    tree : Tree
        The system.
    chances : mapping of str to Probabilities
        The probabilities of the basic events that were not tested.
    evidence : sequence of Evidence
        The tests of each kind of part.
    confidence : float
        One-sided, 0.5 or more.

    Returns
    -------
    Bound
        The lower confidence limit and the estimate.

    References
    ----------
    Lindstrom and Madden's method, as an addition to ST CKBA 008-2011, 5.15.

    Examples
    --------
    >>> from relsheet.systems import Evidence, Node, Tree, lower_bound
    >>> tree = Tree([Node("feed", "parallel", ["a", "b"]), Node("a"), Node("b")])
    >>> lower_bound(tree, {}, [Evidence(0, 1000, {name: 100}) for name in "ab"], 0.9)
    Reliability from tests of parts
      lower confidence limit  0.933984
      estimate                1
      untested elements       0
    """
    checked_tree(tree)
    check_mapping("chances", chances)
    check_list("evidence", evidence, Evidence, "a list of Evidence")
    checks.probability("confidence", confidence)
    if confidence < 0.5:
        raise checks.refusal("confidence", confidence, Text("enter 0.5 or more."))
    if tree.has_negation:
        message = Text("A confidence limit needs a tree with no not gate or xor gate: remove them.")
        raise InputError(message, "tree")
    tested = _by_element(tree, evidence)
    groups = _series_blocks(tree, tested)
    blocks = tuple(_bounded(names, tested, confidence ** (1 / len(groups))) for names in groups)

    observed = {
        name: Probabilities.of_hazard(each.failures * each.duties[name] / each.exposure)
        for name, each in tested.items()
    }
    # A block's elements act only through their product, so the first can carry it all.
    bounded = dict.fromkeys(tested, Probabilities(1.0, 0.0))
    bounded |= {block.elements[0]: Probabilities.of_hazard(block.hazard) for block in blocks}
    diagram = Diagram(tree)
    lower, estimate = (top_event(diagram, {**chances, **each}) for each in (bounded, observed))
    untested = tuple(name for name in tree.elements if name not in tested)

    def figure(other: Tree) -> str:
        bound = lower_bound(other, chances, evidence, confidence)
        return as_fault_tree.lower_limit(bound.lower.reliability)

    found = diagram.examine({name: chances[name] for name in untested}, (), figure)
    report(found)
    return Bound(lower, estimate, blocks, untested, found)


def _by_element(tree: Tree, evidence: Sequence[Evidence]) -> dict[str, Evidence]:
    tested: dict[str, Evidence] = {}
    for row, each in enumerate(evidence):
        tree.check_elements(each.duties, "evidence", row)
        for name in each.duties:
            if name in tested:
                raise InputError(
                    Text(
                        "{evidence} has {name} twice: add up its failures and exposures in one "
                        "row.",
                        evidence=named("evidence"),
                        name=repr(name),
                    ),
                    "evidence",
                    row,
                )
            tested[name] = each
    if not tested:
        message = Text(
            "{evidence} names no element: enter the tests of a part.", evidence=named("evidence")
        )
        raise InputError(message, "evidence")
    return tested


def _series_blocks(tree: Tree, tested: Mapping[str, Evidence]) -> list[tuple[str, ...]]:
    """The tested elements, grouped by the places that they reach through series gates alone."""
    places: dict[str, set[tuple[str, int]]] = defaultdict(set)
    whole = {(tree.top, -1)}
    places[tree.top] = whole
    for node in reversed(tree.bottom_up):
        # What stops the whole system has no further effect elsewhere.
        if whole <= places[node.name]:
            places[node.name] = whole
        is_series = tree.failures_needed(node) == 1
        for position, name in enumerate(node.inputs):
            places[name] |= places[node.name] if is_series else {(node.name, position)}
    blocks: dict[frozenset[tuple[str, int]], list[str]] = defaultdict(list)
    for name in tested:
        blocks[frozenset(places[name])].append(name)
    return [tuple(names) for names in blocks.values()]


def _bounded(
    names: tuple[str, ...], tested: Mapping[str, Evidence], confidence: float
) -> SeriesBlock:
    from scipy.special import gammaincinv

    # Elements that share one row of evidence share its error, so their duties add up.
    weights: dict[int, float] = defaultdict(float)
    for name in names:
        weights[id(tested[name])] += tested[name].duties[name] / tested[name].exposure
    counts = {id(tested[name]): tested[name].failures for name in names}
    heaviest = max(weights.values())
    if not 0 < heaviest < math.inf or math.isinf(1 / heaviest):
        raise InputError(
            Text(
                "In {evidence}, {name} has no operating time in the period, or one out of all "
                "proportion to its time on test: check both, or remove the row.",
                evidence=named("evidence"),
                name=repr(names[0]),
            ),
            "evidence",
        )
    failures = sum(counts[row] * (weight / heaviest) for row, weight in weights.items())
    hazard = heaviest * float(gammaincinv(failures + 1, confidence))
    return SeriesBlock(names, 1 / heaviest, failures, confidence, hazard)
