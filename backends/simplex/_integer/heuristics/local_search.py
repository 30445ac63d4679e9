"""Finds and improves points without the relaxation: fix and propagate gives starts, and feasibility jump goes on."""

import math
from functools import cached_property

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.heuristics.annealing import Annealer
from linform.backends.simplex._integer.heuristics.fixing import fix_and_propagate
from linform.backends.simplex._integer.heuristics.jump import Jumper
from linform.backends.simplex._integer.heuristics.penalties import Penalties
from linform.backends.simplex._integer.propagation.domain import Domain
from linform.backends.simplex._integer.relaxation.completion import complete
from linform.backends.simplex._integer.relaxation.run import Run
from linform.transforms._types import Floats, Indices

# Where an attempt starts: at the bounds nearest zero, or by fixing each integer on the side that fewer rows object to,
# high with the cheapest first, as in the last attempt, or near the relaxed point.
ZERO, LOCKS, CHEAPEST, LAST, RELAXED = RULES = range(5)


class LocalSearch:
    """Takes the rules in turn until there is an incumbent, and then works on that. It lasts for one run."""

    def __init__(self, run: Run, seed: int) -> None:
        self.run, self.random = run, np.random.default_rng(seed)
        run.budget.work += parameters.LOCAL_SETUP_CHARGE + parameters.LOCAL_SETUP_CHARGE_PER_NONZERO * self._size()
        self.penalties = Penalties(run.problem)
        self.jumper = Jumper(self.penalties, run.budget, seed)
        self.domain = Domain(run.problem)
        self.attempts = 0
        # The work that is left for the jumps of the present attempt.
        self.remaining = 0.0
        # The multiple of a turn's work that the next run of annealing gets.
        self.stretch = parameters.ANNEALING_GROWTH
        # The objective of the incumbent that the jumper has found or started from.
        self.followed = math.inf

    def _size(self) -> int:
        return int(self.run.problem.lp.A.nnz + self.run.problem.columns)

    def search(self, work: float, relaxed: Floats | None = None) -> bool:
        """Spends about this much work at most. True if the incumbent improved."""
        run, budget = self.run, self.run.budget
        before, end = run.incumbent.objective, budget.work + work
        while run.guide is None and budget.work < end and not budget.stop() and not self.domain.infeasible:
            if self.remaining <= 0:
                self._attempt(end, relaxed)
            else:
                jumps = min(self.remaining, end - budget.work)
                self.remaining -= jumps
                self._jump(jumps)
        if (
            run.guide is not None
            and budget.work < end
            and (before < math.inf or run.incumbent.objective < self.followed)
        ):
            if run.incumbent.objective < self.followed:
                self.jumper.start_at(run.guide)
                self.followed = run.incumbent.objective
            self._jump(end - budget.work if before < math.inf else min(end - budget.work, self._patience()))
        return run.incumbent.objective < before

    def anneal(self, work: float, most: float) -> None:
        """One run from the incumbent. After a failure the next is longer, up to the most work."""
        run = self.run
        acceptance = math.exp(self.random.uniform(*np.log(parameters.FIRST_ACCEPTANCE)))
        work = max(min(self.stretch * work, most), work)
        x = self.annealer.search(run.guide, run.cutoff(), work, acceptance)
        if x is not None:
            self._offer(x)
        elif work < most:
            self.stretch *= parameters.ANNEALING_GROWTH

    @cached_property
    def annealer(self) -> Annealer:
        return Annealer(self.penalties, self.run.budget, int(self.random.integers(2**31)))

    def closest(self) -> Floats:
        """The point of the present attempt that breaks the fewest sides."""
        return self.penalties.with_slacks(np.array(self.jumper.closest))

    def _patience(self) -> float:
        return parameters.JUMP_PATIENCE * self._size()

    def _attempt(self, end: float, relaxed: Floats | None) -> None:
        budget = self.run.budget
        rounds, rule = divmod(self.attempts, len(RULES))
        self.attempts += 1
        budget.work += parameters.ATTEMPT_CHARGE
        x, order = self._start(rule, rounds > 0, relaxed)
        fixed = rule != ZERO and fix_and_propagate(self.domain, budget, x, order, end - budget.work, True)
        if fixed and self._complete(x):
            return
        self.jumper.start_at(x)
        self.remaining = parameters.ATTEMPT_WORK * parameters.ATTEMPT_GROWTH**rounds * self._size()

    def _start(self, rule: int, shuffled: bool, relaxed: Floats | None) -> tuple[Floats, Indices]:
        """The values to aim for, and the order in which to fix the integers."""
        problem = self.run.problem
        lp, order = problem.lp, problem.integers
        if shuffled:
            order = self.random.permutation(order)
        zero = np.clip(0.0, lp.lb, lp.ub)
        low, high = (
            np.where(lp.integer & (np.abs(bound) < parameters.FAR_START), bound, zero) for bound in (lp.lb, lp.ub)
        )
        if rule == ZERO:
            return zero, order
        if rule == LOCKS:
            lean = problem.locks[1::2] - problem.locks[::2]
            return np.where(np.where(lean == 0, lp.c < 0, lean > 0), high, low), order
        if rule == CHEAPEST:
            return high, order[np.argsort((lp.c / np.maximum(problem.locks[1::2], 1))[order], kind="stable")]
        if rule == RELAXED and relaxed is not None:
            x = relaxed + lp.integer * self.random.uniform(-parameters.FIXING_NOISE, parameters.FIXING_NOISE, len(zero))
        else:
            x = self.jumper.point()
        # Raising a column decides more than leaving it at its bound does.
        return x, order[np.argsort(-np.minimum(x - low, 1.0)[order], kind="stable")]

    def _jump(self, work: float) -> None:
        x = self.jumper.search(self.run.cutoff(), work, self._patience())
        if x is not None:
            self._offer(x)
            self.followed = self.run.incumbent.objective

    def _offer(self, x: Floats) -> None:
        x = self.penalties.with_slacks(x)
        self.run.offer(x)
        if (~self.run.problem.whole & (self.penalties.lower < self.penalties.upper)).any():
            self._complete(x)

    def _complete(self, x: Floats) -> bool:
        """Offers the best point with these integers."""
        point, _ = complete(self.run.problem.lp, self.run.conditions, x, self.run.budget)
        return point is not None and self.run.offer(point)
