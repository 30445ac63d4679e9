"""Ratios in constraints and in the objective."""

import itertools
import random

import numpy as np
import pytest

import linform as lf


def blend():
    m = lf.Model()
    x = [m.variable(name, lb=0) for name in ("a", "b", "water")]
    m.add(sum(x) == 100)
    m.minimize(1.25 * x[0] + 1.02 * x[1] + 0.62 * x[2])
    return m, (10.6 * x[0] + 4.5 * x[1]) / sum(x)


@pytest.mark.parametrize(
    "write", [lambda r: r == 4, lambda r: r >= 4, lambda r: 1 - 2 * r <= -7, lambda r: lf.between(4, r, 5)]
)
def test_a_ratio_constraint_has_its_own_value_dual_and_slack(write):
    m, sugar = blend()
    row = m.add(write(sugar))
    s = m.solve()
    assert [s.objective, s[sugar], s.slack(row)] == pytest.approx([85.773585, 4, 0], abs=1e-6)
    row.lb, row.ub = row.lb + 0.01, row.ub + 0.01
    assert (m.solve().objective - s.objective) / 0.01 == pytest.approx(s.dual(row))


def test_a_negative_denominator_turns_the_inequality():
    m = lf.Model()
    x, y = m.variable("x", -10, 10), m.variable("y", -4, -2)
    m.add(x / y <= 2)
    m.minimize(x)
    assert m.solve()[x] == pytest.approx(-8)


def test_an_unknown_sign_is_refused_on_adding_and_after_edits():
    m = lf.Model()
    x, y = m.variable("x", 0, 1), m.variable("y", -1, 1)
    with pytest.raises(ValueError, match="denominator of x / y ranges from -1 to 1"):
        m.add(x / y <= 2)
    assert m.list_constraints() == []
    y.lb = 0.5
    m.add(x / y <= 2)
    y.lb = -1
    with pytest.raises(ValueError, match="denominator of x / y"):
        m.solve()


def test_what_cannot_be_multiplied_out_is_refused():
    m = lf.Model()
    x, y = m.variable("x", 1, 2), m.variable("y", 1, 2)
    for attempt in (
        lambda: m.add(x / y <= x),
        lambda: m.minimize(x / y + y / x),
        lambda: abs(x / y),
        lambda: 1 / (x / y),
    ):
        with pytest.raises(TypeError, match="ratio"):
            attempt()
    assert m.list_constraints() == []


def test_a_zero_denominator_is_reported():
    m = lf.Model()
    x, y = m.variable("x", lb=0), m.variable("y", lb=0)
    share = x / (x + y)
    m.add(share >= 0.5, name="share")
    m.minimize(x + y)
    with pytest.warns(lf.LinformWarning, match="denominator is zero.*share"):
        s = m.solve()
    assert "denominator is zero" in s.message
    with pytest.raises(lf.NoValueError, match="denominator is zero"):
        s[share]


@pytest.mark.parametrize("seed", range(45))
def test_a_ratio_objective_matches_the_best_vertex(seed):
    generator = random.Random(seed)
    size = generator.choice([1, 1, 1e6])

    def draw(low, high, count):
        return np.array([generator.randint(low, high) for _ in range(count)], dtype=float)

    normals = np.array([draw(-3, 4, 2) for _ in range(3)] + [[1, 0], [0, 1], [-1, 0], [0, -1]])
    sides = size * np.append(draw(1, 9, 3), [5, 6, 0, 1])
    top, bottom = draw(-5, 5, 3), (draw(1, 3, 3) + np.array([0, 0, 3])) * generator.choice([1, -1])
    vertices = [
        np.append(np.linalg.solve(normals[pair, :], sides[list(pair)]), size)
        for pair in itertools.combinations(range(7), 2)
        if abs(np.linalg.det(normals[pair, :])) > 1e-9
    ]
    values = [3 - 2 * (top @ v) / (bottom @ v) for v in vertices if (normals @ v[:2] <= sides + 1e-9 * size).all()]
    m = lf.Model()
    x, y = m.variable("x", 0, 5 * size), m.variable("y", -size, 6 * size)
    m.add(a * x + b * y <= side for (a, b), side in zip(normals[:3], sides, strict=False))
    objective = 3 - 2 * (top[0] * x + top[1] * y + top[2] * size) / (bottom[0] * x + bottom[1] * y + bottom[2] * size)
    best = generator.choice([min, max])
    (m.minimize if best is min else m.maximize)(objective)
    s = m.solve(["highs", "cbc", "simplex"][seed % 3], form=generator.choice(["general", "standard", "inequality"]))
    assert (s.status, s.objective, s[objective]) == ("optimal", *[pytest.approx(best(values))] * 2)


def test_prices_of_a_ratio_objective_are_its_derivatives():
    m = lf.Model()
    x, y = m.variable("x", lb=0), m.variable("y", lb=1)
    cap = m.add(x + y <= 5)
    m.maximize(3 * x / (x + 2 * y))
    s = m.solve()
    # At y = l and x = b − l the ratio is 3(b − l)/(b + l).
    assert [s.objective, s.dual(cap), s.reduced_cost(y)] == pytest.approx([2, 6 / 36, -30 / 36])
    lp = m.compile("standard")
    assert list(lp.recover(lf.solve(lp).x)) == pytest.approx([4, 1])


def test_a_ratio_objective_tells_its_odd_endings_apart():
    m = lf.Model()
    x, y = m.variable("x", lb=0), m.variable("y", lb=0)
    m.add(y >= x)
    m.add(x + y >= 1)
    m.maximize(x / (x + y))
    assert m.solve().objective == pytest.approx(0.5)
    m.maximize(x / (x + 1))
    s = m.solve()
    assert s.status == "unbounded" and "approaches 1" in s.message
    m.maximize(y / (x + 1))
    assert m.solve().status == "unbounded"
    m.add(y <= x - 1)
    assert m.solve().status == "infeasible"
    x.kind = "integer"
    with pytest.raises(ValueError, match="continuous"):
        m.solve()


def test_functions_inside_a_ratio():
    m = lf.Model()
    x, y = m.variable("x"), m.variable("y", 1, 4)
    m.add(x + y == -3)
    m.minimize(abs(x) / y)
    assert m.solve().objective == pytest.approx(7 / 4)
