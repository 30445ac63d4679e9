"""Has another solver read our export of each public model with discrete structure, and solve it.

    python benchmarks/exports.py [--solver scip] [--seconds 60] [--formats mps lp] [NAME ...]

The models are in the folder `discrete` of LINFORM_DATA. The exit code is 1 if a result contradicts the published
optimum. A solve that reaches its limit shows the range in which the optimum lies.
"""

import argparse
import csv
import math
import os
import sys
import tempfile
import time
from pathlib import Path

import linform as lf

FOLDER = Path(os.environ.get("LINFORM_DATA", Path(__file__).resolve().parents[2] / "shared" / "data")) / "discrete"
TOLERANCE = 1e-5


def by_scip(path, seconds):
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.setParam("limits/time", seconds)
    model.optimize()
    return model.getPrimalbound(), model.getDualbound()


def by_gurobi(path, seconds):
    import gurobipy

    settings = {"OutputFlag": 0, "TimeLimit": seconds, "MIPGap": 0, "Threads": 1}
    with gurobipy.Env(params=settings) as environment, gurobipy.read(str(path), environment) as model:
        try:
            model.optimize()
        except gurobipy.GurobiError as error:
            print(f"  Gurobi: {error}")
            return -math.inf, math.inf
        return model.ObjVal if model.SolCount else model.ModelSense * math.inf, model.ObjBound


SOLVERS = {"scip": by_scip, "gurobi": by_gurobi}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", help="parts of the files' names; all by default")
    parser.add_argument("--solver", choices=SOLVERS, default="scip")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--formats", nargs="+", default=["mps", "lp"])
    options = parser.parse_args()
    with (FOLDER / "expected.csv").open(newline="") as lines:
        optima = {row["file"]: float(row["objective"]) for row in csv.DictReader(lines)}
    contradicted = False
    for name, optimum in optima.items():
        if options.names and not any(part in name for part in options.names):
            continue
        model, slack = lf.read(FOLDER / name), TOLERANCE * max(abs(optimum), 1)
        for format in options.formats:
            with tempfile.TemporaryDirectory() as folder:
                model.write(path := Path(folder, f"model.{format}"))
                start = time.process_time()
                low, high = sorted(SOLVERS[options.solver](path, options.seconds))
            agrees = low - slack <= optimum <= high + slack
            contradicted |= not agrees
            verdict = "WRONG" if not agrees else "agrees" if high - low <= slack else "open"
            seconds = time.process_time() - start
            found = f"{optimum:.9g} in [{low:.9g}, {high:.9g}]"
            print(f"{name:20} {format:3} {verdict:6} {found} {seconds:.1f} s", flush=True)
    return int(contradicted)


if __name__ == "__main__":
    sys.exit(main())
