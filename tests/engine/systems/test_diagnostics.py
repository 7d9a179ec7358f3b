import math

import pytest

from relsheet import systems
from relsheet.diagnostics import collecting
from relsheet.formulas import catalogue
from relsheet.formulas.arguments.systems import TREE
from relsheet.formulas.cells.grid import Grid
from relsheet.systems import Diagram, FailureLaw, Node, Probabilities, Tree, limits

HEADER = ["node", "gate", "inputs", "probability", "rate", "repair_rate", "test_interval"]
ARGUMENTS = {
    "REL_SYSTEM": {"time": 1000},
    "REL_SYSTEM_STATE": {"time": 1000},
    "REL_SYSTEM_IMPORTANCE": {"time": 1000},
    "REL_SYSTEM_CUTS": {"time": 1000},
    "REL_SYSTEM_CUT_COUNT": {},
    "REL_SYSTEM_OVER_TIME": {"times": [0, 1000, 10]},
    "REL_SYSTEM_MTTF": {},
    "REL_SYSTEM_AVAILABILITY": {"period": 1000},
    "REL_SYSTEM_INVERSE": {"unknown": "a", "required": 0.9},
    "REL_SYSTEM_COMMON_CAUSE": {"groups": [["a; b", 0.1]]},
    "REL_SYSTEM_BOUND": {"evidence": [["a; b", 0, 1000, 10]], "confidence": 0.9},
}


def table(gate, header=HEADER, **events):
    rows = [[name, None, None, *map(data.get, HEADER[3:])] for name, data in events.items()]
    return [header, ["top", gate, "; ".join(events)], *rows]


def found(name, tree, **arguments):
    return catalogue.find(name).evaluate(tree, **ARGUMENTS[name] | arguments).diagnostics


def codes(diagnostics):
    return [each.code for each in diagnostics]


RATE, BETTER, SURE = {"rate": 3e-5}, {"rate": 1e-5}, {"probability": 0.99}
FAILED = f"{-math.expm1(-0.04):.4g}"


@pytest.mark.parametrize("name", [n for n in catalogue.formulas() if n.startswith("REL_SYSTEM")])
def test_every_formula_examines_the_structure_and_the_probabilities(name):
    gate, data = ("or", RATE) if name == "REL_SYSTEM_MTTF" else ("and", {"probability": 0.01})
    tree = table(gate, a=data, b=data, B=data, c=SURE)
    expected = ["look_alike_names:b", "likely_to_fail:c"]
    assert codes(found(name, tree, logic="failure")) == expected


@pytest.mark.parametrize(
    ("name", "figure"),
    [
        ("REL_SYSTEM", f"is {FAILED}."),
        ("REL_SYSTEM_STATE", f"is {FAILED}."),
        ("REL_SYSTEM_OVER_TIME", f"at 1000 is {FAILED}."),
        ("REL_SYSTEM_MTTF", "is 2.5e+04."),
        ("REL_SYSTEM_AVAILABILITY", f"is {1 + math.expm1(-0.04) / 0.04:.4g}."),
        ("REL_SYSTEM_IMPORTANCE", "event is 'b'."),
        ("REL_SYSTEM_CUTS", f"'b', with a probability of {-math.expm1(-0.03):.4g}."),
        ("REL_SYSTEM_CUT_COUNT", "order, 1, number 2."),
        ("REL_SYSTEM_BOUND", f"is {0.1**0.02:.9g}."),
    ],
)
def test_with_no_logic_the_check_has_the_fault_trees_result(name, figure):
    """An OR gate of failures is a series system, with the sum of the rates."""
    tree = table("or", a=BETTER, b=RATE)
    [check] = found(name, tree)
    assert (check.code, check.severity) == ("logic_not_given", "check")
    assert figure in check.text
    assert found(name, tree, logic="success") == found(name, tree, logic="failure") == ()


def test_the_fault_trees_result_takes_a_fixed_probability_as_that_of_failure():
    check, _ = found("REL_SYSTEM", table("or", a=RATE, b={"probability": 0.01}))
    assert f"is {1 - 0.99 * math.exp(-0.03):.4g}." in check.text


@pytest.mark.parametrize(
    "tree",
    [
        *(table(gate, a=RATE, b=RATE, c=RATE) for gate in ("series", "parallel", "1oo3", 2)),
        table("or", a=RATE),
        table("or", a=SURE, b=SURE),
        table("or", [*HEADER[:3], "failure_probability", *HEADER[4:]], a=RATE, b=RATE),
        table("or", [*HEADER[:3], "ВБР", *HEADER[4:]], a=RATE, b=SURE),
    ],
)
def test_no_logic_is_asked_for_where_it_is_plain_or_cannot_matter(tree):
    assert found("REL_SYSTEM", tree) == ()
    assert list(TREE.examine(TREE.read("tree", Grid.of(tree)))) == []


def test_a_fault_trees_result_that_takes_too_long_is_left_out(monkeypatch):
    monkeypatch.setattr(limits, "BRIEF_SECONDS", 0)
    [check] = found("REL_SYSTEM", table("or", a=RATE, b=RATE))
    assert "As a fault tree" not in check.text


def test_a_fault_tree_that_would_be_refused_does_not_stop_the_block_diagram():
    tree = [*table("2oo4", a=RATE, b=RATE, c=RATE, d=RATE), ["all", "and", "top; a"]]
    [check] = found("REL_SYSTEM", tree)
    assert "As a fault tree" not in check.text


PAIR = [Node("top", "or", ["a", "b"]), Node("a"), Node("b")]
LAWS = {"a": FailureLaw(1e-5), "b": FailureLaw(3e-5)}


@pytest.mark.parametrize(
    ("calculate", "figure"),
    [
        (lambda tree: Diagram(tree).evaluate(LAWS, 1000), FAILED),
        (lambda tree: Diagram(tree).importance(LAWS, 1000), "'b'"),
        (lambda tree: Diagram(tree).cut_sets(LAWS, time=1000), "'b'"),
        (lambda tree: systems.over_time(tree, LAWS, [0, 1000]), FAILED),
        (lambda tree: systems.mttf(tree, LAWS), "2.5e+04"),
        (lambda tree: systems.solve_for(tree, {}, ["a", "b"], 0.81), "of 0.9."),
    ],
)
def test_the_library_knows_whether_it_was_given_the_logic(calculate, figure):
    with collecting() as reported:
        calculate(Tree(PAIR, "success"))
        calculate(Tree(PAIR))
    [check] = reported
    assert figure in check.text
    assert Tree(PAIR) == Tree(PAIR, "success")


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(UserWarning, match="block diagram") as raised:
        systems.mttf(Tree(PAIR), LAWS)
    assert [each.filename for each in raised] == [__file__]


@pytest.mark.parametrize("stated", [False, True])
@pytest.mark.parametrize("hours", [1 / 60, 1, 24, 730, 8760])
@pytest.mark.parametrize("years", [1, 5, 10, 20])
@pytest.mark.parametrize("rate", [1e-6, 1e-4])
def test_a_correct_tree_is_not_questioned_in_other_units_of_time(stated, hours, years, rate):
    laws = {
        "a": FailureLaw(rate * hours, repair_rate=hours / 8),
        "b": FailureLaw(1e-7 * hours, test_interval=4380 / hours),
    }
    tree = Tree(PAIR, "failure", hours if stated else None)
    assert systems.availability(tree, laws, years * 8760 / hours).diagnostics == ()


def test_a_stated_unit_leaves_no_room_for_days():
    laws = dict.fromkeys("ab", FailureLaw(1e-4, repair_rate=3))
    with collecting():
        unknown, in_hours = (
            systems.availability(Tree(PAIR, "failure", hours), laws, 365) for hours in (None, 1)
        )
    assert unknown.diagnostics == ()
    assert codes(in_hours.diagnostics) == ["repair_time_as_rate:a", "repair_time_as_rate:b"]


def test_a_worn_element_or_a_likely_condition_is_no_slip():
    tree = table("and", a={"rate": 3e-3}, b={"probability": 0.7}, c={"probability": 1})
    assert found("REL_SYSTEM", tree, logic="failure") == ()


def test_many_slips_of_a_kind_are_one_check_that_does_not_confirm_a_later_one():
    events = dict.fromkeys("abcde", SURE)
    code = "likely_to_fail:5_nodes"
    [check] = found("REL_SYSTEM", table("or", **events), logic="failure", confirmed=code)
    [later] = found("REL_SYSTEM", table("or", **events, f=SURE), logic="failure", confirmed=code)
    assert (check.confirmed, later.confirmed) == (True, False)


def test_an_input_may_be_repeated_where_each_use_is_a_separate_thing():
    tree = [["top", "or", "a; a"], ["a", None, None, 0.9]]
    assert codes(found("REL_SYSTEM", tree)) == ["repeated_input:top"]
    assert found("REL_SYSTEM", tree, repeats="independent") == ()


def test_diagnostics_do_not_make_equal_probabilities_differ():
    with collecting():
        result = Diagram(Tree([Node("a")])).evaluate({"a": Probabilities.working(0.125)})
    assert result.warnings
    assert result == Probabilities.working(0.125)


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        (table("series", a={"rate": 4e-5, "repair_rate": 6}, b={}), ["repair_time_as_rate:a"]),
        (table("series", a={"rate": 0.35, "repair_rate": 1095}), []),
        (table("or", a=RATE, b=RATE), ["logic_not_given"]),
        (table("or", a={"probability": 0.01}, b={"probability": 0.02}), ["logic_not_given"]),
    ],
)
def test_a_table_is_examined_without_a_calculation(tree, expected):
    assert codes(TREE.examine(TREE.read("tree", Grid.of(tree)))) == expected
