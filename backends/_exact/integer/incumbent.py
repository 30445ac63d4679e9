"""The best point that is exactly feasible, and the best bound that is proved."""

import math

import numpy as np
from gmpy2 import gcd, mpq

from linform.backends._exact.budget import Budget
from linform.backends._exact.linear import solved_from
from linform.backends._proof.exact import is_feasible
from linform.backends._proof.rational import ONE, ZERO, Number, Rationals, ceiling, rational, rationals
from linform.backends._proof.rational_lp import RationalLP
from linform.transforms._types import Floats


class Incumbent:
    def __init__(self, problem: RationalLP, gap: float) -> None:
        self.problem, self.gap = problem, rational(gap)
        self.x: Rationals | None = None
        self.objective: Number = math.inf
        # Only points with an objective below this are of interest.
        self.target: Number = math.inf
        # No point of interest has an objective below this.
        self.bound: Number = -math.inf
        self.nodes = 0
        # Values towards which a search turns first.
        self.guide: Floats | None = None
        # Where only integer columns have costs, the objectives of any two points differ by a multiple of this.
        self.step: Number = ZERO
        if not problem.cost.numerators[~problem.integer].any():
            self.step = mpq(gcd(ZERO, *problem.cost.numerators) or ONE, problem.cost.denominator)

    def offer(self, x: Rationals) -> bool:
        """Keeps the point if it is feasible and better, and says whether it is feasible."""
        if not is_feasible(self.problem, x):
            return False
        if (objective := self.problem.objective(x)) < self.objective:
            self.x, self.objective, self.guide = x, objective, x.floats()
            self.target = min(self.target, self.rounded(objective - self.gap * abs(objective)))
        return True

    def accept(self, x: Rationals) -> None:
        """Offers a point that closes a node, and so must be feasible."""
        if not self.offer(x):
            raise AssertionError("A point of the tightened problem is not one of the original. Please report this.")

    def repair(self, values: Floats, budget: Budget) -> None:
        """Offers the best point that has these values, rounded, in its integer columns."""
        problem = self.problem
        if not np.isfinite(values).all():
            return
        _, lower, upper = (vector[: problem.columns] for vector in problem.floats)
        self.guide = values = np.where(problem.integer, np.rint(values).clip(np.ceil(lower), np.floor(upper)), values)
        self.offer(Rationals.read(values))
        if not problem.integer.all():
            columns = problem.integer.nonzero()[0]
            whole = rationals(values[columns])
            if (x := solved_from(problem.with_bounds(columns, whole, whole), budget, x=values).x) is not None:
                self.offer(x)

    def rounded(self, bound: Number) -> Number:
        """A bound raised to the next value that the objective can take."""
        if not self.step or isinstance(bound, float):
            return bound
        return self.problem.offset + self.step * ceiling((bound - self.problem.offset) / self.step)

    def excludes(self, bound: Number) -> bool:
        """Whether no point is of interest whose objective is at least this."""
        return bool(self.rounded(bound) >= self.target)

    def cutoff(self) -> Number:
        """A limit on cᵀx, without the offset, that every point of interest keeps."""
        return self.target if self.x is None else self.target - self.step - self.problem.offset

    def raise_bound_on_cost(self, bound: float) -> None:
        """From a safe bound on cᵀx."""
        self.raise_bound(mpq(bound) + self.problem.offset if math.isfinite(bound) else bound)

    def raise_bound(self, bound: Number) -> None:
        self.bound = max(self.bound, self.rounded(bound))
