"""The bounds of the current node, and their propagation through the rows.

For a side Σ w·z ≤ limit over literals z, the slack is the limit less Σ w·bound(z). No literal can rise above its bound
by more than slack / w. Slacks are kept up to date as bounds change, but only to decide which sides deserve a look: a
side is summed afresh before anything is deduced from it, so rounding errors never build up into a wrong deduction.

Each change on the trail has a reason, from which conflict analysis works: a side, a nogood, or a decision. Whatever
comes from outside is a decision. Sides that are learnt follow the problem's own, and are linked to their literals in
lists that can grow.

This is the one propagator of the tree, the heuristics and the cuts. Presolve has another, on linked lists, because its
matrix changes with every reduction: building these arrays again takes as long as 1,300 probes (the median of 14 MIPLIB
models).
"""

import math
from math import inf
from typing import Any

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import compressed, doubled, floats, indices
from linform.backends.simplex._integer.common.problem import Problem, literal_bounds
from linform.backends.simplex._integer.propagation.nogoods import Nogoods
from linform.transforms._types import Floats

# A reason is a side's number, this, or this less 1 and a nogood's number.
DECISION = -1


class Domain:
    """A lower bound for each literal, with a trail of changes that can be undone."""

    def __init__(self, problem: Problem) -> None:
        sides, columns = len(problem.limits), problem.columns
        self.sides = sides
        start, self.side_literal, self.side_weight = compressed(problem.sides)
        # One more than the learnt sides, for a draft.
        room = sides + parameters.LEARNT_SIDES + 1
        self.side_start = np.append(start, indices(room - sides))
        self.literal_start, self.literal_side, self.literal_weight = compressed(problem.sides.tocsc())
        self.limit = np.append(problem.limits, floats(room - sides))
        self.whole = problem.whole.astype(np.int8)
        self.bound = literal_bounds(problem.lp)
        # The bounds with an empty trail.
        self.base = literal_bounds(problem.lp)
        self.slack = floats(room)
        # For each side: how many of its literals have no bound, and the most that any one of them can add.
        self.unbounded = indices(room)
        self.reach = floats(room)
        self.queue = indices(room)
        self.queued = indices(room)
        self.head = 0
        self.tail = 0
        self.trail_literal = indices(parameters.FIRST_CAPACITY)
        self.trail_bound = floats(parameters.FIRST_CAPACITY)
        # Besides the old bound: the new one, its reason, its weight there, and the places of the last decision and
        # of the literal's previous change. `position` has each literal's latest place. No place is −1.
        self.trail_value = floats(parameters.FIRST_CAPACITY)
        self.trail_reason = indices(parameters.FIRST_CAPACITY)
        self.trail_weight = floats(parameters.FIRST_CAPACITY)
        self.trail_level = indices(parameters.FIRST_CAPACITY)
        self.trail_previous = indices(parameters.FIRST_CAPACITY)
        self.position = np.full(2 * columns, -1, np.int32)
        self.size = 0
        self.nogoods = Nogoods(self.bound)
        # How much of the trail has woken its watches, and whether some of it has been undone since.
        self.woken = 0
        self.undone = False
        # The learnt sides: whether a limit falls with the objective's, how often each was of use, and the lists.
        self.learnt = 0
        self.priced = indices(room)
        self.uses = floats(room)
        self.first_entry = np.full(2 * columns, -1, np.int32)
        self.next_entry = indices(parameters.FIRST_CAPACITY)
        self.entry_side = indices(parameters.FIRST_CAPACITY)
        self.learnt_work = 0.0
        # The whole columns whose bounds the relaxation has not yet seen.
        self.changed = indices(columns)
        self.is_changed = indices(columns)
        self.changes = 0
        self.infeasible = problem.crossed
        # The reason that has failed, and whether the failure holds whatever is undone.
        self.culprit = DECISION
        self.refuted = False
        self.work = 0.0
        self.commit()

    def lower(self, column: int) -> float:
        return self.bound[2 * column]  # type: ignore[no-any-return]

    def upper(self, column: int) -> float:
        return -self.bound[2 * column + 1]  # type: ignore[no-any-return]

    def width(self, column: int) -> float:
        return self.upper(column) - self.lower(column)

    def bounds(self) -> tuple[Floats, Floats]:
        """Copies of the columns' lower and upper bounds."""
        both = np.asarray(self.bound)
        return both[::2].copy(), 0.0 - both[1::2]

    def commit(self) -> bool:
        """Propagates every side and makes the result permanent. False if no point is left."""
        self.propagate()
        self._clear_trail()
        for side in range(self.sides + self.learnt):
            self._measure(side)
            self._find_reach(side)
            self._enqueue(side)
        return self.settle()

    def settle(self) -> bool:
        """Propagates what has changed and makes the result permanent. False if no point is left."""
        if not self.propagate():
            self.refute()
        self._clear_trail()
        self.nogoods.settle()
        return not self.refuted

    def refute(self) -> None:
        """Records that no point is left within the global bounds."""
        self.refuted = self.infeasible = True

    def limit_objective(self, limit: float) -> None:
        fall = self.limit[self.sides - 1] - limit
        for side in range(self.sides, self.sides + self.learnt):
            if self.priced[side]:
                self.limit[side] -= fall - parameters.SLACK_ROUND_OFF * (abs(limit) + abs(fall))
                self._measure(side)
        self.limit[self.sides - 1] = limit
        self._measure(self.sides - 1)

    def tighten(self, literal: int, value: float) -> None:
        """Raises a literal's bound. `propagate` draws the consequences."""
        self._imply(literal, value, DECISION, 0.0)

    def _imply(self, literal: int, value: float, reason: int, weight: float) -> None:
        old = self.bound[literal]
        if value <= old or self.infeasible:
            return
        if value > -self.bound[literal ^ 1]:
            self._fail(DECISION)
            return
        place = self.size
        if place == self.trail_literal.shape[0]:
            self._grow()
        self.trail_literal[place] = literal
        self.trail_bound[place] = old
        self.trail_value[place] = value
        self.trail_reason[place] = reason
        self.trail_weight[place] = weight
        self.trail_level[place] = place if reason == DECISION else self.trail_level[place - 1] if place else -1
        self.trail_previous[place] = self.position[literal]
        self.position[literal] = place
        self.size += 1
        self._set(literal, value)
        opened = 0
        if old == -inf:
            opened, old = 1, 0.0
        for k in range(self.literal_start[literal], self.literal_start[literal + 1]):
            side = self.literal_side[k]
            self.unbounded[side] -= opened
            self.slack[side] -= self.literal_weight[k] * (value - old)
            self._enqueue(side)
        if self.first_entry[literal] >= 0:
            self._shift_learnt(literal, value - old, opened, True)

    def fix(self, column: int, value: float) -> None:
        self.tighten(2 * column, value)
        self.tighten(2 * column + 1, -value)

    def undo(self, size: int) -> None:
        """Goes back to the feasible state in which the trail had this size."""
        while self.size > size:
            self.size -= 1
            literal = self.trail_literal[self.size]
            old = self.trail_bound[self.size]
            value = self.bound[literal]
            self.position[literal] = self.trail_previous[self.size]
            self._set(literal, old)
            opened = 0
            if old == -inf:
                opened, old = 1, 0.0
            for k in range(self.literal_start[literal], self.literal_start[literal + 1]):
                side = self.literal_side[k]
                self.unbounded[side] += opened
                self.slack[side] += self.literal_weight[k] * (value - old)
            if self.first_entry[literal] >= 0:
                self._shift_learnt(literal, old - value, -opened, False)
        while self.head != self.tail:
            self._dequeue()
        self.woken = min(self.woken, self.size)
        self.undone = True
        self.infeasible = self.refuted

    def propagate(self) -> bool:
        """Tightens bounds until nothing more follows. False if no point is left."""
        nogoods = self.nogoods
        if self.undone and not self.infeasible:
            self.undone = False
            nogoods.revisit()
            self._enforce_nogoods()
            if self.learnt:
                self._enqueue(self.sides + self.learnt - 1)
        while not self.infeasible:
            if self.woken < self.size:
                literal = self.trail_literal[self.woken]
                self.woken += 1
                if nogoods.first[literal] >= 0:
                    nogoods.wake(literal)
                    self._enforce_nogoods()
            elif self.head != self.tail:
                side = self._dequeue()
                work = self.work
                self._deduce(side)
                if side >= self.sides:
                    self.learnt_work += self.work - work
            else:
                break
        self.work += nogoods.work
        self.learnt_work += nogoods.work
        nogoods.work = 0.0
        return not self.infeasible

    def forget_culprit(self) -> None:
        self.culprit = DECISION

    def is_decision(self, reason: int) -> bool:
        return reason == DECISION

    def is_learnt(self, reason: int) -> bool:
        return reason < DECISION or reason >= self.sides

    def nogood_of(self, reason: int) -> int:
        return DECISION - 1 - reason

    def has_used_learnt(self) -> bool:
        """Whether something learnt has implied a bound since the last decision."""
        place = self.size - 1
        while place >= 0 and 0 <= self.trail_reason[place] < self.sides:
            place -= 1
        return place >= 0 and self.trail_reason[place] != DECISION

    def bound_before(self, literal: int, place: int) -> float:
        """A literal's bound when the trail had this size."""
        change = self.position[literal]
        while change >= place:
            change = self.trail_previous[change]
        return self.trail_value[change] if change >= 0 else self.base[literal]  # type: ignore[no-any-return]

    def draft_side(self, literals: Any, weights: Any, first: int, last: int, limit: float, priced: bool) -> bool:
        """Writes the terms between two places as the side after the last. True if the present bounds break it."""
        side = self.sides + self.learnt
        start = self.side_start[side]
        if start + last - first > self.side_literal.shape[0]:
            more = 2 * (start + last - first - self.side_start[self.sides])
            self.side_literal = np.append(self.side_literal, indices(more))
            self.side_weight = np.append(self.side_weight, floats(more))
        for k in range(last - first):
            self.side_literal[start + k] = literals[first + k]
            self.side_weight[start + k] = weights[first + k]
        self.side_start[side + 1] = start + last - first
        self.limit[side] = limit
        self.priced[side] = priced
        error = self._measure(side)
        return self.unbounded[side] == 0 and self.slack[side] + error < -parameters.FEASIBILITY  # type: ignore[no-any-return]

    def has_room(self) -> bool:
        return self.learnt < parameters.LEARNT_SIDES

    def adopt_side(self) -> None:
        """Has the draft propagated from now on. It must hold for every point of interest, and there must be room."""
        side, own = self.sides + self.learnt, self.side_start[self.sides]
        while self.side_start[side + 1] - own > self.next_entry.shape[0]:
            self.next_entry, self.entry_side = doubled(self.next_entry), doubled(self.entry_side)
        for k in range(self.side_start[side], self.side_start[side + 1]):
            literal = self.side_literal[k]
            self.entry_side[k - own] = side
            self.next_entry[k - own] = self.first_entry[literal]
            self.first_entry[literal] = k - own
        self._find_reach(side)
        self.uses[side] = 1.0
        self.learnt += 1

    def keep_sides(self, kept: Any) -> None:
        """After `settle`: forgets the learnt sides but these, which are in rising order."""
        for k in range(self.side_start[self.sides], self.side_start[self.sides + self.learnt]):
            self.first_entry[self.side_literal[k]] = -1
        start = np.array(self.side_start[self.sides :], np.int32)
        self.learnt = 0
        for k in range(kept.shape[0]):
            side = kept[k]
            first, last, uses = start[side - self.sides], start[side - self.sides + 1], self.uses[side]
            self.draft_side(self.side_literal, self.side_weight, first, last, self.limit[side], self.priced[side])
            self.adopt_side()
            self.uses[self.sides + k] = 0.5 * uses

    def _clear_trail(self) -> None:
        for place in range(self.size):
            literal = self.trail_literal[place]
            self.base[literal] = self.bound[literal]
            self.position[literal] = -1
        self.size = self.woken = 0

    def _fail(self, reason: int) -> None:
        self.infeasible = True
        self.culprit = reason

    def _enforce_nogoods(self) -> None:
        nogoods = self.nogoods
        for k in range(nogoods.dues):
            entry, nogood = nogoods.entry(nogoods.due[k]), nogoods.due[k] >> 1
            literal, value = nogoods.literal[entry], nogoods.value[entry]
            if self.bound[literal] >= value:
                self._fail(DECISION - 1 - nogood)
                break
            self._imply(literal ^ 1, 1.0 - math.ceil(value), DECISION - 1 - nogood, 0.0)
        nogoods.dues = 0

    def _shift_learnt(self, literal: int, rise: float, opened: int, waking: bool) -> None:
        own = self.side_start[self.sides]
        entry = self.first_entry[literal]
        count = 0
        while entry >= 0:
            side = self.entry_side[entry]
            self.unbounded[side] -= opened
            self.slack[side] -= self.side_weight[own + entry] * rise
            if waking:
                self._enqueue(side)
            entry = self.next_entry[entry]
            count += parameters.TEST_CHARGE
        self.work += count
        self.learnt_work += count

    def _find_reach(self, side: int) -> None:
        reach = 0.0
        for k in range(self.side_start[side], self.side_start[side + 1]):
            literal = self.side_literal[k]
            reach = max(reach, -self.side_weight[k] * (self.base[literal] + self.base[literal ^ 1]))
        self.reach[side] = reach

    def _grow(self) -> None:
        self.trail_literal, self.trail_bound = doubled(self.trail_literal), doubled(self.trail_bound)
        self.trail_value, self.trail_reason = doubled(self.trail_value), doubled(self.trail_reason)
        self.trail_weight, self.trail_level = doubled(self.trail_weight), doubled(self.trail_level)
        self.trail_previous = doubled(self.trail_previous)

    def _set(self, literal: int, value: float) -> None:
        self.bound[literal] = value
        self.work += parameters.TEST_CHARGE + self.literal_start[literal + 1] - self.literal_start[literal]
        column = literal >> 1
        if self.whole[column] and not self.is_changed[column]:
            self.is_changed[column] = 1
            self.changed[self.changes] = column
            self.changes += 1

    def _enqueue(self, side: int) -> None:
        if self.slack[side] < self.reach[side] and not self.queued[side] and self.unbounded[side] <= 1:
            self.queued[side] = 1
            self.queue[self.tail] = side
            self.tail = self.tail + 1 if self.tail < self.sides + parameters.LEARNT_SIDES else 0

    def _dequeue(self) -> int:
        side = self.queue[self.head]
        self.head = self.head + 1 if self.head < self.sides + parameters.LEARNT_SIDES else 0
        self.queued[side] = 0
        return side  # type: ignore[no-any-return]

    def _measure(self, side: int) -> float:
        """Sums a side's slack afresh, and returns a bound on the rounding error."""
        slack = self.limit[side]
        magnitude = abs(slack)
        unbounded = 0
        for k in range(self.side_start[side], self.side_start[side + 1]):
            term = self.side_weight[k] * self.bound[self.side_literal[k]]
            if term == -inf:
                unbounded += 1
            else:
                slack -= term
                magnitude += abs(term)
        self.slack[side] = slack
        self.unbounded[side] = unbounded
        self.work += 2 * (self.side_start[side + 1] - self.side_start[side])
        return parameters.SLACK_ROUND_OFF * magnitude  # type: ignore[no-any-return]

    def _is_quiet(self, side: int) -> bool:
        """Whether the running slack leaves every literal its room, which spares the fresh sum."""
        slack = self.slack[side]
        k, end = self.side_start[side], self.side_start[side + 1]
        if slack < 0.0 or self.unbounded[side]:
            return False
        while k < end and self.side_weight[k] * self.width(self.side_literal[k] >> 1) <= slack:
            k += 1
        self.work += k - self.side_start[side]
        return k == end  # type: ignore[no-any-return]

    def _deduce(self, side: int) -> None:
        if self._is_quiet(side):
            return
        error = self._measure(side)
        slack = self.slack[side] + error
        unbounded = self.unbounded[side]
        if unbounded > 1 or slack > parameters.HUGE:
            return
        if unbounded == 0:
            if slack < -parameters.FEASIBILITY:
                self.uses[side] += 1.0
                self._fail(side)
                return
            slack = max(slack, 0.0)
        for k in range(self.side_start[side], self.side_start[side + 1]):
            literal = self.side_literal[k]
            weight = self.side_weight[k]
            low = self.bound[literal]
            high = -self.bound[literal ^ 1]
            if unbounded == 0:
                if weight * (high - low) <= slack:
                    continue
                cap = low + slack / weight
            elif low == -inf:
                cap = slack / weight
            else:
                continue
            if abs(cap) > parameters.LARGEST_BOUND:
                continue
            span = high - low if low > -inf else max(1.0, abs(high))
            if self.whole[literal >> 1]:
                # The tolerance belongs to the row, not the column, so that x ≤ 1e9·b with x ≥ 5 gives b ≥ 1.
                cap = math.floor(cap + parameters.FEASIBILITY / weight + parameters.BOUND_ROUND_OFF * abs(cap))
                least = parameters.LEAST_SHRINK * span if span > parameters.WIDE_DOMAIN else 0.5
            else:
                least = max(parameters.LEAST_SHRINK * span, parameters.LEAST_CONTINUOUS_SHRINK)
            if high == inf or high - cap >= least:
                self.uses[side] += self.whole[literal >> 1]
                self._imply(literal ^ 1, -cap, side, weight)
