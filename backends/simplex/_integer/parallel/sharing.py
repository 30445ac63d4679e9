"""What changes hands at a turn. The supervisor and the workers follow the same rules."""

import math

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.parallel.messages import Turn
from linform.backends.simplex._integer.tree.nodes import Nodes, Subtree
from linform.backends.simplex._integer.tree.tree import Tree
from linform.backends.simplex._revised.engine import Engine
from linform.transforms._types import Floats, Integers


class SharedHistory:
    """Keeps a branching history in step with one other. Its entries are sums, so each side adds the other's changes."""

    def __init__(self, history: Floats) -> None:
        self.history, self.known = history, history.copy()

    def changes(self) -> tuple[Integers, Floats]:
        literals = np.flatnonzero((self.history != self.known).any(axis=0))
        amounts = self.history[:, literals] - self.known[:, literals]
        self.known[:, literals] = self.history[:, literals]
        return literals, amounts

    def add(self, literals: Integers, amounts: Floats) -> None:
        self.history[:, literals] += amounts
        self.known[:, literals] += amounts


def adopt(tree: Tree, engine: Engine, subtrees: list[Subtree]) -> None:
    """The two sides have different cuts, so a subtree starts from the present basis."""
    if subtrees:
        engine.get_basis(tree.nodes.column_codes, tree.nodes.row_codes)
    for subtree in subtrees:
        tree.nodes.adopt(*subtree)


def spare(nodes: Nodes, other: Turn, enough: float) -> list[Subtree]:
    """Takes out every second one of the best nodes, if the other side is running out of them or works on worse ones.

    A side that ran ahead in bound would search nodes that a better point may yet prune, and add nothing to the bound.
    """
    least, wanted = nodes.least_bound(), min(parameters.LENT_NODES, (nodes.waiting - other.waiting) // 2)
    limit = enough
    if other.least > least + (parameters.BOUND_LEAD * (enough - least) if enough < math.inf else 0.0):
        wanted, limit = parameters.LENT_NODES, min(other.least, enough)
    elif other.waiting >= parameters.LENT_NODES:
        return []
    best = []
    while len(best) < 2 * wanted and nodes.least_bound() < limit:
        best.append(nodes.pop())
    for node in best[::2]:
        nodes.push(node)
    return [nodes.lend(node) for node in best[1::2]]
