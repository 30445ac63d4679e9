"""What follows from setting one binary, found by propagation. Clique, implied-bound and rounding cuts all read it."""

from typing import Any

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import doubled, floats, indices
from linform.backends.simplex._integer.propagation.domain import Domain
from linform.transforms._types import Floats


class Implications:
    """Conflicts between binaries, and variable bounds on the other columns.

    A binary's literal is *true* at its upper bound. A variable bound reads: literal ≥ constant + slope·x[switch].
    """

    def __init__(self, domain: Domain, x: Floats) -> None:
        self.domain = domain
        self.x = x
        # The literals that cannot be true along with a literal l are conflict[first[l]:last[l]].
        self.first = indices(2 * len(x))
        self.last = indices(2 * len(x))
        self.conflict = indices(parameters.FIRST_CAPACITY)
        self.conflicts = 0
        self.probed = indices(len(x))
        self.literal = indices(parameters.FIRST_CAPACITY)
        self.switch = indices(parameters.FIRST_CAPACITY)
        self.constant = floats(parameters.FIRST_CAPACITY)
        self.slope = floats(parameters.FIRST_CAPACITY)
        self.bounds = 0
        self.reached = floats(2 * len(x))
        self._read_short_sides()

    def is_binary(self, column: int) -> bool:
        return self.domain.whole[column] != 0 and self.domain.width(column) == 1.0

    def truth(self, literal: int) -> float:
        """How true a binary's literal is at the relaxed point, from 0 to 1."""
        value = self.x[literal >> 1]
        return (-value if literal & 1 else value) - self.domain.bound[literal]  # type: ignore[no-any-return]

    def _read_short_sides(self) -> None:
        domain = self.domain
        for side in range(domain.sides - 1):
            start = domain.side_start[side]
            if domain.side_start[side + 1] - start == 2:
                for turn in range(2):
                    own, other = domain.side_literal[start + turn], domain.side_literal[start + 1 - turn]
                    if domain.whole[other >> 1] and not domain.whole[own >> 1]:
                        weight = domain.side_weight[start + turn]
                        slope = domain.side_weight[start + 1 - turn] / weight
                        self._add_bound(own ^ 1, other, -domain.limit[side] / weight, slope)

    def _add_bound(self, literal: int, switch: int, constant: float, slope: float) -> None:
        """Records literal ≥ constant + slope·switch, where the switch too is a literal."""
        if self.bounds == self.literal.shape[0]:
            self.literal, self.switch = doubled(self.literal), doubled(self.switch)
            self.constant, self.slope = doubled(self.constant), doubled(self.slope)
        self.literal[self.bounds] = literal
        self.switch[self.bounds] = switch >> 1
        self.constant[self.bounds] = constant
        self.slope[self.bounds] = -slope if switch & 1 else slope
        self.bounds += 1

    def probe(self, columns: Any, work: float) -> bool:
        """Probes the binaries among the columns until the work is spent. False if the domain turns out empty."""
        domain = self.domain
        work += domain.work
        for k in range(columns.shape[0]):
            column = columns[k]
            if domain.work > work or self.conflicts + 4 * self.bounds > parameters.MOST_IMPLICATIONS:
                break
            if not self.probed[column]:
                self.probed[column] = 1
                for literal in range(2 * column, 2 * column + 2):
                    if self.is_binary(column) and not self._probe(literal):
                        domain.tighten(literal ^ 1, -domain.bound[literal])
                        if not domain.propagate():
                            return False
        return True

    def _probe(self, literal: int) -> bool:
        domain = self.domain
        mark = domain.size
        false = domain.bound[literal]
        domain.tighten(literal, false + 1.0)
        feasible = domain.propagate()
        end = domain.size if feasible else mark
        for k in range(mark + 1, end):
            self.reached[domain.trail_literal[k]] = domain.bound[domain.trail_literal[k]]
        # Only the bounds from before the probe tell a binary from a wider column that the probe has fixed.
        domain.undo(mark)
        self.first[literal] = self.conflicts
        for k in range(mark + 1, end):
            implied = domain.trail_literal[k]
            old = domain.bound[implied]
            if domain.trail_bound[k] != old:
                continue
            rise = self.reached[implied] - old
            if self.is_binary(implied >> 1):
                if self.conflicts == self.conflict.shape[0]:
                    self.conflict = doubled(self.conflict)
                self.conflict[self.conflicts] = implied ^ 1
                self.conflicts += 1
            elif rise < parameters.LARGEST_IMPLIED_RISE:
                self._add_bound(implied, literal, old - rise * false, rise)
        self.last[literal] = self.conflicts
        return feasible

    def violation(self, bound: int) -> float:
        """By how much the relaxed point breaks a variable bound; negative where it has slack."""
        literal = self.literal[bound]
        value = self.x[literal >> 1]
        floor = self.constant[bound] + self.slope[bound] * self.x[self.switch[bound]]
        return floor + value if literal & 1 else floor - value  # type: ignore[no-any-return]
