"""One source, read a column at a time and each distinct cell once, and given area by area."""

import contextlib
from array import array
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import pairwise
from types import NoneType
from typing import Any, NamedTuple

from xl_demog.errors import InputError
from xl_demog.filling import age_sums
from xl_demog.filling.advice import on_repeated_rows
from xl_demog.filling.age_plan import Plan, plan_ages, plan_as_is
from xl_demog.filling.area_names import Area, rows_by_name
from xl_demog.filling.column_values import read_column
from xl_demog.filling.form import Form, InputTable, flag_of
from xl_demog.filling.ordering import Order, order_by_labels, order_of
from xl_demog.filling.readers import Fault
from xl_demog.filling.refusals import refusal
from xl_demog.filling.request import OMIT, PRORATE, Request
from xl_demog.filling.source import Source
from xl_demog.functions.cells import excerpt
from xl_demog.locale import text
from xl_demog.tables.grid import UNCALCULATED, cell_text
from xl_demog.tables.values import DASHES, Special, age_of, name_of

_WIDEST_GROUP = 5
_AGELESS = frozenset((Special.UNKNOWN, Special.INAPPLICABLE))


class Filling(NamedTuple):
    """`values` by input; `rows`, by table, says which row of its file each row came from."""

    values: dict[str, Any]
    rows: dict[str, Sequence[int]]

    def as_lists(self) -> dict[str, Any]:
        """The values, where a column may otherwise be an `array`."""
        return {n: list(v) if isinstance(v, array) else v for n, v in self.values.items()}


class Rows:
    def __init__(
        self, form: Form, request: Request, source: Source, marks: str, is_shared: bool
    ) -> None:
        self.form, self.request, self.source, self.is_shared = form, request, source, is_shared
        self.values: dict[str, Sequence[Any]] = {}
        self.faults: dict[int, tuple[str, str]] = {}
        self.notes: list[str] = []
        self._area_notes: dict[Area, list[str]] = {}
        self._kinds: dict[str, set[type]] = {}
        table = source.table
        self.age = table.age.name if table and table.age else ""
        for at, number in enumerate(source.body.numbers if source.long_rows else ()):
            if number in source.long_rows:
                self.faults[at] = ("", self._text("long_row", delimiter=source.grid.delimiter))
        for name in source.inputs:
            self._read(name, marks)
        self.areas = rows_by_name(source)
        needed = [i for i in table.required if i.name in source.columns] if table else []
        self._with_blanks = [item for item in needed if NoneType in self._kinds[item.name]]
        if table:
            self.order_of = cache(partial(order_of, form, table))
            self.plan_of = cache(partial(plan_ages, form, table))
            self.counts = [name for name in table.rules.counts if name in source.columns]

    def _read(self, name: str, marks: str) -> None:
        column = read_column(self.form, self.request, self.source, name, marks)
        self.values[name] = column.values
        self.notes += column.notes
        self._kinds[name] = column.kinds
        for at, value in enumerate(column.values if Fault in column.kinds else ()):
            if type(value) is Fault:
                self.faults.setdefault(at, (name, value.cause))

    def join(self, alike: Sequence[Area], name: Area) -> None:
        members = sorted(at for area in alike for at in self.areas.get(area, ()))
        for area in alike:
            if area != name:
                self.areas.pop(area, None)
        if members:
            self.areas[name] = members

    def notes_of(self, area: Area) -> list[str]:
        return self._area_notes.get(area if self.source.areas else (), [])

    def add_to(self, filling: Filling, area: Area) -> None:
        source, table = self.source, self.source.table
        area = area if source.areas else ()
        members = self.areas.get(area)
        if members is None:
            raise refusal(self._text("area_absent", path=source.grid.name))
        if "" in area or UNCALCULATED in area:
            raise self._refusal(members[0], "", self._text("no_area"))
        if table is not None:
            values, rows = self._table(table, members, area)
            self._require_same_ages(filling, table, values, members)
            filling.values.update(values)
            for label in table.labels:
                filling.values.pop(label.name, None)
            filling.rows.setdefault(table.table.name, self._file_rows(rows))
            members = (
                rows if self.faults and not self.faults.keys().isdisjoint(members) else members
            )
        self._require_readable(members)
        for name in source.singles:
            self._add_single(filling.values, name, members)

    def _file_rows(self, members: Sequence[int]) -> Sequence[int]:
        numbers = self.source.body.numbers
        if self.source.grid.origin:
            return [self.source.place(at)[0] for at in members]
        return _picked(numbers, members)

    def _require_readable(self, members: Sequence[int]) -> None:
        if self.faults:
            for at in filter(self.faults.__contains__, members):
                raise self._refusal(at, *self.faults[at])

    def _require_same_ages(
        self, filling: Filling, table: InputTable, values: dict[str, Any], members: Sequence[int]
    ) -> None:
        """Where another file gave some of this table's columns."""
        if table.table.name in filling.rows and self.age in filling.values:
            ours, theirs = ([*map(str, each[self.age])] for each in (values, filling.values))
            if ours != theirs:
                age = next(age for age in (*ours, *theirs) if (age in ours) != (age in theirs))
                raise self._refusal(members[0], "", self._text("other_file_ages", age=age))

    def _add_single(self, values: dict[str, Any], name: str, members: Sequence[int]) -> None:
        column = self.values[name]
        for at in members:
            if column[at] is not None and values.setdefault(name, column[at]) != column[at]:
                heading = self.source.heading(self.source.singles[name])
                cause = self._text("several_values", flag=flag_of(name), heading=heading)
                raise self._refusal(at, name, cause)

    def _table(
        self, table: InputTable, members: Sequence[int], area: Area
    ) -> tuple[dict[str, Sequence[Any]], Sequence[int]]:
        """The values of its columns, and the first row that each of their rows came from."""
        if self.is_shared or self.source.areas:
            members = self._without_idle(members)
        if self.age not in self.values:
            self._require_data(members)
            members = self._in_order(table, members)
            return self._taken(members), members
        ages, unknown = self.values[self.age], []
        if Special in self._kinds[self.age]:
            unknown = [at for at in members if ages[at] in _AGELESS]
            members = [at for at in members if ages[at] not in _AGELESS]
        labels = tuple(_picked(ages, members))
        if self.faults:
            self._require_readable([at for at in members if self._is_unplaced(at)])
        if NoneType in self._kinds[self.age] and None in labels:
            raise self._refusal(members[labels.index(None)], self.age, self._text("no_age"))
        plan = self.plan_of(labels) if members else None
        if plan is None and not unknown:
            self._require_data(members)
            members = self._ordered(members, labels)
            return self._taken(members), members
        if not members:
            raise self._refusal(unknown[0], self.age, self._text("no_known_age"))
        try:
            return self._as_planned(plan or plan_as_is(labels), members, unknown, area)
        except age_sums.SumError as error:
            cause = self._text(
                error.key, row=self.source.place(members[error.at])[0], **error.details
            )
            raise self._refusal(members[error.at], error.name, cause) from error

    def _is_unplaced(self, at: int) -> bool:
        """Whether even the row's age cannot be trusted."""
        return type(self.values[self.age][at]) is Fault or self.faults.get(at, "?")[0] == ""

    def _taken(self, members: Sequence[int]) -> dict[str, Sequence[Any]]:
        return {name: _picked(self.values[name], members) for name in self.source.columns}

    def _as_planned(
        self, plan: Plan, members: Sequence[int], unknown: list[int], area: Area
    ) -> tuple[dict[str, Sequence[Any]], Sequence[int]]:
        if plan.cause:
            raise self._refusal(members[plan.culprit], self.age, plan.cause)
        firsts = [members[row.members[0]] for row in plan.rows]
        groups = [row.group for row in plan.rows]
        places = {at: place for place, at in enumerate(firsts)}
        order = [places[at] for at in self._ordered(firsts, tuple(groups))]
        notes = self._area_notes[area] = list(plan.notes)
        factors = self._shares([members[at] for at in plan.known], unknown, notes)
        self._require_data([members[at] for row in plan.rows for at in row.members])
        columns = self._taken(members)
        age_sums.check_subtotals(plan, {name: columns[name] for name in self.counts})
        del columns[self.age]
        values = {n: age_sums.added(plan, n, each, n in self.counts) for n, each in columns.items()}
        for name, factor in factors.items():
            values[name] = [value and value * factor for value in values[name]]
        values[self.age] = groups
        in_order = {name: _picked(column, order) for name, column in values.items()}
        return in_order, [firsts[at] for at in order]

    def _shares(self, known: list[int], unknown: list[int], notes: list[str]) -> dict[str, float]:
        """Leaves out the rows of unknown age as asked, or gives what prorates each count."""
        columns = [name for name in self.source.columns if name != self.age]
        rows, asked = self.source.body.rows, self.request.unknown_age
        shared = []
        for at in unknown:
            cells = [rows[at][self.source.columns[name]] for name in columns]
            held = [c for n, c in zip(columns, cells, strict=True) if self.values[n][at]]
            if all(cell in DASHES for cell in held):
                continue
            label = excerpt(name_of(rows[at][self.source.columns[self.age]]).strip(" :"))
            is_unknown = self.values[self.age][at] is Special.UNKNOWN
            can_share = is_unknown and any(self.values[name][at] for name in self.counts)
            if not asked or (asked == PRORATE and is_unknown and not can_share):
                key = "unknown_age" if can_share else "ageless"
                raise self._refusal(at, self.age, self._text(key, value=label))
            key = "prorated" if can_share and asked != OMIT else "omitted"
            numbers = "; ".join(cell_text(cell) for cell in cells if cell != "")
            notes.append(text(f"fill.note.{key}", self.form.lang, label=label, numbers=numbers))
            shared += [at] * (key == "prorated")
        if not shared:
            return {}
        self._require_readable([*known, *shared])
        factors = {}
        for name in self.counts:
            column = self.values[name]
            factor = age_sums.prorating_factor(
                *([column[at] for at in each] for each in (known, shared))
            )
            if factor is None:
                raise self._refusal(shared[0], name, self._text("nothing_to_share"))
            factors[name] = factor
        return factors

    def _require_data(self, members: Sequence[int]) -> None:
        self._require_readable(members)
        for item in self._with_blanks:
            column = self.values[item.name]
            for at in members:
                if column[at] is None:
                    label = self.form.wording.label(item)
                    cause = self.form.wording.filled("check.blank", label=label)
                    raise self._refusal(at, item.name, cause)

    def _without_idle(self, members: Sequence[int]) -> Sequence[int]:
        """Without the rows that belong to another table beside this one, or only head an area."""
        names = [n for n in self.source.columns if not (self.is_shared and n == self.age)]
        columns, blanks = [self.values[name] for name in names], [None] * len(names)

        def is_idle(at: int) -> bool:
            return [column[at] for column in columns] == blanks and at not in self.faults

        first, last = 0, len(members) - 1
        while first < last and (self.age or self.is_shared) and is_idle(members[first]):
            first += 1
        while first < last and self.is_shared and is_idle(members[last]):
            last -= 1
        return members[first : last + 1]

    def _in_order(self, table: InputTable, members: Sequence[int]) -> Sequence[int]:
        """For a table with no column of ages."""
        absent = [label.name for label in table.labels if label.name not in self.values]
        if table.labels and not absent:
            rows = [tuple(self.values[label.name][at] for label in table.labels) for at in members]
            return self._as_ordered(members, order_by_labels(self.form, table, rows), "")
        if absent and (len(members) != table.table.rows or len(table.labels) > 1):
            raise self._refusal(members[0], "", self._text("unlabelled", name=absent[0]))
        if table.is_positional:
            self._require_sequence(members)
        return members

    def _ordered(self, members: Sequence[int], ages: tuple[Any, ...]) -> Sequence[int]:
        order = self.order_of(ages)
        if order.twin is not None:
            twins = members[order.twin], members[order.culprit]
            advice = on_repeated_rows(self.form, self.source, members, *twins)
            order = order._replace(cause=f"{order.cause} {advice}")
        return self._as_ordered(members, order, self.age)

    def _as_ordered(self, members: Sequence[int], order: Order, name: str) -> Sequence[int]:
        if order.cause:
            raise self._refusal(members[order.culprit], name, order.cause)
        if order.positions == range(len(members)):
            return members
        return [members[position] for position in order.positions]

    def _require_sequence(self, members: Sequence[int]) -> None:
        """Where only its place says what a row is, a row lost or out of turn shifts all others."""
        body, column = self.source.body, self.source.order
        if len(self.source.header.headings) == 1 and body.gaps:
            raise refusal(self._text("hole"), self.source.grid.name, body.gaps[0])
        starts = list(self._starts(members, column)) if column is not None else []
        for (_, before), (at, start) in pairwise(starts):
            if not before <= start <= before + _WIDEST_GROUP:
                raise self._refusal(at, "", self._text("out_of_turn"))

    def _starts(self, members: Sequence[int], column: int) -> Iterator[tuple[int, int]]:
        for at in members:
            with contextlib.suppress(InputError):
                yield at, _start_of(self.source.body.rows[at][column])

    def _refusal(self, at: int, name: str, cause: str) -> InputError:
        row, column = self.source.place(at, self.source.inputs.get(name))
        return refusal(cause, self.source.grid.name, row, column)

    def _text(self, key: str, **details: object) -> str:
        return text(f"fill.error.{key}", self.form.lang, **details)


def _picked(column: Sequence[Any], members: Sequence[int]) -> Sequence[Any]:
    if isinstance(members, range):
        return column[members.start : members.stop]
    return [column[at] for at in members]


@cache
def _start_of(cell: Any) -> int:
    return age_of(cell).start
