"""Loops of edits and re-solves, beside the same loops written directly on highspy, which edits in place.

Each turn makes one edit to a 100-row model, solves, and reads the objective and one value. The edits named "p-..." give
a parameter a new value: one side, bound, cost or coefficient, or all the sides or costs. A turn of "column" is a round
of column generation for cutting stock with 50 widths: it adds a pattern, solves, and reads the duals. All contenders
get the same patterns, which were priced beforehand.

The target is at most twice highspy's time, and for parameters and columns 1.2 times on `simplex`.
"""

import argparse
import time

import highspy
import numpy as np

import linform as lf

ROWS, COLUMNS, DENSITY = 100, 150, 0.05
WIDTHS, ROLL = 50, 1000
EDITS = ("side", "bound", "cost", "row", "coefficient")
EDITS += ("p-side", "p-bound", "p-cost", "p-coefficient", "p-sides", "p-costs", "column")


class Plan:
    """A random production plan, max cᵀx with Ax ≤ b and 0 ≤ x ≤ 10, and the edits to make to it."""

    def __init__(self, turns):
        random = np.random.default_rng(0)
        used = random.random((ROWS, COLUMNS)) < DENSITY
        self.rows = [(np.flatnonzero(row).astype(np.int32), random.uniform(1, 9, row.sum())) for row in used]
        self.sides, self.costs = random.uniform(50, 100, ROWS).tolist(), random.uniform(1, 9, COLUMNS).tolist()
        places, factors = random.integers(ROWS, size=turns), random.uniform(0.5, 1.5, turns)
        self.edits = list(zip(places.tolist(), factors.tolist(), strict=True))
        # The column and the value of each row's first coefficient.
        self.firsts = [(int(columns[0]), float(values[0])) for columns, values in self.rows]
        self.all_sides = self.sides * random.uniform(0.95, 1.05, (turns, ROWS))
        self.all_costs = self.costs * random.uniform(0.95, 1.05, (turns, COLUMNS))


def quiet_highs():
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    return highs


def on_highspy(plan, edit):
    highs, edit = quiet_highs(), edit.removeprefix("p-")
    all_rows, all_columns = np.arange(ROWS, dtype=np.int32), np.arange(COLUMNS, dtype=np.int32)
    no_sides = np.full(ROWS, -np.inf)
    highs.addVars(COLUMNS, np.zeros(COLUMNS), np.full(COLUMNS, 10.0))
    highs.changeColsCost(COLUMNS, all_columns, np.array(plan.costs))
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    for (columns, values), side in zip(plan.rows, plan.sides, strict=True):
        highs.addRow(-np.inf, side, len(columns), columns, values)
    highs.run()
    answers, began = [], time.process_time()
    for turn, (place, factor) in enumerate(plan.edits):
        if edit == "side":
            highs.changeRowBounds(place, -np.inf, factor * plan.sides[place])
        elif edit == "bound":
            highs.changeColBounds(place, 0, 4 * factor)
        elif edit == "cost":
            highs.changeColCost(place, factor * plan.costs[place])
        elif edit == "coefficient":
            highs.changeCoeff(place, plan.firsts[place][0], factor * plan.firsts[place][1])
        elif edit == "sides":
            highs.changeRowsBounds(ROWS, all_rows, no_sides, plan.all_sides[turn])
        elif edit == "costs":
            highs.changeColsCost(COLUMNS, all_columns, plan.all_costs[turn])
        else:
            columns, values = plan.rows[place]
            highs.addRow(-np.inf, factor * plan.sides[place], len(columns), columns, values)
        highs.run()
        answers.append((highs.getObjectiveValue(), highs.getSolution().col_value[place]))
        if edit == "row":
            highs.deleteRows(1, np.array([ROWS], dtype=np.int32))
    return time.process_time() - began, answers


def on_linform(plan, edit, backend):
    model = lf.Model()
    data = {"bound": [10] * COLUMNS, "side": plan.sides, "cost": plan.costs, "coefficient": [v for _, v in plan.firsts]}
    if edit.startswith("p-"):
        name = edit.removeprefix("p-").removesuffix("s")
        whole = model.parameter(name, data[name])
        each = data[name] = list(whole)
    x = [model.variable(lb=0, ub=bound) for bound in data["bound"]]
    totals = [
        lf.sum(value * x[column] for column, value in zip(columns, [first, *values[1:].tolist()], strict=True))
        for (columns, values), first in zip(plan.rows, data["coefficient"], strict=True)
    ]
    rows = [model.add(total <= side) for total, side in zip(totals, data["side"], strict=True)]
    model.maximize(lf.sum(cost * variable for cost, variable in zip(data["cost"], x, strict=True)))
    model.solve(backend)
    answers, began = [], time.process_time()
    for turn, (place, factor) in enumerate(plan.edits):
        if edit == "side":
            rows[place].rhs = factor * plan.sides[place]
        elif edit == "bound":
            x[place].ub = 4 * factor
        elif edit == "cost":
            x[place].cost = factor * plan.costs[place]
        elif edit == "row":
            added = model.add(totals[place] <= factor * plan.sides[place])
        elif edit == "coefficient":
            rows[place].set_coefficient(x[plan.firsts[place][0]], factor * plan.firsts[place][1])
        elif edit == "p-side":
            each[place].value = factor * plan.sides[place]
        elif edit == "p-bound":
            each[place].value = 4 * factor
        elif edit == "p-cost":
            each[place].value = factor * plan.costs[place]
        elif edit == "p-coefficient":
            each[place].value = factor * plan.firsts[place][1]
        else:
            whole.value = (plan.all_sides if edit == "p-sides" else plan.all_costs)[turn]
        solution = model.solve(backend)
        answers.append((solution.objective, solution[x[place]]))
        if edit == "row":
            model.remove(added)
    return time.process_time() - began, answers


class Cutting:
    """Orders for some widths, and the patterns that column generation finds: each its rows and its counts there."""

    def __init__(self, turns):
        random = np.random.default_rng(0)
        self.widths = random.choice(np.arange(ROLL // 20, ROLL // 2), WIDTHS, replace=False)
        self.orders = random.integers(10, 100, WIDTHS).astype(float)
        self.patterns, highs = [], self.start()
        while len(self.patterns) < turns and (pattern := self.best_pattern(highs.getSolution().row_dual)) is not None:
            rows = np.flatnonzero(pattern).astype(np.int32)
            self.patterns.append((rows, pattern[rows]))
            highs.addCol(1, 0, np.inf, len(rows), rows, pattern[rows])
            highs.run()

    def start(self):
        highs = quiet_highs()
        for row, (width, order) in enumerate(zip(self.widths, self.orders, strict=True)):
            highs.addVar(0, np.inf)
            highs.changeColCost(row, 1)
            highs.addRow(order, np.inf, 1, np.array([row], np.int32), np.array([ROLL // width], float))
        highs.run()
        return highs

    def best_pattern(self, prices):
        """By dynamic programming over the used length; None if it is worth no more than its roll."""
        worth, last, prices = np.zeros(ROLL + 1), np.full(ROLL + 1, -1), np.array(prices)
        for length in range(self.widths.min(), ROLL + 1):
            options = np.where(self.widths <= length, worth[length - self.widths] + prices, 0)
            worth[length], last[length] = options.max(), options.argmax()
        pattern, length = np.zeros(WIDTHS), ROLL
        while worth[length] > 0:
            pattern[last[length]] += 1
            length -= self.widths[last[length]]
        return pattern if worth[ROLL] > 1 + 1e-7 else None

    def on_highspy(self):
        highs = self.start()
        answers, began = [], time.process_time()
        for rows, counts in self.patterns:
            highs.addCol(1, 0, np.inf, len(rows), rows, counts)
            highs.run()
            answers.append((highs.getObjectiveValue(), np.array(highs.getSolution().row_dual)[0]))
        return time.process_time() - began, answers

    def on_linform(self, backend):
        model = lf.Model()
        plain = model.variables(WIDTHS, lb=0)
        orders = model.add(ROLL // self.widths * plain >= self.orders)
        model.minimize(plain.sum())
        model.solve(backend)
        each, patterns = list(orders), [(rows.tolist(), counts.tolist()) for rows, counts in self.patterns]
        answers, began = [], time.process_time()
        for rows, counts in patterns:
            model.variable(lb=0, cost=1, column={each[row]: count for row, count in zip(rows, counts, strict=True)})
            solution = model.solve(backend)
            answers.append((solution.objective, solution.dual(orders)[0]))
        return time.process_time() - began, answers


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("edits", nargs="*", default=EDITS, help=f"some of {', '.join(EDITS)}")
    parser.add_argument("--turns", type=int, default=1000, help="column generation may end sooner")
    parser.add_argument("--repeats", type=int, default=5, help="the best of so many runs counts")
    arguments = parser.parse_args()
    if unknown := set(arguments.edits) - set(EDITS):
        parser.error(f"there is no edit named {min(unknown)}")
    plan = Plan(arguments.turns)
    cutting = Cutting(arguments.turns) if "column" in arguments.edits else None
    print("CPU microseconds for one edit and re-solve")
    print(f"{'edit':14}{'highspy':>9}{'highs':>17}{'simplex':>17}")
    for edit in arguments.edits:
        runs = [
            (cutting.on_highspy(), cutting.on_linform("highs"), cutting.on_linform("simplex"))
            if edit == "column"
            else (on_highspy(plan, edit), on_linform(plan, edit, "highs"), on_linform(plan, edit, "simplex"))
            for _ in range(arguments.repeats)
        ]
        (peer, expected), *ours = (min(contender) for contender in zip(*runs, strict=True))
        for _, answers in ours:
            np.testing.assert_allclose(np.array(answers)[:, 0], np.array(expected)[:, 0], rtol=1e-7)
        scale = 1e6 / len(expected)
        cells = "".join(f"{scale * seconds:9.0f} ({seconds / peer:.2f}×)" for seconds, _ in ours)
        print(f"{edit:14}{scale * peer:9.0f}{cells}")


if __name__ == "__main__":
    main()
