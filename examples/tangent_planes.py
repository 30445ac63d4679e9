"""Minimise a convex function with LPs alone: each round adds the tangent plane at the last minimiser.

The planes lie below the function, so the LP's optimum is a lower bound. Each solve starts from the last basis.

python examples/tangent_planes.py [backend]
"""

import itertools
import sys

import numpy as np

import linform as lf

SLOPES = np.array([[1.0, 3.0], [1.0, -3.0], [-1.0, 0.0]])


def value_and_gradient(point: np.ndarray) -> tuple[float, np.ndarray]:
    """exp(x + 3y) + exp(x − 3y) + exp(−x), whose minimum is 2√2 at x = −ln(2)/2, y = 0."""
    terms = np.exp(SLOPES @ point)
    return terms.sum(), terms @ SLOPES


def main(backend: str = "highs") -> float:
    m = lf.Model("tangent planes")
    x = m.variables("x", 2, lb=-1, ub=1)
    height = m.variable("height")
    m.minimize(height)

    print(f"{'round':>5}{'lower bound':>14}{'best value':>13}{'pivots':>8}")
    point, best = np.array([0.5, 0.5]), np.inf
    for step in itertools.count(1):
        value, gradient = value_and_gradient(point)
        m.add(height >= value + gradient @ (x - point))
        s = m.solve(backend)
        point, best = s[x], min(best, value)
        done = best - s.objective < 1e-5
        if done or step % 5 == 1:
            print(f"{step:>5}{s.objective:>14.6f}{best:>13.6f}{s.iterations:>8}")
        if done:
            break
    print(f"Minimum {best:.4f} near ({point[0]:.2f}, {point[1]:z.2f}).")
    return best


if __name__ == "__main__":
    main(*sys.argv[1:])
