"""Times branch and cut beside CBC and HiGHS on the MIPLIB models, on one thread and with the same gap.

    python benchmarks/integer.py [--models p0201 vpm2] [--easy] [--time-limit 60] [--backends simplex cbc]

Every answer is checked against the known optimum and the model's own rows. A model that a backend does not solve
counts at the time limit. The exit code is 1 if `simplex` gives a wrong answer.
"""

import argparse
import csv
import math
import os
import sys
from pathlib import Path

import numpy as np

from linform.backends import solve
from linform.formats import read

DATA = Path(os.environ.get("LINFORM_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))
TOLERANCE = 1e-6


def faults(lp, result, optimum, gap):
    """What is wrong with an answer to a minimisation, checked by NumPy alone."""
    margin = TOLERANCE * max(1.0, abs(optimum))
    if result.status in ("infeasible", "unbounded", "numerical_error"):
        yield str(result.status)
        return
    if result.bound > optimum + margin:
        yield f"bound {result.bound:.10g} passes the optimum"
    if not result.feasible:
        return
    x, activity = result.x, lp.A @ result.x
    allowed = TOLERANCE + 1e-9 * (abs(lp.A) @ np.abs(x))
    if (np.maximum(lp.row_lb - activity, activity - lp.row_ub) > allowed).any():
        yield "the incumbent violates a row"
    if (np.maximum(lp.lb - x, x - lp.ub) > TOLERANCE).any() or (x != np.rint(x))[lp.integer].any():
        yield "the incumbent violates a bound or is fractional"
    objective = lp.c @ x + lp.offset
    too_high = result.status == "optimal" and objective > optimum + margin + gap * abs(objective)
    if too_high or objective < optimum - margin:
        yield f"objective {objective:.10g} is not the optimum"


def shifted_mean(seconds):
    return math.exp(np.mean(np.log(np.array(seconds) + 1.0))) - 1.0


def describe(result):
    """The time and the nodes of a finished solve; the gap and the nodes of another."""
    if result.status == "optimal":
        return f"{result.seconds:9.2f}s{result.nodes:10}"
    return f"{f'gap {result.gap:.1%}' if result.feasible else 'no point':>10}{result.nodes:10}"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--models", nargs="+", help="names without the extension; all by default")
    parser.add_argument("--easy", action="store_true", help="leave out the models marked hard")
    parser.add_argument("--backends", nargs="+", default=["simplex", "cbc", "highs"])
    parser.add_argument("--time-limit", type=float, default=60.0)
    parser.add_argument("--gap", type=float, default=1e-6)
    parser.add_argument("--seed", type=int)
    arguments = parser.parse_args()

    table = DATA / "miplib" / "expected.csv"
    if not table.exists():
        parser.error(f"{table} is absent; set LINFORM_DATA to the folder of public test models")
    with table.open(newline="") as lines:
        models = {row["file"].split(".")[0]: row for row in csv.DictReader(lines)}
    if unknown := set(arguments.models or ()) - set(models):
        parser.error(f"unknown models: {', '.join(sorted(unknown))}")

    print(f"{'model':12}" + "".join(f"{backend:>10}{'nodes':>10}" for backend in arguments.backends))
    # For each model: whether it is hard, and each backend's time, or None if it did not finish rightly.
    times, wrong = [], []
    for name in arguments.models or models:
        row = models[name]
        hard = "hard" in row["note"]
        if hard and arguments.easy:
            continue
        lp = read(table.parent / row["file"])
        line, seconds = f"{name + '*' * hard:12}", {}
        for backend in arguments.backends:
            result = solve(
                lp, backend, time_limit=arguments.time_limit, gap=arguments.gap, threads=1, seed=arguments.seed
            )
            found = list(faults(lp, result, float(row["objective"]), arguments.gap))
            wrong += [(backend, name, fault) for fault in found]
            seconds[backend] = result.seconds if result.status == "optimal" and not found else None
            line += f"{'wrong':>10}{'':10}" if found else describe(result)
        times.append((hard, seconds))
        print(line, flush=True)

    easy = [seconds for hard, seconds in times if not hard]
    groups = {
        "not marked hard (*)": easy,
        "in all": [seconds for _, seconds in times] if len(easy) < len(times) else [],
    }
    for title, group in groups.items():
        if group:
            print(f"\n{len(group)} models {title}: geometric mean shifted by 1 s")
            summarise(group, arguments.backends, arguments.time_limit)
    for backend, name, fault in wrong:
        print(f"wrong: {backend} on {name}: {fault}")
    return any(backend == "simplex" for backend, _, _ in wrong)


def summarise(group, backends, time_limit):
    means = {
        backend: shifted_mean([time_limit if row[backend] is None else row[backend] for row in group])
        for backend in backends
    }
    for backend, mean in means.items():
        solved = sum(row[backend] is not None for row in group)
        ratio = f", {mean / means['cbc']:.2f} times CBC's" if "cbc" in means and backend != "cbc" else ""
        print(f"  {backend:8} solved {solved}, mean {mean:.2f} s{ratio}")


if __name__ == "__main__":
    sys.exit(main())
