"""Lets a function of one point take an array of points too."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relsheet import checks

Floats: TypeAlias = NDArray[np.float64]


def is_array(given: object) -> bool:
    """Whether this is a list, an array or a Series, and not one value."""
    return isinstance(given, list | tuple | range) or getattr(given, "ndim", 0) > 0


def floats(name: str, given: ArrayLike) -> Floats:
    """Finite numbers as an array of the same shape. Text and flags are not numbers."""
    try:
        array = np.asarray(given)
    except ValueError:
        raise checks.wrong_type(name, given, "numbers, in rows of equal length") from None
    if array.dtype.kind in "iuf" and np.isfinite(array).all():
        return array.astype(float)
    items: list[Any] = np.asarray(given, dtype=object).ravel().tolist()
    return np.array([checks.finite(name, item) for item in items]).reshape(array.shape)


def lowest(given: Any) -> float:
    """A checked number, or the lowest of an array of them. That of an empty array is infinite."""
    return float(np.min(np.asarray(given, float), initial=np.inf) if is_array(given) else given)


def each_point(function: Callable[..., Any], /, **points: Any) -> tuple[list[Any], tuple[int, ...]]:
    """The function's results over the broadcast arguments, in a flat list, and their shape."""
    arrays = [floats(name, given) for name, given in points.items()]
    try:
        arrays = list(np.broadcast_arrays(*arrays))
    except ValueError:
        *_, (name, given) = points.items()
        raise checks.wrong_type(name, given, "one value, or as many as the other arrays") from None
    rows = zip(*(array.ravel().tolist() for array in arrays), strict=True)
    return [function(*row) for row in rows], arrays[0].shape


def elementwise(function: Callable[..., float], /, **points: Any) -> Any:
    """A number for single values, and an array of the broadcast shape if any of them is an array.

    The function takes the values by position, in the order of the keywords.
    """
    if not any(map(is_array, points.values())):
        return function(*points.values())
    results, shape = each_point(function, **points)
    return np.array(results).reshape(shape)
