import itertools
import math

import pytest
from scipy import stats

from relsheet import InputError
from relsheet.formulas import call
from relsheet_workbooks.importers import text_files
from relsheet_workbooks.importers.open_psa import read_open_psa
from tests.engine.systems.oracle import aralia
from tests.support.environment import outside

A, B, C = (f'<basic-event name="{name}"/>' for name in "abc")
ON, OFF = '<house-event name="on"/>', '<event name="off"/>'
TIME = "<system-mission-time/>"


def floats(*values):
    return "".join(f'<float value="{value}"/>' for value in values)


@pytest.fixture
def model(tmp_path):
    def read(formula=A, a=None, more="", start=""):
        events = {"a": floats(0.1) if a is None else a, "b": floats(0.2), "c": floats(0.3)}
        data = "".join(
            f'<define-basic-event name="{name}">{value}</define-basic-event>'
            for name, value in events.items()
        )
        path = tmp_path / "model.xml"
        path.write_text(
            f'{start}<opsa-mef><define-fault-tree name="t"><!-- a remark -->\n'
            f'<define-gate name="top"><label>Нет  подачи</label>{formula}</define-gate>\n'
            '<define-house-event name="on"><constant value="true"/></define-house-event>'
            '<define-house-event name="off"/></define-fault-tree>\n'
            f"<model-data>{data}</model-data>\n{more}</opsa-mef>",
            encoding="utf-8",
        )
        return read_open_psa(path)

    return read


@pytest.mark.parametrize("name", ["chinese", "baobab1", "das9601"])
def test_an_aralia_file_is_a_fault_tree_without_being_told(name):
    [published] = [float(row[2]) for row in aralia("expected", "hard_trees") if row[0] == name]
    tree = read_open_psa(outside("hard_trees") / f"{name}.xml")
    assert float(f"{call('REL_SYSTEM', tree, field='unreliability'):.6g}") == published


@pytest.mark.parametrize(
    ("formula", "truth"),
    [
        (A, lambda a, b, c: a),
        (f"<or>{A}<and>{B}<not>{C}</not></and></or>", lambda a, b, c: a or (b and not c)),
        (f"<nand>{A}<nor>{B}{C}</nor></nand>", lambda a, b, c: not a or b or c),
        (f"<iff>{A}<xor>{B}{C}</xor></iff>", lambda a, b, c: a == (b != c)),
        (f"<imply>{A}{B}</imply>", lambda a, b, c: not a or b),
        (f'<atleast min="3">{A}{B}{C}{ON}{OFF}</atleast>', lambda a, b, c: a + b + c >= 2),
        (f"<or><and>{A}{OFF}</and><xor>{B}{ON}</xor></or>", lambda a, b, c: not b),
        (f'<and>{C}<constant value="true"/><not>{OFF}</not></and>', lambda a, b, c: c),
    ],
)
def test_each_kind_of_formula_matches_its_truth_table(model, formula, truth):
    expected = sum(
        math.prod(
            p if is_true else 1 - p for p, is_true in zip((0.1, 0.2, 0.3), state, strict=True)
        )
        for state in itertools.product((False, True), repeat=3)
        if truth(*state)
    )
    assert call("REL_SYSTEM", model(formula), field="unreliability") == pytest.approx(expected)


def test_a_house_event_hides_no_single_point_of_failure_and_labels_are_kept(model):
    tree = model(f"<and>{A}{ON}</and>")
    assert call("REL_SYSTEM_CUTS", tree)[1:] == [[1, 0.1, "a"]]
    assert tree.rows[1][-1] == "Нет подачи"


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (f'<exponential><parameter name="p"/>{TIME}</exponential>', 1 - math.exp(-0.6)),
        (f"<exponential>{floats(1e-3, 50)}</exponential>", 1 - math.exp(-0.05)),
        (f"<Weibull>{floats(200, 2, 0)}{TIME}</Weibull>", 1 - math.exp(-0.25)),
        (f"<GLM>{floats(0, 0.01, 0.03)}{TIME}</GLM>", (1 - math.exp(-4)) / 4),
        (f"<periodic-test>{floats(0.01, 30, 0)}{TIME}</periodic-test>", 1 - math.exp(-0.1)),
    ],
)
def test_each_law_has_its_closed_form(model, expression, expected):
    parameter = f'<define-parameter name="p"><mul>{floats(2, 0.003)}</mul></define-parameter>'
    tree = model(a=expression, more=f"<model-data>{parameter}</model-data>")
    assert call("REL_SYSTEM_STATE", tree, 100, field="failed") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("law", "arguments", "mean"),
    [
        ("uniform", (0.01, 0.05), stats.uniform(0.01, 0.04).mean()),
        ("normal", (0.02, 0.001), 0.02),
        ("lognormal", (0.02, 3, 0.95), 0.02),
        ("gamma", (2, 0.004), stats.gamma(2, scale=0.004).mean()),
        ("beta", (0.5, 99), stats.beta(0.5, 99).mean()),
    ],
)
def test_a_random_deviate_is_taken_at_its_mean(model, law, arguments, mean):
    tree = model(a=f"<{law}-deviate>{floats(*arguments)}</{law}-deviate>")
    assert call("REL_SYSTEM", tree, field="unreliability") == pytest.approx(mean)


def test_a_bare_doctype_is_harmless(model):
    assert model(start="<!DOCTYPE opsa-mef>").rows == model().rows


@pytest.mark.parametrize(
    ("start", "end", "probability", "expected"),
    [
        ("<or>", "</or>", 1e-3, 1 - 0.999**900),
        ("<and>", "</and>", 0.999, 0.999**900),
        ('<atleast min="1">', "</atleast>", 1e-3, 1 - 0.999**900),
        ('<atleast min="900">', "</atleast>", 0.999, 0.999**900),
        ('<atleast min="2">', "</atleast>", 1e-3, stats.binom.sf(1, 900, 1e-3)),
    ],
)
def test_a_gate_too_long_for_a_cell_is_split_where_that_is_exact(
    model, start, end, probability, expected
):
    names = [f"{'e' * 90}{number}" for number in range(900)]
    inputs = "".join(f'<event name="{name}"/>' for name in names)
    value = floats(probability)
    events = "".join(f'<define-basic-event name="{n}">{value}</define-basic-event>' for n in names)
    tree = model(start + inputs + end, more=f"<model-data>{events}</model-data>")
    assert call("REL_SYSTEM", tree, field="unreliability") == pytest.approx(expected)
    assert (max(len(row[2] or "") for row in tree.rows) <= 32_767) == ('"2"' not in start)


LOOP = '<define-parameter name="p"><add><parameter name="p"/></add></define-parameter>'


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"more": '<define-CCF-group name="g"/>'}, "line 5: <define-CCF-group> is not supported"),
        ({"more": '<define-event-tree name="e"/>'}, "<define-event-tree> is not supported"),
        ({"more": '<include file="other.xml"/>'}, "<include> is not supported"),
        ({"formula": f"<cardinality>{A}</cardinality>"}, "line 2: <cardinality> is not"),
        ({"a": f"<lognormal-deviate>{floats(1, 3)}</lognormal-deviate>"}, "is read with 3"),
        ({"a": f"<histogram>{floats(1)}</histogram>"}, "<histogram> is not supported"),
        ({"start": '<!DOCTYPE opsa-mef SYSTEM "mef.dtd">'}, "has a DOCTYPE"),
        ({"start": '<!DOCTYPE opsa-mef [<!ENTITY p "0.1">]>'}, "has a DOCTYPE"),
        ({"start": '<!DOCTYPE opsa-mef [<!ENTITY % p "">]>'}, "has a DOCTYPE"),
        ({"a": f"<GLM>{floats(0.1, 1, 1)}{TIME}</GLM>"}, "<GLM> with gamma = 0.1 is not"),
        ({"a": floats(1.5)}, "'a' is 1.5: enter a probability"),
        ({"a": floats("nan")}, "does not give a finite number"),
        ({"a": ""}, "'a' has no probability"),
        ({"a": '<parameter name="p"/>', "more": LOOP}, "in a circle"),
        ({"formula": '<gate name="lost"/>'}, "'lost' is not defined"),
        ({"formula": '<gate name="top"/>'}, "cycle, 'top' -> 'top'"),
        ({"formula": "<and/>"}, "no list of inputs"),
        ({"formula": f'<atleast min="3">{A}{B}</atleast>'}, "min from 1 to 2"),
        ({"formula": f"<or>{A}{ON}</or>"}, "house events alone decide"),
        ({"formula": "<not>" * 5000 + A + "</not>" * 5000}, "not well-formed"),
        ({"more": f'<define-gate name="second">{B}</define-gate>'}, r"has 2 \('top', 'second'\)"),
        ({"more": f'<define-gate name="a">{B}</define-gate>'}, "'a' is defined twice"),
        ({"more": "<unclosed>"}, "not well-formed"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(model, changes, message):
    with pytest.raises(InputError, match=message):
        model(**changes)


def test_an_entity_is_never_read(model, tmp_path):
    other = tmp_path / "other.txt"
    other.write_text("<unclosed>private words", encoding="utf-8")
    start = f'<!DOCTYPE opsa-mef [<!ENTITY other SYSTEM "{other.as_uri()}">]>'
    # Had the file been read, its broken markup would have been the complaint.
    with pytest.raises(InputError, match="has a DOCTYPE"):
        model(more="<label>&other;</label>", start=start)


def test_a_file_has_the_size_limit_of_other_input(model, monkeypatch):
    monkeypatch.setattr(text_files, "MAX_BYTES", 100)
    with pytest.raises(InputError, match="over the limit"):
        model()
