"""What the default checks add to the time of `highs` on the Netlib and MIPLIB folders. The target is at most 15%.

    python benchmarks/checks.py ../shared/data [--every 5] [--time-limit 60]

Each model is solved once. The solver's time is the CPU time of the first call of the backend; the checks are all the
rest of the solve, further calls included. Models marked hard, and those that reach the time limit, are left out.
"""

import argparse
import csv
import statistics
import sys
import time
import warnings
from pathlib import Path

import linform as lf
from linform.backends.highs import backend

TARGET = 0.15


class Timed:
    capabilities = backend.capabilities

    def __init__(self):
        self.calls = []

    def solve(self, lp, settings):
        began = time.process_time()
        answer = backend.solve(lp, settings)
        self.calls.append(time.process_time() - began)
        return answer


def measure(path, time_limit):
    """The seconds of the solver and of the checks."""
    with warnings.catch_warnings(action="ignore"):
        lp = lf.read(path).compile()
    timed, began = Timed(), time.process_time()
    result = lf.solve(lp, timed, time_limit=time_limit)
    solver = sum(timed.calls[:1])
    checks = time.process_time() - began - solver
    print(f"{path.name:20} {result.status:10} {1e3 * solver:8.1f} ms + {1e3 * checks:7.1f} ms  {result.message[:80]}")
    return None if result.status == "time_limit" or not solver else (solver, checks)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--folders", nargs="+", default=["netlib", "miplib"])
    parser.add_argument("--every", type=int, default=1, help="take only every so many models")
    parser.add_argument("--time-limit", type=float, default=60)
    given = parser.parse_args()
    # Imports are paid once in a process, and are left out.
    for integer in (False, True):
        lf.solve(lf.LP.General([1, 1e-9], [[2, 3]], row_lb=7, lb=0, integer=integer))
    lf.solve(lf.LP.General([1, 1], [[2, 3]], row_lb=7, lb=0, integer=True))
    worst = 0.0
    for folder in given.folders:
        with (given.data / folder / "expected.csv").open() as listing:
            files = [row["file"] for row in csv.DictReader(listing) if "hard" not in row["note"]][:: given.every]
        times = [each for file in files if (each := measure(given.data / folder / file, given.time_limit))]
        added = sum(checks for _, checks in times) / sum(solver for solver, _ in times)
        typical = statistics.geometric_mean(1 + checks / solver for solver, checks in times) - 1
        print(f"{folder}: {len(times)} models; {added:.1%} more mean time, {typical:.1%} by the geometric mean")
        worst = max(worst, added)
    return 0 if worst <= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
