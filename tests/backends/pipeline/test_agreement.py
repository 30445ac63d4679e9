"""Every backend, through every form, against exact arithmetic on seeded small problems."""

import collections
import functools

import numpy as np
import pytest

from linform.backends import solve
from linform.transforms import LP
from linform.transforms._convert import convert
from support.backends import FORMS, SOLVERS, assert_duals_prove, assert_feasible
from support.exact import exact_answer, random_problem

SEEDS = 60
kinds = pytest.mark.parametrize("integer", [False, True], ids=["linear", "integer"])
solvers = pytest.mark.parametrize("backend", SOLVERS)


@functools.cache
def problems(integer):
    return [(seed, lp, *exact_answer(lp)) for seed in range(SEEDS) for lp in [random_problem(seed, integer=integer)]]


@kinds
def test_the_problems_have_every_outcome(integer):
    counts = collections.Counter(status for _, _, status, _ in problems(integer))
    assert min(counts[status] for status in ("optimal", "infeasible", "unbounded")) >= 2
    assert any(lp.A.shape[0] == 0 for _, lp, _, _ in problems(integer))


@kinds
@solvers
@pytest.mark.parametrize("form", FORMS)
def test_through_a_form(backend, form, integer):
    for seed, lp, status, optimum in problems(integer):
        result = solve(lp, backend, form=form, time_limit=60)
        assert (result.status, result.feasible) == (status, status != "infeasible"), seed
        if result.feasible:
            assert_feasible(lp, result.x)
        if status == "optimal":
            assert result.objective == pytest.approx(optimum, abs=1e-6), seed
            assert result.gap <= 1e-6
            if not lp.integer.any():
                assert_duals_prove(lp, result)


@kinds
@solvers
@pytest.mark.parametrize("form", FORMS[1:])
def test_in_a_form_and_recovered(backend, form, integer):
    for seed, lp, status, optimum in problems(integer)[: SEEDS // 3]:
        converted = convert(lp, form)
        result = solve(converted, backend, time_limit=60)
        assert result.status == status, seed
        if status == "optimal":
            x = converted.recover(result.x)
            assert_feasible(lp, x)
            assert lp.c @ x + lp.offset == pytest.approx(optimum, abs=1e-6), seed
            assert result.objective == pytest.approx(-optimum if lp.maximize else optimum, abs=1e-6), seed


def in_other_units(lp, seed, decades):
    """The same problem with its rows, continuous columns and objective in random units, and the objective's unit."""
    random = np.random.default_rng(seed)
    rows, columns, (unit,) = (
        2.0 ** np.rint(3.3 * random.uniform(-decades, decades, size)) for size in (*lp.A.shape, 1)
    )
    columns[lp.integer] = 1
    sides = lp.row_lb * rows, lp.row_ub * rows, lp.lb / columns, lp.ub / columns
    matrix = rows[:, None] * lp.A.toarray() * columns
    return LP.General(unit * lp.c * columns, matrix, *sides, lp.integer, unit * lp.offset, lp.maximize), unit


@kinds
@solvers
def test_units_change_no_answer(backend, integer):
    for seed, lp, status, optimum in problems(integer):
        rescaled, unit = in_other_units(lp, seed, 5)
        result = solve(rescaled, backend, time_limit=60)
        assert result.status == status, seed
        if status == "optimal":
            assert result.objective / unit == pytest.approx(optimum, abs=1e-5), seed
