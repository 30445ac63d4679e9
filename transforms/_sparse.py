"""Two operations on CSR arrays without SciPy's checks, which cost more than solving a small problem again."""

import numpy as np
import scipy.sparse

from linform.transforms._types import Floats, Indices, Integers, Sparse

_EMPTY = scipy.sparse.csr_array((0, 0))
_EMPTY.has_canonical_format = True
# Whether this SciPy keeps the shape and the arrays where `shared_matrix` writes them.
_PLAIN = vars(_EMPTY).keys() >= {"_shape", "indptr", "indices", "data"}


def shared_matrix(start: Indices, index: Indices, value: Floats, width: int) -> Sparse:
    """A CSR array over these very arrays, whose rows must be sorted and have no repeats."""
    shape = (len(start) - 1, width)
    if _PLAIN:
        matrix = object.__new__(scipy.sparse.csr_array)
        matrix.__dict__ = vars(_EMPTY) | {"_shape": shape, "indptr": start, "indices": index, "data": value}
        return matrix
    matrix = scipy.sparse.csr_array(shape)
    matrix.indptr, matrix.indices, matrix.data = start, index, value
    matrix.has_canonical_format = True
    return matrix


def take_rows(start: Indices, index: Indices, value: Floats, rows: Integers) -> tuple[Indices, Indices, Floats]:
    """The CSR arrays of the given rows."""
    begins = start[rows]
    lengths = start[1:][rows] - begins
    taken = np.zeros(len(rows) + 1, dtype=np.int32)
    lengths.cumsum(out=taken[1:])
    places = (begins - taken[:-1]).repeat(lengths) + np.arange(taken[-1])
    return taken, index[places], value[places]
