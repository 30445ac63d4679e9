"""No modeling language: the matrices are assembled in NumPy and passed to HiGHS."""

import highspy
import numpy as np


def transport(data):
    plants, cities = data.cost.shape
    x = np.arange(plants * cities, dtype=np.int32).reshape(plants, cities)
    index = np.concatenate([x.ravel(), x.T.ravel()])
    lower = np.concatenate([np.full(plants, -np.inf), data.demand])
    upper = np.concatenate([data.supply, np.full(cities, np.inf)])
    lengths = np.repeat([cities, plants], [plants, cities])
    return load(data.cost.ravel(), np.inf, lower, upper, lengths, index, np.ones(len(index)))


def median(data):
    customers, sites = data.distance.shape
    pairs = customers * sites
    x, y = np.arange(pairs, dtype=np.int32), np.arange(pairs, pairs + sites, dtype=np.int32)
    index = np.concatenate([x, np.column_stack([x, np.tile(y, customers)]).ravel(), y])
    value = np.concatenate([np.ones(pairs), np.tile([1.0, -1.0], pairs), np.ones(sites)])
    counts = [customers, pairs, 1]
    lower, upper = np.repeat([1, -np.inf, data.p], counts), np.repeat([1.0, 0.0, data.p], counts)
    cost = np.concatenate([data.distance.ravel(), np.zeros(sites)])
    return load(cost, 1.0, lower, upper, np.repeat([sites, 2, sites], counts), index, value)


def load(cost, most, lower, upper, lengths, index, value):
    highs = highspy.Highs()
    highs.silent()
    width, start = len(cost), np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32)
    sizes = (width, len(lower), len(index), int(highspy.MatrixFormat.kRowwise), 1, 0.0)
    columns = (cost, np.zeros(width), np.full(width, most))
    highs.passModel(*sizes, *columns, lower, upper, start, index, value, np.zeros(width, dtype=np.int32))
    return highs
