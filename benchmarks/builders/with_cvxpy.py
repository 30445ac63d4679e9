"""cvxpy, vectorised, with bounds as attributes of the variables so that they do not become rows."""

import cvxpy as cp

from builders.loading import loaded_by


def transport(data):
    x = cp.Variable(data.cost.shape, bounds=[0, None])
    constraints = [cp.sum(x, axis=1) <= data.supply, cp.sum(x, axis=0) >= data.demand]
    return load(cp.Problem(cp.Minimize(cp.vdot(data.cost, x)), constraints))


def median(data):
    x = cp.Variable(data.distance.shape, bounds=[0, 1])
    y = cp.Variable((1, data.distance.shape[1]), bounds=[0, 1])
    constraints = [cp.sum(x, axis=1) == 1, x <= y, cp.sum(y) == data.p]
    return load(cp.Problem(cp.Minimize(cp.vdot(data.distance, x)), constraints))


def load(problem):
    return loaded_by(lambda: problem.solve(solver=cp.HIGHS))
