"""All of a table's cells in one line, each known by its place. Place 0 holds a blank."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from xl_demog.functions.cells import Cell
from xl_demog.methods.fitting.records import Floats, Indices

Bytes = NDArray[np.uint8]

# What ends each cell of a `TextCells`. A file that has one is refused before it is cut into cells.
END = "\0"
ENCODING = "utf-8", "surrogatepass"
_WORD, _LONGEST_COMPARED = 8, 128
# A float holds any whole number of 15 digits, and dividing it by a power of ten rounds it once.
_EXACT_DIGITS, _LONGEST_NUMBER = 15, 24
_POWERS_OF_TEN = np.array([float(10**power) for power in range(_LONGEST_NUMBER)])
_ZERO, _POINT, _COMMA = np.frombuffer(b"0.,", np.uint8)


class PlainNumbers(NamedTuple):
    """Of cells that are digits, with at most one mark between them. The others' `values` are NaN.

    `marks` has the code of each one's point or comma, or 0, and `decimals` the digits after it.
    """

    values: Floats
    marks: Bytes
    decimals: Bytes

    def read_with(self, marks: str) -> Floats:
        """NaN too where the mark is not a decimal one, or may not be, as in 1.478 with both."""
        is_decimal = self.marks == ord(marks) if len(marks) == 1 else self.decimals != 3
        return np.where((self.marks == 0) | is_decimal, self.values, np.nan)


class Cells(Protocol):
    def at(self, places: Indices) -> list[Cell]: ...

    def numbered(self, places: Indices) -> Indices:
        """A number for each, no greater than their count. Cells that have the same are equal."""

    def plain_numbers(self, places: Indices) -> PlainNumbers: ...


class AnyCells:
    """Texts, numbers and dates, as a worksheet has them."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self._cells = np.array(["", *cells], object)

    def at(self, places: Indices) -> list[Cell]:
        return list(self._cells[places])

    def numbered(self, places: Indices) -> Indices:
        return _numbered(self.at(places))

    def plain_numbers(self, places: Indices) -> PlainNumbers:
        """None is plain: a worksheet's 1.478 may be a misread text, as only its column shows."""
        return PlainNumbers(np.full(len(places), np.nan), *np.zeros((2, len(places)), np.uint8))


class TextCells:
    """The bytes of a text file's cells. One becomes a string, trimmed, when it is asked for."""

    def __init__(self, runs: Sequence[bytes | bytearray]) -> None:
        """In each run of cells, an `END` follows every one."""
        runs = [2 * END.encode(), *runs]
        self._text = b"".join([*runs, b" " * _LONGEST_COMPARED])
        self._bytes = np.frombuffer(self._text, np.uint8)
        ends = (np.flatnonzero(np.frombuffer(run, np.uint8) == 0) for run in runs)
        self._ends = np.concatenate([*map(np.add, ends, accumulate(map(len, runs), initial=0))])

    def at(self, places: Indices) -> list[Cell]:
        starts, lengths = self._spans(places)
        ends = starts + lengths
        if len(places) and np.array_equal(starts[1:], ends[:-1] + 1):
            cells = self._text[starts[0] : ends[-1]].decode(*ENCODING).split(END)
        else:
            spans = zip(starts.tolist(), ends.tolist(), strict=True)
            cells = [self._text[start:end].decode(*ENCODING) for start, end in spans]
        return list(map(str.strip, cells))

    def numbered(self, places: Indices) -> Indices:
        starts, lengths = self._spans(places)
        filled, numbers = np.flatnonzero(lengths), np.zeros(len(places), np.intp)
        if not 0 < (longest := lengths.max(initial=0)) <= _LONGEST_COMPARED:
            return _numbered(self.at(places)) if longest else numbers
        letters = self._letters(starts[filled], lengths[filled], max(longest, _WORD))
        keys = letters.view(np.uint64 if longest <= _WORD else f"S{longest}").ravel()
        # An area's name is repeated down its rows, and need not be sorted each time.
        is_new = np.append(True, keys[1:] != keys[:-1])
        new = keys[is_new]
        numbers[filled] = 1 + np.searchsorted(_distinct(new), new)[is_new.cumsum() - 1]
        return numbers

    def plain_numbers(self, places: Indices) -> PlainNumbers:
        starts, lengths = self._spans(places)
        is_plain = (lengths <= _LONGEST_NUMBER) & _is_digit(self._bytes[starts])
        lengths = np.where(is_plain, lengths, 0)
        letters = self._letters(starts, lengths, lengths.max(initial=1))
        whole, (marks, decimals) = np.zeros(len(places)), np.zeros((2, len(places)), np.uint8)
        for letter in np.ascontiguousarray(letters.T):
            is_digit, is_mark = _is_digit(letter), (letter == _POINT) | (letter == _COMMA)
            is_plain &= is_digit | (letter == 0) | (is_mark & (marks == 0))
            whole *= 1 + np.uint8(9) * is_digit
            whole += (letter - _ZERO) * is_digit
            decimals += is_digit & (marks > 0)
            marks |= letter * is_mark
        is_plain &= (marks == 0) | (decimals > 0)
        values = np.where(is_plain, whole / _POWERS_OF_TEN[decimals], np.nan)
        is_long = is_plain & (lengths - (marks > 0) > _EXACT_DIGITS)
        pointed = np.where(letters[is_long] == _COMMA, _POINT, letters[is_long])
        values[is_long] = pointed.view(f"S{letters.shape[1]}").ravel().astype(float)
        return PlainNumbers(values, marks, decimals)

    def _spans(self, places: Indices) -> tuple[Indices, Indices]:
        """Where each starts, and its length."""
        starts = self._ends[places] + 1
        return starts, self._ends[places + 1] - starts

    def _letters(self, starts: Indices, lengths: Indices, width: int) -> Bytes:
        """A row for each, with zeros after its end."""
        letters: Bytes = sliding_window_view(self._bytes, width)[starts]
        letters *= np.arange(width, dtype=np.uint8) < lengths.astype(np.uint8)[:, None]
        return letters


def _distinct(keys: NDArray[Any]) -> NDArray[Any]:
    """`np.unique` imports the masked arrays, which takes longer than most tables do."""
    in_order = np.sort(keys)
    return in_order.compress(np.append(True, in_order[1:] != in_order[:-1]))


def _is_digit(letters: Bytes) -> NDArray[np.bool_]:
    return np.asarray(letters - _ZERO < 10)


def _numbered(cells: Sequence[Cell]) -> Indices:
    numbers = {cell: number for number, cell in enumerate(set(cells))}
    return np.fromiter(map(numbers.__getitem__, cells), np.intp, len(cells))
