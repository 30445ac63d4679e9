"""A loop of edits and re-solves of a 100-row model, beside the same loop written directly on highspy.

Each turn makes one edit, solves, and reads the objective and one value. The target is at most twice highspy's time.
"""

import argparse
import time

import highspy
import numpy as np

import linform as lf

ROWS, COLUMNS, DENSITY = 100, 150, 0.05
TARGET = 2.0
EDITS = ("side", "bound", "cost", "row")


class Plan:
    """A random production plan, max cᵀx with Ax ≤ b and 0 ≤ x ≤ 10, and the edits to make to it."""

    def __init__(self, turns):
        random = np.random.default_rng(0)
        used = random.random((ROWS, COLUMNS)) < DENSITY
        self.rows = [(np.flatnonzero(row).astype(np.int32), random.uniform(1, 9, row.sum())) for row in used]
        self.sides, self.costs = random.uniform(50, 100, ROWS).tolist(), random.uniform(1, 9, COLUMNS).tolist()
        places, factors = random.integers(ROWS, size=turns), random.uniform(0.5, 1.5, turns)
        self.edits = list(zip(places.tolist(), factors.tolist(), strict=True))


def on_highspy(plan, edit):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.addVars(COLUMNS, np.zeros(COLUMNS), np.full(COLUMNS, 10.0))
    highs.changeColsCost(COLUMNS, np.arange(COLUMNS, dtype=np.int32), np.array(plan.costs))
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    for (columns, values), side in zip(plan.rows, plan.sides, strict=True):
        highs.addRow(-np.inf, side, len(columns), columns, values)
    highs.run()
    answers, began = [], time.process_time()
    for place, factor in plan.edits:
        if edit == "side":
            highs.changeRowBounds(place, -np.inf, factor * plan.sides[place])
        elif edit == "bound":
            highs.changeColBounds(place, 0, 4 * factor)
        elif edit == "cost":
            highs.changeColCost(place, factor * plan.costs[place])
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
    x = [model.variable(lb=0, ub=10) for _ in range(COLUMNS)]
    totals = [lf.sum(float(value) * x[column] for column, value in zip(*row, strict=True)) for row in plan.rows]
    rows = [model.add(total <= side) for total, side in zip(totals, plan.sides, strict=True)]
    model.maximize(lf.sum(cost * variable for cost, variable in zip(plan.costs, x, strict=True)))
    model.solve(backend)
    costs = list(plan.costs)
    answers, began = [], time.process_time()
    for place, factor in plan.edits:
        if edit == "side":
            rows[place].rhs = factor * plan.sides[place]
        elif edit == "bound":
            x[place].ub = 4 * factor
        elif edit == "cost":
            change = factor * plan.costs[place] - costs[place]
            costs[place] += change
            model.maximize(model.objective + change * x[place])
        else:
            added = model.add(totals[place] <= factor * plan.sides[place])
        solution = model.solve(backend)
        answers.append((solution.objective, solution[x[place]]))
        if edit == "row":
            model.remove(added)
    return time.process_time() - began, answers


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--turns", type=int, default=1000)
    parser.add_argument("--repeats", type=int, default=5, help="the best of so many runs counts")
    arguments = parser.parse_args()
    plan = Plan(arguments.turns)
    print(f"CPU seconds for {arguments.turns} edits and re-solves; the target is {TARGET:g}× highspy")
    print(f"{'edit':6}{'highspy':>9}{'highs':>17}{'simplex':>17}")
    for edit in EDITS:
        runs = [
            (on_highspy(plan, edit), on_linform(plan, edit, "highs"), on_linform(plan, edit, "simplex"))
            for _ in range(arguments.repeats)
        ]
        (peer, expected), *ours = (min(contender) for contender in zip(*runs, strict=True))
        for _, answers in ours:
            np.testing.assert_allclose(np.array(answers)[:, 0], np.array(expected)[:, 0], rtol=1e-7)
        print(f"{edit:6}{peer:9.3f}" + "".join(f"{seconds:9.3f} ({seconds / peer:.2f}×)" for seconds, _ in ours))


if __name__ == "__main__":
    main()
