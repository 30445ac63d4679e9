"""Pickles, threads, many solves and huge expressions."""

import gc
import pickle
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil
import pytest

import linform as lf
from support.backends import FORMS, SOLVERS


def run_python(code, given=b""):
    finished = subprocess.run([sys.executable, "-c", textwrap.dedent(code)], input=given, capture_output=True)
    assert finished.returncode == 0, finished.stderr.decode()
    return finished.stdout


def mixed_model(demand=5):
    """Its optimum is 2·demand + 1."""
    model = lf.Model("mixed")
    x = model.variable("x", lb=0)
    grid = model.variables("X", (2, 2), lb=0, ub=1)
    ship = model.variables("ship", index=[("a", "b"), ("a", "c")], names=("plant", "city"), lb=0)
    model.add(ship.sum(by="city") >= {"b": demand, "c": 0}, name="demand")
    model.add(x >= ship.sum(), name="total")
    model.minimize(2 * x + abs(grid.sum() - 5))
    return model


def test_models_forms_and_solutions_reach_another_process():
    model = mixed_model()
    parcel = model, [model.compile(form) for form in FORMS], [model.solve(backend) for backend in SOLVERS]
    code = """
        import pickle, sys
        import linform as lf

        model, forms, solutions = pickle.load(sys.stdin.buffer)
        found = [form.recover(lf.solve(form).x)[0] for form in forms]
        found += [s["ship"]["a", "b"] for s in solutions] + [s.dual("total") for s in solutions]
        model.add(model["x"] >= 8)
        pickle.dump((found, model.solve()), sys.stdout.buffer)
    """
    found, solution = pickle.loads(run_python(code, pickle.dumps(parcel)))
    assert found == pytest.approx([5] * 6 + [2] * 3)
    assert (solution.objective, solution["x"], model.solve().objective) == pytest.approx((17, 8, 11))


def test_threads_with_different_models_do_not_interfere():
    def work(number):
        backend, model = SOLVERS[number % 3], mixed_model(number)
        objectives = []
        for extra in range(6):
            model["total"].rhs = extra
            model["x"].ub = 100 + extra
            objectives.append(model.solve(backend, threads=1 + extra % 2).objective)
        count = model.variable(kind="integer")
        model.add(2 * count == model["x"])
        return [*objectives, model.solve(backend).objective]

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(9) as pool:
            found = list(pool.map(work, range(9)))
    finally:
        sys.setswitchinterval(interval)
    totals = [[*range(number, number + 6), number + 5 + (number + 5) % 2] for number in range(9)]
    np.testing.assert_allclose(found, 2 * np.array(totals) + 1)


@pytest.mark.compiled
@pytest.mark.parametrize(
    ("backend", "fresh", "solves"),
    [
        ("highs", False, 10_000),
        ("simplex", False, 10_000),
        ("highs", True, 2000),
        ("simplex", True, 2000),
        ("cbc", True, 100),
    ],
)
def test_memory_stays_flat(backend, fresh, solves):
    def small():
        model = lf.Model()
        x, y = model.variable("x", lb=0), model.variable("y", lb=0)
        model.add(x + 2 * y <= 4, name="cap")
        model.maximize(x + 3 * y)
        return model

    def usage(count):
        for turn in range(count):
            model = small() if fresh else kept
            model["cap"].rhs = turn
            assert model.solve(backend).objective == pytest.approx(1.5 * turn)
        gc.collect()
        # Python's cache of attribute names has a fixed size, but takes hundreds of solves to fill.
        sys._clear_type_cache()
        process = psutil.Process()
        return np.array([sys.getallocatedblocks(), process.memory_info().rss, len(process.open_files())])

    kept = small()
    before = usage(solves // 10)
    blocks, resident, files = usage(solves) - before
    assert blocks < 100 + solves // 20 and resident < 3e6 and files <= 0


@pytest.mark.compiled
def test_huge_expressions_neither_recurse_nor_crash_even_when_freed():
    """In a process of its own, and on a small stack."""
    code = """
        import copy, gc, pickle, threading
        import linform as lf

        def work():
            model = lf.Model()
            xs = [model.variable(lb=0, ub=1) for _ in range(1000)]
            wide = sum(xs[k % 1000] for k in range(1_000_000))
            left = right = scaled = xs[0]
            for k in range(200_000):
                left, right, scaled = left + xs[1], xs[1] + right, 1 - 1.0 * (scaled + 0 * xs[2])
            unused = sum(2 * xs[k % 1000] for k in range(1_000_000))
            assert len(repr(right)) < 100 and repr(pickle.loads(pickle.dumps(scaled))) == repr(copy.deepcopy(scaled))
            model.maximize(wide + left - right + scaled)
            objective = model.solve().objective
            del wide, left, right, scaled, unused, model, xs
            gc.collect()
            print(objective)

        threading.stack_size(1 << 20)
        thread = threading.Thread(target=work)
        thread.start()
        thread.join()
    """
    assert float(run_python(code)) == 1_000_001


def test_importing_loads_nothing_heavy():
    loaded = run_python("import sys, linform; linform.available_backends(); print(*sys.modules)").decode().split()
    heavy = ("highspy", "pulp", "pandas", "matplotlib", "dask", "distributed", "tqdm", "multiprocessing")
    ours = ("scipy.sparse.linalg", "scipy.optimize", "linform.backends.simplex", "linform.formats._read")
    assert [name for name in (*heavy, *ours) if name in loaded] == []
