"""The lazy rows that have been given so far, as sides Σ a·x ≤ limit. A row keeps its number for good."""

from collections.abc import Callable

import numpy as np
import scipy.sparse

from linform.backends._contract import LazyRows
from linform.transforms._step import Step
from linform.transforms._types import Floats, Integers, Sparse


class LazyPool:
    """Rows in the columns of one problem. They reach its relaxation only once they are violated there."""

    def __init__(self, columns: int) -> None:
        self.matrix: Sparse = scipy.sparse.csr_array((0, columns))
        self.limits: Floats = np.zeros(0)

    def accepts(self, x: Floats) -> bool:
        """Puts a point to the callback, and keeps the rows that come back."""
        raise NotImplementedError

    def rows(self) -> tuple[Sparse, Floats]:
        return self.matrix, self.limits

    def _append(self, lengths: Integers, columns: Integers, values: Floats, limits: Floats) -> None:
        old, self.limits = self.matrix, np.append(self.limits, limits)
        starts = np.append(old.indptr, old.indptr[-1] + np.cumsum(lengths)).astype(np.int32)
        parts = np.append(old.data, values), np.append(old.indices, columns).astype(np.int32), starts
        self.matrix = scipy.sparse.csr_array(parts, shape=(len(self.limits), old.shape[1]))


class GivenRows(LazyPool):
    """The pool of the problem as given. The callback knows its first `known` columns, and no helpers after them."""

    def __init__(self, callback: Callable[[Floats], LazyRows | None], known: int, columns: int) -> None:
        super().__init__(columns)
        self.callback, self.known = callback, known
        self.seen: set[tuple[bytes, bytes, float]] = set()

    def accepts(self, x: Floats) -> bool:
        if (given := self.callback(x[: self.known])) is None:
            return True
        sides = []
        for row, (lower, upper) in enumerate(zip(given.lower.tolist(), given.upper.tolist(), strict=True)):
            span = slice(given.A.indptr[row], given.A.indptr[row + 1])
            columns, values = given.A.indices[span], given.A.data[span]
            for weights, limit in ((values, upper), (-values, -lower)):
                if limit < np.inf and (key := (columns.tobytes(), weights.tobytes(), limit)) not in self.seen:
                    self.seen.add(key)
                    sides.append(([len(columns)], columns, weights, [limit]))
        if sides:
            self._append(*map(np.concatenate, zip(*sides, strict=True)))
        return False


class CarriedRows(LazyPool):
    """Another pool, as a reduced problem sees it. It has kept `sources`, and `fixed` holds the other values."""

    def __init__(self, source: LazyPool, way_back: Step, sources: Integers, fixed: Floats) -> None:
        super().__init__(len(sources))
        self.source, self.way_back, self.fixed = source, way_back, fixed
        self.places = np.full(len(fixed), -1)
        self.places[sources] = np.arange(len(sources))

    def accepts(self, x: Floats) -> bool:
        return self.source.accepts(self.way_back.recover_point(x))

    def rows(self) -> tuple[Sparse, Floats]:
        (matrix, limits), first = self.source.rows(), len(self.limits)
        if count := len(limits) - first:
            columns, values = matrix.indices[matrix.indptr[first] :], matrix.data[matrix.indptr[first] :]
            owners, kept = np.repeat(np.arange(count), np.diff(matrix.indptr[first:])), self.places[columns] >= 0
            constants = np.bincount(owners[~kept], (values * self.fixed[columns])[~kept], count)
            lengths = np.bincount(owners[kept], minlength=count)
            self._append(lengths, self.places[columns[kept]], values[kept], limits[first:] - constants)
        return self.matrix, self.limits
