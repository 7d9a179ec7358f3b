"""Refuses data that has no finite estimate, or that a method does not cover."""

import numpy as np

from relsheet.errors import InputError
from relsheet.life.data import ROUNDING, LifeData
from relsheet.text import Text, named

NEEDS_SHAPE = "needs_shape"
"""The code of an error that a known shape would mend."""


class NotCoveredError(InputError):
    """A sample that the method `mle` can take, but the chosen one cannot."""

    def __init__(self, method: str, reason: Text) -> None:
        message = Text(
            "The method {method} does not cover this sample: {reason}. Fit it by the method mle.",
            method=method,
            reason=reason,
        )
        super().__init__(message, "method")
        self.method, self.reason = method, reason

    def __reduce__(self) -> tuple[type, tuple[str, Text]]:
        return type(self), (self.method, self.reason)


def require_failure(data: LifeData, name: str) -> None:
    if not data.n:
        raise InputError(Text("{name} holds no specimen: fill it in.", name=named(name)), name)
    if not data.r:
        message = Text(
            "{name} holds no failure, so no estimate exists. If you know the shape, enter it as "
            "{shape} in REL_LIFE_FIT or the workbook, for a lower limit of life (Weibayes).",
            name=named(name),
            shape=named("shape"),
        )
        raise InputError(message, name, code=NEEDS_SHAPE)


def require_estimate(data: LifeData, name: str, *, is_shape_known: bool = False) -> None:
    """`name` is the argument that held the data."""
    require_failure(data, name)
    survived = float(np.concatenate([data.failures[-1:], data.suspensions[-1:], data.after]).max())
    if not survived:
        message = Text(
            "In {name}, every specimen had failed by its first inspection, so no estimate exists: "
            "add a specimen that was seen working.",
            name=named(name),
        )
    elif is_shape_known:
        return
    elif np.log(survived) - np.log(data.earliest) <= ROUNDING:
        message = _no_spread(data, name)
    elif is_falling(data):
        message = Text(
            "In {name}, the share found failed does not grow with age, so no estimate of the shape "
            "exists: check the inspection times, or enter a known shape.",
            name=named(name),
        )
    else:
        return
    raise InputError(message, name, code=NEEDS_SHAPE if survived else None)


def _no_spread(data: LifeData, name: str) -> Text:
    """One life would explain every specimen, so the likelihood grows without end with the shape."""
    if data.has_intervals:
        return Text(
            "In {name}, all the specimens could have failed at about {value:.15g}, so no finite "
            "estimate of the shape exists: add another inspection time, or enter a known shape.",
            name=named(name),
            value=data.earliest,
        )
    return Text(
        "{name} has {what} at {value:.15g}, and no specimen beyond, so no finite estimate of the "
        "shape exists: add a different failure or a later suspension.",
        name=named(name),
        what=Text("one failure,") if data.r == 1 else Text("all its failures equal,"),
        value=data.largest,
    )


def is_falling(data: LifeData) -> bool:
    """With one inspection of each specimen, the line rises only if the failed ones are older."""
    if data.failures.size or data.after.any():
        return False
    failed = np.average(np.log(data.by), weights=data.interval_counts)
    working = np.average(np.log(data.suspensions), weights=data.suspension_counts)
    return bool(failed - working <= ROUNDING)
