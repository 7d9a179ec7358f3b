"""Native XY charts. Their numbers go into rows of the sheet, below its printed area."""

from collections.abc import Sequence
from typing import Any, Literal

from openpyxl.chart import ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumData, NumDataSource, NumRef, NumVal
from openpyxl.chart.label import DataLabel, DataLabelList
from openpyxl.chart.legend import Legend, LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.chart.text import Text as ChartText
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import (
    CharacterProperties,
    Font,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
    RichTextProperties,
)
from openpyxl.utils import quote_sheetname

from relsheet.formulas.cells.grid import Cell
from relsheet_workbooks.i18n import translate
from relsheet_workbooks.model import appearance
from relsheet_workbooks.model.sheets import Axis, Chart, Series

_POINT = 12700
_GRID = "E1E5EA"
_UPRIGHT = -5400000


class ChartMaker:
    """Makes one sheet's charts. `rows` gathers their numbers, to be written from `first_row` on."""

    def __init__(self, sheet_name: str, first_row: int, language: str) -> None:
        self.rows: list[Sequence[Cell]] = []
        self._sheet = quote_sheetname(sheet_name)
        self._first_row = first_row
        self._language = language

    def make(self, chart: Chart) -> ScatterChart:
        native = ScatterChart(scatterStyle="lineMarker", varyColors=False)
        native.title = self._title(chart.title, 11)
        native.roundedCorners = False
        native.graphical_properties = GraphicalProperties(
            solidFill="FFFFFF", ln=_line(appearance.RULE)
        )
        self.rows += [(), (translate(chart.title, self._language),)]
        drawn = [series for series in chart.series if series.points]
        points = [point for series in drawn for point in series.points]
        x_span = _span(chart.x, [x for x, _ in points])
        y_span = _span(chart.y, [y for _, y in points])
        ticked = bool(chart.x.ticks or chart.y.ticks)
        self._style_axis(native.x_axis, chart.x, "b", x_span if ticked else None)
        self._style_axis(native.y_axis, chart.y, "l", y_span if ticked else None)

        # No spreadsheet has an axis with labels of our choosing: each tick is a labelled grid line.
        for y, label in chart.y.ticks:
            if y_span[0] <= y <= y_span[1]:
                native.series.append(self._tick(label, [(x, y) for x in x_span], "l"))
        for x, label in chart.x.ticks:
            if x_span[0] <= x <= x_span[1]:
                native.series.append(self._tick(label, [(x, y) for y in y_span], "b"))
        if any(series.style == "bar" for series in drawn):
            # Calc would draw the grid lines over the bars.
            for tick in native.series:
                tick.spPr = GraphicalProperties(ln=LineProperties(noFill=True))
        hidden = list(range(len(native.series)))
        for position, series in enumerate(drawn):
            if not series.in_legend:
                hidden.append(len(native.series))
            native.series.append(self._curve(series, position))
        entries = [LegendEntry(idx=index, delete=True) for index in hidden]
        legend = Legend(legendPos="b", legendEntry=entries, overlay=False, txPr=_text_style(9))
        native.legend = legend if len(drawn) > 1 and len(hidden) < len(native.series) else None
        return native

    def _title(self, text: str, size: int, rotation: int | None = None) -> Title:
        font = _font(size, bold=size > 9)
        run = RegularTextRun(rPr=font, t=translate(text, self._language))
        paragraph = Paragraph(pPr=ParagraphProperties(defRPr=font), r=[run])
        body = RichTextProperties(rot=rotation, vert="horz")
        return Title(tx=ChartText(rich=RichText(bodyPr=body, p=[paragraph])), overlay=False)

    def _style_axis(
        self, native: Any, axis: Axis, side: str, span: tuple[float, float] | None
    ) -> None:
        native.title = self._title(axis.title, 9, _UPRIGHT if side == "l" else None)
        native.axPos = side
        native.delete = False
        native.crosses = "min"
        native.scaling.min, native.scaling.max = span or (axis.minimum, axis.maximum)
        native.majorUnit = axis.step
        native.scaling.logBase = 10 if axis.logarithmic else None
        native.number_format = axis.format or "General"
        native.numFmt.sourceLinked = False
        native.txPr = _text_style(9)
        native.graphicalProperties = GraphicalProperties(ln=_line(appearance.MUTED))
        native.minorTickMark = "none"
        native.majorTickMark = "none" if axis.ticks else "out"
        native.tickLblPos = "low"
        native.majorGridlines.spPr = GraphicalProperties(ln=_line(_GRID))
        if axis.ticks:
            # Blank labels hold the axis title clear of the ticks' own.
            widest = max(len(label) for _, label in axis.ticks) if side == "l" else 1
            blank = '"' + "\N{NO-BREAK SPACE}" * (2 * widest + 2) + '"'
            native.number_format = ";".join([blank] * 3)
            native.numFmt.sourceLinked = False
            native.majorGridlines = None

    def _series(self, name: str, points: Sequence[tuple[float, float]]) -> XYSeries:
        name = translate(name, self._language)
        first = self._first_row + len(self.rows)
        self.rows += [
            (None if index else name, float(x), float(y)) for index, (x, y) in enumerate(points)
        ]

        def reference(column: str, values: list[float]) -> NumRef:
            cache = [NumVal(idx=index, v=repr(value)) for index, value in enumerate(values)]
            cells = f"{self._sheet}!${column}${first}:${column}${first + len(points) - 1}"
            return NumRef(f=cells, numCache=NumData("General", len(cache), cache))

        return XYSeries(
            tx=SeriesLabel(v=name),
            xVal=AxDataSource(numRef=reference("B", [float(x) for x, _ in points])),
            yVal=NumDataSource(numRef=reference("C", [float(y) for _, y in points])),
            marker=Marker("none"),
            smooth=False,
        )

    def _curve(self, series: Series, position: int) -> XYSeries:
        native = self._series(series.name, series.points)
        index = position if series.colour is None else series.colour
        colour = (
            appearance.PALETTE[index % len(appearance.PALETTE)] if index >= 0 else appearance.INK
        )
        line = _line(colour, {"bold": 2.5, "bar": 9}.get(series.style, 1.5))
        if series.style == "bar":
            line.cap = "flat"
        if series.style == "dashed":
            line.prstDash = "dash"
        if series.style == "points":
            line = LineProperties(noFill=True)
        if series.style in ("points", "line_points"):
            fill = GraphicalProperties(solidFill=colour, ln=_line(colour))
            native.marker = Marker("circle", 6 if len(series.points) < 60 else 3, fill)
        native.spPr = GraphicalProperties(ln=line)
        return native

    def _tick(
        self, label: str, ends: list[tuple[float, float]], side: Literal["l", "b"]
    ) -> XYSeries:
        native = self._series(label, ends)
        native.spPr = GraphicalProperties(ln=_line(_GRID))
        silent: dict[str, Any] = dict.fromkeys(
            ("showLegendKey", "showVal", "showCatName", "showPercent", "showBubbleSize"), False
        )
        first = DataLabel(idx=0, dLblPos=side, showSerName=True, txPr=_text_style(9), **silent)
        native.dLbls = DataLabelList(dLbl=[first], showSerName=False, **silent)
        return native


def _span(axis: Axis, values: Sequence[float]) -> tuple[float, float]:
    """The axis's ends: as given, else around its ticks and values."""
    known = [*values, *(position for position, _ in axis.ticks)] or [1.0]
    low = min(known) if axis.minimum is None else axis.minimum
    high = max(known) if axis.maximum is None else axis.maximum
    return low, high if high > low else low + (abs(low) or 1)


def _line(colour: str, points: float = 0.75) -> LineProperties:
    return LineProperties(solidFill=colour, w=round(points * _POINT))


def _font(size: int, bold: bool = False) -> CharacterProperties:
    return CharacterProperties(
        sz=size * 100, b=bold, solidFill=appearance.INK, latin=Font(appearance.FONT)
    )


def _text_style(size: int) -> RichText:
    paragraph = Paragraph(pPr=ParagraphProperties(defRPr=_font(size)), endParaRPr=_font(size))
    # openpyxl adds an empty run, which Excel does not allow in text properties.
    paragraph.r = []
    return RichText(p=[paragraph])
