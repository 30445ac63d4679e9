"""From a scanned draft to a form, under the rules that both formats share."""

from collections.abc import Iterator

import numpy as np
import scipy.sparse

from linform.formats._conventions import CONSTANT_HINT, FINITE_HINT, HINT, INFINITE_BOUND, SPLIT_HINT
from linform.formats._named import NamedForm
from linform.formats._read.codes import BINARY, HAS_LOWER, HAS_UPPER, INTEGER
from linform.formats._read.draft import Draft
from linform.transforms._types import Floats, Integers, Mask, Sparse

# The comments that speak for the whole file stand within this many bytes of its start.
HEAD_SIZE = 1 << 16


class Parts:
    """A draft's contents as NumPy arrays and lists."""

    def __init__(self, draft: Draft) -> None:
        self.text, self.notes, self.name = draft.block, draft.notes, draft.name
        self.maximize, self.offset, self.objective = draft.maximize, draft.offset, draft.objective
        self.columns, self.rows = draft.columns.names(), draft.rows.names()
        self.lb, self.ub, self.flags, self.column_places = (
            np.asarray(view)[: len(self.columns)] for view in (draft.lb, draft.ub, draft.flags, draft.column_places)
        )
        self.row_lb, self.row_ub, self.kinds, self.row_places = (
            np.asarray(view)[: len(self.rows)] for view in (draft.row_lb, draft.row_ub, draft.kinds, draft.row_places)
        )
        self.entry_rows, self.entry_columns, self.values = (
            np.asarray(view)[: draft.entries] for view in (draft.entry_rows, draft.entry_columns, draft.values)
        )
        if draft.scattered:
            self.keep_first_entries()

    def note_columns(self, rule: str, chosen: Mask) -> None:
        if chosen.any():
            first = int(chosen.argmax())
            self.notes.add_many(rule, int(self.column_places[first]), self.columns[first], int(chosen.sum()))

    def note_rows(self, rule: str, chosen: Mask) -> None:
        if chosen.any():
            first = int(chosen.argmax())
            self.notes.add_many(rule, int(self.row_places[first]), self.rows[first], int(chosen.sum()))

    def keep_first_entries(self) -> None:
        keys = self.entry_rows.astype(np.int64) * len(self.columns) + self.entry_columns
        kept = np.unique(keys, return_index=True)[1]
        repeated = np.zeros(len(self.columns), dtype=bool)
        repeated[np.delete(self.entry_columns, kept)] = True
        self.note_columns("the column {} has two entries in one row; the first is kept.", repeated)
        self.entry_rows, self.entry_columns = self.entry_rows[kept], self.entry_columns[kept]
        self.values = self.values[kept]

    def make_unbounded_integers_binary(self) -> None:
        chosen = self.flags == INTEGER
        self.ub[chosen] = 1.0
        rule = "the integer column {} has no bound and is read as binary; give it a PL bound for [0, inf)."
        self.note_columns(rule, chosen)

    def limit_binaries(self) -> None:
        binary = (self.flags & BINARY) != 0
        wider = (self.lb < 0) | ((self.ub > 1) & ((self.flags & HAS_UPPER) != 0))
        self.note_columns("the binary column {} has bounds beyond [0, 1]; they are cut to it.", binary & wider)
        self.lb[binary & (self.lb < 0)] = 0.0
        self.ub[binary & (self.ub > 1)] = 1.0

    def build(self, default_name: str) -> NamedForm:
        self.check_sides()
        rule = (
            "the column {} has a negative upper bound and no lower one. Its lower bound stays 0, so the model is "
            "infeasible; state a lower bound of minus infinity if that is meant."
        )
        self.note_columns(rule, (self.ub < 0) & ((self.flags & (HAS_LOWER | BINARY)) == 0))
        head = self.text[: self.text.find(b"\n", HEAD_SIZE) + 1 or None]
        if not any(True for _ in find_hints(head, FINITE_HINT)):
            widen_huge_bounds(self.lb, self.ub)
            widen_huge_bounds(self.row_lb, self.row_ub)

        costs = np.zeros(len(self.columns))
        in_objective = self.entry_rows == self.objective
        costs[self.entry_columns[in_objective]] = self.values[in_objective]
        shape = len(self.rows), len(self.columns)
        matrix = scipy.sparse.csr_array((self.values, (self.entry_rows, self.entry_columns)), shape=shape)
        matrix.eliminate_zeros()
        kept = self.kinds != ord("N")
        for suffix in find_hints(head, SPLIT_HINT):
            kept[self.join_split_rows(matrix, suffix, kept)] = False
            break
        rows = np.flatnonzero(kept)
        matrix = matrix[rows]
        for name in find_hints(head, CONSTANT_HINT):
            matrix, costs = self.remove_constant_column(matrix, costs, name)
            break
        return NamedForm._assemble(
            self.name or default_name,
            self.columns,
            [self.rows[row] or None for row in rows.tolist()],
            matrix,
            c=costs,
            row_lb=self.row_lb[rows],
            row_ub=self.row_ub[rows],
            lb=self.lb.copy(),
            ub=self.ub.copy(),
            integer=(self.flags & (INTEGER | BINARY)) != 0,
            offset=self.offset + 0.0,
            maximize=bool(self.maximize),
        )

    def check_sides(self) -> None:
        wrong = ~((self.row_lb < np.inf) & (self.row_ub > -np.inf)) & (self.kinds != ord("N"))
        if wrong.any():
            place = int(self.row_places[wrong.argmax()])
            raise self.notes.error("no number meets this row's infinite right-hand side; check its sign.", place, place)
        if not np.isfinite(self.offset):
            place = int(self.row_places[self.objective])
            raise self.notes.error("the objective's constant is infinite; make it finite.", place, place)

    def join_split_rows(self, matrix: Sparse, suffix: str, kept: Mask) -> Integers:
        """Gives ranges back their upper sides, and returns the rows that held those. An edited pair stays apart."""
        lower_only, upper_only = kept & (self.row_ub == np.inf), kept & (self.row_lb == -np.inf)
        candidates = np.flatnonzero(lower_only[:-1] & ~upper_only[:-1] & upper_only[1:]) + 1
        second = np.array([row for row in candidates.tolist() if self.rows[row].endswith(suffix)], dtype=np.intp)
        joined: Integers = second[np.diff((matrix[second] != matrix[second - 1]).indptr) == 0]
        self.row_ub[joined - 1] = self.row_ub[joined]
        return joined

    def remove_constant_column(self, matrix: Sparse, costs: Floats, name: str) -> tuple[Sparse, Floats]:
        """Makes the column's cost the objective's constant. A column that has been edited stays a column."""
        if name not in self.columns:
            return matrix, costs
        column = self.columns.index(name)
        offset = self.offset + float(costs[column])
        if not self.lb[column] == self.ub[column] == 1 or column in matrix.indices or not np.isfinite(offset):
            return matrix, costs
        self.offset = offset
        del self.columns[column]
        self.lb, self.ub, self.flags, self.column_places, costs = (
            np.delete(vector, column) for vector in (self.lb, self.ub, self.flags, self.column_places, costs)
        )
        indices = matrix.indices - (matrix.indices > column)
        return scipy.sparse.csr_array((matrix.data, indices, matrix.indptr), (matrix.shape[0], len(costs))), costs


def widen_huge_bounds(lower: Floats, upper: Floats) -> None:
    """Writers spell infinity 1e20, 1e30 or 1e100. A column fixed at such a number keeps it."""
    lower[(lower <= -INFINITE_BOUND) & (upper > -INFINITE_BOUND)] = -np.inf
    upper[(upper >= INFINITE_BOUND) & (lower < INFINITE_BOUND)] = np.inf


def find_hints(text: bytes, kind: str) -> Iterator[str]:
    """The rest of each comment of this kind that our writer left."""
    key = f" {HINT}{kind}".encode()
    start = text.find(key)
    while start >= 0:
        end = text.index(b"\n", start)
        if text[max(start - 2, 0) : start].lstrip(b"\n") in (b"*", b"\\"):
            yield text[start + len(key) : end].decode().strip()
        start = text.find(key, end)
