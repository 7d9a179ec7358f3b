"""Every formula in a running Calc, against the engine in this process."""

import pytest

from relsheet.formulas import catalogue
from relsheet.formulas.cells.grid import Grid, column_letters
from relsheet_addin import live
from relsheet_workbooks.i18n import translate_help
from tests.addin.calc.session import Calc, as_shown, private_environment
from tests.support.environment import relsheet

RUSSIAN_PROFILE = """\
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Setup/L10N">
<prop oor:name="ooSetupSystemLocale" oor:op="fuse"><value>ru-RU</value></prop></item>
</oor:items>
"""


def area(top, rows):
    return f"A{top}:{column_letters(max(map(len, rows)))}{top + len(rows) - 1}"


def enter_example(calc, formula):
    """Put each argument in cells, one below another. Returns their places and the next row."""
    given, places, top = formula.bind(**formula.example), [], 1
    for argument in formula.arguments:
        rows = Grid.of(given.get(argument.name)).rows or [[None]]
        calc.put(f"A{top}", rows)
        place = f"A{top}" if Grid(rows).is_single else area(top, rows)
        places.append(place)
        top += len(rows)
    return places, top


@pytest.mark.parametrize("formula", catalogue.formulas().values(), ids=lambda each: each.name)
def test_a_formula_shows_what_the_engine_gives(calc, formula):
    """Arguments that the example leaves out refer to empty cells, and so take their defaults."""
    places, top = enter_example(calc, formula)
    result = Grid.of(formula.call(**formula.example)).rows
    calc.put_array(area(top, result), f"={formula.name}({';'.join(places)})")
    assert calc.read(area(top, result)) == [list(map(as_shown, row)) for row in result]


def test_a_field_is_a_number_like_any_other(calc):
    """The linear gain of 2 out of 3, 3p^2 - 2p^3 - p, is greatest at p = (3 + sqrt 3) / 6."""
    call = 'REL_KOFN_OPTIMUM(2;3;;"p")'
    calc.put("A1", [[f"={call}", f"=6*{call}-3", f"=REL_KOFN(1;1;{call})", f"=IF({call}>0.7;1;2)"]])
    best = (3 + 3**0.5) / 6
    assert calc.read("A1:D1") == [pytest.approx([best, 3**0.5, best, 1])]


def test_a_field_is_text_like_any_other(calc):
    """22 trials without a failure show 0.9 at confidence 0.9, since 0.9 ** 22 < 0.1."""
    call = 'REL_TRIALS_VERDICT(22;0;0.9;0.9;;"decision")'
    uses = [f'={call}="complies"', '=A1="complies"', '=COUNTIF(A1;"complies")']
    calc.put("A1", [[f"={call}", *uses]])
    assert calc.read("A1:D1") == [["complies", 1, 1, 1]]


def test_a_whole_record_follows_its_inputs(calc):
    """With no failures the exact bound is (1 - confidence) ** (1 / trials)."""
    calc.put("A1", [[22, "=2*E2", "=INDEX(REL_TRIALS_VERDICT(A1;0;0.9;0.9);2;2)"]])
    calc.put_array("D1:E2", "=REL_TRIALS_VERDICT(A1;0;0.9;0.9)")
    for trials in (22, 5, 22):
        calc.put("A1", [[trials]])
        bound = 0.1 ** (1 / trials)
        assert calc.read("B1:C1") == [pytest.approx([2 * bound, bound])]
    calc.put("A1", [[-1]])
    assert calc.read("D1:E2") == [["#VALUE!"] * 2] * 2


def test_the_documented_ways_to_compare_text_in_an_array(calc):
    call = "REL_TRIALS_VERDICT(22;0;0.9;0.9)"
    calc.put_array("A1:B2", f"={call}")
    calc.put_array("C1:D2", f'=LET(r;{call};IF(ISTEXT(r);r&"";r))')
    calc.put("A3", [['=EXACT(B1;"complies")', '=VLOOKUP("decision";C1:D2;2;0)="complies"']])
    assert calc.read("A3:B3") == [[1, 1]]


@pytest.mark.parametrize(
    "call", ['REL_KOFN_OPTIMUM(2;3;"best";"p")', 'REL_MTBF_PLAN(0.1;0.1;2;"best")']
)
def test_a_nested_error_is_a_real_error_and_keeps_its_reason(calc, call):
    calc.put("A1", [[f"=SUM({call})", f'=IFERROR({call};"caught")', f"=REL_KOFN(1;1;{call})"]])
    assert calc.read("A1:C1") == [["#VALUE!", "caught", "#VALUE!"]]
    assert "is 'best'" in calc.reason()


def described(language):
    return {
        name: [
            translate_help(formula.summary, language),
            [[each.name, translate_help(each.help, language)] for each in formula.arguments],
        ]
        for name, formula in live.functions().items()
    }


def test_the_function_wizard_describes_every_argument_in_order(calc):
    assert calc.wizard() == described("en")


def test_russian_help_and_decimal_commas(usable_office, tmp_path):
    done = relsheet("install", "calc", "--lang", "ru", env=private_environment(tmp_path))
    assert done.returncode == 0, done.stderr
    (tmp_path / "profile" / "user").mkdir(parents=True, exist_ok=True)
    settings = tmp_path / "profile" / "user" / "registrymodifications.xcu"
    settings.write_text(RUSSIAN_PROFILE, encoding="utf-8")
    with Calc(tmp_path) as calc:
        calc.open()
        assert calc.wizard() == described("ru") != described("en")
        calc.put("A1", [[None, 0.9, "=REL_TRIALS_BOUND(10;A1;B1)", '=""&B1']])
        calc.put("A2", [[0, 0.8, "=REL_TRIALS_BOUND(10;A2;B2)"]])
        assert calc.read("C1:D1") == [["#VALUE!", "0,9"]]
        # With no failures the exact bound is (1 - confidence) ** (1 / trials).
        assert calc.value("C2") == pytest.approx(0.2**0.1)
        assert not calc.reason().isascii()
        calc.put("A5", [[None, "=REL_KOFN(1;1;A5)"], [0, "=REL_KOFN(1;1;A6)"]])
        assert calc.read("B5:B6") == [["#VALUE!"]] * 2
        assert "Calc в обоих случаях передаёт 0" in calc.reason()
