"""Pyomo, with rules and its persistent interface to HiGHS."""

import pyomo.environ as pyo
from pyomo.contrib.appsi.solvers import Highs


def transport(data):
    plants, cities = range(len(data.supply)), range(len(data.demand))
    m = pyo.ConcreteModel()
    m.x = pyo.Var(plants, cities, bounds=(0, None))
    m.supply = pyo.Constraint(plants, rule=lambda m, i: sum(m.x[i, j] for j in cities) <= data.supply[i])
    m.demand = pyo.Constraint(cities, rule=lambda m, j: sum(m.x[i, j] for i in plants) >= data.demand[j])
    m.cost = pyo.Objective(expr=sum(data.cost[i][j] * m.x[i, j] for i in plants for j in cities))
    return load(m)


def median(data):
    customers, sites = range(len(data.distance)), range(len(data.distance[0]))
    m = pyo.ConcreteModel()
    m.x = pyo.Var(customers, sites, bounds=(0, 1))
    m.y = pyo.Var(sites, bounds=(0, 1))
    m.served = pyo.Constraint(customers, rule=lambda m, i: sum(m.x[i, j] for j in sites) == 1)
    m.open = pyo.Constraint(customers, sites, rule=lambda m, i, j: m.x[i, j] - m.y[j] <= 0)
    m.count = pyo.Constraint(expr=sum(m.y[j] for j in sites) == data.p)
    m.cost = pyo.Objective(expr=sum(data.distance[i][j] * m.x[i, j] for i in customers for j in sites))
    return load(m)


def load(m):
    solver = Highs(only_child_vars=True)
    solver.set_instance(m)
    return solver._solver_model
