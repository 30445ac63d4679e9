"""Options, limits, seeds, the log, and the warning of an interpreted install."""

import gc
import itertools
import warnings
import weakref

import numpy as np
import pytest

import linform as lf
from linform.backends import Settings, Status, solve
from linform.backends._contract import Memory
from linform.backends.simplex import backend
from linform.transforms import LP

INF = np.inf


def packing(rows=30):
    """Zero is feasible. The last row, a copy of the first, gives presolve something to remove."""
    random = np.random.default_rng(0)
    matrix = random.integers(1, 4, (rows, 2 * rows)) * (random.random((rows, 2 * rows)) < 0.3)
    return LP.General(np.ones(2 * rows), np.vstack([matrix, matrix[0]]), -INF, 10, 0, INF, offset=100, maximize=True)


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"presolve": "off"}, TypeError, "'presolve'.*True or False.*'off'"),
        ({"cuts": 0}, TypeError, "'cuts'.*True or False"),
        ({"iteration_limit": 2.5}, TypeError, "'iteration_limit'.*whole number"),
        ({"iteration_limit": True}, TypeError, "whole number"),
        ({"node_limit": -1}, ValueError, "'node_limit'.*negative"),
        ({"presolv": True}, KeyError, "no option 'presolv'.*'presolve'"),
    ],
)
def test_a_bad_option_is_named(options, kind, words):
    with pytest.raises(kind, match=words) as caught:
        solve(packing(), "simplex", options=options)
    assert isinstance(caught.value, lf.LinformError)


@pytest.mark.parametrize("presolve", [False, True])
@pytest.mark.parametrize("limit", [0, 5, np.int64(9)])
def test_the_iteration_limit_is_exact_and_keeps_a_feasible_point(presolve, limit):
    result = solve(packing(), "simplex", method="primal", options={"iteration_limit": limit, "presolve": presolve})
    assert (result.status, result.iterations, result.feasible) == ("iteration_limit", limit, True)
    assert 100 <= result.objective < solve(packing(), "simplex").objective


@pytest.mark.parametrize("limit", [None, 10**30])
def test_no_iteration_limit(limit):
    assert solve(packing(), "simplex", options={"iteration_limit": limit}).status == "optimal"


@pytest.mark.parametrize("method", ["dual", "primal"])
@pytest.mark.parametrize("reason", [Status.time_limit, Status.interrupted])
def test_a_request_to_stop_is_heard_between_iterations(method, reason):
    class Impatient(Settings):
        def stop(self):
            return reason if next(calls) >= 2 else None

    lp, calls, settings = packing(90), itertools.count(), Impatient(method=method, options={"presolve": False})
    answer = backend.solve(lp._replaced(c=-lp.c, maximize=False), settings)
    assert answer.status == reason
    assert answer.iterations > 0


def test_a_seed_fixes_the_path_and_not_the_optimum():
    runs = [solve(packing(), "simplex", seed=seed) for seed in (0, 0, 1, 2, 3, 2**31 - 2)]
    assert runs[0].x.tolist() == runs[1].x.tolist() and runs[0].iterations == runs[1].iterations
    assert len({run.iterations for run in runs}) > 1
    assert [run.objective for run in runs] == pytest.approx([runs[0].objective] * 6, rel=1e-12)


def test_the_log_follows_the_stages_only_when_asked(capsys):
    quiet = solve(packing(), "simplex", options={"presolve": True})
    assert capsys.readouterr().out == ""
    loud = solve(packing(), "simplex", options={"presolve": True}, verbose=True)
    log = capsys.readouterr().out
    assert loud.iterations == quiet.iterations
    for words in ("31 rows, 60 columns", "Presolved: 30 rows", "dual phase", f"optimal after {loud.iterations} iter"):
        assert words in log


def test_an_interpreted_install_warns_once():
    fresh, lp = type(backend)(), LP.General([1], [[1]], 1, 2, 0, 5)
    with warnings.catch_warnings(record=True, action="always") as caught:
        for _ in range(3):
            solve(lp, fresh)
    assert ["interpreted" in str(warning.message) for warning in caught] == ([] if lf.compiled else [True])


def test_a_dropped_memory_is_freed_without_the_collector():
    memory = Memory()
    backend.solve(LP.General([1], [[1]], 1, 2, 0, 5), Settings(memory=memory))
    gc.disable()
    try:
        watcher = weakref.ref(memory)
        del memory
        assert watcher() is None
    finally:
        gc.enable()
