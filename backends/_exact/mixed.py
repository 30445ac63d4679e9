"""Solves a problem with integer variables exactly, after Cook, Koch, Steffy and Wolter, and Eifler and Gleixner."""

import math
from contextlib import suppress

import numpy as np

from linform.backends._contract import Answer, Status
from linform.backends._exact.budget import Budget, Stopped
from linform.backends._exact.integer.cuts import with_cuts
from linform.backends._exact.integer.incumbent import Incumbent
from linform.backends._exact.integer.lattice import MOST_COLUMNS, search_lattice
from linform.backends._exact.integer.relaxation import Relaxation, suits_floats
from linform.backends._exact.integer.tightening import tightened
from linform.backends._exact.integer.tree import Tree
from linform.backends._exact.linear import solved_from
from linform.backends._exact.outcome import Outcome
from linform.backends._proof.rational import Rationals
from linform.backends._proof.rational_lp import RationalLP
from linform.transforms._types import Floats

# The work of the first turn of each search, for each variable and entry. Each later turn has twice that of the last.
FIRST_TURN = 500
LONGEST_FIRST_TURN = 5e5
CUTTING_WORK = 1e7
# An integer column with more values than this may defeat branching on single columns.
WIDE = 100


def solve_mip(
    problem: RationalLP, budget: Budget, hint: Answer | None = None, gap: float = 0.0, start: Rationals | None = None
) -> Outcome:
    """The first incumbent is `start`, or else the hint's point repaired. `optimal` means within the gap."""
    incumbent = Incumbent(problem, gap)
    try:
        if not (start is not None and incumbent.offer(start)) and hint is not None and hint.x is not None:
            incumbent.repair(hint.x, budget)
        working = tightened(problem, budget)
        root = solved_from(working, budget)
        if root.ray is not None:
            return _with_ray(incumbent, root.ray, budget, hint)
        if root.x is not None:
            incumbent.raise_bound(root.bound)
            incumbent.offer(root.x)
            if not incumbent.excludes(root.bound):
                _search(working, root, incumbent, budget)
        incumbent.raise_bound(math.inf)
        status = Status.infeasible if incumbent.x is None else Status.optimal
    except Stopped as stop:
        proved = incumbent.x is not None and incumbent.excludes(incumbent.bound)
        status = Status.optimal if proved else stop.status
    objective = None if incumbent.x is None else incumbent.objective
    return Outcome(status, incumbent.x, objective, min(incumbent.bound, incumbent.target), nodes=incumbent.nodes)


def repaired(problem: RationalLP, points: list[Floats], budget: Budget) -> Rationals | None:
    """The best exactly feasible point that the budget finds with the integer values of one of these."""
    incumbent = Incumbent(problem, 0.0)
    with suppress(Stopped):
        for point in points:
            incumbent.repair(point, budget)
    return incumbent.x


def is_small_and_wide(problem: RationalLP) -> bool:
    """Whether the search on a reduced lattice is both affordable and likely to be needed."""
    _, lower, upper = problem.floats
    columns = problem.integer.nonzero()[0]
    return problem.columns <= MOST_COLUMNS and bool(np.any(upper[columns] - WIDE > lower[columns]))


def _with_ray(incumbent: Incumbent, ray: Rationals, budget: Budget, hint: Answer | None) -> Outcome:
    """A multiple of the ray is whole, so the problem is unbounded if it has any point."""
    problem, x, nodes = incumbent.problem, incumbent.x, 0
    if x is None:
        search = solve_mip(problem.with_cost(Rationals.zeros(problem.columns)), budget, hint)
        if search.x is None:
            return Outcome(search.status, nodes=search.nodes)
        x, nodes = search.x, search.nodes
    return Outcome(Status.unbounded, x, problem.objective(x), ray=Rationals(ray.numerators), nodes=nodes)


def _search(problem: RationalLP, root: Outcome, incumbent: Incumbent, budget: Budget) -> None:
    """The two searches take turns, until one has completed the proof."""
    work = min(FIRST_TURN * (len(problem.lower) + len(problem.matrix.entries)), LONGEST_FIRST_TURN)
    tree = Tree(Relaxation(problem, incumbent, budget, root.basis)) if suits_floats(problem) else None
    wide, has_cuts = is_small_and_wide(problem), False
    while tree is None or not tree.search(work):
        if tree is not None and tree.lost:
            tree = None
        if (wide or tree is None) and _lattice_turn(problem, incumbent, budget, 2 * work):
            return
        if tree is not None and not has_cuts:
            relaxation = Relaxation(problem, incumbent, budget, root.basis)
            if not relaxation.domain.propagate():
                return
            relaxation.bound_columns()
            tree, has_cuts = Tree(with_cuts(relaxation, CUTTING_WORK)), True
        work *= 2


def _lattice_turn(problem: RationalLP, incumbent: Incumbent, budget: Budget, work: float) -> bool:
    """Each turn begins anew, with the ranges that the best point so far leaves."""
    limit, budget.limit = budget.limit, min(budget.limit, budget.spent + work)
    finished = False
    with suppress(Stopped):
        search_lattice(problem, incumbent, budget)
        finished = True
    budget.limit = limit
    if not finished:
        budget.spend(0)
    return finished
