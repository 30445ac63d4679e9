"""The rows of the relaxation, cuts included, and the simplex engine that holds them."""

from collections.abc import Callable

import numpy as np
import scipy.sparse

from linform.backends._contract import BASIC
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._lp.choice import Choice, may_switch
from linform.backends.simplex._revised.engine import Engine
from linform.transforms._forms import General
from linform.transforms._types import Floats, Indices, Mask, Sparse


class Program:
    """The problem's own rows come first, then the cuts."""

    def __init__(self, lp: General, budget: Budget, careful: bool = False) -> None:
        self.lp = lp
        self.budget = budget
        self.matrix, self.row_lb, self.row_ub = lp.A, lp.row_lb, lp.row_ub
        self.own_rows = len(lp.row_lb)
        # Each cut's place in the pool of cuts; or −1 − k for lazy row k, which comes and goes as they do.
        self.cuts = np.zeros(0, np.int32)
        self.careful = careful
        self.poll: Callable[[], object] = budget.poll
        self.engine = self._build(lp.lb, lp.ub)
        self.engine.careful = careful

    def _build(self, lower: Floats, upper: Floats) -> Engine:
        self.budget.work += parameters.ENGINE_CHARGE + parameters.ENGINE_CHARGE_PER_NONZERO * self.matrix.nnz
        engine = Engine(self.lp.c, self.matrix, self.row_lb, self.row_ub, lower, upper, self.budget.settings)
        engine.watch(self.budget.poll)
        return engine

    def watch(self, poll: Callable[[], object]) -> None:
        """Names what every method calls now and then, in place of the budget's `poll`."""
        self.poll = poll
        self.engine.watch(poll)

    def choose_method(self, cutoff: float) -> None:
        """Makes the first solve of a large problem by the quickest method, so that the engine has only to confirm it.

        A search with a limit on its work keeps to the simplex method, whose unfinished work is not all lost.
        """
        budget = self.budget
        if may_switch(self.lp, budget.settings) and budget.allowance() > 0:
            choice = Choice(self.lp, budget.settings)
            # Any further threads belong to the search.
            choice.stop, choice.threads = self.poll, 1
            choice.solve(self.engine, budget.allowance(), cutoff - self.lp.offset)
            budget.charge(choice.iterations, choice.work)
            self.engine.watch(self.poll)

    def solve_afresh(self, lower: Floats, upper: Floats, cutoff: float) -> int:
        """Solves with a new engine within these bounds, which is the cure for numerical trouble."""
        self.engine = self._build(lower, upper)
        self.engine.careful = True
        result = self.budget.solve(self.engine, np.inf, cutoff)
        self.engine.careful = self.careful
        return result

    def add_cuts(self, places: Indices, matrix: Sparse, limits: Floats) -> None:
        free = np.full(len(limits), -np.inf)
        self.engine.add_rows(matrix, free, limits)
        self.matrix = scipy.sparse.vstack([self.matrix, matrix], format="csr")
        self.row_lb, self.row_ub = np.concatenate([self.row_lb, free]), np.concatenate([self.row_ub, limits])
        self.cuts = np.concatenate([self.cuts, places])

    def slack_cuts(self) -> Mask:
        """The cuts that the current basis does not rest on."""
        slack: Mask = self.engine.basis()[1][self.own_rows :] == BASIC
        return slack

    def long_cuts(self) -> Mask:
        long: Mask = np.diff(self.matrix.indptr)[
            self.own_rows :
        ] > parameters.LONG_CUT + parameters.LONG_CUT_SHARE * len(self.lp.c)
        return long

    def drop_cuts(self, dropped: Mask) -> None:
        if dropped.any():
            kept = np.concatenate([np.ones(self.own_rows, bool), ~dropped])
            self.engine.delete_rows(~kept)
            self.matrix, self.row_lb, self.row_ub = self.matrix[kept], self.row_lb[kept], self.row_ub[kept]
            self.cuts = self.cuts[~dropped]
