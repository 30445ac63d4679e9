"""Verifies every Netlib optimum on each backend, and finds and checks a conflict in each infeasible model.

    python benchmarks/diagnosis.py [verify | conflicts] [--models afiro klein1] [--backends highs] [--time-limit 5]

A solve that does not reach the known optimum within the time limit is listed and not verified. Each conflict is
checked apart from the search that found it: from cold, by the `simplex` backend, whole and without each member.
The exit code is 1 if a right answer is not verified, a wrong one is, or a conflict fails its check or takes a minute.
"""

import argparse
import csv
import math
import os
import sys
import time
import warnings
from pathlib import Path

import numpy as np

import linform as lf

DATA = Path(os.environ.get("LINFORM_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))
CONFLICT_SECONDS = 60


def models(folder, wanted):
    with (DATA / folder / "expected.csv").open(newline="") as lines:
        for row in csv.DictReader(lines):
            name = row["file"].partition(".")[0]
            if not wanted or name in wanted:
                with warnings.catch_warnings(action="ignore"):
                    model = lf.read(DATA / folder / row["file"])
                yield name, model, row


def verify_netlib(arguments):
    """Prints the largest residual of each verification, and returns the failures."""
    failures, verified = [], dict.fromkeys(arguments.backends, 0)
    print(f"{'model':12}" + "".join(f"{backend:>18}" for backend in verified))
    for name, model, row in models("netlib", arguments.models):
        cells = []
        for backend in verified:
            s = model.solve(backend, time_limit=arguments.time_limit)
            if s.status != "optimal":
                cells.append(s.status)
                continue
            right, check = math.isclose(s.objective, float(row["objective"]), rel_tol=1e-6), s.verify()
            verified[backend] += check.ok
            cells.append(f"{'ok' if check.ok else 'NOT OK'} {max(check.residuals.values()):.0e}")
            if check.ok != right:
                failures.append(f"{name} on {backend}: the answer is {'right' if right else 'wrong'}. {check}")
        print(f"{name:12}" + "".join(f"{cell:>18}" for cell in cells), flush=True)
    print(f"{'verified':12}" + "".join(f"{count:18}" for count in verified.values()), end="\n\n")
    return failures


def statuses(model, conflict):
    """The status of the conflict alone, and then without each member in turn."""
    lp = model.compile()
    row_of = {constraint.name: row for row, constraint in enumerate(model.list_constraints())}
    column_of = {variable: column for column, variable in enumerate(model.list_variables())}
    rows = [row_of[constraint.name] for constraint in conflict.constraints]
    matrix = lp.A[rows]
    columns = np.union1d(matrix.indices, [column_of[variable] for variable, _ in conflict.bounds]).astype(int)
    for dropped in (None, *range(len(rows) + len(conflict.bounds))):
        kept = np.arange(len(rows)) != dropped
        bounds = {"lb": np.full(len(lp.c), -np.inf), "ub": np.full(len(lp.c), np.inf)}
        for member, (variable, side) in enumerate(conflict.bounds, len(rows)):
            if member != dropped:
                bounds[side][column_of[variable]] = getattr(variable, side)
        sides = (lp.row_lb[rows][kept], lp.row_ub[rows][kept], bounds["lb"][columns], bounds["ub"][columns])
        yield lf.solve(lf.LP.General(np.zeros(len(columns)), matrix[kept][:, columns], *sides), "simplex").status


def check_conflicts(arguments):
    """Prints the size of each conflict and the time to find it, and returns the failures."""
    failures = []
    print(f"{'model':12}{'backend':>9}{'constraints':>13}{'bounds':>8}{'seconds':>9}  check")
    for name, model, row in models("infeasible", arguments.models):
        checked = {}
        for backend in arguments.backends:
            s = model.solve(backend, time_limit=CONFLICT_SECONDS)
            if s.status != "infeasible":
                print(f"{name:12}{backend:>9}  the status is {s.status}")
                continue
            began = time.monotonic()
            conflict = s.conflict(CONFLICT_SECONDS)
            seconds = time.monotonic() - began
            key = (*conflict.constraints, *conflict.bounds)
            if key not in checked:
                checked[key] = list(statuses(model, conflict))
            whole, *parts = checked[key]
            spare = sum(status != "optimal" for status in parts)
            faults = {
                "not verified": not s.verify().ok,
                "not minimal": not conflict.minimal,
                f"alone it is {whole}": whole != "infeasible",
                f"{spare} members are not needed": spare,
            }
            finding = "; ".join(fault for fault, found in faults.items() if found)
            sizes = f"{len(conflict.constraints):13}{len(conflict.bounds):8}"
            print(f"{name:12}{backend:>9}{sizes}{seconds:9.2f}  {finding or 'ok'}", flush=True)
            # The set's own notes say which model is too nearly feasible for solvers to agree on it.
            if finding and "tolerance-sensitive" not in row["note"]:
                failures.append(f"{name} on {backend}: {finding}")
    return failures


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", nargs="?", choices=["verify", "conflicts"], help="both by default")
    parser.add_argument("--models", nargs="+", help="names without the extension; all by default")
    parser.add_argument("--backends", nargs="+", default=["highs", "simplex", "cbc"])
    parser.add_argument("--time-limit", type=float, default=5, help="seconds for each Netlib solve")
    arguments = parser.parse_args()
    if not DATA.is_dir():
        parser.error(f"the public test models are not in {DATA}; set LINFORM_DATA")
    parts = {"verify": verify_netlib, "conflicts": check_conflicts}
    failures = [
        failure for name, part in parts.items() if arguments.part in (None, name) for failure in part(arguments)
    ]
    sys.exit("\n".join(["Failed:", *failures]) if failures else 0)


if __name__ == "__main__":
    main()
