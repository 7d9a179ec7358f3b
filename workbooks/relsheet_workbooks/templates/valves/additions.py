"""Common causes and the confidence bound, which ST CKBA 008 asks for but gives no formula for."""

from relsheet.systems import Probabilities
from relsheet.text import Text
from relsheet.valves.by_parts import ByParts
from relsheet.valves.inputs import listed
from relsheet_workbooks.templates.valves import labels
from relsheet_workbooks.templates.valves.case import ValveCase
from relsheet_workbooks.templates.valves.chapter import ADDITION, BY_DIAGRAM, Chapter, Step
from relsheet_workbooks.templates.valves.notation import equation, number

_BY_CAUSES = Text("from the bottom up, for each combination of common causes")


def common_causes(case: ValveCase, by_parts: ByParts) -> Chapter | None:
    valve = case.valve
    if not valve.groups:
        return None
    steps = [
        Step(
            Text("No common failure of {parts}", parts=listed(group.elements)),
            equation(
                "exp(−{} · {})",
                group.beta,
                number(min(valve.probabilities[code].cumulative_hazard for code in group.elements)),
            ),
            Probabilities.of_hazard(group.hazard(valve.probabilities)),
            ADDITION,
        )
        for group in valve.groups
    ]
    found, label = by_parts.reliabilities, labels.by_parts(case)
    if valve.tree.shared:
        steps += [
            Step(labels.by_method(label, "exact", case), BY_DIAGRAM, found.exact, ADDITION),
            Step(labels.by_method(label, "standard", case), _BY_CAUSES, found.standard, ADDITION),
        ]
    else:
        steps.append(Step(label, BY_DIAGRAM, found.exact, ADDITION))
    method = [
        Text(
            "The standard gives no model for common causes, so the beta-factor model is added. A "
            "share β of the failure rate of a group's most reliable part fails the whole group. "
            "Each part stays as reliable as it was."
        ),
        equation("P = exp(−β · min(−ln P_i))"),
    ]
    assumption = Text(
        "Common causes count in every figure by parts, and are never allowed to raise one."
    )
    return Chapter(Text("Common-cause failures (5.13, an addition)"), method, steps, [assumption])


def bound(case: ValveCase) -> Chapter | None:
    found = case.found.measurement.bound
    if found is None:
        return None
    steps = [
        Step(
            listed(block.elements),
            equation(
                "exp(−χ²({}; 2 · {} + 2) / (2 · {}))",
                *map(number, (block.confidence, block.failures, block.periods)),
            ),
            Probabilities.of_hazard(block.hazard),
            ADDITION,
        )
        for block in found.blocks
    ]
    estimate = Text("Reliability at the rates seen in the tests")
    steps += [
        Step(estimate, BY_DIAGRAM, found.estimate, ADDITION),
        Step(labels.bound(case), BY_DIAGRAM, found.lower, ADDITION),
    ]
    method = [
        Text(
            "The standard gives no formula for the bound, so one is added. Tested parts in series "
            "form a block, bounded by the Lindstrom-Madden method: N is its least exposure, in "
            "periods, and r the failures scaled to that exposure. Each of k blocks takes the k-th "
            "root of the confidence, γ."
        ),
        equation("P = exp(−χ²(γ; 2r + 2) / 2N)"),
    ]
    return Chapter(Text("Lower confidence bound (5.15, an addition)"), method, steps)
