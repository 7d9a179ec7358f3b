"""Signs that a tree was entered in the wrong logic, unit or column."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from contextlib import suppress
from functools import cached_property
from itertools import islice

from relsheet.common_diagnostics import look_alike_names
from relsheet.diagnostics import Diagnostic, Rule, quietly
from relsheet.errors import InputError
from relsheet.systems.chance import Probabilities
from relsheet.systems.gates import Gate, depends_on_logic
from relsheet.systems.laws import FailureLaw, Laws
from relsheet.systems.limits import briefly
from relsheet.systems.names import listed
from relsheet.systems.tree import Tree
from relsheet.text import Text, joined, named

LOGIC_NOT_GIVEN = Rule(
    "logic_not_given",
    "check",
    "A tree is read as a block diagram by default, and would mean another system as a fault tree.",
)
LIKELY_TO_FAIL = Rule(
    "likely_to_fail",
    "check",
    "A basic event is more likely to fail than to work, so its probability may be the complement.",
)
REPEATED_INPUT = Rule(
    "repeated_input", "check", "A gate lists the same input twice, which is one element."
)
HIGH_FAILURE_RATE = Rule(
    "high_failure_rate",
    "check",
    "A failure rate is above one in 100 hours, so it may lack its power of ten, or be an MTBF.",
)
FAST_REPAIR = Rule(
    "repair_time_as_rate",
    "check",
    "A repair rate means a repair in 40 minutes or less, so it may be the repair time.",
)
SLOW_REPAIR = Rule(
    "repair_slower_than_failure", "check", "A repair rate is below the element's failure rate."
)
SHORT_TEST_INTERVAL = Rule(
    "short_test_interval",
    "check",
    "A proof test interval is under a day, so it may be in months or years.",
)
BEFORE_FIRST_TEST = Rule(
    "time_before_first_test",
    "check",
    "A mean is taken over less than a proof test interval, or a state at its very start.",
)
BEYOND_LIFE = Rule(
    "time_beyond_life",
    "check",
    "The time is over ten times the life of an element or a standby group, so units may differ.",
)
HIGH_SHAPE = Rule(
    "high_weibull_shape", "check", "A basic event's Weibull shape is above 20, and may be a scale."
)

_MOST_LIVES = 10
_MOST_ONE_BY_ONE = 3
_MOST_LOOK_ALIKES = 10
_MOST_NODES_RECALCULATED = 3000
_DAY, _YEAR = 24, 8760


class Examiner:
    """Applies the rules to a tree. Its structure is examined once, however often it is evaluated.

    Where repeated nodes count as separate things, a gate may well list an input twice.
    """

    def __init__(self, tree: Tree, shares_nodes: bool = True) -> None:
        self._tree = tree
        self._shares_nodes = shares_nodes

    def __call__(
        self,
        laws: Laws,
        times: Sequence[float] = (),
        figure: Callable[[Tree], str] | None = None,
        *,
        is_mean: bool = False,
    ) -> tuple[Diagnostic, ...]:
        """`laws` need not cover every basic event. `figure` words the result for another tree.

        With `is_mean`, the result is the mean from 0 to the last of the `times`.
        """
        tree = self._tree
        fixed, timed = {}, {}
        for name in tree.elements:
            if isinstance(law := laws.get(name), Probabilities):
                fixed[name] = law
            elif law is not None:
                timed[name] = law
        found = [*self.structure, *_of_probabilities(tree, fixed)]
        if timed:
            found += _of_laws(tree, timed, [time for time in times if time], is_mean)
        nodes = tree.nodes_without_logic
        if figure and needs_logic(((x.gate, len(x.inputs)) for x in nodes), timed, fixed):
            found.insert(0, logic_not_given(len(nodes), lambda: figure(Tree(nodes, "failure"))))
        return tuple(found)

    @cached_property
    def structure(self) -> tuple[Diagnostic, ...]:
        """Only basic events can be counted twice under two spellings: a gate adds no failure."""
        tree = self._tree
        events = ((row, node.name) for row, node in enumerate(tree.nodes) if node.gate is None)
        look_alikes = islice(look_alike_names(events, "tree"), _MOST_LOOK_ALIKES)
        return (*look_alikes, *(_repeated_inputs(tree) if self._shares_nodes else ()))


def needs_logic(gates: Iterable[tuple[Gate | None, int]], timed: Sized, fixed: Sized) -> bool:
    """Whether gates, each with its number of inputs, could be misread unnoticed.

    The `fixed` probabilities show a wrong logic by their size. `timed` events look alike in both.
    """
    return bool(timed or not fixed) and any(depends_on_logic(*each) for each in gates)


def logic_not_given(nodes: int, figure: Callable[[], str] | None) -> Diagnostic:
    """`figure` calculates the result as a fault tree. It is left out if that is hard or fails."""
    sentences: list[str] = [
        Text(
            "With no {logic}, {tree} is read as a block diagram, whose gates and probabilities "
            "speak of working: an OR gate works if any input works.",
            logic=named("logic"),
            tree=named("tree"),
        )
    ]
    if figure and nodes <= _MOST_NODES_RECALCULATED:
        with suppress(InputError), quietly(), briefly():
            sentences.append(figure())
    remedy = Text(
        "Set {logic} to failure for a fault tree, or to success for a block diagram.",
        logic=named("logic"),
    )
    return LOGIC_NOT_GIVEN(joined([*sentences, remedy]), "tree")


def of_standby(mttf: float, time: float) -> tuple[Diagnostic, ...]:
    if time <= _MOST_LIVES * mttf:
        return ()
    text = Text(
        "{time} is over ten times the group's MTTF of {mttf:.4g}. Check that {rate} is in the "
        "same unit of time, has its power of ten, and is not an MTBF.",
        time=named("time"),
        mttf=mttf,
        rate=named("rate"),
    )
    return (BEYOND_LIFE(text, "rate"),)


def _about(rule: Rule, tree: Tree, problems: dict[str, Text]) -> Iterator[Diagnostic]:
    """A diagnostic for each node, or one for them all if they are many."""
    names = list(problems)
    if len(names) <= _MOST_ONE_BY_ONE:
        for name, problem in problems.items():
            text = Text("{place}: {problem}", place=repr(name), problem=problem)
            yield rule(text, "tree", tree.row(name), subject=name)
        return
    first, *others = names
    text = Text(
        "{name}: {problem} Check these too: {others}.",
        name=repr(first),
        problem=problems[first],
        others=listed(others),
    )
    # The count is in the code, so that confirming these does not confirm one that is added later.
    yield rule(text, "tree", tree.row(first), subject=f"{len(names)} nodes")


def _repeated_inputs(tree: Tree) -> Iterator[Diagnostic]:
    problems = {
        node.name: Text(
            "the input {name} is listed twice, but is one element, so it gives no redundancy and "
            "adds no failures. Give each element its own name and row.",
            name=repr(Counter(node.inputs).most_common(1)[0][0]),
        )
        for node in tree.nodes
        if len(node.inputs) > len(set(node.inputs))
    }
    return _about(REPEATED_INPUT, tree, problems)


def _of_probabilities(tree: Tree, fixed: dict[str, Probabilities]) -> Iterable[Diagnostic]:
    """A condition, such as "nobody is on watch", may well hold more often than not. So a few events
    are questioned only from 0.8 up, and none that is negated or is switched on for certain.
    """
    likely = [name for name, each in fixed.items() if 0.5 < each.unreliability < 1]
    if not likely:
        return ()
    if 2 * len(likely) <= len(tree.elements):
        likely = [name for name in likely if fixed[name].reliability < 0.2 + 1e-9]
    negated = {node.inputs[0] for node in tree.nodes if node.gate == "not"}

    def problem(chance: Probabilities) -> Text:
        if tree.logic == "failure":
            return Text(
                "it fails with a probability of {value:.9g}. If the whole tree speaks of working, "
                "set {logic} to success. If only this number does, enter {other:.6g}.",
                value=chance.unreliability,
                other=chance.reliability,
                logic=named("logic"),
            )
        return Text(
            "it works with a probability of only {value:.6g}. If the whole tree speaks of failing, "
            "set {logic} to failure. If only this number does, enter {other:.15g}.",
            value=chance.reliability,
            other=chance.unreliability,
            logic=named("logic"),
        )

    problems = {name: problem(fixed[name]) for name in likely if name not in negated}
    return _about(LIKELY_TO_FAIL, tree, problems)


def _of_laws(
    tree: Tree, laws: dict[str, FailureLaw], times: Sequence[float], is_mean: bool
) -> Iterator[Diagnostic]:
    first, last = min(times, default=0), max(times, default=0)
    hours = tree.hours or _longest_likely_unit(laws.values(), last)
    problems: dict[Rule, dict[str, Text]] = defaultdict(dict)
    for name, law in laws.items():
        for found in (_of_life(law, hours, first), _of_restoring(law, hours, last, is_mean)):
            if found:
                problems[found[0]][name] = found[1]
    for rule, each in problems.items():
        yield from _about(rule, tree, each)


def _longest_likely_unit(laws: Iterable[FailureLaw], time: float) -> float:
    """The hours in the longest unit of time that a tree which states none could well be kept in.

    Rates look smaller, and intervals longer, the longer the unit. So what is out of the ordinary in
    this unit is so in any. A time of 0 is not known.
    """
    rate = max(law.rate or 0 for law in laws)
    if not time:
        return _YEAR if rate >= 5e-3 else _DAY if rate >= 5e-4 else 1
    if (time <= 100 and rate >= 1e-4) or (time <= 400 and rate >= 5e-4):
        return _YEAR
    # A whole number of years, in days. 2190 and 4380 are likelier a quarter and a half, in hours.
    years = time / 365.125
    is_years = 0.5 < years < 21 and math.isclose(years, round(years), rel_tol=5e-4)
    return _DAY if (is_years and time % 2190) or (time <= 400 and rate >= 1e-5) else 1


def _of_life(law: FailureLaw, hours: float, time: float) -> tuple[Rule, Text] | None:
    rate = law.rate or 0
    if (law.shape or 0) > 20:
        return HIGH_SHAPE, Text(
            "a Weibull shape of {shape:.6g} is very high. Check its decimal point, and that shape "
            "and scale are not swapped.",
            shape=law.shape,
        )
    if rate > 0.01 * hours:
        return HIGH_FAILURE_RATE, Text(
            "a failure rate of {rate:.6g} is more than one failure in 100 hours. Check that it is "
            "in the unit of the times, has its power of ten, and is not an MTBF.",
            rate=rate,
        )
    if law.repair_rate and law.repair_rate < rate:
        return SLOW_REPAIR, Text(
            "the repair rate is below the failure rate, so it is failed most of the time. Check "
            "that the two are not swapped, and are 1 / MTTR and 1 / MTBF in one unit of time."
        )
    life = law.scale or (1 / rate if rate else math.inf)
    if not law.repair_rate and min(time, law.test_interval or time) > _MOST_LIVES * life:
        return BEYOND_LIFE, Text(
            "it runs unrestored for over ten times its life of {life:.4g}, and so is all but sure "
            "to fail. Check that its rate or scale is in the unit of the times, with its power of "
            "ten.",
            life=life,
        )
    return None


def _of_restoring(
    law: FailureLaw, hours: float, time: float, is_mean: bool
) -> tuple[Rule, Text] | None:
    if law.repair_rate and law.repair_rate >= 1.5 * hours:
        return FAST_REPAIR, Text(
            "a repair rate of {rate:.6g} is very fast. The repair rate is 1 / MTTR: if {rate:.6g} "
            "is the repair time, enter {inverse:.6g}.",
            rate=law.repair_rate,
            inverse=1 / law.repair_rate,
        )
    if not (interval := law.test_interval):
        return None
    if interval * hours < 0.99 * _DAY:
        return SHORT_TEST_INTERVAL, Text(
            "a proof test interval of {interval:.6g} is very short. Check that it is in the unit "
            "of the rates: with rates per hour, a month is 730 and a year is 8760.",
            interval=interval,
        )
    if 0 < time < interval * (0.99 if is_mean else 0.02):
        return BEFORE_FIRST_TEST, Text(
            "the time of {time:.6g} ends before its first proof test at {interval:.6g}, so the "
            "result is better than the mean between tests. Check that both are in one unit, and "
            "take the mean over whole test intervals.",
            time=time,
            interval=interval,
        )
    return None
