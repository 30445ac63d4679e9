"""Karmarkar's projective method, with Todd and Burrell's lower bounds in the place of a known optimum.

Let s > 0 be the m slacks at x. A projective map sends each point of the polytope to its own slacks, divided by s and
then scaled to add up to m. The image lies in the simplex z ≥ 0, Σz = m, and x goes to its centre e = (1, …, 1), as far
from every side as can be. With ā for the mean of the rows aᵢ/sᵢ, and M for those rows less ā,

    the point x + y / (1 + āᵀy)   has the image   z = e − My,

and its objective is above a lower bound v by (g + (c + gā)ᵀy) / (1 + āᵀy), where g = cᵀx − v. Each step goes from e
straight down the numerator, which is linear in z, and maps back. That lowers the potential m·log g − Σ log sᵢ by at
least 1/4, and since the slacks are bounded, g must go to zero.
"""

from collections.abc import Iterator

import numpy as np
from gmpy2 import log

from linform.backends._proof.rational import Number, Numbers
from linform.backends.textbook._polytope import Polytope, Progress, norm
from linform.backends.textbook._trace import InteriorPoint

# The ball of radius 1 around e lies in the simplex, and a step of this length is sure to lower the potential by 1/4.
SAFE_LENGTH = 0.5
# These shares of the way to the simplex's boundary are tried too. They mostly do far better.
SHARES = (0.3, 0.5, 0.7, 0.9)


def karmarkar(polytope: Polytope, x: Numbers) -> Iterator[Progress]:
    """The points, from one that is strictly inside the polytope."""
    A, b, c, m = polytope.A, polytope.b, polytope.c, len(polytope.b)
    # No point of the box costs less.
    bound = -polytope.radius * np.abs(c).sum()
    # After so many steps, the potential is below that of any point that is not within the tolerance of the optimum.
    for _ in range(8 * m * polytope.bits):
        slacks, gap = b - A @ x, c @ x - bound
        yield Progress(x, True, bound, InteriorPoint, (float(potential(gap, slacks)),))

        scaled = A / slacks[:, None]
        mean = scaled.sum(axis=0) / m
        M = scaled - mean
        for_cost, for_gap = solved(M.T @ M, np.column_stack([c, mean])).T
        # The numerator is (u + gw)ᵀz. While no coefficient is negative, no point costs less than cᵀx − g.
        u, w = -(M @ for_cost), (1 - M @ for_gap * m) / m
        if (u + gap * w > 0).all():
            gap = (-u[w > 0] / w[w > 0]).max()
            bound = c @ x - gap
        y = -(for_cost + gap * for_gap)
        y = y / norm(M @ y)
        fall, slope = M @ y, (c + gap * mean) @ y
        # The potential has the same value in the image, but for a constant.
        lengths = [SAFE_LENGTH, *(share / fall.max() for share in SHARES)]
        _, length = min((potential(gap + length * slope, 1 - length * fall), length) for length in lengths)
        x = x + length * y / (1 + length * (mean @ y))


def potential(gap: Number, slacks: Numbers) -> Number:
    return len(slacks) * log(gap) - log(slacks.prod())


def solved(matrix: Numbers, sides: Numbers) -> Numbers:
    """matrix⁻¹·sides by Gauss-Jordan elimination, which needs no pivoting since the matrix is positive definite."""
    table = np.hstack([matrix, sides])
    for k in range(len(matrix)):
        row = table[k, k:] / table[k, k]
        table[:, k:] -= np.outer(table[:, k], row)
        table[k, k:] = row
    return table[:, len(matrix) :]
