"""Plan a day's food by ranked goals: the least cost, then the least fat, then the most protein.

A food is left out, or served in a portion worth cooking. The figures are illustrative.

python examples/goals.py [backend]
"""

import sys

import linform as lf

# Dollars for a portion, and what a portion holds.
PRICE = {"oats": 0.25, "lentils": 0.45, "cheese": 0.70, "chicken": 1.40, "eggs": 0.55, "fish": 2.40}
CONTENT = {
    "calories": {"oats": 300, "lentils": 230, "cheese": 240, "chicken": 165, "eggs": 145, "fish": 205},
    "protein g": {"oats": 10, "lentils": 18, "cheese": 14, "chicken": 31, "eggs": 13, "fish": 22},
    "fat g": {"oats": 5, "lentils": 1, "cheese": 20, "chicken": 4, "eggs": 10, "fish": 12},
    "calcium mg": {"oats": 40, "lentils": 40, "cheese": 420, "chicken": 15, "eggs": 55, "fish": 30},
    "vitamin D mcg": {"oats": 0, "lentils": 0, "cheese": 0.3, "chicken": 0.1, "eggs": 2, "fish": 13},
}
NEED = {"calories": 2200, "protein g": 60, "fat g": 40, "calcium mg": 800, "vitamin D mcg": 10}
LEAST_PORTIONS, MOST_PORTIONS = 1, 4
# The share of the least cost, and of the least fat, that the next goal may give up.
COST_TOLERANCE, FAT_TOLERANCE = 0.15, 0.05


def main(backend: str = "highs") -> list[float]:
    m = lf.Model("goals")
    portions = m.variables("portions", index=PRICE, lb=LEAST_PORTIONS, ub=MOST_PORTIONS, kind="semicontinuous")
    intake = CONTENT @ portions
    m.add(intake >= NEED, name="need")
    m.minimize(PRICE @ portions)
    m.then_minimize(intake["fat g"], tolerance=COST_TOLERANCE)
    m.then_maximize(intake["protein g"], tolerance=FAT_TOLERANCE)
    s = m.solve(backend)

    print(f"{'portions after':<16}{'cost':>9}{'fat':>9}{'protein':>9}")
    for food in PRICE:
        print(f"{food:<16}", *(f"{stage[portions[food]]:>9.2f}" for stage in s.stages), sep="")
    print(f"\n{'goal':<16}{'its stage':>10}{'in the end':>12}")
    for goal, stage, value in zip(("cost $", "fat g", "protein g"), s.stages, s.objectives, strict=True):
        print(f"{goal:<16}{stage.objective:>10.2f}{value:>12.2f}")
    return s.objectives


if __name__ == "__main__":
    main(*sys.argv[1:])
