"""Presolve keeps an LP's status and optimum, and postsolve gives an optimal basis of the original."""

import collections

import numpy as np
import pytest
import scipy.sparse

from linform.backends._contract import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Settings, Status
from linform.backends.simplex._lp.dualization import Dualized
from linform.backends.simplex._lp.presolve import presolve
from linform.transforms._forms import General
from linform.transforms._step import BasicSolution
from support.reductions import INF, StopsAfter, assert_optimal_basis, random_lp, solve, with_singletons

EMPTY = BasicSolution([], [], [], [])


def check(lp, settings=None):
    """Solves through presolve, proves the outcome, and returns it with the presolved problem."""
    presolved = presolve(lp, settings or Settings())
    status, reduced = (presolved.status, None) if presolved.status else solve(presolved.lp)
    if reduced is None:
        assert solve(lp)[0] in ({status, "infeasible"} if presolved.status else {status})
        return status, presolved
    x, *rest = presolved.recover_basic_solution(reduced)
    assert_optimal_basis(lp, x, *rest)
    assert lp.c @ x + lp.offset == pytest.approx(presolved.lp.c @ reduced[0] + presolved.lp.offset, abs=1e-7)
    return status, presolved


@pytest.mark.parametrize(
    ("size", "seeds"),
    [
        (9, range(400)),
        pytest.param(5, range(1000, 3000), marks=pytest.mark.compiled),
        pytest.param(12, range(3000, 5000), marks=pytest.mark.compiled),
        pytest.param(60, range(5000, 5600), marks=pytest.mark.compiled),
    ],
)
def test_random_problems_keep_their_outcome(size, seeds):
    outcomes = collections.Counter(check(random_lp(seed, size))[0] for seed in seeds)
    assert outcomes.keys() == {"optimal", "infeasible", "unbounded"}


@pytest.mark.parametrize("dual", [False, True])
def test_any_basis_comes_back_as_a_basis(dual):
    for seed in range(300):
        lp = with_singletons(random_lp(seed), seed) if seed % 2 else random_lp(seed)
        presolved = Dualized(presolve(lp, Settings()), Settings()) if dual else presolve(lp, Settings())
        reduced = presolved.lp
        sides = np.where(reduced.lb > -INF, AT_LOWER, np.where(reduced.ub < INF, AT_UPPER, AT_ZERO))
        x = np.select([sides == AT_LOWER, sides == AT_UPPER], [reduced.lb, reduced.ub])
        rows = reduced.A.shape[0]
        x, _, *codes = presolved.recover_basic_solution(BasicSolution(x, np.zeros(rows), sides, np.full(rows, BASIC)))
        basis = np.hstack([lp.A.toarray(), np.eye(lp.A.shape[0])])[:, np.concatenate(codes) == BASIC]
        assert np.isfinite(x).all()
        assert basis.shape[1] == np.linalg.matrix_rank(basis) == lp.A.shape[0]


# No rule applies to this core, so what a case adds to it must go by the rule that the case names.
CORE = [[2, 1, 1], [1, 3, 1], [1, 1, 4]]


def with_row(row, lower, upper):
    return General([-3, -4, -5], [*CORE, row], [-INF] * 3 + [lower], [10, 12, 14, upper], 0, 4)


def with_column(column, cost, lower, upper, row_lb=-INF):
    A = np.column_stack([CORE, column])
    return General([-3, -4, -5, cost], A, row_lb, [10, 12, 14], [0, 0, 0, lower], [4, 4, 4, upper])


CASES = {
    "core": (General([-3, -4, -5], CORE, -INF, [10, 12, 14], 0, 4), (3, 3)),
    "empty row": (with_row([0, 0, 0], -1, 1), (3, 3)),
    "redundant row": (with_row([1, -1, 1], -4, 8), (3, 3)),
    "singleton row": (with_row([0, 0, -2], -7, INF), (3, 3)),
    "forcing row": (with_row([1, -1, 0], 4, INF), (0, 0)),
    "doubleton equation": (with_row([1, -1, 0], 0, 0), (3, 2)),
    "parallel row": (with_row([-4, -2, -2], -16, -2), (3, 3)),
    "empty column": (with_column([0, 0, 0], -1, 0, 7), (3, 3)),
    "fixed column": (with_column([1, -1, 2], -1, 1, 1), (3, 3)),
    "column with no lock": (with_column([1, 2, 2], 1, -1, 5), (3, 3)),
    "column that frees its rows": (with_column([-1, -2, 0], 0, 0, INF), (0, 0)),
    "slack column": (with_column([1, 0, 0], 2, -1, 1, [10, -INF, -INF]), (3, 3)),
    "parallel column": (with_column([4, 2, 2], -6, 0, 1), (3, 3)),
}


@pytest.mark.parametrize("name", CASES)
def test_rule_removes_what_it_should(name):
    lp, shape = CASES[name]
    status, presolved = check(lp)
    assert (status, presolved.lp.A.shape) == ("optimal", shape)
    assert (presolved.lp is lp) == (name == "core")


def test_bounds_on_duals_fix_a_column():
    # The first two columns cap both duals at 1, so the last, at a cost of 6, is never worth its 2 + 3.
    lp = General([1, 1, 1.5, 6], [[1, 0, 1, 2], [0, 1, 1, 3]], [4, 5], INF, 0, [INF, INF, 3, 3])
    assert 3 not in check(lp)[1].columns


def test_implied_bounds_are_added_but_cannot_be_reached():
    lp = General([-3, -4, -5], CORE, -INF, [10, 12, 14], 0, INF)
    presolved = check(lp)[1]
    assert np.all(presolved.lp.ub > [5, 4, 3.5])
    assert presolved.lp.ub == pytest.approx([5, 4, 3.5], rel=0.01)
    at_upper = BasicSolution(presolved.lp.ub, np.zeros(3), [AT_UPPER] * 3, [BASIC] * 3)
    assert presolved.recover_basic_solution(at_upper).column_basis.tolist() == [AT_LOWER] * 3


def test_tiny_coefficients_are_not_taken_for_zero():
    for lp, best in [
        (General([-1], [[2e-10]], -INF, 1, 0, 1e12), 5e9),
        (General([-1], [[1e-10]], -INF, 0, -1, 1), 0),
        (General([-1], [[1e16]], -INF, 2e16, 0, 9), 2),
    ]:
        assert presolve(lp, Settings()).recover_basic_solution(EMPTY).x == pytest.approx([best])


def test_huge_bound_leaves_no_trace_in_an_activity():
    # Once the first row cuts 1e18 down to 1, the second still needs its 0.25.
    lp = General([-1, -2, -3], [[1, 0, 0], [1, 1, 2], [1, 3, 1]], -INF, [1, 3.75, 4.5], 0, [1e18, 1, 1])
    assert list(check(lp)[1].rows) == [1, 2]


def test_a_finding_leaves_the_problem_as_it_was():
    for lp, status in [
        (with_row([1, 1, 1], 13, INF), "infeasible"),
        (with_column([-1, 0, 0], -1, 0, INF), "unbounded"),
    ]:
        presolved = presolve(lp, Settings())
        assert (presolved.status, presolved.lp) == (Status(status), lp)


def chain(length):
    """x₀ = x₁ = x₂ = …, and one row that holds them all."""
    links = scipy.sparse.eye_array(length - 1, length) - scipy.sparse.eye_array(length - 1, length, k=1)
    A = scipy.sparse.vstack([links, np.ones((1, length))])
    return General(np.ones(length), A, [0] * (length - 1) + [length], [0] * (length - 1) + [INF], 0, 5)


@pytest.mark.compiled
def test_long_chain_with_a_dense_row_is_solved():
    x = presolve(chain(200_000), Settings()).recover_basic_solution(EMPTY).x
    assert np.allclose(x, 1)


@pytest.mark.compiled
def test_stopping_early_leaves_a_valid_problem():
    lp = chain(20_000)
    assert presolve(lp, StopsAfter(0)).lp is lp
    presolved = presolve(lp, StopsAfter(1))
    rows, columns = presolved.lp.A.shape
    assert 0 < columns < 20_000
    ones = BasicSolution(np.ones(columns), np.zeros(rows), np.full(columns, BASIC), np.full(rows, AT_LOWER))
    assert np.allclose(presolved.recover_basic_solution(ones).x, 1)
    assert np.allclose(presolved.lp.A @ np.ones(columns), presolved.lp.row_lb)


def test_postsolve_refuses_a_solution_of_another_size():
    with pytest.raises(ValueError, match="expected 3 values"):
        presolve(CASES["fixed column"][0], Settings()).recover_basic_solution(
            BasicSolution([0] * 4, [0] * 3, [0] * 4, [0] * 3)
        )


def test_duals_and_rays_do_not_come_back_without_a_basis():
    presolved = presolve(CASES["fixed column"][0], Settings())
    for recover in (presolved.recover_duals, presolved.recover_farkas, presolved.recover_ray):
        with pytest.raises(NotImplementedError, match="basic solution"):
            recover(np.zeros(3))
