"""Checks points, duals, rays and Farkas multipliers in rational arithmetic, with no tolerance."""

import math

import numpy as np

from linform.backends._proof.rational import Number, Rationals
from linform.backends._proof.rational_lp import RationalLP
from linform.transforms._types import Codes, Mask


def violations(problem: RationalLP, variables: Rationals) -> Codes:
    """For each variable: −1 below its lower bound, 1 above its upper bound, and otherwise 0."""
    below = problem.floors.finite & ((variables - problem.floors.values).numerators < 0)
    above = problem.caps.finite & ((variables - problem.caps.values).numerators > 0)
    return np.where(below, np.int8(-1), above)


def fractional(x: Rationals, integer: Mask) -> list[int]:
    """The marked places that do not hold whole numbers."""
    return [place for place in integer.nonzero()[0].tolist() if x.numerators[place] % x.denominator]


def is_feasible(problem: RationalLP, x: Rationals, integers: bool = True) -> bool:
    return not (integers and fractional(x, problem.integer)) and not violations(problem, problem.variables(x)).any()


def bounds_cross(problem: RationalLP) -> bool:
    return bool((problem.lower > problem.upper).any())


def reduced_costs(problem: RationalLP, duals: Rationals) -> Rationals:
    return problem.cost - problem.matrix.transposed_times(duals)


def dual_bound(problem: RationalLP, duals: Rationals) -> Number:
    """A value that no point beats, from any multipliers y: cᵀx = (c − Aᵀy)ᵀx + yᵀAx, with each term at its least."""
    least = _least(problem, reduced_costs(problem, duals).joined(duals))
    return least if isinstance(least, float) else least + problem.offset


def proves_optimal(problem: RationalLP, x: Rationals, duals: Rationals) -> bool:
    return is_feasible(problem, x, integers=False) and dual_bound(problem, duals) == problem.objective(x)


def proves_infeasible(problem: RationalLP, multipliers: Rationals) -> bool:
    """Whether −(Aᵀy)ᵀx + yᵀAx, which is zero, would have to be positive within the bounds and the sides."""
    return bool(_least(problem, (-problem.matrix.transposed_times(multipliers)).joined(multipliers)) > 0)


def is_ray(problem: RationalLP, direction: Rationals) -> bool:
    """Whether the objective falls along the direction, and no row or bound ever blocks it."""
    signs = problem.variables(direction).signs()
    blocked = ((signs < 0) & problem.floors.finite) | ((signs > 0) & problem.caps.finite)
    return not blocked.any() and problem.cost @ direction < 0


def _least(problem: RationalLP, weights: Rationals) -> Number:
    """The least weighted sum of the variables, each within its own bounds."""
    signs = weights.signs()
    rising, falling = signs > 0, signs < 0
    if (rising & ~problem.floors.finite).any() or (falling & ~problem.caps.finite).any():
        return -math.inf
    at_floors = weights.take(rising) @ problem.floors.values.take(rising)
    return at_floors + weights.take(falling) @ problem.caps.values.take(falling)
