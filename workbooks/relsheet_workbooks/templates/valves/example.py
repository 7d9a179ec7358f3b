"""What a new workbook holds.

The parts and failure modes are Example И.2 of ST CKBA 008, with each physical part listed once.
The strengths and parameters are Example И.3. The allocation and the lives are made up.
"""

from relsheet.formulas.cells.grid import Cell
from relsheet.text import Text, bilingual

_SOURCE = Text("ST CKBA 008, Example И.2")
_BODY, _BELLOWS, _PLUG, _ACTUATOR = Text("Body"), Text("Bellows"), Text("Plug"), Text("Actuator")
_SEAT, _EXTERNAL = Text("Seat leakage"), Text("Leakage to the environment")
_AND = Text("and")
_STEEL = Text("Steel 12Kh18N9T")
_MOVEMENT = Text("No working movement")


def _rated(code: str, name: Text, count: int, rate: float, loaded: float | None) -> list[Cell]:
    return [code, name, count, "hours", rate, 5, loaded, None, None, None, _SOURCE]


def _known(code: str, name: Text, unit: str, reliability: float, over: float) -> list[Cell]:
    return [code, name, 1, unit, None, None, None, None, reliability, over, _SOURCE]


PARTS = [
    _rated("R31", Text("Welds of the body and the bellows"), 3, 2.5e-8, None),
    _known("R32", Text("First bellows"), "cycles", 0.98, 1500),
    _known("R33", _BODY, "years", 0.9995, 10),
    _rated("R34", Text("Threaded joints of the studs"), 2, 2e-8, None),
    _known("R35", Text("Closure unit"), "cycles", 0.999, 3000),
    _known("R36", Text("Second bellows"), "cycles", 0.98, 1500),
    _rated("R37", Text("Welds of the cylinder"), 2, 2.5e-8, 15000),
    _rated("R39", Text("Welds of the bellows and rings"), 4, 2.5e-8, 15000),
    _rated("R310", Text("Threaded joint, half the period"), 1, 2e-8, 15000),
    _rated("R42", Text("Welds, in the stroke"), 2, 2.5e-8, 0.07),
    _rated("R43", Text("Threaded joint, in the stroke"), 1, 2e-8, 0.07),
    _rated("R44", Text("Friction pairs"), 3, 5.2e-7, 0.07),
    _known("R45", _ACTUATOR, "hours", 0.98, 30000),
]
STRUCTURE = [
    ["R11", Text("Valve free of failure"), _AND, "R21; R22; R23; R24; R25"],
    ["R21", _EXTERNAL, _AND, "R31; R32; R33; R34"],
    ["R22", _SEAT, _AND, "R35"],
    ["R23", Text("Spurious opening"), _AND, "R36; R37"],
    ["R24", Text("Spurious closing"), _AND, "R32; R36; R39; R310"],
    ["R25", _MOVEMENT, _AND, "R311; R312"],
    ["R311", Text("Failure to open"), _AND, "R32; R36; R42; R43; R44"],
    ["R312", Text("Failure to close"), _AND, "R45; R44"],
]
STRENGTHS: list[list[Cell]] = [
    [Text("Flange, axial stress"), 332, 153, 0.12, 0.2, _STEEL],
    [Text("Flange, radial stress"), 173, 111, 0.12, 0.2, _STEEL],
    [Text("Flange, hoop stress"), 173, 89, 0.12, 0.2, _STEEL],
    [Text("Body, equivalent stress"), 1333, 416, 0.12, 0.2, _STEEL],
    [Text("Bonnet, stress in the middle"), 1730, 1213, 0.12, 0.2, _STEEL],
    [Text("Flap, stress at the centre"), 1730, 1224, 0.12, 0.2, _STEEL],
]
PARAMETERS: list[list[Cell]] = [
    [Text("Seat leakage, cm³/min"), 40, 0.27, None, 120],
    [Text("Opening pressure, kgf/cm²"), 46, 0.15, None, 180],
    [Text("Hydraulic resistance coefficient"), 1.3, 0.25, None, 2.7],
]
MODES = [
    [_SEAT, _BODY],
    [_SEAT, _PLUG],
    [_EXTERNAL, _BODY],
    [_EXTERNAL, _BELLOWS],
    [_EXTERNAL, Text("Gasket")],
    [_MOVEMENT, _ACTUATOR],
]
LIVES: list[list[Cell]] = [[_BODY, 24, None], [Text("Bonnet"), None, 4e-6]]

# What a workbook of format 1 had instead.
RELEASED_NAME = bilingual("Bellows stop valve", "Клапан запорный сильфонный")
_RELEASED_EXTERNAL = bilingual("External leakage", "Негерметичность к внешней среде")
RELEASED_STRENGTHS = [row[:-1] for row in STRENGTHS]
RELEASED_MODES = [[_RELEASED_EXTERNAL if mode is _EXTERNAL else mode, part] for mode, part in MODES]
_RELEASED_GATES = {
    "R11": bilingual("Failure of the valve", "Отказ клапана"),
    "R21": _RELEASED_EXTERNAL,
    "R23": bilingual("Spurious opening", "Ложное открытие"),
    "R24": bilingual("Spurious closing", "Ложное закрытие"),
}
RELEASED_STRUCTURE = [
    [code, _RELEASED_GATES.get(code, name), *rest] for code, name, *rest in STRUCTURE
]
