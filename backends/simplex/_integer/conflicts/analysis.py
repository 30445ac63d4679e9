"""Conflict analysis (Achterberg, 2007): traces a failure back along the trail to a few bounds that cause it.

The bounds that break a side or a nogood are marked. The latest is replaced by those that implied it, until only one is
left since the last decision: the first unique implication point. Bounds on continuous columns are always replaced,
since their negation is no bound. An earlier bound is dropped if the other marked ones imply it.

A side needs only enough of its bounds to exceed its limit. The others count at their global values, and the excess that
pays for this is first lessened by the tolerance and by a bound on its rounding error.
"""

from math import inf

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import doubled, floats, indices
from linform.backends.simplex._integer.propagation.domain import Domain
from linform.transforms._types import Floats


class Analysis:
    """`activity` counts, by literal, the conflicts that its bound took part in, the recent ones most."""

    def __init__(self, domain: Domain, activity: Floats) -> None:
        self.domain = domain
        self.activity = activity
        self.total = activity.sum()
        self.increment = 1.0
        # A nogood with more premises than this is not stored, and an analysis is given up after this much work.
        self.longest = len(activity)
        self.work_limit = inf
        self.work = 0.0
        # The places on the trail that are marked hold the number of the present analysis.
        self.number = 0
        self.marked = indices(parameters.FIRST_CAPACITY)
        self.waiting = 0
        columns = self.domain.whole.shape[0]
        # The nogood so far, and for each literal the last analysis that made it a premise.
        self.literal = indices(2 * columns + 2)
        self.value = floats(2 * columns + 2)
        self.used = indices(2 * columns)
        self.premises = 0
        # The side last read: its raised bounds' places on the trail, and what each adds over its global value.
        self.side = -1
        self.place = indices(columns)
        self.rise = floats(columns)
        self.raised = 0
        self.latest = 0
        self.excess = 0.0
        self.heap = indices(columns)
        self.key = floats(columns)

    def learn(self) -> int:
        """After a failed propagation: stores a nogood, and gives the size of the trail at which it first propagates.

        Gives −1 if none is stored. If no decision took part in the failure, the domain is marked as refuted.
        """
        return self.learn_from(self.domain.culprit) if self.domain.infeasible else -1

    def learn_from(self, reason: int) -> int:
        """The like for a side or a nogood that the present bounds break."""
        domain = self.domain
        if domain.is_decision(reason) or domain.refuted:
            return -1
        while self.marked.shape[0] < domain.size:
            self.marked = doubled(self.marked)
        self.number += 1
        self.waiting = 0
        self.premises = 0
        self.side = -1
        self.work = 0.0
        self._explain(reason, domain.size, True)
        size = self._resolve()
        domain.work += self.work
        self._age()
        if size < 0:
            return -1
        if self.premises == 0:
            domain.refute()
            return -1
        if self.premises == 1:
            # The second watch gets a premise that always holds.
            self.literal[1] = self.literal[0] ^ 1
            self.value[1] = -inf
        domain.nogoods.add(self.literal, self.value, 0, max(self.premises, 2))
        return size

    def _resolve(self) -> int:
        """Collects the premises, from the latest down. Gives the size of the trail to go back to, or −1."""
        domain = self.domain
        first = second = -1
        place = domain.size
        while self.waiting:
            place -= 1
            while self.marked[place] != self.number:
                place -= 1
            self.waiting -= 1
            literal, reason = domain.trail_literal[place], domain.trail_reason[place]
            decided = domain.is_decision(reason)
            if self.work > self.work_limit or self.premises > self.longest:
                return -1
            if not domain.whole[literal >> 1]:
                if decided:
                    return -1
                self._explain(reason, place, True)
            elif first < 0 and not self._is_alone(place):
                self._explain(reason, place, True)
            elif self.used[literal] != self.number and (
                first < 0 or decided or not self._explain(reason, place, False)
            ):
                self.used[literal] = self.number
                self.literal[self.premises] = literal
                self.value[self.premises] = domain.trail_value[place]
                self.premises += 1
                if first < 0:
                    first = place
                elif second < 0:
                    second = place
        self.work += domain.size - place
        size = domain.trail_level[first] if first >= 0 else 0
        while size and domain.trail_level[size - 1] > second:
            size = domain.trail_level[size - 1]
        return size

    def _is_alone(self, place: int) -> bool:
        """Whether no other bound is marked between the last decision and this place."""
        level = self.domain.trail_level[place]
        place -= 1
        while place >= level and self.marked[place] != self.number:
            place -= 1
        return place < level  # type: ignore[no-any-return]

    def _is_known(self, place: int) -> bool:
        """Whether a bound is marked already, or global since it comes before every decision."""
        return place < 0 or self.marked[place] == self.number or self.domain.trail_level[place] < 0

    def _mark(self, place: int) -> None:
        self.marked[place] = self.number
        self.waiting += 1
        literal = self.domain.trail_literal[place]
        if self.domain.whole[literal >> 1]:
            self.activity[literal] += self.increment
            self.total += self.increment

    def _age(self) -> None:
        self.increment *= parameters.ACTIVITY_GROWTH
        if self.increment > parameters.LARGEST_ACTIVITY:
            np.asarray(self.activity)[:] /= self.increment
            self.total /= self.increment
            self.increment = 1.0

    def _explain(self, reason: int, place: int, marking: bool) -> bool:
        """Marks bounds that imply the one at this place, or the failure if that is the trail's end.

        Without `marking`, only tells whether those that are marked already suffice.
        """
        if reason >= 0:
            return self._explain_side(reason, place, marking)
        domain, nogoods = self.domain, self.domain.nogoods
        nogood = domain.nogood_of(reason)
        negated = domain.trail_literal[place] ^ 1 if place < domain.size else -1
        for k in range(nogoods.start[nogood], nogoods.start[nogood + 1]):
            literal = nogoods.literal[k]
            self.work += parameters.TEST_CHARGE
            if literal != negated:
                cause = domain.position[literal]
                while cause >= 0 and domain.trail_bound[cause] >= nogoods.value[k]:
                    cause = domain.trail_previous[cause]
                if not self._is_known(cause):
                    if not marking:
                        return False
                    self._mark(cause)
        nogoods.uses[nogood] += marking
        return True

    def _read(self, side: int, place: int) -> None:
        """Sums a side at the bounds from before a place. Neighbours on the trail often share both."""
        if side == self.side and self.latest < place:
            return
        domain = self.domain
        self.side, self.raised, self.latest = side, 0, -1
        excess = -domain.limit[side]
        magnitude = abs(excess)
        for k in range(domain.side_start[side], domain.side_start[side + 1]):
            literal, weight = domain.side_literal[k], domain.side_weight[k]
            cause = domain.position[literal]
            while cause >= place:
                cause = domain.trail_previous[cause]
            bound = domain.base[literal]
            if bound > -inf:
                magnitude += abs(weight * bound)
            if cause >= 0:
                self.place[self.raised] = cause
                self.rise[self.raised] = weight * (domain.trail_value[cause] - bound)
                self.raised += 1
                self.latest = max(self.latest, cause)
                bound = domain.trail_value[cause]
                magnitude += abs(weight * bound)
            if bound > -inf:
                excess += weight * bound
        self.excess = excess - parameters.SLACK_ROUND_OFF * magnitude - parameters.FEASIBILITY
        self.work += parameters.TEST_CHARGE * (domain.side_start[side + 1] - domain.side_start[side])

    def _explain_side(self, side: int, place: int, marking: bool) -> bool:
        domain = self.domain
        self._read(side, place)
        excess = self.excess
        negated = -1
        if place < domain.size:
            # The side breaks if the literal passes its cap, which a whole one does by 1.
            negated = domain.trail_literal[place] ^ 1
            beyond = domain.trail_weight[place] * (domain.whole[negated >> 1] - domain.trail_value[place])
            excess += beyond - parameters.SLACK_ROUND_OFF * abs(beyond)
            bound = domain.bound_before(negated, place)
            if bound > -inf:
                excess -= domain.trail_weight[place] * bound
        count = 0
        needed = 0.0
        self.work += parameters.TEST_CHARGE * self.raised
        for k in range(self.raised):
            cause = self.place[k]
            if not self._is_known(cause) and domain.trail_literal[cause] != negated:
                if self.rise[k] <= excess:
                    needed += self.rise[k]
                    self.heap[count] = k
                    # Late bounds go first, so that the nogood applies high in the tree.
                    self.key[k] = self.rise[k] / (domain.size + cause)
                    count += 1
                elif marking:
                    self._mark(cause)
                else:
                    return False
        if count == 0 or needed <= excess:
            return True
        if marking:
            self._mark_largest(count, excess)
        return marking

    def _mark_largest(self, count: int, excess: float) -> None:
        """Gives up the bounds in the heap that add least, while the excess pays for them, and marks the others."""
        for top in range(count // 2 - 1, -1, -1):
            self._sift(top, count)
        while count and self.rise[self.heap[0]] <= excess:
            excess -= self.rise[self.heap[0]]
            count -= 1
            self.heap[0] = self.heap[count]
            self._sift(0, count)
            self.work += parameters.SUBSTITUTION_CHARGE
        for k in range(count):
            self._mark(self.place[self.heap[k]])

    def _sift(self, top: int, count: int) -> None:
        moved = self.heap[top]
        while 2 * top + 1 < count:
            child = 2 * top + 1
            if child + 1 < count and self.key[self.heap[child + 1]] < self.key[self.heap[child]]:
                child += 1
            if self.key[self.heap[child]] >= self.key[moved]:
                break
            self.heap[top] = self.heap[child]
            top = child
        self.heap[top] = moved
