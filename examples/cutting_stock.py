"""Cut wide rolls into ordered widths by column generation: the LP's prices say which new pattern is worth adding.

A pattern is a variable that enters the existing rows, and each solve starts from the last basis.

python examples/cutting_stock.py [backend]
"""

import sys

import numpy as np

import linform as lf

ROLL = 100
WIDTHS = np.array([45, 36, 31, 14])
ORDERS = np.array([97, 610, 395, 211])
# A pattern must be worth this much more than the roll that it uses, or it may only be rounding error.
GAIN = 1e-6


def main(backend: str = "highs") -> tuple[float, float]:
    master = lf.Model("cutting stock")
    orders = master.add([lf.sum([]) >= amount for amount in ORDERS], "orders")
    patterns = {}

    def add(pattern: np.ndarray) -> None:
        patterns[master.variable(lb=0, cost=1, column=zip(orders, pattern, strict=True))] = pattern

    for pattern in np.diag(ROLL // WIDTHS):
        add(pattern)

    pricing = lf.Model("best pattern")
    price = pricing.parameter("price", np.zeros(len(WIDTHS)))
    pieces = pricing.variables("pieces", len(WIDTHS), lb=0, kind="integer")
    pricing.add(WIDTHS @ pieces <= ROLL)
    pricing.maximize(price @ pieces)

    while True:
        relaxed = master.solve(backend)
        price.value = relaxed.dual(orders)
        best = pricing.solve(backend)
        print(f"{len(patterns)} patterns need {relaxed.objective:.2f} rolls; a new one is worth {best.objective:.3f}")
        if best.objective <= 1 + GAIN:
            break
        add(best[pieces])

    for rolls in patterns:
        rolls.kind = "integer"
    whole = master.solve(backend)
    for rolls, pattern in patterns.items():
        if whole[rolls]:
            print(f"{whole[rolls]:5.0f} × {np.repeat(WIDTHS, pattern.astype(int)).tolist()}")
    print(f"{whole.objective:.0f} rolls, and no plan needs fewer than {relaxed.objective:.2f}.")
    return relaxed.objective, whole.objective


if __name__ == "__main__":
    main(*sys.argv[1:])
