"""The columns that charts plot: `[CHART_N_x]`, `_y`, and `_plus` and `_minus` for error bars."""

import re

from xl_demog.layout import Block, Chart, Layout, Result, Series, Table


def chart_points(chart: Chart, layout: Layout) -> list[Block]:
    blocks: list[Block] = []
    for number, series in enumerate(chart.series):
        values = {"x": _formula(series.x), "y": _formula(series.y)}
        if series.low:
            low, high = _formula(series.low), _formula(series.high)
            for end, length in (
                ("plus", f"{high}-{values['y']}"),
                ("minus", f"{values['y']}-{low}"),
            ):
                values[end] = f"IFERROR({length},0)"
        points = _line if chart.kind == "lines" else _bars
        rows = _rows(f"{values['x']} {values['y']}", layout)
        blocks.append(Table("", rows, points(chart, number, values), gate=""))
    if chart.kind == "pyramid":
        blocks.append(Table("", rows, [_padding(chart)], gate=""))
    return blocks


def _padding(chart: Chart) -> Result:
    """An axis cannot follow a cell, so an unseen bar takes each side to the same length."""
    names = filter(None, (chart.name, chart.scaled_with))
    reach = ",".join(f"-MIN([{name}_0_y*]),MAX([{name}_1_y*])" for name in names)

    def formula(row: int) -> str:
        if row > 1:
            return "0"
        return f"{'' if row else '-'}MAX({reach})-SUM([{chart.name}_{row}_y])"

    return Result(f"{chart.name}_padding", formula)


def _formula(named: str) -> str:
    return f"({named})" if "[" in named else f"[{named}]"


def _rows(formulas: str, layout: Layout) -> int:
    tables = map(layout.table_of, re.findall(r"\[(\w+)\??\]", formulas))
    # Two rows for a single point, because Gnumeric's INDEX fails on a range of a single cell.
    return next((table.rows for table in tables if table), 2)


def _holds(series: Series, *conditions: str) -> str:
    return f"AND({','.join(filter(None, (*conditions, series.when)))})"


def _bars(chart: Chart, number: int, values: dict[str, str]) -> list[Result]:
    name, series = f"{chart.name}_{number}", chart.series[number]
    shown = _holds(series, f"ISNUMBER({values['y']})")
    if chart.kind == "pyramid" and number == 0:
        values = values | {"y": f"-{values['y']}"}
    return [
        Result(f"{name}_{part}", f'IFERROR({value}&"","")')
        if part == "x"
        else Result(f"{name}_{part}", f'IFERROR(IF({shown},{value},""),"")')
        for part, value in values.items()
    ]


def _line(chart: Chart, number: int, values: dict[str, str]) -> list[Result]:
    """Excel plots an empty text as zero, so spare rows repeat the last point instead."""
    name, series, x, y = f"{chart.name}_{number}", chart.series[number], values["x"], values["y"]
    shown = _holds(series, f"ISNUMBER({x})", f"ISNUMBER({y})", f"{y}>0" * chart.log)
    # A line runs from left to right. Points keep their order, and may share an x.
    key, keys = "[#]" if series.style == "points" else x, f"[{name}_key*]"
    columns = [
        Result(f"{name}_key", f'IFERROR(IF({shown},{key},""),"")'),
        Result(
            f"{name}_row",
            f"IF(COUNT({keys})=0,0,MATCH(SMALL({keys},MIN([#],COUNT({keys}))),{keys},0))",
        ),
    ]
    idle = {"x": str(chart.x_range[0] or 0), "y": "0.01" if chart.log else "0"}
    if number:
        idle = {part: f"[{chart.name}_0_{part}#1]" for part in idle}
    for part, value in values.items():
        picked = f"INDEX([{name}_given_{part}*],[{name}_row])"
        columns += [
            Result(f"{name}_given_{part}", value, when=f'[{name}_key]<>""'),
            Result(f"{name}_{part}", f"IF([{name}_row]=0,{idle.get(part, 0)},{picked})"),
        ]
    if series.low:
        columns.append(Result(f"{name}_top", f"[{name}_y]+[{name}_plus]"))
    return columns
