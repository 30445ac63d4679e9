"""Cuts in the tree. They are found at the points of open nodes, but from the global bounds, so they hold everywhere.

Every node then pays for them. So they get a share of the work that falls while they gain little beside a branching, and
a cut leaves again once too few of the bases since its arrival rest on it.
"""

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.cuts.separator import Separator
from linform.backends.simplex._integer.tree.tree import Tree


class NodeCuts:
    """Takes its turns between slices of the tree, when the domain holds the global bounds."""

    def __init__(self, tree: Tree, separator: Separator, random: np.random.Generator) -> None:
        self.tree, self.separator, self.random = tree, separator, random
        self.relaxation = separator.relaxation
        self.share = parameters.NODE_CUT_SHARE
        # The work that is earned and not yet spent.
        self.credit = 0.0

    def take_turn(self, work: float) -> None:
        """Spends its share of the work that the tree has just done."""
        tree, budget = self.tree, self.relaxation.budget
        self.credit += self.share * work
        while self.credit > 0 and tree.nodes.waiting > parameters.PURGE_OPEN_NODES and not budget.stop():
            start = budget.work
            budget.work += parameters.CUT_ROUND_CHARGE
            self._drop_idle()
            gain = self._cut(int(self.random.integers(parameters.PURGE_OPEN_NODES)))
            tree.return_to_root()
            if gain > parameters.NODE_CUT_GAIN * tree.rise + parameters.LEAST_GAP:
                self.share = min(parameters.SUCCESS_FACTOR * self.share, parameters.LARGEST_NODE_CUT_SHARE)
            else:
                self.share = max(parameters.FAILURE_FACTOR * self.share, parameters.LEAST_NODE_CUT_SHARE)
            self.credit -= budget.work - start

    def _cut(self, place: int) -> float:
        """Cuts off the point of the node at this place in the heap, and returns the rise of its objective."""
        tree, relaxation = self.tree, self.relaxation
        before, waiting = tree.evaluate(place), tree.nodes.waiting
        if before >= relaxation.cutoff:
            return 0.0
        tree.return_to_root()
        if not (added := self.separator.separate(at_root=False)):
            return 0.0
        program = relaxation.program
        relaxation.budget.work += parameters.ENGINE_CHARGE + parameters.ENGINE_CHARGE_PER_NONZERO * program.matrix.nnz
        tree.nodes.add_rows(len(program.row_lb))
        # A new cut counts as having just earned its place in all the bases before it.
        np.asarray(tree.nodes.binding)[-added:] = parameters.IDLE_NODE_CUT * self._sparse_nodes()
        return tree.evaluate(place) - before if tree.nodes.waiting == waiting else 0.0

    def _sparse_nodes(self) -> int:
        """Those of a dense search store no basis, and say nothing of which cuts bind."""
        return self.tree.solved - self.tree.dense.nodes

    def _drop_idle(self) -> None:
        tree, program = self.tree, self.relaxation.program
        binding = np.asarray(tree.nodes.binding)[program.own_rows :]
        idle = binding < parameters.IDLE_NODE_CUT * (self._sparse_nodes() - parameters.NODE_CUT_GRACE)
        if idle.any():
            tree.nodes.keep_rows(np.append(np.ones(program.own_rows, bool), ~idle))
            self.separator.drop(idle)
