"""A cell ready to be drawn: translated, formatted and able to say what room it needs."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from relsheet.formulas.cells.grid import Cell
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model import appearance
from relsheet_workbooks.model.sheets import Shown, Tone
from relsheet_workbooks.xlsx.render import numbers

Role: TypeAlias = Literal[
    "title", "heading", "text", "header", "cell", "data", "node", "shared node"
]
Alignment: TypeAlias = Literal["left", "center", "right"]

_SIZES = {"title": 15, "heading": 12, "node": 9, "shared node": 9}
_WIDEST_TEXT = 46
_WIDEST_HEADER = 16
_LONGEST_WORD = 30
_TONES = {
    "note": (appearance.MUTED, None),
    "good": ("14532D", "DDF2E1"),
    "warning": ("6B4500", "FFF1CC"),
    "bad": ("8A1C1C", "FBE0E0"),
}


@dataclass(frozen=True)
class Style:
    role: Role
    tone: Tone = "plain"
    format: str = "General"
    alignment: Alignment = "left"
    edges: str = ""
    """The sides that have a line of a drawing, as letters of "ltrb"."""

    @property
    def size(self) -> int:
        return _SIZES.get(self.role, appearance.FONT_SIZE)

    @property
    def bold(self) -> bool:
        return self.role in ("title", "heading", "header") or self.tone in ("strong", "good", "bad")

    @property
    def colour(self) -> str:
        if self.role in ("title", "heading", "header"):
            return appearance.ACCENT
        return _TONES.get(self.tone, (appearance.INK, None))[0]

    @property
    def fill(self) -> str | None:
        if self.role in ("header", "shared node"):
            return appearance.SHADE
        return _TONES.get(self.tone, ("", None))[1]

    @property
    def rule(self) -> str | None:
        """The colour of the line below."""
        return {
            "heading": appearance.ACCENT,
            "header": appearance.RULE,
            "cell": appearance.RULE,
        }.get(self.role)

    @property
    def indent(self) -> int:
        """None on the right, where Calc drops it from some cells of a column and not others."""
        return int(self.role in ("header", "cell") and self.alignment == "left")


@dataclass(frozen=True)
class Box:
    value: Cell
    style: Style

    @classmethod
    def of(
        cls,
        content: Cell | Shown,
        language: str,
        role: Role = "cell",
        number_format: str | None = None,
        alignment: Alignment = "left",
    ) -> "Box":
        shown = content if isinstance(content, Shown) else Shown(content)
        value = shown.value
        if isinstance(value, str):
            return cls(translate(value, language), Style(role, shown.tone, alignment=alignment))
        value = value.item() if hasattr(value, "item") else value  # type: ignore[union-attr]
        chosen = shown.format or number_format or numbers.default_format(value)
        return cls(value, Style(role, shown.tone, chosen, alignment))

    def _width(self, text: str) -> float:
        return appearance.text_width(text, self.style.size, self.style.bold) + appearance.PADDING

    @property
    def least_width(self) -> float:
        """Narrower than this, a number shows as ### and a word breaks."""
        if isinstance(self.value, str):
            return min(max(map(self._width, self.value.split() or [""])), _LONGEST_WORD)
        return self._width(numbers.sample(self.value, self.style.format))

    @property
    def best_width(self) -> float:
        if not isinstance(self.value, str):
            return self.least_width
        widest = _WIDEST_HEADER if self.style.role == "header" else _WIDEST_TEXT
        return max(self.least_width, min(self._width(self.value) + 0.5, widest))

    def height(self, width: float) -> float:
        text = self.value if isinstance(self.value, str) else ""
        return appearance.text_height(text, width, self.style.size, self.style.bold)
