"""From a nearly optimal point of the polytope to an exact answer, with no pivot.

Purification moves the point, never uphill, until one more row is tight, and after n moves it is at a vertex. If the
point was better than the second best vertex, that is the best one. It is not degenerate, so its basis has multipliers
λ ≤ 0. If ε was small enough and R large enough, that basis also settles the problem itself, which is tested exactly.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from linform.backends._contract import Status
from linform.backends.textbook._polytope import Polytope, Problem
from linform.backends.textbook._vertex import ZERO, Vector, Vertex, dot, moved


class Proof(NamedTuple):
    status: Status
    x: Vector
    multipliers: dict[int, Fraction]
    ray: Vector | None = None


def rounded(polytope: Polytope, near: Vector, phase: int, poll: Callable[[], None]) -> Proof | None:
    """What the vertex below `near` proves, if anything. Phase 1 can only prove that there is no feasible point."""
    problem = polytope.problem
    vertex = Vertex(polytope.rows, polytope.sides, near, problem.c, poll)
    multipliers = vertex.multipliers(problem.c)
    if any(value > 0 for value in multipliers.values()):
        return None
    box = [k for k in multipliers if k >= len(problem.rows)]
    held_by_box = any(multipliers[k] for k in box)
    multipliers = {k: value for k, value in multipliers.items() if k not in box}
    # x = A_B⁻¹b_B without the relaxation, and the direction in which it moves as the box grows.
    x = ray = [ZERO] * len(near)
    for k, edge in vertex.edges.items():
        x = moved(x, -polytope.unrelaxed[k], edge)
        ray = moved(ray, Fraction(-(k in box)), edge)

    if phase == 1:
        # The multipliers have Aᵀλ = 0 and bᵀλ = t.
        return Proof(Status.infeasible, x[:-1], multipliers) if x[-1] > 0 and not held_by_box else None
    if any(dot(row, x) > side for row, side in zip(problem.rows, problem.b, strict=True)):
        return None
    if held_by_box and any(dot(row, ray) > 0 for row in problem.rows):
        return None
    x = _off_the_box(problem, x, poll) if box else x
    return Proof(Status.unbounded, x, {}, ray) if held_by_box else Proof(Status.optimal, x, multipliers)


def _off_the_box(problem: Problem, x: Vector, poll: Callable[[], None]) -> Vector:
    """A vertex of the problem itself, at which the rows that are tight at x still are. So an optimum remains one."""
    vertex = Vertex(problem.rows, problem.b, x, poll=poll)
    x = vertex.x
    for k, line in vertex.edges.items():
        if k < 0:
            # The feasible set holds this whole line, and has no vertex. One coordinate may as well be zero.
            x = moved(x, -x[-1 - k], line)
    return x
