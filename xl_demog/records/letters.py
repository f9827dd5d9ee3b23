"""Columns as matrices of bytes, a row a cell, in which a zero stands for nothing.

A table may have a million cells, and a string for each would take as long as reading the census.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from xl_demog.methods.fitting.records import Floats

Letters = NDArray[np.uint8]

# The last digits of a sum depend on the order in which threads happened to add it.
_DIGITS = 12
_POWERS = 10.0 ** np.arange(_DIGITS + 1)


def of_texts(texts: Sequence[str]) -> Letters:
    encoded = np.array([each.encode("utf-8", "replace") for each in texts], "S")
    return encoded.view(np.uint8).reshape(len(texts), encoded.itemsize)


def of_numbers(numbers: Floats, unmistakable: bool = False) -> Letters:
    """NaN is a blank. If `unmistakable`, 1.478 is 1.4780, which cannot be taken for 1,478."""
    size = np.abs(numbers)
    is_usual = (size >= 1) & (size < _POWERS[_DIGITS - 1])
    size = np.where(is_usual, size, 1)
    point = np.searchsorted(_POWERS, size, "right").astype(np.int8)
    rest = np.rint(size * _POWERS[_DIGITS - point]).astype(np.int64)
    is_usual &= rest < _POWERS[_DIGITS]
    # The sign; then a place for the point and one for a digit, again and again; then a spare zero.
    letters = np.zeros((2 * _DIGITS + 2, len(numbers)), np.uint8)
    is_shown, decimals = np.zeros(len(numbers), bool), np.zeros(len(numbers), np.int8)
    for place in reversed(range(_DIGITS)):
        above = rest // 10
        digit, rest = (rest - 10 * above).astype(np.uint8), above
        is_shown |= digit > 0
        decimals += is_shown & (place >= point)
        letters[2 * place + 1] = (is_shown & (place == point)) * np.uint8(ord("."))
        letters[2 * place + 2] = (is_shown | (place < point)) * (digit + ord("0"))
    letters[0, numbers < 0] = ord("-")
    letters[-1, unmistakable & (decimals == 3) & (point <= 3)] = ord("0")
    others, which = np.unique(numbers[~is_usual], return_inverse=True)
    written = of_texts(list(map(_unusual, others.tolist())))
    letters[:, ~is_usual] = 0
    letters[: written.shape[1], ~is_usual] = written[which].T
    return letters[letters.any(1)].T


def _unusual(number: float) -> str:
    return f"{float(f'{number:.{_DIGITS}g}') + 0:.15g}" if math.isfinite(number) else ""


def as_lines(columns: Sequence[Letters], between: str, ending: str) -> bytes:
    marks = [*[between] * (len(columns) - 1), ending]
    parts = [
        part
        for column, mark in zip(columns, marks, strict=True)
        for part in (column, of_texts([mark]).repeat(len(column), 0))
    ]
    return np.hstack(parts).tobytes().translate(None, b"\0")


def as_texts(column: Letters) -> list[str]:
    return as_lines([column], "", "\n").decode().split("\n")[:-1]
