"""The look that templates and result sheets share, and how much room text takes in it.

Widths are in a spreadsheet's column units and heights in points.
"""

import math

FONT = "Arial"
FONT_SIZE = 10
LINE_HEIGHT = 13.0
PADDING = 2.4
A4 = 9
MARGINS = (0.7, 0.5, 0.6, 0.7)
"""Left, right, top and bottom, in inches."""

INK = "1F2933"
MUTED = "5F6B7A"
ACCENT = "1F4E79"
RULE = "C9D1DA"
SHADE = "E8EEF5"
INPUT = "FFF9DB"
CHOICE = "E6F4EA"
PALETTE = ("1F4E79", "D55E00", "009E73", "CC79A7", "E69F00", "56B4E9", "7B3294", "6B6B6B")

_NARROW = frozenset(" .,:;!|'()[]/-ijlftrI")
_WIDE = frozenset("mwMW%@жмфшщыюЖМФШЩЫЮ—…")


def text_width(text: str, size: float = FONT_SIZE, bold: bool = False) -> float:
    """A slight overestimate of one line's width."""
    # Plain `sum` differs between Python versions in the last digit, and so would the templates.
    units = math.fsum(
        0.58
        if letter in _NARROW
        else 1.65
        if letter in _WIDE
        else 1.36
        if letter.isupper()
        else 1.07
        for letter in text
    )
    return units * size / FONT_SIZE * (1.1 if bold else 1)


def text_height(text: str, width: float, size: float = FONT_SIZE, bold: bool = False) -> float:
    """The height of a row that shows all of this text, wrapped to a width."""
    room = max(width - PADDING, 1)
    space = text_width(" ", size, bold)
    lines = 0
    for paragraph in text.split("\n"):
        lines += 1
        used = 0.0
        for word in paragraph.split(" "):
            length = text_width(word, size, bold)
            if used and used + length > room:
                lines, used = lines + 1, 0.0
            broken = max(math.ceil(length / room) - 1, 0)
            lines, used = lines + broken, used + length - broken * room + space
    return lines * LINE_HEIGHT * size / FONT_SIZE + 4
