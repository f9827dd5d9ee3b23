"""Weighted sums by area and age group."""

from collections.abc import Mapping, Sequence

import numpy as np

from xl_demog.errors import InputError
from xl_demog.methods import require
from xl_demog.methods.ages import OPEN, AgeGroup
from xl_demog.methods.fitting.records import Floats, Indices, sum_by
from xl_demog.records import fields as kinds
from xl_demog.records.checked import Records
from xl_demog.records.fields import Field
from xl_demog.records.job import Job
from xl_demog.tables.packed_rows import CodedColumn

AGE = Field("age", kinds.AGE)
SEX = Field("sex", kinds.SEX, optional=True)


def five_year_groups(first: int, open_age: float, lowest: int, highest: int) -> list[AgeGroup]:
    require.between(open_age, lowest, highest, "--open-age")
    if open_age % 5:
        raise InputError("tabulate.error.open_age", value=open_age, option="--open-age")
    closed = (AgeGroup(start, 5) for start in range(first, int(open_age), 5))
    return [*closed, AgeGroup(int(open_age), OPEN)]


def keep_women(records: Records) -> None:
    if SEX.name in records:
        records.drop(records.required(SEX.name) == kinds.MALE, "man")


def age_positions(records: Records, groups: Sequence[AgeGroup], name: str = AGE.name) -> Indices:
    """Each row's place in `groups`. Those outside them are dropped."""
    age, last = np.floor(records.required(name)), records.last_ages(name)
    records.drop(last < groups[0].start, "younger", age=groups[0].start)
    records.drop(age > groups[-1].last_age, "older", age=f"{groups[-1].last_age:.0f}")
    starts = [group.start for group in groups]
    position = (np.searchsorted(starts, age, "right") - 1).clip(0)
    ends = np.array([group.last_age for group in groups])
    is_wide = (last > ends[position]) | (age < starts[0])
    if "open_age" in records.request.options and groups[-1].is_open:
        records.reject(is_wide & (last == OPEN), name, "open_label", "--open-age")
    records.reject(is_wide, name, "wide_label")
    return position


def sums(
    job: Job,
    records: Records,
    position: Indices,
    size: int,
    columns: Mapping[str, Floats | float],
    squared: bool = False,
) -> dict[str, Floats]:
    """For each column, an array of areas by positions. With `squared`, by the weights' squares."""
    areas, totals = len(job.areas), {}
    for name, values in columns.items():
        kept = np.where(records.kept, values, 0)
        if spread := records.spread:
            placed = np.zeros((len(position), size))
            placed[np.arange(len(position)), position] = kept
            by_place = (spread.squares if squared else spread.weight) @ placed
            totals[name] = spread.by_area(by_place, areas)
        else:
            weighted = kept * (records.weight_squares if squared else records.weight)
            cell = records.area * size + position
            totals[name] = sum_by(cell, weighted, areas * size).reshape(-1, size)
    return totals


def areas_of(*files: Records) -> list[int]:
    present: set[int] = set()
    for each in files:
        areas = (each.spread.area if each.spread else each.area).max(initial=0) + 1
        present.update(np.flatnonzero(each.by_area(int(areas))[0]).tolist())
    return sorted(present)


def add_by_age(
    job: Job,
    table: str,
    areas: Sequence[int],
    groups: Sequence[AgeGroup],
    totals: Mapping[str, Floats],
    occupied_by: str = "",
) -> None:
    """`age_rows` for all the areas at once, and with `occupied_by`, `occupied` by that column.

    A column of `totals` that has one value an area is repeated in its rows.
    """
    is_shown = np.zeros((len(job.areas), len(groups)), bool)
    is_shown[areas] = True
    if occupied_by:
        filled = totals[occupied_by] != 0
        is_shown &= (filled.cumsum(axis=1) > 0) & (filled[:, ::-1].cumsum(axis=1)[:, ::-1] > 0)
    area, position = np.nonzero(is_shown)
    labels = CodedColumn([*map(str, groups)], position)
    columns = {
        name: values[area, position] if values.ndim == 2 else values[area]
        for name, values in totals.items()
    }
    job.add_columns(table, area, {"ages": labels, **columns})


def age_rows(
    groups: Sequence[AgeGroup], totals: Mapping[str, Floats], area: int, heading: str = "ages"
) -> list[dict[str, object]]:
    columns = (values[area].tolist() for values in totals.values())
    rows = zip(groups, *columns, strict=True)
    return [dict(zip((heading, *totals), row, strict=True)) for row in rows]


def occupied(rows: list[dict[str, object]], column: str) -> list[dict[str, object]]:
    """Without the groups at either end that have nobody."""
    filled = [at for at, row in enumerate(rows) if row[column]]
    return rows[filled[0] : filled[-1] + 1] if filled else []


def sampling_fraction(job: Job, factor: float) -> dict[str, float]:
    """What takes counts back to the population, once expansion weights have been scaled down."""
    return {"sampling_fraction": factor} if job.request.normalize_weights and factor <= 1 else {}
