"""What more capacity, more demand or other freight rates would do to the cheapest shipping plan.

python examples/transport_report.py [backend]
"""

import sys

import linform as lf

CAPACITY = {"Arnhem": 550, "Gouda": 700}
DEMAND = {"London": 125, "Berlin": 175, "Maastricht": 225, "Amsterdam": 250, "Utrecht": 225, "The Hague": 200}
# Euros a tonne, for the routes that exist.
RATES = {
    "Arnhem": {"Berlin": 2.5, "Maastricht": 1.6, "Amsterdam": 1.4, "Utrecht": 0.8, "The Hague": 1.4},
    "Gouda": {"London": 2.5, "Maastricht": 2.0, "Amsterdam": 1.0, "Utrecht": 1.0, "The Hague": 0.8},
}


def transport() -> lf.Model:
    cost = {(plant, city): rate for plant, rates in RATES.items() for city, rate in rates.items()}
    m = lf.Model("transport")
    ship = m.variables("ship", index=cost, names=("plant", "city"), lb=0)
    m.add(ship.sum(by="plant") <= CAPACITY, name="capacity")
    m.add(ship.sum(by="city") == DEMAND, name="demand")
    m.minimize(lf.sum(cost * ship))
    return m


def main(backend: str = "highs") -> float:
    m = transport()
    s = m.solve(backend)
    print(s.report())
    arnhem = m["capacity"]["Arnhem"]
    _, most = s.rhs_range(arnhem)
    print(f"\nEach further tonne of capacity at Arnhem saves €{-s.dual(arnhem):.2f}, up to {most:g} tonnes.")
    return s.objective


if __name__ == "__main__":
    main(*sys.argv[1:])
