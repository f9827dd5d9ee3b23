"""The rows of one table, ready to be read a column at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from xl_demog.filling.form import InputTable
from xl_demog.functions.cells import Cell
from xl_demog.tables.body import Body
from xl_demog.tables.grid import Grid, column_letter
from xl_demog.tables.headings import Header
from xl_demog.tables.packed_rows import packed


@dataclass
class Source:
    """Rows under one header. `table` is None where they hold single inputs alone."""

    table: InputTable | None
    grid: Grid
    header: Header
    body: Body
    # The column of each of the table's inputs, and of each single input.
    columns: dict[str, int]
    singles: dict[str, int]
    areas: list[int] = field(default_factory=list)
    # The column of ages beside a table that has none, read to see that the rows are in order.
    order: int | None = None
    # By name, the columns added past the header's, from sub-headings and the labels of blocks.
    added: dict[str, int] = field(default_factory=dict)
    # Where a row of the file became several: for each, the file's column behind each of ours.
    taken_from: Sequence[Mapping[int, int]] = ()
    # The file's columns that were read, and its rows that have more cells than headings.
    used: set[int] = field(default_factory=set)
    long_rows: set[int] = field(default_factory=set)
    # The names in --by and --where that it has a column for.
    divided_by: set[str] = field(default_factory=set)
    # What was assumed or left out, as sentences.
    notes: list[str] = field(default_factory=list)

    @property
    def inputs(self) -> dict[str, int]:
        return self.columns | self.singles

    def cells(self, column: int) -> list[Cell]:
        coded = self.body.rows.column(column)
        return list(coded.by_row(coded.cells))

    def distinct(self, column: int) -> list[Cell]:
        return self.body.rows.column(column).cells

    def keep(self, positions: Sequence[int]) -> None:
        self.body = self.body.only(positions)
        self.taken_from = [self.taken_from[at] for at in positions] if self.taken_from else ()

    def add_column(self, name: str, cells: Sequence[Cell]) -> None:
        self.added[name] = width = len(self.header.headings) + len(self.added)
        rows = [[*row[:width], cell] for row, cell in zip(self.body.rows, cells, strict=True)]
        self.body = self.body._replace(rows=packed(rows))

    def heading(self, column: int) -> str:
        added = {at: name for name, at in self.added.items()}
        columns = self._behind(column)
        shown = self.header.cores if columns[1:] else self.header.headings
        return added.get(column) or shown[columns[0]]

    def _behind(self, column: int) -> list[int]:
        return [*dict.fromkeys(each.get(column, column) for each in self.taken_from)] or [column]

    def describe(self, column: int) -> str:
        if column >= len(self.header.headings) or self.grid.origin:
            return self.heading(column)
        return ", ".join(map(self.header.describe, self._behind(column)))

    def place(self, at: int, column: int | None = None) -> tuple[int, str]:
        """The row that a cell of the body has in the file, and words for its column."""
        number = self.body.numbers[at]
        if column is not None and self.taken_from:
            column = self.taken_from[at].get(column, column)
        if self.grid.origin:
            row, across = self.grid.origin(number - 1, column or 0)
            return row + 1, column_letter(across)
        if column is None or column >= len(self.header.headings):
            return number, ""
        return number, self.header.describe(column)
