"""Native charts."""

from typing import Any

from openpyxl.chart import BarChart, ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef, StrRef
from openpyxl.chart.error_bar import ErrorBars
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series as BarSeries
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import (
    CharacterProperties,
    Font,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
)

from xl_demog.building import style
from xl_demog.building.addresses import Names
from xl_demog.building.cell_formulas import is_left_out
from xl_demog.building.placement import Placed
from xl_demog.layout import Chart, Series

_DASHES = ("solid", "sysDash", "sysDot", "dashDot")
_SIDEWAYS = ("bars", "pyramid")
_MUTED = "B3B3B3"


class _ErrorBars(ErrorBars):  # type: ignore[misc]
    """openpyxl writes `minus` first, and the schema wants `plus` first."""

    __nested__ = ErrorBars.__nested__
    __elements__ = ("errDir", "errBarType", "errValType", "noEndCap", "plus", "minus", "spPr")


def draw_chart(chart: Chart, placed: Placed, standalone: bool) -> Any:
    wording, items = placed.names.wording, placed.part.layout.items
    drawn = ScatterChart(scatterStyle="lineMarker") if chart.kind == "lines" else _bar_chart(chart)
    unlisted: list[Any] = []
    for number, series in enumerate(chart.series):
        if series.y in items and is_left_out(items[series.y], standalone):
            continue
        added = _series(chart, number, series, placed.names)
        added.tx = SeriesLabel(v=wording.text(f"label.{series.label or series.y}"))
        if not series.in_legend:
            unlisted.append(added)
        is_beneath = chart.kind == "lines" and series.style in ("points", "joined")
        drawn.series.insert(0 if is_beneath else len(drawn.series), added)
        if series.low and chart.kind == "lines":
            unlisted.append(_unseen_tops(f"{chart.name}_{number}", placed.names))
            drawn.series.append(unlisted[-1])
    if chart.kind == "pyramid":
        drawn.series.append(_unseen_padding(chart.name, placed.names))
    if sum(each.style in ("points", "joined") for each in chart.series) > 1:
        # The first series hides the point on which an empty one rests. Excel draws the last on
        # top and LibreOffice the first, so it stands at both ends.
        unlisted.append(_series(chart, 0, chart.series[0]._replace(low=""), placed.names))
        drawn.series.insert(0, unlisted[-1])
    drawn.title = _title(wording.text(f"chart.{chart.name}"), 11, style.NAVY, bold=True)
    drawn.varyColors = drawn.roundedCorners = False
    drawn.graphical_properties = _outline(style.LINE)
    for axis, suffix in ((drawn.x_axis, "x"), (drawn.y_axis, "y")):
        if words := wording.find(f"chart.{chart.name}_{suffix}"):
            axis.title = _title(words, style.SMALLEST_FONT, style.GREY)
        axis.delete = False
        axis.tickLblPos = "low"
        axis.txPr = RichText(p=[_paragraph(style.SMALLEST_FONT, style.GREY)])
        axis.spPr = _outline("A6A6A6")
    if chart.kind not in _SIDEWAYS:
        drawn.x_axis.axPos = "b"
    drawn.x_axis.majorGridlines = None
    drawn.y_axis.majorGridlines.spPr = _outline(style.LINE)
    # A pyramid's left side is negative, and shows no sign.
    _set_format(drawn.y_axis, ";".join([chart.format] * (1 + (chart.kind == "pyramid"))))
    if chart.kind == "lines":
        _set_format(drawn.x_axis, chart.x_format)
        drawn.x_axis.crosses = drawn.y_axis.crosses = "min"
    if chart.log:
        drawn.y_axis.scaling.logBase = 10
    drawn.x_axis.scaling.min, drawn.x_axis.scaling.max = chart.x_range
    drawn.y_axis.scaling.min, drawn.y_axis.scaling.max = chart.y_range
    if len(drawn.series) - len(unlisted) > 1:
        places = (at for at, each in enumerate(drawn.series) if any(each is u for u in unlisted))
        drawn.legend.legendEntry = [LegendEntry(at, delete=True) for at in places]
        drawn.legend.position, drawn.legend.overlay = "b", False
        drawn.legend.txPr = RichText(p=[_paragraph(style.SMALLEST_FONT, style.GREY)])
    else:
        drawn.legend = None
    left, top = placed.column - 1, placed.row - 1
    corner = AnchorMarker(col=left + placed.width, row=top + chart.rows, colOff=0)
    drawn.anchor = TwoCellAnchor(_from=AnchorMarker(col=left, row=top), to=corner)
    return drawn


def _bar_chart(chart: Chart) -> Any:
    drawn = BarChart(barDir="bar" if chart.kind in _SIDEWAYS else "col", gapWidth=60)
    if chart.kind in ("stacked", "pyramid"):
        drawn.grouping, drawn.overlap = "stacked", 100
    if chart.kind in _SIDEWAYS:
        drawn.y_axis.axPos = "b"
    if chart.kind == "bars":
        drawn.x_axis.scaling.orientation = "maxMin"
    if chart.kind == "pyramid":
        drawn.gapWidth = 10
    return drawn


def _series(chart: Chart, number: int, series: Series, names: Names) -> Any:
    def points(part: str) -> str:
        return names[f"{chart.name}_{number}_{part}"].qualified()

    place = number if series.colour is None else series.colour
    colour = _MUTED if series.muted else style.SERIES_COLOURS[place % len(style.SERIES_COLOURS)]
    values, is_line = NumDataSource(NumRef(points("y"))), chart.kind == "lines"
    if is_line:
        drawn = XYSeries(xVal=AxDataSource(NumRef(points("x"))), yVal=values, smooth=False)
        drawn.spPr, drawn.marker = _stroke(series, number, colour), _marker(series, colour)
    else:
        categories = AxDataSource(strRef=StrRef(points("x")))
        fill = GraphicalProperties(solidFill=colour)
        drawn = BarSeries(cat=categories, val=values, spPr=fill, invertIfNegative=False)
    if series.low:
        ends = {end: NumDataSource(NumRef(points(end))) for end in ("plus", "minus")}
        stroke, direction = _outline(colour if is_line else style.GREY), "y" if is_line else None
        drawn.errBars = _ErrorBars(direction, "both", "cust", False, spPr=stroke, **ends)
    return drawn


def _unseen_tops(name: str, names: Names) -> Any:
    """LibreOffice scales an axis to the series alone, and would cut their error bars."""
    x, y = (NumRef(names[f"{name}_{part}"].qualified()) for part in ("x", "top"))
    unseen = GraphicalProperties(ln=LineProperties(noFill=True))
    points = {"xVal": AxDataSource(x), "yVal": NumDataSource(y)}
    return XYSeries(**points, spPr=unseen, marker=Marker("none"), smooth=False)


def _unseen_padding(name: str, names: Names) -> Any:
    """Its entry in the legend is blank: of sideways bars, LibreOffice would delete another's."""
    categories = AxDataSource(strRef=StrRef(names[f"{name}_0_x"].qualified()))
    values = NumDataSource(NumRef(names[f"{name}_padding"].qualified()))
    unseen = GraphicalProperties(noFill=True, ln=LineProperties(noFill=True))
    return BarSeries(
        tx=SeriesLabel(v="\xa0"), cat=categories, val=values, spPr=unseen, invertIfNegative=False
    )


def _stroke(series: Series, number: int, colour: str) -> Any:
    if series.style == "points":
        return GraphicalProperties(ln=LineProperties(noFill=True))
    # Lines that are left to differ also do in black and white.
    dash = {"": _DASHES[number % len(_DASHES)], "dashed": "sysDash"}.get(series.style, "solid")
    width = 12_700 if series.style == "dashed" else 22_000
    return GraphicalProperties(ln=LineProperties(solidFill=colour, w=width, prstDash=dash))


def _marker(series: Series, colour: str) -> Any:
    if series.style not in ("points", "joined"):
        return Marker("none")
    look = _outline(colour)
    look.solidFill = colour
    return Marker("circle", 7 if series.style == "points" else 5, look)


def _set_format(axis: Any, code: str) -> None:
    axis.number_format = code
    axis.numFmt.sourceLinked = False


def _outline(colour: str) -> Any:
    return GraphicalProperties(ln=LineProperties(solidFill=colour, w=9525))


def _paragraph(size: int, colour: str, words: str = "", bold: bool = False) -> Any:
    letters = CharacterProperties(sz=size * 100, b=bold, solidFill=colour, latin=Font(style.FONT))
    paragraph = Paragraph(pPr=ParagraphProperties(defRPr=letters))
    paragraph.r = [RegularTextRun(letters, words)] if words else []
    return paragraph


def _title(words: str, size: int, colour: str, bold: bool = False) -> Any:
    return Title(tx=Text(rich=RichText(p=[_paragraph(size, colour, words, bold)])), overlay=False)
