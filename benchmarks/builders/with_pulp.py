"""PuLP, with lpSum and its interface to highspy."""

import pulp


def transport(data):
    plants, cities = range(len(data.supply)), range(len(data.demand))
    m = pulp.LpProblem()
    x = [[m.add_variable(f"x_{i}_{j}", 0) for j in cities] for i in plants]
    for i in plants:
        m += pulp.lpSum(x[i][j] for j in cities) <= data.supply[i]
    for j in cities:
        m += pulp.lpSum(x[i][j] for i in plants) >= data.demand[j]
    m += pulp.lpSum(data.cost[i][j] * x[i][j] for i in plants for j in cities)
    return load(m)


def median(data):
    customers, sites = range(len(data.distance)), range(len(data.distance[0]))
    m = pulp.LpProblem()
    x = [[m.add_variable(f"x_{i}_{j}", 0, 1) for j in sites] for i in customers]
    y = [m.add_variable(f"y_{j}", 0, 1) for j in sites]
    for i in customers:
        m += pulp.lpSum(x[i][j] for j in sites) == 1
        for j in sites:
            m += x[i][j] - y[j] <= 0
    m += pulp.lpSum(y) == data.p
    m += pulp.lpSum(data.distance[i][j] * x[i][j] for i in customers for j in sites)
    return load(m)


def load(m):
    solver = pulp.HiGHS(msg=False)
    solver.createAndConfigureSolver(m)
    solver.buildSolverModel(m)
    return m.solverModel
