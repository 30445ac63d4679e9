"""Every answer carries its own proof, by either method and with presolve on or off."""

import itertools

import numpy as np
import pytest
import scipy.sparse

from linform.transforms import LP
from support.exact import exact_answer, random_problem
from support.proofs import INF, answer_to, assert_proved, changed, rescaled
from support.reductions import around, random_lp

every_way = pytest.mark.parametrize(("method", "presolve"), [*itertools.product(["dual", "primal"], [False, True])])


def solved(lp, method, presolve):
    answer = answer_to(lp, method, presolve=presolve)
    assert_proved(lp, answer)
    return answer


def optimum(lp, method, presolve):
    answer = solved(lp, method, presolve)
    assert answer.status == "optimal"
    return lp.c @ answer.x + lp.offset


@every_way
def test_small_problems_match_exact_arithmetic(method, presolve):
    statuses = set()
    for seed in range(120):
        lp = changed(random_problem(seed))
        answer, (status, value) = solved(lp, method, presolve), exact_answer(lp)
        assert answer.status == status, seed
        assert value is None or lp.c @ answer.x + lp.offset == pytest.approx(value, abs=1e-10), seed
        statuses.add(status)
    assert statuses == {"optimal", "infeasible", "unbounded"}


@every_way
@pytest.mark.parametrize(("size", "count"), [(12, 60), (60, 15), pytest.param(400, 40, marks=pytest.mark.compiled)])
def test_units_do_not_change_the_answer(method, presolve, size, count):
    for seed in range(count):
        lp = random_lp(seed, size)
        other = rescaled(lp, np.random.default_rng(seed), 3)
        first, second = solved(lp, method, presolve), solved(other, method, presolve)
        assert first.status == second.status, seed
        if first.status == "optimal":
            assert other.c @ second.x == pytest.approx(lp.c @ first.x, rel=1e-8, abs=1e-8), seed


@every_way
def test_beales_example_does_not_cycle(method, presolve):
    matrix = [[0.25, -8, -1, 9], [0.5, -12, -0.5, 3], [0, 0, 1, 0]]
    lp = LP.General([-0.75, 20, -0.5, 6], matrix, -INF, [0, 0, 1], 0, INF)
    assert optimum(lp, method, presolve) == pytest.approx(-1.25)


@every_way
def test_hall_and_mckinnons_example_does_not_cycle(method, presolve):
    lp = LP.General([-2.3, -2.15, 13.55, 0.4], [[0.4, 0.2, -1.4, -0.2], [-7.8, -1.4, 7.8, 0.4]], -INF, 0, 0, INF)
    assert solved(lp, method, presolve).status == "unbounded"


@every_way
def test_klee_and_mintys_cube_takes_few_steps(method, presolve):
    size = 20
    powers = np.arange(size)
    matrix = np.tril(2.0 ** (powers[:, None] - powers + 1), -1) + np.eye(size)
    lp = LP.General(-(2.0 ** powers[::-1]), matrix, -INF, 5.0 ** (powers + 1), 0, INF)
    answer = solved(lp, method, presolve)
    assert lp.c @ answer.x == pytest.approx(-(5.0**size))
    assert answer.iterations < 10 * size


@every_way
def test_an_assignment_with_tied_costs_and_a_redundant_row(method, presolve):
    size = 7
    cost = np.random.default_rng(0).integers(0, 3, (size, size))
    matrix = np.vstack([np.kron(np.eye(size), np.ones(size)), np.kron(np.ones(size), np.eye(size))])
    best = cost[np.arange(size), list(itertools.permutations(range(size)))].sum(axis=1).min()
    assert optimum(LP.General(cost.ravel(), matrix, 1, 1, 0, INF), method, presolve) == pytest.approx(best)


@every_way
def test_a_cone_whose_only_vertex_is_degenerate_in_every_row(method, presolve):
    random = np.random.default_rng(1)
    matrix = random.integers(-2, 3, (60, 20))
    lp = LP.General(random.integers(0, 2, 60) @ matrix, matrix, 0, INF, -INF, INF)
    assert optimum(lp, method, presolve) == pytest.approx(0, abs=1e-9)


@every_way
@pytest.mark.parametrize("huge", [1e10, 1e15, 1e30])
def test_huge_bounds_that_do_not_bind_cost_no_accuracy(method, presolve, huge):
    for seed in range(25):
        lp = random_lp(seed, 15)
        boxed = changed(lp, lb=np.maximum(lp.lb, -huge), ub=np.minimum(lp.ub, huge))
        first, second = answer_to(lp), answer_to(boxed, method, presolve=presolve)
        assert second.status == ("infeasible" if first.status == "infeasible" else "optimal"), seed
        if first.status == "optimal":
            assert lp.c @ second.x == pytest.approx(lp.c @ first.x, abs=1e-8), seed


@every_way
def test_huge_bounds_that_bind_are_kept(method, presolve):
    lp = LP.General([-1, -1, 1], [[1, -1e3, 0], [0, 1, 0]], -INF, [0, 1e8], [0, 0, -1e25], [1e10, INF, 1e30])
    assert solved(lp, method, presolve).x.tolist() == [1e10, 1e8, -1e25]
    assert solved(changed(lp, row_lb=[0, 1e8]), method, presolve).status == "infeasible"


@every_way
@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_tiny_and_huge_numbers_are_neither_dropped_nor_refused(method, presolve, unit):
    lp = LP.General([-3 * unit, -2 * unit], [[unit, unit], [1, 3]], -INF, [4 * unit, 6], 0, [3, INF])
    assert solved(lp, method, presolve).x == pytest.approx([3, 1])


@every_way
@pytest.mark.parametrize("count", [4, pytest.param(60, marks=pytest.mark.compiled)])
def test_rows_that_meet_only_within_rounding_error_are_not_called_infeasible(method, presolve, count):
    """A polynomial must pass through, or near, many points of another, in the ill-conditioned basis of powers."""
    for seed in range(count):
        random = np.random.default_rng(seed)
        matrix, known = np.vander(np.linspace(0, 1, 60), 14), random.integers(-2, 3, 14)
        sides = around(random, matrix @ known, [0, 0, 1, INF, INF])
        lp = LP.General(random.integers(-2, 3, 14), matrix, *sides, known - 5, known + 5)
        # With condition numbers up to 10¹², rounding moves the optimum itself, so only its residuals can be tested.
        assert solved(lp, method, presolve).status == "optimal", seed


@pytest.mark.compiled
@every_way
def test_a_long_sparse_chain_matches_its_recurrence(method, presolve):
    periods, random = 5000, np.random.default_rng(2)
    price, demand = random.uniform(5, 15, periods), random.uniform(0, 9, periods)
    eye = scipy.sparse.eye_array
    matrix = scipy.sparse.hstack([eye(periods), eye(periods, k=-1) - eye(periods)])
    lp = LP.General(np.append(price, np.full(periods, 0.25)), matrix, demand, demand, 0, INF)
    cheapest = list(itertools.accumulate(price, lambda stored, fresh: min(stored + 0.25, fresh)))
    assert optimum(lp, method, presolve) == pytest.approx(demand @ cheapest, rel=1e-11)
