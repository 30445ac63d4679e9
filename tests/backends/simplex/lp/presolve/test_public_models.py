"""Presolve on the public models, with HiGHS solving what is left."""

import pytest

from linform.backends._contract import Settings
from linform.backends.simplex._lp.presolve import presolve, presolve_integer
from linform.formats import read
from support.data import expected
from support.reductions import assert_optimal_basis, solve

pytestmark = [pytest.mark.compiled, pytest.mark.filterwarnings("ignore::linform.formats.FileFormatWarning")]


def small(folder):
    return [case for case in expected(folder) if case.values[0] is None or int(case.values[0]["nnz"]) < 25_000]


@pytest.mark.parametrize("model", small("netlib"))
def test_postsolve_gives_an_optimal_basis(model):
    lp = read(model["path"])
    presolved = presolve(lp, Settings())
    x, *rest = presolved.recover_basic_solution(solve(presolved.lp)[1])
    assert_optimal_basis(lp, x, *rest, tolerance=1e-5)
    assert lp.c @ x + lp.offset == pytest.approx(float(model["objective"]), rel=1e-8)


@pytest.mark.parametrize("model", small("miplib"))
def test_relaxation_rises_but_does_not_pass_the_optimum(model):
    lp, optimum = read(model["path"]), float(model["objective"])
    before, after = (form.c @ solve(form)[1][0] + form.offset for form in (lp, presolve_integer(lp, Settings()).lp))
    margin = 1e-7 * max(1.0, abs(optimum))
    assert before - margin <= after <= optimum + margin
