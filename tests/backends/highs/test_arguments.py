"""Every phase of HiGHS is under the one time limit, and what it ignores is said."""

import highspy
import numpy as np
import pytest

import linform as lf
from linform.backends import Settings
from linform.backends._contract import BASIC
from linform.backends.highs import backend


@pytest.fixture
def runs(monkeypatch):
    """The clock and the time limit of the Highs object at the start of each run, and the point that it held."""
    seen, run = [], highspy.Highs.run

    def recording(highs):
        seen.append((highs.getRunTime(), highs.getOptionValue("time_limit")[1], highs.getSolution().col_value))
        return run(highs)

    monkeypatch.setattr(highspy.Highs, "run", recording)
    return seen


def test_completing_a_start_shares_the_time_limit(runs):
    weights = np.random.default_rng(0).integers(1, 100, (60, 500))
    lp = lf.LP.General(weights.mean(0), weights, row_ub=weights.sum(1) // 4, lb=0, ub=1, integer=True, maximize=True)
    result = lf.solve(lp, time_limit=1, start={0: 1})
    assert result.status == "time_limit"
    (_, completing, _), (_, searching, start) = runs
    assert completing <= 0.5 and completing + searching <= 1.1
    # HiGHS gets a whole point or none, so that it has nothing to complete under a clock of its own.
    assert not np.any(start) or (start[0] == 1 and (weights @ start <= lp.row_ub + 1e-6).all())


def test_a_partial_start_is_completed():
    lp = lf.LP.General([1, 2, 3], [[1, 1, 1]], row_lb=4, lb=0, ub=5, integer=True)
    settings = Settings(start=np.array([np.nan, np.nan, 3]), options={"mip_max_nodes": 0, "presolve": "off"})
    assert backend.solve(lp, settings).x.tolist() == [1, 0, 3]


def test_pdlp_starts_each_solve_with_its_clock_at_zero(runs):
    m = lf.Model()
    x = m.variables("x", 2, lb=0, ub=4)
    m.add(x.sum() <= 6)
    m.maximize(x[0] + 2 * x[1])
    m.solve()
    del runs[:]
    m.solve(options={"solver": "pdlp"}, time_limit=30)
    clock, limit, _ = runs[0]
    assert clock == 0 and limit <= 30


def test_the_primal_method_with_integers_warns():
    lp = lf.LP.General([1], [[2]], row_lb=3, lb=0, integer=True)
    with pytest.warns(lf.LinformWarning, match="primal"):
        assert lf.solve(lp, method="primal").objective == 2


@pytest.mark.parametrize("presolve", [True, False])
def test_certificates_come_with_a_basis(presolve):
    matrix = np.array([[1, 1], [1, -1]])
    infeasible = backend.solve(lf.LP.General([1, 1], matrix, [3, 0], lb=0, ub=1), Settings(presolve=presolve))
    assert (infeasible.farkas >= 0).all() and np.maximum(infeasible.farkas @ matrix, 0).sum() < 3 * infeasible.farkas[0]
    unbounded = backend.solve(lf.LP.General([-1, 0], matrix, [3, 0], lb=0), Settings(presolve=presolve))
    assert unbounded.ray[0] > 0 and (matrix @ unbounded.ray >= 0).all()
    for answer in (infeasible, unbounded):
        assert np.count_nonzero(np.append(answer.column_basis, answer.row_basis) == BASIC) == 2
