"""Find the cheapest day's food that meets every nutritional need. The figures are illustrative.

With pandas, CONTENT and NEED can be a DataFrame and a Series, and the model reads the same.

python examples/diet.py [backend]
"""

import sys

import linform as lf

# Dollars for a portion, and what a portion holds.
PRICE = {"bananas": 0.30, "pies": 1.10, "chicken": 1.40, "eggs": 0.55, "fish": 2.40}
CONTENT = {
    "protein g": {"bananas": 1, "pies": 7, "chicken": 31, "eggs": 13, "fish": 22},
    "fat g": {"bananas": 0, "pies": 24, "chicken": 4, "eggs": 10, "fish": 12},
    "carbohydrate g": {"bananas": 27, "pies": 45, "chicken": 0, "eggs": 1, "fish": 0},
    "calories": {"bananas": 105, "pies": 420, "chicken": 165, "eggs": 145, "fish": 205},
    "vitamin D mcg": {"bananas": 0, "pies": 0, "chicken": 0.1, "eggs": 2, "fish": 13},
}
NEED = {"protein g": 56, "fat g": 70, "carbohydrate g": 260, "calories": 2200, "vitamin D mcg": 15}


def main(backend: str = "highs") -> float:
    m = lf.Model("diet")
    portions = m.variables("portions", index=PRICE, lb=0)
    intake = CONTENT @ portions
    needs = m.add(intake >= NEED, name="need")
    m.minimize(PRICE @ portions)
    s = m.solve(backend)

    print(f"{'food':<16}{'portions':>10}")
    for food, amount in s[portions].items():
        print(f"{food:<16}{amount:>10.2f}")
    print(f"\n{'nutrient':<16}{'need':>10}{'intake':>10}{'$ a unit':>10}")
    for nutrient, need in NEED.items():
        print(f"{nutrient:<16}{need:>10}{s[intake[nutrient]]:>10.1f}{s.dual(needs[nutrient]):>10.4f}")
    print(f"Cost ${s.objective:.2f} a day.")
    return s.objective


if __name__ == "__main__":
    main(*sys.argv[1:])
