"""Dual proofs (Witzig, Berthold and Heinz, 2017): the one inequality by which a relaxation has failed.

For any multipliers y of the rows and d = c − Aᵀy, every point within the cutoff has dᵀx ≤ cutoff − yᵀb, where b holds
the sides that y presses on. Farkas multipliers give the like with c = 0 and no cutoff. Only rows go into the sum, so it
holds in the whole tree, and the domain propagates it like any other side.

The limit makes room for the rounding error of each dⱼ times the largest value that its column can take.
"""

from math import inf
from typing import Any

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import floats, indices, ranked
from linform.backends.simplex._integer.propagation.domain import Domain


class DualProofs:
    """Writes each proof as the domain's draft side, which is then kept or not."""

    def __init__(self, domain: Domain, safe: bool) -> None:
        self.domain = domain
        self.reach = inf if safe else parameters.PROOF_REACH
        columns = self.domain.whole.shape[0]
        self.longest = int(parameters.PROOF_TERMS + parameters.PROOF_TERMS_SHARE * columns)
        self.literal = indices(columns)
        self.weight = floats(columns)
        self.terms = 0

    def draft(self, reduced: Any, error: Any, size: Any, limit: float, priced: bool) -> bool:
        """Drafts Σ reduced·x ≤ limit, given each coefficient's error and the size of what was summed into it.

        `priced` says that the limit falls with the cutoff. False unless the present bounds break the draft.
        """
        domain = self.domain
        magnitude = abs(limit)
        self.terms = 0
        for column in range(reduced.shape[0]):
            if size[column] == 0.0:
                continue
            literal, weight = 2 * column + (reduced[column] < 0.0), abs(reduced[column])
            low, high = domain.base[literal], -domain.base[literal ^ 1]
            term = error[column] * min(max(abs(low), abs(high)), self.reach)
            if low == high:
                term -= weight * low
            elif weight > parameters.TOLERATED_COST * size[column]:
                self.literal[self.terms] = literal
                self.weight[self.terms] = weight
                self.terms += 1
            elif weight > 0.0:
                term -= weight * (low if low > -inf else -self.reach)
            limit += term
            magnitude += abs(term)
        domain.work += parameters.TEST_CHARGE * reduced.shape[0]
        limit += parameters.SLACK_ROUND_OFF * magnitude
        if self.terms > self.longest:
            limit = self._shorten(limit)
        return limit < inf and domain.draft_side(self.literal, self.weight, 0, self.terms, limit, priced)

    def _shorten(self, limit: float) -> float:
        """Replaces the terms that rest on their global bounds by those. The proof then only serves nodes like this."""
        domain = self.domain
        count, self.terms = self.terms, 0
        magnitude = abs(limit)
        for k in range(count):
            literal = self.literal[k]
            if domain.position[literal] >= 0:
                self.literal[self.terms] = literal
                self.weight[self.terms] = self.weight[k]
                self.terms += 1
            else:
                limit -= self.weight[k] * domain.base[literal]
                magnitude += abs(self.weight[k] * domain.base[literal])
        return limit + parameters.SLACK_ROUND_OFF * magnitude

    def keep(self) -> None:
        """Has the draft propagated from now on, if it is short and there is room."""
        if self.terms <= self.longest and self.domain.has_room():
            self.domain.adopt_side()

    def is_crowded(self) -> bool:
        return self.domain.learnt >= parameters.MOST_PROOFS

    def thin(self) -> None:
        """While the trail is empty: keeps the proofs of most use, and among equals the newer."""
        domain, count = self.domain, self.domain.learnt
        best = count - 1 - ranked(np.asarray(domain.uses)[domain.sides :][:count][::-1], count)
        domain.keep_sides(
            domain.sides + np.sort(best[: int(parameters.KEPT_PROOFS * min(count, parameters.MOST_PROOFS))])
        )
