"""Models written with arrays by shape: their rows, edits, names and copies, and what they refuse."""

import copy
import math
import operator
import pickle
import tracemalloc
from math import inf

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import linform as lf
from support.points import Point, rows


@pytest.fixture
def m():
    return lf.Model("plan")


@pytest.fixture
def plan(m):
    X = m.variables("X", (2, 3), lb=0, ub=[4, 5, None])
    cap = m.add(X.sum(axis=1) <= [10, 20], name="cap")
    m.maximize((X * [3, 2, 1]).sum())
    return X, cap


def test_results_have_the_shape_of_the_array(m, plan):
    X, cap = plan
    s = m.solve()
    assert s[X].tolist() == s["X"].tolist() == [[4, 5, 1], [4, 5, 11]]
    assert s.dual(cap).tolist() == [1, 1] and s.slack("cap").tolist() == [0, 0]
    assert s.reduced_cost(X.T).tolist() == [[2, 2], [1, 1], [0, 0]]
    assert (s[X[1, 2]], s.dual(cap[1]), s["X[1,2]"], s.slack("cap[0]")) == (11, 1, 11, 0)
    s[X][0, 0] = 99
    assert s[X][0, 0] == 4


@pytest.mark.parametrize("make", [list, tuple, np.array, pd.Series, scipy.sparse.coo_array, np.ma.array])
@pytest.mark.parametrize("compare", [operator.le, operator.ge, operator.eq])
def test_data_is_the_right_hand_side_wherever_it_is_written(m, make, compare):
    x, y = m.variables("x", 2), m.variable("y")
    turned = {operator.le: operator.ge, operator.ge: operator.le}.get(compare, compare)
    for body, coefficients in ((x + 1, [[1, 0, 0], [0, 1, 0]]), (y + 1, [[0, 0, 1]] * 2)):
        added = [m.add(compare(body, make([3, 5])))]
        if make is not np.ma.array:
            added.append(m.add(turned(make([3, 5]), body)))
        lower = [-inf, -inf] if compare is operator.le else [2, 4]
        upper = [inf, inf] if compare is operator.ge else [2, 4]
        assert rows(m) == list(zip(coefficients, lower, upper, strict=True)) * len(added)
        m.remove(added)


def test_sides_stay_as_written_between_variables_and_expressions(m):
    x, y = m.variables("x", 1), m.variable("y")
    m.add([2 * x == x, x == 2 * x, y == x, x == y])
    assert [row for row, _, _ in rows(m)] == [[1, 0], [-1, 0], [-1, 1], [1, -1]]


def test_a_column_against_a_vector_is_refused_or_warned_of(m):
    x, b = m.variables("x", 2), np.array([[1], [5]])
    for attempt in (lambda: x >= b, lambda: b <= x, lambda: x[:, None] == x, lambda: lf.between(b, x, 9)):
        with pytest.raises(ValueError, match=r"2 × 2.*ravel"):
            attempt()
    with pytest.warns(lf.LinformWarning, match="2 × 2") as caught:
        assert (x - b).shape == (2, 2)
    assert caught[0].filename == __file__
    assert (x[None, :] >= b).shape == (x[:, None] + x).shape == (2, 2)


def test_expressions_keep_their_own_copy_of_the_data(m):
    x, data = m.variables("x", 2), np.array([1.0, 2.0])
    pending = [data * x <= data, x + data >= 0, lf.between(data, x, data), lf.concatenate([data]) + x == 0]
    bounded = m.variables("y", 2, ub=data)
    data[:] = np.nan
    m.add(pending)
    assert np.isfinite(m.compile().A.data).all() and list(bounded.ub) == [1, 2]
    assert [each.rhs.tolist() for each in pending if each is not pending[2]] == [[1, 2], [-1, -2], [-1, -2]]


def test_bounds_kinds_and_sides_are_edited_whole_or_by_element(m, plan):
    X, cap = plan
    before = m.solve()
    X.ub = [[1], [2]]
    X.ub[1, 2] = 7
    X.ub[0][1] = 3
    X[:, 0].lb = 0.5
    X.ub *= 2
    X[0, 2].ub = None
    X.kind[1, 1] = "binary"
    cap.rhs += 1
    cap.rhs[0] = 9
    assert X.ub.tolist() == [[2, 6, inf], [4, 1, 14]] and X.lb[:, 0].tolist() == [0.5, 0.5]
    assert X.kind[1].tolist() == ["continuous", "binary", "continuous"]
    assert (cap.rhs.tolist(), cap[1].rhs) == ([9, 21], 21)
    assert m.solve()[X].tolist() == [[2, 6, 1], [4, 1, 14]]
    assert before[X].tolist() == [[4, 5, 1], [4, 5, 11]]
    cap.lb = [None, 3]
    assert cap[0].rhs == 9 and cap.lb.tolist() == [-inf, 3]
    with pytest.raises(ValueError, match=r"two sides at \[1\]"):
        cap.rhs = 0
    with pytest.raises(ValueError, match="read-only"):
        X.ub.T[0] = 0
    scratch = X.ub.copy()
    scratch[:] = -1
    assert X.ub.min() == 1


def test_compiled_problems_of_a_large_model_do_not_see_later_edits(m):
    x = m.variables("x", 5000, lb=0, ub=2)
    cap = m.add(x <= 1)
    edits = [(x, "ub"), (x[7], "ub"), (cap, "rhs"), (cap[7], "rhs"), (x[:9], "lb")]
    for step, (thing, attribute) in enumerate(edits):
        lp = m.compile()
        expected = copy.deepcopy(lp)
        setattr(thing, attribute, 10 + step)
        for name in ("lb", "ub", "row_lb", "row_ub"):
            assert (getattr(lp, name) == getattr(expected, name)).all()
    lp = m.compile()
    assert (lp.ub[0], lp.ub[7], lp.row_ub[0], lp.row_ub[7], lp.lb[8]) == (10, 11, 12, 13, 14)


def test_kinds_one_each_and_bounds_of_binaries(m):
    x = m.variables("x", 3, lb=-2, ub=[5, 5, 0], kind=["integer", "binary", "binary"])
    assert (x.lb.tolist(), x.ub.tolist()) == ([-2, 0, 0], [5, 1, 0])
    assert m.compile().integer.all() and not m.relaxed().compile().integer.any()


def test_removing_and_putting_back(m, plan):
    X, cap = plan
    m.remove(cap)
    assert m.solve().status == "unbounded" and "cap" not in m
    assert m.add(cap) is m["cap"]
    m.remove(X[:, 2])
    assert m.solve()[X[:, :2]].sum() == 18
    for attempt in (lambda: m.add(X <= 1), lambda: X.ub, lambda: m.solve()[X]):
        with pytest.raises(ValueError, match=r"X\[0,2\] was removed"):
            attempt()
    m.remove(cap[0])
    with pytest.raises(ValueError, match=r"cap\[0\] was removed"):
        cap.rhs = 1
    m.remove(cap[1:])
    assert m.add(cap, name="limit")[1].name == "limit[1]"
    assert len(rows(m)) == 2


def test_lists_and_dicts_of_arrays_are_added_whole_or_not_at_all(m):
    X = m.variables("X", (2, 2))
    with pytest.raises(ValueError, match="other"):
        m.add([X <= 1, X.sum() <= 1, lf.Model("other").variables("Y", 2) <= 1], name="all")
    assert rows(m) == []
    added = m.add({"each": X <= 1, "total": X.sum() <= 3}, name="all")
    m.add(lf.between(X[0], X[1], 5))
    assert [each.name for each in m.list_constraints()[3:5]] == ["all[each][1,1]", "all[total]"]
    assert m["all[each][0,1]"] == added["each"][0, 1] and len(rows(m)) == 9
    m.maximize(X.sum())
    assert m.copy().solve().dual("all")["total"] == 1
    m.remove("all")
    assert "all" not in m and len(rows(m)) == 4


@pytest.mark.parametrize("twin", [copy.deepcopy, lambda things: pickle.loads(pickle.dumps(things))])
def test_everything_pickles(m, plan, twin):
    X, cap = plan
    m2, X2, cap2, E, pending, s, bounds = twin((m, X, cap, 2 * X + 1, X[0] <= 1, m.solve(), X.ub))
    assert s[E][1, 2] == 23 and s.dual(cap2)[0] == 1 and m2["X"] is X2
    bounds[0] = -1
    m2.add(pending)
    assert m2.solve()[X2][0].tolist() == [1, 1, 1] and m.solve()[X][0].tolist() == [4, 5, 1]


def test_copies_find_their_own_arrays(m, plan):
    X, cap = plan
    twin = m.copy()
    twin[X[0]].ub, twin["cap"].rhs = 0, 9
    assert twin.solve()[twin["X"]].tolist() == [[0, 0, 0], [4, 5, 0]]
    assert X.ub[0, 0] == 4 and cap.rhs[0] == 10


def test_a_start_takes_arrays(m):
    x = m.variables("x", 3, kind="binary")
    m.add([2, 3, 4] @ x <= 5)
    m.maximize([[3, 4, 5]] @ x)
    assert m.solve(start={x: [0, 0, 1]}).objective == 7
    with pytest.raises(ValueError, match=r"start of x is NaN at \[1\]"):
        m.solve(start={x: [0, math.nan, 1]})


def test_names_and_printing(m, plan):
    X, cap = plan
    assert (X.name, X[0].name, X[1, -1].name, cap[0].name) == ("X", None, "X[1,2]", "cap[0]")
    assert "X[1,2]" in m and not any(name in m for name in ("X[2,0]", "X[1]", "X[01,2]", "X[1,2", "X[-1,0]"))
    assert X[0, 1] in X and X[0, 1] not in X[1] and cap[0] in cap
    assert repr(X[0, 1:]) == "VariableArray of shape (2,)\n  0 <= X[0,1] <= 5\n  X[0,2] >= 0"
    assert repr(X[0, :1] - 1) == "ExpressionArray of shape (1,)\n  [0]  X[0,0] - 1"
    assert repr(cap[:1]) == "ConstraintArray of shape (1,)\n  cap[0]: X[0,0] + X[0,1] + X[0,2] <= 10"
    assert len(repr(m.variables("Y", (300, 300)).sum(0) <= 1)) < 2500
    assert m.variables((2, 2)).shape == (2, 2) and isinstance(m.variables("z", ()), lf.Variable)


def test_empty_arrays(m):
    x = m.variables("x", (0, 2), lb=0)
    none, impossible = m.add(abs(x) <= 1, name="none"), m.add(x.sum(axis=0) >= [0, 2], name="city")
    assert m.solve().status == "infeasible"
    impossible.rhs = 0
    s = m.solve()
    assert s[x].shape == s.dual(none).shape == (0, 2) and s[lf.norm(x, inf)] == 0


def test_no_python_object_is_made_for_an_element(m):
    tracemalloc.start()
    X = m.variables("X", (300, 300), lb=0)
    m.add(X <= X[0], name="cap")
    m.minimize(lf.norm(X, 1))
    blocks = len(tracemalloc.take_snapshot().traces)
    tracemalloc.stop()
    assert blocks < 3000


def test_long_sums_of_large_arrays_stay_immutable():
    point = Point()
    X, x = point.array((40, 500))
    partial = [0]
    for step, row in enumerate(X):
        partial.append(partial[-1] - row + 1 if step % 3 else partial[-1] + 2 * X[step // 2])
    expected = np.cumsum([1 - row if step % 3 else 2 * x[step // 2] for step, row in enumerate(x)], axis=0)
    for step in (39, 20, 30, 38):
        point.check(partial[step + 1] + X[:2], expected[step] + x[:2])
        point.check(partial[step + 1] - partial[step], expected[step] - expected[step - 1])


def test_fits_as_norms_are_pure_linear_programs(m):
    A, b = np.array([[1.0, 0], [1, 1], [1, 2], [1, 3]]), np.array([0.0, 1, 2, 7])
    x = m.variables("x", 2)
    for order, optimum, helpers in ((1, 4, 4), (inf, 4 / 3, 1)):
        m.minimize(lf.norm(A @ x - b, order))
        lp, s = m.compile(), m.solve()
        assert not lp.integer.any() and len(lp.c) == 2 + helpers
        assert s.objective == pytest.approx(optimum) == np.linalg.norm(A @ s[x] - b, order)


def test_functions_of_arrays_get_binaries_where_they_need_them(m):
    x, on = m.variables("x", 3, lb=[-4, -1, -2], ub=3), m.variables("on", 3, kind="binary")
    m.add(lf.implies(1 - on, x == [1, 2, 0]), name="off")
    m.add(lf.implies(on[0], x[1:] >= 0))
    m.add(lf.implies(on[1:], x[0] >= -3.5))
    m.add(on.sum() <= 2)
    m.maximize(abs(x).sum() + lf.piecewise(x[2:], [-2, 0, 3], [0, 0, 3]).sum())
    assert m.solve()[x].tolist() == pytest.approx([-3.5, 2, 3])
    with pytest.raises(TypeError, match="no sides to edit"):
        m["off"].rhs = 1


def test_an_array_of_ratios(m):
    X = m.variables("X", (2, 2), lb=0)
    m.add(X.sum(axis=1) == 100)
    m.add(X @ [10, 0] / X.sum(axis=1) >= [4, 7])
    m.minimize(X[:, 0].sum())
    assert m.solve()[X[:, 0]] == pytest.approx([40, 70])


NAN = np.array([[1, np.nan, 1], [1, 1, np.nan]])
BAD = {
    "NAN * X": r"coefficient of X is NaN at \[0, 1\], \[1, 2\]",
    "m.add(X <= NAN[0])": r"right-hand side of X is NaN at \[1\]",
    "m.add(X[0, 0] <= [1, None])": r"NaN at \[1\]",
    "X + np.ma.array([1, 2, 3], mask=[0, 0, 1])": r"NaN at \[2\]",
    "NAN @ X.T": r"NaN at \[0, 1\], \[1, 2\]",
    "scipy.sparse.csr_array(NAN) @ X.T": r"NaN at \[0, 1\], \[1, 2\]",
    "X * [1, inf, 1]": r"inf at \[1\]",
    "m.add(X >= [0, inf, -inf])": r"inf at \[1\], but no value",
    "X * 1e200 * 1e200": "largest float",
    "m.add(X + 1e308 <= -1e308)": "largest float",
    "X / [1, 0, 1]": r"X is divided by zero at \[1\]",
    "X * [1, 'two', 3]": r"'two' at \[1\], but",
    "X <= np.array(['1', '2', '3'])": "'1' at",
    "X * [1, 2j, 3]": r"2j at \[1\]",
    "X + '3'": "float",
    "X <= None": "NoneType",
    "X + [[1, 2, 3], [1]]": "ragged",
    "X + {1, 2, 3}": "no order",
    "X * (n for n in range(3))": "no array",
    "X + [1, 2]": r"X has shape \(2, 3\) and the list has shape \(2,\)",
    "X @ [1, 2]": "matrix product",
    "X @ 2": r"Use \*",
    "scipy.sparse.csr_matrix(np.eye(3)) * X[0]": "Write @",
    "X[0] <= pd.Series([1, 2, 3], [2, 1, 0])": "by position.*to_numpy",
    "pd.Series([1, 2, 3], list('abc')) @ X[0]": "by position",
    "X[0][pd.Series([True, False, True], [2, 1, 0])]": "by position",
    "X * X": "not linear",
    "X[0] @ X[1]": "not linear",
    "X ** 2": "not linear",
    "X // 2": "not linear",
    "X != 0": "disjunction",
    "X < 1": "strict",
    "np.ones(3) < X": "strict",
    "m.add(0 <= X <= 1)": r"lf\.between",
    "m.add((X <= 1) & (X >= 0))": "neither true nor false",
    "X + (X <= 1)": "no value",
    "m.add(X)": "no constraint",
    "m.minimize(X)": r"lf\.sum",
    "np.array(X, dtype=float)": "no value of its own",
    "np.exp(X)": r"np\.exp",
    "np.sort(X)": r"np\.sort",
    "np.sum(X, where=NAN > 0)": "does not take",
    "np.linalg.norm(X[0])": "order 2",
    "np.where(X >= 0, X, 0)": "implies",
    "np.zeros((2, 3)).__iadd__(X)": "in place",
    "X[2]": r"shape \(2, 3\)",
    "X[0, 3]": r"shape \(2, 3\)",
    "X[0, 2**70]": r"shape \(2, 3\)",
    "X['a']": "index=",
    "X.sum(axis=2)": "axis=2",
    "X.sum(by='city')": "no labels",
    "X.reshape(4)": "reshape X",
    "X[:0].max()": "no elements",
    "lf.concatenate([X, X.T])": r"\(2, 3\), \(3, 2\)",
    "lf.stack([X, lf.Model('other').variables('Y', (2, 3))])": "'plan'.*'other'",
    "X + lf.Model('other').variable('v')": "'plan'.*'other'",
    "m.add(lf.Model('other').variables('Y', 2) <= 1)": "'other'.*'plan'",
    "lf.implies(X, X <= 1)": r"X\[0,0\], but it must be",
    "m.add(X / X + X <= 1)": "ratio",
    "X.__setitem__(0, 1)": "cannot be replaced",
    "setattr(X, 'upper', 1)": "lb, ub, kind and cost",
    "setattr(X, 'ub', NAN)": r"ub of X is NaN at \[0, 1\]",
    "setattr(X, 'ub', np.ones((3, 2, 3)))": "does not broadcast",
    "setattr(X, 'kind', ['integer', 'int', 'binary'])": "'int'",
    "setattr(cap, 'rhs', [1, -inf])": r"-inf at \[1\]",
    "setattr((X <= 1)[0, 0], 'rhs', 2)": "edit would be lost",
    "(X <= 1).rhs.__setitem__(0, 2)": "edit would be lost",
    "m.variables('z', 2, lb=[0, inf])": r"lb of z is inf at \[1\]",
    "m.variables('z', 3, ub=X[0])": "Add a constraint",
    "m.variables('z', 3, ub=np.ones((3, 1)))": "does not broadcast",
    "m.variables('z', ['a', 'b'])": "index=",
    "m.variables('z', 2.0)": "integer",
    "m.variables('z', -1)": "negative",
    "m.variables('z', (10**6, 10**6))": "more than a model can hold",
    "m.variables('z')": "either a shape",
    "m.variables('X', 2)": "'X' is taken",
}


@pytest.mark.parametrize("attempt", BAD)
def test_bad_input_is_named_and_leaves_the_model_as_it_was(m, plan, attempt):
    before = str(m)
    with pytest.raises(lf.LinformError, match=BAD[attempt]) as caught:
        eval(attempt, globals() | {"m": m, "X": plan[0], "cap": plan[1]})
    assert isinstance(caught.value, ValueError | TypeError | IndexError | AttributeError)
    assert str(m) == before and "z" not in m
