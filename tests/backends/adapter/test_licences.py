"""Licences are named when they fail and given back when a solve ends, and GLPK's errors end no process."""

import contextlib
import subprocess
import sys

import numpy as np
import pytest

from linform import BackendError
from linform.backends import Settings, solve
from linform.backends._registry import find_backend
from linform.backends.conformance._integer import KNAPSACK
from linform.backends.conformance._linear import PRODUCTION
from linform.transforms import LP
from support.backends import require

LARGE = LP.General(np.ones(6000), np.ones((1, 6000)), row_lb=1, lb=0)
CODES = {"gurobi": "error 10010: Model too large", "cplex": "CPLEX Error 1016", "xpress": "120.*too many rows"}


def require_size_limit(backend):
    with contextlib.suppress(BackendError):
        solve(LARGE, require(backend))
        pytest.skip(f"the licence of {backend} has no limit on size")


def run_python(program):
    ended = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (ended.returncode, ended.stderr) == (0, "")


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("backend", CODES)
def test_a_size_limit_is_an_error_in_the_vendors_words(backend, exact):
    require_size_limit(backend)
    with pytest.raises(BackendError, match=f"licence.*{CODES[backend]}"):
        solve(LARGE, backend, exact=exact)
    assert solve(PRODUCTION, backend).objective == 22


def test_no_other_solver_covers_for_a_licence_that_fails_on_the_second_attempt():
    require_size_limit("gurobi")
    gurobi = find_backend("gurobi")[1]

    class WrongAndThenTooLarge:
        capabilities = gurobi.capabilities

        def solve(self, lp, settings):
            return gurobi.solve(LARGE if settings.careful else lp._replaced(c=-lp.c), settings)

    with pytest.raises(BackendError, match="10010"):
        solve(PRODUCTION, WrongAndThenTooLarge())


@pytest.mark.parametrize("lp", [PRODUCTION._replaced(maximize=False), LARGE], ids=["solved", "failed"])
@pytest.mark.parametrize("backend", ["gurobi", "cplex"])
def test_the_model_and_the_environment_are_freed(backend, lp, monkeypatch):
    solver, sessions = find_backend(require(backend))[1], []

    class Kept(solver._session):
        def load(self, arrays):
            sessions.append(self)
            super().load(arrays)

    monkeypatch.setattr(solver, "_session", Kept)
    with contextlib.suppress(BackendError):
        solver.solve(lp, Settings())
    if backend == "cplex":
        assert sessions[0].model._disposed
    else:
        with pytest.raises(Exception, match="freed"):
            sessions[0].model.optimize()


def test_the_users_gurobi_environment_stays_open_and_as_it_was(capfd):
    require("gurobi")
    import gurobipy

    with gurobipy.Env(params={"Cutoff": -1000}) as environment:
        capfd.readouterr()
        for _ in range(2):
            assert solve(KNAPSACK, "gurobi", options={"env": environment, "Cuts": 0}).objective == 21
        assert capfd.readouterr() == ("", "")
        with gurobipy.Model(env=environment) as model:
            assert (model.Params.Cutoff, model.Params.Cuts, model.Params.OutputFlag) == (-1000, -1, 1)
    with pytest.raises(TypeError, match=r"gurobipy\.Env"):
        solve(KNAPSACK, "gurobi", options={"env": "mine"})


def test_xpress_is_freed_unless_the_user_opened_it():
    require("xpress")
    run_python("""
import contextlib, numpy, xpress, linform as lf
from linform.backends.xpress import backend
witnesses = []
class Witnessed(backend._session):
    def load(self, arrays):
        witnesses.append(xpress.problem())
        super().load(arrays)
backend._session = Witnessed
for columns in (2, 6000):
    with contextlib.suppress(lf.BackendError):
        lf.solve(lf.LP.General(numpy.ones(columns), numpy.ones((1, columns)), row_lb=1, lb=0), "xpress")
    # A problem dies with the environment.
    with contextlib.suppress(xpress.ModelError):
        witnesses[-1].addVariable()
        raise AssertionError("the environment is still open")
mine = xpress.problem()
mine.addVariable()
assert lf.solve(lf.LP.General([1], [[1]], row_lb=2), "xpress").objective == 2
assert mine.attributes.cols == 1
""")


def test_listing_opens_no_session(monkeypatch):
    from linform._cli.listing import describe

    for backend in CODES:
        monkeypatch.setattr(find_backend(require(backend))[1], "_session", None)
        _, version, *_, state = describe(backend)
        assert version.lower().startswith(backend) and state.startswith("installed")


def test_an_error_in_glpk_ends_only_its_solve():
    require("glpk")
    run_python("""
import linform as lf
from linform.backends import Settings, glpk
tiny = lf.LP.General([1, 1], [[1e-300, 0], [0, 1]], row_lb=[1e-300, 2], lb=0)
answer = glpk.backend.solve(tiny, Settings())
assert answer.status == "numerical_error" and "invalid scale factor" in answer.message, answer
assert lf.solve(tiny, "glpk").objective == 3
assert lf.solve(lf.LP.General([1], [[1]], row_lb=2), "glpk").message == ""
""")
