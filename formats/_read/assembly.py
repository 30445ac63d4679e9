"""From a scanned draft to a form, under the rules that both formats share."""

from collections.abc import Iterator

import numpy as np
import scipy.sparse

from linform.formats._conventions import CONSTANT_HINT, FINITE_HINT, HINT, INFINITE_BOUND, SEMI_HINT, SPLIT_HINT
from linform.formats._errors import FileFormatError
from linform.formats._named import NamedForm
from linform.formats._read.codes import BINARY, HAS_LOWER, HAS_UPPER, INTEGER, SEMI
from linform.formats._read.discrete import Scanned, definitions_of, with_structure
from linform.formats._read.draft import Draft
from linform.formats._read.objectives import ranked
from linform.transforms._objectives import Objective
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
        self.ranks = draft.ranks
        self.definitions: list[Scanned] = []
        # A line for each indicator: its row, its column and its value.
        self.conditions = np.array(draft.conditions, dtype=np.int64).reshape(-1, 3)
        self.is_set = (self.kinds == ord("1")) | (self.kinds == ord("2"))
        self.members = self.take_members()
        if draft.scattered:
            self.keep_first_entries()

    def take_members(self) -> tuple[Integers, Integers, Floats]:
        """Takes the entries of the sets' rows out of the matrix."""
        entries = self.entry_rows, self.entry_columns, self.values
        if not self.is_set.any():
            return entries[0][:0], entries[1][:0], entries[2][:0]
        chosen = self.is_set[self.entry_rows]
        self.entry_rows, self.entry_columns, self.values = (part[~chosen] for part in entries)
        return entries[0][chosen], entries[1][chosen], entries[2][chosen]

    def has_choices(self) -> bool:
        """Whether the file states more than an LP."""
        return bool((self.flags & (INTEGER | BINARY | SEMI)).any() or self.is_set.any() or self.definitions)

    def hints(self, kind: str) -> Iterator[str]:
        return find_hints(self.text, kind)

    def row_error(self, row: int, cause: str) -> FileFormatError:
        return FileFormatError(self.notes.path, self.notes.line(int(self.row_places[row])), cause)

    def rename_repeats(self) -> None:
        taken = set(self.rows)
        latest: dict[str, int] = {}
        repeated = np.zeros(len(self.rows), dtype=bool)
        renamed = list(self.rows)
        for row, (name, kind) in enumerate(zip(self.rows, self.kinds.tolist(), strict=True)):
            if name and kind != ord("N"):
                repeated[row] = name in latest
                latest.setdefault(name, 1)
                while repeated[row] and renamed[row] in taken:
                    latest[name] += 1
                    renamed[row] = f"{name}_{latest[name]}"
                taken.add(renamed[row])
        self.note_rows("an earlier row is also named {}; this one gets a number after its name.", repeated)
        self.rows = renamed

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
        self.row_lb[self.is_set], self.row_ub[self.is_set] = -np.inf, np.inf
        self.check_sides()
        ordered = np.sort(self.conditions[:, 0])
        for row in ordered[1:][np.diff(ordered) == 0][:1].tolist():
            raise self.row_error(row, "this row has two indicators; state it once for each.")
        rule = (
            "the column {} has a negative upper bound and no lower one. Its lower bound stays 0, so the model is "
            "infeasible; state a lower bound of minus infinity if that is meant."
        )
        self.note_columns(rule, (self.ub < 0) & ((self.flags & (HAS_LOWER | BINARY | SEMI)) == 0))
        head = self.text[: self.text.find(b"\n", HEAD_SIZE) + 1 or None]
        if not any(True for _ in find_hints(head, FINITE_HINT)):
            widen_huge_bounds(self.lb, self.ub)
            widen_huge_bounds(self.row_lb, self.row_ub)

        shape = len(self.rows), len(self.columns)
        matrix = scipy.sparse.csr_array((self.values, (self.entry_rows, self.entry_columns)), shape=shape)
        matrix.eliminate_zeros()
        objectives = ranked(self, matrix) if self.ranks else [self.only_objective()]
        kept = self.kinds != ord("N")
        for suffix in find_hints(head, SPLIT_HINT):
            kept[self.join_split_rows(matrix, suffix, kept)] = False
            break
        # Wherever a dialect has the sets, they come after the rows.
        rows = np.append(np.flatnonzero(kept & ~self.is_set), np.flatnonzero(self.is_set))
        matrix = matrix[rows]
        for name in find_hints(head, CONSTANT_HINT):
            matrix, objectives = self.remove_constant_column(matrix, objectives, name)
            break
        first, costs = objectives[0], np.zeros(len(self.columns))
        costs[first.columns] = first.values
        form = NamedForm._assemble(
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
            offset=first.constant + 0.0,
            maximize=first.maximize,
            _later=tuple(objectives[1:]),
        )
        if self.definitions:
            form = NamedForm._of(vars(form) | {"_definitions": definitions_of(self.definitions, form, self.notes)})
        discrete = (self.flags & SEMI).any() or self.is_set.any() or self.conditions.size
        # Our writer puts the comments on ranges first, so the head has one if there are any.
        return with_structure(form, self, rows) if discrete or any(find_hints(head, SEMI_HINT)) else form

    def only_objective(self) -> Objective:
        """Unlike a ranked one, it is not sorted, and keeps a cost of minus zero."""
        chosen = self.entry_rows == self.objective
        return Objective(self.entry_columns[chosen], self.values[chosen], self.offset, bool(self.maximize))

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
        conditions = np.full(len(self.rows), -1)
        conditions[self.conditions[:, 0]] = 2 * self.conditions[:, 1] + self.conditions[:, 2]
        alike = conditions[second] == conditions[second - 1]
        joined: Integers = second[alike & (np.diff((matrix[second] != matrix[second - 1]).indptr) == 0)]
        self.row_ub[joined - 1] = self.row_ub[joined]
        return joined

    def remove_constant_column(
        self, matrix: Sparse, objectives: list[Objective], name: str
    ) -> tuple[Sparse, list[Objective]]:
        """Makes the column's cost each objective's constant. A column that has been edited stays a column."""
        if name not in self.columns:
            return matrix, objectives
        column = self.columns.index(name)
        shortened = [without_column(objective, column) for objective in objectives]
        used = any(column in part for part in (matrix.indices, self.members[1], self.conditions[:, 1]))
        fixed = self.lb[column] == self.ub[column] == 1 and not self.flags[column] & SEMI
        if used or not fixed or not all(np.isfinite(objective.constant) for objective in shortened):
            return matrix, objectives
        del self.columns[column]
        self.lb, self.ub, self.flags, self.column_places = (
            np.delete(vector, column) for vector in (self.lb, self.ub, self.flags, self.column_places)
        )
        for columns in (matrix.indices, self.members[1], self.conditions[:, 1]):
            columns[columns > column] -= 1
        shape = matrix.shape[0], len(self.columns)
        return scipy.sparse.csr_array((matrix.data, matrix.indices, matrix.indptr), shape), shortened


def without_column(objective: Objective, column: int) -> Objective:
    """The objective with that column set to 1."""
    kept = objective.columns != column
    columns, constant = objective.columns[kept], objective.constant + float(objective.values[~kept].sum())
    return objective._replace(columns=columns - (columns > column), values=objective.values[kept], constant=constant)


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
