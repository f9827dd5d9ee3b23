"""Cuts delimited text into the cells that `csv` would give, several times as fast.

It takes only text whose rows are its lines, and whose quotation marks stand around whole cells.
"""

from collections.abc import Iterator

import numpy as np

from xl_demog.methods.fitting.records import Indices
from xl_demog.tables.packed_cells import TextCells
from xl_demog.tables.packed_rows import PackedRows

_QUOTE, _RETURN, _NEW_LINE = b'"\r\n'
# So many bytes at a time stay in the processor's cache.
_BLOCK = 2**18


def cut_quickly(text: bytes, delimiter: str) -> PackedRows | None:
    """None for any other text."""
    if not text or delimiter == " " or not delimiter.isascii():
        return None
    blocks = []
    for lines in _blocks(text):
        if (block := _cut(lines, ord(delimiter))) is None:
            return None
        blocks.append(block)
    runs, counts, is_empty = zip(*blocks, strict=True)
    widths = np.concatenate(counts)
    starts = 1 + widths.cumsum() - widths
    return PackedRows(TextCells(runs), starts, widths * ~np.concatenate(is_empty))


def _blocks(text: bytes) -> Iterator[bytearray]:
    """Whole lines, with a line's end before the first too."""
    start = 0
    while start < len(text):
        end = text.find(b"\n", start + _BLOCK) + 1 or len(text)
        yield bytearray(b"\n") + text[start:end] + b"\n" * (text[end - 1] != _NEW_LINE)
        start = end


def _cut(lines: bytearray, delimiter: int) -> tuple[bytearray, Indices, Indices] | None:
    """The cells, each ended by a zero; how many each line has, and whether it is empty."""
    letters = np.frombuffer(lines, np.uint8)
    is_mark = letters == delimiter
    for mark in (_QUOTE, _RETURN, _NEW_LINE):
        is_mark |= letters == mark
    places = np.flatnonzero(is_mark)
    marks = letters.take(places)
    is_quote, is_return, is_line_end = marks == _QUOTE, marks == _RETURN, marks == _NEW_LINE
    is_quoted = np.logical_xor.accumulate(is_quote)
    touches_next = np.diff(places) == 1
    # Only a cell's end may stand before an opening quote, and after a closing one.
    is_astray = (is_quote & is_quoted)[1:] & (is_quote[:-1] | ~touches_next)
    is_astray |= (is_quote & ~is_quoted)[:-1] & ~touches_next
    is_astray |= is_return[:-1] & ~(is_line_end[1:] & touches_next)
    if is_astray.any() or (is_quoted & is_line_end).any():
        return None
    is_end = ~(is_quote | is_quoted | is_return)
    ends, line_ends = places.compress(is_end), places.compress(is_line_end)
    counts = np.diff(np.flatnonzero(is_line_end.compress(is_end)))
    is_empty = np.diff(line_ends) == 1 + (letters[line_ends[1:] - 1] == _RETURN)
    letters[ends] = 0
    return lines.translate(None, b'"\r')[1:], counts, is_empty
