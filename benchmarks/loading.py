"""Times the way of a transport model into SCIP and GLPK, from the data to the moment that the solver would start.

    python benchmarks/loading.py [--size 700] [--solvers scip glpk] [--kinds continuous integer] [--tools linopy pulp]

The model has size² columns. linopy writes an LP file for either solver's reader. PuLP builds the model through
PySCIPOpt, and writes an LP file for GLPK. Times are processor seconds after a small warm-up, each in a process of its
own. The exit code is 1 if linform is slower than another tool.
"""

import argparse
import multiprocessing
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from unittest import mock

import numpy as np

WARM_UP = 5


class Loaded(BaseException):
    """Carries the reading of the clock out of a solve, past any handler of errors."""


def by_linform(solver: str, integer: bool, cost: np.ndarray, path: Path) -> float:
    import linform as lf

    def stop(*arguments: object) -> None:
        raise Loaded(time.process_time())

    m = lf.Model()
    x = m.variables("x", cost.shape, lb=0, kind="integer" if integer else "continuous")
    m.add(x.sum(axis=1) <= 12)
    m.add(x.sum(axis=0) >= 10)
    m.minimize((cost * x).sum())
    start = {"scip": "scip._session.ScipSession.run", "glpk": "glpk._linear.solve"}[solver]
    try:
        with mock.patch(f"linform.backends.{start}", stop):
            m.solve(solver)
    except Loaded as loaded:
        return loaded.args[0]
    raise RuntimeError("The solver never started.")


def by_linopy(solver: str, integer: bool, cost: np.ndarray, path: Path) -> float:
    import linopy
    import xarray

    costs = xarray.DataArray(cost, {"plant": range(len(cost)), "city": range(len(cost))})
    m = linopy.Model()
    x = m.add_variables(lower=0, coords=costs.coords, integer=integer)
    m.add_constraints(x.sum("city") <= 12)
    m.add_constraints(x.sum("plant") >= 10)
    m.add_objective((x * costs).sum())
    m.to_file(path, progress=False)
    return read(solver, path, cost.size)


def by_pulp(solver: str, integer: bool, cost: np.ndarray, path: Path) -> float:
    import pulp

    places, costs, m = range(len(cost)), cost.tolist(), pulp.LpProblem()
    x = [[m.add_variable(f"x_{i}_{j}", 0, cat="Integer" if integer else "Continuous") for j in places] for i in places]
    for i in places:
        m += pulp.lpSum(x[i]) <= 12
        m += pulp.lpSum(row[i] for row in x) >= 10
    m += pulp.lpSum(costs[i][j] * x[i][j] for i in places for j in places)
    if solver == "scip":
        pulp.SCIP_PY(msg=False).buildSolverModel(m)
        return time.process_time()
    m.writeLP(str(path))
    return read(solver, path, cost.size)


def read(solver: str, path: Path, columns: int) -> float:
    if solver == "scip":
        import pyscipopt

        model = pyscipopt.Model()
        model.hideOutput()
        model.readProblem(str(path))
        assert model.getNVars() == columns
    else:
        import swiglpk

        swiglpk.glp_term_out(swiglpk.GLP_OFF)
        model = swiglpk.glp_create_prob()
        swiglpk.glp_read_lp(model, None, str(path))
        assert swiglpk.glp_get_num_cols(model) == columns
    return time.process_time()


TOOLS = {"linform": by_linform, "linopy": by_linopy, "pulp": by_pulp}


def measure(tool: str, solver: str, integer: bool, size: int) -> float:
    cost = np.random.default_rng(0).integers(1, 100, (size, size)).astype(float)
    with tempfile.TemporaryDirectory() as folder:
        TOOLS[tool](solver, integer, cost[:WARM_UP, :WARM_UP], Path(folder, "small.lp"))
        began = time.process_time()
        return TOOLS[tool](solver, integer, cost, Path(folder, "model.lp")) - began


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--size", type=int, default=700)
    for name, choices in (
        ("solvers", ["scip", "glpk"]),
        ("kinds", ["continuous", "integer"]),
        ("tools", ["linopy", "pulp"]),
    ):
        parser.add_argument(f"--{name}", nargs="*", choices=choices, default=choices)
    arguments = parser.parse_args()
    tools, slower = ["linform", *arguments.tools], False
    print(f"{arguments.size**2:,} columns".ljust(18), *(f"{tool:>8}" for tool in tools))
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        for solver in arguments.solvers:
            for kind in arguments.kinds:
                seconds = [pool.submit(measure, t, solver, kind == "integer", arguments.size).result() for t in tools]
                print(f"{solver}, {kind}".ljust(18), *(f"{each:8.2f}" for each in seconds), flush=True)
                slower |= seconds[0] > min(seconds)
    return int(slower)


if __name__ == "__main__":
    sys.exit(main())
