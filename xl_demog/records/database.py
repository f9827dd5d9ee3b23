"""A DuckDB session that downloads nothing, in a temporary folder that does not outlive it."""

import glob
import itertools
import os
import re
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb

from xl_demog.records.progress import Watch

MEMORY = "700MB"
_POLL_SECONDS = 0.05
# How far the threads that read may run ahead of the one that takes their batches.
STREAMED = "64MB"


def literal(words: str) -> str:
    return "'" + words.replace("'", "''") + "'"


@contextmanager
def session(watch: Watch) -> Iterator["Database"]:
    with tempfile.TemporaryDirectory(prefix="xl-demog-") as folder:
        database = Database(Path(folder), watch)
        try:
            yield database
        except RuntimeError as error:
            # How DuckDB passes on what a signal raised.
            if "interrupted" in str(error).lower():
                raise KeyboardInterrupt from None
            raise
        finally:
            # Its threads must let go of their files before the folder can be deleted.
            database.connection.interrupt()
            database.connection.close()


class Database:
    def __init__(self, folder: Path, watch: Watch) -> None:
        self.folder, self.watch, self._names = folder, watch, itertools.count()
        self.connection = duckdb.connect(
            config={
                "autoinstall_known_extensions": False,
                "autoload_known_extensions": False,
                "memory_limit": MEMORY,
                "temp_directory": str(folder / "spilled"),
            }
        )
        self.connection.execute("SET enable_progress_bar = true")
        self.connection.execute("SET enable_progress_bar_print = false")

    def new_name(self) -> str:
        return f"t{next(self._names)}"

    def new_file(self) -> Path:
        return self.folder / self.new_name()

    def file_literal(self, path: Path) -> str:
        """DuckDB takes data[1].csv for a pattern, a backslash for a folder, and only UTF-8."""
        name = str(path.resolve())
        if os.sep == "/" and ("\\" in name or not name.isprintable()):
            link = self.new_file()
            link.symlink_to(name)
            name = str(link)
        return literal(glob.escape(name))

    def run(self, query: str) -> Any:
        return self.connection.execute(query)

    def create(
        self, table: str, columns: Mapping[str, Sequence[object]], types: Mapping[str, str]
    ) -> None:
        """A small table. Its values go as one text a column: parameters would import pandas."""
        listed = []
        for name, values in columns.items():
            packed = "".join(f",{'-' if v is None else str(v).encode().hex()}" for v in values)
            each = f"unnest(string_split('{packed}', ',')[2:])"
            listed.append(f"decode(unhex(nullif({each}, '-')))::{types[name]} AS {name}")
        self.run(f"CREATE OR REPLACE TABLE {table} AS SELECT {', '.join(listed)}")

    def stream(
        self, query: str, label: str, take: Callable[[dict[str, Any]], None]
    ) -> dict[str, str]:
        """Gives `take` the result, in any order, in batches of Arrow columns. Returns the types."""
        import nanoarrow

        self.run(f"SET preserve_insertion_order = false; SET streaming_buffer_size = '{STREAMED}'")
        try:
            result = self.connection.sql(query)
            types = dict(zip(result.columns, map(str, result.types), strict=True))
            with (
                self.watch.step(label, lambda: self.connection.query_progress() / 100),
                nanoarrow.ArrayStream(result) as batches,
            ):
                for batch in batches.iter_chunks():
                    self.watch.check()
                    take(dict(zip(types, batch.iter_children(), strict=True)))
        except RuntimeError as error:
            # All that Arrow passes on of DuckDB's error is its text.
            if cause := re.match(r"ArrowArrayStream\S+ failed \(-?\d+\): (.*)", str(error)):
                raise duckdb.InvalidInputException(cause[1]) from error
            raise
        finally:
            self.run("SET preserve_insertion_order = true")
        return types

    def fetch_long(self, query: str, label: str) -> list[Any]:
        """The result's columns, as arrays. It shows its progress, and may be cancelled."""
        connection, outcome, done = self.connection, list[Any](), threading.Event()

        def fetch() -> None:
            try:
                outcome.append(list(self.run(query).fetchnumpy().values()))
            except BaseException as error:
                outcome.append(error)
            done.set()

        # DuckDB does not always look for signals, so this thread stays free to hear them.
        with self.watch.step(label, lambda: connection.query_progress() / 100):
            threading.Thread(target=fetch, daemon=True).start()
            try:
                while not done.wait(_POLL_SECONDS):
                    self.watch.check()
            finally:
                while not done.is_set():
                    connection.interrupt()
                    done.wait(_POLL_SECONDS)
        if isinstance(outcome[0], BaseException):
            raise outcome.pop()
        return list(outcome.pop())
