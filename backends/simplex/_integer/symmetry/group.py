"""The symmetries of a problem: the orbits of its integer columns, and a stock of permutations for the tree to test.

Generators alone are a poor stock: they swap the first machine with the second, but not with the third. Their conjugates
are all such swaps, and so come next. Products fill the room that is left, which holds the whole of a small group.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import linked
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.problem import Problem
from linform.backends.simplex._integer.symmetry.automorphisms import Automorphisms
from linform.backends.simplex._lp.presolve.graph import Graph
from linform.backends.simplex._lp.presolve.partition import Partition
from linform.transforms._forms import General
from linform.transforms._types import Floats, Indices, Integers


@dataclass(frozen=True)
class Group:
    graph: Graph
    generators: int
    # The number of integer columns, and the lower bounds, of the problem that is symmetric.
    integers: int
    lowest: Floats
    # A label for each column, shared by those of an orbit.
    orbits: Integers
    # The columns that some symmetry moves.
    moved: Indices
    # The stock by columns: from `start[j]` on, the number of each permutation that moves column j, and j's image.
    start: Indices
    permutation: Indices
    image: Indices

    def is_large(self) -> bool:
        """Whether it is worth more to the next run than the cuts are."""
        return len(self.moved) > parameters.LARGE_GROUP * self.integers

    def shared_bounds(self, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
        """A bound that holds for all good points holds for a column's whole orbit."""
        greatest, least = np.full(len(lower), -np.inf), np.full(len(lower), np.inf)
        np.maximum.at(greatest, self.orbits, lower)
        np.minimum.at(least, self.orbits, upper)
        return greatest[self.orbits], least[self.orbits]


class Symmetry:
    """The group of one run, sought once, and not before the search has cost much more than a first look would."""

    def __init__(self, problem: Problem, budget: Budget, wanted: bool) -> None:
        self.problem, self.budget, self.wanted = problem, budget, wanted
        self.group: Group | None = None

    @cached_property
    def colouring(self) -> tuple[Graph, Partition]:
        """The problem's graph, and its coarsest equitable partition."""
        lp = self.problem.lp
        graph = Graph(lp, lp.integer, self.problem.whole)
        partition = Partition(graph)
        partition.refine(len(graph.order))
        self.budget.work += _colouring_charge(self.problem)
        return graph, partition

    def find(self, spent: float) -> Group | None:
        if self.wanted and spent >= parameters.SYMMETRY_DELAY * _colouring_charge(self.problem):
            self.wanted = False
            self.group = _find_group(self.problem, *self.colouring, self.budget)
        return self.group


def looks_symmetric(lp: General) -> bool:
    """Whether colour refinement leaves a large share of the integers with others that it cannot tell them from."""
    graph = Graph(lp, lp.integer)
    partition = Partition(graph)
    partition.refine(len(graph.order))
    cells = np.asarray(partition.cell)[: graph.columns][lp.integer]
    return bool(np.count_nonzero(np.bincount(cells)[cells] > 1) > parameters.LARGE_GROUP * len(cells))


def _find_group(problem: Problem, graph: Graph, partition: Partition, budget: Budget) -> Group | None:
    """The symmetries that move an integer column, or those of them that a budget of work finds."""
    lp, integers = problem.lp, problem.integers
    if len(np.unique(np.asarray(partition.cell)[integers])) == len(integers):
        return None
    finder = Automorphisms(graph, partition, len(integers))
    finder.search(finder.spent() + parameters.SYMMETRY_WORK)
    budget.work += finder.spent()
    if not finder.generators:
        return None
    moves = np.array(finder.moves).reshape(-1, 3)
    orbits = linked(moves[:, 1], moves[:, 2], problem.columns)
    stock = _stock(moves, problem.columns, budget)
    stock = stock[np.argsort(stock[:, 1], kind="stable")]
    start = np.searchsorted(stock[:, 1], np.arange(problem.columns + 1))
    arrays = (np.unique(moves[:, 1]), start, stock[:, 0], stock[:, 2])
    return Group(graph, finder.generators, len(integers), lp.lb.copy(), orbits, *(a.astype(np.int32) for a in arrays))


def _colouring_charge(problem: Problem) -> float:
    return float(parameters.COLOURING_CHARGE + parameters.COLOURING_CHARGE_PER_NONZERO * problem.lp.A.nnz)


def _stock(moves: Integers, columns: int, budget: Budget) -> Integers:
    """Moves, as (permutation, column, image). Generators that share no column are dealt with apart, the most first."""
    count = int(moves[-1, 0]) + 1
    factor = linked(moves[:, 0], count + moves[:, 1], count + columns)[:count]
    parts, limit = [moves], budget.work + parameters.STOCK_WORK
    sizes = np.bincount(factor)
    for label in np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes > 1)]:
        if budget.work > limit:
            break
        own = moves[factor[moves[:, 0]] == label]
        support = np.unique(own[:, 1])
        budget.work += parameters.STOCK_STEP_CHARGE + len(moves)
        if budget.work + sizes[label] * len(support) > limit:
            continue
        generators = np.tile(np.arange(len(support), dtype=np.int32), (sizes[label], 1))
        numbers = np.unique(own[:, 0], return_inverse=True)[1]
        generators[numbers, np.searchsorted(support, own[:, 1])] = np.searchsorted(support, own[:, 2])
        more = _more_permutations(generators, budget, limit)
        numbers, places = np.nonzero(more != np.arange(len(support)))
        parts.append(np.column_stack([count + numbers, support[places], support[more[numbers, places]]]))
        count += len(more)
    return np.concatenate(parts)


def _more_permutations(generators: Indices, budget: Budget, limit: float) -> Indices:
    """Conjugates and then products of these, one a row, while there is room."""
    identity = np.arange(generators.shape[1], dtype=np.int32)
    found = list(generators)
    known = {permutation.tobytes() for permutation in (identity, *found)}
    room = parameters.IMAGES_PER_COLUMN * len(identity)
    inverses = np.argsort(generators, axis=1)
    for conjugating in (True, False):
        for permutation in found:
            if room <= 0 or budget.work > limit:
                break
            budget.work += parameters.STOCK_STEP_CHARGE + generators.size
            images = permutation[inverses] if conjugating else permutation[None, :]
            for new in np.take_along_axis(generators, images, axis=1):
                if room > 0 and (key := new.tobytes()) not in known:
                    known.add(key)
                    found.append(new.copy())
                    room -= int(np.count_nonzero(new != identity))
    return np.array(found[len(generators) :], np.int32).reshape(-1, len(identity))
