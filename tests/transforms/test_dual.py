import numpy as np
import pytest

import linform as lf
from linform.transforms._convert import convert
from support.exact import exact_answer, random_problem

C, A, B = [2, 3, 4], [[1, 1, 0], [0, 1, 2]], [5, 6]


def test_the_dual_of_standard_form_is_the_textbooks():
    dual = lf.LP.Standard(C, A, B, offset=7).dual()
    assert (dual.maximize, dual.offset, dual.c.tolist(), dual.row_ub.tolist()) == (True, 7, B, C)
    assert np.array_equal(dual.A.toarray(), np.transpose(A))
    assert np.isinf([*dual.row_lb, *dual.lb, *dual.ub]).all()


def test_the_dual_of_inequality_form_is_the_textbooks():
    dual = lf.LP.Inequality(C, A, B).dual()
    assert (dual.maximize, dual.c.tolist(), dual.row_lb.tolist(), dual.row_ub.tolist()) == (True, B, C, C)
    assert (dual.lb.tolist(), dual.ub.tolist()) == ([-np.inf] * 2, [0, 0])


def test_its_point_is_the_duals_and_its_duals_the_point():
    lp = lf.LP.General([4, 3], [[1, 1], [1, 0], [0, 1]], [1, -np.inf, -np.inf], [6, 4, 10], lb=0, maximize=True)
    dual = lp.dual()
    result = lf.solve(dual)
    assert dual.recover(result.x) == pytest.approx([3, 1, 0])
    assert result.duals == pytest.approx([4, 2])


@pytest.mark.parametrize("form", ["general", "standard", "inequality"])
def test_strong_duality(form):
    for seed in range(60):
        lp = convert(random_problem(seed), form)
        primal, dual, twice = lf.solve(lp, "textbook"), lf.solve(lp.dual()), lf.solve(lp.dual().dual())
        assert primal.status == twice.status == exact_answer(random_problem(seed))[0], seed
        if primal.status == "optimal":
            assert [dual.objective, twice.objective] == pytest.approx([primal.objective] * 2, abs=1e-8), seed
        else:
            assert dual.status == "infeasible" or (primal.status, dual.status) == ("infeasible", "unbounded"), seed


def test_an_integer_problem_has_no_dual():
    with pytest.raises(ValueError, match=r"x\[1\] is integer.*relaxed"):
        lf.LP.Standard(C, A, B, integer=[False, True, False]).dual()
