"""Finds an irreducible infeasible set: rows and bounds that cannot all hold, though they can without any one of them.

A certificate of infeasibility proposes a small set. A deletion filter then tries to do without each member, and keeps
it only if the rest has a feasible point. A set is a mask over the members: the rows, then the lower bounds, then the
upper bounds. Integrality is never dropped.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from linform.backends._contract import Memory, Status
from linform.backends._diagnosis.certificates import continuous, lightest_contradiction, without_objective
from linform.backends._diagnosis.helper import solve_helper
from linform.transforms._errors import InvalidValueError
from linform.transforms._forms import General, Names
from linform.transforms._inputs import canonical
from linform.transforms._rewrites.integer_bounds import round_integer_bounds
from linform.transforms._types import Floats, Integers, Mask


@dataclass
class Search:
    """The search in one problem. What it finds is in `members`, and is irreducible unless some remain `undecided`."""

    lp: General
    # Columns whose kind keeps them within [0, 1], even without their bounds.
    binary: Mask
    deadline: float
    # The most seconds for one problem with integer columns.
    patience: float
    # Rewrites a part of lp for a solver, if lp has functions. It raises if it needs a bound that is gone.
    lower: Callable[[General], General] | None = None
    memory: Memory = field(default_factory=Memory)

    def __post_init__(self) -> None:
        lp = self.lp
        self.floor: Floats = np.where(self.binary, 0.0, -np.inf)
        self.ceiling: Floats = np.where(self.binary, 1.0, np.inf)
        sided = np.isfinite(lp.row_lb) | np.isfinite(lp.row_ub) | (self.lower is not None)
        self.members: Mask = np.concatenate([sided, lp.lb > self.floor, lp.ub < self.ceiling])
        self.undecided: Mask = self.members.copy()
        # Bounds that stay because a rewrite needs them.
        self.structural: Mask = np.zeros_like(self.members)
        self.focus(self.members)

    def parts(self, members: Mask) -> list[Mask]:
        """The rows, the lower bounds and the upper bounds of a set."""
        height, width = self.lp.A.shape
        return np.split(members, [height, height + width])

    def run(self, farkas: Floats | None) -> bool:
        """False if the problem turns out to be feasible. `farkas` is the backend's certificate, if it gave one."""
        if self.lower is None and self.adopt_certificate(farkas):
            groups = list(np.flatnonzero(self.members)[::-1, None])
        else:
            self.focus(self.members)
            if self.verdict(self.members) is Status.optimal:
                return False
            # Rows go first, since each that goes takes the bounds of its own columns along.
            height, everything = len(self.lp.row_lb), np.flatnonzero(self.members)
            groups = [everything[everything >= height], everything[everything < height]]
        while groups and time.monotonic() < self.deadline:
            group = groups.pop()
            groups += self.try_without(group[self.members[group]])
        self.undecided &= self.members
        return True

    def try_without(self, group: Integers) -> list[Integers]:
        """Drops the whole group if the rest is still infeasible. Otherwise returns its halves, to be tried in turn."""
        if not len(group):
            return []
        rest = self.members.copy()
        rest[group] = False
        status = self.verdict(rest)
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

    def adopt_certificate(self, farkas: Floats | None) -> bool:
        """Narrows the members to those that a certificate uses, if they are indeed infeasible."""
        lp = round_integer_bounds(self.lp)
        height, width = lp.A.shape
        for crossed in np.flatnonzero(np.append(lp.row_lb > lp.row_ub, lp.lb > lp.ub))[:1]:
            places = [crossed] if crossed < height else [crossed, crossed + width]
            return self.adopt(np.isin(np.arange(len(self.members)), places))
        lightest = lightest_contradiction(continuous(lp), self.deadline)
        if lightest is not None:
            on_bounds, on_rows = np.split(lightest, [width])
            if self.adopt(np.concatenate([on_rows != 0, on_bounds > 0, on_bounds < 0])):
                return True
        if farkas is None:
            return False
        combined = farkas @ lp.A
        return self.adopt(np.concatenate([farkas != 0, combined < 0, combined > 0]), checked=True)

    def adopt(self, proposal: Mask, checked: bool = False) -> bool:
        proposal = proposal & self.members
        self.focus(proposal)
        status = self.verdict(proposal)
        if status is Status.infeasible or (checked and status is Status.time_limit):
            self.members = proposal
        return self.members is proposal

    def focus(self, members: Mask) -> None:
        """Cuts the matrix down to a set. Later tests change only its sides, so each starts from the last basis."""
        rows, floors, caps = self.parts(members)
        self.rows = np.flatnonzero(rows)
        matrix = self.lp.A[self.rows]
        used = floors | caps | (self.lower is not None)
        used[matrix.indices] = True
        self.columns = np.flatnonzero(used)
        self.matrix = canonical(matrix[:, self.columns])

    def verdict(self, members: Mask) -> Status | None:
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
        limit = time.monotonic() + self.patience if part.integer.any() else math.inf
        return solve_helper(without_objective(part), min(limit, self.deadline), self.memory).status
