"""Runs branch and cut beside HiGHS and SCIP on varied public MIPs, on one thread and with a gap of 1e-4.

    python benchmarks/varied.py [--time-limit 10] [--solvers simplex highs scip] [--part held-out] [--every 4]
    python benchmarks/varied.py --folder energy --time-limit 60

A model is held out if the CRC-32 of its name is a multiple of 3. Tune on the other part only, and publish this one.

The time is the geometric mean, shifted by 1 s, over the models that any solver proves; one that is not proved counts
at the limit. The gap is |objective - best| / max(|objective|, |best|), at most 1, and 1 without a point. The best is
the collection's value or the best checked point of this run. An answer is wrong if its point fails a check by NumPy,
or if the best point refutes its bound or its status. The exit code is 1 if `simplex` gives a wrong answer.
"""

import argparse
import csv
import importlib.util
import math
import sys
import tempfile
import time
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from integer import DATA, TOLERANCE, shifted_mean

from linform.backends import solve
from linform.formats import read

GAP = 1e-4
PARTS = ("tuning", "held-out")


@dataclass
class Record:
    """One solver's answer to one model. The objective and the bound are those of a minimisation."""

    status: str
    seconds: float
    objective: float
    bound: float
    fault: str = ""
    gap: float = 1.0

    @property
    def proved(self):
        return self.status in ("optimal", "infeasible") and not self.fault


def part_of(name):
    return PARTS[zlib.crc32(name.encode()) % 3 == 0]


def run_scip(lp, time_limit, seed):
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    with tempfile.TemporaryDirectory() as folder:
        # SCIP keeps its columns in an order of its own, so they are read back by name.
        names = [f"x{j}" for j in range(len(lp.c))]
        lp.write(Path(folder) / "model.mps", column_names=names)
        model.readProblem(str(Path(folder) / "model.mps"))
    model.setParams({"limits/time": time_limit, "limits/gap": GAP, "randomization/randomseedshift": seed or 0})
    start = time.perf_counter()
    model.optimize()
    seconds = time.perf_counter() - start
    columns = {column.name: column for column in model.getVars()}
    x = np.array([model.getVal(columns[name]) for name in names]) if model.getNSols() else None
    status = "optimal" if model.getStatus() == "gaplimit" else model.getStatus()
    return status, seconds, x, model.getDualbound()


def run(lp, solver, time_limit, seed):
    if solver == "scip":
        status, seconds, x, bound = run_scip(lp, time_limit, seed)
    else:
        start = time.perf_counter()
        result = solve(lp, solver, time_limit=time_limit, gap=GAP, threads=1, seed=seed)
        seconds = time.perf_counter() - start
        status, x, bound = str(result.status), result.x if result.feasible else None, result.bound
    sign = -1 if lp.maximize else 1
    record = Record(status, seconds, math.inf, -math.inf if bound is None else sign * bound)
    if x is not None and is_feasible(lp, x):
        record.objective = sign * (lp.c @ x + lp.offset)
    elif x is not None:
        record.fault = "the point is infeasible"
    return record


def is_feasible(lp, x):
    activity = lp.A @ x
    rows = np.maximum(lp.row_lb - activity, activity - lp.row_ub) <= TOLERANCE * np.maximum(1, abs(lp.A) @ np.abs(x))
    bounds = np.maximum(lp.lb - x, x - lp.ub) <= TOLERANCE * np.maximum(1, np.abs(x))
    return rows.all() and bounds.all() and (np.abs(x - np.rint(x))[lp.integer] <= TOLERANCE).all()


def judge(record, best):
    if best == math.inf:
        return
    # The collection rounds its values, and other solvers' points lean on their tolerances.
    margin = 10 * TOLERANCE * max(1.0, abs(best))
    if record.status == "infeasible":
        record.fault = "infeasible, but a point is known"
    elif record.bound > best + margin:
        record.fault = f"the bound {record.bound:.10g} passes the point at {best:.10g}"
    elif record.status == "optimal" and record.objective > best + margin + GAP * abs(record.objective):
        record.fault = record.fault or f"{record.objective:.10g} is not optimal, since {best:.10g} is known"
    if record.objective < math.inf:
        excess = record.objective - best
        record.gap = 0.0 if excess <= TOLERANCE else min(excess / max(abs(record.objective), abs(best)), 1.0)


def describe(record):
    if record.fault or record.proved:
        return "wrong" if record.fault else f"{record.seconds:.2f} s"
    return f"gap {record.gap:.1%}" if record.objective < math.inf else "no point"


def summarise(part, group, time_limit):
    provable = [row for row in group if any(record.proved for record in row.values())]
    print(f"\n{part}: {len(group)} models, of which some solver proves {len(provable)}")
    print(f"{'':10}{'proved':>8}{'time':>10}{'point':>8}{'gap':>8}{'wrong':>7}{'overrun':>10}")
    for solver in group[0]:
        records = [row[solver] for row in group]
        times = [row[solver].seconds if row[solver].proved else time_limit for row in provable]
        print(
            f"{solver:10}{sum(record.proved for record in records):8}"
            f"{shifted_mean(times) if times else math.nan:8.2f} s"
            f"{np.mean([record.objective < math.inf for record in records]):8.1%}"
            f"{np.mean([record.gap for record in records]):8.3f}"
            f"{sum(bool(record.fault) for record in records):7}"
            f"{max(0.0, *(record.seconds - time_limit for record in records)):8.2f} s"
        )


def known_values(folder):
    if not (folder / "expected.csv").exists():
        return {}
    with (folder / "expected.csv").open(newline="") as lines:
        return {row["file"]: float(row["best_known"]) for row in csv.DictReader(lines) if row["best_known"]}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--folder", choices=["mip-varied", "energy"], default="mip-varied")
    parser.add_argument("--models", nargs="+", help="names without the extension; all by default")
    parser.add_argument("--part", choices=PARTS, help="both by default")
    parser.add_argument("--every", type=int, default=1, help="take one model in so many")
    parser.add_argument("--solvers", nargs="+", default=["simplex", "highs", "scip"])
    parser.add_argument("--time-limit", type=float, default=10.0)
    parser.add_argument("--seed", type=int)
    arguments = parser.parse_args()

    folder = DATA / arguments.folder
    paths = {path.name.removesuffix(".mps.gz"): path for path in sorted(folder.glob("*.mps.gz"))}
    if not paths:
        parser.error(f"{folder} has no models; set LINFORM_DATA to the folder of public test models")
    if unknown := set(arguments.models or ()) - set(paths):
        parser.error(f"unknown models: {', '.join(sorted(unknown))}")
    if "scip" in arguments.solvers and not importlib.util.find_spec("pyscipopt"):
        parser.error("SCIP needs pyscipopt; install it, or leave it out of --solvers")
    names = [name for name in arguments.models or paths if arguments.part in (None, part_of(name))]
    known, groups, wrong = known_values(folder), {part: [] for part in PARTS}, []

    print(f"{'model':40}{'part':10}" + "".join(f"{solver:>12}" for solver in arguments.solvers))
    for name in names[:: arguments.every]:
        lp = read(paths[name])
        row = {solver: run(lp, solver, arguments.time_limit, arguments.seed) for solver in arguments.solvers}
        listed = known.get(paths[name].name)
        best = math.inf if listed is None else -listed if lp.maximize else listed
        best = min(best, *(record.objective for record in row.values()))
        for record in row.values():
            judge(record, best)
        wrong += [(solver, name, record.fault) for solver, record in row.items() if record.fault]
        groups[part_of(name)].append(row)
        print(f"{name:40}{part_of(name):10}" + "".join(f"{describe(r):>12}" for r in row.values()), flush=True)

    for part, group in groups.items():
        if group:
            summarise(part, group, arguments.time_limit)
    for solver, name, fault in wrong:
        print(f"wrong: {solver} on {name}: {fault}")
    return any(solver == "simplex" for solver, _, _ in wrong)


if __name__ == "__main__":
    sys.exit(main())
