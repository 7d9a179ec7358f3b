"""The structural and failure-criteria methods: ST CKBA 008, 6.1 and 6.2."""

from relsheet.formulas.cells.grid import Cell
from relsheet.systems import Node, Tree
from relsheet.text import Text
from relsheet.valves import RescaledPart, TimedPart
from relsheet.valves.by_parts import ByParts
from relsheet.valves.inputs import listed
from relsheet_workbooks.model.sheets import Shown, Table, TableColumn
from relsheet_workbooks.templates.valves import forms, labels
from relsheet_workbooks.templates.valves.case import ValveCase
from relsheet_workbooks.templates.valves.chapter import ADDITION, BY_DIAGRAM, Chapter, Listing, Step
from relsheet_workbooks.templates.valves.notation import cell, chain, equation, number, probability

_MOST_LIMITING = 10


def parts(case: ValveCase) -> Chapter:
    method = [
        Text(
            "P is the probability of no failure of m like parts. λ0 is the failure rate per hour "
            "or per cycle, t′ and t″ are the hours under load and idle, and T is the cycles. P* is "
            "a reliability known over t*, and t is the period in the same unit."
        ),
        equation(
            "P = exp(−m · β1 · λ0 · (t′ + β2 · t″));   P = exp(−m · λ0 · T);   P = P*^(m·t/t*)"
        ),
    ]
    assumption = Text("Parts fail independently and at constant rates: no run-in or wear-out.")
    if case.valve.groups:
        assumption = Text(
            "Parts fail at constant rates, with no run-in or wear-out, and independently but for "
            "the common causes listed."
        )
    steps = [_part(case, code) for code in case.valve.data]
    title = Text("Reliability of the parts (6.1.3.7, 6.1.3.8)")
    return Chapter(title, method, steps, [assumption], forms=[*forms.of_parts(case)])


def _part(case: ValveCase, code: str) -> Step:
    part, label = case.valve.in_period[code], case.label(code)
    if code in case.valve.lacking:
        return Step(label, Text("no data: taken as never failing"), part.chance)
    if isinstance(part, TimedPart):
        terms = part.count, part.beta1, part.rate, part.loaded_time, part.beta2, part.idle_time
        working, formulas = equation("exp(−{} · {} · {} · ({} + {} · {}))", *terms), (8, 11)
    elif isinstance(part, RescaledPart):
        duty = (
            equation("{}·{}", part.count, number(part.period))
            if part.count > 1
            else number(part.period)
        )
        working, formulas = equation("{}^({}/{})", part.probability, duty, part.reference), (10, 13)
    else:
        cycles = part.duty / part.count
        working = equation("exp(−{} · {} · {})", part.count, part.loaded_rate, cycles)
        formulas = 9, 12
    return Step(label, working, part.chance, f"({formulas[part.count > 1]})")


def gates(case: ValveCase, by_parts: ByParts) -> Chapter:
    valve, tree = case.valve, case.valve.tree
    if valve.is_block_diagram:
        title = Text("Reliability of the valve by the structural method (6.1)")
        rule = Text(
            "The valve is a reliability block diagram (6.1.3.2). Blocks in series must all work, "
            "formula (1); of blocks in parallel one is enough, formula (2). Formula (3) is for "
            "chains in parallel, and (4) for parallel groups in series; (3а) and (4а) are the same "
            "for like blocks."
        )
    else:
        title = Text("Reliability of the valve by the failure-criteria method (6.2)")
        rule = Text(
            "The scheme is worked from the bottom up. Each figure is the probability that the "
            "failure does not occur. Under AND all inputs must work; under OR one is enough."
        )
    steps = [_gate(case, by_parts, node) for node in tree.bottom_up if node.gate is not None]
    assumptions = []
    if tree.shared:
        label = labels.by_method(Text("Reliability by parts"), "exact", case)
        each_once = chain([probability(chance) for chance in valve.probabilities.values()])
        working = each_once if is_series(tree) else BY_DIAGRAM
        steps.append(Step(label, working, by_parts.reliabilities.independent, ADDITION))
        assumptions.append(
            Text(
                "Used in more than one place: {nodes}. The standard's calculation counts each use "
                "as a separate part, and the exact calculation counts the part once.",
                nodes=listed(tree.shared),
            )
        )
    method = [rule, equation("P = ∏ P_i;   P = 1 − ∏ (1 − P_i)")]
    if valve.groups:
        method.append(Text("These figures leave out the common causes, which are added next."))
    return Chapter(title, method, steps, assumptions, _limits(case, by_parts))


def is_series(tree: Tree) -> bool:
    gates = (node for node in tree.nodes if node.gate is not None)
    return not tree.has_negation and all(node.needed == len(node.inputs) for node in gates)


def _gate(case: ValveCase, by_parts: ByParts, node: Node) -> Step:
    terms = [probability(by_parts.nodes[name]) for name in node.inputs]
    is_blocks = case.valve.is_block_diagram
    working: str
    if node.gate == "not":
        working, source = equation("1 − {}", *terms), ""
    elif node.needed == len(terms):
        working, source = chain(terms), "(14)" if node.name == case.valve.tree.top else "(15)"
        source = _series_formula(case, by_parts, node) if is_blocks else source
    elif node.needed == 1:
        failures = [equation("(1 − {})", term) for term in terms]
        working, source = equation("1 − {}", chain(failures)), "(16)"
        source = _parallel_formula(case, by_parts, node) if is_blocks else source
        if source == "(3а)":
            working = equation("1 − {}^({})", failures[0], len(failures))
    else:
        working = Text("at least {k} of: {terms}", k=node.needed, terms=chain(terms, "; "))
        source = ADDITION
    label = case.label(node.name)
    if not is_blocks and node.name != case.valve.tree.top:
        label = Text("No failure: {label}", label=label)
    elif not is_blocks:
        label = Text("Reliability: {label}", label=label)
    return Step(label, working, by_parts.nodes[node.name], source)


def _are_alike(by_parts: ByParts, node: Node) -> bool:
    return len({by_parts.nodes[name] for name in node.inputs}) == 1


def _series_formula(case: ValveCase, by_parts: ByParts, node: Node) -> str:
    inputs = [case.valve.tree[name] for name in node.inputs]
    if len(inputs) == 1 or not all(len(x.inputs) > 1 and x.needed == 1 for x in inputs):
        return "(1)"
    return "(4а)" if all(_are_alike(by_parts, each) for each in inputs) else "(4)"


def _parallel_formula(case: ValveCase, by_parts: ByParts, node: Node) -> str:
    inputs = [case.valve.tree[name] for name in node.inputs]
    if not all(len(x.inputs) > 1 and x.needed == len(x.inputs) for x in inputs):
        return "(2)"
    return "(3а)" if _are_alike(by_parts, node) else "(3)"


def _limits(case: ValveCase, by_parts: ByParts) -> list[Listing | str]:
    valve, single = case.valve, set(case.found.single_points)
    rows: list[list[Cell | Shown]] = [
        [
            case.label(each.code),
            cell(valve.probabilities[each.code]),
            each.share,
            cell(each.if_perfect),
        ]
        for each in by_parts.limiting(_MOST_LIMITING)
    ]
    columns = [
        TableColumn(Text("Part")),
        TableColumn(Text("Its reliability")),
        TableColumn(Text("Share of the valve's failures"), "0.0%"),
        TableColumn(Text("Valve, if the part never failed")),
    ]
    found: list[Listing | str] = []
    if rows:
        found.append(Listing(Text("Parts that limit reliability"), Table(columns, rows)))
    if not valve.tree.has_negation:
        found.append(single_points(case, [code for code in valve.data if code in single]))
    if valve.lacking:
        found.append(Text("Parts with no data: {parts}.", parts=listed(valve.lacking)))
    return found


def single_points(case: ValveCase, codes: list[str]) -> Text:
    if not codes:
        return Text("There is no single point of failure: no one part fails the valve.")
    return Text(
        "Single points of failure, each of which fails the valve alone ({count} of {total}): "
        "{parts}.",
        count=len(codes),
        total=len(case.valve.parts),
        parts=by_likelihood(case, codes),
    )


def by_likelihood(case: ValveCase, codes: list[str]) -> Text:
    """The parts by name, the likeliest to fail first, so that a list cut short keeps those."""
    ranked = sorted(codes, key=lambda code: -case.valve.probabilities[code].unreliability)
    return listed([case.label(code) for code in ranked], 100)
