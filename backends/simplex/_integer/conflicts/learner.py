"""Decides when to learn from a failure: as long as learning is cheap beside the search, or spares it relaxations."""

from typing import Any

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import floats
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.conflicts.analysis import Analysis
from linform.backends.simplex._integer.conflicts.dual_proofs import DualProofs
from linform.backends.simplex._integer.propagation.domain import Domain


class Learner:
    """Learns nogoods and dual proofs for one domain."""

    def __init__(self, domain: Domain, budget: Budget, safe: bool) -> None:
        self.domain = domain
        self.budget = budget
        self.started = self.budget.work
        columns = self.domain.whole.shape[0]
        self.analysis = Analysis(domain, floats(2 * columns))
        self.analysis.longest = int(parameters.NOGOOD_PREMISES + parameters.NOGOOD_PREMISES_SHARE * columns)
        self.analysis.work_limit = (
            parameters.ANALYSIS_WORK + parameters.ANALYSIS_WORK_PER_NONZERO * domain.side_start[domain.sides]
        )
        self.proofs = DualProofs(domain, safe)
        self.work = self.thinned_at = 0.0
        # The failures so far, and those in which something learnt had the last word.
        self.failures = 0.0
        self.earned = 0.0

    def is_due(self) -> bool:
        """Counts a failure, and tells whether to learn from it."""
        self.failures += 1.0
        return self._is_affordable()

    def _is_affordable(self) -> bool:
        share = parameters.LEARNING_SHARE + parameters.EARNED_LEARNING_SHARE * self.earned / (self.failures + 1.0)
        return self.work + self.domain.learnt_work < parameters.LEARNING_WORK + share * (
            self.budget.work - self.started
        )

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
        """While the bounds are global: makes them permanent, and thins the pools. False if no point is left.

        A pool is thinned when it is crowded, and also when its propagation has overdrawn the work for learning.
        """
        if not self.domain.settle():
            return False
        overdrawn = (
            self.work + self.domain.learnt_work > self.thinned_at + parameters.THINNING_WORK
            and not self._is_affordable()
        )
        if overdrawn:
            self.thinned_at = self.work + self.domain.learnt_work
            self.domain.nogoods.thin()
        if overdrawn or self.proofs.is_crowded():
            self.proofs.thin()
        return True
