"""Long running sums and windows against the same models written out with a matrix of ones."""

import pickle
from fractions import Fraction

import numpy as np
import pytest

import linform as lf

LENGTH, WINDOW = 90, 41
BACKENDS = ["highs", "simplex", "cbc"]


def shared(x):
    return np.cumsum(x)


def written_out(x):
    return np.tril(np.ones((len(x), len(x)))) @ x


def windows(x, total):
    if total is written_out:
        return (np.tril(np.ones((LENGTH, LENGTH))) - np.tril(np.ones((LENGTH, LENGTH)), -WINDOW))[WINDOW - 1 :] @ x
    labelled = lf.concatenate([dict(enumerate(x))])
    return lf.stack(labelled.rolling(WINDOW).sum().values())


def plan(total, seed=0, kind="continuous"):
    """Production ahead of demand, with a limit on each window."""
    generator = np.random.default_rng(seed)
    m = lf.Model("plan")
    x = m.variables("x", LENGTH, lb=0, ub=generator.uniform(7, 9, LENGTH), kind=kind)
    stock = total(x - generator.uniform(1, 5, LENGTH))
    m.add(stock >= 0, name="served")
    m.add(windows(x, total) <= generator.uniform(150, 160, LENGTH - WINDOW + 1), name="wear")
    m.minimize(generator.uniform(1, 3, LENGTH) @ x + 0.01 * stock.sum())
    return m


def both(build, *arguments):
    ours, theirs = build(shared, *arguments), build(written_out, *arguments)
    assert ours.compile().A.nnz < theirs.compile().A.nnz
    return ours, theirs


@pytest.mark.parametrize("length", [1000, 10_000])
def test_the_size_is_linear(length):
    def nonzeros(operation):
        m = lf.Model()
        m.add(operation(m) <= 1)
        return m.compile().A.nnz

    def labelled(m):
        return m.variables(index=lf.product(time=range(length // 2), site="a b".split()))

    assert nonzeros(lambda m: m.variables((length // 2, 2)).cumsum(0)) <= 4 * length
    assert nonzeros(lambda m: labelled(m).cumsum("time")) <= 4 * length
    for edge in ("whole", "cut", "wrap"):
        assert nonzeros(lambda m, edge=edge: labelled(m).rolling(time=length // 10, edge=edge).mean()) <= 9 * length


def test_short_and_unused_sums_add_nothing():
    m = lf.Model()
    x = m.variables(index=range(500))
    m.add(x.rolling(24).sum() <= 1)
    m.add(x[range(50)].cumsum() <= 1)
    m.minimize(x.cumsum().sum())
    assert m.compile().A.shape == (477 + 50, 500)
    assert m.compile().c.tolist() == list(range(500, 0, -1))


@pytest.mark.parametrize("backend", BACKENDS)
def test_results_are_those_of_the_written_out_model(backend):
    models = both(plan)
    ours, theirs = (m.solve(backend) for m in models)
    assert ours.objective == pytest.approx(theirs.objective)
    assert ours.verify().proven
    assert ours.dual("wear").any()
    np.testing.assert_allclose(ours["x"], theirs["x"], atol=1e-5)
    np.testing.assert_allclose(ours.reduced_cost("x"), theirs.reduced_cost("x"), atol=1e-6)
    for name in ("served", "wear"):
        np.testing.assert_allclose(ours.dual(name), theirs.dual(name), atol=1e-6)
        np.testing.assert_allclose(ours.slack(name), theirs.slack(name), atol=1e-4)
        np.testing.assert_allclose(models[0][name].rhs, models[1][name].rhs)


def test_reports_and_printing_show_no_helper():
    ours, theirs = both(plan)
    assert repr(ours) == repr(theirs)
    assert ours._repr_latex_() == theirs._repr_latex_()
    assert repr(ours["wear"]) == repr(theirs["wear"])
    assert [each.name for each in ours.list_variables()] == [each.name for each in theirs.list_variables()]
    assert len(ours.list_constraints()) == len(theirs.list_constraints())
    solutions = ours.solve(), theirs.solve()
    assert str(solutions[0]).splitlines()[:12] == str(solutions[1]).splitlines()[:12]
    for first, second in zip(*(s.report().to_pandas() for s in solutions), strict=True):
        assert list(first.index) == list(second.index)
        np.testing.assert_allclose(first, second, atol=1e-6)
    for name in ("x", "wear"):
        np.testing.assert_allclose(*(s.table(name) for s in solutions), atol=1e-6)


@pytest.mark.parametrize("kind", ["continuous", "integer"])
def test_a_conflict_names_the_users_rows(kind):
    def clash(total):
        m = plan(total, kind=kind)
        m["wear"][20].rhs = 3
        m["x"][20:61].lb = 0.5
        return m

    ours, theirs = (m.solve().conflict() for m in both(clash))
    assert ours.minimal
    assert [each.name for each in ours.constraints] == ["wear[20]"]
    assert repr(ours) == repr(theirs)


def test_a_conflict_of_integers_alone():
    m = lf.Model()
    x = m.variables("x", 70, lb=0, ub=1, kind="integer")
    total = x.cumsum()
    m.add(total <= 60)
    odd = m.add(lf.between(3.2, total[66], 3.8), name="odd")
    s = m.solve()
    assert s.status == "infeasible"
    assert s.conflict().constraints == [odd]
    assert "x[65], x[66] integer" in repr(s.conflict())


def test_a_ray_has_rates_for_sums():
    m = lf.Model()
    x = m.variables("x", LENGTH, lb=0)
    total = x.cumsum()
    m.add(total >= 1)
    m.maximize(x[7] - x[8:].sum() - x[:7].sum())
    ray = m.solve().ray()
    assert {each.name for each in ray.variables} <= {each.name for each in x}
    np.testing.assert_allclose(ray[total + 3], np.cumsum(ray[x]))
    with pytest.raises(TypeError, match=r"abs\(x\[0\]\)' is not linear"):
        ray[abs(x).cumsum()]


def test_edits_copies_pickles_and_files(tmp_path):
    ours, theirs = both(plan)
    for m in (ours, theirs):
        m.solve()
        m.remove([m["x"][30], m["served"][50:60]])
        m["wear"].rhs = m["wear"].rhs - 5
        m.add(m.variable("late", ub=2) + m["x"][3] >= 4)
        m.soften(m["wear"], penalty=0.2)
    assert repr(ours["wear"][10]) == repr(theirs["wear"][10])
    optimum = pytest.approx(theirs.solve().objective)
    assert ours.solve().objective == optimum
    assert ours.copy().solve("simplex").objective == optimum
    assert pickle.loads(pickle.dumps(ours)).solve(form="standard").objective == optimum
    for name in ("plan.mps", "plan.lp"):
        ours.write(tmp_path / name)
        assert lf.read(tmp_path / name).solve().objective == optimum


@pytest.mark.parametrize("backend", ["highs", "simplex"])
def test_a_second_solve_is_warm(backend):
    m = plan(shared)
    earlier = m["x"].cumsum()
    m.add(m["x"].cumsum() <= 1000)
    assert m.solve(backend).iterations > 20
    assert m.solve(backend).iterations == 0
    m["wear"].rhs = m["wear"].rhs + 1e-3
    assert m.solve(backend).iterations <= 2
    # Its partial sums come in between the others, and each enters the basis with one pivot at most.
    m.add(earlier[20] <= 1000)
    assert m.solve(backend).iterations <= 5


@pytest.mark.parametrize("backend", BACKENDS)
def test_integers_and_starts(backend):
    ours, theirs = both(plan, 1, "integer")
    best = theirs.solve(gap=0)
    s = ours.solve(backend, gap=0, time_limit=20, start={"x": best["x"]})
    assert s.objective == pytest.approx(best.objective)
    assert s.message == theirs.solve(backend, gap=0, start={"x": best["x"]}).message
    np.testing.assert_allclose(s.fix_integers().reduced_cost("x"), best.fix_integers().reduced_cost("x"))


def test_a_sum_is_integer_only_if_its_terms_are():
    m = lf.Model()
    x = m.variables("x", 80, lb=0, ub=1, kind="integer")
    x[50].kind = "continuous"
    m.add(x.cumsum() <= np.arange(80) / 2 + 0.25)
    m.add((0.5 * x[:70]).cumsum() <= 100)
    m.maximize(x.sum())
    assert m.solve().objective == pytest.approx(39.75)
    assert m.compile().integer[80:].sum() == 50 // 4
    assert not m.relaxed().compile().integer.any()


@pytest.mark.parametrize(
    "body",
    [
        "t(x)",
        "t(x - y)",
        "t(x) - t(y)",
        "t(x) - x",
        "t(x)[9:] - t(x)[:-9]",
        "t(np.diff(x))",
        "t(t(x) - y)",
        "t(x) - t(x)",
    ],
)
def test_big_m_is_as_tight_as_written_out(body):
    def sides(t):
        m = lf.Model()
        x, y = m.variables("x", LENGTH, lb=-1, ub=np.arange(LENGTH)), m.variables("y", LENGTH, lb=1, ub=2)
        e = eval(body, {"t": t, "x": x, "y": y, "np": np})
        on = m.variable(kind="binary")
        m.add(lf.implies(on, e <= -1))
        m.add(lf.implies(on, lf.max(e, y[0]) <= -1))
        return m.compile().row_ub[: 2 * len(e)]

    np.testing.assert_array_equal(sides(shared), sides(written_out))


def test_a_missing_bound_is_the_users_variable():
    m = lf.Model()
    x = m.variables("x", LENGTH, lb=0, ub=1)
    x[2].ub = x[50].ub = None
    total = x.cumsum()
    m.add(lf.implies(m.variable(kind="binary"), total[80] - total[10] <= 1))
    with pytest.raises(ValueError, match=r"x\[11\] \+ x\[12\].* x\[50\] has no upper bound"):
        m.compile()


@pytest.mark.parametrize("use", ["e <= 30", "e[40:] - e[:-40] <= 9", "lf.max(e[40:] - e[:-40], 1) <= 9"])
def test_a_convex_function_in_a_sum_needs_no_binary(use):
    def build(total):
        m = lf.Model()
        x = m.variables("x", LENGTH)
        m.add(eval(use, {"e": total(abs(x)), "lf": lf}))
        m.maximize(np.cos(np.arange(LENGTH)) @ x)
        return m

    ours, theirs = both(build)
    assert not ours.compile().integer.any()
    assert ours.solve().objective == pytest.approx(theirs.solve().objective)


def test_a_function_in_a_sum_is_exact_where_it_is_not_convex():
    m = lf.Model()
    x = m.variables("x", 70, lb=-1, ub=2)
    m.add(abs(x).cumsum()[-1] >= 75)
    m.minimize(x.sum())
    assert m.solve().objective == pytest.approx(-55)


def test_a_ratio_of_sums():
    def build(total):
        m = lf.Model()
        x = m.variables("x", LENGTH, lb=1, ub=3)
        m.add(total(np.cos(np.arange(LENGTH)) * x) / total(x) <= 1)
        m.maximize(total(np.sin(np.arange(LENGTH)) * x)[-1] / total(x)[-1])
        return m

    ours, theirs = both(build)
    assert ours.solve().objective == pytest.approx(theirs.solve().objective)


def test_a_huge_element_leaves_later_windows_exact():
    m = lf.Model()
    x = m.variables("x", index=range(2000), lb=0.1)
    x[0].lb = 1e12
    need = m.add(x.rolling(100).sum() >= 10.5)
    m.minimize(x[range(1, 2000)].sum())
    s = m.solve()
    assert s.objective == pytest.approx(199.9 + 19 * 0.5, abs=1e-8)
    assert s.slack(need).min() < 1e-12


@pytest.mark.parametrize("switched", [False, True])
def test_exact_solves(switched):
    def build(total):
        m = lf.Model()
        x = m.variables("x", 70, lb=0, ub=0.7)
        x[0].ub = None
        e = total(0.3 * x)
        m.add(e <= np.arange(1, 71) / 8)
        if switched:
            m.add(lf.implies(m.variable(kind="binary", lb=1), e[69] - e[9] <= 5))
        m.maximize(np.arange(70) % 7 @ x)
        s = m.solve(exact=True)
        assert s.verify().proven
        assert list(s.exact(e)) == list(np.cumsum(s.exact(x) * Fraction(3, 10)))
        return s.exact(m.objective)

    assert build(shared) == build(written_out)


@pytest.mark.parametrize("method", ["dual", "interior-point"])
@pytest.mark.parametrize("scale", [1e-3, 1e7])
def test_a_year_of_running_sums_does_not_drift(scale, method):
    demand = scale * np.random.default_rng(0).uniform(1, 2, 8760)
    m = lf.Model()
    x = m.variables("x", len(demand), lb=0)
    m.add((x - demand).cumsum() >= 0)
    m.minimize(np.linspace(2, 1, len(demand)) @ x)
    s = m.solve(method=method)
    assert s.status == "optimal"
    np.testing.assert_allclose(s[x], demand, rtol=1e-9)
