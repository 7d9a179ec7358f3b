"""Formulas for minimal cut sets."""

from typing import TYPE_CHECKING

from relsheet.diagnostics import report
from relsheet.formulas.arguments.systems import count_in_cell, given_laws, system_at, tree_of
from relsheet.formulas.cells.readers import Whole
from relsheet.formulas.cells.tables import Table
from relsheet.formulas.declarations.systems.common import (
    CATEGORY,
    EXAMPLE,
    LOGIC,
    TIME,
    TREE,
    cost,
    on_a_tree,
)
from relsheet.formulas.spec import Argument, TableResult, formula

if TYPE_CHECKING:
    from relsheet.systems.tree import Logic

_ORDER = "The number of basic events in a set. Order 1 is a single point of failure."


@formula(
    "REL_SYSTEM_CUTS",
    "The likeliest minimal cut sets: the least groups of basic events that fail the system.",
    CATEGORY,
    [
        TREE,
        LOGIC,
        Argument("most", Whole(1, 10_000), "How many sets to list. Default 100.", 100),
        TIME,
    ],
    TableResult(
        {
            "order": _ORDER,
            "probability": "The probability that all of them have occurred.",
            "elements": "Their names, separated by semicolons.",
        }
    ),
    example={"tree": EXAMPLE},
    cost=cost(2),
)
@on_a_tree(lambda say, rows: say.likeliest_cut_set(rows[0][2], rows[0][1]))
def system_cuts(
    tree: Table, logic: "Logic | None", most: int, time: float | None
) -> list[tuple[int, float, str]]:
    from relsheet.systems import Diagram
    from relsheet.systems.cut_sets import check_coherent

    structure, laws = system_at(tree, logic, time)
    check_coherent(structure)
    found = Diagram(structure).cut_sets(laws, most, time)
    return [(each.order, each.probability, "; ".join(each.elements)) for each in found]


@formula(
    "REL_SYSTEM_CUT_COUNT",
    "The exact number of minimal cut sets of each order, however many they are.",
    CATEGORY,
    [TREE, LOGIC],
    TableResult({"order": _ORDER, "count": "The number of minimal cut sets of this order."}),
    example={"tree": EXAMPLE},
    cost=cost(2),
)
@on_a_tree(lambda say, rows: say.cut_set_count(*next(row for row in rows if row[1])))
def system_cut_count(tree: Table, logic: "Logic | None") -> list[tuple[int, int | float | str]]:
    from relsheet.systems import Diagram
    from relsheet.systems.cut_sets import check_coherent

    structure = tree_of(tree, logic)
    check_coherent(structure)
    diagram = Diagram(structure)
    counts = diagram.cut_set_counts()
    report(diagram.examine(given_laws(tree, structure.logic)))
    return [(order, count_in_cell(count)) for order, count in counts.items()]
