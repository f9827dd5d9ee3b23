"""A source's column as the values of an input, with what only the whole column can settle."""

import re
from array import array
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np

from xl_demog.filling.form import Form
from xl_demog.filling.readers import Fault, fits, reader_for
from xl_demog.filling.refusals import as_typed, listed
from xl_demog.filling.request import ZERO, Request
from xl_demog.filling.source import Source
from xl_demog.functions.cells import Cell
from xl_demog.layout import Input, Item
from xl_demog.layout.input_types import AgeLabel, Number
from xl_demog.locale import text
from xl_demog.methods.fitting.records import Floats, Indices
from xl_demog.tables.dimensions import SEX, scale_of, sex_of, sexes_of
from xl_demog.tables.grid import cell_text
from xl_demog.tables.headings import heading_key
from xl_demog.tables.packed_rows import CodedColumn, PackedRows
from xl_demog.tables.values import DASHES, Special, name_of, special_age

# No probability or yearly rate of death may pass it, so an input that may is in other units.
_HIGHEST_RATE = 20
_TWO_DIGITS = re.compile(r"-?\d[\d.,\s]*\d")
_MILLIONS = re.compile(r"\d{1,3}([.,])\d{3}(\1\d{3})+")


class Column(NamedTuple):
    """`values` is an `array` if all are numbers. `kinds` holds the types of any that are not."""

    values: Sequence[Any]
    kinds: set[type]
    notes: list[str]


def read_column(form: Form, request: Request, source: Source, name: str, marks: str) -> Column:
    item, column = form.layout.items[name], source.inputs[name]
    heading, notes = source.heading(column), []
    scale = _scale(form, source, item, heading)
    plain, others, coded = _plain_and_others(source.body.rows, column, item, marks, scale)
    distinct = set(coded.cells)
    read = reader_for(item, form.wording, marks, scale)
    meanings = {cell: read(cell) for cell in distinct}
    faulty = [cell for cell, value in meanings.items() if type(value) is Fault]

    def note(key: str, **details: object) -> None:
        notes.append(text(f"fill.note.{key}", form.lang, heading=heading, **details))

    if scale != 1:
        note("multiplied" if scale > 1 else "divided", factor=round(max(scale, 1 / scale)))
    if source.table and item is source.table.age:
        for cell in faulty:
            meanings[cell] = _other_age(form, item, cell, meanings[cell])
            if heading_key(cell_text(cell)) == heading_key(heading):
                meanings[cell] = Fault(text("fill.error.other_header", form.lang))
    elif _is_number(item) and (dashes := DASHES & distinct):
        meaning = read("0" if request.dash == ZERO else "")
        for dash in dashes:
            unasked = Fault(text("fill.error.dash", form.lang, value=dash))
            meanings[dash] = meaning if request.dash else unasked
        if request.dash:
            note(f"dash_{request.dash}")
    elif name == SEX and faulty and name in form.singles:
        sexes = _sexes(distinct)
        for cell in faulty:
            unread = Fault(text("fill.error.sex_code", form.lang, value=cell_text(cell)))
            meanings[cell] = read(sexes[cell]) if cell in sexes else unread
        if any(cell_text(cell).isdecimal() for cell in sexes):
            note("sex_codes")
    if source.grid.sheet and _is_number(item):
        for cell in _half_converted(distinct):
            meanings[cell] = Fault(text("fill.error.half_converted", form.lang, value=cell))
        if source.grid.hides_superscripts and (texts := _texts_among_numbers(coded.cells)):
            note("superscript", values=listed(texts))
    read_cells, kinds = [meanings[cell] for cell in coded.cells], {*map(type, meanings.values())}
    if plain is None:
        return Column(coded.by_row(read_cells).tolist(), kinds, notes)
    values = plain if kinds <= {float} else plain.astype(object)
    values[others] = coded.by_row(read_cells)
    return Column(
        array("d", values.tobytes()) if values is plain else values.tolist(), kinds, notes
    )


def _plain_and_others(
    rows: PackedRows, column: int, item: Item, marks: str, scale: float
) -> tuple[Floats | None, Indices | None, CodedColumn]:
    """The values of a number's column that take no reading; the others' rows, and their cells."""
    if not (isinstance(item, Input) and isinstance(item.kind, Number)):
        return None, None, rows.column(column)
    numbers = scale * rows.plain_numbers(column).read_with(marks)
    others = np.flatnonzero(~fits(item.kind, numbers))
    return numbers, others, rows.only(others).column(column)


def _half_converted(cells: Collection[Cell]) -> list[float]:
    """A spreadsheet that takes a pasted 1.478 for a fraction leaves 1.234.567 as text."""
    if not any(isinstance(cell, str) and _MILLIONS.fullmatch(cell) for cell in cells):
        return []
    return [cell for cell in cells if isinstance(cell, float) and cell < 1000 and cell % 1]


def _texts_among_numbers(cells: Sequence[Cell]) -> list[str]:
    """Only a text can have a raised digit."""
    texts = [cell for cell in cells if isinstance(cell, str) and _TWO_DIGITS.fullmatch(cell)]
    return texts if any(isinstance(cell, float) for cell in cells) else []


def _is_number(item: Item) -> bool:
    return isinstance(item, Input) and isinstance(item.kind, Number)


def _sexes(cells: Collection[Cell]) -> dict[Cell, str]:
    sexes = sexes_of([name_of(cell) for cell in cells if cell != ""])
    return {cell: sex for cell in cells if (sex := sexes.get(name_of(cell)) or sex_of(str(cell)))}


def _other_age(form: Form, item: Item, cell: Cell, fault: Fault) -> Special | Fault:
    special = special_age(cell)
    kind = item.kind if isinstance(item, Input) else AgeLabel()
    is_planned = isinstance(kind, AgeLabel) and kind.ordered
    if special in (Special.UNKNOWN, Special.INAPPLICABLE) or (special and is_planned):
        return special
    label = name_of(cell)
    if label.isdecimal() or label.startswith(("=", "-")):
        return fault
    return Fault(f"{fault.cause} {text('fill.error.or_skip', form.lang, value=as_typed(label))}")


def _scale(form: Form, source: Source, item: Item, heading: str) -> float:
    """Thousands count only beside other counts: alone, they are the units of the result too."""
    scale = scale_of(heading)
    if scale == 1 or not isinstance(item, Input) or not isinstance(item.kind, Number):
        return 1
    if scale > 1:
        counts = source.table.rules.counts if source.table else ()
        return scale if item.name in counts and len(counts) > 1 else 1
    is_rate = item.kind.high <= _HIGHEST_RATE and scale_of(form.wording.label(item)) == 1
    return scale if is_rate else 1
