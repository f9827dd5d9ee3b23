"""Each area's results, refusal or warnings, from the layout's own formulas."""

import math
from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any

import numpy as np

from xl_demog.building.cell_formulas import guarded
from xl_demog.errors import DemogError
from xl_demog.filling.area_cells import (
    RECORD_ROW,
    area_inputs,
    layout_columns,
    record_inputs,
    spare_rows_trimmed,
    tables_of_length,
)
from xl_demog.filling.area_checks import Gates, Problem, holds, sources_of
from xl_demog.filling.area_inputs import Area, Data, Filling
from xl_demog.filling.estimator import AreaResult, CheckError, Estimator, Values
from xl_demog.filling.form import Form
from xl_demog.filling.formulas.calculation import Calculation, RowCalculation
from xl_demog.filling.formulas.cells import (
    EMPTY,
    ERROR,
    NOT_KNOWN,
    NUMBER,
    UNKNOWN,
    Array,
    Cells,
    cells_of,
    plain,
    where,
)
from xl_demog.layout import Fields, Remarks, Result, Status, Table
from xl_demog.layout.input_types import Text
from xl_demog.locale import text

# Areas times rows in a batch: a column of this many cells takes 12 MB.
_BATCH_CELLS = 2**20


def estimate_areas(form: Form, data: Data, estimator: Estimator) -> list[AreaResult]:
    results: dict[Area, AreaResult] = {}
    by_length: dict[int, dict[Area, Filling]] = defaultdict(dict)
    longest = max((each.table.rows for each in form.tables), default=1)
    room = next((t.table.rows for t in form.tables if t.table.name == estimator.grows), 0)
    for area in data.areas:
        try:
            filling = data.of(area)
        except DemogError as error:
            results[area] = AreaResult(area, {}, _unreadable(form, data, error))
            continue
        rows = len(filling.rows.get(estimator.grows, ()))
        by_length[room * -(-rows // room) if rows > room else 0][area] = filling
    for rows, fillings in by_length.items():
        areas, size = list(fillings), max(1, _BATCH_CELLS // max(longest, rows))
        for batch in (areas[at : at + size] for at in range(0, len(areas), size)):
            estimates = _Batch(form, estimator, [fillings[area] for area in batch], rows).results()
            results |= {a: AreaResult(a, *rest) for a, rest in zip(batch, estimates, strict=True)}
    return [results[area] for area in data.areas]


def _unreadable(form: Form, data: Data, error: DemogError) -> str:
    is_alone = error.key in ("fill.error.at_cell", "fill.error.at_row") and len(data.parts) == 1
    return text(error.key + "_alone" * is_alone, form.lang, **error.details)


class _Batch:
    """Areas are known by their place in `fillings`. `grown_rows` is 0 unless a table must grow."""

    def __init__(
        self, form: Form, estimator: Estimator, fillings: Sequence[Filling], grown_rows: int
    ) -> None:
        self.form, self.estimator, self.fillings = form, estimator, fillings
        self.count, self.inputs = len(fillings), [filling.values for filling in fillings]
        self.grown = estimator.grows if grown_rows else "", grown_rows
        self.trimmed = {} if grown_rows else spare_rows_trimmed(form, self.inputs)
        self.refusals: dict[int, str] = {}
        self.warnings: dict[int, list[str]] = defaultdict(list)
        self.notices: dict[int, list[str]] = defaultdict(list)
        self.estimates: dict[int, Values] = {}

    def results(self) -> Iterator[tuple[Any, ...]]:
        """The fields of each `AreaResult` that follow its area."""
        found = self._calculate()
        unknown = (found.tag == UNKNOWN).any(0)
        if lacking := [at for at in np.flatnonzero(unknown).tolist() if at not in self.refusals]:
            self._estimate(lacking)
            found = self._calculate() if self.estimates else found
        is_number = found.tag == NUMBER
        for at in np.flatnonzero((found.tag == ERROR).any(0) | ~is_number.any(0)).tolist():
            self.refusals.setdefault(at, text("common.error.no_result", self.form.lang))
        self._apply_remarks()
        names = self.estimator.names
        ratings = {name: self._words_in(name) for name in self.estimator.ratings.values()}
        for at, row in enumerate(np.where(is_number, found.value, np.nan).T.tolist()):
            if at in self.refusals:
                yield {}, self.refusals[at]
                continue
            warnings, notices = self.warnings.get(at, ()), self.notices.get(at, ())
            message = " ".join((*warnings, *notices))
            values = {name: x for name, x in zip(names, row, strict=True) if not math.isnan(x)}
            rated = {name: words[at] for name, words in ratings.items()}
            yield values, message, warnings, notices, rated

    def _words_in(self, name: str) -> list[str]:
        tags = self.calculation.value(f"[{name}#1]").spread(self.count).tag.tolist()
        return [plain(0, tag) if tag >= EMPTY else "" for tag in tags]

    def _word(self, name: str) -> str:
        return self.form.wording.text(f"word.{name}")

    def _calculate(self) -> Cells:
        """A row a result. Areas that fail a check are refused, or warned of it."""
        form, estimator = self.form, self.estimator
        columns = layout_columns(
            form, partial(area_inputs, form, self.inputs), self.grown, self.trimmed
        )
        for name in estimator.estimated:
            columns[name] = columns[name]._replace(content=lambda _: NOT_KNOWN)
        self.calculation = Calculation(columns, self._word, self._supplied())
        gates = Gates(form, self.calculation, self.count, estimator.unused)
        if self._needs_spare_rows():
            self.trimmed = {}
            return self._calculate()
        self.warnings.clear()
        for status in form.layout.statuses:
            begun = self._begun(status)
            is_needed = status is form.layout.statuses[0] or self._is_reported(status)
            for at, problem in gates.problems(status).items() if begun else ():
                if at in begun and is_needed:
                    self.refusals.setdefault(at, self._located(at, problem))
                elif at in begun:
                    self.warnings[at].append(self._located(at, problem))
        places = map(estimator.place_of, estimator.names)
        cells = [self.calculation.value(f"[{p.column}#{p.row + 1}]") for p in places]
        spread = (each.spread(self.count) for each in cells)
        return Cells(*map(np.array, zip(*spread, strict=True)))

    def _needs_spare_rows(self) -> bool:
        return any(
            holds(self.calculation.value(guarded(table.when, table.gate), kept - 1)).any()
            for rows, kept in self.trimmed.items()
            for table in tables_of_length(self.form, rows)
            if table.when
        )

    def _begun(self, status: Status) -> set[int]:
        """A further part of the layout counts only in the areas that give it something."""
        if status is self.form.layout.statuses[0]:
            return set(range(self.count))
        found: set[int] = set()
        for source in (s for gate in status.gates for s in sources_of(self.form, status, gate)):
            for item in source.inputs if isinstance(source, Table) else [source]:
                if item.default is None and (item is not source or not isinstance(item.kind, Text)):
                    given = (values.get(item.name) for values in self.inputs)
                    found |= {at for at, value in enumerate(given) if _has_any(value)}
        return found

    def _is_reported(self, status: Status) -> bool:
        wanted = {self.estimator.place_of(name).column for name in self.estimator.names}
        return any(
            f"[{gate.name}]" in (item.gate or block.gate)
            for block in self.form.layout.blocks
            if isinstance(block, Fields | Table)
            for item in block.items
            if isinstance(item, Result) and item.name in wanted
            for gate in status.gates
        )

    def _located(self, at: int, problem: Problem) -> str:
        rows = self.fillings[at].rows.get(problem.table, ())
        if problem.row >= len(rows):
            return problem.message
        details = {"row": rows[problem.row], "cause": problem.message}
        return text("fill.error.at_row_alone", self.form.lang, **details)

    def _estimate(self, lacking: Sequence[int]) -> None:
        form, estimate = self.form, self.estimator.estimate
        for table in (each.table for each in form.tables):
            lengths = {at: len(self.fillings[at].rows.get(table.name, ())) for at in lacking}
            lengths = {at: length for at, length in lengths.items() if length > table.rows}
            if estimate and lengths:
                self._check_each_row(table, lengths)
            for at, length in () if estimate else lengths.items():
                sizes = {"table": form.wording.text(f"heading.{table.name}"), "room": table.rows}
                refusal = text("summary.error.many_rows", form.lang, found=length, **sizes)
                self.refusals.setdefault(at, refusal)
        defaults = form.defaults | {i.name: None for table in form.tables for i in table.inputs}
        defaults |= {t.labels[0].name: t.printed_ages for t in form.tables if t.printed_ages}
        for at in lacking:
            try:
                if estimate and at not in self.refusals:
                    self.estimates[at] = estimate(defaults | self.fillings[at].as_lists())
            except (DemogError, CheckError) as error:
                self.refusals[at] = self._located(at, self._problem(at, error))
            except ArithmeticError:
                self.refusals[at] = text("common.error.no_result", form.lang)

    def _check_each_row(self, table: Table, lengths: Mapping[int, int]) -> None:
        """In a table too long for the template, the checks that read a row alone still apply."""
        form, counts = self.form, list(lengths.values())
        inputs = record_inputs(form, table, [self.inputs[at] for at in lengths], counts)
        columns = layout_columns(form, inputs, trimmed={table.rows: RECORD_ROW + 2})
        calculation = RowCalculation(columns, self._word)
        gates = Gates(form, calculation, sum(counts), self.estimator.unused)
        owners, starts = list(lengths), np.cumsum([0, *counts])
        problems = gates.problems(form.layout.statuses[0])
        for record in sorted(problems):
            number = int(np.searchsorted(starts, record, "right")) - 1
            problem = problems[record]._replace(row=record - starts[number])
            if owners[number] not in self.refusals:
                self.refusals[owners[number]] = self._located(owners[number], problem)

    def _problem(self, at: int, error: DemogError | CheckError) -> Problem:
        form, tables = self.form, list(self.fillings[at].rows)
        if isinstance(error, CheckError):
            cause = form.wording.text(f"check.{error.name}")
        else:
            cause = text(error.key, form.lang, **error.details)
            if error.argument:
                item = form.layout.items.get(error.argument)
                cause = f"{error.argument if item is None else form.wording.label(item)}: {cause}"
        if error.index is None or len(tables) != 1:
            return Problem(cause)
        return Problem(cause, tables[0], error.index)

    def _supplied(self) -> dict[tuple[str, int], Cells]:
        """What `estimate` gave. A result that it left out stays as the formulas have it."""
        given: dict[tuple[str, int], dict[int, Any]] = defaultdict(dict)
        table_of = cache(self.form.layout.table_of)
        for at, found in self.estimates.items():
            for name, value in found.items():
                if isinstance(value, list):
                    table = table_of(name)
                    for row in range(table.rows if table else 0):
                        given[name, row][at] = value[row] if row < len(value) else None
                else:
                    given[self.estimator.place_of(name)[:2]][at] = value
        supplied = {}
        for place, values in given.items():
            order = np.full(self.count, -1)
            order[list(values)] = range(len(values))
            cells = cells_of("" if value is None else value for value in values.values())
            supplied[place] = where(order < 0, NOT_KNOWN, cells.at(order))
        return supplied

    def _apply_remarks(self) -> None:
        wording, unchecked = self.form.wording, np.zeros(self.count, bool)
        for block in self.form.layout.blocks:
            for remark in block.items if isinstance(block, Remarks) else ():
                assert isinstance(block, Remarks)
                found = self.calculation.value(guarded(remark.warns, block.gate, remark.when))
                if (said := self.calculation.supplied.get((remark.name, 0))) is not None:
                    found = where(said.tag != UNKNOWN, said, found)
                lines = self.notices if remark.informs else self.warnings
                self._say(lines, holds(found), wording.text(f"remark.{remark.name}"))
                self._say(self.warnings, found.tag == ERROR, self._word("broken"))
                unchecked |= (found.tag == UNKNOWN) & (not remark.addin_only)
        self._say(self.notices, unchecked, text("summary.unchecked", self.form.lang))

    def _say(self, lines: Mapping[int, list[str]], applies: Array, sentence: str) -> None:
        for at in np.flatnonzero(np.broadcast_to(applies, self.count)).tolist():
            if sentence not in lines[at]:
                lines[at].append(sentence)


def _has_any(value: Any) -> bool:
    return any(each is not None for each in (value if isinstance(value, list | array) else [value]))
