"""Readers of the tables that describe a system."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from relsheet.diagnostics import Diagnostic
from relsheet.errors import InputError, text_of
from relsheet.formulas.cells.grid import Cell, Grid
from relsheet.formulas.cells.ranges import TITLE_ROWS, Rows
from relsheet.formulas.cells.readers import (
    Choice,
    Label,
    NonNegative,
    Positive,
    Probability,
    Whole,
)
from relsheet.formulas.cells.tables import Column, Columns, optional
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
_MULTIPLIER = re.compile(r"\d\s*e\s*[-−+]?\d|10\s*[\^⁻⁶−-]|\bfits?\b|\bfpmh\b|million|млн|%")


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


class _Rate(NonNegative):
    def check_header(self, name: str, header: str, cells: Iterable[Cell]) -> None:
        if _MULTIPLIER.search(header.casefold()):
            raise InputError(
                Text(
                    "the header {header} has a multiplier, which is not applied: enter each rate "
                    "in full, such as 2.5E-6, and take the multiplier out of the header.",
                    header=repr(header),
                )
            )


def _timed(key: str, reader: Any, *headers: str) -> Column:
    return optional(key, reader, *headers, time_unit="alike")


NODE = Column("node", Name(), ("Узел", "Обозначение", "Событие", "Вершина"))
_GATE_HEADERS = ("Связь", "Знак", "Знак зависимости", "Вентиль", "Оператор", "Логика")
GATE = Column("gate", GateKind(), _GATE_HEADERS)
INPUTS = Column("inputs", Names(), ("Входы", "Входные узлы"))
ELEMENTS = Column("elements", Names(), ("Элементы",))
FAILURES = Column("failures", Whole(0, 10**9), ("Отказы", "Число отказов"))
EXPOSURE = Column("exposure", Positive(), ("Суммарная наработка", "Наработка"))

_PROBABILITY = optional("probability", Probability(closed=True), "Вероятность", "ВБР")
FAILURE_HEADERS = ("failure_probability", "Вероятность отказа", "probability of failure")
_OF_FAILURE = optional("failure_probability", _PROBABILITY.reader, *FAILURE_HEADERS)
_OF_WORKING = optional("ВБР", _PROBABILITY.reader)
TREE_COLUMNS = (
    NODE,
    replace(GATE, required=False),
    replace(INPUTS, required=False),
    _PROBABILITY,
    _timed("rate", _Rate(), "Интенсивность отказов", "failure rate", "lambda", "λ"),
    optional("shape", Positive(), "Параметр формы", "Форма", "Weibull shape"),
    _timed("scale", Positive(), "Параметр масштаба", "Масштаб", "Weibull scale"),
    _timed("repair_rate", _Rate(), "Интенсивность восстановления", "mu", "μ"),
    _timed("test_interval", Positive(), "Интервал проверок", "proof test interval"),
)


class _TreeColumns(Columns):
    """A tree. One headed `failure_probability`, with no `probability`, is a fault tree."""

    def read(self, name: str, grid: Grid) -> Rows:
        columns = self.columns
        if is_fault_tree(grid):
            of_failure = replace(_PROBABILITY, headers=FAILURE_HEADERS)
            columns = tuple(of_failure if each is _PROBABILITY else each for each in columns)
        rows = Columns(*columns, ignores_others=True).read(name, grid)
        if any(row["probability"] is None and has_law(row) for row in rows):
            # A column of repair times under a header that we do not know must not go unnoticed.
            return Columns(*columns).read(name, grid)
        return rows


def is_fault_tree(grid: Grid) -> bool:
    for cells in grid.rows[:TITLE_ROWS]:
        if any(map(NODE.is_headed, cells)) and any(map(GATE.is_headed, cells)):
            return any(map(_OF_FAILURE.is_headed, cells)) and not any(
                map(_PROBABILITY.is_headed, cells)
            )
    return False


def _examine(rows: Rows) -> Iterator[Diagnostic]:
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


TREE = _TreeColumns(*TREE_COLUMNS, examine=_examine)
GROUPS = Columns(ELEMENTS, Column("beta", Probability(closed=True), ("Бета-фактор", "Бета", "β")))
EVIDENCE = Columns(
    ELEMENTS, FAILURES, EXPOSURE, Column("duty", Positive(), ("Наработка за период",))
)


def has_law(row: Mapping[str, Any]) -> bool:
    return any(row[key] is not None for key in LAW_KEYS)


def tree_of(rows: Rows, logic: "Logic | None") -> "Tree":
    """The structure in the rows of `TREE`. With no logic given, the table's header tells it."""
    from relsheet.systems import Node, Tree

    says_failure = is_fault_tree(rows.grid)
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


def spelling_of(rows: Rows) -> Callable[[Iterable[str]], tuple[str, ...]]:
    """A function that gives a list's names as the tree's own rows have them."""
    from relsheet.systems.names import as_known

    known = {row["node"] for row in rows}
    return lambda names: tuple(as_known(name, known) for name in names)


def _logic_of(rows: Rows) -> "Logic | None":
    """The logic that the header of the probabilities states."""
    if is_fault_tree(rows.grid):
        return "failure"
    above = rows.grid.rows[: min(rows.position(0)[0], TITLE_ROWS)] if rows else ()
    is_headed = any(_OF_WORKING.is_headed(cell) for cells in above for cell in cells)
    return "success" if is_headed and any(row["probability"] for row in rows) else None


def unstated_logic(rows: Rows, figure: Callable[[], str] | None) -> Iterator[Diagnostic]:
    """For a table that is read with no `logic`. `figure` words the result as a fault tree."""
    from relsheet.systems.diagnostics import logic_not_given, needs_logic

    fixed = [row["node"] for row in rows if row["probability"] is not None]
    timed = [row["node"] for row in rows if row["probability"] is None and has_law(row)]
    gates = ((row["gate"], len(row["inputs"] or ())) for row in rows)
    if needs_logic(gates, timed, fixed) and _logic_of(rows) is None:
        yield logic_not_given(len(rows), figure)


def given_laws(rows: Rows, logic: "Logic") -> "Laws":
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
    rows: Rows, logic: "Logic | None"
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


def system_at(rows: Rows, logic: "Logic | None", time: float | None) -> tuple["Tree", "Laws"]:
    """The tree and its basic events' laws, which with no time must be fixed probabilities."""
    return system_of(rows, logic) if time is None else system_over_time(rows, logic)


def system_of(
    rows: Rows, logic: "Logic | None", may_lack: Collection[str] = ()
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
