"""Decides when to learn from a failure: as long as learning is cheap beside the search, or spares it relaxations."""

from typing import Any

from linform.backends.simplex._integer.common.arrays import floats
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.conflicts.analysis import Analysis
from linform.backends.simplex._integer.conflicts.dual_proofs import DualProofs
from linform.backends.simplex._integer.propagation.domain import Domain

# The work for learning and for propagating what is learnt, and the share that is added if all failures come from it.
LEARNING_WORK, LEARNING_SHARE, EARNED_LEARNING_SHARE = 1e7, 0.03, 1.0
# A nogood is kept with up to so many premises plus this share of the columns. Longer ones hardly ever apply again.
NOGOOD_PREMISES, NOGOOD_PREMISES_SHARE = 30, 0.1
# One analysis may take this work, and so much more for each nonzero.
ANALYSIS_WORK, ANALYSIS_WORK_PER_NONZERO = 1e5, 10.0


class Learner:
    """Learns nogoods and dual proofs for one domain."""

    def __init__(self, domain: Domain, budget: Budget, safe: bool) -> None:
        self.domain = domain
        self.budget = budget
        self.started = self.budget.work
        columns = self.domain.whole.shape[0]
        self.analysis = Analysis(domain, floats(2 * columns))
        self.analysis.longest = int(NOGOOD_PREMISES + NOGOOD_PREMISES_SHARE * columns)
        self.analysis.work_limit = ANALYSIS_WORK + ANALYSIS_WORK_PER_NONZERO * domain.side_start[domain.sides]
        self.proofs = DualProofs(domain, safe)
        self.work = 0.0
        # The failures so far, and those in which something learnt had the last word.
        self.failures = 0.0
        self.earned = 0.0

    def is_due(self) -> bool:
        """Counts a failure, and tells whether to learn from it."""
        self.failures += 1.0
        share = LEARNING_SHARE + EARNED_LEARNING_SHARE * self.earned / self.failures
        return self.work + self.domain.learnt_work < LEARNING_WORK + share * (self.budget.work - self.started)

    def learn_from_propagation(self) -> None:
        """Learns from the domain's failure, unless it has done so already."""
        domain = self.domain
        if not domain.infeasible or domain.refuted or domain.is_decision(domain.culprit):
            return
        self.earned += domain.is_learnt(domain.culprit) or domain.has_used_learnt()
        if self.is_due():
            work = domain.work
            self.analysis.learn()
            self.work += domain.work - work
        domain.forget_culprit()

    def learn_from_proof(self, reduced: Any, error: Any, size: Any, limit: float, priced: bool) -> None:
        """Takes the arguments of `DualProofs.draft`."""
        domain = self.domain
        work = domain.work
        if self.proofs.draft(reduced, error, size, limit, priced):
            self.analysis.learn_from(domain.sides + domain.learnt)
            self.proofs.keep()
        self.work += domain.work - work

    def is_crowded(self) -> bool:
        return self.proofs.is_crowded() or self.domain.nogoods.is_crowded()

    def settle(self) -> bool:
        """While the bounds are global: makes them permanent, and thins the pools. False if no point is left."""
        if not self.domain.settle():
            return False
        self.proofs.settle()
        return True
