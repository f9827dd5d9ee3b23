"""What a layout is made of. One layout serves templates and papers, in each language and edition.

Formulas are written without the "=", and name cells in square brackets:

    [tgf]        a single cell, or a column's cell in this row
    [lx-1]       the row above; [lx+1], the row below
    [lx*]        the whole column
    [lx<] [lx>]  the column from its top to this row; from this row to its end
    [lx#3]       its third cell; [lx#3:8], its third to eighth
    [lx..ex]     the rectangle from one column to another
    [l5?]        an optional input, as "" when blank (some hosts pass a blank cell as 0)
    [#]          this row's number in its table, from 1
    [:open]      the text `word.open` in the workbook's language
    [lima.tgf]   a cell of another part of the workbook

A range of inputs is read through a copy, in which a blank is "". A `word` may hold cells in
braces: {place} as it is, {ex:1} to one decimal, {q5*1000:0} scaled, {total:count} with its
thousands spaced, {date:year}, and {confidence_level:%} as a percentage without the sign.

Texts are found by name in the layout's file of texts, then in `book.toml`: `label.NAME` and
`hint.NAME` for cells, `heading.NAME` for blocks, and `sheet`, `note`, `check`, `remark`, `word`.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal, NamedTuple

from xl_demog.layout.input_types import Kind, Number

COUNT = "#,##0"
TEXT = "General"
# A table of more rows has its headings frozen, and its spare rows are not printed.
LONG_TABLE = 40

# In a table, a function of the row's index, from 0. It may return None for an empty cell.
Formula = str | Callable[[int], str | None]


def at_row(formula: Formula | None, row: int) -> str | None:
    return formula(row) if callable(formula) else formula


def decimals(places: int) -> str:
    return f"{COUNT}.{'0' * places}" if places else COUNT


class Columns(NamedTuple):
    """One column of a function's table. Neighbours that name the same call share one array."""

    call: str
    column: str


class Array(NamedTuple):
    """A call that fills, exactly, the neighbouring columns that name it."""

    call: str


class Cell(NamedTuple):
    """Among `Fixed` values, one that is read from the cell of this name."""

    name: str


class Word(NamedTuple):
    """A value that is the text of a locale key, such as `word.total`."""

    key: str


@dataclass(frozen=True)
class Item:
    """A single cell in `Fields`, or a column in a `Table`. Its name is its defined name."""

    name: str
    _: KW_ONLY
    format: str | Callable[[int], str] = TEXT
    label: str = ""  # another name to find the texts under
    span: int = 1
    align: Literal["left", "center", "right"] = "right"


@dataclass(frozen=True)
class Input(Item):
    """Never merged: in `Fields`, a `span` leaves room on its right for a long text."""

    kind: Kind = field(default_factory=Number)
    _: KW_ONLY
    default: Any = None
    optional: bool = False


@dataclass(frozen=True)
class Fixed(Item):
    """A constant, or a column of them."""

    value: Any


@dataclass(frozen=True)
class Result(Item):
    """`formula` is plain Excel 2016. The add-in edition has `call` in its place, if there is one.

    With no formula, the standalone edition leaves the result out. The cell is empty unless the
    block's gate, or `gate` in its place, is open and `when` holds; an array heeds the gate alone.
    """

    formula: Formula | None
    _: KW_ONLY
    call: str | Columns | Array | None = None
    gate: str | None = None
    when: str = ""
    headline: bool = False
    may_refuse: bool = False  # a #DEMOG! here is expected, and no matter for the status line
    caption: str = ""  # a cell whose words stand for its label, in `Fields` and in the report


@dataclass(frozen=True)
class Fields:
    """Single cells, a row each: label, value, hint."""

    name: str
    items: Sequence[Item]
    gate: str = "[ready]"
    label_span: int = 3


@dataclass(frozen=True)
class Table:
    """Columns. With inputs it also gives `[NAME_used]`, row by row, and `[NAME_count]`.

    A row is used when it has an input that the template did not prefill. `totals` maps a column's
    name to the formula beneath it, which is named `[COLUMN_total]`.
    """

    name: str
    rows: int
    items: Sequence[Item]
    gate: str = "[ready]"
    when: str = ""
    totals: Mapping[str, str] = field(default_factory=dict)
    fewest_rows: int = 1
    headings: bool = True
    tight: bool = False  # no empty row beneath, so that the next table continues it
    printed_rows: int = 0  # the fewest to print, where a long table outgrows its inputs

    def __post_init__(self) -> None:
        if any(item.span > 1 for item in self.inputs):
            raise ValueError(f"a merged input of {self.name} would swallow a pasted column")
        if self.inputs and (self.totals or self.tight or not self.headings):
            raise ValueError(f"the inputs of {self.name} need headings above and a gap beneath")

    @property
    def inputs(self) -> list[Input]:
        return [item for item in self.items if isinstance(item, Input)]

    @property
    def is_long(self) -> bool:
        return self.rows > LONG_TABLE and self.headings


class Check(NamedTuple):
    """Shuts its gate with the text `check.NAME` when `fails` holds, in any used row of `table`.

    Checks run in order and stop at the first that fails, so each may rely on those before.
    """

    name: str
    fails: str
    table: str = ""


@dataclass(frozen=True)
class Gate:
    """`[NAME]` is TRUE when `inputs` (cells and tables) are valid and no check fails."""

    name: str = "ready"
    checks: Sequence[Check] = ()
    inputs: Sequence[str] = ()


@dataclass(frozen=True)
class Status:
    """A line that prompts for data, names the first problem or warning, or says all is well.

    Each gate opens only after the one before, so a later gate may check what an earlier one let
    be computed. The layout's first gate also takes every input that no gate lists.
    """

    gates: Sequence[Gate] = (Gate(),)
    name: str = "status"


class Remark(NamedTuple):
    """Shows `remark.NAME` when `warns` holds, else `remark.NAME_ok`. It does not stop results.

    One that `informs` says what was assumed, and the status line does not count it.
    """

    name: str
    warns: str
    when: str = ""
    addin_only: bool = False
    informs: bool = False


@dataclass(frozen=True)
class Remarks:
    items: Sequence[Remark]
    gate: str = "[ready]"
    name: str = "remarks"


@dataclass(frozen=True)
class Note:
    """A paragraph. The standalone edition prefers `note.NAME_standalone`, if it exists."""

    name: str


@dataclass(frozen=True)
class Line:
    """A formula's words across the sheet, under `heading.NAME` if there is one."""

    name: str
    formula: str
    look: Literal["plain", "sentence", "status"] = "plain"
    letters: Sequence[int] = (100,)  # the length of each paragraph that it needs room for


class Series(NamedTuple):
    """`x`, `y` and the limits are names or formulas. A single cell beside a column repeats.

    In a chart of "lines" it takes the rows with numbers in which `when` holds. With none, it hides
    under the first point of the first series, so list points before lines.
    """

    x: str
    y: str
    label: str = ""
    when: str = ""
    style: Literal["", "solid", "dashed", "points", "joined"] = ""
    low: str = ""  # with `high`, the ends of error bars
    high: str = ""
    colour: int | None = None  # another series' place in the chart, to share its colour
    muted: bool = False  # pale grey, for what the estimate leaves out
    in_legend: bool = True


@dataclass(frozen=True)
class Chart:
    """Its texts are `chart.NAME` and, for the axes, `chart.NAME_x` and `chart.NAME_y`.

    A "pyramid" has its first series on the left, and reaches as far on both sides as its longest
    bar, or that of the pyramid `scaled_with` it. An end of a range that is None is automatic.
    """

    name: str
    kind: Literal["columns", "bars", "stacked", "lines", "pyramid"]
    series: Sequence[Series]
    rows: int = 16
    format: str = "General"
    log: bool = False
    x_format: str = "0"
    x_range: tuple[float | None, float | None] = (None, None)
    y_range: tuple[float | None, float | None] = (None, None)
    scaled_with: str = ""


@dataclass(frozen=True)
class Beside:
    """`left` takes `split` columns; after an empty one, `right` takes the rest."""

    left: Sequence["Block"]
    right: Sequence["Block"]
    split: int = 6


Block = Fields | Table | Status | Remarks | Note | Line | Chart | Beside


@dataclass(frozen=True)
class Sheet:
    """Its tab is `sheet.NAME`, above it stand `title.NAME` and, if it exists, `subtitle.NAME`."""

    name: str
    blocks: Sequence[Block]
    widths: Sequence[float] = (12.3,) * 13
    is_one_page: bool = False


@dataclass(frozen=True)
class Layout:
    name: str
    sheets: Sequence[Sheet]
    texts: str = ""  # its file of texts, if not NAME/template
    # Working that nobody would read. It goes on the hidden sheet, with no labels or defined names.
    hidden: Sequence[Fields | Table] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "texts", self.texts or f"{self.name}/template")

    @property
    def blocks(self) -> list[Block]:
        return [block for sheet in self.sheets for block in flatten(sheet.blocks)]

    @property
    def items(self) -> dict[str, Item]:
        holders = (block for block in self.blocks if isinstance(block, Fields | Table))
        return {item.name: item for block in holders for item in block.items}

    @property
    def statuses(self) -> list[Status]:
        return [block for block in self.blocks if isinstance(block, Status)]

    def table_of(self, name: str) -> Table | None:
        """The table of that name, or with a column of that name."""
        tables = [block for block in (*self.blocks, *self.hidden) if isinstance(block, Table)]
        holders = (table for table in tables if any(item.name == name for item in table.items))
        return next((table for table in tables if table.name == name), next(holders, None))

    @property
    def has_standalone(self) -> bool:
        """False where formulas can give none of the headline results."""
        results = [item for item in self.items.values() if isinstance(item, Result)]
        headlines = [result for result in results if result.headline] or results
        return any(result.formula is not None for result in headlines)


@dataclass(frozen=True)
class Part:
    """A layout and what its inputs hold. `scope` prefixes its defined names: `lima_tgf`.

    The tabs of a part with a scope carry the text `part.SCOPE`.
    """

    layout: Layout
    values: Mapping[str, Any] = field(default_factory=dict)
    scope: str = ""


def cells(*items: Item) -> Fields:
    """Hidden single cells, under no gate."""
    return Fields("", items, gate="")


def flatten(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Beside):
            yield from flatten([*block.left, *block.right])
        else:
            yield block
