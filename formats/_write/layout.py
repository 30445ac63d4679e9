"""A problem with its names, and the rewrites that fit it to what a format and its readers can take."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from linform.formats._conventions import FINITE_HINT, HINT, INFINITE_BOUND, SEMI_HINT, SPLIT_HINT
from linform.formats._write.escaping import Spelling, shorten
from linform.transforms._discrete.structure import Discrete, Indicators, Semis, Sets, hull
from linform.transforms._names import unused
from linform.transforms._rewrites.integer_bounds import whole_bounds
from linform.transforms._types import Floats, Integers, Mask, Sparse


class Rank(NamedTuple):
    """One of several objectives, as a file states it. The weight is 1, or -1 against the file's sense."""

    name: str
    costs: Floats
    priority: int
    weight: int
    absolute: float
    relative: float


@dataclass
class Layout:
    """The fields of LP.General, with legal names. The rewrites replace arrays and never change them in place."""

    c: Floats
    A: Sparse
    row_lb: Floats
    row_ub: Floats
    lb: Floats
    ub: Floats
    integer: Mask
    offset: float
    maximize: bool
    name: str
    columns: list[str]
    rows: list[str]
    spelling: Spelling
    comments: list[str] = field(default_factory=list)
    # Those of which there may be many. They follow the others, which our reader seeks only near the start.
    closing_comments: list[str] = field(default_factory=list)
    # The right-hand side of a row that binds nothing. Most readers reject the word "inf" there.
    infinity: float = 1e30
    # The semicontinuous columns, whose bounds are their ranges.
    semis: Integers = field(default_factory=lambda: Semis().columns)
    # The sets have no rows here, but only names.
    sets: Sets = field(default_factory=Sets)
    set_names: list[str] = field(default_factory=list)
    indicators: Indicators = field(default_factory=Indicators)
    # Empty if there is one objective.
    ranking: list[Rank] = field(default_factory=list)

    def take_structure(self, discrete: Discrete) -> None:
        self.sets, self.indicators = discrete.sets, discrete.indicators
        columns, lower, upper = discrete.semis
        # Readers differ on a range that is empty or holds zero. Plain bounds say the same, and a comment says the rest.
        has_gap = (lower <= upper) & ((lower > 0) | (upper < 0))
        self.semis, plain = columns[has_gap], discrete.semis.only(~has_gap)
        if len(plain.columns):
            self.lb, self.ub = self.lb.copy(), self.ub.copy()
            self.lb[plain.columns], self.ub[plain.columns] = hull(plain.lower, plain.upper)
            ranges = zip(*(part.tolist() for part in plain), strict=True)
            self.closing_comments += [f"{HINT}{SEMI_HINT}{self.columns[j]} {low!r} {high!r}" for j, low, high in ranges]
        if len(self.sets.rows):
            kept = np.delete(np.arange(len(self.rows)), self.sets.rows)
            self.set_names = [self.rows[row] for row in self.sets.rows.tolist()]
            self.rows = [self.rows[row] for row in kept.tolist()]
            self.A, self.row_lb, self.row_ub = self.A[kept], self.row_lb[kept], self.row_ub[kept]
            self.indicators = self.indicators._replace(rows=np.searchsorted(kept, self.indicators.rows))

    def conditions(self) -> Integers:
        """For each row, -1, or twice the column of its indicator plus the value at which that acts."""
        codes = np.full(len(self.rows), -1, dtype=np.intp)
        codes[self.indicators.rows] = 2 * self.indicators.columns + self.indicators.values
        return codes

    def listed_sets(self) -> Iterator[tuple[str, int, Iterator[tuple[str, float]]]]:
        """Each set's name and order, and its members' names with their weights."""
        start, weights = self.sets.start.tolist(), self.sets.weights.tolist()
        names = [self.columns[column] for column in self.sets.members.tolist()]
        for name, order, first, last in zip(self.set_names, self.sets.order.tolist(), start, start[1:], strict=False):
            yield name, order, zip(names[first:last], weights[first:last], strict=True)

    def row_names(self) -> list[str]:
        """All that share the rows' names."""
        return [*self.rows, *self.set_names] if self.set_names else self.rows

    def keep_large_bounds(self) -> None:
        """Tells our reader not to take a huge finite bound for infinity, as it otherwise would."""
        sizes = np.abs(np.concatenate([self.lb, self.ub, self.row_lb, self.row_ub]))
        if np.any((sizes >= INFINITE_BOUND) & (sizes < np.inf)):
            self.comments.append(HINT + FINITE_HINT)
            self.infinity = np.inf

    def ranged(self) -> Mask:
        ranged: Mask = np.isfinite(self.row_lb) & np.isfinite(self.row_ub) & (self.row_lb != self.row_ub)
        return ranged

    def one_sided(self) -> tuple[NDArray[np.uint8], Floats]:
        """Each row's kind, as the letter E, L or G, and its right-hand side. A range keeps its smaller side."""
        upper = np.abs(self.row_ub) < np.abs(self.row_lb)
        kinds = np.where(self.row_lb == self.row_ub, ord("E"), np.where(upper, ord("L"), ord("G")))
        sides = np.where(upper, self.row_ub, self.row_lb)
        return kinds.astype(np.uint8), np.where(sides == -np.inf, -self.infinity, sides)

    def split_rows(self, chosen: Mask) -> None:
        """Turns each chosen row into its lower side followed by its upper side."""
        if not chosen.any():
            return
        source = np.repeat(np.arange(len(chosen)), chosen + 1)
        second = np.flatnonzero(source[1:] == source[:-1]) + 1
        codes = self.conditions()[source]
        conditional = np.flatnonzero(codes >= 0)
        self.indicators = Indicators(conditional, codes[conditional] // 2, codes[conditional] % 2)
        self.A, self.row_lb, self.row_ub = self.A[source], self.row_lb[source], self.row_ub[source]
        self.row_lb[second], self.row_ub[second - 1] = -np.inf, np.inf
        joined = "\n".join([*self.row_names(), *(rank.name for rank in self.ranking), ""])
        suffix, number = "_upper", 1
        while f"{suffix}\n" in joined:
            number += 1
            suffix = f"_upper{number}"
        rows = [self.rows[row] for row in source.tolist()]
        for row in second.tolist():
            name = rows[row] + suffix
            if not self.spelling.fits(name):
                name = f"{shorten(name, self.spelling)}~{row}{suffix}"
            rows[row] = name
        self.rows = rows
        self.comments.append(HINT + SPLIT_HINT + suffix)

    def make_portable(self, format: str) -> None:
        """Avoids each construct on which the readers differ. The optimal points stay the same."""
        if self.maximize and format == "mps":
            self.c, self.offset, self.maximize = 0.0 - self.c, 0.0 - self.offset, False
            self.comments.append("The objective is negated: the original problem is a maximisation.")
        if self.offset or not self.columns:
            self.add_constant_column()
        # GLPK finds no optimum when an integer column has a fractional bound.
        self.lb, self.ub = (bounds + 0.0 for bounds in whole_bounds(self.lb, self.ub, self.integer))
        # CBC and GLPK take crossed bounds for a broken file rather than an infeasible problem.
        crossed = np.flatnonzero(self.lb > self.ub)
        if crossed.size:
            identity = scipy.sparse.eye_array(len(self.c), format="csr")
            self.add_rows(identity[crossed], self.ub[crossed], [f"bound{column}" for column in crossed])
            self.ub[crossed] = np.inf
        if not self.rows:
            # GLPK cannot read an LP file without a row.
            self.add_rows(scipy.sparse.csr_array((1, len(self.c))), np.zeros(1), ["no_rows"])

    def add_constant_column(self) -> None:
        name = unused("constant", set(self.columns))
        self.comments.append(f"The column {name} is fixed at 1 and carries the objective's constant.")
        self.add_fixed_column(name, self.offset, False)
        self.offset = 0.0

    def add_fixed_column(self, name: str, cost: float, integer: bool) -> None:
        self.columns = [*self.columns, name]
        self.c, self.integer = np.append(self.c, cost), np.append(self.integer, integer)
        self.lb, self.ub = np.append(self.lb, 1.0), np.append(self.ub, 1.0)
        self.A = scipy.sparse.csr_array((self.A.data, self.A.indices, self.A.indptr), (len(self.rows), len(self.c)))

    def add_rows(self, matrix: Sparse, upper: Floats, names: list[str]) -> None:
        taken = set(self.rows)
        self.rows = self.rows + [unused(name, taken) for name in names]
        self.A = scipy.sparse.vstack([self.A, matrix], format="csr")
        self.row_lb = np.append(self.row_lb, np.full(len(names), -np.inf))
        self.row_ub = np.append(self.row_ub, upper)


def compressed_arrays(matrix: Sparse) -> tuple[memoryview, memoryview, memoryview]:
    """The starts, indices and values of a CSR or CSC array, as the printer takes them."""
    starts, indices = (np.ascontiguousarray(array, np.intc) for array in (matrix.indptr, matrix.indices))
    return starts.data, indices.data, np.ascontiguousarray(matrix.data).data


def is_stated(values: Floats) -> Mask:
    """Whether each value differs from the default of positive zero."""
    stated: Mask = (values != 0) | np.signbit(values)
    return stated
