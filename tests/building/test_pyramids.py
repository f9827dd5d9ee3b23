"""A pyramid's two sides, and two pyramids side by side, are drawn to one scale."""

import io

import openpyxl
import pytest

from xl_demog.building.workbook import build_template
from xl_demog.catalog import example_values, find_layout


def pyramids(name):
    """For each, its series' saved values."""
    content = build_template(find_layout(name), "en", True, example_values(name))
    charts = (
        chart for sheet in openpyxl.load_workbook(io.BytesIO(content)) for chart in sheet._charts
    )
    return [
        [[float(point.v or 0) for point in each.val.numRef.numCache.pt] for each in chart.series]
        for chart in charts
        if chart.tagname == "barChart" and chart.barDir == "bar"
    ]


@pytest.mark.parametrize("name", ["age_quality", "projection"])
def test_every_side_reaches_as_far_as_the_longest_bar(name):
    first, second = pyramids(name)
    longest = max(abs(share) for chart in (first, second) for side in chart[:2] for share in side)
    for chart in (first, second):
        stacks = list(zip(*chart, strict=False))
        left = min(sum(share for share in stack if share < 0) for stack in stacks)
        right = max(sum(share for share in stack if share > 0) for stack in stacks)
        assert (left, right) == pytest.approx((-longest, longest))
