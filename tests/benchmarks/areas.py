"""`fill --by` for many areas: python tests/benchmarks/areas.py [ROUNDS]

Each round runs every command in turn, and a figure is the median of the rounds' ratios. It exits
with 1 above a budget. The data are invented: seven age groups an area, and a TGF in a column.
"""

import compileall
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
AREAS, ROUNDS = 5570, 3
MOST_OVER_ONE, MOST_OVER_A_TENTH, MOST_OVER_CSV = 3, 12, 3
# A run, its baseline, and the most that their ratio may be. A run is its areas and its output.
BUDGETS = [
    ((AREAS, "csv"), (1, "csv"), MOST_OVER_ONE),
    ((10 * AREAS, "csv"), (AREAS, "csv"), MOST_OVER_A_TENTH),
    ((10 * AREAS, "xlsx"), (AREAS, "xlsx"), MOST_OVER_A_TENTH),
    ((AREAS, "xlsx"), (AREAS, "csv"), MOST_OVER_CSV),
    ((10 * AREAS, "xlsx"), (10 * AREAS, "csv"), MOST_OVER_CSV),
]


def write_areas(path, count):
    rng = random.Random(1)
    lines = ["municipio,edad,informantes,hermanas,muertes maternas,tgf"]
    for area in range(count):
        size, tgf = rng.lognormvariate(6.5, 1), rng.uniform(1.5, 5)
        for age in range(15, 50, 5):
            sisters = 20 + int(size * rng.uniform(0.7, 1.3))
            deaths = int(sisters * rng.uniform(0, 0.0004 * age))
            lines.append(f"{area:07},{age}-{age + 4},{sisters // 2},{sisters},{deaths},{tgf:.2f}")
    path.write_text("\n".join(lines))


def seconds(folder, count, kind):
    data, output = Path(folder, f"{count}.csv"), Path(folder, f"out.{kind}")
    command = ["fill", "sisterhood", data, "--by", "municipio", "-o", output, "--lang", "en"]
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-m", "xl_demog", *command], cwd=ROOT, check=True, capture_output=True
    )
    elapsed = time.perf_counter() - start
    assert f"{count} of {count}".encode() in done.stdout
    return elapsed


def main(rounds=ROUNDS):
    # pip compiles a package when it installs it.
    compileall.compile_dir(ROOT / "xl_demog", quiet=1)
    runs = sorted({run for budget in BUDGETS for run in budget[:2]})
    with tempfile.TemporaryDirectory() as folder:
        for count in {count for count, _ in runs}:
            write_areas(Path(folder, f"{count}.csv"), count)
        seconds(folder, 1, "xlsx")
        times = [{run: seconds(folder, *run) for run in runs} for _ in range(int(rounds))]
    for run in runs:
        print("{} areas to {}: {:.2f} s".format(*run, statistics.median(t[run] for t in times)))
    is_over = False
    for run, baseline, budget in BUDGETS:
        ratio = statistics.median(each[run] / each[baseline] for each in times)
        print("{} to {} / {} to {}: {:.2f}, budget {}".format(*run, *baseline, ratio, budget))
        is_over |= ratio > budget
    load = f", load {os.getloadavg()[0]:.1f}" if hasattr(os, "getloadavg") else ""
    print(f"{rounds} rounds, {os.cpu_count()} cores{load}")
    return int(is_over)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
