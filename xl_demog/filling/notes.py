"""What was assumed or left out, in sentences that go into the output."""

from collections.abc import Iterator, Sequence

from xl_demog.filling.form import Form
from xl_demog.filling.refusals import listed
from xl_demog.filling.source import Source
from xl_demog.functions.cells import excerpt
from xl_demog.locale import text
from xl_demog.tables.grid import Grid, cell_text
from xl_demog.tables.packed_rows import packed

# The heading of the column, or of the sheet, in which `tabulate` says what it assumed.
_CARRIED = "notes"
_MOST_LISTED, _MOST_CARRIED = 6, 40


def carried_notes(form: Form, grids: Sequence[Grid]) -> list[str]:
    """Those of `tabulate`, so that they reach whoever reads the estimate."""
    found = [
        cell_text(cell)
        for grid in grids
        if (column := _notes_column(grid)) is not None
        for cell in packed(grid.rows).only(slice(1, None)).column(column).cells
        if cell != ""
    ]
    # In a CSV summary they follow one another in one cell.
    notes = [note + "." * note[-1:].isalnum() for note in dict.fromkeys(found)]
    notes = [*notes[:_MOST_CARRIED], *["…"] * (len(notes) > _MOST_CARRIED)]
    return [text("fill.note.carried", form.lang, note=note) for note in notes]


def _notes_column(grid: Grid) -> int | None:
    first = grid.rows[0] if grid.rows else []
    return len(first) - 1 if first[-1:] == [_CARRIED] else None


def passed_over(form: Form, grids: Sequence[Grid], sources: Sequence[Source]) -> Iterator[str]:
    """The columns, totals, notes and sheets that were not needed."""
    for source in sources:
        grid, header, lang = source.grid, source.header, form.lang
        beside = [s for s in sources if s.grid is grid and s.header.row == header.row]
        used = {at for each in beside for at in each.used} | {_notes_column(grid)}
        ignored = [name for at, name in enumerate(header.headings) if name and at not in used]
        if ignored and source is beside[-1]:
            yield text("fill.report.ignored", lang, path=grid.name, names=listed(ignored))
        if source.body.skipped:
            rows = [_row(form, grid, row) for row in source.body.skipped[: _MOST_LISTED + 1]]
            yield text("fill.report.skipped", lang, path=grid.name, rows=listed(rows))
    read = {(source.grid.path, source.grid.sheet) for source in sources}
    unused = [g for g in grids if (g.path, g.sheet) not in read and g.rows[:1] != [[_CARRIED]]]
    if unused:
        yield text("fill.report.unused", form.lang, names=listed([grid.name for grid in unused]))


def _row(form: Form, grid: Grid, number: int) -> str:
    words = excerpt(" ".join(cell_text(cell) for cell in grid.rows[number - 1] if cell != ""))
    row = grid.origin(number - 1, 0)[0] + 1 if grid.origin else number
    return text("fill.report.row", form.lang, row=row, words=words)


def split_notes(notes: Sequence[Sequence[str]]) -> tuple[list[str], list[list[str]]]:
    """Those that every area has, and each area's own."""
    common = [note for note in notes[0] if all(note in each for each in notes)]
    return common, [[note for note in each if note not in common] for each in notes]
