"""What does transport cost when demand is uncertain? Solve 200 random demands, and see how often capacity falls short.

python examples/uncertain_demand.py [backend]
"""

import sys
from concurrent.futures import Executor, ProcessPoolExecutor

import numpy as np

import linform as lf

CAPACITY = {"Arnhem": 550, "Gouda": 700}  # tonnes
FORECAST = {"Berlin": 300, "Amsterdam": 450, "Utrecht": 400}
COST = {  # euros a tonne
    ("Arnhem", "Berlin"): 2.5,
    ("Arnhem", "Amsterdam"): 1.4,
    ("Arnhem", "Utrecht"): 0.8,
    ("Gouda", "Amsterdam"): 1.0,
    ("Gouda", "Utrecht"): 1.0,
}


def build(demand: dict[str, float]) -> lf.Model:
    m = lf.Model("transport")
    ship = m.variables("ship", index=COST, names=("plant", "city"), lb=0)
    m.add(ship.sum(by="plant") <= CAPACITY)
    m.add(ship.sum(by="city") == demand)
    m.minimize(lf.sum(COST * ship))
    return m


def main(backend: str = "highs", executor: Executor | None = None) -> float:
    random = np.random.default_rng(0)
    scenarios = [{city: mean * random.uniform(0.8, 1.2) for city, mean in FORECAST.items()} for _ in range(200)]
    results = lf.sweep(build, scenarios, backend, executor)

    met = [r for r in results if r.feasible]
    table = {f"{plant} to {city}": [r["ship"][plant, city] for r in met] for plant, city in COST}
    table["Cost in euros"] = [r.objective for r in met]
    print(f"{'tonnes':<20}{'5%':>8}{'median':>8}{'95%':>8}")
    for title, values in table.items():
        print(f"{title:<20}" + "".join(f"{value:8.0f}" for value in np.percentile(values, [5, 50, 95])))
    print(f"The plants cannot meet the demand in {len(results) - len(met)} of {len(results)} scenarios.")
    return float(np.mean(table["Cost in euros"]))


if __name__ == "__main__":
    # A Dask distributed.Client can take the place of the pool.
    with ProcessPoolExecutor(2) as pool:
        main(*sys.argv[1:2], executor=pool)
