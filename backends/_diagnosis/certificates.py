"""Computes the proofs that a problem is infeasible or unbounded.

Of all proofs, each is the one with the least total weight. That one involves few rows or columns, is the furthest
from round-off, and does not depend on the backend that first made the claim.
"""

import math

import numpy as np
import scipy.sparse

from linform.backends._diagnosis.auxiliary import solve_auxiliary
from linform.backends._proof.certificates import checked_farkas, checked_ray, recession_problem
from linform.backends._proof.residuals import stacked_sides
from linform.transforms._forms import General
from linform.transforms._rewrites.maximize import minimize
from linform.transforms._types import Floats


def lightest_contradiction(lp: General, deadline: float = math.inf) -> Floats | None:
    """Multipliers for the columns' bounds, then the rows, that add them up to 0 ≥ 1; positive on a lower side.

    They are a vertex of the set of all such multipliers, so by the theorem of Gleeson and Ryan the sides that they use
    are an irreducible infeasible set, but for round-off.
    """
    lower, upper = stacked_sides(lp)
    floors, caps = np.flatnonzero(np.isfinite(lower)), np.flatnonzero(np.isfinite(upper))
    normals = scipy.sparse.vstack([scipy.sparse.eye_array(len(lp.c)), lp.A], format="csr")
    sides = scipy.sparse.csr_array(np.append(lower[floors], -upper[caps])[None, :])
    matrix = scipy.sparse.vstack([scipy.sparse.vstack([normals[floors], -normals[caps]]).T, sides])
    target = np.append(np.zeros(len(lp.c)), 1.0)
    weights = solve_auxiliary(General(np.ones(matrix.shape[1]), matrix, target, target, lb=0), deadline)._x
    if weights is None:
        return None
    multipliers = np.zeros(len(lower))
    multipliers[floors] += weights[: len(floors)]
    multipliers[caps] -= weights[len(floors) :]
    return multipliers


def find_farkas(lp: General) -> Floats | None:
    """Checked row multipliers that prove the relaxation infeasible."""
    multipliers = lightest_contradiction(lp)
    return None if multipliers is None else checked_farkas(lp, multipliers[len(lp.c) :])


def find_ray(lp: General) -> Floats | None:
    """A checked direction d = p − q that nothing blocks, and that gains one unit of objective for the least Σ|d|."""
    lp = recession_problem(minimize(lp))
    width = len(lp.c)
    matrix = scipy.sparse.vstack([lp.A, scipy.sparse.csr_array(lp.c[None, :])])
    gain = np.abs(lp.c).max(initial=0.0) or 1.0
    problem = General(
        np.ones(2 * width),
        scipy.sparse.hstack([matrix, -matrix]),
        np.append(lp.row_lb, -gain),
        np.append(lp.row_ub, -gain),
        0.0,
        np.where(np.append(lp.ub, lp.lb) == 0, 0.0, np.inf),
    )
    parts = solve_auxiliary(problem)._x
    return None if parts is None else checked_ray(lp, parts[:width] - parts[width:])
