"""One run of a tabulation: its files, its areas and the tables that it makes."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from xl_demog.errors import DemogError, InputError
from xl_demog.locale import text
from xl_demog.methods.fitting.records import Floats, Indices
from xl_demog.records import fields as kinds
from xl_demog.records.areas import Areas
from xl_demog.records.checked import Records
from xl_demog.records.columns import find_columns
from xl_demog.records.database import Database
from xl_demog.records.fields import Field
from xl_demog.records.files import File
from xl_demog.records.formats import open_source
from xl_demog.records.request import Request
from xl_demog.tables.headings import heading_key

__all__ = ["WEIGHT", "Block", "File", "Job", "Row", "Tables"]

Row = Mapping[str, Any]
Tables = Mapping[str, Iterable[Row]]

WEIGHT = Field("weight", kinds.WEIGHT, optional=True, argument="weights")
# Weights whose mean is outside these are not on the scale of the sample.
USUAL_WEIGHTS = (0.67, 1.5)
# A method names one faulty record at a time, so each costs another pass.
MOST_RETRIES = 1000


class Block(NamedTuple):
    """A table of all the areas: each row's area, and columns as lists, arrays or coded."""

    areas: Indices
    columns: Mapping[str, Any]


class Job:
    """`options` are the method's own. `wanted` names the tables to make."""

    def __init__(
        self, path: Path, request: Request, options: Any, wanted: Sequence[str], database: Database
    ) -> None:
        self.path, self.request, self.options, self.database = path, request, options, database
        self.wanted = wanted
        self.areas = Areas(request)
        self.tables: dict[str, dict[int, list[Row]]] = {}
        self.blocks: dict[str, Block] = {}
        self._weighted_by = ""
        self.accounts: list[Records] = []
        self._named: set[str] = {""}
        self._retries = 0

    def open(
        self,
        fields: Sequence[Field],
        histories: Sequence[Field] = (),
        path: Path | None = None,
        has_areas: bool = True,
    ) -> File:
        source = open_source(path or self.path, self.database, self.request)
        by = self.request.by if has_areas else ()
        columns = find_columns(source, fields, histories, by, self._weighted_by)
        return File(source, [*fields, *histories], columns)

    def load(self, file: File, merge: bool = False, sums_only: bool = False) -> Records:
        """With `merge`, the records that give the same answers become one row.

        `sums_only` merges them too, and is far quicker with many areas. It promises to reach the
        records' areas and weights only through `weigh`, `Records.scale` and the module `sums`.
        """
        records = file.read(self.areas, merge or sums_only, sums_only)
        self._named |= file.names
        self._weighted_by = self._weighted_by or file.weight_heading
        self.accounts.append(records)
        return records

    def weigh(self, records: Records, for_intervals: bool = True) -> Floats:
        """Call it last, when the records are settled. It returns each area's scale factor."""
        records.read_weights()
        if not records.kept.any():
            records.account()
            raise InputError("tabulate.error.none_left", path=records.name)
        count, weight = records.by_area(len(self.areas))
        if not weight.any():
            raise InputError("common.error.all_zero", WEIGHT.name)
        factors = np.ones(len(self.areas))
        if self.request.normalize_weights:
            np.divide(count, weight, out=factors, where=weight > 0)
            records.scale(factors)
        elif for_intervals:
            mean = float(weight.sum() / count.sum())
            if not USUAL_WEIGHTS[0] <= mean <= USUAL_WEIGHTS[1]:
                self.request.say("expanded", mean=mean)
        return factors

    def add(self, table: str, area: int, rows: Iterable[Row]) -> None:
        if table in self.wanted:
            self.tables.setdefault(table, {})[area] = list(rows)

    def add_columns(self, table: str, areas: Indices, columns: Mapping[str, Any]) -> None:
        """A whole table at once, which for a large one is much quicker than `add`."""
        if table in self.wanted and len(areas):
            self.blocks[table] = Block(areas, columns)

    def area_name(self, area: int) -> str:
        return " / ".join(self.areas.names[area])

    def each_area(self, tables_of: Callable[..., Tables], *files: Records) -> None:
        """Call `tables_of` with each file's rows in an area. One that fails spares the others."""
        groups = [_rows_by_area(records, len(self.areas)) for records in files]
        failures, area = [], 0
        watch = self.request.watch
        with watch.step(self.request.text("report.working"), lambda: area / len(self.areas)):
            for area, rows in enumerate(zip(*groups, strict=True)):
                watch.check()
                if failure := self._try(tables_of, area, files, rows):
                    failures.append((area, failure, rows[0]))
        if failures and not self.request.by:
            raise failures[0][1]
        left_out = np.zeros(len(files[0].kept), bool)
        for area, failure, own in failures:
            left_out[own] = True
            cause = failure.message(self.request.lang)
            self.request.say("area_failed", area=self.area_name(area), cause=cause)
        files[0].drop(left_out, "area_failed")
        for records in files[1:]:
            records.follow(files[0])

    def _try(
        self,
        tables_of: Callable[..., Tables],
        area: int,
        files: Sequence[Records],
        rows: Sequence[Indices],
    ) -> DemogError | None:
        while True:
            rows = [own[records.kept[own]] for records, own in zip(files, rows, strict=True)]
            if not len(rows[0]):
                return None
            try:
                for name, table in tables_of(*rows).items():
                    self.add(name, area, table)
            except DemogError as error:
                if not self._blame(error, files, rows):
                    return error
            else:
                return None

    def _blame(self, error: DemogError, files: Sequence[Records], rows: Sequence[Indices]) -> bool:
        """Reject the record that a method's error names, if it names one."""
        for records, own in zip(files, rows, strict=True):
            for field in (each for each in records.fields.values() if each.name in records):
                if error.index is not None and error.argument == (field.argument or field.name):
                    self._retries += 1
                    if self._retries > MOST_RETRIES:
                        cause = error.message(self.request.lang)
                        raise InputError(
                            "tabulate.error.many_faults", limit=MOST_RETRIES, cause=cause
                        )
                    faulty = np.zeros(len(records.kept), bool)
                    faulty[own[error.index]] = True
                    cause = text(error.key, self.request.lang, **error.details)
                    records.reject_for(faulty, field.name, re.split(r"\. ", cause)[0])
                    for linked in files[1:]:
                        linked.follow(files[0])
                    return True
        return False

    def require_known_names(self) -> None:
        """A code given for a misspelt column would otherwise be counted as an answer."""
        request = self.request
        given = {
            "--missing": request.missing,
            "--valid": request.valid,
            "--label": request.labels,
            "--blank-as-zero": request.blank_as_zero,
        }
        for option, names in given.items():
            for name in names:
                if heading_key(name) not in self._named:
                    raise InputError("tabulate.error.unused_name", name=name, option=option)


def _rows_by_area(records: Records, areas: int) -> list[Indices]:
    # Small integers are sorted by their digits, in linear time.
    order = np.argsort(records.area.astype(np.min_scalar_type(areas)), kind="stable")
    return np.split(order, np.searchsorted(records.area[order], np.arange(1, areas)))
