"""The search for a point that refutes another solver's claim."""

import numpy as np
import pytest

from linform.backends._contract import Settings
from linform.backends.simplex._integer.refute import refute
from linform.transforms._forms import General
from support import integer_problems as problems

INF = np.inf
WORK = 2e7


@pytest.mark.parametrize("seed", range(30))
def test_a_false_claim_is_refuted_and_a_true_one_confirmed(seed):
    lp = problems.tiny(seed)
    points = problems.extreme_points(lp)
    optimum = (points @ lp.c + lp.offset).min(initial=INF)
    near = points[(points @ lp.c).argmax()] if len(points) else None
    confirmed = refute(lp, Settings(), optimum - 1e-5, WORK, near)
    assert (confirmed.status, confirmed.x) == ("infeasible", None)
    for cutoff in (optimum + 1e-3, INF) if len(points) else ():
        x = refute(lp, Settings(), cutoff, WORK, near).x
        problems.assert_feasible(lp, x)
        assert lp.c @ x + lp.offset < cutoff


def market_split():
    A = np.random.default_rng(0).integers(0, 100, (6, 50))
    return General(np.zeros(50), A, A.sum(axis=1) // 2, A.sum(axis=1) // 2, 0, 1, True)


@pytest.mark.compiled
def test_the_work_ends_a_hopeless_search_at_the_same_place_each_time():
    first, second, longer = (refute(market_split(), Settings(), INF, work) for work in (WORK, WORK, 2 * WORK))
    assert (first.status, first.x) == ("node_limit", None)
    assert (first.nodes, first.iterations) == (second.nodes, second.iterations)
    assert longer.nodes > first.nodes


@pytest.mark.compiled
def test_the_work_ends_a_long_root():
    random = np.random.default_rng(0)
    lp = General(-random.random(150), random.normal(size=(150, 150)), -INF, 1, -5, 5, True)
    answer = refute(lp, Settings(), INF, 1e7)
    assert (answer.status, answer.nodes) == ("node_limit", 0)
    assert answer.iterations < 100


def test_the_deadline_and_an_interrupt_end_it():
    assert refute(market_split(), Settings(deadline=0.0), INF, INF).status == "time_limit"
    assert refute(market_split(), Settings(interrupted=True), INF, INF).status == "interrupted"
