"""Rating every municipality of a census: python -m tests.benchmarks.age_quality [ROWS]

Invented records go through `tabulate`, and its table through `fill --by`. They are in no order,
and come in two kinds: counts by the areas' codes; and weights, which make every figure of the table
different, by their names. Each side is a whole process. They run in turn, and each figure is the
median of the rounds' ratios. It exits with 1 above a budget. It needs Linux or macOS.
"""

import csv
import math
import os
import sys
import tempfile
from collections import Counter
from pathlib import Path

from tests.benchmarks import areas
from tests.benchmarks.records import (
    AREAS,
    MOST_OVER_DUCKDB,
    MOST_OVER_UNDIVIDED,
    ROUNDS,
    ROWS,
    ratio,
    run,
    shown,
)

WRITE = """
import sys, duckdb
duckdb.sql(f'''COPY (
    WITH drawn AS (SELECT i, [md5_number_upper(i::VARCHAR), md5_number_lower(i::VARCHAR)] AS r
                   FROM range({sys.argv[2]}) AS t(i))
    SELECT i AS id, least(r[1] % 100, r[1] // 100 % 130) AS age, 1 + r[1] // 13000 % 2 AS sex,
           {sys.argv[3]}
    FROM drawn) TO '{sys.argv[1]}' ''')
"""
DUCKDB = """
import sys, duckdb
duckdb.sql(f'''COPY (
    SELECT least(age, 90) AS ages, sum({sys.argv[3]}) FILTER (sex = 1) AS males,
           sum({sys.argv[3]}) FILTER (sex = 2) AS females
    FROM read_csv('{sys.argv[1]}') GROUP BY ALL ORDER BY ages) TO '{sys.argv[2]}' ''')
"""
KINDS = {
    "counts": f"1100000 + r[2] % {AREAS} AS area",
    "weighted": f"'São José do Sul ' || r[2] % {AREAS} AS area, "
    f"round(0.5 + r[2] // {AREAS} % 10000 / 10000, 4) AS weight",
}
# A run, its baseline, and the most that their ratio may be.
BUDGETS = [
    ("tabulate", "bare DuckDB", MOST_OVER_DUCKDB),
    ("tabulate by area", "tabulate", MOST_OVER_UNDIVIDED),
    ("fill all to CSV", "fill one to CSV", areas.MOST_OVER_ONE),
    ("fill all to .xlsx", "fill all to CSV", areas.MOST_OVER_CSV),
]


def command(name, data, output, *options):
    return run("-m", "xl_demog", name, "age_quality", data, "-o", output, *options)


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def people(path):
    totals = Counter()
    for row in rows_of(path):
        for sex in ("males", "females"):
            totals[row["ages"].rstrip("+"), sex] += float(row[sex])
    return totals


def one_round(folder, weight):
    records, bare, whole, divided, one, rated = (
        Path(folder, f"{name}.csv") for name in ("in", "bare", "whole", "divided", "one", "rated")
    )
    by_area = "--by", "area"
    runs = {
        "bare DuckDB": run("-c", DUCKDB, records, bare, weight),
        "tabulate": command("tabulate", records, whole),
        "tabulate by area": command("tabulate", records, divided, *by_area),
    }
    lines = divided.read_bytes().splitlines(keepends=True)
    one.write_bytes(b"".join(lines[: 1 + len(lines) // AREAS]))
    runs["fill one to CSV"] = command("fill", one, rated, *by_area)
    runs["fill all to CSV"] = command("fill", divided, rated, *by_area)
    runs["fill all to .xlsx"] = command("fill", divided, rated.with_suffix(".xlsx"), *by_area)
    return runs


def check(folder):
    theirs = people(Path(folder, "bare.csv"))
    for ours in (people(Path(folder, f"{name}.csv")) for name in ("whole", "divided")):
        assert all(math.isclose(ours[key], theirs[key], rel_tol=1e-9) for key in theirs)
    assert sum(bool(row["whipple_rating"]) for row in rows_of(Path(folder, "rated.csv"))) == AREAS


def main(rows=ROWS):
    is_over = False
    for kind, columns in KINDS.items():
        weight = "weight" if "weight" in columns else 1
        with tempfile.TemporaryDirectory() as folder:
            run("-c", WRITE, Path(folder, "in.csv"), rows, columns)
            rounds = [one_round(folder, weight) for _ in range(ROUNDS)]
            check(folder)
        print(f"{rows:,} records, {kind}; load {os.getloadavg()[0]:.1f}")
        for name, baseline, budget in BUDGETS:
            runs, others = ([each[key] for each in rounds] for key in (name, baseline))
            over = ratio(runs, others)
            print(f"  {name}: {shown(runs)}; {over:.2f} times {baseline}, budget {budget}")
            is_over |= over > budget
    return int(is_over)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
