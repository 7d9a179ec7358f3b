"""A system's structure: basic events joined by gates."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import cast

from relsheet import checks
from relsheet.errors import InputError, text_of
from relsheet.summary import summary
from relsheet.systems.gates import Gate, Logic, resolved
from relsheet.systems.names import free_name, listed, unknown_name
from relsheet.text import Text, joined, named

__all__ = ["Gate", "Logic", "Node", "Tree", "checked_tree"]

MAX_NODES = 100_000
MAX_LINKS = 300_000


class _Default(str):
    """The value of an argument that was not given."""


_DEFAULT_LOGIC = cast(Logic, _Default("success"))


@dataclass(frozen=True)
class Node:
    """A gate over named inputs or, with no gate, a basic event (an element of the system).

    Parameters
    ----------
    name : str
        The name by which gates refer to it.
    gate : str or int, optional
        "and", "or", "not", "xor" (of two inputs), or a number k for at least k inputs. "series",
        "parallel" and "2oo3" say how many inputs must work, whatever the tree's logic.
    inputs : sequence of str, optional
        The names of a gate's inputs.

    References
    ----------
    ST CKBA 008-2011, 6.2.

    Examples
    --------
    >>> from relsheet.systems import Node
    >>> Node("sensors", 2, ["a", "b", "c"]).needed
    2
    """

    name: str
    gate: Gate | None = None
    inputs: Sequence[str] = ()

    def __post_init__(self) -> None:
        checks.instance("name", self.name, str, "text")
        inputs = self.inputs
        if not isinstance(inputs, Collection) or not all(isinstance(each, str) for each in inputs):
            raise checks.wrong_type("inputs", inputs, "a list of names")

    @property
    def needed(self) -> int:
        """How many inputs make an "and", "or" or at-least-k gate true."""
        if isinstance(self.gate, int):
            return self.gate
        return len(self.inputs) if self.gate == "and" else 1


@dataclass(frozen=True, repr=False)
class Tree:
    """A fault tree or a block diagram: nodes with one top event and no cycle.

    A node that is used twice is one physical thing.

    Parameters
    ----------
    nodes : sequence of Node
        The gates and basic events, in any order. In the tree, gates such as "series" become "and",
        "or" or a number.
    logic : {"success", "failure"}
        With "success" a node is true when it works, as in a block diagram. With "failure" it is
        true when it has failed, as in a fault tree. The default is "success", with a diagnostic
        where a fault tree could be misread unnoticed.
    hours : float, optional
        The hours in the unit of time of its rates and times: 1, or 8760 for years. Nothing is
        converted. It lets the diagnostics judge whether a rate or an interval is ordinary.

    References
    ----------
    ST CKBA 008-2011, 6.2.

    Examples
    --------
    >>> from relsheet.systems import Node, Tree
    >>> Tree([Node("feed", "parallel", ["a", "b"]), Node("a"), Node("b")], "failure")
    Fault tree
      top event     feed
      gates         1
      basic events  2
      shared nodes  0
    """

    nodes: Sequence[Node]
    logic: Logic = _DEFAULT_LOGIC
    hours: float | None = None
    nodes_without_logic: tuple[Node, ...] = field(default=(), init=False, repr=False, compare=False)
    """The nodes as they were given, if the logic was not."""
    bottom_up: tuple[Node, ...] = field(init=False, repr=False, compare=False)
    """The nodes, each after its inputs."""

    def __post_init__(self) -> None:
        checks.one_of("logic", self.logic, ("success", "failure"))
        nodes = tuple(self.nodes) if isinstance(self.nodes, Iterable) else (None,)
        if not all(isinstance(node, Node) for node in nodes):
            raise checks.wrong_type("nodes", self.nodes, "a list of Node")
        object.__setattr__(self, "nodes", nodes)
        if isinstance(self.logic, _Default):
            object.__setattr__(self, "logic", "success")
            object.__setattr__(self, "nodes_without_logic", nodes)
        if self.hours is not None:
            checks.positive("hours", self.hours)
        _check_size(self.nodes)
        rows = _rows_by_name(self.nodes)
        checked = tuple(_checked(node, rows, self.logic) for node in self.nodes)
        object.__setattr__(self, "nodes", checked)
        object.__setattr__(self, "bottom_up", _bottom_up(self.nodes, rows))
        tops = [node.name for node in self.nodes if node.name not in self.uses]
        if len(tops) > 1:
            stray = next((name for name in tops if self[name].gate is None), tops[1])
            message = Text(
                "{count} nodes are not an input of any gate: {names}. A tree has one top event: "
                "make the others inputs of a gate, or remove them.",
                count=len(tops),
                names=listed(tops),
            )
            raise InputError(message, "tree", rows[stray])

    def __repr__(self) -> str:
        rows = {
            "top event": self.top,
            "gates": len(self.nodes) - len(self.elements),
            "basic events": len(self.elements),
            "shared nodes": len(self.shared),
        }
        return summary("Fault tree" if self.logic == "failure" else "Block diagram", rows)

    def __getitem__(self, name: str) -> Node:
        return self.by_name[name]

    @cached_property
    def by_name(self) -> Mapping[str, Node]:
        return {node.name: node for node in self.nodes}

    @cached_property
    def uses(self) -> Mapping[str, int]:
        """How many times each node but the top is an input."""
        return Counter(name for node in self.nodes for name in node.inputs)

    @cached_property
    def elements(self) -> tuple[str, ...]:
        return tuple(node.name for node in self.nodes if node.gate is None)

    @property
    def top(self) -> str:
        return self.bottom_up[-1].name

    @property
    def shared(self) -> tuple[str, ...]:
        """The nodes that are used more than once."""
        return tuple(node.name for node in self.nodes if self.uses.get(node.name, 0) > 1)

    @property
    def has_negation(self) -> bool:
        """Whether there is a "not" or an "xor" gate, under which a failure may do good."""
        return any(node.gate in ("not", "xor") for node in self.nodes)

    @property
    def in_series(self) -> Gate:
        """The gate under which every input must work."""
        return "and" if self.logic == "success" else "or"

    def failures_needed(self, node: Node) -> int:
        """How many failed inputs fail a gate other than "not" and "xor"."""
        return node.needed if self.logic == "failure" else len(node.inputs) - node.needed + 1

    def row(self, name: str) -> int:
        """The position of a node among `nodes`."""
        return list(self.by_name).index(name)

    def branch(self, names: Sequence[str], argument: str = "names") -> "Tree":
        """The part of the tree in which all of the named nodes must work."""
        for name in names:
            if name not in self.by_name:
                raise _bad_name(argument, name, unknown_name(name, self.by_name))
        wanted = set(names)
        for node in reversed(self.bottom_up):
            if node.name in wanted:
                wanted.update(node.inputs)
        top = Node(free_name("all", self.by_name), self.in_series, tuple(dict.fromkeys(names)))
        nodes = [top, *(node for node in self.nodes if node.name in wanted)]
        return Tree(nodes, self.logic, self.hours)

    def check_elements(self, names: Iterable[str], argument: str, row: int | None = None) -> None:
        """Refuse a name that is not a basic event's."""
        for name in names:
            if name not in self.by_name:
                problem = unknown_name(name, self.by_name)
            elif self[name].gate is not None:
                problem = Text("which is a gate: name basic events only.")
            else:
                continue
            raise _bad_name(argument, name, problem, row)


def checked_tree(tree: object) -> Tree:
    return checks.instance("tree", tree, Tree, "a Tree, such as Tree([Node(...), ...])")


def _bad_name(argument: str, name: str, problem: Text, row: int | None = None) -> InputError:
    message = Text(
        "{argument} has {name}, {problem}",
        argument=named(argument),
        name=repr(name),
        problem=problem,
    )
    return InputError(message, argument, row)


def _check_size(nodes: Sequence[Node]) -> None:
    if not nodes:
        message = Text("{tree} has no rows: list its gates and basic events.", tree=named("tree"))
        raise InputError(message, "tree")
    links = sum(len(node.inputs) for node in nodes)
    if len(nodes) > MAX_NODES or links > MAX_LINKS:
        message = Text(
            "{tree} has {nodes} nodes and {links} gate inputs, and the limits are {most_nodes} and "
            "{most_links}: calculate its independent branches separately.",
            tree=named("tree"),
            nodes=len(nodes),
            links=links,
            most_nodes=MAX_NODES,
            most_links=MAX_LINKS,
        )
        raise InputError(message, "tree")


def _rows_by_name(nodes: Sequence[Node]) -> dict[str, int]:
    rows: dict[str, int] = {}
    for row, node in enumerate(nodes):
        if rows.setdefault(node.name, row) != row:
            message = Text(
                "{name} is a duplicate: it has two rows. Rename or remove one.",
                name=repr(node.name),
            )
            raise InputError(message, "tree", row)
    return rows


def _checked(node: Node, rows: Mapping[str, int], logic: Logic) -> Node:
    """The node with its gate in the tree's logic. Each problem is worded to follow its name."""
    try:
        if ";" in node.name:
            raise ValueError(Text("has a semicolon, which separates inputs: rename it."))
        if node.gate is None:
            if node.inputs:
                raise ValueError(Text("has inputs but no gate: enter and, or, not or a number."))
            return node
        if not node.inputs or isinstance(node.inputs, str):
            raise ValueError(
                Text("is a gate with no list of inputs: list them, separated by semicolons.")
            )
        for name in node.inputs:
            if name not in rows:
                problem = unknown_name(name, rows)
                raise ValueError(
                    Text("has the input {name}, {problem}", name=repr(name), problem=problem)
                )
        gate = resolved(node.gate, len(node.inputs), logic)
    except ValueError as error:
        message = joined([repr(node.name), text_of(error)])
        raise InputError(message, "tree", rows[node.name]) from None
    return node if gate == node.gate else replace(node, gate=gate)


def _bottom_up(nodes: Sequence[Node], rows: Mapping[str, int]) -> tuple[Node, ...]:
    """Depth first with a stack of our own, since a tree may be deeper than Python's."""
    done: dict[str, Node] = {}
    for start in nodes:
        if start.name in done:
            continue
        path = {start.name: iter(start.inputs)}
        stack = [start.name]
        while stack:
            name = next((each for each in path[stack[-1]] if each not in done), None)
            if name is None:
                finished = stack.pop()
                del path[finished]
                done[finished] = nodes[rows[finished]]
            elif name in path:
                cycle = listed([*stack[stack.index(name) :], name], " -> ")
                raise InputError(
                    Text(
                        "The gates form a cycle, {cycle}: remove one of these inputs.", cycle=cycle
                    ),
                    "tree",
                    rows[stack[-1]],
                )
            else:
                path[name] = iter(nodes[rows[name]].inputs)
                stack.append(name)
    return tuple(done.values())
