"""What the Weibull and life data formulas share: keywords, options and result keys."""

from typing import TYPE_CHECKING

from relsheet.diagnostics import report
from relsheet.formulas.cells.readers import Choice, Positive, Probability
from relsheet.formulas.spec import WARNING, Argument

if TYPE_CHECKING:
    from relsheet.life import Estimate
    from relsheet.life.fitted import FittedDistribution

# fmt: off
ANNEX_A = (
    41.26, 42.54, 44.31, 44.43, 44.67, 45.02, 45.37, 46.08, 46.08, 46.55, 47.86, 48.21,
    48.21, 48.31, 49.63, 50.34, 50.43, 50.68, 50.78, 51.05, 51.05, 51.05, 51.76, 53.17,
)
"""The breaking stresses of GOST 32298-2013, Annex A, in N/mm²."""
# fmt: on

_LIFE_METHODS = {
    "mle": ("ММП",),
    "calibrated": ("калиброванный",),
    "rrx": ("регрессия по x",),
    "rry": ("регрессия по y",),
}
METHOD = Choice(
    {
        "en12603": ("ГОСТ 32298", "en 12603", "gost 32298", "gost", "гост"),
        "exact": ("точный",),
        **_LIFE_METHODS,
    }
)
LIFE_METHOD = Choice({**_LIFE_METHODS, "weibayes": ("Вейбайес",)})
DISTRIBUTION = Choice(
    {
        "weibull": ("Вейбулла", "Вейбулл"),
        "lognormal": ("логнормальное", "log-normal", "lognorm", "логарифмически нормальное"),
        "exponential": ("экспоненциальное", "expon", "показательное"),
    }
)
SIDES = Choice(
    {
        "two": ("двусторонний", "two-sided", "both", "2"),
        "lower": ("нижний", "нижняя"),
        "upper": ("верхний", "верхняя"),
    }
)
SHORTCUT = Choice({"none": ("нет",), "table": ("таблица",), "simplified": ("упрощённый",)})

LIMIT_OPTIONS = [
    Argument("confidence", Probability(), "The confidence of the limits; 95% by default.", 0.95),
    Argument("sides", SIDES, "Which limits: two (default), lower or upper.", "two"),
]
PROBABILITY = Argument(
    "probability",
    Probability(),
    "The share of specimens that fail below the result: 10% gives the B10 life.",
)
SHAPE = Argument(
    "shape",
    Positive(),
    "A known Weibull shape or lognormal sigma. With it, the data need hold no failure.",
    None,
)
COUNT_KEYS = {
    "failures": "The number of specimens that were read as failed.",
    "suspensions": "The number of specimens that were read as not failed.",
}
REMARK_KEYS = {"method": "The method that was used.", **WARNING}


def limit_keys(prefix: str = "") -> dict[str, str]:
    """The keys of the limits of the figure just above them."""
    return {
        f"{prefix}{side}": f"Its {side} confidence limit, or empty if there is none."
        for side in ("lower", "upper")
    }


def limits_of(
    fitted: "FittedDistribution", estimate: "Estimate[float]", key: str, prefix: str = ""
) -> dict[str, object]:
    """An estimate as cells. With no failure there are only limits.

    Reading a parameter from its fit reports nothing, so its diagnostics are reported here.
    """
    report(estimate.diagnostics[len(fitted.diagnostics) :])
    value = estimate.value if fitted.sample.r or key == "shape" else None
    return {key: value, f"{prefix}lower": estimate.lower, f"{prefix}upper": estimate.upper}


def remarks_of(fitted: "FittedDistribution") -> dict[str, object]:
    """The cells of `COUNT_KEYS` and the method."""
    return {
        "failures": fitted.sample.r,
        "suspensions": fitted.sample.n - fitted.sample.r,
        "method": fitted.method,
    }
