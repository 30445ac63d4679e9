"""Solves one LP in a process of its own, and prints the outcome as JSON, for `large.py` and `production.py`.

    python benchmarks/one_solve.py ARRAYS.npz SOLVER SECONDS

HiGHS's methods need only highspy and NumPy, so that another environment's interpreter can run them. The process ends
when the solve has had its processor seconds. Memory is the rise of the peak over what the problem takes.
"""

import json
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

OURS = {"default": None, "interior": "interior-point", "dual": "dual", "primal": "primal"}
HIGHS = {"ipx": "ipm", "hipo": "hipo", "highs": "simplex"}
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
# The seconds between two looks at the processor's clock.
PATIENCE = 0.05
# Returns the status, the objective and the iterations.
Solve = Callable[[], tuple[str, float, int]]


@dataclass
class Outcome:
    status: str
    seconds: float
    objective: float = float("nan")
    iterations: int = 0
    megabytes: float = 0.0


def save(lp: Any, path: Path) -> None:
    """Writes an `LP.General` as a minimisation, without its integrality."""
    sense, matrix = -1 if lp.maximize else 1, lp.A
    sides = {"row_lb": lp.row_lb, "row_ub": lp.row_ub, "lb": lp.lb, "ub": lp.ub, "offset": sense * lp.offset}
    np.savez(path, c=sense * lp.c, start=matrix.indptr, index=matrix.indices, value=matrix.data, **sides)


def measure(path: Path, solver: str, seconds: float, python: str = sys.executable) -> Outcome:
    command = [python, __file__, str(path), solver, str(seconds)]
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, env=os.environ | ONE_THREAD, check=False)
    return Outcome("failed", seconds) if done.returncode else Outcome(**json.loads(done.stdout.splitlines()[-1]))


def prepare_ours(arrays: dict[str, Any], solver: str) -> Solve:
    import scipy.sparse

    from linform.backends import solve
    from linform.transforms import LP

    shape = len(arrays["row_lb"]), len(arrays["c"])
    matrix = scipy.sparse.csr_array((arrays["value"], arrays["index"], arrays["start"]), shape=shape)
    sides = (arrays[name] for name in ("row_lb", "row_ub", "lb", "ub"))
    lp = LP.General(arrays["c"], matrix, *sides, offset=float(arrays["offset"]))
    # This loads our modules, as importing highspy loads all of HiGHS.
    solve(LP.General([1, 2], [[1, 1], [1, -1]], [1, 0], [2, 1], 0, 5), "simplex", method="interior-point")

    def run() -> tuple[str, float, int]:
        result = solve(lp, "simplex", method=OURS[solver])
        return str(result.status), result.objective if result.status == "optimal" else float("nan"), result.iterations

    return run


def prepare_highs(arrays: dict[str, Any], solver: str) -> Solve:
    import highspy

    highs = highspy.Highs()
    for name, value in {"output_flag": False, "solver": HIGHS[solver], "threads": 1}.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise SystemExit(f"This HiGHS refuses {name}={value!r}.")
    highs.addCols(len(arrays["c"]), arrays["c"], arrays["lb"], arrays["ub"], 0, [], [], [])
    entries = (arrays[name] for name in ("start", "index", "value"))
    highs.addRows(len(arrays["row_lb"]), arrays["row_lb"], arrays["row_ub"], len(arrays["value"]), *entries)

    def run() -> tuple[str, float, int]:
        highs.run()
        status, info = highs.modelStatusToString(highs.getModelStatus()).lower(), highs.getInfo()
        iterations = max(info.simplex_iteration_count, info.ipm_iteration_count)
        return status, info.objective_function_value + float(arrays["offset"]), iterations

    return run


def peak_megabytes() -> float:
    """On Linux, `ru_maxrss` starts from the parent's peak, whereas the status file knows this program alone."""
    if (status := Path("/proc/self/status")).exists():
        return float(status.read_text().split("VmHWM:")[1].split()[0]) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def main(path: str, solver: str, seconds: str) -> None:
    arrays = dict(np.load(path))
    run = (prepare_ours if solver in OURS else prepare_highs)(arrays, solver)
    before, began = peak_megabytes(), time.process_time()
    with ThreadPoolExecutor(1) as thread:
        solving = thread.submit(run)
        while not wait([solving], PATIENCE).done and time.process_time() - began < float(seconds):
            pass
        status, objective, iterations = solving.result() if solving.done() else ("stopped", float("nan"), 0)
        outcome = Outcome(status, time.process_time() - began, objective, iterations, peak_megabytes() - before)
        print(json.dumps(asdict(outcome)), flush=True)
        os._exit(0)


if __name__ == "__main__":
    main(*sys.argv[1:])
