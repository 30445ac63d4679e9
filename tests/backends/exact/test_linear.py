import math
from fractions import Fraction

import numpy as np
import pytest

import linform as lf
from linform.backends import Answer, Settings, Status
from linform.backends._exact import linear, vertex
from linform.backends._exact.budget import Budget
from linform.backends._exact.linear import solve_lp
from linform.backends._proof.rational import fraction
from linform.backends._proof.rational_lp import RationalLP
from linform.backends.textbook._method import Method


def decimal(value):
    return Fraction(repr(float(value)))


def random_lp(rng, rows, columns, spread):
    def numbers(*shape):
        digits, powers = rng.integers(-9, 10, shape), rng.integers(-spread, spread + 1, shape)
        return np.array([float(f"{d}e{p}") for d, p in zip(digits.flat, powers.flat, strict=True)]).reshape(shape)

    def bounds(count, odds):
        ends, kind = (
            np.sort([-np.abs(numbers(count)) * (rng.random(count) < 0.8), numbers(count)], axis=0),
            rng.choice(5, count, p=odds),
        )
        lower = np.where(np.isin(kind, (0, 2, 3)), ends[0], -np.inf)
        return lower, np.where(kind == 3, ends[0], np.where(np.isin(kind, (1, 2)), ends[1], np.inf))

    A = numbers(rows, columns) * (rng.random((rows, columns)) < 0.7)
    return lf.LP.General(
        numbers(columns), A, *bounds(rows, [0.5, 0.25, 0.1, 0.1, 0.05]), *bounds(columns, [0.4, 0.1, 0.35, 0.05, 0.1])
    )


def by_textbook(lp):
    rows, sides = [], []
    vectors = np.vstack([np.eye(len(lp.c)), lp.A.toarray()])
    for vector, lower, upper in zip(vectors, [*lp.lb, *lp.row_lb], [*lp.ub, *lp.row_ub], strict=True):
        for sign, side in ((1, upper), (-1, lower)):
            if math.isfinite(side):
                rows.append({j: sign * decimal(a) for j, a in enumerate(vector) if a})
                sides.append(sign * decimal(side))
    method, c = Method(len(lp.c), True, lambda: None), list(map(decimal, lp.c))
    status = method.solve(dict(enumerate(c)), Fraction(0), rows, sides)
    return status, sum(a * x for a, x in zip(c, method.x, strict=True)) if status == "optimal" else None


def summary(outcome):
    return outcome.status, fraction(outcome.objective) if outcome.status == "optimal" else None


@pytest.mark.parametrize("spread", [0, 8, 16])
@pytest.mark.parametrize("few_rows", [0, 10], ids=["refinement", "pivots"])
def test_agrees_with_textbook_from_any_hint(spread, few_rows, monkeypatch):
    monkeypatch.setattr(linear, "FEW_ROWS", few_rows)
    rng, statuses = np.random.default_rng(spread), set()
    for _ in range(40):
        rows, columns = rng.integers(0, 5), rng.integers(1, 5)
        lp = random_lp(rng, rows, columns, spread)
        expected = by_textbook(lp)
        statuses.add(expected[0])
        hints = [
            None,
            Answer(status=Status.infeasible, farkas=rng.normal(size=rows), x=rng.normal(size=columns)),
            Answer(status=Status.optimal, column_basis=rng.integers(0, 4, columns), row_basis=rng.integers(0, 4, rows)),
        ]
        for hint in hints:
            assert summary(solve_lp(RationalLP.read(lp), Budget(), hint)) == expected
    assert len(statuses) == 3


@pytest.mark.parametrize("digits", [3, 17])
def test_lifting_and_elimination_agree_on_a_dense_system(digits, monkeypatch):
    rng = np.random.default_rng(digits)
    A, b = rng.normal(size=(30, 30)).round(digits), 1e20 * rng.normal(size=30)
    lp = lf.LP.General(rng.normal(size=30), A, b, b)
    lifted = solve_lp(RationalLP.read(lp), Budget())
    x = lifted.x.fractions()
    assert [sum(decimal(a) * value for a, value in zip(row, x, strict=True)) for row in A] == list(map(decimal, b))
    monkeypatch.setattr(vertex, "ELIMINATION_WORK", math.inf)
    eliminated = solve_lp(RationalLP.read(lp), Budget())
    assert list(lifted.duals.fractions()) == list(eliminated.duals.fractions())


def test_a_matrix_too_ill_conditioned_for_floats_is_eliminated():
    A = 1 / (np.arange(20) + np.arange(20)[:, None] + 1)
    outcome = solve_lp(RationalLP.read(lf.LP.General(np.ones(20), A, 1, 1)), Budget())
    assert all(sum(map(Fraction.__mul__, map(decimal, row), outcome.x.fractions())) == 1 for row in A)


def test_limits():
    problem = RationalLP.read(random_lp(np.random.default_rng(0), 30, 30, 0))
    assert solve_lp(problem, Budget(work=10)).status == "iteration_limit"
    assert solve_lp(problem, Budget(Settings(deadline=0))).status == "time_limit"
    assert solve_lp(problem, Budget(Settings(interrupted=True))).status == "interrupted"
