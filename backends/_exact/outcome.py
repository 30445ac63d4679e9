"""What an exact solve has proved."""

import math
from dataclasses import dataclass

from linform.backends._contract import Answer, Status
from linform.backends._proof.rational import Number, Rationals, float_below
from linform.transforms._types import Codes, Floats


@dataclass(slots=True)
class Outcome:
    """Facts about a minimisation, with the signs of an Answer. A point is feasible whatever the status."""

    status: Status
    x: Rationals | None = None
    objective: Number | None = None
    # A value that no feasible point beats.
    bound: Number = -math.inf
    duals: Rationals | None = None
    ray: Rationals | None = None
    farkas: Rationals | None = None
    # The last basis: a code for each column, then one for each row.
    basis: Codes | None = None
    nodes: int = 0

    def answer(self) -> Answer:
        """The same in the nearest floats."""
        answer = Answer(status=self.status, nodes=self.nodes, ray=_direction(self.ray), farkas=_direction(self.farkas))
        if math.isfinite(bound := float_below(self.bound)):
            answer.bound = bound
        if self.x is not None:
            answer.x = self.x.floats()
            if self.duals is not None and self.basis is not None:
                answer.duals = self.duals.floats()
                answer.column_basis, answer.row_basis = self.basis[: len(self.x)], self.basis[len(self.x) :]
        return answer


def _direction(vector: Rationals | None) -> Floats | None:
    """With 1 as its largest entry, which keeps it within the range of floats."""
    return None if vector is None else Rationals(vector.numerators, abs(vector.numerators).max()).floats()
