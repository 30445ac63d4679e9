"""Discrete structure  →  choices between bounds, or big-M rows where those pay.

Indicators and semicontinuous columns with moderate bounds become rows, on which presolve and cuts can work. So does a
set of binaries. Any other set keeps its choices, which split it more evenly than binaries would, and gains the rows of
`bound_rows.py`. The choices are:

x = 0 or l ≤ x ≤ u    a helper picks one of the two
a set                 for each place at which it can be split, a helper picks the part that is zero (Beale and Tomlin)
pairs                 for each column, a helper picks whether it is zero or its neighbours are
z = v ⇒ l ≤ e ≤ u     a new column takes the value of e, and z itself imposes the bounds on that
"""

import numpy as np
import scipy.sparse

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.choices import Choices
from linform.backends.simplex._integer.common.problem import Problem
from linform.backends.simplex._integer.propagation.choices import ChoicePropagator
from linform.backends.simplex._integer.propagation.disjunctive_bounds import tighten_disjunctively
from linform.backends.simplex._integer.propagation.domain import Domain
from linform.backends.simplex._integer.structure.bound_rows import add_bound_rows
from linform.backends.simplex._integer.structure.conflict_graph import are_pairs, clique_sets, conflict_graph
from linform.transforms._discrete.lowering import lower_chosen
from linform.transforms._discrete.propagation import implied_bounds, rounded_up
from linform.transforms._discrete.structure import Discrete, Indicators, Semis, Sets
from linform.transforms._forms import General
from linform.transforms._inputs import canonical
from linform.transforms._names import Names
from linform.transforms._types import Floats, Integers


def reformulate(lp: General, start: Floats | None, strengthen: bool) -> tuple[General, Choices | None, Floats | None]:
    """A plain problem whose first columns are those of `lp`, its choices, and the start in its columns.

    Unless it is to `strengthen` the relaxation, it adds no row, and all structure becomes choices.
    """
    if lp._discrete is not None and strengthen:
        bounded = _bounded(lp)
        lp = _with_rows(bounded)
        start = None if start is None else lp._way_back(bounded).forward_point(start)
    if lp._discrete is None:
        return lp, None, start
    plain, choices = _with_choices(lp, lp._discrete)
    if start is not None:
        start = np.append(start, lp.A[lp._discrete.indicators.rows] @ start)
        start = choices.nearest(np.append(start, np.zeros(len(plain.c) - len(start))))
    return plain, choices, start


def _bounded(lp: General) -> General:
    """The problem with the bounds that it lacks, where they follow from both values of an indicator's binary."""
    indicators = (lp._discrete or Discrete()).indicators
    if not len(indicators.rows) or np.isfinite([lp.lb, lp.ub]).all():
        return lp
    plain, choices = _with_choices(lp, Discrete(indicators=indicators))
    problem = Problem(plain)
    domain = Domain(problem)
    before = [bounds[: len(lp.c)] for bounds in domain.bounds()]
    tighten_disjunctively(ChoicePropagator(choices, problem, domain), parameters.DISJUNCTIVE_WORK)
    if domain.infeasible:
        return lp
    lower, upper = (bounds[: len(lp.c)] for bounds in domain.bounds())
    return lp._replaced(
        lb=np.where(np.isinf(before[0]), 0.0 - rounded_up(-lower), lp.lb),
        ub=np.where(np.isinf(before[1]), rounded_up(upper), lp.ub),
    )


def _with_rows(lp: General) -> General:
    discrete, (lower, upper) = lp._discrete or Discrete(), implied_bounds(lp)
    far = np.nan_to_num(np.abs([lower, upper]), posinf=0.0).max(axis=0) > parameters.LARGEST_BIG_M
    sets, is_binary = discrete.sets, lp.integer & (lower >= 0) & (upper <= 1)
    packings = (sets.order == 1) & (np.bincount(sets.owners(), ~is_binary[sets.members], len(sets.rows)) == 0)
    indicators = abs(lp.A[discrete.indicators.rows]) @ far == 0
    lp = lower_chosen(lp, (~far[discrete.semis.columns], packings, indicators), partial=True)
    if lp._discrete is not None:
        sets, paired = lp._discrete.sets, are_pairs(lp._discrete.sets)
        for part in (sets.only(~paired), clique_sets(sets.only(paired), len(lp.c))):
            lp = add_bound_rows(lp, part, lower, upper)
    return lp


def _with_choices(lp: General, discrete: Discrete) -> tuple[General, Choices]:
    lists, paired = _Lists(len(lp.c) + len(discrete.indicators.rows)), are_pairs(discrete.sets)
    lists.add_indicators(discrete.indicators, len(lp.c))
    lists.add_semis(discrete.semis)
    lists.add_sets(discrete.sets.only(~paired))
    lists.add_pairs(discrete.sets.only(paired))
    plain = _extended(lp, discrete.indicators.rows, lists.width)
    return plain, lists.finished(plain)


def _extended(lp: General, rows: Integers, width: int) -> General:
    """The problem with a column for the value of each of these rows, and then binaries up to this width."""
    values, helpers = len(rows), width - len(lp.c) - len(rows)
    added = scipy.sparse.csr_array((-np.ones(values), (rows, np.arange(values))), (len(lp.row_lb), values + helpers))
    row_lb, row_ub = lp.row_lb.copy(), lp.row_ub.copy()
    row_lb[rows] = row_ub[rows] = 0.0
    return lp._replaced(
        c=np.append(lp.c, np.zeros(values + helpers)),
        A=canonical(scipy.sparse.hstack([lp.A, added], format="csr")),
        row_lb=row_lb,
        row_ub=row_ub,
        lb=np.concatenate([lp.lb, lp.row_lb[rows], np.zeros(helpers)]),
        ub=np.concatenate([lp.ub, lp.row_ub[rows], np.ones(helpers)]),
        integer=np.concatenate([lp.integer, np.zeros(values, np.bool_), np.ones(helpers, np.bool_)]),
        _names=Names(),
        _discrete=None,
    )


class _Lists:
    """Collects ranges lower ≤ x ≤ upper, and choices between two runs of them."""

    def __init__(self, width: int) -> None:
        self.first_helper = self.width = width
        self.count = 0
        self.ranges: list[tuple[Integers, Floats, Floats]] = []
        self.choices: list[tuple[Integers, Integers]] = []

    def _add_ranges(self, columns: Integers, lower: Floats | float = 0.0, upper: Floats | float = 0.0) -> int:
        """Returns the number of the first."""
        self.ranges.append((columns, lower + np.zeros(len(columns)), upper + np.zeros(len(columns))))
        self.count += len(columns)
        return self.count - len(columns)

    def _add_helpers(self, *runs: Integers) -> None:
        """`runs` are the start and the end of the ranges for the value 0, and then of those for 1."""
        self.choices.append((self.width + np.arange(len(runs[0])), np.column_stack(runs)))
        self.width += len(runs[0])

    def add_indicators(self, indicators: Indicators, first_value: int) -> None:
        keys = 2 * indicators.columns + indicators.values
        order, binaries = np.argsort(keys, kind="stable"), np.unique(indicators.columns)
        first = self._add_ranges(first_value + order, indicators.lower[order], indicators.upper[order])
        self.choices.append((binaries, first + np.searchsorted(keys[order], 2 * binaries[:, None] + [0, 1, 1, 2])))

    def add_semis(self, semis: Semis) -> None:
        # A range that is empty or holds zero is all in the column's bounds.
        columns, lower, upper = semis.only((semis.lower <= semis.upper) & ((semis.lower > 0) | (semis.upper < 0)))
        zeros = self._add_ranges(columns) + np.arange(len(columns))
        ranges = self._add_ranges(columns, lower, upper) + np.arange(len(columns))
        self._add_helpers(zeros, zeros + 1, ranges, ranges + 1)

    def add_sets(self, sets: Sets) -> None:
        """Either the members up to some place are zero, or those from `order` places further on."""
        first, owners = self._add_ranges(sets.members), sets.owners()
        places = np.flatnonzero(np.arange(len(owners)) + sets.order[owners] < sets.start[owners + 1])
        owners, start = owners[places], first + sets.start
        self._add_helpers(first + places + sets.order[owners], start[owners + 1], start[owners], first + places + 1)

    def add_pairs(self, pairs: Sets) -> None:
        graph = conflict_graph(pairs, self.first_helper)
        degrees = np.diff(graph.indptr)
        # A column with one neighbour is covered by that neighbour's choice, and of a lone pair the first will do.
        lone = np.flatnonzero(degrees == 1)
        others = graph.indices[graph.indptr[lone]]
        columns = np.append(np.flatnonzero(degrees > 1), lone[(degrees[others] == 1) & (lone < others)])
        zeros = self._add_ranges(columns) + np.arange(len(columns))
        start = self._add_ranges(graph.indices.astype(np.int64)) + graph.indptr
        self._add_helpers(zeros, zeros + 1, start[columns], start[columns + 1])

    def finished(self, lp: General) -> Choices:
        columns, lower, upper = map(np.concatenate, zip(*self.ranges, strict=True))
        binaries, runs = map(np.concatenate, zip(*self.choices, strict=True))
        literals, values = (2 * columns[:, None] + [0, 1]).ravel(), np.column_stack([lower, -upper]).ravel()
        values = np.where(lp.integer[literals >> 1], np.ceil(values - parameters.SIDE_TOLERANCE), values)
        return Choices(binaries, binaries >= self.first_helper, 2 * runs[:, ::2], 2 * runs[:, 1::2], literals, values)
