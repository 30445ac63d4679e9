"""linform with arrays, by shape and by label. The time includes the checks that `solve` makes before it loads."""

import linform as lf
import linform.backends.highs
from builders.loading import loaded_by


def transport(data):
    m = lf.Model()
    x = m.variables("x", data.cost.shape, lb=0)
    m.add(x.sum(axis=1) <= data.supply, name="supply")
    m.add(x.sum(axis=0) >= data.demand, name="demand")
    m.minimize((data.cost * x).sum())
    return loaded_by(m.solve)


def median(data):
    m = lf.Model()
    x = m.variables("x", data.distance.shape, lb=0, ub=1)
    y = m.variables("y", data.distance.shape[1], lb=0, ub=1)
    m.add(x.sum(axis=1) == 1, name="served")
    m.add(x <= y, name="open")
    m.add(y.sum() == data.p, name="count")
    m.minimize((data.distance * x).sum())
    return loaded_by(m.solve)


def network(data):
    lanes, depots = data.lanes, data.depots
    m = lf.Model()
    flow = m.variables("flow", index=lanes.index, lb=0, ub=lanes["capacity"])
    stock = m.variables("stock", index=depots.index, lb=0)
    buy = m.variables("buy", index=stock.index, lb=0)
    arriving = flow.sum(by=["destination", "week"]).reindex(stock.index, fill=0)
    leaving = flow.sum(by=["origin", "week"]).reindex(stock.index, fill=0)
    m.add(stock.shift(week=1, fill=0) + buy + arriving - leaving - stock == depots["demand"], name="balance")
    m.minimize(lanes["cost"] @ flow + depots["holding"] @ stock + depots["price"] @ buy)
    return loaded_by(m.solve)


def dispatch(data):
    m = lf.Model()
    power = m.variables("power", data.available.shape, lb=0)
    reserve = m.variables("reserve", data.available.shape, lb=0)
    m.add(power + reserve <= data.available, name="available")
    m.add(power[:, 1:] - power[:, :-1] <= data.ramp[:, None], name="ramp")
    m.add(power.sum(axis=0) == data.demand, name="demand")
    m.add(reserve.sum(axis=0) >= 0.1 * data.demand, name="margin")
    m.add((data.carbon[:, None] * power).sum() <= data.cap, name="carbon")
    m.minimize((data.cost[:, None] * (power + 0.2 * reserve)).sum())
    return loaded_by(m.solve)


def storage(data):
    m = lf.Model()
    charge = m.variables("charge", index=lf.product(site=data.power.index, time=data.price.index), lb=0, ub=data.power)
    discharge = m.variables("discharge", index=charge.index, lb=0, ub=data.power)
    stored = m.variables("stored", index=charge.index, lb=0, ub=data.energy)
    m.add(stored == stored.roll(time=1) + 0.9 * charge - discharge, name="balance")
    m.add(discharge.rolling(time=24).sum() <= 2 * data.energy, name="day")
    m.add(discharge.rolling(time=168).sum() <= 9 * data.energy, name="week")
    m.minimize((data.price * (charge - discharge)).sum())
    return loaded_by(m.solve)
