import math

import numpy as np
import pytest

from linform.backends._contract import Settings
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.problem import Problem
from linform.backends.simplex._integer.solve import solve_integer
from linform.backends.simplex._integer.tree.symmetry import find_symmetries
from linform.transforms._forms import General
from support import integer_problems as problems

MACHINES = 3


def makespan(times, copies):
    """Jobs on identical machines. The columns count each job on each machine, and the last is the finishing time."""
    jobs = len(times)
    placed = np.hstack([np.tile(np.eye(jobs), MACHINES), np.zeros((jobs, 1))])
    loads = np.hstack([np.kron(np.eye(MACHINES), times), -np.ones((MACHINES, 1))])
    last = np.arange(jobs * MACHINES + 1) == jobs * MACHINES
    row_lb, row_ub = np.append(copies, [-np.inf] * MACHINES), np.append(copies, [0] * MACHINES)
    return General(last, np.vstack([placed, loads]), row_lb, row_ub, 0, np.inf, ~last)


def symmetries(lp):
    return find_symmetries(Problem(lp), Budget(Settings(), math.inf), 1e9)


def test_every_reordering_of_identical_machines_is_found_and_nothing_else():
    lp = makespan([3, 5, 8, 13], [1, 1, 1, 1])
    found = symmetries(lp)
    assert len(found) == math.factorial(MACHINES) - 1
    assert (found[:, :-1] % 4 == np.arange(12) % 4).all()


def test_a_difference_in_the_last_digit_breaks_a_symmetry():
    lp = makespan([3, 5, 8, 13], [1, 1, 1, 1])
    A = lp.A.toarray()
    A[4, 0] = np.nextafter(3, 4)
    (swap,) = symmetries(General(lp.c, A, lp.row_lb, lp.row_ub, lp.lb, lp.ub, lp.integer))
    assert swap.tolist() == [0, 1, 2, 3, 8, 9, 10, 11, 4, 5, 6, 7, 12]


@pytest.mark.parametrize("seeds", [[1], pytest.param(range(2, 20), marks=pytest.mark.compiled)], ids=str)
def test_breaking_symmetry_keeps_the_optimum_and_saves_nodes(monkeypatch, seeds):
    monkeypatch.setattr(parameters, "SLICE", 0.0)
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
