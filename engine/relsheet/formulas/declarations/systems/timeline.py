"""Formulas for systems over time, and for standby redundancy."""

from typing import TYPE_CHECKING, Any

from relsheet.formulas.arguments.systems import system_at, system_over_time
from relsheet.formulas.cells.ranges import Rows, Values
from relsheet.formulas.cells.readers import NonNegative, Positive, Whole
from relsheet.formulas.cells.tables import Table
from relsheet.formulas.declarations.systems.common import (
    CATEGORY,
    LOGIC,
    TIME,
    TREE,
    cost,
    on_a_tree,
)
from relsheet.formulas.spec import Argument, RecordResult, ScalarResult, TableResult, formula

if TYPE_CHECKING:
    from relsheet.systems.tree import Logic

_STATES = {
    "working": "The probability that the system is working at that time.",
    "failed": "The probability that it is in a failed state.",
}
_PUMPS = [
    ["node", "gate", "inputs", "rate"],
    ["feed", "series", "tank; pumps", None],
    ["pumps", "parallel", "A; B", None],
    ["tank", None, None, 1e-6],
    ["A", None, None, 1e-4],
    ["B", None, None, 1e-4],
]
_SENSORS = [
    ["node", "gate", "inputs", "rate", "test_interval"],
    ["trip", "1oo2", "A; B", None, None],
    ["A", None, None, 1e-6, 8760],
    ["B", None, None, 1e-6, 8760],
]


@formula(
    "REL_SYSTEM_OVER_TIME",
    "The probabilities that a system is working and has failed at each time: its reliability if "
    "nothing is repaired or proof tested, and otherwise its availability at that instant.",
    CATEGORY,
    [
        TREE,
        Argument(
            "times",
            Values(NonNegative()),
            "Times since all elements were new, in the unit of the rates.",
        ),
        LOGIC,
    ],
    TableResult({"time": "The time.", **_STATES}),
    example={"tree": _PUMPS, "times": [1000, 8760]},
    cost=cost(2),
)
@on_a_tree(lambda say, rows: say.failed_at(*max((row[0], row[2]) for row in rows)))
def system_at_times(tree: Table, times: Rows, logic: "Logic | None") -> list[tuple[Any, ...]]:
    from relsheet.systems import over_time

    curve = over_time(*system_over_time(tree, logic), list(times))
    return list(zip(times, curve.working.tolist(), curve.failed.tolist(), strict=True))


@formula(
    "REL_SYSTEM_STATE",
    "The probabilities that a system is working and has failed at one time, for any kind of basic "
    "event. With repair or proof tests they are availabilities.",
    CATEGORY,
    [TREE, TIME, LOGIC],
    RecordResult(_STATES),
    example={"tree": _PUMPS, "time": 8760},
    cost=cost(1),
)
@on_a_tree(lambda say, result: say.failed(result["failed"]))
def system_state(tree: Table, time: float | None, logic: "Logic | None") -> dict[str, float]:
    from relsheet.systems import Diagram

    structure, laws = system_at(tree, logic, time)
    result = Diagram(structure).evaluate(laws, time)
    return {"working": result.reliability, "failed": result.unreliability}


@formula(
    "REL_SYSTEM_MTTF",
    "Mean time to failure of a system whose elements have rates or Weibull lives and are not "
    "repaired.",
    CATEGORY,
    [TREE, LOGIC],
    ScalarResult("mttf"),
    example={"tree": _PUMPS},
    cost=cost(6),
)
@on_a_tree(lambda say, mean: say.mttf(mean))
def system_mttf(tree: Table, logic: "Logic | None") -> float:
    from relsheet.systems import mttf

    return mttf(*system_over_time(tree, logic))


@formula(
    "REL_SYSTEM_AVAILABILITY",
    "Mean availability over a period, with repair or proof tests. For a protective system, the "
    "unavailability is the mean probability of failure on demand (PFDavg).",
    CATEGORY,
    [
        TREE,
        Argument("period", Positive(), "The period from time 0, in the unit of the rates."),
        LOGIC,
    ],
    RecordResult(
        {
            "availability": "The mean probability that the system is working.",
            "unavailability": "The mean probability that it is in a failed state: PFDavg.",
        }
    ),
    example={"tree": _SENSORS, "period": 87600},
    cost=cost(6),
)
@on_a_tree(lambda say, result: say.unavailability(result["unavailability"]))
def system_availability(tree: Table, period: float, logic: "Logic | None") -> dict[str, float]:
    from relsheet.systems import availability

    return vars(availability(*system_over_time(tree, logic), period))


@formula(
    "REL_STANDBY",
    "Reliability and MTTF of m working units with n - m cold or warm spares. Switching never "
    "fails, and nothing is repaired.",
    CATEGORY,
    [
        Argument("m", Whole(1), "The number of units that must work."),
        Argument("n", Whole(1), "The number of all units, working and spare."),
        Argument("rate", Positive(), "The failure rate of a working unit."),
        Argument("time", NonNegative(), "The mission time, in the unit of the rates."),
        Argument(
            "idle_rate",
            NonNegative(),
            "The failure rate of a waiting spare. Default 0: cold standby.",
            0.0,
        ),
    ],
    RecordResult(
        {
            "reliability": "The probability that m units are still working at the time.",
            "mttf": "The mean time to failure of the group.",
            "unreliability": "The complement of the reliability, to full precision.",
        }
    ),
    example={"m": 1, "n": 2, "rate": 1e-4, "time": 8760},
    diagnosed=True,
)
def standby_group(m: int, n: int, rate: float, time: float, idle_rate: float) -> dict[str, float]:
    from relsheet.systems import standby

    return vars(standby(m, n, rate, time, idle_rate))
