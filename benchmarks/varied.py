"""Runs branch and cut beside HiGHS and SCIP on varied public MIPs, on one thread and with a gap of 1e-4.

    python benchmarks/varied.py [--time-limit 10] [--solvers simplex highs scip] [--part held-out] [--every 4]
    python benchmarks/varied.py --folder energy --time-limit 60
    python benchmarks/varied.py --rosters --time-limit 2
    python benchmarks/varied.py --files mine.mps --time-limit 20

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
from functools import partial
from pathlib import Path

import numpy as np
from integer import DATA, TOLERANCE, shifted_mean

import linform as lf
from linform.backends import solve
from linform.formats import read

GAP = 1e-4
PARTS = ("tuning", "held-out")
# The staff and the weeks of each roster.
ROSTERS = ((16, 4), (32, 4), (48, 6))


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


def roster(staff, weeks):
    """A ward's duties, with exact cover, rest after nights, blocks of work, wishes and an even share of weekends."""
    random, days = np.random.default_rng(staff), 7 * weeks
    m = lf.Model("ward")
    duty = m.variables("duty", shape=(staff, days, 3), kind="binary")
    on, nights = duty.sum(axis=2), duty[:, :, 2]
    m.add(on <= 1)
    m.add(duty.sum(axis=0) == np.array([staff // 4, staff // 5, staff // 7]))
    m.add(duty[:, :-1, 1] + duty[:, 1:, 0] <= 1)
    m.add(nights[:, :-1] + on[:, 1:] - nights[:, 1:] <= 1)
    m.add(on[:, 1:-1] <= on[:, :-2] + on[:, 2:])
    m.add(sum(on[:, first : days - 6 + first] for first in range(7)) <= 5)
    m.add(nights.sum(axis=1) <= 1.5 * weeks)
    weekends = (on[:, 5::7] + on[:, 6::7]).sum(axis=1)
    split = abs(on[:, 5::7] - on[:, 6::7]).sum()
    m.minimize((random.integers(0, 6, duty.shape) * duty).sum() + 8 * split + 30 * lf.max(weekends))
    with tempfile.TemporaryDirectory() as folder:
        m.write(Path(folder) / "ward.mps")
        return read(Path(folder) / "ward.mps")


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


def chosen_models(parser, arguments):
    """For each model: its name, its part, and a function that loads it."""
    if missing := [str(path) for path in arguments.files if not path.is_file()]:
        parser.error(f"no such files: {', '.join(missing)}")
    models = [(path.name, "other", partial(read, path)) for path in arguments.files]
    if arguments.rosters:
        models += [(f"roster-{staff}x{weeks}", "other", partial(roster, staff, weeks)) for staff, weeks in ROSTERS]
    if models:
        return models
    folder = DATA / arguments.folder
    paths = {path.name.removesuffix(".mps.gz"): path for path in sorted(folder.glob("*.mps.gz"))}
    if not paths:
        parser.error(f"{folder} has no models; set LINFORM_DATA to the folder of public test models")
    if unknown := set(arguments.models or ()) - set(paths):
        parser.error(f"unknown models: {', '.join(sorted(unknown))}")
    names = [name for name in arguments.models or paths if arguments.part in (None, part_of(name))]
    return [(name, part_of(name), partial(read, paths[name])) for name in names]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--folder", choices=["mip-varied", "energy"], default="mip-varied")
    parser.add_argument("--models", nargs="+", help="names without the extension; all by default")
    parser.add_argument("--rosters", action="store_true", help="generated nurse rosters in place of the folder")
    parser.add_argument("--files", nargs="+", type=Path, default=[], help="MPS or LP files in place of the folder")
    parser.add_argument("--part", choices=PARTS, help="both by default")
    parser.add_argument("--every", type=int, default=1, help="take one model in so many")
    parser.add_argument("--solvers", nargs="+", default=["simplex", "highs", "scip"])
    parser.add_argument("--time-limit", type=float, default=10.0)
    parser.add_argument("--seed", type=int)
    arguments = parser.parse_args()

    if "scip" in arguments.solvers and not importlib.util.find_spec("pyscipopt"):
        parser.error("SCIP needs pyscipopt; install it, or leave it out of --solvers")
    known, models = known_values(DATA / arguments.folder), chosen_models(parser, arguments)
    groups, wrong = {part: [] for part in (*PARTS, "other")}, []

    print(f"{'model':40}{'part':10}" + "".join(f"{solver:>12}" for solver in arguments.solvers))
    for name, part, load in models[:: arguments.every]:
        lp = load()
        row = {solver: run(lp, solver, arguments.time_limit, arguments.seed) for solver in arguments.solvers}
        listed = known.get(f"{name}.mps.gz")
        best = math.inf if listed is None else -listed if lp.maximize else listed
        best = min(best, *(record.objective for record in row.values()))
        for record in row.values():
            judge(record, best)
        wrong += [(solver, name, record.fault) for solver, record in row.items() if record.fault]
        groups[part].append(row)
        print(f"{name:40}{part:10}" + "".join(f"{describe(r):>12}" for r in row.values()), flush=True)

    for part, group in groups.items():
        if group:
            summarise(part, group, arguments.time_limit)
    for solver, name, fault in wrong:
        print(f"wrong: {solver} on {name}: {fault}")
    return any(solver == "simplex" for solver, _, _ in wrong)


if __name__ == "__main__":
    sys.exit(main())
