"""A chi-square test of fit for failures that are counted in classes or at common inspections."""

import numpy as np
from scipy.special import chdtrc

from relsheet.life.data import LifeData
from relsheet.life.likelihood import Likelihood

_LEAST_VARIANCE = 3.0
"""Neighbouring classes are pooled until their count has this variance, and so is nearly normal."""


def grouped_p_value(data: LifeData, fit: Likelihood, parameters: int) -> float | None:
    """Pearson's test, with each class's failures binomial among the specimens that reach it.

    None unless all the specimens share their classes, and the classes outnumber the `parameters`.
    """
    edges = np.unique(np.concatenate([[0], data.after, data.by, data.suspensions]))
    classes, size = np.searchsorted(edges, data.after), len(edges)
    if data.failures.size or (edges[classes + 1] != data.by).any():
        return None
    failed = np.bincount(classes, data.interval_counts, size)[:-1]
    withdrawn = np.bincount(np.searchsorted(edges, data.suspensions), data.suspension_counts, size)
    at_risk = data.n - np.cumsum(withdrawn[:-1] + failed) + failed
    log_survivals = fit.family.log_survival(fit.slope * (np.log(edges[1:]) - fit.log_scale))
    failing = -np.expm1(np.diff(np.append(0, log_survivals)))
    excesses, variances = [0.0], [0.0]
    for count, expected, probability in zip(failed, at_risk * failing, failing, strict=True):
        excesses[-1] += count - expected
        variances[-1] += expected * (1 - probability)
        if variances[-1] >= _LEAST_VARIANCE:
            excesses.append(0)
            variances.append(0)
    if (freedom := len(variances) - 1 - parameters) < 1:
        return None
    excesses[-2:], variances[-2:] = [sum(excesses[-2:])], [sum(variances[-2:])]
    return float(chdtrc(freedom, (np.square(excesses) / variances).sum()))


def as_classes(data: LifeData) -> LifeData:
    """Rounded values as classes that meet halfway between them, the highest one being open.

    A suspension moves to the edge between the failures on either side of it.
    """
    edges = np.append(0, data.failures[:-1] + np.diff(data.failures) / 2)
    stops = edges[np.minimum(np.searchsorted(data.failures, data.suspensions), len(edges) - 1)]
    return LifeData.between(
        np.append(edges, stops),
        np.append(edges[1:], np.full(len(stops) + 1, np.inf)),
        np.append(data.failure_counts, data.suspension_counts),
    )
