"""PyOptInterface, with quicksum. It hands each row to HiGHS as it goes."""

import pyoptinterface as poi
from pyoptinterface import highs


def transport(data):
    plants, cities, cost = range(len(data.supply)), range(len(data.demand)), data.cost
    m = quiet_model()
    x = [[m.add_variable(lb=0) for j in cities] for i in plants]
    for i in plants:
        m.add_linear_constraint(poi.quicksum(x[i][j] for j in cities), poi.Leq, data.supply[i])
    for j in cities:
        m.add_linear_constraint(poi.quicksum(x[i][j] for i in plants), poi.Geq, data.demand[j])
    m.set_objective(poi.quicksum(cost[i][j] * x[i][j] for i in plants for j in cities))
    return m


def median(data):
    customers, sites, distance = range(len(data.distance)), range(len(data.distance[0])), data.distance
    m = quiet_model()
    x = [[m.add_variable(lb=0, ub=1) for j in sites] for i in customers]
    y = [m.add_variable(lb=0, ub=1) for j in sites]
    for i in customers:
        m.add_linear_constraint(poi.quicksum(x[i][j] for j in sites), poi.Eq, 1)
        for j in sites:
            m.add_linear_constraint(x[i][j] - y[j], poi.Leq, 0)
    m.add_linear_constraint(poi.quicksum(y), poi.Eq, data.p)
    m.set_objective(poi.quicksum(distance[i][j] * x[i][j] for i in customers for j in sites))
    return m


def quiet_model():
    m = highs.Model()
    m.set_model_attribute(poi.ModelAttribute.Silent, True)
    return m
