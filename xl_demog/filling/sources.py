"""From the headings that were found to the rows that are to be read."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise

from xl_demog.errors import InputError
from xl_demog.filling.finding import Find, find_all, labelled_ages, shown, wanted_singles
from xl_demog.filling.form import Form
from xl_demog.filling.refusals import as_typed, listed
from xl_demog.filling.request import Request
from xl_demog.filling.selection import Selection
from xl_demog.filling.source import Source
from xl_demog.functions.cells import Cell, excerpt
from xl_demog.layout import Input, Item
from xl_demog.layout.input_types import AgeLabel, Number, Text
from xl_demog.locale import fold, text
from xl_demog.tables.body import find_body, is_note, says_total, without_totals
from xl_demog.tables.dimensions import FEMALE, SEX, YEAR, dimension_named, sexes_of
from xl_demog.tables.grid import Grid, cell_text
from xl_demog.tables.headings import Header, Wanted, match_headings, synonyms
from xl_demog.tables.packed_rows import packed
from xl_demog.tables.sections import find_sections, name_on_total
from xl_demog.tables.values import MISSING, age_of, is_age, name_of

_ORDER = "_order"
_FEWEST_CODES, _MOST_CODES = 5, 25
_SAYS_GROUPS = re.compile(r"grup|group|quinquen|faixa|cod")


def find_sources(form: Form, grids: Sequence[Grid], request: Request) -> list[Source]:
    _require_known(form, request)
    finds = find_all(form, grids, request)
    sources = [_source(form, find, finds, request) for find in finds]
    headings = shown(sources[0].header) if sources else ""
    for option, names in (("--by", request.by), ("--where", request.where)):
        for name in names:
            if not any(name in source.divided_by for source in sources):
                raise InputError(
                    "fill.error.no_area_column", option=option, name=name, headings=headings
                )
    for source in sources:
        _require_same_divisions(source, sources, request)
    for name, heading in request.chosen.items():
        if heading and not any(name in source.inputs for source in sources):
            raise InputError("fill.error.no_such_column", name=heading, headings=headings)
    return sources


def _require_known(form: Form, request: Request) -> None:
    names = [item.name for table in form.tables for item in table.columns] + list(form.singles)
    for name in request.chosen:
        if name not in names:
            choices = ", ".join(names)
            raise InputError("common.error.not_choice", "--column", value=name, choices=choices)


def _require_same_divisions(source: Source, sources: Sequence[Source], request: Request) -> None:
    """Another table may serve every area, but another part of the same table may not."""
    beside = [each for each in sources if each.table and each.table is source.table]
    needed = {name for each in beside for name in each.divided_by}
    needed -= {name for name in request.where if dimension_named(name) == YEAR}
    needed |= set(request.by) if source.areas else set()
    for name in sorted(needed - source.divided_by):
        raise InputError(
            "fill.error.not_divided",
            path=source.grid.name,
            name=name,
            headings=shown(source.header),
        )


def _source(form: Form, find: Find, finds: Sequence[Find], request: Request) -> Source:
    table, grid, header, title = find
    near = [other.header for other in finds if other.grid is grid]
    level = [each for each in near if each.row == header.row]
    taken = {at for each in level for name in each.columns for at in each.candidates(name)}
    free = ["" if at in taken else core for at, core in enumerate(header.cores)]
    singles = match_headings(free, wanted_singles(form, request))
    items = form.layout.items
    holders = header if table else singles
    age = header.columns.get(table.age.name) if table and table.age else None
    numbers = [name for name in holders.columns if _is_kind(items[name], Number)]
    # A record is a row of codes, and may have no number at all.
    if age is None and any(_is_kind(items[name], Text) for name in holders.columns):
        numbers = list(holders.columns)
    figures = [at for name in numbers for at in holders.candidates(name) if at != age]
    figures = figures or list(holders.columns.values())
    selection = Selection(form, request, grid, header, singles)
    ends = (each.row + 1 - each.height for each in near if each.row > header.row)
    body = find_body(grid, header, figures, age, selection.columns, min(ends, default=None))
    for name, at in holders.columns.items():
        if at != age and _is_kind(items[name], AgeLabel):
            body = without_totals(body, at)
    source = Source(table, grid, header, body, dict(header.columns), dict(singles.columns))
    if title:
        source.notes.append(_note(form, "from_title", path=grid.name, title=title))
    if table and any(label.name not in source.columns for label in table.labels):
        source.notes.append(_note(form, "in_order", path=grid.name))
    _skip_as_asked(form, source, request.skip)
    sections: dict[str, list[str]] = {}
    if age is not None:
        source.body, sections = find_sections(grid, header, source.body, figures, age)
    if not source.body.rows:
        raise InputError("fill.error.no_rows", path=grid.name, row=header.row + 1)
    if table is not None and table.is_positional:
        source.order = match_headings(free, [Wanted(_ORDER, synonyms("ages"))]).columns.get(_ORDER)
    source.long_rows = _long_rows(source)
    for column in selection.columns:
        _name_every_row(source, column, figures)
    if age is not None and _has_ages_merged(source, age, selection.columns):
        _name_every_row(source, age, figures)
    _choose_alternative(form, source, request)
    _pass_over_the_respondents_sex(form, source, request)
    selection.apply(source, sections)
    if table and table.age and age is not None and table.age.name not in request.chosen:
        _require_no_codes(form, source, table.age)
    return source


def _note(form: Form, key: str, **details: object) -> str:
    return text(f"fill.note.{key}", form.lang, **details)


def _is_kind(item: Item, kind: type) -> bool:
    return isinstance(item, Input) and isinstance(item.kind, kind)


def _skip_as_asked(form: Form, source: Source, asked: Sequence[str]) -> None:
    """A row goes by its number, or by the words in one of its cells."""
    if not asked:
        return
    labels = {fold(each) for each in asked if not each.isdecimal()}
    numbers = {int(each) for each in asked if each.isdecimal()}
    body, gone = source.body, {}
    for at, row in enumerate(body.rows):
        words = [cell_text(cell) for cell in row if cell != ""]
        if source.place(at)[0] in numbers or not labels.isdisjoint(map(fold, words)):
            place = {"row": source.place(at)[0], "words": excerpt(" ".join(words))}
            gone[body.numbers[at]] = text("fill.report.row", form.lang, **place)
    source.keep([at for at, number in enumerate(body.numbers) if number not in gone])
    source.body = source.body._replace(doubtful=[n for n in body.doubtful if n not in gone])
    if gone:
        rows = listed(list(gone.values()))
        source.notes.append(_note(form, "skipped_as_asked", path=source.grid.name, rows=rows))


def _long_rows(source: Source) -> set[int]:
    """An unquoted 1,478 in a file cut at commas moves every later cell one column on."""
    grid, body, width = source.grid, source.body, len(source.header.headings)
    if not grid.delimiter or grid.origin or body.rows.widths.max() <= width:
        return set()
    # What is pushed past the last heading may be a blank, which shows only beside other rows.
    usual = max(width, body.rows.widths.min())
    return {
        number
        for number, row in zip(body.numbers, body.rows, strict=True)
        if any(row[width:]) or (grid.delimiter == "," and len(row) > usual)
    }


def _name_every_row(source: Source, column: int, figures: Sequence[int]) -> None:
    """A pivot table, or merged cells, name an area once: on its first row, or on its total."""
    if "" not in source.distinct(column):
        return
    body, names = source.body, source.cells(column)
    if any(name != "" and len(list(run)) > 1 for name, run in groupby(names)):
        return
    named: dict[int, Cell] = dict(zip(body.numbers, names, strict=True))
    for number in body.skipped if column not in source.columns.values() else ():
        row = source.grid.rows[number - 1]
        if column < len(row) and row[column] != "" and not is_note(row, figures):
            is_last = says_total(row[column]) and number > body.numbers[0] and any(names)
            named[number] = "" if is_last else name_on_total(row[column]) or row[column]
    numbers = sorted(named)
    if named[numbers[0]] == "" and not any(names) and named[numbers[-1]] != "":
        numbers.reverse()
    current: Cell = ""
    for number in numbers:
        named[number] = current = current if named[number] == "" else named[number]
    rows = [
        [*row[:column], named[number], *row[column + 1 :]]
        for number, row in zip(body.numbers, body.rows, strict=True)
    ]
    source.body = body._replace(rows=packed(rows))


def _has_ages_merged(source: Source, age: int, divisions: Sequence[int]) -> bool:
    """Whether each age is written once, beside a row for each sex or area."""
    rows = source.body.rows
    return bool(source.body.doubtful) and any(
        all(row[at] != above[at] for above, row in pairwise(rows) if row[age] == "")
        for at in divisions
    )


def _choose_alternative(form: Form, source: Source, request: Request) -> None:
    """A whole life table has its rates, its probabilities and its survivors, and one is enough."""
    either = source.table.rules.either if source.table else ()
    given = [[name for name in names if name in source.columns] for names in either]
    if sum(map(bool, given)) < 2:
        return
    filled = {
        name: {
            at
            for column in source.header.candidates(name)
            for at, cell in enumerate(source.cells(column))
            if cell not in MISSING
        }
        for names in given
        for name in names
    }
    whole = [names for names in either if all(filled.get(name) for name in names)]
    whole.sort(key=lambda names: not any(map(request.chosen.get, names)))
    if not whole:
        return
    rows = set.intersection(*(filled[name] for name in whole[0]))
    spare = [name for name in filled if name not in whole[0] and filled[name] & rows]
    if spare and not any(map(request.chosen.get, spare)):
        used, unused = (_headings(source.header, names) for names in (whole[0], spare))
        source.notes.append(_note(form, "alternative", used=used, unused=unused))
        source.columns = {name: at for name, at in source.columns.items() if name not in spare}


def _pass_over_the_respondents_sex(form: Form, source: Source, request: Request) -> None:
    """Where women tell of their children, a column "Sex" in which only women have any is their own.

    The input's exact name, or its label, leaves no doubt that the children's is meant.
    """
    column = source.singles.get(SEX)
    serving = source.table.rules.for_any_sex if source.table else ()
    if column is None or not serving or SEX in request.chosen:
        return
    heading = source.header.headings[column]
    if heading == SEX or dimension_named(heading) != SEX:
        return
    assert source.table is not None
    counts = {at for name, at in source.columns.items() if name in source.table.rules.counts}
    counts -= {source.columns.get(name, -1) for name in serving}
    sexes = sexes_of({name_of(cell) for cell in source.distinct(column)})
    parents = {
        sexes.get(name_of(row[column]))
        for row in source.body.rows
        if any(re.search("[1-9]", cell_text(row[at])) for at in counts)
    }
    if parents == {FEMALE}:
        del source.singles[SEX]
        label = form.label(form.singles[SEX])
        option = as_typed(f"{SEX}={heading}")
        source.notes.append(_note(form, "own_sex", heading=heading, label=label, option=option))


def _headings(header: Header, names: Sequence[str]) -> str:
    return ", ".join(header.cores[header.columns[name]] for name in names)


def _require_no_codes(form: Form, source: Source, age: Item) -> None:
    """1, 2, 3 ... may number the age groups, whose labels are then in another column."""
    column = source.columns[age.name]
    if not _is_kind(age, AgeLabel):
        return
    groups = {age_of(cell) for cell in source.distinct(column) if is_age(cell)}
    starts = sorted(group.start for group in groups if group.start not in (98, 99))
    if not _FEWEST_CODES <= len(starts) <= _MOST_CODES or any(group.width for group in groups):
        return
    if starts[0] > 1 or starts[-1] - starts[0] >= len(starts):
        return
    labelled = labelled_ages(source.grid, source.header)
    heading = source.header.describe(column)
    if len(labelled) == 1:
        source.columns[age.name] = labelled[0]
        source.used.add(labelled[0])
        used = source.header.describe(labelled[0])
        source.notes.append(_note(form, "coded_ages", codes=heading, used=used))
    elif starts[0] or _SAYS_GROUPS.search(fold(heading)):
        raise InputError(
            "fill.error.coded_ages",
            path=source.grid.name,
            heading=heading,
            first=starts[0],
            last=starts[-1],
            option=f"{age.name}={heading.rpartition('(')[2][:-1]}",
        )
