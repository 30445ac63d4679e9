"""The rows of the relaxation, cuts included, and the simplex engine that holds them."""

from typing import Any

import numpy as np
import scipy.sparse

from linform.backends._contract import BASIC
from linform.backends.simplex._engine import Engine
from linform.backends.simplex._integer import outcome
from linform.backends.simplex._integer.effort import UNLIMITED, Effort
from linform.transforms._forms import General
from linform.transforms._types import Codes, Floats, Indices, Mask, Sparse

# By the engine's code: optimal, infeasible, unbounded, cutoff, iteration limit, stopped, trouble.
_OUTCOMES = (
    outcome.SOLVED,
    outcome.PRUNED,
    outcome.UNBOUNDED,
    outcome.PRUNED,
    outcome.UNFINISHED,
    outcome.STOPPED,
    outcome.FAILED,
)


class Program:
    """The problem's own rows come first, then the cuts."""

    def __init__(self, lp: General, effort: Effort) -> None:
        self.lp = lp
        self.effort = effort
        self.matrix, self.row_lb, self.row_ub = lp.A, lp.row_lb, lp.row_ub
        self.own_rows = len(lp.row_lb)
        # Each cut's place in the pool.
        self.cuts = np.zeros(0, np.int32)
        self.engine = self._build(lp.lb, lp.ub)

    def _build(self, lower: Floats, upper: Floats) -> Any:
        return Engine(self.lp.c, self.matrix, self.row_lb, self.row_ub, lower, upper, self.effort.settings)

    def solve(self, limit: int, cutoff: float, domain: Any) -> int:
        """Solves from the last basis. A full solve that runs into numerical trouble starts again from nothing."""
        result = self.run(limit, cutoff)
        if result == outcome.FAILED and limit == UNLIMITED:
            lower, upper = domain.bounds()
            whole = self.lp.integer
            self.engine = self._build(np.where(whole, lower, self.lp.lb), np.where(whole, upper, self.lp.ub))
            self.engine.careful = True
            result = self.run(limit, cutoff)
            self.engine.careful = False
        return result

    def run(self, limit: int, cutoff: float) -> int:
        """One call of the engine, counted against the effort."""
        engine, effort = self.engine, self.effort
        iterations, work = engine.iterations, engine.work
        result: int = _OUTCOMES[engine.solve(effort.allowance(limit), cutoff)]
        effort.iterations += engine.iterations - iterations
        effort.work += engine.work - work
        return outcome.STOPPED if result == outcome.UNFINISHED and effort.stop() else result

    def basis(self) -> tuple[Codes, Codes]:
        columns, rows = np.empty(len(self.lp.c), np.int8), np.empty(len(self.row_lb), np.int8)
        self.engine.get_basis(columns, rows)
        return columns, rows

    def add_cuts(self, places: Indices, matrix: Sparse, limits: Floats) -> None:
        free = np.full(len(limits), -np.inf)
        self.engine.add_rows(matrix, free, limits)
        self.matrix = scipy.sparse.vstack([self.matrix, matrix], format="csr")
        self.row_lb, self.row_ub = np.concatenate([self.row_lb, free]), np.concatenate([self.row_ub, limits])
        self.cuts = np.concatenate([self.cuts, places])

    def slack_cuts(self) -> Mask:
        """The cuts that the current basis does not rest on."""
        slack: Mask = self.basis()[1][self.own_rows :] == BASIC
        return slack

    def drop_cuts(self, dropped: Mask) -> None:
        if dropped.any():
            kept = np.concatenate([np.ones(self.own_rows, bool), ~dropped])
            self.engine.delete_rows(~kept)
            self.matrix, self.row_lb, self.row_ub = self.matrix[kept], self.row_lb[kept], self.row_ub[kept]
            self.cuts = self.cuts[~dropped]
