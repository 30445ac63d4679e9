"""The feasibility pump (Fischetti, Glover and Lodi, 2005): round, find the nearest relaxed point, and repeat."""

import math

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common import outcome
from linform.backends.simplex._integer.common.problem import rebounded
from linform.backends.simplex._integer.heuristics.rounding import Rounder
from linform.backends.simplex._integer.relaxation.program import Program
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.transforms._types import Floats


def pump(relaxation: Relaxation, rounder: Rounder, x: Floats, random: np.random.Generator, work: float) -> None:
    """Looks for a first feasible point near `x`. The relaxation must be solved again afterwards."""
    problem, budget, domain = relaxation.run.problem, relaxation.budget, relaxation.domain
    lp, integers = problem.lp, problem.integers
    lower, upper = domain.bounds()
    program = Program(rebounded(lp, lp.integer, lower, upper), budget)
    columns, rows = relaxation.program.engine.basis()
    program.engine.set_basis(columns, rows[: problem.rows].copy())
    costs = lp.c * math.sqrt(len(integers)) / (np.linalg.norm(lp.c) or 1.0)
    x = x.copy()
    seen = set()
    work += budget.work
    for turn in range(1, parameters.PUMP_ROUNDS):
        target = x + np.where(lp.integer, random.uniform(-parameters.PUMP_NOISE, parameters.PUMP_NOISE, len(x)), 0.0)
        distance = np.abs(x - np.rint(x))[integers]
        if (key := np.rint(x[integers]).tobytes()) in seen:
            # The pump is cycling, so the most fractional columns are rounded the other way.
            noisy = distance + random.uniform(0, parameters.PUMP_FLIP_NOISE, len(integers))
            flipped = integers[np.argsort(-noisy)[: random.integers(*parameters.PUMP_FLIPS)]]
            away = np.sign(x - np.rint(x) + np.where(x >= upper, -parameters.PUMP_NUDGE, parameters.PUMP_NUDGE))
            target[flipped] = (np.rint(x) + away)[flipped]
        seen.add(key)
        raised = x[integers] > lower[integers] + parameters.PUMP_AT_BOUND
        order = integers[np.argsort(np.where(raised, distance, 1.0), kind="stable")]
        if rounder.round_and_solve(target, order) or budget.work > work or budget.stop():
            return
        mark = domain.size
        rounder.fix_near(target, order)
        rounded = np.clip(np.rint(target), *domain.bounds())
        domain.undo(mark)
        pull = np.where(rounded <= lower, 1.0, np.where(rounded >= upper, -1.0, 0.0))
        weight = parameters.PUMP_FADE**turn
        objective = (1 - weight) * np.where(lp.integer, pull, 0.0) + weight * costs
        for column, cost in enumerate(objective.tolist()):
            program.engine.set_cost(column, cost)
        budget.work += parameters.PUMP_CHARGE + parameters.PUMP_CHARGE_PER_COLUMN * len(x)
        limit = parameters.PUMP_ITERATIONS + parameters.PUMP_ITERATIONS_PER_ROW * problem.rows
        if budget.solve(program.engine, limit, math.inf) != outcome.SOLVED:
            return
        program.engine.get_x(x)
