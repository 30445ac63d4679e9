"""Pack the most value into a knapsack, and see why rounding the relaxation does not do it.

python examples/knapsack.py [backend]
"""

import sys

import numpy as np

import linform as lf

ITEMS = ["tent", "stove", "rope", "lamp"]
VALUE = np.array([8, 11, 6, 4])
WEIGHT = np.array([5, 7, 4, 3])
CAPACITY = 14


def main(backend: str = "highs") -> float:
    m = lf.Model("knapsack")
    take = m.variables("take", len(ITEMS), kind="binary")
    m.add(WEIGHT @ take <= CAPACITY, name="capacity")
    m.maximize(VALUE @ take)
    s = m.solve(backend)
    relaxed = m.relaxed().solve(backend)

    print(f"{'item':<8}{'value':>7}{'weight':>8}{'take':>6}{'relaxed':>9}")
    for row in zip(ITEMS, VALUE, WEIGHT, s[take], relaxed["take"], strict=True):
        print("{:<8}{:>7}{:>8}{:>6.0f}{:>9.2f}".format(*row))
    print(f"Best value {s.objective:g}. The relaxation promises {relaxed.objective:g}; ", end="")
    print(f"rounded down, it gives {VALUE @ np.floor(relaxed['take'] + 1e-9):g}.")
    return s.objective


if __name__ == "__main__":
    main(*sys.argv[1:])
