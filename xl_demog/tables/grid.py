"""The cells of one CSV file or worksheet, and the limits on them."""

from collections.abc import Callable, Sequence
from pathlib import PurePath
from typing import NamedTuple

from xl_demog.errors import LimitError
from xl_demog.functions.cells import Cell

MEGABYTE = 2**20
# Of a text file, and of a workbook's sheets once uncompressed.
LARGEST_TEXT, LARGEST_SHEETS = 50 * MEGABYTE, 100 * MEGABYTE
MOST_ROWS, MOST_CELLS = 1_048_576, 10_000_000
# Stands for a formula whose result the file does not hold, which is not a blank.
UNCALCULATED = "=?"


class Grid(NamedTuple):
    """`rows[0]` is row 1, as a spreadsheet shows the file. A cell is text, a float or a date.

    Text is trimmed, and a blank is "". Rows differ in length. A text file has no `sheet`, and a
    worksheet no `encoding` or `delimiter`. A grid that was rearranged has an `origin`, which gives
    the row and column, from 0, that a cell has in the file. Where it `hides_superscripts`, the
    text 960 with a raised 1 is "9601".
    """

    path: str
    rows: Sequence[list[Cell]]
    sheet: str = ""
    encoding: str = ""
    delimiter: str = ""
    origin: Callable[[int, int], tuple[int, int]] | None = None
    hides_superscripts: bool = False

    @property
    def name(self) -> str:
        """Without its folder, since a message may end up in a workbook that is sent on."""
        file = PurePath(self.path).name
        return f"{file} [{self.sheet}]" if self.sheet else file


def require_size(path: str, rows: int, cells: int) -> None:
    if rows > MOST_ROWS or cells > MOST_CELLS:
        raise LimitError(
            "table_files.error.many_cells", path=path, rows=MOST_ROWS, cells=MOST_CELLS
        )


def cell_text(cell: Cell) -> str:
    """A heading, name or code as it shows: 3, not 3.0."""
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
