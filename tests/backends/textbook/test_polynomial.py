"""The ellipsoid method and Karmarkar's. The backend is called directly, where a second attempt could hide a fault."""

import itertools
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest

import linform as lf
from linform.backends import Settings, Status
from linform.backends.textbook import Ellipsoid, InteriorPoint, _method, backend
from support.exact import exact_answer, random_problem

each_method = pytest.mark.parametrize("method", ["ellipsoid", "interior-point"])
WORKSHOP = lf.LP.Inequality(
    [-4, -3], [[1, 0], [2, 1], [1, 1], [1, 3], [-1, 0], [0, -1]], [5, 12, 8, 20, 0, 0], offset=1
)
# Costs, rows and sides; then the status, and the point where only one will do.
AWKWARD = {
    "a line": ([1], [[-2]], [-1], "optimal", [0.5]),
    "one point": ([1, 1], [[1, 1], [-1, 0], [0, -1]], [0.3, -0.1, -0.2], "optimal", [0.1, 0.2]),
    "a degenerate apex": ([0, -1], [[1, 1], [-1, 1], [2, 1], [0, 1], [0, 1]], [1] * 5, "optimal", [0, 1]),
    "an optimal half-line": ([0, 1], [[0, -1], [-1, 0]], [-1, -2], "optimal", [2, 1]),
    "no vertex": ([0, 1], [[0, -1]], [-1], "optimal", [0, 1]),
    "no objective": ([0, 0], [[1, 0], [0, 1]], [1, 2], "optimal", [1, 2]),
    "no rows": ([1, 0], np.zeros((0, 2)), [], "unbounded", [0, 0]),
    "an empty row": ([1], [[0], [-1]], [-1e-20, 0], "infeasible", None),
    "outside the first box": ([-1, 0], [[1, -1], [-0.999999, 1]], [0, 1], "optimal", [1e6, 1e6]),
    "feasible only far away": ([1, 0], [[-1, 1], [0.999999, -1]], [-1, 0], "optimal", [1e6, 999999]),
    "infeasible by a hair": ([1, 1], [[1, 1], [-1, -1]], [1, -1.000000000001], "infeasible", None),
    "nearly a tie": ([-1, -1.000000001], [[1, 1], [-1, 0], [0, -1]], [1, 0, 0], "optimal", [0, 1]),
    "barely unbounded": ([1, -1.000000001], [[-1, 1], [0, -1]], [0, 0], "unbounded", [0, 0]),
    "no point, but a ray": ([-1, 0], [[0, 1], [0, -1]], [0, -1], "infeasible", None),
    "a box beyond the floats": ([-1], [[1], [-1]], [1.7e308, -1e300], "optimal", [1.7e308]),
}


@each_method
@pytest.mark.parametrize("name", AWKWARD)
def test_an_awkward_problem_ends_exactly(name, method, monkeypatch):
    monkeypatch.delattr(_method.Method, "descend")
    c, A, b, status, x = AWKWARD[name]
    answer = backend.solve(lf.LP.Inequality(c, A, b), Settings(method=method))
    assert (answer.status, None if answer.x is None else answer.x.tolist()) == (status, x)
    if status == "optimal":
        assert (answer.duals <= 0).all() and answer.duals @ A == pytest.approx(c, abs=1e-9)
    elif status == "infeasible":
        assert (answer.farkas <= 0).all() and not (answer.farkas @ A).any() and answer.farkas @ b > 0
    else:
        assert (A @ answer.ray <= 0).all() and c @ answer.ray < 0


@each_method
def test_it_agrees_with_elimination_and_the_vertex_method(method):
    statuses = set()
    for seed in range(25):
        lp = random_problem(seed)
        status, value = exact_answer(lp)
        result = lf.solve(lp, "textbook", method=method)
        assert (result.status, result._faults) == (status, ()), seed
        if value is not None:
            assert result.objective == pytest.approx(value, abs=1e-12), seed
            assert result.trace._end[-1] == lf.solve(lp, "textbook").trace._end[-1], seed
        statuses.add(status)
    assert len(statuses) == 3


def test_each_ellipsoid_holds_the_half_that_was_kept_and_shrinks_by_khachiyans_ratio():
    trace = lf.solve(WORKSHOP, "textbook", method="ellipsoid").trace
    assert {type(step) for step in trace} == {Ellipsoid} and trace[0].point == (0, 0)
    angles, A = np.linspace(0, 2 * np.pi, 50), np.vstack([WORKSHOP.A.toarray(), [[1, 0], [-1, 0], [0, 1], [0, -1]]])
    for step, following in itertools.pairwise(trace[:60]):
        assert np.linalg.det(following.matrix) / np.linalg.det(step.matrix) == pytest.approx(4 / 3 / math.sqrt(3))
        assert step.objective == pytest.approx(WORKSHOP.c @ step.point + 1) and step.bound <= following.bound < -27
        rim = (step.matrix @ np.array([np.cos(angles), np.sin(angles)])).T
        kept = rim[rim @ (WORKSHOP.c if step.row is None else A[step.row]) <= 0] + step.point
        assert np.linalg.norm(np.linalg.solve(following.matrix, (kept - following.point).T), axis=0).max() < 1 + 1e-9


def test_each_of_karmarkars_steps_is_the_projected_gradient_in_the_simplex():
    """In his own terms: the scaled slacks lie in a subspace, and the numerator is a linear function of them."""
    trace = [step for step in lf.solve(WORKSHOP, "textbook", method="interior-point").trace if step.phase == 2]
    assert {type(step) for step in trace} == {InteriorPoint}
    A, b = np.vstack([WORKSHOP.A.toarray(), np.eye(2), -np.eye(2)]), np.append(WORKSHOP.b, [40] * 4)
    for step, following in itertools.pairwise(trace):
        assert following.potential <= step.potential - 0.25 and step.bound <= following.bound < -27
    # The first steps are so far from the rows that their relaxation hardly shows.
    for step, following in itertools.pairwise(trace[:3]):
        slacks, later = b - A @ step.point, b - A @ following.point
        span = np.column_stack([-A, b]) / slacks[:, None]
        gradient = np.linalg.pinv(span).T @ np.append(WORKSHOP.c, 1 - following.bound)
        wanted, taken = gradient.mean() - gradient, later / slacks / np.mean(later / slacks) - 1
        assert wanted @ taken / np.linalg.norm(wanted) / np.linalg.norm(taken) > 0.999


@each_method
def test_a_model_gets_duals_exact_values_and_a_table(method, capsys):
    m = lf.Model()
    x, y = m.variable(lb=0), m.variable()
    total, _ = m.add(x + y == 1), m.add(x - 2 * y <= 0)
    m.maximize(2 * x + y)
    s = m.solve("textbook", method=method, exact=True, verbose=True)
    assert (s.exact(x), s.dual(total), s.iterations) == (Fraction(2, 3), 5 / 3, len(s.trace)) and s.verify().ok
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].split()[:4] == ["step", "attempt", "phase", "point"] and len(lines) <= 27
    assert lines[-1].split() == ["end", "2", "(2/3,", "1/3)", "-5/3"]
    assert str(pickle.loads(pickle.dumps(s.trace))).splitlines() == lines
    assert s.trace._repr_html_().count("<tr>") == len(lines)


@each_method
@pytest.mark.parametrize("reason", [Status.time_limit, Status.interrupted])
def test_a_stop_at_any_step_keeps_the_best_feasible_point(method, reason, monkeypatch):
    whole = lf.solve(WORKSHOP, "textbook", method=method).trace
    for steps in (0, 1, 7, 12, len(whole)):
        answers = itertools.chain([None] * steps, itertools.repeat(reason))
        monkeypatch.setattr(Settings, "stop", lambda _, answers=answers: next(answers))
        result = lf.solve(WORKSHOP, "textbook", method=method)
        assert (result.status, result.trace) == (reason, whole[:steps])
        feasible = [s for s in result.trace if s.phase == 2 and (WORKSHOP.A @ s.point <= WORKSHOP.b).all()]
        assert result.feasible == bool(feasible)
        assert not feasible or result.objective == pytest.approx(min(step.objective for step in feasible))


def test_what_does_not_apply_is_refused():
    with pytest.raises(ValueError, match="'rule' chooses pivots"):
        lf.solve(WORKSHOP, "textbook", method="ellipsoid", options={"rule": "bland"})
    with pytest.raises(ValueError, match="'highs' does not support method='ellipsoid'"):
        lf.solve(WORKSHOP, "highs", method="ellipsoid")
