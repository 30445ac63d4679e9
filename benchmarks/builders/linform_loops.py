"""linform with one variable and one constraint at a time, and the built-in sum."""

import linform as lf
import linform.backends.highs
from builders.loading import loaded_by


def transport(data):
    plants, cities, cost = range(len(data.supply)), range(len(data.demand)), data.cost
    m = lf.Model()
    x = [[m.variable(lb=0) for j in cities] for i in plants]
    for i in plants:
        m.add(sum(x[i][j] for j in cities) <= data.supply[i])
    for j in cities:
        m.add(sum(x[i][j] for i in plants) >= data.demand[j])
    m.minimize(sum(cost[i][j] * x[i][j] for i in plants for j in cities))
    return loaded_by(m.solve)


def median(data):
    customers, sites, distance = range(len(data.distance)), range(len(data.distance[0])), data.distance
    m = lf.Model()
    x = [[m.variable(lb=0, ub=1) for j in sites] for i in customers]
    y = [m.variable(lb=0, ub=1) for j in sites]
    for i in customers:
        m.add(sum(x[i][j] for j in sites) == 1)
        for j in sites:
            m.add(x[i][j] - y[j] <= 0)
    m.add(sum(y) == data.p)
    m.minimize(sum(distance[i][j] * x[i][j] for i in customers for j in sites))
    return loaded_by(m.solve)
