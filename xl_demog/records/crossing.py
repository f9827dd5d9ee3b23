"""Adds up a stream of records by place and by set of answers, holding none of them.

DuckDB is slow to keep millions of groups. Here it only reads and hashes, and NumPy adds each
batch into matrices. Two of n values share a hash of 64 bits once in 4e19 / n² files.
"""

from collections.abc import Sequence
from itertools import count, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_demog.methods.fitting.records import Floats, Indices

# Past these, a `Spread` would be larger or slower than a row for each area and set of answers.
MOST_PLACES, MOST_ROWS, MOST_CELLS = 100_000, 20_000, 15_000_000
_SLOT_BITS = 20
# Arrow gives so many values in a run in the time that it takes to give one alone.
_ONE_BY_ONE = 50


class TooLarge(Exception):
    """The places and the sets of answers are too many to cross."""


class Distinct:
    """Numbers the distinct values of some columns as they come, and keeps each once."""

    def __init__(self, names: Sequence[str], most: int) -> None:
        self.values: dict[str, list[Any]] = {name: [] for name in names}
        self._most, self._numbers = most, dict[int, int]()
        self._hashes = np.zeros(most, np.uint64)
        # By a hash's first bits, the number that it is likely to have.
        self._slots = np.zeros(2**_SLOT_BITS, np.int32)

    def __len__(self) -> int:
        return len(self._numbers)

    def numbered(self, hashes: NDArray[np.uint64], batch: dict[str, Any]) -> Indices:
        slots = (hashes >> np.uint64(64 - _SLOT_BITS)).view(np.int64)
        numbers = self._slots.take(slots).astype(np.intp)
        others = np.flatnonzero((self._hashes.take(numbers) != hashes) | (len(self) == 0))
        distinct, first, which = np.unique(hashes[others], return_index=True, return_inverse=True)
        rows = others[first]
        if len(distinct) > self._most:
            raise TooLarge
        pairs = list(zip(distinct.tolist(), rows.tolist(), strict=True))
        self._add({each: row for each, row in pairs if each not in self._numbers}, batch)
        found = np.array([self._numbers[each] for each, _ in pairs], np.intp)
        self._hashes[found], self._slots[slots[rows]] = distinct, found
        numbers[others] = found[which]
        return numbers

    def _add(self, rows: dict[int, int], batch: dict[str, Any]) -> None:
        """`rows` has the row of each new hash."""
        if len(self) + len(rows) > self._most:
            raise TooLarge
        self._numbers.update(zip(rows, count(len(self)), strict=False))
        for name, values in self.values.items() if rows else ():
            values += _values_at(batch[name], list(rows.values()))


class Crossing:
    """`places` and `rows` are named by their columns in the batches."""

    def __init__(self, places: Sequence[str], rows: Sequence[str], is_weighted: bool) -> None:
        self.places, self.rows = Distinct(places, MOST_PLACES), Distinct(rows, MOST_ROWS)
        self._is_weighted = is_weighted
        # Adding waits on memory, so counts are narrow, and a weight and its square are added at
        # once, as the two parts of a complex number.
        self._counts, self._weights = np.zeros((0, 0), np.uint32), np.zeros((0, 0), complex)

    @property
    def totals(self) -> Floats:
        """Three matrices of places by rows: the count, the weights and their squares."""
        used = np.s_[: len(self.places), : len(self.rows)]
        return np.array([self._counts[used], self._weights[used].real, self._weights[used].imag])

    def add(self, batch: dict[str, Any]) -> None:
        """Besides those columns, it has their hashes, `place` and `answers`, and any weight `w`."""
        used = np.s_[: len(self.places), : len(self.rows)]
        place = self.places.numbered(_viewed(batch["place"], np.uint64), batch)
        row = self.rows.numbered(_viewed(batch["answers"], np.uint64), batch)
        self._make_room(used)
        cells = place * self._counts.shape[1] + row
        np.add.at(self._counts.reshape(-1), cells, np.uint32(1))
        if self._is_weighted:
            weights = _viewed(batch["w"], np.float64).astype(complex)
            np.square(weights.real, out=weights.imag)
            np.add.at(self._weights.reshape(-1), cells, weights)

    def _make_room(self, used: tuple[slice, slice]) -> None:
        places, rows = len(self.places), len(self.rows)
        if places * rows > MOST_CELLS:
            raise TooLarge
        height, width = self._counts.shape
        if places > height or rows > width:
            # Places that stay unused cost no memory, being never touched. Columns do.
            height = height if places <= height else 2 * places
            width = width if rows <= width else rows + rows // 8
            counts, weights = self._counts[used], self._weights[used]
            self._counts = np.zeros((height, width), np.uint32)
            self._weights = np.zeros((height, width), complex)
            self._counts[used], self._weights[used] = counts, weights


def _values_at(column: Any, rows: Sequence[int]) -> list[Any]:
    if len(rows) * _ONE_BY_ONE < max(rows):
        return [column[row].as_py() for row in rows]
    first = list(islice(column.iter_py(), max(rows) + 1))
    return [first[row] for row in rows]


def _viewed(column: Any, kind: Any) -> Any:
    """An Arrow array of numbers with no blanks."""
    return np.frombuffer(column.buffer(1), kind)[column.offset : column.offset + len(column)]
