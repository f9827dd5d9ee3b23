"""The rows beneath a header that hold data, as against totals, notes and empty rows."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from xl_demog.functions.age_labels import is_total
from xl_demog.functions.cells import Cell
from xl_demog.locale import fold
from xl_demog.methods.fitting.records import Indices
from xl_demog.tables.dimensions import TOTAL, is_word, year_of
from xl_demog.tables.grid import Grid, cell_text
from xl_demog.tables.headings import Header, heading_key
from xl_demog.tables.packed_rows import PackedRows, packed
from xl_demog.tables.values import AREA_CODE, is_age, is_figure, is_number_like, special_age

_NOTE = re.compile(
    r"(fuentes?|fontes?|sources?|notas?|notes?|elaboracion)\s*(:|\.|-|\d|$)"
    r"|(elaborado|procesado|processado|processed|generated) |[*#†] |\*|\(?[\da-z][/)] \w"
)
_TOTAL = re.compile(r"((sub|gran|grand) ?)?total(es)?\b.*|suma?")
_LONGEST_NAME = 40


class Body(NamedTuple):
    """`rows` are as wide as the header or wider, and `numbers` says where each is, from 1.

    `skipped` lists the rows, not empty, that were left out. `gaps` lists the empty rows and
    repeated headers that have data above and below, and `doubtful` the rows kept with no age.
    """

    rows: PackedRows
    numbers: Sequence[int]
    skipped: list[int]
    gaps: list[int]
    doubtful: list[int]

    def only(self, kept: Sequence[int]) -> "Body":
        """With the rows at these positions alone."""
        return self._replace(rows=self.rows.only(kept), numbers=[self.numbers[at] for at in kept])


def find_body(
    grid: Grid,
    header: Header,
    figures: Collection[int],
    age: int | None = None,
    areas: Sequence[int] = (),
    end: int | None = None,
) -> Body:
    """`figures`, `age` and `areas` are columns. A row in doubt is kept, to be refused when read."""
    width, first = len(header.headings), header.row + 2
    rows = packed(grid.rows).only(slice(header.row + 1, end)).padded(width)
    headings = grid.rows[header.row + 1 - header.height : header.row + 1]
    headings = [(row + [""] * width)[:width] for row in headings]
    # A header that is repeated may be typed a little otherwise, but not in the columns read.
    read = [] if age is None else [age, *figures]
    as_headed = [_keys([row[at] for at in read]) for row in headings if any(row[at] for at in read)]
    if age is None:
        unusual = _not_plainly_data(rows, figures, headings)
    else:
        unusual = rows.column(age).rows_where(_is_no_age)
    is_data = np.ones(len(rows), bool)
    gaps, skipped, doubtful, unsure = list[int](), list[int](), list[int](), list[int]()
    is_after_gap = False
    for at, row in zip(unusual.tolist(), rows.only(unusual), strict=True):
        is_after_gap = is_after_gap and not is_data[at - 1]
        is_data[at] = False
        is_header = row[:width] in headings or _keys([row[c] for c in read]) in as_headed
        if is_header or row.count("") == len(row):
            gaps.append(at)
            is_after_gap = True
        elif _is_total(row, age, areas) or is_note(row, figures):
            skipped.append(at)
        elif age is None:
            has_figures = any(is_figure(row[column]) for column in figures)
            is_data[at] = has_figures or _is_bare_row(row, figures, areas, is_after_gap)
            unsure += [] if is_data[at] else [at]
        elif _has_numbers(row, figures):
            is_data[at] = True
            doubtful.append(at)
        elif _is_other_header(row, figures, headings):
            doubtful.append(at)
            unsure.append(at)
        else:
            skipped.append(at)
    sure = np.flatnonzero(is_data)
    top, foot = (sure[0], sure[-1]) if len(sure) else (0, -1)
    # Where data follow, they were not notes at the foot.
    is_data[[at for at in unsure if at < foot]] = True
    top = -1 if unsure and unsure[0] < top else top
    kept = np.flatnonzero(is_data)
    is_run = len(kept) and kept[-1] - kept[0] < len(kept)
    return Body(
        rows if len(kept) == len(rows) else rows.only(kept),
        range(first + kept[0], first + kept[-1] + 1) if is_run else (first + kept).tolist(),
        sorted(first + at for at in (*skipped, *unsure) if not is_data[at]),
        [first + at for at in gaps if top < at < foot],
        [first + at for at in doubtful if is_data[at]],
    )


def _is_no_age(cell: Cell) -> bool:
    return not is_age(cell) and special_age(cell) is None


def _not_plainly_data(
    rows: PackedRows, figures: Collection[int], headings: Sequence[Sequence[Cell]]
) -> Indices:
    """All but the rows that have a figure, and no word of a total, a note or the header."""
    words = [{cell for cell in row if cell != "" and _is_words(cell)} for row in headings]

    def is_telling(cell: Cell) -> bool:
        is_heading = any(cell in each for each in words)
        return _is_words(cell) and bool(is_heading or says_total(cell) or _NOTE.match(fold(cell)))

    is_plain = np.any([rows.has_plain_number(at) for at in figures], 0) & all(words)
    is_plain &= rows.widths <= rows.least_width
    for at in range(rows.least_width):
        others = np.flatnonzero(is_plain & ~rows.has_plain_number(at))
        is_plain[others[rows.only(others).column(at).rows_where(is_telling)]] = False
    return np.flatnonzero(~is_plain)


def _keys(cells: Sequence[Cell]) -> list[str]:
    return [heading_key(cell_text(cell)) for cell in cells]


def without_totals(body: Body, column: int) -> Body:
    """For a table by two things, such as age and duration, which has totals of each."""
    totals = {body.numbers[at] for at in body.rows.column(column).rows_where(is_total)}
    kept = [at for at, number in enumerate(body.numbers) if number not in totals]
    return body.only(kept)._replace(skipped=sorted([*body.skipped, *totals]))


def says_total(cell: Cell) -> bool:
    return isinstance(cell, str) and _TOTAL.fullmatch(fold(cell)) is not None


def is_note(row: Sequence[Cell], figures: Collection[int]) -> bool:
    """A note's commas may cut a year from it, but Fuente-Álamo with its figures is a town."""
    first = next(cell for cell in row if cell != "")
    match = _NOTE.match(fold(first)) if _is_words(first) else None
    if match is None:
        return False
    cells = [row[at] for at in figures if at < len(row)]
    numbers = [cell for cell in cells if is_figure(cell) and not year_of(cell_text(cell))]
    if match[0].endswith(":"):
        return not numbers or len(numbers) < len(cells)
    return not any(map(is_figure, cells))


def _has_numbers(row: Sequence[Cell], figures: Collection[int]) -> bool:
    """Mistyped ones too, such as "960 aprox."."""
    if any(AREA_CODE.match(cell) for cell in row[:3] if isinstance(cell, str)):
        return False
    first = next(at for at, cell in enumerate(row) if cell != "")
    return any(
        is_figure(row[at])
        or (at > first and row[at].lstrip("(<~")[:1].isdecimal() and len(row[at].split()) < 4)
        for at in figures
    )


def _is_other_header(
    row: Sequence[Cell], figures: Collection[int], headings: Sequence[Sequence[Cell]]
) -> bool:
    """Whether the rows beneath may have other columns than those above."""
    filled = [at for at, cell in enumerate(row) if cell != "" and not is_number_like(cell)]
    if len(filled) < 2 or not any(at in figures for at in filled):
        return False
    repeats = any(row[at] in each for at in filled for each in headings)
    return (
        repeats or (filled[0] in figures and not AREA_CODE.match(row[filled[0]])) or len(filled) > 2
    )


def _is_total(row: Sequence[Cell], age: int | None, areas: Sequence[int]) -> bool:
    if age is not None and row[age] != "":
        label = row[age]
        return is_total(label) or says_total(label) or is_word(cell_text(label), TOTAL)
    # With no ages, an area called Total is one more area.
    labels = (cell for at, cell in enumerate(row) if age is not None or at not in areas)
    return says_total(next((cell for cell in labels if cell != "" and _is_words(cell)), ""))


def _is_words(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_figure(cell)


def _is_bare_row(
    row: Sequence[Cell], figures: Collection[int], areas: Sequence[int], is_after_gap: bool
) -> bool:
    """Whether a row with no figure is still data: codes, an area's name or a slip."""
    filled = [at for at, cell in enumerate(row) if cell != ""]
    if sum(at in figures for at in filled) > 2:
        return True
    if is_after_gap or any(len(cell_text(row[at])) > _LONGEST_NAME for at in filled):
        return False
    mistyped = (at in figures and (at > 0 or len(cell_text(row[at]).split()) == 1) for at in filled)
    return any(mistyped) or any(at in areas for at in filled)
