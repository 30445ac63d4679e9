"""Mehrotra's starting point: the least-squares solutions of the primal and the dual equations, shifted inside."""

import numpy as np

from linform.backends.simplex._interior import parameters
from linform.backends.simplex._interior.newton import Newton, Pair, Residuals
from linform.backends.simplex._interior.problem import Problem
from linform.transforms._types import Floats


def distances(problem: Problem, x: Floats) -> Floats:
    """How far a point lies inside each bound."""
    middle = problem.lower.stop
    return np.concatenate([x[problem.lower] - problem.bounds[:middle], problem.bounds[middle:] - x[problem.upper]])


def start(problem: Problem, newton: Newton, sides: Residuals, point: Pair, scratch: Pair) -> None:
    """Sets `point`."""
    pairs, middle, lower, upper = len(problem.bounds), problem.lower.stop, problem.lower, problem.upper
    x = np.zeros(len(problem.c))
    x[lower] = np.maximum(x[lower], problem.bounds[:middle])
    x[upper] = np.minimum(x[upper], problem.bounds[middle:])
    point.primal[:], point.dual[:] = 1.0, 1.0
    newton.factorise(point, np.ones(len(x) - upper.stop), 0.0, parameters.START_REGULARISATION)
    zero = newton.new_residuals()
    scratch.dual[:] = 0.0
    newton.solve(point, zero._replace(primal=sides.primal - newton.matrix @ x), scratch)
    x += scratch.primal[pairs:]
    scratch.dual[:] = 0.0
    newton.solve(point, zero._replace(dual=sides.dual), scratch)
    p, d = distances(problem, x), scratch.dual[:pairs]
    near = p < parameters.FAR_BOUND * (1.0 + np.abs(x).max(initial=0.0))
    p += max(-1.5 * p.min(initial=0.0), parameters.LEAST_SHIFT)
    d += max(-1.5 * d.min(initial=0.0), parameters.LEAST_SHIFT)
    mean = 1.0
    if near.any():
        product, p_sum, d_sum = p[near] @ d[near], p[near].sum(), d[near].sum()
        p += 0.5 * product / d_sum
        d += 0.5 * product / p_sum
        mean = p[near] @ d[near] / np.count_nonzero(near)
    d[~near] = mean / p[~near]
    point.primal[:pairs], point.primal[pairs:], point.dual[:] = p, x, scratch.dual
