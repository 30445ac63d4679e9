"""linopy, with its direct interface to HiGHS and without names."""

import linopy
import pandas as pd
import xarray as xr

linopy.options["semantics"] = "v1"


def transport(data):
    cost = labelled(data.cost, "plant", "city")
    m = linopy.Model()
    x = m.add_variables(lower=0, coords=cost.coords, name="x")
    m.add_constraints(x.sum("city") <= labelled(data.supply, "plant"), name="supply")
    m.add_constraints(x.sum("plant") >= labelled(data.demand, "city"), name="demand")
    m.add_objective((x * cost).sum())
    return m.to_highspy(set_names=False)


def median(data):
    distance = labelled(data.distance, "customer", "site")
    m = linopy.Model()
    x = m.add_variables(lower=0, upper=1, coords=distance.coords, name="x")
    y = m.add_variables(lower=0, upper=1, coords=[distance.indexes["site"]], name="y")
    m.add_constraints(x.sum("site") == 1, name="served")
    m.add_constraints(x - y <= 0, name="open")
    m.add_constraints(y.sum() == data.p, name="count")
    m.add_objective((x * distance).sum())
    return m.to_highspy(set_names=False)


def network(data):
    """The lanes are a masked array of arcs by weeks, summed to nodes with groupby on its sparse storage."""
    depots = data.depots.to_xarray()
    wide = data.lanes.unstack("week")
    arcs = pd.RangeIndex(len(wide), name="arc")
    cost, capacity = (xr.DataArray(wide[name].set_axis(arcs)) for name in ("cost", "capacity"))
    m = linopy.Model(sparse=True)
    flow = m.add_variables(lower=0, upper=capacity.fillna(0), mask=capacity.notnull(), name="flow")
    stock = m.add_variables(lower=0, coords=depots.coords, name="stock")
    buy = m.add_variables(lower=0, coords=depots.coords, name="buy")

    def at(end):
        nodes = pd.Series(wide.index.get_level_values(end), arcs, name="node")
        return flow.fillna(0).groupby(nodes).sum().reindex(node=depots.indexes["node"]).fillna(0)

    balance = stock.shift(week=1).fillna(0) + buy + at("destination") - at("origin") - stock
    m.add_constraints(balance == depots["demand"], name="balance")
    m.add_objective((flow.fillna(0) * cost.fillna(0)).sum() + (stock * depots["holding"] + buy * depots["price"]).sum())
    return m.to_highspy(set_names=False)


def dispatch(data):
    available, demand = labelled(data.available, "unit", "hour"), labelled(data.demand, "hour")
    m = linopy.Model()
    power = m.add_variables(lower=0, coords=available.coords, name="power")
    reserve = m.add_variables(lower=0, coords=available.coords, name="reserve")
    m.add_constraints(power + reserve <= available, name="available")
    later = {"hour": slice(1, None)}
    m.add_constraints(power.isel(later) - power.shift(hour=1).isel(later) <= labelled(data.ramp, "unit"), name="ramp")
    m.add_constraints(power.sum("unit") == demand, name="demand")
    m.add_constraints(reserve.sum("unit") >= 0.1 * demand, name="margin")
    m.add_constraints((power * labelled(data.carbon, "unit")).sum() <= data.cap, name="carbon")
    m.add_objective(((power + 0.2 * reserve) * labelled(data.cost, "unit")).sum())
    return m.to_highspy(set_names=False)


def storage(data, sparse=False):
    price, power, energy = map(xr.DataArray, (data.price, data.power, data.energy))
    coords = [data.power.index, data.price.index]
    m = linopy.Model(sparse=sparse)
    charge = m.add_variables(lower=0, upper=power, coords=coords, name="charge")
    discharge = m.add_variables(lower=0, upper=power, coords=coords, name="discharge")
    stored = m.add_variables(lower=0, upper=energy, coords=coords, name="stored")
    m.add_constraints(stored - stored.roll(time=1) - 0.9 * charge + discharge == 0, name="balance")
    for name, hours, cycles in (("day", 24, 2), ("week", 168, 9)):
        whole = discharge.rolling(time=hours).sum().isel(time=slice(hours - 1, None))
        m.add_constraints(whole <= cycles * energy, name=name)
    m.add_objective(((charge - discharge) * price).sum())
    return m.to_highspy(set_names=False)


def sparse_storage(data):
    return storage(data, sparse=True)


def labelled(values, *names):
    return xr.DataArray(
        values, [pd.RangeIndex(size, name=name) for size, name in zip(values.shape, names, strict=True)]
    )
