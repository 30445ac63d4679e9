"""The problem as both polynomial methods need it: bounded, with an interior, and with no degenerate vertex.

A box |xⱼ| ≤ R bounds it. Each row is relaxed by between ε and 2ε times its largest coefficient, which turns an equation
into a thin slab. The amounts are random, so that no more than n rows meet in a point.
"""

import random
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import context, mpfr, sqrt

from linform.backends._proof.rational import Number, Numbers, objects
from linform.backends.textbook._vertex import ONE, ZERO, Row, Vector

# At the first attempt ε is this share of the problem's shortest length, and the tolerance on the objective is this
# share of ε. Each further attempt squares it. A smaller one costs more steps, and a larger one more attempts.
FIRST_SHARE = Fraction(1, 1000)
# An ellipsoid can get as much longer than the box as it gets thinner, and MᵀM squares the spread of the slacks.
# So the floats have this many times the bits that lie between the box and the tolerance, and some to spare.
PRECISION_MULTIPLE, SPARE_BITS = 4, 32


@dataclass(frozen=True)
class Problem:
    """min cᵀx + offset subject to Ax ≤ b, exactly."""

    columns: int
    c: Row
    offset: Fraction
    rows: list[Row]
    b: Vector

    def elastic(self) -> "Problem":
        """Phase 1: min t, where each row may be violated by t times its largest coefficient. t is the last column."""
        t = self.columns
        return replace(self, columns=t + 1, c={t: ONE}, offset=ZERO, rows=[row | {t: -size(row)} for row in self.rows])


class Scale(NamedTuple):
    """R, ε and the tolerance of one attempt. Those that theory gives are sure, but mostly far too extreme."""

    radius: Fraction
    margin: Fraction
    tolerance: Fraction

    @classmethod
    def guessed(cls, problem: Problem, attempt: int) -> "Scale":
        # The distances at which the rows cross the axes.
        pairs = zip(problem.rows, problem.b, strict=True)
        lengths = [abs(side / value) for row, side in pairs if side for value in row.values() or [ONE]] or [ONE]
        share = FIRST_SHARE ** (2 ** (attempt - 1))
        return cls(2 * max(lengths) * FIRST_SHARE / share, min(lengths) * share, min(lengths) * share**2)

    def bits(self, columns: int) -> int:
        """The binary digits between the width of the box and the tolerance."""
        return int(2 * (columns + 1) * self.radius / self.tolerance).bit_length()

    def floats(self, columns: int) -> Any:
        """The context within which `mpfr` is precise enough."""
        return context(precision=PRECISION_MULTIPLE * self.bits(columns) + SPARE_BITS)


class Polytope:
    """The relaxed rows and then those of the box: exactly as `rows` and `sides`, and in long floats as A and b."""

    def __init__(self, problem: Problem, scale: Scale) -> None:
        n, draws = problem.columns, random.Random(scale.margin.denominator)
        self.problem, self.bits = problem, scale.bits(n)
        self.rows = problem.rows + [{j: sign} for j in range(n) for sign in (ONE, -ONE)]
        self.unrelaxed = problem.b + [scale.radius] * 2 * n
        margins = [scale.margin * size(row) * Fraction(1 + draws.random()) for row in problem.rows] + [ZERO] * 2 * n
        self.sides = [side + margin for side, margin in zip(self.unrelaxed, margins, strict=True)]

        sizes = _long([size(row) for row in self.rows])
        self.A = np.array([_long([row.get(j, ZERO) for j in range(n)]) for row in self.rows]) / sizes[:, None]
        self.b, self.margins = _long(self.sides) / sizes, _long(margins) / sizes
        self.c = _long([problem.c.get(j, ZERO) for j in range(n)])
        self.radius, self.tolerance = mpfr(scale.radius), mpfr(scale.tolerance * size(problem.c))


class Progress(NamedTuple):
    """What a method reports at each step."""

    x: Numbers
    # Whether x is in the polytope, and a value that cᵀx is below nowhere in it.
    inside: bool
    bound: Number
    # The class of its line in the trace, and the fields that only this class has.
    kind: Any
    details: tuple[Any, ...]


def size(row: Row) -> Fraction:
    return max(map(abs, row.values()), default=ZERO) or ONE


def norm(vector: Numbers) -> Number:
    return sqrt(vector @ vector)


def exact(x: Numbers) -> Vector:
    return [Fraction(*map(int, value.as_integer_ratio())) for value in x]


def _long(values: Vector) -> Numbers:
    return objects(map(mpfr, values))
