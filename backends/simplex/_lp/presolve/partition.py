"""Colour refinement: splits the vertices of a graph into cells until the partition is *equitable*.

Then any two vertices of a cell have the same edges into every cell. No symmetry leads out of a cell. Each cell in a
queue splits the others by their edges into it, and of the parts of a cell that has had its turn, all but the largest
are queued (Hopcroft), so the work is O(edges · log vertices).

A cell is a stretch of `order`, and is named by the place at which it starts. These names do not depend on how the
vertices are numbered, so two partitions that a symmetry maps onto each other have the same names and the same `trace`.
"""

from __future__ import annotations

import numpy as np

from linform.backends.simplex._lp.presolve import buffers
from linform.backends.simplex._lp.presolve.buffers import Wholes
from linform.backends.simplex._lp.presolve.graph import Graph

# The trace is a polynomial hash of 40 bits, whose products fit in 64.
TRACE_FACTOR = 1000003
TRACE_MASK = 0xFFFFFFFFFF


class Partition:
    """Starts from the graph's colours. Splits can be undone, the latest first."""

    def __init__(self, graph: Graph) -> None:
        count = len(graph.order)
        self.start = graph.start.data
        self.neighbour = graph.neighbour.data
        self.weight = graph.weight.data
        self.order = buffers.copy_wholes(graph.order)
        self.place = buffers.wholes(count)
        self.cell = buffers.wholes(count)
        self.size = buffers.wholes(count)
        # The sum of each vertex's marks, how many are marked at the end of each cell, and the cells that have any.
        self.total = buffers.copy_longs(np.zeros(count))
        self.marked = buffers.wholes(count)
        self.touched = buffers.wholes(count)
        self.touched_count = 0
        self.queue = buffers.wholes(count)
        self.queued = buffers.wholes(count)
        self.waiting = 0
        # The cells that splits have made, oldest first.
        self.trail = buffers.wholes(count)
        self.splits = 0
        self.trace = 0
        self.work = 0
        self.load(graph.colours.data)

    def load(self, colours: Wholes) -> None:
        end = len(self.order)
        for colour in range(len(colours) - 1, -1, -1):
            cell = colours[colour]
            self.size[cell] = end - cell
            self.enqueue(cell)
            for place in range(cell, end):
                self.place[self.order[place]] = place
                self.cell[self.order[place]] = cell
            end = cell

    def enqueue(self, cell: int) -> None:
        if not self.queued[cell]:
            self.queued[cell] = 1
            self.queue[self.waiting] = cell
            self.waiting += 1

    def mark(self, vertex: int, weight: int) -> None:
        """Adds a positive weight to a vertex. `refine` parts the vertices of a cell whose sums differ."""
        cell = self.cell[vertex]
        if self.size[cell] == 1:
            return
        if self.total[vertex] == 0:
            if self.marked[cell] == 0:
                self.touched[self.touched_count] = cell
                self.touched_count += 1
            self.marked[cell] += 1
            last = cell + self.size[cell] - self.marked[cell]
            other = self.order[last]
            self.order[self.place[vertex]] = other
            self.place[other] = self.place[vertex]
            self.order[last] = vertex
            self.place[vertex] = last
        self.total[vertex] += weight

    def isolate(self, vertex: int) -> None:
        """Gives a vertex a cell of its own, and refines."""
        self.mark(vertex, 1)
        self.refine(len(self.order))

    def refine(self, most_splits: int) -> bool:
        """Makes the partition equitable. False, and of no further use, if that takes more splits than allowed."""
        self.trace = 0
        self.split_touched()
        while self.waiting and self.splits <= most_splits:
            self.waiting -= 1
            cell = self.queue[self.waiting]
            self.queued[cell] = 0
            for place in range(cell, cell + self.size[cell]):
                vertex = self.order[place]
                self.work += 1 + self.start[vertex + 1] - self.start[vertex]
                for edge in range(self.start[vertex], self.start[vertex + 1]):
                    self.mark(self.neighbour[edge], self.weight[edge])
            self.split_touched()
        return self.splits <= most_splits

    def split_touched(self) -> None:
        self.sort(False, 0, self.touched_count)
        for number in range(self.touched_count):
            self.split(self.touched[number])
        self.touched_count = 0

    def split(self, cell: int) -> None:
        """The vertices with no mark keep the cell's name, so the work grows only with the others."""
        end = cell + self.size[cell]
        first = end - self.marked[cell]
        self.marked[cell] = 0
        self.sort(True, first, end)
        self.work += 2 * (end - first)
        part = largest = cell
        previous = 0
        splits = self.splits
        for place in range(first, end):
            vertex = self.order[place]
            if self.total[vertex] != previous:
                previous = self.total[vertex]
                self.trace = (self.trace * TRACE_FACTOR + previous + place) & TRACE_MASK
                if place > cell:
                    self.size[part] = place - part
                    largest = part if self.size[part] > self.size[largest] else largest
                    part = place
                    self.trail[self.splits] = part
                    self.splits += 1
            self.total[vertex] = 0
            self.place[vertex] = place
            self.cell[vertex] = part
        self.size[part] = end - part
        largest = part if self.size[part] > self.size[largest] else largest
        if self.queued[cell]:
            largest = cell
        elif largest != cell:
            self.enqueue(cell)
        for number in range(splits, self.splits):
            if self.trail[number] != largest:
                self.enqueue(self.trail[number])

    def undo(self, splits: int) -> None:
        """Goes back to the equitable partition that had so many splits."""
        while self.splits > splits:
            self.splits -= 1
            part = self.trail[self.splits]
            cell = self.cell[self.order[part - 1]]
            for place in range(part, part + self.size[part]):
                self.cell[self.order[place]] = cell
            self.size[cell] += self.size[part]
            self.work += self.size[part]

    def key(self, vertices: bool, place: int) -> int:
        return self.total[self.order[place]] if vertices else self.touched[place]

    def swap(self, vertices: bool, first: int, second: int) -> None:
        if vertices:
            self.order[first], self.order[second] = self.order[second], self.order[first]
        else:
            self.touched[first], self.touched[second] = self.touched[second], self.touched[first]

    def sort(self, vertices: bool, start: int, end: int) -> None:
        """Sorts a stretch of the vertices by their sums, or of the touched cells. Equal keys cost one pass."""
        while end - start > 1:
            pivot = self.key(vertices, (start + end) // 2)
            below = place = start
            above = end
            self.work += end - start
            while place < above:
                key = self.key(vertices, place)
                if key > pivot:
                    above -= 1
                    self.swap(vertices, place, above)
                    continue
                if key < pivot:
                    self.swap(vertices, place, below)
                    below += 1
                place += 1
            if below - start < end - above:
                self.sort(vertices, start, below)
                start = above
            else:
                self.sort(vertices, above, end)
                end = below
