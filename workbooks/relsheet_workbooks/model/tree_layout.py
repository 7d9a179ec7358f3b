"""Lays out a tree, from left to right, in figures that each fit a page.

A branch that is too deep or too tall goes on in a later figure, and a shared gate is drawn out only
once. Lengths are in millimetres.
"""

import textwrap
from collections import Counter, deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from relsheet.systems.tree import Gate, Tree
from relsheet.text import Text
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model import appearance

WIDTH = 170.0
TALLEST = 205.0
FONT_SIZE = 8
LINE = 3.4

_LEVELS = 3
_GATE_WIDTH, _SIGN_WIDTH, _SIGN_HEIGHT, _STEP = 29.5, 9.0, 5.0, 43.0
_PADDING, _GAP = 1.2, 1.6
_MOST_LINES = 4
_COLUMN_UNIT = 1.85


@dataclass(frozen=True)
class NodeLabel:
    """What a node's box says after its code, and the caption of a figure that starts from it."""

    name: str
    value: str
    caption: str


@dataclass(frozen=True)
class FigureBox:
    """The first of its `lines` is bold."""

    x: float
    y: float
    width: float
    height: float
    lines: list[str]
    kind: Literal["single", "shared", "sign"]


@dataclass
class Figure:
    """`lines` run right or down, from (x, y) by (width, height)."""

    caption: str
    height: float = 0.0
    boxes: list[FigureBox] = field(default_factory=list)
    lines: list[tuple[float, float, float, float]] = field(default_factory=list)


@dataclass
class _Place:
    """One occurrence of a node, with the inputs that are drawn there."""

    code: str
    level: int
    inputs: list["_Place"] = field(default_factory=list)


def tree_figures(
    tree: Tree, labels: Mapping[str, NodeLabel], sign: Callable[[Gate], str], language: str
) -> list[Figure]:
    """The figures of a tree, the top first. `sign` gives the word that stands for a gate."""
    return _Planner(tree, labels, sign, language).figures()


class _Planner:
    def __init__(
        self,
        tree: Tree,
        labels: Mapping[str, NodeLabel],
        sign: Callable[[Gate], str],
        language: str,
    ) -> None:
        self._tree, self._labels, self._sign, self._language = tree, labels, sign, language
        self._drawn_in: dict[str, int] = {}
        self._texts: dict[tuple[str, float], list[str]] = {}

    def figures(self) -> list[Figure]:
        roots: list[_Place] = []
        waiting = deque([self._tree.top])
        while waiting:
            if (code := waiting.popleft()) not in self._drawn_in:
                self._drawn_in[code] = len(roots) + 1
                for root in self._pages(code):
                    roots.append(root)
                    waiting += self._grow(root, len(roots))
        counts = Counter(root.code for root in roots)
        return [
            self._figure(root, number, counts[root.code]) for number, root in enumerate(roots, 1)
        ]

    def _inputs(self, place: _Place) -> list[_Place]:
        return [_Place(code, place.level + 1) for code in self._tree[place.code].inputs]

    def _pages(self, code: str) -> list[_Place]:
        """The gate with its inputs, as often as it takes to fit them on pages."""
        pages, used = [_Place(code, 0)], 0.0
        for each in self._inputs(pages[0]):
            if used + self._span(each) > TALLEST:
                pages.append(_Place(code, 0))
                used = 0.0
            pages[-1].inputs.append(each)
            used += self._span(each)
        return pages

    def _grow(self, root: _Place, number: int) -> list[str]:
        """Draw out gates, level by level, while there is room. Returns those that are left."""
        left, places = [], deque(root.inputs)
        while places:
            place = places.popleft()
            if self._tree[place.code].gate is None or place.code in self._drawn_in:
                continue
            place.inputs = self._inputs(place) if place.level < _LEVELS else []
            if place.inputs and self._span(root) <= TALLEST:
                self._drawn_in[place.code] = number
                places += place.inputs
            else:
                place.inputs = []
                left.append(place.code)
        return left

    def _width(self, place: _Place) -> float:
        return _GATE_WIDTH if place.inputs else min(WIDTH - place.level * _STEP, 88.0)

    def _refers(self, place: _Place) -> bool:
        return not place.inputs and self._tree[place.code].gate is not None

    def _text(self, place: _Place) -> list[str]:
        code, width = place.code, self._width(place)
        if (code, width) not in self._texts:
            value = translate(self._labels[code].value, self._language)
            name = wrapped(translate(self._labels[code].name, self._language), width)
            head = f"{code}:  {value}" if value else code
            self._texts[code, width] = (
                [head, *name]
                if fits(head, width)
                else [*wrapped(code, width), *name, *wrapped(value, width)]
            )
        return self._texts[code, width]

    def _height(self, place: _Place) -> float:
        return (len(self._text(place)) + self._refers(place)) * LINE + _PADDING

    def _span(self, place: _Place) -> float:
        return max(self._height(place) + _GAP, sum(self._span(each) for each in place.inputs))

    def _figure(self, root: _Place, number: int, count: int) -> Figure:
        caption = self._labels[root.code].caption
        if count > 1:
            page = number - self._drawn_in[root.code] + 1
            caption = Text(
                "{caption} (part {page} of {count})", caption=caption, page=page, count=count
            )
        figure = Figure(caption, self._span(root))
        self._draw(figure, root, 0.0)
        return figure

    def _draw(self, figure: Figure, place: _Place, top: float) -> float:
        """Add a node and its inputs, and return the height of its middle."""
        x, width, height = place.level * _STEP, self._width(place), self._height(place)
        middle, lines = top + self._span(place) / 2, self._text(place)
        if self._refers(place):
            pointer = Text("see Figure {number}", number=self._drawn_in[place.code])
            lines = [*lines, translate(pointer, self._language)]
        kind: Literal["shared", "single"]
        kind = "shared" if self._tree.uses.get(place.code, 0) > 1 else "single"
        figure.boxes.append(FigureBox(x, middle - height / 2, width, height, lines, kind))
        if (gate := self._tree[place.code].gate) is None or not place.inputs:
            return middle
        y, stops = middle - sum(self._span(each) for each in place.inputs) / 2, [middle]
        bus = x + _STEP - 2
        for each in place.inputs:
            stops.append(self._draw(figure, each, y))
            figure.lines.append((bus, stops[-1], 2, 0))
            y += self._span(each)
        figure.lines.append((x + width, middle, bus - x - width, 0))
        figure.lines.append((bus, min(stops), 0, max(stops) - min(stops)))
        sign = [translate(self._sign(gate), self._language)]
        corner = x + width + 1.5, middle - _SIGN_HEIGHT / 2
        figure.boxes.append(FigureBox(*corner, _SIGN_WIDTH, _SIGN_HEIGHT, sign, "sign"))
        return middle


def fits(line: str, width: float, bold: bool = True) -> bool:
    return appearance.text_width(line, FONT_SIZE, bold) * _COLUMN_UNIT <= width - _PADDING


def wrapped(text: str, width: float) -> list[str]:
    """Lines that fit a box. A long name is cut short, as the tables have it in full."""
    letters = int(width / 1.3)
    while True:
        lines = textwrap.wrap(text[:500], letters, max_lines=_MOST_LINES, placeholder="…")
        if letters <= 4 or all(fits(line, width, bold=False) for line in lines):
            return lines
        letters -= 1
