"""Cuts delimited text into the cells that `csv` would give, several times as fast.

It takes only text whose rows are its lines, and whose quotation marks stand around whole cells.
"""

import numpy as np

from xl_demog.tables.packed_cells import TextCells
from xl_demog.tables.packed_rows import PackedRows

_QUOTE, _RETURN, _NEW_LINE = b'"\r\n'


def cut_quickly(text: bytes, delimiter: str) -> PackedRows | None:
    """None for any other text."""
    if not text or delimiter == " " or not delimiter.isascii():
        return None
    # A line's end stands before the first cell too.
    lines = bytearray(b"\n") + text + b"\n" * (not text.endswith(b"\n"))
    letters = np.frombuffer(lines, np.uint8)
    is_end = letters == ord(delimiter)
    line_ends, returns = (np.flatnonzero(letters == each) for each in (_NEW_LINE, _RETURN))
    is_end[line_ends] = True
    if (letters[returns + 1] != _NEW_LINE).any():
        return None
    if _QUOTE in lines:
        is_quote = letters == _QUOTE
        quotes, is_quoted = np.flatnonzero(is_quote), np.logical_xor.accumulate(is_quote)
        following = quotes[1::2] + 1
        is_closed = is_end[following] | (letters[following] == _RETURN)
        if is_quoted[line_ends].any() or not (is_end[quotes[::2] - 1].all() and is_closed.all()):
            return None
        is_end &= ~is_quoted
    ends = np.flatnonzero(is_end)
    firsts = np.flatnonzero(letters[ends] == _NEW_LINE)
    is_empty = np.diff(line_ends) == 1 + (letters[line_ends[1:] - 1] == _RETURN)
    letters[ends] = 0
    cells = TextCells(lines.translate(None, b'"\r')[1:])
    return PackedRows(cells, 1 + firsts[:-1], np.diff(firsts) * ~is_empty)
