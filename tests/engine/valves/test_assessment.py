"""The whole valve: closed forms, diagnostics, and changes for the worse, which must never help."""

import itertools
import math
import random
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from relsheet import InputError, ReliabilityWarning, valves
from relsheet.diagnostics import quietly
from relsheet.formulas import call, catalogue
from relsheet.systems import CommonCause, Node, Probabilities
from relsheet.valves import PartData, PartTest, Valve, ValveRequirements, assess

PERIOD = 30000


def known(code, reliability):
    return PartData(code, probability=reliability, reference=PERIOD)


def quiet(*args, **options):
    with quietly():
        return assess(*args, **options)


def pair(p, beta):
    return p**beta * (1 - (1 - p ** (1 - beta)) ** 2)


SEALS = Valve(
    [known("a", 0.9), known("b", 0.9), known("c", 0.99)],
    PERIOD,
    cycles=500,
    hours_per_year=7500,
    structure=[Node("valve", "and", ["seals", "c"]), Node("seals", "or", ["a", "b"])],
    groups=[CommonCause(["a", "b"], 0.2)],
    critical=["seals"],
)


def test_common_causes_count_in_every_figure():
    valve = replace(SEALS, lives=[24], life_margin=3, evidence=[PartTest(["a", "b"], 0, 3e5)])
    found = quiet(valve, ValveRequirements(critical=0.95), confidence=0.81)
    figures = {each.key: each.figure for each in found.measures}
    expected = {
        "reliability": 0.99 * pair(0.9, 0.2),
        "rate": -math.log(0.99 * pair(0.9, 0.2)) / PERIOD,
        "critical": pair(0.9, 0.2),
        "critical_assigned_life": pair(0.9**2, 0.2),
        # No failure in ten periods, at the square root of the confidence for each of two blocks.
        "bound": 0.99 * pair(0.1 ** (1 / 10), 0.2),
    }
    assert {key: figures[key] for key in expected} == pytest.approx(expected, rel=1e-10)
    assert pair(0.9 ** (found.critical_hours / PERIOD), 0.2) == pytest.approx(0.95, rel=1e-10)
    shares = {each.code: each.share for each in found.measurement.by_parts.limiting(3)}
    assert shares["c"] == pytest.approx(1 - (1 - pair(0.9, 0.2)) / (1 - expected["reliability"]))


def test_the_unknown_part_may_be_in_a_common_cause_group():
    valve = replace(
        SEALS, parts=[PartData("a"), PartData("b"), known("c", 0.99)], unknown=["a", "b"]
    )
    found = quiet(valve, ValveRequirements(0.99 * pair(0.95, 0.2)))
    assert found.decision == "undecided"
    assert found.needed.element.reliability == pytest.approx(0.95, rel=1e-10)


def test_a_group_keeps_its_rate_when_its_best_member_is_not_critical():
    valve = replace(SEALS, groups=[CommonCause(["a", "b", "c"], 0.5)])
    cause = 0.99**0.5
    assert assess(valve).critical == pytest.approx(cause * (1 - (1 - 0.9 / cause) ** 2))


def test_a_common_cause_in_series_gives_no_credit():
    valve = Valve([known("a", 0.9), known("b", 0.9)], PERIOD, groups=[CommonCause(["a", "b"], 0.5)])
    with pytest.warns(ReliabilityWarning, match="does not lower"):
        assert assess(valve).reliability == pytest.approx(0.81)


@pytest.mark.parametrize(
    ("gates", "standard", "exact"),
    [(("and", "and"), 0.9**2 * 0.8**2, 0.9 * 0.8**2), (("or", "and"), 1 - 0.28**2, 0.9 * 0.96)],
)
def test_the_lower_figure_decides_unless_one_is_chosen(gates, standard, exact):
    top, inner = gates
    structure = [
        Node("top", top, ["x", "y"]),
        Node("x", inner, ["s", "a"]),
        Node("y", inner, ["s", "b"]),
    ]
    parts = [known("s", 0.9), known("a", 0.8), known("b", 0.8)]
    valve = Valve(
        parts, PERIOD, structure=structure, critical=["x", "y"] if top == "and" else ["top"]
    )
    between = (standard + exact) / 2
    for method, value in {
        "lower": min(standard, exact),
        "standard": standard,
        "exact": exact,
    }.items():
        found = quiet(valve, ValveRequirements(between), method=method)
        assert (found.reliability, found.critical) == pytest.approx((value, value))
        assert found.method == ("standard" if value == standard else "exact")
        assert found.decision == ("complies" if value > between else "fails")
        solved = quiet(replace(valve, unknown=["s"]), ValveRequirements(value), method=method)
        assert solved.needed.element.reliability == pytest.approx(0.9)


@pytest.mark.parametrize("pairs", [1, 3, 9])
def test_the_standard_s_figure_counts_a_cause_once_and_own_failures_for_each_use(pairs):
    codes = [[f"a{index}", f"b{index}"] for index in range(pairs)]
    gates = [Node(f"g{index}", "or", each) for index, each in enumerate(codes)]
    valve = Valve(
        [known(code, 0.9) for each in codes for code in each],
        PERIOD,
        structure=[Node("top", "and", [gate.name for gate in gates] * 2), *gates],
        groups=[CommonCause(each, 0.2) for each in codes],
    )
    found = assess(valve)
    assert found.exact == pytest.approx(pair(0.9, 0.2) ** pairs, rel=1e-12)
    assert found.standard == pytest.approx((pair(0.9, 0.2) ** 2 / 0.9**0.2) ** pairs, rel=1e-12)


def test_a_group_that_acts_in_series_does_not_offset_another_group():
    structure = [Node("top", "or", ["chain", "a", "b"]), Node("chain", "and", ["x", "y"])]
    parts = [known(code, 0.9) for code in "abxy"]
    valve = Valve(parts, PERIOD, structure=structure, groups=[CommonCause(["a", "b"], 0.2)])
    both = replace(valve, groups=[*valve.groups, CommonCause(["x", "y"], 0.9)])
    assert quiet(both).reliability == pytest.approx(1 - (1 - pair(0.9, 0.2)) * 0.19, rel=1e-12)


@pytest.mark.parametrize(
    "span", [{"assigned_life": 12}, {"assigned_hours": 90000}, {"assigned_cycles": 1500}]
)
def test_a_required_assigned_value_is_checked_over_its_own_span(span):
    def found(least, **changes):
        lives = {"lives": [48], "life_margin": 4, "resource_margin": 4} | changes
        return assess(replace(SEALS, **lives), ValveRequirements(critical=least, **span))

    value = pair(0.9**3, 0.2)
    assert found(value, lives=[]).critical == pytest.approx(value)
    assert [found(value + step).decision for step in (-1e-6, 1e-6)] == ["complies", "fails"]
    assert found(value + 1e-6, lives=[]).decision == "fails"
    # A safety factor alone is no check of an assigned value.
    assert found(None).decision == found(0.5, critical=()).decision == "undecided"
    assert found(0.5, lives=[11], life_margin=None, resource_margin=None).decision == "fails"


def bellows(loaded, **more):
    return [PartData("a", "cycles", probability=0.98, reference=1500, loaded_time=loaded, **more)]


@pytest.mark.parametrize(
    ("description", "message"),
    [
        ({"parts": bellows(0.07), "cycles": 500}, "looks like hours"),
        ({"parts": bellows(277.8)}, "looks like hours"),
        ({"parts": bellows(15000), "cycles": 500}, "makes only 500"),
        ({"parts": bellows(None), "cycles": 0}, "makes none"),
        ({"parts": [PartData("a", "years", probability=0.9, reference=8000)]}, "row's unit"),
        ({"parts": [PartData("a", rate=0.0096, beta1=1)]}, "enter 9.6e-09"),
        ({"parts": [PartData("a", rate=4e5, beta1=1)]}, "between failures, enter 2.5e-06"),
        ({"parts": [PartData("a", "cycles", rate=2.0)], "cycles": 500}, "enter 2e-06"),
        ({"parts": [known("a", 0.9)], "structure": [Node("g", "or", ["a"])]}, "no redundancy"),
        ({"parts": bellows(5, count=2), "structure": [Node("g", 1, ["a"])]}, "a code of its own"),
    ],
)
def test_a_plain_slip_is_refused(description, message):
    with pytest.raises(InputError, match=message) as caught:
        Valve(period=PERIOD, **description)
    assert caught.value.row == 0


FAULT_TREE = [Node("top", "or", ["leak", "c"]), Node("leak", "or", ["a", "b"])]


@pytest.mark.parametrize(
    ("description", "other_reading", "message"),
    [
        ({"parts": [PartData("a", rate=1e-7)]}, math.exp(-0.015), "β1 is empty"),
        ({"parts": [PartData("a", rate=1e-7, beta1=0.001)]}, math.exp(-0.015), "β1 is below 1"),
        (
            {"parts": [replace(known("a", 0.98), unit="cycles")], "cycles": 500},
            0.98,
            "as the period has hours",
        ),
        (
            {"strengths": [valves.StressStrength(1500 * 10.197, 1000, 0, 0.25)]},
            norm.cdf(2),
            "in one unit",
        ),
        ({"parts": bellows(28), "cycles": 500}, 0.98 ** (1 / 3), "cycles, not hours"),
        (
            {"parts": [PartData("a", rate=1e-6, beta1=1, beta2=0, loaded_time=500)], "cycles": 500},
            math.exp(-0.03),
            "equals the valve's number of cycles",
        ),
        ({"parts": [PartData("a", rate=1e-6, beta1=1)], "period": 4}, math.exp(-0.032), "years"),
        ({"parts": SEALS.parts, "structure": FAULT_TREE}, 0.81 * 0.99, "unlike in a fault tree"),
    ],
)
def test_a_likely_slip_withholds_only_the_verdict_that_hangs_on_it(
    description, other_reading, message
):
    valve = Valve(**{"period": PERIOD} | description)
    with pytest.warns(ReliabilityWarning, match=message):
        assert assess(valve, ValveRequirements(other_reading - 1e-6)).decision == "complies"
    stricter = ValveRequirements(other_reading + 1e-6)
    assert quiet(valve, stricter).decision == "undecided"
    assert quiet(valve, stricter, confirmed=True).decision == "complies"


@pytest.mark.parametrize(
    ("changes", "required", "message"),
    [
        ({}, {"reliability": 0.01}, "that 0.99 is not meant"),
        ({}, {"critical": 0.9, "assigned_hours": 30}, "enter 225000"),
        ({"hours_per_year": 365}, {"critical": 0.9, "assigned_life": 30}, "not days"),
    ],
)
def test_a_requirement_in_the_wrong_terms_is_not_simply_met(changes, required, message):
    valve = replace(SEALS, **changes)
    with pytest.warns(ReliabilityWarning, match=message):
        found = assess(valve, ValveRequirements(**required))
    assert "unconfirmed" in [each.state for each in found.measures]
    assert found.decision == "undecided"


@pytest.mark.parametrize(("least", "decision"), [(0.98, "undecided"), (0.995, "fails")])
def test_a_critical_part_with_no_data_leaves_the_critical_requirement_undecided(least, decision):
    parts = [PartData("a"), known("b", 0.99), known("c", 0.9)]
    valve = Valve(parts, PERIOD, unknown=["a"], critical=["a", "b"])
    found = quiet(valve, ValveRequirements(critical=least))
    assert (found.decision, found.critical_hours) == (decision, None)
    without = replace(valve, critical=["b"])
    assert quiet(without, ValveRequirements(critical=0.98)).decision == "complies"


def test_an_untested_part_with_no_data_leaves_the_bound_undecided():
    def found(*tested):
        parts, tests = [PartData("a"), known("b", 0.99)], [PartTest(tested, 0, 200 * PERIOD)]
        valve = Valve(parts, PERIOD, unknown=["a"], critical=["a"], evidence=tests)
        return quiet(valve, ValveRequirements(bound=0.95), confidence=0.9)

    assert found("b").measure("bound").figure == pytest.approx(0.1 ** (1 / 200))
    assert (found("b").measure("bound").state, found("b").decision) == ("lacks_data", "undecided")
    assert found("a", "b").decision == "complies"


def test_a_reading_that_cannot_be_calculated_meets_no_requirement():
    """Over ten years this part would fail 160 times, which is refused."""
    valve, required = Valve([PartData("a", rate=2e-3, beta1=1)], 10), ValveRequirements(0.95)
    found = quiet(valve, required)
    assert (found.reliability, found.decision) == (pytest.approx(math.exp(-0.02)), "undecided")
    assert quiet(valve, required, confirmed="years_as_hours:period").decision == "complies"


def severities(found):
    return {each.code: each.severity for each in found.diagnostics}


@pytest.mark.parametrize(
    ("others", "required", "severity"),
    [
        (1, 0.99, "check"),
        (1, 0.98, "note"),
        (1, 0.999, "note"),
        (1, None, "check"),
        (0.9, None, "note"),
    ],
)
def test_an_empty_beta1_is_a_check_only_where_it_matters(others, required, severity):
    """The part has 0.997 as typed, and 0.985 with a beta1 of 5."""
    valve = Valve([PartData("a", rate=1e-7), known("b", others)], PERIOD)
    found = quiet(valve, ValveRequirements(required))
    assert severities(found) == {"beta1_empty": severity}
    other, typed = (1 - others * math.exp(-hazard) for hazard in (0.015, 0.003))
    assert f"would be {other:.3g} instead of {typed:.3g}" in found.warnings[0]


TWO_QUESTIONS = Valve([PartData("b", rate=1e-7), *bellows(50)], PERIOD, cycles=1500)
BETA1, CYCLES = "beta1_empty", "fewer_cycles_under_load:a"


@pytest.mark.parametrize(
    ("required", "confirmed", "still_open"),
    [
        # It has 0.9963 as typed, 0.9844 or 0.9771 by one other reading, and 0.9654 by both.
        (0.99, (), [BETA1, CYCLES]),
        (0.99, BETA1, [CYCLES]),
        (0.99, [CYCLES], [BETA1]),
        (0.99, f"{BETA1}; {CYCLES}", []),
        (0.99, True, []),
        (0.98, (), [CYCLES]),
        (0.97, (), [BETA1, CYCLES]),
        (0.97, BETA1, []),
        (0.96, (), []),
    ],
)
def test_a_code_settles_only_its_own_input(required, confirmed, still_open):
    found = quiet(TWO_QUESTIONS, ValveRequirements(required), confirmed=confirmed)
    assert [each.code for each in found.diagnostics if each.is_open] == still_open
    assert found.decision == ("undecided" if still_open else "complies")


def test_the_formula_leaves_it_undecided_and_says_which_code_settles_it():
    given = {"parts": [["element", "unit", "rate"], ["a", "h", 1e-7]], "period": PERIOD}
    found = dict(call("REL_VALVE_ASSESS", **given, required=0.99))
    assert found["decision"] == "undecided"
    assert "enter beta1_empty in confirmed" in found["warning"]
    for word in ("beta1_empty", "да", True):
        found = dict(call("REL_VALVE_ASSESS", **given, required=0.99, confirmed=word))
        assert (found["decision"], found["warning"]) == ("complies", None)


def test_the_critical_figure_has_the_diagnostics_of_its_own_parts_only():
    parts = [["element", "unit", "rate", "beta1"], ["a", "h", 1e-7, None], ["b", "h", 1e-7, 2]]
    for code, beta1, codes in (("a", 1, ["beta1_empty"]), ("b", 2, [])):
        value, found = catalogue.find("REL_VALVE_CRITICAL").evaluate(parts, code, PERIOD, 60000)
        assert value == pytest.approx(math.exp(-0.006 * beta1))
        assert [each.code for each in found] == codes


def test_a_table_of_parts_is_examined_by_itself():
    table = [["element", "unit", "rate"], ["no unit", None, 1], ["A1", "h", 0.025], ["А1", "h", 0]]
    argument = catalogue.find("REL_VALVE_CRITICAL").argument("parts")
    found = argument.reader.examine(argument.read(table))
    assert [(each.rule.code, each.severity, each.row) for each in found] == [
        ("beta1_empty", "note", 1),
        ("part_rate_too_high", "check", 1),
        ("look_alike_names", "check", 2),
    ]


@pytest.mark.parametrize(
    ("combine", "life", "severity"),
    [("minimum", 20, "check"), ("minimum", 40, "note"), ("product", 20, "note")],
)
def test_methods_that_disagree_are_a_check_unless_the_valve_surely_fails(combine, life, severity):
    valve = Valve(strengths=[valves.StressStrength(3, 2, 0, 0.25)] * 2, lives=[30])
    found = quiet(valve, ValveRequirements(0.96, life=life), combine=combine)
    assert severities(found) == {"valve_methods_disagree:strength": severity}
    assert f"{norm.cdf(2) ** 2:.6f} by the product" in found.warnings[0]


def test_tests_that_contradict_the_design_data_are_pointed_out():
    valve = Valve([known("a", 0.99)], PERIOD, evidence=[PartTest(["a"], 2, 10 * PERIOD)])
    with pytest.warns(ReliabilityWarning, match=f"reliability is {math.exp(-0.2):.6g}, which"):
        assess(valve, ValveRequirements(0.95), confidence=0.9)


def test_the_formula_gives_the_same_assessment():
    parts = [["element", "unit", "probability", "reference"]]
    parts += [[x.code, "hours", x.probability, PERIOD] for x in SEALS.parts]
    structure = [["valve", None, "and", "seals; c"], ["seals", None, "or", "a; b"]]
    arguments = {"groups": [["a; b", 0.2]], "critical": "seals", "required_critical": 0.95}
    arguments["requirements"] = [["assigned_hours", 60000], ["mtbf_hours", 1000]]
    found = dict(call("REL_VALVE_ASSESS", parts, structure, PERIOD, required=0.9, **arguments))
    assert (found["decision"], found["single_points"]) == ("fails", "c")
    assert found["missed"] == "critical_required_assigned_hours"
    critical = call(
        "REL_VALVE_CRITICAL", parts, "seals", PERIOD, 60000, structure, groups=[["a; b", 0.2]]
    )
    assert found["critical"] == critical == pytest.approx(pair(0.81, 0.2))


def random_valve(generator):
    """Up to eight parts under any gates, some of them shared, and a redundant group."""
    parts = [
        PartData(f"p{index}", rate=10 ** generator.uniform(-7.5, -4.3), beta1=1)
        for index in range(generator.randint(3, 8))
    ]
    group = [part.code for part in parts[: generator.randint(2, 3)]]
    gates = [Node("g0", generator.randint(1, len(group) - 1), group)]
    free = ["g0", *(part.code for part in parts[len(group) :])]
    while len(free) > 1:
        generator.shuffle(free)
        inputs, free = free[:2], free[2:]
        inputs = list(
            dict.fromkeys(inputs + generator.choice([[], [generator.choice(parts).code]]))
        )
        gates.append(Node(f"g{len(gates)}", generator.choice(["and", "and", "or", 2]), inputs))
        free.append(gates[-1].name)
    critical = [generator.choice(gates).name]
    valve = Valve(parts, PERIOD, structure=gates, critical=critical, lives=[20], life_margin=2)
    return valve, CommonCause(group, generator.choice([0.02, 0.1, 0.5, 1]))


@pytest.mark.parametrize("method", ["lower", "standard", "exact"])
def test_a_change_for_the_worse_never_turns_fails_into_complies(method):
    generator = random.Random(12)
    for _ in range(25):
        independent, group = random_valve(generator)
        valve = replace(independent, groups=[group])
        index, factor = generator.randrange(len(valve.parts)), generator.choice([1.01, 1.5, 3])
        parts = list(valve.parts)
        parts[index] = replace(parts[index], rate=parts[index].rate * factor)
        for before, after in [
            (independent, valve),
            (valve, replace(valve, parts=parts)),
            (valve, replace(valve, period=PERIOD * factor)),
        ]:
            # Each requirement in turn is one that the valve only just misses.
            figures = quiet(before, method=method)
            for name, value in {
                "reliability": 1 - (1 - figures.reliability) * (1 - 1e-5),
                "critical": 1 - (1 - figures.measure("critical_assigned_life").figure) * (1 - 1e-5),
                "rate": figures.measure("rate").figure * (1 - 1e-9),
            }.items():
                required = ValveRequirements(**{name: value})
                decisions = [quiet(x, required, method=method).decision for x in (before, after)]
                assert decisions == ["fails", "fails"], (name, before, after)


def test_the_exact_figure_with_a_common_cause_is_that_of_enumeration():
    generator = random.Random(3)
    for _ in range(15):
        valve, group = random_valve(generator)
        hazards = {part.code: part.rate * PERIOD for part in valve.parts}
        common = group.beta * min(hazards[code] for code in group.elements)
        own = {x: math.exp(common * (x in group.elements) - h) for x, h in hazards.items()}
        total = 0
        for no_cause, *states in itertools.product((True, False), repeat=len(own) + 1):
            works = dict(zip(own, states, strict=True))
            weight = math.prod(own[x] if works[x] else 1 - own[x] for x in own)
            works |= {} if no_cause else dict.fromkeys(group.elements, False)
            for gate in valve.structure:
                works[gate.name] = sum(works[x] for x in gate.inputs) >= gate.needed
            total += works[gate.name] * weight * abs((not no_cause) - math.exp(-common))
        expected = min(total, quiet(valve).exact)
        assert quiet(replace(valve, groups=[group])).exact == pytest.approx(expected, rel=1e-10)


def test_arrays_of_points_give_arrays():
    failures = valves.CriticalFailures(SEALS.tree, SEALS.probabilities, ["c"], PERIOD)
    hours = np.array([[PERIOD], [2 * PERIOD]])
    assert failures.reliability(hours) == pytest.approx(np.array([[0.99], [0.99**2]]))
    assert failures.longest([0.99, 0.99**2]) == pytest.approx(hours.ravel())
    assert [each.reliability for each in failures.over([PERIOD])] == [pytest.approx(0.99)]


@pytest.mark.parametrize("wrong", [None, "text", 3.5, [object()], {"a": 1}, np.array(2.0)])
@pytest.mark.parametrize(
    "use",
    [
        lambda x: assess(x),
        lambda x: assess(SEALS, x or 0),
        lambda x: Valve(x, PERIOD),
        lambda x: replace(SEALS, structure=x),
        lambda x: replace(SEALS, groups=x),
        lambda x: PartData("a", x),
        lambda x: PartTest(x, 0, 1),
        lambda x: valves.allocate(x, 0.9),
        lambda x: valves.combined(x, "product"),
        lambda x: valves.Durability(x),
        lambda x: valves.mean_time_between_failures(x),
        lambda x: valves.CriticalFailures(x, {}, ["c"], 1),
        lambda x: valves.CriticalFailures(SEALS.tree, x, ["c"], 1),
        lambda x: valves.CriticalFailures(SEALS.tree, {"c": Probabilities.working(0.9)}, x, 1),
        lambda x: valves.TimedPart(1e-6, 1).allowed_rate(x),
    ],
)
def test_a_wrong_type_is_an_input_error(use, wrong):
    with pytest.raises(InputError):
        use(wrong)
