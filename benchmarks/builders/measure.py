"""Builds one model with one tool in this process, and prints its time, memory and fingerprint as JSON.

python -m builders.measure MODULE MODEL SCALE [lists] [check] [warm]
"""

import gc
import importlib
import json
import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import scipy.sparse

from builders import data as sources

STATUS = Path("/proc/self/status")


def megabytes(field):
    """The resident memory now ("VmRSS") or at its peak ("VmHWM"). Without /proc, both are the peak."""
    if not STATUS.exists():
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return next(int(line.split()[1]) for line in STATUS.read_text().splitlines() if line.startswith(field)) / 2**10


def fingerprint(solver):
    """Numbers that depend on every entry of the loaded problem, but not on the order or the signs of its rows."""
    import highspy

    if not isinstance(solver, highspy.Highs):
        with tempfile.TemporaryDirectory() as folder:
            solver.write(f"{folder}/model.mps")
            solver = highspy.Highs()
            solver.silent()
            solver.readModel(f"{folder}/model.mps")
    solver.ensureColwise()
    lp = solver.getLp()
    entries = lp.a_matrix_
    matrix = scipy.sparse.csc_array((entries.value_, entries.index_, entries.start_), (lp.num_row_, lp.num_col_))
    weights = np.cos(lp.col_cost_) + np.arctan(lp.col_lower_) + 2 * np.arctan(lp.col_upper_)
    activity = matrix @ weights
    slacks = np.concatenate([activity - lp.row_lower_, lp.row_upper_ - activity])
    slacks = slacks[np.isfinite(slacks)]
    objective = int(lp.sense_) * (lp.col_cost_ @ weights + lp.offset_)
    return [*matrix.shape, matrix.nnz, len(slacks), objective, np.cbrt(slacks).sum(), slacks @ slacks]


def measure(module, model, scale, *flags):
    build, make = getattr(importlib.import_module(f"builders.{module}"), model), getattr(sources, model)
    prepare = sources.as_lists if "lists" in flags else lambda data: data
    if "warm" in flags:
        build(prepare(make(0.002)))
    data = prepare(make(float(scale)))
    gc.collect()
    if STATUS.exists():
        STATUS.with_name("clear_refs").write_text("5")
    before, began, processor = megabytes("VmRSS"), time.perf_counter(), time.process_time()
    solver = build(data)
    figures = {"wall": time.perf_counter() - began, "processor": time.process_time() - processor}
    figures["memory"] = megabytes("VmHWM") - before
    return figures | {"fingerprint": [float(part) for part in fingerprint(solver)] if "check" in flags else None}


if __name__ == "__main__":
    print(f"\n{json.dumps(measure(*sys.argv[1:]))}")
