"""Seeded problems with integer variables, and answers to them that owe nothing to our solver."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from linform.transforms._forms import General


def tiny(seed):
    """A few bounded integers and at most one continuous column, so that every point can be listed."""
    random = np.random.default_rng(seed)
    binary = seed % 3 == 0
    columns, rows = random.integers(4, 11) if binary else random.integers(2, 6), random.integers(1, 6)
    lb = np.zeros(columns) if binary else random.integers(-3, 2, columns).astype(float)
    ub = lb + (1 if binary else random.integers(1, 6, columns))
    A = random.integers(-4, 10, (rows, columns)) * (random.random((rows, columns)) < 0.75) * random.choice([1, 1, 0.3])
    integer = np.ones(columns, bool)
    integer[-1] = random.random() < 0.5
    centre = random.uniform(lb, ub)
    activity = A @ (np.rint(centre) if random.random() < 0.5 else centre)
    kind = random.choice(4, rows, p=[0.5, 0.25, 0.1, 0.15])
    row_lb = np.where(kind == 0, -np.inf, np.round(activity - np.where(kind == 2, 0, random.uniform(0, 3, rows)), 1))
    row_ub = np.where(kind == 1, np.inf, np.round(activity + np.where(kind == 2, 0, random.uniform(0, 3, rows)), 1))
    c = random.integers(-9, 5, columns) * random.choice([1, 1, 0.25, 0.1, np.pi])
    return General(c, A, row_lb, row_ub, lb, ub, integer, offset=random.integers(-5, 5) / 2)


def nearly_whole(seed):
    """Rows of halves and quarters whose sides miss their exact values by 1e-8, so that sums of them nearly cancel."""
    random = np.random.default_rng(seed)
    A = random.choice([0, 0, 0, 1, -1, 0.5, -0.5, 0.25, -0.125], (4, 9))
    lb = random.integers(-1, 1, 9)
    ub = lb + random.choice([1, 1, 1, 2], 9)
    sides = A @ random.integers(lb, ub + 1)
    return General(random.integers(-4, 5, 9), A, sides - 1e-8, sides + random.choice([1e-8, np.inf], 4), lb, ub, True)


def extreme_points(lp):
    """Every feasible choice of a tiny problem's integers, with the continuous column at each end of its range."""
    ranges = [
        np.arange(low, high + 1) if whole else [0.0] for low, high, whole in zip(lp.lb, lp.ub, lp.integer, strict=True)
    ]
    points = np.stack(np.meshgrid(*ranges), axis=-1).reshape(-1, len(lp.c))
    A = lp.A.toarray()
    if not lp.integer[-1]:
        used = A[:, -1] != 0
        activity = points @ A[used].T
        ends = np.stack([lp.row_lb[used] - activity, lp.row_ub[used] - activity]) / A[used, -1]
        low, high = points.copy(), points.copy()
        low[:, -1] = np.minimum(ends.min(axis=0).max(axis=1, initial=lp.lb[-1]), lp.ub[-1])
        high[:, -1] = np.maximum(ends.max(axis=0).min(axis=1, initial=lp.ub[-1]), lp.lb[-1])
        points = np.vstack([low, high])
    activity = points @ A.T
    return points[((activity >= lp.row_lb - 1e-9) & (activity <= lp.row_ub + 1e-9)).all(axis=1)]


def lot_sizing(seed, periods=8, items=2):
    """Production with set-up costs, stock and a shared capacity. The columns are amounts, stocks and set-ups."""
    random = np.random.default_rng(seed)
    size = periods * items
    demand = random.integers(0, 30, size).astype(float)
    one, none = np.eye(size), np.zeros((size, size))
    carry = np.kron(np.eye(items), np.eye(periods, k=-1)) - one
    shared = np.hstack([np.tile(np.eye(periods), items), np.zeros((periods, 2 * size))])
    A = np.vstack([np.hstack([one, carry, none]), np.hstack([one, none, -demand.sum() * one]), shared])
    c = np.concatenate([random.uniform(0, 2, size), random.uniform(0.5, 2, size), random.integers(20, 90, size)])
    row_lb = np.concatenate([demand, np.full(size + periods, -np.inf)])
    row_ub = np.concatenate([demand, np.zeros(size), np.full(periods, 32.0 * items)])
    return General(c, A, row_lb, row_ub, 0, np.repeat([np.inf, np.inf, 1], size), np.repeat([False, False, True], size))


def fixed_charge(seed, sources=4, sinks=4):
    """Transport in which each route is bought in whole trucks."""
    random = np.random.default_rng(seed)
    size = sources * sinks
    demand = random.integers(5, 30, sinks)
    flows = np.vstack([np.kron(np.eye(sources), np.ones(sinks)), np.tile(np.eye(sinks), sources)])
    A = np.block([[flows, 0 * flows], [np.eye(size), -np.diag(random.integers(8, 25, size))]])
    supply = np.full(sources, 1.3 * demand.sum() / sources)
    row_lb = np.concatenate([np.full(sources, -np.inf), demand, np.full(size, -np.inf)])
    row_ub = np.concatenate([supply, demand, np.zeros(size)])
    c = np.concatenate([random.uniform(1, 4, size), random.integers(10, 60, size)])
    return General(c, A, row_lb, row_ub, 0, np.repeat([np.inf, 1 + seed % 3], size), np.repeat([False, True], size))


def network(seed, big, nodes=24, arcs=50):
    """Flows from four sources over arcs without capacity, each opened by a binary through a big-M row."""
    random = np.random.default_rng(seed)
    demand = np.append(np.zeros(4), random.integers(5, 30, nodes - 4))
    ends = [(node, (node + 1) % nodes) for node in range(nodes)]
    ends += [random.choice(nodes, 2, replace=False) for _ in range(arcs - nodes)]
    flows = np.array([np.eye(nodes)[head] - np.eye(nodes)[tail] for tail, head in ends]).T
    A = np.block([[np.eye(arcs), -big * np.eye(arcs)], [flows, 0 * flows]])
    c = np.array([(random.integers(1, 6), random.integers(50, 300)) for _ in ends]).T.ravel()
    row_lb = np.concatenate([np.full(arcs, -np.inf), np.full(4, -demand.sum() / 2), demand[4:]])
    row_ub = np.append(np.zeros(arcs), demand)
    return General(c, A, row_lb, row_ub, 0, np.repeat([np.inf, 1], arcs), np.repeat([False, True], arcs))


def knapsacks(seed, columns=14, rows=3):
    random = np.random.default_rng(seed)
    A = random.integers(1, 60, (rows, columns))
    return General(-A.sum(axis=0) - random.integers(0, 30, columns), A, -np.inf, A.sum(axis=1) // 2, 0, 1, True)


def packing(seed, columns=14):
    """The heaviest independent set of a random graph, with one row for each edge."""
    random = np.random.default_rng(seed)
    first, second = np.nonzero(np.triu(random.random((columns, columns)) < 0.4, 1))
    return General(
        -random.integers(3, 9, columns), np.eye(columns)[first] + np.eye(columns)[second], -np.inf, 1, 0, 1, True
    )


def highs_optimum(lp):
    """An optimal point by SciPy's HiGHS, or None."""
    rows = LinearConstraint(lp.A, lp.row_lb, lp.row_ub)
    options = {"mip_rel_gap": 0}
    return milp(lp.c, constraints=rows, bounds=Bounds(lp.lb, lp.ub), integrality=lp.integer, options=options).x


def assert_feasible(lp, x):
    activity = lp.A @ x
    assert (activity >= lp.row_lb - 2e-6).all() and (activity <= lp.row_ub + 2e-6).all()
    assert (x >= lp.lb - 1e-6).all() and (x <= lp.ub + 1e-6).all()
    assert (x == np.rint(x))[lp.integer].all()


def network_optimum(lp):
    """An optimal point of a `network`, by HiGHS with a big M that just holds all demand. Its values are halves."""
    A = lp.A.toarray()
    small = General(lp.c, np.maximum(A, -lp.row_ub.sum()), lp.row_lb, lp.row_ub, lp.lb, lp.ub, lp.integer)
    return np.rint(2 * highs_optimum(small)) / 2
