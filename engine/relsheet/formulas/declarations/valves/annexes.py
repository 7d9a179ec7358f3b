"""Look-ups in the annexes of ST CKBA 008."""

from relsheet.formulas.arguments import valves as tables
from relsheet.formulas.cells.readers import Choice, Label, YesNo
from relsheet.formulas.declarations.valves.parts import CATEGORY
from relsheet.formulas.spec import Argument, RecordResult, ScalarResult, TableResult, formula

_ELEMENT = Argument(
    "element", Label(), "The element's name in English or Russian, or words from it."
)
_LANGUAGE = Argument("language", Choice({"en": (), "ru": ()}), "en (default) or ru.", "en")
_ACCEPT = Argument(
    "accept_doubtful",
    YesNo(),
    "yes to take a value that is doubtful or inferred from the examples. By default it is refused.",
    False,
)


@formula(
    "REL_ANNEX_RELIABILITY",
    "An element's least reliability over its full resource, from Annex A of ST CKBA 008.",
    CATEGORY,
    [_ELEMENT, _ACCEPT],
    RecordResult(
        {
            "reliability": "The least reliability over the element's full resource.",
            "mtbf_hours": "The least MTBF in hours, where the annex gives that instead.",
            "mtbf_cycles": "The least MTBF in cycles, where the annex gives that instead.",
            "status": "printed, or doubtful if our copy of the annex is unclear.",
        }
    ),
    example={"element": "welded joint"},
    cost=3e-4,
    diagnosed=True,
)
def annex_reliability(element: str, accept_doubtful: bool) -> dict[str, object]:
    from relsheet.valves.annexes.elements import ELEMENTS
    from relsheet.valves.annexes.entries import look_up

    return vars(look_up(ELEMENTS, element, "element", accept_doubtful))


@formula(
    "REL_ANNEX_BETA1",
    "The factor beta1 from Table Б.1 of ST CKBA 008. Only six values are known, all inferred from "
    "the standard's examples.",
    CATEGORY,
    [_ELEMENT, _ACCEPT],
    ScalarResult("beta1"),
    example={"element": "threaded joint", "accept_doubtful": "yes"},
    cost=3e-4,
)
def annex_beta1(element: str, accept_doubtful: bool) -> float | None:
    from relsheet.valves.annexes.entries import look_up
    from relsheet.valves.annexes.factors import BETA1

    return look_up(BETA1, element, "element", accept_doubtful).value


@formula(
    "REL_ANNEX_BETA2",
    "The factor beta2 from Table Б.2 of ST CKBA 008.",
    CATEGORY,
    [_ELEMENT],
    ScalarResult("beta2"),
    example={"element": "electric motor"},
)
def annex_beta2(element: str) -> float | None:
    from relsheet.valves.annexes.entries import look_up
    from relsheet.valves.annexes.factors import BETA2

    return look_up(BETA2, element, "element").value


@formula(
    "REL_ANNEX_VARIATION",
    "Coefficients of variation of a parameter or a material, from Annex Е of ST CKBA 008. "
    "Its column headers are illegible, and are taken as minimum, mean and maximum.",
    CATEGORY,
    [
        Argument(
            "parameter", Label(), "The parameter's name in English or Russian, or words from it."
        )
    ],
    RecordResult(
        {
            "minimum": "The least coefficient of variation.",
            "mean": "The usual one.",
            "maximum": "The greatest.",
        }
    ),
    example={"parameter": "seat leakage"},
    cost=3e-4,
)
def annex_variation(parameter: str) -> dict[str, object]:
    from relsheet.valves.annexes.entries import look_up
    from relsheet.valves.annexes.factors import VARIATIONS

    return vars(look_up(VARIATIONS, parameter, "parameter"))


@formula(
    "REL_ANNEX_FAILURES",
    "The parts that cause each failure mode, from the classifier in Annex Г of ST CKBA 008.",
    CATEGORY,
    [
        Argument("mode", Label(), "A failure mode, in English or Russian. By default, all.", None),
        _LANGUAGE,
    ],
    TableResult(
        {
            "mode": "The failure mode.",
            "part": "A part that can cause it.",
            "materials": "The materials of that part.",
            "damage": "The kinds of damage that it suffers.",
            "valves": "The kinds of valve that have the part; empty for all.",
            "note": "A remark on our reading of the annex.",
        }
    ),
    example={"mode": "seat leakage"},
    cost=3e-4,
)
def annex_failures(mode: str | None, language: str) -> list[list[str | None]]:
    from relsheet.valves.annexes.classifier import CAUSES
    from relsheet.valves.annexes.entries import match

    modes = list(dict.fromkeys(cause.mode for cause in CAUSES))
    wanted = modes if mode is None else [match(modes, mode, "mode")]
    rows = (cause.row(language) for cause in CAUSES if cause.mode in wanted)
    return [[cell or None for cell in row] for row in rows]


@formula(
    "REL_ANNEX_PARTS",
    "The typical parts behind each failure mode of a kind of valve, from Tables И.5 to И.10 of "
    "ST CKBA 008. REL_ALLOCATE takes this table.",
    CATEGORY,
    [
        Argument(
            "valve",
            tables.TYPICAL,
            "The kind of valve: ball, check, gate, safety, control or stop.",
        ),
        _LANGUAGE,
    ],
    TableResult({"mode": "The failure mode.", "part": "A part that can cause it."}),
    example={"valve": "check"},
)
def annex_parts(valve: str, language: str) -> list[list[str]]:
    from relsheet.valves.annexes.typical import TYPICAL

    return [[name.say(language) for name in pair] for pair in TYPICAL[valve].pairs]
