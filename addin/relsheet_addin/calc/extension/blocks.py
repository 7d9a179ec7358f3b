"""A rectangle of cells."""

from typing import Any, NamedTuple


class CellBlock(NamedTuple):
    """Cells of one sheet, counted from 0, with both ends included."""

    sheet: int
    left: int
    top: int
    right: int
    bottom: int

    @classmethod
    def of(cls, address: Any) -> "CellBlock":
        corners = address.StartColumn, address.StartRow, address.EndColumn, address.EndRow
        return cls(address.Sheet, *corners)

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    def around(self, other: "CellBlock") -> "CellBlock":
        """The least block that holds both."""
        left, top = min(self.left, other.left), min(self.top, other.top)
        right, bottom = max(self.right, other.right), max(self.bottom, other.bottom)
        return CellBlock(self.sheet, left, top, right, bottom)

    def overlap(self, other: "CellBlock") -> "CellBlock | None":
        left, right = max(self.left, other.left), min(self.right, other.right)
        top, bottom = max(self.top, other.top), min(self.bottom, other.bottom)
        meet = self.sheet == other.sheet and left <= right and top <= bottom
        return CellBlock(self.sheet, left, top, right, bottom) if meet else None
