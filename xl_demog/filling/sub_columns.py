"""An input with a column for each sex, year or area, spread into a row for each."""

from collections.abc import Collection, Mapping, Sequence
from itertools import product

from xl_demog.errors import InputError
from xl_demog.filling.advice import advice, dimension_word
from xl_demog.filling.form import Form
from xl_demog.filling.refusals import listed
from xl_demog.filling.request import Request
from xl_demog.filling.source import Source
from xl_demog.locale import text
from xl_demog.tables.dimensions import AREA, SEX, TOTAL, YEAR, sex_of
from xl_demog.tables.grid import column_letter
from xl_demog.tables.headings import Header
from xl_demog.tables.packed_rows import packed
from xl_demog.tables.sub_headings import qualifiers_in

# A value for each dimension.
Part = Mapping[str, str]


class SubColumns:
    def __init__(self, form: Form, request: Request, source: Source, singles: Header) -> None:
        self.form, self.source, self.header = form, source, source.header
        self.total = text("fill.report.total", form.lang)
        table, header = source.table, source.header
        self.candidates = {name: header.candidates(name) for name in source.columns}
        self.candidates |= {name: singles.candidates(name) for name in source.singles}
        keys = {item.name for item in (table.age, *table.labels) if item} if table else set()
        marked = {n for n, at in self.candidates.items() if any(header.qualifiers[c] for c in at)}
        # The user who names one column answers for it.
        self.pinned = {n for n, at in self.candidates.items() if n in request.chosen and not at[1:]}
        self.inputs = [
            name
            for name in self.candidates
            if name not in keys | self.pinned
            # A single input beside a table, such as its date, serves all of it.
            and (name in marked or name in source.columns or table is None)
        ]
        for each in (header, singles):
            rivals = {
                name: at
                for name, at in each.rivals.items()
                if name in self.candidates and (name not in marked or name in keys or not at[1:])
            }
            header._replace(rivals=rivals).require_no_rivals(source.grid.name)
        self.for_any_sex = table.rules.for_any_sex if table else ()
        self.dimensions = [
            each for each in (AREA, YEAR, SEX) if set(self.values(each)) - {self.total}
        ]

    def values(self, dimension: str) -> list[str]:
        columns = sorted(at for name in self.inputs for at in self.candidates[name])
        found = [self.header.qualifiers[at].get(dimension, self.total) for at in columns]
        return list(dict.fromkeys(found))

    def spread(
        self, wanted: Mapping[str, Sequence[str]], by: Collection[str], names: Mapping[str, str]
    ) -> None:
        """`wanted` holds the values chosen, and `names` the name of each dimension's new column."""
        source = self.source
        choices = {each: wanted.get(each) or self.values(each) for each in self.dimensions}
        parts = [dict(zip(choices, each, strict=True)) for each in product(*choices.values())]
        whole = [part for part in parts if all(self._columns(n, part) for n in self.inputs)]
        if not whole:
            raise self._incomplete(max(parts, key=self._inputs_in))
        for dimension in self.dimensions:
            if dimension not in by and len(wanted.get(dimension, ())) != 1:
                whole = self._of_one_value(whole, dimension, names[dimension], dimension in wanted)
        taken = [self._taken(part) for part in whole]
        source.used.update(at for each in taken for at in each.values())
        source.used.update(at for name, at in source.inputs.items() if name not in self.inputs)
        if not self.dimensions:
            return
        self._say_what_was_taken(whole, by, names)
        body = source.body
        rows = [
            [row[each.get(at, at)] for at in range(len(self.header.headings) + len(source.added))]
            for each in taken
            for row in body.rows
        ]
        source.body = body._replace(rows=packed(rows), numbers=[*body.numbers] * len(whole))
        source.taken_from = [each for each in taken for _ in body.rows]
        for dimension in self.dimensions:
            if names[dimension] in source.added:
                raise InputError("fill.error.divided_twice", path=source.grid.name)
            source.add_column(names[dimension], [p[dimension] for p in whole for _ in body.rows])

    def _columns(self, name: str, part: Part) -> list[int]:
        qualifiers, columns = self.header.qualifiers, self.candidates[name]
        is_dated = any(YEAR in qualifiers[at] for at in columns)
        found = list(columns)
        for dimension, value in part.items():
            # One population may go with any year's deaths, but not with a sum of several years.
            if dimension == YEAR and not is_dated and (value.isdecimal() or value == self.total):
                continue
            if dimension != SEX or name not in self.for_any_sex:
                found = [at for at in found if qualifiers[at].get(dimension, self.total) == value]
            elif len(columns) > 1:
                found = [at for at in found if SEX not in qualifiers[at]]
            if dimension == YEAR and value == self.total and not self._all_dated():
                found = [at for at in found if TOTAL not in qualifiers[at]]
        return found

    def _all_dated(self) -> bool:
        qualifiers = self.header.qualifiers
        return all(any(YEAR in qualifiers[at] for at in self.candidates[n]) for n in self.inputs)

    def _inputs_in(self, part: Part) -> int:
        return sum(bool(self._columns(name, part)) for name in self.inputs)

    def _taken(self, part: Part) -> dict[int, int]:
        found = {name: self._columns(name, part) for name in self.inputs}
        rivals = {name: columns for name, columns in found.items() if columns[1:]}
        self.header._replace(rivals=rivals).require_no_rivals(self.source.grid.name)
        return {self.source.inputs[name]: columns[0] for name, columns in found.items()}

    def _of_one_value(
        self, whole: list[dict[str, str]], dimension: str, name: str, is_chosen: bool
    ) -> list[dict[str, str]]:
        """That of the columns named by the user; or else the total, or the only one."""
        values = self.values(dimension)
        named = {self._value_named(each, dimension, values) for each in self.pinned} - {""}
        named = named if len(named) == 1 else {self.total} if not is_chosen else set()
        found = [part for part in whole if part[dimension] in named]
        if not found and len(set(values) - {self.total}) > 1:
            offered = list(dict.fromkeys(part[dimension] for part in whole))
            several = max(self.inputs, key=lambda each: len(self.candidates[each]))
            raise InputError(
                "fill.error.sub_columns",
                path=self.source.grid.name,
                label=self._label(several),
                found=self._described(several),
                advice=advice(self.form, dimension_word(name, self.form.lang), offered),
            )
        return found or whole

    def _value_named(self, name: str, dimension: str, values: Sequence[str]) -> str:
        own = qualifiers_in(self.header.headings[self.candidates[name][0]]).get(dimension, "")
        if not own or name in self.for_any_sex:
            return ""
        is_same = (lambda value: sex_of(value) == sex_of(own)) if dimension == SEX else own.__eq__
        return next(filter(is_same, values), "")

    def _say_what_was_taken(
        self, whole: Sequence[Part], by: Collection[str], names: Mapping[str, str]
    ) -> None:
        for dimension in self.dimensions:
            values = list(dict.fromkeys(part[dimension] for part in whole))
            name = dimension_word(names[dimension], self.form.lang)
            if dimension not in by or len(values) < len(self.values(dimension)):
                self._note("chosen", name=name, values=listed(values))
        if any(part.get(YEAR, self.total) != self.total for part in whole):
            for name in self.inputs:
                if not any(YEAR in self.header.qualifiers[at] for at in self.candidates[name]):
                    self._note("any_year", heading=self._described(name))

    def _note(self, key: str, **details: object) -> None:
        self.source.notes.append(text(f"fill.note.{key}", self.form.lang, **details))

    def _incomplete(self, part: Part) -> InputError:
        name = next(name for name in self.inputs if not self._columns(name, part))
        return InputError(
            "fill.error.no_sub_column",
            path=self.source.grid.name,
            label=self._label(name),
            part=", ".join(part.values()),
            found=self._described(name),
            option=" ".join(
                f"--column {each}={column_letter((self._columns(each, part) or columns)[0])}"
                for each, columns in self.candidates.items()
                if each in self.inputs
            ),
        )

    def _label(self, name: str) -> str:
        return self.form.label(self.form.layout.items[name])

    def _described(self, name: str) -> str:
        return listed([self.header.describe(at) for at in self.candidates[name]])
