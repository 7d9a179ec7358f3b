"""One rule raises a diagnostic for the library, the formula and the workbook alike."""

import importlib
from pathlib import Path

import pytest

from relsheet import InputError, ReliabilityWarning
from relsheet.diagnostics import collecting
from relsheet.formulas import catalogue
from tests.support.workbooks import findings, make

SLIPS = [
    slip
    for path in sorted((Path(__file__).parent / "slips").glob("*.py"))
    for slip in importlib.import_module(f"tests.diagnostics.slips.{path.stem}").SLIPS
]


def the_one(slip, diagnostics):
    found = [each for each in diagnostics if each.rule.code == slip.rule]
    assert found, [each.code for each in diagnostics]
    assert found[0].severity == slip.severity
    return found[0]


def by_library(slip, tmp_path):
    with collecting() as reported:
        result = slip.library()
    found = the_one(slip, reported)
    if not isinstance(result, float | int | list):
        assert found in result.diagnostics
        assert found.text in result.warnings
    with pytest.warns(ReliabilityWarning) as raised:
        slip.library()
    assert found.text in [str(each.message) for each in raised]


def by_formula(slip, tmp_path):
    name, arguments = slip.formula
    formula = catalogue.find(name)
    if slip.severity == "withhold":
        with pytest.raises(InputError) as refused:
            formula.call(**arguments)
        code = refused.value.code
        assert code.partition(":")[0] == slip.rule
    else:
        result, diagnostics = formula.evaluate(**arguments)
        found = the_one(slip, diagnostics)
        code = found.code
        if "warning" in formula.result.keys:
            assert found.text in dict(result)["warning"]
        if not (found.is_open and found.rule.about_input):
            return
    try:
        diagnostics = formula.evaluate(**arguments, confirmed=code).diagnostics
    except InputError as error:
        assert error.code != code or "If the input is right" not in str(error)
    else:
        assert {each.confirmed for each in diagnostics if each.code == code} == {True}


def by_workbook(slip, tmp_path):
    kind, inputs = slip.workbook
    result = findings(make(kind, tmp_path / "slip.xlsx", **inputs))
    found = the_one(slip, result.diagnostics)
    if slip.severity == "withhold":
        assert result.to_json()["figures"].get("decision", "withheld") == "withheld"
    if found.is_open:
        assert result.status == {"check": "check", "withhold": "withheld"}[slip.severity]
    if found.is_open and found.rule.about_input:
        again = findings(make(kind, tmp_path / "again.xlsx", **inputs, confirmed=found.code))
        assert {each.confirmed for each in again.diagnostics if each.code == found.code} == {True}


ROUTES = {"library": by_library, "formula": by_formula, "workbook": by_workbook}


@pytest.mark.parametrize(
    ("slip", "route"),
    [
        pytest.param(slip, route, id=f"{slip.name}-{route}")
        for slip in SLIPS
        for route in ROUTES
        if getattr(slip, route)
    ],
)
def test_a_slip_is_raised_and_can_be_confirmed(slip, route, tmp_path):
    ROUTES[route](slip, tmp_path)
