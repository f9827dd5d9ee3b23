"""A table's rows, kept so that a column can be read without them.

A census by area has half a million rows. A list for each, and a string for each cell, would take
longer to make, search and free than the estimates take.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from xl_demog.functions.cells import Cell
from xl_demog.methods.fitting.records import Indices
from xl_demog.tables.packed_cells import ENCODING, END, AnyCells, Cells, PlainNumbers, TextCells

# So many rows at a time are lists.
_CHUNK = 256


class CodedColumn(NamedTuple):
    """Its distinct `cells`, in the order of their first rows, and each row's place among them.

    Cells that differ only in the spaces around them may both be there.
    """

    cells: list[Cell]
    codes: Indices

    def by_row(self, values: Sequence[Any]) -> Any:
        """An array of objects, from a value for each of `cells`."""
        return np.fromiter(values, object, len(values))[self.codes]

    def rows_where(self, holds: Callable[[Cell], bool]) -> Indices:
        return np.flatnonzero(np.array([*map(holds, self.cells)], bool)[self.codes])


@dataclass(frozen=True, eq=False)
class PackedRows(Sequence[list[Cell]]):
    """A row has `widths` cells from its place in `starts`, then blanks up to `least_width`."""

    cells: Cells
    starts: Indices
    widths: Indices
    least_width: int = 0
    _columns: dict[int, CodedColumn] = field(default_factory=dict, init=False)
    _numbers: dict[int, PlainNumbers] = field(default_factory=dict, init=False)

    def __len__(self) -> int:
        return len(self.starts)

    @overload
    def __getitem__(self, at: int) -> list[Cell]: ...

    @overload
    def __getitem__(self, at: slice) -> list[list[Cell]]: ...

    def __getitem__(self, at: int | slice) -> list[Cell] | list[list[Cell]]:
        if isinstance(at, slice):
            return list(self.only(at))
        start, width = int(self.starts[at]), int(self.widths[at])
        return self.cells.at(np.arange(start, start + width)) + [""] * (self.least_width - width)

    def __iter__(self) -> Iterator[list[Cell]]:
        for at in range(0, len(self), _CHUNK):
            starts, widths = self.starts[at : at + _CHUNK], self.widths[at : at + _CHUNK]
            ends = widths.cumsum()
            cells = self.cells.at(np.arange(ends[-1]) + (starts + widths - ends).repeat(widths))
            for end, width in zip(ends.tolist(), widths.tolist(), strict=True):
                yield cells[end - width : end] + [""] * (self.least_width - width)

    def only(self, positions: Sequence[int] | Indices | slice) -> "PackedRows":
        at = positions if isinstance(positions, slice) else np.asarray(positions, np.intp)
        rows = replace(self, starts=self.starts[at], widths=self.widths[at])
        for column, (values, marks, decimals) in self._numbers.items():
            rows._numbers[column] = PlainNumbers(values[at], marks[at], decimals[at])
        return rows

    def padded(self, width: int) -> "PackedRows":
        rows = replace(self, least_width=width)
        rows._numbers.update(self._numbers)
        return rows

    def column(self, at: int) -> CodedColumn:
        if at not in self._columns:
            places, rows = self._places(at), np.arange(len(self))
            numbers, first_rows = self.cells.numbered(places), np.full(len(self) + 1, len(self))
            np.minimum.at(first_rows, numbers, rows)
            is_first = first_rows[numbers] == rows
            codes = is_first.cumsum()[first_rows[numbers]] - 1
            self._columns[at] = CodedColumn(self.cells.at(places[is_first]), codes)
        return self._columns[at]

    def plain_numbers(self, at: int) -> PlainNumbers:
        if at not in self._numbers:
            self._numbers[at] = self.cells.plain_numbers(self._places(at))
        return self._numbers[at]

    def has_plain_number(self, at: int) -> NDArray[np.bool_]:
        return ~np.isnan(self.plain_numbers(at).values)

    def _places(self, column: int) -> Indices:
        return np.where(self.widths > column, self.starts + column, 0)


def packed(rows: Sequence[Sequence[Cell]]) -> PackedRows:
    if isinstance(rows, PackedRows):
        return rows
    return _cut(AnyCells(list(chain.from_iterable(rows))), list(map(len, rows)))


def packed_texts(rows: Iterator[list[str]]) -> PackedRows:
    runs, widths = list[bytes](), list[int]()
    while chunk := list(islice(rows, _CHUNK)):
        runs.append(END.join([*chain.from_iterable(chunk), ""]).encode(*ENCODING))
        widths += map(len, chunk)
    return _cut(TextCells(runs), widths)


def _cut(cells: Cells, widths: Iterable[int]) -> PackedRows:
    lengths = np.fromiter(widths, np.intp)
    return PackedRows(cells, 1 + lengths.cumsum() - lengths, lengths)
