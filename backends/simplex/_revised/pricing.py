"""Finds the largest squared infeasibility per unit of edge weight: the steepest edge.

When an iteration changes only a few of many entries, scanning all would cost more than the rest of the iteration. A
shortlist then holds the entries whose merit is above a cutoff. Changed entries are offered to it, and when it runs dry
it is rebuilt, so the choice is the same as that of a full scan.
"""

from __future__ import annotations

import math

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._linalg import raw


class Pricing:
    """The caller keeps `violation`, the squared infeasibilities, and `weight` up to date."""

    def __init__(self, size: int) -> None:
        self.owner: list[bytearray] = []
        self.size = size
        self.violation = raw.reals(self.owner, size + 3)
        self.weight = raw.reals(self.owner, size + 3)
        self.shortlist = raw.ints(self.owner, size + 1)
        self.listed = raw.ints(self.owner, size)
        self.sample = raw.reals(self.owner, parameters.SAMPLE_RANK)
        self.count = 0
        self.cutoff = parameters.NO_CUTOFF
        self.target = parameters.SHORTLIST_LENGTH + int(math.sqrt(self.size))
        self.scanning = True
        self.reset_weights()

    def reset_weights(self) -> None:
        for i in range(self.size):
            self.weight[i] = 1.0

    def postpone(self, i: int) -> None:
        self.violation[i] *= parameters.POSTPONED_MERIT

    def offer(self, index: raw.Ints, changed: int) -> None:
        """Takes note of the entries that changed."""
        if parameters.FULL_SCAN_RATIO * changed > self.size:
            self.scanning = True
        elif self.scanning:
            self.rebuild_shortlist()
        else:
            violation, weight, shortlist, listed = self.violation, self.weight, self.shortlist, self.listed
            count, cutoff = self.count, self.cutoff
            for k in range(changed):
                i = index[k]
                new = (violation[i] > cutoff * weight[i]) & (listed[i] == 0)
                shortlist[count] = i
                listed[i] += new
                count += new
            self.count = count

    def rebuild_shortlist(self) -> None:
        violation, shortlist, listed = self.violation, self.shortlist, self.listed
        count = 0
        for i in range(self.size):
            new = violation[i] > 0.0
            shortlist[count] = i
            listed[i] = new
            count += new
        self.count = count
        self.cutoff = parameters.NO_CUTOFF
        self.scanning = False

    def shorten(self) -> None:
        """Raises the cutoff so that about `target` entries stay. Of those that tie at the cutoff, only some do."""
        violation, weight, shortlist, sample = self.violation, self.weight, self.shortlist, self.sample
        raw.zero_reals(sample, parameters.SAMPLE_RANK)
        k = 0
        while k < self.count:
            merit = violation[shortlist[k]] / weight[shortlist[k]]
            for rank in range(parameters.SAMPLE_RANK):
                if merit > sample[rank]:
                    merit, sample[rank] = sample[rank], merit
            k += self.target // parameters.SAMPLE_RANK
        self.cutoff = max(self.cutoff, parameters.BELOW_TIE * sample[parameters.SAMPLE_RANK - 1])
        low, high = self.cutoff, parameters.ABOVE_TIE * self.cutoff
        count = 0
        for k in range(self.count):
            i = shortlist[k]
            stays = violation[i] > (low if count < self.target else high) * weight[i]
            shortlist[count] = i
            self.listed[i] = stays
            count += stays
        self.count = count

    def choose(self) -> int:
        """The best entry, or -1 if none is infeasible."""
        if self.scanning:
            return self.scan_all()
        best = self.scan_shortlist()
        if best < 0:
            self.rebuild_shortlist()
            best = self.scan_shortlist()
        return best

    def scan_all(self) -> int:
        violation, weight = self.violation, self.weight
        best, merit = -1, 0.0
        for block in range((self.size + 3) >> 2):
            i = 4 * block
            # Few entries beat the best so far, so one test serves four. The arrays have room for a last whole block.
            first = max(violation[i] - merit * weight[i], violation[i + 1] - merit * weight[i + 1])
            second = max(violation[i + 2] - merit * weight[i + 2], violation[i + 3] - merit * weight[i + 3])
            if not max(first, second) <= 0.0:
                for i in range(4 * block, 4 * block + 4):
                    if violation[i] > merit * weight[i]:
                        best, merit = i, violation[i] / weight[i]
        return best

    def scan_shortlist(self) -> int:
        if self.count > parameters.SHORTLIST_EXCESS * self.target:
            self.shorten()
        violation, weight, shortlist, listed = self.violation, self.weight, self.shortlist, self.listed
        best, merit = -1, 0.0
        count, cutoff = 0, self.cutoff
        for k in range(self.count):
            i = shortlist[k]
            stays = violation[i] > cutoff * weight[i]
            shortlist[count] = i
            listed[i] = stays
            count += stays
            if violation[i] > merit * weight[i]:
                best, merit = i, violation[i] / weight[i]
        self.count = count
        return best
