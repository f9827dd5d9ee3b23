"""Cuts delimited text into the cells that `csv` would give, several times as fast.

It takes only text whose rows are its lines, and whose quotation marks stand around whole cells.
"""

from collections.abc import Iterator

import numpy as np

from xl_demog.tables.packed_cells import Indices, TextCells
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
    line_ends, returns, quotes = (
        np.flatnonzero(letters == each) for each in (_NEW_LINE, _RETURN, _QUOTE)
    )
    is_end = letters == delimiter
    is_end[line_ends] = True
    if (letters[returns + 1] != _NEW_LINE).any() or (np.searchsorted(quotes, line_ends) % 2).any():
        return None
    preceding, following = quotes[::2] - 1, quotes[1::2] + 1
    if not (is_end[preceding] & (is_end[following] | (letters[following] == _RETURN))).all():
        return None
    ends = np.flatnonzero(is_end)
    ends = ends[np.searchsorted(quotes, ends) % 2 == 0]
    counts = np.diff(np.flatnonzero(letters[ends] == _NEW_LINE))
    is_empty = np.diff(line_ends) == 1 + (letters[line_ends[1:] - 1] == _RETURN)
    letters[ends] = 0
    return lines.translate(None, b'"\r')[1:], counts, is_empty
