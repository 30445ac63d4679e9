"""What the ellipsoid method and Karmarkar's share: get near the optimum of a polytope, round, and test the outcome.

If the test fails, the next attempt has a larger box, a thinner relaxation and twice the digits. Some number of digits
that is polynomial in the length of the data is enough, so the attempts end.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy as np
from gmpy2 import mpfr

from linform.backends._contract import Status
from linform.backends._proof.rational import Numbers
from linform.backends.textbook._ellipsoid import khachiyan
from linform.backends.textbook._karmarkar import karmarkar
from linform.backends.textbook._polytope import Polytope, Problem, Progress, Scale, exact
from linform.backends.textbook._rounding import Proof, rounded
from linform.backends.textbook._trace import Trace
from linform.backends.textbook._vertex import Row, Vector, dot

# The box is twice as wide as any row is violated at the origin. So with t at this share of R, the origin is inside.
FIRST_VIOLATION = 0.75


class _Stopped(Exception):
    """The time is up, or Ctrl-C was pressed. Its argument is the status."""


class PolynomialMethod:
    """One solve. It leaves `x`, `multipliers` and `ray` as the vertex method does; after a stop, `x` may be None."""

    def __init__(self, columns: int, ellipsoid: bool, stop: Callable[[], Status | None]) -> None:
        self.columns, self.ellipsoid, self.stop = columns, ellipsoid, stop
        self.trace = Trace()
        self.attempt = 0
        self.x: Vector | None = None
        self.multipliers: dict[int, Fraction] = {}
        self.ray: Vector | None = None

    def solve(self, c: Row, offset: Fraction, rows: list[Row], b: Vector) -> Status:
        problem, proof = Problem(self.columns, c, offset, rows, b), None
        try:
            while proof is None:
                self.attempt += 1
                scale = Scale.guessed(problem, self.attempt)
                with scale.floats(self.columns):
                    proof = (self.by_ellipsoids if self.ellipsoid else self.through_the_interior)(problem, scale)
        except _Stopped as stopped:
            return Status(*stopped.args)
        status, self.x, self.multipliers, self.ray = proof
        infeasible = status is Status.infeasible
        objective = dot(self.multipliers, b) if infeasible else dot(c, self.x) + offset
        self.trace._end = (1 if infeasible else 2, (), tuple(self.x), (), objective)
        return status

    def by_ellipsoids(self, problem: Problem, scale: Scale) -> Proof | None:
        """The method needs no feasible start. Phase 1 comes last, to prove it if no centre was feasible."""
        for phase, each in ((2, problem), (1, problem.elastic())):
            polytope = Polytope(each, scale)
            if (best := self.follow(phase, polytope, khachiyan(polytope))) is not None:
                return rounded(polytope, exact(best), phase, self.poll)
        return None

    def through_the_interior(self, problem: Problem, scale: Scale) -> Proof | None:
        phase, polytope = 1, Polytope(problem.elastic(), scale)
        start = np.append(np.full(self.columns, mpfr(0)), FIRST_VIOLATION * polytope.radius)
        best = self.follow(phase, polytope, karmarkar(polytope, start))
        if best is not None and best[-1] < 0:
            phase, polytope = 2, Polytope(problem, scale)
            best = self.follow(phase, polytope, karmarkar(polytope, best[:-1]))
        return None if best is None else rounded(polytope, exact(best), phase, self.poll)

    def follow(self, phase: int, polytope: Polytope, steps: Iterator[Progress]) -> Numbers | None:
        """Records the steps until the best point is near enough to the lower bound, and returns that point."""
        best, least, offset = None, math.inf, mpfr(polytope.problem.offset)
        for x, inside, bound, kind, details in steps:
            self.poll()
            value, point = polytope.c @ x, tuple(map(float, x))
            self.trace.append(kind(self.attempt, phase, point, float(value + offset), float(bound + offset), *details))
            if inside and value < least:
                best, least = x, value
                if phase == 2:
                    self.keep(polytope, x)
            # Phase 1 may end at a point that is half as deep inside the rows as any.
            if least - bound <= polytope.tolerance or (phase == 1 and least <= bound / 2 < 0):
                break
        return best

    def keep(self, polytope: Polytope, x: Numbers) -> None:
        """In case of a stop, keeps the best point that satisfies the rows as they were given."""
        if (polytope.A @ x <= polytope.b - polytope.margins).all():
            c, point = polytope.problem.c, exact(x)
            if self.x is None or dot(c, point) < dot(c, self.x):
                self.x = point

    def poll(self) -> None:
        if reason := self.stop():
            raise _Stopped(reason)
