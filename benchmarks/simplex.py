"""Times the `simplex` backend beside HiGHS's simplex and Clp on a folder of LPs, such as Netlib's.

    python benchmarks/simplex.py FOLDER [NAME ...] [--shuffle 1] [--seed 2] [--solvers simplex highs]

Every solver gets the same problem, one thread, its presolve and its dual simplex. Times are processor seconds, the best
of a few runs, with reading excluded. Ours is the whole of `solve`, checks included; HiGHS's is its `run` alone.
Errors are against the folder's expected.csv (file, status, objective, note), or else against HiGHS. Models whose note
says "hard" run only when named. The exit code is 1 if `simplex` got a model wrong.
"""

import argparse
import csv
import functools
import math
import re
import resource
import shutil
import subprocess
import tempfile
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import highspy
import numpy as np

from linform import formats
from linform.backends import solve
from linform.transforms import LP

SHIFT = 0.01
ACCURACY = 1e-8
# A model is solved again, up to five times, until it has had this many seconds.
PATIENCE = 0.25


@dataclass
class Run:
    status: str
    seconds: float
    iterations: int
    objective: float = math.nan
    # The larger of the primal and the dual residual.
    residual: float = math.nan


def residual(lp: LP.General, x: np.ndarray, duals: np.ndarray) -> float:
    """The worst violation of a side, or multiplier away from its side, relative to 1 plus the terms that make it up."""
    magnitudes, sense = abs(lp.A), -1 if lp.maximize else 1
    values, sizes = np.append(x, lp.A @ x), 1 + np.append(abs(x), magnitudes @ abs(x))
    above, below = (values - np.append(lp.lb, lp.row_lb)) / sizes, (np.append(lp.ub, lp.row_ub) - values) / sizes
    prices = sense * np.append((lp.c - duals @ lp.A) / (1 + abs(lp.c) + abs(duals) @ magnitudes), duals)
    misplaced = np.minimum(abs(prices), np.where(prices > 0, above, below))
    return float(max(-above.min(), -below.min(), misplaced.max()))


def run_simplex(lp: LP.General, limit: float, seed: int) -> Run:
    began = time.process_time()
    result = solve(lp, "simplex", time_limit=limit, seed=seed)
    run = Run(result.status, time.process_time() - began, result.iterations)
    if result.status == "optimal":
        run.objective, run.residual = result.objective, residual(lp, result.x, result.duals)
    return run


def run_highs(lp: LP.General, limit: float, seed: int) -> Run:
    highs = highspy.Highs()
    options = {"output_flag": False, "solver": "simplex", "threads": 1, "time_limit": limit, "random_seed": seed}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    (rows, columns), matrix = lp.A.shape, lp.A
    highs.addCols(columns, lp.c, lp.lb, lp.ub, 0, [], [], [])
    highs.addRows(rows, lp.row_lb, lp.row_ub, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize if lp.maximize else highspy.ObjSense.kMinimize)
    began = time.process_time()
    highs.run()
    seconds, info = time.process_time() - began, highs.getInfo()
    status = highs.modelStatusToString(highs.getModelStatus()).lower()
    return Run(status, seconds, info.simplex_iteration_count, info.objective_function_value + lp.offset)


def timed_clp(*arguments: str) -> tuple[float, str]:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(["clp", *arguments], capture_output=True, text=True, check=False).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, output


def run_clp(lp: LP.General, limit: float, seed: int) -> Run:
    """Clp's own clock ticks every 10 ms, so its time is that of a solve less that of a run that only reads."""
    sense = -1 if lp.maximize else 1
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "model.mps"))
        LP.General(sense * lp.c, lp.A, lp.row_lb, lp.row_ub, lp.lb, lp.ub).write(path, portable=True)
        reading = min(timed_clp(path, "-quit")[0] for _ in range(2))
        total, output = timed_clp(path, "-seconds", str(limit), "-dualSimplex")
    found = re.search(r"^(\w+) objective (\S+) - (\d+) iterations", output, re.MULTILINE)
    if found is None:
        return Run("failed", max(total - reading, 0.0), 0)
    status = {"PrimalInfeasible": "infeasible", "DualInfeasible": "unbounded"}.get(found[1], found[1].lower())
    return Run(status, max(total - reading, 0.0), int(found[3]), sense * float(found[2]) + lp.offset)


SOLVERS = {"simplex": run_simplex, "highs": run_highs, "clp": run_clp}


def best_of(attempt: Callable[[], Run]) -> Run:
    runs = [attempt()]
    while len(runs) < 5 and sum(run.seconds for run in runs) < PATIENCE:
        runs.append(attempt())
    return min(runs, key=lambda run: run.seconds)


def load(path: Path, shuffle: int | None) -> LP.General:
    """The model without integrality, with its rows and columns in a random order if `shuffle` is a seed."""
    with warnings.catch_warnings(action="ignore"):
        lp = formats.read(path)
    rows, columns = map(np.arange if shuffle is None else np.random.default_rng(shuffle).permutation, lp.A.shape)
    sides = (lp.row_lb[rows], lp.row_ub[rows], lp.lb[columns], lp.ub[columns])
    return LP.General(lp.c[columns], lp.A[rows][:, columns], *sides, offset=lp.offset, maximize=lp.maximize)


def error(run: Run, reference: Run) -> float:
    if run.status != reference.status:
        return math.inf
    return abs(run.objective - reference.objective) / max(1, abs(reference.objective)) if run.status == "optimal" else 0


def shifted_mean(runs: list[Run]) -> float:
    return math.exp(sum(math.log(run.seconds + SHIFT) for run in runs) / len(runs)) - SHIFT


def summarise(runs: dict[str, list[Run]], names: list[str]) -> None:
    print(f"\nGeometric mean over {len(names)} models, shifted by {1000 * SHIFT:g} ms")
    for solver, own in runs.items():
        ratio = f"{shifted_mean(own) / shifted_mean(runs['highs']):6.2f} x HiGHS" if "highs" in runs else ""
        print(f"  {solver:8}{1000 * shifted_mean(own):9.1f} ms{ratio}")
    if "simplex" in runs and "highs" in runs:
        pairs = zip(runs["simplex"], runs["highs"], names, strict=True)
        if slow := [(ours.seconds / theirs.seconds, name) for ours, theirs, name in pairs if theirs.seconds > 0.1]:
            print("Worst ratio where HiGHS takes over 0.1 s: {:.2f} ({})".format(*max(slow)))
    if residuals := [run.residual for run in runs.get("simplex", []) if run.status == "optimal"]:
        print(f"Largest primal or dual residual of simplex: {max(residuals):.1e}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", help="the models to run; by default all that are not hard")
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS))
    parser.add_argument("--shuffle", type=int, metavar="SEED", help="shuffle the rows and columns")
    parser.add_argument("--seed", type=int, default=0, help="the seed of simplex and HiGHS")
    parser.add_argument("--time-limit", type=float, default=60.0, metavar="SECONDS")
    arguments = parser.parse_args()
    table = arguments.folder / "expected.csv"
    expected = {row["file"]: row for row in csv.DictReader(table.read_text().splitlines())} if table.exists() else {}
    runs: dict[str, list[Run]] = {solver: [] for solver in arguments.solvers if solver != "clp" or shutil.which("clp")}
    names, wrong = [], []
    print(f"{'':12}" + "".join(f"{solver + ' ms':>14}{'iterations':>11}{'error':>11}" for solver in runs))
    for path in sorted(arguments.folder.glob("*")):
        name, row = path.name.split(".")[0], expected.get(path.name, {})
        wanted = name in arguments.names if arguments.names else "hard" not in row.get("note", "")
        if not (wanted and {".mps", ".lp"} & set(path.suffixes)):
            continue
        lp = load(path, arguments.shuffle)
        for solver, own in runs.items():
            own.append(best_of(functools.partial(SOLVERS[solver], lp, arguments.time_limit, arguments.seed)))
        reference = Run(row["status"], 0, 0, float(row["objective"] or "nan")) if row else runs.get("highs", own)[-1]
        names.append(name)
        print(f"{name:12}", end="")
        for solver, (*_, run) in runs.items():
            miss = error(run, reference)
            finding = f"{miss:.0e}" if run.status == "optimal" else run.status[:10]
            print(f"{1000 * run.seconds:14.1f}{run.iterations:11}{finding:>11}", end="")
            if solver == "simplex" and not miss <= ACCURACY:
                wrong.append(name)
        print(flush=True)
    if not names:
        parser.error(f"{arguments.folder} holds no MPS or LP file to run")
    summarise(runs, names)
    if wrong:
        raise SystemExit(f"simplex did not match to {ACCURACY:g} on: {', '.join(wrong)}")


if __name__ == "__main__":
    main()
