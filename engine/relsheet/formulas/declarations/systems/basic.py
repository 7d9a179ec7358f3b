"""Formulas for the probability of a fault tree or a block diagram."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

from relsheet.diagnostics import report
from relsheet.errors import InputError
from relsheet.formulas.arguments.systems import (
    EVIDENCE,
    GROUPS,
    TREE_WITH_GROUPS,
    Names,
    spelling_of,
    system_at,
    system_of,
)
from relsheet.formulas.cells.ranges import Rows
from relsheet.formulas.cells.readers import Choice, Probability
from relsheet.formulas.cells.tables import Table
from relsheet.formulas.declarations.systems.common import (
    CATEGORY,
    EXAMPLE,
    LOGIC,
    STATES,
    TIME,
    TREE,
    cost,
    on_a_tree,
)
from relsheet.formulas.spec import Argument, RecordResult, TableResult, formula
from relsheet.text import Text, named

if TYPE_CHECKING:
    from relsheet.systems.tree import Logic

_REPEATS = Argument(
    "repeats",
    Choice({"shared": ("общие",), "independent": ("независимые",)}),
    "shared (default): a node used twice is one thing, and the result is exact. "
    "independent: the bottom-up figure of ST CKBA 008.",
    "shared",
)
_MEASURES = {
    "node": "The basic event. Below, Q is the probability that the system has failed; Q1 is Q "
    "given this event, and Q0 is Q without it.",
    "birnbaum": "Q1 - Q0.",
    "criticality": "(Q - Q0) / Q: the share of Q that would go if the element never failed.",
    "fussell_vesely": "The probability of a minimal cut set with this event, divided by Q.",
    "risk_achievement_worth": "Q1 / Q.",
    "risk_reduction_worth": "Q / Q0. Empty if the system cannot fail without this event.",
    "diagnostic": "The probability of this event, given that the system has failed.",
    "fussell_vesely_from": "`cut sets`; or `criticality` where Fussell-Vesely is given as (Q - "
    "Q0) / Q, for a tree with not or xor gates or with very many cut sets.",
}


@formula(
    "REL_SYSTEM",
    "Reliability of a system of elements and gates, exact when a node is used more than once.",
    CATEGORY,
    [TREE, LOGIC, _REPEATS],
    RecordResult(STATES),
    example={"tree": EXAMPLE},
    cost=cost(1),
    later=[TIME],
)
@on_a_tree(lambda say, result: say.failed(result["unreliability"]))
def system(
    tree: Table, logic: "Logic | None", repeats: str, time: float | None
) -> dict[str, float]:
    from relsheet.systems import Diagram, bottom_up
    from relsheet.systems.diagnostics import Examiner
    from relsheet.systems.laws import chances_at

    structure, laws = system_at(tree, logic, time)
    for index, row in enumerate(tree):
        if row["probability"] is None and (row["repair_rate"] or row["test_interval"]):
            message = Text(
                "{name} is repaired or proof tested, so the result would be an availability and "
                "not a reliability: use REL_SYSTEM_STATE or REL_SYSTEM_AVAILABILITY.",
                name=repr(row["node"]),
            )
            raise InputError(message, "tree", index)
    if repeats == "shared":
        result = Diagram(structure).evaluate(laws, time)
    else:
        result = bottom_up(structure, chances_at(structure, laws, time))[structure.top]
        report(Examiner(structure, shares_nodes=False)(laws, [time or 0]))
    return {"reliability": result.reliability, "unreliability": result.unreliability}


@formula(
    "REL_SYSTEM_IMPORTANCE",
    "Importance of each basic event, the most critical first: Birnbaum, criticality, "
    "Fussell-Vesely, risk achievement worth and risk reduction worth.",
    CATEGORY,
    [TREE, LOGIC, TIME],
    TableResult(_MEASURES),
    example={"tree": EXAMPLE},
    cost=cost(1.5),
)
@on_a_tree(lambda say, rows: say.most_critical(rows[0][0]))
def system_importance(tree: Table, logic: "Logic | None", time: float | None) -> list[list[Any]]:
    from relsheet.systems import Diagram

    structure, laws = system_at(tree, logic, time)
    ranked = Diagram(structure).importance(laws, time)
    return [[getattr(each, key) for key in _MEASURES] for each in ranked]


@formula(
    "REL_SYSTEM_INVERSE",
    "The least reliability of an unknown element at which the system meets its requirement "
    "(ST CKBA 008, 6.4).",
    CATEGORY,
    [
        TREE,
        Argument(
            "unknown",
            Names(),
            "The element to solve for; its probability may be empty. Several, separated by "
            "semicolons, are taken as equally reliable.",
        ),
        Argument("required", Probability(), "The reliability required of the system."),
        LOGIC,
        _REPEATS,
    ],
    RecordResult(
        {
            "reliability": "The least reliability of the unknown element.",
            "unreliability": "Its complement.",
            "best_system": "The system's reliability if that element never fails.",
        }
    ),
    example={"tree": EXAMPLE, "unknown": "motor", "required": 0.98},
    cost=cost(3),
)
@on_a_tree(lambda say, result: say.needed(result["reliability"]))
def system_inverse(
    tree: Table,
    unknown: tuple[str, ...],
    required: float,
    logic: "Logic | None",
    repeats: Literal["shared", "independent"],
) -> dict[str, float]:
    from relsheet.systems import solve_for

    unknown = spelling_of(tree)(unknown)
    structure, chances = system_of(tree, logic, unknown)
    need = solve_for(structure, chances, unknown, required, repeats)
    if need.element is None:
        raise InputError(
            Text(
                "{name} is {required:.15g}, but the system reaches only {best:.12g} even if "
                "{unknown} never fails: improve other elements.",
                name=named("required"),
                required=required,
                best=need.best.reliability,
                unknown="; ".join(unknown),
            ),
            "required",
        )
    return {
        "reliability": need.element.reliability,
        "unreliability": need.element.unreliability,
        "best_system": need.best.reliability,
    }


@formula(
    "REL_SYSTEM_COMMON_CAUSE",
    "Reliability of a system with beta-factor common-cause groups. An addition to ST CKBA 008, "
    "5.13, which gives no formula.",
    CATEGORY,
    [
        replace(TREE, reader=TREE_WITH_GROUPS),
        Argument(
            "groups",
            GROUPS,
            "Columns elements (separated by semicolons) and beta, the share of the failure rate "
            "that is common to them.",
        ),
        LOGIC,
    ],
    RecordResult(STATES),
    example={"tree": EXAMPLE, "groups": [["elements", "beta"], ["motor; handwheel", 0.1]]},
    cost=cost(2),
)
@on_a_tree(lambda say, result: say.failed(result["unreliability"]))
def system_common_cause(tree: Table, groups: Rows, logic: "Logic | None") -> dict[str, float]:
    from relsheet.systems import CommonCause, with_common_causes

    spelled = spelling_of(tree)
    causes = [CommonCause(spelled(row["elements"]), row["beta"]) for row in groups]
    result = with_common_causes(*system_of(tree, logic), causes)
    return {"reliability": result.reliability, "unreliability": result.unreliability}


@formula(
    "REL_SYSTEM_BOUND",
    "Lower confidence bound on a system's reliability from tests of its parts. An addition to "
    "ST CKBA 008, 5.15, which gives no formula.",
    CATEGORY,
    [
        TREE,
        Argument(
            "evidence",
            EVIDENCE,
            "Columns elements, failures, exposure (the total in the tests) and duty (of each "
            "element in the period, in the same unit). Untested elements keep their probability.",
        ),
        Argument(
            "confidence",
            Probability(),
            "One-sided confidence: 0.95 in safety systems, 0.9 in normal operation.",
        ),
        LOGIC,
    ],
    RecordResult(
        {
            "lower": "The lower confidence limit of the system's reliability.",
            "estimate": "Its reliability at the observed failure rates.",
            "untested": "The number of elements whose probability was taken as known.",
        }
    ),
    example={
        "tree": EXAMPLE,
        "evidence": [["elements", "failures", "exposure", "duty"], ["motor", 1, 400000, 30000]],
        "confidence": 0.9,
    },
    cost=cost(2),
)
@on_a_tree(lambda say, result: say.lower_limit(result["lower"]))
def system_bound(
    tree: Table, evidence: Rows, confidence: float, logic: "Logic | None"
) -> dict[str, float]:
    from relsheet.systems import Evidence, lower_bound

    spelled = spelling_of(tree)
    tests = [
        Evidence(
            row["failures"], row["exposure"], dict.fromkeys(spelled(row["elements"]), row["duty"])
        )
        for row in evidence
    ]
    tested = {name for test in tests for name in test.duties}
    bound = lower_bound(*system_of(tree, logic, tested), tests, confidence)
    return {
        "lower": bound.lower.reliability,
        "estimate": bound.estimate.reliability,
        "untested": len(bound.untested),
    }
