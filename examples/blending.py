"""Blend 100 litres of juice at 4% sugar as cheaply as possible. The sugar content is written as the ratio that it is.

python examples/blending.py [backend]
"""

import sys

import numpy as np

import linform as lf

INGREDIENTS = ["concentrate A", "concentrate B", "water"]
SUGAR = np.array([10.6, 4.5, 0.0])  # per cent
PRICE = np.array([1.25, 1.02, 0.62])  # dollars a litre


def main(backend: str = "highs") -> float:
    m = lf.Model("blending")
    litres = m.variables("litres", len(INGREDIENTS), lb=0)
    m.add(litres.sum() == 100, name="volume")
    sweetness = m.add((SUGAR @ litres) / litres.sum() == 4, name="sweetness")
    m.minimize(PRICE @ litres)
    s = m.solve(backend)

    print(f"{'ingredient':<15}{'sugar %':>9}{'$/litre':>9}{'litres':>12}")
    for row in zip(INGREDIENTS, SUGAR, PRICE, s[litres], strict=True):
        print("{:<15}{:>9.1f}{:>9.2f}{:>12.6f}".format(*row))
    print(f"Cost ${s.objective:.6f}. One more per cent of sugar would add ${s.dual(sweetness):.2f}.")
    return s.objective


if __name__ == "__main__":
    main(*sys.argv[1:])
