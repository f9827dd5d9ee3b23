"""One pass of DuckDB over a file, which leaves each wanted column as codes and distinct texts.

Python then reads each distinct text once, by the same rules as in a table or a cell. Where a
tabulation only adds up, DuckDB also merges the records that give the same answers.
"""

import re
from collections.abc import Iterable, Sequence

import duckdb
import numpy as np

from xl_demog.errors import FileError, LimitError
from xl_demog.methods.fitting.records import LARGEST, Floats, Indices
from xl_demog.records.coded import Coded
from xl_demog.records.crossing import Crossing, TooLarge
from xl_demog.records.failures import unreadable
from xl_demog.records.source import Source
from xl_demog.tables.values import MISSING

__all__ = ["ORDINARY", "Coded", "Scan"]

MOST_ROWS = 50_000_000
# Stands, among the odd weights, for all the others. No file writes a number so.
ORDINARY = "7e-97"
_NO_NUMBER = MISSING | {"-nan"}
_POINT_ZERO = re.compile(r"\.0+$")


class Scan:
    """`count` is the records that each row stands for, and `weight` their ordinary weights' sum.

    Any other weight (blank, negative, 1 234) is left as text in the column `odd_weights`.

    The columns `apart` do not divide the rows. They have rows of their own, the places, and
    `spread` has the totals of their `Crossing`. If that would be too large they are ordinary, and
    `apart` is empty.
    """

    def __init__(
        self,
        source: Source,
        columns: Sequence[int],
        figures: Sequence[int],
        weight: int | None,
        missing_weights: Sequence[float],
        merge: bool,
        apart: Sequence[int] = (),
    ) -> None:
        self.source, self.database, self.is_merged = source, source.database, merge
        self.table, self.mark = self.database.new_name(), source.decimal_mark(figures)
        self.columns, self.weight_column, self.missing_weights = columns, weight, missing_weights
        self.apart, self.places = apart, self.database.new_name()
        self.spread: Floats = np.zeros((3, 0, 0))
        self._read(sorted({*columns, *apart, *([] if weight is None else [weight])}), figures)
        if self._size(self.table) > MOST_ROWS:
            raise LimitError("tabulate.error.too_many", path=source.path, limit=MOST_ROWS)
        summed = "n, coalesce(w, 0) AS w, coalesce(squares, 0) AS squares"
        totals = self.database.run(f"SELECT {summed} FROM {self.table}").fetchnumpy()
        self.count: Indices = totals["n"]
        self.weight: Floats = totals["w"]
        self.squares: Floats = totals["squares"]

    def _size(self, table: str) -> int:
        return int(self.database.run(f"SELECT count(*) FROM {table}").fetchone()[0])

    def _mark_of(self, column: int) -> str:
        return "." if self.source.is_typed_number(column) else self.mark

    def _as_number(self, column: int) -> str:
        if self._mark_of(column) == ".":
            return f"try_cast(c{column} AS DOUBLE)"
        text = f"c{column}::VARCHAR"
        pointed = f"CASE WHEN NOT contains({text}, '.') THEN replace({text}, ',', '.') END"
        return f"try_cast({pointed} AS DOUBLE)"

    @property
    def keys(self) -> dict[str, str]:
        keys = {f"k{at}": f"c{at}" for at in self.columns}
        if (at := self.weight_column) is not None:
            tests = ["w >= 0", f"w <= {LARGEST}", *(f"w <> {c!r}" for c in self.missing_weights)]
            odd = "w" if self.source.is_typed_number(at) else f"c{at}::VARCHAR"
            keys["odd"] = f"CASE WHEN {' AND '.join(tests)} THEN '{ORDINARY}' ELSE {odd} END"
        return keys

    def _keyed(self, relation: str) -> str:
        keys = self.keys | {f"k{at}": f"c{at}" for at in self.apart}
        listed = ", ".join(f"{value} AS {key}" for key, value in keys.items())
        weight = (
            "NULL::DOUBLE" if self.weight_column is None else self._as_number(self.weight_column)
        )
        weighed = f"SELECT *, {weight} AS w FROM {relation}"
        return f"(SELECT {listed}, w FROM ({weighed}))"

    def _read(self, columns: Sequence[int], figures: Sequence[int]) -> None:
        failure: Exception = LookupError()
        for relation in self.source.relations(columns, figures):
            self.relation = relation
            try:
                return self._store_apart() if self.apart else self._store()
            except (duckdb.InvalidInputException, duckdb.ConversionException) as error:
                failure = error
        raise unreadable(self.source.path, failure) from failure

    def _create(self, table: str, query: str) -> None:
        self.database.fetch_long(f"CREATE OR REPLACE TABLE {table} AS {query}", self.source.label)

    def _store(self) -> None:
        totals, grouping = "1 AS n, w, w * w AS squares", ""
        if self.is_merged:
            totals, grouping = "count(*) AS n, sum(w) AS w, sum(w * w) AS squares", "GROUP BY ALL"
        self._create(
            self.table,
            f"SELECT {', '.join(self.keys)}, {totals} FROM {self._keyed(self.relation)} {grouping}",
        )

    def _store_apart(self) -> None:
        places, rows = [f"k{at}" for at in self.apart], list(self.keys)
        crossing = Crossing(places, rows, self.weight_column is not None)
        weight = "" if self.weight_column is None else f"if(odd = '{ORDINARY}', w, 0) AS w, "
        query = (
            f"SELECT {', '.join(dict.fromkeys(places + rows))}, {weight}"
            f"hash({', '.join(places)}) AS place, hash({', '.join(rows)}) AS answers "
            f"FROM {self._keyed(self.relation)}"
        )
        try:
            types = self.database.stream(query, self.source.label, crossing.add)
        except TooLarge:
            self.columns, self.apart = [*self.columns, *self.apart], ()
            self._store()
            return
        self.spread = crossing.totals
        count, weights, squares = self.spread.sum(axis=1).tolist()
        totals = {"n": list(map(int, count)), "w": weights, "squares": squares}
        types |= {"n": "BIGINT", "w": "DOUBLE", "squares": "DOUBLE"}
        self.database.create(self.places, crossing.places.values, types)
        self.database.create(self.table, crossing.rows.values | totals, types)

    def column(self, column: int) -> Coded:
        return self._coded(self.table, f"k{column}", column)

    def place_column(self, column: int) -> Coded:
        return self._coded(self.places if self.apart else self.table, f"k{column}", column)

    def odd_weights(self) -> Coded:
        assert self.weight_column is not None
        return self._coded(self.table, "odd", self.weight_column)

    def _coded(self, table: str, key: str, column: int) -> Coded:
        heading, codes = self.source.headings[column], np.zeros(0, np.intp)
        texts: list[str] = []
        if len(self.count):
            (kind,) = self.database.run(f"SELECT typeof({key}) FROM {table} LIMIT 1").fetchone()
            texts, codes = (self._code_numbers if kind == "DOUBLE" else self._code_texts)(
                table, key
            )
        if self.source.is_typed_number(column):
            texts = ["" if each in _NO_NUMBER else _POINT_ZERO.sub("", each) for each in texts]
        texts = [each.strip() for each in texts]
        for at in [at for at, each in enumerate(texts) if "\n" in each]:
            if self.source.is_runaway(texts[at]):
                raise FileError("tabulate.error.line_break", path=self.source.path, heading=heading)
            texts[at] = " ".join(texts[at].split())
        return Coded(heading, texts, codes, self._mark_of(column))

    def _code_texts(self, table: str, key: str) -> tuple[list[str], Indices]:
        kind, run, text = (
            self.database.new_name(),
            self.database.run,
            f"coalesce({key}::VARCHAR, '')",
        )
        run(f"CREATE TYPE {kind} AS ENUM (SELECT DISTINCT {text} FROM {table} ORDER BY 1)")
        (texts,) = run(f"SELECT enum_range(NULL::{kind})").fetchone()
        return texts, run(f"SELECT enum_code({text}::{kind}) AS c FROM {table}").fetchnumpy()["c"]

    def _code_numbers(self, table: str, key: str) -> tuple[list[str], Indices]:
        """Only the distinct numbers are turned into text, which is slow."""
        numbers, run = f"SELECT coalesce({key}, 'nan') AS x FROM {table}", self.database.run
        distinct = run(
            f"SELECT x, x::VARCHAR AS text FROM (SELECT DISTINCT x FROM ({numbers})) ORDER BY x"
        ).fetchnumpy()
        codes = np.searchsorted(distinct["x"], run(numbers).fetchnumpy()["x"])
        return distinct["text"].tolist(), codes.astype(np.min_scalar_type(len(distinct["x"])))

    def record_number(self, row: int) -> int:
        """Where in the file, from 1, the row's first record is. For merged rows it is sought."""
        if not self.is_merged:
            return row + 1
        numbered = f"SELECT row_number() OVER () AS number, * FROM {self._keyed(self.relation)}"
        query = (
            f"SELECT min(number) FROM ({numbered}) AS r "
            f"JOIN (FROM {self.table} WHERE rowid = {row}) AS t ON {_alike(self.keys, 't')}"
        )
        return int(self.database.fetch_long(query, self.source.label)[0][0])


def _alike(keys: Iterable[str], table: str) -> str:
    return " AND ".join(f"r.{key} IS NOT DISTINCT FROM {table}.{key}" for key in keys)
