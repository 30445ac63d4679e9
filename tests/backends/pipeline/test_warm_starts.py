"""After any edit the next solve starts from the last basis, and gives what a fresh solve gives."""

import pickle

import numpy as np
import pytest

import linform as lf
from support.backends import assert_duals_prove

backends = pytest.mark.parametrize("backend", ["highs", "simplex"])


class Plan:
    """A packing LP, and one method for each kind of edit."""

    def __init__(self, seed, size):
        self.random, self.model = np.random.default_rng(seed), lf.Model()
        self.x = [self.model.variable(lb=0, ub=10) for _ in range(size)]
        self.rows = [self.model.add(self.total() <= self.random.uniform(50, 100)) for _ in range(size)]
        self.model.maximize(lf.sum(self.random.uniform(1, 9) * x for x in self.x))

    def total(self):
        return lf.sum(self.random.uniform(1, 9) * self.pick(self.x) for _ in range(6))

    def pick(self, things):
        return things[self.random.integers(len(things))]

    def side(self):
        self.pick(self.rows).rhs = self.random.uniform(-2, 60)

    def bounds(self):
        for _ in range(self.random.integers(1, 4)):
            variable = self.pick(self.x)
            variable.lb, variable.ub = self.pick([(0, 1), (-1, 3), (1, 1), (0, np.inf)])

    def cost(self):
        self.model.maximize(self.model.objective + self.random.normal() * 3 * self.pick(self.x) + 1)

    def sense(self):
        negated = -self.model.objective
        (self.model.minimize if self.model.compile().maximize else self.model.maximize)(negated)

    def add_row(self):
        self.rows.append(self.model.add(self.total() <= 40))

    def remove_row(self):
        self.model.remove(self.rows.pop(self.random.integers(len(self.rows))))

    def replace_row(self):
        self.remove_row()
        self.add_row()

    def add_column(self):
        self.x.append(self.model.variable(lb=0, ub=5))
        self.model.maximize(self.model.objective + self.x[-1])
        self.rows.append(self.model.add(self.x[-1] + self.total() <= 70))

    def remove_column(self):
        self.model.remove(self.x.pop(self.random.integers(len(self.x))))


EDITS = ("side", "bounds", "cost", "sense", "add_row", "remove_row", "replace_row", "add_column", "remove_column")


@backends
@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_takes_few_iterations(backend, edit):
    plan = Plan(1, 60)
    cold, warm = plan.model.solve(backend).iterations, []
    for _ in range(6):
        getattr(plan, edit)()
        warm.append(plan.model.solve(backend).iterations)
    assert np.mean(warm) < cold / 2
    assert plan.model.solve(backend).iterations == 0


@backends
@pytest.mark.parametrize("seed", range(4))
def test_any_edits_match_a_fresh_solve(backend, seed):
    plan = Plan(seed, 12)
    for turn in range(50):
        for _ in range(plan.random.integers(1, 4)):
            getattr(plan, plan.pick(EDITS[: 5 if min(len(plan.x), len(plan.rows)) < 4 else None]))()
        arguments = plan.pick([{}, {}, {}, {"method": "primal"}, {"time_limit": 60}, {"form": "standard"}])
        warm, lp = plan.model.solve(backend, **arguments), plan.model.copy().compile()
        fresh = lf.solve(lp)
        assert warm.status == fresh.status, turn
        if fresh.status == "optimal":
            assert warm.objective == pytest.approx(fresh.objective), turn
            assert_duals_prove(lp, warm._result)


@backends
def test_a_solution_keeps_its_own_basis(backend):
    plan = Plan(0, 12)
    expected = plan.model.copy().solve(backend).cost_range(f"{plan.x[0].name}")
    first = plan.model.solve(backend)
    for edit in EDITS[:7]:
        getattr(plan, edit)()
        plan.model.solve(backend)
    assert pickle.loads(pickle.dumps(first)).cost_range(plan.x[0].name) == first.cost_range(plan.x[0]) == expected


def test_highs_goes_on_from_a_feasible_basis_by_the_primal_method():
    def iterations(**arguments):
        plan = Plan(0, 60)
        plan.model.solve("highs")
        for x in plan.x:
            x.cost *= plan.random.uniform(0.5, 1.5)
        return plan.model.solve("highs", **arguments).iterations

    assert iterations() == iterations(method="primal") != iterations(method="dual")
