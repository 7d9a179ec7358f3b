"""Readers of the tables that describe a system."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from relsheet import checks
from relsheet.diagnostics import Diagnostic
from relsheet.errors import InputError, text_of
from relsheet.formulas.cells.columns import Quantity, is_among, spelling, spellings
from relsheet.formulas.cells.diagnostics import TWO_FIGURES
from relsheet.formulas.cells.grid import Cell, Grid
from relsheet.formulas.cells.layout import Layout
from relsheet.formulas.cells.numerals import is_number
from relsheet.formulas.cells.readers import (
    Choice,
    Label,
    NonNegative,
    Positive,
    Probability,
    Whole,
    shown,
)
from relsheet.formulas.cells.tables import Column, Columns, Table, optional
from relsheet.formulas.cells.unused import Unsupported
from relsheet.look_alikes import tidy
from relsheet.text import Text, named

if TYPE_CHECKING:
    from relsheet.systems import FailureLaw, Probabilities, Tree
    from relsheet.systems.laws import Laws
    from relsheet.systems.tree import Logic

LOGIC = Choice(
    {
        "success": ("работа", "успех", "безотказность", "block diagram", "структурная схема"),
        "failure": ("отказ", "отказы", "fault tree", "дерево отказов"),
    }
)
LAW_KEYS = ("rate", "shape", "scale", "repair_rate", "test_interval")

_GATE_WORDS = Choice(
    {
        "and": ("и",),
        "or": ("или",),
        "not": ("не",),
        "xor": ("исключающее или", "искл. или", "искл или", "exclusive or"),
        "series": ("последовательно", "последовательное", "последовательная", "in series"),
        "parallel": ("параллельно", "параллельное", "параллельная", "in parallel"),
    }
)
# The letters of "oo" may be Cyrillic.
_VOTE = re.compile(r"(\d{1,6})[ -]*(?:([oо]{2})|out[ -]of|of|из|/)[ -]*(\d{1,6})(?:-?х)?")


class Name(Label):
    """A node's name."""

    def parse(self, name: str, cell: Cell) -> str:
        return tidy(super().parse(name, cell))


class Names(Label):
    """Names separated by semicolons, as a tuple."""

    def parse(self, name: str, cell: Cell) -> Any:
        from relsheet.systems.names import split_names

        if names := split_names(super().parse(name, cell)):
            return names
        raise ValueError(Text("enter names, separated by semicolons."))


class GateKind(Label):
    """A gate as `Node` takes it: a keyword, the least number of inputs, or a vote."""

    def parse(self, name: str, cell: Cell) -> Any:
        if isinstance(cell, str) and (vote := _VOTE.fullmatch(cell.strip().casefold())):
            return f"{int(vote[1])}{'oo' if vote[2] else 'of'}{int(vote[3])}"
        for reader in (_GATE_WORDS, Whole(1)):
            try:
                return reader.parse(name, cell)
            except ValueError:
                continue
        raise ValueError(
            Text(
                "enter and, or, not, xor, series, parallel, a whole number k for at least k "
                "inputs, or a vote such as 2oo3."
            )
        )


def _timed(key: str, quantity: Quantity, words: str, *, extra: bool = False) -> Column:
    reader = NonNegative() if quantity == "rate" else Positive()
    return optional(key, reader, words, extra=extra, quantity=quantity)


NODE = Column("node", Name(), words="node")
NAME = optional("name", Label(), "name")
GATE = Column("gate", GateKind(), words="gate")
INPUTS = Column("inputs", Names(), words="inputs")
ELEMENTS = Column("elements", Names(), words="elements")
FAILURES = Column("failures", Whole(0, 10**9), words="failures")
EXPOSURE = Column("exposure", Positive(), words="exposure", quantity="life")
_PROBABILITY = optional("probability", Probability(closed=True), "probability working")
_OF_FAILURE = optional(
    "failure_probability", _PROBABILITY.reader, "failure_probability", extra=True
)
TREE_COLUMNS = (
    replace(GATE, required=False),
    replace(INPUTS, required=False),
    _PROBABILITY,
    _timed("rate", "rate", "rate node_rate"),
    optional("shape", Positive(), "shape"),
    _timed("scale", "time", "scale"),
    _timed("repair_rate", "rate", "repair_rate"),
    _timed("test_interval", "time", "test_interval"),
    _OF_FAILURE,
    _timed("mtbf", "time", "mtbf", extra=True),
    _timed("mttr", "time", "mttr", extra=True),
)
"""All but the node and its name."""

_ONE_ROW_EACH = Text(
    "Give each part a row of its own, or enter the figure of all of them together."
)
_NOT_MODELLED = Text(
    "A tree cannot take it yet: give that share of the failures a basic event of its own."
)
QUANTITY = Unsupported("count", Text("a quantity of like parts"), _ONE_ROW_EACH, neutral=1)
_BETA = Unsupported(
    "beta",
    Text("a beta factor"),
    Text(
        "Give each common cause a basic event of its own, or use REL_SYSTEM_COMMON_CAUSE. If it is "
        "a Weibull shape, give the column that role."
    ),
    neutral=0,
)
_UNSUPPORTED = (
    QUANTITY,
    Unsupported(
        "factor",
        Text("a factor on the failure rate"),
        Text("Enter each rate times its factor."),
        neutral=1,
        may_agree=lambda layout, cells: not any(map(layout.holds, ("rate", "mtbf", "scale"))),
    ),
    Unsupported(
        "detected_rate", Text("failures that diagnostics detect"), _NOT_MODELLED, neutral=0
    ),
    Unsupported("proof_coverage", Text("the coverage of proof tests"), _NOT_MODELLED, neutral=1),
)
_AGREEMENT = 0.05
"""Two figures for one quantity agree within this share, since either may be rounded."""


class TreeColumns(Columns):
    """A tree. One headed `failure_probability`, with no `probability`, is a fault tree.

    `mtbf` and `mttr` serve the rows that have no rate of their own.
    """

    def __init__(self, *columns: Column, has_groups: bool = False) -> None:
        unsupported = _UNSUPPORTED if has_groups else (*_UNSUPPORTED, _BETA)
        super().__init__(*columns, unsupported=unsupported, examine=_examine)

    def _arrange(self, layout: Layout, used: Sequence[int]) -> None:
        super()._arrange(layout, used)
        layout.positions.pop(_OF_FAILURE.key, None)
        for index in () if layout.holds(_PROBABILITY.key) else layout.free():
            is_wanted = layout.is_filled(index) or _PROBABILITY.key not in layout.positions
            if is_wanted and _OF_FAILURE.is_headed(layout.grid.role(index) or layout.header(index)):
                layout.positions[_PROBABILITY.key] = index
        for key in filter(layout.is_guessed, LAW_KEYS if layout.holds(_PROBABILITY.key) else ()):
            # Beside a probability in the same row, a column such as FIT is only its source.
            pairs = zip(
                *(layout.grid.column(layout.positions[k]) for k in (key, _PROBABILITY.key)),
                strict=True,
            )
            if any(is_number(a) and is_number(b) for a, b in pairs):
                del layout.positions[key]

    def read(self, name: str, grid: Grid) -> Table:
        table = super().read(name, grid)
        for key, rate in (("mtbf", "rate"), ("mttr", "repair_rate")):
            if table.layout.holds(key):
                table.diagnostics += _as_rates(table, key, rate)
        return table


def _as_rates(table: Table, key: str, rate: str) -> Iterator[Diagnostic]:
    """Puts the reciprocal of a mean time in each row that it serves, and names the others."""
    unused, in_doubt = list[str](), list[str]()
    for row in (each for each in table if each[key] is not None):
        has_other = any(row[each] is not None for each in ("gate", "probability", "shape", "scale"))
        if row[rate] is None and not has_other and (key == "mtbf" or row["test_interval"] is None):
            row[rate] = checks.finite(key, 1 / row[key])
            continue
        is_needed = key == "mttr" and row["gate"] is None and row["probability"] is None
        agrees = not is_needed if row[rate] is None else abs(row[rate] * row[key] - 1) <= _AGREEMENT
        (unused if agrees else in_doubt).append(row["node"])
    layout = table.layout
    index = layout.positions[key]
    where = {"place": layout.place(index), "subject": key}
    if unused:
        text = Text(
            "The column {column} is not used for {nodes}, whose other data is enough.",
            column=layout.title(index),
            nodes=shown(", ".join(unused)),
        )
        yield TWO_FIGURES(text, None, None, severity="note", **where)
    if in_doubt:
        text = Text(
            "The column {column} is not used for {nodes}: it disagrees with the rate, or stands "
            "beside a proof test or a Weibull life, which count no time for repair.",
            column=layout.title(index),
            nodes=shown(", ".join(in_doubt)),
        )
        yield TWO_FIGURES(text, None, None, severity="check", **where)


def _probability_says(rows: Table, entry: str) -> bool:
    """Whether the header of the probabilities, or the user's role for it, is among these words."""
    index = rows.layout.positions.get(_PROBABILITY.key)
    known = spellings("headers", entry) | {spelling(entry)}
    said = () if index is None else (rows.layout.header(index), rows.grid.role(index))
    return any(is_among(each, known) for each in said)


def is_fault_tree(rows: Table) -> bool:
    return _probability_says(rows, _OF_FAILURE.key)


def _examine(rows: Table) -> Iterator[Diagnostic]:
    """The diagnostics of the table alone: the formula's `logic` and time are not known.

    Small probabilities are right in a fault tree, so they only call for the logic to be given.
    """
    from relsheet.systems import FailureLaw
    from relsheet.systems.diagnostics import Examiner, logic_not_given

    tree = tree_of(rows, None)
    laws = given_laws(rows, tree.logic)
    fixed = [row["probability"] for row in rows if row["probability"] is not None]
    if _logic_of(rows) is None and 2 * sum(each < 0.5 for each in fixed) > len(fixed):
        laws = {name: law for name, law in laws.items() if isinstance(law, FailureLaw)}
        yield logic_not_given(len(rows), None)
    else:
        yield from unstated_logic(rows, None)
    yield from Examiner(tree)(laws)


TREE = TreeColumns(NODE, *TREE_COLUMNS, replace(NAME, extra=True))
TREE_WITH_GROUPS = TreeColumns(*TREE.columns, has_groups=True)
GROUPS = Columns(ELEMENTS, Column("beta", Probability(closed=True), words="beta"))
EVIDENCE = Columns(
    ELEMENTS, FAILURES, EXPOSURE, Column("duty", Positive(), words="duty", quantity="life")
)


def has_law(row: Mapping[str, Any]) -> bool:
    return any(row[key] is not None for key in LAW_KEYS)


def tree_of(rows: Table, logic: "Logic | None") -> "Tree":
    """The structure in the rows of `TREE`. With no logic given, the table's header tells it."""
    from relsheet.systems import Node, Tree

    says_failure = is_fault_tree(rows)
    if says_failure and logic == "success":
        message = Text(
            "{logic} is success, but {tree} has probabilities of failure, as a fault tree has: "
            "enter failure.",
            logic=named("logic"),
            tree=named("tree"),
        )
        raise InputError(message, "logic")
    spelled = spelling_of(rows)
    nodes = [Node(row["node"], row["gate"], spelled(row["inputs"] or ())) for row in rows]
    return Tree(nodes, logic or ("failure" if says_failure else "success"), rows.hours)


def spelling_of(rows: Table) -> Callable[[Iterable[str]], tuple[str, ...]]:
    """A function that gives a list's names as the tree's own rows have them."""
    from relsheet.systems.names import as_known

    known = {row["node"] for row in rows}
    return lambda names: tuple(as_known(name, known) for name in names)


def _logic_of(rows: Table) -> "Logic | None":
    """The logic that the header of the probabilities states."""
    if is_fault_tree(rows):
        return "failure"
    return (
        "success"
        if _probability_says(rows, "working") and any(row["probability"] for row in rows)
        else None
    )


def unstated_logic(rows: Table, figure: Callable[[], str] | None) -> Iterator[Diagnostic]:
    """For a table that is read with no `logic`. `figure` words the result as a fault tree."""
    from relsheet.systems.diagnostics import logic_not_given, needs_logic

    fixed = [row["node"] for row in rows if row["probability"] is not None]
    timed = [row["node"] for row in rows if row["probability"] is None and has_law(row)]
    gates = ((row["gate"], len(row["inputs"] or ())) for row in rows)
    if needs_logic(gates, timed, fixed) and _logic_of(rows) is None:
        yield logic_not_given(len(rows), figure)


def given_laws(rows: Table, logic: "Logic") -> "Laws":
    """The data of those basic events that have any, for a result that does not need it."""
    from relsheet.systems import FailureLaw

    laws = dict[str, Any]()
    for index, row in enumerate(rows):
        with suppress(InputError):
            if row["probability"] is not None:
                laws[row["node"]] = _fixed(row, index, logic)
            elif has_law(row):
                laws[row["node"]] = FailureLaw(**{key: row[key] for key in LAW_KEYS})
    return laws


def system_over_time(
    rows: Table, logic: "Logic | None"
) -> tuple["Tree", dict[str, "FailureLaw | Probabilities"]]:
    """The tree, and for each basic event its law or its fixed probabilities."""
    from relsheet.systems import FailureLaw

    tree, laws = tree_of(rows, logic), dict[str, Any]()
    for index, row in enumerate(rows):
        name = repr(row["node"])
        if not has_law(row):
            if (fixed := _fixed(row, index, tree.logic)) is not None:
                laws[row["node"]] = fixed
        elif row["gate"] is not None:
            problem = Text("The gate {name} has failure data: clear it.", name=name)
            raise InputError(problem, "tree", index)
        elif row["probability"] is not None:
            problem = Text(
                "The basic event {name} has both a probability and a rate or a life: clear one.",
                name=name,
            )
            raise InputError(problem, "tree", index)
        else:
            try:
                laws[row["node"]] = FailureLaw(**{key: row[key] for key in LAW_KEYS})
            except InputError as error:
                problem = Text(
                    "The basic event {name}: {problem}", name=name, problem=text_of(error)
                )
                raise InputError(problem, "tree", index) from None
    return tree, laws


def system_at(rows: Table, logic: "Logic | None", time: float | None) -> tuple["Tree", "Laws"]:
    """The tree and its basic events' laws, which with no time must be fixed probabilities."""
    return system_of(rows, logic) if time is None else system_over_time(rows, logic)


def system_of(
    rows: Table, logic: "Logic | None", may_lack: Collection[str] = ()
) -> tuple["Tree", dict[str, "Probabilities"]]:
    """The tree, and its basic events' fixed probabilities. Those in `may_lack` need none."""
    tree, chances = tree_of(rows, logic), {}
    for index, row in enumerate(rows):
        if row["probability"] is None and row["node"] in may_lack:
            continue
        if row["gate"] is None and row["probability"] is None and has_law(row):
            problem = Text(
                "The probability of {name} depends on time, and no {time} is given: enter one, or "
                "give this basic event a probability.",
                name=repr(row["node"]),
                time=named("time"),
            )
            raise InputError(problem, "tree", index)
        if (fixed := _fixed(row, index, tree.logic)) is not None:
            chances[row["node"]] = fixed
    return tree, chances


def _fixed(row: Mapping[str, Any], index: int, logic: "Logic") -> "Probabilities | None":
    """The probabilities in a basic event's row. A gate has none."""
    from relsheet.systems import Probabilities

    name, given = repr(row["node"]), row["probability"]
    if row["gate"] is None and given is not None:
        return Probabilities.working(given) if logic == "success" else Probabilities.failing(given)
    if row["gate"] is None:
        problem = Text("The basic event {name} has no probability: enter one.", name=name)
    elif given is not None:
        problem = Text(
            "The gate {name} has a probability: clear it, as it is calculated.", name=name
        )
    else:
        return None
    raise InputError(problem, "tree", index)


def count_in_cell(count: int) -> int | float | str:
    """A cell keeps 15 digits of a number, and holds none above 1E308: that is given as text."""
    if count < 10**15:
        return count
    return float(count) if count < 10**308 else f"{Decimal(count):.14E}"
