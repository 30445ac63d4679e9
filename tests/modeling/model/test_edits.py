"""Edits, removal, copies and pickles."""

import copy
import math
import pickle
import random

import numpy as np
import pytest

import linform as lf


@pytest.mark.parametrize("backend", ["highs", "cbc", "simplex"])
def test_fixing_and_unfixing_leaves_nothing_behind(backend):
    m = lf.Model()
    a, b = m.variable("a", kind="binary"), m.variable("b", kind="binary")
    m.add(a + b <= 1)
    m.maximize(3 * a + 2 * b)
    assert m.solve(backend).objective == 3
    b.lb = 1
    assert m.solve(backend).objective == 2
    b.lb, a.lb = None, 1
    assert m.solve(backend).objective == 3


class Edited:
    """A model under random edits, and a plain record of what it should now be."""

    def __init__(self, seed):
        self.random, self.model = random.Random(seed), lf.Model()
        self.bounds, self.rows, self.cost, self.maximize = {}, {}, {}, False

    def sides(self):
        low = self.random.randint(-4, 1)
        sides = low, low + self.random.randint(0, 8)
        return self.random.choice([sides, sides, (sides[0], math.inf), (-math.inf, sides[1])])

    def terms(self):
        return {x: self.random.randint(-3, 3) for x in self.bounds if self.random.random() < 0.6}

    def edit(self):
        m, choose = self.model, self.random.choice
        action = choose(["variable", "variable", "row", "row", "bounds", "sides", "cost", "drop row", "drop variable"])
        if action == "variable" or not self.bounds:
            sides = self.sides()
            self.bounds[m.variable(None, *sides)] = sides
        elif action == "row" or not self.rows:
            terms, (low, high) = self.terms(), self.sides()
            self.rows[m.add(lf.between(low, lf.sum(a * x for x, a in terms.items()), high))] = terms, low, high
        elif action == "bounds":
            x = choose(list(self.bounds))
            x.lb, x.ub = self.bounds[x] = self.sides()
        elif action == "sides":
            row = choose(list(self.rows))
            row.lb, row.ub = sides = self.sides()
            self.rows[row] = (self.rows[row][0], *sides)
        elif action == "cost":
            self.cost, self.maximize = self.terms(), choose([False, True])
            (m.maximize if self.maximize else m.minimize)(lf.sum(a * x for x, a in self.cost.items()))
        else:
            record = self.rows if action == "drop row" else self.bounds
            m.remove(thing := choose(list(record)))
            del record[thing]

    def fresh(self):
        matrix = [[terms.get(x, 0) for x in self.bounds] for terms, _, _ in self.rows.values()]
        return lf.LP.General(
            [self.cost.get(x, 0) for x in self.bounds],
            np.array(matrix, dtype=float).reshape(len(self.rows), len(self.bounds)),
            *([row[side] for row in self.rows.values()] for side in (1, 2)),
            *([bounds[side] for bounds in self.bounds.values()] for side in (0, 1)),
            maximize=self.maximize,
        )


@pytest.mark.parametrize("backend", ["highs", "simplex"])
@pytest.mark.parametrize("seed", range(12))
def test_any_sequence_of_edits_matches_a_fresh_build(backend, seed):
    edited = Edited(seed)
    form = ["general", "general", "standard", "inequality"][seed % 4]
    for _ in range(60):
        edited.edit()
        s, expected = edited.model.solve(backend, form=form), lf.solve(edited.fresh())
        assert s.status == expected.status
        if s.status == "optimal":
            assert s.objective == pytest.approx(expected.objective, abs=1e-7)
            assert sum(a * s[x] for x, a in edited.cost.items() if x in edited.bounds) == pytest.approx(s.objective)


@pytest.mark.parametrize("backend", ["highs", "simplex"])
def test_a_second_solve_starts_from_the_last_basis(backend):
    generator, m = random.Random(1), lf.Model()
    x = [m.variable(lb=0) for _ in range(60)]
    rows = m.add(sum(generator.random() * v for v in generator.sample(x, 15)) <= 1 for _ in range(50))
    m.maximize(sum(x))
    cold = m.solve(backend).iterations
    assert m.solve(backend).iterations == 0
    rows[0].rhs = 0.99
    m.add(sum(x[:30]) <= 100)
    m.variable(lb=0)
    assert m.solve(backend).iterations < cold / 4


def test_removed_handles_raise_and_free_their_names():
    m = lf.Model()
    x, y = m.variable("x", 0, 9), m.variable("y", 0, 9)
    cap = m.add(x + y <= 3, name="cap")
    m.maximize(x + y)
    m.remove([y, "cap"])
    s = m.solve()
    assert s.objective == 9
    for attempt in (
        lambda: y.ub,
        lambda: setattr(cap, "rhs", 1),
        lambda: m.add(y <= 1),
        lambda: m.minimize(y),
        lambda: m.remove(y),
        lambda: m.remove([x, cap]),
        lambda: abs(y),
        lambda: s[y],
        lambda: s.dual(cap),
    ):
        with pytest.raises(lf.LinformError, match="removed"):
            attempt()
    m.variable("y")
    assert m.add(cap) is m["cap"]
    assert m.solve()[x] == 3


def test_sides_follow_the_sense():
    m = lf.Model()
    x = m.variable("x")
    at_most, equal, both = m.add(x + 1 <= 4), m.add(x == 2), m.add(lf.between(0, x, 5))
    assert at_most.rhs == 3
    at_most.rhs = math.inf
    at_most.rhs = 7
    equal.rhs = 1
    both.ub = None
    both.rhs = -1
    assert [(row.lb, row.ub) for row in (at_most, equal, both)] == [(-math.inf, 7), (1, 1), (-1, math.inf)]
    at_most.lb = 0
    with pytest.raises(ValueError, match=r"two sides.*\.lb"):
        at_most.rhs = 2


def test_a_compiled_form_does_not_follow_later_edits():
    m = lf.Model()
    x = m.variable("x", ub=4)
    cap = m.add(2 * x <= 3)
    lp = m.compile()
    x.ub, cap.rhs = 1, 1
    m.add(x <= k for k in range(100))
    assert (list(lp.ub), list(lp.row_ub), lp.A.toarray().tolist()) == ([4], [3], [[2]])
    with pytest.raises(ValueError, match="read-only"):
        lp.A.data[0] = 5


@pytest.mark.parametrize(
    "duplicate", [lf.Model.copy, copy.copy, copy.deepcopy, lambda m: pickle.loads(pickle.dumps(m))]
)
def test_copies_are_independent(duplicate):
    m = lf.Model()
    x, unnamed = m.variable("x"), m.variable(lb=0)
    low = m.add(x >= 2, name="low")
    m.minimize(x + abs(unnamed))
    m.solve()
    other = duplicate(m)
    other.add(other["x"] >= 5)
    other[unnamed].lb = 1
    other["low"].rhs = 0
    assert (m.solve().objective, other.solve().objective, low.rhs) == (2, 6, 2)
    assert other[low] == other["low"]
    with pytest.raises(ValueError, match=r"copy\[x\]"):
        other.add(x >= 1)
    with pytest.raises(ValueError, match="belongs to"):
        other[m.variable("later")]


def test_handles_pickled_with_a_solution_still_read_it():
    m = lf.Model()
    x = m.variable("x")
    low = m.add(x >= 2)
    m.minimize(x)
    s, x, low, twice, table = pickle.loads(pickle.dumps((m.solve(), x, low, 2 * x + x, {x: 1})))
    assert (s[x], s["x"], s.dual(low), s[twice], table[x]) == (2, 2, 1, 6, 1)


def test_groups_of_constraints_are_named_by_their_keys():
    m = lf.Model()
    x = m.variable("x")
    caps = m.add({("a", 1): x <= 4, "b": x <= 3}, name="cap")
    m.maximize(x)
    assert m.solve().dual("cap") == {("a", 1): 0, "b": 1}
    assert m["cap[a,1]"] == caps["a", 1]
    m.remove("cap")
    assert "cap" not in m and m.list_constraints() == []
