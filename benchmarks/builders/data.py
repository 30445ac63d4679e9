"""The data of each model, where `scale` multiplies the number of variables."""

from types import SimpleNamespace

import numpy as np


def transport(scale):
    """Ship from every plant to every city, within supplies and meeting demands."""
    random = np.random.default_rng(1)
    size = round(700 * scale**0.5)
    cost = random.uniform(1, 10, (size, size))
    return SimpleNamespace(cost=cost, supply=random.uniform(100, 200, size), demand=random.uniform(50, 100, size))


def median(scale):
    """The relaxed p-median problem: serve each customer from open sites, of which there are p."""
    random = np.random.default_rng(2)
    customers, sites = round(1000 * scale**0.5), round(300 * scale**0.5)
    return SimpleNamespace(distance=random.uniform(1, 100, (customers, sites)), p=max(sites // 10, 1))


def network(scale):
    """Flows on lanes that are open in most weeks, and stock that is carried from week to week, as pandas tables."""
    import pandas as pd

    random = np.random.default_rng(3)
    count, weeks = round(1500 * scale), np.arange(1, 53)
    nodes = np.array([f"depot {number}" for number in range(count)])
    origins = np.repeat(np.arange(count), random.integers(2, 13, count))
    arcs = np.unique(np.column_stack([origins, (origins + random.integers(1, count, len(origins))) % count]), axis=0)
    arc, week = np.nonzero(random.random((len(arcs), len(weeks))) < 0.75)
    index = pd.MultiIndex.from_arrays([*nodes[arcs[arc]].T, weeks[week]], names=["origin", "destination", "week"])
    lanes = pd.DataFrame({"cost": random.uniform(1, 10, len(arc)), "capacity": random.uniform(5, 50, len(arc))}, index)
    index = pd.MultiIndex.from_product([nodes, weeks], names=["node", "week"])
    columns = {"holding": (0.1, 1), "price": (5, 40), "demand": (0, 20)}
    depots = pd.DataFrame({name: random.uniform(*span, len(index)) for name, span in columns.items()}, index)
    return SimpleNamespace(lanes=lanes, depots=depots)


def dispatch(scale):
    """Run generators hour by hour, within what is available and how fast they ramp, with a reserve and a carbon cap."""
    random = np.random.default_rng(4)
    units, hours = max(round(120 * scale**0.5), 2), round(2000 * scale**0.5)
    capacity = random.uniform(50, 400, units)
    return SimpleNamespace(
        available=capacity[:, None] * random.uniform(0.6, 1, (units, hours)),
        ramp=capacity * random.uniform(0.1, 0.5, units),
        cost=random.uniform(10, 90, units),
        carbon=random.uniform(0.1, 1, units),
        demand=capacity.sum() * random.uniform(0.3, 0.6, hours),
        cap=0.25 * capacity.sum() * hours,
    )


def storage(scale):
    """Batteries at 20 sites that trade for a year by the hour, with a limit on any 24 and any 168 hours of use."""
    import pandas as pd

    random = np.random.default_rng(4)
    hours = pd.date_range("2025-01-01", periods=max(round(8760 * scale), 200), freq="h", name="time")
    price = pd.Series(60 + 25 * np.sin(hours.hour.to_numpy() * np.pi / 6) + random.normal(0, 10, len(hours)), hours)
    power = pd.Series(random.uniform(5, 50, 20), pd.Index([f"site {number}" for number in range(20)], name="site"))
    return SimpleNamespace(price=price, power=power, energy=power * random.uniform(1, 4, len(power)))


sparse_storage = storage


def as_lists(data):
    """For the tools that are written with Python loops."""
    return SimpleNamespace(**{name: np.asarray(value).tolist() for name, value in vars(data).items()})
