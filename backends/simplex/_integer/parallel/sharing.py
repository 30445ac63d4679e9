"""What changes hands at a turn. The supervisor and the workers follow the same rules."""

import math

import numpy as np

from linform.backends._contract import BASIC
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.parallel.messages import Cuts, Loan, Turn
from linform.backends.simplex._integer.relaxation.program import Program
from linform.backends.simplex._integer.tree.nodes import Nodes
from linform.transforms._types import Floats, Indices, Integers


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


def slice_work(nodes: Nodes) -> float:
    """The work between turns, which is less while a tree is so small that a side may run out of nodes."""
    return parameters.SLICE * (parameters.SHORT_SLICE if nodes.waiting < parameters.MOST_LENT else 1.0)


def cuts_besides(program: Program, known: Indices) -> Cuts:
    new = np.flatnonzero(~np.isin(program.cuts, known))
    return program.cuts[new], program.matrix[program.own_rows + new], program.row_ub[program.own_rows + new]


def follow_cuts(nodes: Nodes, program: Program, places: Indices, new: Cuts) -> None:
    """Drops the cuts that are not among the supervisor's places, and adds its new ones."""
    dropped = ~np.isin(program.cuts, places)
    if dropped.any():
        nodes.keep_rows(np.append(np.ones(program.own_rows, bool), ~dropped))
        program.drop_cuts(dropped)
    if len(new[0]):
        program.add_cuts(*new)
        nodes.add_rows(len(program.row_lb))


def adopt(nodes: Nodes, program: Program, loans: list[Loan]) -> None:
    """The two sides' cuts may differ, and those that the lender did not have are basic."""
    if not loans:
        return
    own, column_codes, row_codes = program.own_rows, np.asarray(nodes.column_codes), np.asarray(nodes.row_codes)
    # The loans of one turn have the same cuts.
    shared = np.intersect1d(program.cuts, loans[0].cuts, return_indices=True)[1:]
    here, there = (np.append(np.arange(own), own + places) for places in shared)
    for loan in loans:
        if loan.basis is None:
            program.engine.get_basis(column_codes, row_codes)
        else:
            column_codes[:], row_codes[:] = loan.basis[0], BASIC
            row_codes[here] = loan.basis[1][there]
        nodes.adopt(*loan.subtree)


def spare(nodes: Nodes, program: Program, other: Turn, enough: float) -> list[Loan]:
    """Takes out every second one of the best nodes, if the other side has far fewer or works on worse ones.

    Evening out the numbers early moves large subtrees, and so few of them. A side that ran ahead in bound would search
    nodes that a better point may yet prune, and add nothing to the bound.
    """
    least, wanted, limit = nodes.least_bound(), 0, enough
    if other.waiting < parameters.FEW_NODES * nodes.waiting:
        wanted = min(parameters.MOST_LENT, (nodes.waiting - other.waiting) // 2)
    elif other.least > least + (parameters.BOUND_LEAD * (enough - least) if least < enough < math.inf else 0.0):
        wanted, limit = parameters.LENT_FOR_BOUND, min(other.least, enough)
    kept: list[int] = []
    loans: list[Loan] = []
    while len(loans) < wanted and nodes.least_bound() < limit:
        kept.append(nodes.pop())
        if nodes.least_bound() < limit:
            node = nodes.pop()
            basis = (np.array(nodes.column_codes), np.array(nodes.row_codes)) if nodes.load_basis(node) else None
            loans.append(Loan(nodes.lend(node), basis, program.cuts))
    for node in kept:
        nodes.push(node)
    return loans
