"""Life data fits through the formulas, as cells pay for them, against surpyval.

`python -m benchmarks.life` times them. Add `coverage` for the simulation of small tests that are
stopped at a fixed time.
"""

import itertools
import math
import sys
from typing import Any

import numpy as np
from scipy.special import ndtri

from benchmarks.harness import best_time, report
from relsheet import life
from relsheet.diagnostics import quietly
from relsheet.formulas import call
from relsheet.life import calibrated, simulation
from relsheet.life.families import FAMILIES, Family
from relsheet.life.simulation import Draws, RepeatedFits

_LIMITS = ("shape_lower", "shape_upper", "scale_lower", "scale_upper")
_TESTS = ((10, 5), (20, 5), (50, 5), (500, 5), (20, 7), (70, 7), (20, 10), (100, 10), (30, 20))
"""Units, and the failures that are expected of them."""
_QUANTITIES = {"B1": 0.01, "B10": 0.1, "B50": 0.5, "shape": None}
_SAMPLES, _SEED, _TAIL = 20_000, 1, 0.05


def _against_surpyval(what: str, cells: Any, given: dict[str, Any], target: float) -> None:
    import surpyval

    def ours() -> list[float]:
        record = dict(call("REL_LIFE_FIT", cells))  # type: ignore[arg-type]
        return [record[key] for key in _LIMITS]

    def theirs(method: str) -> list[float]:
        model = surpyval.Weibull.fit(**given)
        return [*model.param_cb("beta", method=method), *model.param_cb("alpha", method=method)]

    np.testing.assert_allclose(ours(), theirs("lr"), rtol=1e-4)
    # They take turns, because a machine's speed drifts.
    works = (ours, lambda: theirs("lr"), lambda: theirs("wald"))
    turns = [[best_time(work, 5 if work is ours else 1) for work in works] for _ in range(5)]
    seconds, same, wald = np.min(turns, axis=0)
    report(f"REL_LIFE_FIT, {what}", 1000 * seconds, "ms")
    report("  speed over surpyval with the same limits", same / seconds, "x", at_least=target)
    report("  speed over surpyval with its cheaper Wald limits", wald / seconds, "x")


def main() -> None:
    rng = np.random.default_rng(0)
    large = 49 * rng.weibull(18, 100_000)
    _against_surpyval("100,000 values", [[x] for x in large.tolist()], {"x": large}, 10)
    lives = 10 * rng.weibull(2, 60)
    after, by = lives * rng.uniform(0.7, 1, 60), lives * rng.uniform(1, 1.3, 60)
    table = [["after", "by"], *np.column_stack([after, by]).tolist()]
    _against_surpyval("60 intervals", table, {"xl": after, "xr": by}, 20)
    stopped = [[x, "F"] if x < 9 else [9, "S"] for x in lives[:30].tolist()]
    for name, arguments in (("REL_LIFE_QUANTILE", [0.1]), ("REL_LIFE_FIT", [])):
        seconds = best_time(lambda n=name, a=arguments: call(n, stopped, *a, method="calibrated"))  # type: ignore[misc]
        report(f"{name}, calibrated, n = 30", seconds, "s", at_most=0.5)


def _repeats(family: Family, units: int, end: float, draws: Draws) -> simulation.Repeats:
    return simulation.stopped_by_time(family, np.array([end]), np.array([float(units)]), draws)


def _misses(family: Family, units: int, expected: int) -> dict[tuple[str, int, str], Any]:
    """For each quantity, side and method, whether the limit of each sample misses the truth.

    A limit misses when the signed root at the true value exceeds its critical value. The calibrated
    one depends only on the stop's ordinate on the best line through the true value, so it is
    simulated on a grid of those, as the method does it, and interpolated.
    """
    end = float(family.ordinate(expected / units))
    samples = RepeatedFits(_repeats(family, units, end, Draws(_SAMPLES, _SEED)))
    draws = Draws(calibrated.REPEATS, calibrated.SEED)
    shares = np.minimum(expected / units * np.geomspace(0.15, 4, 25), 0.999)
    grid = np.unique(np.append(family.ordinate(shares), end))
    simulated = [RepeatedFits(_repeats(family, units, each, draws)) for each in grid]
    found = {}
    for (name, share), side in itertools.product(_QUANTITIES.items(), (-1, 1)):
        same = None if share is None else calibrated.through(float(family.ordinate(share)))
        test = same, int(share is not None), side
        critical = [
            calibrated.critical_root(calibrated.signed_roots(each, *test), _TAIL)
            for each in simulated
        ]
        t, c, _ = samples.held(same)
        roots = calibrated.signed_roots(samples, *test)[: len(t)]
        found[name, side, "mle"] = roots > -ndtri(_TAIL)
        found[name, side, "calibrated"] = roots > np.interp(t * end + c, grid, critical)
    return found


def _direct_check(units: int, expected: int, count: int) -> None:
    """The same samples through `life.fit`, which finds each limit by its own search."""
    family = FAMILIES["weibull"]
    end = float(family.ordinate(expected / units))
    repeats = _repeats(family, units, end, Draws(_SAMPLES, _SEED))
    columns = np.flatnonzero(RepeatedFits(repeats).kept)[:count]
    misses = 0
    for column in columns:
        failures = np.exp(repeats.failures[repeats.failure_weights[:, column] > 0, column])
        data = (
            life.LifeData.of([*failures, math.exp(end)], [1] * len(failures) + [0], n=units)
            if len(failures) < units
            else failures
        )
        with quietly():
            # A limit at 88% is always nearer than the calibrated one at 95%, and costs far less.
            limits = (
                life.fit(data, "weibull", *options, "lower").quantile(0.1).lower or 0
                for options in (("mle", 0.88), ("calibrated", 1 - _TAIL))
            )
            misses += all(limit > -math.log(0.9) for limit in limits)
    shortcut = _misses(family, units, expected)["B10", -1, "calibrated"][:count].sum()
    print(f"Of {count} lower limits of B10, {misses} miss by life.fit and {shortcut} by the grid.")


def coverage() -> None:
    print("Misses of one-sided 95% limits, in per cent: mle / calibrated")
    worst = 0.0
    for distribution in ("weibull", "lognormal"):
        print(
            f"\n{distribution}: units, expected failures; lower then upper limits of", *_QUANTITIES
        )
        for units, expected in _TESTS:
            found = _misses(FAMILIES[distribution], units, expected)
            rates = {key: 100 * float(each.mean()) for key, each in found.items()}
            cells = (
                f"{rates[name, side, 'mle']:.1f} / {rates[name, side, 'calibrated']:.1f}"
                for side in (-1, 1)
                for name in _QUANTITIES
            )
            print("", units, expected, *cells, "", sep=" | ", flush=True)
            worst = max(worst, *(rate for key, rate in rates.items() if key[2] == "calibrated"))
    report("calibrated: the most misses", worst, "%", at_most=6)
    _direct_check(20, 5, 2000)


if __name__ == "__main__":
    coverage() if sys.argv[1:] == ["coverage"] else main()
