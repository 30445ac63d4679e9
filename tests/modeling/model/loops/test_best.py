"""Model.solve_best."""

import itertools
import pickle
import signal

import pytest

import linform as lf
from support.backends import SOLVERS, Tampering

every_backend = pytest.mark.parametrize("backend", SOLVERS)


def two_of_three():
    m = lf.Model()
    take = m.variables("take", 3, kind="binary")
    m.add(take.sum() <= 2)
    m.maximize([5, 4, 4] @ take)
    return m, take


def objectives(solutions):
    assert all(s.status == "optimal" for s in solutions)
    return [s.objective for s in solutions]


@every_backend
def test_ties_are_listed_and_a_short_list_is_complete(backend):
    m, take = two_of_three()
    assert objectives(m.solve_best(3, backend)) == [9, 9, 8]
    found = m.solve_best(10, backend)
    assert objectives(found) == [s.bound for s in found] == [s[m.objective] for s in found] == [9, 9, 8, 5, 4, 4, 0]
    assert len({tuple(s[take]) for s in found}) == 7 and all(s.verify() for s in found)
    assert len(m.list_constraints()) == 1 and m.solve(backend).objective == 9


@every_backend
def test_helper_binaries_and_continuous_variables_make_no_new_solution(backend):
    m, take = two_of_three()
    spare, lot = m.variable("spare", -5, 5), m.variable("lot", 2, 3, "semicontinuous")
    m.add(abs(spare) + lot >= take[0])
    assert objectives(m.solve_best(10, backend)) == [9, 9, 8, 5, 4, 4, 0]


@every_backend
def test_integers_need_no_bounds(backend):
    m = lf.Model()
    x, y = m.variable("x", kind="integer"), m.variable("y", lb=10**7, kind="integer")
    m.minimize(abs(x - 0.25) + 0.6 * (y - 10**7))
    expected = sorted(abs(i - 0.25) + 0.6 * j for i, j in itertools.product(range(-5, 5), range(5)))[:6]
    assert objectives(m.solve_best(6, backend, gap=0)) == pytest.approx(expected, abs=1e-6)


def test_binaries_take_one_solve_for_each_solution():
    calls = []
    two_of_three()[0].solve_best(5, Tampering(lambda lp, answer: calls.append(lp) or {}))
    assert len(calls) == 5


def test_no_solution_one_solution_and_no_end():
    m = lf.Model()
    x = m.variable("x", lb=0)
    m.minimize(x)
    assert objectives(m.solve_best(3)) == [0]
    m.maximize(x + m.variable(kind="binary"))
    assert [s.status for s in m.solve_best(3)] == ["unbounded"]
    m.add(x <= -1)
    assert m.solve_best(3) == []


@pytest.mark.parametrize("point", [{}, {"x": None}], ids=["with a point", "without"])
def test_the_last_entry_says_which_limit_was_hit(point):
    stopped = {"status": lf.Status.node_limit} | point
    found = two_of_three()[0].solve_best(5, Tampering(lambda lp, answer: stopped if len(lp.row_lb) > 2 else {}))
    assert [s.status for s in found] == ["optimal", "optimal", "node_limit"]
    assert found[-1].feasible == (not point) and found[-1].bound == 8


def test_one_clock_and_ctrl_c_cover_the_list():
    m = lf.Model()
    m.minimize(m.variables("x", 40, kind="binary").sum())
    found = m.solve_best(10**9, "simplex", time_limit=0.2)
    assert found[-1].status == "time_limit" and objectives(found[:-1]) == sorted(objectives(found[:-1]))
    second = Tampering(lambda lp, answer: (len(lp.row_lb) == 1 and signal.raise_signal(signal.SIGINT)) or {})
    assert m.solve_best(50, second, confirm=False)[-1].status == "interrupted"


def test_a_lazy_row_that_cuts_off_a_listed_solution_takes_it_off_the_list():
    m, take = two_of_three()
    answers = [None, None, take[0] <= 0]
    assert objectives(m.solve_best(9, lazy=lambda point: answers.pop(0) if answers else None)) == [8, 4, 4, 0]


def test_an_exact_list_orders_what_floats_cannot_tell_apart():
    m = lf.Model()
    x = m.variables("x", 2, lb=-1, ub=1, kind="integer")
    m.minimize(abs(x[0]) + abs(x[1]) + 1e-18 * x[0] + 3e-18 * x[1])
    found = m.solve_best(5, exact=True)
    assert [s[x].tolist() for s in found] == [[0, 0], [0, -1], [-1, 0], [1, 0], [0, 1]]
    assert all(s.verify().proven for s in found)


def test_an_entry_is_a_solution_of_the_model_itself():
    m = lf.Model()
    n, y = m.variable("n", 0, 9, "integer"), m.variable("y", lb=0)
    need = m.add(n + y >= 4.5)
    m.minimize(n + 1.5 * y)
    best, second = m.solve_best(2, start={n: 9, y: 0})
    assert (best[n], second[n]) == (4, 5) and "The start is feasible" in best.message
    assert second.table(n).loc["n", ["lb", "ub"]].tolist() == [0, 9]
    assert (best.fix_integers().dual(need), second.fix_integers().dual(need)) == (1.5, 0)
    assert pickle.loads(pickle.dumps(second))["n"] == 5 and m.solve(start=second).objective == 4.75


@pytest.mark.parametrize(
    ("k", "arguments", "words"),
    [
        (0, {}, "at least 1"),
        (2.0, {}, "whole number"),
        ("highs", {}, "whole number"),
        (2, {"timeout": 1}, "time_limit"),
        (2, {"memory": None}, "no argument"),
        (2, {"gap": -1}, "gap"),
    ],
)
def test_bad_arguments(k, arguments, words):
    with pytest.raises(lf.LinformError, match=words):
        two_of_three()[0].solve_best(k, **arguments)
