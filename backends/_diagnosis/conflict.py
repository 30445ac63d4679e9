"""Finds an irreducible infeasible set: rows and bounds that cannot all hold, though they can without any one of them.

A certificate of infeasibility proposes a small set. A deletion filter then tries to do without each member, and keeps
it only if the rest has a feasible point. A set is a mask over the members: the rows, then the lower bounds, then the
upper bounds. Integrality is never dropped.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from linform.backends._contract import Memory, Status
from linform.backends._diagnosis.auxiliary import ask, solve_auxiliary
from linform.backends._diagnosis.certificates import lightest_contradiction
from linform.backends._pipeline.result import Result
from linform.backends._proof.certificates import checked_farkas
from linform.backends._proof.residuals import farkas_strength
from linform.transforms._errors import InvalidValueError
from linform.transforms._forms import General
from linform.transforms._inputs import canonical
from linform.transforms._names import Names
from linform.transforms._rewrites.integer_bounds import round_integer_bounds
from linform.transforms._types import Floats, Integers, Mask

# A certificate is firm, and needs no confirmation, with at most this leftover and at least this margin.
FIRM_LEFTOVER, FIRM_MARGIN = 1e-13, 1e-6
# Beyond this many members a rank is worth computing, if its matrix has at most that many entries.
MANY, LARGEST_DENSE = 300, 4_000_000


@dataclass
class Search:
    """The search in one problem. What it finds is in `members`, and is irreducible unless some remain `undecided`."""

    lp: General
    # Columns whose kind keeps them within [0, 1], even without their bounds.
    binary: Mask
    deadline: float
    # The most seconds for one problem with integer columns.
    integer_time_limit: float
    # Rewrites a part of lp for a solver, if lp has functions or structure. It raises if it needs a bound that is gone.
    lower: Callable[[General], General] | None = None
    memory: Memory = field(default_factory=Memory)

    def __post_init__(self) -> None:
        lp = self.lp
        self.magnitudes = abs(lp.A)
        self.floor: Floats = np.where(self.binary, 0.0, -np.inf)
        self.ceiling: Floats = np.where(self.binary, 1.0, np.inf)
        sided = np.isfinite(lp.row_lb) | np.isfinite(lp.row_ub) | (self.lower is not None)
        self.members: Mask = np.concatenate([sided, lp.lb > self.floor, lp.ub < self.ceiling])
        self.undecided: Mask = self.members.copy()
        # Bounds that stay because a rewrite needs them.
        self.structural: Mask = np.zeros_like(self.members)
        # How much each member counts in the last certificate.
        self.weights: Floats | None = None
        self.focus(self.members)

    def parts(self, members: Mask) -> list[Mask]:
        """The rows, the lower bounds and the upper bounds of a set."""
        height, width = self.lp.A.shape
        return np.split(members, [height, height + width])

    def run(self, farkas: Floats | None) -> bool:
        """False if the problem turns out to be feasible. `farkas` is the backend's certificate, if it gave one."""
        if not any(self.adopt(rows, columns) for rows, columns in self.proposals(farkas)):
            self.weights = None
            self.focus(self.members)
            if self.status_of(self.members) is Status.optimal:
                return False
        # Rows go first, while every bound still holds. That leaves few rows, and no long chain of tiny multipliers.
        is_row = np.arange(len(self.members)) < len(self.lp.row_lb)
        for kind in (is_row, ~is_row):
            groups = self.groups(np.flatnonzero(self.members & kind))
            if time.monotonic() < self.deadline:
                groups += self.try_without(groups.pop())
            if len(groups) > MANY and self.is_circuit():
                groups, self.undecided[:] = [], False
            while groups and time.monotonic() < self.deadline:
                groups += self.try_without(groups.pop())
        self.undecided &= self.members
        return True

    def proposals(self, farkas: Floats | None) -> Iterator[tuple[Floats, Mask]]:
        """Multipliers of rows that seem to be infeasible, each with any further columns whose bounds that takes."""
        if self.lower is not None:
            return
        lp = round_integer_bounds(self.lp)
        height, width = lp.A.shape
        for crossed in np.flatnonzero(np.append(lp.row_lb > lp.row_ub, lp.lb > lp.ub))[:1]:
            yield 1.0 * (np.arange(height) == crossed), np.arange(width) == crossed - height
        no_columns = np.zeros(width, dtype=np.bool_)
        if (lightest := lightest_contradiction(lp._relaxed(), self.deadline)) is not None:
            yield lightest[width:], no_columns
        if farkas is not None:
            yield farkas, no_columns

    def adopt(self, multipliers: Floats, columns: Mask) -> bool:
        """Narrows the members to some rows and the bounds of their columns, if those are indeed infeasible."""
        rows = multipliers != 0
        columns = columns | (rows @ self.magnitudes > 0)
        proposal = self.members & np.concatenate([rows, columns, columns])
        self.focus(proposal)
        self.weigh(multipliers)
        if self.status_of(proposal) is not Status.infeasible and checked_farkas(self.lp, multipliers) is None:
            return False
        self.members = proposal
        return True

    def weigh(self, multipliers: Floats) -> None:
        combined = multipliers @ self.lp.A
        combined[np.abs(combined) <= FIRM_LEFTOVER * (np.abs(multipliers) @ self.magnitudes)] = 0.0
        self.weights = np.concatenate([np.abs(multipliers), np.maximum(-combined, 0.0), np.maximum(combined, 0.0)])

    def groups(self, members: Integers) -> list[Integers]:
        """To be tried from the last: all that the certificate does not use, and then the others from the lightest."""
        if self.weights is None:
            return [members]
        members = members[np.argsort(-self.weights[members], kind="stable")]
        used = self.weights[members] > 0
        return [*members[used, None], members[~used]]

    def is_circuit(self) -> bool:
        """Whether the certificate is the only dependence among the members, which spares a solve for each.

        Then without any one of them the rest are independent, and so can all hold with equality. Each bound is a unit
        vector, which leaves the rank of the rows on the columns that have none.
        """
        rows, floors, caps = self.parts(self.members)
        if self.weights is None or self.lp.integer.any() or (floors & caps).any():
            return False
        weights, matrix = self.weights[self.members], self.lp.A[rows]
        free = np.setdiff1d(matrix.indices, np.flatnonzero(floors | caps))
        if weights.min() <= FIRM_MARGIN * weights.max() or matrix.shape[0] * len(free) > LARGEST_DENSE:
            return False
        rank = np.linalg.matrix_rank(matrix[:, free].toarray(), rtol=FIRM_MARGIN) if len(free) else 0
        return bool(rank == matrix.shape[0] - 1)

    def try_without(self, group: Integers) -> list[Integers]:
        """Drops the whole group if the rest is still infeasible. Otherwise splits it in two, to be tried in turn."""
        if not len(group):
            return []
        rest = self.members.copy()
        rest[group] = False
        status = self.status_of(rest)
        if status is Status.infeasible:
            self.members = rest
            if 2 * np.count_nonzero(self.parts(rest)[0]) < len(self.rows):
                self.focus(rest)
        elif len(group) > 1:
            return np.array_split(group, 2)[::-1]
        else:
            self.structural[group] = status is None
            self.undecided[group] = status not in (None, Status.optimal)
        return []

    def focus(self, members: Mask) -> None:
        """Cuts the matrix down to a set. Later tests change only its sides, so each starts from the last basis."""
        rows, floors, caps = self.parts(members)
        self.rows = np.flatnonzero(rows)
        matrix = self.lp.A[self.rows]
        used = floors | caps | (self.lower is not None)
        used[matrix.indices] = True
        self.columns = np.flatnonzero(used)
        self.matrix = canonical(matrix[:, self.columns])

    def status_of(self, members: Mask) -> Status | None:
        """`optimal` if the set has a feasible point; None if it cannot be stated without a bound that it lacks."""
        if self.lower is not None:
            self.focus(members)
        lp, rows, columns = self.lp, self.rows, self.columns
        kept, floors, caps = self.parts(members)
        part = lp._replaced(
            c=lp.c[columns],
            A=self.matrix,
            row_lb=np.where(kept[rows], lp.row_lb[rows], -np.inf),
            row_ub=np.where(kept[rows], lp.row_ub[rows], np.inf),
            lb=np.where(floors, lp.lb, self.floor)[columns],
            ub=np.where(caps, lp.ub, self.ceiling)[columns],
            integer=lp.integer[columns],
            _names=Names(),
        )
        if self.lower is not None:
            try:
                part = self.lower(part)
            except InvalidValueError:
                return None
        linear = not part.integer.any() and part._discrete is None
        limit = math.inf if linear else time.monotonic() + self.integer_time_limit
        result = _decided(part._without_objective(), min(limit, self.deadline), self.memory)
        if result._farkas is not None and self.lower is None:
            self.weigh(np.bincount(rows, result._farkas, len(lp.row_lb)).astype(np.float64))
        elif result.status is Status.infeasible:
            self.weights = None
        return result.status


def _decided(lp: General, deadline: float, memory: Memory) -> Result:
    """Without a firm certificate, an LP counts as infeasible only if neither backend finds a point from cold.

    The filter moves towards the edge of feasibility, where a certificate can pass its check and yet a point exist.
    """
    result = solve_auxiliary(lp, deadline, memory)
    if result.status is not Status.infeasible or result._integer:
        return result
    if result._farkas is not None:
        leftover, margin = farkas_strength(lp, result._farkas)
        if leftover <= FIRM_LEFTOVER and margin >= FIRM_MARGIN:
            return result
    results = (ask(lp, backend, deadline) for backend in ("highs", "simplex"))
    return next((other for other in results if other.feasible), result)
