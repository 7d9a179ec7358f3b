"""Result sheets described as data. `render` draws them.

Wording is given as `Text` and is translated; a plain `str` is the user's own and is kept as it is.
The renderer chooses column widths, row heights and page breaks.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from relsheet.diagnostics import Diagnostic
from relsheet.formulas.cells.grid import Cell

if TYPE_CHECKING:
    from relsheet_workbooks.model.tree_layout import Figure

OUTPUT_PREFIX = "out_"

Tone: TypeAlias = Literal["plain", "note", "strong", "good", "warning", "bad"]


@dataclass(frozen=True)
class Shown:
    """A cell with a number format or tone of its own."""

    value: Cell
    format: str | None = None
    tone: Tone = "plain"


@dataclass(frozen=True)
class Heading:
    text: str
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Fact:
    """A labelled value. `note` follows it: a unit, a clause or a short remark.

    Among a sheet's `figures`, one with a `key` gets the defined name `out_<key>`. If its value is
    a word, `keyword` is the English keyword that a formula gives for it.
    """

    label: str
    value: Cell | Shown
    note: str = ""
    key: str | None = None
    keyword: str | None = None


@dataclass(frozen=True)
class Facts:
    facts: Sequence[Fact]


@dataclass(frozen=True)
class TableColumn:
    """`format` is an Excel number format. Without one, numbers show about five figures."""

    title: str
    format: str | None = None


@dataclass(frozen=True)
class Table:
    """A table. `groups` adds a header row above: titles with the number of columns each spans."""

    columns: Sequence[TableColumn]
    rows: Sequence[Sequence[Cell | Shown]]
    groups: Sequence[tuple[str, int]] = ()


@dataclass(frozen=True)
class Axis:
    """A chart axis. `ticks` replaces its numbers with labels at positions (probability paper)."""

    title: str
    minimum: float | None = None
    maximum: float | None = None
    format: str | None = None
    logarithmic: bool = False
    ticks: Sequence[tuple[float, str]] = ()
    step: float | None = None

    @classmethod
    def around(cls, title: str, values: Sequence[float]) -> "Axis":
        """From a round number below the values to one above. Left alone, an axis may start at 0."""
        low, high = min(values), max(values)
        rough = max(high - low, abs(high) / 20 or 1) / 7
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(each * power for each in (1, 2, 5, 10) if each * power >= rough)
        ends = math.ceil(low / step - 1) * step, math.floor(high / step + 1) * step
        return cls(title, *ends, step=step)


@dataclass(frozen=True)
class Series:
    """Points (x, y). `colour` is an index into the palette, or -1 for black."""

    name: str
    points: Sequence[tuple[float, float]]
    style: Literal["line", "dashed", "points", "line_points", "bold", "bar"] = "line"
    colour: int | None = None
    in_legend: bool = True


@dataclass(frozen=True)
class Chart:
    """A native XY chart as wide as the page. Its numbers stand below the printed area."""

    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    tall: bool = False


@dataclass(frozen=True)
class Drawing:
    """Boxes and lines, made of cells. It sets the columns, so its sheet can have no table."""

    figure: "Figure"


Block: TypeAlias = Heading | Paragraph | Facts | Table | Chart | Drawing


@dataclass(frozen=True)
class Sheet:
    """A sheet to read and print. `method` names the method and clause; the version is added.

    `headline` is the result in one line, for the command line to print.

    Under the title come `reading` (which a run fills in), the `conclusion` and the `figures`, and
    only then the open points and the `blocks`. Users' formulas refer to the figures, so a sheet
    gives the same ones in the same order whatever the input, with None for one that does not apply.

    `diagnostics` are those of the engine's results on this sheet; the run shows them. The open
    points go on the sheet that `has_answer`, or else on the first. A sheet that `stands_alone`,
    such as a test plan, does not rest on the data, and stays when the verdict is withheld.
    """

    name: str
    title: str
    method: str
    blocks: Sequence[Block]
    landscape: bool = False
    headline: str = ""
    conclusion: Paragraph | None = None
    figures: Sequence[Fact] = ()
    reading: str = ""
    diagnostics: Sequence[Diagnostic] = ()
    has_answer: bool = False
    stands_alone: bool = False


@dataclass(frozen=True)
class FlatSheet:
    """One flat table from cell A1, of any length. `rows` is read once, as it is written.

    `method` goes into the page header, so that the table stays flat.
    """

    name: str
    method: str
    header: Sequence[str]
    rows: Iterable[Sequence[Cell]]
