"""Published fault trees beside SCRAM and repyability, and trees at the limits."""

import csv
import importlib.util
import random
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

from benchmarks.harness import best_time, report
from relsheet import InputError
from relsheet.formulas import call
from relsheet.systems import background
from relsheet_workbooks.importers.open_psa import read_open_psa

OUTSIDE = Path(__file__).resolve().parents[2] / "shared" / "outside"
SCRAM_SECONDS = 60


def read(name, folder="fault_trees"):
    with (OUTSIDE / folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def ours(rows):
    return call("REL_SYSTEM", rows, "failure", field="unreliability")


def peer(rows):
    from repyability import FaultTree

    gates, events = {}, {}
    for node, gate, inputs, probability in rows[1:]:
        names = [name.strip() for name in inputs.split(";")]
        if not gate:
            events[node] = float(probability)
        else:
            gates[node] = ("vote", int(gate), names) if gate.isdigit() else (gate, names)
    return FaultTree(gates, events).top_event_probability()


def ladder(depth):
    """A chain of alternating gates in which every element is shared by two of them."""
    rows = [[f"g{i}", ("and", "or")[i % 2], f"e{i}; e{i + 1}; g{i + 1}"] for i in range(depth)]
    rows.append([f"g{depth}", None, None, 0.5])
    return rows + [[f"e{i}", None, None, 0.5] for i in range(depth + 1)]


def tangle(elements):
    """Random triples of elements: no variable order gives them a small diagram."""
    generator = random.Random(1)
    names = [f"e{index}" for index in range(elements)]
    triples = [generator.sample(names, 3) for _ in range(3 * elements)]
    rows = [[f"g{index}", "and", "; ".join(each)] for index, each in enumerate(triples)]
    rows.append(["top", "or", "; ".join(row[0] for row in rows)])
    return rows + [[name, None, None, 0.01] for name in sorted(set().union(*triples))]


def refuse(rows):
    with suppress(InputError):
        ours(rows)
        raise AssertionError("the tree was meant to be past the limit")


def cpu_time(work):
    """The result, and the processor seconds of all of this process's threads."""
    start = time.process_time()
    return work(), time.process_time() - start


def scram(*arguments):
    """SCRAM's processor seconds, or None if it does not finish. Debian's runs on Linux only."""
    import resource

    def used():
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    start = used()
    try:
        subprocess.run(
            ["scram", *arguments], capture_output=True, check=True, timeout=SCRAM_SECONDS
        )
    except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
        return None
    return used() - start


def hard_trees():
    """Both programs read the XML. SCRAM lists cut sets of order 1 only, which is its least work."""
    has_scram = shutil.which("scram") is not None
    start_up = scram("--version") if has_scram else 0
    our_total = scram_total = 0.0
    for name, _, published, cut_sets in read("expected", "hard_trees")[1:]:
        path = OUTSIDE / "hard_trees" / f"{name}.xml"
        found, seconds = cpu_time(lambda path=path: ours(read_open_psa(path)))
        assert abs(found / float(published) - 1) < 5e-6, name
        report(f"REL_SYSTEM, {name}", seconds, "CPU s")
        if has_scram and (theirs := scram("--bdd", "--probability", "true", "-l", "1", path)):
            report(f"  SCRAM, {name}", theirs - start_up, "CPU s")
            our_total, scram_total = our_total + seconds, scram_total + theirs - start_up
        elif has_scram:
            print(f"  SCRAM does not finish {name} in {SCRAM_SECONDS} s")
        if cut_sets:
            counts, seconds = cpu_time(partial(call, "REL_SYSTEM_CUT_COUNT", read_open_psa(path)))
            assert sum(count for _, count in counts[1:]) == int(cut_sets), name
            report(f"  Counting its {int(cut_sets):,} minimal cut sets", seconds, "CPU s")
    if scram_total:
        report("REL_SYSTEM, the trees that both solve", our_total, "CPU s")
        report("SCRAM, the same trees", scram_total, "CPU s")
        report("Our time over SCRAM's", our_total / scram_total, "times", at_most=1)


def easy_trees():
    has_peer = importlib.util.find_spec("repyability") is not None
    if has_peer:
        peer([[], ["top", "or", "a", ""], ["a", "", "", "0.1"]])  # its imports are not timed
    our_total = peer_total = 0.0
    for name, _, published in read("expected")[1:]:
        rows = read(name)
        assert abs(ours(rows) / float(published) - 1) < 5e-6, name
        seconds = best_time(partial(ours, rows), 3)
        report(f"REL_SYSTEM, {name}", seconds, "s", at_most=1)
        our_total += seconds
        peer_total += best_time(partial(peer, rows), 1) if has_peer else 0
    report("REL_SYSTEM, eight easy trees", our_total, "s")
    if has_peer:
        report("repyability, the same trees", peer_total, "s")
        report("Speed against repyability", peer_total / our_total, "times", at_least=5)
    importance = partial(call, "REL_SYSTEM_IMPORTANCE", read("edf9202"), "failure")
    report("REL_SYSTEM_IMPORTANCE, edf9202", best_time(importance, 3), "s")


def main():
    with background():
        ours(tangle(20))  # our imports are not timed
        if OUTSIDE.is_dir():
            easy_trees()
            hard_trees()
        report("A tree 10 000 gates deep", best_time(partial(ours, ladder(10_000)), 1), "s")
    too_large = partial(refuse, tangle(200))
    report("A cell giving up on a tangled tree", best_time(too_large, 1), "s", at_most=10)
    with background():
        report("A job refusing it at the memory bound", cpu_time(too_large)[1], "CPU s")
    with suppress(ImportError):
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        peak /= 2**20 if sys.platform == "darwin" else 2**10
        report("Peak memory of all the above", peak, "MiB", at_most=2048)


if __name__ == "__main__":
    main()
