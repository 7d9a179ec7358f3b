"""The workbook's inputs, read as a system."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from relsheet import InputError
from relsheet.formulas.arguments.systems import has_law, system_over_time
from relsheet.systems import FailureLaw, Node, Tree
from relsheet.systems.laws import Laws, restored
from relsheet.systems.names import listed
from relsheet.text import Text, named
from relsheet_workbooks.model.template import Inputs

_MOST_VOTES_RESTATED = 3


@dataclass(frozen=True)
class SystemModel:
    """`time` is None if no probability depends on it."""

    inputs: Inputs
    name: str
    tree: Tree
    laws: Laws
    names: Mapping[str, str]
    time: float | None

    @classmethod
    def of(cls, inputs: Inputs) -> "SystemModel":
        rows, time = inputs.read("tree"), inputs.read("time")
        try:
            tree, laws = system_over_time(rows, inputs.read("logic"))
        except InputError as error:
            raise inputs.refuse("tree", error.text, error.row) from None
        if not (timed := [name for name, law in laws.items() if isinstance(law, FailureLaw)]):
            time = None
        elif time is None:
            problem = Text(
                "{time} is empty, but the probability of {name} depends on time: fill it in.",
                time=named("time"),
                name=repr(timed[0]),
            )
            raise inputs.refuse("time", problem)
        names = {row["node"]: row["name"] or "" for row in rows}
        return cls(inputs, inputs.read("name"), tree, laws, names, time)

    @property
    def is_restored(self) -> bool:
        """With repair or proof tests, the results are availabilities and not reliabilities."""
        return bool(restored(self.laws))

    def titled(self, title: Text) -> Text:
        return Text("{title}: {name}", title=title, name=self.name) if self.name else title

    def label(self, node: str) -> str:
        return f"{node} ({self.names[node]})" if self.names[node] else node


def uses(inputs: Inputs, name: str) -> bool:
    return name != "time" or any(map(has_law, inputs.read("tree")))


def reading(inputs: Inputs) -> list[str]:
    model = SystemModel.of(inputs)
    tree = model.tree
    if tree.logic == "failure":
        logic = Text("A fault tree: an OR gate fails if any input fails.")
    else:
        logic = Text("A block diagram: an OR gate works if any input works.")
    counts = Text(
        "Top event {top}; gates: {gates}; basic events: {events}, of which repaired or proof "
        "tested: {restored}.",
        top=repr(tree.top),
        gates=len(tree.nodes) - len(tree.elements),
        events=len(tree.elements),
        restored=len(restored(model.laws)),
    )
    return [logic, counts, *_gates_in_words(tree), *_fixed_probabilities(model)]


def _gates_in_words(tree: Tree) -> Iterator[Text]:
    """The top gate and the voting gates. No rule can tell that one was meant the other way round,
    but its author can.
    """
    top = tree[tree.top]
    if top.gate not in (None, "not", "xor"):
        yield _in_words(tree, top)
    votes = [node for node in tree.nodes if isinstance(node.gate, int) and node is not top]
    yield from (_in_words(tree, node) for node in votes[:_MOST_VOTES_RESTATED])
    if more := len(votes[_MOST_VOTES_RESTATED:]):
        yield Text("Further voting gates: {count}.", count=more)


def _in_words(tree: Tree, gate: Node) -> Text:
    name, count, failures = repr(gate.name), len(gate.inputs), tree.failures_needed(gate)
    if count == 1:
        return Text("{name} fails if {input} fails.", name=name, input=repr(gate.inputs[0]))
    if failures == 1:
        return Text("{name} fails if any of its {count} inputs fails.", name=name, count=count)
    if failures == count:
        return Text("{name} fails only if all its {count} inputs fail.", name=name, count=count)
    return Text(
        "{name} fails if at least {failures} of its {count} inputs fail, so {working} must work.",
        name=name,
        failures=failures,
        count=count,
        working=count - failures + 1,
    )


def _fixed_probabilities(model: SystemModel) -> Iterator[Text]:
    """A failure rate that is typed as a probability looks like one."""
    fixed = [name for name, law in model.laws.items() if not isinstance(law, FailureLaw)]
    if model.time is None:
        yield Text(
            "No basic event has a failure rate: all probabilities are fixed, and do not depend on "
            "the time."
        )
    elif fixed:
        yield Text(
            "Fixed probabilities, which do not depend on the time: {names}.", names=listed(fixed)
        )
