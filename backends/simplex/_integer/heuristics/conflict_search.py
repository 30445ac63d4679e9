"""Chooses the order and the values that the backjumping search starts from."""

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.heuristics.backjumping import Backjumper
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.backends.simplex._integer.relaxation.run import Run
from linform.transforms._types import Floats


class ConflictSearch:
    """Lasts for one run."""

    def __init__(self, run: Run, random: np.random.Generator) -> None:
        self.run, self.random = run, random
        run.budget.work += parameters.LOCAL_SETUP_CHARGE_PER_NONZERO * run.problem.lp.A.nnz
        self.backjumper = Backjumper(Relaxation(Run(run.problem, run.way_back, run.incumbent, run.budget, run.safe)))
        self.turns = 0

    def is_exhausted(self) -> bool:
        """Whether it has proved that no point beats the incumbent."""
        return self.backjumper.relaxation.domain.refuted

    def find(self, work: float, points: list[Floats]) -> None:
        """Looks for a first point. Now and then it starts afresh near the next of these."""
        starts, turn = divmod(self.turns, parameters.TURNS_PER_START)
        self.turns += 1
        if turn == 0:
            self._aim_at(points[starts % len(points)])
        if (x := self.backjumper.search(work, False)) is not None:
            self.run.offer(x)

    def improve(self, work: float) -> None:
        """Stays near the incumbent. On every other turn, the columns with a cost try their cheaper bounds first."""
        run, lp = self.run, self.run.problem.lp
        end = run.budget.work + work
        self.turns += 1
        while run.budget.work < end:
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
