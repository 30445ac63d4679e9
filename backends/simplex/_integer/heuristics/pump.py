"""The feasibility pump (Fischetti, Glover and Lodi, 2005): round, find the nearest relaxed point, and repeat."""

import math

import numpy as np

from linform.backends.simplex._integer import outcome
from linform.backends.simplex._integer.arrays import rebounded
from linform.backends.simplex._integer.heuristics.rounding import Rounder
from linform.backends.simplex._integer.program import Program
from linform.backends.simplex._integer.relaxation import Relaxation

MOST_ROUNDS = 60
# The true objective's weight shrinks by this factor each round.
FADE = 0.8


def pump(relaxation: Relaxation, rounder: Rounder, random: np.random.Generator, work: float) -> None:
    """Looks for a first feasible point. The relaxation must be solved again afterwards."""
    problem, effort, domain = relaxation.stage.problem, relaxation.effort, relaxation.domain
    lp, integers = problem.lp, problem.integers
    lower, upper = domain.bounds()
    program = Program(rebounded(lp, lp.integer, lower, upper), effort)
    columns, rows = relaxation.program.basis()
    program.engine.set_basis(columns, rows[: problem.rows].copy())
    costs = lp.c * math.sqrt(len(integers)) / (np.linalg.norm(lp.c) or 1.0)
    x = relaxation.x_array.copy()
    seen = set()
    work += effort.work
    for turn in range(1, MOST_ROUNDS):
        target = x + np.where(lp.integer, random.uniform(-0.1, 0.1, len(x)), 0.0)
        distance = np.abs(x - np.rint(x))[integers]
        if (key := np.rint(x[integers]).tobytes()) in seen:
            # The pump is cycling, so the most fractional columns are rounded the other way.
            flipped = integers[np.argsort(-distance - random.uniform(0, 0.3, len(integers)))[: random.integers(5, 20)]]
            away = np.sign(x - np.rint(x) + np.where(x >= upper, -1e-9, 1e-9))
            target[flipped] = (np.rint(x) + away)[flipped]
        seen.add(key)
        order = integers[np.argsort(np.where(x[integers] > lower[integers] + 1e-6, distance, 1.0), kind="stable")]
        if rounder.round_and_solve(target, order) or effort.work > work or effort.stop():
            return
        mark = domain.size
        rounder.fix_near(target, order)
        rounded = np.clip(np.rint(target), *domain.bounds())
        domain.undo(mark)
        pull = np.where(rounded <= lower, 1.0, np.where(rounded >= upper, -1.0, 0.0))
        objective = (1 - FADE**turn) * np.where(lp.integer, pull, 0.0) + FADE**turn * costs
        for column, cost in enumerate(objective.tolist()):
            program.engine.set_cost(column, cost)
        effort.work += 1e5 + 100 * len(x)
        if effort.solve(program.engine, 1000 + 5 * problem.rows, math.inf) != outcome.SOLVED:
            return
        program.engine.get_x(x)
