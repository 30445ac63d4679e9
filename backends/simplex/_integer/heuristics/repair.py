"""Repairs a point that breaks a few rows, by small searches that lower the violation (Munguía and others, 2018).

Each broken row gets a slack column, and the integers far from the broken rows are fixed. The continuous columns are
always free, so this mends what a search that moves one column at a time cannot: flows through many equations.
"""

import numpy as np
import scipy.sparse

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.heuristics.links import Links
from linform.backends.simplex._integer.heuristics.sub_search import Host, SubSearch
from linform.backends.simplex._integer.relaxation.run import Run
from linform.transforms._forms import General
from linform.transforms._types import Floats, Indices, Mask


class Repair:
    """Keeps its point from one turn to the next, and lasts for one run."""

    def __init__(self, host: Host, run: Run) -> None:
        self.run, self.random = run, host.random
        self.search = SubSearch(host, parameters.SMALL_SUB_MIP_WORK_SHARE)
        self.links = Links(run.problem.lp.A, run.budget)
        self.x: Floats | None = None
        self.failures = self.starts = 0

    def needs_start(self) -> bool:
        return self.x is None or self.failures >= parameters.REPAIR_FAILURES

    def start_at(self, points: list[Floats]) -> None:
        """Takes the point that breaks the fewest rows, and each in turn after that."""
        lp = self.run.problem.lp
        points = [np.clip(np.where(lp.integer, np.rint(x), x), lp.lb, lp.ub) for x in points]
        points.sort(key=lambda x: len(self._broken(x)[0]))
        self.x, self.failures = points[self.starts % len(points)], 0
        self.starts += 1
        self.search.width = parameters.FIRST_WIDTH

    def take_turn(self) -> None:
        assert self.x is not None
        broken, excess = self._broken(self.x)
        if len(broken):
            # Each slack is 1 at the present point, whatever the scale of its row.
            found = Incumbent(self._elastic(self.x, broken, excess), len(broken) - parameters.LEAST_REPAIR)
            self.search.solve(found)
            self.failures += found.x is None
            if found.x is None:
                return
            self.x = found.x[: len(self.x)]
        if not len(self._broken(self.x)[0]):
            self.run.repair(self.x)
            self.x = None

    def _broken(self, x: Floats) -> tuple[Indices, Floats]:
        """The rows that the point breaks, and by how much each is too high."""
        lp = self.run.problem.lp
        activity = lp.A @ x
        excess = activity - np.clip(activity, lp.row_lb, lp.row_ub)
        broken = np.flatnonzero(np.abs(excess) > parameters.REPAIR_TOLERANCE).astype(np.int32)
        return broken, excess[broken]

    def _elastic(self, x: Floats, broken: Indices, excess: Floats) -> General:
        lp, count = self.run.problem.lp, len(broken)
        free = self._near(broken) | ~lp.integer
        slacks = scipy.sparse.csr_array((-excess, (broken, np.arange(count))), shape=(len(lp.row_lb), count))
        self.run.budget.work += parameters.ENGINE_CHARGE_PER_NONZERO * lp.A.nnz
        return General(
            np.append(np.zeros(len(x)), np.ones(count)),
            scipy.sparse.hstack([lp.A, slacks], format="csr"),
            lp.row_lb,
            lp.row_ub,
            np.append(np.where(free, lp.lb, x), np.zeros(count)),
            np.append(np.where(free, lp.ub, x), np.full(count, float(count))),
            np.append(lp.integer, np.zeros(count, bool)),
        )

    def _near(self, broken: Indices) -> Mask:
        """The integers to free, around some of the broken rows."""
        problem = self.run.problem
        integers, chances = problem.integers, np.zeros(problem.rows)
        count = len(broken) if not self.failures else self.random.integers(1, len(broken) + 1)
        chances[self.random.choice(broken, count, replace=False)] = 1.0
        noise = self.random.uniform(parameters.NEIGHBOURHOOD_NOISE, 1.0, len(integers))
        order = integers[np.lexsort((noise, -noise * self.links.from_rows(chances)[integers]))]
        near = np.zeros(problem.columns, bool)
        near[order[: int(self.search.width * parameters.REPAIR_UNIT * len(integers)) + 1]] = True
        return near
