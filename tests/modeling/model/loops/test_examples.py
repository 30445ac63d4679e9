"""The examples of lazy rows and ranked objectives, against enumeration."""

import itertools
import math
import random
import runpy

import numpy as np
import pytest
import scipy.optimize

from support.backends import SOLVERS
from support.data import ROOT


@pytest.mark.parametrize("backend", SOLVERS)
def test_the_tour_and_its_runner_up_are_the_shortest_of_all(backend, capsys):
    draw = random.Random(1).random
    places = [(100 * draw(), 100 * draw()) for _ in range(8)]
    tours = ((0, *rest, 0) for rest in itertools.permutations(range(1, 8)) if rest[0] < rest[-1])
    lengths = sorted(sum(math.dist(places[a], places[b]) for a, b in itertools.pairwise(tour)) for tour in tours)
    assert runpy.run_path(str(ROOT / "examples" / "tour.py"))["main"](backend, 8) == pytest.approx(lengths[0])
    assert f"next best has the length {lengths[1]:.2f}" in capsys.readouterr().out


def test_the_diet_matches_an_lp_for_each_choice_of_foods():
    goals = runpy.run_path(str(ROOT / "examples" / "goals.py"))
    content = {nutrient: np.array(list(row.values())) for nutrient, row in goals["CONTENT"].items()}
    rows, sides = [-row for row in content.values()], [-goals["NEED"][nutrient] for nutrient in content]
    costs = np.array(list(goals["PRICE"].values())), content["fat g"], -content["protein g"]
    choices = list(itertools.product([(0, 0), (goals["LEAST_PORTIONS"], goals["MOST_PORTIONS"])], repeat=6))
    for cost, share in zip(costs, (goals["COST_TOLERANCE"], goals["FAT_TOLERANCE"], 0), strict=True):
        solved = {bounds: scipy.optimize.linprog(cost, rows, sides, bounds=bounds) for bounds in choices}
        choices = [bounds for bounds, result in solved.items() if result.success]
        best = min((solved[bounds] for bounds in choices), key=lambda result: result.fun)
        rows, sides = [*rows, cost], [*sides, best.fun * (1 + share)]
    for backend in SOLVERS:
        assert goals["main"](backend) == pytest.approx(np.abs(np.array(costs) @ best.x), rel=1e-5)
