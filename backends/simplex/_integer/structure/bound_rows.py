"""Bound inequalities: if at most k members of a set are not zero, then Σ x / u ≤ k over their upper bounds u > 0.

The like holds for lower bounds below zero. For order 1 this is all that binaries would add to the relaxation.
"""

import numpy as np
import scipy.sparse

from linform.backends.simplex._integer import parameters
from linform.transforms._discrete.structure import Sets
from linform.transforms._forms import General
from linform.transforms._inputs import canonical
from linform.transforms._names import Names
from linform.transforms._types import Floats


def add_bound_rows(lp: General, sets: Sets, lower: Floats, upper: Floats) -> General:
    """Appends the rows that can bind. A member whose bound is tiny, huge or missing is left out."""
    blocks, limits, owners = [lp.A], [lp.row_ub], sets.owners()
    for sign, ends in ((1.0, upper[sets.members]), (-1.0, -lower[sets.members])):
        used = (ends >= 1 / parameters.LARGEST_BIG_M) & (ends <= parameters.LARGEST_BIG_M)
        entries = sign / ends[used], (owners[used], sets.members[used])
        rows = scipy.sparse.csr_array(entries, shape=(len(sets.rows), len(lp.c)))
        binds = np.diff(rows.indptr) > sets.order
        blocks.append(rows[binds])
        limits.append(sets.order[binds])
    row_ub = np.concatenate(limits)
    return lp._replaced(
        A=canonical(scipy.sparse.vstack(blocks, format="csr")),
        row_lb=np.append(lp.row_lb, np.full(len(row_ub) - len(lp.row_lb), -np.inf)),
        row_ub=row_ub,
        _names=Names(),
        _discrete=lp._discrete,
    )
