"""Sweeps in this process and on the standard executors."""

import collections
import io
import multiprocessing
import pickle
import runpy
import signal
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import linform as lf
from support.backends import SOLVERS, Scripted, Tampering
from support.data import ROOT
from support.scenarios import blas_threads, build, cost


def processes():
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


@pytest.fixture(scope="module")
def pool():
    with processes() as executor:
        yield executor


@pytest.fixture(params=["here", "threads", "processes"])
def executor(request):
    with ThreadPoolExecutor(3) as threads:
        yield (
            request.getfixturevalue("pool") if request.param == "processes" else {"threads": threads}.get(request.param)
        )


@pytest.mark.parametrize("backend", SOLVERS)
def test_results_come_in_order(executor, backend):
    demands = np.random.default_rng(0).uniform(0, 10, 25).tolist()
    results = lf.sweep(build, iter(demands), backend, executor)
    assert [r.scenario for r in results] == demands
    assert [r.objective for r in results] == pytest.approx([cost(demand) for demand in demands])
    assert [r["ship"]["near"] for r in results] == pytest.approx(np.minimum(demands, 4))
    assert [r.dual("demand") for r in results] == pytest.approx([1 if demand < 4 else 3 for demand in demands])
    assert lf.sweep(build, [], backend, executor) == []


def test_a_failure_is_reported_in_its_place(executor):
    results = lf.sweep(build, [1, 11, float("nan"), "awkward", threading.Lock(), 5] * 3, executor=executor)
    assert [r.status for r in results] == ["optimal", "infeasible", "error", "error", "error", "optimal"] * 3
    _, infeasible, invalid, awkward, _, last = results[-6:]
    assert last.objective == 7 and last.error is None
    assert isinstance(invalid.error, ValueError) and "in build" in invalid.traceback
    assert awkward.message == "AwkwardError: 1 and 2"
    for result, words in ((infeasible, "status 'infeasible'"), (awkward, "1 and 2")):
        for read in (lambda r: r.objective, lambda r: r["ship"], lambda r: r.dual("demand")):
            with pytest.raises(lf.NoValueError, match=words):
                read(result)


def test_a_broken_pool_loses_no_finished_result():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        results = lf.sweep(build, [1, 2, "die", 3], executor=executor)
    assert [r.status for r in results] == ["optimal", "optimal", "error", "error"]
    assert "BrokenProcessPool" in results[2].message


def varied(size):
    model = lf.Model()
    count = model.variable("status", lb=0, ub=2.5, kind="integer")
    grid = model.variables("X", (size, 2), lb=0, ub=np.arange(2 * size).reshape(size, 2))
    ship = model.variables("ship", index=[("a", 1), ("b", 2)], names=("plant", "day"), lb=1, ub=1)
    model.add(grid.sum(axis=0) <= 10**9, name="total")
    model.maximize(count + grid.sum() + ship.sum())
    return model


def test_values_by_name():
    (result,) = pickle.loads(pickle.dumps(lf.sweep(varied, [2])))
    assert (result["status"], result["X"].tolist(), result["X[1,0]"]) == (2, [[0, 1], [2, 3]], 2)
    assert result["ship"].sum(by="plant") == {"a": 1, "b": 1} and result["ship[b,2]"] == 1
    assert (result.objective, result.bound, result.gap) == (10, 10, 0)
    with pytest.raises(KeyError, match="Did you mean 'ship'"):
        result["shop"]
    with pytest.raises(lf.NoValueError, match="integer variables"):
        result.dual("total")


def test_results_are_small():
    def dense(_):
        model = lf.Model()
        x = model.variables("x", 100, lb=0)
        model.add(np.random.default_rng(0).random((100, 100)) @ x >= 1)
        model.minimize(x.sum())
        return model

    assert len(pickle.dumps(lf.sweep(dense, [0]))) < 2000
    (kept,) = lf.sweep(varied, [500], keep=["status", "X[3,1]"])
    assert len(pickle.dumps(kept)) < 1000 and kept["X[3,1]"] == 7 and "X" not in kept
    assert "Did you mean 'ship'" in lf.sweep(varied, [1], keep="shop")[0].message


Size = collections.namedtuple("Size", "size status")


def test_one_table():
    table = lf.sweep(lambda size: varied(size.size), [Size(1, "a"), Size(-1, "b"), Size(2, "c")]).to_pandas()
    assert list(table.columns[:8]) == [
        *("size", "scenario.status", "status", "objective", "gap", "seconds", "error", "variable.status")
    ]
    assert table["status"].tolist() == ["optimal", "error", "optimal"]
    assert table["error"].notna().tolist() == [False, True, False]
    np.testing.assert_array_equal(table[["X[0,1]", "X[1,1]", "ship[a,1]"]], [[1, np.nan, 1], [np.nan] * 3, [1, 3, 1]])
    assert lf.sweep(build, []).to_pandas().shape[0] == 0


def test_scenarios_from_a_table():
    table = lf.sweep(lambda row: build(row["tonnes"]), pd.DataFrame({"tonnes": [1, 5]})).to_pandas()
    assert table[["tonnes", "objective"]].to_numpy().tolist() == [[1, 1], [5, 7]]


def test_work_is_batched_and_bounded():
    class Watched(ThreadPoolExecutor):
        def submit(self, function, batch):
            futures.append(super().submit(function, batch))
            sizes.append(len(batch))
            assert sum(not future.done() for future in futures) <= 4
            assert len(drawn) == sum(sizes)
            return futures[-1]

    futures, sizes, drawn = [], [], []
    with Watched(2) as executor:
        results = lf.sweep(lambda _: lf.Model(), (drawn.append(k) for k in range(2000)), executor=executor)
    assert [r.status for r in results] == ["optimal"] * 2000
    assert len(sizes) == len(futures) < 200 and sum(sizes) == 2000


def test_workers_use_one_thread(pool):
    class Counting(Scripted):
        capabilities = lf.backends.Capabilities(threads=True, exact=True)

        def solve(self, lp, settings):
            seen.append(settings.threads)
            return self.answer

    seen, backend = [], Counting(x=[1, 0])
    with ThreadPoolExecutor(2) as threads:
        for arguments in ({}, {"executor": threads}, {"executor": threads, "threads": 2}):
            lf.sweep(build, [1], backend, **arguments)
    assert seen == [None, 1, 2]
    assert lf.sweep(blas_threads, [0], executor=pool)[0].objective == 1


@pytest.mark.parametrize(("terminal", "progress", "shown"), [(1, None, 1), (0, None, 0), (1, False, 0), (0, True, 1)])
def test_progress(monkeypatch, terminal, progress, shown):
    stream = type("Stream", (io.StringIO,), {"isatty": lambda self: terminal})()
    monkeypatch.setattr(sys, "stderr", stream)
    lf.sweep(build, [1, 2, 3], progress=progress)
    assert ("3/3" in stream.getvalue()) if shown else not stream.getvalue()


def test_ctrl_c_during_a_solve_ends_the_sweep():
    def interrupt(lp, answer):
        if lp.row_ub[0] == 3:
            signal.raise_signal(signal.SIGINT)
            return {"status": lf.Status.interrupted}
        return {}

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            lf.sweep(build, [1, 2, 3, 4], Tampering(interrupt))
    finally:
        signal.signal(signal.SIGINT, previous)
    assert [r.objective for r in caught.value.results] == [1, 2]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"build": build(1)}, "must be a function"),
        ({"scenarios": {1, 2}}, "no order"),
        ({"scenarios": {"low": 1}}, r"\.values\(\)"),
        ({"scenarios": 3}, "Pass a list"),
        ({"backend": "higs"}, "Did you mean 'highs'"),
        ({"timelimit": 1}, "Did you mean 'time_limit'"),
        ({"options": {"foo": 1}}, "no option 'foo'"),
        ({"executor": 4}, "ProcessPoolExecutor"),
        ({"keep": [1]}, "must list names"),
    ],
)
def test_a_bad_request_raises_at_once(arguments, words):
    with pytest.raises(lf.LinformError, match=words):
        lf.sweep(**{"build": build, "scenarios": [1]} | arguments)


def test_mistakes_in_build(pool):
    assert "build returned None" in lf.sweep(lambda _: None, [1])[0].message
    with pytest.raises(TypeError, match="top level of a module"):
        lf.sweep(lambda demand: build(demand), [1], executor=pool)


@pytest.mark.parametrize("backend", SOLVERS)
def test_the_example(backend, capsys):
    example = runpy.run_path(str(ROOT / "examples" / "uncertain_demand.py"))
    demands = np.random.default_rng(0).uniform(0.8, 1.2, (200, 3)) * [300, 450, 400]
    berlin, amsterdam, utrecht = demands[demands.sum(axis=1) <= 1250].T
    # Arnhem serves Berlin, and with what it has left undercuts Gouda in Utrecht.
    by_hand = 2.5 * berlin + amsterdam + utrecht - 0.2 * (550 - berlin)
    assert example["main"](backend) == pytest.approx(by_hand.mean())
    assert f"in {200 - len(berlin)} of 200" in capsys.readouterr().out
