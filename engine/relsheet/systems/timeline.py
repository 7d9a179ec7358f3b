"""A system over time: its state probabilities, its mean time to failure and its availability."""

import math
from dataclasses import dataclass
from typing import Any

from relsheet import checks
from relsheet.diagnostics import Diagnostic, report, warnings_of
from relsheet.errors import InputError
from relsheet.summary import summary
from relsheet.systems import as_fault_tree
from relsheet.systems.chance import from_sides
from relsheet.systems.diagram import Diagram
from relsheet.systems.laws import FailureLaw, Laws, laws_of, restored
from relsheet.systems.limits import timed
from relsheet.systems.names import listed
from relsheet.systems.time_grids import panel_edges, proof_tests
from relsheet.systems.tree import Tree
from relsheet.text import Text

_NUMBERS_AT_ONCE = 8_000_000


@dataclass(frozen=True, repr=False)
class StateCurve:
    """The probability of each state of a system at some times.

    Attributes
    ----------
    time : float or ndarray
        The times, as given.
    working, failed : float or ndarray
        Reliability and unreliability if no element is repaired or tested. Otherwise they are the
        availability and unavailability at that instant.
    diagnostics : tuple of Diagnostic
        What to check in the input. `warnings` has their texts.

    References
    ----------
    IEC 61025, fault tree analysis; IEC 61078, reliability block diagrams.

    Examples
    --------
    >>> from relsheet.systems import FailureLaw, Node, Tree, over_time
    >>> round(over_time(Tree([Node("a")]), {"a": FailureLaw(1e-3)}, 1000).working, 4)
    0.3679
    """

    time: Any
    working: Any
    failed: Any
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.diagnostics)

    def __repr__(self) -> str:
        rows = {"time": self.time, "working": self.working, "failed": self.failed}
        return summary("System over time", rows, self.warnings)


@dataclass(frozen=True, repr=False)
class Availability:
    """The mean shares of a period in which a system is working and has failed.

    Attributes
    ----------
    availability : float
        The mean probability of working.
    unavailability : float
        Its complement. For a protective system it is the mean probability of failure on demand.
    diagnostics : tuple of Diagnostic
        What to check in the input. `warnings` has their texts.

    References
    ----------
    IEC 61508-6, Annex B: PFDavg.

    Examples
    --------
    >>> from relsheet.systems import FailureLaw, Node, Tree, availability
    >>> laws = {"a": FailureLaw(1e-6, test_interval=8760)}
    >>> round(availability(Tree([Node("a")]), laws, 8760).unavailability, 5)
    0.00437
    """

    availability: float
    unavailability: float
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.diagnostics)

    def __repr__(self) -> str:
        rows = {"availability": self.availability, "unavailability": self.unavailability}
        return summary("Means over the period", rows, self.warnings)


@timed()
def over_time(tree: Tree | Diagram, laws: Laws, times: Any) -> StateCurve:
    """The probabilities that a system is working and has failed at each of some times.

    Parameters
    ----------
    tree : Tree or Diagram
        The system.
    laws : mapping of str to FailureLaw or Probabilities
        Each basic event's law, or its probabilities if they do not change.
    times : float or array_like
        Times since all elements were new, in the unit of the laws.

    Returns
    -------
    StateCurve
        Arrays of the shape of `times`, or numbers for one time.

    References
    ----------
    IEC 61025, fault tree analysis; IEC 61078, reliability block diagrams.

    Examples
    --------
    >>> from relsheet.systems import FailureLaw, Node, Tree, over_time
    >>> tree = Tree([Node("feed", "parallel", ["a", "b"]), Node("a"), Node("b")])
    >>> over_time(tree, dict.fromkeys("ab", FailureLaw(1e-3)), [100, 1000])
    System over time
      time     [100, 1000]
      working  [0.990944, 0.600424]
      failed   [0.00905592, 0.399576]
    """
    from relsheet.numerics.arrays import floats, is_array

    points = floats("times", times)
    checks.non_negative("times", float(points.min(initial=0)))
    states = _SystemStates(tree, laws)
    working, failed = states(points.ravel()).reshape(2, *points.shape)
    ends = [float(points.min(initial=math.inf, where=points > 0)), float(points.max(initial=0))]

    def figure(other: Tree) -> str:
        return as_fault_tree.failed_at(ends[1], over_time(other, laws, ends[1]).failed)

    found = states.diagram.examine(laws, ends if ends[1] else (), figure)
    report(found, stacklevel=4)
    if is_array(times):
        return StateCurve(points, working, failed, found)
    return StateCurve(float(points), float(working), float(failed), found)


@timed()
def mttf(tree: Tree | Diagram, laws: Laws) -> float:
    """The mean time to failure of a system in which nothing is repaired.

    Parameters
    ----------
    tree : Tree or Diagram
        A system with no "not" or "xor" gate.
    laws : mapping of str to FailureLaw or Probabilities
        As for `over_time`. An event with fixed probabilities occurs at time 0 or never.

    Returns
    -------
    float
        The integral of the system's reliability over all time.

    References
    ----------
    IEC 61078, reliability block diagrams.

    Examples
    --------
    >>> from relsheet.systems import FailureLaw, Node, Tree, mttf
    >>> tree = Tree([Node("feed", "parallel", ["a", "b"]), Node("a"), Node("b")])
    >>> round(mttf(tree, dict.fromkeys("ab", FailureLaw(1e-3))), 6)
    1500.0
    """
    import numpy as np

    from relsheet.systems.quadrature import integrals

    states = _SystemStates(tree, laws)
    tree = states.diagram.tree
    if names := restored({name: laws[name] for name in tree.elements}):
        message = Text(
            "The MTTF is calculated only where nothing is repaired or proof tested, unlike "
            "{names}. Use the availability (REL_SYSTEM_AVAILABILITY).",
            names=listed(names),
        )
        raise InputError(message, "tree", tree.row(names[0]))
    if tree.has_negation:
        message = Text(
            "With not gates or xor gates a failed system may work again, so its MTTF is not "
            "calculated: remove those gates."
        )
        raise InputError(message, "tree")
    edges = panel_edges(states.laws, math.inf)
    if states(edges[-1:])[0, 0]:
        message = Text(
            "The system may never fail, so it has no finite MTTF: it can work on elements that "
            "have a fixed probability or a failure rate of 0. Give those a rate or a Weibull life."
        )
        raise InputError(message, "tree")
    mean = 0.0
    if len(edges) > 1:
        mean = float(integrals(lambda times: states(times)[:1], np.asarray(edges))[0])
    found = states.diagram.examine(laws, (), lambda other: as_fault_tree.mttf(mttf(other, laws)))
    report(found, stacklevel=4)
    return mean


@timed()
def availability(tree: Tree | Diagram, laws: Laws, period: float) -> Availability:
    """A system's mean availability and unavailability from time 0 to the end of a period.

    Parameters
    ----------
    tree : Tree or Diagram
        The system.
    laws : mapping of str to FailureLaw or Probabilities
        As for `over_time`. Each element is repaired on its own, and all tests count from time 0.
    period : float
        The length of the period, in the unit of the laws.

    Returns
    -------
    Availability
        The means of the system's exact state probabilities, not the system of the elements' means.

    References
    ----------
    IEC 61508-6, Annex B: PFDavg.

    Examples
    --------
    >>> from relsheet.systems import FailureLaw, Node, Tree, availability
    >>> tree = Tree([Node("trip", "1oo2", ["a", "b"]), Node("a"), Node("b")])
    >>> availability(tree, dict.fromkeys("ab", FailureLaw(1e-6, test_interval=8760)), 87600)
    Means over the period
      availability    0.999975
      unavailability  2.54118e-05
    """
    import numpy as np

    from relsheet.systems.quadrature import integrals

    period = checks.positive("period", period)
    states = _SystemStates(tree, laws)
    edges = np.union1d(panel_edges(states.laws, period), list(proof_tests(states.laws, period)))
    means = from_sides(*np.minimum(integrals(states, edges) / period, 1))

    def figure(other: Tree) -> str:
        return as_fault_tree.unavailability(availability(other, laws, period).unavailability)

    found = states.diagram.examine(laws, [period], figure, is_mean=True)
    report(found, stacklevel=4)
    return Availability(means.reliability, means.unreliability, found)


class _SystemStates:
    """A function of an array of times. Its rows are the probabilities of working and failed."""

    def __init__(self, tree: Tree | Diagram, laws: Laws) -> None:
        self.laws = laws_of(tree.tree if isinstance(tree, Diagram) else tree, laws)
        self.diagram = tree if isinstance(tree, Diagram) else Diagram(tree)

    def __call__(self, times: Any) -> Any:
        import numpy as np

        decisions, flip = self.diagram.decisions, int(self.diagram.tree.logic == "failure")
        found = np.empty((2, len(times)))
        at_once = max(_NUMBERS_AT_ONCE // decisions.size, 1)
        for start in range(0, len(times), at_once):
            part = times[start : start + at_once]
            sides = np.empty((2 * len(self.laws) + 2, len(part)))
            sides[0], sides[1] = 1, 0
            for number, law in enumerate(self.laws, 1):
                sides[2 * number ^ flip], sides[2 * number ^ flip ^ 1] = (
                    law.states(part)
                    if isinstance(law, FailureLaw)
                    else (law.reliability, law.unreliability)
                )
            top = decisions.top ^ flip
            found[:, start : start + at_once] = decisions.values(sides)[[top, top ^ 1]]
        return np.minimum(found, 1)
