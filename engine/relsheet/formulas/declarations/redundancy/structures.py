"""The formulas of k-out-of-n redundancy, in which m of n elements must work."""

from collections.abc import Mapping
from typing import Any

from relsheet.errors import InputError
from relsheet.formulas.arguments.redundancy import CRITERION
from relsheet.formulas.cells.grid import Grid
from relsheet.formulas.cells.ranges import Values
from relsheet.formulas.cells.readers import Probability, Whole
from relsheet.formulas.spec import Argument, RecordResult, ScalarResult, TableResult, formula
from relsheet.text import Text, named

CATEGORY = "Redundancy"


class _OneOrEach(Values):
    """One cell for equal elements, or a list. A range with one cell filled stays a list."""

    def read(self, name: str, grid: Grid) -> Any:
        return self.item.read(name, grid) if grid.is_single else super().read(name, grid)


_PROBABILITIES = _OneOrEach(Probability(closed=True))
_M = Argument("m", Whole(1), "The number of elements that must work.")
_N = Argument("n", Whole(1), "The number of elements in all.")
_TOLERANCE = Argument(
    "tolerance", Probability(), "The assigned tolerance: the share of output that may be lost."
)
_REQUIRED = Argument("required", Probability(), "The required reliability of the subsystem.")
_CRITERION = Argument(
    "criterion",
    CRITERION,
    "The gain to maximize: linear, Pc - p (default), or relative, (Pc - p)/p.",
    "linear",
)
_MAX_LEVEL = Argument(
    "max_level",
    Whole(1),
    "The most spares in the smallest structure of a tolerance; 2 by default.",
    2,
)
_STRUCTURE = {
    "n": "The number of elements in all.",
    "m": "The number that must work.",
    "tolerance": "The realizable tolerance: the share of output lost once all spares have failed.",
}
_OPTIMUM = {
    "p": "The reliability of an element at which the gain is largest.",
    "reliability": "The reliability of the structure with such elements.",
}
_GAIN = {"gain": "That largest gain over one element, by the criterion."}


def _ladder_cost(given: Mapping[str, Any]) -> float:
    """A ladder has about max_n * tolerance rungs. A synthesis often stops on the first few."""
    return float(3e-4 + 5e-5 * min(given["max_n"], 100_000) * min(given["tolerance"], 0.5))


def _one_for_each(name: str, given: float | list[float], n: int) -> float | list[float]:
    if isinstance(given, list) and len(given) != n:
        message = Text(
            "{name} is a range with {count} of its cells filled, but there are {n} elements: give "
            "one cell for equal elements, or a value for each element.",
            name=named(name),
            count=len(given),
            n=n,
        )
        raise InputError(message, name)
    return given


def _tail_cost(given: Mapping[str, Any]) -> float:
    probabilities = given.get("p", given.get("q"))
    return 3e-5 + (1e-5 * len(probabilities) if isinstance(probabilities, list) else 0)


@formula(
    "REL_KOFN",
    "The reliability of a k-out-of-n system: the probability that at least m of n independent "
    "elements work.",
    CATEGORY,
    [
        _M,
        _N,
        Argument("p", _PROBABILITIES, "The reliability of an element, or a range of n of them."),
    ],
    ScalarResult("reliability"),
    example={"m": 3, "n": 4, "p": 0.9},
    cost=_tail_cost,
)
def kofn(m: int, n: int, p: float | list[float]) -> float:
    from relsheet.redundancy import Structure

    return Structure(m, n).reliability(_one_for_each("p", p, n))


@formula(
    "REL_KOFN_FAILURE",
    "The probability that fewer than m of n independent elements work, precise down to 1E-300.",
    CATEGORY,
    [
        _M,
        _N,
        Argument(
            "q", _PROBABILITIES, "The failure probability of an element, or a range of n of them."
        ),
    ],
    ScalarResult("unreliability"),
    example={"m": 3, "n": 4, "q": 1e-8},
    cost=_tail_cost,
)
def kofn_failure(m: int, n: int, q: float | list[float]) -> float:
    from relsheet.redundancy import Structure

    return Structure(m, n).unreliability(_one_for_each("q", q, n))


@formula(
    "REL_KOFN_CRITICAL",
    "The element reliability above which m out of n is more reliable than one element.",
    CATEGORY,
    [_M, _N],
    ScalarResult("critical_p"),
    example={"m": 3, "n": 4},
)
def kofn_critical(m: int, n: int) -> float:
    from relsheet.redundancy import Structure, critical_probability

    return critical_probability(Structure(m, n))


@formula(
    "REL_KOFN_LEAST_P",
    "The least element reliability with which m out of n reaches the required reliability.",
    CATEGORY,
    [_M, _N, _REQUIRED],
    ScalarResult("least_p"),
    example={"m": 5, "n": 7, "required": 0.95},
    diagnosed=True,
)
def kofn_least_p(m: int, n: int, required: float) -> float:
    from relsheet.redundancy import Structure

    return float(Structure(m, n).least_p(required))


@formula(
    "REL_KOFN_OPTIMUM",
    "The element reliability at which m out of n gains most over one element.",
    CATEGORY,
    [_M, _N, _CRITERION],
    RecordResult(_OPTIMUM | _GAIN),
    example={"m": 5, "n": 7},
)
def kofn_optimum(m: int, n: int, criterion: Any) -> dict[str, float]:
    from relsheet.redundancy import Structure, optimum

    return vars(optimum(Structure(m, n), criterion))


@formula(
    "REL_KOFN_LADDER",
    "The structures that realize an assigned tolerance, smallest first, with their optima.",
    CATEGORY,
    [
        _TOLERANCE,
        _CRITERION,
        _MAX_LEVEL,
        Argument("max_n", Whole(2), "The most elements in a structure; 100 by default.", 100),
    ],
    TableResult(
        {
            **_STRUCTURE,
            "mass_ratio": "n/m: the mass against one unit of the least output.",
            "critical_p": "The reliability of an element below which one element is better.",
            **_OPTIMUM,
            **_GAIN,
        }
    ),
    example={"tolerance": 0.3, "max_n": 35},
    cost=lambda given: 3 * _ladder_cost(given),
)
def kofn_ladder(
    tolerance: float, criterion: Any, max_level: int, max_n: int
) -> list[list[float | None]]:
    from relsheet.redundancy import critical_probability, ladder, optimum
    from relsheet.redundancy.gain import has_optimum

    rows = []
    for rung in ladder(tolerance, max_level, max_n):
        critical = critical_probability(rung) if rung.m > 1 else None
        best = optimum(rung, criterion) if has_optimum(rung, criterion) else None
        figures = [best.p, best.reliability, best.gain] if best else [None] * 3
        rows.append([rung.n, rung.m, rung.tolerance, rung.mass_ratio, critical, *figures])
    return rows


@formula(
    "REL_KOFN_SYNTHESIS",
    "The smallest structure within a tolerance whose optimum reaches the required reliability.",
    CATEGORY,
    [
        _TOLERANCE,
        _REQUIRED,
        _CRITERION,
        _MAX_LEVEL,
        Argument("max_n", Whole(2), "The most elements in a structure; 1000 by default.", 1000),
    ],
    RecordResult(
        {
            **_STRUCTURE,
            **_OPTIMUM,
            "least_p": "The least reliability of an element that meets the requirement.",
        }
    ),
    example={"tolerance": 0.3, "required": 0.97},
    cost=_ladder_cost,
    diagnosed=True,
)
def kofn_synthesis(
    tolerance: float, required: float, criterion: Any, max_level: int, max_n: int
) -> dict[str, float]:
    from relsheet.redundancy import synthesize

    best = synthesize(tolerance, required, criterion, max_level, max_n)
    return {
        "n": best.structure.n,
        "m": best.structure.m,
        "tolerance": best.structure.tolerance,
        "p": best.p,
        "reliability": best.reliability,
        "least_p": best.structure.least_p(required),
    }


@formula(
    "REL_KOFN_SMALLEST",
    "The fewest elements of a given reliability that keep a tolerance and reach the requirement.",
    CATEGORY,
    [
        _TOLERANCE,
        _REQUIRED,
        Argument("p", Probability(closed=True), "The reliability of the chosen element."),
    ],
    RecordResult({**_STRUCTURE, "reliability": "The reliability of the structure."}),
    example={"tolerance": 0.3, "required": 0.97, "p": 0.85},
    cost=1e-3,
    diagnosed=True,
)
def kofn_smallest(tolerance: float, required: float, p: float) -> dict[str, float]:
    from relsheet.redundancy import smallest_structure

    structure = smallest_structure(tolerance, required, p)
    return {
        "n": structure.n,
        "m": structure.m,
        "tolerance": structure.tolerance,
        "reliability": structure.reliability(p),
    }
