"""Chooses the order and the values that the backjumping search starts from."""

import math

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.heuristics.backjumping import Backjumper
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.backends.simplex._integer.relaxation.run import Run
from linform.transforms._types import Floats


class _Demanding(Run):
    """Asks for a clear gain. Within the tolerances, propagation could not tell the incumbent from a better point."""

    gap = 0.0

    def cutoff(self) -> float:
        best = self.incumbent.objective
        if best == math.inf:
            return best
        least = parameters.LEAST_DEMAND * max(abs(best), self.incumbent.unit)
        return min(super().cutoff(), best - max(parameters.DEMANDED_GAP * self.gap * abs(best), least))


class ConflictSearch:
    """Lasts for one run."""

    def __init__(self, run: Run, random: np.random.Generator, gap: float) -> None:
        self.run, self.random = run, random
        run.budget.work += parameters.LOCAL_SETUP_CHARGE_PER_NONZERO * run.problem.lp.A.nnz
        own = _Demanding(run.problem, run.way_back, run.incumbent, run.budget, run.safe)
        own.gap = gap
        self.backjumper = Backjumper(Relaxation(own))
        self.turns = 0
        self.proof_work = 0.0

    def is_exhausted(self) -> bool:
        return self.backjumper.relaxation.domain.refuted

    def bound(self) -> float:
        """What it has proved once it is exhausted. That is infinite if no point beats the incumbent."""
        cutoff = self.backjumper.relaxation.cutoff
        return cutoff if cutoff < self.run.cutoff() else math.inf

    def find(self, work: float, points: list[Floats]) -> None:
        """Looks for a first point. Now and then it starts afresh near the next of these."""
        starts, turn = divmod(self.turns, parameters.TURNS_PER_START)
        self.turns += 1
        if turn == 0:
            self._aim_at(points[starts % len(points)])
        if (x := self.backjumper.search(work, False)) is not None:
            self.run.offer(x)

    def is_worth_proving(self, spent: float) -> bool:
        """Whether it has had less than its share of the work as a proof, which few costs and short nogoods promise."""
        nogoods, recent = self.backjumper.relaxation.domain.nogoods, parameters.RECENT_NOGOODS
        few = np.count_nonzero(self.run.problem.lp.c) <= parameters.FEW_COSTS
        if self.is_exhausted() or nogoods.count < recent or not few:
            return False
        length = np.median(np.diff(np.asarray(nogoods.start)[nogoods.count - recent : nogoods.count + 1]))
        promise = min(parameters.SHORT_NOGOOD / length, 1.0) ** parameters.PROMISE_POWER
        return bool(self.proof_work < parameters.CONFLICT_PROOF_SHARE * promise * spent)

    def prove(self, work: float) -> None:
        """Goes on from where it stands."""
        start = self.run.budget.work
        if (x := self.backjumper.search(work, False)) is not None:
            self.run.offer(x)
        self.proof_work += max(self.run.budget.work - start, work)

    def improve(self, work: float) -> None:
        """Stays near the incumbent. On every other turn, the columns with a cost try their cheaper bounds first."""
        run, lp = self.run, self.run.problem.lp
        end = run.budget.work + work
        self.turns += 1
        while run.guide is not None and run.budget.work < end:
            target = run.guide
            if self.turns % 2:
                priced = np.flatnonzero(lp.c).astype(np.int32)
                noise = self.random.uniform(parameters.NEIGHBOURHOOD_NOISE, 1.0, len(priced))
                self.backjumper.prefer(priced[np.argsort(-noise * np.abs(lp.c[priced]), kind="stable")])
                cheap = np.where(lp.c > 0, lp.lb, lp.ub)
                target = np.where((lp.c != 0) & (np.abs(cheap) < parameters.FAR_START), cheap, target)
            self.backjumper.aim_at(target)
            x = self.backjumper.search(end - run.budget.work, True)
            if x is None or not run.offer(x):
                return

    def _aim_at(self, x: Floats) -> None:
        """Raising a column decides more than leaving it at its bound does, so those come first."""
        lp, integers = self.run.problem.lp, self.run.problem.integers
        self.backjumper.prefer(integers[np.argsort(-np.minimum(x - lp.lb, 1.0)[integers], kind="stable")])
        self.backjumper.aim_at(x)
