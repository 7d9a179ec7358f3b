"""The smallest structure that keeps an assigned tolerance and reaches a required reliability.

Reliability can fall from one structure to the next larger one, so both searches go in order.
"""

import itertools
import math
from dataclasses import replace

from relsheet import checks
from relsheet.diagnostics import report
from relsheet.numerics.binomial_levels import as_decimal, checked_level, reaches
from relsheet.redundancy.diagnostics import about_requirement
from relsheet.redundancy.gain import CRITERIA, Criterion, Optimum, has_optimum, optimum
from relsheet.redundancy.ladders import MAX_SEARCHED_ELEMENTS, fewest_elements, ladder
from relsheet.redundancy.structure import Structure
from relsheet.text import Text, named

# The error of a root must not fail an optimum that equals the requirement, as 27/32 does for
# 2-out-of-3. It is a share of the unreliability, so it does not swamp a requirement close to 1.
_ROOT_ERROR = 1e-13


def meets(best: Optimum, required: float) -> bool:
    """Pc* >= P_req (3.12), on the unrounded value."""
    return best.reliability >= required - _ROOT_ERROR * (1 - required)


def synthesize(
    tolerance: float,
    required: float,
    criterion: Criterion = "linear",
    max_level: int = 2,
    max_n: int = 1000,
) -> Optimum:
    """The smallest structure of the tolerance's `ladder` whose optimum meets the requirement.

    Parameters
    ----------
    tolerance : float
        The assigned tolerance: the share of output that may be lost.
    required : float
        The required reliability of the subsystem.
    criterion : {"linear", "relative"}
        As for `optimum`.
    max_level, max_n : int
        As for `ladder`.

    Returns
    -------
    Optimum
        Its `p` is the requirement on an element.

    References
    ----------
    The redundancy dissertation, section 3.3, Tables 3.3 and 3.6.

    Examples
    --------
    >>> from relsheet import redundancy
    >>> print(redundancy.synthesize(tolerance=0.3, required=0.97).structure)
    20-out-of-28
    """
    required = checks.probability("required", required)
    checks.one_of("criterion", criterion, CRITERIA)
    rungs = ladder(tolerance, max_level, max_n)
    highest = 0.0
    for rung in rungs:
        if has_optimum(rung, criterion):
            best = optimum(rung, criterion)
            if meets(best, required):
                diagnostics = about_requirement(float(tolerance), required)
                report(diagnostics)
                return replace(best, diagnostics=diagnostics)
            highest = max(highest, best.reliability)
    remedy = Text(
        "with up to {max_n} elements at a tolerance of {percent:.3g}%, the best optimum gives "
        "{highest}. Raise {name}, lower the tolerance, or choose an element and use "
        "REL_KOFN_SMALLEST.",
        max_n=max_n,
        percent=100 * rungs[0].tolerance,
        highest=math.floor(highest * 1e9) / 1e9,
        name=named("max_n"),
    )
    raise checks.refusal("required", required, remedy)


def smallest_structure(tolerance: float, required: float, p: float) -> Structure:
    """The fewest elements of reliability p that keep the tolerance and reach the requirement.

    One element is the answer if it is good enough alone. Otherwise it is the base structure of some
    level, since more elements with the same spares only add ways to fail.

    Parameters
    ----------
    tolerance : float
        The assigned tolerance: the share of output that may be lost.
    required : float
        The required reliability of the subsystem.
    p : float
        The reliability of the chosen element.

    Returns
    -------
    Structure

    References
    ----------
    The redundancy dissertation, eqs. (1.12) and (3.11). The search itself is not in it.

    Examples
    --------
    >>> from relsheet import redundancy
    >>> print(redundancy.smallest_structure(tolerance=0.3, required=0.97, p=0.85))
    14-out-of-20
    """
    tolerance = checks.probability("tolerance", tolerance)
    required = checked_level("required", required)
    p = checks.probability("p", p, closed=True)
    report(about_requirement(tolerance, required, p))
    if as_decimal(p) >= as_decimal(required):
        return Structure(1, 1)
    largest = _largest_worth_trying(tolerance, required, p)
    for spares in itertools.count(1):
        n = fewest_elements(spares, tolerance)
        if n > largest:
            break
        if reaches(n - spares, n, p, required):
            return Structure(n - spares, n)
    remedy = Text(
        "no structure of up to {most:,} such elements reaches {required:.15g} within the "
        "tolerance. Choose an element with a reliability well above {share:.6g}, or widen the "
        "tolerance.",
        most=MAX_SEARCHED_ELEMENTS,
        required=required,
        share=1 - tolerance,
    )
    raise checks.refusal("p", p, remedy)


def _largest_worth_trying(tolerance: float, required: float, p: float) -> float:
    """If p falls d short of the share that must work, Pc <= exp(-2 n d^2) (Hoeffding)."""
    if p == 0:
        return 0
    shortfall = 1 - tolerance - p
    if shortfall <= 0:
        return MAX_SEARCHED_ELEMENTS
    return min(MAX_SEARCHED_ELEMENTS, 1 - math.log(required) / (2 * shortfall**2))
