"""Which sex, year or area of a table is read: `--by`, `--where`, and a total where neither says.

A table may be divided by a column, by sub-headings or by the labels of its blocks. The last two
become columns here, so that all three are chosen alike.
"""

from collections.abc import Collection, Mapping, Sequence
from functools import cache

from xl_demog.errors import InputError
from xl_demog.filling.advice import advice, dimension_word
from xl_demog.filling.form import Form
from xl_demog.filling.refusals import as_typed, listed
from xl_demog.filling.request import Request
from xl_demog.filling.source import Source
from xl_demog.filling.sub_columns import SubColumns
from xl_demog.locale import text
from xl_demog.tables.dimensions import AREA, SEX, TOTAL, ZONE, dimension_named, sex_of, sexes_of
from xl_demog.tables.grid import Grid, column_letter
from xl_demog.tables.headings import Header, Wanted, match_headings
from xl_demog.tables.names import area_key
from xl_demog.tables.values import name_of


class Selection:
    def __init__(
        self, form: Form, request: Request, grid: Grid, header: Header, singles: Header
    ) -> None:
        self.form, self.request, self.singles = form, request, singles
        self.grid, self.header = grid, header
        self.where = dict(request.where)
        # The option for a single input `sex` also says which sex to read.
        is_free = not any(dimension_named(name) == SEX for name in (*request.by, *request.where))
        self.is_sex_implied = is_free and SEX in request.given and request.chosen.get(SEX) != ""
        if self.is_sex_implied:
            self.where[SEX] = [request.given[SEX]]
        found = {name: self._column_named(name) for name in (*request.by, *self.where)}
        self.named = {name: at for name, at in found.items() if at is not None}

    @property
    def columns(self) -> list[int]:
        """The file's own columns that rows are chosen or grouped by."""
        return list(dict.fromkeys(self.named.values()))

    def _column_named(self, name: str) -> int | None:
        header = self.header
        found = match_headings(header.headings, [Wanted(name, chosen=name)])
        columns = found.candidates(name) if found.columns else []
        if not columns and (dimension := dimension_named(name)):
            named = (dimension_named(each.rpartition(" / ")[2]) for each in header.headings)
            columns = [at for at, each in enumerate(named) if each == dimension]
        if len(columns) > 1:
            letter, several = column_letter(columns[0]), ", ".join(map(header.describe, columns))
            option = f"--by {letter}" if name in self.request.by else f"--where {letter}=…"
            raise InputError("fill.error.several_area_columns", found=several, option=option)
        return columns[0] if columns else None

    def apply(self, source: Source, sections: Mapping[str, Sequence[str]]) -> None:
        """Leaves in `source` the rows and columns that were chosen."""
        total = text("fill.report.total", self.form.lang)
        for dimension, names in sections.items():
            source.add_column(dimension, [name or total for name in names])
        sub_columns = SubColumns(self.form, self.request, source, self.singles)
        # Sub-headings of area beside blocks of area are most often urban and rural.
        renamed = {
            each: ZONE if each == AREA in sections else each for each in sub_columns.dimensions
        }
        meanings = self._meanings({*sections, *renamed.values()})
        by = {meanings[name] for name in self.request.by if name in meanings}
        where = {meanings[name]: each for name, each in self.where.items() if name in meanings}
        for name, column in self.named.items():
            if name in self.where:
                self._keep(source, name, column, self.where[name])
        for dimension in sections.keys() & where.keys():
            self._keep(source, self._word(dimension), source.added[dimension], where[dimension])
        wanted = {
            own: self._matching(self._word(name), sub_columns.values(own), where[name])
            for own, name in renamed.items()
            if name in where
        }
        sub_columns.spread(wanted, [own for own, name in renamed.items() if name in by], renamed)
        columns = self.named | {name: source.added[each] for name, each in meanings.items()}
        source.areas = [columns[name] for name in self.request.by if name in columns]
        source.divided_by = set(columns)
        source.used.update(self.columns)
        for dimension in [each for each in sections if each not in by and each not in where]:
            self._keep_the_total(source, dimension)
        if SEX in source.added and SEX in self.form.singles and SEX not in self.request.given:
            source.singles.setdefault(SEX, source.added[SEX])

    def _word(self, dimension: str) -> str:
        return dimension_word(dimension, self.form.lang)

    def _meanings(self, dimensions: Collection[str]) -> dict[str, str]:
        """The added column that each name stands for. Areas go by any name, such as `province`."""
        meanings: dict[str, str] = {}
        for name in (*self.request.by, *self.where):
            own = dimension_named(name) or AREA
            tried = [own, *{AREA: [ZONE], ZONE: [AREA]}.get(own, [])]
            free = [each for each in tried if each in dimensions and each not in meanings.values()]
            if free and name not in self.named:
                meanings[name] = free[0]
        return meanings

    def _matching(self, name: str, values: Sequence[str], typed: Sequence[str]) -> list[str]:
        sexes = sexes_of(values)
        found = []
        for each in typed:
            fits = [value for value in values if area_key(value) == area_key(each)]
            fits = fits or [value for value in values if sexes.get(value, "?") == sex_of(each)]
            if not fits:
                raise InputError(
                    "fill.error.no_such_value",
                    path=self.grid.name,
                    name=name,
                    value=each,
                    values=listed([*values], 12),
                    where=as_typed(f"{name}={''.join(values[:1])}"),
                )
            found += fits
        return found

    def _keep(self, source: Source, name: str, column: int, typed: Sequence[str]) -> None:
        names = list(map(cache(name_of), source.cells(column)))
        values = [value for value in dict.fromkeys(names) if value]
        if self.is_sex_implied and name == SEX and len(values) < 2:
            # A column with one value is a single input, and the option overrules it.
            if values and sex_of(values[0]) not in ("", sex_of(typed[0])):
                self._note(source, "overruled", value=values[0], option=f"--sex {typed[0]}")
            return
        if "" in names:
            row, where = source.place(names.index(""), column)
            cause = text("fill.error.no_value", self.form.lang)
            raise InputError(
                "fill.error.at_cell", path=self.grid.name, row=row, column=where, cause=cause
            )
        heading = source.heading(column) if column < len(self.header.headings) else name
        kept = self._matching(heading, values, typed)
        source.keep([at for at, each in enumerate(names) if each in kept])
        if len(kept) < len(values):
            self._note(source, "chosen", name=heading, values=listed(kept))

    def _keep_the_total(self, source: Source, dimension: str) -> None:
        """Blocks that nothing tells apart must not be read as one table."""
        column, word = source.added[dimension], self._word(dimension)
        rows = {(*(row[at] for at in source.areas), row[column]) for row in source.body.rows}
        if len(rows) == len({row[:-1] for row in rows}):
            return
        values = list(dict.fromkeys(source.distinct(column)))
        totals = [value for value in values if sex_of(value) == TOTAL]
        if not totals:
            cause = advice(self.form, word, values)
            raise InputError("fill.error.blocks", path=self.grid.name, advice=cause)
        self._keep(source, word, column, totals)

    def _note(self, source: Source, key: str, **details: object) -> None:
        source.notes.append(text(f"fill.note.{key}", self.form.lang, **details))
