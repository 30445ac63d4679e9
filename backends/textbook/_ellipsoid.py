"""Khachiyan's ellipsoid method, with a sliding objective.

The ellipsoid {x + Ju : ‖u‖ ≤ 1} always holds the optimum. A plane through its centre x cuts off a half that does not:
along a row that x violates, or else along the objective. The smallest ellipsoid around the other half comes next, and
its volume is less by a factor of at least exp(1 / (2n + 2)).
"""

import math
from collections.abc import Iterator

import numpy as np
from gmpy2 import mpfr, sqrt

from linform.backends.textbook._polytope import Polytope, Progress, norm
from linform.backends.textbook._trace import Ellipsoid

# In more dimensions the trace leaves out J, since some n² steps of n² numbers each would fill the memory.
MOST_RECORDED = 12


def khachiyan(polytope: Polytope) -> Iterator[Progress]:
    """The ellipsoids, from the ball around the box on. They end early if the polytope proves to be empty."""
    A, b, c, n = polytope.A, polytope.b, polytope.c, len(polytope.c)
    x, J = np.full(n, mpfr(0)), np.eye(n, dtype=object) * polytope.radius * sqrt(n)
    # What becomes of the axis across the cut, and of the others. On a line there are no others, and this is bisection.
    shrink, stretch = mpfr(n) / (n + 1), n / sqrt(max(n * n - 1, 1))
    bound = -math.inf
    # After so many steps, the volume is below that of the points within the tolerance of the optimum.
    for _ in range(4 * n * (n + 1) * polytope.bits):
        excess = A @ x - b
        row = int(excess.argmax())
        inside = excess[row] <= 0
        slope = c @ J
        bound = max(bound, c @ x - norm(slope))
        matrix = tuple(map(tuple, J.astype(float).tolist())) if n <= MOST_RECORDED else None
        yield Progress(x, inside, bound, Ellipsoid, (None if inside else row, matrix))

        normal = slope if inside else A[row] @ J
        width = norm(normal)
        if excess[row] > width:
            # The whole ellipsoid violates the row.
            return
        normal = normal / width
        # From the centre to the point of the ellipsoid that lies deepest in the half that goes.
        axis = J @ normal
        x = x - axis / (n + 1)
        J = J * stretch + np.outer(axis * (shrink - stretch), normal)
