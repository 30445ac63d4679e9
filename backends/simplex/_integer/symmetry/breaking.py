"""Keeps, of all symmetric points, those that are greatest when read in the order of a node's branchings.

One such point of every family survives in some node, because two siblings always extend the order alike (van Doornmalen
and Hojny). Two kinds of bounds follow.

- Lexicographic reduction: a point is at least its image under each permutation in the group's stock.
- Orbital fixing: take the symmetries that keep the branched columns, other than those at their lower bounds, at their
  values. None can make a point of the node smaller, so none makes it greater, and its image lies in the node too. The
  columns of an orbit therefore share their bounds. These symmetries are sought afresh in the problem's graph.

Both need every other deduction of the search to hold for all points within the cutoff.
"""

from __future__ import annotations

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import floats, indices
from linform.backends.simplex._integer.propagation.domain import Domain
from linform.backends.simplex._integer.symmetry.automorphisms import Automorphisms
from linform.backends.simplex._integer.symmetry.group import Group
from linform.backends.simplex._lp.presolve.partition import Partition

# Values up to this far above the lower bound have a colour each. Any other column has one to itself.
SHARED_COLOURS = 1_000_000


class Breaker:
    """For each node: `begin`, `add` its branchings from the root down, and `reduce`."""

    def __init__(self, group: Group, domain: Domain) -> None:
        columns = group.graph.columns
        self.domain = domain
        self.lowest = group.lowest
        self.moved, self.start, self.permutation, self.image = group.moved, group.start, group.permutation, group.image
        # Whether each permutation has met a pair of columns that need not be equal, after which it says no more.
        self.decided = np.zeros(group.permutation.max() + 1, np.longlong)
        self.passes = 0
        self.branched = indices(columns)
        self.is_branched = indices(columns)
        self.count = 0
        partition = Partition(group.graph)
        partition.refine(len(group.graph.order))
        self.finder = Automorphisms(group.graph, partition, group.integers)
        # The searches for orbits that have failed beyond what successes excuse, by the number of coloured columns.
        self.failures = floats(columns + 1)
        self.work = 0.0

    def begin(self) -> None:
        for k in range(self.count):
            self.is_branched[self.branched[k]] = 0
        self.count = 0

    def add(self, column: int) -> None:
        if not self.is_branched[column]:
            self.is_branched[column] = 1
            self.branched[self.count] = column
            self.count += 1

    def reduce(self) -> None:
        """Lexicographic reduction. Its bounds are quick to find again."""
        domain = self.domain
        for _ in range(parameters.SYMMETRY_PASSES):
            size = domain.size
            self.passes += 1
            waiting = self.decided.shape[0]
            for k in range(self.count):
                if waiting:
                    waiting -= self._compare(self.branched[k])
            if domain.size == size or not domain.propagate():
                break

    def _compare(self, column: int) -> int:
        """Keeps a column at or above its images, where all before it equal theirs. Counts the permutations decided."""
        domain = self.domain
        decided = 0
        domain.work += self.start[column + 1] - self.start[column]
        for k in range(self.start[column], self.start[column + 1]):
            if self.decided[self.permutation[k]] != self.passes:
                image = self.image[k]
                domain.work += parameters.TEST_CHARGE
                domain.tighten(2 * column, domain.lower(image))
                domain.tighten(2 * image + 1, -domain.upper(column))
                if domain.upper(column) > domain.lower(image):
                    self.decided[self.permutation[k]] = self.passes
                    decided += 1
        return decided

    def fix_orbits(self, tree_work: float) -> None:
        """Orbital fixing, where it has paid at like nodes. The caller propagates, and hands the bounds down."""
        domain, finder = self.domain, self.finder
        if domain.infeasible:
            return
        coloured = 0
        for k in range(self.count):
            coloured += self._colour(self.branched[k]) > 0
        if (
            self.failures[coloured] > parameters.ORBIT_PATIENCE
            or self.work > parameters.ORBIT_WORK + parameters.ORBIT_SHARE * tree_work
        ):
            return
        size = domain.size
        spent = finder.spent()
        splits = finder.left.splits
        self._refine(finder.left)
        if self._join_orbits(spent + parameters.ORBIT_WORK):
            for k in range(self.moved.shape[0]):
                self._pass_bounds(self.moved[k], finder.orbit(self.moved[k]))
            for k in range(self.moved.shape[0]):
                self._pass_bounds(finder.orbit(self.moved[k]), self.moved[k])
        finder.left.undo(splits)
        finder.right.undo(splits)
        self.failures[coloured] += 1.0 if domain.size == size else -parameters.ORBIT_PATIENCE
        work = finder.spent() - spent + parameters.TEST_CHARGE * self.moved.shape[0]
        self.work += work
        domain.work += work

    def _colour(self, column: int) -> int:
        """Zero at the lower bound, and otherwise equal only for columns that are fixed equally far above it."""
        height = self.domain.upper(column) - self.lowest[column]
        if self.domain.width(column) == 0.0 and height < SHARED_COLOURS:
            return int(height)
        return SHARED_COLOURS + column

    def _refine(self, partition: Partition) -> None:
        for k in range(self.count):
            colour = self._colour(self.branched[k])
            if colour > 0:
                partition.mark(self.branched[k], colour)
        partition.refine(self.finder.count)

    def _join_orbits(self, limit: float) -> bool:
        """Seeks orbits in the cells whose columns differ in their bounds. False if there are no such cells."""
        domain, finder = self.domain, self.finder
        left = finder.left
        differing = False
        cell = 0
        while cell < finder.integers:
            narrowest = left.order[cell]
            differs = False
            for place in range(cell + 1, cell + left.size[cell]):
                column = left.order[place]
                differs |= domain.lower(column) != domain.lower(narrowest)
                differs |= domain.upper(column) != domain.upper(narrowest)
                if domain.width(column) < domain.width(narrowest):
                    narrowest = column
            if differs and self.start[narrowest] < self.start[narrowest + 1]:
                if not differing:
                    differing = True
                    self._refine(finder.right)
                    for place in range(finder.integers):
                        finder.parent[left.order[place]] = left.order[place]
                finder.join_cell(narrowest, limit, False)
            cell += left.size[cell]
        return differing

    def _pass_bounds(self, source: int, target: int) -> None:
        self.domain.tighten(2 * target, self.domain.lower(source))
        self.domain.tighten(2 * target + 1, -self.domain.upper(source))
