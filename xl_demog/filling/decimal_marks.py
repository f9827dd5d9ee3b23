"""Settles each file's decimal mark from what the file and the method allow."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from xl_demog.errors import InputError
from xl_demog.filling.form import Form
from xl_demog.filling.readers import could_be_thousands
from xl_demog.filling.source import Source
from xl_demog.functions.cells import Cell
from xl_demog.layout import Input
from xl_demog.layout.input_types import Number
from xl_demog.tables.decimal_marks import (
    MARKS,
    decimal_mark,
    doubtful_mark,
    mark_of_totals,
    marks_shown,
    other_mark,
)
from xl_demog.tables.footnotes import without_footnote
from xl_demog.tables.values import is_figure


class _Doubt(NamedTuple):
    item: Input
    column: int
    cell: Cell


def settle_marks(
    form: Form, sources: Sequence[Source], accepted: Callable[[Sequence[str]], float]
) -> list[str]:
    """A mark for each source, "" if it needs none. `accepted` gives the share of areas that pass.

    The method's checks may rule out fractions, as with 2.874 sisters of whom 15 died. They never
    rule out thousands: counts in the wrong column would then pass as small fractions.
    """
    marks, unsettled = [], []
    for number, source in enumerate(sources):
        doubts = list(_doubts(form, source))
        marks.append(_from_file(form, source, doubts) if doubts else "")
        if doubts and not marks[-1]:
            if len({doubtful_mark(doubt.cell) for doubt in doubts}) > 1:
                raise _ambiguous(source, doubts[0])
            unsettled.append((number, doubts[0]))
    as_fractions, as_thousands = list(marks), list(marks)
    for number, doubt in unsettled:
        as_fractions[number] = doubtful_mark(doubt.cell)
        as_thousands[number] = other_mark(doubtful_mark(doubt.cell))
    if not unsettled:
        return marks
    with_fractions = accepted(as_fractions)
    # With both readings refused, the fault lies elsewhere, and its own message is the more useful.
    if with_fractions == 0 and len(unsettled) == 1:
        return as_thousands
    if len(unsettled) == 1 and with_fractions < 0.5 < accepted(as_thousands) - with_fractions:
        return as_thousands
    raise _ambiguous(sources[unsettled[0][0]], unsettled[0][1])


def _numbers(form: Form, source: Source) -> Iterator[tuple[Input, int]]:
    for name, column in source.inputs.items():
        item = form.layout.items[name]
        if isinstance(item, Input) and isinstance(item.kind, Number):
            yield item, column


def _cells(source: Source, column: int) -> list[Cell]:
    return [without_footnote(cell) for cell in source.distinct(column) if cell != ""]


def _totals(source: Source, column: int) -> list[Cell]:
    rows = (source.grid.rows[number - 1] for number in source.body.skipped)
    columns = {each.get(column, column) for each in source.taken_from} or {column}
    cells = (row[at] for row in rows for at in columns if at < len(row))
    return [without_footnote(cell) for cell in cells if is_figure(cell)]


def _doubts(form: Form, source: Source) -> Iterator[_Doubt]:
    """The first number of each column, with each separator, that can be read in two ways."""
    for item, column in _numbers(form, source):
        rows = source.body.rows
        odd = rows.only(np.flatnonzero(np.isnan(rows.plain_numbers(column).read_with(MARKS))))
        cells = map(without_footnote, reversed(odd.column(column).cells))
        first = {doubtful_mark(cell): cell for cell in cells}
        yield from (_Doubt(item, column, cell) for mark, cell in first.items() if mark)


def _from_file(form: Form, source: Source, doubts: Sequence[_Doubt]) -> str:
    used = [column for _, column in _numbers(form, source)]
    rest = set(range(len(source.header.headings))) - {*used, *source.areas}
    mark = decimal_mark([_cells(source, at) for at in used], (_cells(source, at) for at in rest))
    if not mark and not any(marks_shown(_cells(source, at)) for at in used):
        columns = [([*map(without_footnote, source.cells(at))], _totals(source, at)) for at in used]
        mark = mark_of_totals(columns)
    small = {doubtful_mark(d.cell) for d in doubts if not could_be_thousands(d.item, d.cell)}
    return mark or (small.pop() if len(small) == 1 else "")


def _ambiguous(source: Source, doubt: _Doubt) -> InputError:
    at = [*map(without_footnote, source.cells(doubt.column))].index(doubt.cell)
    mark = doubtful_mark(doubt.cell)
    words = {".": "point", ",": "comma"}
    return InputError(
        "fill.error.decimal_mark",
        path=source.grid.name,
        row=source.place(at, doubt.column)[0],
        value=doubt.cell,
        whole=doubt.cell.replace(mark, ""),
        thousands=words[other_mark(mark)],
        fraction=words[mark],
    )
