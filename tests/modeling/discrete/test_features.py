"""The rest of linform knows discrete structure, or says what it cannot do."""

import copy
import pickle
from fractions import Fraction

import numpy as np
import pytest

import linform as lf
from linform._cli import main
from linform._model.reading import model_from
from linform.errors import MissingBoundError
from support.discrete import optimum_of, tiny


def lots():
    """The optimum is 83, with 40 made and 1 bought."""
    m = lf.Model("lots")
    made = m.variable("made", 40, 900, "semicontinuous")
    bought, hired = m.variable("bought", 0, 20), m.variable("hired", 0, 20)
    m.add(made + bought + hired >= 30, "demand")
    m.add(bought + hired >= 1, "trial")
    m.add(lf.sos1([bought, hired]), "one")
    m.minimize(2 * made + 3 * bought + 4 * hired)
    return m, made, bought, hired


def members(conflict):
    return [each.name for each in conflict.constraints] + [f"{x.name}.{side}" for x, side in conflict.bounds]


def test_printing():
    m, made, *_ = lots()
    assert "one: sos1(bought, hired)" in repr(m) and "made == 0 or 40 <= made <= 900\n" in repr(m)
    assert r"\operatorname{SOS1}\left(\mathit{bought}, \mathit{hired}\right)" in m._repr_latex_()
    made.kind = "semi-integer"
    assert "made <= 900, integer" in repr(m) and r"\mathit{made} = 0 \text{ or } 40 \le" in m._repr_latex_()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("lf.sos1(x)", r"list or an array of variables"),
        ("lf.sos1({x, y})", "no order"),
        ("lf.sos1([x, 2 * y])", "2 y is none"),
        ("lf.sos1([x, abs(y)])", r"abs\(y\) is none"),
        ("lf.sos1([x, 1])", "1 is none"),
        ("lf.sos1({x: 1, y: 2})", "weights="),
        ("lf.sos2([x, y, x])", "x twice"),
        ("lf.sos2([x, y], weights=[3, 3])", "x and y both have the weight 3"),
        ("lf.sos2([x, y], weights=[1, 2, 3])", "members of lf.sos2"),
        ("lf.sos2([x, y], weights=[1, np.nan])", "weights of lf.sos2"),
        ("lf.sos2({'a': x, 'b': y}, weights={'a': 1})", "no entry for 'b'"),
        ("lf.sos2([x, lf.Model('other').variable('z')])", "other"),
        ("lf.implies(b, lf.sos1([x, y]))", "cannot go inside"),
        ("lf.implies(m.variable(lb=1, ub=1, kind='semicontinuous'), x <= 1)", "binary"),
        ("setattr(m.add(lf.sos1([x, y])), 'rhs', 2)", r"set sos1\(x, y\) has no sides"),
        ("m.soften(m.add(lf.sos1([x, y])))", "no side to miss"),
        ("m.variable(kind='semi')", "semicontinuous"),
        ("m.add(lf.sos1([x, y])), m.solve('textbook')", "does not support"),
        ("m.add(lf.sos1([x, y])), m.minimize(x / (y + 1)), m.solve()", "ratio"),
    ],
)
def test_mistakes_are_named(call, words):
    m = lf.Model()
    names = {"x": m.variable("x", 0, 1), "y": m.variable("y", 0, 1), "b": m.variable("b", kind="binary")}
    with pytest.raises(lf.LinformError, match=words):
        eval(call, {"lf": lf, "np": np, "m": m, **names})


def test_sets_that_ask_nothing():
    m = lf.Model()
    x = m.variables("x", 2, lb=1, ub=2)
    m.add([lf.sos1([]), lf.sos1(x[:1]), lf.sos2(x), lf.sos2({"a": x[0], "b": x[1]}, {"b": 1, "a": 2})])
    m.maximize(x.sum())
    assert [m.solve(exact=exact).objective for exact in (False, True)] == [4, 4] and m.solve().verify().ok


def test_copies_and_pickles():
    m, *_ = lots()
    for twin in (m.copy(), copy.deepcopy(m), pickle.loads(pickle.dumps(m))):
        assert repr(twin) == repr(m) and twin.solve().objective == 83
    s = pickle.loads(pickle.dumps(m.solve()))
    assert s["made"] == 40 and s.verify().ok and s.fix_integers().objective == 83


def test_the_relaxation_drops_the_sets_and_holds_zero():
    m, *_ = lots()
    relaxed = m.relaxed()
    assert relaxed.solve("textbook").objective == 61 and "one" not in relaxed and relaxed["made"].lb == 0
    assert m.solve().objective == 83


def test_a_relaxed_implication_takes_its_big_m_from_the_rows():
    m = lf.Model()
    x, b = m.variable("x", lb=0), m.variable("b", kind="binary")
    m.add([lf.implies(1 - b, x <= 0), x >= 2])
    m.minimize(b)
    with pytest.raises(MissingBoundError, match="x has no upper bound"):
        m.relaxed().solve("simplex")
    gone = m.variable("gone", 3, 5)
    m.add(x + gone <= 8)
    m.remove(gone)
    assert m.relaxed().solve().objective == pytest.approx(0.25)


def test_prices_come_once_the_choices_are_fixed():
    m, made, bought, hired = lots()
    s = m.solve()
    with pytest.raises(lf.NoValueError, match="fix_integers"):
        s.dual("trial")
    assert s.table(made).iloc[0].tolist() == [40, 40, 900, 2] and s.slack("one") == 0
    assert s.table("one").isna().iloc[0].tolist() == [True, True, True, False]
    fixed = s.fix_integers()
    assert fixed.dual(["demand", "trial", "one"]) == [0, 3, 0] and fixed.reduced_cost(made) == 2
    assert fixed[[bought, hired]] == [1, 0] and fixed.verify().proven and "one" in str(fixed.report())
    with pytest.raises(lf.NoValueError, match="a set has no right-hand side"):
        fixed.rhs_range("one")


def test_conflicts_hold_sets_and_the_ends_of_ranges():
    m, made, bought, hired = lots()
    m.add(made <= 35, "oven")
    conflict = m.solve().conflict()
    assert members(conflict) == ["demand", "one", "oven", "made.lb", "bought.ub", "hired.ub"] and conflict.minimal
    assert "one: sos1(bought, hired)" in str(conflict) and "with made semicontinuous" in str(conflict)
    m.remove(["one", bought, hired, "trial"])
    assert members(m.solve().conflict()) == ["demand", "oven", "made.lb"]


def test_a_conflict_does_not_rest_on_a_big_m_from_a_row_that_it_dropped():
    m = lf.Model()
    x, b = m.variable("x"), m.variable("b", kind="binary")
    m.add(x <= 8, "cap")
    m.add(lf.implies(b, x <= 0), "shut")
    m.add(x >= 20, "need")
    assert members(m.solve().conflict()) == ["cap", "need"]
    m["need"].rhs = 5
    m.add(b >= 1, "on")
    assert members(m.solve().conflict()) == ["shut", "need", "on"]


def test_softening_keeps_the_structure_hard():
    m, made, *_ = lots()
    made.ub = None
    m.add(made <= 37, "oven")
    violations = m.soften()
    assert list(violations) == ["demand", "trial", "oven"] and m.solve()[violations["oven"]] == pytest.approx(3)


@pytest.mark.parametrize("backend", ["highs", "simplex"])
def test_starts_are_checked_against_the_structure(backend):
    m, made, bought, hired = lots()
    s = m.solve(backend, start={made: 50, bought: 0, hired: 2}, time_limit=0)
    assert s.objective <= 108 and "The start is feasible" in s.message
    assert "It was repaired" in m.solve(backend, start={made: 40, bought: 1, hired: 2}).message
    assert "as a hint" in m.solve(backend, start={made: 40}).message
    with pytest.warns(lf.LinformWarning, match="made the value 15, which is neither zero nor in its range"):
        assert m.solve(backend, start={made: 15, bought: 15, hired: 0}).objective == 83


def test_an_exact_solve_needs_a_big_m():
    m = lf.Model()
    x, b = m.variable("x", lb=0.7, kind="semicontinuous"), m.variable("b", kind="binary")
    m.add(lf.implies(b, 3 * x + 0.1 * b <= 2.3))
    m.maximize(x + 1000 * b)
    with pytest.raises(MissingBoundError, match="exact solve needs one on every backend"):
        m.solve("simplex", exact=True)
    m.add(0.3 * x <= 100)
    s = m.solve("simplex", exact=True)
    assert s.exact(x) == Fraction(11, 15) and s.verify().proven


@pytest.mark.parametrize("seed", range(18))
def test_verify_compile_and_the_way_back_from_a_form(seed):
    (m, _), (status, objective) = tiny(seed).model(), optimum_of(seed)
    assert m.solve("simplex").verify().ok
    lp = m._compile().lp
    names = [f"x{j}" for j in range(len(lp.c))], [f"r{i}" for i in range(len(lp.row_lb))]
    rebuilt = model_from(lp, "again", *names).solve("simplex")
    assert rebuilt.status == status and (objective is None or rebuilt.objective == pytest.approx(objective))
    if seed % 3 and objective is not None:
        form = m.compile("standard")
        point = form.recover(lf.solve(form, "simplex").x)[None, :]
        assert tiny(seed).holds(point, 1e-6)[0] and tiny(seed).values(point)[0] == pytest.approx(objective)


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_linform_info_counts_the_structure(tmp_path, capsys, suffix):
    m, made, bought, _ = lots()
    m.add(lf.implies(m.variable("b", kind="binary"), bought <= 3))
    made.ub = 30
    m.write(path := tmp_path / f"lots.{suffix}")
    main(["info", str(path)])
    text = capsys.readouterr().out
    assert "4 (2 >=, 1 indicator, 1 SOS1)" in text and "4 (2 continuous, 1 binary, 1 semicontinuous)" in text
    assert text.count("Warning") == 1 and "can only be zero" in text


def test_a_sweep():
    def build(demand):
        m, *_ = lots()
        m["demand"].rhs = demand
        return m

    assert [each.objective for each in lf.sweep(build, [10, 30])] == [30, 83]
