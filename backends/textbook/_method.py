"""The vertex method for min cᵀx + offset subject to Ax ≤ b: phase 1 finds a vertex, and phase 2 the best one."""

from collections.abc import Callable
from fractions import Fraction

from linform.backends._contract import Status
from linform.backends.textbook._trace import Pivot, Trace
from linform.backends.textbook._vertex import ONE, ZERO, Row, Vector, Vertex, dot, moved


class Method:
    """One solve. It leaves the last point in `x`, the last multipliers by row, and the unblocked edge in `ray`."""

    def __init__(self, columns: int, bland: bool, stop: Callable[[], Status | None]) -> None:
        self.columns, self.bland, self.stop = columns, bland, stop
        self.trace = Trace()
        self.x = [ZERO] * columns
        self.multipliers: dict[int, Fraction] = {}
        self.ray: Vector | None = None

    def solve(self, c: Row, offset: Fraction, rows: list[Row], b: Vector) -> Status:
        n, m = self.columns, len(rows)
        if any(side < 0 for side in b):
            # Phase 1: min Σξ subject to Ay − Az − ξ ≤ b and y, z, ξ ≥ 0, from y = z = 0 and ξ = max(0, −b).
            elastic = [self.split(row) | {2 * n + i: -ONE} for i, row in enumerate(rows)]
            vertex = nonnegative(elastic, b, [ZERO] * 2 * n + [max(ZERO, -side) for side in b])
            violation = dict.fromkeys(range(2 * n, 2 * n + m), ONE)
            if (status := self.descend(1, vertex, violation, ZERO)) is not Status.optimal:
                return status
            if dot(violation, vertex.x) > 0:
                return Status.infeasible
        vertex = Vertex(rows, b, self.x)
        if not vertex.exists():
            # The feasible set holds a whole line. In y and z it does not.
            start = [max(ZERO, sign * value) for sign in (1, -1) for value in self.x]
            vertex, c = nonnegative([self.split(row) for row in rows], b, start), self.split(c)
        return self.descend(2, vertex, c, offset)

    def descend(self, phase: int, vertex: Vertex, c: Row, offset: Fraction) -> Status:
        """Follows edges downhill until every multiplier is at most zero, or no row blocks the way."""
        bland = self.bland
        # The bases at this vertex so far. Only steps of length zero can lead back to one.
        seen: set[tuple[int, ...]] = set()
        while True:
            self.x, self.multipliers = self.joined(vertex.x), vertex.multipliers(c)
            basis = tuple(self.multipliers)
            here = (phase, basis, tuple(self.x), tuple(self.multipliers.values()))
            objective = dot(c, vertex.x) + offset
            self.trace._end = (*here, objective)
            downhill = [k for k in basis if self.multipliers[k] > 0]
            if not downhill:
                return Status.optimal
            if reason := self.stop():
                return reason
            # Dantzig's rule can go round in a cycle. Bland's cannot, so it takes over until the point moves.
            bland = bland or basis in seen
            seen.add(basis)
            leaving = downhill[0] if bland else max(downhill, key=self.multipliers.__getitem__)
            edge = vertex.edges[leaving]
            blocked = vertex.first_block(edge)
            if blocked is None:
                self.ray = self.joined(edge)
                return Status.unbounded
            step, entering = blocked
            self.trace.append(Pivot(*here, leaving, entering, step, objective))
            vertex.x = moved(vertex.x, step, edge)
            vertex.exchange(leaving, entering)
            if step > 0:
                bland, seen = self.bland, set()

    def split(self, row: Row) -> Row:
        """aᵀx as aᵀy − aᵀz."""
        return row | {self.columns + j: -value for j, value in row.items()}

    def joined(self, vector: Vector) -> Vector:
        """x = y − z, if the vector is split."""
        n = self.columns
        return vector if len(vector) == n else [vector[j] - vector[n + j] for j in range(n)]


def nonnegative(rows: list[Row], b: Vector, start: Vector) -> Vertex:
    """The vertex at `start`, with one more row −xⱼ ≤ 0 for each column."""
    return Vertex(rows + [{j: -ONE} for j in range(len(start))], b + [ZERO] * len(start), start)
