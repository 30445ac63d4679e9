"""Chooses the order of the pivots: by minimum fill, and by nested dissection too where the factor is heavy."""

import math

import numpy as np

from linform.backends.simplex._linalg.cholesky import parameters
from linform.backends.simplex._linalg.cholesky.budget import Budget
from linform.backends.simplex._linalg.cholesky.dissection import bisect
from linform.backends.simplex._linalg.cholesky.minimum_fill import MinimumFill
from linform.backends.simplex._linalg.cholesky.supernodes import Supernodes
from linform.transforms._types import Indices, Mask, Sparse


class Ordering:
    """The `best` order so far for a symmetric graph with no loops. `negative` marks the negative pivots."""

    def __init__(self, graph: Sparse, negative: Mask, budget: Budget) -> None:
        self.graph, self.negative, self.budget = graph, negative, budget
        self.degrees = np.diff(graph.indptr)
        size = max(1, len(negative))
        dense = max(parameters.DENSE_DEGREE * graph.nnz / size, parameters.DENSE_ROOT * math.sqrt(size))
        self.stages = np.where(self.degrees > dense, -1, 0).astype(np.int32)
        self.best = self.minimise_fill(self.stages)

    def minimise_fill(self, stages: Indices) -> Supernodes:
        graph = self.graph
        elimination = MinimumFill(graph.indptr, graph.indices, stages)
        while elimination.remaining:
            self.budget.spend(elimination.advance())
        last = np.flatnonzero(stages < 0)
        order = np.concatenate([elimination.order, last[np.argsort(self.degrees[last], kind="stable")]], dtype=np.int32)
        del elimination
        supernodes = Supernodes(graph, order, self.negative)
        self.budget.spend(parameters.VISIT_WORK * (2 * graph.nnz + 100 * len(order)))
        return supernodes

    def improve(self, uses: float) -> None:
        """Tries nested dissection, as often as that may pay over so many factorisations."""
        if uses * parameters.FLOP_WORK * self.best.flops <= parameters.DISSECTION_WORK * max(1, self.graph.nnz):
            return
        random, begun = np.random.default_rng(0), self.budget.work
        for tries, balance in enumerate(parameters.BALANCES, 1):
            candidate = self.minimise_fill(self.dissect(balance, random))
            self.best = min(self.best, candidate, key=lambda supernodes: supernodes.work)
            if (self.budget.work - begun) * (tries + 1) / tries > parameters.REPEAT_SHARE * uses * self.best.work:
                break

    def dissect(self, balance: float, random: np.random.Generator) -> Indices:
        """Puts the separators in stage 1. Minimum fill orders them better than the order of the cuts does."""
        stages, vertices = self.stages.copy(), np.flatnonzero(self.stages == 0)
        smallest = max(parameters.SMALLEST_PART, parameters.SMALLEST_SHARE * len(vertices))
        parts = [(self.graph, vertices, vertices, 0)]
        while parts:
            outer, chosen, vertices, depth = parts.pop()
            if len(chosen) <= smallest or depth == parameters.DEEPEST:
                continue
            graph = outer[chosen][:, chosen]
            self.budget.spend(4 * parameters.VISIT_WORK * graph.nnz)
            sides = bisect(graph, balance, random, self.budget)
            halves = [np.flatnonzero(sides == side) for side in (0, 1)]
            if all(map(len, halves)):
                stages[vertices[sides > 1]] = 1
                parts += [(graph, half, vertices[half], depth + 1) for half in halves]
        return stages
