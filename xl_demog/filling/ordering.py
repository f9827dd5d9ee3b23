"""Puts a table's rows in the order that its template wants."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from xl_demog.filling.form import Form, InputTable
from xl_demog.layout import Input, Word
from xl_demog.layout.input_types import AgeLabel, Number
from xl_demog.locale import text
from xl_demog.methods.ages import AgeGroup
from xl_demog.tables.values import age_of


class Order(NamedTuple):
    """Positions from youngest to oldest; or else the position at fault, why, and any `twin`."""

    positions: Sequence[int]
    culprit: int = 0
    cause: str = ""
    twin: int | None = None


def order_of(form: Form, table: InputTable, ages: Sequence[Any]) -> Order:
    kind = table.age.kind if isinstance(table.age, Input) else AgeLabel(None)
    if not (isinstance(kind, Number) or (isinstance(kind, AgeLabel) and kind.ordered)):
        return Order(range(len(ages)))
    groups = [AgeGroup(age) for age in ages] if isinstance(kind, Number) else ages
    as_given = range(len(groups))
    by_age = sorted(as_given, key=lambda at: groups[at].start)
    positions = as_given if by_age == list(as_given) else by_age
    for before, at in pairwise(positions):
        if groups[at].start == groups[before].start:
            cause = text("fill.error.repeated_age", form.lang, age=str(groups[at]))
            return Order((), at, cause, before)
    if table.printed_ages:
        return _as_printed(form, table.printed_ages, groups, positions)
    if isinstance(kind, AgeLabel) and table.age is not None:
        label = form.wording.label(table.age)
        for row, at in enumerate(positions):
            if check := _broken_rule(kind, groups[positions[row - 1]] if row else None, groups[at]):
                return Order((), at, form.wording.filled(f"check.{check}", label=label))
    return Order(positions)


def order_by_labels(form: Form, table: InputTable, rows: Sequence[tuple[Any, ...]]) -> Order:
    """For a table whose rows are printed, such as each sex by age group."""
    columns = [
        [c.key.removeprefix("word.") if isinstance(c, Word) else age_of(c) for c in label.value]
        for label in table.labels
    ]
    printed, positions = list(zip(*columns, strict=True)), {}
    for at, row in enumerate(rows):
        if row not in printed or row in positions:
            break
        positions[row] = at
    if len(positions) == len(rows) == len(printed):
        return Order([positions[row] for row in printed])
    listed = ", ".join(" ".join(map(str, row)) for row in printed)
    cause = text("fill.error.other_rows", form.lang, rows=listed)
    return Order((), min(len(positions), len(rows) - 1), cause)


def _broken_rule(kind: AgeLabel, before: AgeGroup | None, group: AgeGroup) -> str:
    fits = group.is_open or group.width in (None, kind.width)
    if kind.width and (group.start % kind.width or not fits):
        return "age_width"
    step = None if before is None else before.width or kind.width
    return "age_order" if before and step and group.start != before.start + step else ""


def _as_printed(
    form: Form, printed: Sequence[AgeGroup], groups: Sequence[AgeGroup], positions: Sequence[int]
) -> Order:
    for row, at in enumerate(positions):
        group, wanted = groups[at], printed[min(row, len(printed) - 1)]
        same_width = group.width == wanted.width or None in (group.width, wanted.width)
        if row >= len(printed) or group.start != wanted.start or not same_width:
            labels = ", ".join(map(str, printed))
            return Order((), at, text("fill.error.other_ages", form.lang, age=group, ages=labels))
    return Order(positions)
