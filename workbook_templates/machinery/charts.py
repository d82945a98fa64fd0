"""Native charts in one style."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from openpyxl.chart import AreaChart, BarChart, LineChart, ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef, StrRef
from openpyxl.chart.error_bar import ErrorBars
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.layout import Layout, ManualLayout
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties, RichTextProperties
from openpyxl.utils.cell import get_column_letter, range_boundaries

from workbook_templates.machinery import styles
from workbook_templates.machinery.page import Page

_POINT, _PIXEL = 12_700, 9_525
_PIXELS_A_CHARACTER, _PIXELS_A_POINT = 7, 4 / 3


@dataclass(frozen=True)
class Line:
    """`name` is text, or a reference to the cell that holds it."""

    name: str
    x: str
    y: str
    colour: str = styles.BLUE
    joined: bool = True
    marked: bool = False
    marker_size: int = 4


@dataclass(frozen=True)
class Axis:
    title: str
    number_format: str = "General"
    low: float | None = None
    high: float | None = None
    step: float | None = None


AGE_AXIS = Axis("Age", "0", 0, 110, 10)


@dataclass(frozen=True)
class Band:
    """A series of a bar or area chart. `name` is text, or a reference to the cell that holds it."""

    name: str
    values: str
    colour: str = styles.BLUE
    label_colour: str = "FFFFFF"


def chart(page: Page, cells: str, title: str, lines: Sequence[Line], y: Axis, x: Axis = AGE_AXIS) -> None:
    """Draw lines and points on a chart that covers `cells`."""
    drawn: Any = ScatterChart()
    drawn.scatterStyle = "lineMarker"
    drawn.series = [_series(index, line) for index, line in enumerate(lines)]
    _value_axis(drawn.x_axis, x)
    _value_axis(drawn.y_axis, y)
    drawn.x_axis.axPos = "b"
    _place(page, cells, title, drawn, legend=len(lines) > 1 or "!" in lines[0].name)


def bars(
    page: Page, cells: str, title: str, categories: str, bands: Sequence[Band], upright: bool = False
) -> None:
    """Draw stacked bars, with each part's value written on it in the number format of its cell."""
    drawn = _stacked_bars("col" if upright else "bar", categories, bands)
    hidden = ("showLegendKey", "showCatName", "showSerName", "showPercent", "showBubbleSize")
    for series, band in zip(drawn.series, bands, strict=True):
        series.dLbls = DataLabelList(showVal=True, **dict.fromkeys(hidden, False))
        series.dLbls.txPr = _small_text(band.label_colour, bold=True)
    _plain_axis(drawn.x_axis)
    names, values = drawn.x_axis, drawn.y_axis
    names.scaling.orientation, names.axPos, values.axPos = (
        ("minMax", "b", "l") if upright else ("maxMin", "l", "b")
    )
    names.majorTickMark, names.txPr = "none", _small_text(level=True)
    values.delete, values.majorGridlines, values.scaling.min = True, None, 0
    _place(page, cells, title, drawn, legend=len(bands) > 1)


def signed_bars(page: Page, cells: str, title: str, categories: str, bands: Sequence[Band], y: Axis) -> None:
    """Draw upright stacked bars by age, which may lie on either side of zero."""
    drawn = _stacked_bars("col", categories, bands)
    _plain_axis(drawn.x_axis, AGE_AXIS.title)
    drawn.x_axis.axPos, drawn.x_axis.majorTickMark, drawn.x_axis.txPr = "b", "none", _small_text(level=True)
    _value_axis(drawn.y_axis, y)
    drawn.y_axis.crosses = drawn.x_axis.crosses = "autoZero"
    drawn.x_axis.tickLblSkip = 1
    _place(page, cells, title, drawn, legend=len(bands) > 1)


def _stacked_bars(direction: Literal["bar", "col"], categories: str, bands: Sequence[Band]) -> Any:
    drawn: Any = BarChart(barDir=direction, grouping="stacked", overlap=100, gapWidth=45)
    drawn.series = [_band(index, categories, band) for index, band in enumerate(bands)]
    for series in drawn.series:
        series.invertIfNegative = False
    return drawn


def areas(page: Page, cells: str, title: str, ages: str, bands: Sequence[Band], y: Axis) -> None:
    """Draw stacked areas over single ages from 0. LibreOffice shows every label, so leave most of `ages` empty."""
    drawn: Any = AreaChart(grouping="stacked")
    drawn.series = [_band(index, ages, band) for index, band in enumerate(bands)]
    _plain_axis(drawn.x_axis, AGE_AXIS.title)
    drawn.x_axis.axPos, drawn.x_axis.tickLblSkip, drawn.x_axis.tickMarkSkip = "b", 20, 20
    drawn.x_axis.txPr = _small_text(level=True)
    _value_axis(drawn.y_axis, y)
    drawn.y_axis.crossBetween = "midCat"
    _place(page, cells, title, drawn, legend=len(bands) > 1)


def ranked(
    page: Page,
    cells: str,
    title: str,
    names: str,
    band: Band,
    margins: Sequence[str],
    y: Axis,
    labelled: bool,
) -> None:
    """Draw a dot for each name, with a line that reaches the two `margins` below and above it, if there are any."""
    drawn: Any = LineChart()
    dots: Any = _band(0, names, band)
    if margins:
        below, above = (NumDataSource(NumRef(margin)) for margin in margins)
        dots.errBars = ErrorBars("y", "both", "cust", True, above, below, spPr=_stroke(styles.GREY))
        # The schema's order, which openpyxl does not keep.
        dots.errBars.__elements__ = (
            "errDir",
            "errBarType",
            "errValType",
            "noEndCap",
            "plus",
            "minus",
            "spPr",
        )
    dots.marker, dots.smooth = Marker("circle", 5, _stroke(band.colour, band.colour)), False
    drawn.series = [dots]
    _plain_axis(drawn.x_axis, "From the highest to the lowest")
    drawn.x_axis.axPos, drawn.x_axis.majorTickMark, drawn.x_axis.txPr = "b", "none", None
    drawn.x_axis.delete = not labelled
    _value_axis(drawn.y_axis, y)
    drawn.y_axis.crossBetween = "between"
    _place(page, cells, title, drawn, legend=False)


def tighten(page: Page, gap: int = 0) -> None:
    """Give each plot all the room that its labels leave, and `gap` pixels on the left of its chart.

    Call this once the page has its widths and heights.
    """
    sheet: Any = page.sheet
    for drawn in sheet._charts:
        first, last = drawn.anchor._from, drawn.anchor.to
        columns = (sheet.column_dimensions[get_column_letter(i + 1)] for i in range(first.col, last.col))
        usual = sheet.sheet_format.defaultRowHeight
        points = sum(page.row_heights.get(row + 1, usual) for row in range(first.row, last.row))
        indent = gap if first.col else 0
        width = _PIXELS_A_CHARACTER * sum(column.width for column in columns) - indent
        height, first.colOff = _PIXELS_A_POINT * points, indent * _PIXEL
        left, top, right, bottom = _margins(drawn)
        plot = ManualLayout("inner", "edge", "edge", x=left / width, y=top / height)
        plot.w, plot.h = 1 - (left + right) / width, 1 - (top + bottom) / height
        drawn.layout = Layout(plot)


def _margins(drawn: Any) -> tuple[int, int, int, int]:
    """The pixels that titles, labels and legend need on the left, top, right and bottom."""
    legend = 0 if not drawn.legend else 24 if len(drawn.series) < 4 else 44
    if not drawn.y_axis.delete:
        # The names of age groups may take two lines.
        below = 60 if isinstance(drawn, BarChart) else 46
        return 72 if "#" in drawn.y_axis.numFmt.formatCode else 54, 42, 16, below + legend
    return (12, 38, 12, 42 + legend) if drawn.barDir == "col" else (70, 34, 12, 6 + legend)


def _plain_axis(axis: Any, title: str = "") -> None:
    axis.delete, axis.tickLblPos = False, "low"
    axis.spPr, axis.txPr = _stroke(styles.RULE_COLOUR), _small_text()
    if title:
        axis.title = title
        _letter(axis.title, 9)


def _value_axis(axis: Any, look: Axis) -> None:
    _plain_axis(axis, look.title)
    axis.crosses, axis.number_format, axis.majorUnit = "min", look.number_format, look.step
    axis.numFmt.sourceLinked = False
    axis.scaling.min, axis.scaling.max = look.low, look.high
    axis.majorGridlines.spPr = _stroke("E5E7EB")


def _place(page: Page, cells: str, title: str, drawn: Any, legend: bool) -> None:
    drawn.title, drawn.varyColors, drawn.roundedCorners = title, False, False
    _letter(drawn.title, 11, bold=True)
    drawn.graphical_properties = _stroke(styles.RULE_COLOUR, "FFFFFF")
    if legend:
        drawn.legend.position, drawn.legend.overlay, drawn.legend.txPr = "b", False, _small_text()
    else:
        drawn.legend = None
    left, top, right, bottom = (bound or 1 for bound in range_boundaries(cells))
    drawn.anchor = TwoCellAnchor(
        _from=AnchorMarker(col=left - 1, row=top - 1), to=AnchorMarker(col=right, row=bottom)
    )
    page.sheet.add_chart(drawn)


def _letter(title: Any, size: int, bold: bool = False) -> None:
    title.overlay = False
    paragraph = title.tx.rich.p[0]
    paragraph.pPr, paragraph.r[0].rPr = _font(size, styles.NAVY if bold else styles.GREY, bold)


@cache
def _stroke(colour: str, fill: str | None = None) -> GraphicalProperties:
    """openpyxl makes such objects slowly, so charts share them. Never change one."""
    return GraphicalProperties(solidFill=fill, ln=LineProperties(solidFill=colour))


@cache
def _font(size: int, colour: str, bold: bool) -> tuple[ParagraphProperties, CharacterProperties]:
    font = CharacterProperties(sz=size * 100, b=bold, solidFill=colour)
    return ParagraphProperties(defRPr=font), font


@cache
def _small_text(colour: str = "1A1A1A", bold: bool = False, level: bool = False) -> RichText:
    """`level` keeps labels from being turned."""
    turn = RichTextProperties(rot=0 if level else None)
    return RichText(turn, p=[Paragraph(pPr=_font(9, colour, bold)[0], r=[])])


def _series(index: int, line: Line) -> XYSeries:
    series: Any = XYSeries(
        idx=index, order=index, xVal=AxDataSource(NumRef(line.x)), yVal=NumDataSource(NumRef(line.y))
    )
    series.tx = _name(line.name)
    series.smooth = False
    stroke = (
        LineProperties(solidFill=line.colour, w=int(1.75 * _POINT))
        if line.joined
        else LineProperties(noFill=True)
    )
    series.spPr = GraphicalProperties(solidFill=line.colour, ln=stroke)
    dot = _stroke(line.colour, line.colour)
    series.marker = (
        Marker("circle", line.marker_size, dot) if line.marked or not line.joined else Marker("none")
    )
    return series  # type: ignore[no-any-return]


def _band(index: int, categories: str, band: Band) -> Series:
    return Series(
        idx=index,
        order=index,
        tx=_name(band.name),
        cat=AxDataSource(strRef=StrRef(categories)),
        val=NumDataSource(NumRef(band.values)),
        spPr=GraphicalProperties(solidFill=band.colour, ln=LineProperties(noFill=True)),
    )


def _name(name: str) -> SeriesLabel:
    return SeriesLabel(StrRef(name)) if "!" in name else SeriesLabel(v=name)
