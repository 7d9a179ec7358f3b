"""What follows from a valve's parts and structure: ST CKBA 008, 5.13 to 5.15, 6.1, 6.2 and 6.4."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from relsheet.diagnostics import quietly
from relsheet.errors import InputError
from relsheet.numerics import solvers
from relsheet.systems import (
    Bound,
    Evidence,
    Probabilities,
    RequiredReliability,
    bottom_up,
    lower_bound,
    solve_for,
)
from relsheet.text import Text, named
from relsheet.valves.critical import CriticalFailures, log_ratio
from relsheet.valves.evaluation import Evaluator, Method
from relsheet.valves.valve import Valve

_PERFECT, _FAILED = Probabilities(1.0, 0.0), Probabilities(0.0, 1.0)
_LOG_HAZARDS = (-700.0, 6.5)


@dataclass(frozen=True)
class LimitingPart:
    """`share` is the part of the valve's unreliability that would go if the part never failed."""

    code: str
    share: float
    if_perfect: Probabilities


class ByParts:
    """The figures count the common causes, and follow the method that decides."""

    def __init__(self, valve: Valve, method: Method) -> None:
        self.valve = valve
        self.evaluator = Evaluator(valve.tree, valve.probabilities, valve.groups, method)
        self.reliabilities = self.evaluator(valve.probabilities)
        self.critical = self.over_time(*valve.critical) if valve.critical else None

    def over_time(self, *codes: str) -> CriticalFailures:
        """The reliability by these failure modes, over any time."""
        valve, method = self.valve, self.evaluator.method
        return CriticalFailures(
            valve.tree, valve.probabilities, codes, valve.hours, valve.groups, method
        )

    @cached_property
    def nodes(self) -> dict[str, Probabilities]:
        """The reliability of every node, from the bottom up and with independent parts."""
        with quietly():
            return bottom_up(self.valve.tree, self.valve.probabilities)

    @cached_property
    def expected_failures(self) -> float:
        """Of all parts in the period, redundant ones too. The common share is in their rates."""
        return math.fsum(part.cumulative_hazard for part in self.valve.in_period.values())

    def _with(self, codes: tuple[str, ...], chance: Probabilities) -> Probabilities:
        return self.evaluator(self.valve.probabilities | dict.fromkeys(codes, chance)).deciding

    def limiting(self, most: int) -> list[LimitingPart]:
        """The parts that would raise the valve's reliability most if they never failed."""
        total = self.reliabilities.deciding.unreliability
        with quietly():
            ranked = self.evaluator.diagram.importance(self.valve.probabilities)
        # That ranking leaves out common causes and repeats, so it only nominates the parts.
        codes = [each.node for each in ranked if each.criticality][:most]
        grouped = [code for group in self.evaluator.groups for code in group.elements]
        found = []
        for code in dict.fromkeys([*codes, *grouped[:most], *self._repeated()[:most]]):
            perfect = self._with((code,), _PERFECT)
            if perfect.unreliability < total:
                found.append(LimitingPart(code, 1 - perfect.unreliability / total, perfect))
        return sorted(found, key=lambda each: -each.share)[:most]

    def _repeated(self) -> list[str]:
        tree, chances = self.valve.tree, self.valve.probabilities
        codes = tree.branch(tree.shared).elements if tree.shared else ()
        return sorted(codes, key=lambda code: -chances[code].cumulative_hazard)

    @property
    def is_linear(self) -> bool:
        """Whether the figure that decides is linear in each part's reliability."""
        is_exact = self.evaluator.method == "exact" or not self.valve.tree.shared
        return is_exact and not self.evaluator.groups

    def needed(self, required: float) -> RequiredReliability:
        """The least reliability of the unknown parts, all alike, at which the valve complies."""
        valve, unknown = self.valve, tuple(dict.fromkeys(self.valve.unknown))
        if self.is_linear:
            with quietly():
                return solve_for(valve.tree, valve.probabilities, unknown, required)
        if valve.tree.has_negation:
            problem = Text(
                "With a NOT gate, a better part may make a worse valve, so no least reliability "
                "can be found: remove the gate, or clear {unknown}.",
                unknown=named("unknown"),
            )
            raise InputError(problem, "unknown")
        best, worst = self._with(unknown, _PERFECT), self._with(unknown, _FAILED)
        if worst.reaches(required) or not best.reaches(required):
            return RequiredReliability(_FAILED if worst.reaches(required) else None, best, worst)

        def excess(log_hazard: float) -> float:
            reached = self._with(unknown, Probabilities.of_hazard(math.exp(log_hazard)))
            return log_ratio(reached, Probabilities.working(required))

        least, most = _LOG_HAZARDS
        if excess(least) >= 0 or excess(most) <= 0:
            return RequiredReliability(_PERFECT if excess(least) >= 0 else _FAILED, best, worst)
        return RequiredReliability(
            Probabilities.of_hazard(math.exp(solvers.log_root(excess, least, most))), best, worst
        )

    def bound(self, confidence: float) -> Bound:
        """The lower confidence bound from the tests of parts, and the estimate from them.

        The standard has no such calculation, so shared parts count once whatever the method.
        """
        valve, parts = self.valve, self.valve.in_period
        evidence = [
            Evidence(test.failures, test.exposure, {x: parts[x].duty for x in test.elements})
            for test in valve.evidence
        ]
        with quietly():
            found = lower_bound(valve.tree, valve.probabilities, evidence, confidence)
        observed = {
            code: Probabilities.of_hazard(test.failures * duty / test.exposure)
            for test in evidence
            for code, duty in test.duties.items()
        }
        # The bound is on a block's sum of hazards. Any member of a common-cause group may hold
        # all of it, so each is given all of it.
        grouped = {code for group in self.evaluator.groups for code in group.elements}
        bounded = dict.fromkeys(observed, _PERFECT)
        for block in found.blocks:
            carriers = [code for code in block.elements if code in grouped] or block.elements[:1]
            bounded |= dict.fromkeys(carriers, Probabilities.of_hazard(block.hazard))
        lower, estimate = (
            self.evaluator(valve.probabilities | x).exact for x in (bounded, observed)
        )
        return replace(found, lower=lower, estimate=estimate)
