"""A layout's cells, with the inputs of many areas in them."""

from array import array
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import chain
from typing import Any

import numpy as np

from xl_demog.building.cell_formulas import cell_formula, guarded
from xl_demog.building.hidden_sheet import hidden_blocks
from xl_demog.filling.estimator import Values
from xl_demog.filling.form import Form
from xl_demog.filling.formulas.calculation import Column
from xl_demog.filling.formulas.cells import (
    NOT_KNOWN,
    NOTHING,
    Array,
    Cells,
    cells_of,
    numbers,
    where,
)
from xl_demog.layout import Fields, Fixed, Input, Item, Result, Table, Word, at_row
from xl_demog.layout.input_types import Choice, Number
from xl_demog.methods.ages import AgeGroup

# The row in which a `RowCalculation` has its record: not the first, whose formulas may differ.
RECORD_ROW = 1
_SPARE_ROWS = 3

Content = Callable[[int], str | Cells]


def layout_columns(
    form: Form,
    inputs: Callable[[Input, int | None], Content],
    grown: tuple[str, int] = ("", 0),
    trimmed: Mapping[int, int] | None = None,
) -> dict[str, Column]:
    """`grown` is a table of inputs, and the rows that it is to have.

    `trimmed` gives the tables of each length a shorter one, as `spare_rows_trimmed` does.
    """
    layout, columns = form.layout, {}
    longer = layout.table_of(grown[0]) if grown[0] else None
    for block in (*layout.blocks, *hidden_blocks(layout, form.wording)):
        if not isinstance(block, Fields | Table):
            continue
        rows = block.rows if isinstance(block, Table) else None
        if longer and isinstance(block, Table) and _goes_with(block, longer):
            rows = grown[1]
        elif rows and trimmed:
            rows = trimmed.get(rows, rows)
        for item in block.items:
            if isinstance(item, Input):
                columns[item.name] = Column(rows, inputs(item, rows), is_input=True)
            else:
                columns[item.name] = Column(rows, partial(_content, form, item, block, rows))
        for name, formula in block.totals.items() if isinstance(block, Table) else ():
            columns[f"{name}_total"] = Column(None, _always(guarded(formula, block.gate)))
    return columns


def spare_rows_trimmed(form: Form, areas: Sequence[Values]) -> dict[int, int]:
    """The rows that long tables need for these areas, by the rows that they have.

    That holds only if no table's `when` asks for the last of them.
    """
    trimmed = {}
    for rows in {each.table.rows for each in form.tables if each.table.is_long}:
        tables = tables_of_length(form, rows)
        given = (column for t in tables for item in t.inputs for column in _given(item, areas))
        lengths = [len(column) for column in given if column and len(column) <= rows]
        if all(table.when or table.inputs == list(table.items) for table in tables):
            trimmed[rows] = min(rows, max(lengths, default=0) + _SPARE_ROWS)
    return trimmed


def tables_of_length(form: Form, rows: int) -> list[Table]:
    blocks = (*form.layout.blocks, *form.layout.hidden)
    return [block for block in blocks if isinstance(block, Table) and block.rows == rows]


def _always(content: str | Cells) -> Content:
    return lambda _: content


def _goes_with(table: Table, longer: Table) -> bool:
    is_apart = table.inputs or any(isinstance(item, Fixed) for item in table.items)
    return table is longer or (table.rows == longer.rows and not is_apart)


def _content(
    form: Form, item: Item, block: Fields | Table, rows: int | None, row: int
) -> str | Cells:
    if isinstance(item, Fixed):
        values = [item.value] if rows is None else item.value
        return cells_of([_typed(form, item, values[row])]) if row < len(values) else NOTHING
    if not isinstance(item, Result) or item.formula is None:
        return NOT_KNOWN
    if isinstance(block, Table) and (rows or 0) > block.rows and row >= block.rows - 1:
        repeated = block.rows - 2
        if at_row(item.formula, repeated) != at_row(item.formula, repeated - 1):
            return NOT_KNOWN
        row = repeated + (row + 1 == rows)
    return cell_formula(item, block, row, standalone=True) or NOTHING


def _typed(form: Form, item: Item, value: Any) -> Any:
    """As the template has it in its cell."""
    if isinstance(item, Input) and isinstance(item.kind, Choice) and value in item.kind.options:
        value = Word(f"word.{value}")
    if isinstance(value, Word):
        return form.wording.text(value.key)
    return str(value) if isinstance(value, AgeGroup) else value


def _as_cells(form: Form, item: Input, *parts: Sequence[Any]) -> Cells:
    if isinstance(item.kind, Number):
        runs = (part if isinstance(part, array) else np.array(part, float) for part in parts)
        given = np.frombuffer(b"".join(run.tobytes() for run in runs))
        return where(np.isnan(given), NOTHING, numbers(given))
    values = list(chain.from_iterable(parts))
    places = {value: at for at, value in enumerate(set(values))}
    distinct = cells_of(_typed(form, item, value) for value in places)
    return distinct.at(np.fromiter(map(places.__getitem__, values), int, len(values)))


def _given(item: Input, areas: Sequence[Values]) -> list[Any]:
    return [area.get(item.name, item.default) for area in areas]


def area_inputs(form: Form, areas: Sequence[Values], item: Input, rows: int | None) -> Content:
    """A table with more rows than the template holds is unknown."""
    if rows is None:
        return lambda _: _as_cells(form, item, _given(item, areas))

    @cache
    def read() -> tuple[Cells, Array, Array, Array]:
        columns = [column or () for column in _given(item, areas)]
        is_long = np.array([len(column) > rows for column in columns])
        columns = [() if len(column) > rows else column for column in columns]
        if not isinstance(item.kind, Number) and columns.count(columns[0]) == len(columns):
            # Areas mostly have the same ages.
            columns = columns[:1]
        lengths = np.array([len(column) for column in columns])
        flat = _as_cells(form, item, *columns, [None])
        return flat, lengths.cumsum() - lengths, lengths, is_long

    def content(row: int) -> Cells:
        flat, starts, lengths, is_long = read()
        if not (is_long.any() or row < lengths.max()):
            return NOTHING
        places = np.where(row < lengths, starts + row, -1)
        return where(is_long, NOT_KNOWN, flat.at(places))

    return content


def record_inputs(
    form: Form, table: Table, areas: Sequence[Values], lengths: Sequence[int]
) -> Callable[[Input, int | None], Content]:
    """For a `RowCalculation` of each row of `table`, in all the areas."""

    def values(item: Input, is_single: bool) -> Iterator[Any]:
        for given, length in zip(_given(item, areas), lengths, strict=True):
            yield from (
                [given] * length if is_single else [*(given or ()), *[None] * length][:length]
            )

    def content(item: Input, is_single: bool, row: int) -> Cells:
        if is_single or (row == RECORD_ROW and item in table.inputs):
            return _as_cells(form, item, list(values(item, is_single)))
        return NOT_KNOWN

    return lambda item, rows: partial(content, item, rows is None)
