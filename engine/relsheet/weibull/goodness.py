"""The fit test of GOST 32298, clause 5."""

from dataclasses import replace

from numpy.typing import ArrayLike

from relsheet import checks
from relsheet.diagnostics import report, warnings_of
from relsheet.errors import InputError
from relsheet.life.data import LifeData
from relsheet.life.diagnostics import Examination, about_significance, about_spacings
from relsheet.life.existence import require_estimate
from relsheet.life.spacings import FitTest, spacings_test
from relsheet.text import Text, named
from relsheet.weibull.diagnostics import about_test_scope
from relsheet.weibull.sample import as_sample


def goodness_of_fit(sample: LifeData | ArrayLike, significance: float = 0.05) -> FitTest:
    """Test whether a sample is from one Weibull distribution.

    The standard covers complete and type II censored samples. With suspensions between failures,
    the test is applied to Johnson's adjusted ranks, and a warning says so.

    Parameters
    ----------
    sample : Sample, array_like or scipy.stats.CensoredData
        It needs three failures or more.
    significance : float
        The probability of rejecting a true Weibull distribution.

    Returns
    -------
    FitTest

    References
    ----------
    GOST 32298-2013, clause 5, eq. (4) to (6).

    Examples
    --------
    >>> from relsheet import weibull
    >>> weibull.goodness_of_fit([312, 355, 372, 389, 403, 418, 432, 447, 467, 499])
    The Weibull distribution is not rejected
      statistic  1.3076
      critical   3.07166
      p-value    0.338937
    """
    sample, values = as_sample(sample), named("values")
    significance = checks.probability("significance", significance)
    if sample.r < 3:
        message = Text(
            "The fit test needs 3 failures, and {name} has {r}.", name=values, r=sample.r
        )
        raise InputError(message, "values")
    require_estimate(sample, "values")
    found = spacings_test(sample, significance)
    if found is None:
        message = Text(
            "The lower half of {name} is all equal, so the fit test has no statistic: enter the "
            "values with more digits.",
            name=values,
        )
        raise InputError(message, "values")
    diagnostics = (
        *Examination(sample, "values").about_input,
        *about_spacings(sample, found, "values"),
        *about_test_scope(sample),
        *about_significance(significance),
    )
    report(diagnostics)
    return replace(found, warnings=warnings_of(diagnostics), diagnostics=diagnostics)
