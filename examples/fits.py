"""Fit a line to points with one outlier, by the largest residual (Chebyshev) and by the sum of residuals (ℓ1).

python examples/fits.py [backend]
"""

import math
import sys

import numpy as np

import linform as lf

# Illustrative readings of about 1 + 2t. The one at t = 5 is faulty.
TIMES = np.arange(8.0)
READINGS = np.array([1.1, 2.9, 5.2, 7.0, 8.8, 16.0, 13.1, 15.0])


def main(backend: str = "highs") -> float:
    m = lf.Model("fit")
    line = m.variables("line", 2)
    residuals = np.column_stack([np.ones_like(TIMES), TIMES]) @ line - READINGS

    print(f"{'fit':<11}{'intercept':>10}{'slope':>8}{'largest residual':>18}{'sum of residuals':>18}")
    largest, total = lf.norm(residuals, math.inf), lf.norm(residuals, 1)
    for name, error in (("Chebyshev", largest), ("L1", total)):
        m.minimize(error)
        s = m.solve(backend)
        intercept, slope = s[line]
        print(f"{name:<11}{intercept:>10.4f}{slope:>8.4f}{s[largest]:>18.4f}{s[total]:>18.4f}")
    print("The Chebyshev fit chases the outlier; the L1 fit ignores it.")
    return s.objective


if __name__ == "__main__":
    main(*sys.argv[1:])
