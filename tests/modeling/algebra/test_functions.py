"""abs, max, min, norms, piecewise-linear functions and implications, against enumeration."""

import itertools
import math
import random

import numpy as np
import pytest

import linform as lf


def is_lp(m):
    return not m.compile().integer.any()


def random_function(generator, depth):
    """A nested function, as a callable on variables and lf or on numbers and PLAIN."""
    if depth == 0:
        a, b, c = (generator.randint(-2, 2) for _ in range(3))
        return lambda x, y, f: a * x + b * y + c
    first, second = random_function(generator, depth - 1), random_function(generator, generator.randrange(depth))
    k = generator.choice([-2, -1, 1, 3])
    ys = [generator.randint(-40, 40) for _ in range(5)]
    return generator.choice(
        [
            lambda x, y, f: k * abs(first(x, y, f)) + second(x, y, f),
            lambda x, y, f: f.max(first(x, y, f), second(x, y, f), k),
            lambda x, y, f: k * f.min([first(x, y, f), second(x, y, f)]),
            lambda x, y, f: k * f.norm([first(x, y, f), second(x, y, f)], 1),
            lambda x, y, f: k * f.norm([first(x, y, f), second(x, y, f)], math.inf),
            lambda x, y, f: f.piecewise(first(x, y, f), [-2000, -3, 1, 4, 2000], ys) - second(x, y, f),
        ]
    )


class PLAIN:
    max, min, piecewise, norm = max, min, np.interp, np.linalg.norm


@pytest.mark.parametrize("seed", range(80))
def test_nested_functions_match_enumeration(seed):
    generator = random.Random(seed)
    objective, body = random_function(generator, generator.randint(1, 3)), random_function(generator, 2)
    points = list(itertools.product(range(-3, 4), repeat=2))
    low, high = sorted(body(*generator.choice(points), PLAIN) for _ in range(2))
    low, high = generator.choice([(low - 0.01, high + 0.01), (low - 0.01, math.inf), (-math.inf, high + 0.01)])
    best = generator.choice([min, max])
    m = lf.Model()
    x, y = (m.variable(name, -3, 3, kind="integer") for name in "xy")
    row = m.add(lf.between(low, body(x, y, lf), high))
    (m.minimize if best is min else m.maximize)(objective(x, y, lf))
    s = m.solve(["highs", "simplex"][seed % 2])
    expected = best(objective(*point, PLAIN) for point in points if low <= body(*point, PLAIN) <= high)
    assert (s.status, s.objective) == ("optimal", pytest.approx(expected, abs=1e-4))
    activity = body(s[x], s[y], PLAIN)
    assert s[body(x, y, lf)] == pytest.approx(activity)
    assert s.slack(row) == pytest.approx(min(activity - low, high - activity))


def test_convex_use_stays_an_lp_without_bounds():
    m = lf.Model()
    x, y = m.variable("x"), m.variable("y")
    cap = m.add(lf.max(abs(x - 3), 2 * abs(y)) <= 1)
    m.add(lf.min(x, y + 9) >= 0)
    m.maximize(-abs(x) - lf.piecewise(abs(y - 2), [0, 1, 50], [0, 1, 99]))
    s = m.solve()
    assert is_lp(m)
    assert [s[x], s[y], s.objective, s.dual(cap)] == pytest.approx([2, 0.5, -4, 2])


def test_helpers_stay_out_of_results_and_values_are_true():
    m = lf.Model()
    x = m.variable("x", 2, 2)
    unused = abs(x - 100)
    loose = m.add(abs(x - 5) <= 50)
    s = m.solve()
    assert (s[abs(x - 5)], s[unused], s.slack(loose), s[lf.max(x, 7) + abs(-x)]) == (3, 98, 47, 9)
    assert [v.name for v in m.list_variables()] == ["x"]
    assert m.compile().A.shape == (3, 2)
    assert str(s).splitlines()[1:] == ["  x = 2"]
    assert "abs(x - 5) <= 50" in str(m)


def test_a_missing_bound_names_its_variable_and_big_m_follows_edits():
    m = lf.Model()
    x, y = m.variable("x", -1, 1), m.variable("y", lb=0)
    m.maximize(lf.max(abs(x - y), 0.5))
    with pytest.raises(ValueError, match="variable y has no upper bound"):
        m.solve()
    for bound in (3, 300):
        y.ub = bound
        assert m.solve().objective == pytest.approx(bound + 1)


def test_bounds_that_decide_a_function_cost_no_binary():
    m = lf.Model()
    x = m.variable("x", lb=0)
    m.add(abs(x) >= 2)
    m.minimize(x)
    assert is_lp(m) and m.solve().objective == 2


def test_piecewise_holds_its_argument_within_the_breakpoints():
    m = lf.Model()
    x = m.variable("x")
    revenue = lf.piecewise(x, [0, 10, 20], [0, 30, 40])
    m.maximize(revenue - 0.5 * x)
    s = m.solve()
    assert is_lp(m) and (s[x], s[revenue]) == pytest.approx((20, 40))
    with pytest.raises(lf.NoValueError, match="outside its breakpoints"):
        s[lf.piecewise(x, [0, 1], [0, 1])]
    for xs, ys in (([0, 0], [1, 2]), ([1, 0], [1, 2]), ([0, 1], [1]), ([0, 1], [1, math.nan]), ([0], [0])):
        with pytest.raises(ValueError, match="piecewise"):
            lf.piecewise(x, xs, ys)


@pytest.mark.parametrize("backend", ["highs", "cbc", "simplex"])
def test_implications_state_a_disjunction(backend):
    m = lf.Model()
    x, b = m.variable("x", 0, 20), m.variable("b", kind="binary")
    on, off = m.add(lf.implies(b, lf.between(6, x, 8))), m.add(lf.implies(1 - b, x <= 1))
    for target, nearest in ((3, 1), (4, 6), (15, 8)):
        m.minimize(abs(x - target))
        s = m.solve(backend)
        assert s[x] == pytest.approx(nearest)
    assert (s.slack(on), s.slack(off)) == (pytest.approx(0), math.inf)
    assert repr(off) == "1 - b implies x <= 1"
    with pytest.raises(TypeError, match="no sides"):
        on.rhs = 1


def test_implications_need_a_binary_and_bounds():
    m = lf.Model()
    x, b = m.variable("x", lb=0), m.variable("b", kind="binary")
    for condition in (x, 2 * b, b + x, 1):
        with pytest.raises(ValueError, match="binary"):
            lf.implies(condition, x <= 1)
    m.add(lf.implies(b, x >= 1))
    assert m.solve().status == "optimal"
    m.add(lf.implies(b, x <= 1))
    with pytest.raises(ValueError, match="x has no upper bound"):
        m.solve()


def test_a_huge_big_m_never_gives_a_wrong_optimum():
    m = lf.Model()
    x, b = m.variable("x", 0, 1e9), m.variable("b", kind="binary")
    m.add(lf.implies(1 - b, x <= 0))
    m.add(x >= 5)
    m.minimize(100 * b)
    assert m.solve().objective == 100


def test_a_deep_nest_does_not_recurse():
    m = lf.Model()
    x = m.variable("x")
    nest = x
    for level in range(2000):
        nest = lf.max(nest, level - x)
    m.minimize(nest)
    assert m.solve().objective == pytest.approx(1999 / 2)
    assert len(str(m)) < 300
