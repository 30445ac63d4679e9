"""The search of a small problem on a heuristic's behalf, and the size that such a problem should have."""

import dataclasses
from typing import Protocol

import numpy as np

from linform.backends._contract import Status
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.common.options import Options
from linform.transforms._types import Floats


class Host(Protocol):
    """The search that the heuristics serve."""

    incumbent: Incumbent
    budget: Budget
    options: Options
    random: np.random.Generator
    bound: float
    restarts: int
    # The root's point, its reduced costs and its objective.
    root: tuple[Floats, Floats, float]

    def checkpoint(self) -> None:
        """Logs a new incumbent, and ends the search if the gap is closed or a limit is reached."""

    def raise_bound(self, bound: float) -> None:
        """Takes a proved bound, which may end the search."""

    def solve_nested(self, found: Incumbent, options: Options) -> tuple[Status, int]:
        """Searches another problem out of the same budget, and gives the number of its nodes too."""


class SubSearch:
    """Serves one kind of problem, which should grow while it proves easy and shrink while it proves hard."""

    def __init__(self, host: Host, share: float) -> None:
        self.host, self.share = host, share
        self.started = host.budget.work
        # The size of the next problem, in units of the caller's choice.
        self.width = parameters.FIRST_WIDTH
        # Multiplies the work of a search. It grows where even the relaxation takes more.
        self.patience = 1.0

    def solve(self, found: Incumbent) -> None:
        """Improves `found` if it can, and adapts the width."""
        budget = self.host.budget
        start = budget.work
        work = parameters.SUB_MIP_WORK + parameters.SUB_MIP_WORK_PER_NONZERO * found.lp.A.nnz
        work = self.patience * work + self.share * (start - self.started)
        options = dataclasses.replace(
            self.host.options,
            node_limit=parameters.SUB_MIP_NODES,
            work_limit=start + work,
            nested=True,
            presolve=True,
            refuting=False,
            primal=False,
        )
        status, nodes = self.host.solve_nested(found, options)
        budget.work += parameters.SUB_MIP_CHARGE
        if status is not Status.node_limit:
            easy = budget.work - start < parameters.EASY_SUB_MIP * work
            self.widen(easy + (found.x is None))
        elif found.x is None:
            self.narrow()
            if not nodes:
                self.patience *= parameters.PATIENCE_GROWTH

    def widen(self, steps: int = 1) -> None:
        self.width = min(self.width * parameters.WIDTH_GROWTH**steps, parameters.LARGEST_WIDTH)

    def narrow(self) -> None:
        narrower = min(self.width, parameters.SHRINKING_WIDTH) / parameters.WIDTH_GROWTH
        self.width = max(narrower, parameters.LEAST_WIDTH)
