"""Common-cause failures by the beta-factor model.

An addition: ST CKBA 008, 5.13, asks that they be considered and gives no model.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from relsheet import checks
from relsheet.diagnostics import report
from relsheet.errors import InputError
from relsheet.systems.chance import Probabilities, check_list, element_sides
from relsheet.systems.diagnostics import Examiner
from relsheet.systems.diagram import Diagram, top_event
from relsheet.systems.names import free_name
from relsheet.systems.tree import Node, Tree
from relsheet.text import Text, named


@dataclass(frozen=True)
class CommonCause:
    """Basic events that one cause fails together: a group of the beta-factor model.

    Parameters
    ----------
    elements : sequence of str
        The names of two or more basic events.
    beta : float
        The common cause's share of the failure rate of the most reliable of them.

    References
    ----------
    ST CKBA 008-2011, 5.13, which asks that common causes be considered and gives no model.

    Examples
    --------
    >>> from relsheet.systems import CommonCause
    >>> CommonCause(["a", "b"], 0.1)
    CommonCause(elements=['a', 'b'], beta=0.1)
    """

    elements: Sequence[str]
    beta: float

    def __post_init__(self) -> None:
        check_list("elements", self.elements, str, "a list of names")
        checks.probability("beta", self.beta, closed=True)

    def hazard(self, chances: Mapping[str, Probabilities]) -> float:
        """beta times the hazard -ln P of the most reliable member, so that it fits every member."""
        return self.beta and self.beta * min(chances[name].hazard for name in self.elements)


def with_common_causes(
    tree: Tree, chances: Mapping[str, Probabilities], groups: Sequence[CommonCause]
) -> Probabilities:
    """The system's exact probabilities, given its common-cause groups.

    Each member becomes its own failures in series with the group's cause. The cause's cumulative
    hazard is taken out of the member's own, so every member stays as reliable as it was.

    Parameters
    ----------
    tree : Tree
        The system.
    chances : mapping of str to Probabilities
        The probabilities of each basic event.
    groups : sequence of CommonCause
        A basic event may belong to one group.

    Returns
    -------
    Probabilities
        Those of the system.

    References
    ----------
    The beta-factor model, as an addition to ST CKBA 008-2011, 5.13.

    Examples
    --------
    >>> from relsheet.systems import CommonCause, Node, Probabilities, Tree, with_common_causes
    >>> tree = Tree([Node("feed", "parallel", ["a", "b"]), Node("a"), Node("b")])
    >>> chances = {"a": Probabilities.working(0.9), "b": Probabilities.working(0.8)}
    >>> with_common_causes(tree, chances, [CommonCause(["a", "b"], 0.1)])
    Probabilities(reliability=0.972374, unreliability=0.0276261)
    """
    check_list("groups", groups, CommonCause, "a list of CommonCause")
    element_sides(tree, chances)
    _check(tree, groups)
    nodes, split = dict(tree.by_name), dict(chances)

    def add(wanted: str, hazard: float) -> str:
        name = free_name(wanted, nodes)
        nodes[name], split[name] = Node(name), Probabilities.of_hazard(hazard)
        return name

    for index, group in enumerate(groups):
        common = group.hazard(chances)
        cause = add(f"cause {index}", common)
        for name in group.elements:
            own = add(name, chances[name].hazard - common if common < math.inf else math.inf)
            nodes[name] = Node(name, tree.in_series, (own, cause))
    result = top_event(Diagram(Tree(list(nodes.values()), tree.logic)), split)
    found = Examiner(tree)(chances)
    report(found)
    return replace(result, diagnostics=found)


def _check(tree: Tree, groups: Sequence[CommonCause]) -> None:
    seen: set[str] = set()
    for row, group in enumerate(groups):
        tree.check_elements(group.elements, "groups", row)
        if len(group.elements) < 2:
            raise InputError(
                Text(
                    "A common-cause group needs two or more members: separate them with semicolons."
                ),
                "groups",
                row,
            )
        for name in group.elements:
            if name in seen:
                message = Text(
                    "{groups} has {name} twice: it can belong to one group only.",
                    groups=named("groups"),
                    name=repr(name),
                )
                raise InputError(message, "groups", row)
            seen.add(name)
