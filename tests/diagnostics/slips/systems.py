"""Slips in fault trees and block diagrams."""

from relsheet import systems
from relsheet.systems import FailureLaw, Node, Probabilities, Tree
from tests.diagnostics.slip import Slip

KEYS = ("probability", "rate", "shape", "scale", "repair_rate", "test_interval")


def pair(name, rule, data, time=8760, logic="failure", names=("a", "b"), gate="and"):
    """Two like elements under one gate, through every route."""
    events, inputs = list(dict.fromkeys(names)), "; ".join(names)
    cells = [data.get(key) for key in KEYS]
    stated = {"logic": logic} if logic else {}

    def library():
        tree = Tree([Node("top", gate, names), *map(Node, events)], **stated)
        if "probability" not in data:
            return systems.availability(tree, dict.fromkeys(events, FailureLaw(**data)), time)
        given = Probabilities.failing if logic == "failure" else Probabilities.working
        return systems.Diagram(tree).evaluate(dict.fromkeys(events, given(data["probability"])))

    table = [["node", "gate", "inputs", *KEYS], ["top", gate, inputs]]
    table += [[event, None, None, *cells] for event in events]
    rows = [("top", None, gate, inputs), *((event, None, None, None, *cells) for event in events)]
    formula = "REL_SYSTEM_AVAILABILITY", {"tree": table, "period": time, **stated}
    workbook = "system", {"tree": rows, "time": time, "name": "Hoist", **stated}
    # A workbook cannot be run without its logic.
    return Slip(name, rule, library, formula, workbook if logic else None)


SMALL = {"probability": 0.01}
SLIPS = [
    pair("fault tree without logic", "logic_not_given", {"rate": 1e-6}, logic=None, gate="or"),
    pair("reliabilities in a fault tree", "likely_to_fail", {"probability": 0.99}),
    pair("failure probabilities in a block diagram", "likely_to_fail", SMALL, logic="success"),
    pair("one supply in two spellings", "look_alike_names", SMALL, names=("П", "п")),
    pair("one pump listed twice", "repeated_input", SMALL, names=("a", "a")),
    pair("two like parts in series", "repeated_input", SMALL, names=("a", "a"), gate="or"),
    pair("rate per million hours", "high_failure_rate", {"rate": 2.5}),
    pair("MTBF as the rate", "high_failure_rate", {"rate": 40000}, time=24),
    pair("MTTR of 8 as the rate", "repair_time_as_rate", {"rate": 9e-5, "repair_rate": 8}),
    pair("MTTR of 2 as the rate", "repair_time_as_rate", {"rate": 1e-3, "repair_rate": 2}),
    pair("rates swapped", "repair_slower_than_failure", {"rate": 0.005, "repair_rate": 1e-5}),
    pair("interval in months", "short_test_interval", {"rate": 3e-6, "test_interval": 6}),
    pair("all times in years", "short_test_interval", {"rate": 3e-6, "test_interval": 1}, time=10),
    pair("period in years", "time_before_first_test", {"rate": 1e-5, "test_interval": 8760}, 10),
    pair("scale in thousands of hours", "time_beyond_life", {"shape": 2, "scale": 45}),
    pair("rate per year", "time_beyond_life", {"rate": 0.005}),
    pair("shape and scale swapped", "high_weibull_shape", {"shape": 900, "scale": 1.8}),
    Slip(
        "MTBF as a standby unit's rate",
        "time_beyond_life",
        lambda: systems.standby(1, 2, 5000, 8760),
        ("REL_STANDBY", {"m": 1, "n": 2, "rate": 5000, "time": 8760}),
        None,
    ),
    Slip(
        "probability of failure as the requirement",
        "complement",
        lambda: systems.solve_for(Tree([Node("a")]), {}, ["a"], 1e-3),
        ("REL_SYSTEM_INVERSE", {"tree": [["a"]], "unknown": "a", "required": 1e-3}),
        None,
    ),
]
