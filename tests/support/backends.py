"""Backends and CBC programs that behave as a test tells them to, and an independent check of an optimum."""

import dataclasses
import functools
import sys

import numpy as np
import pytest

from linform import BackendError
from linform.backends import Answer, Capabilities, Status, solve
from linform.transforms import LP

SOLVERS = ("highs", "cbc", "simplex")
OPTIONAL = ("scip", "gurobi", "cplex", "xpress", "glpk")
FORMS = ("general", "standard", "inequality")

needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX signals and shell scripts")
# The fixture `backend` skips one that cannot run here.
every_optional = pytest.mark.parametrize("backend", OPTIONAL, indirect=True)


@functools.cache
def _why_not(backend):
    try:
        solve(LP.General([1], [[1]], row_lb=2), backend)
    except BackendError as error:
        if error._of_licence or "pip install" in str(error):
            return str(error)
        raise


def require(backend):
    """The name, or a skip if it is an optional solver that is not installed or has no valid licence."""
    if backend in OPTIONAL and (reason := _why_not(backend)):
        pytest.skip(reason)
    return backend


class Scripted:
    """Gives the same answer to every problem."""

    # An exact backend is asked once and in the problem's own units, so the script needs no other answer.
    capabilities = Capabilities(integer=True, start=True, exact=True)

    def __init__(self, status="optimal", **fields):
        self.answer = Answer(status=Status(status), **fields)

    def solve(self, lp, settings):
        return self.answer


class Tampering:
    """Lets HiGHS answer, and then changes the fields that `change(lp, answer)` returns."""

    capabilities = Capabilities(integer=True, start=True)

    def __init__(self, change):
        self.change = change

    def solve(self, lp, settings):
        from linform.backends.highs import backend

        answer = backend.solve(lp, settings)
        return dataclasses.replace(answer, **self.change(lp, answer))


def script(folder, body):
    """The options under which `cbc` runs these shell commands in place of CBC."""
    path = folder / "mock cbc"
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return {"path": path}


def assert_feasible(lp, x):
    activity = lp.A.toarray() @ x
    assert (lp.row_lb - 1e-6 <= activity).all() and (activity <= lp.row_ub + 1e-6).all()
    assert (lp.lb - 1e-6 <= x).all() and (x <= lp.ub + 1e-6).all()
    assert (x[lp.integer] == np.rint(x[lp.integer])).all()


def assert_duals_prove(lp, result):
    """The multipliers, times the sides that their signs choose, add up to the objective."""
    assert result.reduced_costs == pytest.approx(lp.c - lp.A.toarray().T @ result.duals, abs=1e-9)
    multipliers = np.concatenate([result.duals, result.reduced_costs])
    on_lower = (multipliers > 0) != lp.maximize
    sides = np.where(on_lower, np.concatenate([lp.row_lb, lp.lb]), np.concatenate([lp.row_ub, lp.ub]))
    used = np.abs(multipliers) > 1e-9
    assert multipliers[used] @ sides[used] + lp.offset == pytest.approx(result.objective, abs=1e-6)
