"""Finds automorphisms of a problem's graph by individualisation and refinement (McKay), and joins their orbits.

To map a column to another, each is isolated in its own copy of an equitable partition. Wherever the two copies then
differ in a cell of several vertices, one more pair is isolated. Once they differ only in single vertices, that is a
permutation, and the rest stays in place (Darga, Sakallah and Markov), so a symmetry costs only as much as it moves.
Hashes only suggest it: every permutation is checked against the matrix.
"""

from __future__ import annotations

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import floats, indices
from linform.backends.simplex._lp.presolve.graph import Graph
from linform.backends.simplex._lp.presolve.partition import Partition


class Automorphisms:
    """The graph's first mark must be that of the integer columns, which then fill the first cells."""

    def __init__(self, graph: Graph, left: Partition, integers: int) -> None:
        self.count = count = len(graph.order)
        self.integers = integers
        self.value = graph.value
        self.left = left
        self.right = Partition(graph)
        self.right.refine(count)
        # The vertices on which the two copies differ, and the permutation, which is the identity between uses.
        self.moved = indices(count)
        self.moved_count = 0
        self.listed = indices(count)
        self.image = np.arange(count, dtype=np.int32)
        self.dense = floats(count)
        # A forest whose trees are the orbits so far, and the last column that was mapped in vain to each.
        self.parent = np.arange(count, dtype=np.int32)
        self.refused = indices(count)
        self.candidates = indices(integers)
        # Each integer column that a generator moves, as (generator, column, image), in one flat list.
        self.moves: list[int] = []
        self.generators = 0
        self.work = 0

    def spent(self) -> float:
        return parameters.REFINEMENT_CHARGE * (self.work + self.left.work + self.right.work)

    def search(self, limit: float) -> None:
        """Isolates one column after another, and then maps each within its cell while those before it stay in place."""
        left, right = self.left, self.right
        base, splits = indices(self.integers), indices(self.integers)
        depth = 0
        cell = 0
        while cell < self.integers and 2 * self.spent() < limit:
            if left.size[cell] == 1:
                cell += 1
                continue
            column = left.order[cell]
            base[depth] = column
            splits[depth] = left.splits
            depth += 1
            left.isolate(column)
            right.isolate(column)
        while depth:
            depth -= 1
            left.undo(splits[depth])
            right.undo(splits[depth])
            self.join_cell(base[depth], limit, True)

    def orbit(self, vertex: int) -> int:
        """The vertex that stands for this one's orbit."""
        while self.parent[vertex] != vertex:
            self.parent[vertex] = self.parent[self.parent[vertex]]
            vertex = self.parent[vertex]
        return vertex

    def join_cell(self, column: int, limit: float, record: bool) -> None:
        """Maps a column to each other orbit in its cell, and leaves both partitions as they were."""
        left, right = self.left, self.right
        cell = left.cell[column]
        size = left.size[cell]
        for k in range(size):
            self.candidates[k] = left.order[cell + k]
            self.refused[self.orbit(self.candidates[k])] = 0
        self.work += size
        start = left.splits
        isolated = start
        trace = 0
        failures = 0
        for k in range(size):
            other = self.candidates[k]
            if self.orbit(other) == self.orbit(column) or self.refused[self.orbit(other)]:
                continue
            if failures == parameters.SYMMETRY_FAILURES or self.spent() > limit:
                break
            if isolated == start:
                left.isolate(column)
                isolated = left.splits
                trace = left.trace
            right.isolate(other)
            if right.trace == trace and self._match(start, limit):
                self._keep(record)
            else:
                # A different trace is a quick and sure refusal, and the next column may still do.
                failures += right.trace == trace
                self.refused[self.orbit(other)] = 1
            left.undo(isolated)
            right.undo(start)
        left.undo(start)

    def _match(self, start: int, limit: float) -> bool:
        """Splits both partitions until they suggest a permutation. True if that is an automorphism."""
        left = self.left
        while self._compare(start) and self.spent() <= limit:
            chosen = self.count
            for k in range(self.moved_count):
                if left.size[left.cell[self.moved[k]]] > 1:
                    chosen = min(chosen, self.moved[k])
            if chosen == self.count:
                return self._is_automorphism()
            if not self._pair(chosen):
                break
        return False

    def _compare(self, start: int) -> bool:
        """Lists the vertices whose cells differ, all of which have left a cell since `start`. False if the cells do."""
        left, right = self.left, self.right
        for k in range(self.moved_count):
            self.listed[self.moved[k]] = 0
        self.moved_count = 0
        if left.splits != right.splits:
            return False
        for k in range(start, left.splits):
            cell = left.trail[k]
            if cell != right.trail[k]:
                return False
            self.work += left.size[cell]
            for place in range(cell, cell + left.size[cell]):
                self._list(left.order[place])
                self._list(right.order[place])
        return True

    def _list(self, vertex: int) -> None:
        if self.left.cell[vertex] != self.right.cell[vertex] and not self.listed[vertex]:
            self.listed[vertex] = 1
            self.moved[self.moved_count] = vertex
            self.moved_count += 1

    def _pair(self, vertex: int) -> bool:
        """Isolates a vertex on the left, and on the right a likely image: one that makes a swap, or else the first."""
        left, right = self.left, self.right
        cell = left.cell[vertex]
        other = left.order[right.cell[vertex]]
        if right.size[right.cell[vertex]] > 1 or right.cell[other] != cell:
            other = self.count
            for k in range(self.moved_count):
                if right.cell[self.moved[k]] == cell:
                    other = min(other, self.moved[k])
        start = right.splits
        left.isolate(vertex)
        for k in range(min(parameters.SYMMETRY_FAILURES, right.size[cell] + 1)):
            right.isolate(right.order[cell + k - 1] if k else other)
            if right.trace == left.trace:
                return True
            right.undo(start)
        return False

    def _is_automorphism(self) -> bool:
        """Each vertex stays within its colour, so only the edges of those that move need a look."""
        for k in range(self.moved_count):
            self.image[self.moved[k]] = self.right.order[self.left.cell[self.moved[k]]]
        k = 0
        while k < self.moved_count and self._keeps_edges(self.moved[k]):
            k += 1
        kept = k == self.moved_count
        for k in range(self.moved_count):
            self.image[self.moved[k]] = self.moved[k]
        return kept

    def _keeps_edges(self, vertex: int) -> bool:
        graph = self.left
        image = self.image[vertex]
        degree = graph.start[vertex + 1] - graph.start[vertex]
        kept: bool = degree == graph.start[image + 1] - graph.start[image]
        for edge in range(graph.start[image], graph.start[image + 1]):
            self.dense[graph.neighbour[edge]] = self.value[edge]
        for edge in range(graph.start[vertex], graph.start[vertex + 1]):
            kept &= self.dense[self.image[graph.neighbour[edge]]] == self.value[edge]
        for edge in range(graph.start[image], graph.start[image + 1]):
            self.dense[graph.neighbour[edge]] = 0.0
        self.work += degree
        return kept

    def _keep(self, record: bool) -> None:
        for k in range(self.moved_count):
            column = self.moved[k]
            if self.left.cell[column] < self.integers:
                image = self.right.order[self.left.cell[column]]
                root = self.orbit(column)
                self.parent[root] = self.orbit(image)
                if record:
                    self.moves += (self.generators, column, image)
        self.generators += record
