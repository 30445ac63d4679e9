"""Time limits and Ctrl-C stop every backend. Nothing is left behind."""

import contextlib
import os
import signal
import subprocess

import numpy as np
import pytest
import scipy.sparse

from linform.backends import solve
from linform.backends.conformance._arguments import LATENESS, market_split
from linform.transforms import LP
from support.backends import OPTIONAL, SOLVERS, Tampering, assert_feasible, every_optional, needs_posix

pytestmark = [needs_posix, pytest.mark.usefixtures("nothing_left_behind")]
SMALL = LP.General([1], [[1]], row_lb=2)
every_solver = pytest.mark.parametrize("backend", [*SOLVERS, *OPTIONAL], indirect=True)


def slow_lp():
    """Random sparse rows fill the factors in, so that every method needs many seconds."""
    random = np.random.default_rng(0)
    size, entries = 6000, 60_000
    matrix = scipy.sparse.coo_array((random.random(entries), random.integers(size, size=(2, entries))), (size, size))
    return LP.General(random.random(size), matrix, row_ub=1, lb=0, ub=9, maximize=True)


def hard(kind, backend):
    if kind == "linear" and backend in ("gurobi", "cplex", "xpress"):
        pytest.skip("no LP that the size-limited licence allows takes long")
    return market_split() if kind == "integer" else slow_lp()


@contextlib.contextmanager
def ctrl_c_after(seconds):
    """The signal comes from another process, as a terminal's does, so it needs no turn of the interpreter."""
    with subprocess.Popen(["sh", "-c", f"sleep {seconds}; kill -INT {os.getpid()}"]):
        yield


@pytest.mark.parametrize("kind", ["integer", "linear"])
@every_solver
def test_time_limit(backend, kind, short_grace_period):
    lp = hard(kind, backend)
    result = solve(lp, backend, time_limit=0.4)
    assert result.status == "time_limit" and 0.3 < result.seconds < LATENESS
    if result.feasible and kind == "integer":
        assert_feasible(lp, result.x)
        assert result.bound <= result.objective


@every_optional
@pytest.mark.parametrize("slack", [np.inf, 0])
def test_a_time_limit_keeps_the_bound_and_any_point(backend, slack):
    lp = market_split()
    lp = lp._replaced(ub=np.where(lp.integer, 1.0, slack), offset=7.0)
    # The longer limit is for a busy machine.
    for limit in (0.2, 3):
        result = solve(lp, backend, time_limit=limit, threads=1)
        if result.bound > -np.inf and result.feasible == bool(slack):
            break
    assert (result.status, result.feasible, result.bound) == ("time_limit", bool(slack), pytest.approx(7))


@every_solver
def test_a_limit_is_no_proof_of_anything(backend):
    odd = LP.General(np.ones(61), np.full((1, 61), 2), 61, 61, lb=0, ub=1, integer=True)
    assert solve(odd, backend, time_limit=1).status in ("time_limit", "infeasible")
    for limit in (0, 1e-3, 4e-3):
        assert solve(market_split(), backend, time_limit=limit).status == "time_limit"


@pytest.mark.parametrize("kind", ["integer", "linear"])
@every_solver
def test_ctrl_c(backend, kind, short_grace_period):
    lp = hard(kind, backend)
    start = np.zeros(len(lp.c))
    if kind == "integer":
        start[-12:-6] = lp.row_ub
    solve(SMALL, backend)
    with ctrl_c_after(0.5):
        result = solve(lp, backend, time_limit=60, start=start)
    assert (result.status, result.feasible) == ("interrupted", True) and result.seconds < LATENESS
    assert solve(SMALL, backend).objective == 2


def test_a_ctrl_c_that_stops_nothing_is_not_lost():
    with pytest.raises(KeyboardInterrupt):
        solve(SMALL, Tampering(lambda lp, answer: signal.raise_signal(signal.SIGINT) or {}))
