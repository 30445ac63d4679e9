"""A diet that cannot be met: find out why, and repair it at the least harm. The figures are illustrative.

python examples/diet_repair.py [backend]
"""

import sys

import linform as lf

NUTRIENTS = ["protein", "fat", "carbohydrate", "calories", "vitamin D"]
# The price of a serving in dollars, and its nutrients in grams, kilocalories and micrograms.
FOODS = {
    "bananas": (0.30, [1, 0, 27, 105, 0]),
    "pies": (1.80, [9, 22, 38, 390, 0]),
    "chicken": (1.60, [31, 4, 0, 165, 0]),
    "eggs": (0.60, [12, 10, 1, 145, 2]),
    "fish": (3.20, [22, 12, 0, 200, 6]),
}
NEED = dict(zip(NUTRIENTS, [60, 50, 220, 2000, 20], strict=True))


def main(backend: str = "highs") -> float:
    price = {food: cost for food, (cost, _) in FOODS.items()}
    content = {(food, NUTRIENTS[i]): value for food, (_, values) in FOODS.items() for i, value in enumerate(values)}
    m = lf.Model("diet")
    eat = m.variables("eat", index=list(FOODS), names="food", lb=0, ub=6)
    intake = (lf.LabelledValues(content, names=("food", "nutrient")) * eat).sum(by="nutrient")
    need = m.add(intake >= NEED, name="need")
    m.add(eat["fish"] <= 1, name="fish_quota")
    m.minimize(lf.sum(price * eat))

    s = m.solve(backend)
    print(f"The diet is {s.status}. {s.verify().message}\n\n{s.conflict()}\n")

    # Missing the whole of any one need counts as $100, so small needs are not simply given up.
    missing = m.soften(need, penalty={nutrient: 100 / amount for nutrient, amount in NEED.items()})
    s = m.solve(backend)
    print(f"{'nutrient':<14}{'need':>7}{'intake':>9}{'missing':>9}")
    for nutrient in NUTRIENTS:
        print(f"{nutrient:<14}{NEED[nutrient]:>7}{s[intake[nutrient]]:>9.1f}{s[missing[nutrient]]:>9.1f}")
    menu = ", ".join(f"{servings:.2f} {food}" for food, servings in s[eat].items() if servings > 1e-6)
    cost = s[lf.sum(price * eat)]
    print(f"The nearest diet costs ${cost:.2f}: {menu}.")
    return float(cost)


if __name__ == "__main__":
    main(*sys.argv[1:])
