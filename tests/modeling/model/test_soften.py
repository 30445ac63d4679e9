import math
import pickle

import pytest

import linform as lf
from support.diagnosis import every_route, model_of, production
from support.exact import exact_answer, random_problem


def clash():
    m = lf.Model()
    x = m.variable("x", lb=0)
    low, high = m.add(x >= 5, "low"), m.add(x <= 3, "high")
    m.minimize(x)
    return m, x, low, high


@every_route
def test_the_cheapest_violation_is_chosen(route):
    m, x, low, high = clash()
    assert m.solve(**route).status == "infeasible"
    violations = m.soften([low, high], penalty=[10, 2])
    s = m.solve(**route)
    assert [s[x], s.objective, *s[violations], s["excess[high]"], s.dual(low)] == pytest.approx([5, 9, 0, 2, 2, 3])


@every_route
def test_without_a_penalty_the_violation_is_least_whatever_the_objective(route):
    m, x, _, _ = clash()
    m.maximize(1e6 * x)
    violations = m.soften()
    assert m.solve(**route)[violations] == pytest.approx({"low": 0, "high": 2}, abs=1e-9)


@pytest.mark.parametrize("keys", [lambda m: (m["low"], m["high"]), lambda m: ("low", "high"), lambda m: "ab"])
def test_penalties_by_constraint_name_or_key(keys):
    m, _, low, high = clash()
    first, second = keys(m)
    violations = m.soften({"a": low, "b": high}, {second: 2, first: 10})
    assert m.solve()[violations] == {"a": 0, "b": 2}


def test_an_equation_can_be_missed_on_either_side_and_keeps_its_handle():
    m = lf.Model()
    x = m.variable("x", 2, 4)
    target = m.add(x == 7, "target")
    miss = m.soften("target", 3)
    assert repr(target) == "target: x + shortfall[target] - excess[target] == 7"
    assert (m.solve()[miss], m.solve().objective) == (3, 9)
    target.rhs = 1
    assert m.solve()[miss] == 1


def test_the_penalty_outlives_the_objective():
    m, x, low, _ = clash()
    miss = m.soften(low, 10)
    for model in (m, m.copy(), pickle.loads(pickle.dumps(m))):
        model.maximize(-2 * model["x"])
        assert model.solve().objective == -26
        model.maximize(model.objective + 1)
        assert model.solve().objective == -25
    m.minimize(2 * x + miss)
    assert m.solve().objective == 5


def test_it_agrees_with_minimising_the_violation_directly():
    for seed in range(60):
        lp = random_problem(seed)
        if exact_answer(lp)[0] != "infeasible":
            continue
        direct, m = model_of(lp), model_of(lp)
        values = [lf.sum(a * x for a, x in zip(row, direct.list_variables(), strict=True)) for row in lp.A.toarray()]
        direct.remove(direct.list_constraints())
        rows = zip(values, lp.row_lb.clip(-1e3), lp.row_ub.clip(max=1e3), strict=True)
        direct.minimize(lf.sum(lf.max(0, value - upper, lower - value) for value, lower, upper in rows))
        m.minimize(0)
        violations = m.soften()
        assert sum(m.solve()[violations].values()) == pytest.approx(direct.solve("textbook").objective), seed


def test_integers_and_functions():
    m = lf.Model()
    n = m.variable("n", 0, 9, "integer")
    m.add(abs(4 * n - 9) <= 0.5, "near")
    m.add(lf.implies(m.variable("b", kind="binary"), n <= 1), "switch")
    violations = m.soften()
    assert m.solve()[violations] == pytest.approx({"near": 0.5})
    assert m.soften() == {}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda m: m.soften(["hours", "wood"], [1, 0]), "wood: its penalty is 0"),
        (lambda m: m.soften("hours", math.nan), "its penalty is NaN"),
        (lambda m: m.soften("hours", "high"), "Give one number"),
        (lambda m: m.soften(["hours", "wood"], [1]), "2 constraints and 1 penalties"),
        (lambda m: m.soften(["hours", "wood"], {"hours": 1}), "no entry for 'wood'"),
        (lambda m: m.soften(["hours", "hours"], 1), "listed twice"),
        (lambda m: m.soften(["hours", "paint"], 1), "already has a violation"),
        (lambda m: m.soften(["hours", "share"], 1), "ratio or an implication"),
        (lambda m: m.soften(m["x"], 1), "To soften a bound"),
        (lambda m: m.soften(m["x"] <= 1, 1), "never added"),
        (lambda m: m.soften(production()[0]["hours"], 1), "belongs to"),
        (lambda m: m.soften("hours"), r"(?s)left as it was.*wood: x <= 4"),
    ],
)
def test_a_refusal_leaves_the_model_as_it_was(call, words):
    m, x, y = production()
    m.add(x / (y + 1) <= 9, "share")
    m.add(x >= 5)
    m.soften("paint", 1)
    before = repr(m)
    with pytest.raises(lf.LinformError, match=words):
        call(m)
    assert repr(m) == before
