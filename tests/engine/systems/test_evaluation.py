import math
import random
import threading

import pytest
from scipy.special import bdtrc

from relsheet import InputError
from relsheet.formulas import call
from relsheet.systems import background, bdd, decisions, limits, native
from tests.engine.systems.oracle import aralia, brute_force, close, random_tree, tangle, unshared

PUBLISHED = "baobab1 baobab2 chinese das9207 das9209 edf9202 isp9601 jbd9601"


def system(rows, *options):
    return {key: value for key, value in call("REL_SYSTEM", rows, *options) if key != "warning"}


@pytest.mark.parametrize("name", PUBLISHED.split())
def test_aralia_trees_give_the_published_probability(name):
    [published] = [float(row[2]) for row in aralia("expected") if row[0] == name]
    assert float(f"{system(aralia(name), 'failure')['unreliability']:.6g}") == published


def test_random_trees_match_brute_force_in_any_row_order():
    generator = random.Random(1)
    for _ in range(200):
        rows = random_tree(generator)
        true = brute_force(rows)
        generator.shuffle(rows)
        assert system(rows) == {"reliability": close(true), "unreliability": close(1 - true)}
        assert system(rows, "failure")["unreliability"] == close(true)


@pytest.mark.parametrize("name", ["das9601", "edfpa14b", "cea9601"])
def test_hard_aralia_trees_give_the_published_probability(name):
    [published] = [float(row[2]) for row in aralia("expected", "hard_trees") if row[0] == name]
    with background():
        found = system(aralia(name, "hard_trees"), "failure")["unreliability"]
    assert float(f"{found:.6g}") == published


@pytest.mark.parametrize("order", bdd.ORDERS)
def test_each_variable_order_matches_brute_force_in_whole_levels(monkeypatch, order):
    monkeypatch.setattr(bdd, "ORDERS", [order])
    monkeypatch.setattr(decisions, "_NODES_PER_LEVEL_FOR_ARRAYS", 1)
    generator = random.Random(2)
    for _ in range(30):
        rows = random_tree(generator)
        assert system(rows)["reliability"] == close(brute_force(rows))


def test_a_diagram_that_outgrows_its_first_room_is_built_again(monkeypatch):
    monkeypatch.setattr(native, "SMALL", 0)
    monkeypatch.setattr(bdd, "ROUNDS", ((1, 1), (20, 4), (100_000, 2)))
    rows = tangle(random.Random(2), 10, 25)
    assert system(rows, "failure")["unreliability"] == close(brute_force(rows))


def test_independent_repeats_match_brute_force_on_a_tree_of_copies():
    generator = random.Random(3)
    trees = [(rows, unshared(rows)) for rows in (random_tree(generator) for _ in range(250))]
    small = [pair for pair in trees if sum(row[1] is None for row in pair[1]) <= 8]
    assert len(small) > 50
    for rows, copies in small:
        true = brute_force(copies)
        assert system(rows, "success", "independent")["reliability"] == close(true)
        assert system(rows, "failure", "independent")["reliability"] == close(1 - true)


def test_tiny_unreliabilities_keep_their_digits_against_exact_fractions():
    generator = random.Random(4)
    for _ in range(60):
        rows = random_tree(generator, most_elements=5)
        for row in rows:
            row[3] = row[3] and 10 ** -generator.uniform(8, 30)
        true = brute_force(rows)
        expected = {"reliability": close(1 - true), "unreliability": close(true)}
        assert system(rows, "failure") == expected


@pytest.mark.parametrize("repeats", ["shared", "independent"])
def test_parallel_elements_fail_with_the_product_of_their_unreliabilities(repeats):
    rows = [["top", "or", "a; b; c", None], *([name, None, None, 1 - 2**-30] for name in "abc")]
    assert system(rows, "success", repeats) == {"reliability": 1, "unreliability": close(2**-90)}


@pytest.mark.parametrize("repeats", ["shared", "independent"])
def test_a_wide_vote_is_the_binomial_tail(repeats):
    names = [f"e{index}" for index in range(300)]
    rows = [["top", 200, "; ".join(names), None], *([name, None, None, 0.6] for name in names)]
    assert system(rows, "success", repeats)["reliability"] == close(bdtrc(199, 300, 0.6), 1e-11)


def test_a_chain_far_deeper_than_the_stack_is_a_product():
    depth = 5000
    rows = [[f"g{i}", "and", f"e{i}; g{i + 1}", None] for i in range(depth)]
    rows += [[name, None, None, 0.9999] for name in [f"g{depth}", *(f"e{i}" for i in range(depth))]]
    for repeats in ("shared", "independent"):
        assert system(rows, "success", repeats)["reliability"] == close(0.9999**5001, 1e-11)


def test_a_diagram_far_deeper_than_the_stack_matches_a_recurrence():
    """Consecutive 2-out-of-n: the system fails when two neighbours have both failed."""
    n, q = 3000, 0.01
    rows = [[f"g{i}", "and", f"e{i}; e{i + 1}", None] for i in range(n - 1)]
    rows.append(["top", "or", "; ".join(row[0] for row in rows), None])
    rows += [[f"e{i}", None, None, q] for i in range(n)]
    before, now = 1, 1
    for _ in range(n - 1):
        before, now = now, (1 - q) * (now + q * before)
    assert system(rows, "failure")["reliability"] == close(now, 1e-11)


def test_a_diagram_deeper_than_a_native_stack_does_not_crash():
    """The library recurses on each variable, and these need more than the megabyte of Windows."""

    def descend():
        manager = native.new_manager(bdd.BCDDManager, 300_000, 100_000)
        odd = even = manager.true()
        for level in range(99_999, 0, -2):
            odd, even = manager.var(level) & odd, manager.var(level - 1) & even
        return (odd & even).node_count()

    assert native.in_own_thread(descend, 100_000) == 100_001


def test_a_tree_past_the_memory_bound_is_refused_but_has_a_bottom_up_figure(monkeypatch):
    monkeypatch.setattr(bdd, "ROUNDS", ((4000, 4), (20_000, 2)))
    rows = tangle(random.Random(6), 100, 300)
    with background(), pytest.raises(InputError, match=r"even in a background job.*20,000 nodes"):
        system(rows, "failure")
    expected = math.pow(1 - 0.125**3, 300)
    assert system(rows, "failure", "independent")["reliability"] == close(expected)


def test_a_finished_diagram_past_the_memory_bound_is_refused(monkeypatch):
    monkeypatch.setattr(native, "MAX_KEPT_NODES", 10)
    with pytest.raises(InputError, match="more than 10 nodes"):
        system(tangle(random.Random(2), 10, 25), "failure")


def test_a_cell_gives_up_and_a_background_job_goes_on(monkeypatch):
    monkeypatch.setattr(limits, "CELL_SECONDS", 0)
    rows = tangle(random.Random(2), 8, 12)
    with pytest.raises(InputError, match=r"too long for a cell\. Run it as a background job"):
        system(rows, "failure")
    with background():
        assert system(rows, "failure")["unreliability"] == close(brute_force(rows))
        monkeypatch.setattr(limits, "JOB_SECONDS", 0)
        with pytest.raises(InputError, match="the limit of a background job"):
            system(rows, "failure")


def test_a_cell_does_not_wait_for_an_operation_that_cannot_be_interrupted(monkeypatch):
    monkeypatch.setattr(limits, "CELL_SECONDS", 0)
    released = threading.Event()
    with limits.timed(), pytest.raises(InputError, match="too long for a cell"):
        native.in_own_thread(released.wait, 1000)
    released.set()


@pytest.mark.parametrize("repeats", ["shared", "independent"])
def test_a_vast_vote_is_refused_before_any_work(repeats):
    rows = [["top", 5000, "; ".join(["a"] * 10_000), None], ["a", None, None, 0.5]]
    with pytest.raises(InputError, match="limit"):
        system(rows, "success", repeats)


def test_python_waits_for_the_library_before_it_exits():
    """A daemon thread that is ended inside the library takes the process down."""
    assert native.in_own_thread(lambda: threading.current_thread().daemon, 1000) is False
