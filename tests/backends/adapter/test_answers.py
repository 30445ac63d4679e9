"""What the optional solvers give back: duals, bases, certificates and warm starts, each from the solver itself."""

from math import inf

import numpy as np
import pytest

import linform as lf
from linform.backends import Settings, solve
from linform.backends._contract import AT_LOWER, AT_UPPER, BASIC, Memory
from linform.backends._pipeline.solve import run
from linform.backends._proof.certificates import checked_farkas, checked_ray
from linform.backends._registry import find_backend
from linform.backends.conformance._integer import KNAPSACK
from linform.backends.conformance._linear import planted
from linform.transforms import LP
from support.backends import assert_duals_prove, assert_feasible, every_optional

pytestmark = every_optional


def own(lp, backend):
    """A result that took no second attempt and no other solver."""
    result = solve(lp, backend)
    assert (result.status, result.message) == ("optimal", "")
    return result


def test_duals_of_rows_that_presolve_would_remove(backend):
    result = own(LP.General([1, 3], [[1, 1], [2, 0], [2, 0]], [5, -inf, -inf], [inf, 4, 4], lb=0), backend)
    assert [result.objective, result.duals[0], result.duals[1:].sum()] == pytest.approx([11, 3, -1])


@pytest.mark.parametrize("sense", [1, -1])
def test_signs_of_duals(backend, sense):
    lp = LP.General([5 * sense, 2 * sense], [[1, 1], [0, 1]], [-inf, 2], [6, inf], lb=0, maximize=sense > 0)
    result = own(lp, backend)
    assert [result.objective, *result.duals] == pytest.approx([24 * sense, 5 * sense, -3 * sense])


@pytest.mark.parametrize(("maximize", "expected"), [(True, [21, 7, 0, 3, 0]), (False, [4, 1, 1, 1, 2])])
def test_a_range_and_a_row_after_it(backend, maximize, expected):
    result = own(LP.General([3, 1], [[1, 1], [1, 0]], [2, 1], [7, inf], lb=0, maximize=maximize), backend)
    assert [result.objective, *result.x, *result.duals] == pytest.approx(expected)


@pytest.mark.parametrize("method", [None, "dual", "primal"])
def test_infeasible_is_told_from_unbounded(backend, method):
    infeasible = LP.General([1, 0], [[0, 1], [0, 1]], [2, -inf], [inf, 1], lb=0, maximize=True)
    unbounded = LP.General([1, 1], [[0, 1]], row_lb=2, lb=0, maximize=True)
    for integer in (np.zeros(2, bool), np.ones(2, bool)):
        assert solve(infeasible._replaced(integer=integer), backend, method=method).status == "infeasible"
        assert solve(unbounded._replaced(integer=integer), backend, method=method).status == "unbounded"


@pytest.mark.parametrize("integer", [False, True])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_row_without_sides_blocks_no_ray(backend, integer, sign):
    lp = LP.General([-1, -1], [[sign, 2 * sign], [1, -1]], [-inf, -1], [inf, 1], lb=0, integer=integer)
    assert find_backend(backend)[1].solve(lp, Settings()).status == "unbounded"


def test_certificates_are_the_solvers_own(backend):
    solver = find_backend(backend)[1]
    for sides in (([4, 4, -inf], [inf, inf, 2]), ([4, 4, 1], [9, 9, 2]), ([-inf, -inf, 3], [4, 4, 3])):
        lp = LP.General([1, 1], [[1, 2], [2, 1], [1, 1]], *sides, lb=0)
        assert checked_farkas(lp, solver.solve(lp, Settings()).farkas) is not None
    lp = LP.General([-1, -1], [[1, -1], [1, 2]], [-1, 3], [1, inf], lb=0)
    answer = solver.solve(lp, Settings())
    assert checked_ray(lp, answer.ray) is not None
    assert_feasible(lp, answer.x)


@pytest.mark.parametrize("seed", range(3))
def test_the_basis_gives_the_point_and_a_warm_start(backend, seed):
    random = np.random.default_rng(seed)
    lower, upper = -random.choice([1, 2, inf], 20), random.choice([1, 2, inf], 20)
    lp = LP.General(random.normal(size=15), random.normal(size=(20, 15)), lower, upper, lb=-1, ub=1)
    solver, memory = find_backend(backend)[1], Memory()
    cold = solver.solve(lp, Settings(memory=memory))
    codes, values = np.append(cold.column_basis, cold.row_basis), np.append(cold.x, lp.A @ cold.x)
    assert np.count_nonzero(codes == BASIC) == 20 and cold.iterations > 0
    assert values[codes == AT_LOWER] == pytest.approx(np.append(lp.lb, lower)[codes == AT_LOWER])
    assert values[codes == AT_UPPER] == pytest.approx(np.append(lp.ub, upper)[codes == AT_UPPER])
    assert solver.solve(lp._replaced(c=lp.c * 2), Settings(memory=memory)).iterations == 0


def test_edits_of_a_model_start_warm(backend):
    random = np.random.default_rng(0)
    m = lf.Model()
    x = m.variables("x", 30, lb=0)
    m.add(random.random((30, 30)) @ x <= 1)
    m.maximize(x.sum())
    first = m.solve(backend)
    cut = m.add(x.sum() <= 0.999 * first.objective)
    second = m.solve(backend)
    assert second.objective == pytest.approx(0.999 * first.objective) and second.iterations < first.iterations / 2
    m.remove(cut)
    assert m.solve(backend).objective == pytest.approx(first.objective)


def test_a_second_attempt(backend):
    lp, optimum = planted(3, 6, 6)
    for problem, expected in ((lp, optimum), (KNAPSACK._replaced(c=-KNAPSACK.c, maximize=False), -21)):
        answer = find_backend(backend)[1].solve(problem, Settings(careful=True, presolve=False))
        assert problem.c @ answer.x == pytest.approx(expected)
    assert_duals_prove(lp, run(lp, backend))


def test_numbers_that_would_be_read_as_infinite(backend):
    assert solve(LP.General([1], [[1]], row_lb=1e25), backend).objective == pytest.approx(1e25)
