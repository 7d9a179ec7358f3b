"""Equal allocation of a valve's requirement to its parts: ST CKBA 008, 6.4.3.7, Example И.4."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from relsheet import checks
from relsheet.common_diagnostics import complements, look_alike_names
from relsheet.diagnostics import Diagnostic, report, warnings_of
from relsheet.errors import InputError
from relsheet.look_alikes import skeleton
from relsheet.summary import summary
from relsheet.text import Text, named
from relsheet.valves.inputs import items


@dataclass(frozen=True)
class Share:
    """What one failure mode asks of one of its `parts_in_mode` parts.

    `governing` is the largest value that any mode asks of the part.
    """

    mode: str
    part: str
    parts_in_mode: int
    reliability: float
    governing: float


@dataclass(frozen=True, repr=False)
class Allocation:
    """The reliability that each failure mode and each part must reach.

    Attributes
    ----------
    modes : int
        The number of failure modes.
    per_mode : float
        The reliability allotted to each of them.
    shares : tuple
        What each mode asks of each of its parts, in the order given.
    parts : dict of str to float
        The reliability that each part needs: the largest of its shares.
    diagnostics : tuple of relsheet.Diagnostic
    warnings : tuple of str

    References
    ----------
    ST CKBA 008-2011, 6.4.3.7 and Example И.4.

    Examples
    --------
    >>> from relsheet.valves import allocate
    >>> allocate([("leakage", "body"), ("leakage", "gasket")], 0.81).per_mode
    0.81
    """

    modes: int
    per_mode: float
    shares: tuple[Share, ...]
    parts: dict[str, float]
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.diagnostics)

    def __repr__(self) -> str:
        rows = {"Each failure mode": self.per_mode, **self.parts}
        return summary("Allotted reliability", rows, self.warnings)


def allocate(modes: Sequence[tuple[str, str]], required: float) -> Allocation:
    """Split a required reliability equally over the failure modes, then over each mode's parts.

    Parameters
    ----------
    modes : sequence of (str, str)
        A pair (mode, part) for each part of each mode. Names that look the same, in any letter
        case, are the same.
    required : float
        The reliability required of the valve.

    Returns
    -------
    Allocation

    References
    ----------
    ST CKBA 008-2011, 6.4.3.7, eq. (32) and (33), and Example И.4.

    Examples
    --------
    >>> from relsheet.valves import allocate
    >>> allocate([("leakage", "body"), ("leakage", "gasket"), ("jamming", "stem")], 0.9)
    Allotted reliability
      Each failure mode  0.948683
      body               0.974004
      gasket             0.974004
      stem               0.948683
    """
    checks.probability("required", required)
    pairs = _distinct(modes)
    sizes = Counter(mode for mode, _ in pairs)
    asked = {mode: required ** (1 / (len(sizes) * size)) for mode, size in sizes.items()}
    parts: dict[str, float] = {}
    for mode, part in pairs:
        parts[part] = max(parts.get(part, 0), asked[mode])
    shares = tuple(Share(mode, part, sizes[mode], asked[mode], parts[part]) for mode, part in pairs)
    found = list(complements(required=required))
    for names in zip(*pairs, strict=True):
        found += look_alike_names(enumerate(names), "modes")
    report(found)
    return Allocation(len(sizes), required ** (1 / len(sizes)), shares, parts, tuple(found))


def _distinct(modes: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
    """The pairs, with each name in its first spelling."""
    spellings: dict[tuple[str, str], str] = {}
    pairs: dict[tuple[str, str], None] = {}
    for row, given in enumerate(items("modes", modes, "pairs (mode, part)")):
        if len(names := items("A row of modes", given, "two names", str)) != 2:
            raise checks.wrong_type("A row of modes", given, "a pair (mode, part)")
        mode, part = names
        if ";" in mode or ";" in part:
            problem = Text(
                "{name!r} has a semicolon, so it may be a list: give each part of each mode a row "
                "of its own.",
                name=mode if ";" in mode else part,
            )
            raise InputError(problem, "modes", row)
        pair = (
            spellings.setdefault(("mode", skeleton(mode)), mode),
            spellings.setdefault(("part", skeleton(part)), part),
        )
        if pair in pairs:
            problem = Text(
                "{part!r} is listed twice under {mode!r}: remove or rename one.",
                part=part,
                mode=mode,
            )
            raise InputError(problem, "modes", row)
        pairs[pair] = None
    if not pairs:
        problem = Text("{modes} has no rows: list each failure mode's parts.", modes=named("modes"))
        raise InputError(problem, "modes")
    return list(pairs)
