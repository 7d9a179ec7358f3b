"""Checks of the columns from which life data is built."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relsheet import checks
from relsheet.errors import InputError
from relsheet.numerics.arrays import Floats
from relsheet.text import Text, named

MAX_SPECIMENS = 10**9


def unlisted(n: int | None, listed: int) -> int:
    """How many of n specimens are not listed."""
    total = listed if n is None else checks.whole("n", n, 1, MAX_SPECIMENS)
    if total < listed:
        message = Text(
            "{name} is {total}, but {listed} specimens are listed: enter the number of all "
            "specimens, or leave it empty.",
            name=named("n"),
            total=total,
            listed=listed,
        )
        raise InputError(message, "n")
    return total - listed


def counts(given: ArrayLike | None, length: int) -> Floats:
    if given is None:
        return np.ones(length)
    weights = numbers("counts", given, length)
    is_count = (weights >= 0) & (weights <= MAX_SPECIMENS) & (weights == np.floor(weights))
    remedy = Text("enter whole numbers from 0 to {most:,}.", most=MAX_SPECIMENS)
    require("counts", weights, is_count, remedy)
    if weights.sum() > MAX_SPECIMENS:
        message = Text(
            "{name} add up to {listed:,}: the limit is {most:,} specimens.",
            name=named("counts"),
            listed=int(weights.sum()),
            most=MAX_SPECIMENS,
        )
        raise InputError(message, "counts")
    return weights


def numbers(name: str, given: ArrayLike, length: int | None) -> Floats:
    try:
        if isinstance(given, list) and given and isinstance(given[0], float):
            # Twice as fast, since it need not first find the shape.
            array = np.fromiter(given, float, len(given))
        else:
            array = np.asarray(given, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise checks.wrong_type(name, given, "a list of numbers") from None
    if array.ndim != 1:
        raise checks.wrong_type(name, given, "a flat list of numbers")
    if length is not None and len(array) != length:
        message = Text(
            "{name} has {count} entries for {length} values: give one for each.",
            name=named(name),
            count=len(array),
            length=length,
        )
        raise InputError(message, name)
    return array


def require(name: str, array: Floats, valid: NDArray[np.bool_], remedy: Text) -> None:
    if not valid.all():
        row = int(np.argmin(valid))
        message = Text(
            "{name} holds {number:.15g}: {remedy}",
            name=named(name),
            number=float(array[row]),
            remedy=remedy,
        )
        raise InputError(message, name, row)
