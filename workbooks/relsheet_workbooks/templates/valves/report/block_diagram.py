"""Lays out a structure as a series-parallel reliability block diagram, in figures that fit a page.

A long chain is folded into rows. An assembly that does not fit, or that is used in several places,
is one block here and has a later figure of its own. Lengths are in millimetres.
"""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from relsheet.systems import Node, Tree
from relsheet.text import Text
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model.tree_layout import (
    LINE,
    TALLEST,
    WIDTH,
    Figure,
    FigureBox,
    NodeLabel,
    fits,
    wrapped,
)

_BLOCK, _SIGN, _SIGN_HEIGHT = 27.0, 9.0, 5.0
_LEAD, _GAP, _PADDING = 2.0, 3.0, 1.2
_TITLE = LINE + 2


@dataclass
class BlockFigure(Figure):
    """`outlines` enclose the assemblies, and hold their titles."""

    outlines: list[FigureBox] = field(default_factory=list)


@dataclass
class _Piece:
    """A drawing that a line enters on the left at the height `entry`, and leaves on the right.

    Each box comes with the code of the assembly whose figure it refers to, if there is one.
    """

    width: float = 0.0
    height: float = 0.0
    entry: float = 0.0
    exit: float = 0.0
    boxes: list[tuple[FigureBox, str | None]] = field(default_factory=list)
    outlines: list[FigureBox] = field(default_factory=list)
    lines: list[tuple[float, float, float, float]] = field(default_factory=list)

    def put(self, other: "_Piece", x: float, y: float) -> None:
        self.boxes += [(replace(b, x=b.x + x, y=b.y + y), code) for b, code in other.boxes]
        self.outlines += [replace(b, x=b.x + x, y=b.y + y) for b in other.outlines]
        self.lines += [(left + x, top + y, *size) for left, top, *size in other.lines]  # type: ignore[misc]
        self.width = max(self.width, x + other.width)
        self.height = max(self.height, y + other.height)

    def across(self, y: float, start: float, end: float) -> None:
        self.lines.append((start, y, end - start, 0))

    def down(self, x: float, start: float, end: float) -> None:
        self.lines.append((x, start, 0, end - start))


def block_figures(tree: Tree, labels: Mapping[str, NodeLabel], language: str) -> list[BlockFigure]:
    """The figures of a tree with no NOT gate, the whole valve first."""
    drafter = _Drafter(tree, labels, language)
    drafts: list[tuple[str, _Piece]] = []
    numbers: dict[str, int] = {}
    waiting = deque([tree.top])
    while waiting:
        if (code := waiting.popleft()) in numbers:
            continue
        numbers[code], pages = len(drafts) + 1, drafter.pages(tree[code])
        for page, piece in enumerate(pages, 1):
            caption: str = Text(
                "{label}; {value}", label=labels[code].caption, value=labels[code].value
            )
            if len(pages) > 1:
                caption = Text(
                    "{caption} (part {page} of {count})",
                    caption=caption,
                    page=page,
                    count=len(pages),
                )
            drafts.append((caption, piece))
            waiting += [other for _, other in piece.boxes if other]

    def finished(box: FigureBox, code: str | None) -> FigureBox:
        if code is None:
            return box
        pointer = translate(Text("see Figure {number}", number=numbers[code]), language)
        return replace(box, lines=[*box.lines, pointer])

    return [
        BlockFigure(name, x.height, [finished(*each) for each in x.boxes], x.lines, x.outlines)
        for name, x in drafts
    ]


class _Drafter:
    def __init__(self, tree: Tree, labels: Mapping[str, NodeLabel], language: str) -> None:
        self._tree, self._labels, self._language = tree, labels, language

    def pages(self, node: Node) -> list[_Piece]:
        """A gate over as many pages as its inputs take."""
        room = WIDTH - 2 * _LEAD
        groups: list[list[_Piece]] = [[]]
        for piece in self._inputs(node, room):
            if groups[-1] and _joined(node, [*groups[-1], piece], room).height > TALLEST:
                groups.append([])
            groups[-1].append(piece)
        drawings = (_joined(node, group, room) for group in groups)
        return [_with_leads(each, min((WIDTH - each.width) / 2, 8), WIDTH) for each in drawings]

    def _inputs(self, node: Node, room: float) -> list[_Piece]:
        return [self._piece(self._tree[code], room - _margins(node)) for code in node.inputs]

    def _piece(self, node: Node, room: float) -> _Piece:
        inner = room - 2 * _LEAD
        if node.gate is None or self._tree.uses[node.name] > 1 or inner - _margins(node) < _BLOCK:
            return self._block(node)
        drawing = _joined(node, self._inputs(node, inner), inner)
        if drawing.height + _TITLE + _LEAD > TALLEST - _SIGN_HEIGHT:
            return self._block(node)
        piece = _with_leads(drawing, _LEAD, drawing.width + 2 * _LEAD, _TITLE)
        piece.height += _LEAD
        label = self._labels[node.name]
        name, value = (translate(text, self._language) for text in (label.caption, label.value))
        titles = (f"{name}; {value}", f"{node.name}: {value}", node.name)
        title = next((x for x in titles if fits(x, piece.width)), wrapped(node.name, _BLOCK)[0])
        piece.outlines.append(FigureBox(0, 0, piece.width, piece.height, [title], "single"))
        return piece

    def _block(self, node: Node) -> _Piece:
        label, refers = self._labels[node.name], node.name if node.gate is not None else None
        texts = node.name, label.name, label.value
        lines = [x for text in texts for x in wrapped(translate(text, self._language), _BLOCK)]
        height = (len(lines) + bool(refers)) * LINE + _PADDING
        is_shared = self._tree.uses[node.name] > 1
        box = FigureBox(0, 0, _BLOCK, height, lines, "shared" if is_shared else "single")
        return _Piece(_BLOCK, height, height / 2, height / 2, [(box, refers)])


def _margins(node: Node) -> float:
    """The width that a gate's own lines and sign take beside its inputs."""
    return 2 * _LEAD + (_SIGN + _LEAD) * (1 < node.needed < len(node.inputs))


def _with_leads(drawing: _Piece, lead: float, width: float, top: float = 0.0) -> _Piece:
    """The drawing in the middle of a width, with a line to each of its ends."""
    piece, left = _Piece(width, entry=top + drawing.entry, exit=top + drawing.exit), width / 2
    left -= drawing.width / 2
    piece.put(drawing, left, top)
    piece.across(piece.entry, left - lead, left)
    piece.across(piece.exit, left + drawing.width, left + drawing.width + lead)
    return piece


def _joined(node: Node, pieces: Sequence[_Piece], room: float) -> _Piece:
    if node.needed < len(node.inputs):
        return _parallel(pieces, node.needed)
    rows: list[list[_Piece]] = [[]]
    for piece in pieces:
        if rows[-1] and sum(x.width + _GAP for x in rows[-1]) + piece.width > room - 2 * _LEAD:
            rows.append([])
        rows[-1].append(piece)
    return _folded([_series(row) for row in rows]) if len(rows) > 1 else _series(pieces)


def _series(pieces: Sequence[_Piece]) -> _Piece:
    level, tops = 0.0, []
    for piece in pieces:
        tops.append(level - piece.entry)
        level += piece.exit - piece.entry
    row = _Piece(entry=-min(tops), exit=level - min(tops))
    for index, (piece, top) in enumerate(zip(pieces, tops, strict=True)):
        x = row.width + _GAP * bool(index)
        row.across(row.entry + top + piece.entry, row.width, x)
        row.put(piece, x, row.entry + top)
    return row


def _folded(rows: Sequence[_Piece]) -> _Piece:
    """Rows of one chain. The line runs back from the end of each to the start of the next."""
    right = max(row.width for row in rows) + 2 * _LEAD
    piece, y = _Piece(right, entry=rows[0].entry), 0.0
    for index, row in enumerate(rows):
        start, end = _LEAD / 4 * bool(index), right - _LEAD / 4 * (index < len(rows) - 1)
        if index:
            piece.down(right - _LEAD / 4, piece.exit, y - _GAP)
            piece.across(y - _GAP, start, right - _LEAD / 4)
            piece.down(start, y - _GAP, y + row.entry)
        piece.put(row, _LEAD, y)
        piece.exit = y + row.exit
        piece.across(y + row.entry, start, _LEAD)
        piece.across(piece.exit, _LEAD + row.width, end)
        y += row.height + 2 * _GAP
    return piece


def _parallel(pieces: Sequence[_Piece], needed: int) -> _Piece:
    right = max(each.width for each in pieces) + 2 * _LEAD
    piece, y, entries, exits = _Piece(right), 0.0, [], []
    for each in pieces:
        left = (right - each.width) / 2
        entries.append(y + each.entry)
        exits.append(y + each.exit)
        piece.put(each, left, y)
        piece.across(entries[-1], 0, left)
        piece.across(exits[-1], left + each.width, right)
        y += each.height + _GAP
    piece.down(0, entries[0], entries[-1])
    piece.down(right, exits[0], exits[-1])
    piece.entry, piece.exit = (entries[0] + entries[-1]) / 2, (exits[0] + exits[-1]) / 2
    if needed > 1:
        sign = FigureBox(0, 0, _SIGN, _SIGN_HEIGHT, [f"≥{needed}"], "sign")
        piece.across(piece.exit, right, right + _LEAD)
        top = piece.exit - _SIGN_HEIGHT / 2
        piece.put(_Piece(_SIGN, _SIGN_HEIGHT, boxes=[(sign, None)]), right + _LEAD, top)
    return piece
