"""Learnt nogoods: sets of bounds on whole literals, the premises, that no point of interest meets all at once.

Each nogood watches its first two premises, and keeps there two that do not hold as long as it has them (Moskewicz and
others, 2001). It costs nothing until one of those comes to hold, and nothing when bounds are undone.
"""

from typing import Any

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import doubled, floats, indices, ranked


class Nogoods:
    """Watch 2n + w is premise w of nogood n. A watch is *due* when all the other premises hold, so that it must not."""

    def __init__(self, bound: Any) -> None:
        self.bound = bound
        self.count = 0
        self.start = indices(parameters.FIRST_CAPACITY + 1)
        self.literal = indices(parameters.FIRST_CAPACITY)
        self.value = floats(parameters.FIRST_CAPACITY)
        # How often each has been of use, halved whenever the pool is thinned.
        self.uses = floats(parameters.FIRST_CAPACITY)
        # Each literal's watches form a list that ends in −1.
        self.first = np.full(len(bound), -1, np.int32)
        self.next = indices(2 * parameters.FIRST_CAPACITY)
        self.due = indices(4 * parameters.FIRST_CAPACITY)
        self.dues = 0
        # A nogood is learnt when its premises hold, so no watch wakes it. It is fresh until its second is undone.
        self.fresh = indices(parameters.FIRST_CAPACITY)
        self.freshes = 0
        self.work = 0.0

    def add(self, literals: Any, values: Any, first: int, last: int) -> None:
        """Stores the premises between two places, at least two, of which those that came to hold last come first."""
        nogood = self.count
        if nogood == self.uses.shape[0]:
            self.start, self.uses, self.fresh = doubled(self.start), doubled(self.uses), doubled(self.fresh)
            self.next, self.due = doubled(self.next), doubled(self.due)
        start = self.start[nogood]
        while start + last - first > self.literal.shape[0]:
            self.literal, self.value = doubled(self.literal), doubled(self.value)
        for k in range(last - first):
            self.literal[start + k] = literals[first + k]
            self.value[start + k] = values[first + k]
        self.start[nogood + 1] = start + last - first
        self.uses[nogood] = 1.0
        self.count += 1
        self._watch(2 * nogood)
        self._watch(2 * nogood + 1)
        self.fresh[self.freshes] = nogood
        self.freshes += 1

    def entry(self, watch: int) -> int:
        return self.start[watch >> 1] + (watch & 1)  # type: ignore[no-any-return]

    def _watch(self, watch: int) -> None:
        literal = self.literal[self.entry(watch)]
        self.next[watch] = self.first[literal]
        self.first[literal] = watch

    def _holds(self, entry: int) -> bool:
        return self.bound[self.literal[entry]] >= self.value[entry]  # type: ignore[no-any-return]

    def _is_impossible(self, entry: int) -> bool:
        return -self.bound[self.literal[entry] ^ 1] < self.value[entry]  # type: ignore[no-any-return]

    def _open_entry(self, nogood: int) -> int:
        """An unwatched premise that does not hold, or −1."""
        entry, end = self.start[nogood] + 2, self.start[nogood + 1]
        while entry < end and self._holds(entry):
            entry += 1
        self.work += 2 * (entry - self.start[nogood])
        return entry if entry < end else -1

    def wake(self, literal: int) -> None:
        """After a literal's bound has risen: moves its watches to other premises, or finds their partners due."""
        previous = -1
        watch = self.first[literal]
        while watch >= 0:
            following = self.next[watch]
            entry = self.entry(watch)
            other = -1
            self.work += parameters.ENTRY_CHARGE
            if self._holds(entry) and not self._is_impossible(self.entry(watch ^ 1)):
                other = self._open_entry(watch >> 1)
                if other < 0:
                    self.due[self.dues] = watch ^ 1
                    self.dues += 1
            if other < 0:
                previous = watch
            else:
                if previous < 0:
                    self.first[literal] = following
                else:
                    self.next[previous] = following
                self.literal[entry], self.literal[other] = self.literal[other], literal
                self.value[entry], self.value[other] = self.value[other], self.value[entry]
                self._watch(watch)
            watch = following

    def revisit(self) -> None:
        """After bounds have been undone: finds the fresh nogoods that are due."""
        count = self.freshes
        self.freshes = 0
        for k in range(count):
            nogood = self.fresh[k]
            if self._holds(self.start[nogood] + 1) and self._open_entry(nogood) < 0:
                self.fresh[self.freshes] = nogood
                self.freshes += 1
                self.due[self.dues] = 2 * nogood
                self.dues += 1

    def is_crowded(self) -> bool:
        return self.count >= parameters.MOST_NOGOODS or self.start[self.count] >= parameters.MOST_PREMISES

    def settle(self) -> None:
        """While the bounds are global and propagated, no nogood is fresh or a reason."""
        if self.is_crowded():
            self.thin()
        self.freshes = 0

    def thin(self) -> None:
        """After `settle`: keeps the nogoods of most use for their length, and among equals the newer."""
        count, lengths = self.count, np.diff(np.asarray(self.start)[: self.count + 1])
        best = count - 1 - ranked((np.asarray(self.uses)[:count] / lengths)[::-1], count)
        room = np.cumsum(lengths[best]) < parameters.KEPT_NOGOODS * parameters.MOST_PREMISES
        self._keep(np.sort(best[room][: int(parameters.KEPT_NOGOODS * min(count, parameters.MOST_NOGOODS))]))

    def _keep(self, kept: Any) -> None:
        start = np.array(self.start, np.int32)
        self.count = self.freshes = 0
        self.first[:] = -1
        for k in range(kept.shape[0]):
            nogood = kept[k]
            uses = self.uses[nogood]
            self.add(self.literal, self.value, start[nogood], start[nogood + 1])
            self.freshes = 0
            self.uses[k] = 0.5 * uses
        self.work += parameters.TEST_CHARGE * self.start[self.count] + self.first.shape[0]
