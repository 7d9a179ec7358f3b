"""The gates of an Open-PSA model, with nested formulas named and house events applied."""

from collections.abc import Iterator, Mapping
from graphlib import CycleError, TopologicalSorter

from relsheet.formulas.cells.readers import at
from relsheet.systems import Node
from relsheet.systems.gates import Gate
from relsheet.systems.names import free_name, listed
from relsheet.text import Text
from relsheet_workbooks.importers.open_psa.document import ModelFile, content
from relsheet_workbooks.xlsx.package import Element

_REFERENCES = ("event", "gate", "basic-event", "house-event")
_NEGATED = {"nand": "and", "nor": "or", "iff": "xor"}
_TRUTH = {"true": True, "1": True, "false": False, "0": False}
_CELL_LENGTH = 32_767


def read_gates(document: ModelFile) -> list[Node]:
    """The gates that the top event depends on, the top first."""
    reader, file = _GateReader(document), str(document.path)
    used = {name for gate in reader.gates.values() for name in gate.inputs}
    try:
        below = {name: gate.inputs for name, gate in reader.gates.items()}
        order = [name for name in TopologicalSorter(below).static_order() if name in below]
    except CycleError as error:
        cycle = listed(error.args[1][::-1], " -> ")
        problem = Text("The gates form a cycle, {cycle}: remove one of these inputs.", cycle=cycle)
        raise at(file, problem) from None
    tops = [name for name in reader.gates if name not in used]
    if len(tops) != 1:
        problem = Text(
            "a model must have one top event, and this has {count} ({names}): keep one fault tree "
            "in the file.",
            count=len(tops),
            names=listed(tops) or "-",
        )
        raise at(file, problem)

    constants, gates = reader.constants, {}
    for name in order:
        folded = _folded(reader.gates[name], constants)
        if isinstance(folded, bool):
            constants[name] = folded
        else:
            gates[name] = folded
    if tops[0] in constants:
        problem = Text(
            "house events alone decide the top event {name}: check their values.",
            name=repr(tops[0]),
        )
        raise at(file, problem)
    wanted = set(tops)
    for name in reversed(gates):
        if name in wanted:
            wanted.update(gates[name].inputs)
    kept = (gates[name] for name in dict.fromkeys([*tops, *reader.gates]) if name in wanted)
    taken = {*document.events, *reader.gates, *constants}
    return [part for gate in kept for part in _fitting_cells(gate, taken)]


def _fitting_cells(gate: Node, taken: set[str]) -> Iterator[Node]:
    """The gate, over gates of its own kind if its list of inputs is too long for a cell.

    That is exact where any input or all of them make it true, and not for other votes.
    """
    is_too_long = _length("; ".join(gate.inputs)) > _CELL_LENGTH
    if not is_too_long or gate.gate in ("not", "xor") or 1 < gate.needed < len(gate.inputs):
        yield gate
        return
    groups: list[list[str]] = []
    room = 0
    for name in gate.inputs:
        if (room := room - _length(name) - 2) < 0:
            groups.append([])
            room = _CELL_LENGTH - _length(name)
        groups[-1].append(name)
    kind = "or" if gate.needed == 1 else "and"
    parts = [
        Node(free_name(f"{gate.name}:part {number}", taken), kind, group)
        for number, group in enumerate(groups, 1)
    ]
    taken.update(part.name for part in parts)
    yield Node(gate.name, kind, [part.name for part in parts])
    yield from parts


def _length(text: str) -> int:
    """As a spreadsheet counts it."""
    return len(text.encode("utf-16-le")) // 2


def _folded(node: Node, constants: Mapping[str, bool]) -> Node | bool:
    """The gate without its constant inputs, or its own value if they decide it."""
    inputs = [name for name in node.inputs if name not in constants]
    if len(inputs) == len(node.inputs):
        return node
    true = sum(constants.get(name, False) for name in node.inputs)
    if node.gate == "not":
        return not true
    if node.gate == "xor":
        return Node(node.name, "not" if true else "or", inputs) if inputs else true == 1
    needed = node.needed - true
    if not 0 < needed <= len(inputs):
        return needed <= 0
    return Node(node.name, needed if isinstance(node.gate, int) else node.gate, inputs)


class _GateReader:
    def __init__(self, document: ModelFile) -> None:
        self._document = document
        self.gates: dict[str, Node] = {}
        self.constants: dict[str, bool] = {}
        self._nested = 0
        for name, element in document.events.items():
            if element.tag == "define-gate":
                self._nested = 0
                self._define(name, document.parts(element, 1)[0], owner=name)
            elif element.tag == "define-house-event":
                # The format takes a house event with no value as false.
                self.constants[name] = any(map(self._truth, content(element)))

    def _truth(self, constant: Element) -> bool:
        if constant.tag != "constant" or constant.get("value") not in _TRUTH:
            raise self._document.error(constant, Text("enter a <constant> of true or false."))
        return _TRUTH[constant.get("value", "")]

    def _define(self, name: str, formula: Element, owner: str) -> str:
        """Add the gate `name`. Formulas nested in it are named after the gate `owner`."""
        document, tag = self._document, formula.tag
        gate: Gate
        if tag in (*_REFERENCES, "constant"):
            gate, parts = "or", [formula]
        elif tag in ("not", "xor", "iff", "imply"):
            gate, parts = tag, document.parts(formula, 1 if tag == "not" else 2)
        elif tag in ("and", "or", "nand", "nor", "atleast"):
            gate, parts = tag, list(content(formula))
        else:
            raise document.unsupported(formula)
        inputs = [self._input(each, owner) for each in parts]
        if tag == "atleast":
            gate = self._least(formula, len(inputs))
        elif tag == "imply":
            gate, inputs[0] = "or", self._add(self._new_name(owner), "not", inputs[:1])
        elif tag in _NEGATED:
            gate, inputs = "not", [self._add(self._new_name(owner), _NEGATED[tag], inputs)]
        return self._add(name, gate, inputs)

    def _least(self, formula: Element, count: int) -> int:
        given = formula.get("min", "").strip()
        if not (given.isdecimal() and len(given) < 9 and 1 <= int(given) <= count):
            problem = Text("<atleast> needs a min from 1 to {count}.", count=count)
            raise self._document.error(formula, problem)
        return int(given)

    def _input(self, formula: Element, owner: str) -> str:
        if formula.tag in _REFERENCES:
            return self._document.name(self._document.definition(formula))
        name = self._new_name(owner)
        if formula.tag != "constant":
            return self._define(name, formula, owner)
        self.constants[name] = self._truth(formula)
        return name

    def _new_name(self, owner: str) -> str:
        while True:
            self._nested += 1
            if (name := f"{owner}:{self._nested}") not in self._document.events:
                return name

    def _add(self, name: str, gate: Gate, inputs: list[str]) -> str:
        self.gates[name] = Node(name, gate, inputs)
        return name
