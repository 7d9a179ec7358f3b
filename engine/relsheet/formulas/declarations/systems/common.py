"""What the formulas of systems share."""

from collections.abc import Callable, Mapping
from functools import wraps
from types import ModuleType
from typing import Any

from relsheet.diagnostics import collecting, report
from relsheet.formulas.arguments import systems
from relsheet.formulas.cells.readers import NonNegative
from relsheet.formulas.spec import Argument

CATEGORY = "Systems"

TREE = Argument(
    "tree",
    systems.TREE,
    "Columns node, gate (and, or, not, xor, series, parallel, 2oo3, or k for at least k), inputs "
    "(separated by semicolons) and probability. In place of a probability: rate, with or without "
    "repair_rate or test_interval; or Weibull shape and scale.",
)
LOGIC = Argument(
    "logic",
    systems.LOGIC,
    "success (default): gates and probabilities speak of working. failure: a fault tree. A table "
    "with the column failure_probability, or an Open-PSA file, is always a fault tree.",
    None,
)
TIME = Argument(
    "time",
    NonNegative(),
    "The time at which basic events with a rate or a Weibull life are taken.",
    None,
)
EXAMPLE = [
    ["node", "gate", "inputs", "probability"],
    ["valve", "and", "body; drive", None],
    ["drive", "or", "motor; handwheel", None],
    ["body", None, None, 0.99],
    ["motor", None, None, 0.9],
    ["handwheel", None, None, 0.95],
]
STATES = {
    "reliability": "The probability that the system works.",
    "unreliability": "The probability that it fails: that of the top event of a fault tree.",
}


def cost(passes: float) -> Callable[[Mapping[str, Any]], float]:
    """Time grows with the rows, and faster with shared nodes. A hard tree stops by the clock."""

    def estimate(values: Mapping[str, Any]) -> float:
        rows = values["tree"]
        repeats = sum(len(row["inputs"] or ()) for row in rows) - len(rows) + 1
        votes = sum(row["gate"] * len(row["inputs"] or ()) for row in rows if _is_vote(row))
        shared = 0 if values.get("repeats") == "independent" else max(repeats, 0)
        diagram = 2e-3 * bool(shared) + 1e-5 * shared**1.5 + 2e-6 * votes
        return float(min(passes * (1e-4 + 3e-5 * len(rows) + min(diagram, 2)), 8))

    return estimate


def _is_vote(row: Mapping[str, Any]) -> bool:
    return isinstance(row["gate"], int) and row["gate"] < len(row["inputs"] or ())


def on_a_tree(
    figure: Callable[[ModuleType, Any], str],
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Gives all steps of a formula one time limit, and reports a `logic` that is left out.

    A table's probabilities change their meaning with the logic, which the library cannot know, so
    the fault tree's result comes from reading the table again. `figure` words that result, given
    the module `as_fault_tree`, which is not imported until a formula is called.
    """

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def limited(**values: Any) -> Any:
            from relsheet.systems import as_fault_tree
            from relsheet.systems.limits import timed

            def other() -> str:
                return figure(as_fault_tree, function(**values | {"logic": "failure"}))

            with timed(), collecting() as found:
                answer = function(**values)
            if values["logic"] is None:
                report(systems.unstated_logic(values["tree"], other))
            report(found)
            return answer

        return limited

    return decorate
