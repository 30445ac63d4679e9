"""The feasibility pump (Fischetti, Glover and Lodi, 2005): round, find the nearest relaxed point, and repeat.

The rounding propagates (Fischetti and Salvagnin, 2009), and the true objective fades out (Achterberg and Berthold,
2007). The pump has an engine of its own, without cuts.
"""

import math

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common import outcome
from linform.backends.simplex._integer.heuristics.fixing import fix_and_propagate
from linform.backends.simplex._integer.propagation.domain import Domain
from linform.backends.simplex._integer.relaxation.program import Program
from linform.backends.simplex._integer.relaxation.run import Run
from linform.transforms._types import Floats, Indices


class Pump:
    """Goes on from one turn to the next, and lasts for one run. It starts from the run's solved relaxation."""

    def __init__(self, run: Run, x: Floats, random: np.random.Generator) -> None:
        self.run, self.x, self.random = run, x.copy(), random
        problem = run.problem
        self.domain = Domain(problem)
        self.engine = Program(problem.lp, run.budget).engine
        columns, rows = run.program.engine.basis()
        self.engine.set_basis(columns, rows[: problem.rows].copy())
        self.costs = problem.lp.c * math.sqrt(len(problem.integers)) / (np.linalg.norm(problem.lp.c) or 1.0)
        self.weight = 1.0
        self.rounded = np.full(len(x), math.nan)
        self.seen: set[int] = set()

    def take_turn(self, work: float) -> None:
        run, budget = self.run, self.run.budget
        end = budget.work + work
        while run.guide is None and budget.work < end and not budget.stop():
            budget.work += parameters.PUMP_CHARGE + parameters.PUMP_CHARGE_PER_COLUMN * len(self.x)
            fractional = np.abs(self.x - np.rint(self.x))[run.problem.integers].sum()
            if self._round() and (fractional < parameters.PUMP_NEAR or run.problem.lp.integer.all()):
                run.repair(self.rounded)
            if run.guide is None:
                self._project()

    def _round(self) -> bool:
        """Rounds the point in a way that it has not before. True if propagation refutes none of it."""
        x, random, integers, lp = self.x, self.random, self.run.problem.integers, self.run.problem.lp
        distance = np.abs(x - np.rint(x))[integers]
        raised = x[integers] > lp.lb[integers] + parameters.PUMP_AT_BOUND
        order = integers[np.argsort(np.where(raised, distance, 1.0), kind="stable")]
        target = x + lp.integer * random.uniform(-parameters.PUMP_NOISE, parameters.PUMP_NOISE, len(x))
        complete = self._fix(target, order)
        if hash(tuple(self.rounded[integers].tolist())) in self.seen:
            # The pump is cycling, so the columns that are furthest from their roundings move first, and the other way.
            miss = (x - self.rounded)[integers]
            noisy = np.abs(miss) * random.uniform(parameters.NEIGHBOURHOOD_NOISE, 1.0, len(miss))
            noisy += random.uniform(0, parameters.PUMP_AT_BOUND, len(miss))
            places = np.argsort(-noisy, kind="stable")[: random.integers(*parameters.PUMP_FLIPS)]
            flipped = integers[places]
            inwards = np.where(self.rounded[flipped] >= lp.ub[flipped], -1.0, 1.0)
            target = self.rounded.copy()
            target[flipped] += np.where(np.abs(miss[places]) > parameters.PUMP_AT_BOUND, np.sign(miss[places]), inwards)
            complete = self._fix(target, np.concatenate([flipped, order]))
        self.seen.add(hash(tuple(self.rounded[integers].tolist())))
        return complete

    def _fix(self, target: Floats, order: Indices) -> bool:
        complete = fix_and_propagate(self.domain, self.run.budget, target, order, math.inf, False)
        self.rounded = np.where(self.run.problem.lp.integer, np.rint(target), target)
        return complete

    def _project(self) -> None:
        """Finds the relaxed point nearest the rounded one. A column between its bounds stays on its side of that."""
        lp, engine, rounded = self.run.problem.lp, self.engine, self.rounded
        pull = np.where(rounded <= lp.lb, 1.0, np.where(rounded >= lp.ub, -1.0, np.sign(self.x - rounded))) * lp.integer
        self.weight *= parameters.PUMP_FADE
        engine.set_all_bounds(np.where(pull > 0, rounded, lp.lb), np.where(pull < 0, rounded, lp.ub))
        engine.set_all_costs((1 - self.weight) * pull + self.weight * self.costs)
        limit = parameters.PUMP_ITERATIONS + parameters.PUMP_ITERATIONS_PER_ROW * len(lp.row_lb)
        if self.run.budget.solve(engine, limit, math.inf) in (outcome.SOLVED, outcome.UNFINISHED):
            engine.get_x(self.x)
