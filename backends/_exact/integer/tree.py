"""Depth-first branch and bound in floats, which turns to the exact LP wherever floats prove nothing.

The incumbent is usually optimal from the start. Then every order of search visits the same nodes, and this one needs
the least memory.
"""

import math
from typing import NamedTuple

from linform.backends._exact.budget import ENGINE_WORK
from linform.backends._exact.integer.node import AGAIN, BRANCH, IN_DOUBT
from linform.backends._exact.integer.relaxation import Relaxation
from linform.backends._proof.exact import fractional
from linform.backends._proof.rational import float_below, floor
from linform.transforms._types import Codes

# The work of a node beside that of its LP, in rational operations.
NODE_WORK = 20
# Floats hold the whole numbers up to here, with room to spare.
LARGEST_WHOLE = 2**51
# A path this long, beyond two nodes for each integer column, is creeping along a thin region one unit at a time.
DEEPEST = 5000


class Child(NamedTuple):
    """An open node, as a change to the bounds that the domain had at a mark."""

    mark: int
    # A proved bound on cᵀx.
    bound: float
    depth: int = 0
    column: int = 0
    lower: float = -math.inf
    upper: float = math.inf
    # What Node.solve learns from.
    origin: tuple[int, float, float] = (-1, 0.0, 0.0)
    basis: tuple[Codes, Codes] | None = None


class Tree:
    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation, self.incumbent, self.budget = relaxation, relaxation.incumbent, relaxation.budget
        self.open = [Child(relaxation.domain.size, -math.inf)]
        # Whether the search has met numbers or depths that it cannot handle.
        self.lost = False

    def search(self, work: float) -> bool:
        """Goes on for about this much work, and says whether the proof is complete."""
        budget, node, engine = self.budget, self.relaxation.node, self.relaxation.engine
        end = budget.spent + work
        self.relaxation.update_cutoff()
        try:
            while self.open and not self.lost and budget.spent < end:
                before, iterations = node.work(), engine.iterations
                # The node stays open until its children are known, so that a stop leaves a true bound.
                self.open[-1:] = self._children(self.open[-1])
                budget.iterations += engine.iterations - iterations
                budget.spend(NODE_WORK + (node.work() - before) / ENGINE_WORK)
        finally:
            self.incumbent.raise_bound_on_cost(min((child.bound for child in self.open), default=math.inf))
        return not self.open

    def _children(self, child: Child) -> list[Child]:
        relaxation = self.relaxation
        domain, node = relaxation.domain, relaxation.node
        if child.depth > DEEPEST + 2 * len(relaxation.integers):
            self.lost = True
            return [child]
        domain.undo(child.mark)
        if not domain.restrict(child.column, child.lower, child.upper):
            return []
        if child.basis is not None:
            relaxation.engine.set_basis(*child.basis)
        state = node.solve(*child.origin)
        bound = max(child.bound, node.bound)
        if state == AGAIN:
            return [Child(domain.size, bound, child.depth + 1)]
        self.incumbent.nodes += 1
        if state == BRANCH:
            return self._split(child, bound, node.column, math.floor(node.value), node.value % 1)
        return self._settle(child, bound) if state == IN_DOUBT else []

    def _settle(self, child: Child, bound: float) -> list[Child]:
        relaxation, incumbent = self.relaxation, self.incumbent
        outcome = relaxation.solve_exactly()
        if outcome.x is None or incumbent.excludes(outcome.bound):
            return []
        columns = fractional(outcome.x, relaxation.problem.integer)
        if not columns:
            incumbent.accept(outcome.x)
            relaxation.update_cutoff()
            return []
        x = outcome.x
        column = max(columns, key=lambda j: min(x[j] % 1, -x[j] % 1))
        if abs(x[column]) > LARGEST_WHOLE:
            self.lost = True
            return [child]
        bound = max(bound, float_below(outcome.bound - relaxation.problem.offset))
        return self._split(child, bound, column, int(floor(x[column])), float(x[column] % 1))

    def _split(self, parent: Child, bound: float, column: int, whole: int, part: float) -> list[Child]:
        """Both children, with the one to be taken first at the end."""
        relaxation, guide, depth = self.relaxation, self.incumbent.guide, parent.depth + 1
        mark, objective = relaxation.domain.size, relaxation.node.objective
        down = Child(mark, bound, depth, column, -math.inf, whole, (2 * column, part, objective))
        up = Child(mark, bound, depth, column, whole + 1, math.inf, (2 * column + 1, 1 - part, objective))
        first, second = (up, down) if (part > 0.5 if guide is None else guide[column] > whole) else (down, up)
        return [second._replace(basis=relaxation.engine.basis()), first]
