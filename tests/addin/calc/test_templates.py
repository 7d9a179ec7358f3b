"""Every template in a running Calc: inputs are changed, and the file is saved as .xlsx again."""

import math
import re
from dataclasses import replace

import openpyxl
import pytest

from relsheet import InputError
from relsheet.formulas import call
from relsheet.formulas.cells.grid import Grid
from relsheet.formulas.cells.readers import Number, Whole
from relsheet_workbooks import templates
from relsheet_workbooks.i18n import LANGUAGES
from relsheet_workbooks.model import live_formulas
from relsheet_workbooks.model.examples import example_inputs
from relsheet_workbooks.model.template import Live
from relsheet_workbooks.templates import read_inputs
from relsheet_workbooks.xlsx.builder import build
from tests.addin.calc.books import live_cells
from tests.addin.calc.session import as_shown
from tests.support import workbooks

ERROR = "an error"


def live_rows(template):
    return [row for each in template.sections for row in each.rows if isinstance(row, Live)]


def engine(inputs):
    def value(live):
        try:
            return live_formulas.value(live, inputs)
        except InputError:
            return ERROR

    return [value(live) for live in live_rows(inputs.template)]


def shown(calc, places):
    values = [calc.value(place) for place in places]
    return [ERROR if re.match(r"#|Err:", str(value)) else value for value in values]


def with_cell(inputs, name, cell):
    return replace(inputs, grids={**inputs.grids, name: Grid([[cell]])})


def telling_change(inputs):
    """A field, and another valid value for it that moves a live cell."""
    before = engine(inputs)
    for field in inputs.template.fields:
        if isinstance(field.reader, Number) and field.example:
            value = field.example + 1 if isinstance(field.reader, Whole) else field.example * 0.95
            after = engine(with_cell(inputs, field.name, value))
            if after != before and after.count(ERROR) == before.count(ERROR):
                return field.name, value
    pytest.fail("No field moves a live cell.")


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("kind", templates.kinds())
def test_a_template_follows_an_input_and_survives_being_saved(calc, tmp_path, kind, language):
    template, built, saved = templates.find(kind), tmp_path / "new.xlsx", tmp_path / "saved.xlsx"
    build(template, built, language)
    places, inputs = live_cells(built), example_inputs(template, language)
    name, value = telling_change(inputs)
    expected = [as_shown(each) for each in engine(with_cell(inputs, name, value))]
    calc.open(built)
    calc.put(f"in_{name}", [[value]])
    assert shown(calc, places) == expected
    calc.save(saved)
    calc.open(saved)
    calc.recalculate()
    assert shown(calc, places) == expected
    assert live_cells(saved) == places

    again = read_inputs(saved)
    assert (again.language, again.diagnostics) == (language, [])
    changed = with_cell(inputs, name, value)
    for each in template.arguments:
        assert again.read(each) == changed.read(each)
    if language == "ru":  # Once is enough for what takes longest.
        assert workbooks.run(saved)
        calc.open(saved)
        calc.recalculate()
        assert shown(calc, places) == expected


@pytest.mark.parametrize("kind", templates.kinds())
def test_an_emptied_field_takes_its_default_or_gives_an_error(calc, tmp_path, kind):
    template = templates.find(kind)
    build(template, tmp_path / "new.xlsx", "en")
    places, inputs = live_cells(tmp_path / "new.xlsx"), example_inputs(template, "en")
    used = "".join(live_formulas.formula_text(live, template, "en") for live in live_rows(template))
    calc.open(tmp_path / "new.xlsx")
    for field in template.fields:
        if field.example is not None and re.search(rf"\bin_{field.name}\b", used):
            calc.put(f"in_{field.name}", [[None]])
            expected = engine(with_cell(inputs, field.name, None))
            assert shown(calc, places) == [as_shown(each) for each in expected], field.name
            calc.put(f"in_{field.name}", inputs[field.name].rows)


def table_cell(path, table, row, column):
    """The place of a cell of a table, counted from the first one under its header."""
    (sheet,) = (each for each in openpyxl.load_workbook(path) if table in each.tables)
    return f"{sheet.title}!{sheet[sheet.tables[table].ref][1 + row][column].coordinate}"


@pytest.fixture
def mtbf(calc, tmp_path):
    """The MTBF template, open. Returns its path, and a reader of live cells by their field."""
    template, path = templates.find("mtbf"), tmp_path / "mtbf.xlsx"
    build(template, path, "en")
    fields = [live.use.arguments.get("field") for live in live_rows(template)]
    places = dict(zip(fields, live_cells(path), strict=True))
    calc.open(path)
    return path, lambda field: calc.value(places[field])


@pytest.mark.parametrize(("code", "day"), [("DD.MM.YYYY HH:MM", 45_700), ("[H]:MM", 0)])
def test_the_test_log_may_be_retyped_as_dates_or_durations(calc, mtbf, code, day):
    path, live = mtbf
    log = example_inputs(templates.find("mtbf"), "en").read("log")
    first, last = table_cell(path, "in_log", 0, 1), table_cell(path, "in_log", len(log) - 1, 2)
    times = f"{first}:{last.partition('!')[2]}"
    calc.format(times, code)
    calc.paste(times, [[day + run["start"] / 24, day + run["stop"] / 24] for run in log])
    assert live("total_time") == pytest.approx(sum(run["stop"] - run["start"] for run in log))
    calc.put(last, [["=1/0"]])
    assert re.match("#|Err:", live("decision"))


def test_a_printed_plan_and_then_the_user_s_own_take_over(calc, mtbf):
    """The user's plan accepts after 500 h with no failure, so alpha is 1 - exp(-500 / 1000)."""
    path, live = mtbf
    calc.put("in_plan_no", [[2]])
    assert live("max_failures") == call("REL_MTBF_STANDARD_PLAN", 0.1, 0.1, 2, 2)[-1][0]
    calc.put(table_cell(path, "in_plan", 0, 0), [[0, None, 500]])
    assert live("true_alpha") == pytest.approx(1 - math.exp(-0.5))
    assert live("max_failures") == 1


def test_live_cells_follow_the_lists_above_a_pasted_table(calc, mtbf):
    """The runs last 600 and 1,200 minutes, which are 30 hours."""
    path, live = mtbf
    rows = [["Broke", "Rig", "Off", "On"], ["yes", "A", 660, 60], ["no", "B", 1200, 0]]
    calc.put(table_cell(path, "in_log", 0, 0), [[None] * 4] * 9)
    calc.put(table_cell(path, "in_log", -1, 0), rows)
    lists = [["failed", "unit", "stop", "start"], [None, None, "minutes", "minutes"]]
    calc.put("Test log!A2", lists)
    assert live("total_time") == pytest.approx(30)


def test_the_live_verdict_checks_the_log_and_takes_an_event_log(calc, mtbf):
    """Five units run at once in the example. 21 whole days of 8 h are 168 h."""
    path, live = mtbf
    calc.put("in_plan_no", [[2]])
    calc.put("in_units", [[4]])
    assert re.match("#|Err:", live("decision"))
    calc.put("in_confirmed", [["yes"]])
    assert live("decision") == "accept"
    calc.put(table_cell(path, "in_log", 0, 0), [[None] * 4] * 9)
    first, last = (table_cell(path, "in_events", row, 3) for row in (0, 1))
    calc.format(f"{first}:{last.partition('!')[2]}", "DD.MM.YYYY")
    events = [["A", None, "start", 45_719], ["A", None, "end", 45_740]]
    calc.put(table_cell(path, "in_events", 0, 0), events)
    calc.put("in_hours_per_day", [[8]])
    assert live("total_time") == 168
