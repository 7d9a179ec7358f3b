"""The valves template with a test's own inputs, calculated without a file."""

from dataclasses import replace

from relsheet.diagnostics import quietly
from relsheet.formulas.cells.grid import Grid, Origin
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model.examples import example_inputs
from relsheet_workbooks.model.findings import Findings
from relsheet_workbooks.templates.valves import TEMPLATE, labels, summary, verdicts
from relsheet_workbooks.templates.valves.calculation import ValveCalculation

CLEARED = {table.name: [] for table in TEMPLATE.tables}
CLEARED |= dict.fromkeys(("critical", "required_critical", "required_life"))


def known(code, reliability, name=None):
    """A part whose reliability over the example's period is as given."""
    return [code, name, 1, "hours", None, None, None, None, reliability, 30000, None]


def rated(code, rate, unit="hours", count=1, beta1=1, loaded=None):
    beta1 = beta1 if unit == "hours" else None
    return [code, None, count, unit, rate, beta1, loaded, None, None, None, None]


def calculation(language="en", **changes):
    """The example with these changes. A changed input is on a sheet named after it."""
    inputs = example_inputs(TEMPLATE, language)
    grids = dict(inputs.grids)
    for name, value in changes.items():
        rows = [grids[name].rows[0], *value] if isinstance(value, list) else [[value]]
        grids[name] = Grid(rows, Origin(name))
    with quietly():
        return ValveCalculation.of(replace(inputs, grids=grids))


def own(**inputs):
    """As `calculation`, from a workbook whose example rows were cleared."""
    return calculation(**CLEARED | inputs)


def values(found):
    return {label: value.value for label, value, *_ in verdicts.table(found.case).rows}


def states(found):
    return {labels.of(each, found.case): each.state for each in found.case.found.measures}


def decision(found):
    return found.case.found.decision


def conclusion(found):
    return verdicts.conclusion(found.case).text


def diagnosed(found, language="en"):
    """The text of each diagnostic that a run would show, by its code."""
    shown = Findings(found.case.inputs, [summary.answer(found)], "").diagnostics
    return {x.code: translate(found.case.inputs.labelled(x.text), language) for x in shown}


def open_codes(found):
    shown = Findings(found.case.inputs, [summary.answer(found)], "").diagnostics
    return [each.code for each in shown if each.is_open]


def steps(found):
    return {step.label: step for chapter in found.chapters for step in chapter.steps}
