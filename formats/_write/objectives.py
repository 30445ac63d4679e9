"""Ranked objectives as Gurobi, CPLEX and Xpress state them: one sense, and a priority and a weight for each."""

from collections.abc import Sequence

import numpy as np

from linform.formats._conventions import CONSTANT_COLUMN, CONSTANT_HINT, HINT
from linform.formats._write.escaping import respell
from linform.formats._write.layout import Layout, Rank
from linform.transforms._names import unused
from linform.transforms._objectives import Objective


def state_ranking(problem: Layout, later: Sequence[Objective]) -> None:
    """Fills in `problem.ranking`. A file gives each tolerance with the objective that yields, so one rank earlier.

    A column fixed at 1 carries the constants. It is integer if there is a tolerance, because without integers Gurobi
    and Xpress apply that to reduced costs.
    """
    constants = [problem.offset, *(objective.constant for objective in later)]
    costs = [problem.c]
    for objective in later:
        costs.append(np.zeros(len(problem.c)))
        costs[-1][objective.columns] = objective.values
    integer = not problem.integer.any() and any(objective.tolerance or objective.absolute for objective in later)
    if integer or any(constants) or not problem.columns:
        name = unused(CONSTANT_COLUMN, problem.columns)
        problem.comments.append(HINT + CONSTANT_HINT + name)
        problem.add_fixed_column(name, problem.offset, integer)
        problem.offset = 0.0
        costs = [np.append(vector, constant) for vector, constant in zip(costs, constants, strict=True)]

    wanted = ["obj", *(objective.name or f"obj{rank}" for rank, objective in enumerate(later, 2))]
    weights = [1, *(1 if objective.maximize == problem.maximize else -1 for objective in later)]
    tolerances = [*((objective.absolute, objective.tolerance) for objective in later), (0.0, 0.0)]
    taken = set(problem.rows)
    for rank, name in enumerate(respell(wanted, problem.spelling)):
        taken.add(name := unused(name, taken))
        problem.ranking.append(Rank(name, costs[rank], len(wanted) - rank, weights[rank], *tolerances[rank]))
