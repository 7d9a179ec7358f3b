"""The inverse problem: what an unknown element must reach (ST CKBA 008, 6.4)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from relsheet import checks
from relsheet.common_diagnostics import complements
from relsheet.diagnostics import Diagnostic, report, warnings_of
from relsheet.errors import InputError
from relsheet.summary import summary
from relsheet.systems import as_fault_tree
from relsheet.systems.bottom_up import bottom_up
from relsheet.systems.chance import Probabilities, check_list, check_mapping
from relsheet.systems.diagnostics import Examiner
from relsheet.systems.diagram import Diagram, top_event
from relsheet.systems.limits import timed
from relsheet.systems.tree import Tree, checked_tree
from relsheet.text import Text, named

_WORKING, _FAILED = Probabilities(1.0, 0.0), Probabilities(0.0, 1.0)
_LOG_HAZARDS = (-700.0, 6.5)


@dataclass(frozen=True, repr=False)
class RequiredReliability:
    """What an unknown element must reach. `Need` is another name for this class.

    Attributes
    ----------
    element : Probabilities or None
        The least reliability that is enough, or None if none is.
    best : Probabilities
        The system, if the unknown element never fails: eq. (29).
    worst : Probabilities
        The system, if the unknown element has failed.
    diagnostics : tuple of Diagnostic
        What to check in the input. `warnings` has their texts.

    References
    ----------
    ST CKBA 008-2011, 6.4.

    Examples
    --------
    >>> from relsheet.systems import Node, Tree, solve_for
    >>> solve_for(Tree([Node("seal")]), {}, ["seal"], 0.95).element.reliability
    0.95
    """

    element: Probabilities | None
    best: Probabilities
    worst: Probabilities
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.diagnostics)

    def __repr__(self) -> str:
        rows = {
            "element": self.element.reliability if self.element else "out of reach",
            "system, if it never fails": self.best.reliability,
            "system, if it has failed": self.worst.reliability,
        }
        return summary("Required reliability", rows, self.warnings)


Need = RequiredReliability


@timed()
def solve_for(
    tree: Tree,
    chances: Mapping[str, Probabilities],
    unknown: Sequence[str],
    required: float,
    repeats: Literal["shared", "independent"] = "shared",
) -> RequiredReliability:
    """The reliability that unknown elements need for the system to reach a requirement.

    Parameters
    ----------
    tree : Tree
        The system.
    chances : mapping of str to Probabilities
        The probabilities of the other basic events.
    unknown : sequence of str
        The basic events to solve for. Several are taken as equally reliable.
    required : float
        The reliability required of the system.
    repeats : {"shared", "independent"}
        Whether a node that is used twice is one thing, or a separate one at each use.

    Returns
    -------
    RequiredReliability
        The least reliability, with the best and the worst that the system can do.

    References
    ----------
    ST CKBA 008-2011, eq. (28) and (33), extended to any structure as 6.4.3.2 asks.

    Examples
    --------
    >>> from relsheet.systems import Node, Probabilities, Tree, solve_for
    >>> tree = Tree([Node("feed", "parallel", ["a", "b"]), Node("a"), Node("b")])
    >>> chances = {"a": Probabilities.working(0.9), "b": Probabilities.working(0.8)}
    >>> solve_for(tree, chances, ["b"], 0.99)
    Required reliability
      element                    0.9
      system, if it never fails  1
      system, if it has failed   0.9
    """
    checked_tree(tree)
    check_mapping("chances", chances)
    check_list("unknown", unknown, str, "a list of names")
    checks.probability("required", required)
    checks.one_of("repeats", repeats, ("shared", "independent"))
    if not unknown:
        message = Text(
            "{unknown} is empty: name the element to solve for.", unknown=named("unknown")
        )
        raise InputError(message, "unknown")
    tree.check_elements(unknown, "unknown")
    is_shared = repeats == "shared"
    need = _solved(tree, chances, unknown, required, is_shared)

    def figure(other: Tree) -> str:
        element = _solved(other, chances, unknown, required, is_shared).element
        return as_fault_tree.needed(element.reliability if element else None)

    known = {name: each for name, each in chances.items() if name not in unknown}
    found = (*Examiner(tree, is_shared)(known, (), figure), *complements(required=required))
    report(found, stacklevel=4)
    return replace(need, diagnostics=found)


def _solved(
    tree: Tree,
    chances: Mapping[str, Probabilities],
    unknown: Sequence[str],
    required: float,
    is_shared: bool,
) -> RequiredReliability:
    diagram = Diagram(tree) if is_shared else None

    def system(chance: Probabilities) -> Probabilities:
        trial = {**chances, **dict.fromkeys(unknown, chance)}
        return top_event(diagram, trial) if diagram else bottom_up(tree, trial)[tree.top]

    best, worst = system(_WORKING), system(_FAILED)
    is_linear = len(set(unknown)) == 1 and (diagram is not None or not tree.shared)
    if tree.has_negation and not (is_linear and best.unreliability <= worst.unreliability):
        raise InputError(
            Text(
                "With not gates or xor gates, a better element may make a worse system, so there "
                "is no least reliability to find: remove those gates."
            ),
            "unknown",
        )
    if worst.reaches(required):
        return RequiredReliability(_FAILED, best, worst)
    if not best.reaches(required):
        return RequiredReliability(None, best, worst)
    if _margin(best, required) <= 0:
        return RequiredReliability(_WORKING, best, worst)
    if is_linear:
        spare, lacking = _margin(best, required), -_margin(worst, required)
        return RequiredReliability(
            Probabilities(lacking / (spare + lacking), spare / (spare + lacking)), best, worst
        )
    # Bisection on the logarithm of the hazard gives the same relative precision at any size.
    enough, too_much = _LOG_HAZARDS
    for _ in range(62):
        middle = (enough + too_much) / 2
        if _margin(system(Probabilities.of_hazard(math.exp(middle))), required) >= 0:
            enough = middle
        else:
            too_much = middle
    return RequiredReliability(Probabilities.of_hazard(math.exp(enough)), best, worst)


def _margin(chance: Probabilities, required: float) -> float:
    """reliability - required, from the side that keeps its digits."""
    if required > 0.5:
        return (1 - required) - chance.unreliability
    return chance.reliability - required
