"""Orbital shrinking (Fischetti and Liberti): searches the folded problem, with whole totals of alike integers.

That is a relaxation with no symmetry left, as when identical generators become one that can run several times over, so
its bound holds. Each of its points is *lifted* by a brief search for a point with the same totals. While the lifts
succeed it is simply the better formulation, and its search goes on to the end. Otherwise it gets a small budget.
"""

from __future__ import annotations

import dataclasses
import math
from typing import TYPE_CHECKING

import numpy as np
import scipy.sparse

from linform.backends._proof.points import Point
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._lp.presolve import Folded
from linform.transforms._inputs import canonical
from linform.transforms._names import Names

if TYPE_CHECKING:
    from linform.backends.simplex._integer.search import Search


def shrink(search: Search) -> float:
    """A bound on the search's current run, to which any points are offered."""
    lp, (graph, partition) = search.run.problem.lp, search.symmetry.colouring
    cells = np.asarray(partition.cell)
    shares = (len(np.unique(part)) / max(len(part), 1) for part in (cells, cells[: graph.columns][lp.integer]))
    if not (lp.integer.any() and lp.A.nnz) or min(shares) > parameters.LARGEST_SHRUNK:
        return -math.inf
    folded = Folded(lp, graph, partition, lp.integer)
    if not folded.is_valid:
        return -math.inf
    search.log.say(f"Searching the totals of alike columns: {len(folded.lp.row_lb)} rows, {len(folded.lp.c)} columns")
    found = _Lifter(search, folded)
    bound = search.solve_apart(found, found.budget, search.options.gap)
    found.lift()
    return bound


class _Lifter(Incumbent):
    """The incumbent of the folded problem, which sets the budget of its search by how its points lift."""

    def __init__(self, search: Search, folded: Folded) -> None:
        guide = search.run.guide
        super().__init__(folded.lp, search.incumbent.objective, None if guide is None else folded.totals @ guide)
        self.search, self.folded = search, folded
        self.allowance = parameters.SHRINKING_WORK + parameters.SHRINKING_WORK_PER_NONZERO * folded.lp.A.nnz
        self.budget = search.budget.part(self.allowance)
        self.lifted = self.objective
        self.lifting_work = 0.0
        # The failures that recent successes excuse.
        self.credit = 0

    def take(self, point: Point | None) -> bool:
        taken = super().take(point)
        if taken and self.lifting_work <= parameters.LIFTING_SHARE * self.budget.work:
            self.lift()
        return taken

    def lift(self) -> None:
        search, run = self.search, self.search.run
        if self.x is None or self.objective >= self.lifted:
            return
        start, self.lifted = search.budget.work, self.objective
        shares = self.folded.recover_point(self.x)
        if not (shares % 1.0)[run.problem.integers].any():
            run.offer(shares)
        if not run.is_closed(self.objective):
            lp, totals = run.problem.lp, self.x[self.lp.integer]
            matrix = canonical(scipy.sparse.vstack([lp.A, self.folded.totals[self.lp.integer]], format="csr"))
            row_lb, row_ub = np.append(lp.row_lb, totals), np.append(lp.row_ub, totals)
            lp = lp._replaced(A=matrix, row_lb=row_lb, row_ub=row_ub, _names=Names())
            found = Incumbent(lp, search.incumbent.objective)
            brief = dataclasses.replace(
                search.options,
                node_limit=parameters.LIFTING_NODES,
                work_limit=start + parameters.LIFTING_WORK,
                nested=True,
                primal=False,
            )
            search.solve_nested(found, brief)
            if found.x is not None:
                run.offer(found.x)
        self.lifting_work += search.budget.work - start
        search.log.say(
            f"Totals of value {self.objective:.10g} leave the incumbent at {search.incumbent.objective:.10g}"
        )
        if run.is_closed(self.objective + search.options.gap * abs(self.objective)):
            self.credit = min(self.credit + 1, parameters.LIFTING_CREDIT)
            self.budget.work_limit = math.inf
        elif self.credit > 1:
            self.credit -= 1
        else:
            self.credit = 0
            grace = max(self.allowance, parameters.SHRINKING_GRACE * self.budget.work)
            self.budget.work_limit = min(self.budget.work_limit, grace)
