"""Model.solve(lazy=...)."""

import dataclasses
import itertools
import pickle
import signal
import time
from fractions import Fraction

import numpy as np
import pytest

import linform as lf
from support.backends import FORMS, SOLVERS, Tampering
from support.loops import CallsBack

every_backend = pytest.mark.parametrize("backend", [*SOLVERS, CallsBack()], ids=[*SOLVERS, "native"])
both_ways = pytest.mark.parametrize("backend", ["highs", "simplex", CallsBack()], ids=["highs", "simplex", "native"])


def pair(kind="integer", ub=4):
    m = lf.Model("pair")
    a, b = m.variable("a", 0, ub, kind), m.variable("b", 0, ub, kind)
    m.maximize(2 * a + b)
    return m, a, b


def at_most_five(point):
    total = point.model["a"] + point.model["b"]
    return total <= 5 if point[total] > 5 else None


@every_backend
@pytest.mark.parametrize("form", FORMS)
def test_presolve_removes_nothing_that_a_row_needs_and_the_model_is_unchanged(backend, form):
    m, a, b = pair()
    before, asked = repr(m), []
    s = m.solve(backend, form=form, lazy=lambda point: asked.append(point[[a, b]]) or at_most_five(point))
    assert (s.status, s.objective, s.bound, s[[a, b]]) == ("optimal", 9, 9, [4, 1])
    assert [4, 1] in asked and s.verify()
    assert repr(m) == before and m.solve(backend).objective == 12
    assert m.add(a <= 4).name == "_c0"


@every_backend
def test_a_row_that_is_given_once_is_kept(backend):
    m, a, b = pair()
    rows = [[a + b <= 5, b >= 2]]
    assert m.solve(backend, lazy=lambda point: rows.pop() if rows else None).objective == 8


@every_backend
def test_rows_that_hold_reject_no_point(backend):
    m, a, b = pair()
    row, sides = a + b <= 5, itertools.count(6)
    assert m.solve(backend, lazy=lambda point: row).objective == 9
    assert m.solve(backend, lazy=lambda point: [row, a + b <= next(sides)]).objective == 9
    assert row.name is None


@every_backend
def test_the_callback_sees_only_whole_feasible_points(backend):
    m, weights, seen = lf.Model(), np.array([5, 7, 4, 3, 6, 9]), []
    x = m.variables("x", 6, lb=0, ub=3, kind="integer")
    m.add(weights @ x <= 29.5)
    m.maximize([8, 11, 6, 4, 9, 14] @ x)
    s = m.solve(backend, lazy=lambda point: seen.append(point["x"].copy()) or x[point[x] > 1] <= 1)
    assert s.objective == 44 and len(seen) > 1
    assert all((values == np.rint(values)).all() and weights @ values <= 29.5 for values in seen)


@every_backend
@pytest.mark.parametrize("error", [KeyError("city"), StopIteration(), lf.BackendError("mine"), KeyboardInterrupt()])
def test_an_exception_reaches_the_caller_as_it_is(backend, error):
    def fails(point):
        raise error

    m, _, _ = pair()
    with pytest.raises(type(error)) as caught:
        m.solve(backend, lazy=fails)
    assert caught.value is error


def test_constraints_may_come_in_any_container():
    m = lf.Model()
    x, y = m.variables("x", 2, lb=0, ub=9), m.variables("y", index=["p", "q"], lb=0, ub=9)
    m.maximize(x.sum() + y.sum())
    rows = x <= [1, 2], y <= {"p": 3, "q": 4}
    for callback in (
        lambda point: rows,
        lambda point: (row for row in rows),
        lambda point: {"x": rows[0], "y": [None, True, *(y[label] <= 3.5 for label in "pq")]},
        lambda point: [x.cumsum() <= [1, 3], lf.between(0, y.sum(), 7)],
    ):
        assert m.solve(lazy=callback).objective == pytest.approx(10)


@pytest.mark.parametrize(
    ("callback", "words"),
    [
        (lambda point: point["a"] <= 3, "returned False"),
        (lambda point: True, "returned True"),
        (lambda point: [point["a"] <= 3], "no constraint"),
        (lambda point: point.model["a"] + 1, "no constraint"),
        (lambda point: "a <= 3", "no constraint"),
        (lambda point: {point.model["a"] <= 3}, "no order"),
        (lambda point: lf.Model("other").variable() <= 3, "other"),
        (lambda point: point.model.add(point.model["a"] <= 3), "changed model"),
        (lambda point: setattr(point.model["a"], "ub", 3), "changed model"),
        (lambda point: point.model.minimize(0), "changed model"),
        ([], "must be a function"),
    ],
)
def test_a_slip_in_the_callback_is_explained(callback, words):
    with pytest.raises(lf.LinformError, match=words):
        pair()[0].solve(lazy=callback)


@both_ways
@pytest.mark.parametrize("exact", [False, True])
def test_rows_may_hold_functions_and_structure(backend, exact):
    m, a, b = pair()
    on = m.variable("on", lb=1, kind="binary")
    for row, optimum in (
        (lambda: abs(a - b) >= 2, 10),
        (lambda: lf.max(a, 2 * b) <= 3, 7),
        (lambda: lf.implies(on, a + b <= 5), 9),
        (lambda: lf.sos1([a, b]), 8),
        (lambda: lf.sos2([a, on, b]), 8),
        (lambda: lf.sos2([a, b]), 12),
        (lambda: a / (b + 1) <= 0.5, 8),
    ):
        assert m.solve(backend, lazy=lambda point, row=row: row(), exact=exact).objective == optimum


def test_a_row_with_large_or_tiny_numbers_is_judged_by_its_own_size():
    m, a, b = pair()
    assert m.solve(lazy=lambda point: 1e7 * a + b <= 4e7 + 3).objective == 11
    assert m.solve(lazy=lambda point: 1e-9 * (a + b) <= 5e-9).objective == 9


def test_an_exact_solve_judges_rows_exactly():
    m, a, _ = pair("continuous")
    s = m.solve(lazy=lambda point: a <= 3.999999999999, exact=True)
    assert s.exact(a) == Fraction("3.999999999999") and s.verify().proven


@pytest.mark.parametrize("backend", ["highs", "simplex", "textbook"])
def test_tangents_close_in_on_a_circle_from_an_unbounded_lp(backend):
    m = lf.Model()
    x = m.variables("x", 2)
    m.maximize([3, 4] @ x)

    def tangent(point):
        if (norm := np.linalg.norm(point[x])) > 1.001:
            return point[x] / norm @ x <= 1

    s = m.solve(backend, lazy=tangent)
    assert s.status == "optimal" and s.objective == pytest.approx(5, abs=0.006) and s.verify().proven


@pytest.mark.parametrize("backend", ["highs", "simplex"])
def test_each_round_of_an_lp_starts_warm(backend):
    random, m = np.random.default_rng(0), lf.Model()
    x = m.variables("x", 40, lb=0, ub=10)
    m.add(random.uniform(0, 1, (40, 40)) @ x <= 10)
    m.maximize(random.uniform(1, 2, 40) @ x)
    hidden, rounds, cold = random.uniform(0, 1, (200, 40)), [], m.copy()

    def worst(point):
        rounds.append(row := (hidden @ point[x]).argmax())
        return hidden[row] @ x <= 10

    s = m.solve(backend, lazy=worst)
    cold_start = cold.solve(backend)
    cold.add(hidden @ cold[x] <= 10)
    whole = cold.solve(backend)
    assert s.objective == pytest.approx(whole.objective) and len(rounds) > 10
    assert s.iterations < len(rounds) * cold_start.iterations / 2


@every_backend
def test_a_row_far_out_bounds_an_unbounded_relaxation(backend):
    m, a, b = pair(ub=None)
    s = m.solve(backend, lazy=lambda point: a + b <= 2e7 if point[a + b] > 2e7 else None)
    assert s.status == "optimal" and s.objective == pytest.approx(4e7)
    assert m.solve(backend, lazy=lambda point: a + b <= 5).objective == 10


@both_ways
@pytest.mark.parametrize("exact", [False, True])
def test_unboundedness_is_not_called_proven(backend, exact):
    m, a, b = pair(ub=None)
    s = m.solve(backend, lazy=lambda point: a <= 5 if point[a] > 5 else None, exact=exact)
    assert s.status == "unbounded" and s[a] <= 5 and "objective 1e+09" in s.message
    assert (s.ray()[a], s.ray()[b]) == (0, 1) and s.verify().ok and not s.verify().proven


def stopping_early():
    return Tampering(lambda lp, answer: {"status": lf.Status.node_limit})


def test_a_limit_gives_no_point_that_was_not_accepted():
    m, a, b = pair()
    s = m.solve(stopping_early(), lazy=at_most_five)
    assert (s.status, s.feasible, s.bound) == ("node_limit", False, 12) and "accepted no point" in s.message
    s = m.solve(stopping_early(), lazy=at_most_five, start={a: 1, b: 1})
    assert (s.status, s[[a, b]], s.bound) == ("node_limit", [1, 1], 12) and s.verify()
    assert m.solve(stopping_early(), lazy=lambda point: None).objective == 12


@every_backend
def test_a_start_is_put_to_the_callback(backend):
    m, a, b = pair()
    s = m.solve(backend, lazy=at_most_five, start={a: 2, b: 3}, time_limit=0)
    assert s.status == "time_limit" and s.objective == 7 and "The start is feasible" in s.message
    with pytest.warns(lf.LinformWarning, match="violates a lazy row"):
        s = m.solve(backend, lazy=at_most_five, start={a: 4, b: 4})
    assert s.objective == 9 and "not used" in s.message
    assert m.solve(backend, lazy=at_most_five, start={b: 4}).objective == 9


def test_the_point_of_a_second_opinion_is_put_to_the_callback():
    m, _, _ = pair()
    poor = Tampering(lambda lp, answer: {"x": np.zeros(2), "bound": 0.0})
    with pytest.warns(lf.LinformWarning, match="a better one exists"):
        assert m.solve(poor, lazy=at_most_five).objective == 9


def test_a_backend_that_declares_lazy_rows_solves_once():
    backend, (m, _, _) = CallsBack(), pair()
    assert m.solve(backend, lazy=at_most_five).objective == 9
    assert (backend.solves, backend.rejections) == (1, 1)


def test_a_backend_that_ignores_the_callback_or_its_rows_gives_no_wrong_answer():
    class Deaf(CallsBack):
        def solve(self, lp, settings):
            answer = super().solve(lp, dataclasses.replace(settings, lazy=None))
            if self.asks and settings.lazy:
                settings.lazy(answer.x)
            return answer

    for Deaf.asks in (False, True):
        assert pair()[0].solve(Deaf(), lazy=at_most_five).objective == 9


@both_ways
def test_one_clock_and_ctrl_c_cover_the_loop(backend):
    m, a, _ = pair(ub=10**6)

    def endless(point, pause=lambda: time.sleep(0.02)):
        pause()
        return a <= point[a] - 1

    s = m.solve(backend, lazy=endless, time_limit=0.1)
    assert s.status == "time_limit" and not s.feasible and s.seconds > 0.09
    s = m.solve(backend, lazy=lambda point: endless(point, lambda: signal.raise_signal(signal.SIGINT)))
    assert s.status == "interrupted" and not s.feasible


@both_ways
def test_a_conflict_may_hold_lazy_rows(backend):
    m, a, b = pair()
    need = m.add(a + b >= 6, "need")
    s = m.solve(backend, lazy=lambda point: [b >= 0, abs(a) + b <= 5])
    conflict = s.conflict()
    assert s.status == "infeasible" and s.verify() and conflict.minimal
    assert "lazy row 2: b + abs(a) <= 5" in str(conflict) and conflict.constraints[0] == need
    m.add(conflict.constraints[1])
    assert m.solve().status == "infeasible"


def test_prices_ranges_and_pickles():
    m, a, b = pair("continuous")
    cap = m.add(a <= 3, "cap")
    s = m.solve(lazy=lambda point: a + b <= 5)
    assert (s.objective, s.dual(cap), s.cost_range(b)) == (8, 1, (0, 2)) and s.verify().proven
    assert list(s.report().constraints.index) == ["cap"]
    with pytest.raises(lf.NoValueError, match="lazy rows"):
        s.rhs_range(cap)
    with pytest.raises(lf.NoValueError, match="not in the model at this solve"):
        s.dual(m.add(b <= 9))
    again = pickle.loads(pickle.dumps(s))
    assert again["b"] == 2 and again.verify().proven


def test_fixing_the_integers_keeps_the_rows_and_warns_if_the_point_moves():
    m, a, b = pair()
    b.kind = "continuous"
    assert m.solve(lazy=at_most_five).fix_integers()[[a, b]] == [4, 1]
    s = m.solve(stopping_early(), lazy=at_most_five, start={a: 1, b: 0})
    with pytest.warns(lf.LinformWarning, match="callback has not seen"):
        assert not s.fix_integers().verify().proven


def test_a_sweep_takes_a_callback():
    results = lf.sweep(lambda ub: pair(ub=ub)[0], [2, 4], lazy=at_most_five)
    assert [result.objective for result in results] == [6, 9]
