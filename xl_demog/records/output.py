"""A job's tables as CSV, or as a workbook with a sheet for each, and its notes with them.

A table may have a million cells, so everything here works a column at a time.
"""

import io
import math
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise, zip_longest
from typing import Any, NamedTuple

import numpy as np

from xl_demog.errors import LimitError
from xl_demog.locale import fold
from xl_demog.methods.ages import AgeGroup
from xl_demog.methods.fitting.records import Floats, Indices
from xl_demog.records.job import Block, Job
from xl_demog.records.letters import Letters, as_lines, as_texts, of_numbers, of_texts
from xl_demog.tables.csv_dialect import guarded, quoted
from xl_demog.tables.grid import MOST_ROWS, column_letter
from xl_demog.tables.packed_rows import CodedColumn
from xl_demog.xlsx.characters import xml_safe

# The last column of a CSV file, and the last sheet of a workbook.
NOTES = "notes"
# A spreadsheet's cell holds 32,767.
LONGEST_NOTE = 30_000

# So many rows at a time stay in the processor's cache.
_BLOCK = 2**14


# NaN is a blank.
Column = Floats | CodedColumn


class Table(NamedTuple):
    headings: list[str]
    columns: list[Column]

    @property
    def height(self) -> int:
        return max(
            (len(c.codes if isinstance(c, CodedColumn) else c) for c in self.columns), default=0
        )


class Tabulation(NamedTuple):
    """`notes` say what was assumed or left out."""

    tables: dict[str, Table]
    notes: list[str]


def gather(job: Job) -> dict[str, Table]:
    """The areas in order, under the headings that they had in the records."""
    names = job.areas.names
    order = sorted(range(len(names)), key=lambda at: [*map(_natural, names[at]), *names[at]])
    rank = np.argsort(order)
    tables = {}
    for name in job.wanted:
        if block := job.blocks.get(name) or (name in job.tables and _block(job.tables[name])):
            rows = np.argsort(rank[block.areas], kind="stable")
            taken = (*block.columns, NOTES)
            headings = [f"{h}_area" if fold(h) in taken else h for h in job.areas.headings]
            areas, parts = block.areas[rows], zip(*names, strict=True)
            columns: list[Column] = [CodedColumn(list(part), areas) for part in parts]
            columns += [_plain(values, rows) for values in block.columns.values()]
            tables[name] = Table([*headings, *block.columns], columns)
    return tables


def _block(by_area: dict[int, list[Any]]) -> Block:
    rows = [row for own in by_area.values() for row in own]
    headings = dict.fromkeys(
        heading for shape in dict.fromkeys(map(tuple, rows)) for heading in shape
    )
    areas = np.repeat(np.array(list(by_area), np.intp), [len(own) for own in by_area.values()])
    return Block(areas, {heading: [row.get(heading) for row in rows] for heading in headings})


def _natural(name: str) -> str:
    if name.isascii() and name.isdigit():
        return name.zfill(20)
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), fold(name))


def _plain(values: Any, rows: Indices) -> Column:
    if isinstance(values, CodedColumn):
        return values._replace(codes=values.codes[rows])
    is_numeric = isinstance(values, np.ndarray) and values.dtype.kind in "biuf"
    if is_numeric or not any(issubclass(each, str | AgeGroup) for each in set(map(type, values))):
        return np.asarray(values, float)[rows]
    places = {value: at for at, value in enumerate(dict.fromkeys(values))}
    plain = [
        str(each) if isinstance(each, str | AgeGroup) else math.nan if each is None else float(each)
        for each in places
    ]
    return CodedColumn(plain, np.fromiter(map(places.__getitem__, values), np.intp)[rows])


def _written(
    labels: CodedColumn, text: Callable[[str], str], numbers: Callable[[Floats], list[str]]
) -> list[str]:
    """Each of its distinct cells."""
    figures = iter(numbers(np.array([v for v in labels.cells if not isinstance(v, str)], float)))
    return [text(each) if isinstance(each, str) else next(figures) for each in labels.cells]


def _fitted(notes: Sequence[str], cells: int) -> list[str]:
    """One a cell, and in the last cell all that are left."""
    lines = [" ".join(xml_safe(note).split()) for note in notes]
    if len(lines) > cells:
        lines[cells - 1 :] = [" | ".join(lines[cells - 1 :])]
    return [line[:LONGEST_NOTE] + "…" * (len(line) > LONGEST_NOTE) for line in lines]


def as_csv(made: Tabulation) -> bytes:
    """The first table. A line for the notes would be taken for data, so they go in a column."""
    table = next(iter(made.tables.values()))
    columns = list(map(_csv_letters, table.columns))
    headings = [quoted(h) if re.search('[,"\r\n]', h) else guarded(h) for h in table.headings]
    notes = list(map(quoted, _fitted(made.notes, table.height))) if table.height else []
    heading = ",".join(headings + [NOTES] * bool(table.height))
    # Each note is written with its own row, so that a long one does not widen the others.
    starts = [*range(len(notes)), *range(len(notes), table.height, _BLOCK), table.height]
    blocks = (
        as_lines([column(slice(*rows)) for column in columns], ",", f",{note}\r\n")
        for rows, note in zip_longest(pairwise(starts), notes, fillvalue="")
    )
    return b"".join([f"{heading}\r\n".encode("utf-8-sig", "replace"), *blocks])


def _csv_letters(column: Column) -> Callable[[slice], Letters]:
    if not isinstance(column, CodedColumn):
        return lambda rows: of_numbers(column[rows], unmistakable=True)
    letters = of_texts(_written(column, quoted, lambda each: as_texts(of_numbers(each, True))))
    return lambda rows: letters[column.codes[rows]]


def as_workbook(made: Tabulation) -> bytes:
    """openpyxl writes all but the rows of data."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font

    if any(table.height >= MOST_ROWS for table in made.tables.values()):
        raise LimitError("tabulate.error.long_sheet", limit=MOST_ROWS, option="--output")
    notes = _fitted(made.notes, MOST_ROWS - 1)
    tables = made.tables | {NOTES: Table([NOTES], [CodedColumn([*notes], np.arange(len(notes)))])}
    workbook, rows = Workbook(write_only=True), {}
    for number, (name, table) in enumerate(tables.items(), 1):
        sheet = workbook.create_sheet(name)
        sheet.freeze_panes = "A2"
        cells = [WriteOnlyCell(sheet, xml_safe(heading)) for heading in table.headings]
        for at, (cell, column) in enumerate(zip(cells, table.columns, strict=True)):
            cell.data_type, cell.number_format, cell.font = "s", "@", Font(bold=True)
            labels = column.cells if isinstance(column, CodedColumn) else []
            longest = max(len(v) for v in (cell.value, *labels) if isinstance(v, str))
            width = min(max(longest + 3, 13), 85 if name == NOTES else 50)
            sheet.column_dimensions[column_letter(at)].width = width
        sheet.append(cells)
        sample = WriteOnlyCell(sheet)
        if name == NOTES:
            sample.alignment = Alignment(wrap_text=True, vertical="top")
        else:
            sample.number_format = "@"
        rows[f"xl/worksheets/sheet{number}.xml"] = _sheet_rows(table, sample.style_id)
    frame, saved = io.BytesIO(), io.BytesIO()
    workbook.save(frame)
    with (
        zipfile.ZipFile(frame) as parts,
        zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        for part in parts.namelist():
            before, end, after = parts.read(part).partition(b"</sheetData>")
            archive.writestr(part, before + "".join(rows.get(part, ())).encode() + end + after)
    return saved.getvalue()


def _sheet_rows(table: Table, text_style: int) -> Iterator[str]:
    from xl_demog.xlsx.row_text import inline_cell, number_cell, rows_as_text

    def numbers(values: Floats) -> list[str]:
        return list(map(number_cell, as_texts(of_numbers(values))))

    def cells(column: Column) -> list[str]:
        if not isinstance(column, CodedColumn):
            return numbers(column)
        written = _written(column, partial(inline_cell, style=text_style), numbers)
        return list(column.by_row(written))

    columns = {column_letter(at): cells(column) for at, column in enumerate(table.columns)}
    return rows_as_text(range(2, table.height + 2), columns)
