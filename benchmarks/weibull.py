"""Weibull fits against surpyval, and the true coverage of the limits.

`python -m benchmarks.weibull` times the fits; add `coverage` for the simulation, which is slow.
"""

import math
import sys

import numpy as np

from benchmarks.harness import best_time, report
from relsheet.diagnostics import quietly
from relsheet.formulas import call
from relsheet.weibull import Sample, fit
from relsheet.weibull.coefficients import coefficients

_LOW = -math.log(0.999)
_SIMULATED = 10_000


def _ours(values: np.ndarray, method: str) -> list[float | None]:
    fitted = fit(Sample.of(values), method)
    assert isinstance(fitted.warnings, tuple)
    return [fitted.shape.lower, fitted.shape.upper, fitted.scale.lower, fitted.scale.upper]


def _against_surpyval(values: np.ndarray, repeats: int, target: float) -> None:
    import surpyval

    def theirs() -> list[float]:
        model = surpyval.Weibull.fit(values)
        return [*model.param_cb("beta", method="lr"), *model.param_cb("alpha", method="lr")]

    np.testing.assert_allclose(_ours(values, "mle"), theirs(), rtol=1e-4)
    seconds = best_time(lambda: _ours(values, "mle"), 2 * repeats)
    what = f"mle with limits on both parameters, n = {len(values):,}"
    report(what, 1000 * seconds, "ms")
    report(
        f"{what}, speed over surpyval", best_time(theirs, repeats) / seconds, "x", at_least=target
    )


def _uncached_standard(values: np.ndarray) -> None:
    coefficients.cache_clear()
    _ours(values, "en12603")


def main() -> None:
    rng = np.random.default_rng(0)
    small, large = 49 * rng.weibull(18, 24), 49 * rng.weibull(18, 100_000)
    _against_surpyval(small, 5, 20)
    _against_surpyval(large, 2, 5)
    report("exact, n = 24", 1000 * best_time(lambda: _ours(small, "exact"), 20), "ms", at_most=20)
    report("exact, n = 100,000", 1000 * best_time(lambda: _ours(large, "exact"), 2), "ms")
    report("en12603, n = 24", 1000 * best_time(lambda: _uncached_standard(small), 20), "ms")
    report("en12603, n = 100,000", 1000 * best_time(lambda: _uncached_standard(large)), "ms")
    cells = large.tolist()
    seconds = best_time(lambda: call("REL_WEIBULL_FIT", cells), 2)
    report("REL_WEIBULL_FIT from 100,000 cells", 1000 * seconds, "ms")


def coverage() -> None:
    """Of nominal 95% limits for the 0.1% quantile, and their misses on the unsafe side."""
    ways = [("en12603", 0.001), ("en12603", 0.01), ("mle", 0.01), ("exact", 0.01)]
    for n, r in ((10, 10), (24, 24), (24, 15)):
        rows = np.sort(np.random.default_rng(n + r).exponential(size=(_SIMULATED, n)))
        for method, anchor in ways:
            found = [fit(Sample.of(x[:r], n=n), method).quantile(0.001, anchor) for x in rows]
            high = np.mean([each.lower > _LOW for each in found])
            low = np.mean([each.upper < _LOW for each in found])
            what = f"n = {n}, r = {r}, {method} {found[0].equations or ''}".rstrip()
            report(f"{what}: covered", 100 * (1 - high - low), "%")
            report(f"{what}: lower limit too high", 100 * high, "%")


if __name__ == "__main__":
    with quietly():
        coverage() if sys.argv[1:] == ["coverage"] else main()
