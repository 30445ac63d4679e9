"""Finds a small set of vertices whose removal cuts a graph in two, by the multilevel method.

The graph is coarsened by merging the ends of heavy edges, again and again. On the coarsest graph, separators are grown
from a few random vertices. The best is carried back through the finer graphs, and at each it is refined in the manner
of Fiduccia and Mattheyses: a vertex leaves the separator for one side, which pulls in its neighbours on the other.

A separator of weight s between sides of weights a and b costs s/(ab)ᵝ, where β is the *balance*.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from linform.backends.simplex._linalg import raw
from linform.backends.simplex._linalg.cholesky import native, parameters

if TYPE_CHECKING:
    import cython

    from linform.backends.simplex._linalg.cholesky.budget import Budget
    from linform.transforms._types import Indices, Sparse
else:
    from linform.backends.simplex._linalg.cholesky import native as cython

# The sides are 0 and 1.
SEPARATOR = 2
# The weight that a side with no vertex counts for.
EMPTY_SIDE = 0.01


def bisect(pattern: Sparse, balance: float, random: np.random.Generator, budget: Budget) -> Indices:
    """The side of each vertex of a symmetric graph with no loops."""
    start, index = np.asarray(pattern.indptr, np.int32), np.asarray(pattern.indices, np.int32)
    graph = Graph(start, index, np.ones(len(index), np.int32), np.ones(len(start) - 1, np.int32), balance)
    heaviest = max(2, 2 * graph.vertices // parameters.COARSEST)
    levels = []
    while graph.vertices > parameters.COARSEST:
        merged = np.full(graph.vertices, -1, np.int32)
        coarse = graph.coarsen(random.permutation(graph.vertices).astype(np.int32), merged, heaviest)
        budget.spend(graph.take_work())
        if coarse.vertices > parameters.SLOW_COARSENING * graph.vertices:
            break
        levels.append((graph, merged))
        graph = coarse
    trials = []
    for seed in random.integers(graph.vertices, size=parameters.SEEDS):
        grown = graph.grow(seed)
        trials.append((graph.refine(grown, budget), grown))
    sides = min(trials, key=lambda trial: trial[0])[1]
    while levels:
        graph, merged = levels.pop()
        sides = sides[merged]
        graph.refine(sides, budget)
    return sides


class Graph:
    """One level, with weights on its edges and vertices."""

    def __init__(self, start: Indices, index: Indices, strength: Indices, weight: Indices, balance: float) -> None:
        self.vertices = len(weight)
        self.owner = [start, index, strength, weight]
        self.start, self.index = native.ints(start), native.ints(index)
        self.strength, self.weight = native.ints(strength), native.ints(weight)
        self.total = weight.sum()
        # The separator is a binary heap, by the weight that a vertex's move would take out of it.
        self.heap, self.place, self.gain = (
            self.zeros(self.vertices),
            self.zeros(self.vertices),
            self.zeros(self.vertices),
        )
        self.count = 0
        self.balance = balance
        self.history = self.zeros(2 * self.vertices)
        self.weights = self.zeros(3)
        self.visits = 0

    def zeros(self, size: int) -> raw.Ints:
        array = np.zeros(size + 1, np.int32)
        self.owner.append(array)
        return native.ints(array)

    def take_work(self) -> float:
        visits, self.visits = self.visits, 0
        return visits * parameters.VISIT_WORK

    def coarsen(self, order: Indices, merged: Indices, heaviest: int) -> Graph:
        """Matches vertices in the given order, and notes in `merged` which vertex of the result each becomes."""
        entries = self.start[self.vertices]
        start, weight = np.zeros(self.vertices + 1, np.int32), np.zeros(self.vertices, np.int32)
        index, strength = np.empty(entries + 1, np.int32), np.empty(entries + 1, np.int32)
        turn, target = native.ints(order), native.ints(merged)
        starts, indices = native.ints(start), native.ints(index)
        strengths, weights = native.ints(strength), native.ints(weight)
        with cython.nogil:
            self.match(turn, self.heap, heaviest)
            count = self.contract(self.heap, target, starts, indices, strengths, weights)
        self.visits += 4 * entries + 16 * self.vertices
        return Graph(
            start[: count + 1], index[: starts[count]], strength[: starts[count]], weight[:count], self.balance
        )

    def match(self, order: raw.Ints, mate: raw.Ints, heaviest: int) -> None:
        index, strength, weight = self.index, self.strength, self.weight
        # A vertex whose neighbours are all taken waits at the first of them for another such vertex.
        waiting = self.place
        for i in range(self.vertices):
            mate[i] = waiting[i] = -1
        for turn in range(self.vertices):
            i = order[turn]
            if mate[i] >= 0:
                continue
            partner, best = i, 0.0
            for k in range(self.start[i], self.start[i + 1]):
                j = index[k]
                if mate[j] < 0 and strength[k] > best * weight[j] and weight[i] + weight[j] <= heaviest:
                    partner, best = j, float(strength[k]) / weight[j]
            if partner == i and 2 * weight[i] <= heaviest:
                hub = index[self.start[i]] if self.start[i] < self.start[i + 1] else 0
                if waiting[hub] >= 0:
                    partner, waiting[hub] = waiting[hub], -1
                else:
                    waiting[hub] = i
            mate[i], mate[partner] = partner, i

    def contract(
        self, mate: raw.Ints, merged: raw.Ints, start: raw.Ints, index: raw.Ints, strength: raw.Ints, weight: raw.Ints
    ) -> int:
        place = self.place
        count = end = 0
        for i in range(self.vertices):
            place[i] = -1
            if mate[i] >= i:
                merged[i] = merged[mate[i]] = count
                count += 1
        for i in range(self.vertices):
            if mate[i] < i:
                continue
            vertex, first = merged[i], end
            for turn in range(2 if mate[i] > i else 1):
                member = mate[i] if turn else i
                weight[vertex] += self.weight[member]
                for k in range(self.start[member], self.start[member + 1]):
                    j = merged[self.index[k]]
                    if place[j] >= first:
                        strength[place[j]] += self.strength[k]
                    elif j != vertex:
                        place[j], index[end], strength[end] = end, j, self.strength[k]
                        end += 1
            start[vertex + 1] = end
        return count

    def grow(self, seed: int) -> Indices:
        """Searches breadth first until side 0 and the frontier, which is the separator, outweigh side 1."""
        sides = np.ones(self.vertices, np.int32)
        side, queue = native.ints(sides), self.heap
        head = tail = reached = inside = 0
        while reached + inside < self.total and tail < self.vertices:
            if head == tail:
                while side[seed] != 1:
                    seed = (seed + 1) % self.vertices
                queue[tail] = seed
                tail += 1
                reached += self.weight[seed]
            i = queue[head]
            head += 1
            side[i] = 0
            inside += self.weight[i]
            for k in range(self.start[i], self.start[i + 1]):
                j = self.index[k]
                if side[j] == 1:
                    side[j], queue[tail] = SEPARATOR, j
                    tail += 1
                    reached += self.weight[j]
        return sides

    def refine(self, sides: Indices, budget: Budget) -> float:
        """Makes passes towards each side in turn, until neither helps. Returns the cost."""
        side, patience = native.ints(sides), parameters.IDLE_MOVES
        self.weights[0] = self.weights[1] = self.weights[SEPARATOR] = 0
        for i in range(self.vertices):
            self.weights[side[i]] += self.weight[i]
        towards = 0 if self.weights[0] < self.weights[1] else 1
        failures = 0
        while failures < 2:
            with cython.nogil:
                failures = 0 if self.improve(side, towards, patience) else failures + 1
            towards = 1 - towards
            budget.spend(self.take_work())
        return self.cost()

    def cost(self) -> float:
        sides = (self.weights[0] + EMPTY_SIDE) * (self.weights[1] + EMPTY_SIDE)
        return (self.weights[SEPARATOR] + 1.0) / native.pow(sides, self.balance)

    def improve(self, side: raw.Ints, towards: int, patience: int) -> bool:
        """Moves the best vertex to one side again and again, and then goes back to the best separator on the way."""
        other = 1 - towards
        self.count = 0
        for i in range(self.vertices):
            self.place[i] = -1
        for i in range(self.vertices):
            if side[i] == SEPARATOR:
                self.enter(side, i, other)
        self.visits += self.vertices
        best = self.cost()
        patience = min(patience, 3 * self.count)
        changes = kept = idle = 0
        while self.count and idle < patience and self.weights[other]:
            i = self.pop()
            self.move(side, i, towards)
            self.history[changes] = i
            changes += 1
            self.visits += self.start[i + 1] - self.start[i]
            for k in range(self.start[i], self.start[i + 1]):
                j = self.index[k]
                if side[j] == other:
                    self.move(side, j, SEPARATOR)
                    self.history[changes] = j
                    changes += 1
                    self.pull(side, j, other)
            idle += 1
            if self.cost() < best:
                best, kept, idle = self.cost(), changes, 0
        while changes > kept:
            changes -= 1
            i = self.history[changes]
            self.move(side, i, other if side[i] == SEPARATOR else SEPARATOR)
        return kept > 0

    def move(self, side: raw.Ints, vertex: int, target: int) -> None:
        self.weights[side[vertex]] -= self.weight[vertex]
        self.weights[target] += self.weight[vertex]
        side[vertex] = target

    def enter(self, side: raw.Ints, vertex: int, other: int) -> None:
        """Puts a vertex of the separator in the heap."""
        gain = self.weight[vertex]
        for k in range(self.start[vertex], self.start[vertex + 1]):
            gain -= self.weight[self.index[k]] * (side[self.index[k]] == other)
        self.visits += self.start[vertex + 1] - self.start[vertex] + 8
        self.gain[vertex] = gain
        self.count += 1
        self.lift(vertex, self.count - 1)

    def pull(self, side: raw.Ints, vertex: int, other: int) -> None:
        """Updates the heap for a vertex that has just left the other side."""
        for k in range(self.start[vertex], self.start[vertex + 1]):
            j = self.index[k]
            if self.place[j] >= 0:
                self.gain[j] += self.weight[vertex]
                self.lift(j, self.place[j])
        self.visits += 2 * (self.start[vertex + 1] - self.start[vertex])
        self.enter(side, vertex, other)

    def lift(self, vertex: int, place: int) -> None:
        heap = self.heap
        while place and self.gain[heap[(place - 1) >> 1]] <= self.gain[vertex]:
            heap[place] = heap[(place - 1) >> 1]
            self.place[heap[place]] = place
            place = (place - 1) >> 1
        heap[place], self.place[vertex] = vertex, place

    def pop(self) -> int:
        heap, gain = self.heap, self.gain
        top = heap[0]
        self.count -= 1
        last = heap[self.count]
        place, child = 0, 1
        while child < self.count:
            if child + 1 < self.count and gain[heap[child + 1]] > gain[heap[child]]:
                child += 1
            if gain[heap[child]] <= gain[last]:
                break
            heap[place] = heap[child]
            self.place[heap[place]] = place
            place, child = child, 2 * child + 1
        heap[place], self.place[last] = last, place
        self.place[top] = -1
        return top
