import numpy as np
import pytest

import linform as lf
from support.diagnosis import every_route, model_of, production
from support.exact import random_problem


def forgotten_bound():
    m = lf.Model("plan")
    x, y, z = m.variable("x"), m.variable("y", lb=0), m.variable("z", lb=0)
    m.add(x + 2 * y >= 4)
    m.minimize(3 * x + y + z)
    return m, x, y, z


@every_route
def test_it_names_the_variables_that_run_away(route):
    m, x, y, z = forgotten_bound()
    s = m.solve(**route)
    ray = s.ray()
    assert [ray[x], ray["y"], ray[z], ray[m.objective + 9], ray[7]] == pytest.approx([-1, 0.5, 0, -2.5, 0])
    assert ray[{"both": [x, y]}]["both"] == pytest.approx([-1, 0.5])
    assert [each.name for each in ray.variables] == ["x", "y"]
    assert str(ray).splitlines()[1:] == [
        "  x falls by 1 (no bounds)",
        "  y rises by 0.5 (no upper bound)",
        "A variable is free unless it is bounded: is lb=0 missing from x?",
    ]
    assert "no bounds, as is the default: x. s.ray()" in s.message


def test_random_rays_are_rays():
    count = 0
    for seed in range(150):
        lp = random_problem(seed, integer=seed % 3 == 0)
        m = model_of(lp)
        if (s := m.solve()).status == "unbounded":
            direction = np.array(s.ray()[m.list_variables()])
            far = s[m.list_variables()] + 1e4 * direction
            assert np.abs(direction).max() == 1 and (lp.c @ direction > 0) == lp.maximize
            assert (np.append(lp.lb - far, lp.row_lb - lp.A @ far) < 1e-6).all()
            assert (np.append(far - lp.ub, lp.A @ far - lp.row_ub) < 1e-6).all()
            count += 1
    assert count > 15


def test_it_is_about_the_model_as_it_was():
    m, x, _, _ = forgotten_bound()
    s = m.solve()
    x.lb = 0
    assert "x falls by 1 (no bounds)" in str(s.ray())
    with pytest.raises(lf.NoValueError, match="was not in the model"):
        s.ray()[m.variable("later")]
    with pytest.raises(ValueError, match="belongs to"):
        s.ray()[production()[1]]


def test_helpers_never_show():
    m, x, y, _ = forgotten_bound()
    m.minimize(3 * x + abs(x + y))
    s = m.solve()
    assert [each.name for each in s.ray().variables] == ["x", "y"]
    assert "abs" not in str(s.ray()) + s.message
    with pytest.raises(TypeError, match=r"abs\(x\).* is not linear"):
        s.ray()[abs(x)]


def test_where_there_is_none():
    m, x, y = production()
    with pytest.raises(lf.NoValueError, match="the status is 'optimal'"):
        m.solve().ray()
    m.maximize((x + 1) / y)
    s = m.solve()
    assert (s.status, s.verify().proven) == ("unbounded", False)
    with pytest.raises(lf.NoValueError, match="the objective is a ratio"):
        s.ray()
