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
        elimination = MinimumFill(graph.indptr, graph.indices, stages, parameters.FILL_EXPONENT)
        while elimination.remaining:
            self.budget.spend(elimination.advance())
        last = np.flatnonzero(stages < 0)
        order = np.concatenate([elimination.order, last[np.argsort(self.degrees[last], kind="stable")]], dtype=np.int32)
        del elimination
        supernodes = Supernodes(graph, order, self.negative)
        self.budget.spend(parameters.VISIT_WORK * (2 * graph.nnz + 100 * len(order)))
        return supernodes

    def improve(self, uses: float) -> None:
        """Tries nested dissection, if that may pay over so many factorisations."""
        if uses * self.best.work < parameters.DISSECTION_PAYOFF * parameters.DISSECTION_WORK * self.graph.nnz:
            return
        stages = self.dissect(np.random.default_rng(0))
        # The separators follow each other as they were found, or else minimum fill orders them all together.
        for candidate in (stages, np.minimum(stages, 1)):
            self.best = min(self.best, self.minimise_fill(candidate), key=lambda supernodes: supernodes.work)

    def dissect(self, random: np.random.Generator) -> Indices:
        """The stage of each vertex: 0 inside the final parts, and higher for the separators of larger parts."""
        vertices = np.flatnonzero(self.stages == 0)
        smallest = max(parameters.SMALLEST_PART, parameters.SMALLEST_SHARE * len(vertices))
        depths = np.zeros(len(self.stages), np.int32)
        parts = [(self.graph, vertices, vertices, 1)]
        while parts:
            outer, chosen, vertices, depth = parts.pop()
            if len(chosen) <= smallest:
                continue
            graph = outer[chosen][:, chosen]
            self.budget.spend(4 * parameters.VISIT_WORK * graph.nnz)
            sides = bisect(graph.indptr, graph.indices, random, self.budget)
            halves = [np.flatnonzero(sides == side) for side in (0, 1)]
            if all(map(len, halves)):
                depths[vertices[sides > 1]] = depth
                parts += [(graph, half, vertices[half], depth + 1) for half in halves]
        return np.where(depths > 0, depths.max() + 1 - depths, self.stages)
