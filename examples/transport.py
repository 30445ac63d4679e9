"""Supply six cities from two plants at the least cost. Only the routes that exist get a variable.

python examples/transport.py [backend]
"""

import sys

import linform as lf

CAPACITY = {"Arnhem": 550, "Gouda": 700}  # tonnes
DEMAND = {"London": 125, "Berlin": 175, "Maastricht": 225, "Amsterdam": 250, "Utrecht": 225, "The Hague": 200}
COST = {  # euros a tonne
    ("Arnhem", "Berlin"): 2.5,
    ("Arnhem", "Maastricht"): 1.6,
    ("Arnhem", "Amsterdam"): 1.4,
    ("Arnhem", "Utrecht"): 0.8,
    ("Arnhem", "The Hague"): 1.4,
    ("Gouda", "London"): 2.5,
    ("Gouda", "Maastricht"): 2.0,
    ("Gouda", "Amsterdam"): 1.0,
    ("Gouda", "Utrecht"): 1.0,
    ("Gouda", "The Hague"): 0.8,
}


def main(backend: str = "highs") -> float:
    m = lf.Model("transport")
    ship = m.variables("ship", index=COST, names=("plant", "city"), lb=0)
    capacity = m.add(ship.sum(by="plant") <= CAPACITY, name="capacity")
    demand = m.add(ship.sum(by="city") == DEMAND, name="demand")
    m.minimize(lf.sum(COST * ship))
    s = m.solve(backend)

    tonnes = s[ship]
    print(f"{'tonnes':<12}" + "".join(f"{plant:>8}" for plant in CAPACITY) + f"{'dual':>8}")
    for city in DEMAND:
        cells = [f"{tonnes[plant, city]:8.0f}" if (plant, city) in COST else f"{'-':>8}" for plant in CAPACITY]
        print(f"{city:<12}{''.join(cells)}{s.dual(demand[city]):8.2f}")
    print(f"{'dual':<12}" + "".join(f"{s.dual(capacity[plant]):z8.2f}" for plant in CAPACITY))
    print(f"Cost {s.objective:g} euros.")
    return s.objective


if __name__ == "__main__":
    main(*sys.argv[1:])
