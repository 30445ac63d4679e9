"""Times a year of hourly storage at 20 sites, with 24- and 168-hour windows, from pandas data to HiGHS, beside linopy.

    python benchmarks/storage.py [--repeats 3] [--years 1] [--no-growth] [--solve] [--clock processor]

Each build runs in a fresh process that has built a small model first, and the least of the repeats counts. Memory is
the peak above what the imports and the data take. linopy runs with and without its sparse storage, and the better
figure counts. The tools load different matrices, so they must agree on the optimum of a short horizon. --solve also
times HiGHS on each matrix. The exit code is 1 if a target is missed.
"""

import argparse
import json
import math
import subprocess
import sys
import time
from pathlib import Path

from builders import data, linform_arrays, with_linopy

TOOLS = {
    "linform": ("linform_arrays", "storage"),
    "linopy": ("with_linopy", "storage"),
    "linopy, sparse": ("with_linopy", "sparse_storage"),
}
LEAST_SPEEDUP = 4
GROWTH, MOST_GROWTH = 10, 12


def measured(tools_and_years, options):
    """The least seconds and megabytes of each. They take turns, so that a busy spell does not fall on one."""
    runs = {key: [] for key in tools_and_years}
    for _ in range(options.repeats):
        for (tool, years), results in runs.items():
            command = [sys.executable, "-m", "builders.measure", *TOOLS[tool], str(years), "warm"]
            done = subprocess.run(command, cwd=Path(__file__).parent, stdout=subprocess.PIPE, text=True, check=True)
            results.append(json.loads(done.stdout.splitlines()[-1]))
    return {key: [min(run[part] for run in each) for part in (options.clock, "memory")] for key, each in runs.items()}


def solve(years):
    """Prints the size of each tool's matrix and the time that HiGHS takes on it, and checks that the optima agree."""
    optima = []
    for tool, module in (("linform", linform_arrays), ("linopy", with_linopy)):
        highs = module.storage(data.storage(years))
        highs.silent()
        began = time.process_time()
        highs.run()
        optima.append(highs.getObjectiveValue())
        seconds = time.process_time() - began
        print(f"{tool}, {years:g} years: {highs.getNumNz():,} nonzeros, solved in {seconds:.2f} s")
    if not math.isclose(*optima, rel_tol=1e-8):
        sys.exit(f"The tools built different problems, with the optima {optima}.")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--years", type=float, default=1.0)
    parser.add_argument("--no-growth", action="store_true", help="skip the model of ten times the hours")
    parser.add_argument("--solve", action="store_true", help="solve the full horizon, and not only a short one")
    parser.add_argument("--clock", choices=["wall", "processor"], default="wall")
    options = parser.parse_args()
    years = options.years
    solve(years if options.solve else min(years, 0.025))
    longer = [] if options.no_growth else [("linform", GROWTH * years)]
    figures = measured([*((tool, years) for tool in TOOLS), *longer], options)
    print("\n| | hours | build | memory |\n|---|---|---|---|")
    for (tool, length), (seconds, memory) in figures.items():
        print(f"| {tool} | {8760 * length:,.0f} | {seconds:.2f} s | {memory:,.0f} MB |")

    ours, targets = figures["linform", years], []
    for part, (name, least) in enumerate((("time", LEAST_SPEEDUP), ("memory", 1))):
        peer = min(figures[tool, years][part] for tool in TOOLS if tool != "linform")
        targets.append((f"{name}, linopy / linform", peer / ours[part], least, math.inf))
        for key in longer:
            targets.append((f"{name} at {GROWTH} times the hours", figures[key][part] / ours[part], 0, MOST_GROWTH))
    print("\n| ratio | measured | target |\n|---|---|---|")
    for title, ratio, low, high in targets:
        target = f"≥ {low}" if low else f"≤ {high}"
        print(f"| {title} | {ratio:.1f} | {target}{'' if low <= ratio <= high else ', MISSED'} |")
    return int(not all(low <= ratio <= high for _, ratio, low, high in targets))


if __name__ == "__main__":
    sys.exit(main())
