"""Finds permutations of the columns that map a problem onto itself, such as the swap of two identical machines.

Columns are coloured by their own data, then again and again by the colours of their rows, until that tells no more of
them apart. Marking one column in one copy and its supposed image in another, and refining both, suggests the rest of
a permutation. Colours are hashes and only suggest: every permutation is checked exactly.
"""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.problem import Problem
from linform.transforms._types import Floats, Indices, Integers

Colours: TypeAlias = NDArray[np.uint64]


def find_symmetries(problem: Problem, budget: Budget, work: float) -> Indices:
    """Some symmetries that move an integer column, one a row: those found, and their products while there is room."""
    most = min(parameters.MOST_PERMUTATIONS, parameters.MOST_PERMUTATION_ENTRIES // problem.columns)
    known = {np.arange(problem.columns, dtype=np.int32).tobytes()}
    found: list[Indices] = []

    def keep(permutation: Integers | Indices) -> None:
        if len(found) < most and (key := permutation.astype(np.int32).tobytes()) not in known:
            known.add(key)
            found.append(permutation.astype(np.int32))

    for permutation in _Finder(problem, budget, work).search():
        keep(permutation)
        keep(np.argsort(permutation))
        if len(found) == most:
            break
    generators = found[: parameters.MOST_GENERATORS]
    for product in found:
        for generator in generators if len(found) < most else ():
            keep(generator[product])
    return np.array(found, np.int32).reshape(-1, problem.columns)


def _mix(values: Colours) -> Colours:
    values = (values ^ (values >> np.uint64(31))) * np.uint64(0x9E3779B97F4A7C15)
    return (values ^ (values >> np.uint64(29))) * np.uint64(0xD6E8FEB86659FD93) + np.uint64(1)


def _colour(*fields: Floats) -> Colours:
    colours = np.zeros(len(fields[0]), np.uint64)
    for field in fields:
        colours = _mix(colours + (field + 0.0).view(np.uint64))
    return colours


def _sums(values: Colours, starts: Indices) -> Colours:
    return np.diff(np.concatenate([np.zeros(1, np.uint64), np.cumsum(values)])[starts])


def _marked(colours: Colours, column: int) -> Colours:
    colours = colours.copy()
    colours[column : column + 1] += np.uint64(1)
    return colours


class _Finder:
    def __init__(self, problem: Problem, budget: Budget, work: float) -> None:
        self.lp = lp = problem.lp
        self.budget, self.work_limit = budget, budget.work + work
        self.by_columns = lp.A.tocsc()
        self.row_entries, self.column_entries = _colour(lp.A.data), _colour(self.by_columns.data)
        self.sides = _colour(lp.row_lb, lp.row_ub)
        self.fields = np.array([lp.c, lp.lb, lp.ub, lp.integer, problem.whole])

    def search(self) -> Iterator[Integers]:
        """Maps a column to each other one of its colour, then holds it in place and goes on with the next."""
        colours = self._refined(_colour(*self.fields))
        while not self._is_spent():
            _, cells, sizes = np.unique(colours, return_inverse=True, return_counts=True)
            alike = np.where(self.lp.integer, sizes[cells], 0)
            column = int(alike.argmax())
            if alike[column] < 2:
                return
            held = self._refined(_marked(colours, column))
            failures = 0
            for image in np.flatnonzero(colours == colours[column]).tolist():
                if image != column and failures < parameters.SYMMETRY_FAILURES and not self._is_spent():
                    permutation = self._match(held, self._refined(_marked(colours, image)))
                    failures += permutation is None
                    if permutation is not None:
                        yield permutation
            colours = held

    def _is_spent(self) -> bool:
        return self.budget.work > self.work_limit or self.budget.stop() is not None

    def _row_colours(self, colours: Colours) -> Colours:
        matrix = self.lp.A
        return _mix(self.sides + _sums(_mix(colours[matrix.indices] + self.row_entries), matrix.indptr))

    def _refined(self, colours: Colours) -> Colours:
        matrix, count = self.by_columns, 0
        while count < (count := len(np.unique(colours))) and not self._is_spent():
            entries = _mix(self._row_colours(colours)[matrix.indices] + self.column_entries)
            colours = _mix(colours + _sums(entries, matrix.indptr))
            size = matrix.nnz + len(colours)
            self.budget.work += parameters.COLOURING_CHARGE + parameters.COLOURING_CHARGE_PER_NONZERO * size
        return colours

    def _match(self, left: Colours, right: Colours) -> Integers | None:
        """A symmetry that takes each column to one whose colour on the right is its own on the left."""
        while np.array_equal(np.sort(left), np.sort(right)) and not self._is_spent():
            moved = np.flatnonzero(left != right)
            sources = moved[np.argsort(left[moved], kind="stable")]
            permutation = np.arange(len(left))
            permutation[sources] = moved[np.argsort(right[moved], kind="stable")]
            if self._is_symmetry(permutation):
                return permutation
            _, cells, sizes = np.unique(left, return_inverse=True, return_counts=True)
            open_columns = np.flatnonzero(sizes[cells] > 1)
            if not len(open_columns):
                break
            column = int(open_columns[np.argmax((left != right)[open_columns])])
            left, right = self._refined(_marked(left, column)), self._refined(_marked(right, permutation[column]))
        return None

    def _is_symmetry(self, permutation: Integers) -> bool:
        lp, labels = self.lp, _colour(np.arange(len(permutation), dtype=float))
        before, after = self._row_colours(labels), self._row_colours(labels[permutation])
        self.budget.work += parameters.COLOURING_CHARGE + parameters.COLOURING_CHARGE_PER_NONZERO * lp.A.nnz
        if not np.array_equal(np.sort(before), np.sort(after)):
            return False
        images, rows = np.argsort(before), np.argsort(after)
        self.budget.work += parameters.PERMUTATION_CHARGE + parameters.PERMUTATION_CHARGE_PER_NONZERO * lp.A.nnz
        return (
            np.array_equal(self.fields, self.fields[:, permutation])
            and np.array_equal([lp.row_lb[rows], lp.row_ub[rows]], [lp.row_lb[images], lp.row_ub[images]])
            and not (lp.A[rows] != lp.A[images][:, permutation]).nnz
        )
