"""A vertex of Ax ≤ b, and the edges that leave it, in exact fractions."""

from collections.abc import Callable
from fractions import Fraction
from typing import TypeAlias

Vector: TypeAlias = list[Fraction]
# The nonzero coefficients of a row, by column.
Row: TypeAlias = dict[int, Fraction]

ZERO, ONE = Fraction(0), Fraction(1)


def dot(row: Row, vector: Vector) -> Fraction:
    return sum((value * vector[column] for column, value in row.items() if vector[column]), ZERO)


def moved(vector: Vector, step: Fraction, direction: Vector) -> Vector:
    return [value + step * change if change else value for value, change in zip(vector, direction, strict=True)]


class Vertex:
    """A feasible point x with a basis B: n rows that hold with equality there, and whose matrix A_B is invertible.

    `edges[k]` is the direction d that loosens row k of B and keeps the others tight: aₖᵀd = −1 and A_{B∖k} d = 0.
    The edges are the columns of −A_B⁻¹.
    """

    def __init__(
        self, rows: list[Row], b: Vector, x: Vector, c: Row | None = None, poll: Callable[[], None] = lambda: None
    ) -> None:
        """Finds a basis at the feasible point x, which moves only if it is not a vertex, and then down c if it can.

        It begins with n stand-in rows −1, …, −n that each hold one coordinate still, and exchanges them for real ones.
        A stand-in remains if rank A < n, and then there is no vertex. `poll` may raise, to stop a long search.
        """
        self.rows, self.b, self.x = rows, b, x
        self.edges = {-1 - k: [Fraction(j == k) for j in range(len(x))] for k in range(len(x))}
        # Bounds come first, so that a degenerate origin has the basis x ≥ 0 of the textbooks.
        for row in sorted(range(len(rows)), key=lambda row: len(rows[row])):
            if dot(rows[row], x) == b[row]:
                stand_in = next((k for k, edge in self.edges.items() if k < 0 and dot(rows[row], edge)), None)
                if stand_in is not None:
                    poll()
                    self.exchange(stand_in, row)
        for stand_in in [k for k in self.edges if k < 0]:
            poll()
            both_ways = self.edges[stand_in], [-change for change in self.edges[stand_in]]
            for direction in sorted(both_ways, key=lambda way: dot(c or {}, way)):
                if blocked := self.first_block(direction):
                    self.x = moved(self.x, blocked[0], direction)
                    self.exchange(stand_in, blocked[1])
                    break

    def exists(self) -> bool:
        return all(k >= 0 for k in self.edges)

    def multipliers(self, c: Row) -> dict[int, Fraction]:
        """λᵀ = cᵀA_B⁻¹, by row of B in increasing order. Along edge k the objective changes at the rate −λₖ."""
        return {k: -dot(c, self.edges[k]) for k in sorted(self.edges)}

    def first_block(self, direction: Vector) -> tuple[Fraction, int] | None:
        """The smallest step μⱼ = (bⱼ − aⱼᵀx) / aⱼᵀd over the rows with aⱼᵀd > 0, and the first row that has it.

        A step of zero counts: passing over it would leave the feasible set at a degenerate vertex.
        """
        rates = ((j, dot(row, direction)) for j, row in enumerate(self.rows) if j not in self.edges)
        return min((((self.b[j] - dot(self.rows[j], self.x)) / rate, j) for j, rate in rates if rate > 0), default=None)

    def exchange(self, leaving: int, entering: int) -> None:
        """Puts one row in the place of another, and updates the edges by one step of elimination."""
        row, old = self.rows[entering], self.edges.pop(leaving)
        rate = dot(row, old)
        back = [-change / rate for change in old]
        for k, edge in self.edges.items():
            if drift := dot(row, edge):
                self.edges[k] = moved(edge, drift, back)
        self.edges[entering] = back
