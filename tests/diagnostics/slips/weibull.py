"""The slips of life data through the Weibull functions, and those of the standard's options."""

from functools import partial

from relsheet import weibull
from tests.diagnostics.slip import Slip
from tests.diagnostics.slips.life import HOURS, OWN, SAMPLES, data, rows


def _slip(name, rule, table, workbook=None, **options):
    ranges = zip(("values", "status", "counts"), map(list, zip(*table, strict=True)), strict=True)
    return Slip(
        f"weibull_{name}",
        rule,
        partial(weibull.fit, data(table), **options),
        ("REL_WEIBULL_FIT", dict(ranges) | options),
        workbook,
    )


SLIPS = [
    *(_slip(name, rule, table) for name, (rule, table) in SAMPLES.items()),
    # The workbook passes such a method over.
    _slip("a_long_run_ignored", "cut_off_ignored", rows(HOURS, (9000, 30)), method="en12603"),
    Slip(
        "a_confidence_as_the_significance",
        "high_probability",
        partial(weibull.fit, HOURS, significance=0.95),
        ("REL_WEIBULL_TEST", {"values": HOURS, "significance": 0.95}),
        ("weibull", OWN | {"sample": rows(HOURS), "significance": 0.95}),
    ),
]
