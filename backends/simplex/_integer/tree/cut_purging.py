"""Purges the cuts that cost the tree more than they save.

If each branching raises the bound by r, then bounds that are lower by d make the tree 2^(d/r) times as large. The loss
d is measured on a few open nodes, and weighed against how much cheaper each node would be.
"""

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.relaxation.program import Program
from linform.backends.simplex._integer.tree.tree import Tree
from linform.transforms._types import Floats, Integers, Mask


def purge_cuts(tree: Tree, program: Program, random: np.random.Generator) -> int:
    """Drops the idle cuts, and the long ones or all of them if that pays. Returns how many."""
    binding = np.asarray(tree.nodes.binding)[program.own_rows :]
    dropped = binding < parameters.IDLE_CUT * (tree.solved - tree.dense.nodes)
    places = random.permutation(tree.nodes.waiting)[: parameters.PURGE_SAMPLE].tolist()
    objectives = np.array([tree.evaluate(place) for place in places])
    least = np.log2(_node_cost(program, dropped))
    tried = dropped.sum()
    for candidate in (dropped | program.long_cuts(), np.ones_like(dropped)):
        if candidate.sum() > tried:
            tried = candidate.sum()
            rows = program.own_rows + np.flatnonzero(candidate)
            _limit(program, rows, np.full(len(rows), np.inf))
            without = np.array([tree.evaluate(place) for place in places])
            _limit(program, rows, program.row_ub[rows])
            loss = np.subtract(objectives, without, out=np.zeros(len(places)), where=objectives > without).mean()
            cost = np.log2(_node_cost(program, candidate)) + loss / (tree.rise + parameters.LEAST_GAP)
            if cost < least:
                least, dropped = cost, candidate
    tree.return_to_root()
    tree.nodes.keep_rows(np.append(np.ones(program.own_rows, bool), ~dropped))
    program.drop_cuts(dropped)
    return int(dropped.sum())


def _limit(program: Program, rows: Integers, limits: Floats) -> None:
    for row, limit in zip(rows.tolist(), limits.tolist(), strict=True):
        program.engine.set_row_bounds(row, -np.inf, limit)


def _node_cost(program: Program, dropped: Mask) -> float:
    """Cuts fill the factors and add iterations, so their entries weigh more than the problem's own."""
    lengths = np.diff(program.matrix.indptr)[program.own_rows :][~dropped]
    own = program.lp.A.nnz + parameters.ROW_COST * program.own_rows + parameters.COLUMN_COST * len(program.lp.c)
    return float(own + parameters.CUT_ENTRY_COST * lengths.sum() + parameters.CUT_COST * len(lengths))
