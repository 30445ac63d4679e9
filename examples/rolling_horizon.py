"""Plan production a few weeks ahead, carry out the first week, and plan again with what has become known.

The model is built once. The forecast, the costs and the opening stock are parameters, so each solve starts warm.

python examples/rolling_horizon.py [backend]
"""

import sys

import numpy as np

import linform as lf

WEEKS, CAPACITY, HOLDING, SHORTAGE = 26, 120, 0.4, 40
SEASON = np.arange(2 * WEEKS) * 2 * np.pi / 13
DEMAND = np.round(100 - 45 * np.cos(SEASON))
UNIT_COST = np.round(10 + 1.5 * np.sin(SEASON / 2), 1)


def run(horizon: int, backend: str = "highs") -> float:
    """The cost of all weeks, when each plan looks so many weeks ahead."""
    m = lf.Model("rolling horizon")
    demand, unit_cost = m.parameter("demand", DEMAND[:horizon]), m.parameter("unit_cost", UNIT_COST[:horizon])
    opening = m.parameter("opening", 0)
    make = m.variables("make", horizon, lb=0, ub=CAPACITY)
    stock = m.variables("stock", horizon, lb=0)
    short = m.variables("short", horizon, lb=0, ub=demand)
    m.add(lf.concatenate([opening, stock[:-1]]) + make + short - stock == demand, "balance")
    cost = unit_cost * make + HOLDING * stock + SHORTAGE * short
    m.minimize(cost.sum())

    total, pivots = 0.0, 0
    for week in range(WEEKS):
        ahead = week + np.arange(horizon)
        demand.value = np.where(ahead < WEEKS, DEMAND[ahead], 0)
        unit_cost.value = UNIT_COST[ahead]
        plan = m.solve(backend)
        total, pivots = total + plan[cost[0]], pivots + plan.iterations
        opening.value = plan[stock[0]]
    print(f"Looking {horizon:2} weeks ahead costs {total:9,.1f}, at {pivots / WEEKS:.1f} pivots a plan.")
    return total


def main(backend: str = "highs") -> list[float]:
    return [run(horizon, backend) for horizon in (1, 3, 6, WEEKS)]


if __name__ == "__main__":
    main(*sys.argv[1:])
