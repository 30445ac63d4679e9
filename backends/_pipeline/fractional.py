"""Optimises a ratio of linear functions over the feasible set of a continuous problem.

The Charnes-Cooper form alone is ambiguous: it can have an optimum with t = 0 when the problem is infeasible, when the
ratio only approaches its best value, and when a true optimum ties with such a direction. So a feasible point is found
first, which also sets the scale that keeps t near 1, and an optimum with t = 0 is followed by maximising t.
"""

from __future__ import annotations

import math
import time
from typing import Any

import numpy as np
import scipy.sparse

from linform.backends._contract import Status
from linform.backends._pipeline.result import Result, revised
from linform.backends._pipeline.solve import run
from linform.backends._proof.inspector import Inspector
from linform.backends._proof.tolerances import FEASIBILITY
from linform.transforms._charnes_cooper import Fraction, homogenise
from linform.transforms._forms import General
from linform.transforms._types import Floats

# With the scale taken from a feasible point, a smaller t is a denominator a billion times that point's.
NEGLIGIBLE = 1e-9
# A smaller denominator cannot be told from zero at a point that is only feasible within the tolerance.
ZERO_DENOMINATOR = FEASIBILITY
# Dividing by a t outside this range costs x too many digits, so the problem is solved again at a better scale.
SMALLEST_T, LARGEST_T = 1e-2, 1e4


def solve_fraction(lp: General, fraction: Fraction, backend: Any, arguments: dict[str, Any]) -> tuple[General, Result]:
    """The result in lp's terms, and lp with the ratio's tangent at the optimum as its objective.

    The duals prove the point optimal for that tangent, and a ratio has no local optimum that is not global.
    """
    return _Search(lp, fraction, backend, arguments).solve()


class _Search:
    def __init__(self, lp: General, fraction: Fraction, backend: Any, arguments: dict[str, Any]) -> None:
        self.lp, self.fraction, self.backend, self.arguments = lp, fraction, backend, arguments
        self.began = time.monotonic()
        self.first = run(lp, backend, **arguments)
        self.iterations, self.trace = self.first.iterations, self.first._trace

    def solve(self) -> tuple[General, Result]:
        lp, first = self.lp, self.first
        if first.status is Status.infeasible:
            return lp, first
        if first.status is not Status.optimal:
            return lp, self.without_optimum(first.status, "")
        scale = self.fraction.denominator_at(first.x)
        scale = scale if scale > ZERO_DENOMINATOR else 1.0
        for last_try in (False, False, True):
            homogeneous, step = homogenise(lp, self.fraction, scale)
            best = self.run(homogeneous)
            if best.status is Status.infeasible:
                note = "The denominator of the objective is zero at every point that meets the constraints."
                return lp, revised(first, Status.infeasible, note, point=False, **self.totals())
            if best.status is not Status.optimal:
                return lp, self.without_optimum(best.status, best.message)
            point = best.x
            if point[-1] <= NEGLIGIBLE:
                tie = self.run(_largest_t(homogeneous, point))
                if tie.status is not Status.optimal:
                    status = Status.numerical_error if tie.status in ("infeasible", "unbounded") else tie.status
                    return lp, self.without_optimum(status, tie.message)
                point = tie.x
            if point[-1] <= NEGLIGIBLE:
                limit = float(homogeneous.c @ best.x) / scale + lp.offset
                note = f"The objective approaches {limit:.10g} as variables grow, and never reaches it. Bound them."
                return lp, self.without_optimum(Status.unbounded, note, limit)
            if last_try or SMALLEST_T <= point[-1] <= LARGEST_T:
                break
            scale /= point[-1]
        return self.optimum(step.recover_point(point), None if best._duals is None else step.recover_duals(best.duals))

    def run(self, problem: General) -> Result:
        arguments: dict[str, Any] = self.arguments | {"start": None}
        if arguments["time_limit"] is not None:
            arguments["time_limit"] = max(0.0, arguments["time_limit"] - (time.monotonic() - self.began))
        result = run(problem, self.backend, **arguments)
        self.iterations, self.trace = self.iterations + result.iterations, result._trace
        return result

    def totals(self) -> dict[str, Any]:
        return {"iterations": self.iterations, "_trace": self.trace, "seconds": time.monotonic() - self.began}

    def without_optimum(self, status: Status, note: str, bound: float | None = None) -> Result:
        """Keeps the first feasible point, if the ratio has a value there."""
        x, fields = self.first._x, self.totals()
        fields["_bound"] = (math.inf if self.lp.maximize else -math.inf) if bound is None else bound
        if x is None or self.fraction.denominator_at(x) <= ZERO_DENOMINATOR:
            return revised(self.first, status, note, point=False, **fields)
        value = self.fraction.numerator_at(x) / self.fraction.denominator_at(x) + self.lp.offset
        return revised(self.first, status, note, _objective=value, **fields)

    def optimum(self, rough: Floats, scaled_duals: Floats | None) -> tuple[General, Result]:
        lp, fraction = self.lp, self.fraction
        inspector, x, activity = Inspector(lp), np.empty(len(lp.c)), np.empty(len(lp.row_lb))
        if inspector.round_and_clip(rough, x, True) > 1 or inspector.check_rows(x, activity) > 1:
            note = "The optimum of the ratio's linear form does not meet the constraints once it is scaled back."
            return lp, self.without_optimum(Status.numerical_error, note)
        denominator = fraction.denominator_at(x)
        ratio = fraction.numerator_at(x) / denominator
        gradient = (fraction.numerator - ratio * fraction.denominator) / denominator
        value = ratio + lp.offset
        tangent = lp._replaced(c=gradient, offset=value - float(gradient @ x))
        fields: dict[str, Any] = self.totals() | {"_x": x, "_activity": activity, "_objective": value, "_bound": value}
        if scaled_duals is not None:
            duals = scaled_duals / denominator
            fields |= {"_duals": duals, "_reduced_costs": gradient - lp.A.T @ duals}
        return tangent, revised(self.first, Status.optimal, "", **fields)


def _largest_t(homogeneous: General, optimum: Floats) -> General:
    """Maximises t, up to 1, over the points that are as good as the optimum."""
    value = float(homogeneous.c @ optimum)
    t = np.arange(len(optimum)) == len(optimum) - 1
    return General(
        t.astype(np.float64),
        scipy.sparse.vstack([homogeneous.A, scipy.sparse.csr_array(homogeneous.c[None, :])]),
        np.append(homogeneous.row_lb, value if homogeneous.maximize else -np.inf),
        np.append(homogeneous.row_ub, np.inf if homogeneous.maximize else value),
        homogeneous.lb,
        np.where(t, 1.0, homogeneous.ub),
        maximize=True,
    )
