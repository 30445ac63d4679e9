"""Passes a basis from one problem to the next, which has lost some rows and columns and gained others.

`sources` gives the old number of each new variable, or -1. A new row can simply be basic and a new column nonbasic. But
a basis that loses a basic column is one short, and a basis that loses a binding row has one too many. So before the
change, each such column leaves by a dual pivot, which keeps the basis dual feasible, and the logical of each such row
enters by a primal pivot, which keeps it primal feasible.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._linalg import raw
from linform.backends.simplex._revised.driver import Driver
from linform.backends.simplex._revised.problem import Problem

if TYPE_CHECKING:
    from linform.transforms._types import Indices, Integers

INFINITY = float("inf")


def match(old_keys: Integers, new_keys: Integers, first: int, sources: Indices) -> int:
    """Writes the sources for two increasing lists of keys, numbering the old from `first`, and counts the survivors."""
    if len(sources) != len(new_keys):
        raise ValueError("each key needs a source")
    old, survivors = 0, 0
    for new in range(len(new_keys)):
        while old < len(old_keys) and old_keys[old] < new_keys[new]:
            old += 1
        if old < len(old_keys) and old_keys[old] == new_keys[new]:
            sources[new] = first + old
            survivors += 1
        else:
            sources[new] = -1
    return survivors


def check(sources: Indices, size: int, old_size: int) -> None:
    if len(sources) != size:
        raise ValueError("each variable needs a source")
    for j in range(size):
        if not -1 <= sources[j] < old_size:
            raise IndexError(f"the source {sources[j]} is not below {old_size}")


def pivot_out_removed(driver: Driver, sources: Indices) -> None:
    """Makes the pivots for all variables that are not among the sources. It spoils their bounds."""
    state, columns = driver.state, driver.state.problem.columns
    owner: list[bytearray] = []
    stays = raw.ints(owner, state.size + 1)
    for j in range(len(sources)):
        stays[sources[j] + 1] = 1
    pivots = 0
    for j in range(state.size):
        pivots += not stays[j + 1] and (state.position[j] >= 0) == (j < columns)
    if not 0 < pivots <= parameters.MOST_REMOVAL_PIVOTS:
        return
    state.restore_costs()
    for j in range(columns):
        if not stays[j + 1]:
            state.set_bounds(j, 0.0, 0.0)
    for j in range(columns, state.size):
        if not stays[j + 1] and state.position[j] >= 0:
            state.set_bounds(j, -INFINITY, INFINITY)
    for j in range(state.size):
        if not stays[j + 1]:
            if j < columns:
                driver.dual.pivot_out(state, j)
            else:
                driver.primal.pivot_in(state, j)


def inherit_numbers(problem: Problem, old: Problem, sources: Indices) -> None:
    """Gives a problem the scales, costs and bounds of the columns and rows that stay."""
    problem.cost_scale = old.cost_scale
    problem.largest_bound = old.largest_bound
    for j in range(problem.size):
        source = sources[j]
        if source >= 0:
            problem.scale[j] = old.scale[source]
            problem.cost[j] = old.cost[source]
            problem.set_bounds(j, old.given_lower(source), old.given_upper(source))
        else:
            problem.set_bounds(j, -INFINITY, INFINITY)
    for j in range(problem.columns):
        if sources[j] < 0:
            largest = 0.0
            for k in range(problem.start[j], problem.start[j + 1]):
                unit = problem.scale[problem.columns + problem.index[k]]
                largest = max(largest, abs(problem.value[k]) / unit if unit > 0.0 else 0.0)
            # The power of two that brings its largest entry in the old rows just below 1.
            bounded = min(max(largest, parameters.SMALLEST_SCALE), parameters.LARGEST_SCALE)
            problem.scale[j] = math.ldexp(1.0, -math.frexp(bounded)[1]) if largest > 0.0 else 1.0
    problem.scale_new_rows()
    problem.scale_matrix()
