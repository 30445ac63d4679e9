"""Several steps act as one."""

import numpy as np
import pytest

from linform.transforms import LP
from linform.transforms._rewrites.fix_columns import fix_columns
from linform.transforms._rewrites.maximize import minimize
from linform.transforms._step import BasicSolution

PROBLEM = LP.General([1, 2, 3, 4], [[1, 1, 1, 1]], row_ub=20, lb=0, ub=9, maximize=True)


def test_a_chain_undoes_its_steps_from_the_last():
    first = fix_columns(minimize(PROBLEM), np.array([True, False, False, False]), np.full(4, 5.0))
    second = fix_columns(first, np.array([False, True, False]), np.full(3, 7.0))
    assert (second.row_ub.tolist(), second.offset) == ([8], -26)
    chain = second._way_back(PROBLEM)
    assert chain.recover_point(np.array([1.0, 2.0])).tolist() == [5, 1, 7, 2]
    assert chain.recover_ray(np.array([1.0, 2.0])).tolist() == [0, 1, 0, 2]
    assert chain.forward_point(np.arange(4.0)).tolist() == chain.source_columns().tolist() == [1, 3]
    assert (chain.recover_objective(-3.0), chain.keeps_basis) == (3, False)
    assert second._way_back(first).recover_point(np.array([1.0, 2.0])).tolist() == [1, 7, 2]


def test_a_basis_comes_back_only_through_steps_that_keep_it():
    solution = BasicSolution(np.array([0.0, 2, 9, 9]), np.array([-2.0]), np.int8([1, 0, 2, 2]), np.int8([2]))
    recovered = minimize(PROBLEM)._way_back(PROBLEM).recover_basic_solution(solution)
    assert (recovered.duals.tolist(), recovered.column_basis.tolist()) == ([2], [1, 0, 2, 2])
    fixed = fix_columns(PROBLEM, PROBLEM.c == 1, PROBLEM.lb)
    with pytest.raises(NotImplementedError, match="no way back for a basis"):
        fixed._way_back(PROBLEM).recover_basic_solution(solution)
