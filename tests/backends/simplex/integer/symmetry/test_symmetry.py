import itertools
import math

import numpy as np
import pytest

from linform.backends._contract import Settings
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.problem import Problem
from linform.backends.simplex._integer.solve import solve_integer
from linform.backends.simplex._integer.symmetry import group
from linform.transforms._forms import General
from support import integer_problems as problems
from support.reductions import best_point

MACHINES = 3


def makespan(times, copies):
    """Jobs on identical machines. The columns count each job on each machine, and the last is the finishing time."""
    jobs = len(times)
    placed = np.hstack([np.tile(np.eye(jobs), MACHINES), np.zeros((jobs, 1))])
    loads = np.hstack([np.kron(np.eye(MACHINES), times), -np.ones((MACHINES, 1))])
    last = np.arange(jobs * MACHINES + 1) == jobs * MACHINES
    row_lb, row_ub = np.append(copies, [-np.inf] * MACHINES), np.append(copies, [0] * MACHINES)
    return General(last, np.vstack([placed, loads]), row_lb, row_ub, 0, np.inf, ~last)


def group_of(lp):
    return group.Symmetry(Problem(lp), Budget(Settings(), math.inf), True).find(1e9)


def symmetries(lp):
    """The stock of permutations, one a row."""
    found = group_of(lp)
    permutations = np.tile(np.arange(len(lp.c)), (found.permutation.max() + 1, 1))
    permutations[found.permutation, np.repeat(np.arange(len(lp.c)), np.diff(found.start))] = found.image
    return permutations


def symmetric(seed):
    """Random rows and all their images under a group that acts on the cells of a table, or on the edges of a graph."""
    random = np.random.default_rng(seed)
    table = np.arange(12).reshape([(3, 4), (4, 3), (2, 6), (1, 12)][seed % 4])
    generators = [np.roll(table, 1, axis=1).ravel()]
    if seed % 4 < 2:
        generators.append(table[:, [1, 0, *range(2, table.shape[1])]].ravel())
    if seed % 3 == 0:
        generators.append(np.roll(table, 1, axis=0).ravel())
    if seed % 5 == 0:
        edges = [set(edge) for edge in itertools.combinations(range(5), 2)]
        swaps = ([1, 2, 3, 4, 0], [1, 0, 2, 3, 4])
        generators = [[edges.index({swap[end] for end in edge}) for edge in edges] + [10, 11] for swap in swaps]

    def images(vector):
        found = [tuple(vector)]
        for image in found:
            found += {tuple(np.array(image)[generator]) for generator in generators} - set(found)
        return np.array(found)

    def invariant(values):
        return images(random.choice(values, 12)).max(axis=0)

    rows = [images(random.permutation([*random.choice([-2, 1, 2, 3, 5], 4), *[0] * 8])) for _ in range(2)]
    limits = np.repeat(random.integers(3, 8, 2), [len(part) for part in rows])
    upper = np.where(np.arange(12) < table.shape[1] * (seed % 2), 2, 1) if seed % 3 and seed % 5 and seed % 4 < 2 else 1
    return General(-invariant([2, 3, 5]) - invariant([0, 1]) / 7, np.vstack(rows), -np.inf, limits, 0, upper, True)


def test_every_reordering_of_identical_machines_is_found_and_nothing_else():
    lp = makespan([3, 5, 8, 13], [1, 1, 1, 1])
    found = symmetries(lp)
    assert len(np.unique(found, axis=0)) == len(found) == math.factorial(MACHINES) - 1
    assert (found[:, :-1] % 4 == np.arange(12) % 4).all()


def test_a_difference_in_the_last_digit_breaks_a_symmetry():
    lp = makespan([3, 5, 8, 13], [1, 1, 1, 1])
    A = lp.A.toarray()
    A[4, 0] = np.nextafter(3, 4)
    (swap,) = symmetries(General(lp.c, A, lp.row_lb, lp.row_ub, lp.lb, lp.ub, lp.integer))
    assert swap.tolist() == [0, 1, 2, 3, 8, 9, 10, 11, 4, 5, 6, 7, 12]


def test_columns_that_only_look_alike_are_in_different_orbits():
    # Colour refinement cannot tell a cycle of six from two triangles.
    edges = [(k, (k + 1) % 6) for k in range(6)] + [(6 + k, 6 + k // 3 * 3 + (k + 1) % 3) for k in range(6)]
    lp = General(-np.ones(12), np.eye(12)[edges].sum(axis=1), -np.inf, 1, 0, 1, True)
    assert group_of(lp).orbits.tolist() == [0] * 6 + [1] * 6


@pytest.mark.parametrize("seeds", [range(3), pytest.param(range(3, 36), marks=pytest.mark.compiled)], ids=str)
def test_symmetric_problems_agree_with_enumeration(monkeypatch, seeds):
    monkeypatch.setattr(parameters, "SYMMETRY_DELAY", 0.0)
    for seed in seeds:
        # Every other problem counts as large enough for orbital shrinking.
        monkeypatch.setattr(parameters, "SAFE_NONZEROS", 0 if seed // 4 % 2 else 10**6)
        lp = symmetric(seed)
        rows = {tuple(row) for row in np.column_stack([lp.A.toarray(), lp.row_ub])}
        for permutation in symmetries(lp)[:5]:
            assert {tuple(row) for row in np.column_stack([lp.A.toarray()[:, permutation], lp.row_ub])} == rows
        answer = solve_integer(lp, Settings(gap=0.0, options={"cuts": False, "heuristics": False}))
        assert (answer.status, answer.bound) == ("optimal", pytest.approx(lp.c @ best_point(lp))), seed


@pytest.mark.parametrize("seeds", [[1], pytest.param(range(2, 20), marks=pytest.mark.compiled)], ids=str)
def test_breaking_symmetry_keeps_the_optimum_and_saves_nodes(monkeypatch, seeds):
    monkeypatch.setattr(parameters, "SYMMETRY_DELAY", 0.0)
    nodes = {True: 0, False: 0}
    for seed in seeds:
        random = np.random.default_rng(seed)
        lp = makespan(random.uniform(10, 50, 6).round(2), random.integers(1, 2 + seed % 3, 6))
        optimum = lp.c @ problems.highs_optimum(lp)
        for presolve in nodes:
            answer = solve_integer(lp, Settings(gap=0.0, options={"presolve": presolve, "heuristics": False}))
            assert (answer.status, answer.bound) == ("optimal", pytest.approx(optimum, abs=1e-4)), seed
            nodes[presolve] += answer.nodes
    assert nodes[True] < 0.6 * nodes[False]


@pytest.mark.parametrize("seed", range(2))
def test_identical_generators_are_searched_as_one(monkeypatch, capsys, seed):
    """Each of three kinds has three units, with an output between two limits while it is on, over two periods."""
    monkeypatch.setattr(parameters, "SAFE_NONZEROS", 0)
    random = np.random.default_rng(seed)
    least, most, fixed, price = (np.tile(random.integers(low, 2 * low, 3).repeat(3), 2) for low in (20, 50, 90, 3))
    demand = np.hstack([np.kron(np.eye(2), np.ones(9)), np.zeros((2, 18))])
    ramps = np.hstack([np.eye(9), -np.eye(9), np.zeros((9, 18))])
    A = np.vstack([np.hstack([np.eye(18), -np.diag(most)]), np.hstack([-np.eye(18), np.diag(least)]), demand, ramps])
    sides = np.append(np.full(36, -np.inf), [331, 247, *[-45] * 9]), np.append(np.zeros(36), [331, 247, *[45] * 9])
    lp = General([*price, *fixed], A, *sides, 0, np.repeat([np.inf, 1], 18), np.arange(36) >= 18)
    answer = solve_integer(lp, Settings(gap=0.0, verbose=True))
    assert "totals of alike columns" in capsys.readouterr().out
    problems.assert_feasible(lp, answer.x)
    assert lp.c @ answer.x == pytest.approx(answer.bound) == lp.c @ problems.highs_optimum(lp)
