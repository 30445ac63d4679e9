"""Solves apart the components of a problem: the groups of columns that no row links.

Together their trees multiply, and apart they add. The easy ones are solved after presolve, and leave the problem. If
several are hard, they share the root, which gives a point and a bound of the whole early, and then take turns in place
of a tree.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import linked
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.transforms._forms import General
from linform.transforms._names import Names
from linform.transforms._rewrites.fix_columns import fix_columns
from linform.transforms._types import Integers, Mask

if TYPE_CHECKING:
    from linform.backends.simplex._integer.search import Search


def find_parts(lp: General) -> tuple[Integers, Integers]:
    """The part of each column and of each row. Parts are numbered by size, and small components share one."""
    rows, columns = lp.A.shape
    labels = linked(lp.A.indices, columns + np.repeat(np.arange(rows), np.diff(lp.A.indptr)), columns + rows)
    count = labels.max() + 1
    integers = np.bincount(labels[:columns], lp.integer, count)
    order = np.lexsort((np.bincount(labels[:columns], minlength=count), integers))
    batch = max(parameters.BATCH_INTEGERS, integers[order[:-1]].sum() / parameters.MOST_PARTS)
    batches = np.ceil(np.cumsum(integers[order]) / batch)
    batches[-1] = math.inf
    parts = np.empty(count, np.int64)
    parts[order] = np.unique(batches, return_inverse=True)[1]
    return parts[labels[:columns]], parts[labels[columns:]]


def without_easy_parts(search: Search, lp: General) -> General | None:
    """The problem without the parts that a budget solves, from the smallest up; None if one is infeasible."""
    columns, rows = find_parts(lp)
    limit, values, solved = search.budget.work + parameters.COMPONENT_WORK, np.zeros(len(lp.c)), 0
    while solved < columns.max():
        found = Incumbent(_part(lp, columns == solved, rows == solved))
        bound = -math.inf
        if found.lp.integer.sum() <= parameters.PLAIN_INTEGERS:
            bound = search.solve_apart(found, search.budget.part(parameters.PLAIN_WORK), 0.0, plain=True)
        if bound < found.objective:
            bound = search.solve_apart(found, search.budget.part(limit - search.budget.work), 0.0)
        if bound == math.inf:
            return None
        if found.x is None or bound < found.objective:
            search.has_hard_parts = True
            break
        values[columns == solved] = found.x
        solved += 1
    if not solved:
        return lp
    kept = rows >= solved
    lp = lp._replaced(A=lp.A[kept], row_lb=lp.row_lb[kept], row_ub=lp.row_ub[kept], _names=Names())
    return fix_columns(lp, columns < solved, values)


def search_in_turns(search: Search) -> Iterator[float]:
    """Gives the run's parts ever longer turns, offers their points, and yields the sum of their bounds after each."""
    run, lp = search.run, search.run.problem.lp
    columns, rows = find_parts(lp)
    parts = [Incumbent(_part(lp, columns == part, rows == part)) for part in range(columns.max() + 1)]
    if run.guide is not None:
        for part, found in enumerate(parts):
            found.take(found.check(run.guide[columns == part]))
    bounds, work = np.full(len(parts), -math.inf), parameters.COMPONENT_WORK
    x, unfinished = np.zeros(len(lp.c)), len(parts) > 1
    while unfinished:
        unfinished = False
        for part, found in enumerate(parts):
            best = search.incumbent.objective
            allowed = parameters.COMPONENT_GAP * search.options.gap * abs(best) / len(parts) if best < math.inf else 0.0
            if found.objective - bounds[part] <= allowed:
                continue
            budget = search.budget.part(work)
            gap = allowed / max(abs(found.objective), abs(best)) if allowed else 0.0
            bounds[part] = max(bounds[part], search.solve_apart(found, budget, gap))
            unfinished |= budget.stop() is not None
            if all(other.x is not None for other in parts):
                x[np.argsort(columns, kind="stable")] = np.concatenate([other.x for other in parts])
                run.offer(x)
            yield math.inf if bounds[part] == math.inf else lp.offset + float(bounds.sum())
        work *= parameters.COMPONENT_GROWTH


def _part(lp: General, columns: Mask, rows: Mask) -> General:
    bounds = lp.row_lb[rows], lp.row_ub[rows], lp.lb[columns], lp.ub[columns]
    return General(lp.c[columns], lp.A[rows][:, columns], *bounds, lp.integer[columns])
