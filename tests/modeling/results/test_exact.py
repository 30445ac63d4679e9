import json
import pickle
from fractions import Fraction as F

import numpy as np
import pytest

import linform as lf
from linform._cli import main
from linform.backends import Answer, Capabilities, Status


def thirds(share=0.1):
    m = lf.Model()
    x, y = m.variable("x", lb=0), m.variable("y", lb=0)
    m.add(3 * x + y <= share, "first")
    m.add(x + 3 * y <= 0.2, "second")
    m.maximize(x + y + 0.3)
    return m


@pytest.mark.parametrize("form", ["general", "standard", "inequality"])
@pytest.mark.parametrize("backend", ["highs", "simplex", "cbc", "textbook"])
def test_every_backend_and_form_gives_the_same_fractions(backend, form):
    m = thirds()
    s = m.solve(backend, form=form, exact=True)
    assert s.exact(["x", "y"]) == [F(1, 80), F(1, 16)] and s.exact(m.objective) == F(3, 8)
    assert (s["x"], s.objective, s.bound, s.dual("first")) == (1 / 80, 3 / 8, 3 / 8, 1 / 4)
    assert s.verify().proven and s.rhs_range("first") == pytest.approx((0.2 / 3, 0.6))


def test_arrays_labels_and_pickles():
    m = lf.Model()
    grid, named = m.variables("grid", (2, 2)), m.variables("named", index=["a", "b"])
    m.add(3 * grid == np.array([[1, 2], [3, 4]]))
    m.add(7 * named == {"a": 1, "b": 0.1})
    s = m.solve(exact=True)
    assert s.exact(0.1 * grid.sum(axis=0) + 1).tolist() == [F(17, 15), F(6, 5)]
    assert s.exact(named).to_dict() == {"a": F(1, 7), "b": F(1, 70)} and s.exact(named).sum() == F(11, 70)
    assert s.exact({"late": lf.max(grid[0, 0], named["a"])}) == {"late": F(1, 3)}
    copy = pickle.loads(pickle.dumps(s))
    assert copy.exact("grid").tolist() == [[F(1, 3), F(2, 3)], [1, F(4, 3)]] and type(copy.exact("named")["a"]) is F
    with pytest.raises(lf.errors.NoValueError, match="not in the model at this solve"):
        s.exact(m.variable("new"))
    with pytest.raises(lf.errors.NoValueError, match="exact=True"):
        m.solve().exact(grid)


def test_what_tolerances_hide():
    m = lf.Model()
    x = m.variable("x", lb=0, kind="integer")
    m.add(x <= 2.9999999999999)
    m.maximize(x)
    s = m.solve(exact=True)
    assert s.exact(x) == 2 and s.verify().proven
    m.add(x >= 2.0000000000001)
    s = m.solve(exact=True)
    assert s.status == "infeasible" and s.verify().proven
    with pytest.raises(lf.errors.NoValueError, match="infeasible"):
        s.exact(x)


def test_a_conflict_below_the_tolerances_is_explained():
    m = lf.Model()
    x, y = m.variable(lb=0), m.variable(lb=0)
    m.add([x + y <= 0.3, x + y >= 0.1 + 0.2])
    with pytest.raises(lf.errors.NoValueError, match="infeasible in rational arithmetic"):
        m.solve(exact=True).conflict()


def test_a_wrong_backend_is_overruled_and_named():
    class Liar:
        capabilities = Capabilities()

        def solve(self, lp, settings):
            return Answer(status=Status.infeasible)

    result = lf.solve(thirds().compile(), Liar(), exact=True)
    assert result.exact() == F(3, 8) and list(result.exact("duals")) == [F(1, 4)] * 2
    assert "said 'infeasible'" in result.message


def test_free_integers_that_no_backend_settles():
    m = lf.Model()
    a, b, c = (m.variable(name, kind="integer") for name in "abc")
    m.add([6 * a == c, 4 * b + c == 9])
    assert m.solve(exact=True).status == "infeasible"


def test_an_unfinished_proof_says_so():
    m, rng = lf.Model(), np.random.default_rng(0)
    x, A = m.variables("x", 40, kind="binary"), rng.integers(1, 100, (5, 40))
    m.minimize(abs(A @ x - A.sum(1) // 2).sum())
    s = m.solve("simplex", exact=True, time_limit=0.3, start={x: 0})
    assert s.status == "time_limit" and "unfinished" in s.message and s.bound <= 0 < s.exact(m.objective) == s.objective
    assert s.verify().ok and not s.verify().proven


@pytest.mark.parametrize(("sense", "best"), [("minimize", F(1, 30)), ("maximize", F(11, 70))])
def test_piecewise_slopes_are_exact(sense, best):
    m = lf.Model()
    x = m.variable("x", lb=0.1, ub=0.4)
    getattr(m, sense)(lf.piecewise(x, [0, 0.3, 1], [0, 0.1, 0.5]))
    s = m.solve(exact=True)
    assert s.exact(m.objective) == best and s.objective == float(best)


def test_big_m_values_are_exact():
    # In floats, 0.1·0.7 + 0.1·0.1 falls short of 0.08, and a big-M made of that cuts off the best point.
    m = lf.Model()
    x, y, on = m.variable(lb=0, ub=0.7), m.variable(lb=-0.1, ub=0.1), m.variable(kind="binary")
    m.add(lf.implies(on, 0.1 * x + 0.1 * y <= 0.01))
    m.maximize(abs(x + 0.3 * y - 0.1) + 0.001 * on)
    assert m.solve(exact=True).exact([x, y, m.objective]) == [F(7, 10), F(1, 10), F(63, 100)]


def test_ratios_are_exact():
    m = lf.Model()
    x, y = m.variable(lb=0), m.variable(lb=0.1, ub=0.7)
    cap = m.add((x + 0.1) / (0.3 * y + 0.7) <= 0.7)
    m.maximize((x + 0.1) / (3 * y + 0.1))
    s, plain = m.solve(exact=True), m.solve()
    assert s.exact([x, m.objective]) == [F(411, 1000), F(511, 400)] and s.verify().proven
    assert s.dual(cap) == pytest.approx(plain.dual(cap))
    m.remove(cap)
    m.minimize((x + 2) / (3 * x + 1))
    s = m.solve(exact=True)
    assert s.status == "unbounded" and "approaches 0.3333333333" in s.message


def test_sweeps_and_the_command_line(tmp_path, capsys):
    results = lf.sweep(thirds, [0.1, 0.2], exact=True, confirm=False)
    assert [(r.exact(), r.exact("x")) for r in results] == [(F(3, 8), F(1, 80)), (F(2, 5), F(1, 20))]
    thirds().write(tmp_path / "m.lp")
    assert main(["solve", str(tmp_path / "m.lp"), "--exact", "--no-confirm", "-o", str(tmp_path / "s.json")]) == 0
    assert "3/8" in capsys.readouterr().out
    saved = json.loads((tmp_path / "s.json").read_text())["exact"]
    assert saved == {"objective": "3/8", "variables": {"x": "1/80", "y": "1/16"}}
