"""Examples И.1 to И.4 of ST CKBA 008, with their intermediate values."""

import itertools
import math

import pytest

from relsheet.formulas import call
from relsheet.formulas.arguments.valves import PARTS, STRUCTURE, valve_of
from relsheet.formulas.cells.grid import Grid
from relsheet.systems import bottom_up
from relsheet.valves import Parameter, StressStrength, allocate
from tests.engine.valves.printed_examples import (
    STRUCTURE_I1,
    expected,
    parts_i1,
    parts_i2,
    structure_i2,
)
from tests.support.environment import printed

I1_INPUTS = {row["id"]: row for row in printed("valves/example_i1_inputs.csv")}
I1_RESULTS = printed("valves/example_i1_results.csv")


def every_node(parts, structure, period, cycles, hours_per_year):
    given = {"period": period, "cycles": cycles, "hours_per_year": hours_per_year}
    given["parts"] = PARTS.read("parts", Grid(parts))
    valve = valve_of(given | {"structure": STRUCTURE.read("structure", Grid(structure))})
    return {
        name: each.reliability for name, each in bottom_up(valve.tree, valve.probabilities).items()
    }


@pytest.mark.parametrize("row", I1_RESULTS[:15], ids=lambda row: row["step"])
def test_i1_loaded_and_unloaded_factors(row):
    state, names = row["quantity"].split(": ")
    product = 1
    for part in map(I1_INPUTS.get, names.split()):
        rate = float(part["loaded_rate_incl_count_per_1e6_h"]) * 1e-6
        times = (part["t_loaded_h"], 0) if state == "loaded" else (0, part["t_unloaded_h"])
        product *= call("REL_PART_RELIABILITY", rate, *times)
    assert product == expected(row)


@pytest.mark.parametrize("row", I1_RESULTS[15:], ids=lambda row: row["quantity"])
def test_i1_rescaled_parts_units_and_valve(row):
    node = row["quantity"].removeprefix("unit ").partition(":")[0]
    assert every_node(parts_i1(), STRUCTURE_I1, 43800, 100000, 8760)[node] == expected(row)


@pytest.mark.parametrize(
    "row", printed("valves/example_i2_results.csv"), ids=lambda row: row["quantity"]
)
def test_i2_elements_modes_and_valve(row):
    found = every_node(parts_i2(), structure_i2(), 30000, 500, 7500)
    found["one bellows"] = call("REL_PART_RESCALE", 0.98, 1500, 500)
    assert found[row["quantity"]] == expected(row)


def test_i2_with_its_bellows_and_friction_pairs_counted_once():
    parts = [row for row in parts_i2() if row[0] not in ("R41", "R38", "R46")]
    structure = structure_i2() + [[name, None, "and", "R32; R36"] for name in ("R41", "R38")]
    structure.append(["R46", None, "and", "R44"])
    found = call("REL_VALVE_RELIABILITY", parts, structure, 30000, 500, 7500)
    # The recalculated values in the note to the printed result.
    expected = {"bottom_up": 0.912591, "exact": 0.937728, "reliability": 0.912591}
    assert dict(found[:3]) == pytest.approx(expected, abs=5e-7)


STRENGTH_ROWS = printed("valves/example_i3_strength.csv")
STRENGTHS = [
    [row[key] for key in ("item_en", "allowable_kgf_cm2", "stress_kgf_cm2", "k_strength", "k_load")]
    for row in STRENGTH_ROWS
]
PARAMETER_ROWS = printed("valves/example_i3_parameters.csv")
PARAMETERS = [
    [row["parameter_en"], row["mean"], row["k"], None, row["upper_limit"]] for row in PARAMETER_ROWS
]


@pytest.mark.parametrize(("row", "cells"), list(zip(STRENGTH_ROWS, STRENGTHS, strict=True)))
def test_i3_strengths(row, cells):
    # "0.9999" is the print's ceiling, and stands for anything above it.
    found = call("REL_STRESS_STRENGTH", *cells[1:])
    assert found >= 0.9999 if row["p"] == "0.9999" else found == expected(row, "p")
    if "calculated margin" not in row["note"]:
        part = StressStrength(*map(float, cells[1:]))
        assert part.safety_factor == part.margin == pytest.approx(float(row["margin"]), abs=0.005)
        rounded = StressStrength(float(row["margin"]), 1, 0.12, 0.2)
        assert rounded.reliability_index == rounded.x == pytest.approx(float(row["x"]), abs=0.01)


@pytest.mark.parametrize(("row", "cells"), list(zip(PARAMETER_ROWS, PARAMETERS, strict=True)))
def test_i3_parameters(row, cells):
    assert call("REL_WITHIN_LIMITS", *cells[1:]) >= float(row["p"])
    x = Parameter(float(row["mean"]), float(row["k"]), upper=float(row["upper_limit"])).x_upper
    assert x == pytest.approx(float(row["x"]), abs=0.01)


def test_i3_by_minimum_and_by_product():
    no_fracture, inside, valve = printed("valves/example_i3_results.csv")
    assert dict(call("REL_VALVE_STRENGTH", STRENGTHS, PARAMETERS, "minimum")) == {
        "reliability": expected(valve),
        "no_fracture": expected(no_fracture),
        "within_limits": expected(inside),
        "warning": None,
    }
    product = call("REL_VALVE_STRENGTH", STRENGTHS, PARAMETERS, field="reliability")
    assert product == pytest.approx(0.873297, abs=5e-7)  # from the note to the printed result


@pytest.mark.parametrize(
    ("table", "target"), list(itertools.product(range(5, 11), ["0.9", "0.95", "0.98"]))
)
def test_i4_allocation_tables(table, target):
    rows = [
        row
        for row in printed("valves/tables_i5_to_i10_allocation.csv")
        if (row["table"], row["valve_target"]) == (f"И.{table}", target)
    ]
    parts = [row for row in rows if row["row_kind"] == "part"]
    pairs = [(row["mode"], row["part_en"]) for row in parts]
    found = allocate(pairs, float(target))
    for row, share in zip(parts, found.shares, strict=True):
        assert share.reliability == expected(row, "required_p")
    for row in rows:
        assert row["row_kind"] == "part" or found.per_mode == expected(row, "required_p")
    typical = call("REL_ANNEX_PARTS", parts[0]["valve"].split()[0])
    assert list(map(tuple, typical[1:])) == pairs
    in_russian = call("REL_ANNEX_PARTS", parts[0]["valve"].split()[0], "ru")[1:]
    assert [part for _, part in in_russian] == [row["part_ru"] for row in parts]
    _, *table_rows = call("REL_ALLOCATE", typical, target)
    largest = {
        part: max(share.reliability for share in found.shares if share.part == part)
        for _, part in pairs
    }
    assert dict(table_rows) == largest
    assert math.prod(largest.values()) >= float(target) * (1 - 1e-14)
