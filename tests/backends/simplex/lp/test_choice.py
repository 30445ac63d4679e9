"""With no method named, an LP that is slow for the simplex method changes methods, and gets the same answer."""

import functools
import threading

import numpy as np
import pytest
import scipy.sparse

from linform.backends import Settings, solve
from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex import backend
from linform.backends.simplex._interior import analysis
from linform.transforms import LP
from support.proofs import INF, answer_to, assert_proved, changed

pytestmark = pytest.mark.compiled


@pytest.fixture
def eager(monkeypatch):
    """Makes the interior-point method look cheap, so that a small problem shows what a large one does."""
    monkeypatch.setattr(parameters, "SHORT_SOLVE", 0.0)
    monkeypatch.setattr(parameters, "INTERIOR_ITERATIONS", 0.01)
    monkeypatch.setattr(parameters, "INTERIOR_START_WORK", 0.0)
    monkeypatch.setattr(parameters, "ANALYSIS_SHARE", INF)
    monkeypatch.setattr(parameters, "SPENT_BEFORE_ORDERING", 0.0)


@functools.cache
def packing():
    random = np.random.default_rng(0)
    matrix = random.uniform(1, 4, (150, 300)) * (random.random((150, 300)) < 0.05)
    return LP.General(-random.uniform(1, 2, 300), matrix, -INF, 10, 0, 5)


def logged(capsys, lp, **settings):
    answer = backend.solve(lp, Settings(verbose=True, **settings))
    assert_proved(lp, answer)
    return answer, capsys.readouterr().out


def test_a_short_solve_is_the_dual_simplex_method_pivot_for_pivot():
    chosen, dual = answer_to(packing()), answer_to(packing(), "dual")
    assert (chosen.iterations, chosen.x.tolist()) == (dual.iterations, dual.x.tolist())


def test_a_switch_repeats_exactly(eager, capsys):
    first, log = logged(capsys, packing())
    assert log.index("dual phase") < log.index("interior-point") < log.index("Crossover")
    second = answer_to(packing())
    assert (first.iterations, first.x.tolist()) == (second.iterations, second.x.tolist())


def test_no_ordering_begins_that_would_dwarf_the_solve_so_far(eager, capsys, monkeypatch):
    monkeypatch.setattr(parameters, "SPENT_BEFORE_ORDERING", 0.25)
    assert "the factor has" in logged(capsys, packing())[1]
    monkeypatch.setattr(analysis.parameters, "PATTERN_WORK", 1e6)
    assert "the factor has" not in logged(capsys, packing())[1]


def test_the_simplex_method_goes_on_if_the_factor_cannot_fit(eager, capsys, monkeypatch):
    monkeypatch.setattr(analysis, "available_memory", lambda: 0)
    answer, log = logged(capsys, packing())
    assert "interior-point" not in log and answer.iterations == answer_to(packing(), "dual").iterations


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("status", ["optimal", "infeasible", "unbounded"])
def test_every_status_has_its_proof_and_no_thread_is_left(eager, capsys, status, threads):
    lp, before = packing(), threading.active_count()
    if status == "infeasible":
        target = 1.01 * (lp.c @ answer_to(lp, "dual").x)
        lp = changed(lp, A=scipy.sparse.vstack([lp.A, lp.c[None]]), row_lb=-INF, row_ub=np.append(lp.row_ub, target))
    elif status == "unbounded":
        lp = changed(lp, A=scipy.sparse.hstack([lp.A, -lp.A @ np.ones((300, 1))]), c=np.append(lp.c, 1), lb=0, ub=INF)
    assert logged(capsys, lp, threads=threads)[0].status == status
    assert threading.active_count() == before


@pytest.mark.parametrize(("iterations", "words"), [(2500, "a rough pair"), (5, "no pair")])
def test_the_first_order_method_comes_before_a_dear_factor(eager, capsys, monkeypatch, iterations, words):
    for name in ("SIMPLEX_MARGIN", "INTERIOR_MARGIN"):
        monkeypatch.setattr(parameters, name, 0.0)
    monkeypatch.setattr(parameters, "FIRST_ORDER_ITERATIONS", iterations)
    assert words in logged(capsys, packing())[1]


def test_a_symmetric_problem_is_folded(eager, capsys):
    lp = packing()
    twice = LP.General(np.tile(lp.c, 2), scipy.sparse.kron([[2, 1], [1, 2]], lp.A), -INF, 30, 0, 5)
    answer, log = logged(capsys, twice)
    assert "Folded" in log and twice.c @ answer.x == pytest.approx(2 * lp.c @ answer_to(lp, "dual").x)


def test_the_root_of_branch_and_cut_switches_too(eager):
    lp = packing()
    mixed = LP.General(lp.c, lp.A, -INF, 10, 0, 5, integer=np.arange(300) < 3)
    chosen, dual = (solve(mixed, "simplex", method=method, gap=0) for method in (None, "dual"))
    assert chosen.objective == pytest.approx(dual.objective) and chosen.iterations != dual.iterations
