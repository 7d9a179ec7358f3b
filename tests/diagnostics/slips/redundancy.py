"""Slips in the requirement of a redundant subsystem."""

from relsheet import redundancy
from tests.diagnostics.slip import Slip

FANS = {"subsystem": "Fans", "nominal": None, "p": None, "tables": "no", "max_n": 100}


def in_synthesis(name, rule, **slip):
    given = {"tolerance": 0.25, "required": 0.95} | slip
    return Slip(
        name,
        rule,
        lambda: redundancy.synthesize(**given),
        ("REL_KOFN_SYNTHESIS", given),
        ("redundancy", FANS | given),
    )


WEAK_ELEMENT = {"tolerance": 0.6, "required": 0.9, "p": 0.45}
SLIPS = [
    in_synthesis("requirement as failures", "complement", required=0.03),
    in_synthesis("share that must remain", "large_tolerance", tolerance=0.75),
    Slip(
        "loss as the least output",
        "large_tolerance",
        None,
        None,
        ("redundancy", FANS | {"tolerance": None, "nominal": 900, "least": 180}),
    ),
    Slip(
        "element as failures",
        "complement",
        None,
        ("REL_KOFN_SMALLEST", WEAK_ELEMENT),
        ("redundancy", FANS | WEAK_ELEMENT),
    ),
    Slip(
        "least p for a failure probability",
        "complement",
        lambda: redundancy.Structure(2, 3).least_p(0.01),
        ("REL_KOFN_LEAST_P", {"m": 2, "n": 3, "required": 0.01}),
        None,
    ),
]
