"""Mehrotra's starting point: the least-squares solutions of the primal and the dual equations, shifted inside.

The primal one is that nearest to the least point within the bounds. Far bounds have no say in the shifts, and their
multipliers start so small that their products are like the others.
"""

import numpy as np

from linform.backends.simplex._interior import parameters
from linform.backends.simplex._interior.iterate import Iterate
from linform.backends.simplex._interior.newton import Pair


def start(iterate: Iterate, scratch: Pair) -> None:
    """Sets the iterate's point."""
    problem, newton, point = iterate.problem, iterate.newton, iterate.point
    pairs, lower, upper = len(problem.bounds), problem.lower, problem.upper
    x = np.zeros(len(problem.c))
    x[lower] = np.maximum(x[lower], problem.bounds[: lower.stop])
    x[upper] = np.minimum(x[upper], problem.bounds[lower.stop :])
    point.primal[:] = point.dual[:] = 1.0
    newton.factorise(point, np.ones(len(x) - upper.stop), 0.0, parameters.START_REGULARISATION)
    zero = newton.new_residuals()
    scratch.dual[:] = 0.0
    newton.solve(point, zero._replace(primal=iterate.sides.primal - newton.matrix @ x), scratch)
    x += scratch.primal[pairs:]
    scratch.dual[:] = 0.0
    newton.solve(point, zero._replace(dual=problem.c), scratch)
    iterate.x[:], point.dual[:] = x, scratch.dual

    p, d = iterate.room(x, iterate.distances), iterate.multipliers
    near = p < parameters.FAR_BOUND * (1.0 + np.abs(x).max(initial=0.0))
    for values in (p, d):
        values += max(-parameters.OVERSHOOT * values.min(initial=0.0), parameters.LEAST_SHIFT)
    mean = 1.0
    if near.any():
        product, p_sum, d_sum = p[near] @ d[near], p[near].sum(), d[near].sum()
        p += product / (2 * d_sum)
        d += product / (2 * p_sum)
        mean = p[near] @ d[near] / np.count_nonzero(near)
    d[~near] = mean / p[~near]
