"""The interior-point method with crossover gives the answers, proofs and bases that the simplex method gives."""

import itertools
from fractions import Fraction

import numpy as np
import pytest

import linform as lf
from linform.backends import Settings, Status, solve
from linform.backends.simplex import backend
from linform.backends.simplex._interior import resources
from linform.transforms import LP
from support.exact import exact_answer, random_problem
from support.proofs import INF, answer_to, assert_proved, changed, rescaled
from support.reductions import random_lp

METHOD = "interior-point"


def transport(size=12):
    """Few distinct costs make the optimal face large, and one equation is redundant."""
    random = np.random.default_rng(size)
    matrix = np.vstack([np.kron(np.eye(size), np.ones(size)), np.kron(np.ones(size), np.eye(size))])
    sides = np.append(amounts := random.integers(1, 9, size), amounts)
    return LP.General(random.integers(0, 3, size * size), matrix, sides, sides, 0, INF)


def test_small_problems_match_exact_arithmetic():
    statuses = set()
    for seed in range(40):
        lp = changed(random_problem(seed))
        answer, (status, value) = answer_to(lp, METHOD), exact_answer(lp)
        assert answer.status == status, seed
        assert_proved(lp, answer)
        assert value is None or lp.c @ answer.x + lp.offset == pytest.approx(value, abs=1e-10), seed
        statuses.add(status)
    assert statuses == {"optimal", "infeasible", "unbounded"}


@pytest.mark.compiled
@pytest.mark.parametrize("presolve", [False, True])
def test_problems_in_odd_units_match_the_simplex_method_and_highs(presolve):
    for seed in range(12):
        lp = random_lp(seed, 60)
        other, reference = rescaled(lp, np.random.default_rng(seed), 2), answer_to(lp, "dual")
        answer = answer_to(other, METHOD, presolve=presolve)
        assert answer.status == reference.status, seed
        assert_proved(other, answer)
        if answer.status == "optimal":
            assert other.c @ answer.x + lp.offset == pytest.approx(solve(lp, "highs").objective, abs=1e-7), seed


def test_a_model_gets_its_duals_exact_values_and_warm_start():
    m = lf.Model()
    chairs, tables = m.variable("chairs", lb=0), m.variable("tables", lb=0)
    wood = m.add(2 * chairs + 5 * tables <= 100)
    m.add(3 * chairs + 2 * tables <= 84)
    m.maximize(20 * chairs + 30 * tables)
    s = m.solve("simplex", method=METHOD, exact=True)
    assert (s.exact(m.objective), s.dual(wood)) == (Fraction(760), pytest.approx(50 / 11))
    wood.rhs = 111
    s = m.solve("simplex", method=METHOD)
    assert (s.iterations, s.objective) == (0, pytest.approx(810))


def test_the_iteration_limit_holds_in_every_stage():
    whole = answer_to(transport(6), METHOD, presolve=False).iterations
    for limit in (0, 1, whole // 2, whole - 1):
        answer = answer_to(transport(6), METHOD, presolve=False, iteration_limit=limit)
        assert (answer.status, answer.iterations) == ("iteration_limit", limit)


@pytest.mark.compiled
def test_a_request_to_stop_is_heard_in_every_stage():
    class Impatient(Settings):
        def stop(self):
            return Status.interrupted if next(calls) >= patience else None

    calls, patience = itertools.count(), INF
    backend.solve(transport(), Impatient(method=METHOD))
    total = next(calls)
    for patience in (*range(0, total, total // 6), total - 2, total - 1):  # noqa: B007
        calls = itertools.count()
        assert backend.solve(transport(), Impatient(method=METHOD)).status == "interrupted"


def test_a_factor_that_cannot_fit_is_refused_with_advice(monkeypatch):
    monkeypatch.setattr(resources, "available_memory", lambda: 0)
    with pytest.raises((MemoryError, lf.LinformError), match="method='dual'"):
        solve(transport(4), "simplex", method=METHOD)


def test_branch_and_cut_starts_from_its_basis():
    random = np.random.default_rng(0)
    weights, values = random.integers(5, 30, (3, 10)), random.integers(5, 30, 10)
    points = np.array(list(itertools.product([0, 1], repeat=10)))
    best = (points @ values)[(points @ weights.T <= 70).all(axis=1)].max()
    lp = LP.General(values, weights, -INF, 70, 0, 1, integer=True, maximize=True)
    assert solve(lp, "simplex", method=METHOD).objective == pytest.approx(best)
