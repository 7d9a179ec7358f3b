"""A fault tree in the Open-PSA Model Exchange Format, read as the table of the argument `tree`."""

from pathlib import Path

from relsheet import InputError
from relsheet.errors import text_of
from relsheet.formulas.arguments.systems import LAW_KEYS
from relsheet.formulas.cells.grid import Cell, Grid
from relsheet.formulas.cells.readers import at
from relsheet.systems import Node, Tree
from relsheet_workbooks.importers.open_psa.document import ModelFile
from relsheet_workbooks.importers.open_psa.expressions import Expressions
from relsheet_workbooks.importers.open_psa.gates import read_gates

_DATA = ("failure_probability", *LAW_KEYS)


def read_open_psa(path: Path) -> Grid:
    """The table with its header. The column `failure_probability` marks it as a fault tree."""
    document = ModelFile(path)
    gates, expressions = read_gates(document), Expressions(document)
    names = {gate.name for gate in gates}
    events = [*dict.fromkeys(each for gate in gates for each in gate.inputs if each not in names)]
    try:
        Tree([*gates, *map(Node, events)], "failure")
    except InputError as error:
        raise at(str(path), text_of(error)) from None
    rows: list[list[Cell]] = [["node", "gate", "inputs", *_DATA, "name"]]
    for gate in gates:
        empty = [None] * len(_DATA)
        rows.append(
            [gate.name, gate.gate, "; ".join(gate.inputs), *empty, document.label(gate.name)]
        )
    for name in events:
        data = expressions.of_basic_event(document.events[name])
        rows.append([name, None, None, *map(data.get, _DATA), document.label(name)])
    return Grid(rows)
