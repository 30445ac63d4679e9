"""After any sequence of edits and new values, a model is what a fresh build from plain numbers would be."""

import math
import pickle
import random

import numpy as np
import pytest

import linform as lf

VALUES = (-2, -1, -0.5, 0, 0.5, 1, 2, 4)
# Each gives a plain number from plain numbers, and follows parameters from parameters. `d` is never zero.
FORMULAS = (
    lambda p, q, d: p,
    lambda p, q, d: q[0],
    lambda p, q, d: 1 - q[1],
    lambda p, q, d: p * q[2] + 1,
    lambda p, q, d: 1 / d,
    lambda p, q, d: (p - q[0]) / d,
    lambda p, q, d: q.sum() / 2,
    lambda p, q, d: abs(p) - d**2 / 4,
)
SUMMED = 70


class Changing:
    """A model under random edits, and a record of it in which each number is a function of the parameters."""

    def __init__(self, seed, functions):
        self.random, self.model, self.functions = random.Random(seed), lf.Model(), functions
        self.values = {"p": 1.0, "q": np.array([2.0, 0.0, -1.0]), "d": 2.0}
        for name, value in self.values.items():
            self.model.parameter(name, value)
        self.variables, self.rows, self.removed, self.costs = {}, {}, {}, {}
        self.constant, self.maximize, self.names = self.plain(0), False, map("n{}".format, range(10**6))
        for _ in range(3):
            self.add_variable()

    def plain(self, number):
        return lambda **_: number

    def number(self, shift=0):
        formula = self.random.choice([*FORMULAS, *map(self.plain, range(-3, 4))])
        return lambda **values: formula(**values) + shift

    def live(self, number):
        return number(**{name: self.model[name] for name in self.values})

    def now(self, number):
        return number(**self.values)

    def some(self, table):
        return {name: self.number() for name in table if self.random.random() < 0.5}

    def add_variable(self):
        name, lb, ub, cost = next(self.names), self.number(-7), self.number(7), self.number()
        column = self.some(self.rows)
        entries = {self.model[row]: self.live(number) for row, number in column.items()}
        self.model.variable(name, self.live(lb), self.live(ub), cost=self.live(cost), column=entries)
        self.variables[name], self.costs[name] = {"lb": lb, "ub": ub, "kind": "continuous", "fixed": None}, cost
        for row, number in column.items():
            self.rows[row]["terms"][name] = number

    def body(self, model, row, read, written_out):
        def total(terms):
            return lf.sum(read(number) * model[name] for name, number in terms.items() if name in self.variables)

        body = total(row["terms"])
        if "absolute" in row:
            body += abs(total(row["absolute"]) - read(row["centre"]))
        if "summed" in row and not written_out:
            inner = total(row["summed"]) + model["q"][0]
            running = (lf.stack([inner] * SUMMED) / SUMMED).cumsum()[-1] - model["q"][0]
            body += read(row["factor"]) * running
        elif "summed" in row:
            body += read(row["factor"]) * total(row["summed"])
        return body

    def add_row(self):
        name, row = next(self.names), {"terms": self.some(self.variables), "lb": self.number(-6), "ub": self.number(6)}
        if self.functions and self.random.random() < 0.3:
            row |= {"absolute": self.some(self.variables), "centre": self.number()}
        elif self.functions and self.random.random() < 0.4:
            row |= {"summed": self.some(self.variables), "factor": self.number()}
        body, form = self.body(self.model, row, self.live, False), self.random.choice(["<=", ">=", "between"])
        if form == "between":
            self.model.add(lf.between(self.live(row["lb"]), body, self.live(row["ub"])), name)
        elif form == "<=":
            row["lb"] = self.plain(-math.inf)
            self.model.add(self.live(row["ub"]) >= body, name)
        else:
            row["ub"] = self.plain(math.inf)
            self.model.add(body >= self.live(row["lb"]), name)
        # A function of parameters alone is a number, and so has moved into the sides that are edited later.
        row["stated"] = "absolute" in row
        self.rows[name] = row

    def edit_variable(self):
        name = self.random.choice(list(self.variables))
        variable, record = self.model[name], self.variables[name]
        handle = self.random.choice([variable, lf.stack([variable])])
        what = self.random.choice(["lb", "ub", "cost", "cost", "fix", "unfix", "unfix", "kind"])
        if what == "cost":
            self.costs[name] = self.number()
            handle.cost = self.live(self.costs[name])
        elif what == "fix":
            record["fixed"] = self.number()
            handle.fix(self.live(record["fixed"]))
        elif what == "kind":
            record["kind"] = handle.kind = self.random.choice(["continuous"] * 6 + ["integer", "semicontinuous"])
        else:
            record["fixed"] = None
            handle.unfix()
            if what != "unfix":
                record[what] = self.number(7 if what == "ub" else -7)
                setattr(handle, what, self.live(record[what]))

    def edit_row(self):
        name = self.random.choice(list(self.rows))
        constraint, row = self.model[name], self.rows[name]
        if row["stated"] or self.random.random() < 0.6:
            variable, number = self.random.choice(list(self.variables)), self.number()
            constraint.set_coefficient(self.model[variable], self.live(number))
            row["terms"][variable] = number
            row.get("summed", {}).pop(variable, None)
            assert constraint.coefficient(self.model[variable]) == pytest.approx(self.now(number))
        elif "summed" not in row:
            side = self.random.choice(["lb", "ub"])
            row[side] = self.number(6 if side == "ub" else -6)
            setattr(constraint, side, self.live(row[side]))
            assert (constraint.lb, constraint.ub) == (self.now(row["lb"]), self.now(row["ub"]))

    def change_value(self):
        name = self.random.choice(["p", "q", "d"])
        if name == "q":
            place = self.random.randrange(3)
            self.values["q"][place] = self.model["q"].value[place] = self.random.choice(VALUES)
        else:
            self.values[name] = self.model[name].value = self.random.choice([v for v in VALUES if v or name == "p"])

    def change_objective(self):
        if self.random.random() < 0.5:
            self.costs, self.constant = self.some(self.variables), self.number()
            self.maximize = self.random.random() < 0.5
            objective = self.body(self.model, {"terms": self.costs}, self.live, False) + self.live(self.constant)
            (self.model.maximize if self.maximize else self.model.minimize)(objective)
        else:
            name, extra = self.random.choice(list(self.variables)), self.number()
            self.model.objective += self.live(extra) * self.model[name]
            old = self.costs.get(name, self.plain(0))
            self.costs[name] = lambda **values: old(**values) + extra(**values)

    def remove(self):
        if len(self.variables) > 3 and self.random.random() < 0.5:
            del self.variables[name := self.random.choice(list(self.variables))]
            self.model.remove(name)
        elif self.removed and self.random.random() < 0.3:
            name, (constraint, self.rows[name]) = (pair := self.removed.popitem())[0], pair[1]
            self.model.add(constraint)
        elif self.rows:
            name = self.random.choice(list(self.rows))
            self.removed[name] = self.model[name], self.rows.pop(name)
            self.model.remove(name)

    def duplicate(self):
        self.model = self.model.copy() if self.random.random() < 0.5 else pickle.loads(pickle.dumps(self.model))
        self.removed = {}

    def step(self):
        steps = {self.change_value: 8, self.edit_variable: 5, self.change_objective: 2, self.remove: 2}
        steps |= {self.add_variable: 2 * (len(self.variables) < 7), self.add_row: 3 * (len(self.rows) < 5)}
        steps |= {self.edit_row: 5 * bool(self.rows), self.duplicate: 0.4}
        self.random.choices(list(steps), list(steps.values()))[0]()

    def fresh(self):
        model = lf.Model()
        for name, record in self.variables.items():
            lb, ub = (self.now(record["fixed"] or record[side]) for side in ("lb", "ub"))
            plain = record["fixed"] and record["kind"] == "semicontinuous"
            model.variable(name, lb, ub, "continuous" if plain else record["kind"])
        for name, row in self.rows.items():
            model.add(lf.between(self.now(row["lb"]), self.body(model, row, self.now, True), self.now(row["ub"])), name)
        objective = self.body(model, {"terms": self.costs}, self.now, True) + self.now(self.constant)
        (model.maximize if self.maximize else model.minimize)(objective)
        return model


def everything_said_by(solution, objective, probe):
    if solution.status == "infeasible":
        return str(solution), str(solution.conflict())
    return str(solution), solution[objective], solution[probe], solution["q"].tolist(), solution.verify().ok


@pytest.mark.parametrize("functions", [False, True])
@pytest.mark.parametrize(("backend", "seeds", "rounds"), [("highs", 2, 40), ("simplex", 3, 50), ("cbc", 1, 8)])
def test_a_solve_equals_a_fresh_build_and_leaves_earlier_ones(backend, seeds, rounds, functions):
    statuses = set()
    for seed in range(seeds):
        changing, earlier = Changing(f"{backend}{seed}", functions), []
        for turn in range(rounds):
            for _ in range(changing.random.randint(1, 4)):
                changing.step()
            model, fresh = changing.model, changing.fresh()
            solution, expected = model.solve(backend), fresh.solve("simplex")
            assert solution.status == expected.status, (seed, turn, model)
            statuses.add(solution.status)
            if solution.feasible:
                assert solution.objective == pytest.approx(expected.objective, rel=1e-5, abs=1e-6), (seed, turn, model)
                assert solution[model.objective] == pytest.approx(solution.objective, abs=1e-6)
            if not functions:
                ours, theirs = model.compile(), fresh.compile()
                assert ours.c == pytest.approx(theirs.c) and ours.offset == pytest.approx(theirs.offset)
                assert [x.cost for x in model.list_variables()] == pytest.approx(
                    [x.cost for x in fresh.list_variables()]
                )
            if turn % 10 == 0:
                probe = abs(model["p"] * model.list_variables()[0] - 1 / model["d"])
                arguments = solution, model.objective, probe
                earlier.append((arguments, everything_said_by(*arguments)))
        for arguments, said in earlier:
            assert everything_said_by(*arguments) == said
    assert "optimal" in statuses
