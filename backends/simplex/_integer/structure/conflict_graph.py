"""The conflict graph (Fischer and Pfetsch, 2018): an edge joins two columns that form a set of order 1.

Such pairs often come by the thousand. Its cliques are larger sets, which give fewer and stronger rows. Its
neighbourhoods give a stronger branching: a column is zero, or all its neighbours are.
"""

import numpy as np
import scipy.sparse

from linform.backends.simplex._integer import parameters
from linform.transforms._discrete.structure import Sets
from linform.transforms._types import Mask, Sparse


def are_pairs(sets: Sets) -> Mask:
    pairs: Mask = (sets.order == 1) & (np.diff(sets.start) == 2)
    return pairs


def conflict_graph(pairs: Sets, columns: int) -> Sparse:
    """The symmetric matrix of neighbours."""
    others = pairs.members.reshape(-1, 2)[:, ::-1].ravel()
    return scipy.sparse.csr_array((np.ones(len(others)), (pairs.members, others)), shape=(columns, columns))


def cover_by_cliques(graph: Sparse) -> list[list[int]]:
    """Cliques that hold every edge. Each grows from an edge that no other holds, by such edges first."""
    ends, starts = graph.indices.tolist(), graph.indptr.tolist()
    neighbours = {j: set(ends[starts[j] : starts[j + 1]]) for j in np.flatnonzero(np.diff(starts)).tolist()}
    uncovered = {column: set(others) for column, others in neighbours.items()}
    cliques, work = [], parameters.CLIQUE_COVER_WORK
    for column, waiting in uncovered.items():
        while waiting:
            clique = [column, waiting.pop()]
            candidates = neighbours[column] & neighbours[clique[1]] if work > 0 else set()
            work -= min(len(neighbours[column]), len(neighbours[clique[1]]))
            while candidates:
                work -= len(candidates)
                clique.append(min(candidates & waiting or candidates))
                candidates &= neighbours[clique[-1]]
            for member in clique:
                uncovered[member].difference_update(clique)
            cliques.append(sorted(clique))
    return cliques


def clique_sets(pairs: Sets, columns: int) -> Sets:
    """Sets of order 1 that say the same as the pairs. They own no rows."""
    return Sets.of((-1, 1, clique, clique) for clique in cover_by_cliques(conflict_graph(pairs, columns)))
